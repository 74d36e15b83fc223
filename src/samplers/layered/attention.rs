//! How often an element is redrawn, and on which grid of thresholds. Both depend on how thick its layer is.
//!
//! The grid that suits thick layers nearly always fails in a tail of thin ones, so elements there
//! mostly get a fine grid. The chances enter the Hastings ratio, so they decide speed and not the distribution.

use crate::bits::real::ln;

/// An element that is comparable, or else incomparable, with at most this many is always redrawn when
/// its turn comes. Thicker places have few defects, and are redrawn less; past the second, never.
const THIN: f64 = 24.0;
const SOLID: usize = 256;

/// A tail's elements are incomparable with at most about this many.
const TAIL: f64 = 16.0;

/// By the number of comparable elements.
pub struct Attention(Vec<Chances>);

struct Chances {
    /// Of a redraw on the fine grid, and on either, in units of 2⁻²⁴.
    limits: [u32; 2],
    /// The logarithm of that of one on the coarse grid, and on the fine one.
    logarithms: [f64; 2],
}

impl Attention {
    pub fn new(n: usize, has_tails: bool) -> Self {
        let fading = |scale: f64, count: usize| {
            let root = scale / scale.max(count as f64);
            root * root
        };
        Self::of((0..n).map(|comparable| {
            let apart = n - 1 - comparable;
            let thickness = comparable.min(apart);
            let chance = if thickness > SOLID { 0.0 } else { fading(THIN, thickness) };
            (chance, if has_tails { 0.875 * fading(TAIL, apart) } else { 0.0 })
        }))
    }

    /// From each chance of a redraw, and the share of it that is fine.
    pub fn of(chances: impl Iterator<Item = (f64, f64)>) -> Self {
        let entry = |(chance, fine): (f64, f64)| Chances {
            limits: [chance * fine, chance].map(|limit| (limit * f64::from(1 << 24)).ceil() as u32),
            logarithms: [chance * (1.0 - fine), chance * fine].map(ln),
        };
        Self(chances.map(entry).collect())
    }

    /// From 24 random bits: none for no redraw, or whether it is fine.
    #[inline(always)]
    pub fn choose(&self, comparable: usize, bits: u32) -> Option<bool> {
        let [fine, either] = self.0[comparable].limits;
        (bits < either).then_some(bits < fine)
    }

    /// The logarithm of the chance of the same choice at the new place, over that at the old.
    #[inline(always)]
    pub fn ln_ratio(&self, old: usize, new: usize, is_fine: bool) -> f64 {
        let ln_chance = |comparable: usize| self.0[comparable].logarithms[usize::from(is_fine)];
        ln_chance(new) - ln_chance(old)
    }
}
