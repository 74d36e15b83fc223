//! Rejection, which leaves the distribution uniform on the posets that are kept.
//!
//! Posets are numbered in groups. Each group has a stream of candidates to itself and takes those
//! that pass, in order, so poset `k` is reached without drawing the groups before it.

use std::ops::RangeInclusive;

use super::pool::Pool;
use super::{Batch, Cost, Effort, Sampler, Target};
use crate::bits::layout::Layout;
use crate::constraints::Constraints;
use crate::{Constraint, Poset};

/// The pilot stops at this many hits, or when its estimated time passes the budget.
pub const PILOT_HITS: u64 = 4;
pub const PILOT_NANOS: f64 = 1.5e9;

/// A brief pilot judges by one in so many of its candidates whether to go on, if those are at least the second number.
const LOOKED_AT: u64 = 32;
const LEAST_LOOKED_AT: u64 = 400;

/// A group of kept posets is no larger than this, unless the candidates' own group is.
const GROUP_BYTES: usize = 8 << 20;

pub struct Rejection {
    pub constraints: Constraints,
    /// Whether the candidates are the edges of DAGs.
    pub dag: bool,
    pub pool: Pool,
    pub group: u64,
}

impl Sampler for Rejection {
    fn fill(&mut self, mut batch: Batch) {
        while let Some(part) = batch.take_group(self.group) {
            let layout = part.layout;
            self.pool.restart(part.key.child(part.first / self.group));
            for record in part.slots(self.group) {
                loop {
                    let candidate = self.pool.draw();
                    if admits(&self.constraints, self.dag, candidate) {
                        if let Some(record) = record {
                            layout.store(candidate.rows(), record);
                        }
                        break;
                    }
                }
            }
        }
    }
}

fn admits(constraints: &Constraints, dag: bool, candidate: &Poset) -> bool {
    if !dag {
        return constraints.admit(candidate, None);
    }
    let edges = candidate.order();
    Poset::from_graph(edges.clone()).is_ok_and(|poset| constraints.admit(&poset, Some(edges)))
}

/// The time of one candidate with its test, and the candidates that a pilot of `budget` draws.
pub fn pilot_size(n: usize, tests_width: bool, candidate: Cost, budget: f64) -> (f64, u64) {
    let nanos =
        candidate.frozen.nanos + (250.0 + (n * n) as f64 / if tests_width { 2.0 } else { 16.0 });
    (nanos, ((budget / nanos) as u64).max(4 * PILOT_HITS).next_multiple_of(candidate.frozen.group))
}

/// What a poset that meets the constraints costs, unless they are too rare among the candidates to
/// show in `budget` nanoseconds.
///
/// The pool must not depend on the user's seed: the answer, and with it the group size, is then a
/// function of the parameters alone.
pub fn pilot(target: &Target, mut pool: Pool, candidate: Cost, budget: f64) -> Option<Cost> {
    let (n, constraints) = (target.n, &target.constraints);
    let (nanos, most) = pilot_size(n, constraints.has(Constraint::Width), candidate, budget);
    let looked_at = most / LOOKED_AT;
    let looks = target.effort != Effort::Full && looked_at >= LEAST_LOOKED_AT && !target.dag;
    let mut spreads =
        if looks { constraints.iter().map(Spread::new).collect() } else { Vec::new() };
    let (mut tried, mut hits) = (0, 0);
    while hits < PILOT_HITS && tried < most {
        let poset = pool.draw();
        tried += 1;
        hits += u64::from(constraints.admit(poset, None));
        if tried <= looked_at {
            spreads.iter_mut().for_each(|spread| spread.add(poset));
        } else if std::mem::take(&mut spreads).iter().any(|spread| spread.is_far(looked_at)) {
            return None;
        }
    }
    (hits == PILOT_HITS).then(|| {
        cost(n, Cost::new(candidate.frozen.group, nanos, candidate.scratch_bytes), hits, tried)
    })
}

/// The values that one constraint's quantity took among the candidates.
struct Spread {
    constraint: Constraint,
    wanted: RangeInclusive<usize>,
    sum: usize,
    seen: (usize, usize),
}

impl Spread {
    fn new((constraint, wanted): (Constraint, RangeInclusive<usize>)) -> Self {
        Self { constraint, wanted, sum: 0, seen: (usize::MAX, 0) }
    }

    fn add(&mut self, poset: &Poset) {
        let value = self.constraint.of(poset);
        (self.sum, self.seen) =
            (self.sum + value, (self.seen.0.min(value), self.seen.1.max(value)));
    }

    /// Whether the range lies so far past the extremes of `count` candidates that the whole pilot would not meet it
    /// either. Even with an exponential tail, the pilot reaches only a third further from the mean than they do.
    fn is_far(&self, count: u64) -> bool {
        let mean = self.sum as f64 / count as f64;
        let [low, high] =
            [self.seen.0, self.seen.1].map(|extreme| mean + 1.35 * (extreme as f64 - mean));
        (*self.wanted.end() as f64) < low - 1.0 || *self.wanted.start() as f64 > high + 1.0
    }
}

/// What a poset costs if `hits` of every `tried` candidates pass.
pub fn cost(n: usize, candidate: Cost, hits: u64, tried: u64) -> Cost {
    // A group uses a few groups of candidates, so that little of the last one is wasted.
    let record_bytes = Layout::packed(n).record_bytes();
    let most = candidate.frozen.group.max((GROUP_BYTES / record_bytes) as u64);
    let group = 1 << (4 * candidate.frozen.group * hits / tried).clamp(1, most).ilog2();
    let scratch_bytes =
        candidate.scratch_bytes + (candidate.frozen.group as usize + 2) * record_bytes;
    Cost::new(group, candidate.frozen.nanos * tried as f64 / hits as f64, scratch_bytes)
}
