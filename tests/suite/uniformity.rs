//! The distributions of `uniform` and `metropolis`.
//!
//! One `check` has a false-alarm rate of 1e-3, so a test of k samples has at most k times that.

use posetgen::*;

use crate::common::*;

fn check(request: &Request, count: u64) -> Report {
    sample(request, count).check(None).unwrap()
}

#[track_caller]
fn assert_consistent(request: &Request, count: u64) {
    let report = check(request, count);
    assert_eq!(report.verdict(), Verdict::Consistent, "{report}");
}

#[track_caller]
fn assert_rejected_by(report: &Report, test: &str) {
    assert_eq!(report.verdict(), Verdict::Rejected, "{report}");
    assert!(report.rejections().any(|name| name.contains(test)), "{report}");
}

/// Within four standard errors of a mean from another implementation: a false alarm in 16,000.
fn is_near(histogram: &Histogram, mean: f64, error: f64) -> bool {
    (histogram.mean() - mean).abs() < 4.0 * histogram.standard_error().hypot(error)
}

/// The paper prints 0.026 and 0.092. From the exact law they are 0.0253 ± 0.0011 and
/// 0.0906 ± 0.0010; three of those errors give a false-alarm rate of 0.003 each.
#[test]
fn the_papers_two_figures() {
    for (n, mean, spread, printed) in [(4, 0.0253, 0.0011, 0.026), (5, 0.0906, 0.0010, 0.092)] {
        let in_range = |distance: f64| (distance - mean).abs() < 3.0 * spread;
        let distance = |method| {
            check(&Request::new(n, 1).method(method), 100_000).total_variation().unwrap().0
        };
        assert!(in_range(printed) && in_range(distance(Method::Metropolis)));
        assert!(!in_range(distance(Method::Uniform)));
    }
}

fn every_small_poset_is_equally_likely(length: Length) {
    for n in 2..=length.pick(4, 6) {
        let report = check(&Request::new(n, 1), length.pick(100_000, 1_000_000));
        assert_eq!(report.verdict(), Verdict::Consistent, "{report}");
        assert!(report.to_string().contains("pass  every poset"), "{report}");
    }
    assert_rejected_by(&check(&Request::new(2, 1).sweeps(1), 100_000), "every poset");
    if length == Length::Long {
        assert_rejected_by(&check(&Request::new(5, 1).sweeps(2), 1_000_000), "every poset");
    }
}
quick_and_long!(every_small_poset_is_equally_likely);

#[test]
#[ignore = "long"]
fn the_exact_histograms_are_met() {
    [7, 8, 9].into_iter().for_each(|n| assert_consistent(&Request::new(n, 1), 500_000));
    [13, 19].into_iter().for_each(|n| assert_consistent(&Request::new(n, 1), 30_000));
    assert_rejected_by(
        &check(&Request::new(9, 1).sweeps(1), 100_000),
        "height, against the exact distribution",
    );
}

#[test]
#[ignore = "long"]
fn forty_elements_pass_and_under_mixed_runs_do_not() {
    assert_consistent(&Request::new(40, 1), 20_000);
    assert_rejected_by(
        &check(&Request::new(40, 1).sweeps(12), 20_000),
        "covers, against a long run",
    );
    assert_rejected_by(
        &check(&Request::new(40, 1).method(Method::Metropolis), 2000),
        "against another chain",
    );
}

fn the_papers_chain_needs_more_than_n_squared_steps(length: Length) {
    let papers = Request::new(8, 1).method(Method::Metropolis);
    assert_rejected_by(&check(&papers, 20_000), "mean covers");
    assert!(papers.build().unwrap().caveat().unwrap().contains("uniform"));
    let patient = papers.steps(32 * 64);
    assert_consistent(&patient, length.pick(5000, 50_000));
    assert_eq!(patient.build().unwrap().caveat(), None);
}
quick_and_long!(the_papers_chain_needs_more_than_n_squared_steps);

