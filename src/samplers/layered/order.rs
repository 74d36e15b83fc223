//! A poset as up-sets and down-sets, and the redraw of one element on it.
//!
//! ```text
//! detach x;  the rank of an element is the size of its down-set in the rest
//! t = a threshold on a grid of random spacing and offset, a few spaces from that of the old place
//! D = the down-closure of a random subset of L, the elements of rank below t; refuse unless D needs t
//! U = the up-closure of a random subset of W, the elements above all of D that are not minimal
//! ```
//!
//! Each element is picked with probability q, so a place is proposed with probability
//! q^(|max D| + |min U|) (1 − q)^(|L \ D| + |W \ U|). It is used as it stands and dually, on a coin.
//! It can take an element to the next layer in one move, and can make or mend any defect.

use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::real::ln;
use crate::bits::row::{self, Bits};

/// Picks with a probability that is a multiple of 1/256.
#[derive(Clone, Copy)]
pub struct Picks {
    numerator: u32,
    ln_in: f64,
    ln_out: f64,
}

impl Picks {
    pub fn new(numerator: u32) -> Self {
        let share = f64::from(numerator) / 256.0;
        Self { numerator, ln_in: ln(share), ln_out: ln(1.0 - share) }
    }

    /// Near `share` and never certain, with so few binary digits that a pick costs few random words.
    pub fn near(share: f64) -> Self {
        let rarer = ((share.min(1.0 - share) * 256.0) as u32).max(1);
        let unit = 1 << rarer.ilog2().saturating_sub(3);
        let rounded = (rarer + unit / 2) / unit * unit;
        Self::new(if share < 0.5 { rounded } else { 256 - rounded })
    }

    /// A random subset, by the binary digits of the probability from the last.
    #[inline(always)]
    pub fn among(self, set: u64, stream: &mut Stream) -> u64 {
        if set == 0 || self.numerator == 256 {
            return set;
        }
        let mut picked = 0;
        for digit in self.numerator.trailing_zeros()..8 {
            let (word, one) =
                (stream.word(), u64::from(self.numerator >> digit & 1).wrapping_neg());
            picked = picked & word | one & (picked | word);
        }
        set & picked
    }
}

/// The elements on one side of each element. Side 0 is above, and side 1 below.
struct Side {
    beyond: Matrix,
    sizes: Vec<u16>,
    /// Row `t` has the elements with at most `t` beyond them.
    at_most: Matrix,
}

/// `W` is the words in a row, or 0 if that is known only at run time.
pub struct Order<const W: usize> {
    sides: [Side; 2],
    /// The new down-set and up-set, then the pool and the closure of the set being weighed.
    scratch: Vec<u64>,
}

/// A new place for an element, which [`Order::toggles`] can list.
pub struct Place {
    /// The logarithm of the Hastings ratio.
    pub ln_ratio: f64,
    pub comparable: usize,
}

impl<const W: usize> Order<W> {
    pub fn new(n: usize) -> Result<Self> {
        let side = || -> Result<Side> {
            Ok(Side {
                beyond: Matrix::try_new(n)?,
                sizes: vec![0; n],
                at_most: Matrix::try_new(n)?,
            })
        };
        Ok(Self { sides: [side()?, side()?], scratch: vec![0; 4 * row::words_for(n)] })
    }

    pub fn load(&mut self, order: Matrix) {
        for (side, beyond) in self.sides.iter_mut().rev().zip([order.transposed(), order]) {
            side.at_most.data_mut().fill(0);
            for (x, size) in side.sizes.iter_mut().enumerate() {
                *size = row::count(beyond.row(x)) as u16;
                side.at_most.set(usize::from(*size), x);
            }
            let (words, rows) = (beyond.words(), side.at_most.data_mut());
            (words..rows.len()).for_each(|w| rows[w] |= rows[w - words]);
            side.beyond = beyond;
        }
    }

    pub fn up_sets(&self) -> &Matrix {
        &self.sides[0].beyond
    }

    #[inline(always)]
    fn words(&self) -> usize {
        if W == 0 { self.sides[0].beyond.words() } else { W }
    }

