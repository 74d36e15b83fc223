//! Experiments on the chain on Hasse diagrams, and on the pilot of rejection.

use std::collections::HashMap;

use crate::bits::matrix::Matrix;
use crate::bits::random::Key;
use crate::constraints::Constraints;
use crate::poset::{every, symmetry};
use crate::request::Route;
use crate::samplers::{StartChoice, rejection};
use crate::stats::significance::chi_squared;
use crate::{
    Constraint, Generator, Histogram, Poset, Request, Result, Runtime, Sample, Simd, Spec,
};

/// A project network as PSPLIB has them: three first and three last jobs, and degrees of at most 3.
pub fn project(n: usize, covers: usize) -> Request {
    let ends = Request::new(n, 1).covers(covers..=covers).minimal(3..=3).maximal(3..=3);
    ends.max_in_degree(3).max_out_degree(3)
}

/// The spec of the chain on Hasse diagrams at its default length, even where rejection would serve.
pub fn by_chain(request: &Request) -> Result<Spec> {
    let spec = request.clone().steps(0).build()?;
    Ok(Spec { length: spec.default_length(), ..spec })
}

/// The spec of the lanes at their default length, even where the Metropolis chain would be faster.
pub fn by_lanes(request: &Request) -> Result<Spec> {
    let spec = request.clone().sweeps(1).build()?;
    Ok(Spec { length: spec.default_length(), ..spec })
}

/// The starts that a chain's pilot found.
pub fn starts(spec: &Spec) -> usize {
    let simd = Simd::widest();
    match &spec.route {
        Route::HasseMetropolis(_, memo) => {
            spec.metropolis_pilot(memo, simd).map_or(0, |pilot| pilot.diagrams.starts.len())
        }
        Route::HeatBath(moves, _, memo) => {
            spec.heat_bath_pilot(*moves, memo, simd).map_or(0, |pilot| pilot.diagrams.starts.len())
        }
        _ => 0,
    }
}

/// `count` runs of a spec's chain, each of so many steps and with another seed. They begin at one
/// start as it was built, or else where a user's do.
pub fn runs(spec: &Spec, start: Option<usize>, steps: u64, count: u64) -> Result<Sample<'static>> {
    let seed = spec.seed ^ steps.rotate_left(32) ^ start.map_or(0, |start| 1 << (20 + start));
    let spec = Spec { seed, length: steps, ..spec.clone() };
    let origin = start.map_or(StartChoice::Any, StartChoice::Built);
    Sample::generate(Generator::from_origin(&spec, origin, Runtime::default())?, count)
}

/// The heights, and the widths, of all the candidates that the pilot of rejection may look at.
pub fn pilot_candidates(request: &Request) -> Result<[Histogram; 2]> {
    let spec = request.build()?;
    let cost = spec.cost(Simd::widest())?;
    let size = |width| rejection::pilot_size(spec.n, width, cost, rejection::PILOT_NANOS).1;
    let (mut pool, mut seen) = (spec.candidates(Simd::widest())?, <[Histogram; 2]>::default());
    for tried in 0..size(false) {
        let poset = pool.draw();
        seen[0].add(poset.height());
        if tried < size(true) {
            seen[1].add(poset.width());
        }
    }
    Ok(seen)
}

/// Every constraint that applies, at exactly its value for this poset or DAG.
pub fn tightest(poset: &Poset, edges: Option<&Matrix>) -> Constraints {
    let mut constraints = Constraints::default();
    for &constraint in Constraint::ALL {
        let (value, (of_posets, of_dags)) =
            (constraint.measure(poset, edges), constraint.applies());
        let applies = if edges.is_some() { of_dags } else { of_posets };
        let range = if constraint.is_ceiling() { 0..=value } else { value..=value };
        let is_split = constraint == Constraint::Components && value != 1;
        constraints.set(constraint, (applies && !is_split).then_some(range));
    }
    constraints
}

/// For every `stride`th class on at most seven elements, and half of the time a random half of its
/// tightest constraints: the p-value that the chain draws the classes that meet them in proportion to
/// their labellings. Classes expected fewer than five times are pooled.
pub fn fits_over_classes(n: usize, stride: usize, count: u64) -> Result<Vec<(String, f64)>> {
    let (classes, mut stream) = (every::all_classes(n), Key::new(0, 0, n).stream(0));
    let fit = |class: &Poset| {
        let (keep_all, tight) = (stream.coin(), tightest(class, None));
        let kept = tight
            .iter()
            .filter(|&(c, _)| keep_all || stream.coin() || c == Constraint::MaxInDegree);
        let spec = by_chain(&kept.fold(Request::new(n, 1), |r, (c, range)| r.constrain(c, range)))?;
        let mut drawn: HashMap<u64, f64> = HashMap::new();
        runs(&spec, None, spec.length, count)?.map_posets(
            |_, poset| symmetry::fingerprint(poset.rows()),
            |class| {
                *drawn.entry(class).or_default() += 1.0;
                Ok(())
            },
        )?;
        let members = classes.iter().filter(|poset| spec.constraints.admit(poset, None));
        let cell = |poset: &Poset| {
            let found = drawn.get(&symmetry::fingerprint(poset.rows())).copied().unwrap_or(0.0);
            [found, 1.0 / symmetry::automorphisms(poset.rows(), &[])]
        };
        let cells: Vec<_> = members.map(cell).collect();
        let scale = count as f64 / cells.iter().map(|cell| cell[1]).sum::<f64>();
        let (mut cells, rare): (Vec<_>, Vec<_>) =
            cells.into_iter().partition(|c| c[1] * scale >= 5.0);
        cells.extend(rare.into_iter().reduce(|a, b| [a[0] + b[0], a[1] + b[1]]));
        let statistic =
            cells.iter().map(|[found, w]| (found - w * scale).powi(2) / (w * scale)).sum();
        let p = if cells.len() > 1 { chi_squared(statistic, cells.len() - 1).p } else { 1.0 };
        Ok((spec.describe_constraints(), p))
    };
    classes.iter().step_by(stride).map(fit).collect()
}
