//! Constraints are exact, leave the law uniform, and are refused when they cannot be met.

use posetgen::*;

use crate::common::*;

fn fit_to(request: &Request, keep: impl Fn(&Poset) -> bool) -> f64 {
    let law = uniform_on(5, keep);
    fit(&tally(generator(request).take(100 * law.len())), &law)
}

/// The false-alarm rate is 1e-3 over the eleven counts.
#[test]
fn every_poset_on_five_elements_for_every_number_of_relations() {
    for relations in 0..=10 {
        let request = Request::new(5, relations as u64).relations(relations);
        assert!(
            fit_to(&request, |poset| poset.relation_count() == relations) > 1e-3 / 11.0,
            "{relations}"
        );
    }
    assert!(
        fit_to(&Request::new(5, 1).relations(6).sweeps(0), |poset| poset.relation_count() == 6)
            < 1e-3 / 11.0
    );
}

/// The false-alarm rate is 1e-3 over the five requests.
#[test]
fn shapes_leave_the_law_uniform() {
    let at = || Request::new(5, 1);
    let connected = |poset: &Poset| poset.component_count() == 1;
    let fits = [
        fit_to(&at().connected(true), connected),
        fit_to(&at().height(2..=2), |poset| poset.height() == 2),
        fit_to(&at().width(3..=99), |poset| poset.width() >= 3),
        fit_to(&at().height(3..=4).width(2..=2).connected(true), |p| {
            (3..=4).contains(&p.height()) && p.width() == 2 && connected(p)
        }),
        fit_to(&at().relations(5).height(3..=3), |poset| {
            poset.relation_count() == 5 && poset.height() == 3
        }),
    ];
    assert!(fits.iter().all(|&p| p > 2e-4), "{fits:?}");
    assert!(fit_to(&at().height(2..=2).sweeps(0), |poset| poset.height() == 2) < 2e-4);
}

/// There are 44 connected classes on five elements. The false-alarm rate is 1e-3.
#[test]
fn shapes_leave_classes_uniform() {
    let class = |poset: Poset| {
        let degrees = |x| {
            [true, false].map(|up| {
                (0..5).filter(|&y| if up { poset.less(x, y) } else { poset.less(y, x) }).count()
            })
        };
        let mut signature: Vec<_> = (0..5).map(degrees).collect();
        signature.sort_unstable();
        signature
    };
    let law = uniform_on(5, |poset| poset.component_count() == 1)
        .into_keys()
        .map(|poset| (class(poset), 1.0))
        .collect();
    let p = |unlabelled| {
        fit(
            &tally(
                generator(&Request::new(5, 1).connected(true).unlabelled(unlabelled))
                    .take(20_000)
                    .map(class),
            ),
            &law,
        )
    };
    assert!(p(true) > 1e-3 && p(false) < 1e-3);
    assert_eq!(law.len(), 44);
}

#[test]
fn the_count_is_exact_at_the_sizes_of_the_benchmarks() {
    for n in [30, 60, 90, 120, 300, 1500] {
        for strength in [0.0, 0.1, 0.5, 0.9, 1.0] {
            let request = Request::new(n, 1).order_strength(strength).sweeps(u64::from(n <= 300));
            let relations = (strength * (n * (n - 1) / 2) as f64).round() as usize;
            let poset = generator(&request).next().unwrap();
            assert_eq!(poset.relation_count(), relations);
            assert_eq!(Poset::from_rows(n, poset.rows()).unwrap(), poset);
        }
    }
    let caveat =
        |n, strength| Request::new(n, 1).order_strength(strength).build().unwrap().caveat();
    assert_eq!(
        [caveat(60, 0.5), caveat(90, 0.5), caveat(1000, 0.9), caveat(300, 1.0)],
        [None, None, None, None]
    );
    assert!(
        [caveat(2000, 0.5), caveat(300, 0.99)]
            .iter()
            .all(|text| text.as_ref().unwrap().contains("unverified"))
    );
}

