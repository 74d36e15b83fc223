//! Sets of elements, another in each lane, and the scans of matrices of them.
//!
//! With `UPWARD`, row `x` of a matrix has no member below `x`, and scans skip the words that hold those.

use std::ops::{BitAnd, BitOr, BitXor, Not, Range};

use bytemuck::{Pod, Zeroable};

use crate::bits::narrow::Narrow;

/// Member `x` is bit `x % 32` of word `x / 32`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Row<V, const W: usize>(pub [V; W]);

/// A vector loads a word from a table more cheaply than from a register.
pub static BITS: [u32; 32] = {
    let (mut bits, mut bit) = ([0; 32], 0);
    while bit < 32 {
        bits[bit] = 1 << bit;
        bit += 1;
    }
    bits
};

/// Repeats a block for each word of a row. Short upward rows are unrolled, since such a scan keeps its sums in
/// registers only if it knows which word it is in.
macro_rules! for_words {
    ($w:ident < $words:ident, $unrolled:tt $body:block) => {
        if const { $unrolled && $words <= 4 } {
            for_words!(@ $w $words $body 0 1 2 3);
        } else {
            for $w in 0..$words $body
        }
    };
    (@ $w:ident $words:ident $body:block $($index:literal)+) => {$(
        if const { $index < $words } {
            let $w: usize = $index % $words;
            $body
        }
    )+};
}
pub(super) use for_words;

macro_rules! word_by_word {
    ($trait:ident, $method:ident) => {
        impl<V: Narrow, const W: usize> $trait for Row<V, W> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let mut result = Self::empty();
                for w in 0..W {
                    result.0[w] = self.0[w].$method(other.0[w]);
                }
                result
            }
        }
    };
}
word_by_word!(BitAnd, bitand);
word_by_word!(BitOr, bitor);
word_by_word!(BitXor, bitxor);

impl<V: Narrow, const W: usize> Not for Row<V, W> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        let mut result = Self::empty();
        for w in 0..W {
            result.0[w] = !self.0[w];
        }
        result
    }
}

/// The rows of `range` whose numbers lie in word `w`, and the bit of each.
#[inline(always)]
pub fn in_word<'a, T>(rows: &'a [T], range: &Range<usize>, w: usize) -> (&'a [T], &'static [u32]) {
    let (from, to) = (range.start.max(32 * w), range.end.min(32 * w + 32));
    if from < to { (&rows[from..to], &BITS[from % 32..]) } else { (&[], &[]) }
}

