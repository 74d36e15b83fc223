//! A poset's only minimal element lies below all others, and its only maximal element above them. Taking such elements
//! away leaves the *core*, which may be any poset. Most constraints on the whole become constraints on the core.

use super::Constraint::*;
use super::Constraints;

/// Whether there is a least element, and whether a greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extrema {
    pub least: bool,
    pub greatest: bool,
}

impl Extrema {
    pub fn count(self) -> usize {
        usize::from(self.least) + usize::from(self.greatest)
    }
}

impl Constraints {
    /// The extrema of posets on `n` elements that meet these, and what their core must meet. None if there
    /// are none, or if the covers are counted: each has as many as the core has ends.
    pub fn core(&self, n: usize) -> Option<(Extrema, Self)> {
        let [least, greatest] = [Minimal, Maximal].map(|end| self.get(end) == Some(1..=1));
        let extrema = Extrema { least, greatest };
        (n >= 4 && extrema.count() > 0 && !self.has(Covers)).then_some(())?;
        let (size, mut core) = (n - extrema.count(), self.clone());
        for (is_single, end, fan) in
            [(least, Minimal, MaxOutDegree), (greatest, Maximal, MaxInDegree)]
        {
            if is_single {
                core.set(end, self.get(fan).map(|degree| 1..=*degree.end()));
            }
        }
        for (constraint, less) in [(Height, extrema.count()), (Relations, (size..n).sum())] {
            if let Some((low, high)) = self.get(constraint).map(|range| range.into_inner()) {
                core.set(constraint, Some(low.saturating_sub(less)..=high.checked_sub(less)?));
            }
        }
        core.set(Components, None);
        Some((extrema, core.checked(size, Covers).ok()?))
    }
}
