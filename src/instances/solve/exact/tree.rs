//! Branch and bound on the job and the mode that start next, for problems without lags.
//!
//! A node has placed some jobs, the last of them at the time `now`, and stands for all ways to start the others from
//! then on. So the use of resources only falls after `now`, and the next job may start as early as it fits. Besides the
//! bounds, two rules cut nodes:
//!
//! - A job does not go next if another would fit wholly before it, in whichever mode that other job takes.
//! - A node is cut if an earlier one had placed the same jobs, no later, and left at least as much of everything.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::cliques::cliques;
use super::{Jobs, Search, Spent, members, only};
use crate::Schedule;
use crate::bits::random::Stream;
use crate::instances::model::{Problem, dominates};

/// Past so many words, no more nodes are remembered.
const MOST_REMEMBERED: usize = 1 << 23;

/// What one set of placed jobs costs in the table, in words.
const WORDS_A_SET: usize = 12;

/// Finds the best schedule below the limit, or proves that there is none. With a random stream, jobs are tried in a
/// disturbed order.
pub fn search(search: &mut Search, noise: Option<&mut Stream>) -> Result<(), Spent> {
    let problem = search.problem;
    search.spend(problem.modes.durations.len().saturating_pow(2))?;
    let mut tree = Tree::new(search);
    if let Some(stream) = noise {
        tree.jobs.iter_mut().for_each(|job| job.urgency *= 32 + stream.below(96) as u64);
    }
    tree.visit(problem.real_jobs().map(only).sum(), 0, 0)
}

/// What the search knows of a job. Only `shortest` depends on the node.
#[derive(Clone, Default)]
struct Job {
    predecessors: Jobs,
    shortest: u64,
    /// The longest path after its end.
    tail: u64,
    /// Of jobs that can start at one time, the most urgent is tried first.
    urgency: u64,
    /// Those of its modes that can run, and that no other dominates.
    modes: Vec<u32>,
}

/// A job that may go next. Moves are tried in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    start: u64,
    urgency: Reverse<u64>,
    end: u64,
    job: usize,
    mode: u32,
}

struct Tree<'s, 'p> {
    search: &'s mut Search<'p>,
    problem: &'p Problem,
    jobs: Vec<Job>,
    cliques: Vec<Jobs>,
    /// Of the placed jobs.
    partial: Schedule,
    ends: Vec<u64>,
    /// The least work of the other jobs, for each renewable resource.
    work: Vec<u128>,
    /// The least work of one job, for each renewable resource.
    least_work: Vec<u64>,
    /// What is left of each budget if the other jobs take their least demands.
    spare: Vec<u64>,
    /// For each set of jobs that are left, the nodes so far. Each is the number, the mode and the end of every running
    /// job, then the count of those jobs, `spare` and `now`.
    seen: HashMap<Jobs, Vec<u64>>,
    remembered: usize,
    /// The moves of all nodes on the path.
    moves: Vec<Move>,
}

impl<'s, 'p> Tree<'s, 'p> {
    fn new(search: &'s mut Search<'p>) -> Self {
        let (problem, mut jobs) = (search.problem, vec![Job::default(); search.problem.jobs()]);
        let (tails, mut ancestors) = (problem.tails(), vec![0; problem.jobs()]);
        for job in problem.network.in_order().filter(|job| problem.real_jobs().contains(job)) {
            let runnable =
                || (0..).zip(problem.modes.of(job)).filter(|&(_, mode)| problem.can_run(mode));
            let is_useful = |&(number, own): &(u32, _)| {
                !runnable()
                    .any(|(other, mode)| dominates(mode, own) && (mode != own || other < number))
            };
            jobs[job] = Job {
                predecessors: jobs[job].predecessors,
                shortest: runnable().map(|(_, mode)| mode.0.into()).min().unwrap_or(0),
                tail: tails[job],
                urgency: u64::from(problem.modes.shortest(job)) + tails[job],
                modes: runnable().filter(is_useful).map(|(number, _)| number).collect(),
            };
            for &next in problem.network.successors(job) {
                jobs[next as usize].predecessors |= only(job);
                ancestors[next as usize] |= ancestors[job] | only(job);
            }
        }
        Self {
            cliques: cliques(problem, &|first, second| ancestors[second] & only(first) != 0),
            partial: Schedule { starts: vec![0; jobs.len()], modes: vec![0; jobs.len()] },
            ends: vec![0; jobs.len()],
            work: vec![0; problem.resources()],
            least_work: vec![0; problem.resources()],
            spare: problem.spare_budgets().unwrap_or_default(),
            seen: HashMap::new(),
            remembered: 0,
            moves: Vec::new(),
            jobs,
            search,
            problem,
        }
    }

