//! The sweeps against enumerations, the Metropolis chain and an independent program. Each test has a
//! false-alarm rate of 1e-3, and must reject sweeps that are too few or biased.

use super::rules::Rules;
use super::*;
use crate::Constraint::*;
use crate::lab::{self, Survey, project};
use crate::poset::counts::NATURAL;
use crate::request::Route;
use crate::request::memo::Memo;
use crate::samplers::autocorrelation;
use crate::samplers::trials::{cases, everything, fit, fit_with, request};
use crate::stats::significance::normal;
use crate::testing::natural_posets;
use crate::{Generator, Request, Runtime, Spec, Statistic};

fn by_lanes(request: &Request) -> Spec {
    let spec = lab::by_lanes(request).unwrap();
    assert_eq!((spec.sampler(), spec.caveat()), ("lanes", None), "{request:?}");
    spec
}

/// The sweeps alone keep every constraint, as they do past [`rules::SMALL`].
fn without_rejection(request: &Request, spoil: fn(&mut Rules)) -> Spec {
    let mut spec = request.checked().unwrap();
    let is_guided = spec.constraints.has(Height) || spec.constraints.has(Relations);
    let moves = if is_guided { Moves::Guided } else { Moves::Plain };
    let pilot = Pilot::of_parts(&spec.target(), Constraints::default(), moves, 1e9, Simd::widest());
    let mut pilot = pilot.unwrap().unwrap();
    spoil(&mut pilot.rules);
    spec.length = pilot.findings.length;
    spec.route = Route::HeatBath(moves, pilot.findings, Memo::of(Arc::new(pilot)));
    spec
}

fn fit_of(spec: &Spec, members: &[Matrix]) -> f64 {
    fit(Generator::new(spec).unwrap(), members)
}

/// Every natural poset that meets a spec's constraints.
fn members(spec: &Spec) -> Vec<Matrix> {
    let (n, target) = (spec.n, spec.target());
    let is_promising = |start: &Poset| {
        let (arcs, left) = (start.cover_matrix(), n - start.n());
        let is_within = |c: crate::Constraint| c.measure(start, Some(&arcs)) <= target.ends(c).1;
        arcs.count() + left * target.ends(MaxInDegree).1 >= target.ends(Covers).0
            && start.height() + left >= target.ends(Height).0
            && start.relation_count() + (start.n()..n).sum::<usize>() >= target.ends(Relations).0
            && [Covers, MaxInDegree, MaxOutDegree, Minimal, Height, Relations]
                .into_iter()
                .all(is_within)
            && (left > 0 || spec.constraints.admit(start, Some(&arcs)))
    };
    natural_posets(n, is_promising).iter().map(|poset| poset.order().clone()).collect()
}

pub fn every_natural_poset_to_six_elements() {
    for (n, &count) in (2..=6).zip(&NATURAL[2..]) {
        let request = Request::new(n, 1).natural(true);
        let (lanes, chain) = (by_lanes(&request), lab::by_chain(&request).unwrap());
        let all = members(&lanes);
        assert_eq!(all.len() as f64, count);
        assert!(fit_of(&lanes, &all) > 1e-4 && fit_of(&chain, &all) > 1e-4, "{n}");
        assert!(n < 4 || fit_of(&Spec { length: 2, ..chain }, &all) < 1e-4, "{n}");
    }
}

/// Whichever sampler serves, and the Metropolis chain too.
pub fn small_natural_posets_and_dags_under_every_constraint() {
    for (n, dag, stride) in [(5, false, 2), (6, false, 9), (4, true, 2)] {
        let cases = cases(everything(n, dag, true), 1500, stride);
        let (threshold, mut lanes, mut caught) = (1e-3 / 6.0 / cases.len() as f64, 0, 0);
        for (set, members) in &cases {
            let guides = set.has(Height) || set.has(Relations);
            let request =
                request(n, dag, set).natural(true).stream(if guides && n != 6 { 4 } else { 1 });
            let (spec, chain) = (request.build().unwrap(), lab::by_chain(&request).unwrap());
            assert!(fit_of(&spec, members).min(fit_of(&chain, members)) > threshold, "{set}");
            lanes += usize::from(spec.sampler() == "lanes");
            let short = Spec { length: 1, ..chain };
            let short = Generator::from_origin(&short, StartChoice::Built(0), Runtime::default());
            caught += usize::from(fit(short.unwrap(), members) < threshold);
        }
        assert!(lanes >= 5 && caught >= 3, "{lanes} and {caught} of {}", cases.len());
    }
}

pub fn small_labelled_posets_when_the_sweeps_keep_everything() {
    let at = || Request::new(6, 1).stream(3);
    let all = everything(6, false, false);
    for request in [
        at().covers(5..=5).max_in_degree(2).max_out_degree(2).minimal(2..=2),
        at().covers(3..=5).max_out_degree(1).maximal(1..=2),
        at().minimal(3..=4).max_in_degree(2),
    ] {
        let spec = without_rejection(&request, |_| ());
        let meet = all.iter().filter(|(poset, _)| spec.constraints.admit(poset, None));
        let members: Vec<_> = meet.map(|(poset, _)| poset.order().clone()).collect();
        assert!(fit_of(&spec, &members) > 1e-3 / 3.0, "{request:?}");
    }
}

