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
    assert_eq!([caveat(60, 0.5), caveat(90, 0.7), caveat(300, 1.0)], [None, None, None]);
    assert!(
        [caveat(90, 0.5), caveat(300, 0.9)]
            .iter()
            .all(|text| text.as_ref().unwrap().contains("unverified"))
    );
}

#[test]
fn what_cannot_be_met_is_refused_with_its_reason() {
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
        (Request::new(200, 1).height(9..=9), "too rare"),
    ];
    for (request, cause) in refusals {
        assert_fails(request.build().and_then(|spec| Generator::new(&spec)), cause);
    }
}
