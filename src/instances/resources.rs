//! Demands and capacities, by the factor and strength of PSPLIB, or the use and constrainedness of RG300.

use std::ops::{Range, RangeInclusive};

use wide::i32x4;

use super::InstanceOption::*;
use super::{Instance, InstanceOptions};
use crate::bits::random::Stream;

pub fn draw(range: &RangeInclusive<u32>, stream: &mut Stream) -> u32 {
    range.start() + stream.below((range.end() - range.start()) as usize + 1) as u32
}

/// The renewable demands of `n` jobs and two dummies, job by job.
pub fn renewable_demands(n: usize, options: &InstanceOptions, stream: &mut Stream) -> Vec<u32> {
    let (resources, amounts) = (options.whole(Resources), options.renewable_amounts());
    let mut demands = match options.get(ResourceUse) {
        None => demands(n, resources, options.real(ResourceFactor), &amounts, stream),
        Some(_) => {
            let mut demands = vec![0; (n + 2) * resources];
            for job in demands.chunks_exact_mut(resources).skip(1).take(n) {
                job[..options.whole(ResourceUse)].fill_with(|| draw(&amounts, stream));
                stream.shuffle(job);
            }
            demands
        }
    };
    if let (Some(_), Some(capacity)) =
        (options.get(ResourceConstrainedness), options.fixed_capacity())
    {
        for resource in 0..resources {
            let users =
                demands.iter_mut().skip(resource).step_by(resources).filter(|demand| **demand > 0);
            let mean = options.real(ResourceConstrainedness) * f64::from(capacity);
            share_out(users.collect(), mean, *amounts.start()..=capacity, stream);
        }
    }
    demands
}

/// Starts every demand at the least, and gives units to uniform users that have room until the mean is met. A
/// large capacity is given out in hundredths.
fn share_out(
    mut users: Vec<&mut u32>,
    mean: f64,
    amounts: RangeInclusive<u32>,
    stream: &mut Stream,
) {
    let (least, capacity) = amounts.into_inner();
    users.iter_mut().for_each(|demand| **demand = least);
    let mut left = ((mean - f64::from(least)) * users.len() as f64).round() as u32;
    while left > 0 {
        let user = stream.below(users.len());
        let given = capacity.div_ceil(100).min(left).min(capacity - *users[user]);
        (*users[user], left) = (*users[user] + given, left - given);
        if *users[user] == capacity {
            users.swap_remove(user);
        }
    }
}

/// The demands of `n` jobs and two dummies. The number that are not zero is the nearest to the
/// resource factor, and they reach every job and every resource if there are enough.
pub fn demands(
    n: usize,
    resources: usize,
    factor: f64,
    amounts: &RangeInclusive<u32>,
    stream: &mut Stream,
) -> Vec<u32> {
    let mut demands = vec![0; (n + 2) * resources];
    let (jobs, kinds) = (stream.permutation(n), stream.permutation(resources));
    let spread = jobs.iter().cycle().zip(kinds.iter().cycle()).take(n.max(resources));
    let (mut others, cells) = (stream.permutation(n * resources), &mut demands[resources..]);
    let mut wanted = (factor * (n * resources) as f64).round() as usize;
    for (job, kind) in spread.take(wanted) {
        cells[job * resources + kind] = draw(amounts, stream);
        wanted -= 1;
    }
    // `retain` would branch on a coin.
    let mut free = 0;
    for at in 0..others.len() {
        others[free] = others[at];
        free += usize::from(cells[others[at]] == 0);
    }
    others[..wanted].iter().for_each(|&cell| cells[cell] = draw(amounts, stream));
    demands
}

