//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::Poset;
use crate::bits::row::Bits;

/// Property tests that run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Every labelled poset on `n` elements, built by adding one element at a time.
pub fn all_posets(n: usize) -> Vec<Poset> {
    let mut orders: Vec<Vec<u64>> = vec![vec![]];
    for new in 0..n {
        let mut grown = Vec::new();
        for order in &orders {
            let up_sets =
                || (0..1u64 << new).filter(|&set| Bits(set).all(|x| order[x] & !set == 0));
            for down in up_sets().map(|set| !set & ((1 << new) - 1)) {
                for up in up_sets().filter(|&up| Bits(down).all(|x| up & !order[x] == 0)) {
                    let rows = (0..new).map(|x| order[x] | (down >> x & 1) << new);
                    grown.push(rows.chain([up]).collect());
                }
            }
        }
        orders = grown;
    }
    orders.iter().map(|rows| Poset::from_rows(n, rows).unwrap()).collect()
}
