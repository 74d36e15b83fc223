//! Sets of small integers as rows of `u64` words: member `x` is bit `x % 64` of word `x / 64`.

/// The words in a row of `n` bits.
#[inline(always)]
pub const fn words_for(n: usize) -> usize {
    n.div_ceil(64)
}

#[inline(always)]
pub fn contains(row: &[u64], x: usize) -> bool {
    row[x / 64] >> (x % 64) & 1 == 1
}

#[inline(always)]
pub fn insert(row: &mut [u64], x: usize) {
    row[x / 64] |= 1 << (x % 64);
}

#[inline(always)]
pub fn toggle(row: &mut [u64], x: usize) {
    row[x / 64] ^= 1 << (x % 64);
}

#[inline(always)]
pub fn union_with(row: &mut [u64], other: &[u64]) {
    for (word, other) in row.iter_mut().zip(other) {
        *word |= other;
    }
}

#[inline(always)]
pub fn intersect_with(row: &mut [u64], other: &[u64]) {
    for (word, other) in row.iter_mut().zip(other) {
        *word &= other;
    }
}

#[inline(always)]
pub fn difference_with(row: &mut [u64], other: &[u64]) {
    for (word, other) in row.iter_mut().zip(other) {
        *word &= !other;
    }
}

#[inline(always)]
pub fn count(row: &[u64]) -> usize {
    let mut count = 0;
    for word in row {
        count += word.count_ones() as usize;
    }
    count
}

#[inline(always)]
pub fn is_empty(row: &[u64]) -> bool {
    row.iter().all(|&word| word == 0)
}

#[inline(always)]
pub fn is_subset(row: &[u64], of: &[u64]) -> bool {
    first_outside(row, of).is_none()
}

#[inline(always)]
pub fn intersects(row: &[u64], other: &[u64]) -> bool {
    row.iter().zip(other).any(|(word, other)| word & other != 0)
}

/// Member number `index`, counted from 0 in increasing order. There must be one.
#[inline(always)]
pub fn nth_member(row: &[u64], mut index: usize) -> usize {
    let mut w = 0;
    while w + 1 < row.len() && (row[w] == 0 || index >= row[w].count_ones() as usize) {
        index -= if row[w] == 0 { 0 } else { row[w].count_ones() as usize };
        w += 1;
    }
    64 * w + (0..index).fold(row[w], |word, _| word & (word - 1)).trailing_zeros() as usize
}

/// The least member of `row` that `other` lacks.
#[inline(always)]
pub fn first_outside(row: &[u64], other: &[u64]) -> Option<usize> {
    for (w, (word, other)) in row.iter().zip(other).enumerate() {
        if word & !other != 0 {
            return Some(64 * w + (word & !other).trailing_zeros() as usize);
        }
    }
    None
}

/// Word `w` of the set `0..n`.
#[inline(always)]
pub fn full_word(n: usize, w: usize) -> u64 {
    match n.saturating_sub(64 * w) {
        bits @ 0..64 => (1 << bits) - 1,
        _ => u64::MAX,
    }
}

/// The set `0..n`.
pub fn full(n: usize) -> Vec<u64> {
    (0..words_for(n)).map(|w| full_word(n, w)).collect()
}

/// The members of a one-word set, in increasing order.
#[derive(Clone)]
pub struct Bits(pub u64);

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let bit = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(bit)
    }
}

/// The members of a row, in increasing order.
#[inline(always)]
pub fn members(row: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let (mut next, mut bits) = (0, Bits(0));
    std::iter::from_fn(move || {
        while bits.0 == 0 {
            bits = Bits(*row.get(next)?);
            next += 1;
        }
        bits.next().map(|bit| 64 * (next - 1) + bit)
    })
}
