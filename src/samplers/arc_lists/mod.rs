//! Large sparse natural DAGs and posets, by a Metropolis chain that keeps lists of arcs and no matrix.
//!
//! Each element has a random *key* in place of a label, and every arc leads to a greater key. Numbering the elements
//! by their keys gives a natural network. All natural networks come from equally many such states, so a uniform
//! state gives a uniform network. An element can then take a new key anywhere between its neighbours' keys, which
//! carries it past thousands of labels in one step.
//!
//! The [`chain`] moves one or two arcs at a time, and refuses every move that breaks a constraint. Its [`pilot`] builds
//! unlike [`starts`], and measures the sweeps in which they are forgotten. Each poset begins at a network that the
//! pilot reached, and takes that many sweeps on a random stream of its own.

mod chain;
mod depths;
mod network;
mod pilot;
mod searches;
mod spanning_tree;
mod starts;
#[cfg(unit_tests)]
pub(crate) mod tests;

use std::sync::Arc;

pub use pilot::Pilot;

use super::upward_record::UpwardRecord;
use super::{Batch, Cost, Sampler, StartChoice, Target};
use crate::Constraint::{Relations, Width};
use crate::Result;
use chain::Chain;

/// The most arcs an element, in the mean, in a DAG and in a poset. A poset's moves search whole up-sets, and those
/// grow exponentially with this number.
const MOST_ARCS: (usize, usize) = (32, 4);

/// Whether the chain keeps these constraints, and they leave few enough arcs.
pub fn takes(target: &Target) -> bool {
    target.natural
        && target.n > 1
        && !target.constraints.has(Relations)
        && !target.constraints.has(Width)
        && target.most_arcs() <= target.n * if target.dag { MOST_ARCS.0 } else { MOST_ARCS.1 }
}

pub fn cost(n: usize, pilot: &Pilot, sweeps: u64) -> Cost {
    let nanos = (sweeps + 1) as f64 * pilot.sweep_nanos + (n * n / 64) as f64;
    Cost::new(1, nanos, n * n / 8 + 400 * n)
}

pub struct ArcLists {
    chain: Chain,
    record: UpwardRecord,
    pilot: Arc<Pilot>,
    origin: StartChoice,
    sweeps: u64,
}

impl ArcLists {
    pub fn new(
        target: &Target,
        pilot: Arc<Pilot>,
        origin: StartChoice,
        sweeps: u64,
    ) -> Result<Self> {
        let record = UpwardRecord::new(target.n, target.dag)?;
        Ok(Self { chain: Chain::new(target), record, pilot, origin, sweeps })
    }
}

impl Sampler for ArcLists {
    fn fill(&mut self, batch: Batch) {
        let (key, layout) = (batch.key.child(6), batch.layout);
        for (k, record) in batch.records() {
            let mut stream = key.stream(k);
            let start = self.pilot.start(self.origin, &mut stream);
            self.chain.restart(start, stream);
            self.chain.run(self.sweeps);
            self.record.write(self.chain.network.labelled_arcs(), layout, record);
        }
    }
}
