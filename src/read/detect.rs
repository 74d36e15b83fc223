//! Telling a text's format: by what only that format has, then by its name, then by trying each.

use super::InputFormat::{self, *};
use super::edges::{self, FirstRow};
use super::graph::{Fault, Graph, LIMIT};
use super::header::{self, Header};
use super::lines::{Lent, locate};
use super::table::{Rows, Table};
use super::words::whole;
use super::{ReadOptions, foreign, matrix, problems, sequencing, tasks};
use crate::{Error, Result};

/// A table by its header, if it has one or the user named its columns.
fn by_header(rows: Rows, options: &ReadOptions) -> Result<Option<Graph>, Fault> {
    let read = |header: Header| match header.are_ends {
        true => edges::under_header(&header, [header.needs[0], header.feeds[0]], options),
        false => tasks::read(&header, options),
    };
    Header::find(rows, options)?.map(read).transpose()
}

fn cut(lines: &[Lent], options: &ReadOptions) -> Table {
    Table::cut(lines, |row| header::look(row, options))
}

/// A text that the user says is a table.
pub fn as_table(
    lines: &[Lent],
    format: InputFormat,
    options: &ReadOptions,
) -> Result<Graph, Fault> {
    let table = cut(lines, options);
    if format == Adjacency {
        return edges::adjacency(table.rows());
    }
    let first_row = if format == HeadedEdges { FirstRow::Heading } else { FirstRow::Edge };
    by_header(table.rows(), options)?.map_or_else(|| edges::read(table.rows(), first_row, true), Ok)
}

/// Every reading of a text with no signature. They must all be the same poset.
pub fn by_trying(all: &[Lent], name: &str, options: &ReadOptions) -> Result<Option<Graph>> {
    let is_text = |line: &Lent| !line.text.contains(|c: char| c.is_control() && c != '\t');
    if let Some(format) = foreign::name(all) {
        return Err(unknown(name, format!("it looks like {format}")));
    } else if let Some(line) = all.iter().find(|line| !is_text(line)) {
        return Err(unknown(name, format!("line {} is not text", line.number)));
    }
    let (table, as_matrix) =
        (cut(all, options), matrix::alone(all).filter(|_| options.columns().next().is_none()));
    let (rows, is_large) = (
        table.rows(),
        as_matrix.as_ref().is_some_and(|graph| graph.n > 2 || !graph.names.is_empty()),
    );
    let Some(first) = rows.get(0) else { return Ok(None) };
    if !is_large
        && let Some(graph) =
            by_header(rows, options).map_err(|(line, error)| locate(name, line, error))?
    {
        return Ok(Some(graph));
    }
    let changes_nothing = |number| {
        all.iter().any(|line| line.number == number && edges::confirms_the_order(line.text, rows))
    };
    if let Some(line) = table.doubtful_header.filter(|&line| !is_large && !changes_nothing(line)) {
        let advice = "take away its mark if it is the header, or else say --input-format edges";
        return Err(locate(name, line, format!("this may be a comment or the header: {advice}")));
    }
    let as_edges =
        match rows.iter().any(|row| row.filled().count() > 1) || whole(first.cell(0)).is_some() {
            true => edges::read(rows, FirstRow::Edge, false),
            false => Err((first.line, "it has no edge".into())),
        };
    let is_titled = first.len() == 1 && !first.cell(0).contains(|c: char| c.is_ascii_digit());
    let as_edges = match rows
        .get(1)
        .filter(|row| is_titled && row.cells().all(|cell| whole(cell).is_none()))
    {
        Some(row)
            if as_edges
                .as_ref()
                .is_ok_and(|graph| graph.names.iter().any(|name| name == first.cell(0)))
                && edges::first_row_is_doubtful(rows.after(1)) =>
        {
            Err((
                row.line,
                "this may be a header below a title; if it is an edge, say --input-format edges"
                    .into(),
            ))
        }
        _ => as_edges,
    };
    // What is wrong with an edge list is not mended by dropping its first row, unless it lies there.
    let may_have_heading = as_edges.as_ref().err().is_none_or(|fault| fault.0 == first.line);
    let headed = (may_have_heading && edges::first_row_is_doubtful(rows))
        .then(|| edges::read(rows, FirstRow::Heading, false));
    let (headed, as_edges) = match headed {
        Some(Err(fault)) if fault.0 == first.line && whole(first.cell(0)).is_none() => {
            (None, Err(fault))
        }
        headed => (headed.and_then(Result::ok).filter(|graph| graph.poset().is_ok()), as_edges),
    };
    let fault = as_edges.as_ref().err().cloned();
    // A first row that would close a cycle is no edge, if it can be anything else.
    let as_edges = as_edges.ok().filter(|graph| headed.is_none() || graph.poset().is_ok());
    let listed =
        (as_edges.is_some() && edges::may_be_adjacency(rows)).then(|| edges::adjacency(rows).ok());
    let network =
        |format| problems::read(format, all, problems::Extent::Network)?.ok()?.graph().ok();
    let (as_in2, as_sch) = (
        sequencing::in2(all).ok().filter(|_| all.iter().any(|line| line.text.contains(','))),
        network(Sch),
    );
    let is_table = !is_large && as_in2.is_none();
    let tables = [
        (Edges, as_edges),
        (HeadedEdges, headed),
        (Adjacency, listed.flatten().filter(|graph| graph.poset().is_ok())),
    ];
    let others = [
        (Matrix, as_matrix),
        (Rcp, network(Rcp).filter(|graph| graph.n > 0)),
        (Stg, network(Stg)),
        (In2, as_in2),
        (Sch, as_sch),
    ];
    let readings = tables.into_iter().filter(|_| is_table).chain(others);
    let mut readings: Vec<_> =
        readings.filter_map(|(format, graph)| Some((format, graph?))).collect();
    match (&readings[..], fault) {
        ([], Some((line, error))) if error.starts_with(LIMIT) => Err(locate(name, line, error)),
        ([], fault) => {
            let (line, error) = fault.unwrap_or_default();
            let hint = if edges::may_be_adjacency(rows) {
                ". It may be an adjacency list: --input-format adjacency"
            } else {
                ""
            };
            Err(unknown(name, format!("as an edge list, line {line}: {error}{hint}")))
        }
        ([(_, one), others @ ..], _)
            if others.iter().all(|(_, other)| other.poset().ok() == one.poset().ok()) =>
        {
            Ok(Some(readings.swap_remove(0).1))
        }
        _ => {
            let each: Vec<_> = readings
                .iter()
                .map(|(format, graph)| format!("as {format} it has {}", graph.outline()))
                .collect();
            Err(Error::Data(format!(
                "{name} can be read in more than one way: {}. Say which with --input-format",
                each.join(", and ")
            )))
        }
    }
}

fn unknown(name: &str, why: String) -> Error {
    let known: Vec<_> = InputFormat::ALL.iter().map(|format| format.name()).collect();
    Error::Data(format!(
        "{name} is in no known format ({why}). The known ones are posetgen's binary file, {}",
        known.join(", ")
    ))
}
