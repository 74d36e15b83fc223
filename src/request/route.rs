//! Choosing between rejection and the chain, for a request that has constraints.

use std::sync::Arc;

use super::plan::{self, Prepared};
use super::{Method, Request, Spec};
use crate::Constraint::*;
use crate::error::ensure;
use crate::samplers::shaped::{self, Findings, Pilot};
use crate::samplers::{filter, out_of_reach, paper, sliced};
use crate::{Result, Simd};

/// Up to this size the chain draws any DAG quickly.
const SMALL_DAGS: usize = 32;

impl Request {
    /// Completes a checked spec with its sampler, and with what that sampler's pilot finds.
    pub(super) fn route(&self, mut spec: Spec) -> Result<Spec> {
        let (n, forced) = (spec.n, spec.method == Method::Uniform && self.steps.is_some());
        if !forced {
            if !spec.has_shape() || (spec.method == Method::Dag && is_common_among_dags(&spec)) {
                return Ok(spec);
            } else if let Some(nanos) = self.time_for_rejection(&spec)
                && let Some(cost) = plan::rejection_cost(&spec, nanos, Simd::widest())?
            {
                spec.cache.prepared = Prepared::Rejection(cost);
                return Ok(spec);
            }
        } else if n == 0 {
            return Ok(spec);
        }
        let wanted = &spec.constraints;
        ensure!(
            !spec.unlabelled,
            Unsatisfiable,
            "unlabelled posets are constrained only by rejection, and {wanted} is too rare for \
             that at n = {n}. Widen the ranges, or ask for labelled posets"
        );
        ensure!(
            self.sweeps.is_none(),
            Unsatisfiable,
            "{wanted} is too rare for sweeps and rejection at n = {n}. Leave out sweeps: the chain \
             on Hasse diagrams draws it, and its length is set by steps"
        );
        ensure!(
            n <= shaped::MAX_ELEMENTS,
            Unsatisfiable,
            "{wanted} needs the chain on Hasse diagrams, and n = {n} is past its limit of {}",
            shaped::MAX_ELEMENTS
        );
        let pilot = Pilot::run(&spec.target(), Simd::widest())?;
        spec.effort = self.steps.unwrap_or(pilot.findings.steps);
        spec.chain = Some(pilot.findings);
        spec.cache.prepared = Prepared::Chain(Arc::new(pilot));
        Ok(spec)
    }

    /// The spec that a header describes, with what the chain's pilot found if it was the sampler.
    /// No pilot runs until posets are drawn.
    pub(crate) fn restore(&self, chain: Option<Findings>, drawn_layers: bool) -> Result<Spec> {
        let spec = self.checked()?;
        let can_walk = (1..=shaped::MAX_ELEMENTS).contains(&spec.n) && !spec.constraints.is_empty();
        let must_walk =
            spec.method == Method::Dag && spec.has_shape() && !is_common_among_dags(&spec);
        ensure!(
            if chain.is_some() { can_walk } else { !must_walk },
            Invalid,
            "its sampler does not go with its constraints"
        );
        let spec = Spec { effort: self.steps.unwrap_or(spec.effort), chain, ..spec };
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
        if spec.method == Method::Dag || (self.sweeps.is_none() && is_hopeless(spec)) {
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
        _ => true,
    };
    (SMALL_DAGS + 1..=paper::MAX_ELEMENTS).contains(&n)
        && spec.effort >= paper::default_dag_steps(n)
        && constraints.iter().all(is_common)
}
