//! Shuffling the parts of an ordinal sum.
//!
//! A thin order has many cuts, with everything before one below everything after it. The parts between
//! cuts may stand in any order, with the same number of relations, so a shuffle keeps the uniform law.
//! It carries thick layers along the tails at once, which takes redraws thousands of sweeps.

use std::cmp::Reverse;

use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::row::{self, full_word};

/// The result is labelled from the bottom.
pub fn shuffled(order: &Matrix, stream: &mut Stream) -> Matrix {
    let n = order.n();
    let mut upwards: Vec<usize> = (0..n).collect();
    upwards.sort_by_cached_key(|&x| Reverse(row::count(order.row(x))));
    let sorted = order.relabelled(&upwards);

    let (mut parts, mut start, mut reach) = (Vec::new(), 0, 0);
    for x in 0..n {
        let not_above = |(w, above): (usize, &u64)| {
            Some(64 * w + (full_word(n, w) & !above).checked_ilog2()? as usize)
        };
        reach = reach.max(sorted.row(x).iter().enumerate().rev().find_map(not_above).unwrap_or(x));
        if reach == x {
            parts.push(start..x + 1);
            start = x + 1;
        }
    }
    let parts: Vec<_> = stream.permutation(parts.len()).iter().map(|&k| parts[k].clone()).collect();

    let mut result = sorted.relabelled(&parts.iter().cloned().flatten().collect::<Vec<_>>());
    let mut end = 0;
    for part in parts {
        end += part.len();
        for x in end - part.len()..end {
            for (w, word) in result.row_mut(x).iter_mut().enumerate() {
                *word = *word & !full_word(x, w) | full_word(n, w) & !full_word(end, w);
            }
        }
    }
    result
}
