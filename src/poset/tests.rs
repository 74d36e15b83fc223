//! The word-parallel queries against their definitions.

use std::collections::HashSet;

use proptest::prelude::*;

use super::*;
use crate::bits::random::Key;
use crate::testing::{all_classes, all_posets, seeded};

/// A random DAG with shuffled labels and about `degree` edges an element.
fn random_dag(n: usize, degree: usize, seed: u64) -> Vec<(usize, usize)> {
    let mut stream = Key::new(seed, 0, n).stream(0);
    let label = stream.permutation(n);
    let pairs = (0..n).flat_map(|j| (0..j).map(move |i| (i, j)));
    pairs.filter(|_| stream.below(n) < 2 * degree).map(|(i, j)| (label[i], label[j])).collect()
}

fn warshall(n: usize, edges: &[(usize, usize)]) -> Matrix {
    let mut closure = Matrix::new(n);
    edges.iter().for_each(|&(i, j)| closure.set(i, j));
    for k in 0..n {
        let through = closure.row(k).to_vec();
        for i in 0..n {
            if closure.get(i, k) {
                row::union_with(closure.row_mut(i), &through);
            }
        }
    }
    closure
}

pub fn queries_match_their_definitions() {
    proptest!(seeded(96), |(n in prop::sample::select(vec![0, 1, 2, 7, 12, 63, 64, 65, 129]), degree in 0..8usize, seed: u64)| {
        let edges = random_dag(n, degree, seed);
        let poset = Poset::from_edges(n, edges.iter().copied()).unwrap();
        prop_assert_eq!(poset.order(), &warshall(n, &edges));

        let between = |i, j| (0..n).any(|k| poset.less(i, k) && poset.less(k, j));
        let covers: Vec<_> = poset.order().pairs().filter(|&(i, j)| !between(i, j)).collect();
        prop_assert_eq!(poset.covers(), covers);
        prop_assert!(Relation::Covers.is_met_by(&poset.cover_matrix()));
        prop_assert_eq!(Relation::Covers.is_met_by(poset.order()), poset.log2_class_size() == 0);

        let mut chain_to = vec![0; n];
        for x in poset.linear_extension() {
            let below = (0..n).filter(|&y| poset.less(y, x));
            prop_assert!(below.clone().all(|y| chain_to[y] > 0));
            chain_to[x] = 1 + below.map(|y| chain_to[y]).max().unwrap_or(0);
        }
        prop_assert_eq!(poset.height(), chain_to.iter().copied().max().unwrap_or(0));
        let minimal: Vec<_> = (0..n).filter(|&x| chain_to[x] == 1).collect();
        prop_assert_eq!(poset.minimal_elements(), minimal);
        let dual = Poset::from_order(poset.order().transposed());
        prop_assert_eq!(poset.maximal_elements(), dual.minimal_elements());
        prop_assert_eq!(poset.width(), dual.width());

        let both_ways: Vec<_> = edges.iter().flat_map(|&(i, j)| [(i, j), (j, i)]).collect();
        let joined = warshall(n, &both_ways);
        let leaders = (0..n).filter(|&x| (0..x).all(|y| !joined.get(x, y)));
        prop_assert_eq!(poset.component_count(), leaders.count());
    });
}

pub fn width_is_the_largest_antichain() {
    proptest!(seeded(96), |(n in 0..13usize, degree in 0..4usize, seed: u64)| {
        let poset = Poset::from_edges(n, random_dag(n, degree, seed)).unwrap();
        let antichains = (0..1u64 << n).filter(|&set| row::Bits(set).all(|x| poset.rows()[x] & set == 0));
        prop_assert_eq!(Some(poset.width() as u32), antichains.map(u64::count_ones).max());
    });
}

pub fn one_changed_bit_is_judged_rightly() {
    proptest!(seeded(96), |(n in prop::sample::select(vec![3, 9, 64, 65]), degree in 1..5usize, seed: u64, i: usize, j: usize)| {
        let mut rows = warshall(n, &random_dag(n, degree, seed));
        rows.toggle(i % n, j % n);
        let closure = warshall(n, &rows.pairs().collect::<Vec<_>>());
        let acyclic = (0..n).all(|x| !closure.get(x, x));
        prop_assert_eq!(order::is_strict_order(&rows), acyclic && closure == rows);
        prop_assert_eq!(order::close(&mut rows).is_ok(), acyclic);
    });
}

pub fn of_all_matrices_on_four_elements_219_are_orders() {
    let is_order = |code: &u64| {
        let mut rows = Matrix::new(4);
        (0..4).for_each(|i| rows.row_mut(i)[0] = code >> (4 * i) & 15);
        order::is_strict_order(&rows)
    };
    assert_eq!((0..1 << 16).filter(is_order).count(), 219);
}

/// By Burnside's lemma, the automorphisms of all labelled posets add up to n! for each class.
pub fn automorphisms_and_fingerprints_count_the_classes() {
    for (n, classes, factorial) in
        [(1, 1, 1), (2, 2, 2), (3, 5, 6), (4, 16, 24), (5, 63, 120), (6, 318, 720)]
    {
        let posets = all_posets(n);
        let total: f64 = posets.iter().map(|p| symmetry::automorphisms(p.rows(), &[])).sum();
        assert_eq!(total, f64::from(classes * factorial));
        let prints: HashSet<_> = posets.iter().map(|p| symmetry::fingerprint(p.rows())).collect();
        assert_eq!(prints.len(), classes as usize);
    }
}

pub fn fingerprints_tell_the_classes_on_seven_elements_apart() {
    let classes = all_classes(7);
    assert_eq!(classes.len(), 2045);
    let labellings =
        classes.iter().map(|poset| 5040.0 / symmetry::automorphisms(poset.rows(), &[]));
    assert_eq!(labellings.sum::<f64>(), 6_129_859.0);
}

pub fn automorphisms_of_posets_that_refinement_cannot_split() {
    let crown = |first: usize, k: usize| {
        (0..k).flat_map(move |i| [i, (i + 1) % k].map(|j| (first + i, first + k + j)))
    };
    let count = |poset: Result<Poset>| symmetry::automorphisms(poset.unwrap().rows(), &[]);
    assert_eq!(count(Poset::from_edges(14, crown(0, 3).chain(crown(6, 4)))), 6.0 * 8.0);
    assert_eq!(count(Poset::from_edges(12, crown(0, 3).chain(crown(6, 3)))), 6.0 * 6.0 * 2.0);
    assert_eq!(count(Poset::from_edges(16, [])), 20_922_789_888_000.0);
    assert_eq!(symmetry::automorphisms(&[0; 5], &[1, 1, 2, 2, 2]), 12.0);
}

pub fn bad_edges_are_errors() {
    let message = |result: Result<Poset>| result.unwrap_err().to_string();
    assert!(message(Poset::from_edges(3, [(0, 1), (1, 2), (2, 0)])).contains("cycle"));
    assert!(message(Poset::from_edges(3, [(0, 3)])).contains("not below n = 3"));
    assert!(message(Poset::from_edges(usize::MAX, [])).contains("limit"));
    assert!(message(Poset::from_rows(2, &[4, 0])).contains("past column"));
    assert!(message(Poset::from_rows(2, &[0])).contains("take 2 words"));
}
