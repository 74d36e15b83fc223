//! Distributions that can be counted at any size. Nothing here comes from a sampler, or from any other part of the
//! library. A distribution is the weight of each value from 0, and counts are held as their logarithms.

use std::collections::HashMap;
use std::f64::consts::LN_2;

use statrs::function::factorial::{ln_binomial, ln_factorial};

pub type Law = Vec<f64>;

const NONE: f64 = f64::NEG_INFINITY;

fn add(sum: &mut f64, term: f64) {
    let (high, low) = (sum.max(term), sum.min(term));
    *sum = if low == NONE { high } else { high + (low - high).exp().ln_1p() };
}

fn law(counts: Vec<f64>) -> Law {
    let most = counts.iter().copied().fold(NONE, f64::max);
    counts.into_iter().map(|count| (count - most).exp()).collect()
}

fn choose(n: usize, k: usize) -> f64 {
    ln_binomial(n as u64, k as u64)
}

/// 2^all − 2^lower: the sets of `all` elements that are not within `lower` of them.
fn not_within(all: usize, lower: usize) -> f64 {
    all as f64 * LN_2 + (-0.5f64.powi((all - lower) as i32)).ln_1p()
}

/// Natural networks that grow a label at a time, each with a choice that the others do not narrow.
#[derive(Clone, Copy)]
pub enum Growth {
    /// DAGs with in-degrees of at most this. With 1 they are recursive forests, and so posets too.
    InDegree(usize),
    /// Both degrees at most 1: set partitions. A label goes on top of any chain so far.
    Chains,
    /// A height of at most 2, and in-degrees of at most this. A label's predecessors are sources.
    TwoLevels(usize),
}

impl Growth {
    /// The ways for label `t` to be no source, after so many sources.
    fn ways(self, t: usize, sources: usize) -> f64 {
        match self {
            Self::InDegree(most) => {
                let mut ways = NONE;
                (1..=most.min(t)).for_each(|degree| add(&mut ways, choose(t, degree)));
                ways
            }
            Self::TwoLevels(most) => Self::InDegree(most).ways(sources, 0),
            Self::Chains => (sources as f64).ln(),
        }
    }

    /// The sources among the first `early` labels, given a range of sources in all.
    pub fn early_sources(self, n: usize, early: usize, (fewest, most): (usize, usize)) -> Law {
        let mut before: Vec<_> = (0..=n).map(|k| if k == 0 { 0.0 } else { NONE }).collect();
        for t in 0..early {
            for k in (0..=t).rev() {
                let count = before[k];
                add(&mut before[k + 1], count);
                before[k] += self.ways(t, k);
            }
        }
        let mut after: Vec<_> =
            (0..=n).map(|k| if k < fewest || k > most { NONE } else { 0.0 }).collect();
        for t in (early..n).rev() {
            for k in 0..=t {
                let as_source = after[k + 1];
                after[k] += self.ways(t, k);
                add(&mut after[k], as_source);
            }
        }
        law((0..=early).map(|k| before[k] + after[k]).collect())
    }
}

/// The edges into the first `early` labels of a natural DAG with so many edges and in-degrees of at most `most`.
pub fn early_edges(n: usize, early: usize, edges: usize, most: usize) -> Law {
    let by_edges = |labels: std::ops::Range<usize>| {
        let mut counts: Vec<_> = (0..=edges).map(|m| if m == 0 { 0.0 } else { NONE }).collect();
        for (t, m) in labels.flat_map(|t| (0..=edges).rev().map(move |m| (t, m))) {
            for degree in 1..=most.min(t).min(m) {
                let term = counts[m - degree] + choose(t, degree);
                add(&mut counts[m], term);
            }
        }
        counts
    };
    let (first, rest) = (by_edges(0..early), by_edges(early..n));
    law((0..=edges).map(|m| first[m] + rest[edges - m]).collect())
}

/// The blocks of set partitions with no block larger than `largest`, and so many pairs within blocks. As natural
/// posets they are chains of that height at most, with that many relations.
pub fn blocks(n: usize, largest: usize, pairs: usize) -> Law {
    // For each number of elements and of pairs, the partitions by their blocks.
    let mut counts = vec![vec![vec![NONE; n + 1]; pairs + 1]; n + 1];
    counts[0][0][0] = 0.0;
    for (elements, size) in (1..=n).flat_map(|m| (1..=largest.min(m)).map(move |size| (m, size))) {
        let (within, ways) = (size * (size - 1) / 2, choose(elements - 1, size - 1));
        for (all, blocks) in (within..=pairs).flat_map(|all| (0..elements).map(move |k| (all, k))) {
            let count = counts[elements - size][all - within][blocks] + ways;
            add(&mut counts[elements][all][blocks + 1], count);
        }
    }
    law(counts[n][pairs].clone())
}

/// The blocks of set partitions whose largest block has exactly this size.
pub fn blocks_of_a_height(n: usize, height: usize) -> Law {
    // For each number of elements, the partitions by their blocks: those without a largest block, and those with one.
    let mut counts = vec![vec![[NONE; 2]; n + 1]; n + 1];
    counts[0][0][0] = 0.0;
    for (elements, size) in (1..=n).flat_map(|m| (1..=height.min(m)).map(move |size| (m, size))) {
        let ways = choose(elements - 1, size - 1);
        for (blocks, has) in (0..elements).flat_map(|blocks| [(blocks, 0), (blocks, 1)]) {
            let count = counts[elements - size][blocks][has] + ways;
            add(&mut counts[elements][blocks + 1][has | usize::from(size == height)], count);
        }
    }
    law(counts[n].iter().map(|by_kind| by_kind[1]).collect())
}

