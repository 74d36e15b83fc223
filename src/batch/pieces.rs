//! Cutting a range of poset numbers into aligned pieces.

use std::ops::Range;

use crate::error::ensure;
use crate::{Error, Result};

/// The numbers `first .. first + count`.
pub fn numbers(first: u64, count: u64) -> Result<Range<u64>> {
    let overflow = || {
        Error::Invalid(format!(
            "first {first} plus count {count} overflows: poset numbers end below 2^64 - 1"
        ))
    };
    Ok(first..first.checked_add(count).ok_or_else(overflow)?)
}

/// The part of `held` that starts at `first` and has `count` numbers; by default, all of it.
pub fn select(held: Range<u64>, first: Option<u64>, count: Option<u64>) -> Result<Range<u64>> {
    let start = first.unwrap_or(held.start);
    let wanted = numbers(start, count.unwrap_or(held.end.saturating_sub(start)))?;
    let outside = if start < held.start { start } else { start.max(held.end) };
    ensure!(
        held.start <= start && wanted.end <= held.end,
        Invalid,
        "there is no poset {outside}: the sample has {} posets, numbered from {}",
        held.end - held.start,
        held.start
    );
    Ok(wanted)
}

/// A range cut at the multiples of `size`. The cuts do not depend on where the range starts, so
/// they agree with the samplers' groups and between shards.
#[derive(Clone, Debug)]
pub struct Pieces {
    pub numbers: Range<u64>,
    pub size: u64,
}

impl Pieces {
    pub fn len(&self) -> u64 {
        if self.numbers.is_empty() { 0 } else { self.index_of(self.numbers.end - 1) + 1 }
    }

    pub fn index_of(&self, number: u64) -> u64 {
        number / self.size - self.numbers.start / self.size
    }

    pub fn get(&self, index: u64) -> Range<u64> {
        let start = (self.numbers.start / self.size + index) * self.size;
        start.max(self.numbers.start)..start.saturating_add(self.size).min(self.numbers.end)
    }

    pub fn iter(&self) -> impl Iterator<Item = Range<u64>> + Send + '_ {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// The length of a piece.
pub fn count(piece: &Range<u64>) -> usize {
    (piece.end - piece.start) as usize
}
