//! The recurrence against the process that defines the distribution, and against the real sets. Each test has a
//! false-alarm rate of 1e-3, and must reject a process that always removes the shortest cover.

use std::collections::HashMap;

use super::process::one_cover_at_a_time;
use super::*;
use crate::bits::random::Key;
use crate::lab::Survey;
use crate::stats::significance::{chi_squared, normal};
use crate::{Generator, Method, Poset, Relation, Request, Runtime, Sample, Spec, Statistic};

fn spec(n: usize, relations: usize) -> Spec {
    Request::new(n, 1).method(Method::Rangen).relations(relations).build().unwrap()
}

fn chain(n: usize) -> Matrix {
    let mut order = Matrix::new(n);
    (0..n).for_each(|j| (0..j).for_each(|i| order.set(i, j)));
    order
}

/// The wrong process, with ties broken at random.
fn shortest_first(n: usize, relations: usize, stream: &mut Stream) -> Poset {
    let mut order = chain(n);
    while order.count() > relations {
        let mut covers = Poset::from_order(order.clone()).covers();
        stream.shuffle(&mut covers);
        let (i, j) = covers.into_iter().min_by_key(|(i, j)| j - i).unwrap();
        order.toggle(i, j);
    }
    Poset::from_order(order)
}

/// Pearson's p-value, with the networks that are expected fewer than five times pooled.
fn fit(law: &HashMap<Matrix, f64>, drawn: impl Iterator<Item = Poset>) -> f64 {
    let (mut counts, mut total) = (HashMap::<Matrix, f64>::new(), 0.0);
    for poset in drawn {
        *counts.entry(poset.into_order()).or_default() += 1.0;
        total += 1.0;
    }
    let cells = law.iter().map(|(order, p)| [counts.get(order).copied().unwrap_or(0.0), p * total]);
    let (mut cells, rare): (Vec<_>, Vec<_>) = cells.partition(|cell| cell[1] >= 5.0);
    cells.extend(rare.into_iter().reduce(|a, b| [a[0] + b[0], a[1] + b[1]]));
    let statistic =
        cells.iter().map(|[found, expected]| (found - expected).powi(2) / expected).sum();
    let is_possible = counts.keys().all(|order| law.contains_key(order));
    if is_possible { chi_squared(statistic, cells.len().max(2) - 1).p } else { 0.0 }
}

/// The exact distribution is pushed through the process, one removal at a time.
pub fn every_network_to_six_elements() {
    let (mut stream, threshold) = (Key::new(1, 0, 0).stream(0), 1e-3 / 82.0);
    for n in 1..=6 {
        let mut law = HashMap::from([(chain(n), 1.0)]);
        for relations in (0..=pair_count(n)).rev() {
            let ours = Generator::new(&spec(n, relations)).unwrap().take(50_000);
            let process = (0..5000).map(|_| one_cover_at_a_time(n, relations, &mut stream));
            assert!(fit(&law, ours).min(fit(&law, process)) > threshold, "{n}, {relations}");
            if (n, relations) == (6, 7) {
                assert!(
                    fit(&law, (0..5000).map(|_| shortest_first(n, 7, &mut stream))) < threshold
                );
            }
            let mut next = HashMap::new();
            for (order, p) in law {
                let covers = Poset::from_order(order.clone()).covers();
                for &(i, j) in &covers {
                    let mut smaller = order.clone();
                    smaller.toggle(i, j);
                    *next.entry(smaller).or_default() += p / covers.len() as f64;
                }
            }
            law = next;
        }
    }
}

fn sample(n: usize, relations: usize, count: u64) -> Sample<'static> {
    Sample::generate(Generator::new(&spec(n, relations)).unwrap(), count).unwrap()
}

pub fn histograms_agree_with_the_process() {
    let cases = [
        (30, 218, 20_000),
        (64, 200, 3000),
        (65, 1900, 3000),
        (100, 2475, 3000),
        (300, 33_637, 300),
    ];
    for (n, relations, count) in cases {
        let survey = |draw: fn(usize, usize, &mut Stream) -> Poset, count| {
            let posets =
                (0..count).map(move |k| Ok(draw(n, relations, &mut Key::new(2, 0, n).stream(k))));
            Survey::of(Sample::from_posets(posets)).unwrap()
        };
        let ours = Survey::of(sample(n, relations, count)).unwrap();
        assert!(ours.agreement(&survey(one_cover_at_a_time, count)) > 2e-4, "{n}");
        assert!(n > 30 || ours.agreement(&survey(shortest_first, 100)) < 2e-4);
    }
}

