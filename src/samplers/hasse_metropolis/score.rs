//! How far a diagram misses each constraint, and what a miss costs.

use super::Target;
use super::diagram::{Arc, DOWN, UP};
use crate::Constraint::{self, *};
use crate::bits::matrix::Matrix;
use crate::bits::real::two_to;
use crate::bits::row;
use crate::constraints::CONSTRAINTS;

/// For each constraint, how far the value lies above its range, or below it if negative. A degree
/// bound is missed by the sum of the excesses, so that a search sees each one mended.
pub type Misses = [i32; CONSTRAINTS];

/// Prices and energies count bits in these units: an energy of one bit halves a state's weight.
pub const BIT: i64 = 1 << 16;

/// For each constraint, the energy of each unit below its range, and of each above it.
#[derive(Clone, Debug)]
pub struct Prices(pub [[i64; 2]; CONSTRAINTS]);

impl Prices {
    #[inline(always)]
    pub fn of(&self, constraint: Constraint, miss: i32) -> i64 {
        self.0[constraint as usize][usize::from(miss > 0)] * i64::from(miss.abs())
    }

    pub fn energy(&self, misses: &Misses) -> i64 {
        Constraint::ALL.iter().zip(misses).map(|(&which, &miss)| self.of(which, miss)).sum()
    }
}

/// Energies are rounded down to 256ths of a bit before they are compared.
const STEPS: usize = 256;

/// Turns energies into odds by basic operations, since `exp2` may differ between platforms.
pub struct Odds([f64; STEPS]);

impl Odds {
    pub fn new() -> Self {
        let (root, mut power) = ((0..STEPS.ilog2()).fold(2f64, |x, _| x.sqrt()), 1.0);
        Self(std::array::from_fn(|_| {
            let next = power * root;
            std::mem::replace(&mut power, next)
        }))
    }

    /// The weight of a state of energy `new` over that of one of energy `old`.
    #[inline(always)]
    pub fn of(&self, old: i64, new: i64) -> f64 {
        const UNIT: i64 = BIT / STEPS as i64;
        let fall = old / UNIT - new / UNIT;
        self.0[fall.rem_euclid(STEPS as i64) as usize] * two_to(fall.div_euclid(STEPS as i64))
    }
}

/// The degrees, and the constraints that they alone decide. These are scored before a move touches
/// the diagram, since they refuse most moves.
pub struct Degrees {
    pub of: [Vec<u16>; 2],
    /// On each side, the elements that have reached the bound.
    pub full: [Vec<u64>; 2],
    bounds: [u16; 2],
    arcs: i32,
    /// On each side, the elements with no arc, and the arcs past the bound.
    bare: [i32; 2],
    excess: [i32; 2],
}

impl Degrees {
    pub fn new(target: &Target, arcs: &Matrix) -> Self {
        let n = target.n;
        let bounds = [MaxOutDegree, MaxInDegree].map(|bound| target.ends(bound).1 as u16);
        let of = [vec![0; n], vec![0; n]];
        let full =
            bounds.map(|bound| if bound == 0 { row::full(n) } else { vec![0; row::words_for(n)] });
        let mut degrees = Self { of, full, bounds, arcs: 0, bare: [n as i32; 2], excess: [0; 2] };
        arcs.pairs().for_each(|arc| degrees.count(arc, true));
        degrees
    }

    #[inline(always)]
    pub fn count(&mut self, (i, j): Arc, added: bool) {
        let sign = if added { 1 } else { -1 };
        self.arcs += sign;
        for (side, x) in [(UP, i), (DOWN, j)] {
            let degree = &mut self.of[side][x];
            let without = *degree - u16::from(!added);
            *degree = without + u16::from(added);
            self.bare[side] -= sign * i32::from(without == 0);
            self.excess[side] += sign * i32::from(without >= self.bounds[side]);
            self.full[side][x / 64] ^= u64::from(without + 1 == self.bounds[side]) << (x % 64);
        }
    }

    /// Whether `x` could take an arc, once it has lost so many.
    #[inline(always)]
    pub fn has_room(&self, side: usize, x: usize, lost: u16) -> bool {
        self.of[side][x] < self.bounds[side] + lost
    }

    /// Writes their misses, and returns their energy.
    #[inline(always)]
    pub fn score(&self, ranges: &Ranges, prices: &Prices, misses: &mut Misses) -> i64 {
        let mut energy = 0;
        for (constraint, miss) in [
            (ranges.arcs, ranges.miss(ranges.arcs, self.arcs)),
            (Maximal, ranges.miss(Maximal, self.bare[UP])),
            (Minimal, ranges.miss(Minimal, self.bare[DOWN])),
            (MaxOutDegree, self.excess[UP]),
            (MaxInDegree, self.excess[DOWN]),
        ] {
            misses[constraint as usize] = miss;
            energy += prices.of(constraint, miss);
        }
        energy
    }
}

/// The target's ranges, as the hot loop reads them.
pub struct Ranges {
    ends: [(i32, i32); CONSTRAINTS],
    arcs: Constraint,
}

impl Ranges {
    pub fn new(target: &Target) -> Self {
        let ends = std::array::from_fn(|c| target.ends(Constraint::ALL[c]));
        Self { ends: ends.map(|(low, high)| (low as i32, high as i32)), arcs: target.arcs() }
    }

    #[inline(always)]
    pub fn miss(&self, constraint: Constraint, value: i32) -> i32 {
        let (low, high) = self.ends[constraint as usize];
        value - value.max(low).min(high)
    }
}

/// Prices at which a miss outweighs the choice of an arc. Relations change many at a time.
pub fn first_prices(n: usize) -> Prices {
    let price = (4 + 2 * i64::from(n.ilog2())) * BIT;
    Prices(std::array::from_fn(|c| match Constraint::ALL[c] {
        Relations => [8 * BIT / n as i64; 2],
        Height | Width => [4 * price; 2],
        Covers | Edges | Minimal | Maximal | Components | MaxInDegree | MaxOutDegree => [price; 2],
    }))
}
