//! The parser. It does what a dialect says, and never guesses.

use std::collections::HashMap;

use super::dialect::{Dialect, Layout};
use super::grid::Row;
use super::links::{Links, key_of};
use crate::poset::MAX_ELEMENTS;
use crate::read::graph::{Fault, Graph, LIMIT, Named};
use crate::read::words::{is_sheet_error, tidy};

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
    pub fn read(dialect: &Dialect<'a>) -> Result<Self, Fault> {
        let mut pairs = Self::default();
        for row in dialect.body() {
            match dialect.layout {
                Layout::Pairs => pairs.add_path(dialect, row)?,
                Layout::Ends => pairs.add_ends(dialect, row)?,
                _ => {
                    let own = row.filled().next().map_or("", |cell| cell.trim_end_matches(':'));
                    pairs.add(row.line, own, None)?;
                    row.filled()
                        .skip(1)
                        .try_for_each(|next| pairs.add(row.line, own, Some(next)))?;
                }
            }
        }
        Ok(pairs)
    }

    /// A third cell may be a weight, or networkx's data.
    fn add_path(&mut self, dialect: &Dialect, row: Row<'a>) -> Result<(), Fault> {
        let mut cells = row.filled().skip(dialect.needs[0]);
        let (Some(first), upper) = (cells.next(), cells.next()) else { return Ok(()) };
        self.add(row.line, first, upper)?;
        let mut lower = upper.unwrap_or(first);
        for cell in cells {
            if dialect.grid.is_by_arrows() {
                self.add(row.line, std::mem::replace(&mut lower, cell), Some(cell))?;
            } else if !(dialect.is_weighted || cell.starts_with('{') && cell.ends_with('}')) {
                let found = row.filled().count();
                return Err((
                    row.line,
                    format!(
                        "expected two elements, and found {found} cells; a name with blanks or commas needs quotes"
                    ),
                ));
            }
        }
        Ok(())
    }

    fn add_ends(&mut self, dialect: &Dialect, row: Row<'a>) -> Result<(), Fault> {
        let columns = dialect.headings.len();
        if !row.cells().skip(columns).all(|cell| cell.starts_with('{')) {
            return Err((
                row.line,
                format!(
                    "the row has more cells than the header's {columns}; put a name with blanks or commas in quotes"
                ),
            ));
        }
        let [lower, upper] = [(0, dialect.needs[0]), (1, dialect.feeds[0])].map(|(end, column)| {
            let names = row
                .cell(column)
                .split(|c| dialect.splits[end] && matches!(c, ',' | ';'))
                .map(str::trim);
            Vec::from_iter(
                names.filter(|name| !name.is_empty() && !dialect.nones[end].contains(name)),
            )
        });
        if lower.is_empty() || upper.is_empty() {
            lower.iter().chain(&upper).try_for_each(|name| self.add(row.line, name, None))?;
        } else if lower.len() * upper.len() > 1 << 12 && lower.len().min(upper.len()) > 1 {
            return Err((row.line, format!("{LIMIT} 4096 edges between two lists")));
        }
        lower.iter().try_for_each(|i| upper.iter().try_for_each(|j| self.add(row.line, i, Some(j))))
    }

    /// One edge, or with no upper end one element.
    fn add(&mut self, line: u64, lower: &'a str, upper: Option<&'a str>) -> Result<(), Fault> {
        let mut number = |text: &'a str, side: usize| {
            let number = *self.numbers.entry(text).or_insert(self.names.len() as u32);
            if number as usize == self.names.len() {
                check_name(line, text)?;
                if self.names.len() > 4 * MAX_ELEMENTS {
                    return Err((line, format!("{LIMIT} {MAX_ELEMENTS} elements")));
                }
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

    pub fn graph(&self, dialect: &Dialect) -> Result<Graph, Fault> {
        let (line, names, mut named) = (dialect.line(), dialect.names, Named::default());
        if let Some(first) = names.first {
            let places: Vec<_> = self
                .names
                .iter()
                .map(|name| names.number(name.text).unwrap_or(first) - first)
                .collect();
            let n = dialect.count.unwrap_or(places.iter().max().map_or(0, |last| last + 1));
            let mut graph = Graph::new(line, n)?.numbered_from(first);
            if let Some((name, place)) =
                self.names.iter().zip(&places).find(|(_, place)| **place >= n)
            {
                return Err((
                    name.line,
                    format!("there is no element {} among {n} from {first}", place + first),
                ));
            }
            self.pairs
                .iter()
                .try_for_each(|&[i, j]| graph.add(line, places[i as usize], places[j as usize]))?;
            return Ok(graph);
        }
        let element = |name: &Name| {
            named.element(name.line, &names.spelling(name.text), &name.text.replace('\n', " "))
        };
        let elements: Vec<_> = self.names.iter().map(element).collect::<Result<_, _>>()?;
        self.pairs
            .iter()
            .try_for_each(|&[i, j]| named.join(line, elements[i as usize], elements[j as usize]))?;
        let mut graph = named.graph(line)?;
        let count = Graph::new(line, dialect.count.unwrap_or(graph.n))?.n;
        if count < graph.n {
            return Err((line, format!("the count is {count}, and there are {} names", graph.n)));
        }
        graph.names.resize(count, String::new());
        Ok(Graph { n: count, ..graph })
    }
}

fn check_name(line: u64, name: &str) -> Result<(), Fault> {
    let fault =
        || (line, format!("{:.20} is a spreadsheet's error", crate::error::printable(name)));
    if is_sheet_error(name) { Err(fault()) } else { Ok(()) }
}

/// What each list of a task table names.
pub fn links<'a>(dialect: &Dialect<'a>) -> Result<Vec<Links<'a>>, Fault> {
    let lists = dialect.lists().zip(&dialect.keys);
    lists.map(|((column, _), &key)| Links::new(dialect, column, key, dialect.names)).collect()
}

/// Elements are numbered as they are first named, and by their keys if those are all numbers. A name with no row is one too.
pub fn tasks(dialect: &Dialect, links: &[Links]) -> Result<Graph, Fault> {
    let (keys, rows, mut named) = (&links[0], Vec::from_iter(dialect.body()), Named::default());
    let element = |named: &mut Named, at: usize| {
        let (name, line) = (key_of(keys.key, at, rows[at]), rows[at].line);
        let spelling = check_name(line, &name).map(|()| keys.spelling(&name))?;
        match keys.rows.get(&spelling) {
            None => Err((line, format!("the row has nothing in {}", dialect.key_name(keys.key)))),
            Some((_, true)) => named.element(line, &format!("\0{at}"), &name),
            Some(_) => named.element(
                line,
                &spelling,
                if keys.number(&name).is_some() { &spelling } else { &name },
            ),
        }
    };
    let mut waiting: Vec<_> = links.iter().map(|links| links.listed.iter().peekable()).collect();
    for (at, row) in rows.iter().enumerate() {
        for ((_, is_below), listed) in dialect.lists().zip(&mut waiting) {
            while let Some(&(_, name, found)) = listed.next_if(|link| link.0 == at) {
                (!is_below).then(|| element(&mut named, at)).transpose()?;
                let other = match found {
                    Some(other) => element(&mut named, other)?,
                    None => named.element(row.line, &keys.spelling(name), &tidy(name))?,
                };
                let own = element(&mut named, at)?;
                let (lower, upper) = if is_below { (other, own) } else { (own, other) };
                named.join(row.line, lower, upper)?;
            }
        }
        element(&mut named, at)?;
    }
    named.graph(dialect.line())
}
