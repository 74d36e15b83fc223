//! Files of requests that have since been corrected. They open whole, say what is wrong with them, and
//! are never mixed with corrected posets. `docs/reproducibility.md` lists them.

use super::memo::Memo;
use super::{Route, Spec};
use crate::Constraint::*;
use crate::error::ensure;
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

/// What the general chain's pilot finds today. A header of format version 2 may be from a pilot that
/// watched no arcs. Large chains freeze only where their degrees are nearly full, and the others are
/// spared the wait.
pub fn reviewed(spec: &Spec, found: Findings) -> Findings {
    let target = spec.target();
    let room = |fan, end| target.ends(fan).1 * (spec.n - target.ends(end).0);
    let room = room(MaxInDegree, Minimal).min(room(MaxOutDegree, Maximal));
    let is_tight = 5 * target.ends(target.arcs()).0 >= 2 * room && target.ends(Height).1 <= 3
        || 5 * target.ends(target.arcs()).0 >= 4 * room;
    let is_suspect = spec.is_from_a_file() && found.mixing == Mixing::Agreed && !spec.natural;
    match &spec.route {
        Route::Metropolis(_, memo) if is_suspect && (spec.n <= REVIEWED_UP_TO || is_tight) => {
            spec.metropolis_pilot(memo, Simd::widest()).map_or(found, |pilot| pilot.findings)
        }
        _ => found,
    }
}

impl Spec {
    fn is_from_a_file(&self) -> bool {
        self.rules.0.is_empty()
    }

    /// The spec that a sample of this one is to be held to: itself, unless it is superseded.
    pub(crate) fn corrected(&self) -> Result<Self> {
        let mut spec = self.clone();
        match &self.route {
            Route::AddedEnds(inner) => return Ok(self.around(self.core(inner).1.corrected()?)),
            Route::Metropolis(_, memo) => {
                let pilot = self.metropolis_pilot(memo, Simd::widest())?;
                spec.route = Route::Metropolis(pilot.findings, Memo::of(pilot));
            }
            _ if has_undrawn_layers(self) => *spec.route.innermost_mut() = Route::own(self),
            _ => {}
        }
        Ok(spec)
    }
}
