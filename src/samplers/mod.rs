//! Layer 4: the samplers, one module for each distribution with its mathematics at the top.

pub(crate) mod added_ends;
pub(crate) mod arc_lists;
mod audit;
pub(crate) mod autocorrelation;
pub(crate) mod bounded_degree;
pub(crate) mod classic;
#[cfg(unit_tests)]
pub(crate) mod exact_laws;
mod findings;
pub(crate) mod fixed;
pub(crate) mod hasse_metropolis;
pub(crate) mod heat_bath;
pub(crate) mod layered;
pub(crate) mod levels;
pub(crate) mod only;
pub(crate) mod out_of_reach;
pub(crate) mod paper;
pub(crate) mod pool;
mod profile;
pub(crate) mod rangen;
pub(crate) mod rejection;
mod sampler;
pub(crate) mod sliced;
mod target;
#[cfg(unit_tests)]
mod trials;
pub(crate) mod uniform;
pub(crate) mod unlabelled;
pub(crate) mod upward;
mod upward_record;

pub(crate) use findings::{Diagrams, Findings, Mixing, STARTS, StartChoice};
pub(crate) use sampler::{Batch, Cost, Sampler};
pub(crate) use target::{Effort, Target};

use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;

/// Where the bit-sliced chain begins, which decides how many sweeps it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Starts {
    /// At three layers, or at the likeliest layers for a number of relations.
    Cold,
    /// Near the distribution: at posets drawn before, or at drawn layers.
    Warm,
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