/// Means and standard errors of relations, covers, height, minimal and inner elements, from long
/// runs of independent C++ prototypes. The 30 comparisons have a false-alarm rate of 0.002.
#[test]
#[ignore = "long"]
fn means_match_another_implementation() {
    use Statistic::{Covers, Height, Inner, Minimal, Relations};
    #[rustfmt::skip]
    let references = [
        (Method::Uniform, 32, [196.2764, 100.2071, 5.1336, 6.4649, 19.0733], [0.0162, 0.0079, 0.0007, 0.0017, 0.0024]),
        (Method::Uniform, 40, [299.5276, 170.5895, 4.6847, 8.7462, 22.5040], [0.0184, 0.0159, 0.0007, 0.0023, 0.0029]),
        (Method::Uniform, 56, [586.8735, 386.6779, 3.3908, 14.0632, 27.8799], [0.0333, 0.0244, 0.0008, 0.0043, 0.0025]),
        (Method::Uniform, 80, [1199.1981, 799.0444, 3.0252, 20.2199, 39.5323], [0.0931, 0.0636, 0.0005, 0.0102, 0.0029]),
        (Method::Metropolis, 21, [74.8629, 42.1759, 4.5696, 5.5603, 9.8868], [0.0205, 0.0086, 0.0015, 0.0030, 0.0045]),
        (Method::Metropolis, 64, [491.9088, 302.6785, 4.4814, 19.7321, 24.5346], [0.0623, 0.0380, 0.0012, 0.0066, 0.0102]),
    ];
    for (method, n, means, errors) in references {
        let matches = |request: &Request, count| {
            let summary = sample(request, count).summary().unwrap();
            let statistics = [Relations, Covers, Height, Minimal, Inner];
            (0..5).all(|s| is_near(summary.histogram(statistics[s]), means[s], errors[s]))
        };
        let request = Request::new(n, 1).method(method);
        assert!(
            matches(&request, if method == Method::Uniform { 100_000 } else { 20_000 }),
            "{method} {n}"
        );
        if method == Method::Uniform && n < 80 {
            assert!(!matches(&request.sweeps(2), 20_000), "{n}");
        }
    }
}

/// The middle layer's size is the slow mode here. The prototypes' shares of 26 to 29 inner elements
/// are rounded to 0.001; four standard errors more give a false-alarm rate below 3e-4.
#[test]
#[ignore = "long"]
fn the_slow_mode_at_fifty_six_elements() {
    let matches = |request: Request| {
        let summary = sample(&request, 200_000).summary().unwrap();
        let counts: Vec<_> = summary
            .histogram(Statistic::Inner)
            .counts()
            .filter(|(inner, _)| (26..=29).contains(inner))
            .collect();
        counts.into_iter().zip([0.073f64, 0.330, 0.400, 0.147]).all(|((_, count), share)| {
            (count as f64 / 2e5 - share).abs() < 0.0005 + 4.0 * (share * (1.0 - share) / 2e5).sqrt()
        })
    };
    assert!(matches(Request::new(56, 1)));
    assert!(!matches(Request::new(56, 1).sweeps(1)));
}

/// Three layers alone have no poset of height 4, and flipped pairs give none with many more inner
/// elements than half. The counts are Poisson; four standard errors give a false-alarm rate of 6e-5
/// each, and reject a count of zero. The direct draw is forced at a size where both kinds are seen.
fn the_direct_draw_has_the_defects_of_the_chain(length: Length) {
    let counts = |request: Request| {
        let summary = sample(&request, length.pick(10_000, 150_000)).summary().unwrap();
        let past = |statistic, most| {
            summary.histogram(statistic).counts().filter(move |&(value, _)| value > most)
        };
        [(Statistic::Height, 3), (Statistic::Inner, 47), (Statistic::Inner, 56)].map(
            |(statistic, most)| past(statistic, most).map(|(_, count)| count as f64).sum::<f64>(),
        )
    };
    let agree = |a: f64, b: f64| (a - b).abs() <= 4.0 * (a + b).sqrt();
    for (direct, swept) in
        counts(Request::new(84, 1).sweeps(0)).into_iter().zip(counts(Request::new(84, 2)))
    {
        assert!(agree(direct, swept), "{direct} {swept}");
        // The defects are so rare that only the long version can reject a sampler that lacks them.
        assert!(length == Length::Quick || !agree(0.0, swept), "{swept}");
    }
    assert_consistent(&Request::new(130, 1), length.pick(2000, 5000));
}
quick_and_long!(the_direct_draw_has_the_defects_of_the_chain);