    #[inline(always)]
    pub fn comparable(&self, x: usize) -> usize {
        usize::from(self.sides[0].sizes[x] + self.sides[1].sizes[x])
    }

    /// Toggles `i < j`.
    #[inline(always)]
    pub fn toggle(&mut self, (i, j): (usize, usize)) {
        let words = self.words();
        let was = (self.sides[0].beyond.data()[i * words + j / 64] >> (j % 64) & 1) as u16;
        for (side, (x, y)) in self.sides.iter_mut().zip([(i, j), (j, i)]) {
            side.beyond.data_mut()[x * words + y / 64] ^= 1 << (y % 64);
            let lesser = side.sizes[x] - was;
            side.sizes[x] = lesser + 1 - was;
            side.at_most.data_mut()[usize::from(lesser) * words + x / 64] ^= 1 << (x % 64);
        }
    }

    /// Appends the pairs in which the last place proposed for `x` differs from its own.
    #[inline(always)]
    pub fn toggles(&self, x: usize, low: usize, pairs: &mut Vec<(usize, usize)>) {
        let words = self.words();
        for (slot, side) in [low, low ^ 1].into_iter().enumerate() {
            for w in 0..words {
                let old = self.sides[side].beyond.data()[x * words + w];
                for y in Bits(old ^ self.scratch[slot * words + w]).map(|bit| 64 * w + bit) {
                    pairs.push(if side == 0 { (x, y) } else { (y, x) });
                }
            }
        }
    }

    /// Proposes a place for `x`, with side `low` playing the part of below.
    #[inline(always)]
    pub fn propose(
        &mut self,
        x: usize,
        low: usize,
        grid: Grid,
        picks: Picks,
        stream: &mut Stream,
    ) -> Option<Place> {
        let words = self.words();
        let rest = Rest { x, words, sides: &self.sides, low };
        let (new, work) = self.scratch[..4 * words].split_at_mut(2 * words);
        let ((down, up), (pool, closure)) = (new.split_at_mut(words), work.split_at_mut(words));
        let (old_down, old_up) = (rest.row(low, x), rest.row(low ^ 1, x));

        let threshold = grid.threshold(rest.rank_needed(old_down));
        let moved = threshold + grid.leap * grid.spacing;
        rest.rank_below(moved, pool);
        let mut ln_ratio = -rest.draw(low, pool, picks, stream, down, closure);
        rest.rank_below(moved - grid.spacing, pool);
        let needs_it = if moved > 0 { !row::is_subset(down, pool) } else { moved == -grid.offset };
        if !needs_it {
            return None;
        }
        rest.over_all(down, closure, pool);
        ln_ratio -= rest.draw(low ^ 1, pool, picks, stream, up, closure);

        rest.rank_below(threshold, pool);
        rest.close(low, old_down, closure);
        ln_ratio += ln_chance(pool, old_down, closure, picks);
        rest.over_all(old_down, closure, pool);
        rest.close(low ^ 1, old_up, closure);
        ln_ratio += ln_chance(pool, old_up, closure, picks);
        let comparable = row::count(down) + row::count(up);
        row::is_subset(old_up, pool).then_some(Place { ln_ratio, comparable })
    }
}

/// The thresholds are `offset` plus multiples of `spacing`, and the new one is `leap` from the old.
#[derive(Clone, Copy)]
pub struct Grid {
    pub spacing: isize,
    pub offset: isize,
    pub leap: isize,
}

impl Grid {
    /// The least threshold that is at least `needed`; for the empty set, the last that is not positive.
    #[inline(always)]
    fn threshold(self, needed: usize) -> isize {
        let spaces =
            (needed as u32 + (self.spacing + self.offset) as u32 - 1) / self.spacing as u32;
        if needed == 0 { -self.offset } else { spaces as isize * self.spacing - self.offset }
    }
}

/// The order without `x`.
struct Rest<'a> {
    x: usize,
    words: usize,
    sides: &'a [Side; 2],
    low: usize,
}

