//! Choosing among rejection, the lanes and the general chain, for a request that has constraints.

use std::sync::Arc;

use super::plan::{self, Prepared};
use super::{Method, Request, Spec};
use crate::Constraint::*;
use crate::error::ensure;
use crate::samplers::shaped::{self, Findings, Mixing, Pilot, Walker};
use crate::samplers::{Cost, Version, filter, lanes, out_of_reach, paper, sliced};
use crate::{Result, Simd};

/// Up to this size the chain draws any DAG quickly.
const SMALL_DAGS: usize = 32;

/// Up to this size the lanes are tried on labelled posets that may be dense.
const SMALL_POSETS: usize = 64;

impl Request {
    /// Completes a checked spec with its sampler, and with what that sampler's pilot finds.
    pub(super) fn route(&self, spec: Spec) -> Result<Spec> {
        let (n, forced) = (spec.n, self.chooses_a_chain() && self.steps.is_some());
        let is_common = spec.method == Method::Dag && is_common_among_dags(&spec);
        let is_plain =
            if spec.natural { self.is_a_set_of_pairs() } else { !spec.has_shape() || is_common };
        if n == 0 || (!forced && is_plain) {
            return Ok(spec);
        }
        let mut general = None;
        if !forced && suits_the_lanes(&spec) {
            match self.by_lanes(&spec)? {
                Ok(spec) => return Ok(spec),
                Err(pilot) => general = pilot,
            }
        }
        if !forced && let Some(cost) = self.rejection(&spec)? {
            return Ok(spec.by_rejection(cost));
        }
        let wanted = &spec.constraints;
        ensure!(
            !spec.unlabelled,
            Unsatisfiable,
            "unlabelled posets are constrained only by rejection, and {wanted} is too rare for \
             that at n = {n}. Widen the ranges, or ask for labelled posets"
        );
        let obstacle = match spec.natural {
            true => "sweeps do not serve this request".into(),
            false => format!("{wanted} is too rare for sweeps and rejection"),
        };
        ensure!(
            self.sweeps.is_none(),
            Unsatisfiable,
            "{obstacle} at n = {n}. Leave out sweeps: the chain on Hasse diagrams draws it, and its \
             length is set by steps"
        );
        ensure!(
            n <= shaped::MAX_ELEMENTS,
            Unsatisfiable,
            "{wanted} needs the chain on Hasse diagrams, and n = {n} is past its limit of {}",
            shaped::MAX_ELEMENTS
        );
        let pilot = general.map_or_else(|| Pilot::run(&spec.target(), Simd::widest()), Ok)?;
        Ok(spec.by_chain(pilot.findings, self.steps, Prepared::Chain(Arc::new(pilot))))
    }

    /// The spec on the lanes if nothing is faster; or else the general chain's pilot, if that was run.
    fn by_lanes(&self, spec: &Spec) -> Result<Result<Spec, Option<Pilot>>> {
        let (target, simd) = (spec.target(), Simd::widest());
        let Some(pilot) = lanes::Pilot::run(&target, simd)? else { return Ok(Err(None)) };
        let nanos = lanes::cost(&pilot, pilot.findings.steps).frozen.nanos;
        // Rejection is compared at its default length, so that given sweeps never change the sampler.
        let plain = Self { sweeps: None, ..self.clone() };
        let plain_spec = plain.checked()?;
        if plan::candidate_cost(&plain_spec).frozen.nanos < nanos
            && plain.rejection(&plain_spec)?.is_some_and(|cost| cost.frozen.nanos < nanos)
        {
            return Ok(Err(None));
        }
        if self.sweeps.is_none() && 2.0 * nanos > lanes::general_nanos(&target) {
            let general = Pilot::run(&target, simd)?;
            let cost = shaped::cost(spec.n, &general, general.findings.steps);
            if general.findings.mixing == Mixing::Agreed && cost.frozen.nanos < nanos {
                return Ok(Err(Some(general)));
            }
        }
        ensure!(
            self.sweeps != Some(0),
            Invalid,
            "with 0 sweeps the lanes would repeat a few posets: give at least 1"
        );
        Ok(Ok(spec.clone().by_chain(pilot.findings, self.sweeps, Prepared::Lanes(Arc::new(pilot)))))
    }

    /// What a poset costs by rejection, if that serves.
    fn rejection(&self, spec: &Spec) -> Result<Option<Cost>> {
        let cost = |nanos| plan::rejection_cost(spec, nanos, Simd::widest());
        self.time_for_rejection(spec).map_or(Ok(None), cost)
    }

