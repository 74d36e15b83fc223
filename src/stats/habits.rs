//! Statistical tests that need little or no knowledge of the distribution. They catch what home-made generators get
//! wrong: labels that mean something, posets that depend on each other, and too much symmetry.

use super::extent::PAIRED_LABELS;
use super::observe::Totals;
use super::significance::{self, Evidence, Tests, against_sample_coarsely, largest};
use super::{Law, exact};
use crate::poset::counts::LABELLED;

/// Labels are as exchangeable as the distribution makes them, and posets independent.
pub fn symmetry_tests(totals: &Totals, law: Law) -> Tests {
    let mut together = totals.relations_together.to_vec();
    let mut tests = Tests::new();
    if law == Law::Labelled {
        tests.push(largest("no label is special", totals.labels.as_flattened()));
        tests.push(("no pair of labels is special".into(), Some(pairs(totals))));
        together.extend(totals.leaning_together);
    } else if law == Law::Natural {
        tests.extend(totals.natural.tests());
    }
    tests.push(largest("neighbours are uncorrelated", &together));
    tests
}

/// Given a poset's relations, every ordered pair of labels is equally likely to be one of them.
fn pairs(totals: &Totals) -> Evidence {
    let (n, watched) = (totals.n, totals.n.min(PAIRED_LABELS));
    let expected = totals.relations_sum / (n * (n - 1)) as f64;
    let cells =
        (0..watched).flat_map(|i| (0..watched).map(move |j| (i, j))).filter(|(i, j)| i != j);
    let tail = |(i, j): (usize, usize)| {
        let found = totals.pairs[i * watched + j];
        (significance::chernoff(found, expected, totals.count), i, j, found)
    };
    let (p, i, j, found) = cells.map(tail).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let p = (p * (2 * watched * (watched - 1)) as f64).min(1.0);
    Evidence { p, detail: format!("{i} < {j} in {found} posets, for {expected:.0} expected") }
}

/// Bounds on the chance that two unconstrained posets are equal, and that they are isomorphic. No
/// class has more than n! labellings; the factor 2 allows for classes that a hash cannot tell apart.
pub fn coincidences(n: usize) -> [f64; 2] {
    let known = n.min(LABELLED.len() - 1);
    let posets = exact::total(Law::Labelled, known).unwrap_or(1.0);
    [1.0 / posets, 2.0 * (1..=known).map(|k| k as f64).product::<f64>() / posets]
}

/// Bounds on the chance of a coincidence, from a reference sample that has no repeat: 14 expected would give none once
/// in a million.
pub fn coincidences_like(reference: &Totals) -> [f64; 2] {
    let pairs = pair_count(reference.count);
    [0, 1].map(|kind| match reference.repeats[kind].count() {
        (0, share) => 14.0 / (pairs * share),
        _ => 1.0,
    })
}

fn pair_count(count: u64) -> f64 {
    count as f64 * (count as f64 - 1.0) / 2.0
}

pub fn repeat_tests(totals: &Totals, law: Law, chances: [f64; 2]) -> Tests {
    let names = ["few posets repeat", "few repeat under other labels"];
    let kinds = (0..2).filter(|&kind| kind == 1 || law != Law::Unlabelled);
    let test = |kind: usize| {
        let (repeats, share) = totals.repeats[kind].count();
        let most = share * pair_count(totals.count) * (chances[kind] + 0.5f64.powi(63));
        let detail = format!("{repeats} repeats, where at most {most:.1e} are expected");
        let evidence = Evidence { p: significance::poisson_tail(repeats, most), detail };
        // Where nearly all must repeat, the count says nothing.
        (most < share * totals.count as f64).then(|| (names[kind].into(), Some(evidence)))
    };
    kinds.filter_map(test).collect()
}

/// The elements that look alike: their histogram, and whether too many posets have any.
pub fn alike_test(totals: &Totals, reference: &Totals) -> (String, Option<Evidence>) {
    let [ours, theirs] = [totals, reference].map(|t| t.count - t.alike.count_of(0));
    let excess = significance::excess([ours, theirs], [totals.count, reference.count]);
    let shape = against_sample_coarsely(&totals.alike, &reference.alike).map_or(1.0, |e| e.p);
    let detail =
        format!("{ours} have elements that look alike, against {theirs} of {}", reference.count);
    let p = (2.0 * excess.min(shape)).min(1.0);
    ("symmetry, against the reference".into(), Some(Evidence { p, detail }))
}
