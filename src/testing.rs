//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

pub use crate::lab::tightest;
pub use crate::poset::every::*;

/// Property tests that run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