impl<'a> Rest<'a> {
    /// It may still hold `x`.
    #[inline(always)]
    fn row(&self, side: usize, y: usize) -> &'a [u64] {
        &self.sides[side].beyond.data()[y * self.words..][..self.words]
    }

    /// Word `w` of the elements of rank below `threshold`.
    #[inline(always)]
    fn ranked_below(&self, threshold: isize, w: usize) -> u64 {
        let at_most = &self.sides[self.low].at_most;
        let top = (threshold.max(1) as usize).min(at_most.n() - 1);
        let (under, at) =
            (at_most.data()[(top - 1) * self.words + w], at_most.data()[top * self.words + w]);
        let own = u64::from(self.x / 64 == w) << (self.x % 64);
        match threshold {
            ..=0 => 0,
            _ => (under | at & self.row(self.low ^ 1, self.x)[w]) & !own,
        }
    }

    #[inline(always)]
    fn rank_below(&self, threshold: isize, out: &mut [u64]) {
        for (w, word) in out.iter_mut().enumerate() {
            *word = self.ranked_below(threshold, w);
        }
    }

    /// One more than the greatest rank in a down-set, by bisection. No rank reaches its size.
    #[inline(always)]
    fn rank_needed(&self, set: &[u64]) -> usize {
        let (mut enough, mut short) = (row::count(set), 0);
        while short + 1 < enough {
            let tried = (short + enough) / 2;
            let mut outside = 0;
            for (w, members) in set.iter().enumerate() {
                outside |= members & !self.ranked_below(tried as isize, w);
            }
            (short, enough) = if outside == 0 { (short, tried) } else { (tried, enough) };
        }
        enough
    }

    /// Writes all that lies strictly beyond a member of `set`. Labels begin in the order of the layers,
    /// so taking the nearest end first skips most members.
    #[inline(always)]
    fn close(&self, side: usize, set: &[u64], out: &mut [u64]) {
        out.fill(0);
        for turn in 0..self.words {
            let w = if side == 0 { turn } else { self.words - 1 - turn };
            let mut todo = set[w] & !out[w];
            while todo != 0 {
                let bit = if side == 0 { todo.trailing_zeros() } else { todo.ilog2() };
                let beyond = self.row(side, 64 * w + bit as usize);
                row::union_with(out, beyond);
                todo &= !(1 << bit | beyond[w]);
            }
        }
        out[self.x / 64] &= !(1 << (self.x % 64));
    }

    /// Writes the closure of a random subset of `pool`, and returns the logarithm of its chance.
    #[inline(always)]
    fn draw(
        &self,
        side: usize,
        pool: &[u64],
        picks: Picks,
        stream: &mut Stream,
        out: &mut [u64],
        closure: &mut [u64],
    ) -> f64 {
        for (word, &pool) in out.iter_mut().zip(pool) {
            *word = picks.among(pool, stream);
        }
        self.close(side, out, closure);
        row::union_with(out, closure);
        ln_chance(pool, out, closure, picks)
    }

    /// Writes the elements above all of a down-set that are not minimal. `closure` is its strict one.
    #[inline(always)]
    fn over_all(&self, set: &[u64], closure: &[u64], out: &mut [u64]) {
        let n = self.sides[0].sizes.len();
        for (w, word) in out.iter_mut().enumerate() {
            *word = row::full_word(n, w) & !self.ranked_below(1, w);
        }
        out[self.x / 64] &= !(1 << (self.x % 64));
        for w in 0..self.words {
            for bit in Bits(set[w] & !closure[w]) {
                let above = self.row(self.low ^ 1, 64 * w + bit);
                row::intersect_with(out, above);
            }
        }
    }
}

/// The logarithm of the chance that a subset of `pool` closes to `set`, whose strict closure is given.
#[inline(always)]
fn ln_chance(pool: &[u64], set: &[u64], closure: &[u64], picks: Picks) -> f64 {
    let (mut picked, mut passed) = (0, 0);
    for ((pool, set), closure) in pool.iter().zip(set).zip(closure) {
        picked += (set & !closure).count_ones();
        passed += (pool & !set).count_ones();
    }
    f64::from(picked) * picks.ln_in + f64::from(passed) * picks.ln_out
}
