//! Single and multiple modes, in PSPLIB's and MMLIB's dialects.

use super::contents::{Contents, Extent, Terms};
use super::numbers::{SUCCESSORS, from_keyword, numbers};
use crate::error::printable;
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

pub fn read(lines: &[Lent], extent: Extent) -> Result<Contents, Fault> {
    let ((line, jobs), section) =
        (field(lines, "jobs")?, from_keyword(lines, &["precedence relations"])?);
    Graph::new(line, jobs.saturating_sub(2))?;
    let mut file =
        Contents { may_be_dummy: [true; 2], ..Contents::new(section[0].number, 1, jobs) };
    let mut cells = numbers(rows(section)).within(extent);
    cells.line = cells.line.max(file.line);
    for job in 1..=jobs {
        cells.expect(job)?;
        cells.append(1, "a number of modes", &mut file.arrays.modes)?;
        cells.list(SUCCESSORS, |line, next| file.add_arc((line, job, next)))?;
    }
    cells.end()?;
    if extent == Extent::Network {
        return Ok(file);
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
    for (job, mode) in (1..)
        .zip(&file.arrays.modes)
        .flat_map(|(job, &modes)| (1..=modes as usize).map(move |mode| (job, mode)))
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
        cells.append(1, "a duration", &mut file.arrays.durations)?;
        cells.append(width, "a demand", &mut file.arrays.demands)?;
        cells.end().map_err(|(line, _)| {
            (line, format!("there are more demands than the {width} resources"))
        })?;
    }
    if let Some(line) = rest.next() {
        return Err((line.number, "there is more after the last job".into()));
    }
    let mut cells =
        numbers(rows(from_keyword(lines, &["resourceavailabilities", "resource availabilities"])?));
    cells.append(renewable, "a capacity", &mut file.arrays.capacities)?;
    cells.append(others, "a budget", &mut file.arrays.budgets)?;
    cells.end().map_err(|(line, _)| {
        (line, format!("there are more capacities than the {width} resources"))
    })?;
    match terms(lines) {
        Some(terms) if terms.release_date > 0 => file.extras.warnings.push(format!(
            "the release date of {} binds no job: schedules count their time from it",
            terms.release_date
        )),
        None if from_keyword(lines, &["project information"]).is_ok() => {
            file.leave_out("blocks", &["PROJECT INFORMATION".into()]);
        }
        _ => {}
    }
    file.extras.terms = terms(lines);
    file.leave_out("blocks", &unknown_blocks(lines));
    Ok(file)
}

fn terms(lines: &[Lent]) -> Option<Terms> {
    let mut cells = numbers(rows(from_keyword(lines, &["project information"]).ok()?));
    let [_project, _jobs, release_date, due_date, tardiness_cost] =
        [(); 5].map(|()| cells.next("a number").ok().map(|value| value as u64));
    Some(Terms {
        horizon: field(lines, "horizon").ok()?.1 as u64,
        release_date: release_date?,
        due_date: due_date?,
        tardiness_cost: tardiness_cost?,
    })
}

/// The first line of each block that is not PSPLIB's own. Lines of stars separate the blocks.
fn unknown_blocks(lines: &[Lent]) -> Vec<String> {
    const KNOWN: [&str; 8] = [
        "file with",
        "initial",
        "project",
        "jobs",
        "horizon",
        "resource",
        "precedence",
        "requests",
    ];
    let blocks = lines.split(|line| line.text.trim_start().starts_with('*'));
    let titles =
        blocks.filter_map(|block| block.iter().find(|line| words(line.text).next().is_some()));
    titles
        .filter(|title| !KNOWN.iter().any(|word| folded(title.text).starts_with(word)))
        .map(|title| printable(&format!("{:.60}", title.text.trim())))
        .collect()
}
