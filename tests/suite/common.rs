use std::collections::HashMap;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::path::Path;

use posetgen::*;
use proptest::test_runner::{Config, RngSeed};
use statrs::function::gamma::gamma_ur;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// `cargo test` runs the quick version of a slow test, and `cargo test -- --ignored` the whole of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Quick,
    Long,
}

impl Length {
    pub fn pick<T>(self, quick: T, long: T) -> T {
        if self == Self::Quick { quick } else { long }
    }

    /// All the cases, or for the quick version the first of every so many.
    pub fn cases<T>(
        self,
        one_in: usize,
        cases: impl IntoIterator<Item = T>,
    ) -> impl Iterator<Item = T> {
        cases.into_iter().step_by(self.pick(one_in, 1))
    }
}

/// Makes both tests of a function that takes a [`Length`].
macro_rules! quick_and_long {
    ($test:ident) => {
        mod $test {
            #[test]
            fn quick() {
                super::$test(crate::common::Length::Quick);
            }

            #[test]
            #[ignore = "long"]
            fn long() {
                super::$test(crate::common::Length::Long);
            }
        }
    };
}
pub(crate) use quick_and_long;

pub fn fixture(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

pub fn generator(request: &Request) -> Generator {
    Generator::new(&request.build().unwrap()).unwrap()
}

/// The request that these flags of `generate` stand for, with seed 1. They begin with `-n`.
pub fn request(flags: &str) -> Request {
    let mut flags = flags.split(" --").map(|flag| flag.split_once(' ').unwrap_or((flag, "")));
    let first = Request::new(flags.next().unwrap().1.parse().unwrap(), 1);
    flags.fold(first, |request, (flag, value)| match flag {
        "natural" => request.natural(true),
        "unlabelled" => request.unlabelled(true),
        "connected" => request.connected(true),
        "stream" => request.stream(value.parse().unwrap()),
        "method" => request.method(value.parse().unwrap()),
        "sweeps" => request.sweeps(value.parse().unwrap()),
        "steps" => request.steps(value.parse().unwrap()),
        "p" => request.p(value.parse().unwrap()),
        "dimension" => request.dimension(value.parse().unwrap()),
        "order-strength" => request.order_strength(value.parse().unwrap()),
        _ => {
            let least = if flag.ends_with("degree") { "0" } else { value };
            let (low, high) = value.split_once("..").unwrap_or((least, value));
            request.constrain(flag.parse().unwrap(), low.parse().unwrap()..=high.parse().unwrap())
        }
    })
}

pub fn sample(request: &Request, count: u64) -> Sample<'static> {
    Sample::generate(generator(request), count).unwrap()
}

pub fn rows(generator: &mut Generator, count: usize, relation: Relation) -> Vec<u64> {
    let mut rows = vec![u64::MAX; count * generator.words_per_poset()];
    generator.fill(count, relation, &mut rows).unwrap();
    rows
}

