//! Requests whose law is known exactly at any size: regular layers, caps and natural DAGs. Each
//! statistical test has a false-alarm rate of 1e-3.

use std::collections::HashMap;

use posetgen::*;
use statrs::function::factorial::{binomial, factorial};

use crate::common::*;

/// Two layers of `m`, with every degree `m − 2`.
pub fn regular(m: usize) -> Request {
    let layers = Request::new(2 * m, 1).height(2..=2).minimal(m..=m).maximal(m..=m);
    layers.covers(m * (m - 2)..=m * (m - 2)).max_in_degree(m - 2).max_out_degree(m - 2)
}

/// The missing arcs form cycles. This gives half the length of each, in order.
fn cycles(poset: &Poset) -> Vec<usize> {
    let (lower, upper) = (poset.minimal_elements(), poset.maximal_elements());
    let (mut left, mut lengths) = (lower.clone(), Vec::new());
    while let Some(first) = left.pop() {
        let mut cycle = vec![first];
        let is_next =
            |x: usize, y: usize| upper.iter().any(|&u| !poset.less(x, u) && !poset.less(y, u));
        while let Some(at) = left.iter().position(|&y| is_next(cycle[cycle.len() - 1], y)) {
            cycle.push(left.swap_remove(at));
        }
        lengths.push(cycle.len());
    }
    lengths.sort_unstable();
    lengths
}

/// The ways to write `sum` as parts of at least `least`, in order.
fn partitions(sum: usize, least: usize) -> Vec<Vec<usize>> {
    let with = |part| {
        partitions(sum - part, part).into_iter().map(move |rest| [vec![part], rest].concat())
    };
    if sum == 0 { vec![Vec::new()] } else { (least..=sum).flat_map(with).collect() }
}

/// A class with aₖ cycles of 2k elements has the weight ∏ 1 / ((2k)^aₖ aₖ!). Those of five cycles or
/// more are pooled, and so are those of four.
#[test]
#[ignore = "long"]
fn regular_layers_have_their_exact_law() {
    let pooled = |lengths: Vec<usize>| {
        if lengths.len() > 3 { vec![0; lengths.len().min(5)] } else { lengths }
    };
    let mut law = HashMap::new();
    for lengths in partitions(16, 2) {
        let each = lengths
            .chunk_by(|a, b| a == b)
            .map(|run| (2.0 * run[0] as f64).powi(run.len() as i32) * factorial(run.len() as u64));
        *law.entry(pooled(lengths.clone())).or_default() += 1.0 / each.product::<f64>();
    }
    let p = |spec: &Spec, count| {
        let mut seen = Vec::new();
        let sample = Sample::generate(Generator::new(spec).unwrap(), count).unwrap();
        let add = |_, poset: &Poset| {
            seen.push(pooled(cycles(poset)));
            Ok(())
        };
        sample.for_each(add).unwrap();
        fit(&tally(seen), &law)
    };
    let (spec, short) = (regular(16).build().unwrap(), regular(16).steps(990).build().unwrap());
    assert!(spec.caveat().is_none() && p(&spec, 3000) > 1e-3);
    assert!(short.caveat().unwrap().contains("990 steps are fewer") && p(&short, 3000) < 1e-3);
}

fn layers_with_every_degree_full_are_found(length: Length) {
    let (n, degree) = length.pick((20, 5), (100, 25));
    let covers = n / 2 * degree;
    let request = Request::new(n, 1).height(2..=2).covers(covers..=covers);
    let mut generator = generator(&request.max_in_degree(degree).max_out_degree(degree));
    assert_eq!(generator.next().unwrap().cover_count(), covers);
    assert!(length == Length::Quick || generator.spec().caveat().is_none());
}
quick_and_long!(layers_with_every_degree_full_are_found);

