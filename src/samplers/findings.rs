//! The results of a pilot: how long the chain must run, whether its starts agreed, and diagrams for posets to begin at.

use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::names::named_enum;

/// The unlike starts that a pilot looks for.
pub const STARTS: usize = 3;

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

/// What a spec and a header keep of the pilot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Findings {
    /// The default steps or sweeps.
    pub length: u64,
    pub mixing: Mixing,
    /// The checksum of the witness, if that was the only start, and else 0.
    pub witness: u32,
}

/// Where each poset's chain begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartChoice {
    /// At any diagram that the pilot reached.
    Any,
    /// At one that this chain of the pilot reached.
    Chain(usize),
    /// At this start as it was built.
    #[cfg(any(unit_tests, feature = "lab"))]
    Built(usize),
}

/// For each start of a pilot, its diagram and some that were reached from it.
#[derive(Clone, Debug)]
pub struct Diagrams {
    #[cfg_attr(
        not(any(unit_tests, feature = "lab")),
        expect(dead_code, reason = "for experiments")
    )]
    pub starts: Vec<Matrix>,
    pub reached: Vec<Vec<Matrix>>,
}

impl Diagrams {
    pub fn last(&self, chain: usize) -> &Matrix {
        &self.reached[chain][self.reached[chain].len() - 1]
    }

    pub fn draw(&self, origin: StartChoice, stream: &mut Stream) -> &Matrix {
        let choices: &[Matrix] = match origin {
            StartChoice::Any => &self.reached[stream.below(self.reached.len())],
            StartChoice::Chain(chain) => &self.reached[chain],
            #[cfg(any(unit_tests, feature = "lab"))]
            StartChoice::Built(start) => &self.starts[start..=start],
        };
        &choices[stream.below(choices.len())]
    }
}
