//! The designs of PSPLIB's single-mode sets (Kolisch and Sprecher).

use super::{Design, Factor, InstanceOptions};
use crate::Constraint::{Covers, MaxInDegree, MaxOutDegree, Maximal, Minimal};
use crate::names::named_enum;

named_enum! {
    /// One of PSPLIB's designs.
    pub enum Preset ("preset") {
        /// 480 instances of 30 jobs.
        J30 = 30, "j30";
        /// 480 instances of 60 jobs.
        J60 = 60, "j60";
        /// 480 instances of 90 jobs.
        J90 = 90, "j90";
        /// 600 instances of 120 jobs.
        J120 = 120, "j120";
    }
}

/// The first jobs, the last jobs, and the most arcs into or out of any job.
const THREE: usize = 3;

impl Preset {
    /// The number of jobs, without the two dummies.
    pub fn n(self) -> usize {
        self as usize
    }

    /// The design, with ten instances a cell and the cells in PSPLIB's order.
    pub fn design(self) -> Design {
        // PSPLIB sets 1.5, 1.8 or 2.1 arcs a job, and counts the dummies and their arcs.
        let covers = [15, 18, 21].map(|tenths| (tenths * (self.n() + 2)).div_ceil(10) - 2 * THREE);
        let strengths = match self {
            Self::J120 => vec![0.1, 0.2, 0.3, 0.4, 0.5],
            _ => vec![0.2, 0.5, 0.7, 1.0],
        };
        let fixed = [(Minimal, THREE), (Maximal, THREE), (MaxInDegree, 0), (MaxOutDegree, 0)];
        let fixed = fixed.map(|(which, least)| Factor::Constraint(which, vec![least..=THREE]));
        let varied = [
            Factor::Constraint(Covers, covers.map(|count| count..=count).into()),
            Factor::ResourceFactor(vec![0.25, 0.5, 0.75, 1.0]),
            Factor::ResourceStrength(strengths),
        ];
        let design = Design::new(InstanceOptions::default()).count(10);
        varied.into_iter().chain(fixed).fold(design, Design::vary)
    }
}
