//! The default number of sweeps. It is part of the stream format.
//!
//! `cargo run --release --features lab --example calibrate -- uniform` measures the margin of each
//! entry, and `docs/uniformity.md` has the result.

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

pub fn default_sweeps(n: usize) -> u64 {
    crate::samplers::band(&BANDS, n).unwrap_or(0)
}
