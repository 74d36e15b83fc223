//! The other models against their exact laws. Each comparison has a false-alarm rate of 1e-4.

use std::collections::HashMap;

use posetgen::*;

use crate::common::*;

const THRESHOLD: f64 = 1e-4;

fn permutations() -> Vec<[usize; 4]> {
    let maps = (0..256).map(|code: usize| std::array::from_fn(|x| code >> (2 * x) & 3));
    maps.filter(|map: &[usize; 4]| (0..4).all(|x| map.contains(&x))).collect()
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..4).flat_map(|j| (0..j).map(move |i| (i, j)))
}

fn fit_to(request: Request, law: &HashMap<Poset, f64>) -> f64 {
    fit(&tally(generator(&request).take(200_000)), law)
}

fn every_dag_is_equally_likely(length: Length) {
    for (n, dags) in [(2, 3), (3, 25), (4, 543), (5, 29_281)].into_iter().take(length.pick(3, 4)) {
        let law = tally(all_dags(n));
        assert_eq!(law.len(), dags);
        let p = |request: Request| {
            let rows =
                rows(&mut generator(&request), length.pick(50_000, 300_000), Relation::Edges);
            fit(&tally(rows.chunks(n).map(<[u64]>::to_vec)), &law)
        };
        let request = Request::new(n, 1).method(Method::Dag);
        assert!(p(request.clone()) > THRESHOLD, "{n}");
        assert!(p(request.steps((n * n / 2) as u64)) < THRESHOLD, "{n}");
    }
}
quick_and_long!(every_dag_is_equally_likely);

/// A large uniform DAG has 1.48808 sources on average (Liskovets), which 30 elements reach.
#[test]
#[ignore = "long"]
fn larger_dags_have_the_right_number_of_sources() {
    let is_right = |request: Request| {
        let summary = sample(&request.method(Method::Dag), 10_000).summary().unwrap();
        let sources = summary.histogram(Statistic::Minimal);
        (sources.mean() - 1.48808).abs() < 3.9 * sources.standard_error()
    };
    assert!(is_right(Request::new(30, 1)));
    assert!(!is_right(Request::new(30, 1).steps(400)));
}

#[test]
fn graph_orders_follow_their_law() {
    let (p, mut law) = (0.3f64, HashMap::new());
    for graph in 0..64u32 {
        let weight =
            p.powi(graph.count_ones() as i32) * (1.0 - p).powi(6 - graph.count_ones() as i32);
        for label in permutations() {
            let edges = pairs()
                .enumerate()
                .filter(|(bit, _)| graph >> bit & 1 == 1)
                .map(|(_, (i, j))| (label[i], label[j]));
            *law.entry(Poset::from_edges(4, edges).unwrap()).or_default() += weight;
        }
    }
    let request = |p| Request::new(4, 1).method(Method::GraphOrder).p(p);
    assert!(fit_to(request(p), &law) > THRESHOLD);
    assert!(fit_to(request(0.32), &law) < THRESHOLD);
    assert_eq!([0.0, 1.0].map(|p| generator(&request(p)).next().unwrap().relation_count()), [0, 6]);
}

#[test]
fn linear_orders_follow_their_law() {
    let total = |label: [usize; 4]| {
        Poset::from_edges(4, pairs().map(|(i, j)| (label[i], label[j]))).unwrap()
    };
    let totals: Vec<Poset> = permutations().into_iter().map(total).collect();
    let meet = |a: &Poset, b: &Poset| {
        Poset::from_rows(4, &[0, 1, 2, 3].map(|x| a.rows()[x] & b.rows()[x])).unwrap()
    };
    let request = |dimension| Request::new(4, 1).method(Method::LinearOrders).dimension(dimension);
    let mut outcomes = totals.clone();
    for dimension in 1..=3 {
        let law = tally(outcomes.iter().cloned());
        assert!(fit_to(request(dimension), &law) > THRESHOLD, "{dimension}");
        assert!(fit_to(request(dimension + 1), &law) < THRESHOLD, "{dimension}");
        outcomes = outcomes.iter().flat_map(|a| totals.iter().map(move |b| meet(a, b))).collect();
    }
}