/// The distributions of a DAG's height, of the size of its top level, and of the size of the one below that.
fn level_laws(n: usize, ends: impl IntoIterator<Item = ([usize; 3], f64)>) -> [Law; 3] {
    let mut counts = [(); 3].map(|()| vec![NONE; n + 1]);
    for (values, count) in ends {
        counts.iter_mut().zip(values).for_each(|(counts, value)| add(&mut counts[value], count));
    }
    counts.map(law)
}

/// Those of labelled DAGs with heights in a range, and no level of more than `widest`.
pub fn labelled_levels(n: usize, (low, high): (usize, usize), widest: usize) -> [Law; 3] {
    // The elements so far, and the size of their top level.
    let (mut counts, mut ends) = (HashMap::from([((0, 0), 0.0)]), Vec::new());
    for height in 1..=high {
        let mut next = HashMap::new();
        for (&(placed, top), count) in &counts {
            let each = if height == 1 { 0.0 } else { not_within(placed, placed - top) };
            for size in 1..=widest.min(n - placed) {
                let count = count + size as f64 * each - ln_factorial(size as u64);
                if placed + size < n {
                    add(next.entry((placed + size, size)).or_insert(NONE), count);
                } else if height >= low {
                    ends.push(([height, size, top], count));
                }
            }
        }
        counts = next;
    }
    level_laws(n, ends)
}

/// Those of natural DAGs, whose labels are placed one by one. The states are all lists of sizes.
pub fn natural_levels(n: usize, (low, high): (usize, usize)) -> [Law; 3] {
    let mut counts = HashMap::from([(vec![1usize], 0.0)]);
    for _ in 1..n {
        let mut next = HashMap::new();
        for (sizes, count) in counts {
            for level in 0..high.min(sizes.len() + 1) {
                let lower: usize = sizes[..level].iter().sum();
                let ways =
                    if level == 0 { 0.0 } else { not_within(lower, lower - sizes[level - 1]) };
                let mut sizes = sizes.clone();
                sizes.resize(sizes.len().max(level + 1), 0);
                sizes[level] += 1;
                add(next.entry(sizes).or_insert(NONE), count + ways);
            }
        }
        counts = next;
    }
    let end = |(sizes, count): (Vec<usize>, f64)| {
        let from_top = |k: usize| sizes.iter().rev().nth(k).copied().unwrap_or(0);
        ([sizes.len(), from_top(0), from_top(1)], count)
    };
    level_laws(n, counts.into_iter().filter(|(sizes, _)| sizes.len() >= low).map(end))
}

/// The minimal elements of labelled posets of height 2, with so many covers or with any number. Each of the
/// others covers some set of them that is not empty.
pub fn minimal_of_two_layers(n: usize, covers: Option<usize>) -> Law {
    let count = |k: usize| match covers {
        _ if k == 0 || k == n => NONE,
        None => choose(n, k) + (n - k) as f64 * not_within(k, 0),
        Some(covers) if covers < n - k || covers >= k * (n - k) => NONE,
        Some(covers) => {
            // With each cover there by chance p, the counts are probabilities, and stay within range.
            let p = covers as f64 / (k * (n - k)) as f64;
            let odds = |present: usize, all: usize| {
                present as f64 * p.ln() + (all - present) as f64 * (-p).ln_1p()
            };
            let each: Vec<_> = (1..=k).map(|d| (choose(k, d) + odds(d, k)).exp()).collect();
            let mut chances = vec![0.0; covers + 1];
            chances[0] = 1.0;
            for m in (k..n).flat_map(|_| (0..=covers).rev()) {
                chances[m] = chances[..m].iter().rev().zip(&each).map(|(a, b)| a * b).sum();
            }
            choose(n, k) + f64::ln(chances[covers]) - odds(covers, k * (n - k))
        }
    };
    law((0..=n).map(count).collect())
}

/// The mean number of minimal elements of an oriented tree.
pub fn mean_minimal_of_trees(n: usize) -> f64 {
    n as f64 / 2.0 * (1.0 - 0.5 / n as f64).powi(n as i32 - 2)
}

pub fn the_counts_give_known_values() {
    let shares = |law: Law| law.iter().map(|w| w / law.iter().sum::<f64>()).collect::<Vec<_>>();
    let is_near = |law: Law, counts: &[f64]| {
        shares(law).iter().zip(shares(counts.into())).all(|(a, b)| (a - b).abs() < 1e-12)
    };
    // Stirling numbers of both kinds, and the 543 DAGs and 64 natural ones on four elements by height.
    assert!(is_near(Growth::Chains.early_sources(5, 5, (0, 5)), &[0., 1., 15., 25., 10., 1.]));
    assert!(is_near(Growth::InDegree(1).early_sources(4, 4, (0, 4)), &[0., 6., 11., 6., 1.]));
    assert!(is_near(labelled_levels(4, (1, 4), 4)[0].clone(), &[0., 1., 86., 264., 192.]));
    assert!(is_near(natural_levels(4, (1, 4))[0].clone(), &[0., 1., 25., 30., 8.]));
    assert!((shares(minimal_of_two_layers(100, Some(2000)))[50] - 0.72).abs() < 0.01);
}
