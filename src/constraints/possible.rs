//! Quick proofs that some constraints cannot be met. A request that passes them all may still be impossible, and is
//! then refused when the search finds no poset to start from.

use std::ops::RangeInclusive;

use super::Constraint::{self, *};
use super::Constraints;
use crate::Result;
use crate::error::ensure;
use crate::poset::pair_count;

impl Constraint {
    /// The least and the greatest value on `n` elements.
    fn extremes(self, n: usize) -> (usize, usize) {
        match self {
            Relations | Edges => (0, pair_count(n)),
            // A Hasse diagram has no triangle, so Mantel's theorem applies.
            Covers => (0, n * n / 4),
            Height | Width | Minimal | Maximal | Components => (n.min(1), n),
            MaxInDegree | MaxOutDegree => (0, n.saturating_sub(1)),
        }
    }

    fn clip(self, range: RangeInclusive<usize>, n: usize) -> Result<RangeInclusive<usize>> {
        let ((low, high), (least, most)) = (range.into_inner(), self.extremes(n));
        ensure!(
            low <= high,
            Invalid,
            "the {self} range {low}..{high} is empty. Write the smaller number first"
        );
        ensure!(
            !self.is_ceiling() || low == 0,
            Invalid,
            "{self} takes only an upper bound: start its range at 0, not {low}"
        );
        match self {
            Relations => {
                ensure!(low == high, Invalid, "relations take one value, not {low}..{high}");
            }
            Components => {
                ensure!(high == 1, Invalid, "components can only be held to 1, not {low}..{high}");
                return Ok(least..=least);
            }
            _ => {}
        }
        ensure!(
            low <= most || !matches!(self, Relations | Covers | Edges),
            Unsatisfiable,
            "{n} elements have at most {most} {self}, not {low}"
        );
        let count = if matches!(self, Minimal | Maximal) { " count" } else { "" };
        ensure!(
            low <= most && high >= least,
            Unsatisfiable,
            "the {self}{count} of {n} elements lies from {least} to {most}"
        );
        Ok(low.max(least)..=high.min(most))
    }
}

impl Constraints {
    /// The ends of a constraint's range, or of all that `n` elements allow if it is not set.
    pub fn ends(&self, constraint: Constraint, n: usize) -> (usize, usize) {
        self.get(constraint).map_or(constraint.extremes(n), RangeInclusive::into_inner)
    }

    /// The same constraints with ranges cut to what `n` elements allow, or the reason that nothing
    /// meets them. `arcs` is [`Covers`] for posets and [`Edges`] for DAGs.
    pub fn checked(&self, n: usize, arcs: Constraint) -> Result<Self> {
        let mut clipped = Self::default();
        for (constraint, range) in self.iter() {
            clipped.set(constraint, Some(constraint.clip(range, n)?));
        }
        if n > 0 {
            clipped.check_chains_and_antichains(n)?;
            clipped.check_relations(n)?;
            [(Minimal, MaxOutDegree), (Maximal, MaxInDegree)]
                .into_iter()
                .try_for_each(|(end, fan)| clipped.check_end(n, end, fan))?;
            clipped.check_both_ends(n)?;
            clipped.check_arcs(n, arcs)?;
        }
        Ok(clipped)
    }

