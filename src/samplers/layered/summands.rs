//! Shuffling the parts of an ordinal sum.
//!
//! A thin order has many cuts, with everything before one below everything after it. The parts between
//! cuts may stand in any order, with the same number of relations, so a shuffle keeps the uniform distribution.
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

    // A cut follows where all the elements that remain are above all so far.
    let (mut parts, mut start, mut above_all) = (Vec::new(), 0, row::full(n));
    for (place, &x) in upwards.iter().enumerate() {
        row::intersect_with(&mut above_all, order.row(x));
        if row::count(&above_all) == n - 1 - place {
            parts.push(&upwards[start..=place]);
            start = place + 1;
        }
    }
    stream.shuffle(&mut parts);

    let mut result = order.relabelled(&parts.concat());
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