fn thin(n: usize, covers: std::ops::RangeInclusive<usize>) -> Request {
    Request::new(n, 1).covers(covers).max_in_degree(2).max_out_degree(2)
}

/// By the sweeps alone, and by whatever serves a user.
pub fn enumerations_on_eight_to_ten_elements() {
    let requests = [
        thin(8, 7..=9).minimal(1..=1).maximal(1..=2),
        project(8, 11),
        project(9, 14),
        thin(10, 14..=14).minimal(2..=2).maximal(2..=2),
    ];
    for request in requests.map(|request| request.natural(true)) {
        let (alone, served) = (without_rejection(&request, |_| ()), request.build().unwrap());
        let all = members(&alone);
        assert!(fit_of(&alone, &all).min(fit_of(&served, &all)) > 1e-3 / 8.0, "{request:?}");
    }
}

/// The most covers that leave more than one poset.
pub fn the_tightest_enumerations() {
    for (n, covers) in [(8, 13), (9, 17), (10, 19)] {
        let spec = project(n, covers).natural(true).build().unwrap();
        let (all, mut tighter) = (members(&spec), spec.clone());
        tighter.constraints.set(Covers, Some(covers + 1..=covers + 1));
        assert!(fit_of(&spec, &all) > 1e-3 / 3.0, "{n}");
        assert!(all.len() > 1 && members(&tighter).len() <= 1, "{n}");
    }
}

pub fn arcs_redrawn_in_sorted_order_bias_the_law() {
    let request = project(8, 8).natural(true);
    let random = without_rejection(&request, |_| ());
    let sorted = without_rejection(&request, |rules| rules.flaw = Some(rules::Flaw::Sorted));
    let all = members(&random);
    let p = [fit_of(&random, &all), fit_of(&Spec { length: 4 * random.length, ..sorted }, &all)];
    assert!(p[0] > 1e-3 && p[1] < 1e-6, "{p:?} over {}", all.len());
}

fn guided(request: Request) -> Request {
    request.natural(true).stream(4)
}

/// A height, a number of relations and both, each alone and with covers, degrees, ends and all of those.
pub fn guided_enumerations_on_eight_to_ten_elements() {
    let at = |n| Request::new(n, 1);
    let degrees = |request: Request| request.max_in_degree(2).max_out_degree(2);
    let requests = [
        at(8).height(7..=8),
        at(8).height(6..=6).covers(7..=7),
        degrees(at(9)).height(8..=8),
        at(8).height(6..=6).minimal(2..=2).maximal(1..=2),
        project(8, 10).height(3..=3),
        at(8).relations(22),
        at(8).relations(20).covers(7..=7),
        degrees(at(8)).relations(21),
        at(8).relations(22).minimal(2..=2).maximal(2..=3),
        project(8, 9).relations(16),
        degrees(at(10)).relations(36).height(5..=5),
        at(8).relations(6).height(3..=3).minimal(5..=5).maximal(4..=4),
        project(9, 12).relations(24).height(4..=4),
        // The tightest, which leave 16 and 45 posets.
        degrees(at(9)).relations(28).height(4..=4),
        at(10).relations(1),
    ];
    // Near a total order every visit changes many relations, and the sweeps alone all but freeze. The pilot must
    // see that, so these are drawn only as a user's request is.
    let nearly_total = [
        at(8).relations(23).height(5..=5).covers(9..=10),
        at(8).relations(25),
        at(9).relations(32).height(6..=7),
        degrees(at(10)).relations(42).height(8..=8),
        at(10).height(9..=9),
        at(10).relations(44),
    ];
    let alone = requests.iter().map(|request| without_rejection(&guided(request.clone()), |_| ()));
    let served = requests.iter().chain(&nearly_total);
    let served = served.map(|request| guided(request.clone()).build().unwrap());
    let specs: Vec<_> = alone.chain(served).collect();
    for spec in &specs {
        let all = members(spec);
        let (p, threshold) = (fit_of(spec, &all), 1e-3 / specs.len() as f64);
        assert!(all.len() > 1 && p > threshold, "{}: {p} over {}", spec.constraints, all.len());
    }
}

pub fn first_hits_and_unavoided_chains_bias_the_law() {
    type Spoil = fn(&mut Rules);
    let cases: [(Request, Spoil); 2] = [
        (Request::new(6, 1).relations(10), |rules| rules.flaw = Some(rules::Flaw::FirstHit)),
        (Request::new(6, 1).height(4..=4), |rules| rules.flaw = Some(rules::Flaw::Unavoided)),
    ];
    for (request, spoil) in cases {
        let request = guided(request);
        let (right, wrong) =
            (without_rejection(&request, |_| ()), without_rejection(&request, spoil));
        let (all, wrong) = (members(&right), Spec { length: 8 * right.length, ..wrong });
        let p = [right, wrong].map(|spec| fit_with(Generator::new(&spec).unwrap(), &all, 200));
        assert!(p[0] > 5e-4 && p[1] < 1e-6, "{p:?} over {}", all.len());
    }
}

