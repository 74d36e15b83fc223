//! The distribution that a chain on Hasse diagrams is to keep.

use std::sync::Arc;

use crate::Constraint::{self, *};
use crate::Dag;
use crate::bits::random::Key;
use crate::constraints::Constraints;

/// How much work a pilot may do. It is part of the stream format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// The whole pilot, as streams 1 to 4 run it.
    Full,
    /// The whole pilot while that is cheap, and beyond that as little as shows the length.
    Brief,
    /// The chain is known not to mix, so the pilot only finds somewhere to begin.
    Token,
}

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
    pub effort: Effort,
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
        12 * self.most_arcs() >= self.n * self.n
    }

    /// The most arcs that their range and the degrees allow.
    pub fn most_arcs(&self) -> usize {
        let degree = self.ends(MaxInDegree).1.min(self.ends(MaxOutDegree).1);
        self.ends(self.arcs()).1.min(degree * self.n)
    }

    pub fn pilot_key(&self) -> Key {
        Key::new(0, u64::MAX - 4, self.n)
    }
}
