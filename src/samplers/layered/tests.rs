//! Each statistical test has a false-alarm rate of 1e-3, and is shown to reject a wrong sampler.

use std::collections::{BTreeMap, HashMap};

use statrs::function::factorial::{ln_binomial, ln_factorial};

use super::*;
use crate::lab::{self, Survey};
use crate::stats::significance::{against_law, against_sample_coarsely, chi_squared};
use crate::testing::all_posets;
use crate::{Generator, Histogram, Request, Sample, Statistic};

fn stream() -> Stream {
    Key::new(1, 2, 3).stream(0)
}

fn sample(n: usize, strength: f64, sweeps: u64, count: u64) -> Sample<'static> {
    let spec = Request::new(n, sweeps).order_strength(strength).sweeps(sweeps).build().unwrap();
    Sample::generate(Generator::new(&spec).unwrap(), count).unwrap()
}

/// The layered count, written out afresh.
fn ln_weight(layers: &[usize], relations: usize) -> f64 {
    let apart =
        |gap: usize| -> usize { layers.iter().zip(&layers[gap..]).map(|(a, b)| a * b).sum() };
    let (free, forced) = (apart(1), (2..layers.len()).map(apart).sum::<usize>());
    let ways = relations.checked_sub(forced).map(|k| ln_binomial(free as u64, k as u64));
    ways.unwrap_or(f64::NEG_INFINITY) - layers.iter().map(|&s| ln_factorial(s as u64)).sum::<f64>()
}

/// The distribution of a number read off the sizes, among some layerings.
fn law(
    all: impl Iterator<Item = Vec<usize>>,
    relations: usize,
    read: impl Fn(&[usize]) -> usize,
) -> Vec<f64> {
    let weights: Vec<_> =
        all.map(|layers| (read(&layers), ln_weight(&layers, relations))).collect();
    let best = weights.iter().fold(f64::NEG_INFINITY, |best, weight| best.max(weight.1));
    let mut law = vec![0.0; 1 + weights.iter().map(|weight| weight.0).max().unwrap()];
    weights.into_iter().for_each(|(value, weight)| law[value] += (weight - best).exp());
    law
}

fn histogram(values: impl Iterator<Item = usize>) -> Histogram {
    let mut histogram = Histogram::default();
    values.for_each(|value| histogram.add(value));
    histogram
}

/// The chain is the same at any size, so it is held to every poset at a small one. Its attention is
/// made as uneven as in a large one.
pub fn the_local_chain_is_uniform_on_five_elements() {
    let posets = all_posets(5);
    let p = |relations: usize, sweeps| {
        let members = posets.iter().filter(|poset| poset.relation_count() == relations);
        let mut cells: HashMap<_, _> = members.map(|poset| (poset.order().clone(), 0.0)).collect();
        let chances = [(1.0, 0.1), (0.5, 0.8), (0.7, 0.3), (1.0, 0.9), (0.4, 0.5)];
        let attention = Attention::of(chances.into_iter());
        let model =
            Arc::new(Model { attention, ..Model::new(5, relations, Simd::widest()).unwrap() });
        let mut sampler = Layered::new(5, model.clone(), sweeps, Simd::widest()).unwrap();
        let mut stream = stream();
        for _ in 0..10 * cells.len() {
            let sizes = model.layerings.draw(10, &mut stream);
            let order = sampler.settle(fill_layers(&sizes, &mut stream), &sizes, &mut stream);
            *cells.get_mut(&crate::samplers::disguised(&order, true, &mut stream)).unwrap() += 1.0;
        }
        chi_squared(
            cells.values().map(|found| (found - 10.0f64).powi(2) / 10.0).sum(),
            cells.len() - 1,
        )
        .p
    };
    assert!([2, 3, 5, 7, 8].into_iter().all(|relations| p(relations, 1000) > 2e-4));
    assert!(p(5, 0) < 2e-4);
}

