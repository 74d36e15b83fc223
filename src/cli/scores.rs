//! The score of one schedule, and the table of a whole set's scores.

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use crate::error::printable;
use crate::instances::formats::schedules::Judged;
use crate::instances::solve::report::counted;
use crate::read::natural_order;
use crate::read::table::cells_of;
use crate::text::rows::Value;
use crate::{Error, Instance, Result};

/// A problem's file, and what the manifest says of it.
pub struct Listing {
    pub name: OsString,
    optimum: Option<u64>,
    /// One for each factor, and empty if it is not in the manifest.
    levels: Vec<String>,
}

/// A folder's manifest, if it has one. Its rows are read as they are needed.
pub struct Manifest {
    heading: Vec<String>,
    rows: Box<dyn Iterator<Item = Vec<String>> + Send>,
}

impl Manifest {
    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join("manifest.csv");
        let file = path
            .is_file()
            .then(|| File::open(&path))
            .transpose()
            .map_err(Error::io("open", &path))?;
        let lines = file
            .into_iter()
            .flat_map(|file| BufReader::new(file).split(b'\n').map_while(Result::ok));
        let mut rows = lines.map(|line| {
            cells_of(String::from_utf8_lossy(&line).trim_start_matches('\u{feff}').trim_end(), ",")
        });
        Ok(Self { heading: rows.next().unwrap_or_default(), rows: Box::new(rows) })
    }

    pub fn factors(&self) -> Vec<String> {
        self.heading.iter().filter(|name| name.starts_with("cell_")).cloned().collect()
    }

    /// The files in the manifest's order, and then those that it does not list. `names` are in their natural order.
    pub fn listings(self, names: Vec<OsString>) -> impl Iterator<Item = Listing> + Send {
        let (factors, Self { heading, mut rows }) = (self.factors(), self);
        let (mut is_listed, mut others) = (vec![false; names.len()], 0..names.len());
        std::iter::from_fn(move || {
            let cell = |row: &[String], name: &str| {
                heading
                    .iter()
                    .position(|own| own == name)
                    .and_then(|column| row.get(column).cloned())
            };
            let place_of = |row: &[String]| {
                let file = OsString::from(cell(row, "file")?);
                names
                    .binary_search_by(|name| natural_order(name, &file))
                    .ok()
                    .filter(|&place| !is_listed[place])
            };
            let listed = rows.find_map(|row| Some((place_of(&row)?, row)));
            let (place, row) =
                listed.or_else(|| Some((others.find(|&place| !is_listed[place])?, Vec::new())))?;
            is_listed[place] = true;
            let levels =
                factors.iter().map(|factor| cell(&row, factor).unwrap_or_default()).collect();
            Some(Listing {
                name: names[place].clone(),
                optimum: cell(&row, "optimum").and_then(|text| text.parse().ok()),
                levels,
            })
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum ScheduleStatus {
    Feasible,
    Infeasible,
    Missing,
    Unreadable,
}

const VERDICTS: [&str; 4] = ["feasible", "infeasible", "missing", "unreadable"];

pub struct Score {
    listing: Listing,
    verdict: ScheduleStatus,
    makespan: Option<u64>,
    critical_path: Option<u64>,
    lower_bound: Option<u64>,
    /// The first violation, or why a file is unreadable.
    fault: Option<String>,
    /// For stderr: what was left out of the problem, and how the schedule's columns were read.
    pub notes: Vec<String>,
}

impl Score {
    pub fn new(listing: Listing) -> Self {
        Self {
            listing,
            verdict: ScheduleStatus::Missing,
            makespan: None,
            critical_path: None,
            lower_bound: None,
            fault: None,
            notes: Vec::new(),
        }
    }

    /// Seeking a planted optimum takes a while, so that is done only for a problem that is alone.
    pub fn add_problem(&mut self, problem: &Instance, is_alone: bool) {
        (self.critical_path, self.lower_bound) =
            (Some(problem.critical_path()), Some(problem.lower_bound()));
        self.listing.optimum =
            self.listing.optimum.or_else(|| is_alone.then(|| problem.optimum()).flatten());
        self.notes
            .extend(problem.read_warnings().iter().map(|warning| format!("warning: {warning}")));
    }

    pub fn add_schedule(&mut self, judged: Result<Option<Judged>>) {
        match judged {
            Err(error) => {
                (self.verdict, self.fault) = (ScheduleStatus::Unreadable, Some(error.to_string()))
            }
            Ok(None) => {}
            Ok(Some(Judged { judgement, schedule, reading, .. })) => {
                self.verdict = if judgement.is_feasible() {
                    ScheduleStatus::Feasible
                } else {
                    ScheduleStatus::Infeasible
                };
                (self.makespan, self.fault) = (
                    schedule.map(|_| judgement.makespan()),
                    judgement.violations().first().cloned(),
                );
                let meets_the_bound = judgement.is_feasible() && self.makespan == self.lower_bound;
                if meets_the_bound {
                    self.listing.optimum = self.listing.optimum.or(self.makespan);
                }
                self.notes.push(format!("reading {reading}"));
            }
        }
    }

    pub fn file(&self) -> String {
        printable(&self.listing.name.to_string_lossy())
    }

    /// In percent: above the critical path, the lower bound and the optimum. Only a feasible schedule has any.
    fn deviations(&self) -> [Option<f64>; 3] {
        let makespan = if self.verdict == ScheduleStatus::Feasible { self.makespan } else { None };
        [self.critical_path, self.lower_bound, self.listing.optimum].map(|base| {
            match makespan.zip(base)? {
                (0, 0) => Some(0.0),
                (_, 0) => None,
                (makespan, base) => Some(100.0 * (makespan as f64 - base as f64) / base as f64),
            }
        })
    }

    pub fn names(factors: &[String]) -> Vec<String> {
        const NAMES: &str = "file,verdict,makespan,lower_bound,optimum,critical_path,deviation_from_critical_path,\
                             deviation_from_lower_bound,deviation_from_optimum,first_violation";
        NAMES.split(',').map(String::from).chain(factors.iter().cloned()).collect()
    }

    pub fn values(&self) -> Vec<Value> {
        let name = self.listing.name.to_string_lossy().into();
        let mut values =
            vec![Value::Path(name), Value::Text(VERDICTS[self.verdict as usize].into())];
        values.extend(
            [self.makespan, self.lower_bound, self.listing.optimum, self.critical_path]
                .map(Value::optional),
        );
        values
            .extend(self.deviations().map(|deviation| deviation.map_or(Value::Empty, Value::Real)));
        values.push(self.fault.clone().map_or(Value::Empty, Value::Text));
        values.extend(self.listing.levels.iter().map(|level| {
            match level.parse::<serde_json::Number>() {
                Ok(_) => Value::Number(level.clone()),
                Err(_) if level.is_empty() => Value::Empty,
                Err(_) => Value::Text(level.clone()),
            }
        }));
        values
    }
}

/// The scores at one level of a factor, or all of them.
#[derive(Default)]
struct Tally {
    verdicts: [u64; 4],
    /// For each kind of deviation, its sum and how many there are.
    deviations: [(f64, u64); 3],
}

impl Tally {
    fn add(&mut self, score: &Score) {
        self.verdicts[score.verdict as usize] += 1;
        for ((sum, count), deviation) in self.deviations.iter_mut().zip(score.deviations()) {
            (*sum, *count) =
                (*sum + deviation.unwrap_or(0.0), *count + u64::from(deviation.is_some()));
        }
    }
}

/// It displays as the table of a paper.
pub struct Summary {
    all: Tally,
    /// Each with its levels, in the order in which they came.
    factors: Vec<(String, Vec<(String, Tally)>)>,
    /// The first few that are not feasible.
    faults: Vec<String>,
}

impl Summary {
    pub fn new(factors: &[String]) -> Self {
        let factor = |name: &String| (printable(name.trim_start_matches("cell_")), Vec::new());
        Self {
            all: Tally::default(),
            factors: factors.iter().map(factor).collect(),
            faults: Vec::new(),
        }
    }

    /// Of one verdict, or of all.
    pub fn count(&self, verdict: Option<ScheduleStatus>) -> u64 {
        verdict
            .map_or(self.all.verdicts.iter().sum(), |verdict| self.all.verdicts[verdict as usize])
    }

    pub fn add(&mut self, score: &Score) {
        const MOST_FAULTS: usize = 10;
        self.all.add(score);
        for ((_, levels), level) in
            self.factors.iter_mut().zip(&score.listing.levels).filter(|each| !each.1.is_empty())
        {
            let place = levels.iter().position(|own| own.0 == *level).unwrap_or(levels.len());
            levels.extend((place == levels.len()).then(|| (level.clone(), Tally::default())));
            levels[place].1.add(score);
        }
        if score.verdict != ScheduleStatus::Feasible && self.faults.len() < MOST_FAULTS {
            let why = score
                .fault
                .as_ref()
                .map_or(String::new(), |fault| format!(": {}", printable(fault)));
            self.faults.push(format!(
                "{} is {}{why}",
                score.file(),
                VERDICTS[score.verdict as usize]
            ));
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = Vec::from_iter(
            self.all.verdicts.iter().zip(VERDICTS).map(|(count, name)| format!("{count} {name}")),
        );
        writeln!(f, "{}: {}\n", counted(self.count(None), "problem"), counts.join(", "))?;
        // A mean over only those optima that the solver itself proved would always be 0.
        let feasible = self.count(Some(ScheduleStatus::Feasible));
        let kinds = if feasible > 0
            && 2 * self.all.deviations[2].1 > feasible
            && self.all.deviations[2].0 > 0.0
            || self.all.deviations[2].1 == feasible.max(1)
        {
            3
        } else {
            2
        };
        let width = self.factors.iter().map(|factor| factor.0.len()).fold(6, usize::max);
        writeln!(
            f,
            "The last columns are the mean deviation of the feasible schedules from each bound, in percent.\n"
        )?;
        write!(f, "{:width$}  {:>8}  problems  feasible", "factor", "level")?;
        ["critical path", "lower bound", "optimum"][..kinds]
            .iter()
            .try_for_each(|name| write!(f, "  {name:>13}"))?;
        let levels = self.factors.iter().flat_map(|(name, levels)| {
            levels.iter().map(move |(level, tally)| (&**name, &**level, tally))
        });
        for (factor, level, Tally { verdicts, deviations }) in
            [("all", "", &self.all)].into_iter().chain(levels)
        {
            write!(
                f,
                "\n{factor:width$}  {:>8}  {:8}  {:8}",
                printable(level),
                verdicts.iter().sum::<u64>(),
                verdicts[0]
            )?;
            for &(sum, count) in &deviations[..kinds] {
                write!(
                    f,
                    "  {:>13}",
                    if count == 0 { "-".into() } else { format!("{:.2}", sum / count as f64) }
                )?;
            }
        }
        writeln!(f, "{}", if self.faults.is_empty() { "" } else { "\n" })?;
        self.faults.iter().try_for_each(|fault| writeln!(f, "{fault}"))?;
        match self.count(None) - feasible - self.faults.len() as u64 {
            0 => Ok(()),
            more => writeln!(f, "and {more} more; --csv lists them all"),
        }
    }
}
