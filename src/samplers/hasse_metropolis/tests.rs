//! The chain against exact distributions, reference values and its own other starts. Each test has a
//! false-alarm rate of 1e-3, and must reject the chain when that is cut short.

use statrs::function::factorial::ln_binomial;

use super::*;
use crate::Constraint::*;
use crate::bits::random::Key;
use crate::constraints::Constraints;
use crate::lab::{self, Survey, project};
use crate::samplers::STARTS;
use crate::samplers::trials::{cases, everything, fit, request};
use crate::stats::significance::{against_law, normal};
use crate::testing::all_posets;
use crate::{Generator, Poset, Request, Runtime, Spec, Statistic};

fn sweep(n: usize, dag: bool, most: usize, stride: usize) {
    let cases = cases(everything(n, dag, false), most, stride);
    let (threshold, mut caught) = (1e-3 / cases.len() as f64, 0);
    for (set, members) in &cases {
        let spec = lab::by_chain(&request(n, dag, set)).unwrap();
        assert!(
            spec.sampler() == "chain" && fit(Generator::new(&spec).unwrap(), members) > threshold,
            "{set}"
        );
        let cut_short = Generator::from_origin(
            &Spec { length: 1, ..spec },
            StartChoice::Built(0),
            Runtime::default(),
        );
        caught += usize::from(fit(cut_short.unwrap(), members) < threshold);
    }
    assert!(cases.len() >= 20 && caught >= 3, "{caught} of {}", cases.len());
}

pub fn every_poset_on_four_elements() {
    sweep(4, false, usize::MAX, 1);
}

pub fn every_poset_on_five_elements() {
    sweep(5, false, 1000, 2);
}

pub fn every_poset_on_six_elements() {
    sweep(6, false, 2000, 6);
}

pub fn every_dag_on_four_elements() {
    sweep(4, true, usize::MAX, 2);
}

/// With a few steps the posets still show which diagrams the pilot happened to keep.
pub fn a_short_chain_fails_over_every_poset() {
    let tall = Request::new(6, 1).height(4..=4).covers(6..=6);
    let posets: Vec<_> = all_posets(6);
    let meet = posets.iter().filter(|poset| poset.height() == 4 && poset.cover_count() == 6);
    let members: Vec<_> = meet.map(|poset| poset.order().clone()).collect();
    assert!(fit(Generator::new(&tall.steps(2).build().unwrap()).unwrap(), &members) < 1e-6);
}

fn minimal_counts(spec: &Spec, start: Option<usize>, steps: u64, count: u64) -> crate::Histogram {
    let summary = lab::runs(spec, start, steps, count).unwrap().summary().unwrap();
    summary.histogram(Statistic::Minimal).clone()
}

/// Connected with n − 1 covers is an oriented tree.
pub fn oriented_trees_have_their_exact_mean() {
    for (n, count) in [(30, 4000), (300, 150)] {
        let spec = Request::new(n, 1).covers(n - 1..=n - 1).connected(true).build().unwrap();
        let exact = n as f64 / 2.0 * (1.0 - 0.5 / n as f64).powi(n as i32 - 2);
        let p = |start, steps| {
            let found = minimal_counts(&spec, start, steps, count);
            normal((found.mean() - exact) / found.standard_error(), 2).p
        };
        assert!(spec.caveat().is_none() && p(None, spec.length) > 1e-3, "{n}");
        assert!(p(Some(1), spec.length / 32) < 1e-3, "{n}");
    }
}

/// C(n, k) (2^k − 1)^(n − k) posets of height at most 2 have k minimal elements.
pub fn flat_posets_have_their_exact_law() {
    for (n, count) in [(30, 4000), (300, 100)] {
        let spec = lab::by_chain(&Request::new(n, 1).height(1..=2)).unwrap();
        let ln_count = |k: usize| {
            ln_binomial(n as u64, k as u64) + (n - k) as f64 * (2f64.powi(k as i32) - 1.0).ln()
        };
        let law: Vec<_> = (0..=n).map(|k| (ln_count(k) - ln_count(n / 2)).exp()).collect();
        let p = |start, steps| {
            against_law(&minimal_counts(&spec, start, steps, count), &law).unwrap().p
        };
        assert!(spec.caveat().is_none() && p(None, spec.length) > 5e-4, "{n}");
        assert!(p(Some(0), spec.length / 32) < 5e-4, "{n}");
    }
}

