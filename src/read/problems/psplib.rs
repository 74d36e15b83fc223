//! Single and multiple modes, in PSPLIB's and MMLIB's dialects.

use super::numbers::{from_keyword, numbers};
use super::project::{Extent, Project};
use crate::read::graph::{Fault, Graph};
use crate::read::lines::Lent;
use crate::read::words::{folded, whole, words};

/// The number after the colon of a keyword's line.
fn field(lines: &[Lent], keyword: &str) -> Result<(u64, usize), Fault> {
    let line = &from_keyword(lines, &[keyword])?[0];
    let value = line.text.rsplit(':').next().and_then(|text| whole(words(text).next()?));
    let missing = || {
        (
            line.number,
            format!("expected the number of {} after a colon", keyword.trim_start_matches("- ")),
        )
    };
    Ok((line.number, value.ok_or_else(missing)?))
}

/// The rows of numbers below a section's title and headings.
fn rows<'a>(section: &'a [Lent<'a>]) -> &'a [Lent<'a>] {
    let is_row = |line: &Lent| {
        words(line.text).next().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_digit()))
    };
    let ends_it = |line: &Lent| {
        line.text.trim_start().starts_with('*')
            || ["requests", "resource"].iter().any(|word| folded(line.text).starts_with(word))
    };
    let body = &section[1..];
    let body = &body[..body.iter().position(ends_it).unwrap_or(body.len())];
    &body[body.iter().take(3).position(is_row).unwrap_or(0)..]
}

pub fn read(lines: &[Lent], extent: Extent) -> Result<Project, Fault> {
    let ((line, jobs), section) =
        (field(lines, "jobs")?, from_keyword(lines, &["precedence relations"])?);
    Graph::new(line, jobs.saturating_sub(2))?;
    let mut project =
        Project { line: section[0].number, first: 1, jobs, idle: [true; 2], ..Project::default() };
    let mut cells = numbers(rows(section));
    cells.line = cells.line.max(project.line);
    for job in 1..=jobs {
        cells.expect(job)?;
        cells.append(1, "a number of modes", &mut project.modes)?;
        cells.list("successor", |line, next| project.arcs.push((line, job, next)))?;
    }
    cells.end()?;
    if extent == Extent::Network {
        return Ok(project);
    }
    let (renewable, others) = (field(lines, "- renewable")?.1, field(lines, "- nonrenewable")?.1);
    if let Ok((line, 1..)) = field(lines, "- doubly") {
        return Err((line, "doubly constrained resources are not read: list each as a renewable and as a non-renewable one".into()));
    } else if let Ok((line, 2..)) = field(lines, "projects") {
        return Err((line, "the file has several projects, and a problem is one".into()));
    }
    let requests = from_keyword(lines, &["requests"])?;
    let (mut rest, width) = (
        rows(requests).iter().filter(|line| words(line.text).next().is_some()),
        renewable.saturating_add(others),
    );
    for (job, mode) in
        (1..).zip(&project.modes).flat_map(|(job, &modes)| (1..=modes).map(move |mode| (job, mode)))
    {
        let line = rest.next().ok_or_else(|| {
            (requests[0].number, format!("the requests end before mode {mode} of job {job}"))
        })?;
        let (mut cells, count) = (numbers(std::slice::from_ref(line)), words(line.text).count());
        // Later modes may leave out the job.
        if mode == 1 || count > width.saturating_add(2) {
            cells.expect(job)?;
        }
        cells.read(&format!("mode {mode} of job {job}"), &|word| {
            whole(word).filter(|&found| found == mode)
        })?;
        cells.append(1, "a duration", &mut project.durations)?;
        cells.append(width, "a demand", &mut project.demands)?;
        cells.end().map_err(|(line, _)| {
            (line, format!("there are more demands than the {width} resources"))
        })?;
    }
    if let Some(line) = rest.next() {
        return Err((line.number, "there is more after the last job".into()));
    }
    let mut cells =
        numbers(rows(from_keyword(lines, &["resourceavailabilities", "resource availabilities"])?));
    cells.append(renewable, "a capacity", &mut project.capacities)?;
    cells.append(others, "a budget", &mut project.budgets)?;
    cells.end().map_err(|(line, _)| {
        (line, format!("there are more capacities than the {width} resources"))
    })?;
    Ok(project)
}