/// For each resource, the largest demand, and the peak use in the earliest-start schedule with each job in the mode
/// that needs most of it; the shorter on a tie.
pub fn capacity_ranges(instance: &Instance) -> Vec<(u32, u32)> {
    let (jobs, resources) = (instance.jobs(), instance.resources());
    if instance.modes.as_ref().is_none_or(|modes| !modes.are_switching) {
        // That is the first mode for every resource.
        return peaks(&instance.earliest_starts(), &instance.durations, &instance.demands);
    }
    let of_resource = |resource: usize| {
        let neediest = |job| {
            let needs = instance
                .modes_of(job)
                .rev()
                .map(|(duration, demands)| (duration, demands[resource]));
            needs.max_by_key(|&(_, demand)| demand).unwrap_or_default()
        };
        let (durations, demands): (Vec<_>, Vec<_>) = (0..jobs).map(neediest).unzip();
        peaks(
            &instance.forward_pass(|job, earliest| (earliest, durations[job])),
            &durations,
            &demands,
        )
    };
    (0..resources).flat_map(of_resource).collect()
}

/// For each resource of `demands`, which go job by job, the largest of them and the peak use.
fn peaks(starts: &[u64], durations: &[u32], demands: &[u32]) -> Vec<(u32, u32)> {
    let resources = demands.len() / starts.len();
    let spans = || {
        starts.iter().zip(durations).map(|(&start, &duration)| [start, start + u64::from(duration)])
    };
    // Use changes only at these moments. Where they lie close together, every moment has a place.
    let last = spans().map(|[_, end]| end as usize).max().unwrap_or(0);
    let mut moments: Vec<u64> = spans().take_while(|_| last > 8 * starts.len()).flatten().collect();
    moments.sort_unstable();
    let place = |moment| {
        if moments.is_empty() {
            moment as usize
        } else {
            moments.partition_point(|&earlier| earlier < moment)
        }
    };
    // Four resources at a time, which fill a vector.
    let mut changes = vec![i32x4::ZERO; 1 + place(last as u64)];
    let mut ranges = Vec::with_capacity(resources + 3);
    for first in (0..resources).step_by(4) {
        let (mut largest, mut in_use, mut peak) = (i32x4::ZERO, i32x4::ZERO, i32x4::ZERO);
        for (span, demands) in spans().zip(demands.chunks_exact(resources)) {
            let demand = |lane| demands.get(first + lane).map_or(0, |&demand| demand as i32);
            let ([start, end], demands) =
                (span.map(place), i32x4::from_array(std::array::from_fn(demand)));
            changes[start] += demands;
            changes[end] -= demands;
            largest = largest.max(demands);
        }
        for change in &mut changes {
            in_use += std::mem::take(change);
            peak = peak.max(in_use);
        }
        ranges.extend(largest.to_array().into_iter().zip(peak.to_array()));
    }
    ranges
        .into_iter()
        .take(resources)
        .map(|(largest, peak)| (largest as u32, peak as u32))
        .collect()
}

/// No capacity is below the largest demand, so running the jobs one by one is always feasible. None
/// is zero, even of a resource that nothing uses.
pub fn capacity((largest, peak): (u32, u32), strength: f64) -> u32 {
    (largest + (strength * f64::from(peak - largest)).round() as u32).max(1)
}

/// The mean resource strength after rounding. A resource that can never be short has strength 1.
pub fn strength(ranges: &[(u32, u32)], capacities: &[u32]) -> f64 {
    let strength = |(&(least, most), &capacity): (&(u32, u32), &u32)| {
        if most > least {
            (f64::from(capacity) - f64::from(least)) / f64::from(most - least)
        } else {
            1.0
        }
    };
    ranges.iter().zip(capacities).map(strength).sum::<f64>() / capacities.len() as f64
}

/// The share of the demands for some resources that are not zero, with each job's modes weighing one in all.
pub fn factor(instance: &Instance, resources: Range<usize>) -> f64 {
    let of_job = |job: usize| {
        let demands = instance.modes_of(job).flat_map(|mode| &mode.1[resources.clone()]);
        demands.filter(|&&demand| demand > 0).count() as f64 / instance.modes(job) as f64
    };
    (0..instance.jobs()).map(of_job).sum::<f64>() / ((instance.jobs() - 2) * resources.len()) as f64
}
