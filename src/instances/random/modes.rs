//! Several modes for each job, and non-renewable resources.
//!
//! A job uses the same resources in all its modes. Their durations all differ and rise; the demands do not
//! rise, and those for one resource all differ. So no mode is dominated. The last mode then has the least
//! of every demand, and a budget of any strength pays for it. Without that promise the other non-renewable
//! demands come in any order, and may leave no choice of modes within all budgets.

use std::ops::RangeInclusive;

use super::resources;
use crate::InstanceOption::{self, *};
use crate::InstanceOptions;
use crate::bits::random::{Key, Stream};
use crate::instances::model::{Modes, Problem, measures};

/// So many different values, in rising order, of which `first` is one.
pub fn distinct(
    first: u32,
    count: usize,
    range: &RangeInclusive<u32>,
    stream: &mut Stream,
) -> Vec<u32> {
    let mut values = vec![first];
    while values.len() < count {
        let value = resources::draw(range, stream);
        values.extend((!values.contains(&value)).then_some(value));
    }
    values.sort_unstable();
    values
}

/// Adds modes to a single-mode problem, whose durations and demands stay those of some mode.
pub fn draw(durations: &[u32], demands: &[u32], options: &InstanceOptions, key: Key) -> Modes {
    let (renewable, others) = (options.whole(Resources), options.whole(Nonrenewable));
    let ranges = [options.renewable_amounts(), options.nonrenewable_amounts()];
    let factor = options.real(NonrenewableFactor);
    let consumed =
        resources::demands(durations.len() - 2, others, factor, &ranges[1], &mut key.stream(3));
    let (mut modes, mut stream, width) =
        (Modes::with_room(durations.len(), renewable + others), key.stream(4), renewable + others);
    for (job, (&duration, first)) in
        durations.iter().zip(demands.chunks_exact(renewable)).enumerate()
    {
        crate::interrupt::at_turn(job as u64);
        let drawn = first.iter().chain(&consumed[job * others..][..others]);
        let used: Vec<(usize, u32)> =
            drawn.copied().enumerate().filter(|&(_, demand)| demand > 0).collect();
        // Of a job that needs nothing, the shortest mode would dominate the others.
        let count = if used.is_empty() { 1 } else { options.whole(InstanceOption::Modes) };
        let falling = stream.below(used.len().max(1));
        let durations = distinct(duration, count, &options.amounts(Durations), &mut stream);
        let mut demands = vec![0; count * width];
        for (which, &(resource, demand)) in used.iter().enumerate() {
            let amounts = &ranges[usize::from(resource >= renewable)];
            let mut column = match which == falling {
                true => distinct(demand, count, amounts, &mut stream),
                false => (1..count)
                    .map(|_| resources::draw(amounts, &mut stream))
                    .chain([demand])
                    .collect(),
            };
            if resource < renewable || options.whole(AllowInfeasible) == 0 {
                column.sort_unstable();
            }
            let cells = demands.iter_mut().skip(resource).step_by(width);
            cells.zip(column.into_iter().rev()).for_each(|(cell, demand)| *cell = demand);
        }
        modes.push(&durations, &demands);
    }
    modes
}

pub fn set_budgets(problem: &mut Problem, options: &InstanceOptions) {
    let budget = |span| resources::limit(span, options.real(NonrenewableStrength));
    problem.budgets = measures::budget_spans(problem).into_iter().map(budget).collect();
}

/// Each job's last mode, which needs least of everything.
pub fn frugal(problem: &Problem) -> Vec<u32> {
    (0..problem.jobs()).map(|job| problem.modes.count(job) as u32 - 1).collect()
}
