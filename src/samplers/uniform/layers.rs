//! The law of the middle layer's size in a three-layered poset.
//!
//! With `s` middle elements and `m = n − s` outer ones there are C(n, s) · 2^((s + 1) m) layered
//! posets: a side for each outer element, and a bit for each middle–outer pair. Posets one flip away
//! from these have a *defect*, and to first order multiply that count by 1 + the expected defects.
//!
//! Only the basic IEEE operations appear, so that all platforms agree.

use crate::bits::random::running_totals;

/// Sizes further than this from `n / 2` have a share below 2⁻¹⁰⁰.
const SPREAD: usize = 12;

pub struct MiddleSizes {
    /// The size that `totals[0]` stands for.
    pub least: usize,
    /// Running totals of the weights.
    pub totals: Vec<f64>,
}

impl MiddleSizes {
    pub fn new(n: usize) -> Self {
        let least = (n / 2).saturating_sub(SPREAD);
        let mut layered = 1.0;
        let weights = (least..=n.min(n / 2 + SPREAD)).map(|s| {
            let weight = layered * (1.0 + middle_defects(n, s) + outer_defects(n, s));
            let doublings = match n.checked_sub(2 * s + 2) {
                Some(up) => power(2.0, up),
                None => power(0.5, 2 * s + 2 - n),
            };
            layered *= doublings * (n - s) as f64 / (s + 1) as f64;
            weight
        });
        Self { least, totals: running_totals(weights) }
    }
}

/// The expected pairs of middle elements that could be related: each outer element allows three of
/// its four ways to meet them.
pub fn middle_defects(n: usize, s: usize) -> f64 {
    ordered_pairs(s) * power(0.75, n - s)
}

/// The same for outer elements. Three of a pair's four choices of sides allow a flip.
pub fn outer_defects(n: usize, s: usize) -> f64 {
    ordered_pairs(n - s) * power(0.75, s + 1)
}

fn ordered_pairs(size: usize) -> f64 {
    (size * size.saturating_sub(1)) as f64
}

/// `powi` may round differently between platforms.
fn power(base: f64, exponent: usize) -> f64 {
    if exponent == 0 {
        return 1.0;
    }
    let root = power(base, exponent / 2);
    root * root * if exponent % 2 == 1 { base } else { 1.0 }
}