    /// The spec that a header describes, with what a chain's pilot found if that was the sampler.
    /// No pilot runs until posets are drawn.
    pub(crate) fn restore(&self, chain: Option<Findings>, drawn_layers: bool) -> Result<Spec> {
        let spec = self.checked()?;
        let is_possible = match chain.map(|found| found.walker) {
            Some(Walker::Lanes) => suits_the_lanes(&spec) && self.sweeps != Some(0),
            Some(Walker::Chain) => {
                (1..=shaped::MAX_ELEMENTS).contains(&spec.n)
                    && (spec.natural || !spec.constraints.is_empty())
            }
            None if spec.method == Method::Dag => !spec.has_shape() || is_common_among_dags(&spec),
            None => !spec.natural || spec.n == 0,
        };
        ensure!(is_possible, Invalid, "its sampler does not go with its constraints");
        let spec =
            Spec { effort: self.steps.or(self.sweeps).unwrap_or(spec.effort), chain, ..spec };
        let superseded = spec.layered_relations().is_some() && !drawn_layers && spec.stream() == 1;
        ensure!(
            !superseded || spec.effort == 0 || spec.n <= sliced::MAX_ELEMENTS,
            Invalid,
            "too many sweeps"
        );
        Ok(Spec { superseded, ..spec })
    }

    /// The time that rejection gets to show that it serves, if it has a chance.
    fn time_for_rejection(&self, spec: &Spec) -> Option<f64> {
        if spec.method == Method::Dag
            || spec.natural
            || (self.sweeps.is_none() && is_hopeless(spec))
        {
            return None;
        } else if spec.constraints.are_original() || spec.unlabelled || self.sweeps.is_some() {
            return Some(filter::PILOT_NANOS);
        }
        // The chain is quick on small posets, and gets slow on large dense ones.
        let nanos = (1e4 * (spec.n * spec.n) as f64).clamp(2e6, 5e8);
        let candidate = plan::candidate_cost(spec);
        let affordable = candidate.frozen.group as f64 * candidate.frozen.nanos <= 4.0 * nanos;
        (affordable && spec.target().is_dense()).then_some(nanos)
    }
}

impl Spec {
    /// The nominal time of a poset if the general chain draws it, and else 0.
    #[cfg(all(feature = "cli", not(test)))]
    pub(crate) fn chain_nanos(&self) -> f64 {
        match &self.cache.prepared {
            Prepared::Chain(pilot) if !self.capped => {
                shaped::cost(self.n, pilot, self.effort).frozen.nanos
            }
            _ => 0.0,
        }
    }

    /// That time in stream 3, where caps or the lanes may take over. It runs the lanes' pilot.
    #[cfg(all(feature = "cli", not(test)))]
    pub(crate) fn stream_3_nanos(&self) -> f64 {
        let (now, later) = (self.chain_nanos(), Self { version: Version::Three, ..self.clone() });
        if now == 0.0 || self.effort != self.default_effort() || suits_the_lanes(self) {
            return now;
        } else if let Some((_, core)) = later.split().filter(|(_, core)| !core.has_shape()) {
            let core = Self { chain: None, ..core };
            return plan::candidate_cost(&Self { effort: core.default_effort(), ..core })
                .frozen
                .nanos;
        } else if !suits_the_lanes(&later) {
            return now;
        }
        let pilot = lanes::Pilot::run(&self.target(), Simd::widest()).ok().flatten();
        pilot.map_or(now, |pilot| lanes::cost(&pilot, pilot.findings.steps).frozen.nanos.min(now))
    }

    fn by_rejection(mut self, cost: Cost) -> Self {
        self.cache.prepared = Prepared::Rejection(cost);
        self
    }

    fn by_chain(mut self, findings: Findings, length: Option<u64>, prepared: Prepared) -> Self {
        self.cache.prepared = prepared;
        Self { effort: length.unwrap_or(findings.steps), chain: Some(findings), ..self }
    }
}

/// Whether the lanes' pilot is worth running. The labelled law has faster samplers where the lanes
/// would keep no constraint.
fn suits_the_lanes(spec: &Spec) -> bool {
    let is_labelled_network = spec.version >= Version::Three
        && spec.method == Method::Uniform
        && !spec.unlabelled
        && !spec.constraints.are_original()
        && (spec.n <= SMALL_POSETS || !spec.target().is_dense());
    (2..=lanes::most_elements(spec.natural)).contains(&spec.n)
        && (spec.natural || is_labelled_network)
}

fn is_hopeless(spec: &Spec) -> bool {
    !spec.unlabelled && out_of_reach::is_out_of_reach(spec.n, &spec.constraints)
}

/// Whether about one large DAG in eight or more meets the constraints: nearly all are connected, 57%
/// have one source and 37% have two (Liskovets). Rejection from the paper's chain is then far quicker.
fn is_common_among_dags(spec: &Spec) -> bool {
    let (n, constraints) = (spec.n, &spec.constraints);
    let is_common = |(constraint, range): (_, std::ops::RangeInclusive<usize>)| match constraint {
        Minimal | Maximal => *range.start() <= 2,
        Edges => *range.start() <= n * n / 5 && *range.end() >= 3 * n * n / 10,
        MaxInDegree | MaxOutDegree => *range.end() >= 3 * n / 4,
        Height => false,
        _ => true,
    };
    (SMALL_DAGS + 1..=paper::MAX_ELEMENTS).contains(&n)
        && !spec.natural
        && spec.effort >= paper::default_dag_steps(n)
        && constraints.iter().all(is_common)
}
