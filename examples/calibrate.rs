//! The measurements behind the defaults, as the Markdown tables of the docs.
//!
//! ```text
//! cargo run --release --features lab --example calibrate -- EXPERIMENT [N ...]
//! ```
//!
//! Unless an experiment says otherwise, a p-value compares the histograms of relations, covers, height, minimal and
//! inner elements, and is the least of the five, times five.

use std::process::{Command, Stdio};

use posetgen::lab::{self, Extreme, Profile, Survey, agreement};
use posetgen::{Error, Generator, Law, Method, Request, Result, Runtime, Sample, Spec};

const STRENGTHS: [f64; 11] = [0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97];

const MILLION: u64 = 1_000_000;

/// An experiment's name, its table's heading, its sizes unless others are given, and its row.
type Experiment = (&'static str, &'static str, &'static [usize], fn(usize) -> Result<String>);

const EXPERIMENTS: [Experiment; 17] = [
    (
        "uniform",
        "default sweeps | p at 1/8 of them | at 1/4 | at 1/2 | at the default",
        &[
            2, 3, 5, 8, 12, 16, 20, 24, 28, 32, 36, 38, 40, 44, 45, 48, 52, 53, 56, 64, 65, 72, 81,
            96, 104, 128,
        ],
        uniform,
    ),
    (
        "uniform-2",
        "default sweeps | p at 1/4 of them | at 1/2 | at the default",
        &[9, 12, 16, 20, 24, 28, 32, 36, 40, 44, 45, 53, 61, 64, 72, 73, 80, 93],
        uniform_2,
    ),
    ("other-chain", "runs | p", &[10, 16, 24, 32, 40, 48, 56, 64], |n| other_chain(n, 1)),
    ("other-chain-2", "runs | p", &[16, 32, 40, 64], |n| other_chain(n, 2)),
    (
        "fixed-2",
        "sweeps | runs | 0.03 | 0.1 | 0.2 | 0.3 | 0.4 | 0.5 | 0.6 | 0.7 | 0.8 | 0.9 | 0.97",
        &[20, 32, 44, 60],
        fixed_2,
    ),
    (
        "dag",
        "samples | p at 2 n² steps | at 5 n² | at 10 n² | at the default",
        &[2, 4, 8, 16, 32, 64, 128],
        dag,
    ),
    (
        "fixed",
        "sweeps | runs | 0.03 | 0.1 | 0.2 | 0.3 | 0.4 | 0.5 | 0.6 | 0.7 | 0.8 | 0.9 | 0.97",
        &[12, 20, 32, 44, 60],
        fixed,
    ),
    (
        "unlabelled",
        "cap | proposals | largest weight seen | error with no reweighting | error at half the cap | error at the cap",
        &[10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64],
        unlabelled,
    ),
    (
        "shapes",
        "constraints | default steps | runs | p at 1/16 of them | at the default",
        &[30, 60, 120, 1000],
        shapes,
    ),
    (
        "lanes",
        "covers | law | default sweeps | runs | p at 1 sweep | at the default | against the general chain",
        &[30, 60, 120, 300],
        lanes,
    ),
    (
        "natural-law",
        "default sweeps | runs | p at 1/16 of them | at the default | against the general chain",
        &[12, 20, 28, 32, 36],
        natural_law,
    ),
    (
        "layers",
        "runs | 0.03 | 0.1 | 0.2 | 0.3 | 0.4 | 0.5 | 0.6 | 0.7 | 0.8 | 0.9 | 0.97",
        &[90, 120, 300, 1000],
        layers,
    ),
    ("natural", "runs | 0.355 | 0.37 | 0.38 | 0.39", &[90, 120], natural),
    ("sweeps-agree", "runs | 0.03 | 0.9 | 0.97", &[64, 90], sweeps_agree),
    ("classes", "constraint sets | runs each | least p, times the sets", &[5, 6, 7], classes),
    ("exact-caps", "cap | largest weight of any class", &[3, 4, 5, 6, 7, 8, 9, 10, 11], exact_cap),
    ("false-alarms", "law | checks | rejected", &[3, 6, 9, 40, 128], false_alarms),
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let usage = || {
        Error::Invalid(format!("usage: calibrate {} [N ...]", EXPERIMENTS.map(|e| e.0).join("|")))
    };
    let (name, sizes) = arguments.split_first().ok_or_else(usage)?;
    let &(_, heading, defaults, row) =
        EXPERIMENTS.iter().find(|experiment| experiment.0 == name).ok_or_else(usage)?;
    let sizes: Vec<usize> =
        sizes.iter().map(|n| n.parse().map_err(|_| usage())).collect::<Result<_>>()?;
    println!("| n | {heading} |\n|{}", "---|".repeat(heading.matches('|').count() + 2));
    for &n in if sizes.is_empty() { defaults } else { &sizes } {
        println!("| {n} | {} |", row(n)?);
    }
    Ok(())
}

fn show(p: f64) -> String {
    match p {
        0.01.. => format!("{p:.2}"),
        1e-9.. => format!("{p:.0e}"),
        _ => "0".into(),
    }
}

/// Each of `efforts`, with a seed of its own, against a reference sample.
fn ladder<const RUNGS: usize>(
    efforts: [u64; RUNGS],
    reference: u64,
    count: u64,
    request: impl Fn(u64, u64) -> Request,
) -> Result<String> {
    let reference = lab::profile(&request(0, reference), count)?;
    let rung = |(seed, effort)| match effort {
        0 if seed < RUNGS as u64 => Ok("–".into()),
        _ => Ok(show(agreement(&lab::profile(&request(seed, effort), count)?, &reference))),
    };
    Ok((1..).zip(efforts).map(rung).collect::<Result<Vec<_>>>()?.join(" | "))
}

/// A million posets against a million after four times the sweeps, and at least 16.
fn uniform(n: usize) -> Result<String> {
    let default = Request::new(n, 0).build()?.sweeps().unwrap_or(0);
    let efforts = [8, 4, 2, 1].map(|part| default.div_ceil(part));
    let request = |seed, sweeps| Request::new(n, seed).sweeps(sweeps);
    Ok(format!("{default} | {}", ladder(efforts, (4 * default).max(16), MILLION, request)?))
}

/// A million posets of stream 2 against a million of stream 1 after twice its sweeps.
fn uniform_2(n: usize) -> Result<String> {
    let default = |stream| Request::new(n, 0).stream(stream).build().map(|spec| spec.sweeps());
    let (old, new) = (default(1)?.unwrap_or(0), default(2)?.unwrap_or(0));
    // The reference has seed 0.
    let request =
        |seed, sweeps| Request::new(n, seed).stream(1 + u32::from(seed > 0)).sweeps(sweeps);
    Ok(format!("{new} | {}", ladder([new / 4, new / 2, new], 2 * old, MILLION, request)?))
}

/// At each order strength: half of stream 2's default, and then all of it, against stream 1's.
fn fixed_2(n: usize) -> Result<String> {
    let (runs, mut sweeps) = (fixed_runs(n), 0);
    let mut rows = [Vec::new(), Vec::new()];
    for strength in STRENGTHS {
        let request = |seed| Request::new(n, seed).order_strength(strength);
        sweeps = request(0).stream(2).build()?.sweeps().unwrap_or(0);
        let old = lab::profile(&request(0), runs)?;
        for (part, row) in [2, 1].into_iter().zip(&mut rows) {
            let new = lab::profile(&request(part).stream(2).sweeps(sweeps / part), 2 * runs)?;
            row.push(show(agreement(&new, &old)));
        }
    }
    let [half, whole] = rows.map(|row| row.join(" | "));
    Ok(format!("{} | {runs} | {half} |\n| {n} | {sweeps} | {runs} | {whole}", sweeps / 2))
}

fn fixed_runs(n: usize) -> u64 {
    512 * (1_000_000 / (n * n * n) as u64).clamp(2, 64)
}

/// A million posets against independent runs of the redraw chain from a total order.
fn other_chain(n: usize, stream: u32) -> Result<String> {
    let runs = (3e10 as u64 / (10 * n * n * lab::redraw_sweeps(n)) as u64).next_multiple_of(1000);
    let other = Profile::of_redraw_chain(n, lab::redraw_sweeps(n), runs, Runtime::default())?;
    Ok(format!(
        "{runs} | {}",
        show(agreement(&lab::profile(&Request::new(n, 1).stream(stream), MILLION)?, &other))
    ))
}

/// The closures of DAGs, against those after twice the default steps.
fn dag(n: usize) -> Result<String> {
    let request = |seed| Request::new(n, seed).method(Method::Dag);
    let (default, square) = (request(0).build()?.steps().unwrap_or(0), (n * n) as u64);
    let count = (32 * MILLION / square).min(MILLION);
    let efforts = [2 * square, 5 * square, 10 * square, default];
    Ok(format!(
        "{count} | {}",
        ladder(efforts, 2 * default, count, |seed, steps| request(seed).steps(steps))?
    ))
}

/// At each order strength, the worst agreement among the default start and the two extreme ones.
fn fixed(n: usize) -> Result<String> {
    let groups = fixed_runs(n) / 512;
    let (mut cells, mut sweeps) = (Vec::new(), 0);
    for strength in STRENGTHS {
        let request = Request::new(n, 1).order_strength(strength);
        let spec = request.build()?;
        sweeps = spec.sweeps().unwrap_or(0);
        let from =
            |start| lab::from_extreme(start, n, spec.relations().unwrap_or(0), sweeps, groups);
        let (layered, low, high) = (
            lab::profile(&request, 512 * groups)?,
            from(Extreme::Antichain)?,
            from(Extreme::TotalOrder)?,
        );
        let worst =
            agreement(&layered, &low).min(agreement(&layered, &high)).min(agreement(&low, &high));
        cells.push(show((3.0 * worst).min(1.0)));
    }
    Ok(format!("{sweeps} | {} | {}", 512 * groups, cells.join(" | ")))
}

/// A user's posets, and posets cut short at the first start, against runs of four times the default
/// from every start as it was built. These p-values are over the ten statistics of a survey.
fn shapes(n: usize) -> Result<String> {
    let degrees = || Request::new(n, 1).max_in_degree(3).max_out_degree(3);
    let project = |covers| lab::project(n, covers);
    let tall = |height| Request::new(n, 1).height(height..=height);
    let cases = match n {
        30 => vec![
            (project(42), 10_000),
            (project(62), 10_000),
            (tall(15), 3000),
            (tall(9).order_strength(0.46), 2000),
            (Request::new(n, 1).width(3..=3), 2000),
            (degrees().method(Method::Dag).edges(50..=50).connected(true), 10_000),
        ],
        60 => vec![(project(106), 4000), (tall(20), 400)],
        120 => vec![(project(214), 2000), (project(214).height(16..=16).relations(1978), 400)],
        _ => vec![(degrees().covers(2 * n..=2 * n), 100)],
    };
    let row = |(request, count): (Request, u64)| {
        let spec = lab::by_chain(&request)?;
        let steps = spec.steps().unwrap_or(0);
        let p = against_long_runs(&spec, (Some(0), steps / 16), count)?;
        Ok(format!("{} | {steps} | {count} | {p}", spec.describe_constraints()))
    };
    rows(n, cases.into_iter().map(row))
}

fn rows(n: usize, rows: impl Iterator<Item = Result<String>>) -> Result<String> {
    Ok(rows.collect::<Result<Vec<_>>>()?.join(&format!(" |\n| {n} | ")))
}

/// Runs of a short length from some start, and then a user's posets, against four times the default.
fn against_long_runs(spec: &Spec, short: (Option<usize>, u64), count: u64) -> Result<String> {
    let length = spec.steps().or(spec.sweeps()).unwrap_or(0);
    let survey = |(start, length)| Survey::of(lab::runs(spec, start, length, count)?);
    let long = (0..lab::starts(spec)).map(|start| survey((Some(start), 4 * length)));
    let long = long.collect::<Result<Vec<_>>>()?;
    let worst = |ours: Survey| {
        show(long.iter().fold(1.0, |p: f64, run| p.min(ours.agreement(run) * long.len() as f64)))
    };
    Ok(format!("{} | {}", worst(survey(short)?), worst(survey((None, length))?)))
}

/// The lanes against their own long runs, and against a twentieth as many of the Metropolis chain.
fn lanes_row(request: &Request, part: u64, count: u64) -> Result<String> {
    let (spec, chain) = (lab::by_lanes(request)?, lab::by_chain(request)?);
    let sweeps = spec.sweeps().unwrap_or(0);
    let p = against_long_runs(&spec, (Some(0), (sweeps / part).max(1)), count)?;
    let general = Survey::of(Sample::generate(Generator::new(&chain)?, count / 20)?)?;
    let ours = Survey::of(Sample::generate(Generator::new(&spec)?, count)?)?;
    Ok(format!("{sweeps} | {count} | {p} | {}", show(ours.agreement(&general))))
}

/// Projects of PSPLIB's middle complexity, and at n = 30 of its highest too.
fn lanes(n: usize) -> Result<String> {
    let complexities = if n == 30 { &[18, 21][..] } else { &[18] };
    let cases = complexities.iter().flat_map(|tenths| [true, false].map(|law| (tenths, law)));
    let row = |(tenths, natural): (&usize, bool)| {
        let covers = (tenths * (n + 2)).div_ceil(10) - 6;
        let request = lab::project(n, covers).stream(3).natural(natural);
        let law = if natural { Law::Natural } else { Law::Labelled };
        let count = (90 * MILLION / (n * n) as u64).next_multiple_of(1000);
        Ok(format!("{covers} | {law} | {}", lanes_row(&request, u64::MAX, count)?))
    };
    rows(n, cases.map(row))
}

/// The natural distribution without constraints.
fn natural_law(n: usize) -> Result<String> {
    lanes_row(&Request::new(n, 1).natural(true), 16, if n <= 32 { 40_000 } else { 10_000 })
}

/// Past n = 60: the default against six times its sweeps, on a survey with the phase.
fn layers(n: usize) -> Result<String> {
    let count = if n <= 120 { 500 } else { 200 };
    let cell = |strength| {
        let request = |seed| Request::new(n, seed).order_strength(strength);
        let spec = request(1).build()?;
        let wavelength = lab::wavelength(&Generator::new(&spec)?.take(20).collect::<Vec<_>>());
        let survey =
            |spec| Survey::with_phase(Sample::generate(Generator::new(spec)?, count)?, wavelength);
        let long = request(2).sweeps(6 * spec.sweeps().unwrap_or(0)).build()?;
        Ok(show(survey(&spec)?.agreement(&survey(&long)?)))
    };
    Ok(format!(
        "{count} | {}",
        STRENGTHS.map(cell).into_iter().collect::<Result<Vec<_>>>()?.join(" | ")
    ))
}

/// Against the unconstrained posets that happen to have that many relations.
fn natural(n: usize) -> Result<String> {
    const RUNS: u64 = 500;
    let cell = |strength| {
        let spec = Request::new(n, 1).order_strength(strength).build()?;
        let ours = Survey::of(Sample::generate(Generator::new(&spec)?, 4 * RUNS)?)?;
        Ok(show(ours.agreement(&lab::naturally(n, spec.relations().unwrap_or(0), RUNS)?)))
    };
    let cells = [0.355, 0.37, 0.38, 0.39].map(cell).into_iter().collect::<Result<Vec<_>>>()?;
    Ok(format!("{RUNS} | {}", cells.join(" | ")))
}

/// Where layers are thin enough for the sliced chain to mix: against 1,024 of its sweeps from an extreme.
fn sweeps_agree(n: usize) -> Result<String> {
    let cell = |(strength, from)| {
        let request = Request::new(n, 1).order_strength(strength);
        let other = lab::from_extreme(from, n, request.build()?.relations().unwrap_or(0), 1024, 2)?;
        Ok(show(agreement(&lab::profile(&request, 1024)?, &other)))
    };
    let cases =
        [(0.03, Extreme::Antichain), (0.9, Extreme::TotalOrder), (0.97, Extreme::TotalOrder)];
    Ok(format!("1024 | {}", cases.map(cell).into_iter().collect::<Result<Vec<_>>>()?.join(" | ")))
}

/// Chi-squared over the classes that meet each of many sets of constraints.
fn classes(n: usize) -> Result<String> {
    const RUNS: u64 = 1000;
    let fits = lab::fits_over_classes(n, if n < 7 { 1 } else { 7 }, RUNS)?;
    let (worst, p) = fits.iter().min_by(|a, b| a.1.total_cmp(&b.1)).cloned().unwrap_or_default();
    eprintln!("the worst set: {worst}");
    Ok(format!("{} | {RUNS} | {}", fits.len(), show((p * fits.len() as f64).min(1.0))))
}

/// The share of the uniform distribution on classes that a cap cuts off, which bounds the total variation.
fn unlabelled(n: usize) -> Result<String> {
    let (cap, count) = (lab::unlabelled_cap(n), if n < 32 { 40 * MILLION } else { 5 * MILLION });
    let (heavy, total) = lab::unlabelled_weights(n, count)?;
    let lost =
        |cap: usize| match heavy.iter().map(|weight| (weight - cap as f64).max(0.0)).sum::<f64>() {
            0.0 => "none seen".into(),
            excess => format!("{:.0e}", excess / total),
        };
    let largest = heavy.iter().copied().fold(1.0, f64::max);
    Ok(format!(
        "{cap} | {count} | {largest} | {} | {} | {}",
        lost(1),
        lost(cap.div_ceil(2)),
        lost(cap)
    ))
}

/// Goes through every class, which needs nauty.
fn exact_cap(n: usize) -> Result<String> {
    let failed = |source| Error::Io { context: "cannot run nauty-genposetg".into(), source };
    let mut nauty = Command::new("nauty-genposetg");
    nauty.args([&n.to_string(), "o"]).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut nauty = nauty.spawn().map_err(failed)?;
    let classes = Sample::from_digraph6(nauty.stdout.take().expect("stdout is piped"), "genposetg");
    let largest = lab::largest_twin_free_group(classes);
    nauty.wait().map_err(failed)?;
    Ok(format!("{} | {}", lab::unlabelled_cap(n), largest?))
}

/// How often `check` rejects the smallest sample that it takes, when the distribution is right.
fn false_alarms(n: usize) -> Result<String> {
    const CHECKS: u64 = 10_000;
    let checks = if n < 40 { CHECKS } else { CHECKS / 2 };
    let laws = &Law::ALL[..if n < 40 { 2 } else { 1 }];
    let rejected = laws.iter().map(|&law| Ok(lab::false_alarms(n, law, checks)?.to_string()));
    let names: Vec<_> = laws.iter().map(|law| law.name()).collect();
    let rejected = rejected.collect::<Result<Vec<_>>>()?.join(", ");
    Ok(format!("{} | {checks} | {rejected}", names.join(", ")))
}
