//! One thread's sampler, and the size of the pieces that it is given.

use crate::bits::layout::Layout;
use crate::bits::matrix::Matrix;
use crate::bits::memory;
use crate::bits::random::Key;
use crate::request::Plan;
use crate::samplers::{Batch, Sampler};
use crate::{Relation, Result};

/// A piece stays in the L2 cache, and takes little enough time for progress and a quick stop.
pub const PIECE_BYTES: usize = 1 << 20;
const PIECE_NANOS: f64 = 2e7;

/// The posets in a piece: a power of two, and a whole number of the sampler's groups.
pub fn piece_size(plan: &Plan) -> u64 {
    let by_bytes = PIECE_BYTES / Layout::packed(plan.spec.n()).record_bytes().max(1);
    let most = (by_bytes as u64).min((PIECE_NANOS / plan.cost.nanos) as u64);
    1 << most.max(plan.cost.group).ilog2()
}

/// The pieces that together still take little time: more than one only for the fastest samplers.
pub fn pieces_at_a_time(plan: &Plan) -> u64 {
    let piece_bytes = piece_size(plan) as usize * Layout::packed(plan.spec.n()).record_bytes();
    let by_time = PIECE_NANOS / (piece_size(plan) as f64 * plan.cost.nanos);
    (by_time as u64).min((8 * PIECE_BYTES / piece_bytes.max(1)) as u64).clamp(1, 16)
}

pub struct Worker {
    /// None for `n = 0`, whose records have no bytes.
    sampler: Option<Box<dyn Sampler>>,
    key: Key,
    natural: Relation,
    matrices: [Matrix; 2],
}

impl Worker {
    pub fn new(plan: &Plan) -> Result<Self> {
        let n = plan.spec.n();
        let worker = Self {
            sampler: (n > 0).then(|| plan.sampler()).transpose()?,
            key: plan.spec.key(),
            natural: plan.spec.natural_relation(),
            matrices: [Matrix::try_new(n)?, Matrix::try_new(n)?],
        };
        memory::probe(plan.cost.scratch_bytes).map(|()| worker)
    }

    /// Fills `out` with the records numbered from `first`.
    pub fn fill(&mut self, first: u64, layout: Layout, relation: Relation, out: &mut [u8]) {
        if let Some(sampler) = &mut self.sampler {
            sampler.fill(Batch { key: self.key, first, layout, out });
        }
        self.convert(layout, relation, out);
    }

    /// Turns records of the natural relation into `relation`.
    pub fn convert(&mut self, layout: Layout, relation: Relation, records: &mut [u8]) {
        if relation == self.natural || records.is_empty() {
            return;
        }
        let [rows, scratch] = &mut self.matrices;
        for record in records.chunks_exact_mut(layout.record_bytes()) {
            layout.load(record, rows);
            let acyclic = self.natural.convert(relation, rows, scratch);
            debug_assert!(acyclic);
            layout.store(rows.data(), record);
        }
    }
}
