//! Rejection, which leaves the law uniform on the posets that are kept.
//!
//! Posets are numbered in groups. Each group has a stream of candidates to itself and takes those
//! that pass, in order, so poset `k` is reached without drawing the groups before it.

use super::pool::Pool;
use super::shape::Shape;
use super::{Batch, Cost, Sampler};
use crate::Result;
use crate::bits::layout::Layout;
use crate::error::ensure;

/// The pilot stops at this many hits, or when its estimated time passes the budget.
const PILOT_HITS: u64 = 4;
const PILOT_NANOS: f64 = 1.5e9;

/// A group of kept posets is no larger than this, unless the candidates' own group is.
const GROUP_BYTES: usize = 8 << 20;

pub struct Filter {
    pub shape: Shape,
    pub pool: Pool,
    pub group: u64,
}

impl Sampler for Filter {
    fn fill(&mut self, mut batch: Batch) {
        while let Some(part) = batch.take_group(self.group) {
            let layout = part.layout;
            self.pool.restart(part.key.child(part.first / self.group));
            for record in part.slots(self.group) {
                loop {
                    let candidate = self.pool.draw();
                    if self.shape.admits(candidate) {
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

/// Measures how rare the shape is among the candidates, and refuses it if that is hopeless.
///
/// The pool must not depend on the user's seed: the answer, and with it the group size, is then a
/// function of the parameters alone.
pub fn pilot(n: usize, shape: &Shape, mut pool: Pool, candidate: Cost) -> Result<Cost> {
    let test = 250.0 + (n * n) as f64 / if shape.width.is_some() { 2.0 } else { 16.0 };
    let nanos = candidate.nanos + test;
    let budget =
        ((PILOT_NANOS / nanos) as u64).max(4 * PILOT_HITS).next_multiple_of(candidate.group);
    let (mut tried, mut hits) = (0, 0);
    while hits < PILOT_HITS && tried < budget {
        tried += 1;
        hits += u64::from(shape.admits(pool.draw()));
    }
    ensure!(
        hits == PILOT_HITS,
        Unsatisfiable,
        "too rare to sample by rejection: {hits} of {tried} candidates met the constraints. \
         Widen the ranges, or fix an order strength that suits them"
    );
    // A group uses a few groups of candidates, so that little of the last one is wasted.
    let record_bytes = Layout::packed(n).record_bytes();
    let most = candidate.group.max((GROUP_BYTES / record_bytes) as u64);
    let group = 1 << (4 * candidate.group * hits / tried).clamp(1, most).ilog2();
    let scratch_bytes = candidate.scratch_bytes + (candidate.group as usize + 2) * record_bytes;
    Ok(Cost { group, nanos: nanos * tried as f64 / hits as f64, scratch_bytes })
}
