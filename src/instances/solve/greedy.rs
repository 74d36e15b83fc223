//! The greedy schedule: of the jobs whose predecessors are placed, the one that can start first goes next.
//!
//! A corner case is deceptive if this misses its optimum, so any change here would change those problems.

use std::cmp::Reverse;

use super::{Room, Schedule};
use crate::instances::model::Problem;

/// It takes cubic time, so larger problems get none.
const MOST_JOBS: usize = 256;

/// None if it runs out of budget, or breaks a lag.
pub fn greedy(problem: &Problem) -> Option<Schedule> {
    let (jobs, modes, network) = (problem.jobs(), &problem.modes, &problem.network);
    if jobs > MOST_JOBS {
        return None;
    }
    let mut spare = problem.spare_budgets()?;
    let (tails, mut waiting, mut room) =
        (problem.tails(), network.predecessor_counts(), Room::new(problem));
    let (mut found, mut ready) =
        (Schedule { starts: vec![0; jobs], modes: vec![0; jobs] }, vec![0]);
    let mut earliest = vec![0; jobs];
    while !ready.is_empty() {
        let mut best = None;
        for &job in &ready {
            for (mode, (duration, demands)) in (0..).zip(modes.of(job)) {
                let is_affordable =
                    problem.surplus(job, mode).zip(&spare).all(|(more, &spare)| more <= spare);
                if is_affordable && problem.can_run((duration, demands)) {
                    let start = room.first_fit(
                        earliest[job],
                        duration.into(),
                        &demands[..problem.resources()],
                    );
                    let rank = (
                        start,
                        Reverse(u64::from(modes.shortest(job)) + tails[job]),
                        duration,
                        job,
                        mode,
                    );
                    best = Some(best.map_or(rank, |best| rank.min(best)));
                }
            }
        }
        let (start, _, duration, job, mode) = best?;
        room.book(start, duration.into(), &modes.get(job, mode as usize).1[..problem.resources()]);
        spare.iter_mut().zip(problem.surplus(job, mode)).for_each(|(spare, more)| *spare -= more);
        ready.retain(|&other| other != job);
        (found.starts[job], found.modes[job]) = (start, mode);
        problem.hold_back_successors(job, start, duration, &mut earliest);
        for &next in network.successors(job) {
            waiting[next as usize] -= 1;
            ready.extend((waiting[next as usize] == 0).then_some(next as usize));
        }
    }
    let start = |job: u32| found.starts[job as usize] as i64;
    problem
        .lags()
        .iter()
        .all(|arc| start(arc.from) + i64::from(arc.lag) <= start(arc.to))
        .then_some(found)
}