pub fn sizes_have_their_exact_weights_among_all_compositions() {
    const N: usize = 18;
    let composition = |cuts: u64| -> Vec<usize> {
        let ends: Vec<_> =
            [0].into_iter().chain(row::Bits(cuts).map(|cut| cut + 1)).chain([N]).collect();
        ends.windows(2).map(|pair| pair[1] - pair[0]).collect()
    };
    let read = |layers: &[usize]| N * layers.len() + layers[0];
    for relations in [40, 90, 130] {
        let (layerings, mut stream) = (Layerings::new(N, relations), stream());
        let law = law((0..1 << (N - 1)).map(composition), relations, read);
        let mut p = |steps| {
            let drawn = (0..3000).map(|_| read(layerings.draw(steps, &mut stream).layers()));
            against_law(&histogram(drawn), &law).unwrap().p
        };
        assert!(p(layerings.steps()) > 3e-4 && p(0) < 3e-4, "{relations}");
    }
}

/// The inner elements are the middle layer, and the minimal ones the bottom.
pub fn thick_layers_have_the_weights_of_the_model() {
    let (n, relations) = (300, relations_at(300, 0.375));
    let three = || (40..110).flat_map(|a| (140..160).map(move |b| vec![a, b, n - a - b]));
    let summary = sample(n, 0.375, 64, 1000).summary().unwrap();
    for (statistic, layer) in [(Statistic::Minimal, 0), (Statistic::Inner, 1)] {
        let law = law(three(), relations, |layers| layers[layer]);
        assert!(against_law(summary.histogram(statistic), &law).unwrap().p > 5e-4, "{statistic}");
        let always_the_mode = histogram(std::iter::repeat_n(75 << layer, 1000));
        assert!(against_law(&always_the_mode, &law).unwrap().p < 5e-4);
    }
    let heights = sample(1000, 0.6, 64, 20).summary().unwrap();
    assert_eq!(heights.histogram(Statistic::Height).count_of(5), 20);
}

/// Single moves alone, given time, slide the layers too. They know nothing of anchors.
pub fn leaps_agree_with_a_very_long_walk() {
    for (n, strength) in [(90, 0.7), (120, 0.6)] {
        let (layerings, mut stream) = (Layerings::new(n, relations_at(n, strength)), stream());
        let mut sizes = layerings.draw(0, &mut stream);
        let mut walked = |steps: usize| {
            histogram((0..600).map(|_| {
                (0..steps).for_each(|_| sizes.step(1, 1.0, |_| 0.0, &mut stream));
                sizes.phase()
            }))
        };
        let (short, long) = (walked(3), walked(60_000));
        let drawn =
            histogram((0..3000).map(|_| layerings.draw(layerings.steps(), &mut stream).phase()));
        let p = |walk| against_sample_coarsely(&drawn, walk).unwrap().p;
        assert!(p(&long) > 5e-4 && p(&short) < 5e-4, "{n}");
    }
}

pub fn no_peak_is_missed() {
    assert_no_better_peak(&[(120, 0.13)]);
}

pub fn no_peak_is_missed_in_large_posets() {
    assert_no_better_peak(&[(300, 0.11), (1000, 0.047)]);
}

/// A search from every number of layers, with other random numbers, finds no better peak.
fn assert_no_better_peak(sizes_and_steps: &[(usize, f64)]) {
    for &(n, step) in sizes_and_steps {
        for strength in (0..).map(|k| 0.1 + step * f64::from(k)).take_while(|&s| s < 0.9) {
            let (relations, mut stream) = (relations_at(n, strength), stream());
            let layerings = Layerings::new(n, relations);
            let drawn =
                (0..40).map(|_| layerings.draw(0, &mut stream).score).fold(f64::MIN, f64::max);
            let peaks: BTreeMap<_, _> = (2..=(5.0 / (1.0 - strength)) as usize)
                .map(|layers| {
                    (
                        layers,
                        layerings::anneal(Sizes::even(n, layers, relations), &mut stream).score,
                    )
                })
                .collect();
            assert!(
                peaks.values().all(|&peak| peak < drawn + 3.0),
                "{n} {strength} {drawn} {peaks:?}"
            );
        }
    }
}

pub fn unconstrained_posets_that_have_the_count_agree() {
    agree_with_unconstrained_posets(&[0.36, 0.385], 1000);
}

