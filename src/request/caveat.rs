//! Telling the user when a sample may not have the law that they expect.

use super::{Method, Spec};
use crate::samplers::shaped::{Findings, Mixing, Walker};
use crate::samplers::{lanes, layered};

impl Spec {
    /// Why the posets may be further from the method's law than a user would expect, if they may.
    pub fn caveat(&self) -> Option<String> {
        let Self { n, effort, .. } = *self;
        let too_few = |what: &str, enough: u64| {
            let text = format!(
                "{effort} {what} are fewer than the {enough} calibrated for n = {n}: the sample may not be uniform"
            );
            (n > 1 && effort < enough).then_some(text)
        };
        if let Some(Findings { steps, mixing, walker }) = self.chain {
            return match mixing {
                _ if self.constraints.is_empty() && n > lanes::VERIFIED_NATURAL => Some(format!(
                    "without constraints the natural law is verified only to n = {}, and this sample {}. \
                     A bound on the covers or the degrees would help",
                    lanes::VERIFIED_NATURAL,
                    if mixing == Mixing::Apart { "is not uniform" } else { "is unverified" }
                )),
                Mixing::Agreed if walker == Walker::Lanes => too_few("sweeps", steps),
                Mixing::Agreed => too_few("steps", steps),
                Mixing::Apart => Some(format!(
                    "the constraints are exact, but the sample is not uniform: chains from different \
                     starts do not agree. {}",
                    self.remedy()
                )),
                Mixing::Unverified => Some(format!(
                    "the constraints are exact, but uniformity is unverified: chains from different \
                     starts were not seen to agree. {}",
                    self.remedy()
                )),
            };
        }
        match (self.method, self.relations()) {
            _ if self.superseded => Some(
                "these posets are known not to be uniform: every chain began at the same layer sizes \
                 and could not move them. Generate them again"
                    .into(),
            ),
            (Method::Uniform, Some(relations)) if effort >= self.default_effort() && !layered::is_verified(n, relations) => Some(format!(
                "every poset has exactly {relations} relations, but uniformity among them is \
                 unverified at n = {n} and this order strength"
            )),
            (Method::Uniform, _) => too_few("sweeps", self.default_effort()),
            (Method::Dag, _) => too_few("steps", self.default_effort()),
            (Method::Metropolis, _) if n > 1 && (n > 32 || effort < 32 * (n * n) as u64) => {
                let remedy = match n {
                    ..=32 => format!("about {} steps are needed", 32 * n * n),
                    _ => "no practical number is known to be enough past n = 32".into(),
                };
                Some(format!(
                    "{effort} steps are too few for a uniform sample at n = {n} ({remedy}); method uniform gives one"
                ))
            }
            _ => None,
        }
    }

    /// What makes a chain mix that does not.
    fn remedy(&self) -> &'static str {
        match (self.target().is_dense(), self.method) {
            (true, Method::Dag) => "Fewer edges, a bound on the degrees or a smaller n would help",
            (true, _) => "A bound on the width, the covers or the degrees would help",
            (false, _) => "Fewer arcs, wider ranges, a smaller n or far more steps would help",
        }
    }
}
