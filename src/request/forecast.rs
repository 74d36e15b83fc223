//! The requests that are known to end in a warning, before any pilot has run. Stream 5 gives them only a token pilot,
//! so these bounds are frozen with it. They lie within where stream 4's pilots were seen to warn.

use std::ops::RangeInclusive;

use super::{Method, Spec};
use crate::Constraint::{self, *};
use crate::poset::strength_of;
use crate::samplers::heat_bath::VERIFIED_NATURAL;

/// Why a request will end in a warning. In each case a typical poset has a few thick layers, which no known move
/// shifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forecast {
    /// Large natural posets with only an order strength.
    StrengthAlone,
    /// Large posets with only a height, and not a great one.
    HeightAlone,
    /// Natural posets, past the size to which they are verified, with no constraint that binds.
    NearlyFree,
}

impl Spec {
    pub(crate) fn forecast(&self) -> Option<Forecast> {
        if let Some((_, core)) = self.split() {
            return core.forecast();
        } else if self.n > VERIFIED_NATURAL && self.is_nearly_free() {
            return Some(Forecast::NearlyFree);
        }
        let (n, mut asked) =
            (self.n, self.constraints.iter().filter(|(which, _)| *which != Components));
        let is_plain = self.method == Method::Uniform && !self.unlabelled;
        let (true, Some((constraint, range)), None) = (is_plain, asked.next(), asked.next()) else {
            return None;
        };
        let (low, high) = range.into_inner();
        let is_thick = match (constraint, self.natural, n) {
            (Relations, true, 60..80) => (0.245..=0.55).contains(&strength_of(n, low)),
            (Relations, true, 80..) => (0.15..=0.9).contains(&strength_of(n, low)),
            (Height, true, 60..80) => high >= 3 && 6 * low <= n,
            (Height, true, 80..) => high >= 3 && 3 * low <= n,
            (Height, false, 80..) => low >= 6 && 6 * low <= n,
            _ => false,
        };
        is_thick.then_some(if constraint == Height {
            Forecast::HeightAlone
        } else {
            Forecast::StrengthAlone
        })
    }

    /// Whether these are natural posets that may have the three thick layers of unconstrained ones, and so
    /// their slow modes, which no pilot is sure to see.
    pub(super) fn is_nearly_free(&self) -> bool {
        let n = self.n;
        let allows = |(constraint, range): (Constraint, RangeInclusive<usize>)| match constraint {
            Components | Minimal | Maximal => *range.start() <= n / 2,
            Height => *range.start() <= 5 && *range.end() >= 3,
            Covers => *range.start() <= n * n / 8 && *range.end() >= n * n / 8,
            Width => *range.end() >= n / 3,
            MaxInDegree | MaxOutDegree => *range.end() >= n / 4,
            Relations | Edges => false,
        };
        self.natural && self.method == Method::Uniform && self.constraints.iter().all(allows)
    }
}
