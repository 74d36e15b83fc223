//! Every route that serves a request, against its [exact law](counts), trusting no pilot. Each cell must be right
//! or warn: in its histograms, and in the correlation of posets 1 and 16 apart.
//!
//! Each test has a false-alarm rate of 1e-3. Files of corrected requests are the wrong samplers that must fail.

pub(crate) mod counts;

use super::profile;
use crate::bits::matrix::Matrix;
use crate::stats::significance::{against_law, normal};
use crate::{Constraint, Generator, Histogram, Method, PosetFile, Request, Simd, Spec, lab};
use counts::{Growth, Law};

/// A cell gets about so much nominal time, within these numbers of posets.
const NANOS: f64 = 4e8;
const POSETS: (usize, usize) = (150, 10_240);

/// More tests than any family makes, over which its false-alarm rate is shared.
const THRESHOLD: f64 = 1e-3 / 1000.0;

enum Exact {
    Law(Law),
    Mean(f64),
    /// Only its correlations are tested.
    Unknown,
}

type Measure = Box<dyn Fn(&Matrix) -> Vec<f64>>;

struct Cell {
    request: Request,
    exact: Vec<Exact>,
    /// Of a poset's covers or a DAG's edges, a value for each exact distribution.
    measure: Measure,
}

impl Cell {
    /// The least p-value of a spec's posets.
    fn fit(&self, spec: &Spec) -> f64 {
        let nanos = spec.cost(Simd::widest()).unwrap().frozen.nanos + (spec.n * spec.n) as f64;
        let (count, mut values) =
            (((NANOS / nanos) as usize).clamp(POSETS.0, POSETS.1), Vec::new());
        let sample = crate::Sample::generate(Generator::new(spec).unwrap(), count as u64).unwrap();
        let measure = |_, dag: crate::Dag| {
            values.push((self.measure)(&dag.edges));
            Ok(())
        };
        sample.for_each_dag(measure).unwrap();
        let column = |c: usize| values.iter().map(|row| row[c]).collect::<Vec<_>>();
        self.exact.iter().enumerate().map(|(c, exact)| fit(&column(c), exact)).fold(1.0, f64::min)
    }

    /// Its own route in the first and the latest stream, and the Metropolis chain where that is quick.
    fn routes(&self) -> Vec<Spec> {
        let latest = self.request.clone().stream(crate::request::streams::STREAMS.len() as u32);
        let mut specs = vec![self.request.build().unwrap(), latest.build().unwrap()];
        if specs[0].n <= 40 && specs.iter().all(|spec| spec.sampler() != "chain") {
            specs.push(lab::by_chain(&self.request).unwrap());
        }
        specs.dedup_by(|later, first| later.route == first.route && later.sampler() == "chain");
        specs
    }
}

fn fit(values: &[f64], exact: &Exact) -> f64 {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let product =
        |lag: usize| values.iter().zip(&values[lag..]).map(move |(a, b)| (a - mean) * (b - mean));
    let correlated = |lag: usize| {
        // Rare values give heavy tails, so the error is the larger of the normal one and the one shown.
        let normal_error = product(0).sum::<f64>() / count.sqrt();
        let error = product(lag).map(|x| x * x).sum::<f64>().sqrt().max(normal_error);
        if error > 0.0 { normal(product(lag).sum::<f64>() / error, 1).p } else { 1.0 }
    };
    let own = match exact {
        Exact::Law(law) => {
            let mut histogram = Histogram::default();
            values.iter().for_each(|&value| histogram.add(value as usize));
            let total: f64 = law.iter().sum();
            let is_possible =
                histogram.counts().all(|(value, _)| law[value] * count > 1e-9 * total);
            against_law(&histogram, law).map_or(1.0, |evidence| evidence.p) * f64::from(is_possible)
        }
        Exact::Mean(exact) => normal((mean - exact) * count / product(0).sum::<f64>().sqrt(), 1).p,
        Exact::Unknown => 1.0,
    };
    own.min(correlated(1)).min(correlated(16))
}

