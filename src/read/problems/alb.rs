//! Simple assembly line balancing.

use super::numbers::{from_keyword, numbers, pair};
use super::project::{Extent, Project};
use crate::read::graph::{Fault, Graph};
use crate::read::lines::Lent;
use crate::read::words::words;

pub fn read(lines: &[Lent], extent: Extent) -> Result<Project, Fault> {
    let section = |name: &str| {
        let rest = &from_keyword(lines, &[name])?[1..];
        let end = rest.iter().position(|line| line.text.trim_start().starts_with('<'));
        Ok::<_, Fault>(&rest[..end.unwrap_or(rest.len())])
    };
    let filled = |line: &&Lent| words(line.text).next().is_some();
    let jobs = numbers(section("<number of tasks>")?).next("the number of tasks")?;
    let pairs = section("<precedence relations>")?;
    // Without it, a file that was cut short would pass for one with fewer relations.
    section("<end>")?;
    let arcs = pairs
        .iter()
        .filter(filled)
        .map(|line| pair(line, "two tasks, like 1,2"))
        .collect::<Result<_, _>>()?;
    let line = pairs.first().unwrap_or(&lines[0]).number;
    let mut project =
        Project { line, first: 1, jobs: Graph::new(line, jobs)?.n, arcs, ..Project::default() };
    if extent == Extent::Whole {
        project.cycle_time = section("<cycle time>")
            .ok()
            .map(|rows| numbers(rows).next("the cycle time"))
            .transpose()?;
        let mut times = vec![None; jobs];
        for row in section("<task times>")?.iter().filter(filled) {
            let (line, task, time) = pair(row, "a task and its time")?;
            let slot = task
                .checked_sub(1)
                .and_then(|task| times.get_mut(task))
                .filter(|slot| slot.is_none());
            *slot.ok_or_else(|| {
                (line, format!("task {task} is not among 1 to {jobs}, or has two times"))
            })? = Some(time);
        }
        let time = |(task, time): (usize, Option<usize>)| {
            time.ok_or_else(|| (line, format!("task {task} has no time")))
        };
        project.durations = (1..).zip(times).map(time).collect::<Result<_, _>>()?;
    }
    Ok(project)
}
