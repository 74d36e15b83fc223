//! Demands and capacities, by the resource factor and resource strength of PSPLIB.

use std::ops::RangeInclusive;

use super::{Instance, InstanceOptions};
use crate::bits::random::Stream;

pub fn draw(range: &RangeInclusive<u32>, stream: &mut Stream) -> u32 {
    range.start() + stream.below((range.end() - range.start()) as usize + 1) as u32
}

/// The demands of `n` jobs and two dummies. The number that are not zero is the nearest to the
/// resource factor, and they reach every job and every resource if there are enough.
pub fn demands(n: usize, options: &InstanceOptions, stream: &mut Stream) -> Vec<u32> {
    let resources = options.resources;
    let (jobs, kinds) = (stream.permutation(n), stream.permutation(resources));
    let mut cells: Vec<usize> =
        (0..n.max(resources)).map(|t| jobs[t % n] * resources + kinds[t % resources]).collect();
    cells.extend(stream.permutation(n * resources));

    let mut demands = vec![0; (n + 2) * resources];
    let mut wanted = (options.resource_factor * (n * resources) as f64).round() as usize;
    for cell in cells {
        if wanted > 0 && demands[resources + cell] == 0 {
            demands[resources + cell] = draw(&options.demands, stream);
            wanted -= 1;
        }
    }
    demands
}

/// For each resource, the largest demand and the peak use in the earliest-start schedule.
pub fn capacity_ranges(instance: &Instance) -> impl Iterator<Item = (u32, u32)> + '_ {
    // At one moment, ends sort before starts.
    let mut events = Vec::new();
    for (job, start) in instance.earliest_starts().into_iter().enumerate() {
        events.extend([(start, 1, job), (start + u64::from(instance.durations[job]), -1, job)]);
    }
    events.sort_unstable();
    (0..instance.resources()).map(move |resource| {
        let (mut largest, mut in_use, mut peak) = (0, 0, 0);
        for &(_, sign, job) in &events {
            let demand = instance.demands(job)[resource];
            in_use += sign * i64::from(demand);
            (largest, peak) = (demand.max(largest), in_use.max(peak));
        }
        (largest, peak as u32)
    })
}

/// No capacity is below the largest demand, so running the jobs one by one is always feasible. None
/// is zero, even of a resource that nothing uses.
pub fn capacity((largest, peak): (u32, u32), strength: f64) -> u32 {
    (largest + (strength * f64::from(peak - largest)).round() as u32).max(1)
}

/// The resource factor and the mean resource strength that an instance has after rounding. A
/// resource that can never be short has strength 1.
pub fn indicators(instance: &Instance) -> (f64, f64) {
    let resources = instance.resources() as f64;
    let used = instance.demands.iter().filter(|&&demand| demand > 0).count();
    let strength = |((largest, peak), &capacity): ((u32, u32), &u32)| {
        if peak > largest { f64::from(capacity - largest) / f64::from(peak - largest) } else { 1.0 }
    };
    let strengths: f64 = capacity_ranges(instance).zip(&instance.capacities).map(strength).sum();
    (used as f64 / ((instance.jobs() - 2) as f64 * resources), strengths / resources)
}