#[test]
fn special_labels_and_repeated_neighbours_are_noticed() {
    let text_of = |posets: &mut dyn Iterator<Item = Poset>| {
        let lines: String =
            posets.map(|poset| crate::text::digraph6(poset.n(), &poset.covers()) + "\n").collect();
        Sample::from_digraph6(std::io::Cursor::new(lines), "test").check(None).unwrap()
    };
    let sorted = |poset: Poset| {
        let order = poset.linear_extension();
        let place = |x| order.iter().position(|&y| y == x).unwrap();
        Poset::from_edges(8, poset.covers().into_iter().map(|(i, j)| (place(i), place(j)))).unwrap()
    };
    let posets = || generator(&Request::new(8, 1)).take(2000);
    assert_eq!(text_of(&mut posets()).verdict(), Verdict::Consistent);
    assert_rejected_by(&text_of(&mut posets().map(sorted)), "no label is special");
    assert_rejected_by(
        &text_of(&mut posets().flat_map(|poset| [poset.clone(), poset])),
        "neighbours",
    );
    assert_eq!(text_of(&mut posets().take(20)).verdict(), Verdict::TooSmall);
}

/// Every class to 7 elements, the exact tables to 10, and symmetry and connectedness to 16.
#[test]
#[ignore = "long"]
fn unlabelled_classes_are_equally_likely() {
    let cases = [(2, 20_000), (3, 20_000), (4, 50_000), (5, 50_000), (6, 100_000), (7, 200_000)];
    for (n, count) in cases.into_iter().chain([
        (8, 50_000),
        (9, 50_000),
        (10, 10_000),
        (13, 10_000),
        (16, 100_000),
        (32, 5000),
    ]) {
        assert_consistent(&Request::new(n, 1).unlabelled(true), count);
    }
    for (n, test) in
        [(7, "every class"), (9, "covers, against the exact distribution"), (16, "1/|Aut|")]
    {
        assert_rejected_by(
            &sample(&Request::new(n, 1), 20_000).check(Some(Law::Unlabelled)).unwrap(),
            test,
        );
    }
}

/// Past 19 elements twins are reweighted, not merged. Weighting by |Aut| must double the odds of a
/// poset with one pair of twins; four standard errors give a false-alarm rate of 6e-5.
#[test]
fn unlabelled_posets_have_twins_twice_as_often() {
    let one_pair_and_none = |request: Request| {
        let mut counts = [0.0f64; 2];
        for poset in generator(&request).take(60_000) {
            let (n, rows) = (poset.n(), poset.rows());
            let twins = |x: usize, y: usize| {
                rows[x] == rows[y] && rows.iter().all(|row| (row >> x ^ row >> y) & 1 == 0)
            };
            let pairs = (0..n).map(|x| (0..x).filter(|&y| twins(x, y)).count()).sum::<usize>();
            counts.get_mut(pairs).into_iter().for_each(|count| *count += 1.0);
        }
        (counts[1], counts[0])
    };
    let (a, b) = one_pair_and_none(Request::new(28, 1).unlabelled(true));
    let (c, d) = one_pair_and_none(Request::new(28, 2));
    let (log_odds, error) = ((a / b / (c / d)).ln(), (1.0 / a + 1.0 / c).sqrt());
    assert!(
        (log_odds - 2f64.ln()).abs() < 4.0 * error && log_odds > 4.0 * error,
        "{log_odds} ± {error}"
    );
}

