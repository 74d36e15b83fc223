//! The default number of sweeps. It is part of the stream format.
//!
//! `cargo run --release --features lab --example calibrate -- uniform` measures the margin of each
//! entry, and `docs/evidence.md` has the result.

use crate::samplers::{Starts, band};

/// Pairs of the largest `n` of a band, and its sweeps. Past the last band the direct draw serves.
const BANDS: [(usize, u64); 12] = [
    (8, 20),
    (12, 12),
    (20, 10),
    (24, 12),
    (28, 16),
    (32, 22),
    (36, 36),
    (44, 48),
    (52, 36),
    (64, 24),
    (80, 14),
    (103, 8),
];

/// The bands for stream 2, whose starts are nearer to the distribution.
const BANDS_2: [(usize, u64); 14] = [
    (8, 20),
    (12, 6),
    (20, 4),
    (24, 5),
    (28, 7),
    (32, 10),
    (36, 16),
    (44, 22),
    (52, 16),
    (60, 8),
    (72, 6),
    (79, 4),
    (92, 2),
    (103, 1),
];

pub fn default_sweeps(n: usize, starts: Starts) -> u64 {
    band(if starts == Starts::Cold { &BANDS } else { &BANDS_2 }, n).unwrap_or(0)
}
