//! Branch and bound on resource conflicts, for problems with time lags.
//!
//! A node is the matrix of the least distances between the starts of jobs. If its earliest schedule overloads no
//! resource, that is its best one. Otherwise some two jobs of the overload must not overlap, since intervals that meet
//! in pairs all share a point. So the node splits in two: one of those jobs ends before another starts, or it does not.

use std::cmp::Reverse;

use super::cliques::{clash, cliques};
use super::{Jobs, Search, Spent, members};
use crate::Schedule;
use crate::bits::sort::SortCold;
use crate::instances::model::Problem;

/// The distance between jobs that no lags join. Sums with it stay far below any true distance.
const UNJOINED: i64 = i64::MIN / 4;

/// The search gives up rather than remember more changes, or order more pairs on one path.
const MOST_CHANGES: usize = 1 << 22;
const MOST_DEPTH: usize = 1000;

/// Finds the best schedule below the limit, or proves that there is none. No cycle is positive.
pub fn search(search: &mut Search) -> Result<(), Spent> {
    let (problem, jobs) = (search.problem, search.problem.jobs());
    let mut distances = vec![UNJOINED; jobs * jobs];
    distances.iter_mut().step_by(jobs + 1).for_each(|own| *own = 0);
    let (changes, clashes, cliques_so_far) = Default::default();
    let mut node = Node { search, problem, distances, changes, clashes, cliques: cliques_so_far };
    for arc in problem.lags() {
        node.require(arc.from as usize, arc.to as usize, arc.lag.into())?;
        node.changes.clear();
    }
    let timed = || problem.real_jobs().filter(|&job| problem.durations()[job] > 0);
    let pairs = timed().flat_map(|first| timed().map(move |second| (first, second)));
    node.clashes =
        pairs.filter(|&(first, second)| first != second && clash(problem, first, second)).collect();
    node.cliques =
        cliques(problem, &|first, second| node.distance(first, second) >= node.duration(first));
    node.visit(0)
}

struct Node<'s, 'p> {
    search: &'s mut Search<'p>,
    problem: &'p Problem,
    /// Row `i`, column `j`: job `j` starts at least so long after job `i` does.
    distances: Vec<i64>,
    /// The places in the matrix that were raised on the way here, with their old values.
    changes: Vec<(usize, i64)>,
    /// The pairs that cannot overlap, in both orders.
    clashes: Vec<(usize, usize)>,
    cliques: Vec<Jobs>,
}

impl Node<'_, '_> {
    fn distance(&self, from: usize, to: usize) -> i64 {
        self.distances[from * self.problem.jobs() + to]
    }

    fn duration(&self, job: usize) -> i64 {
        self.problem.durations()[job].into()
    }

    fn may_precede(&self, first: usize, second: usize) -> bool {
        self.distance(second, first) + self.duration(first) <= 0
    }

    /// Adds a lag. False if that would close a positive cycle.
    fn require(&mut self, from: usize, to: usize, lag: i64) -> Result<bool, Spent> {
        let jobs = self.problem.jobs();
        if self.distance(to, from) + lag > 0 {
            return Ok(false);
        } else if self.distance(from, to) >= lag {
            return Ok(true);
        }
        for before in 0..jobs {
            let through = self.distance(before, from) + lag;
            if self.distance(before, from) > UNJOINED && through > self.distance(before, to) {
                self.search.spend(jobs)?;
                for after in 0..jobs {
                    let (onward, place) = (self.distance(to, after), before * jobs + after);
                    if onward > UNJOINED && through + onward > self.distances[place] {
                        self.changes.push((
                            place,
                            std::mem::replace(&mut self.distances[place], through + onward),
                        ));
                    }
                }
            }
        }
        if self.changes.len() > MOST_CHANGES { Err(Spent) } else { Ok(true) }
    }

