//! Telling a text's format: by what only that format has, then by its name, then by trying each.

use std::path::Path;

use super::InputFormat::{self, *};
use super::edges::{self, FirstRow};
use super::graph::{Fault, Graph};
use super::lines::{Line, Lines};
use super::{matrix, own, projects, table};
use crate::text::digraph6;
use crate::{Error, Result};

pub fn by_extension(path: &Path) -> Option<InputFormat> {
    Some(match &*path.extension()?.to_str()?.to_lowercase() {
        "d6" | "digraph6" => Digraph6,
        "jsonl" | "ndjson" => Jsonl,
        "dot" | "gv" => Dot,
        "graphml" => Graphml,
        "matrix" => Matrix,
        "sm" | "mm" => Psplib,
        "rcp" => Rcp,
        "stg" => Stg,
        "alb" => Alb,
        _ => return None,
    })
}

/// The first lines are `head`, and all of the text if `is_all`.
pub fn by_signature(head: &[Line], is_all: bool) -> Option<InputFormat> {
    let first = head.first()?.text.trim_start();
    let has =
        |start: &str| head.iter().take(100).any(|line| projects::folded(line).starts_with(start));
    let is_digraph6 =
        |line: &Line| digraph6::split(own::without_header(&line.text).as_bytes()).is_ok();
    let is_marked = first.starts_with('&') && !first.contains([' ', ',', ';', '\t']);
    let format = if is_marked || own::without_header(first) != first || head.iter().all(is_digraph6)
    {
        Digraph6
    } else if first.starts_with('{') {
        Jsonl
    } else if has("<number of tasks>") {
        Alb
    } else if first.starts_with('<')
        && head.iter().any(|line| line.text.to_lowercase().contains("<graphml"))
    {
        Graphml
    } else if has("precedence relations:") || has("jobs (incl") {
        Psplib
    } else if opens_dot(head) {
        Dot
    } else if has_own_heading(head) {
        Edges
    } else {
        return is_plain_matrix(head, is_all).then_some(Matrix);
    };
    Some(format)
}

pub fn has_own_heading(head: &[Line]) -> bool {
    let mut comments = head.iter().take_while(|line| table::uncommented(&line.text).is_empty());
    comments.any(|line| own::heading(&line.text).is_some())
}

fn opens_dot(head: &[Line]) -> bool {
    let mut tokens = super::dot_tokens::Tokens::default();
    for line in head {
        let start = line.text.floor_char_boundary(1000);
        if tokens.feed(line.number, &line.text[..start]) != Ok(None) || tokens.plain.contains('{') {
            break;
        }
    }
    let words: Vec<_> =
        tokens.plain.split_whitespace().skip_while(|&word| word == "strict").take(3).collect();
    matches!(words[..], ["graph" | "digraph", "{", ..] | ["graph" | "digraph", _, "{"])
}

/// Nothing but zeros and ones after the first line, and too many of them for an edge list.
fn is_plain_matrix(head: &[Line], is_all: bool) -> bool {
    let rows = head.iter().filter(|line| table::words(&line.text).next().is_some());
    let widths: Option<Vec<_>> =
        rows.skip(1).map(|line| Some(matrix::bits(&line.text)?.len())).collect();
    widths.is_some_and(|widths| widths.len() > 1 && (widths[0] > 3 || !is_all || widths.len() > 2))
}

/// Every reading of a text with no signature. They must all be the same poset.
pub fn by_trying(lines: &mut Lines) -> Result<Vec<Graph>> {
    let all = lines.rest()?;
    let is_text = |line: &Line| !line.text.contains(|c: char| c.is_control() && c != '\t');
    if let Some(line) = all
        .iter()
        .find(|line| !is_text(line))
        .or(all.first().filter(|line| line.text.starts_with(['<', '['])))
    {
        return Err(unknown(&lines.name, (line.number, "it is not a table of text".into())));
    }
    let rows = table::rows(&all);
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let as_edges = match rows.iter().any(|row| row.filled().count() > 1)
        || table::whole(&rows[0].cells[0]).is_some()
    {
        true => edges::read(&rows, FirstRow::Edge),
        false => Err((rows[0].line, "it has no edge".into())),
    };
    let headed =
        edges::first_row_is_doubtful(&rows).then(|| edges::read(&rows, FirstRow::Heading).ok());
    let headed = headed.flatten().filter(|graph| graph.poset().is_ok());
    let fault = as_edges.as_ref().err().cloned();
    // A first row that would close a cycle is no edge, if it can be anything else.
    let as_edges = as_edges.ok().filter(|graph| headed.is_none() || graph.poset().is_ok());
    let (as_matrix, as_rcp, as_stg) =
        (whole_matrix(&all), projects::patterson(&all).ok(), projects::stg(&all).ok());
    let is_large = |graph: &Option<Graph>| graph.as_ref().is_some_and(|graph| graph.n > 2);
    let only = |graph: Option<Graph>| graph.filter(|_| !is_large(&as_matrix));
    let tables = [(Edges, only(as_edges)), (HeadedEdges, only(headed))];
    let others = [(Matrix, as_matrix), (Rcp, as_rcp.filter(|g| g.n > 0)), (Stg, as_stg)];
    let mut readings: Vec<_> = tables
        .into_iter()
        .chain(others)
        .filter_map(|(format, graph)| Some((format, graph?)))
        .collect();
    let posets: Vec<_> = readings.iter().map(|(_, graph)| graph.poset().ok()).collect();
    if readings.is_empty() {
        return Err(unknown(&lines.name, fault.unwrap_or_default()));
    } else if posets.iter().all(|poset| *poset == posets[0]) {
        return Ok(vec![readings.swap_remove(0).1]);
    }
    let describe =
        |((format, graph), poset): (&(InputFormat, Graph), &Option<crate::Poset>)| match poset {
            Some(poset) => format!(
                "as {format} it has {} elements and {} relations",
                graph.n,
                poset.relation_count()
            ),
            None => format!("as {format} it has a cycle"),
        };
    let each: Vec<_> = readings.iter().zip(&posets).map(describe).collect();
    Err(Error::Data(format!(
        "{} can be read in more than one way: {}. Say which with --input-format",
        lines.name,
        each.join(", and ")
    )))
}

fn whole_matrix(lines: &[Line]) -> Option<Graph> {
    let mut filled = lines.iter().filter(|line| table::words(&line.text).next().is_some()).cloned();
    let graph = matrix::parse(|| Ok(filled.next())).ok()??;
    // Two names and two rows of zeros and ones are a header and two edges.
    (filled.next().is_none() && (graph.names.is_empty() || graph.n > 2)).then_some(graph)
}

fn unknown(name: &str, (line, error): Fault) -> Error {
    let known: Vec<_> = InputFormat::ALL.iter().map(|format| format.name()).collect();
    Error::Data(format!(
        "{name} is in no known format (as an edge list, line {line}: {error}). The known ones are \
         posetgen's binary file, {}",
        known.join(", ")
    ))
}
