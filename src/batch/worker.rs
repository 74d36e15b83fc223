//! One thread's sampler.

use crate::bits::layout::Layout;
use crate::bits::matrix::Matrix;
use crate::bits::memory;
use crate::bits::random::Key;
use crate::request::Plan;
use crate::samplers::{Batch, Sampler};
use crate::{Relation, Result};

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
            assert!(acyclic);
            layout.store(rows.data(), record);
        }
    }
}