fn what_cannot_be_met_is_refused_with_its_reason(length: Length) {
    let at = || Request::new(10, 1);
    let (tall, short) = (5, 4);
    let refusals = [
        (at().relations(46), "at most 45 relations"),
        (at().order_strength(f64::NAN), "not from 0 to 1"),
        (at().height(11..=11), "from 1 to 10"),
        (at().height(tall..=short), "is empty"),
        (at().height(3..=3).width(1..=3), "hold only 9"),
        (at().height(6..=10).width(6..=10), "need 11"),
        (at().height(1..=1).connected(true), "not connected"),
        (at().relations(8).connected(true), "a single component"),
        (at().relations(26).height(2..=2), "that height"),
        (at().relations(19).width(2..=2), "that width"),
        (at().relations(9).unlabelled(true), "would not be uniform"),
        (at().method(Method::Metropolis).connected(true), "goes with method uniform"),
        (at().natural(true).unlabelled(true), "Choose one"),
        (at().natural(true).method(Method::Metropolis), "natural goes with method uniform or dag"),
        (at().covers(26..=30), "at most 25 covers"),
        (at().minimal(0..=0), "minimal count of 10 elements lies from 1"),
        (at().covers(8..=8).connected(true), "connected needs at least 9 covers"),
        (at().covers(19..=19).max_in_degree(2), "max-in-degree 2 allows at most 17"),
        (at().minimal(5..=5).width(1..=4), "are an antichain"),
        (at().minimal(1..=1).height(3..=3).max_out_degree(2), "hold only 7"),
        (at().minimal(6..=6).maximal(5..=5).connected(true), "leave one isolated"),
        (at().minimal(4..=4).maximal(4..=4).height(2..=2), "a height of 3"),
        (at().relations(9).covers(3..=3), "that many covers"),
        (at().method(Method::Rangen), "needs an order strength"),
        (at().method(Method::Rangen).relations(9).sweeps(3), "sweeps goes with"),
        (
            Request::new(40, 1).method(Method::Rangen).relations(400).height(25..=25),
            "only by rejection",
        ),
        (Request::new(9000, 1).method(Method::Rangen).relations(9), "past the limit of 8192"),
        (at().edges(9..=9), "edges goes with method dag"),
        (at().method(Method::Dag).width(3..=3), "width goes with method uniform"),
        (at().method(Method::Dag).edges(3..=3).minimal(1..=1), "needs at least 9 edges"),
        (at().constrain(Constraint::MaxInDegree, 2..=3), "only an upper bound"),
        (at().constrain(Constraint::Relations, 2..=3), "one value"),
        (at().constrain(Constraint::Components, 2..=2), "only be held to 1"),
        (at().height(9..=9).steps(5).sweeps(5), "neither sweeps"),
        (at().covers(25..=25).height(5..=5), "The nearest missed"),
        (Request::new(200, 1).height(9..=9).sweeps(0), "set by steps"),
        (Request::new(200, 1).height(9..=9).unlabelled(true), "ask for labelled"),
        (Request::new(5000, 1).height(9..=9), "past its limit of 4096"),
    ];
    // These causes are found only by a long search.
    let is_slow =
        |cause| ["The nearest missed", "only by rejection", "ask for labelled"].contains(&cause);
    for (request, cause) in
        refusals.into_iter().filter(|each| length == Length::Long || !is_slow(each.1))
    {
        assert_fails(request.build().and_then(|spec| Generator::new(&spec)), cause);
    }
}
quick_and_long!(what_cannot_be_met_is_refused_with_its_reason);

/// Draws a few posets, which must meet every constraint, and returns the caveat.
#[track_caller]
fn caveat_after_meeting(request: &Request, count: usize) -> Option<String> {
    let generator = generator(request);
    let spec = generator.spec().clone();
    for poset in generator.take(count) {
        assert_eq!(Poset::from_rows(spec.n(), poset.rows()).unwrap(), poset);
        for &constraint in Constraint::ALL {
            let meets =
                spec.constraint(constraint).is_none_or(|r| r.contains(&constraint.of(&poset)));
            assert!(meets, "{constraint} of {}", spec.describe_constraints());
        }
    }
    spec.caveat()
}

fn every_height_on_thirty_elements(length: Length) {
    for height in length.cases(9, 1..=30) {
        assert_eq!(caveat_after_meeting(&Request::new(30, 1).height(height..=height), 3), None);
    }
}
quick_and_long!(every_height_on_thirty_elements);

#[test]
#[ignore = "long"]
fn every_width_on_thirty_elements() {
    for width in 1..=30 {
        assert_eq!(caveat_after_meeting(&Request::new(30, 1).width(width..=width), 3), None);
    }
}

fn ordinary_and_extreme_requests_are_met(length: Length) {
    let at = |n| Request::new(n, 1);
    let requests = [
        at(0).covers(0..=0).connected(true).steps(5),
        at(1).covers(0..=0).max_in_degree(0).steps(5),
        at(2).covers(1..=1).steps(900),
        at(20).height(2..=2),
        at(30).order_strength(0.46).height(9..=9).covers(40..=70),
        at(30).covers(0..=0),
        at(30).covers(225..=225),
        at(30).max_in_degree(1).max_out_degree(1),
        at(40).minimal(1..=1).maximal(1..=1).max_in_degree(3).covers(60..=60),
        at(200).minimal(45..=55),
        at(2048).covers(3000..=3000).max_in_degree(4),
    ];
    for request in length.cases(3, requests) {
        assert_eq!(caveat_after_meeting(&request, 2), None, "{request:?}");
    }
}
quick_and_long!(ordinary_and_extreme_requests_are_met);

fn chains_that_do_not_mix_say_so(length: Length) {
    if length == Length::Long {
        let caveat = caveat_after_meeting(&Request::new(100, 1).height(10..=10), 1).unwrap();
        assert!(caveat.contains("is not uniform") && caveat.contains("bound on the width"));
    }
    let short = caveat_after_meeting(&Request::new(30, 1).covers(40..=40).steps(9), 1).unwrap();
    assert!(short.contains("9 steps are fewer"));
}
quick_and_long!(chains_that_do_not_mix_say_so);

