//! Estimating the options that draw problems like a given one, for `--like-problem`.

use super::{Design, Factor};
use crate::InstanceOption::{self, *};
use crate::instances::model::measures::{self, Span};
use crate::instances::model::{Problem, paths};
use crate::{Instance, InstanceOptions};

pub fn likeness(problem: &Problem) -> Vec<Factor> {
    let mut found: Vec<(InstanceOption, f64, f64)> = Vec::new();
    let (renewable, others, real) =
        (problem.resources(), problem.budgets.len(), problem.real_jobs());
    let modes = real.clone().map(|job| problem.modes.count(job)).fold(1, usize::max);
    let rows = || real.clone().flat_map(|job| problem.modes.of(job));
    let mut range = |option: InstanceOption, values: &mut dyn Iterator<Item = u32>| {
        let used = values.filter(|&value| value > 0).map(f64::from);
        let (low, high) = used.fold((f64::MAX, 1.0), |(low, high), x| (x.min(low), x.max(high)));
        let scale = (option.limits().end() / high).min(1.0);
        // Modes of which none is dominated need as many values.
        let high = (high * scale).round().max(modes as f64);
        let low = (low * scale).round().min(high + 1.0 - modes as f64).max(1.0);
        found.push((option, low, high));
        (high, scale)
    };
    let (longest, scale) = range(Durations, &mut rows().map(|mode| mode.0));
    if renewable > 0 {
        range(Demands, &mut rows().flat_map(|mode| &mode.1[..renewable]).copied());
    }
    if others > 0 {
        range(NonrenewableDemands, &mut rows().flat_map(|mode| &mode.1[renewable..]).copied());
    }
    let mut one = |option, value: f64| found.push((option, value, value));
    if renewable > 0 {
        one(Resources, renewable as f64);
        one(ResourceFactor, measures::factor(problem, 0..renewable));
        one(ResourceStrength, strength(&measures::capacity_spans(problem), &problem.capacities));
    } else {
        one(CycleTime, (f64::from(problem.cycle_time) * scale).round().max(longest));
    }
    if problem.has_modes() {
        one(Modes, modes as f64);
        let uses = |demands: &[u32]| demands.iter().map(|&demand| demand > 0).collect::<Vec<_>>();
        let switches = |job| {
            problem.modes.of(job).any(|mode| uses(mode.1) != uses(problem.modes.get(job, 0).1))
        };
        // The other model's last mode is the cheapest in everything.
        let trades = |job| {
            let last = problem.modes.get(job, problem.modes.count(job) - 1).1;
            problem.modes.of(job).any(|mode| mode.1.iter().zip(last).any(|(own, last)| own < last))
        };
        if real.clone().any(|job| switches(job) || trades(job)) {
            one(SwitchingModes, 1.0);
        }
        if others > 0 {
            one(Nonrenewable, others as f64);
            one(NonrenewableFactor, measures::factor(problem, renewable..renewable + others));
            one(NonrenewableStrength, strength(&measures::budget_spans(problem), &problem.budgets));
        }
    }
    if let Some(data) = &problem.data {
        let mean = data.iter().sum::<f64>() / problem.network.real_arcs().count().max(1) as f64;
        one(Ccr, mean * real.len() as f64 / problem.total_duration().max(1) as f64);
    }
    found.extend(lag_likeness(problem));
    let factor = |option: InstanceOption| {
        let &(_, low, high) = found.iter().find(|each| each.0 == option)?;
        let (least, most) = option.limits().into_inner();
        let [low, high] =
            [low, high].map(|end| ((end * 1e3).round() / 1e3).clamp(least, most).abs());
        Some(Factor::Option(option, vec![low..=high]))
    };
    InstanceOption::ALL.iter().copied().filter_map(factor).collect()
}

fn lag_likeness(problem: &Problem) -> Vec<(InstanceOption, f64, f64)> {
    let (mut low, mut high, mut forward, mut backward) = (f64::MAX, 0f64, 0.0, 0.0);
    for job in problem.real_jobs() {
        for arc in paths::leaving(problem.lags(), job)
            .iter()
            .filter(|arc| arc.to as usize + 1 < problem.jobs())
        {
            if arc.lag < 0 {
                backward += 1.0;
            } else {
                let ratio = f64::from(arc.lag) / f64::from(problem.durations()[job].max(1));
                (low, high, forward) = (low.min(ratio), high.max(ratio), forward + 1.0);
            }
        }
    }
    let share = backward / f64::max(forward + backward, 1.0);
    let minimal = (forward > 0.0).then_some((MinimalLags, low, high));
    minimal.into_iter().chain((backward > 0.0).then_some((MaximalLags, share, share))).collect()
}

/// Of all resources together, so that one that can hardly be short does not outweigh those that are.
fn strength(spans: &[Span], capacities: &[u32]) -> f64 {
    let (mut above, mut span) = (0.0, 0.0);
    for (&(least, most), &capacity) in spans.iter().zip(capacities) {
        above += most.min(capacity.into()) as f64 - least as f64;
        span += most as f64 - least as f64;
    }
    if span > 0.0 { above / span } else { 1.0 }
}

impl Design {
    /// One cell with [`Instance::likeness`]. For networks like its own, use [`Request::like`](crate::Request::like)
    /// on [`Instance::poset`].
    pub fn like(instance: &Instance) -> Self {
        let design =
            instance.likeness().into_iter().fold(Self::new(InstanceOptions::default()), Self::vary);
        Self { given: Vec::new(), ..design }
    }
}
