//! Heat-bath sweeps on Hasse diagrams, a chain in each lane of a vector, for the labelled and the
//! natural law. The manual and files call them *the lanes*.
//!
//! A [`sweep`] visits every element and draws its arcs again, then does the same upside down. Each
//! [`visit`] chooses uniformly among exactly the diagrams that are allowed, so it keeps the uniform
//! law, nothing is refused, and all lanes do the same work. The [`rules`] say which constraints it keeps;
//! a diagram that misses another is passed over.
//!
//! Posets come in groups. A group restarts sixteen chains from diagrams that the [`pilot`] reached,
//! each on a stream of its own. They then give a candidate each in turn, a fixed number of sweeps apart.
//! Under the labelled law each poset is relabelled at random.

mod chains;
mod ensemble;
mod pilot;
mod rows;
mod rules;
mod sweep;
#[cfg(test)]
mod tests;
mod visit;

use std::sync::Arc;

pub use chains::CHAINS;
pub use pilot::{Pilot, metropolis_nanos};

use super::{Batch, Cost, Origin, Sampler, Target};
use crate::bits::matrix::Matrix;
use crate::constraints::Constraints;
use crate::names::named_enum;
use crate::{Poset, Result, Simd};
use chains::Chains;

/// The largest size at which the default length has been calibrated for the natural law without
/// constraints.
pub const VERIFIED_NATURAL: usize = 36;

named_enum! {
    /// The sets of moves that sweeps have. Each gives other posets.
    pub enum Moves ("set of moves") {
        /// Natural labels are exchanged in a few rounds, on a fair coin.
        Plain = 0, "plain";
        /// In many rounds, on a coin near 1. It serves where the labels of many ends would outlast the arcs.
        Eager = 1, "eager";
    }
}

/// A group takes about this long, which is the price of `--first`; but it has from 64 to 512 posets.
const GROUP_NANOS: f64 = 2e7;

/// Labelled sweeps are so long that in such a group the run from its starts would add a quarter.
const LABELLED_GROUP_NANOS: f64 = 1e8;

/// Whether there is a kernel for the law and the size.
pub fn takes(target: &Target) -> bool {
    (target.natural || !target.dag)
        && (2..=chains::most_elements(target.natural)).contains(&target.n)
}

pub fn cost(pilot: &Pilot, sweeps: u64) -> Cost {
    let (n, rules) = (pilot.rules.n, &pilot.rules);
    let relabelling = if rules.natural { 0 } else { 400 + 20 * n };
    let nanos = pilot.candidate_nanos(sweeps) / pilot.share + relabelling as f64;
    let least = if pilot.share < 0.25 { 1 } else { 4 } * CHAINS as u64;
    let is_plain_labelled = !rules.natural && pilot.tested.is_empty();
    let budget = if is_plain_labelled { LABELLED_GROUP_NANOS } else { GROUP_NANOS };
    let group = 1 << ((budget / nanos) as u64).clamp(least, 512).ilog2();
    Cost::new(group, nanos, 4 * CHAINS * chains::chain_words(rules))
}

fn needs_order(chains: &Chains, tested: &Constraints) -> bool {
    chains.rules.reduced || !tested.is_empty()
}

/// The diagram of one chain, out of its lane.
struct Candidate {
    poset: Poset,
    arcs: Matrix,
}

impl Candidate {
    fn new(n: usize) -> Result<Self> {
        Ok(Self { poset: Poset::from_order(Matrix::try_new(n)?), arcs: Matrix::try_new(n)? })
    }

    /// Takes a diagram, closed if need be, and says whether it passes the test.
    fn read(&mut self, chains: &Chains, chain: usize, tested: &Constraints) -> bool {
        if needs_order(chains, tested) {
            chains.order(chain, self.poset.order_mut());
        }
        if !chains.rules.reduced || !tested.are_in_format_v1() {
            chains.arcs(chain, &mut self.arcs);
        }
        tested.admit(&self.poset, Some(&self.arcs))
    }
}

pub struct HeatBath {
    chains: Chains,
    candidate: Candidate,
    pilot: Arc<Pilot>,
    origin: Origin,
    sweeps: u64,
    group: u64,
}

impl HeatBath {
    pub fn new(pilot: Arc<Pilot>, origin: Origin, sweeps: u64, simd: Simd) -> Result<Self> {
        let (chains, group) =
            (Chains::new(pilot.rules.clone(), simd)?, cost(&pilot, sweeps).frozen.group);
        Ok(Self { chains, candidate: Candidate::new(pilot.rules.n)?, pilot, origin, sweeps, group })
    }
}

impl Sampler for HeatBath {
    fn fill(&mut self, mut batch: Batch) {
        let Self { chains, candidate, pilot, .. } = self;
        while let Some(part) = batch.take_group(self.group) {
            let (key, layout, index) = (part.key, part.layout, part.first / self.group);
            let mut stream = key.child(4).stream(index);
            for chain in 0..CHAINS {
                chains.restart(chain, pilot.diagrams.draw(self.origin, &mut stream), &mut stream);
            }
            // Groups share the pilot's diagrams, so the first candidates are twice as far from those.
            chains.run(self.sweeps, false);
            let mut turns = (0..CHAINS).cycle();
            for (k, record) in (index * self.group..=u64::MAX).zip(part.slots(self.group)) {
                turns.find(|&chain| {
                    if chain == 0 {
                        chains.run(self.sweeps, needs_order(chains, &pilot.tested));
                    }
                    candidate.read(chains, chain, &pilot.tested)
                });
                let Some(record) = record else { continue };
                let rows =
                    if chains.rules.reduced { candidate.poset.order() } else { &candidate.arcs };
                if chains.rules.natural {
                    layout.store(rows.data(), record);
                } else {
                    let mut stream = key.child(3).stream(k);
                    layout.store(super::disguised(rows, false, &mut stream).data(), record);
                }
            }
        }
    }
}
