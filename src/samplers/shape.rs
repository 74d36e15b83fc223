//! Constraints on height, width and connectedness, and the proofs that some cannot be met.

use std::ops::RangeInclusive;

use crate::error::ensure;
use crate::poset::pair_count;
use crate::{Poset, Result};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub height: Option<RangeInclusive<usize>>,
    pub width: Option<RangeInclusive<usize>>,
    pub connected: bool,
}

impl Shape {
    pub fn is_free(&self) -> bool {
        *self == Self::default()
    }

    pub fn admits(&self, poset: &Poset) -> bool {
        self.height.as_ref().is_none_or(|range| range.contains(&poset.height()))
            && (!self.connected || poset.component_count() <= 1)
            && self.width.as_ref().is_none_or(|range| range.contains(&poset.width()))
    }

    /// The same constraints with ranges cut to what `n` elements allow, or the reason that no poset
    /// meets them. The reasons are necessary conditions; what slips past them is refused as too rare.
    pub fn checked(&self, n: usize, relations: Option<usize>) -> Result<Self> {
        let height = self.height.as_ref().map(|range| clip("height", range, n)).transpose()?;
        let width = self.width.as_ref().map(|range| clip("width", range, n)).transpose()?;
        let bounds =
            |range: &Option<RangeInclusive<usize>>| range.clone().unwrap_or(1..=n).into_inner();
        if n > 0 {
            let ((low, high), (narrow, wide)) = (bounds(&height), bounds(&width));
            ensure!(
                high * wide >= n,
                Unsatisfiable,
                "height at most {high} and width at most {wide} hold only {} elements, not {n}",
                high * wide
            );
            ensure!(
                low + narrow <= n + 1,
                Unsatisfiable,
                "a chain of {low} and an antichain of {narrow} need {} elements, not {n}",
                low + narrow - 1
            );
            ensure!(
                !self.connected || n == 1 || (high > 1 && narrow < n),
                Unsatisfiable,
                "only the antichain has that height or width, and it is not connected"
            );
            if let Some(relations) = relations {
                let all = pair_count(n);
                let joined = if self.connected { pair_count(low) + n - low } else { 0 };
                let limits = [
                    (pair_count(low)..=all - pairs_within(n, high), "that height"),
                    (pairs_within(n, wide)..=all - pair_count(narrow), "that width"),
                    (joined..=all, "a single component"),
                ];
                for (range, what) in limits {
                    ensure!(
                        range.contains(&relations),
                        Unsatisfiable,
                        "with {what}, {n} elements have from {} to {} relations, not {relations}",
                        range.start(),
                        range.end()
                    );
                }
            }
        }
        Ok(Self { height, width, connected: self.connected })
    }
}

fn clip(what: &str, range: &RangeInclusive<usize>, n: usize) -> Result<RangeInclusive<usize>> {
    let (low, high) = (*range.start(), *range.end());
    ensure!(low <= high, Invalid, "the {what} range {low}..{high} is empty");
    let least = n.min(1);
    ensure!(
        low <= n && high >= least,
        Unsatisfiable,
        "the {what} of {n} elements lies from {least} to {n}"
    );
    Ok(low.max(least)..=high.min(n))
}

/// The fewest pairs that share a part, when `n` elements are cut into `parts` parts.
fn pairs_within(n: usize, parts: usize) -> usize {
    (0..parts).map(|part| pair_count((n + part) / parts)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::all_posets;

    #[test]
    fn nothing_possible_is_refused() {
        for n in 0..=5 {
            for poset in all_posets(n) {
                let (height, width) = (poset.height(), poset.width());
                let connected = poset.component_count() <= 1;
                let shape =
                    Shape { height: Some(height..=height), width: Some(width..=width), connected };
                assert_eq!(shape.checked(n, Some(poset.relation_count())).unwrap(), shape);
                assert!(shape.admits(&poset));
            }
        }
    }
}