    fn visit(&mut self, depth: usize) -> Result<(), Spent> {
        if depth > MOST_DEPTH {
            return Err(Spent);
        }
        while !self.search.is_done() && self.tighten()? {
            let Some(overload) = self.smallest_overload() else {
                let starts = Vec::from_iter(
                    self.distances[..self.problem.jobs()].iter().map(|&start| start as u64),
                );
                self.search.offer(Schedule { modes: vec![0; starts.len()], starts });
                break;
            };
            let pairs = overload
                .iter()
                .flat_map(|&first| overload.iter().map(move |&second| (first, second)));
            let length = |&(first, second): &(usize, usize)| {
                self.distance(0, first)
                    + self.duration(first)
                    + self.distance(second, self.problem.sink())
            };
            let open = pairs.filter(|&(first, second)| self.may_precede(first, second));
            let Some((first, second)) = open.min_by_key(length) else { break };
            let mark = self.changes.len();
            self.require(first, second, self.duration(first))?;
            self.visit(depth + 1)?;
            self.changes.drain(mark..).rev().for_each(|(place, old)| self.distances[place] = old);
            if !self.require(second, first, 1 - self.duration(first))? {
                break;
            }
        }
        Ok(())
    }

    /// Adds what follows from the limit, and from the pairs that cannot overlap. False if no schedule is left.
    fn tighten(&mut self) -> Result<bool, Spent> {
        let (sink, limit) = (self.problem.sink(), self.search.limit as i64);
        self.search.spend(16 + sink * sink * (1 + self.problem.resources()))?;
        if self.search.best.is_some() && !self.require(sink, 0, 1 - limit)? {
            return Ok(false);
        }
        let mut settled = usize::MAX;
        while settled != self.changes.len() {
            settled = self.changes.len();
            self.search.spend(self.clashes.len())?;
            for place in 0..self.clashes.len() {
                let (first, second) = self.clashes[place];
                if !self.may_precede(second, first)
                    && !self.require(first, second, self.duration(first))?
                {
                    return Ok(false);
                }
            }
        }
        Ok(self.cliques.iter().all(|&clique| self.clique_bound(clique) < limit))
    }

    /// The jobs of a clique that cannot start before some time must all run after it, one by one.
    fn clique_bound(&self, clique: Jobs) -> i64 {
        let tail = |job: usize| self.distance(job, self.problem.sink()) - self.duration(job);
        let from = |time: i64| {
            let later = members(clique).filter(|&job| self.distance(0, job) >= time);
            let (work, least) = later.fold((0, i64::MAX), |(work, least), job| {
                (work + self.duration(job), tail(job).min(least))
            });
            time + work + least
        };
        members(clique).map(|job| from(self.distance(0, job))).fold(0, i64::max)
    }

    /// The fewest jobs that together overload a resource in the earliest schedule.
    fn smallest_overload(&self) -> Option<Vec<usize>> {
        let (problem, mut smallest) = (self.problem, None::<Vec<usize>>);
        let mut running = Vec::new();
        for time in problem.real_jobs().map(|job| self.distance(0, job)) {
            running.clear();
            running.extend(
                problem.real_jobs().filter(|&job| {
                    (0..self.duration(job)).contains(&(time - self.distance(0, job)))
                }),
            );
            for (r, &capacity) in problem.capacities.iter().enumerate() {
                let demand = |&job: &usize| u64::from(problem.demands(job)[r]);
                if running.iter().map(demand).sum::<u64>() > capacity.into() {
                    running.sort_cold_by_key(|job| Reverse(demand(job)));
                    let is_too_much = |&count: &usize| {
                        running[..count].iter().map(demand).sum::<u64>() > capacity.into()
                    };
                    let fewer = smallest.as_ref().map_or(usize::MAX, Vec::len);
                    if let Some(count) = (1..fewer).find(is_too_much) {
                        smallest = Some(running[..count].into());
                    }
                }
            }
        }
        smallest
    }
}
