//! DAGGEN's task graphs in DOT: `size` is work on a node, and data on an edge.

use super::project::Project;
use crate::Result;
use crate::read::dot::{self, Sizes};
use crate::read::dot_tokens::Tokens;
use crate::read::graph::Arcs;
use crate::read::words::shown;

pub fn read(tokens: &mut Tokens) -> Result<Project> {
    let mut sizes = Sizes::default();
    let (graph, named) = dot::parse(tokens, Some(&mut sizes))?
        .ok_or_else(|| tokens.fail("the file has no graph"))?;
    if dot::read(tokens)?.is_some() {
        return Err(tokens.fail("there is a second graph, and a problem is one"));
    }
    let fail = |error: String| tokens.lines.fail(graph.line, error);
    let number = |size: &str| {
        size.trim().parse::<f64>().ok().filter(|size| size.is_finite() && *size >= 0.0)
    };
    let mut project = Project { line: graph.line, jobs: graph.n, ..Project::default() };
    for (node, name) in named.in_order() {
        let size = sizes
            .0
            .get(&(node as u16))
            .and_then(|size| number(size))
            .filter(|size| size.fract() == 0.0);
        let missing = || {
            fail(format!(
                "the node {} needs a whole number as its size, which is its duration",
                shown(name)
            ))
        };
        project.durations.push(size.ok_or_else(missing)? as usize);
        project.names.push(name.into());
    }
    if let Arcs::Listed(arcs) = &graph.arcs {
        project.arcs = arcs.iter().map(|&(i, j)| (graph.line, i.into(), j.into())).collect();
    }
    for size in sizes.1.iter().map(|size| size.as_deref().unwrap_or("0")) {
        project.data.push(number(size).ok_or_else(|| {
            fail(format!("an edge has the size {}, which is no amount", shown(size)))
        })?);
    }
    Ok(project)
}