    fn check_chains_and_antichains(&self, n: usize) -> Result<()> {
        let ((low, high), (narrow, wide)) = (self.ends(Height, n), self.ends(Width, n));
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
            !self.has(Components) || n == 1 || (high > 1 && narrow < n),
            Unsatisfiable,
            "only the antichain has that height or width, and it is not connected"
        );
        Ok(())
    }

    fn check_relations(&self, n: usize) -> Result<()> {
        let Some(relations) = self.relations() else { return Ok(()) };
        let ((low, high), (narrow, wide)) = (self.ends(Height, n), self.ends(Width, n));
        let all = pair_count(n);
        let joined = if self.has(Components) { pair_count(low) + n - low } else { 0 };
        let by_end = |end| {
            let (fewest, most) = self.ends(end, n);
            n - most..=all - pair_count(fewest)
        };
        let limits = [
            (pair_count(low)..=all - pairs_within(n, high), "that height"),
            (pairs_within(n, wide)..=all - pair_count(narrow), "that width"),
            (joined..=all, "a single component"),
            (by_end(Minimal), "that many minimal"),
            (by_end(Maximal), "that many maximal"),
            (0..=all.min(pair_count(self.ends(Covers, n).1 + 1)), "that many covers"),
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
        Ok(())
    }

    /// The minimal elements, from which all others fan out; or the dual.
    fn check_end(&self, n: usize, end: Constraint, fan: Constraint) -> Result<()> {
        let ((fewest, most), (low, high)) = (self.ends(end, n), self.ends(Height, n));
        let (wide, degree) = (self.ends(Width, n).1, self.ends(fan, n).1);
        ensure!(
            fewest <= wide,
            Unsatisfiable,
            "{fewest} {end} elements are an antichain, and the width is at most {wide}"
        );
        ensure!(
            fewest + low <= n + 1,
            Unsatisfiable,
            "a chain of {low} and {fewest} {end} elements need {} elements, not {n}",
            fewest + low - 1
        );
        let levels = std::iter::successors(Some(most), |size| Some((size * degree).min(n)));
        let room: usize = levels.take(high).sum();
        ensure!(
            room >= n,
            Unsatisfiable,
            "{most} {end} elements, {fan} {degree} and height at most {high} hold only {room} \
             elements, not {n}"
        );
        Ok(())
    }

    fn check_both_ends(&self, n: usize) -> Result<()> {
        let (minimal, maximal) = (self.ends(Minimal, n), self.ends(Maximal, n));
        ensure!(
            !self.has(Components) || n == 1 || minimal.0 + maximal.0 <= n,
            Unsatisfiable,
            "{} minimal and {} maximal among {n} elements leave one isolated, so the poset is not connected",
            minimal.0,
            maximal.0
        );
        let inner = n.saturating_sub(minimal.1 + maximal.1);
        ensure!(
            inner == 0 || self.ends(Height, n).1 > 2,
            Unsatisfiable,
            "at most {} minimal and {} maximal among {n} elements need a height of 3 or more",
            minimal.1,
            maximal.1
        );
        Ok(())
    }

    /// Sets the most arcs that one thing needs against the fewest that another allows.
    fn check_arcs(&self, n: usize, arcs: Constraint) -> Result<()> {
        let (ends, asked) = (|constraint| self.ends(constraint, n), self.ends(arcs, n));
        let named = |constraints: &[Constraint]| {
            let set = constraints.iter().filter_map(|&c| Some(c.describe(&self.get(c)?)));
            set.collect::<Vec<_>>().join(" with ")
        };
        // The element at place k of a linear extension has at most k arcs from earlier ones.
        let by_degree = |fan, end| {
            let degree = ends(fan).1.min(if arcs == Covers { ends(Width).1 } else { n });
            ((ends(end).0..n).map(|k| k.min(degree)).sum(), named(&[fan, end, Width]))
        };
        let needs = [
            (asked.0, named(&[arcs])),
            (n - ends(Minimal).1, named(&[Minimal])),
            (n - ends(Maximal).1, named(&[Maximal])),
            (n - ends(Width).1, named(&[Width])),
            (n - ends(Components).1, named(&[Components])),
            (ends(Height).0 - 1, named(&[Height])),
            (ends(Relations).0.min(1), named(&[Relations])),
        ];
        let allows = [
            (asked.1, named(&[arcs])),
            (ends(Relations).1, named(&[Relations])),
            (if ends(Height).1 == 1 { 0 } else { usize::MAX }, named(&[Height])),
            by_degree(MaxInDegree, Minimal),
            by_degree(MaxOutDegree, Maximal),
        ];
        for (least, needing) in &needs {
            for (most, allowing) in &allows {
                ensure!(
                    least <= most,
                    Unsatisfiable,
                    "on {n} elements, {needing} needs at least {least} {arcs}, \
                     and {allowing} allows at most {most}"
                );
            }
        }
        Ok(())
    }
}

/// The fewest pairs that share a part, when `n` elements are cut into `parts` parts.
fn pairs_within(n: usize, parts: usize) -> usize {
    (0..parts).map(|part| pair_count((n + part) / parts)).sum()
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;
    use crate::testing::{all_classes, all_dags, tightest};

    /// Looser ranges only loosen each condition, so the tightest are the ones to try.
    pub fn nothing_possible_is_refused() {
        for poset in (0..=7).flat_map(all_classes) {
            let constraints = tightest(&poset, None);
            let checked = constraints.checked(poset.n(), Covers).unwrap();
            assert!(checked.admit(&poset, None), "{constraints}");
        }
        for (poset, edges) in (0..=4).flat_map(all_dags) {
            let checked = tightest(&poset, Some(&edges)).checked(poset.n(), Edges).unwrap();
            assert!(checked.admit(&poset, Some(&edges)));
        }
    }
}