pub fn go_on(_: u64, _: u64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Writes a file, and returns its bytes.
pub fn write(request: &Request, path: &Path, options: &FileOptions) -> Vec<u8> {
    generator(request).write_file(path, options, go_on).unwrap();
    std::fs::read(path).unwrap()
}

#[track_caller]
pub fn assert_fails<T>(result: Result<T>, cause: &str) {
    let Err(error) = result else { panic!("succeeded, but should fail with {cause:?}") };
    assert!(error.to_string().contains(cause), "{error:?} does not mention {cause:?}");
}

pub fn tally<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> HashMap<T, f64> {
    let mut counts = HashMap::new();
    items.into_iter().for_each(|item| *counts.entry(item).or_default() += 1.0);
    counts
}

/// Pearson's p-value for counts against weights. An outcome without a weight gives 0.
pub fn fit<T: Hash + Eq>(counts: &HashMap<T, f64>, weights: &HashMap<T, f64>) -> f64 {
    if counts.keys().any(|outcome| !weights.contains_key(outcome)) {
        return 0.0;
    }
    let scale = counts.values().sum::<f64>() / weights.values().sum::<f64>();
    let term = |(outcome, weight): (&T, &f64)| {
        (counts.get(outcome).unwrap_or(&0.0) - weight * scale).powi(2) / (weight * scale)
    };
    match weights.len() {
        1 => 1.0,
        cells => {
            gamma_ur((cells - 1) as f64 / 2.0, weights.iter().map(term).sum::<f64>() / 2.0 + 1e-12)
        }
    }
}

/// The bit rows of every labelled DAG on `n` elements.
pub fn all_dags(n: usize) -> Vec<Vec<u64>> {
    let pairs: Vec<_> = (0..n).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    let orient = |mut code: usize| {
        let mut rows = vec![0; n];
        for &(i, j) in &pairs {
            rows[i] |= u64::from(code % 3 == 1) << j;
            rows[j] |= u64::from(code % 3 == 2) << i;
            code /= 3;
        }
        rows
    };
    (0..3usize.pow(pairs.len() as u32))
        .map(orient)
        .filter(|rows| Poset::from_rows(n, rows).is_ok())
        .collect()
}

/// Weight 1 for each labelled poset on `n` elements that passes `keep`.
pub fn uniform_on(n: usize, keep: impl Fn(&Poset) -> bool) -> HashMap<Poset, f64> {
    let posets = all_dags(n).into_iter().map(|rows| Poset::from_rows(n, &rows).unwrap());
    posets.filter(keep).map(|poset| (poset, 1.0)).collect()
}

/// One request for each sampler and each kind of row.
pub fn every_kind(seed: u64) -> Vec<Request> {
    let at = |n| Request::new(n, seed);
    let mut requests: Vec<_> = [0, 1, 2, 5, 9, 16, 31, 45, 65, 104, 129, 600].map(at).into();
    requests
        .extend([2, 7, 17, 40, 64, 65, 300].map(|n| at(n).method(Method::Metropolis).steps(900)));
    requests.extend([3, 20].map(|n| at(n).sweeps(0)));
    requests.extend([5, 16, 30, 70].map(|n| at(n).unlabelled(true)));
    requests.extend([
        at(6).method(Method::Dag),
        at(70).method(Method::Dag).steps(3000),
        at(70).method(Method::GraphOrder).p(0.05),
        at(12).method(Method::LinearOrders).dimension(3),
        at(10).relations(20),
        at(46).order_strength(0.7).sweeps(2),
        at(70).order_strength(0.3).sweeps(0),
        at(9).height(3..=3).width(4..=5).connected(true),
        at(8).relations(9).connected(true),
        at(7).unlabelled(true).height(4..=9),
    ]);
    requests
}

/// One request for each start and each kind of row that stream 2 has.
pub fn stream_2_kinds(seed: u64) -> Vec<Request> {
    let at = |n| Request::new(n, seed).stream(2);
    let mut requests: Vec<_> = [0, 5, 9, 13, 31, 45, 65, 75, 104].map(at).into();
    requests.extend([
        at(14).unlabelled(true),
        at(14).relations(40),
        at(46).order_strength(0.7).sweeps(2),
        at(12).height(3..=4).connected(true),
        at(7).method(Method::Metropolis),
    ]);
    requests
}

/// Three first and three last jobs, and degrees of at most 3.
pub fn project(n: usize, covers: usize, seed: u64) -> Request {
    let ends = Request::new(n, seed).covers(covers..=covers).minimal(3..=3).maximal(3..=3);
    ends.max_in_degree(3).max_out_degree(3)
}

/// One request for each law, move and length of row that the lanes have, and some that they leave to
/// other samplers.
pub fn stream_3_kinds(seed: u64) -> Vec<Request> {
    let at = |n| Request::new(n, seed);
    let natural = [
        at(0),
        at(1),
        at(9),
        project(30, 52, seed),
        project(33, 56, seed).connected(true).stream(2),
        at(70).covers(90..=130).maximal(1..=20).stream(3),
        project(201, 360, seed),
        at(20).method(Method::Dag).edges(30..=30).max_in_degree(2),
        at(12).relations(30).steps(60),
        at(70).method(Method::Dag).edges(100..=1000),
        at(33).minimal(1..=1).max_in_degree(2),
    ];
    let labelled = [
        at(13),
        at(33).minimal(1..=1).maximal(1..=1),
        at(130).maximal(1..=1),
        at(14).method(Method::Dag).edges(30..=30).height(4..=4).steps(99),
        project(30, 52, seed),
        at(40).max_in_degree(2).minimal(4..=9),
        project(65, 110, seed).sweeps(1),
    ];
    let natural = natural.map(|request| request.natural(true));
    natural.into_iter().chain(labelled.map(|request| request.stream(3))).collect()
}

/// One request for each move and length of row that guided moves have, the samplers that corrected others, and
/// RanGen's networks.
pub fn stream_4_kinds(seed: u64) -> Vec<Request> {
    let at = |n| Request::new(n, seed);
    let natural = [
        at(9).relations(20).height(4..=5).connected(true),
        at(24).height(8..=8).sweeps(3),
        project(33, 50, seed).relations(180).height(9..=9).sweeps(2),
        at(66).relations(100).max_in_degree(2).sweeps(1),
        at(130).method(Method::Dag).edges(130..=130).height(6..=8).sweeps(1),
        at(31).minimal(12..=12).max_in_degree(2),
        at(20).method(Method::Dag).height(5..=6),
    ];
    let natural = natural.map(|request| request.natural(true));
    let rangen = |n| at(n).method(Method::Rangen).order_strength(0.4);
    let others = [
        at(70).method(Method::Dag).height(9..=9),
        rangen(1),
        rangen(30),
        rangen(130),
        rangen(12).height(4..=4),
    ];
    natural.into_iter().chain(others).map(|request| request.stream(4)).collect()
}
