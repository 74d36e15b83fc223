//! Square matrices of 0 and 1 or of weights, with or without a count line or names.

use std::collections::HashMap;

use super::graph::{Arcs, Fault, Graph};
use super::lines::{Lent, Line, Lines};
use super::table;
use super::words::{key, shown, whole, words};
use crate::Result;
use crate::bits::matrix::Matrix;

const MOST_TITLES: usize = 3;

fn bit(word: &str) -> Option<bool> {
    match word {
        "0" => Some(false),
        "1" => Some(true),
        _ if word.eq_ignore_ascii_case("false") => Some(false),
        _ if word.eq_ignore_ascii_case("true") => Some(true),
        _ => whole(word)
            .filter(|&value| value < 2 && word.parse::<u8>().is_err())
            .map(|value| value == 1),
    }
}

/// Whether a cell is an arc.
type Cell = fn(&str) -> Option<bool>;

fn weight(word: &str) -> Option<bool> {
    let number = || word.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
    bit(word).or_else(|| Some(number()? != 0.0))
}

fn cells_of(text: &str) -> Vec<String> {
    table::cells(&[Lent { number: 0, text }])
        .from(0)
        .flat_map(|row| row.filled())
        .map(String::from)
        .collect()
}

/// The cells of a row, apart or run together.
pub fn bits(text: &str) -> Option<Vec<bool>> {
    let mut cells = words(text);
    let packed = cells.clone().nth(1).is_none().then(|| cells.next()).flatten();
    match packed.filter(|word| word.bytes().all(|byte| byte == b'0' || byte == b'1')) {
        Some(word) => Some(word.bytes().map(|byte| byte == b'1').collect()),
        None => words(text).map(bit).collect(),
    }
}

/// A row of `n` cells, and its name if the columns have names and it begins with one.
fn row_of(
    line: &Line,
    n: usize,
    may_be_named: bool,
    cell: Cell,
) -> Option<(Option<String>, Vec<bool>)> {
    let fits = |row: &Vec<bool>| row.len() == n;
    let plain = bits(&line.text)
        .filter(fits)
        .or_else(|| words(&line.text).map(cell).collect::<Option<_>>().filter(fits));
    plain.map(|row| (None, row)).or_else(|| {
        let mut cells = cells_of(&line.text);
        let name = (may_be_named && cells.len() > n).then(|| cells.remove(0));
        Some((name, cells.iter().map(|word| cell(word)).collect::<Option<_>>().filter(fits)?))
    })
}

/// Whether `below` is a row under these names. If it has one cell fewer, the first name headed the rows' names.
fn fits_under(graph: &mut Graph, below: &Line, cell: Cell) -> bool {
    let is_numbered = graph.n > 2
        && whole(&graph.names[0]).is_none()
        && graph.names[1..].iter().all(|name| whole(name).is_some());
    if !is_numbered && row_of(below, graph.n, true, cell).is_some() {
        return true;
    }
    let has_corner = graph.n > 2
        && row_of(below, graph.n - 1, true, cell)
            .and_then(|row| row.0)
            .is_some_and(|name| graph.names[1..].iter().any(|column| key(column) == key(&name)));
    if has_corner {
        graph.names.remove(0);
        graph.n -= 1;
    }
    has_corner || row_of(below, graph.n, true, cell).is_some()
}

/// The element of each row, by its name. Rows that are only numbered, and columns that R has renamed, go by
/// their places.
fn elements(graph: &Graph, rows: &[(u64, Option<String>)]) -> Result<Vec<usize>, Fault> {
    let exact: HashMap<_, _> =
        graph.names.iter().enumerate().map(|(x, name)| (name.clone(), x)).collect();
    let loose: HashMap<_, _> =
        graph.names.iter().enumerate().map(|(x, name)| (key(name), x)).collect();
    let letters =
        |name: &str| name.trim_start_matches('X').replace(|c: char| !c.is_alphanumeric(), "");
    let all = |test: &dyn Fn(usize, &str) -> bool| {
        rows.iter().enumerate().all(|(x, row)| row.1.as_deref().is_none_or(|name| test(x, name)))
    };
    let find = |name: &str| exact.get(name).or_else(|| loose.get(&key(name))).copied();
    let is_placed = || {
        (0..2).any(|first| all(&|x, name| whole(name) == Some(first + x)))
            || all(&|x, _| graph.names[x] == format!("V{}", x + 1))
    };
    if all(&|x, name| {
        letters(name) == letters(&graph.names[x])
            && (name == graph.names[x] || find(name).is_none())
    }) || (!all(&|_, name| find(name).is_some()) && is_placed())
    {
        return Ok((0..graph.n).collect());
    }
    let mut taken = vec![false; graph.n];
    let element = |(line, name): &(u64, Option<String>)| {
        let name = name.as_deref().unwrap_or("");
        let found = find(name).filter(|&x| !std::mem::replace(&mut taken[x], true));
        found.ok_or_else(|| {
            (*line, format!("the row {} has no column of its own by that name", shown(name)))
        })
    };
    rows.iter().map(element).collect()
}

