//! Square matrices of 0 and 1, with or without a count line or names.

use super::graph::{Arcs, Fault, Graph};
use super::lines::{Line, Lines};
use super::table::{self, whole, words};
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

/// The cells of a row, apart or run together.
pub fn bits(text: &str) -> Option<Vec<bool>> {
    let mut cells = words(text);
    let packed = cells.clone().nth(1).is_none().then(|| cells.next()).flatten();
    match packed.filter(|word| word.bytes().all(|byte| byte == b'0' || byte == b'1')) {
        Some(word) => Some(word.bytes().map(|byte| byte == b'1').collect()),
        None => words(text).map(bit).collect(),
    }
}

/// Row `line` of the matrix, which may begin with its name if the columns have names.
fn row_of(line: &Line, graph: &Graph) -> Option<Vec<bool>> {
    let named = || -> Option<Vec<bool>> {
        let rows = table::rows(std::slice::from_ref(line));
        rows.first().filter(|_| !graph.names.is_empty())?.filled().skip(1).map(bit).collect()
    };
    let fits = |row: &Vec<bool>| row.len() == graph.n;
    bits(&line.text).filter(fits).or_else(|| named().filter(fits))
}

/// Reads one matrix from lines that each have something on them.
pub fn parse(
    mut next: impl FnMut() -> Result<Option<Line>, Fault>,
) -> Result<Option<Graph>, Fault> {
    let Some(first) = next()? else { return Ok(None) };
    let (mut graph, mut waiting) = opening(first)?;
    let start = graph.line;
    // Words that are not the names of the columns below them are a title.
    for _ in 0..MOST_TITLES {
        let Some(below) = (!graph.names.is_empty()).then(&mut next).transpose()?.flatten() else {
            break;
        };
        if row_of(&below, &graph).is_some() {
            waiting = Some(below);
            break;
        }
        (graph, waiting) = opening(below)?;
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
    let mut rows = Matrix::new(graph.n);
    for i in 0..graph.n {
        let line = match waiting.take().or_else(|| second.take()) {
            Some(line) => line,
            None => {
                next()?.ok_or((start, format!("the matrix has {i} of its {} rows", graph.n)))?
            }
        };
        let row = row_of(&line, &graph)
            .ok_or((line.number, format!("expected a row of {} zeros and ones", graph.n)))?;
        row.into_iter().enumerate().filter(|&(_, is_set)| is_set).for_each(|(j, _)| rows.set(i, j));
    }
    Ok(Some(Graph { arcs: Arcs::Rows(rows), ..graph }))
}

/// The graph that a first line announces, and the line again if it is a row.
fn opening(line: Line) -> Result<(Graph, Option<Line>), Fault> {
    Ok(match bits(&line.text) {
        Some(row) => (Graph::new(line.number, row.len())?, Some(line)),
        None => (heading(line)?, None),
    })
}

/// A count, the two sizes, or the names of the columns.
fn heading(line: Line) -> Result<Graph, Fault> {
    let rows = table::rows(std::slice::from_ref(&line));
    let names: Vec<String> = rows.iter().flat_map(|row| row.filled()).map(String::from).collect();
    let times = |cell: &str| names.iter().filter(|name| *name == cell).count();
    if names.len() > 2 && times("0").max(times("1")) > 1 {
        return Err((line.number, format!("expected a row of {} zeros and ones", names.len())));
    }
    match names.iter().map(|name| whole(name)).collect::<Vec<_>>()[..] {
        [Some(n)] => Graph::new(line.number, n),
        [Some(n), Some(again)] if n == again => Graph::new(line.number, n),
        _ => Graph::new(line.number, names.len()).map(|graph| Graph { names, ..graph }),
    }
}

pub fn read(lines: &mut Lines) -> Result<Option<Graph>> {
    let mut failure = None;
    let filled = || loop {
        match lines.next() {
            Ok(Some(line)) if words(&line.text).next().is_none() => {}
            Ok(line) => return Ok(line),
            Err(error) => return Err((0, failure.insert(error).to_string())),
        }
    };
    let parsed = parse(filled);
    parsed.map_err(|(line, error)| failure.unwrap_or_else(|| lines.fail(line, error)))
}
