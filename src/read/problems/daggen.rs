//! DAGGEN's task graphs in DOT: `size` is work on a node, and data on an edge.

use super::contents::Contents;
use crate::Result;
use crate::read::dot::{self, Details};
use crate::read::dot_tokens::Tokens;
use crate::read::graph::Arcs;
use crate::read::words::shown;

pub fn read(tokens: &mut Tokens) -> Result<Contents> {
    let mut details = Details::default();
    let (graph, named) = dot::parse(tokens, Some(&mut details))?
        .ok_or_else(|| tokens.fail("the file has no graph"))?;
    if dot::read(tokens)?.is_some() {
        return Err(tokens.fail("there is a second graph, and a problem is one"));
    }
    let fail = |error: String| tokens.lines.fail(graph.line, error);
    let number = |size: &str| {
        size.trim().parse::<f64>().ok().filter(|size| size.is_finite() && *size >= 0.0)
    };
    let (mut file, mut works, mut names) = (Contents::new(graph.line, 1, graph.n), vec![], vec![]);
    for (node, name) in named.in_order() {
        let size = details.node_sizes.get(&(node as u16)).and_then(|size| number(size));
        let missing = || {
            let name = shown(name);
            fail(format!("the node {name} needs a whole number as its size, which is its duration"))
        };
        works.push(size.filter(|size| size.fract() == 0.0).ok_or_else(missing)?);
        names.push(name.to_owned());
    }
    let is_numbered = (1u32..).zip(&names).all(|(number, name)| *name == number.to_string());
    file.extras.names = (!is_numbered).then_some(names);
    if let Arcs::Listed(arcs) = &graph.arcs {
        file.arrays.arcs = arcs.iter().map(|&(i, j)| (i.into(), j.into())).collect();
    }
    for size in details.edge_sizes.iter().map(|size| size.as_deref().unwrap_or("0")) {
        let wrong = || fail(format!("an edge has the size {}, which is no amount", shown(size)));
        file.arrays.data.push(number(size).ok_or_else(wrong)?);
    }
    if details.is_strict {
        merge_repeated_edges(&mut file, &details);
    }
    set_durations(&mut file, &works);
    file.leave_out("parts of the graph", &Vec::from_iter(details.others));
    Ok(file)
}

/// In a strict graph, an edge that is named again is the same edge, and the last size that it is given counts.
fn merge_repeated_edges(file: &mut Contents, details: &Details) {
    let mut edges = std::collections::BTreeMap::new();
    for ((&arc, &size), given) in
        file.arrays.arcs.iter().zip(&file.arrays.data).zip(&details.edge_sizes)
    {
        if given.is_some() || !edges.contains_key(&arc) {
            edges.insert(arc, size);
        }
    }
    (file.arrays.arcs, file.arrays.data) = edges.into_iter().unzip();
}

/// DAGGEN counts operations, by the billion. All sizes are divided by the least power of ten with which they fit.
fn set_durations(file: &mut Contents, works: &[f64]) {
    let (largest, mut divisor) = (works.iter().copied().fold(0.0, f64::max), 1.0);
    while (largest / divisor).round() > f64::from(i32::MAX) {
        divisor *= 10.0;
        file.extras.scaled_by += 1;
    }
    let scaled = |&work: &f64| ((work / divisor).round() as u32).max(u32::from(work > 0.0));
    file.arrays.durations = works.iter().map(scaled).collect();
    file.arrays.data.iter_mut().for_each(|size| *size /= divisor);
    if divisor > 1.0 {
        file.extras.warnings.push(format!(
            "the sizes of nodes and edges are divided by {divisor}, and the durations rounded, \
             since {largest} is past {}",
            i32::MAX
        ));
    }
}
