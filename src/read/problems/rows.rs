//! The formats that are nothing but numbers: Patterson's, the Standard Task Graph, and ProGen/max's.

use super::numbers::numbers;
use super::project::Project;
use crate::read::graph::{Fault, Graph};
use crate::read::lines::Lent;
use crate::read::words::whole;

pub fn patterson(lines: &[Lent]) -> Result<Project, Fault> {
    let mut numbers = numbers(lines);
    let (jobs, resources) =
        (numbers.next("the number of jobs")?, numbers.next("the number of resources")?);
    let mut project = Project { line: numbers.line, first: 1, jobs, ..Project::default() };
    Graph::new(project.line, jobs.saturating_sub(2))?;
    numbers.append(resources, "a capacity", &mut project.capacities)?;
    for job in 1..=jobs {
        numbers.append(1, "a duration", &mut project.durations)?;
        project.idle[usize::from(job > 1)] = project.durations[job - 1] == 0;
        numbers.append(resources, "a demand", &mut project.demands)?;
        numbers.list("successor", |line, next| project.arcs.push((line, job, next)))?;
    }
    numbers.end().map(|()| project)
}

/// Jobs from 0, and two dummies beside so many others.
fn with_dummies(line: u64, jobs: usize) -> Result<Project, Fault> {
    Ok(Project { line, jobs: Graph::new(line, jobs)?.n + 2, idle: [true; 2], ..Project::default() })
}

pub fn stg(lines: &[Lent]) -> Result<Project, Fault> {
    let mut numbers = numbers(lines);
    let tasks = numbers.next("the number of tasks")?;
    let mut project = with_dummies(numbers.line, tasks)?;
    for job in 0..project.jobs {
        numbers.expect(job)?;
        numbers.append(1, "a time", &mut project.durations)?;
        numbers.list("predecessor", |line, before| project.arcs.push((line, before, job)))?;
    }
    numbers.end().map(|()| project)
}

pub fn sch(lines: &[Lent]) -> Result<Project, Fault> {
    let (mut top, mut kinds) = (numbers(&lines[..lines.len().min(1)]), Vec::new());
    let mut project = with_dummies(top.line, top.next("the number of jobs")?)?;
    top.append(3, "a number of resources", &mut kinds)?;
    let resources = kinds.iter().copied().fold(0, usize::saturating_add);
    let mut numbers = numbers(&lines[1..]);
    for job in 0..project.jobs {
        numbers.expect(job)?;
        numbers.read("one mode", &|word| whole(word).filter(|&modes| modes == 1))?;
        numbers.list("successor", |line, next| project.arcs.push((line, job, next)))?;
        while project.lags.len() < project.arcs.len() {
            let lag = |word: &str| word.strip_prefix('[')?.strip_suffix(']')?.parse().ok();
            project.lags.push(numbers.read("a lag in square brackets", &lag)?);
        }
    }
    for job in 0..project.jobs {
        numbers.expect(job)?;
        numbers.next("a mode")?;
        numbers.append(1, "a duration", &mut project.durations)?;
        numbers.append(resources, "a demand", &mut project.demands)?;
    }
    numbers.append(kinds[0], "a capacity", &mut project.capacities)?;
    numbers.append(resources - kinds[0], "a capacity", &mut project.budgets)?;
    numbers.end().map(|()| project)
}
