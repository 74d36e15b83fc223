//! Heat-bath sweeps on Hasse diagrams, a chain in each lane of a vector, for the labelled and the
//! natural distribution. Headers and JSON call this sampler `lanes`.
//!
//! A [`sweep`] visits every element and draws its arcs again, then does the same upside down. Each
//! [`visit`] chooses uniformly among exactly the diagrams that are allowed, so it keeps the uniform
//! distribution, nothing is refused, and all lanes do the same work. The [`rules`] say which constraints it keeps;
//! a diagram that misses another is passed over.
//!
//! Posets come in groups. A group restarts sixteen chains from diagrams that the [`pilot`] reached,
//! each on a stream of its own. They then give a candidate each in turn, a fixed number of sweeps apart.
//! Groups are independent, so two may share a vector. Where [`relations`] are kept, only the sweeps that end
//! on their number count.
//! Under the labelled distribution each poset is relabelled at random.

mod chains;
mod ensemble;
mod guided_pilot;
mod heights;
mod pilot;
mod relations;
mod rows;
mod rules;
mod sweep;
#[cfg(unit_tests)]
pub(crate) mod tests;
mod visit;

use std::sync::Arc;

pub use chains::CHAINS;
pub use pilot::{Pilot, metropolis_nanos};

use super::{Batch, Cost, Sampler, StartChoice, Target};
use crate::bits::matrix::Matrix;
use crate::bits::row::Bits;
use crate::constraints::Constraints;
use crate::names::named_enum;
use crate::{Poset, Result, Simd};
use chains::Chains;

/// The largest size at which the default length has been calibrated for the natural distribution without
/// constraints.
pub const VERIFIED_NATURAL: usize = 36;

named_enum! {
    /// The sets of moves that sweeps have. Each gives other posets.
    pub enum Moves ("set of moves") {
        /// Natural labels are exchanged in a few rounds, on a fair coin.
        Plain = 0, "plain";
        /// In many rounds, on a coin near 1. It serves where the labels of many ends would outlast the arcs.
        Eager = 1, "eager";
        /// Eager swaps, and visits that keep the height and stay near a number of relations.
        Guided = 2, "guided";
    }
}

/// A group takes about this long, which is the price of `--first`; but it has from 64 to 512 posets.
const GROUP_NANOS: f64 = 2e7;

/// Labelled sweeps are so long that in such a group the run from its starts would add a quarter. Guided chains
/// also wait for the slowest of them.
const LABELLED_GROUP_NANOS: f64 = 1e8;
const GUIDED_GROUP_NANOS: f64 = 5e8;

/// Whether there is a kernel for the distribution and the size.
pub fn takes(target: &Target, moves: Moves) -> bool {
    (target.natural || !target.dag && moves == Moves::Plain)
        && (2..=chains::most_elements(target.natural, moves)).contains(&target.n)
}

pub fn cost(pilot: &Pilot, sweeps: u64) -> Cost {
    let (n, rules) = (pilot.rules.n, &pilot.rules);
    let relabelling = if rules.natural { 0 } else { 400 + 20 * n };
    let nanos = pilot.candidate_nanos(sweeps) / pilot.share + relabelling as f64;
    let least = if pilot.share < 0.25 { 1 } else { 4 } * CHAINS as u64;
    let budget = match rules.moves {
        Moves::Guided => GUIDED_GROUP_NANOS,
        Moves::Plain if !rules.natural && pilot.tested.is_empty() => LABELLED_GROUP_NANOS,
        Moves::Plain | Moves::Eager => GROUP_NANOS,
    };
    let group = 1 << ((budget / nanos) as u64).clamp(least, 512).ilog2();
    let scratch_bytes =
        4 * chains::sets(rules) * CHAINS * chains::chain_words(rules, chains::words(n));
    match rules.moves {
        // Guided groups always come in pairs.
        Moves::Guided => {
            Cost { first_few: CHAINS as u64, ..Cost::new(2 * group, nanos, scratch_bytes) }
        }
        Moves::Plain | Moves::Eager => Cost::new(group, nanos, scratch_bytes),
    }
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
        if !chains.rules.reduced || !tested.are_on_the_order_alone() {
            chains.arcs(chain, &mut self.arcs);
        }
        tested.admit(&self.poset, Some(&self.arcs))
    }
}

