//! Where a diagram's elements lie: their levels from the bottom and from the top. A chain can change all
//! its arcs and leave these as they were.

use crate::bits::matrix::Matrix;
use crate::bits::row;

/// For each side: the ends, the sum of levels, and the sum of their squared sizes; and under the natural distribution
/// the sum of the ends' labels, and that of labels times levels.
pub const SUMS: usize = 5;

/// On each side: those sums, which level each label has, and which labels are ends.
pub const DISTANCES: usize = 2 * SUMS + 4;

pub struct Profile {
    /// On the second side natural labels are counted from the last, so a dual has its sides exchanged.
    levels: [Vec<u16>; 2],
    pub sums: [[f64; SUMS]; 2],
    natural: bool,
}

/// The arcs on a longest path to each element, and on one from it.
pub fn levels(arcs: &Matrix, natural: bool) -> [Vec<u16>; 2] {
    let n = arcs.n();
    let order = if natural { (0..n).collect() } else { extension(arcs, |_| 0) };
    let (mut depths, mut rises) = (vec![0; n], vec![0; n]);
    for &x in &order {
        row::members(arcs.row(x)).for_each(|y| depths[y] = depths[y].max(depths[x] + 1));
    }
    for &x in order.iter().rev() {
        rises[x] = row::members(arcs.row(x)).map(|y| rises[y] + 1).max().unwrap_or(0);
    }
    [depths, rises]
}

/// The elements in an order that all arcs follow. Of those that could come next, it takes the least in rank.
pub fn extension(arcs: &Matrix, rank: impl Fn(usize) -> i64) -> Vec<usize> {
    let mut waiting = vec![0; arcs.n()];
    arcs.pairs().for_each(|(_, y)| waiting[y] += 1);
    let entry = |x: usize| std::cmp::Reverse((rank(x), x));
    let mut ready: std::collections::BinaryHeap<_> =
        (0..arcs.n()).filter(|&x| waiting[x] == 0).map(entry).collect();
    let next = || {
        let (_, x) = ready.pop()?.0;
        for y in row::members(arcs.row(x)) {
            waiting[y] -= 1;
            ready.extend((waiting[y] == 0).then(|| entry(y)));
        }
        Some(x)
    };
    std::iter::from_fn(next).collect()
}

impl Profile {
    /// With `fold`, a diagram and its dual have one profile, for a sampler that ends on a coin between them.
    pub fn of(arcs: &Matrix, natural: bool, fold: bool) -> Self {
        let mut levels = levels(arcs, natural);
        levels[1].reverse();
        let mut sums = levels.each_ref().map(|levels| {
            let (mut sizes, mut sums) = (vec![0; levels.len()], [0; SUMS]);
            for (x, level) in levels.iter().map(|&level| usize::from(level)).enumerate() {
                let (is_end, label) = (usize::from(level == 0), x * usize::from(natural));
                let terms = [is_end, level, 2 * sizes[level] + 1, label * is_end, label * level];
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term as u64);
                sizes[level] += 1;
            }
            sums.map(|sum| sum as f64)
        });
        if fold && sums[0] < sums[1] {
            sums.reverse();
            levels.reverse();
        }
        Self { levels, sums, natural }
    }

    /// Whether the two have levels of the same sizes, as far as their sums tell.
    pub fn has_sizes_of(&self, other: &Self) -> bool {
        self.sums.iter().zip(&other.sums).all(|(ours, theirs)| ours[..3] == theirs[..3])
    }

    /// Adds its squared distances from another.
    pub fn add_distances(&self, other: &Self, totals: &mut [f64; DISTANCES]) {
        let (of_sums, of_labels) = totals.split_at_mut(2 * SUMS);
        let pairs = self.sums.as_flattened().iter().zip(other.sums.as_flattened());
        of_sums.iter_mut().zip(pairs).for_each(|(total, (a, b))| *total += (a - b) * (a - b));
        if !self.natural {
            return;
        }
        for (side, pair) in of_labels.chunks_mut(2).enumerate() {
            let labels = || self.levels[side].iter().zip(&other.levels[side]);
            pair[0] += f64::from(labels().map(|(a, b)| u16::from(a != b)).sum::<u16>());
            pair[1] +=
                f64::from(labels().map(|(&a, &b)| u16::from((a == 0) != (b == 0))).sum::<u16>());
        }
    }
}