/// Small and sparse ones come from the chain, and large dense ones by rejection.
#[test]
fn dags_meet_their_constraints() {
    for (n, edges, degree) in [(12, 66, 11), (40, 70, 3), (64, 63, 2), (50, usize::MAX, 49)] {
        let edges = if edges == usize::MAX { 0..=edges } else { edges..=edges };
        let request = Request::new(n, 1).method(Method::Dag).edges(edges.clone());
        let mut generator =
            generator(&request.max_out_degree(degree).minimal(1..=1).connected(true));
        for dag in rows(&mut generator, 20, Relation::Edges).chunks(n) {
            let degrees = dag.iter().map(|row| row.count_ones() as usize);
            assert!(edges.contains(&degrees.clone().sum()) && degrees.max().unwrap() <= degree);
            assert_eq!(Poset::from_rows(n, dag).unwrap().minimal_elements().len(), 1);
        }
        assert_eq!(generator.spec().caveat(), None);
    }
}

#[test]
fn the_default_length_is_the_same_for_every_seed_and_gives_the_same_posets_when_named() {
    let request = |seed| Request::new(25, seed).covers(30..=40).height(8..=8);
    let steps = request(1).build().unwrap().steps().unwrap();
    assert_eq!(request(2).build().unwrap().steps(), Some(steps));
    assert!(generator(&request(1)).take(9).eq(generator(&request(1).steps(steps)).take(9)));
}

/// Each check has a false-alarm rate of 1e-3.
#[test]
#[ignore = "long"]
fn check_holds_a_constrained_sample_to_its_own_law() {
    let verdict =
        |request: &Request, count, law| sample(request, count).check(law).unwrap().verdict();
    let at = |n| Request::new(n, 1);
    for (request, count) in [
        (at(12).covers(14..=14).height(5..=5), 20_000),
        (at(5).method(Method::Dag).edges(4..=4), 20_000),
    ] {
        assert_eq!(verdict(&request, count, None), Verdict::Consistent);
        assert_eq!(verdict(&request, count, Some(Law::Labelled)), Verdict::Rejected);
        assert_eq!(verdict(&request.steps(1), count, None), Verdict::Rejected);
    }
    assert_eq!(verdict(&at(6).height(3..=3).unlabelled(true), 5000, None), Verdict::Consistent);
    assert_eq!(verdict(&at(14).relations(60), 2000, None), Verdict::Consistent);
    assert_eq!(verdict(&at(14).relations(60).sweeps(0), 2000, None), Verdict::Rejected);
}

/// Each check has a false-alarm rate of 1e-3.
#[test]
#[ignore = "long"]
fn check_holds_a_natural_sample_to_its_own_law() {
    let verdict =
        |request: &Request, count, law| sample(request, count).check(law).unwrap().verdict();
    let (free, networks) = (|n| Request::new(n, 1).natural(true), project(30, 62, 1).natural(true));
    for request in [free(5), free(12), networks.clone()] {
        assert_eq!(verdict(&request, 20_000, None), Verdict::Consistent);
        assert_eq!(verdict(&request, 2000, Some(Law::Labelled)), Verdict::Rejected);
    }
    assert_eq!(verdict(&networks.covers(70..=70).sweeps(1), 20_000, None), Verdict::Rejected);
    assert_eq!(verdict(&Request::new(8, 1), 2000, Some(Law::Natural)), Verdict::Rejected);
    assert_eq!(free(32).build().unwrap().caveat(), None);
    for request in [free(37), free(37).connected(true), free(37).height(2..=30).max_in_degree(20)] {
        assert!(request.build().unwrap().caveat().unwrap().contains("verified only to n = 36"));
    }
}

/// The fixtures' specs still draw the posets of before the correction. Each check has a false-alarm rate of 1e-3.
#[test]
#[ignore = "long"]
fn check_rejects_superseded_samples_and_passes_corrected_ones() {
    let check = |spec: &Spec, count| {
        Sample::generate(Generator::new(spec).unwrap(), count).unwrap().check(None).unwrap()
    };
    for (name, flags, count) in [
        ("sources", "-n 100 --method dag --natural --minimal 50 --max-in-degree 4", 10_240),
        ("few-sources", "-n 30 --natural --minimal 10 --max-in-degree 3", 10_240),
    ] {
        let old = PosetFile::open(fixture(&format!("format-v3-{name}.bin"))).unwrap();
        assert_eq!(check(old.spec(), count).verdict(), Verdict::Rejected, "{name}");
        let report = check(&request(flags).build().unwrap(), count);
        assert_eq!(report.verdict(), Verdict::Consistent, "{report}");
    }
    let levels = check(&request("-n 90 --method dag --height 3").build().unwrap(), 500);
    assert_eq!(levels.verdict(), Verdict::Consistent, "{levels}");
}