impl<V: Narrow, const W: usize> Row<V, W> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self([V::zero(); W])
    }

    /// The same numbers in every lane.
    #[inline(always)]
    pub fn of(range: Range<usize>) -> Self {
        let mut set = Self::empty();
        for w in 0..W {
            let from = u64::MAX << range.start.saturating_sub(32 * w).min(32);
            let past = u64::MAX << range.end.saturating_sub(32 * w).min(32);
            set.0[w] = V::splat((from & !past) as u32);
        }
        set
    }

    #[inline(always)]
    pub fn keep(&self, lanes: V::Mask) -> Self {
        let mut kept = Self::empty();
        for w in 0..W {
            kept.0[w] = self.0[w].keep(lanes);
        }
        kept
    }

    #[inline(always)]
    pub fn select(lanes: V::Mask, yes: Self, mut no: Self) -> Self {
        for w in 0..W {
            no.0[w] = V::select(lanes, yes.0[w], no.0[w]);
        }
        no
    }

    #[inline(always)]
    pub fn has(&self, x: usize) -> V::Mask {
        self.0[x / 32 % W].holds(BITS[x % 32])
    }

    #[inline(always)]
    pub fn meets(&self, other: &Self) -> V::Mask {
        self.meets_from(0, other)
    }

    /// 1 in the lanes where the two meet, and 0 in the others.
    #[inline(always)]
    pub fn one_if_meets(&self, other: &Self) -> V {
        if W == 1 { self.0[0].bit_if_meets(other.0[0], 1) } else { V::one_if(self.meets(other)) }
    }

    /// As [`Row::meets`], in the words from `first` on.
    #[inline(always)]
    pub fn meets_from(&self, first: usize, other: &Self) -> V::Mask {
        if first + 1 == W {
            return self.0[first].meets(other.0[first]);
        }
        let mut common = self.0[first] & other.0[first];
        for w in first + 1..W {
            common = common | (self.0[w] & other.0[w]);
        }
        common.meets(common)
    }

    /// Adds the words of `other` from `first` on, in some lanes.
    #[inline(always)]
    pub fn add_from(&mut self, first: usize, other: &Self, lanes: V::Mask) {
        for w in first..W {
            self.0[w] = self.0[w] | other.0[w].keep(lanes);
        }
    }

    /// Adds the row of the element at `bit` of word `w`, in the lanes where `set` has that element.
    #[inline(always)]
    pub fn add_row<const UPWARD: bool>(&mut self, row: &Self, set: &Self, w: usize, bit: u32) {
        if UPWARD && w + 1 == W {
            self.0[w] = self.0[w] | row.0[w].keep_if_holds(set.0[w], bit);
        } else {
            self.add_from(if UPWARD { w } else { 0 }, row, set.0[w].holds(bit));
        }
    }

    #[inline(always)]
    pub fn count(&self) -> V {
        let mut count = self.0[0].count_ones();
        for w in 1..W {
            count = count.plus(self.0[w].count_ones());
        }
        count
    }

    /// The set of member number `index` alone, counted from 0. An empty set stays empty.
    #[inline(always)]
    pub fn member(self, index: V) -> Self {
        // It lies in the last word that has at most `index` members before it.
        let (mut word, mut before, mut skipped) = (self.0[0], V::zero(), V::zero());
        let mut place = V::zero();
        for w in 1..W {
            before = before.plus(self.0[w - 1].count_ones());
            let is_past = index.less(before);
            word = V::select(is_past, word, self.0[w]);
            skipped = V::select(is_past, skipped, before);
            place = V::select(is_past, place, V::splat(1 << w));
        }
        let (bit, mut member) = (word.nth_bit(index.minus(skipped)), Self::empty());
        member.0[0] = bit.keep(!place.meets(place));
        for w in 1..W {
            member.0[w] = bit.keep(place.holds(1 << w));
        }
        member
    }

    /// As [`Row::member`], and quicker where no `index` is above `most`, which is small.
    #[inline(always)]
    pub fn early_member(mut self, mut index: V, most: usize) -> Self {
        // A loop that ended with the lanes' indices would be mispredicted.
        for _ in 0..most {
            if W == 1 {
                // Taking 1 from a word clears its lowest bit, and sets only bits that it lacks.
                self.0[0] = self.0[0] & self.0[0].minus(V::one_if(V::zero().less(index)));
            } else {
                self = self ^ self.least().keep(V::zero().less(index));
            }
            index = index.minus(V::splat(1));
        }
        self.least()
    }

    /// The set of the least member alone.
    #[inline(always)]
    fn least(mut self) -> Self {
        let mut earlier = V::zero();
        for w in 0..W {
            let word = self.0[w];
            self.0[w] = (word & V::zero().minus(word)).keep(!earlier.meets(earlier));
            earlier = earlier | word;
        }
        self
    }

    /// The union of the rows of this set's members in `range`.
    #[inline(always)]
    pub fn union_of<const UPWARD: bool>(&self, rows: &[Self], range: Range<usize>) -> Self {
        let mut union = Self::empty();
        for_words!(w < W, UPWARD {
            let (rows, bits) = in_word(rows, &range, w);
            for (row, &bit) in rows.iter().zip(bits) {
                union.add_row::<UPWARD>(row, self, w, bit);
            }
        });
        union
    }

    /// The union of the rows whose partner among `tests` has `x`.
    #[inline(always)]
    pub fn union_where(rows: &[Self], tests: &[Self], x: usize) -> Self {
        let mut union = Self::empty();
        if W == 1 && x < 31 {
            for (row, test) in rows.iter().zip(tests) {
                union.0[0] = union.0[0] | row.0[0].keep_if_holds(test.0[0], BITS[x]);
            }
            return union;
        }
        for (row, test) in rows.iter().zip(tests) {
            union.add_from(0, row, test.has(x));
        }
        union
    }

    /// In one scan of the rows in `range`: the elements whose row meets `forbidden_heads`, and the members of
    /// the rows of this set.
    #[inline(always)]
    pub fn conflicts<const UPWARD: bool>(
        &self,
        forbidden_heads: &Self,
        rows: &[Self],
        range: Range<usize>,
    ) -> (Self, Self) {
        let (mut below, mut above) = (Self::empty(), Self::empty());
        for_words!(w < W, UPWARD {
            let ((rows, bits), first) = (in_word(rows, &range, w), if UPWARD { w } else { 0 });
            for (row, &bit) in rows.iter().zip(bits) {
                below.0[w] = below.0[w] | match UPWARD && w + 1 == W {
                    true => row.0[w].bit_if_meets(forbidden_heads.0[w], bit),
                    false => V::splat(bit).keep(row.meets_from(first, forbidden_heads)),
                };
                above.add_row::<UPWARD>(row, self, w, bit);
            }
        });
        (below, above)
    }
}

/// Transposes the first `n` rows. There are `32 W` in all, and the others are empty.
#[inline(always)]
pub fn transpose<V: Narrow, const W: usize>(rows: &mut [Row<V, W>], n: usize) {
    let words = n.div_ceil(32);
    for down in 0..words {
        for across in 0..down {
            for i in 0..32 {
                let word = rows[32 * down + i].0[across];
                rows[32 * down + i].0[across] = rows[32 * across + i].0[down];
                rows[32 * across + i].0[down] = word;
            }
        }
    }
    for square in &mut rows.as_chunks_mut::<32>().0[..words] {
        for w in 0..words {
            rounds::<V, W, 4, 8>(square, w);
            rounds::<V, W, 8, 1>(square, w);
        }
    }
}

/// The rounds of a 32 × 32 transpose that stay among `K` rows, `STEP` apart, and so in registers.
#[inline(always)]
fn rounds<V: Narrow, const W: usize, const K: usize, const STEP: usize>(
    square: &mut [Row<V, W>; 32],
    w: usize,
) {
    for group in 0..32 / K {
        let (base, mut words) = (if STEP == 1 { group * K } else { group }, [V::zero(); K]);
        for k in 0..K {
            words[k] = square[base + k * STEP].0[w];
        }
        for round in 0..K.ilog2() {
            let (apart, shift) = (1 << round, (STEP as u32) << round);
            // Runs of `shift` ones and `shift` zeros, in turn.
            let low = V::splat(u32::MAX / ((1 << shift) + 1));
            for k in 0..K {
                if k & apart == 0 {
                    let unequal = (words[k].shift_right(shift) ^ words[k + apart]) & low;
                    words[k] = words[k] ^ unequal.shift_left(shift);
                    words[k + apart] = words[k + apart] ^ unequal;
                }
            }
        }
        for k in 0..K {
            square[base + k * STEP].0[w] = words[k];
        }
    }
}