pub struct HeatBath {
    chains: Chains,
    candidate: Candidate,
    pilot: Arc<Pilot>,
    origin: StartChoice,
    sweeps: u64,
    group: u64,
}

impl HeatBath {
    pub fn new(pilot: Arc<Pilot>, origin: StartChoice, sweeps: u64, simd: Simd) -> Result<Self> {
        let rules = &pilot.rules;
        let chains = Chains::new(rules.clone(), chains::sets(rules), simd)?;
        let group = cost(&pilot, sweeps).frozen.group >> u8::from(rules.moves == Moves::Guided);
        Ok(Self { chains, candidate: Candidate::new(rules.n)?, pilot, origin, sweeps, group })
    }

    /// Draws groups side by side, each on a set of chains.
    fn fill_groups(&mut self, groups: &mut [Group]) {
        let Self { chains, candidate, pilot, .. } = self;
        chains.use_sets(groups.len());
        for (set, group) in groups.iter().enumerate() {
            let mut stream = group.part.key.child(4).stream(group.part.first / self.group);
            for chain in set * CHAINS..(set + 1) * CHAINS {
                chains.restart(chain, pilot.diagrams.draw(self.origin, &mut stream), &mut stream);
            }
        }
        // Groups share the pilot's diagrams, so the first candidates are twice as far from those.
        chains.delay(self.sweeps);
        while !groups.iter().all(Group::is_full) {
            for chain in Bits(chains.advance(self.sweeps, needs_order(chains, &pilot.tested))) {
                let group = &mut groups[chain / CHAINS];
                if group.wants(chain) && candidate.read(chains, chain, &pilot.tested) {
                    let rows = if chains.rules.reduced {
                        candidate.poset.order()
                    } else {
                        &candidate.arcs
                    };
                    group.take(chain, rows, chains.rules.natural);
                }
            }
        }
    }
}

impl Sampler for HeatBath {
    fn fill(&mut self, mut batch: Batch) {
        let (size, sets) = (self.group, chains::sets(&self.pilot.rules));
        let queues = if self.pilot.rules.prices.is_some() { CHAINS } else { 1 };
        while !batch.out.is_empty() {
            let parts = std::iter::from_fn(|| batch.take_group(size)).take(sets);
            self.fill_groups(
                &mut parts.map(|part| Group::new(part, size, queues)).collect::<Vec<_>>(),
            );
        }
    }
}

/// A group, as far as it is asked for.
struct Group<'a> {
    part: Batch<'a>,
    /// The members before the part, and those up to its end.
    skipped: usize,
    end: usize,
    /// The next member of each queue. Chains in step share one. Those that count hits have one each, since
    /// the order in which they come depends on their diagrams.
    queues: Vec<usize>,
}

impl<'a> Group<'a> {
    fn new(part: Batch<'a>, size: u64, queues: usize) -> Self {
        let skipped = (part.first % size) as usize;
        Self { skipped, end: skipped + part.len(), part, queues: (0..queues).collect() }
    }

    fn is_full(&self) -> bool {
        self.queues.iter().all(|&member| member >= self.end)
    }

    fn wants(&self, chain: usize) -> bool {
        self.queues[chain & (self.queues.len() - 1)] < self.end
    }

    fn take(&mut self, chain: usize, rows: &Matrix, natural: bool) {
        let (stride, Batch { key, first, layout, out }) = (self.queues.len(), &mut self.part);
        let member = &mut self.queues[chain & (stride - 1)];
        let slot = std::mem::replace(member, *member + stride).checked_sub(self.skipped);
        let Some(slot) = slot else { return };
        let record = &mut out[slot * layout.record_bytes()..][..layout.record_bytes()];
        if natural {
            layout.store(rows.data(), record);
        } else {
            let mut stream = key.child(3).stream(*first + slot as u64);
            layout.store(super::disguised(rows, false, &mut stream).data(), record);
        }
    }
}
