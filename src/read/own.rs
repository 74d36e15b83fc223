//! Reading the formats that posetgen writes line by line, one graph at a time: digraph6, `jsonl` and `edges`.

use std::borrow::Cow;

use serde::Deserialize;

use super::graph::{Arcs, Fault, Graph};
use super::lines::{Line, Lines};
use super::words::{whole, words};
use crate::Result;
use crate::text::digraph6;

pub fn without_header(text: &str) -> &str {
    const HEADER: &str = ">>digraph6<<";
    let has_header =
        text.get(..HEADER.len()).is_some_and(|start| start.eq_ignore_ascii_case(HEADER));
    text[if has_header { HEADER.len() } else { 0 }..].trim()
}

pub fn digraph6(lines: &mut Lines) -> Result<Option<Graph>> {
    while let Some(Line { number, text }) = lines.next()? {
        let body = without_header(&text);
        if !body.is_empty() {
            let (n, _) =
                digraph6::split(body.as_bytes()).map_err(|error| lines.fail(number, error))?;
            let graph = Graph::new(number, n).map_err(|(line, error)| lines.fail(line, error))?;
            let text = if body.len() == text.len() { text } else { body.to_owned() };
            return Ok(Some(Graph { arcs: Arcs::Digraph6(text), ..graph }));
        }
    }
    Ok(None)
}

#[derive(Deserialize)]
struct Record {
    index: Option<u64>,
    n: usize,
    relation: Option<String>,
    edges: Vec<(usize, usize)>,
    #[serde(default)]
    names: Vec<String>,
}

/// The message without its place.
pub fn cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    crate::error::printable(&format!(
        "{:.200}",
        text.rsplit_once(" at line").map_or(&*text, |(cause, _)| cause)
    ))
}

/// The text without its strings, and each of those. They alternate, and the first is outside.
fn by_strings(text: &str) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    text.split_inclusive(move |c| {
        let is_quote = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_quote
    })
}

/// The braces that a line opens outside its strings, less those that it closes.
fn depth(text: &str) -> isize {
    let outside = by_strings(text).step_by(2).flat_map(str::bytes);
    outside.map(|byte| isize::from(byte == b'{') - isize::from(byte == b'}')).sum()
}

/// With null for the numbers that Python writes and JSON lacks.
pub fn strict(text: &str) -> String {
    let plain = |part: &str| {
        ["NaN", "-Infinity", "Infinity"]
            .iter()
            .fold(part.to_owned(), |part, word| part.replace(word, "null"))
    };
    by_strings(text)
        .enumerate()
        .map(|(at, part)| {
            if at % 2 == 0 && part.contains(['N', 'I']) {
                plain(part).into()
            } else {
                Cow::from(part)
            }
        })
        .collect()
}

/// An object may also be spread over lines, as `jq` prints it.
pub fn jsonl(lines: &mut Lines) -> Result<Option<Graph>> {
    let Some(Line { number, mut text }) = lines.next()? else { return Ok(None) };
    let mut open = depth(&text);
    while open > 0
        && let Some(line) = lines.next()?
    {
        open += depth(&line.text);
        text.extend(["\n", &line.text]);
        lines.check_size(line.number, text.len())?;
    }
    let graph = || -> Result<Graph, Fault> {
        let parsed = serde_json::from_str(&text)
            .or_else(|_| serde_json::from_str(&strict(&text).to_ascii_lowercase()));
        let record: Record = parsed.map_err(|error| {
            (
                number + error.line().max(1) as u64 - 1,
                format!("not jsonl with n and edges: {}", cause(&error)),
            )
        })?;
        if ![0, record.n].contains(&record.names.len()) {
            return Err((
                number,
                format!("there are {} names for {} elements", record.names.len(), record.n),
            ));
        }
        let mut graph = Graph::new(number, record.n)?;
        record.edges.iter().try_for_each(|&(i, j)| graph.add(number, i, j))?;
        Ok(Graph {
            number: record.index,
            names: record.names,
            own_edges: record.relation.as_deref() == Some("edges"),
            ..graph
        })
    };
    graph().map(Some).map_err(|(line, error)| lines.fail(line, error))
}

/// The poset's number, its elements and its pairs, and whether those are edges.
pub fn heading(text: &str) -> Option<(u64, usize, usize, bool)> {
    let text = text.trim_start_matches(['\t', '"']).strip_prefix('#')?.to_ascii_lowercase();
    let words: Vec<_> = text
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|w| !w.is_empty())
        .take(7)
        .collect();
    let ["poset", k, n, "elements", count, kind] = words[..] else { return None };
    Some((k.parse().ok()?, n.parse().ok()?, count.parse().ok()?, kind == "edges"))
}

pub fn edges(lines: &mut Lines) -> Result<Option<Graph>> {
    let (mut graph, mut missing): (Option<Graph>, isize) = (None, 0);
    while let Some(line) = lines.next()? {
        let mut take = || match (heading(&line.text), &mut graph) {
            (Some(_), Some(_)) => Ok(false),
            (Some((k, n, count, own_edges)), None) => {
                graph = Some(Graph { number: Some(k), own_edges, ..Graph::new(line.number, n)? });
                missing = count.min(isize::MAX as usize) as isize;
                Ok(true)
            }
            (None, graph) => {
                let mut ends = words(&line.text).map(whole);
                match (ends.next(), ends.next(), ends.next(), graph) {
                    (None, ..) => Ok(true),
                    (Some(Some(i)), Some(Some(j)), None, Some(graph)) => {
                        missing -= 1;
                        graph.add(line.number, i, j).map(|()| true)
                    }
                    _ => Err((line.number, "expected the numbers of two elements".into())),
                }
            }
        };
        if !take().map_err(|(line, error): Fault| lines.fail(line, error))? {
            lines.put_back(line);
            break;
        }
    }
    match &graph {
        Some(graph) if missing != 0 => {
            let (gap, side) = (missing.abs(), if missing > 0 { "fewer" } else { "more" });
            Err(lines.fail(
                graph.line,
                format!("the poset has {gap} {side} pairs than its heading says"),
            ))
        }
        _ => Ok(graph),
    }
}
