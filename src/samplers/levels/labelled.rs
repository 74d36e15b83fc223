//! The sizes of a labelled DAG's levels, drawn exactly.
//!
//! Sizes s₁ … s_H admit n! 2^C(n,2) ∏ w(sᵢ) ∏ (1 − 2^−sᵢ)^sᵢ₊₁ DAGs, where w(s) = 2^−C(s,2) / s!. A factor
//! λ^s in w changes no ratio, as the sizes add up to n. The product is one of entries of a matrix T, whose
//! Perron root ρ and vector h make it a Markov chain on sizes: P(a → s) = T(a, s) h(s) / ρ h(a).
//!
//! That chain is run upwards. Wherever the elements that are left could be the last level, it ends there
//! with a chance in proportion to what the chain's probability lacks of the weight; if it passes all such
//! places, it starts again. λ is chosen so that it seldom has to.

use crate::bits::random::{Stream, running_totals};
use crate::bits::real::two_to;
use crate::interrupt;

/// A level d larger or smaller than the mean costs about 2^(−d²/2), so a draw of 53 bits would never meet
/// one that is further off than this.
const WINDOW: usize = 12;

/// The height of a uniform DAG over n. It only centres the window.
const USUAL_HEIGHT: f64 = 0.764;

/// The second eigenvalue of T is a small share of the first, so this many products leave only rounding.
const ITERATIONS: usize = 48;

pub struct Sizes {
    n: usize,
    heights: (usize, usize),
    /// Size `least + k` has index k, and the last row is for the first level, which follows none.
    least: usize,
    next: Vec<Vec<f64>>,
    /// T(a, s) / h(a): the weight of ending with s after a.
    last: Vec<Vec<f64>>,
    /// For each height from the lowest, ρ to that power, over the greatest such and over a bound on the
    /// sum of all of a run's weights of ending.
    by_height: Vec<f64>,
}

/// T for one λ, with what follows from it.
struct Transfer {
    rows: Vec<Vec<f64>>,
    vector: Vec<f64>,
    /// It may overflow, and then only the greatest height counts.
    root: f64,
    mean_size: f64,
}

impl Transfer {
    /// λ is `tilt` × 2^`centre`.
    fn new(least: usize, centre: usize, tilt: f64) -> Self {
        let sizes = least..=centre + WINDOW;
        let ratio = |s: usize| tilt * two_to(centre as i64 + 1 - s as i64) / s as f64;
        let scale: f64 = (1..least).map(ratio).product();
        let own: Vec<f64> = running_products(sizes.clone().map(ratio)).collect();
        let row = |joined: f64| -> Vec<f64> {
            let powers = running_products(std::iter::repeat(joined)).skip(least - 1);
            own.iter().zip(powers).map(|(w, power)| w * power).collect()
        };
        let joined = sizes.clone().map(|a| 1.0 - two_to(-(a as i64)));
        let rows: Vec<_> = joined.chain([1.0]).map(row).collect();
        let (mut right, mut left, mut root) = (vec![1.0; rows.len()], vec![1.0; own.len()], 1.0);
        for _ in 0..ITERATIONS {
            right = rows.iter().map(|row| dot(row, &right)).collect();
            root = right[own.len()];
            right.iter_mut().for_each(|x| *x /= root);
            let column = |s: usize| rows.iter().zip(&left).map(|(row, x)| row[s] * x).sum::<f64>();
            left = (0..own.len()).map(|s| column(s) / root).collect();
        }
        let shares: Vec<_> = left.iter().zip(&right).map(|(a, b)| a * b).collect();
        let total: f64 = shares.iter().zip(sizes).map(|(share, s)| share * s as f64).sum();
        Self {
            rows,
            vector: right,
            root: root * scale,
            mean_size: total / shares.iter().sum::<f64>(),
        }
    }
}

fn running_products(factors: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    factors.scan(1.0, |product, factor| {
        *product *= factor;
        Some(*product)
    })
}

fn dot(row: &[f64], vector: &[f64]) -> f64 {
    row.iter().zip(vector).map(|(a, b)| a * b).sum()
}

impl Sizes {
    pub fn new(n: usize, (low, high): (usize, usize)) -> Self {
        let centre = n / super::likeliest_height(n, USUAL_HEIGHT, (low, high));
        let least = centre.saturating_sub(WINDOW).max(1);
        // The mean size is to suit the end of the range that is likeliest, or else ρ is to be 1.
        let mut tilts = (two_to(-16) * centre as f64, 16.0 * centre as f64);
        for _ in 0..20 {
            let middle = (tilts.0 * tilts.1).sqrt();
            let Transfer { root, mean_size, .. } = Transfer::new(least, centre, middle);
            let is_short = |height: usize| mean_size * (height as f64) < n as f64;
            let is_too_low = is_short(high) || root < 1.0 && is_short(low);
            tilts = if is_too_low { (middle, tilts.1) } else { (tilts.0, middle) };
        }
        let Transfer { rows, vector, root, .. } = Transfer::new(least, centre, tilts.1);
        let next = |row: &Vec<f64>| running_totals(row.iter().zip(&vector).map(|(t, h)| t * h));
        let last = |(row, h): (&Vec<f64>, &f64)| row.iter().map(|t| t / h).collect();
        let last: Vec<Vec<f64>> = rows.iter().zip(&vector).map(last).collect();
        // A run meets each number of elements that are left at most once.
        let greatest = |s: usize| last.iter().map(|row| row[s]).fold(0.0, f64::max);
        let bound: f64 = (0..last[0].len()).map(greatest).sum();
        let powers = std::iter::successors(Some(1.0 / bound), |x| Some(x * root.min(1.0 / root)));
        let mut by_height: Vec<_> = powers.take(high + 1 - low).collect();
        if root > 1.0 {
            by_height.reverse();
        }
        Self {
            n,
            heights: (low, high),
            least,
            next: rows.iter().map(next).collect(),
            last,
            by_height,
        }
    }

    /// The level of each label.
    pub fn draw_levels(&self, stream: &mut Stream) -> Vec<u16> {
        let mut levels = Vec::with_capacity(self.n);
        while !self.attempt(&mut levels, stream) {
            interrupt::checkpoint();
        }
        stream.shuffle(&mut levels);
        levels
    }

    fn attempt(&self, levels: &mut Vec<u16>, stream: &mut Stream) -> bool {
        let (mut luck, mut below) = (stream.fraction(), self.next.len() - 1);
        levels.clear();
        for height in 1..=self.heights.1 {
            let Some(left) = self.n.checked_sub(levels.len() + self.least) else { break };
            if let (Some(weight), true) = (self.last[below].get(left), height >= self.heights.0) {
                luck -= weight * self.by_height[height - self.heights.0];
            }
            if luck < 0.0 {
                levels.resize(self.n, height as u16 - 1);
                return true;
            }
            below = stream.weighted(&self.next[below]);
            levels.resize(levels.len() + self.least + below, height as u16 - 1);
        }
        false
    }
}
