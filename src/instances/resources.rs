//! Demands and capacities, by the resource factor and resource strength of PSPLIB.

use std::ops::RangeInclusive;

use wide::i32x4;

use super::Instance;
use crate::bits::random::Stream;

pub fn draw(range: &RangeInclusive<u32>, stream: &mut Stream) -> u32 {
    range.start() + stream.below((range.end() - range.start()) as usize + 1) as u32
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

/// For each resource, the largest demand and the peak use in the earliest-start schedule. A job's first mode
/// is its most demanding.
pub fn capacity_ranges(instance: &Instance) -> impl Iterator<Item = (u32, u32)> + use<> {
    let (resources, starts) = (instance.resources(), instance.earliest_starts());
    let spans = || {
        starts
            .iter()
            .zip(&instance.durations)
            .map(|(&start, &duration)| [start, start + u64::from(duration)])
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
        for (span, demands) in spans().zip(instance.demands.chunks_exact(resources)) {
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
    ranges.into_iter().take(resources).map(|(largest, peak)| (largest as u32, peak as u32))
}

/// No capacity is below the largest demand, so running the jobs one by one is always feasible. None
/// is zero, even of a resource that nothing uses.
pub fn capacity((largest, peak): (u32, u32), strength: f64) -> u32 {
    (largest + (strength * f64::from(peak - largest)).round() as u32).max(1)
}

/// The resource factor and the mean resource strength after rounding, of the demands of all jobs but the
/// dummies. A resource that can never be short has strength 1.
pub fn indicators<'a>(
    demands: impl Iterator<Item = &'a u32>,
    ranges: impl Iterator<Item = (u32, u32)>,
    capacities: &[u32],
) -> (f64, f64) {
    let (used, all) = demands
        .fold((0.0, 0.0), |(used, all), &demand| (used + f64::from(demand.min(1)), all + 1.0));
    let strength = |((least, most), &capacity): ((u32, u32), &u32)| {
        if most > least { f64::from(capacity - least) / f64::from(most - least) } else { 1.0 }
    };
    (used / all, ranges.zip(capacities).map(strength).sum::<f64>() / capacities.len() as f64)
}