/// For each size and number of relations in MMLIB50 and MMLIB100 (Van Peteghem and Vanhoucke) and RG300 (Debels and
/// Vanhoucke): its files, and their mean covers, height, width, minimal and maximal elements.
#[rustfmt::skip]
const REAL: [(usize, usize, f64, [f64; 5]); 9] = [
    (50, 306, 180.0, [190.02, 4.49, 20.77, 16.44, 16.51]),
    (50, 612, 180.0, [208.09, 6.76, 14.03, 10.34, 9.61]),
    (50, 918, 180.0, [160.48, 11.70, 8.47, 5.37, 5.31]),
    (100, 1237, 180.0, [674.50, 5.13, 36.34, 29.13, 28.59]),
    (100, 2475, 180.0, [694.90, 7.91, 23.78, 18.23, 17.32]),
    (100, 3712, 180.0, [500.73, 14.12, 13.88, 9.69, 9.16]),
    (300, 11212, 160.0, [5166.80, 5.76, 92.37, 76.06, 77.12]),
    (300, 22425, 160.0, [5018.44, 8.94, 59.15, 44.72, 45.63]),
    (300, 33637, 160.0, [3369.71, 17.23, 31.55, 22.71, 22.54]),
];

/// The real files are not independent, but take their networks from a pool. In 216 files of MMLIB50, 22 of the 7,668
/// pairs of one order strength have the same network. The other sets are taken to be like it.
const POOL: f64 = 7668.0 / 22.0;

pub fn means_are_those_of_the_real_sets() {
    use Statistic::*;
    let p = |sample: Sample, files: f64, means: [f64; 5]| {
        let summary = sample.summary().unwrap();
        let each = [Covers, Height, Width, Minimal, Maximal].into_iter().zip(means).map(
            |(statistic, mean)| {
                let found = summary.histogram(statistic);
                let theirs = found.total() as f64 * (1.0 / files + 1.0 / POOL);
                let error = found.standard_error() * (1.0 + theirs).sqrt();
                normal((found.mean() - mean) / error.hypot(0.005), 5 * REAL.len()).p
            },
        );
        each.fold(1.0, f64::min)
    };
    for (n, relations, files, means) in REAL {
        assert!(p(sample(n, relations, 600), files, means) > 1e-3, "{n}, {relations}");
    }
    let wrong = (0..20).map(|k| Ok(shortest_first(50, 612, &mut Key::new(3, 0, 0).stream(k))));
    assert!(p(Sample::from_posets(wrong), REAL[1].2, REAL[1].3) < 1e-3);
}

/// A sampler with the whole band stands for the definition. At n = 1,500 some thresholds fall on ties.
pub fn no_poset_depends_on_the_band_or_the_tier() {
    let sizes =
        [(65, 0), (65, 1), (70, 2414), (70, 2415), (129, 4000), (200, 19_000), (1500, 1_100_000)];
    for (n, relations) in sizes {
        let (spec, count) = (spec(n, relations), if n > 1000 { 8 } else { 40 });
        let (layout, mut whole) =
            (crate::bits::layout::Layout::wide(n), vec![0u64; count * n * n.div_ceil(64)]);
        for (first, out) in
            (0..).zip(bytemuck::cast_slice_mut(&mut whole).chunks_mut(layout.record_bytes()))
        {
            let mut sampler =
                Rangen { band: n - 1, ..Rangen::new(n, relations, Simd::widest()).unwrap() };
            sampler.fill(Batch { key: spec.key(), first, layout, out });
        }
        for simd in Simd::available() {
            let runtime = Runtime::default().simd(simd).unwrap();
            let mut rows = vec![0; whole.len()];
            Generator::with_runtime(&spec, runtime)
                .unwrap()
                .fill(count, Relation::Closure, &mut rows)
                .unwrap();
            assert!(rows == whole, "{n}, {relations}, {simd}");
        }
        for rows in whole.chunks(whole.len() / count) {
            let poset = Poset::from_rows(n, rows).unwrap();
            assert!(
                poset.rows() == rows
                    && poset.relation_count() == relations
                    && poset.order().is_upward()
            );
        }
    }
}

pub fn exponentials_are_logarithms() {
    for word in (0..32).flat_map(|bits| {
        (0..=4096u64).map(move |k| ((u64::from(u32::MAX >> bits) * k) >> 12) as u32)
    }) {
        let (ours, exact) = (times::exponential(word), 31.0 - f64::from(word >> 1 | 1).log2());
        assert!(
            ours >= 1 && (f64::from(ours) / f64::from(times::UNIT) - exact).abs() < 3e-5,
            "{word}"
        );
    }
}
