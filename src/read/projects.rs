//! The precedence relation of scheduling files. Jobs keep their numbers as their names.

use super::graph::{Fault, Graph};
use super::lines::Line;
use super::table::{whole, words};

/// Whole numbers, with no regard for line ends.
struct Numbers<I> {
    words: I,
    line: u64,
}

fn numbers(lines: &[Line]) -> Numbers<impl Iterator<Item = (u64, &str)>> {
    let words = lines.iter().flat_map(|line| words(&line.text).map(|word| (line.number, word)));
    Numbers { words, line: lines.first().map_or(1, |line| line.number) }
}

impl<'a, I: Iterator<Item = (u64, &'a str)>> Numbers<I> {
    fn next(&mut self, what: &str) -> Result<usize, Fault> {
        let (line, word) =
            self.words.next().ok_or((self.line, format!("the file ends before {what}")))?;
        self.line = line;
        whole(word).ok_or_else(|| (line, format!("expected {what}, and found {word:.20?}")))
    }

    fn skip(&mut self, count: usize, what: &str) -> Result<(), Fault> {
        (0..count).try_for_each(|_| self.next(what).map(drop))
    }

    fn expect(&mut self, job: usize) -> Result<(), Fault> {
        match self.next("a job's number")? {
            found if found == job => Ok(()),
            found => Err((self.line, format!("expected job {job}, and found {found}"))),
        }
    }

    /// A count, then so many jobs that are next to `job`.
    fn list(&mut self, what: &str, mut each: impl FnMut(u64, usize)) -> Result<(), Fault> {
        for _ in 0..self.next(&format!("a number of {what}s"))? {
            let job = self.next(&format!("a {what}"))?;
            each(self.line, job);
        }
        Ok(())
    }

    fn end(mut self) -> Result<(), Fault> {
        self.words
            .next()
            .map_or(Ok(()), |(line, _)| Err((line, "there is more after the last job".into())))
    }
}

/// The jobs `first..=last` less the dummies: the first and the last, where `idle` says that they
/// take no time, if nothing comes before the one or after the other.
fn without_dummies(
    line: u64,
    (first, last): (usize, usize),
    idle: [bool; 2],
    arcs: &[(u64, usize, usize)],
) -> Result<Graph, Fault> {
    if let Some(&(line, i, j)) = arcs.iter().find(|(_, i, j)| *i.min(j) < first || *i.max(j) > last)
    {
        let stray = if (first..=last).contains(&i) { j } else { i };
        return Err((line, format!("there is no job {stray} among {first} to {last}")));
    }
    let low = first + usize::from(idle[0] && arcs.iter().all(|arc| arc.2 != first));
    let end = last.saturating_add(usize::from(!idle[1] || arcs.iter().any(|arc| arc.1 == last)));
    let mut graph = Graph::new(line, end.saturating_sub(low))?.numbered_from(low);
    let mut real = arcs.iter().filter(|(_, i, j)| *i.min(j) >= low && *i.max(j) < end);
    real.try_for_each(|&(line, i, j)| graph.add(line, i - low, j - low))?;
    Ok(graph)
}

pub fn patterson(lines: &[Line]) -> Result<Graph, Fault> {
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

pub fn stg(lines: &[Line]) -> Result<Graph, Fault> {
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

/// Lower case with single blanks, for finding keywords.
pub fn folded(line: &Line) -> String {
    line.text.split_whitespace().take(12).collect::<Vec<_>>().join(" ").to_lowercase()
}

fn starts_with_digit(line: &Line) -> bool {
    line.text.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

/// Single and multiple modes, in PSPLIB's and MMLIB's dialects.
pub fn psplib(lines: &[Line]) -> Result<Graph, Fault> {
    let find = |keyword: &str| {
        let missing =
            || (lines.last().map_or(1, |line| line.number), format!("the file has no {keyword:?}"));
        lines.iter().position(|line| folded(line).starts_with(keyword)).ok_or_else(missing)
    };
    let (count, section) = (&lines[find("jobs")?], &lines[find("precedence relations")?..]);
    let jobs = count.text.rsplit(':').next().and_then(|text| whole(words(text).next()?));
    let jobs =
        jobs.ok_or((count.number, "expected the number of jobs after a colon".to_owned()))?;
    Graph::new(count.number, jobs.saturating_sub(2))?;
    let rows =
        &section[section.iter().take(3).position(starts_with_digit).unwrap_or(section.len() - 1)..];
    let ends_it = |line: &Line| {
        line.text.trim_start().starts_with('*') || folded(line).starts_with("requests")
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

pub fn alb(lines: &[Line]) -> Result<Graph, Fault> {
    let section = |name: &str| {
        let missing =
            || (lines.last().map_or(1, |line| line.number), format!("the file has no {name}"));
        let rest = &lines[1 + lines
            .iter()
            .position(|line| folded(line).starts_with(name))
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
    for line in pairs.iter().filter(|line| words(&line.text).next().is_some()) {
        let Some(&[i, j]) = words(&line.text).map(whole).collect::<Option<Vec<_>>>().as_deref()
        else {
            return Err((line.number, "expected two tasks, like 1,2".into()));
        };
        arcs.push((line.number, i, j));
    }
    without_dummies(pairs.first().unwrap_or(&lines[0]).number, (1, tasks), [false; 2], &arcs)
}
