//! What the unit tests share.

use std::collections::BTreeMap;

use proptest::test_runner::{Config, RngSeed};

use crate::Poset;
use crate::bits::row::Bits;
use crate::poset::symmetry::fingerprint;

/// Property tests that run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Every way to add one element to a poset.
pub fn extensions(poset: &Poset) -> Vec<Poset> {
    let (order, new) = (poset.rows(), poset.n());
    let closed = |set: &u64| Bits(*set).all(|x| order[x] & !set == 0);
    let up_sets: Vec<u64> = (0..1 << new).filter(closed).collect();
    let mut grown = Vec::new();
    for down in up_sets.iter().map(|set| !set & ((1 << new) - 1)) {
        for &up in up_sets.iter().filter(|&up| Bits(down).all(|x| up & !order[x] == 0)) {
            let rows: Vec<u64> =
                (0..new).map(|x| order[x] | (down >> x & 1) << new).chain([up]).collect();
            grown.push(Poset::from_rows(new + 1, &rows).unwrap());
        }
    }
    grown
}

/// Every labelled poset on `n` elements.
pub fn all_posets(n: usize) -> Vec<Poset> {
    (0..n).fold(vec![Poset::empty()], |posets, _| posets.iter().flat_map(extensions).collect())
}

/// One poset of each isomorphism class, for `n` up to 7.
pub fn all_classes(n: usize) -> Vec<Poset> {
    (0..n).fold(vec![Poset::empty()], |classes, _| {
        let grown =
            classes.iter().flat_map(extensions).map(|poset| (fingerprint(poset.rows()), poset));
        grown.collect::<BTreeMap<_, _>>().into_values().collect()
    })
}
