//! Telling the user when a sample may not have the distribution that they expect.

use super::streams::outgrows_metropolis;
use super::superseded::Review;
use super::{Method, Route, Spec, superseded};
use crate::Constraint::{self, *};
use crate::samplers::heat_bath::{self, Moves};
use crate::samplers::{Findings, Mixing, layered};

impl Spec {
    /// Why the posets may be further from the method's distribution than a user would expect, if they may.
    ///
    /// The header of a file from streams 1 to 3 cannot always tell whether its request has been corrected since. The
    /// first call then runs a pilot, which can take some seconds. [`Spec::stated_caveat`] never does.
    pub fn caveat(&self) -> Option<String> {
        self.caveat_within(self, Review::ByPilot)
    }

    /// As [`Spec::caveat`], as far as that is known without running a pilot. The two differ only for old files.
    pub fn stated_caveat(&self) -> Option<String> {
        self.caveat_within(self, Review::ByHeader)
    }

    /// `whole` is the spec with its ends, if this is a core.
    fn caveat_within(&self, whole: &Self, review: Review) -> Option<String> {
        let (n, length, default) = (self.n, self.length, self.default_length());
        match &self.route {
            _ if self.has_only_one() => None,
            Route::FixedRelations(..) if superseded::has_undrawn_layers(self) => {
                Some(superseded::UNDRAWN_LAYERS.into())
            }
            &Route::Layers(relations, _)
                if length >= default && !layered::is_verified(n, relations) =>
            {
                Some(format!(
                    "every poset has exactly {relations} relations, but uniformity among them is \
                     unverified at n = {n} and this order strength"
                ))
            }
            Route::Paper if self.method == Method::Metropolis => self.caveat_of_the_paper(),
            Route::Sweeps
            | Route::Unlabelled { .. }
            | Route::FixedRelations(..)
            | Route::Layers(..)
            | Route::NaturalLevels
            | Route::Paper => self.too_short(default),
            Route::UpwardPairs
            | Route::Only
            | Route::BoundedDegree(_)
            | Route::Levels
            | Route::GraphOrder
            | Route::LinearOrders
            | Route::Rangen(_) => None,
            Route::HeatBath(..) | Route::HasseMetropolis(..)
                if superseded::is_unmixed(self, review) =>
            {
                Some(superseded::UNMIXED.into())
            }
            Route::HeatBath(_, found, _)
            | Route::HasseMetropolis(found, _)
            | Route::ArcLists(found, _) => {
                self.caveat_of_a_pilot(superseded::reviewed(self, *found, review), whole)
            }
            Route::Rejection(inner, _) => self.by(inner).caveat_within(whole, review),
            Route::AddedEnds(inner) => self.core(inner).1.caveat_within(whole, review),
        }
    }

    fn too_short(&self, enough: u64) -> Option<String> {
        let (n, length, unit) = (self.n, self.length, self.route.unit()?);
        (n > 1 && length < enough).then(|| {
            format!(
                "{length} {unit} are fewer than the {enough} calibrated for n = {n}: the sample may not be uniform"
            )
        })
    }

    fn caveat_of_the_paper(&self) -> Option<String> {
        let (n, steps) = (self.n, self.length);
        let remedy = match n {
            _ if n <= 1 || n <= 32 && steps >= 32 * (n * n) as u64 => return None,
            ..=32 => format!("about {} steps are needed", 32 * n * n),
            _ => "no practical number is known to be enough past n = 32".into(),
        };
        Some(format!(
            "{steps} steps are too few for a uniform sample at n = {n} ({remedy}). For a uniform sample, use method uniform"
        ))
    }

    fn caveat_of_a_pilot(&self, found: Findings, whole: &Self) -> Option<String> {
        if self.n > heat_bath::VERIFIED_NATURAL && self.is_nearly_free() {
            return Some(format!(
                "unless a constraint keeps them sparse, natural posets are verified only to n = {}, and this sample {}. \
                 Bound the covers or the degrees, as with --max-in-degree 2",
                heat_bath::VERIFIED_NATURAL,
                if found.mixing == Mixing::Apart { "is not uniform" } else { "is unverified" }
            ));
        }
        let doubt = match found.mixing {
            _ if outgrows_metropolis(self) => {
                "the sample is not uniform: the chain does not mix under one minimal or maximal element \
                 at this size. Generate it without steps, which is exact"
                    .into()
            }
            Mixing::Agreed => return self.too_short(found.length),
            Mixing::Apart => format!(
                "the sample is not uniform: chains from different starts do not agree. {}",
                whole.remedy()
            ),
            Mixing::Unverified if self.needs_its_witness() => {
                "uniformity is unverified: the only start that was found is the given network, so the posets may be \
                 close to it, and cannot be drawn again without it. Wider ranges would help"
                    .into()
            }
            Mixing::Unverified => format!(
                "uniformity is unverified: chains from different starts were not seen to agree and to \
                 forget their arcs. {}",
                whole.remedy()
            ),
        };
        Some(format!("the constraints are exact, but {doubt}"))
    }

    /// What makes a chain mix that does not, of the things that this request can still do.
    fn remedy(&self) -> String {
        let (target, has) = (self.target(), |which: Constraint| self.constraints.has(which));
        let (dense, arcs) = (target.is_dense(), target.arcs());
        let is_exact =
            |which| self.constraint(which).is_some_and(|range| range.start() == range.end());
        let has_degrees = has(MaxInDegree) || has(MaxOutDegree);
        let can_be_guided = self.stream() < 4
            && (has(Height) || has(Relations))
            && heat_bath::takes(&target, Moves::Guided);
        let choices = [
            (can_be_guided && !dense, "--stream 5".into()),
            (
                dense && !target.dag && !self.natural && !has(Width),
                "a bound on the width".to_owned(),
            ),
            (dense && !has(arcs), format!("a bound on the {arcs}")),
            (dense && !has_degrees, "a bound on the degrees".into()),
            (target.ends(arcs).0 > self.n, format!("fewer {arcs}")),
            (!dense && has_degrees && has(arcs), "higher degrees".into()),
            (!dense && [arcs, Height, Width].into_iter().any(is_exact), "wider ranges".into()),
            (true, "a smaller n".into()),
            (!dense && !self.natural, "far more steps".into()),
        ];
        let open: Vec<_> =
            choices.into_iter().filter(|choice| choice.0).map(|choice| choice.1).collect();
        let other_law = match (target.dag, self.natural) {
            (false, true) if has(Relations) => {
                ". --method rangen draws the networks of MMLIB and RG300, which have another distribution. It is quick and exact at any order strength"
            }
            (true, false) => {
                ". With --natural, edges go up in number, and large sparse DAGs are quick and exact"
            }
            _ => "",
        };
        format!("What may help: {}{other_law}", open.join(", "))
    }
}
