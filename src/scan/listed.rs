//! Posets that are read from text or from several files, and their cutting into pieces for the threads.

use crate::batch::pieces;
use crate::batch::schedule::PIECE_BYTES;
use crate::read::{Graph, Graphs};
use crate::{Error, Result};

pub struct Listed {
    pub graphs: Graphs,
    /// The number of the first poset: the one that it states, or 0. The others count on from it.
    pub start: u64,
    /// Whether the first says that its arcs are a DAG's own edges.
    pub own_edges: bool,
    /// Whether the first has names, or other files follow that may.
    pub has_names: bool,
    /// For digraph6 that is read as such: it has one size, and stands for its closure alone.
    pub strict: bool,
    /// Whether it must be read on the calling thread.
    pub stays: bool,
}

impl Listed {
    pub fn new(mut graphs: Graphs) -> Result<Self> {
        let (several, first) = (graphs.several, graphs.peek()?);
        let has_names =
            first.is_some_and(|graph| graph.has_names() || (several && graph.number.is_none()));
        let (start, own_edges) = first.map_or((0, false), |g| (g.number.unwrap_or(0), g.own_edges));
        Ok(Self { graphs, start, own_edges, has_names, strict: false, stays: false })
    }
}

/// The number of the first graph, and the graphs.
pub type Piece = (u64, Vec<Graph>);

/// The selected graphs in pieces, then the error that stopped them if there was one.
pub struct Selection {
    listed: Listed,
    first: Option<u64>,
    count: Option<u64>,
    /// The number of the next poset in the input.
    next: u64,
    n: Option<usize>,
    failure: Option<Error>,
    ended: bool,
}

impl Selection {
    pub fn new(listed: Listed, first: Option<u64>, count: Option<u64>) -> Self {
        Self { next: listed.start, listed, first, count, n: None, failure: None, ended: false }
    }

    pub fn next_selected(&mut self) -> Result<Option<Graph>> {
        let (start, first) = (self.listed.start, self.first.unwrap_or(self.listed.start));
        if first < start {
            return Err(Error::Invalid(format!(
                "there is no poset {first}: the sample is numbered from {start}"
            )));
        }
        while self.count.is_none_or(|count| self.next < first.saturating_add(count)) {
            let Some(graph) = self.listed.graphs.next()? else {
                return pieces::select(start..self.next, self.first, self.count).map(|_| None);
            };
            self.next = pieces::numbers(self.next, 1)?.end;
            if self.next > first {
                return match *self.n.get_or_insert(graph.n) {
                    size if size == graph.n || !self.listed.strict => Ok(Some(graph)),
                    size => Err(graph.fail(format!(
                        "a poset on {} elements, in a sample of posets on {size}",
                        graph.n
                    ))),
                };
            }
        }
        Ok(None)
    }
}

impl Iterator for Selection {
    type Item = Result<Piece>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut graphs, mut bytes) = (Vec::new(), 0);
        let first = self.next.max(self.first.unwrap_or(0));
        while !self.ended && bytes < PIECE_BYTES / 4 {
            match self.next_selected() {
                Ok(Some(graph)) => {
                    bytes += graph.bytes();
                    graphs.push(graph);
                }
                end => (self.ended, self.failure) = (true, end.err()),
            }
        }
        if graphs.is_empty() { self.failure.take().map(Err) } else { Some(Ok((first, graphs))) }
    }
}