/// The matrix that is all of a text, if it is one.
pub fn alone(lines: &[Lent]) -> Option<Graph> {
    let whole_text = |cell: Cell| {
        let mut filled = lines.iter().filter(|line| words(line.text).next().is_some());
        let graph = parse(
            &mut || {
                Ok(filled.next().map(|line| Line { number: line.number, text: line.text.into() }))
            },
            cell,
        );
        graph.ok()?.filter(|_| filled.next().is_none())
    };
    // Any table may be square. One of weights has its rows named as its columns, or zeros on its diagonal.
    let is_borne_out = |graph: &Graph| {
        let last = lines.last().map_or(Vec::new(), |line| cells_of(line.text));
        let name = last.first().filter(|name| {
            last.len() > graph.n && graph.names.iter().any(|column| key(column) == key(name))
        });
        let is_hollow =
            matches!(&graph.arcs, Arcs::Rows(rows) if (0..graph.n).all(|x| !rows.get(x, x)));
        name.is_some_and(|name| whole(name).is_none() && graph.n > 2)
            || is_hollow && (graph.n > 3 || name.is_some())
    };
    let graph = whole_text(bit).or_else(|| whole_text(weight).filter(is_borne_out))?;
    // The last rows of a table may look like a tiny matrix, and the others like its titles.
    let is_titled =
        lines.iter().any(|line| line.number < graph.line && words(line.text).next().is_some());
    (graph.n > 2 || !is_titled).then_some(())?;
    // Two names and two rows of zeros and ones are a header and two edges.
    let has_named_rows = || lines.last().is_some_and(|line| bits(line.text).is_none());
    (graph.names.is_empty() || graph.n > 2 || has_named_rows()).then_some(graph)
}

/// Reads one matrix from lines that each have something on them.
fn parse(
    mut next: &mut dyn FnMut() -> Result<Option<Line>, Fault>,
    cell: Cell,
) -> Result<Option<Graph>, Fault> {
    let Some(first) = next()? else { return Ok(None) };
    let (mut graph, mut waiting) = opening(first, cell)?;
    let start = graph.line;
    // Words that are not the names of the columns below them are a title.
    for _ in 0..MOST_TITLES {
        let Some(below) = (!graph.names.is_empty()).then(&mut next).transpose()?.flatten() else {
            break;
        };
        if fits_under(&mut graph, &below, cell) {
            waiting = Some(below);
            break;
        }
        (graph, waiting) = opening(below, cell)?;
    }
    // A count like 10 also reads as two cells, but the row after it is longer.
    let may_be_count = graph.n > 1 && graph.names.is_empty() && waiting.is_some();
    let mut second = if may_be_count { next()? } else { None };
    if let (Some(count), Some(row)) = (&waiting, &second)
        && let Some(n) = whole(count.text.trim())
            .filter(|&n| bits(&row.text).is_some_and(|row| row.len() == n && n != graph.n))
    {
        (graph, waiting) = (Graph::new(start, n)?, second.take());
    }
    let (mut rows, mut names) = (Matrix::new(graph.n), Vec::new());
    for i in 0..graph.n {
        let line = match waiting.take().or_else(|| second.take()) {
            Some(line) => line,
            None => {
                next()?.ok_or((start, format!("the matrix has {i} of its {} rows", graph.n)))?
            }
        };
        let (name, row) = row_of(&line, graph.n, !graph.names.is_empty(), cell)
            .ok_or((line.number, format!("expected a row of {} numbers", graph.n)))?;
        row.into_iter().enumerate().filter(|&(_, is_set)| is_set).for_each(|(j, _)| rows.set(i, j));
        names.push((line.number, name));
    }
    if names.iter().any(|(_, name)| name.is_some()) {
        let as_read = rows.clone();
        elements(&graph, &names)?
            .into_iter()
            .enumerate()
            .for_each(|(i, x)| rows.row_mut(x).copy_from_slice(as_read.row(i)));
    }
    Ok(Some(Graph { arcs: Arcs::Rows(rows), ..graph }))
}

/// The graph that a first line announces, and the line again if it is a row.
fn opening(line: Line, cell: Cell) -> Result<(Graph, Option<Line>), Fault> {
    // Weights begin with the diagonal's zero. So may the names of columns, which then count.
    let weights = || {
        let row: Vec<_> = words(&line.text).map(cell).collect::<Option<_>>()?;
        let are_names = words(&line.text)
            .map(whole)
            .collect::<Option<Vec<_>>>()
            .is_some_and(|all| all.is_sorted_by(|a, b| a < b));
        (row.len() > 2 && !row[0] && !are_names).then_some(row)
    };
    Ok(match bits(&line.text).or_else(weights) {
        Some(row) => (Graph::new(line.number, row.len())?, Some(line)),
        None => (heading(line)?, None),
    })
}

/// A count, the two sizes, or the names of the columns.
fn heading(line: Line) -> Result<Graph, Fault> {
    let names = cells_of(&line.text);
    let times = |cell: &str| names.iter().filter(|name| *name == cell).count();
    if names.len() > 2 && times("0").max(times("1")) > 1 {
        return Err((line.number, format!("expected a row of {} numbers", names.len())));
    }
    match names.iter().map(|name| whole(name)).collect::<Vec<_>>()[..] {
        [Some(n)] => Graph::new(line.number, n),
        [Some(n), Some(again)] if n == again => Graph::new(line.number, n),
        _ => Graph::new(line.number, names.len()).map(|graph| Graph { names, ..graph }),
    }
}

pub fn read(lines: &mut Lines) -> Result<Option<Graph>> {
    let mut failure = None;
    let mut filled = || loop {
        match lines.next() {
            Ok(Some(line)) if words(&line.text).next().is_none() => {}
            Ok(line) => return Ok(line),
            Err(error) => return Err((0, failure.insert(error).to_string())),
        }
    };
    let parsed = parse(&mut filled, weight);
    parsed.map_err(|(line, error)| failure.unwrap_or_else(|| lines.fail(line, error)))
}
