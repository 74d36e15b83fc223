//! Uniform posets, or DAGs, of any shape: a Markov chain on Hasse diagrams.
//!
//! Posets correspond one to one to DAGs in which no arc is implied by others. The chain proposes a
//! change of a few arcs ([`moves`]), and refuses it unless such a DAG results. For `dag` it drops the
//! rule against implied arcs.
//!
//! Hard constraints could cut the diagrams into parts that no move joins. So a diagram that misses
//! them is allowed, with a weight of 2^−(price × miss), and a *step* lasts until they are all met
//! again. The chain is reversible, and all diagrams that meet them have weight 1, so steps keep the
//! uniform law on those whatever the prices are.
//!
//! A [`pilot`] builds unlike [`starts`], tunes the chain, and measures how long it must run to
//! forget both their statistics and their arcs ([`recall`]). Each
//! poset begins at a diagram that the pilot reached, takes its steps on a stream of its own, and ends
//! with a random relabelling and, if the constraints allow, the dual on a coin.
//!
//! For the natural law the chain also refuses any arc that points down. Its posets keep their labels,
//! which the dual reverses.

mod builds;
mod chain;
mod diagram;
#[cfg(test)]
mod families;
mod moves;
mod pilot;
mod recall;
mod score;
pub(super) mod starts;
#[cfg(test)]
mod tests;
pub mod trace;
mod tuning;

use std::sync::Arc;

pub use pilot::Pilot;
pub use starts::STARTS;

use super::{Batch, Cost, Sampler};
use crate::Constraint::{self, *};
use crate::bits::matrix::Matrix;
use crate::bits::random::{Key, Stream};
use crate::constraints::Constraints;
use crate::names::named_enum;
use crate::{Dag, Result, Simd};
use chain::Walk;

/// One word then says which words of a row are in use.
pub const MAX_ELEMENTS: usize = 4096;

/// What the chain is to draw. `n` is at least 1.
#[derive(Clone, Debug)]
pub struct Target {
    pub n: usize,
    pub constraints: Constraints,
    /// DAGs, and not posets.
    pub dag: bool,
    /// Whether every arc must lead to a higher number.
    pub natural: bool,
    /// A network that may meet the constraints, to start from if no other is found.
    pub witness: Option<Arc<Dag>>,
}

impl Target {
    pub fn ends(&self, constraint: Constraint) -> (usize, usize) {
        self.constraints.ends(constraint, self.n)
    }

    /// The constraint that counts arcs.
    pub fn arcs(&self) -> Constraint {
        if self.dag { Edges } else { Covers }
    }

    /// Whether the constraints leave room for about as many arcs as an unconstrained draw has.
    pub fn is_dense(&self) -> bool {
        let degree = self.ends(MaxInDegree).1.min(self.ends(MaxOutDegree).1);
        12 * self.ends(self.arcs()).1.min(degree * self.n) >= self.n * self.n
    }

    pub fn pilot_key(&self) -> Key {
        Key::new(0, u64::MAX - 4, self.n)
    }
}

named_enum! {
    /// What became of the pilot's unlike starts.
    pub enum Mixing ("pilot verdict") {
        /// They came to agree, and were forgotten many times over.
        Agreed = 1, "agreed";
        /// The pilot ran out of work before it could tell or before arcs were forgotten, or found only one
        /// start.
        Unverified = 2, "unverified";
        /// They stayed apart.
        Apart = 3, "apart";
    }
}

named_enum! {
    /// The two ways to walk on diagrams.
    pub enum Walker ("sampler") {
        /// The general chain, whose length is in steps.
        Chain = 0, "chain";
        /// The [`lanes`](super::lanes), whose length is in sweeps.
        Lanes = 1, "lanes";
    }
}

/// What a spec and a header keep of the pilot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Findings {
    /// The default length.
    pub steps: u64,
    pub mixing: Mixing,
    pub walker: Walker,
    /// The checksum of the witness, if that was the only start, and else 0.
    pub witness: u32,
}

/// Where each poset's chain begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// At any diagram that the pilot reached.
    Any,
    /// At one that this chain of the pilot reached.
    Chain(usize),
    /// At this start as it was built.
    #[cfg(any(test, feature = "lab"))]
    Built(usize),
}

/// For each start of a pilot, its diagram and some that were reached from it.
#[derive(Clone, Debug)]
pub struct Diagrams {
    #[cfg_attr(not(any(test, feature = "lab")), expect(dead_code, reason = "for experiments"))]
    pub starts: Vec<Matrix>,
    pub reached: Vec<Vec<Matrix>>,
}

impl Diagrams {
    pub fn draw(&self, origin: Origin, stream: &mut Stream) -> &Matrix {
        let choices: &[Matrix] = match origin {
            Origin::Any => &self.reached[stream.below(self.reached.len())],
            Origin::Chain(chain) => &self.reached[chain],
            #[cfg(any(test, feature = "lab"))]
            Origin::Built(start) => &self.starts[start..=start],
        };
        &choices[stream.below(choices.len())]
    }
}

pub fn cost(n: usize, pilot: &Pilot, steps: u64) -> Cost {
    let nanos = steps as f64 * pilot.step_nanos + (2000 + n * n / 4) as f64;
    Cost::new(1, nanos, n * n)
}

pub struct Shaped {
    walk: Box<dyn Walk>,
    pilot: Arc<Pilot>,
    origin: Origin,
    steps: u64,
    dag: bool,
    natural: bool,
    self_dual: bool,
}

impl Shaped {
    pub fn new(
        target: &Target,
        pilot: Arc<Pilot>,
        origin: Origin,
        steps: u64,
        simd: Simd,
    ) -> Result<Self> {
        let (walk, dag) = (chain::walk(target, &pilot.tuning, simd)?, target.dag);
        let (natural, self_dual) = (target.natural, target.constraints.are_self_dual());
        Ok(Self { walk, pilot, origin, steps, dag, natural, self_dual })
    }
}

impl Sampler for Shaped {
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
