//! What the judge finds: each broken rule as a value, and its sentence.

use std::fmt;

use crate::names::named_enum;

/// Violations past this many are only counted.
const MOST_KEPT: usize = 10_000;

/// The jobs that the sentence of an overload names.
const MOST_NAMED_USERS: usize = 12;

named_enum! {
    /// The rule that a [`Violation`] breaks, and what its fields then mean.
    pub enum ViolationKind ("kind of violation") {
        /// The job has no start.
        Missing = 0, "missing";
        /// The job starts at `time`, on the wrong side of `limit`.
        Start = 1, "start";
        /// The job has no mode `amount`. Its last one is `limit`.
        Mode = 2, "mode";
        /// The second job starts at `time`, before the first one ends at `limit`.
        Arc = 3, "arc";
        /// The second job starts at `time`, but the lag `amount` from the first one lets it start only at `limit`.
        Lag = 4, "lag";
        /// The modes need `amount` of a non-renewable resource, whose budget is `limit`.
        Budget = 5, "budget";
        /// A renewable resource of capacity `limit` is overloaded from `time` to `until`. At first the jobs need
        /// `amount` of it.
        Capacity = 6, "capacity";
    }
}

/// One way in which a schedule breaks the rules. Jobs, modes and resources count as in its sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// It says what the other fields mean.
    pub kind: ViolationKind,
    /// At most 256 of them. If the schedule has no dummies, the source is -1, and the sink follows the last job.
    pub jobs: Vec<i64>,
    /// Among the resources of its kind.
    pub resource: Option<usize>,
    /// When it happens.
    pub time: Option<i64>,
    /// When an overload ends.
    pub until: Option<i64>,
    /// What the schedule uses, or 0.
    pub amount: i64,
    /// What the rule allows, or 0.
    pub limit: i64,
}

/// How the author of a schedule counts.
#[derive(Clone, Copy)]
pub struct Naming<'a> {
    /// The number of the source.
    pub source: i64,
    /// The number of the first mode, and of the first resource of each kind.
    pub first: i64,
    /// What they call a job of the problem; None for a dummy that they do not know of.
    pub name: &'a dyn Fn(usize) -> Option<String>,
}

impl Naming<'_> {
    /// As the library counts, with the dummies.
    pub const PLAIN: Self = Self { source: 0, first: 0, name: &|job| Some(job.to_string()) };

    /// A violation of which only the kind and the jobs are set.
    pub fn violation(&self, kind: ViolationKind, jobs: &[usize]) -> Violation {
        let jobs = jobs.iter().map(|&job| job as i64 + self.source).collect();
        Violation { kind, jobs, resource: None, time: None, until: None, amount: 0, limit: 0 }
    }

    fn sentence(&self, violation: &Violation) -> String {
        let Violation { kind, ref jobs, amount, limit, .. } = *violation;
        let name = |&job: &i64| (self.name)((job - self.source) as usize);
        let [one, other] = [jobs.first(), jobs.last()].map(|job| match job.and_then(name) {
            Some(name) => format!("job {name}"),
            None if job == Some(&self.source) => "the project's start".into(),
            None => "the project's end".into(),
        });
        let (resource, time) = (violation.resource.unwrap_or(0), violation.time.unwrap_or(0));
        match kind {
            ViolationKind::Missing => format!("{one} is not in the schedule"),
            ViolationKind::Start if time < 0 => format!("{one} starts at {time}, before time 0"),
            ViolationKind::Start if limit > 0 => {
                format!("{one} starts at {time}, past any horizon")
            }
            ViolationKind::Start => {
                format!("{one} starts at {time}, but with time lags the source starts at time 0")
            }
            ViolationKind::Mode => {
                format!("{one} has no mode {amount}, only {} to {limit}", self.first)
            }
            ViolationKind::Arc => format!(
                "the arc from {one} to {other} is broken: {other} starts at {time}, and {one} ends at {limit}"
            ),
            ViolationKind::Lag => format!(
                "the lag of {amount} from {one} to {other} is broken: {one} starts at {}, so {other} may start at {limit} and not at {time}",
                limit - amount
            ),
            ViolationKind::Budget => format!(
                "non-renewable resource {resource} is over its budget: the modes need {amount} of its {limit}"
            ),
            ViolationKind::Capacity => {
                let mut users = Vec::from_iter(jobs.iter().take(MOST_NAMED_USERS).filter_map(name));
                users.extend((jobs.len() > MOST_NAMED_USERS).then(|| "…".into()));
                let (noun, verb) =
                    if jobs.len() == 1 { ("job", "needs") } else { ("jobs", "need") };
                format!(
                    "resource {resource} is overloaded from time {time} to {}: at {time}, {noun} {} {verb} {amount} of its {limit}",
                    violation.until.unwrap_or(time),
                    users.join(", ")
                )
            }
        }
    }
}

/// What [`Instance::judge`](crate::Instance::judge) found. It displays as its violations, one a line, or else as its
/// makespan.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Judgement {
    details: Vec<Violation>,
    sentences: Vec<String>,
    only_counted: u64,
    pub(super) makespan: u64,
}

impl Judgement {
    /// Whether the schedule breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.details.is_empty()
    }

    /// Each violation in words. Past 10,000, a last one says how many more there are.
    pub fn violations(&self) -> &[String] {
        &self.sentences
    }

    /// The first 10,000 violations as values, in the same order.
    pub fn details(&self) -> &[Violation] {
        &self.details
    }

    /// When the last job ends, whether or not the schedule is feasible.
    pub fn makespan(&self) -> u64 {
        self.makespan
    }

    #[cold]
    pub(crate) fn add(&mut self, violation: &dyn Fn() -> Violation) {
        if self.details.len() < MOST_KEPT {
            self.details.push(violation());
        } else {
            self.only_counted += 1;
        }
    }

    /// Puts the violations into words.
    pub(crate) fn worded(mut self, naming: Naming) -> Self {
        self.sentences = self.details.iter().map(|violation| naming.sentence(violation)).collect();
        self.sentences
            .extend((self.only_counted > 0).then(|| format!("and {} more", self.only_counted)));
        self
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_feasible() {
            true => write!(f, "feasible, with makespan {}", self.makespan),
            false => f.write_str(&self.sentences.join("\n")),
        }
    }
}