    /// `left` are not placed, and `running` end after `now`.
    fn visit(&mut self, left: Jobs, now: u64, running: Jobs) -> Result<(), Spent> {
        let looks = left.count_ones() + running.count_ones() * running.count_ones();
        self.search.spend(16 + looks as usize * (2 + self.problem.resources()))?;
        if left == 0 {
            self.partial.starts[self.problem.sink()] =
                members(running).map(|job| self.ends[job]).fold(now, u64::max);
            self.search.offer(self.partial.clone());
            return Ok(());
        } else if !self.narrow_modes(left, now)
            || self.cannot_improve(left, now, running)
            || self.was_seen(left, now, running)?
        {
            return Ok(());
        }
        let first = self.moves.len();
        if let Some(bound) = self.add_moves(left, now, running) {
            self.moves[first..].sort_unstable();
            for place in first..self.moves.len() {
                let next = self.moves[place];
                if bound.max(next.end + self.jobs[next.job].tail).max(self.search.lower_bound)
                    < self.search.limit
                {
                    self.branch(left, running, next)?;
                }
            }
        }
        self.moves.truncate(first);
        Ok(())
    }

    fn branch(
        &mut self,
        left: Jobs,
        running: Jobs,
        Move { start, end, job, mode, .. }: Move,
    ) -> Result<(), Spent> {
        let problem = self.problem;
        (self.partial.starts[job], self.partial.modes[job], self.ends[job]) = (start, mode, end);
        self.spare
            .iter_mut()
            .zip(problem.surplus(job, mode))
            .for_each(|(spare, more)| *spare -= more);
        let running =
            members(running | only(job)).filter(|&job| self.ends[job] > start).map(only).sum();
        self.visit(left & !only(job), start, running)?;
        self.spare
            .iter_mut()
            .zip(problem.surplus(job, mode))
            .for_each(|(spare, more)| *spare += more);
        Ok(())
    }

