//! Telling the user when a sample may not have the law that they expect.

use super::plan::Prepared;
use super::{Method, Spec};
use crate::Constraint::{self, *};
use crate::Simd;
use crate::samplers::shaped::{Findings, Mixing, Walker};
use crate::samplers::{lanes, layered};

/// Up to this size the pilot is quick enough to review any file.
const REVIEWED_UP_TO: usize = 256;

impl Spec {
    /// Why the posets may be further from the method's law than a user would expect, if they may.
    ///
    /// For a file that the general chain drew, the first call may run that chain's pilot, which can take
    /// a few seconds.
    pub fn caveat(&self) -> Option<String> {
        if let Some((_, core)) = self.core() {
            return core.caveat_within(self);
        }
        self.caveat_within(self)
    }

    /// `whole` is the spec with its caps, if this is a core.
    fn caveat_within(&self, whole: &Self) -> Option<String> {
        let Self { n, effort, .. } = *self;
        let too_few = |what: &str, enough: u64| {
            let text = format!(
                "{effort} {what} are fewer than the {enough} calibrated for n = {n}: the sample may not be uniform"
            );
            (n > 1 && effort < enough).then_some(text)
        };
        if let Some(Findings { steps, mixing, walker, .. }) =
            self.chain.map(|found| self.reviewed(found))
        {
            return match mixing {
                _ if self.natural && self.constraints.is_empty() && self.method == Method::Uniform && n > lanes::VERIFIED_NATURAL => Some(format!(
                    "without constraints the natural law is verified only to n = {}, and this sample {}. \
                     A bound on the covers or the degrees would help",
                    lanes::VERIFIED_NATURAL,
                    if mixing == Mixing::Apart { "is not uniform" } else { "is unverified" }
                )),
                _ if self.outgrows_the_chain() => Some(
                    "the constraints are exact, but the sample is not uniform: the chain does not mix \
                     under one minimal or maximal element at this size. Generate it without steps, which is exact"
                        .into(),
                ),
                Mixing::Agreed if walker == Walker::Lanes => too_few("sweeps", steps),
                Mixing::Agreed => too_few("steps", steps),
                Mixing::Apart => Some(format!(
                    "the constraints are exact, but the sample is not uniform: chains from different \
                     starts do not agree. {}",
                    whole.remedy()
                )),
                Mixing::Unverified if self.needs_its_witness() => Some(
                    "the constraints are exact, but uniformity is unverified: no start was found but the \
                     given network, so the posets may be close to it, and cannot be drawn again without it. \
                     Wider ranges would help"
                        .into(),
                ),
                Mixing::Unverified => Some(format!(
                    "the constraints are exact, but uniformity is unverified: chains from different \
                     starts were not seen to agree and to forget their arcs. {}",
                    whole.remedy()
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

    /// What the pilot finds today. A header of format version 2 may be from a pilot that watched no arcs.
    /// Large chains freeze only where their degrees are nearly full, and the others are spared the wait.
    fn reviewed(&self, found: Findings) -> Findings {
        let target = self.target();
        let room = |fan, end| target.ends(fan).1 * (self.n - target.ends(end).0);
        let room = room(MaxInDegree, Minimal).min(room(MaxOutDegree, Maximal));
        let is_tight = 5 * target.ends(target.arcs()).0 >= 2 * room && target.ends(Height).1 <= 3
            || 5 * target.ends(target.arcs()).0 >= 4 * room;
        let is_suspect = found.mixing == Mixing::Agreed
            && found.walker == Walker::Chain
            && !self.natural
            && !matches!(self.cache.prepared, Prepared::Dropped);
        match is_suspect && (self.n <= REVIEWED_UP_TO || is_tight) {
            true => self.pilot(Simd::widest()).map_or(found, |pilot| pilot.findings),
            false => found,
        }
    }

    /// What makes a chain mix that does not, of the things that this request can still do.
    fn remedy(&self) -> String {
        let (target, has) = (self.target(), |which: Constraint| self.constraints.has(which));
        let (dense, arcs) = (target.is_dense(), target.arcs());
        let is_exact =
            |which| self.constraint(which).is_some_and(|range| range.start() == range.end());
        let has_degrees = has(MaxInDegree) || has(MaxOutDegree);
        let choices = [
            (dense && !target.dag && !has(Width), "a bound on the width".to_owned()),
            (dense && !has(arcs), format!("a bound on the {arcs}")),
            (dense && !has_degrees, "a bound on the degrees".into()),
            (target.ends(arcs).0 > self.n, format!("fewer {arcs}")),
            (!dense && has_degrees && has(arcs), "higher degrees".into()),
            ([arcs, Height, Width].into_iter().any(is_exact), "wider ranges".into()),
            (true, "a smaller n".into()),
            (
                !dense || self.chain.is_some_and(|found| found.mixing != Mixing::Apart),
                "far more steps".into(),
            ),
        ];
        let open: Vec<_> =
            choices.into_iter().filter(|choice| choice.0).map(|choice| choice.1).collect();
        let natural = match target.dag && !self.natural {
            true => {
                ". With --natural, edges go up in number, and large sparse DAGs are quick and exact"
            }
            false => "",
        };
        format!("What may help: {}{natural}", open.join(", "))
    }
}