/// A user's own route must not warn, in the cells that come with `true`.
fn assert_right_or_warned(cells: impl IntoIterator<Item = (Cell, bool)>) {
    let mut faults = Vec::new();
    for (cell, is_promised) in cells {
        for (route, spec) in cell.routes().iter().enumerate() {
            let p = spec.caveat().is_none().then(|| cell.fit(spec));
            let (n, natural, length) = (spec.n, spec.natural, spec.length);
            let line = format!(
                "n {n}, natural {natural}, {}, {} {length}: {p:?}",
                spec.constraints,
                spec.sampler()
            );
            println!("{line}");
            let may_warn = !is_promised || route > 1;
            faults.extend(p.map_or(!may_warn, |p| p < THRESHOLD).then_some(line));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The spec of a file from before its request was corrected. It still draws those posets.
fn assert_superseded_fails(name: &str, cell: &Cell) {
    let path = format!("{}/tests/fixtures/format-{name}.bin", env!("CARGO_MANIFEST_DIR"));
    let file = PosetFile::open(path).unwrap();
    assert!(file.spec().caveat().is_some() && cell.fit(file.spec()) < THRESHOLD);
}

fn natural(n: usize, method: Method) -> Request {
    Request::new(n, 1).natural(true).method(method)
}

/// Upside down, with the labels reversed, if `dual`.
fn sources(arcs: &Matrix, dual: bool) -> Vec<usize> {
    let (n, levels) = (arcs.n(), &profile::levels(arcs, false)[usize::from(dual)]);
    (0..n).filter(|&x| levels[if dual { n - 1 - x } else { x }] == 0).collect()
}

/// With so many sources, or sinks if `dual`.
fn grown(n: usize, method: Method, growth: Growth, ends: Option<usize>, dual: bool) -> Cell {
    use Constraint::*;
    let [end, fan, other_fan] = if dual {
        [Maximal, MaxOutDegree, MaxInDegree]
    } else {
        [Minimal, MaxInDegree, MaxOutDegree]
    };
    let request = match growth {
        Growth::InDegree(most) => natural(n, method).constrain(fan, 0..=most),
        Growth::Chains => natural(n, method).constrain(fan, 0..=1).constrain(other_fan, 0..=1),
        Growth::TwoLevels(most) => natural(n, method).constrain(fan, 0..=most).height(1..=2),
    };
    let early = ends.unwrap_or(n);
    let measure = move |arcs: &Matrix| {
        let sources = sources(arcs, dual);
        vec![sources.partition_point(|&x| x < early) as f64, sources.iter().sum::<usize>() as f64]
    };
    let law = growth.early_sources(n, early, ends.map_or((0, n), |ends| (ends, ends)));
    Cell {
        request: ends.map_or(request.clone(), |ends| request.constrain(end, ends..=ends)),
        exact: vec![Exact::Law(law), Exact::Unknown],
        measure: Box::new(measure),
    }
}

pub fn many_sources_lie_where_they_should() {
    let cell = || grown(100, Method::Dag, Growth::InDegree(4), Some(50), false);
    let spec = cell().request.build().unwrap();
    assert!(spec.caveat().is_none() && cell().fit(&spec) > THRESHOLD);
    assert_superseded_fails("v3-sources", &cell());
}

pub fn natural_networks_by_their_sources_and_sinks() {
    use Method::{Dag, Uniform};
    let shapes = [
        (13, Dag, Growth::InDegree(2), Some(5)),
        (30, Dag, Growth::InDegree(3), Some(10)),
        (31, Dag, Growth::InDegree(8), Some(23)),
        (50, Dag, Growth::InDegree(4), None),
        (101, Dag, Growth::InDegree(4), Some(18)),
        (300, Dag, Growth::InDegree(3), Some(76)),
        (14, Uniform, Growth::InDegree(1), Some(7)),
        (64, Uniform, Growth::InDegree(1), None),
        (100, Uniform, Growth::InDegree(1), Some(40)),
        (40, Uniform, Growth::Chains, None),
        (75, Uniform, Growth::Chains, Some(4)),
        (200, Uniform, Growth::Chains, Some(100)),
    ];
    let cell =
        |(index, (n, method, growth, ends))| (grown(n, method, growth, ends, index % 2 == 1), true);
    assert_right_or_warned(shapes.into_iter().enumerate().map(cell));
}

fn by_edges((n, edges, most): (usize, usize, usize)) -> Cell {
    let measure =
        move |arcs: &Matrix| vec![arcs.pairs().filter(|&(_, y)| y < n / 2).count() as f64];
    Cell {
        request: natural(n, Method::Dag).edges(edges..=edges).max_in_degree(most),
        exact: vec![Exact::Law(counts::early_edges(n, n / 2, edges, most))],
        measure: Box::new(measure),
    }
}

pub fn natural_dags_by_their_edges() {
    let shapes = [(15, 30, 3), (60, 30, 2), (100, 380, 4), (250, 500, 5)];
    assert_right_or_warned(shapes.map(|shape| (by_edges(shape), true)));
}

fn levelled(n: usize, natural: bool, (low, high): (usize, usize)) -> Cell {
    let laws = match natural {
        true => counts::natural_levels(n, (low, high)),
        // A level 16 larger than the mean has no weight to speak of.
        false => counts::labelled_levels(n, (low, high), n / high.min(1 + 3 * n / 4) + 16),
    };
    let measure = |arcs: &Matrix| {
        let [depths, _] = profile::levels(arcs, false);
        let height = depths.iter().max().unwrap() + 1;
        let size =
            |below: u16| depths.iter().filter(|&&depth| depth + below == height).count() as f64;
        vec![height.into(), size(1), size(2)]
    };
    let request = Request::new(n, 1).method(Method::Dag).natural(natural).height(low..=high);
    Cell { request, exact: laws.map(Exact::Law).into(), measure: Box::new(measure) }
}

/// The sampler of levels itself, also where the Metropolis chain is right and so keeps the request.
fn by_levels(cell: &Cell) -> Spec {
    let spec = cell.request.checked().unwrap();
    let spec = spec.by(&crate::request::Route::levels(&spec));
    Spec { length: spec.default_length(), ..spec }
}

pub fn labelled_levels_are_exact() {
    let cases = [
        (1, 1, 1),
        (4, 1, 4),
        (9, 2, 3),
        (13, 12, 13),
        (40, 5, 8),
        (60, 1, 60),
        (60, 50, 57),
        (90, 3, 3),
    ];
    for (n, low, high) in cases {
        let cell = levelled(n, false, (low, high));
        assert!(cell.fit(&by_levels(&cell)) > THRESHOLD, "{n}, {low}..{high}");
    }
}

pub fn natural_levels_are_right_at_a_quarter_of_their_sweeps() {
    for (n, low, high) in
        [(5, 1, 5), (16, 15, 15), (17, 1, 17), (18, 12, 14), (24, 6, 6), (45, 2, 4), (100, 3, 3)]
    {
        let cell = levelled(n, true, (low, high));
        let p = |part: u64| {
            cell.fit(&Spec { length: super::levels::SWEEPS * part / 4, ..by_levels(&cell) })
        };
        assert!(p(4).min(p(1)) > THRESHOLD && p(0) < THRESHOLD, "{n}, {low}..{high}");
    }
}

pub fn dags_by_their_levels() {
    let labelled = [
        (13, 3, 3),
        (16, 2, 2),
        (24, 4, 4),
        (22, 3, 3),
        (30, 1, 8),
        (50, 20, 20),
        (90, 3, 3),
        (120, 10, 10),
        (300, 2, 2),
        (1000, 5, 5),
    ];
    let natural = [(14, 3, 3), (18, 14, 14), (24, 6, 6), (22, 3, 3), (100, 3, 3), (200, 1, 2)];
    let cells =
        labelled.map(|case| (false, case)).into_iter().chain(natural.map(|case| (true, case)));
    assert_right_or_warned(
        cells.map(|(natural, (n, low, high))| (levelled(n, natural, (low, high)), true)),
    );
    assert_superseded_fails("v3-levels", &levelled(90, false, (3, 3)));
}

/// A bound on the degrees that binds nothing takes natural DAGs from the sampler of levels to guided moves.
pub fn guided_heights_and_relations() {
    let dags = [(14, 9, 9), (18, 12, 15), (22, 6, 6)].map(|(n, low, high)| {
        let cell = levelled(n, true, (low, high));
        Cell { request: cell.request.max_in_degree(n), ..cell }
    });
    let chains = [(13, 4, 12), (40, 5, 50), (120, 6, 200)].map(|(n, height, relations)| {
        let request = natural(n, Method::Uniform).max_in_degree(1).max_out_degree(1);
        let law = counts::blocks(n, height, relations);
        by_minimal(request.height(1..=height).relations(relations), Exact::Law(law))
    });
    for cell in dags.iter().chain(&chains) {
        let spec = cell.request.clone().stream(4).build().unwrap();
        assert!(spec.explain().contains("guided") && spec.caveat().is_none(), "{}", spec.explain());
        assert!(cell.fit(&spec) > THRESHOLD, "{}", spec.constraints);
    }
}

fn by_minimal(request: Request, exact: Exact) -> Cell {
    Cell {
        request,
        exact: vec![exact],
        measure: Box::new(|arcs| vec![sources(arcs, false).len() as f64]),
    }
}

/// A DAG of height 2 is its own Hasse diagram.
pub fn two_layers_by_their_sizes() {
    let cell = |n: usize, covers: Option<usize>, dag: bool| {
        let (arcs, method) = if dag {
            (Constraint::Edges, Method::Dag)
        } else {
            (Constraint::Covers, Method::Uniform)
        };
        let request = Request::new(n, 1).method(method).height(2..=2);
        let request =
            covers.map_or(request.clone(), |covers| request.constrain(arcs, covers..=covers));
        by_minimal(request, Exact::Law(counts::minimal_of_two_layers(n, covers)))
    };
    let posets =
        [(13, 38), (20, 80), (30, 190), (40, 60), (40, 200), (50, 500), (60, 600), (100, 2000)];
    let posets = posets.map(|(n, covers)| (cell(n, Some(covers), false), n < 20));
    let dags =
        [(14, 25), (40, 200), (100, 1200)].map(|(n, edges)| (cell(n, Some(edges), true), false));
    assert_right_or_warned(posets.into_iter().chain(dags).chain([(cell(60, None, false), true)]));
    assert_superseded_fails("v2-halves", &cell(100, Some(2000), false));
}

pub fn oriented_trees() {
    let cell = |n: usize| {
        let request = Request::new(n, 1).covers(n - 1..=n - 1).connected(true);
        (by_minimal(request, Exact::Mean(counts::mean_minimal_of_trees(n))), true)
    };
    assert_right_or_warned([13, 47, 200].map(cell));
}

/// Above a least element lies any poset on m others, whose mean covers are (m − 1)/2 times its mean minimal ones.
pub fn one_minimal_element() {
    let cell = |n: usize| {
        let measure = move |arcs: &Matrix| {
            let atoms = crate::bits::row::count(arcs.row(sources(arcs, false)[0])) as f64;
            vec![arcs.count() as f64 - atoms * n as f64 / 2.0]
        };
        let request = Request::new(n, 1).minimal(1..=1);
        (Cell { request, exact: vec![Exact::Mean(0.0)], measure: Box::new(measure) }, true)
    };
    assert_right_or_warned([13, 30, 300].map(cell));
}

/// The spec of stream 5, which must have this sampler, no warning and the right distribution.
fn assert_right_in_stream_5(cell: &Cell, sampler: &str) -> Spec {
    let spec = cell.request.clone().stream(5).build().unwrap();
    let (p, what) =
        (cell.fit(&spec), format!("n {}, {}: {}", spec.n, spec.constraints, spec.explain()));
    println!("{p} {what}");
    assert!(
        spec.explain().contains(sampler) && spec.caveat().is_none() && p > THRESHOLD,
        "{p} {what}"
    );
    spec
}

/// A bound on the other degree that binds nothing takes a request from the exact draw to a chain.
fn on_a_chain(cell: Cell) -> Cell {
    let spec = cell.request.clone().stream(5).checked().unwrap();
    let free = [Constraint::MaxInDegree, Constraint::MaxOutDegree].into_iter();
    let free = free.filter(|&bound| spec.constraint(bound).is_none());
    Cell {
        request: free.fold(cell.request, |request, bound| request.constrain(bound, 0..=spec.n)),
        ..cell
    }
}

pub fn one_bound_on_the_degree_is_drawn_exactly() {
    use Method::{Dag, Uniform};
    let cells = [
        grown(6, Dag, Growth::InDegree(4), None, false),
        grown(200, Dag, Growth::InDegree(70), None, true),
        grown(60, Dag, Growth::InDegree(3), Some(20), true),
        grown(30, Dag, Growth::InDegree(20), Some(29), false),
        grown(300, Uniform, Growth::InDegree(1), Some(2), false),
        by_edges((100, 385, 4)),
        by_edges((80, 10, 30)),
    ];
    let specs = cells.each_ref().map(|cell| assert_right_in_stream_5(cell, "bounded-degree"));
    // One source more is a wrong sampler.
    let wrong = grown(60, Dag, Growth::InDegree(3), Some(21), true);
    assert!(wrong.fit(&specs[2]) < THRESHOLD);
}

pub fn arc_lists_and_exact_draws_at_large_sizes() {
    use Method::{Dag, Uniform};
    let exact = || {
        [
            grown(1000, Dag, Growth::InDegree(3), None, false),
            grown(1000, Dag, Growth::InDegree(4), Some(500), true),
            grown(700, Uniform, Growth::InDegree(1), Some(100), false),
            grown(5000, Dag, Growth::InDegree(2), Some(1000), false),
            by_edges((400, 1570, 4)),
            by_edges((2000, 3000, 3)),
        ]
    };
    exact().iter().for_each(|cell| _ = assert_right_in_stream_5(cell, "bounded-degree"));
    let chains = |n| natural(n, Uniform).max_in_degree(1).max_out_degree(1);
    let leaves = |arcs: &Matrix| vec![sources(arcs, true).len() as f64];
    let trees = natural(500, Dag).max_in_degree(1).connected(true);
    let others = [
        grown(400, Uniform, Growth::Chains, Some(200), false),
        grown(1000, Uniform, Growth::TwoLevels(2), Some(400), true),
        by_minimal(chains(400).height(16..=16), Exact::Law(counts::blocks_of_a_height(400, 16))),
        by_minimal(chains(330).height(4..=4), Exact::Law(counts::blocks_of_a_height(330, 4))),
        Cell { request: trees, exact: vec![Exact::Mean(250.0)], measure: Box::new(leaves) },
    ];
    let mut rejected = 0;
    for cell in exact().map(on_a_chain).into_iter().chain(others) {
        let spec = assert_right_in_stream_5(&cell, "arc-lists");
        if spec.n <= 1000 {
            // The wrong sampler makes no sweep, and so repeats the networks that its pilot reached.
            rejected += usize::from(cell.fit(&Spec { length: 0, ..spec }) < THRESHOLD);
        }
    }
    assert!(rejected >= 3, "{rejected}");
}

/// Disjoint chains with a number of relations, at a size where the guided pilot is a brief one.
pub fn brief_guided_pilots() {
    let (n, height, relations) = (128, 8, 330);
    let request = natural(n, Method::Uniform).max_in_degree(1).max_out_degree(1);
    let law = Exact::Law(counts::blocks(n, height, relations));
    let cell = by_minimal(request.height(1..=height).relations(relations), law);
    let spec = assert_right_in_stream_5(&cell, "guided");
    let full = cell.request.clone().stream(4).build().unwrap();
    let first = |spec: &Spec| Generator::new(spec).unwrap().next();
    assert_ne!(first(&spec), first(&full), "the pilot was not shortened");
}
