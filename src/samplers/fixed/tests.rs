//! Uniformity among the posets with a given number of relations. Each test has a false-alarm rate
//! of 1e-3, and is shown to reject a chain that is stopped early.

use super::*;
use crate::lab::{self, COMPARED, Extreme, agreement};
use crate::poset::symmetry::automorphisms;
use crate::stats::significance::against_law;
use crate::testing::{all_classes, extensions};
use crate::{Request, bits::random::Key};

pub fn the_start_has_exactly_the_relations() {
    let mut stream = Key::new(1, 0, 0).stream(0);
    for n in [1, 2, 3, 7, 20, 65, 300] {
        let pairs = pair_count(n);
        for relations in (0..=pairs).filter(|r| n <= 20 || r % (pairs / 13) == 0 || pairs - r < 3) {
            let order = Likeliest::new(n, relations).draw(&mut stream);
            assert!(crate::poset::order::is_strict_order(&order));
            assert_eq!((order.n(), order.count()), (n, relations));
        }
    }
}

/// All 431,723,379 posets on 8 elements are counted as extensions of the classes on 7.
pub fn histograms_match_enumeration_at_eight_elements() {
    let mut laws = vec![[[0.0; 29]; COMPARED.len()]; 29];
    for class in all_classes(7) {
        let labellings = 5040.0 / automorphisms(class.rows(), &[]);
        for poset in extensions(&class) {
            for (law, statistic) in laws[poset.relation_count()].iter_mut().zip(COMPARED) {
                law[statistic.of(&poset)] += labellings;
            }
        }
    }
    assert_eq!(laws.iter().flat_map(|laws| laws[0]).sum::<f64>(), 431_723_379.0);
    let least_p = |request: Request, relations: usize| {
        let profile = lab::profile(&request.relations(relations), 30_000).unwrap();
        assert_eq!(profile.0[0].count_of(relations), 30_000);
        let tests = profile
            .0
            .iter()
            .zip(&laws[relations])
            .filter_map(|(found, law)| against_law(found, law));
        tests.map(|evidence| evidence.p).fold(1.0, f64::min)
    };
    let threshold = 1e-3 / (29 * COMPARED.len()) as f64;
    for relations in 0..=28 {
        assert!(
            least_p(Request::new(8, relations as u64), relations) > threshold,
            "{relations} relations"
        );
    }
    assert!(least_p(Request::new(8, 1).sweeps(0), 20) < threshold);
}

pub fn opposite_starts_agree() {
    let cases = [
        (30, 0.03, 4),
        (30, 0.1, 4),
        (30, 0.25, 4),
        (30, 0.5, 4),
        (30, 0.75, 4),
        (30, 0.9, 4),
        (60, 0.75, 1),
    ];
    let threshold = 1e-3 / (2 * cases.len()) as f64;
    for (n, strength, groups) in cases {
        let request = Request::new(n, 1).order_strength(strength);
        let relations = request.build().unwrap().relations().unwrap();
        let from = |start, sweeps| lab::from_extreme(start, n, relations, sweeps, groups).unwrap();
        let (low, high) = (
            from(Extreme::Antichain, default_sweeps(n, Starts::Cold)),
            from(Extreme::TotalOrder, default_sweeps(n, Starts::Cold)),
        );
        assert!(agreement(&low, &high) > threshold, "n = {n}, strength {strength}");
        assert!(
            agreement(&low, &lab::profile(&request, 512 * groups).unwrap()) > threshold,
            "n = {n}, strength {strength}"
        );
        // At 30 elements one sweep that ends on the count is already close, so the wrong run has none.
        let early = u64::from(n > 30);
        assert!(
            agreement(&from(Extreme::Antichain, early), &from(Extreme::TotalOrder, early))
                < threshold,
            "n = {n}, strength {strength}"
        );
    }
}
