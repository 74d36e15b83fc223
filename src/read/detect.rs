//! Reading a text of unknown format. It is read in every format that fits it, and accepted if all readings agree.

use super::graph::{Fault, Graph, LIMIT};
use super::lines::{Lent, locate};
use super::options::InputFormat::{self, *};
use super::options::ReadOptions;
use super::problems::{self, Extent};
use super::table::{self, Reading};
use super::{foreign, matrix, sequencing};
use crate::{Error, Result};

/// The first reading, if all are the same poset. If not, it sets them side by side.
fn agreed(readings: Vec<Reading>) -> Result<Option<Graph>, String> {
    if readings.iter().skip(1).all(|other| other.0.poset().ok() == readings[0].0.poset().ok()) {
        return Ok(readings.into_iter().next().map(|reading| reading.0));
    }
    let each = readings.iter().map(|(graph, way)| format!("{way} it has {}", graph.outline()));
    let each = Vec::from_iter(each).join(", and ");
    let flag = if readings[0].1.starts_with("by") { "--key-column" } else { "--input-format" };
    Err(format!("can be read in more than one way: {each}. Say which with {flag}"))
}

/// A text that the user says is a table.
pub fn as_table(lines: &[Lent], options: &ReadOptions) -> Result<Vec<Graph>, Fault> {
    agreed(table::read(lines, options).0?)
        .map(Vec::from_iter)
        .map_err(|why| (1, format!("it {why}")))
}

pub fn by_trying(all: &[Lent], name: &str, options: &ReadOptions) -> Result<Option<Graph>> {
    let is_text = |line: &Lent| !line.text.contains(|c: char| c.is_control() && c != '\t');
    if let Some(format) = foreign::likely(all) {
        return Err(unknown(name, format!("it looks like {format}")));
    } else if let Some(line) = all.iter().find(|line| !is_text(line)) {
        return Err(unknown(name, format!("line {} is not text", line.number)));
    }
    let plain = if options.has_columns() { &[] } else { all };
    let sop = sequencing::bare_sop(plain);
    let square = if sop.is_none() { matrix::alone(plain) } else { None };
    let in2 = if all.iter().any(|line| line.text.contains(',')) {
        sequencing::in2(plain).ok()
    } else {
        None
    };
    // Two rows of zeros and ones may be two edges. Any larger matrix is no table.
    let is_large = square.as_ref().is_some_and(|graph| graph.n > 2 || !graph.names.is_empty());
    let is_other = is_large || sop.is_some() || in2.is_some();
    let (tables, is_a_table) =
        if is_other { (Ok(vec![]), false) } else { table::read(all, options) };
    let network = |format| problems::read(format, all, Extent::Network)?.ok()?.graph().ok();
    let projects =
        [Rcp, Stg, Sch].map(|format| (format, network(format).filter(|graph| graph.n > 0)));
    let others = [(Matrix, square), (Sop, sop), (In2, in2)].into_iter().chain(projects);
    let others = others.filter_map(|(format, graph)| Some((graph?, format!("as {format}"))));
    let others: Vec<_> = if is_a_table { Vec::new() } else { others.collect() };
    let readings = match tables {
        Err((line, why)) if others.is_empty() => {
            let unknown = unknown(name, format!("as an edge list, line {line}: {why}"));
            return Err(if is_a_table || why.starts_with(LIMIT) {
                locate(name, line, why)
            } else {
                unknown
            });
        }
        tables => tables.into_iter().flatten().chain(others).collect(),
    };
    agreed(readings).map_err(|why| Error::Data(format!("{name} {why}")))
}

pub fn unknown(name: &str, why: String) -> Error {
    let known = Vec::from_iter(InputFormat::ALL.iter().map(|format| format.name())).join(", ");
    let known = format!("The known ones are posetgen's binary file, {known}");
    Error::Data(format!("{name} is in no known format ({why}). {known}"))
}
