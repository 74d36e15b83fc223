//! Uniform posets, or DAGs, of any shape: the Metropolis chain on Hasse diagrams, which headers and JSON call `chain`.
//!
//! Posets correspond one to one to DAGs in which no arc is implied by others. The chain proposes a
//! change of a few arcs ([`moves`]), and refuses it unless such a DAG results. For `dag` it drops the
//! rule against implied arcs.
//!
//! Hard constraints could cut the diagrams into parts that no move joins. So a diagram that misses
//! them is allowed, with a weight of 2^−(price × miss), and a *step* lasts until they are all met
//! again. The chain is reversible, and all diagrams that meet them have weight 1, so steps keep the
//! uniform distribution on those whatever the prices are.
//!
//! A [`pilot`] builds unlike [`starts`], tunes the chain, and measures how long it must run to forget both their
//! statistics and their arcs ([`arc_autocorrelation`]). An [audit](super::audit) from [`displaced`] diagrams then tests
//! that length. Each poset begins at a diagram that the pilot reached, takes its steps on a stream of its own, and ends
//! with a random relabelling and, if the constraints allow, the dual on a coin.
//!
//! For the natural distribution the chain also refuses any arc that points down. Its posets keep their labels,
//! which the dual reverses.

mod arc_autocorrelation;
mod builds;
mod chain;
mod diagram;
pub(super) mod displaced;
#[cfg(unit_tests)]
pub(crate) mod families;
mod moves;
mod pilot;
mod score;
pub(super) mod starts;
#[cfg(unit_tests)]
pub(crate) mod tests;
mod tuning;

use std::sync::Arc;

pub use pilot::Pilot;

use super::{Batch, Cost, Sampler, StartChoice, Target};
use crate::{Result, Simd};
use chain::Walk;

/// One word then says which words of a row are in use.
pub const MAX_ELEMENTS: usize = 4096;

pub fn cost(n: usize, pilot: &Pilot, steps: u64) -> Cost {
    let nanos = steps as f64 * pilot.step_nanos + (2000 + n * n / 4) as f64;
    Cost::new(1, nanos, n * n)
}

pub struct HasseMetropolis {
    walk: Box<dyn Walk>,
    pilot: Arc<Pilot>,
    origin: StartChoice,
    steps: u64,
    dag: bool,
    natural: bool,
    self_dual: bool,
}

impl HasseMetropolis {
    pub fn new(
        target: &Target,
        pilot: Arc<Pilot>,
        origin: StartChoice,
        steps: u64,
        simd: Simd,
    ) -> Result<Self> {
        let (walk, dag) = (chain::walk(target, &pilot.tuning, simd)?, target.dag);
        let (natural, self_dual) = (target.natural, target.constraints.are_self_dual());
        Ok(Self { walk, pilot, origin, steps, dag, natural, self_dual })
    }
}

impl Sampler for HasseMetropolis {
    fn fill(&mut self, batch: Batch) {
        let (key, layout) = (batch.key, batch.layout);
        for (k, record) in batch.records() {
            let mut stream = key.child(3).stream(k);
            let start = self.pilot.diagrams.draw(self.origin, &mut stream);
            self.walk.restart(start, key.child(2).stream(k));
            self.walk.run(self.steps);
            let rows = if self.dag { self.walk.arcs() } else { self.walk.order() };
            if !self.natural {
                layout.store(super::disguised(rows, self.self_dual, &mut stream).data(), record);
            } else if self.self_dual && stream.coin() {
                let reversed: Vec<_> = (0..layout.n).rev().collect();
                layout.store(rows.relabelled(&reversed).transposed().data(), record);
            } else {
                layout.store(rows.data(), record);
            }
        }
    }
}