fn survey(spec: &Spec, start: Option<usize>, length: u64, count: u64) -> Survey {
    Survey::of(lab::runs(spec, start, length, count).unwrap()).unwrap()
}

pub fn histograms_agree_with_the_general_chain() {
    let ranges = Request::new(40, 1).covers(50..=70).minimal(2..=5).max_out_degree(4);
    let cases = [
        (project(30, 52).stream(3), 3000),
        (project(60, 106).stream(3), 800),
        (project(120, 214).stream(3), 300),
        (project(300, 540).stream(3), 100),
        (ranges.clone().stream(3), 1000),
        (ranges.natural(true), 1000),
        (project(30, 62).natural(true).connected(true).height(8..=9), 1000),
        (project(120, 177).natural(true), 200),
        (Request::new(16, 1).natural(true), 3000),
        (guided(project(30, 42)).relations(144).height(9..=9), 2000),
        (guided(Request::new(30, 1)).order_strength(0.5), 1000),
        (guided(Request::new(30, 1)).height(10..=12), 1000),
        (guided(Request::new(50, 1)).order_strength(0.5).covers(208..=208), 400),
        (guided(project(120, 177)).relations(1453).height(16..=16), 200),
    ];
    let threshold = 1e-3 / cases.len() as f64;
    for (request, count) in cases {
        let (lanes, chain) = (by_lanes(&request), lab::by_chain(&request).unwrap());
        let reference = survey(&chain, None, chain.length, count);
        let p = |start, sweeps| survey(&lanes, start, sweeps, 2 * count).agreement(&reference);
        assert!(p(None, lanes.length) > threshold, "{request:?}");
        let [has_height, has_relations] = [Height, Relations].map(|c| lanes.constraints.has(c));
        if has_height && has_relations {
            // Even successive hits have the right histograms, so the wrong sampler is that of the other distribution.
            let labelled = lab::by_chain(&request.clone().natural(false)).unwrap();
            let wrong = survey(&labelled, None, labelled.length, count / 2);
            assert!(wrong.agreement(&reference) < threshold, "{request:?}");
        } else if !has_relations && (!has_height || lanes.stream() >= 4) {
            // Without sweeps a poset that fails a test would be tried for ever.
            assert!(p(Some(0), 0) < threshold, "{request:?}");
        }
    }
}

/// The means of relations and of height, to half a unit of their last digit, are from a separate scalar
/// program. The labelled distribution is far from them.
pub fn natural_means_match_an_independent_implementation() {
    for (covers, relations, height) in [(42, 159.5, 8.73), (52, 194.6, 8.33), (62, 244.6, 8.28)] {
        let p = |request: Request| {
            let spec = by_lanes(&request);
            let summary = lab::runs(&spec, None, spec.length, 2000).unwrap().summary().unwrap();
            let means =
                [(Statistic::Relations, relations, 0.05), (Statistic::Height, height, 0.005)];
            let each = means.map(|(statistic, mean, rounding)| {
                let found = summary.histogram(statistic);
                normal((found.mean() - mean) / found.standard_error().hypot(rounding), 6).p
            });
            each[0].min(each[1])
        };
        assert!(p(project(30, covers).natural(true)) > 1e-3, "{covers}");
        assert!(p(project(30, covers).stream(3)) < 1e-3, "{covers}");
    }
}

/// Samples with other seeds stand for chance. The mean's standard error is below 0.2%.
pub fn posets_at_any_distance_share_few_arcs() {
    for request in [project(30, 52), project(30, 62), project(120, 251)] {
        let request = request.natural(true);
        let most_shared = |spec: Spec| {
            let covers = |seed| {
                let generator = Generator::new(&Spec { seed, ..spec.clone() }).unwrap();
                generator.take(2000).map(|poset| poset.cover_matrix()).collect()
            };
            let series: [Vec<Matrix>; 2] = [1, 2].map(covers);
            let lags = (1..=2 * CHAINS).chain([64, 256, 512]);
            lags.map(|lag| autocorrelation::shared_arcs(&series, lag)).fold(0.0, f64::max)
        };
        let unswapped = without_rejection(&request, |rules| rules.swaps.rounds = 0);
        assert!(most_shared(by_lanes(&request)) < autocorrelation::SHARED, "{request:?}");
        assert!(
            most_shared(Spec { length: 1, ..unswapped }) > autocorrelation::SHARED,
            "{request:?}"
        );
    }
}

/// No arc of these can move alone.
pub fn frozen_sweeps_give_way_to_the_general_chain() {
    let full = Request::new(20, 1).covers(30..=30).minimal(10..=10).maximal(10..=10);
    let full = full.max_in_degree(3).max_out_degree(3);
    for request in [full.clone().natural(true), full.stream(3)] {
        assert_eq!(request.build().unwrap().sampler(), "chain");
    }
}
