//! Layer 4: the samplers, one module for each law with its mathematics at the top.

pub(crate) mod capped;
pub(crate) mod classic;
pub(crate) mod filter;
pub(crate) mod fixed;
pub(crate) mod lanes;
pub(crate) mod layered;
pub(crate) mod out_of_reach;
pub(crate) mod paper;
pub(crate) mod pool;
mod sampler;
pub(crate) mod shaped;
pub(crate) mod sliced;
#[cfg(test)]
mod trials;
pub(crate) mod uniform;
pub(crate) mod unlabelled;
pub(crate) mod upward;

pub(crate) use sampler::{Batch, Cost, Sampler};

use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;

/// A stream version. The second has other starts and lengths than the first, and the third adds the
/// lanes to the labelled law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    One = 1,
    Two = 2,
    Three = 3,
}

/// The rows under a random relabelling and, if `dual` is allowed, transposed on a coin. This makes
/// labels exchangeable, and a poset as likely as its dual, after any length of chain.
fn disguised(rows: &Matrix, dual: bool, stream: &mut Stream) -> Matrix {
    let shuffled = rows.relabelled(&stream.permutation(rows.n()));
    if dual && stream.coin() { shuffled.transposed() } else { shuffled }
}

/// Looks `n` up in pairs of a band's largest `n` and its value.
fn band<T: Copy>(bands: &[(usize, T)], n: usize) -> Option<T> {
    bands.iter().find(|(largest, _)| n <= *largest).map(|&(_, value)| value)
}
