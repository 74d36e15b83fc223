//! Task Graphs For Free.

use std::collections::HashMap;

use super::graph::{Fault, Graph, Named};
use super::lines::Lent;
use super::words::{shown, uncommented};

/// A graph for each block that has tasks. Other blocks are tables.
pub fn read(lines: &[Lent]) -> Result<Vec<Graph>, Fault> {
    let (mut graphs, mut block) = (Vec::new(), None);
    let (mut named, mut tasks, mut arcs) = (Named::default(), HashMap::new(), Vec::new());
    for line in lines {
        let words: Vec<_> = uncommented(line.text).split_whitespace().take(6).collect();
        let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
        match words[..] {
            [.., last] if block.is_none() && last.ends_with('{') => block = Some(line.number),
            ["}"] => {
                for (line, ends) in arcs.drain(..) {
                    let task = |name| {
                        tasks
                            .get(name)
                            .copied()
                            .ok_or_else(|| (line, format!("there is no task {}", shown(name))))
                    };
                    let [i, j]: [&str; 2] = ends;
                    named.join(line, task(i)?, task(j)?)?;
                }
                let graph =
                    std::mem::take(&mut named).graph(block.take().unwrap_or(line.number))?;
                graphs.extend((graph.n > 0).then_some(graph));
                tasks.clear();
            }
            [task, name, ..] if is(task, "task") && block.is_some() => {
                tasks.insert(name, named.element(line.number, name, name)?);
            }
            [arc, _, from, i, to, j]
                if is(arc, "arc") && is(from, "from") && is(to, "to") && block.is_some() =>
            {
                arcs.push((line.number, [i, j]))
            }
            [word, ..] if is(word, "arc") || is(word, "task") => {
                return Err((
                    line.number,
                    "expected TASK name, or ARC name FROM a TO b, inside a block".into(),
                ));
            }
            _ => {}
        }
    }
    match block {
        Some(line) => Err((line, "the file ends inside this block".into())),
        None if graphs.is_empty() => Err((1, "no block has a task".into())),
        None => Ok(graphs),
    }
}