    fn demands(&self, job: usize) -> &'p [u32] {
        self.problem.modes.get(job, self.partial.modes[job] as usize).1
    }

    fn is_affordable(&self, job: usize, mode: u32) -> bool {
        self.problem.surplus(job, mode).zip(&self.spare).all(|(more, &spare)| more <= spare)
    }

    /// Sets the shortest duration of each job that is left, and their least work, among the modes that the budgets
    /// and the limit still allow. False if a job has no such mode.
    fn narrow_modes(&mut self, left: Jobs, now: u64) -> bool {
        self.work.fill(0);
        for job in members(left) {
            self.least_work.fill(u64::MAX);
            let mut shortest = u64::MAX;
            for &mode in &self.jobs[job].modes {
                let (duration, demands) = self.problem.modes.get(job, mode as usize);
                let is_in_time =
                    now + u64::from(duration) + self.jobs[job].tail < self.search.limit;
                if is_in_time && self.is_affordable(job, mode) {
                    shortest = shortest.min(duration.into());
                    for (least, &demand) in self.least_work.iter_mut().zip(demands) {
                        *least = (u64::from(duration) * u64::from(demand)).min(*least);
                    }
                }
            }
            if shortest == u64::MAX {
                return false;
            }
            self.jobs[job].shortest = shortest;
            self.work
                .iter_mut()
                .zip(&self.least_work)
                .for_each(|(all, &own)| *all += u128::from(own));
        }
        true
    }

    /// Whether a resource's work, or a clique, does not fit between now and the limit.
    fn cannot_improve(&self, left: Jobs, now: u64, running: Jobs) -> bool {
        let Some(time) = self.search.limit.checked_sub(now + 1) else { return true };
        let has_too_much_work = |(r, &capacity): (usize, &u32)| {
            let rest =
                |job: usize| u128::from((self.ends[job] - now) * u64::from(self.demands(job)[r]));
            self.work[r] + members(running).map(rest).sum::<u128>()
                > u128::from(time) * u128::from(capacity)
        };
        let is_too_long = |&clique: &Jobs| {
            let free = members(clique & running).map(|job| self.ends[job]).fold(now, u64::max);
            let waiting = || members(clique & left).map(|job| &self.jobs[job]);
            let tail = waiting().map(|job| job.tail).min().unwrap_or(0);
            free + waiting().map(|job| job.shortest).sum::<u64>() + tail >= self.search.limit
        };
        members(running).any(|job| self.ends[job] + self.jobs[job].tail >= self.search.limit)
            || self.problem.capacities.iter().enumerate().any(has_too_much_work)
            || self.cliques.iter().any(is_too_long)
    }

    /// Whether an earlier node dominates this one. If not, this one is remembered.
    fn was_seen(&mut self, left: Jobs, now: u64, running: Jobs) -> Result<bool, Spent> {
        let (all, budgets) =
            (self.seen.get(&left).map_or(&[][..], Vec::as_slice), self.spare.len());
        let (mut rest, mut is_dominated) = (all, false);
        // The latest nodes are the most like this one, so they are tried first.
        while !is_dominated && let Some((&then, before)) = rest.split_last() {
            let (before, spare) = before.split_at(before.len() - budgets);
            let (before, count) = (&before[..before.len() - 1], before[before.len() - 1] as usize);
            let jobs;
            (rest, jobs) = before.split_at(before.len() - 3 * count);
            let is_no_worse = |&[job, mode, end]: &[u64; 3]| {
                let (job, modes) = (job as usize, &self.problem.modes);
                let theirs = || modes.get(job, mode as usize).1.iter().take(self.work.len());
                end <= now
                    || (end <= self.ends[job]
                        && theirs().zip(self.demands(job)).all(|(a, b)| a <= b))
            };
            is_dominated = then <= now
                && spare.iter().zip(&self.spare).all(|(theirs, ours)| theirs >= ours)
                && jobs.as_chunks().0.iter().all(is_no_worse);
        }
        self.search.spend((all.len() - rest.len()) / 4)?;
        if !is_dominated && self.remembered < MOST_REMEMBERED {
            let nodes = self.seen.entry(left).or_default();
            let before = nodes.len();
            nodes.extend(
                members(running)
                    .flat_map(|job| [job as u64, self.partial.modes[job].into(), self.ends[job]]),
            );
            nodes.extend([running.count_ones().into()].iter().chain(&self.spare).chain(&[now]));
            self.remembered += nodes.len() - before + if before == 0 { WORDS_A_SET } else { 0 };
        }
        Ok(is_dominated)
    }

    /// Pushes the moves of a node, and returns a bound on its makespan. None if some job has no mode left.
    fn add_moves(&mut self, left: Jobs, now: u64, running: Jobs) -> Option<u64> {
        let (problem, first) = (self.problem, self.moves.len());
        // The job that is surest to end soon, and its end in its slowest mode.
        let (mut bound, mut soonest) = (0, (u64::MAX, 0));
        for job in members(left).filter(|&job| self.jobs[job].predecessors & left == 0) {
            let Job { predecessors, urgency, tail, ref modes, .. } = self.jobs[job];
            let released =
                members(predecessors & running).map(|job| self.ends[job]).fold(now, u64::max);
            let own = self.moves.len();
            for &mode in modes {
                if self.is_affordable(job, mode) {
                    let (duration, demands) = problem.modes.get(job, mode as usize);
                    let start = if duration == 0 {
                        released
                    } else {
                        self.first_fit(released, demands, running)
                    };
                    self.moves.push(Move {
                        start,
                        urgency: Reverse(urgency),
                        end: start + u64::from(duration),
                        job,
                        mode,
                    });
                }
            }
            let ends = || self.moves[own..].iter().map(|next| next.end);
            (bound, soonest) = (bound.max(ends().min()? + tail), soonest.min((ends().max()?, job)));
        }
        let mut place = first;
        while let Some(next) = self.moves.get(place) {
            if next.start >= soonest.0 && next.job != soonest.1 {
                self.moves.swap_remove(place);
            } else {
                place += 1;
            }
        }
        Some(bound)
    }

    fn first_fit(&self, mut start: u64, demands: &[u32], running: Jobs) -> u64 {
        for (r, &capacity) in self.problem.capacities.iter().enumerate() {
            loop {
                let (mut used, mut next) = (u64::from(demands[r]), u64::MAX);
                for job in members(running).filter(|&job| self.ends[job] > start) {
                    (used, next) =
                        (used + u64::from(self.demands(job)[r]), next.min(self.ends[job]));
                }
                if used <= capacity.into() {
                    break;
                }
                start = next;
            }
        }
        start
    }
}
