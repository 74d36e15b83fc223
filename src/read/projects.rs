//! The precedence relation of scheduling files. Jobs keep their numbers as their names.

use std::collections::HashMap;

use super::graph::{Fault, Graph, Named};
use super::lines::Lent;
use super::numbers::{numbers, without_dummies};
use super::words::{folded, shown, uncommented, whole, words};

pub fn patterson(lines: &[Lent]) -> Result<Graph, Fault> {
    let mut numbers = numbers(lines);
    let (jobs, resources) =
        (numbers.next("the number of jobs")?, numbers.next("the number of resources")?);
    let (line, mut arcs, mut idle) = (numbers.line, Vec::new(), [false; 2]);
    Graph::new(line, jobs.saturating_sub(2))?;
    numbers.skip(resources, "a capacity")?;
    for job in 1..=jobs {
        idle[usize::from(job > 1)] = numbers.next("a duration")? == 0;
        numbers.skip(resources, "a demand")?;
        numbers.list("successor", |line, next| arcs.push((line, job, next)))?;
    }
    numbers.end().and_then(|()| without_dummies(line, (1, jobs), idle, &arcs))
}

pub fn stg(lines: &[Lent]) -> Result<Graph, Fault> {
    let mut numbers = numbers(lines);
    let tasks = numbers.next("the number of tasks")?;
    let (line, mut arcs) = (numbers.line, Vec::new());
    for job in 0..Graph::new(line, tasks)?.n + 2 {
        numbers.expect(job)?;
        numbers.next("a time")?;
        numbers.list("predecessor", |line, before| arcs.push((line, before, job)))?;
    }
    numbers.end().and_then(|()| without_dummies(line, (0, tasks + 1), [true; 2], &arcs))
}

fn starts_with_digit(line: &Lent) -> bool {
    line.text.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

/// Single and multiple modes, in PSPLIB's and MMLIB's dialects.
pub fn psplib(lines: &[Lent]) -> Result<Graph, Fault> {
    let find = |keyword: &str| {
        let missing =
            || (lines.last().map_or(1, |line| line.number), format!("the file has no {keyword:?}"));
        lines.iter().position(|line| folded(line.text).starts_with(keyword)).ok_or_else(missing)
    };
    let (count, section) = (&lines[find("jobs")?], &lines[find("precedence relations")?..]);
    let jobs = count.text.rsplit(':').next().and_then(|text| whole(words(text).next()?));
    let jobs =
        jobs.ok_or((count.number, "expected the number of jobs after a colon".to_owned()))?;
    Graph::new(count.number, jobs.saturating_sub(2))?;
    let rows =
        &section[section.iter().take(3).position(starts_with_digit).unwrap_or(section.len() - 1)..];
    let ends_it = |line: &Lent| {
        line.text.trim_start().starts_with('*') || folded(line.text).starts_with("requests")
    };
    let (mut numbers, mut arcs) =
        (numbers(&rows[..rows.iter().position(ends_it).unwrap_or(rows.len())]), Vec::new());
    for job in 1..=jobs {
        numbers.expect(job)?;
        numbers.next("a number of modes")?;
        numbers.list("successor", |line, next| arcs.push((line, job, next)))?;
    }
    numbers.end().and_then(|()| without_dummies(section[0].number, (1, jobs), [true; 2], &arcs))
}

pub fn alb(lines: &[Lent]) -> Result<Graph, Fault> {
    let section = |name: &str| {
        let missing =
            || (lines.last().map_or(1, |line| line.number), format!("the file has no {name}"));
        let rest = &lines[1 + lines
            .iter()
            .position(|line| folded(line.text).starts_with(name))
            .ok_or_else(missing)?..];
        Ok(&rest[..rest
            .iter()
            .position(|line| line.text.trim_start().starts_with('<'))
            .unwrap_or(rest.len())])
    };
    let tasks = numbers(section("<number of tasks>")?).next("the number of tasks")?;
    let (pairs, mut arcs) = (section("<precedence relations>")?, Vec::new());
    // Without it, a file that was cut short would pass for one with fewer relations.
    section("<end>")?;
    for line in pairs.iter().filter(|line| words(line.text).next().is_some()) {
        let Some(&[i, j]) = words(line.text).map(whole).collect::<Option<Vec<_>>>().as_deref()
        else {
            return Err((line.number, "expected two tasks, like 1,2".into()));
        };
        arcs.push((line.number, i, j));
    }
    without_dummies(pairs.first().unwrap_or(&lines[0]).number, (1, tasks), [false; 2], &arcs)
}

/// TGFF: a graph for each block that has tasks. Other blocks are tables.
pub fn tgff(lines: &[Lent]) -> Result<Vec<Graph>, Fault> {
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
                    std::mem::take(&mut named).into_graph(block.take().unwrap_or(line.number))?;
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
