//! Square matrices of 0 and 1 or of weights, with or without a count line or names.

use std::collections::HashMap;

use super::graph::{Arcs, Fault, Graph};
use super::lines::{Lent, Line, Lines};
use super::table;
use super::words::{key, shown, whole, words};
use crate::Result;
use crate::bits::matrix::Matrix;

const MOST_TITLES: usize = 3;

/// Whether a cell is an arc.
type Cell = fn(&str) -> Option<bool>;

/// Its name, if it has one, and its cells.
type Row = (Option<String>, Vec<bool>);

/// Gives the lines that have something on them.
type Source<'a> = &'a mut dyn FnMut() -> Result<Option<Line>, Fault>;

fn bit(word: &str) -> Option<bool> {
    // A count like `01` is none.
    let number = || whole(word).filter(|&value| value < 2 && word.parse::<u8>().is_err());
    let named = |words: [&str; 2]| words.iter().position(|each| each.eq_ignore_ascii_case(word));
    named(["0", "1"]).or_else(|| named(["false", "true"])).or_else(number).map(|value| value == 1)
}

fn weight(word: &str) -> Option<bool> {
    let number = || word.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
    bit(word).or_else(|| Some(number()? != 0.0))
}

fn cells_of(text: &str) -> Vec<String> {
    let grid = table::cells(&[Lent { number: 0, text }]);
    grid.from(0).flat_map(table::Row::filled).map(String::from).collect()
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

/// A row of `n` cells, which may begin with its name if the columns have names.
fn row_of(line: &Line, n: usize, may_be_named: bool, cell: Cell) -> Option<Row> {
    let fits = |row: &Vec<bool>| row.len() == n;
    let weights = || words(&line.text).map(cell).collect::<Option<_>>().filter(fits);
    bits(&line.text).filter(fits).or_else(weights).map(|row| (None, row)).or_else(|| {
        let mut cells = cells_of(&line.text);
        let name = (may_be_named && cells.len() > n).then(|| cells.remove(0));
        Some((name, cells.iter().map(|word| cell(word)).collect::<Option<_>>().filter(fits)?))
    })
}

/// Whether `below` is a row under these names. If it has one cell fewer, the first name headed the rows' names.
fn fits_under(graph: &mut Graph, below: &Line, cell: Cell) -> bool {
    let (n, (first, rest)) = (graph.n, graph.names.split_at(1));
    let is_numbered = whole(&first[0]).is_none() && rest.iter().all(|name| whole(name).is_some());
    let fits = row_of(below, n, true, cell).is_some();
    let name = (n > 2 && (is_numbered || !fits)).then(|| row_of(below, n - 1, true, cell)?.0);
    let has_corner = name.flatten().is_some_and(|name| rest.iter().any(|c| key(c) == key(&name)));
    graph.n -= graph.names.drain(..usize::from(has_corner)).len();
    has_corner || fits
}

/// The element of each row, by its name. Rows that are only numbered, and columns that R has renamed, go by
/// their places.
fn elements(names: &[String], rows: &[(u64, Option<String>)]) -> Result<Vec<usize>, Fault> {
    let exact: HashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
    let loose: HashMap<_, _> = names.iter().map(|name| key(name)).zip(0..).collect();
    let find = |name: &str| exact.get(name).or_else(|| loose.get(&key(name))).copied();
    let letters =
        |name: &str| name.trim_start_matches('X').replace(|c| !char::is_alphanumeric(c), "");
    let all = |test: &dyn Fn(usize, &str) -> bool| {
        rows.iter().enumerate().all(|(x, row)| row.1.as_deref().is_none_or(|name| test(x, name)))
    };
    let is_renamed =
        |x: usize, name: &str| letters(name) == letters(&names[x]) && find(name).is_none();
    let is_numbered = |first: usize| all(&|x, name| whole(name) == Some(first + x));
    let is_placed = (0..2).any(is_numbered) || all(&|x, _| names[x] == format!("V{}", x + 1));
    let is_in_order = all(&|x, name| name == names[x] || is_renamed(x, name));
    if is_in_order || is_placed && !all(&|_, name| find(name).is_some()) {
        return Ok((0..names.len()).collect());
    }
    let mut taken = vec![false; names.len()];
    let element = |(line, name): &(u64, Option<String>)| {
        let name = name.as_deref().unwrap_or("");
        let found = find(name).filter(|&x: &usize| !std::mem::replace(&mut taken[x], true));
        found.ok_or((
            *line,
            format!("the row {} has no column of its own by that name", shown(name)),
        ))
    };
    rows.iter().map(element).collect()
}

/// The matrix that is all of a text, if it is one.
pub fn alone(lines: &[Lent]) -> Option<Graph> {
    let filled = lines.iter().filter(|line| words(line.text).next().is_some());
    let (first, last) = (filled.clone().next()?, filled.clone().next_back()?);
    let whole_text = |cell: Cell| {
        let mut rest =
            filled.clone().map(|line| Line { number: line.number, text: line.text.into() });
        let graph = parse(&mut || Ok(rest.next()), cell).ok()?;
        if rest.next().is_none() { graph } else { None }
    };
    // Any table may be square. One of weights has its rows named as its columns, or a diagonal of zeros.
    let is_borne_out = |Graph { n, names, arcs, .. }: &Graph| {
        let cells = cells_of(last.text);
        let is_named = cells.len() > *n && names.iter().any(|name| key(name) == key(&cells[0]));
        let is_hollow = matches!(arcs, Arcs::Rows(rows) if (0..*n).all(|x| !rows.get(x, x)));
        is_named && *n > 2 && whole(&cells[0]).is_none() || is_hollow && (*n > 3 || is_named)
    };
    let graph = whole_text(bit).or_else(|| whole_text(weight).filter(is_borne_out))?;
    // The last rows of a table may look like a tiny matrix, and the others like its titles. Two names
    // and two rows of zeros and ones are a header and two edges.
    let is_no_table = graph.names.is_empty() || bits(last.text).is_none();
    (graph.n > 2 || first.number == graph.line && is_no_table).then_some(graph)
}

fn parse(mut next: Source, cell: Cell) -> Result<Option<Graph>, Fault> {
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
        let line =
            waiting.take().or_else(|| second.take()).map_or_else(&mut next, |l| Ok(Some(l)))?;
        let line = line.ok_or((start, format!("the matrix has {i} of its {} rows", graph.n)))?;
        let (name, row) = row_of(&line, graph.n, !graph.names.is_empty(), cell)
            .ok_or((line.number, format!("expected a row of {} numbers", graph.n)))?;
        row.into_iter().enumerate().filter(|&(_, is_set)| is_set).for_each(|(j, _)| rows.set(i, j));
        names.push((line.number, name));
    }
    if names.iter().any(|(_, name)| name.is_some()) {
        let (as_read, places) = (rows.clone(), elements(&graph.names, &names)?);
        (0..graph.n).for_each(|i| rows.row_mut(places[i]).copy_from_slice(as_read.row(i)));
    }
    Ok(Some(Graph { arcs: Arcs::Rows(rows), ..graph }))
}

/// The graph that a first line announces, and the line again if it is a row.
fn opening(line: Line, cell: Cell) -> Result<(Graph, Option<Line>), Fault> {
    // Weights begin with the diagonal's zero. So may the names of columns, which then count.
    let weights = || {
        let row: Vec<_> = words(&line.text).map(cell).collect::<Option<_>>()?;
        let step = words(&line.text).nth(1).and_then(whole).unwrap_or(0);
        let are_names =
            (0..).zip(words(&line.text)).all(|(k, word)| whole(word) == step.checked_mul(k));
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
