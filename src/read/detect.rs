//! A text that nothing marks is read in every way that fits it, and accepted if its readings agree.

use super::graph::{Fault, Graph, LIMIT};
use super::lines::{Lent, locate};
use super::options::InputFormat::{self, *};
use super::options::ReadOptions;
use super::problems::{self, Extent};
use super::table::{self, Outcome, Reading};
use super::{foreign, matrix, sequencing};
use crate::{Error, Result};

/// The first reading, if all are the same poset. If not, it sets them side by side.
fn agreed(readings: Vec<Reading>) -> Result<Option<Graph>, String> {
    let poset = |reading: &Reading| reading.graph.poset().ok();
    if readings.iter().skip(1).all(|other| poset(other) == poset(&readings[0])) {
        return Ok(readings.into_iter().next().map(|reading| reading.graph));
    }
    let each: Vec<_> = readings
        .iter()
        .map(|Reading { graph, way }| format!("{way} it has {}", graph.outline()))
        .collect();
    let flag = if readings[0].way.starts_with("by") { "--key-column" } else { "--input-format" };
    Err(format!("can be read in more than one way: {}. Say which with {flag}", each.join(", and ")))
}

/// A text that the user says is a table.
pub fn as_table(
    lines: &[Lent],
    format: InputFormat,
    options: &ReadOptions,
) -> Result<Vec<Graph>, Fault> {
    let graph = agreed(table::read(lines, Some(format), options).readings?);
    graph.map(Vec::from_iter).map_err(|why| (1, format!("it {why}")))
}

pub fn by_trying(all: &[Lent], name: &str, options: &ReadOptions) -> Result<Option<Graph>> {
    let is_text = |line: &Lent| !line.text.contains(|c: char| c.is_control() && c != '\t');
    if let Some(format) = foreign::likely(all) {
        return Err(unknown(name, format!("it looks like {format}")));
    } else if let Some(line) = all.iter().find(|line| !is_text(line)) {
        return Err(unknown(name, format!("line {} is not text", line.number)));
    }
    let is_open = options.columns().next().is_none();
    let as_sop = is_open.then(|| sequencing::bare_sop(all)).flatten();
    let as_matrix = (is_open && as_sop.is_none()).then(|| matrix::alone(all)).flatten();
    // Two rows of zeros and ones may be two edges. Any larger matrix is no table, and nor is a line of tasks.
    let is_large = as_sop.is_some()
        || as_matrix.as_ref().is_some_and(|graph| graph.n > 2 || !graph.names.is_empty());
    let as_in2 =
        sequencing::in2(all).ok().filter(|_| all.iter().any(|line| line.text.contains(',')));
    let Outcome { readings, is_a_table } = match is_large || as_in2.is_some() {
        true => Outcome { readings: Ok(Vec::new()), is_a_table: false },
        false => table::read(all, None, options),
    };
    let network = |format| problems::read(format, all, Extent::Network)?.ok()?.graph().ok();
    let others = [
        (Matrix, as_matrix),
        (Sop, as_sop),
        (Rcp, network(Rcp).filter(|graph| graph.n > 0)),
        (Stg, network(Stg)),
        (In2, as_in2),
        (Sch, network(Sch)),
    ];
    let others = others.into_iter().filter(|_| !is_a_table);
    let others: Vec<_> = others
        .filter_map(|(format, graph)| Some(Reading { graph: graph?, way: format!("as {format}") }))
        .collect();
    let readings = match readings {
        Err((line, why)) if is_a_table || others.is_empty() && why.starts_with(LIMIT) => {
            return Err(locate(name, line, why));
        }
        Err((line, why)) if others.is_empty() => {
            return Err(unknown(name, format!("as an edge list, line {line}: {why}")));
        }
        tables => tables.into_iter().flatten().chain(others).collect(),
    };
    agreed(readings).map_err(|why| Error::Data(format!("{name} {why}")))
}

pub fn unknown(name: &str, why: String) -> Error {
    let known: Vec<_> = InputFormat::ALL.iter().map(|format| format.name()).collect();
    Error::Data(format!(
        "{name} is in no known format ({why}). The known ones are posetgen's binary file, {}",
        known.join(", ")
    ))
}
