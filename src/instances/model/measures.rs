//! The resource factor and the resource strength of a problem, as PSPLIB defines them.

use std::ops::Range;

use wide::f64x4;

use super::Problem;

/// The capacity or the budget that has strength 0, and the one that has strength 1.
pub type Span = (u64, u64);

/// For each renewable resource: the largest demand, and the peak use in the earliest-start schedule with each job in
/// the mode that needs most of it, or on a tie in the first such mode.
pub fn capacity_spans(problem: &Problem) -> Vec<Span> {
    let (modes, resources) = (&problem.modes, problem.resources());
    let needs_most_first = |job| {
        let first = problem.demands(job);
        modes.of(job).all(|mode| first.iter().zip(mode.1).all(|(first, own)| first >= own))
    };
    if !modes.has_choices() || problem.real_jobs().all(needs_most_first) {
        let demands = |job: usize| &modes.demands[job * modes.width..][..resources];
        return peaks(&problem.earliest_starts(), problem.durations(), resources, demands);
    }
    let of_resource = |resource: usize| {
        let neediest = |job| {
            let needs =
                modes.of(job).rev().map(|(duration, demands)| (duration, demands[resource]));
            needs.max_by_key(|&(_, demand)| demand).unwrap_or_default()
        };
        let (durations, demands): (Vec<_>, Vec<_>) = (0..problem.jobs()).map(neediest).unzip();
        let starts = problem.forward_pass(|job, earliest| (earliest, durations[job]));
        peaks(&starts, &durations, 1, |job| &demands[job..=job])
    };
    (0..resources).flat_map(of_resource).collect()
}

/// For each resource, the largest demand and the peak use. Sums stay below 2⁵³, so floats hold them exactly.
fn peaks<'a>(
    starts: &[u64],
    durations: &[u32],
    resources: usize,
    demands: impl Fn(usize) -> &'a [u32],
) -> Vec<Span> {
    let periods =
        || starts.iter().zip(durations).map(|(&start, &time)| [start, start + u64::from(time)]);
    // Use changes only at these moments. Where they lie close together, every moment has a place.
    let last = periods().map(|[_, end]| end).max().unwrap_or(0);
    let is_sparse = last > 8 * starts.len() as u64;
    let mut moments = if is_sparse { periods().flatten().collect() } else { Vec::new() };
    moments.sort_unstable();
    let place = |moment| match is_sparse {
        true => moments.partition_point(|&earlier| earlier < moment),
        false => moment as usize,
    };
    // Four resources at a time, which fill a vector.
    let mut changes = vec![f64x4::ZERO; 1 + place(last)];
    let mut spans = Vec::with_capacity(resources + 3);
    for first in (0..resources).step_by(4) {
        let (mut largest, mut in_use, mut peak) = (f64x4::ZERO, f64x4::ZERO, f64x4::ZERO);
        for (job, period) in periods().enumerate() {
            let demand =
                |lane| demands(job).get(first + lane).map_or(0.0, |&demand| (demand as i32).into());
            let ([start, end], demands) =
                (period.map(place), f64x4::from_array(std::array::from_fn(demand)));
            changes[start] += demands;
            changes[end] -= demands;
            largest = largest.fast_max(demands);
        }
        for change in &mut changes {
            in_use += std::mem::take(change);
            peak = peak.fast_max(in_use);
        }
        let [largest, peak] =
            [largest, peak].map(|lanes| lanes.to_array().map(|value| value as u64));
        spans.extend(largest.into_iter().zip(peak));
    }
    spans.truncate(resources);
    spans
}

/// For each non-renewable resource, the sums of each job's least demand and of its greatest.
pub fn budget_spans(problem: &Problem) -> Vec<Span> {
    let span = |column: usize| {
        let demands = |job| problem.modes.of(job).map(move |mode| u64::from(mode.1[column]));
        let sum = |pick: fn(u64, u64) -> u64| {
            (0..problem.jobs()).filter_map(|job| demands(job).reduce(pick)).sum()
        };
        (sum(u64::min), sum(u64::max))
    };
    (problem.resources()..problem.modes.width).map(span).collect()
}

/// The mean strength of some resources. One that can never be short has strength 1.
pub fn strength(spans: &[Span], limits: &[u32]) -> f64 {
    let strength = |(&(least, most), &limit): (&Span, &u32)| match most > least {
        true => (f64::from(limit) - least as f64) / (most - least) as f64,
        false => 1.0,
    };
    spans.iter().zip(limits).map(strength).sum::<f64>() / limits.len() as f64
}

/// The share of the demands for some resources that are not zero, with each job's modes weighing one in all.
pub fn factor(problem: &Problem, resources: Range<usize>) -> f64 {
    let of_job = |job: usize| {
        let demands = problem.modes.of(job).flat_map(|mode| &mode.1[resources.clone()]);
        demands.filter(|&&demand| demand > 0).count() as f64 / problem.modes.count(job) as f64
    };
    let cells = problem.real_jobs().len() * resources.len();
    (0..problem.jobs()).map(of_job).sum::<f64>() / cells.max(1) as f64
}