fn check_posets(posets: impl IntoIterator<Item = Poset>) -> Report {
    let mut text = Vec::new();
    for poset in posets {
        let (n, bit) = (poset.n(), |k: usize| {
            k < poset.n().pow(2) && poset.less(k / poset.n(), k % poset.n())
        });
        text.extend([b'&', b'~', 63, 63 + (n >> 6) as u8, 63 + (n & 63) as u8]);
        let six = |first: usize| (first..first + 6).fold(0, |bits, k| bits << 1 | u8::from(bit(k)));
        text.extend((0..n * n).step_by(6).map(|first| 63 + six(first)).chain([b'\n']));
    }
    Sample::from_digraph6(std::io::Cursor::new(text), "test").check(None).unwrap()
}

fn relabelled(poset: &Poset, label: impl Fn(usize) -> usize) -> Poset {
    Poset::from_edges(poset.n(), poset.covers().into_iter().map(|(i, j)| (label(i), label(j))))
        .unwrap()
}

/// The mistakes of home-made generators. The two right samples have a false-alarm rate of 2e-3.
#[test]
#[ignore = "long"]
fn repeats_hidden_orders_and_twins_are_noticed() {
    for n in [32, 128] {
        let posets: Vec<_> = generator(&Request::new(n, 1)).take(2000).collect();
        assert_eq!(check_posets(posets.clone()).verdict(), Verdict::Consistent);

        let again = |k: usize| &posets[if k < 1500 { k } else { k * k % 1499 }];
        assert_rejected_by(&check_posets((0..2000).map(|k| again(k).clone())), "few posets repeat");
        let turned = (0..2000).map(|k| relabelled(again(k), |x| (x * 5 + k + k / 1500 * 7) % n));
        assert_rejected_by(&check_posets(turned), "under other labels");

        let sorted_and_shifted = posets.iter().enumerate().map(|(k, poset)| {
            let order = poset.linear_extension();
            relabelled(poset, |x| (order.iter().position(|&y| y == x).unwrap() + k * k / 7) % n)
        });
        assert_rejected_by(&check_posets(sorted_and_shifted), "no pair of labels");

        let with_twins = posets.iter().enumerate().map(|(k, poset)| {
            let (copy, original) = (k % n, (k + 1 + k / n) % n);
            let source = |x| if x == copy && k % 20 == 0 { original } else { x };
            let pairs = (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
            Poset::from_edges(n, pairs.filter(|&(i, j)| poset.less(source(i), source(j)))).unwrap()
        });
        assert_rejected_by(&check_posets(with_twins), "symmetry");
    }
}

/// Each check has a false-alarm rate of 0.001. Its reference samples are of stream 1 and of the other chain.
#[test]
#[ignore = "long"]
fn stream_2_passes_from_each_of_its_starts() {
    let at = |n| Request::new(n, 1).stream(2);
    assert_consistent(&at(9), 200_000);
    assert_consistent(&at(12).unlabelled(true), 20_000);
    assert_consistent(&at(32), 30_000);
    assert_consistent(&at(80), 3000);
    assert_consistent(&at(20).order_strength(0.8), 3000);
    // Layers without sweeps are the wrong samplers.
    assert_eq!(check(&at(32).sweeps(0), 3000).verdict(), Verdict::Rejected);
    assert_eq!(check(&at(20).order_strength(0.8).sweeps(0), 3000).verdict(), Verdict::Rejected);
}

/// Without sweeps its posets are those of the reservoir, again and again. The false-alarm rate is 1e-3.
#[test]
fn stream_2_passes_on_twelve_elements() {
    let request = Request::new(12, 1).stream(2);
    let verdict = |request| sample(&request, 20_000).check(None).unwrap().verdict();
    assert_eq!(
        [request.clone(), request.sweeps(0)].map(verdict),
        [Verdict::Consistent, Verdict::Rejected]
    );
}
