//! What the command does in the numbers of a problem's file: judging a schedule, and telling what a conversion changes.

use std::collections::HashMap;

use super::judge::{Naming, Trial};
use super::{InstanceFormat, Judgement, Known, Origin, ProblemFile, Schedule};
use crate::error::printable;
use crate::read::schedule::Entry;
use crate::{Error, Result};

impl ProblemFile {
    /// What is not the same in a file of that format.
    pub fn changes_in(&self, format: InstanceFormat) -> Vec<String> {
        let instance = &self.instance;
        let has_data = matches!(&instance.origin, Origin::Given { data } if data.iter().any(|&bits| bits != 0));
        let is_alb = [self.format, format].map(|format| format == InstanceFormat::Alb);
        let number =
            |job| format.job_number(job, self.names.len()).map(|number| number.to_string());
        let renamed = (1..self.names.len() - 1).find(|&job| self.names[job] != number(job)).map(|job| {
            let [old, new] = [self.names[job].clone(), number(job)].map(|name| printable(&name.unwrap_or_default()));
            format!("the jobs keep their order, but {format} has its own numbering: job {old} becomes job {new}")
        });
        let changes = [
            (
                instance.resources() > 0 && !format.holds_resources(),
                "holds no resources, so they are left out",
            ),
            (
                instance.resources() == 0 && format.holds_resources(),
                "needs a resource, so one is added that no job uses",
            ),
            (
                has_data && format != InstanceFormat::Dot,
                "holds no data on edges, so they are left out",
            ),
            (is_alb == [true, false], "holds no cycle time, so it is left out"),
            (
                is_alb == [false, true],
                "needs a cycle time, which is set to twice the longest duration",
            ),
        ];
        changes
            .iter()
            .filter(|change| change.0)
            .map(|(_, what)| format!("{format} {what}"))
            .chain(renamed)
            .collect()
    }

    /// `source` names the schedule in errors. If it is feasible, it becomes the instance's known one.
    pub fn judge(&mut self, entries: &[Entry], source: &str) -> Result<Judgement> {
        let (instance, jobs) = (&self.instance, self.names.len());
        let named = || {
            self.names.iter().enumerate().filter_map(|(job, name)| Some((name.as_deref()?, job)))
        };
        let (by_name, mut rows): (HashMap<_, _>, Vec<Option<&Entry>>) =
            (named().collect(), vec![None; jobs]);
        let ends =
            [named().next(), named().next_back()].map(|end| printable(end.map_or("", |end| end.0)));
        for entry in entries {
            let name = printable(&format!("{:.60}", entry.job));
            let fault = match by_name.get(&*entry.job) {
                None => format!(
                    "there is no job {name}: the problem's file has {} to {}",
                    ends[0], ends[1]
                ),
                Some(&job) if let Some(first) = rows[job] => {
                    format!("job {name} has a start already, in line {}", first.line)
                }
                Some(&job) if entry.mode.is_none() && instance.modes(job) > 1 => {
                    format!("job {name} needs a mode, counted from 1")
                }
                Some(&job) => {
                    rows[job] = Some(entry);
                    continue;
                }
            };
            return Err(Error::Data(format!("{source}, line {}: {fault}", entry.line)));
        }
        let job = |job: usize| self.names[job].as_deref().map(printable);
        let mut missing = Judgement::default();
        for absent in (1..jobs - 1).filter(|&job| rows[job].is_none()) {
            missing.add(format_args!(
                "job {} is not in the schedule",
                job(absent).unwrap_or_default()
            ));
        }
        if !missing.is_feasible() {
            return Ok(missing.closed());
        }
        let mut trial = Trial {
            instance,
            starts: rows.iter().map(|row| row.map_or(0, |row| row.start)).collect(),
            modes: rows
                .iter()
                .map(|row| row.and_then(|row| row.mode).map_or(0, |mode| mode - 1))
                .collect(),
            naming: Naming { job: &job, first: 1 },
        };
        let judgement = trial.judge(rows[jobs - 1].is_none());
        if judgement.is_feasible() {
            let known: Schedule = trial.schedule();
            self.instance.known = Known::Feasible(known.into());
        }
        Ok(judgement)
    }
}
