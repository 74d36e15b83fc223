//! How far apart the posets are that `check` compares, and how many of their labels it follows.

use crate::samplers::heat_bath::CHAINS;

/// Distances at which posets are compared: neighbours, the turns of a chain of the heat bath, and next in
/// a lane and in a vector of sliced chains.
pub const LAGS: [usize; 4] = [1, CHAINS, 64, 512];

/// The labels whose pairs are counted, from 0.
pub const PAIRED_LABELS: usize = 256;
