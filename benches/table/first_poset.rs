//! The time from a request to its first poset in stream 5, beside stream 4 of the release that came before it.

use std::hint::black_box;

use posetgen::{Generator, Method, Request, Runtime};

use crate::project;
use crate::release::{STREAM_4, is_built};
use crate::table::Target::{self, AtLeast};
use crate::table::row;
use crate::work::seconds;

/// The posets after the first are timed for about so long.
const RATE_SECONDS: f64 = 1.5;

type Requests = Vec<(&'static str, Request)>;

fn natural(n: usize) -> Request {
    Request::new(n, 1).natural(true)
}

fn sparse_dags() -> Requests {
    let dag = natural(1000).method(Method::Dag);
    let edges = |count| dag.clone().edges(count..=count);
    vec![
        ("in-degree 3", dag.clone().max_in_degree(3)),
        ("2,000 edges, degrees 4", edges(2000).max_in_degree(4).max_out_degree(4)),
        ("3,000 edges, one source and sink", edges(3000).minimal(1..=1).maximal(1..=1)),
        ("3,000 edges, connected", edges(3000).connected(true)),
        ("3,000 edges, height 20", edges(3000).height(20..=20)),
    ]
}

fn warned_or_refused() -> Requests {
    let rangen = Request::new(100, 1).method(Method::Rangen).order_strength(0.5);
    vec![
        ("natural, order strength 0.5", natural(60).order_strength(0.5)),
        ("natural, order strength 0.5", natural(100).order_strength(0.5)),
        ("natural, height 10", natural(60).height(10..=10)),
        ("natural, height 10", natural(100).height(10..=10)),
        ("labelled, height 10", Request::new(100, 1).height(10..=10)),
        ("natural alone", natural(50)),
        ("natural alone", natural(100)),
        ("`rangen`, height 15", rangen.height(15..=15)),
    ]
}

fn others() -> Requests {
    vec![
        ("natural, order strength 0.9", natural(30).order_strength(0.9)),
        ("natural, 2,000 covers", natural(1000).covers(2000..=2000)),
        ("natural, 4,000 covers, connected", natural(2000).covers(4000..=4000).connected(true)),
        ("a natural project, 1,800 covers", project(1000, 1800).natural(true)),
        ("labelled, order strength 0.25", Request::new(60, 1).order_strength(0.25)),
        ("labelled, width 10", Request::new(100, 1).width(10..=10)),
        ("natural, width 5", natural(50).width(5..=5)),
        (
            "natural, order strength 0.25, 214 covers",
            natural(120).order_strength(0.25).covers(214..=214),
        ),
        ("like j12010_1.sm", project(120, 177).natural(true).relations(1453).height(16..=16)),
    ]
}

/// The seconds to the first poset, or to the refusal, and the generator if there is one.
fn first(request: &Request, threads: usize) -> (f64, Option<Generator>) {
    let (runtime, mut generator) = (Runtime::default().threads(threads).unwrap(), None);
    let time = seconds(|| {
        let spec = request.clone().stream(5).build_with(runtime).ok();
        generator = spec.map(|spec| Generator::with_runtime(&spec, runtime).unwrap());
        black_box(generator.as_mut().map(Iterator::next));
    });
    (time, generator)
}

/// Posets a second. `fill` draws so many from some number on. Many samplers draw a whole group for its first poset, so
/// runs go on until one takes clearly longer than the one before, or holds the largest group.
fn rate(mut fill: impl FnMut(u64, usize) -> f64) -> f64 {
    let (mut count, mut before) = (1, f64::INFINITY);
    loop {
        let time = fill((count as u64) << 20, count);
        if time > RATE_SECONDS / 2.0 && time > 2.5 * before || count >= 1 << 10 {
            return count as f64 / time;
        }
        (count, before) = (4 * count, time);
    }
}

pub fn targets() {
    if !is_built(&STREAM_4) {
        return;
    }
    for (kind, requests, floor) in [
        ("sparse natural DAGs", sparse_dags(), 20.0),
        ("warnings and refusals", warned_or_refused(), 10.0),
        ("other requests", others(), 3.0),
    ] {
        let (mut gains, mut by_threads) = (Vec::new(), Vec::new());
        for (what, request) in &requests {
            let asked = posetgen::unstable::asked(&request.clone().stream(4)).unwrap();
            let mut released = None;
            let old = seconds(|| {
                released = STREAM_4.generator(&asked);
                released.map(|generator| STREAM_4.fill(generator, 0, 1))
            });
            let (new, generator) = first(request, 1);
            row(&format!("{what}: seconds to the first poset"), asked.n(), new, Target::None);
            row("the same: in stream 4 of the release", asked.n(), old, Target::None);
            gains.push(old / new);
            by_threads.push(new / first(request, 2).0);
            if let (Some(mut generator), Some(released)) = (generator, released) {
                let ours =
                    rate(|first, count| crate::work::fill_from(&mut generator, first, count));
                let theirs = rate(|first, count| STREAM_4.fill(released, first, count));
                row(
                    "the same: later posets, speed over the release",
                    asked.n(),
                    ours / theirs,
                    AtLeast(0.85),
                );
            }
        }
        let mean = |ratios: &[f64]| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        row(
            &format!("{kind}: speed to the first poset over the release"),
            0,
            mean(&gains),
            AtLeast(floor),
        );
        let target = if floor == 3.0 { AtLeast(1.6) } else { Target::None };
        row("the same: two threads over one", 0, mean(&by_threads), target);
    }
}