pub fn a_few_unconstrained_posets_that_have_the_count_agree() {
    agree_with_unconstrained_posets(&[0.385], 400);
}

fn agree_with_unconstrained_posets(strengths: &[f64], count: u64) {
    for &strength in strengths {
        let (n, relations) = (104, relations_at(104, strength));
        let natural = lab::naturally(n, relations, count).unwrap();
        let ours = |strength| Survey::of(sample(n, strength, 64, count)).unwrap();
        assert!(ours(strength).agreement(&natural) > 5e-4, "{strength}");
        let mut other_count = ours(strength + 0.005);
        other_count.0[0] = natural.0[0].clone();
        assert!(other_count.agreement(&natural) < 5e-4);
    }
}

pub fn thin_layers_agree_with_longer_runs_in_phase_and_level_sizes() {
    for (n, strength) in [(90, 0.7), (90, 0.9), (200, 0.9)] {
        let spec = Request::new(n, 1).order_strength(strength).build().unwrap();
        let wavelength =
            lab::wavelength(&Generator::new(&spec).unwrap().take(20).collect::<Vec<_>>());
        let survey =
            |sweeps| Survey::with_phase(sample(n, strength, sweeps, 150), wavelength).unwrap();
        let default = spec.length;
        let (ours, long) = (survey(default), survey(3 * default));
        assert!(ours.agreement(&long) > 5e-4 && survey(2).agreement(&long) < 5e-4, "{strength}");
        // A flat distribution of the phase has a deviation of 29 hundredths.
        assert!(ours.0.last().unwrap().standard_error() * 150f64.sqrt() > 25.0);
    }
}

/// The layered weights put the thick layers too near an end, and sweeps alone hardly move them.
pub fn thick_layers_find_their_place_between_the_tails() {
    let (n, relations) = (300, relations_at(300, 0.9));
    let offsets = |has_cuts, sweeps| {
        let model =
            Arc::new(Model { has_cuts, ..Model::new(n, relations, Simd::widest()).unwrap() });
        let mut sampler = Layered::new(n, model.clone(), sweeps, Simd::widest()).unwrap();
        let mut stream = Key::new(sweeps, 0, n).stream(has_cuts.into());
        histogram((0..250).map(|_| {
            let sizes = model.layerings.draw(model.layerings.steps(), &mut stream);
            let order = sampler.settle(fill_layers(&sizes, &mut stream), &sizes, &mut stream);
            lab::offset(&crate::Poset::from_order(order))
        }))
    };
    let default = default_sweeps(n, relations);
    let long = offsets(true, 3 * default);
    let z = |ours: Histogram| {
        (ours.mean() - long.mean()).abs() / ours.standard_error().hypot(long.standard_error())
    };
    // This has a false-alarm rate of 0.001.
    assert!(z(offsets(true, default)) < 3.3 && z(offsets(false, default)) > 3.3);
}

pub fn every_count_is_met_exactly() {
    for (n, relations) in [61, 129]
        .into_iter()
        .flat_map(|n| [0, 1, 7, n, pair_count(n) - 3, pair_count(n)].map(|r| (n, r)))
    {
        for poset in Generator::new(&Request::new(n, 1).relations(relations).build().unwrap())
            .unwrap()
            .take(3)
        {
            assert!(
                crate::poset::order::is_strict_order(poset.order())
                    && poset.relation_count() == relations
            );
        }
    }
}

/// One size for each length of row.
pub fn tiers_agree_and_keep_the_count() {
    for n in [70, 200, 600, 1100] {
        let spec = Request::new(n, 1).order_strength(0.9).sweeps(4).build().unwrap();
        let first = |&simd: &Simd| {
            let runtime = crate::Runtime::default().simd(simd).ok()?;
            Generator::with_runtime(&spec, runtime).unwrap().next()
        };
        let posets: Vec<_> = Simd::ALL.iter().filter_map(first).collect();
        assert!(posets.len() > 1 && posets.iter().all(|poset| poset == &posets[0]));
        assert!(crate::poset::order::is_strict_order(posets[0].order()));
        assert_eq!(Some(posets[0].relation_count()), spec.relations());
    }
}