/// The means, with their standard errors, are from a separate C++ prototype of this chain that had
/// hard constraints, fewer moves and no pilot.
pub fn means_match_an_independent_implementation() {
    use Statistic::{Covers, Height, Relations, Width};
    let (at, exactly) = (|n| Request::new(n, 1), |value| value..=value);
    type Means<'a> = &'a [(Statistic, f64, f64)];
    let cases: [(Request, u64, Means); 12] = [
        (
            project(30, 48),
            2000,
            &[(Relations, 211.7, 0.2), (Height, 9.72, 0.02), (Width, 7.557, 0.007)],
        ),
        (
            project(120, 214),
            300,
            &[(Relations, 2788.0, 5.0), (Height, 21.98, 0.05), (Width, 22.28, 0.03)],
        ),
        (project(120, 214).height(exactly(16)).relations(1978), 100, &[(Width, 25.75, 0.04)]),
        (
            at(120).covers(exactly(214)).height(exactly(16)),
            200,
            &[(Relations, 1389.0, 3.0), (Width, 33.94, 0.07)],
        ),
        (
            at(120).max_in_degree(3).max_out_degree(3),
            100,
            &[(Covers, 267.6, 0.3), (Height, 15.75, 0.07)],
        ),
        (at(30).height(exactly(10)), 400, &[(Covers, 74.3, 0.1), (Relations, 219.6, 0.4)]),
        (at(30).height(exactly(15)), 400, &[(Covers, 59.52, 0.07), (Relations, 266.0, 0.5)]),
        (at(30).height(exactly(27)), 400, &[(Covers, 32.33, 0.02), (Relations, 401.4, 0.1)]),
        (at(30).height(exactly(15)).relations(208), 400, &[(Covers, 54.04, 0.07)]),
        (at(30).width(exactly(3)), 400, &[(Covers, 51.85, 0.05), (Height, 12.56, 0.02)]),
        (at(60).height(exactly(20)), 60, &[(Covers, 263.0, 1.0), (Relations, 873.0, 6.0)]),
        (at(60).height(exactly(40)), 60, &[(Covers, 114.3, 0.2)]),
    ];
    let tries = cases.iter().map(|case| case.2.len()).sum();
    for (request, count, means) in cases {
        let spec = lab::by_chain(&request).unwrap();
        let p = |start, steps| {
            let summary = lab::runs(&spec, start, steps, count).unwrap().summary().unwrap();
            let each = means.iter().map(|&(statistic, mean, error)| {
                let found = summary.histogram(statistic);
                normal((found.mean() - mean) / found.standard_error().hypot(error), tries).p
            });
            each.fold(1.0, f64::min)
        };
        assert_eq!(spec.caveat(), None, "{}", spec.constraints);
        assert!(p(None, spec.length) > 1e-3, "{}", spec.constraints);
        assert!(
            (0..lab::starts(&spec)).any(|start| p(Some(start), 2) < 1e-3),
            "{}",
            spec.constraints
        );
    }
}

/// A user's posets against runs from each start as it was built, which get three times the steps.
pub fn histograms_from_different_starts_agree() {
    let sparse = Request::new(1000, 1).covers(2000..=2000).max_in_degree(3).max_out_degree(3);
    let cases =
        [(project(30, 52), 1000), (project(60, 106), 300), (project(120, 214), 150), (sparse, 24)];
    let threshold = 1e-3 / (STARTS * cases.len()) as f64;
    for (request, count) in cases {
        let spec = request.build().unwrap();
        let survey =
            |start, steps| Survey::of(lab::runs(&spec, start, steps, count).unwrap()).unwrap();
        let users = survey(None, spec.length);
        assert_eq!((lab::starts(&spec), spec.caveat()), (STARTS, None));
        for start in 0..STARTS {
            let p = users.agreement(&survey(Some(start), 3 * spec.length));
            assert!(p > threshold, "n = {}, start {start}", spec.n());
        }
        assert!(
            users.agreement(&survey(Some(1), spec.length / 64)) < threshold,
            "n = {}",
            spec.n()
        );
    }
}

/// Whatever the moves do, the rows that a query makes fresh are those of a closure taken anew.
pub fn the_lazy_closure_and_the_misses_are_right_after_every_move() {
    for (n, dag) in [(9, false), (9, true), (70, false), (70, true), (140, false), (520, false)] {
        let arcs = if dag { Edges } else { Covers };
        let mut constraints = Constraints::default();
        let wanted =
            [(arcs, n..=3 * n), (Components, 1..=1), (Minimal, 2..=n / 2), (MaxInDegree, 0..=5)];
        let ordered =
            [(Height, 4..=n / 2), (Width, 2..=n / 2)].into_iter().take(if dag { 1 } else { 2 });
        wanted
            .into_iter()
            .chain(ordered)
            .for_each(|(which, range)| constraints.set(which, Some(range)));
        let target = Target {
            n,
            constraints,
            dag,
            natural: false,
            witness: None,
            effort: crate::samplers::Effort::Full,
        };
        let mut walk = chain::walk(&target, &tuning::first(&target), Simd::widest()).unwrap();
        walk.restart(
            &starts::search(&target, Simd::widest()).unwrap()[0],
            Key::new(1, 1, n).stream(0),
        );
        for round in 0..300 {
            (0..=round % 40).for_each(|_| walk.propose());
            let edges = walk.arcs().clone();
            let poset = Poset::from_graph(edges.clone()).unwrap();
            assert!(dag || poset.cover_matrix() == edges);
            assert!(round % 3 > 0 || walk.order() == poset.order());
            for (which, range) in target.constraints.iter() {
                let meets = range.contains(&which.measure(&poset, Some(&edges)));
                assert_eq!(walk.misses()[which as usize] == 0, meets, "{which} at n = {n}");
            }
        }
    }
}