/// Every poset on five elements, under each constraint that passes to the core.
#[test]
fn caps_keep_the_law_of_small_posets() {
    let (least, both) =
        (Request::new(5, 1).stream(3).minimal(1..=1), |r: Request| r.maximal(1..=1));
    let requests = [
        least.clone(),
        both(least.clone()),
        both(Request::new(5, 1).stream(3)).max_in_degree(2).connected(true),
        least.clone().height(3..=3).max_out_degree(2).maximal(2..=3),
        both(least.clone()).relations(8).width(2..=2),
    ];
    for (request, natural) in
        requests.iter().flat_map(|request| [(request, false), (request, true)])
    {
        let generator = generator(&request.clone().natural(natural));
        let spec = generator.spec().clone();
        let meets = |poset: &Poset| {
            Constraint::ALL
                .iter()
                .all(|&c| spec.constraint(c).is_none_or(|r| r.contains(&c.of(poset))))
                && (!natural || poset.covers().iter().all(|(i, j)| i < j))
        };
        let law = uniform_on(5, meets);
        assert!(fit(&tally(generator.take(50 * law.len())), &law) > 1e-4, "{spec:?}");
    }
    let law = uniform_on(5, |poset| poset.minimal_elements().len() == 1);
    assert!(fit(&tally(generator(&least.sweeps(0)).take(50 * law.len())), &law) < 1e-4);
}

/// The caps add 99 and 98 relations to a poset on 98 elements. The general chain misses that by far.
#[test]
#[ignore = "long"]
fn one_entry_and_one_exit_are_uniform_at_any_size() {
    let ends = |n| Request::new(n, 1).minimal(1..=1).maximal(1..=1);
    let relations = |request: &Request, count| {
        let summary = sample(request, count).summary().unwrap();
        let found = summary.histogram(Statistic::Relations);
        (found.mean(), found.standard_error())
    };
    let (core, error) = relations(&Request::new(98, 2), 2000);
    let z = |(mean, own): (f64, f64)| (mean - 197.0 - core).abs() / own.hypot(error);
    assert!(
        z(relations(&ends(100), 2000)) < 3.3 && z(relations(&ends(100).steps(20_000), 60)) > 3.3
    );
    let natural = [33, 66, 130].map(|n| ends(n).natural(true).max_in_degree(2));
    for request in [ends(100), ends(129), ends(1026), ends(16_384)].iter().chain(&natural) {
        let mut generator = generator(request);
        let poset = generator.next().unwrap();
        assert_eq!(generator.spec().caveat(), None);
        assert_eq!((poset.minimal_elements().len(), poset.maximal_elements().len()), (1, 1));
        assert!(poset.n() > 2000 || Poset::from_rows(poset.n(), poset.rows()).unwrap() == poset);
    }
}

/// Every DAG on five elements whose edges go up. The labelled law is far from it.
#[test]
fn natural_dags_are_sets_of_upward_pairs() {
    let upward =
        |rows: &Vec<u64>| rows.iter().enumerate().all(|(i, row)| row & ((2 << i) - 1) == 0);
    let all: Vec<_> = all_dags(5).into_iter().filter(upward).collect();
    for edges in [0..=10, 2..=2, 4..=4, 6..=9, 9..=10] {
        let count = |rows: &[u64]| rows.iter().map(|row| row.count_ones() as usize).sum::<usize>();
        let members = all.iter().filter(|rows| edges.contains(&count(rows)));
        let law: HashMap<_, _> = members.map(|rows| (rows.clone(), 1.0)).collect();
        assert_eq!(law.len() as f64, edges.clone().map(|m| binomial(10, m as u64)).sum::<f64>());
        let p = |natural| {
            let request =
                Request::new(5, 1).method(Method::Dag).natural(natural).edges(edges.clone());
            let rows = rows(&mut generator(&request), 30 * law.len(), Relation::Edges);
            fit(&tally(rows.chunks(5).map(<[_]>::to_vec)), &law)
        };
        assert!(p(true) > 2e-4 && p(false) < 2e-4, "{edges:?}");
    }
    let large = Request::new(10_000, 1).method(Method::Dag).natural(true).edges(100_000..=100_000);
    let mut generator = generator(&large);
    assert_eq!((generator.spec().steps(), generator.spec().caveat()), (None, None));
    let edges: u32 =
        rows(&mut generator, 1, Relation::Edges).iter().map(|row| row.count_ones()).sum();
    assert_eq!(edges, 100_000);
}
