//! The parser. It does what a dialect says, and never guesses.

use std::collections::HashMap;

use super::dialect::{Dialect, Layout};
use super::grid::Row;
use super::links::{Links, check_name, key_of};
use crate::read::graph::{Fault, Graph, LIMIT, Named};
use crate::read::words::tidy;

pub struct Name<'a> {
    pub text: &'a str,
    pub line: u64,
    /// How often it is a lower end, an upper end, and alone.
    pub uses: [u32; 3],
}

/// The cells of an edge list, before the rule for names says which are one element.
#[derive(Default)]
pub struct Pairs<'a> {
    pub numbers: HashMap<&'a str, u32>,
    pub names: Vec<Name<'a>>,
    pub pairs: Vec<[u32; 2]>,
}

impl<'a> Pairs<'a> {
    pub fn read(table: &Dialect<'a>) -> Result<Self, Fault> {
        let mut pairs = Self::default();
        let add = if table.layout == Layout::Ends { Self::add_ends } else { Self::add_in_order };
        table.body().try_for_each(|row| add(&mut pairs, table, row)).map(|()| pairs)
    }

    /// A third cell is a successor, the next on a path, a weight, or networkx's data.
    fn add_in_order(&mut self, table: &Dialect, row: Row<'a>) -> Result<(), Fault> {
        let (mut cells, is_listed) =
            (row.filled().skip(table.needs[0]), table.layout == Layout::Adjacency);
        let Some(mut lower) = cells.next() else { return Ok(()) };
        lower = if is_listed { lower.trim_end_matches(':') } else { lower };
        let upper = if is_listed { None } else { cells.next() };
        self.add(row.line, lower, upper)?;
        lower = upper.unwrap_or(lower);
        for cell in cells {
            if is_listed || table.grid.is_by_arrows() {
                self.add(row.line, lower, Some(cell))?;
                lower = if is_listed { lower } else { cell };
            } else if !(table.weights || cell.starts_with('{') && cell.ends_with('}')) {
                let why =
                    format!("expected two elements, and found {} cells", row.filled().count());
                return Err((row.line, why + "; a name with blanks or commas needs quotes"));
            }
        }
        Ok(())
    }

    fn add_ends(&mut self, table: &Dialect, row: Row<'a>) -> Result<(), Fault> {
        let [lower, upper] = [(0, table.needs[0]), (1, table.feeds[0])].map(|(end, column)| {
            let (splits, nones) = &table.ends[end];
            let names =
                row.cell(column).split(|c| *splits && matches!(c, ',' | ';')).map(str::trim);
            Vec::from_iter(names.filter(|name| !name.is_empty() && !nones.contains(name)))
        });
        if !row.cells().skip(table.headings.len()).all(|cell| cell.starts_with('{')) {
            let why = "the row has more cells than the header; a name with commas needs quotes";
            return Err((row.line, why.into()));
        } else if lower.len() * upper.len() > 1 << 12 && lower.len().min(upper.len()) > 1 {
            return Err((row.line, format!("{LIMIT} 4096 edges between two lists")));
        } else if lower.is_empty() || upper.is_empty() {
            lower.iter().chain(&upper).try_for_each(|name| self.add(row.line, name, None))?;
        }
        lower.iter().try_for_each(|i| upper.iter().try_for_each(|j| self.add(row.line, i, Some(j))))
    }

    /// One edge, or with no upper end one element.
    fn add(&mut self, line: u64, lower: &'a str, upper: Option<&'a str>) -> Result<(), Fault> {
        let mut number = |text: &'a str, side: usize| {
            let number = *self.numbers.entry(text).or_insert(self.names.len() as u32);
            if number as usize == self.names.len() {
                // An element may have several spellings.
                check_name(line, text).and(Graph::new(line, self.names.len() / 4))?;
                self.names.push(Name { text, line, uses: [0; 3] });
            }
            self.names[number as usize].uses[side] += 1;
            Ok(number)
        };
        let Some(upper) = upper else { return number(lower, 2).map(drop) };
        let pair = [number(lower, 0)?, number(upper, 1)?];
        self.pairs.push(pair);
        Ok(())
    }

    pub fn graph(&self, table: &Dialect) -> Result<Graph, Fault> {
        let (line, rule, mut named) = (table.line(), table.names, Named::default());
        let mut place = |&Name { text, line, .. }: &Name| match (rule.first, rule.number(text)) {
            (Some(first), Some(number)) if table.count.is_some_and(|n| number - first >= n) => {
                Err((line, format!("there is no element {number} among those that were counted")))
            }
            (Some(first), Some(number)) => Ok(number - first),
            _ => named.element(line, &rule.spelling(text), &text.replace('\n', " ")),
        };
        let places: Vec<_> = self.names.iter().map(&mut place).collect::<Result<_, _>>()?;
        let mut pairs = self.pairs.iter().map(|pair| pair.map(|end| places[end as usize]));
        let found = places.iter().max().map_or(0, |last| last + 1);
        let mut graph = Graph::new(line, table.count.unwrap_or(found))?;
        if let Some(first) = rule.first {
            return pairs
                .try_for_each(|[i, j]| graph.add(line, i, j))
                .map(|()| graph.numbered_from(first));
        } else if graph.n < found {
            return Err((line, format!("the count is {}, and there are {found} names", graph.n)));
        }
        pairs.try_for_each(|[i, j]| named.join(line, i, j))?;
        graph = Graph { n: graph.n, ..named.graph(line)? };
        graph.names.resize(graph.n, String::new());
        Ok(graph)
    }
}

/// Elements are numbered as they are first named, and by their keys if those are all numbers. A
/// name with no row is one too.
pub fn tasks(table: &Dialect, links: &[Links]) -> Result<Graph, Fault> {
    let (keys, rows, mut named) = (&links[0], Vec::from_iter(table.body()), Named::default());
    let element = |named: &mut Named, at: usize| {
        let (name, line) = (key_of(keys.key, at, rows[at]), rows[at].line);
        let spelling = check_name(line, &name).map(|()| keys.spelling(&name))?;
        match keys.rows.get(&spelling) {
            None => Err((line, format!("the row has nothing in {}", table.name(keys.key)))),
            Some((_, true)) => named.element(line, &format!("\0{at}"), &name),
            Some(_) => {
                named.element(line, &spelling, keys.number(&name).map_or(&name, |_| &spelling))
            }
        }
    };
    let mut waiting: Vec<_> = links.iter().map(|links| links.listed.iter().peekable()).collect();
    for (at, row) in rows.iter().enumerate() {
        for ((_, is_below), listed) in table.lists().zip(&mut waiting) {
            while let Some(&(_, name, found)) = listed.next_if(|link| link.0 == at) {
                let mut end = |row_of_it| match row_of_it {
                    Some(at) => element(&mut named, at),
                    None => named.element(row.line, &keys.spelling(name), &tidy(name)),
                };
                let (lower, upper) = if is_below { (found, Some(at)) } else { (Some(at), found) };
                let (lower, upper) = (end(lower)?, end(upper)?);
                named.join(row.line, lower, upper)?;
            }
        }
        element(&mut named, at)?;
    }
    named.graph(table.line())
}
