//! A poset as up-sets and down-sets, with its elements sorted by their sizes.

use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::memory::Aligned;
use crate::bits::row::{self, Bits};
use crate::bits::vector::MAX_LANES;

/// The elements on one side of each element. Side 0 is above, and side 1 below.
pub struct Side {
    pub beyond: Aligned,
    pub sizes: Vec<u16>,
    /// Row `t` has the elements with at most `t` beyond them.
    pub at_most: Aligned,
}

/// Rows are padded to `W` words, or if that is 0 to a number of whole vectors that is known at run time.
pub struct Order<const W: usize> {
    pub n: usize,
    pub sides: [Side; 2],
    /// Row `x` has every element but `x`.
    pub others: Aligned,
    /// The new down-set and up-set, then the pool and the closure of the set being weighed.
    pub scratch: Aligned,
}

impl<const W: usize> Order<W> {
    pub fn new(n: usize) -> Result<Self> {
        let rows = |count: usize| Aligned::new(8 * count * Self::padded(n));
        let side = || -> Result<Side> {
            Ok(Side { beyond: rows(n)?, sizes: vec![0; n], at_most: rows(n)? })
        };
        let (mut others, all) = (rows(n)?, row::full(n));
        for (x, row) in others.view().chunks_mut(Self::padded(n)).take(n).enumerate() {
            row[..all.len()].copy_from_slice(&all);
            row::toggle(row, x);
        }
        Ok(Self { n, sides: [side()?, side()?], others, scratch: rows(4)? })
    }

    pub fn load(&mut self, order: Matrix) {
        let (n, words) = (self.n, self.words());
        for (side, given) in self.sides.iter_mut().rev().zip([order.transposed(), order]) {
            let (beyond, at_most) = (side.beyond.view::<u64>(), side.at_most.view::<u64>());
            at_most.fill(0);
            for (x, size) in side.sizes.iter_mut().enumerate() {
                beyond[x * words..][..given.words()].copy_from_slice(given.row(x));
                *size = row::count(given.row(x)) as u16;
                row::insert(&mut at_most[usize::from(*size) * words..], x);
            }
            (words..n * words).for_each(|w| at_most[w] |= at_most[w - words]);
        }
    }

    pub fn up_sets(&self) -> Matrix {
        let (mut order, used) = (Matrix::new(self.n), row::words_for(self.n));
        for (x, above) in self.sides[0].beyond.words().chunks(self.words()).take(self.n).enumerate()
        {
            order.row_mut(x).copy_from_slice(&above[..used]);
        }
        order
    }

    #[inline(always)]
    fn padded(n: usize) -> usize {
        if W == 0 { row::words_for(n).next_multiple_of(MAX_LANES) } else { W }
    }

    #[inline(always)]
    pub fn words(&self) -> usize {
        Self::padded(self.n)
    }

    #[inline(always)]
    pub fn comparable(&self, x: usize) -> usize {
        usize::from(self.sides[0].sizes[x] + self.sides[1].sizes[x])
    }

    /// Toggles `i < j`.
    #[inline(always)]
    pub fn toggle(&mut self, (i, j): (usize, usize)) {
        let words = self.words();
        let was = (self.sides[0].beyond.words()[i * words + j / 64] >> (j % 64) & 1) as u16;
        for (side, (x, y)) in self.sides.iter_mut().zip([(i, j), (j, i)]) {
            side.beyond.view::<u64>()[x * words + y / 64] ^= 1 << (y % 64);
            let lesser = side.sizes[x] - was;
            side.sizes[x] = lesser + 1 - was;
            side.at_most.view::<u64>()[usize::from(lesser) * words + x / 64] ^= 1 << (x % 64);
        }
    }

    /// Appends the pairs in which the last place proposed for `x` differs from its own.
    #[inline(always)]
    pub fn toggles(&self, x: usize, low: usize, pairs: &mut Vec<(usize, usize)>) {
        let words = self.words();
        for (slot, side) in [low, low ^ 1].into_iter().enumerate() {
            let old = &self.sides[side].beyond.words()[x * words..][..words];
            for (w, (old, new)) in old.iter().zip(&self.scratch.words()[slot * words..]).enumerate()
            {
                for y in Bits(old ^ new).map(|bit| 64 * w + bit) {
                    pairs.push(if side == 0 { (x, y) } else { (y, x) });
                }
            }
        }
    }
}
