//! Schedules in files, where jobs go by the numbers or the names of their problem's file, and modes count from 1.

use std::collections::HashMap;

use super::InstanceFormat;
use crate::error::printable;
use crate::instances::solve::judge::{Naming, Trial};
use crate::read::problems::schedule::Entry;
use crate::{Error, Instance, Judgement, Result, Schedule, ViolationKind};

/// What each job is called; None for a dummy that the file does not have.
pub type Names = [Option<String>];

/// Those of a file that is written in this format.
pub fn names_in(format: InstanceFormat, jobs: usize) -> Vec<Option<String>> {
    (0..jobs).map(|job| format.job_number(job, jobs).map(|number| number.to_string())).collect()
}

/// As CSV.
pub fn table(schedule: &Schedule, names: &Names, has_modes: bool) -> String {
    let mut text = String::from(if has_modes { "job,start,mode\n" } else { "job,start\n" });
    for ((name, start), mode) in names.iter().zip(&schedule.starts).zip(&schedule.modes) {
        match name {
            Some(name) if has_modes => text += &format!("{name},{start},{}\n", mode + 1),
            Some(name) => text += &format!("{name},{start}\n"),
            None => {}
        }
    }
    text
}

/// `source` names the schedule in errors. The schedule is returned too, if it has every job.
pub fn judge(
    instance: &Instance,
    names: &Names,
    entries: &[Entry],
    source: &str,
) -> Result<(Judgement, Option<Schedule>)> {
    let problem = &instance.problem;
    let named = || names.iter().enumerate().filter_map(|(job, name)| Some((name.as_deref()?, job)));
    let (by_name, mut rows): (HashMap<_, _>, Vec<Option<&Entry>>) =
        (named().collect(), vec![None; names.len()]);
    let [first, last] =
        [named().next(), named().next_back()].map(|end| printable(end.map_or("", |end| end.0)));
    for entry in entries {
        let name = printable(&format!("{:.60}", entry.job));
        let fault = match by_name.get(&*entry.job) {
            None => format!("there is no job {name}: the problem's file has {first} to {last}"),
            Some(&job) if let Some(first) = rows[job] => {
                format!("job {name} has a start already, in line {}", first.line)
            }
            Some(&job) if entry.mode.is_none() && problem.modes.count(job) > 1 => {
                format!("job {name} needs a mode, counted from 1")
            }
            Some(&job) => {
                rows[job] = Some(entry);
                continue;
            }
        };
        return Err(Error::Data(format!("{source}, line {}: {fault}", entry.line)));
    }
    let naming = Naming { source: 0, first: 1, name: &|job| names[job].as_deref().map(printable) };
    let mut missing = Judgement::default();
    for absent in problem.real_jobs().filter(|&job| rows[job].is_none()) {
        missing.add(&|| naming.violation(ViolationKind::Missing, &[absent]));
    }
    if !missing.is_feasible() {
        return Ok((missing.worded(naming), None));
    }
    let mut trial = Trial {
        problem,
        starts: rows.iter().map(|row| row.map_or(0, |row| row.start)).collect(),
        modes: rows
            .iter()
            .map(|row| row.and_then(|row| row.mode).map_or(0, |mode| mode - 1))
            .collect(),
        lacks_the_sink: rows[problem.sink()].is_none(),
    };
    Ok((trial.judge(naming), Some(trial.schedule())))
}
