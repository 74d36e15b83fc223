//! The designs of PSPLIB's single-mode sets (Kolisch and Sprecher), and of MMLIB50 (Van Peteghem and
//! Vanhoucke).

use super::{Design, Factor, InstanceOption, InstanceOptions};
use crate::Constraint::{Covers, MaxInDegree, MaxOutDegree, Maximal, Minimal, Relations};
use crate::names::named_enum;

named_enum! {
    /// The design of a well-known benchmark set. A variant's number only tells it apart: see [`Preset::n`].
    pub enum Preset ("preset") {
        /// 480 instances of 30 jobs.
        J30 = 30, "j30";
        /// 480 instances of 60 jobs.
        J60 = 60, "j60";
        /// 480 instances of 90 jobs.
        J90 = 90, "j90";
        /// 600 instances of 120 jobs.
        J120 = 120, "j120";
        /// 540 instances of 50 jobs with three modes, on natural networks.
        Mmlib50 = 50, "mmlib50";
    }
}

/// The first jobs, the last jobs, and the most arcs into or out of any job.
const THREE: usize = 3;

impl Preset {
    /// The number of jobs, without the two dummies.
    pub fn n(self) -> usize {
        match self {
            Self::J30 => 30,
            Self::Mmlib50 => 50,
            Self::J60 => 60,
            Self::J90 => 90,
            Self::J120 => 120,
        }
    }

    /// The design, with the set's number of instances in a cell, and its cells in the set's order.
    pub fn design(self) -> Design {
        match self {
            Self::J30 | Self::J60 | Self::J90 => psplib(self.n(), &[0.2, 0.5, 0.7, 1.0]),
            Self::J120 => psplib(self.n(), &[0.1, 0.2, 0.3, 0.4, 0.5]),
            Self::Mmlib50 => mmlib50(),
        }
    }
}

fn psplib(n: usize, strengths: &[f64]) -> Design {
    // PSPLIB sets 1.5, 1.8 or 2.1 arcs a job, and counts the dummies and their arcs.
    let covers = [15, 18, 21].map(|tenths| (tenths * (n + 2)).div_ceil(10) - 2 * THREE);
    let fixed = [(Minimal, THREE), (Maximal, THREE), (MaxInDegree, 0), (MaxOutDegree, 0)];
    let fixed = fixed.map(|(which, least)| Factor::Constraint(which, vec![least..=THREE]));
    let varied = [
        Factor::Constraint(Covers, covers.map(|count| count..=count).into()),
        Factor::ResourceFactor(vec![0.25, 0.5, 0.75, 1.0]),
        Factor::ResourceStrength(strengths.into()),
    ];
    let design = Design::new(InstanceOptions::default()).count(10);
    varied.into_iter().chain(fixed).fold(design, Design::vary)
}

/// Measured over the real set. An order strength alone would give up to half as many covers again.
fn mmlib50() -> Design {
    use InstanceOption::*;
    let (strengths, factors) = (&[0.25, 0.5, 0.75][..], &[0.5, 1.0][..]);
    let options = [
        (ResourceStrength, strengths),
        (ResourceFactor, factors),
        (NonrenewableStrength, strengths),
        (NonrenewableFactor, factors),
        (Modes, &[3.0]),
        (Resources, &[2.0]),
        (Nonrenewable, &[2.0]),
    ];
    let options = options
        .map(|(option, levels)| Factor::Option(option, levels.iter().map(|&x| x..=x).collect()));
    let relations =
        Factor::Constraint(Relations, [306, 612, 918].map(|count| count..=count).into());
    let mut design = options
        .into_iter()
        .fold(Design::new(InstanceOptions::default()).vary(relations), Design::vary);
    (design.natural, design.covers) = (true, vec![190, 208, 160]);
    design.count(5)
}
