//! What every reader yields: a directed graph that is not yet known to be acyclic.

use std::collections::HashMap;
use std::sync::Arc;

use super::lines::locate;
use crate::bits::matrix::Matrix;
use crate::bits::sort::SortCold;
use crate::poset::{MAX_ELEMENTS, pair_count};
use crate::text::digraph6;
use crate::{Error, Poset, Result};

/// A reader's complaint: the line, and what is wrong with it.
pub type Fault = (u64, String);

/// How the message of a limit begins.
pub const LIMIT: &str = "past the limit of";

/// The most that subgraphs of DOT, or elements of GraphML, may nest.
pub const MAX_NESTING: usize = 32;

pub const MAX_ARCS: usize = 1 << 24;

pub enum Arcs {
    Listed(Vec<(u16, u16)>),
    /// Decoding is left to the threads.
    Digraph6(String),
    Rows(Matrix),
}

pub struct Graph {
    pub file: Arc<str>,
    pub line: u64,
    pub n: usize,
    pub arcs: Arcs,
    /// What the file calls each element. It is empty if those are the numbers from 0.
    pub names: Vec<String>,
    /// The poset's number, and whether the arcs are a DAG's own edges, if the text says.
    pub number: Option<u64>,
    pub own_edges: bool,
    /// How it was read, in words, where that was a choice. A second line has the details of a table's dialect.
    pub reading: Option<String>,
}

impl Graph {
    /// `n` elements and no arcs. The file is filled in later.
    pub fn new(line: u64, n: usize) -> Result<Self, Fault> {
        if n > MAX_ELEMENTS {
            return Err((line, format!("{LIMIT} {MAX_ELEMENTS} elements, with at least {n}")));
        }
        Ok(Self { line, n, arcs: Arcs::Listed(Vec::new()), ..Self::of_rows(Matrix::new(0)) })
    }

    pub fn of_rows(rows: Matrix) -> Self {
        let (file, n, arcs) = (Arc::default(), rows.n(), Arcs::Rows(rows));
        Self {
            file,
            line: 0,
            n,
            arcs,
            names: Vec::new(),
            number: None,
            own_edges: false,
            reading: None,
        }
    }

    pub fn numbered_from(self, first: usize) -> Self {
        let names = if first > 0 {
            (first..first + self.n).map(|x| x.to_string()).collect()
        } else {
            Vec::new()
        };
        Self { names, ..self }
    }

    pub fn add(&mut self, line: u64, i: usize, j: usize) -> Result<(), Fault> {
        let Arcs::Listed(arcs) = &mut self.arcs else { return Ok(()) };
        if i.max(j) >= self.n {
            return Err((line, format!("there is no element {} among {}", i.max(j), self.n)));
        } else if arcs.len() > pair_count(MAX_ELEMENTS) {
            return Err((line, "there are more arcs than any poset has".into()));
        }
        arcs.push((i as u16, j as u16));
        Ok(())
    }

    /// The memory that it holds, roughly.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + 32 * self.names.len()
            + match &self.arcs {
                Arcs::Listed(arcs) => 4 * arcs.len() + self.n * self.n / 64,
                Arcs::Digraph6(text) => text.len(),
                Arcs::Rows(rows) => size_of_val(rows.data()),
            }
    }

    /// The arcs as they were given, without loops.
    pub fn matrix(&self) -> Result<Matrix> {
        let mut rows = match &self.arcs {
            Arcs::Digraph6(text) => digraph6::decode(text.as_bytes()).map_err(|e| self.fail(e))?,
            Arcs::Rows(rows) => rows.clone(),
            Arcs::Listed(arcs) => {
                let mut rows = Matrix::try_new(self.n)?;
                arcs.iter().for_each(|&(i, j)| rows.set(i.into(), j.into()));
                rows
            }
        };
        rows.clear_diagonal();
        Ok(rows)
    }

    pub fn poset(&self) -> Result<Poset> {
        Poset::from_named_graph(self.matrix()?, &self.names).map_err(|error| self.fail(error))
    }

    /// For a message that sets two readings side by side.
    pub fn outline(&self) -> String {
        match self.poset() {
            Ok(poset) => format!("{} elements and {} relations", self.n, poset.relation_count()),
            Err(_) => "a cycle".into(),
        }
    }

    /// Whether its names say more than the numbers from 0.
    pub fn has_names(&self) -> bool {
        self.names.iter().enumerate().any(|(x, name)| *name != itoa::Buffer::new().format(x))
    }

    pub fn fail(&self, error: impl std::fmt::Display) -> Error {
        locate(&self.file, self.line, error)
    }
}

/// Gives elements their numbers as their names appear.
#[derive(Default)]
pub struct Named {
    numbers: HashMap<String, usize>,
    /// Each element's key, and the name to show.
    elements: Vec<(String, String)>,
    arcs: Vec<(u16, u16)>,
}

impl Named {
    /// The element with this key, which is shown as `name` if it is new.
    pub fn element(&mut self, line: u64, key: &str, name: &str) -> Result<usize, Fault> {
        if let Some(known) = self.find(key) {
            return Ok(known);
        }
        Graph::new(line, self.elements.len() + 1)?;
        self.numbers.insert(key.into(), self.elements.len());
        self.elements.push((key.into(), name.into()));
        Ok(self.elements.len() - 1)
    }

    pub fn find(&self, key: &str) -> Option<usize> {
        self.numbers.get(key).copied()
    }

    pub fn rename(&mut self, element: usize, name: &str) {
        self.elements[element].1 = name.into();
    }

    pub fn join(&mut self, line: u64, i: usize, j: usize) -> Result<(), Fault> {
        // Without a limit, a few sets of nodes joined to each other would ask for endless work.
        if self.arcs.len() >= MAX_ARCS {
            return Err((line, format!("{LIMIT} {MAX_ARCS} arcs")));
        }
        self.arcs.push((i as u16, j as u16));
        Ok(())
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// The elements and their keys, as the graph numbers them: in the order of the keys if those are all numbers.
    pub fn in_order(&self) -> Vec<(usize, &str)> {
        let mut order: Vec<_> = self.elements.iter().map(|(key, _)| &**key).enumerate().collect();
        let values: Option<Vec<i64>> = order.iter().map(|(_, key)| key.parse().ok()).collect();
        values.inspect(|values| order.sort_cold_by_key(|&(x, _)| values[x]));
        order
    }

    pub fn graph(&self, line: u64) -> Result<Graph, Fault> {
        let mut graph = Graph::new(line, self.elements.len())?;
        let (order, mut place) = (self.in_order(), vec![0; graph.n]);
        order.iter().enumerate().for_each(|(new, &(old, _))| place[old] = new);
        self.arcs.iter().try_for_each(|&(i, j)| {
            graph.add(line, place[usize::from(i)], place[usize::from(j)])
        })?;
        Ok(Graph {
            names: order.iter().map(|&(x, _)| self.elements[x].1.clone()).collect(),
            ..graph
        })
    }
}

/// The number in the name of one of our own graphs.
pub fn own_number(name: &str) -> Option<u64> {
    name.to_lowercase().strip_prefix("poset_")?.parse().ok()
}
