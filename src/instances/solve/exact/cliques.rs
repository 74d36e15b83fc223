//! Sets of jobs of which no two can overlap. Their durations add up to a bound, which is the strong one where nearly
//! every job must run alone.

use std::cmp::Reverse;

use super::{Jobs, members, only};
use crate::bits::sort::SortCold;
use crate::instances::model::Problem;

/// More would cost more at each node than they save.
const MOST_CLIQUES: usize = 6;

/// Whether two jobs together need too much of some resource, in whichever modes they take time.
pub fn clash(problem: &Problem, first: usize, second: usize) -> bool {
    let modes = |job| problem.modes.of(job).filter(|&mode| mode.0 > 0 && problem.can_run(mode));
    let overload = |ours: &[u32], theirs: &[u32]| {
        problem.capacities.iter().enumerate().any(|(r, &capacity)| ours[r] + theirs[r] > capacity)
    };
    modes(first).all(|ours| modes(second).all(|theirs| overload(ours.1, theirs.1)))
}

/// The heaviest of the cliques that grow greedily from each job. `precedes` says that a job ends before another starts.
/// Jobs that may take no time are in none.
pub fn cliques(problem: &Problem, precedes: &dyn Fn(usize, usize) -> bool) -> Vec<Jobs> {
    let shortest =
        Vec::from_iter((0..problem.jobs()).map(|job| u64::from(problem.modes.shortest(job))));
    let mut jobs = Vec::from_iter(problem.real_jobs().filter(|&job| shortest[job] > 0));
    jobs.sort_cold_by_key(|&job| Reverse(shortest[job]));
    let mut apart = vec![0; problem.jobs()];
    for (place, &first) in jobs.iter().enumerate() {
        for &second in &jobs[..place] {
            if precedes(first, second) || precedes(second, first) || clash(problem, first, second) {
                apart[first] |= only(second);
                apart[second] |= only(first);
            }
        }
    }
    let grow = |clique: Jobs, &job: &usize| {
        if clique & !apart[job] == 0 { clique | only(job) } else { clique }
    };
    let mut grown = Vec::from_iter(jobs.iter().map(|&seed| jobs.iter().fold(only(seed), grow)));
    let (mut heaviest, weight) =
        (Vec::new(), |clique: Jobs| members(clique).map(|job| shortest[job]).sum::<u64>());
    grown.retain(|clique| clique.count_ones() > 1);
    while heaviest.len() < MOST_CLIQUES
        && let Some(&clique) = grown.iter().max_by_key(|&&clique| weight(clique))
    {
        heaviest.push(clique);
        grown.retain(|&other| other != clique);
    }
    heaviest
}
