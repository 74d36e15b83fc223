//! The distribution of the middle layer's size in a three-layered poset.
//!
//! With `s` middle elements and `m = n − s` outer ones there are C(n, s) · 2^((s + 1) m) layered
//! posets: a side for each outer element, and a bit for each middle–outer pair. Posets one move away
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
            let weight = layered * (1.0 + Defects::new(n, s).total());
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

/// The defects that a layered poset admits on average. For each, every element of the other kind
/// (outer for a middle element, and the reverse) allows three of its four ways to meet the defect.
pub struct Defects {
    /// Two middle elements, related.
    pub middle_pair: f64,
    /// Two outer elements, flipped. Three of their four choices of sides allow it.
    pub outer_pair: f64,
    /// A middle element with nothing below it, rotated into a fourth layer on top; or the dual.
    pub rotated: f64,
}

impl Defects {
    pub fn new(n: usize, s: usize) -> Self {
        let (by_outer, by_middle) = (power(0.75, n - s), power(0.75, s));
        Self {
            middle_pair: ordered_pairs(s) * by_outer,
            outer_pair: ordered_pairs(n - s) * 0.75 * by_middle,
            rotated: 2.0 * s as f64 * by_outer,
        }
    }

    pub fn total(&self) -> f64 {
        self.middle_pair + self.outer_pair + self.rotated
    }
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
