//! Demands and capacities, by the factor and strength of PSPLIB, or the use and constrainedness of RG300.

use std::ops::RangeInclusive;

use crate::InstanceOption::*;
use crate::InstanceOptions;
use crate::bits::random::Stream;
use crate::instances::model::measures::Span;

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

/// The capacity or the budget of a strength. No capacity is below the largest demand, so running the jobs one by one
/// is always feasible. None is zero, even of a resource that nothing uses.
pub fn limit((least, most): Span, strength: f64) -> u32 {
    (least as u32 + (strength * (most - least) as f64).round() as u32).max(1)
}
