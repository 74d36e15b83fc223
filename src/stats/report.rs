//! What a check found.

use std::fmt;

use serde_json::json;

use super::significance::Evidence;
use crate::names::named_enum;

named_enum! {
    /// A distribution that a sample can be tested against.
    pub enum Law ("law") {
        /// Every labelled poset is equally likely.
        Labelled = 1, "labelled";
        /// Every isomorphism class is equally likely.
        Unlabelled = 2, "unlabelled";
        /// Every poset whose relations all go from a lower number to a higher one is equally likely.
        Natural = 3, "natural";
    }
}

named_enum! {
    /// The conclusion of a check.
    pub enum Verdict ("verdict") {
        /// No test rejects the distribution.
        Consistent = 0, "consistent";
        /// Some test rejects it.
        Rejected = 1, "rejected";
        /// The sample is too small to test.
        TooSmall = 2, "too-small";
    }
}

/// The chance that a check rejects a sample of the right distribution. Its tests share it equally.
pub const FALSE_ALARM_RATE: f64 = 0.001;

/// The result of [`Sample::check`](crate::Sample::check). It displays test by test.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) law: Law,
    /// What the distribution is uniform on, in words.
    pub(super) among: String,
    pub(super) n: usize,
    pub(super) count: u64,
    pub(super) notes: Vec<String>,
    /// The total variation distance, and what a perfect sampler would show.
    pub(super) distance: Option<(f64, f64)>,
    /// Each test that applies, with no evidence if the sample is too small for it.
    pub(super) tests: Vec<(String, Option<Evidence>)>,
}

impl Report {
    /// The conclusion. A sample of the right distribution is rejected about once in 1,000 checks.
    pub fn verdict(&self) -> Verdict {
        if self.count < super::check::LEAST_SAMPLE {
            Verdict::TooSmall
        } else if self.rejections().next().is_some() {
            Verdict::Rejected
        } else {
            Verdict::Consistent
        }
    }

    /// The names of the tests that reject the distribution.
    pub fn rejections(&self) -> impl Iterator<Item = &str> {
        let rejects = |(_, evidence): &&(String, Option<Evidence>)| {
            evidence.as_ref().is_some_and(|e| self.rejects(e))
        };
        self.tests.iter().filter(rejects).map(|(name, _)| name.as_str())
    }

    /// The empirical total variation distance from the distribution, and what a perfect sampler is expected
    /// to show at this sample size. Only small posets can be counted one by one for this.
    pub fn total_variation(&self) -> Option<(f64, f64)> {
        self.distance
    }

    /// The report as a JSON object.
    pub fn to_json(&self) -> String {
        let test = |(name, evidence): &(String, Option<Evidence>)| {
            json!({
                "name": name,
                "outcome": self.outcome(evidence.as_ref()),
                "p": evidence.as_ref().map(|evidence| evidence.p),
                "detail": evidence.as_ref().map(|evidence| &evidence.detail),
            })
        };
        let report = json!({
            "verdict": self.verdict().name(),
            "law": self.law.name(),
            "among": self.among,
            "n": self.n,
            "count": self.count,
            "false_alarm_rate": FALSE_ALARM_RATE,
            "total_variation": self.distance.map(|(found, perfect)| json!({ "empirical": found, "perfect": perfect })),
            "notes": self.notes,
            "tests": self.tests.iter().map(test).collect::<Vec<_>>(),
        });
        format!("{report:#}")
    }

    fn threshold(&self) -> f64 {
        FALSE_ALARM_RATE
            / self.tests.iter().filter(|(_, evidence)| evidence.is_some()).count().max(1) as f64
    }

    fn rejects(&self, evidence: &Evidence) -> bool {
        evidence.p < self.threshold()
    }

    fn outcome(&self, evidence: Option<&Evidence>) -> &'static str {
        evidence.map_or("skip", |evidence| if self.rejects(evidence) { "FAIL" } else { "pass" })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let law = format!("the uniform distribution on {}", self.among);
        writeln!(f, "{} posets on {} elements, against {law}", self.count, self.n)?;
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))?;
        if let Some((found, perfect)) = self.distance {
            writeln!(
                f,
                "empirical total variation {found:.4}; a perfect sampler would show {perfect:.4}"
            )?;
        }
        for (name, evidence) in &self.tests {
            write!(f, "  {}  {name:<44}", self.outcome(evidence.as_ref()))?;
            match evidence {
                Some(Evidence { p, detail }) if *p >= 1e-3 => writeln!(f, "p = {p:<9.3} {detail}")?,
                Some(Evidence { p, detail }) => {
                    writeln!(f, "p = {:<9.1e} {detail}", p.max(1e-300))?
                }
                None => writeln!(f, "the sample is too small, or too alike, for this test")?,
            }
        }
        let level = format!(
            "false-alarm rate {FALSE_ALARM_RATE} in all, so a test fails below p = {:.1e}",
            self.threshold()
        );
        match self.verdict() {
            Verdict::Consistent => writeln!(f, "consistent with {law} ({level})"),
            Verdict::Rejected => writeln!(f, "NOT consistent with {law} ({level})"),
            Verdict::TooSmall => writeln!(
                f,
                "the sample is too small: the tests need {} posets",
                super::check::LEAST_SAMPLE
            ),
        }
    }
}
