//! Files of requests that have since been corrected. They open whole, say what is wrong with them, and
//! are never mixed with corrected posets. `docs/reference/reproducibility.md` lists them.

use super::memo::Memo;
use super::streams::has_thick_levels;
use super::{Route, Spec};
use crate::Constraint::*;
use crate::error::ensure;
use crate::samplers::heat_bath::Moves;
use crate::samplers::{Findings, Mixing, layered, sliced};
use crate::{Result, Simd};

/// Up to this size the pilot is quick enough to review any file.
const REVIEWED_UP_TO: usize = 256;

pub const UNDRAWN_LAYERS: &str = "these posets are known not to be uniform: every chain began at the \
    same layer sizes and could not move them. Generate them again";

/// Format version 1 drew a fixed number of relations by the bit-sliced chain at any size, in stream 1.
pub fn before_layers_were_drawn(spec: &Spec) -> Result<Route> {
    let (&Route::Layers(relations, _), 1) = (&spec.route, spec.stream()) else {
        return Ok(spec.route.clone());
    };
    ensure!(spec.length == 0 || spec.n <= sliced::MAX_ELEMENTS, Invalid, "too many sweeps");
    Ok(Route::FixedRelations(relations, Memo::empty()))
}

pub fn has_undrawn_layers(spec: &Spec) -> bool {
    matches!(spec.route, Route::FixedRelations(..) | Route::Rejection(..))
        && matches!(spec.route.innermost(), Route::FixedRelations(..))
        && spec.n >= layered::LEAST_ELEMENTS
}

pub const UNMIXED: &str = "these posets are known not to be uniform: their chains kept the sizes of \
    their levels, or the labels of their sources and sinks. Generate them again";

/// How a file is tested for the faults of corrected requests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Review {
    ByHeader,
    ByPilot,
}

/// Whether a file's sampler fails today's audit, or is known to without one.
pub fn is_unmixed(spec: &Spec, review: Review) -> bool {
    let simd = Simd::widest();
    match &spec.route {
        _ if !spec.may_predate_the_audit() => false,
        Route::HeatBath(Moves::Plain, _, memo) if spec.natural && review == Review::ByPilot => {
            let pilot = spec.heat_bath_pilot(Moves::Plain, memo, simd);
            pilot
                .and_then(|pilot| pilot.passes_audit(spec.length, simd))
                .is_ok_and(|passes| !passes)
        }
        Route::HasseMetropolis(found, _) => {
            found.mixing == Mixing::Agreed && has_thick_levels(spec)
        }
        _ => false,
    }
}

/// What the Metropolis chain's pilot finds today. A header may be from a pilot that watched no arcs, or had no
/// audit. Large chains that are of no faulty kind are spared the wait.
pub fn reviewed(spec: &Spec, found: Findings, review: Review) -> Findings {
    match &spec.route {
        Route::HasseMetropolis(_, memo)
            if review == Review::ByPilot
                && spec.may_predate_the_audit()
                && found.mixing == Mixing::Agreed
                && (spec.n <= REVIEWED_UP_TO || is_of_a_faulty_kind(spec)) =>
        {
            spec.metropolis_pilot(memo, Simd::widest()).map_or(found, |pilot| pilot.findings)
        }
        _ => found,
    }
}

/// The Metropolis chain was seen to be wrong only with full degrees, thick levels or many natural ends.
fn is_of_a_faulty_kind(spec: &Spec) -> bool {
    let (n, target) = (spec.n, spec.target());
    let room = |fan, end| target.ends(fan).1 * (n - target.ends(end).0);
    let room = room(MaxInDegree, Minimal).min(room(MaxOutDegree, Maximal));
    let is_tight = 5 * target.ends(target.arcs()).0 >= 2 * room && target.ends(Height).1 <= 3
        || 5 * target.ends(target.arcs()).0 >= 4 * room;
    let has_many_ends =
        spec.natural && 16 * target.ends(Minimal).0.max(target.ends(Maximal).0) >= n;
    is_tight || target.is_dense() || has_many_ends
}

impl Spec {
    fn is_from_a_file(&self) -> bool {
        self.rules.0.is_empty()
    }

    /// Stream 4 came with the audit, so its files and later ones have all passed it.
    fn may_predate_the_audit(&self) -> bool {
        self.is_from_a_file() && self.stream() < 4
    }

    /// Whether this is a file of a kind that had faults, of which its header tells nothing.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "for advice"))]
    pub(crate) fn deserves_a_review(&self) -> bool {
        const FEW_ENDS: usize = 4;
        let ends = [Minimal, Maximal].map(|end| self.constraints.ends(end, self.n).0);
        self.may_predate_the_audit()
            && match self.route.innermost() {
                Route::HeatBath(Moves::Plain, ..) => {
                    self.natural && ends[0].max(ends[1]) > FEW_ENDS
                }
                Route::HasseMetropolis(..) => is_of_a_faulty_kind(self),
                _ => false,
            }
    }

    /// The spec that a sample of this one is to be held to: what its request gets today, unless that is
    /// known to be this one.
    pub(crate) fn corrected(&self) -> Self {
        let is_in_doubt = self.length != self.default_length()
            || self.is_from_a_file() && self.caveat().is_some();
        let today = is_in_doubt.then(|| self.request().build().ok()).flatten();
        today.unwrap_or_else(|| self.clone())
    }
}
