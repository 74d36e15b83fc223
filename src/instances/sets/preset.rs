//! The designs of PSPLIB's single-mode sets (Kolisch and Sprecher), of MMLIB50 and MMLIB100 (Van Peteghem and
//! Vanhoucke), and of RG300 (Debels and Vanhoucke). A preset's name is a frozen recipe.

use super::{Design, Factor};
use crate::Constraint::{Covers, MaxInDegree, MaxOutDegree, Maximal, Minimal, Relations};
use crate::InstanceOption::{self, *};
use crate::instances::random::corner::{Kind, MOST_SOLVED};
use crate::names::named_enum;
use crate::poset::pair_count;
use crate::{InstanceOptions, Method, Request};

named_enum! {
    /// The design of a well-known benchmark set, or of corner cases. A variant's number only tells it apart: see
    /// [`Preset::n`].
    pub enum Preset ("preset") {
        /// 480 instances of 30 jobs.
        J30 = 30, "j30";
        /// 480 instances of 60 jobs.
        J60 = 60, "j60";
        /// 480 instances of 90 jobs.
        J90 = 90, "j90";
        /// 600 instances of 120 jobs.
        J120 = 120, "j120";
        /// 540 instances of 50 jobs with three modes, on natural networks. It is harder than the real set.
        Mmlib50 = 50, "mmlib50";
        /// 540 instances of 50 jobs with three modes, on RanGen's networks and as hard as the real set.
        Mmlib50V2 = 1, "mmlib50-v2";
        /// 540 instances of 100 jobs with three modes, on RanGen's networks.
        Mmlib100 = 2, "mmlib100";
        /// 480 instances of 300 jobs, on RanGen's networks.
        Rg300 = 3, "rg300";
        /// 2,000 small, odd problems that show a solver's bugs, most of them with their optima.
        CornerCases = 4, "corner-cases";
        /// 2,000 corner cases with modes and non-renewable resources.
        CornerCasesModes = 5, "corner-cases-modes";
        /// 2,000 corner cases with time lags.
        CornerCasesLags = 6, "corner-cases-lags";
    }
}

/// The first jobs, the last jobs, and the most arcs into or out of any job.
const THREE: usize = 3;

impl Preset {
    /// The number of jobs, without the two dummies. Most corner cases have at most so many.
    pub fn n(self) -> usize {
        match self {
            Self::CornerCases | Self::CornerCasesModes | Self::CornerCasesLags => MOST_SOLVED,
            Self::J30 => 30,
            Self::Mmlib50 | Self::Mmlib50V2 => 50,
            Self::J60 => 60,
            Self::J90 => 90,
            Self::Mmlib100 => 100,
            Self::J120 => 120,
            Self::Rg300 => 300,
        }
    }

    /// The design, with the set's number of instances in a cell, and its cells in the set's order.
    pub fn design(self) -> Design {
        Design { given: Vec::new(), ..self.recipe() }
    }

    fn recipe(self) -> Design {
        match self {
            Self::J30 | Self::J60 | Self::J90 => psplib(self.n(), &[0.2, 0.5, 0.7, 1.0]),
            Self::CornerCases => corner_cases(Kind::Plain),
            Self::CornerCasesModes => corner_cases(Kind::Modes),
            Self::CornerCasesLags => corner_cases(Kind::Lags),
            Self::J120 => psplib(self.n(), &[0.1, 0.2, 0.3, 0.4, 0.5]),
            Self::Mmlib50 => {
                // Measured over the real set. An order strength alone would give up to half as many covers again.
                Design {
                    law: |request| request.natural(true),
                    covers: vec![190, 208, 160],
                    ..mmlib(50)
                }
            }
            Self::Mmlib50V2 => switching(mmlib(50)),
            Self::Mmlib100 => switching(mmlib(100))
                .vary(Factor::Demands(vec![1..=5]))
                .vary(Factor::Option(NonrenewableDemands, vec![1.0..=10.0])),
            Self::Rg300 => {
                let options: [(_, &[f64]); 3] = [
                    (ResourceUse, &[1.0, 2.0, 3.0, 4.0]),
                    (ResourceConstrainedness, &[0.2, 0.4, 0.6, 0.8]),
                    (Capacity, &[10.0]),
                ];
                Design { law: rangen, ..by_order_strength(300, &options).count(10) }
            }
        }
    }

    /// What is nearer to the real set than this preset on networks of this distribution, if anything is.
    pub fn advice(self, natural: bool) -> Option<String> {
        match self {
            Self::J30 | Self::J60 | Self::J90 | Self::J120 => (!natural).then(|| {
                format!(
                    "prefer --preset {self} --natural, whose networks are far more like PSPLIB's"
                )
            }),
            Self::Mmlib50 => Some(
                "prefer --preset mmlib50-v2, which is as hard as the real set; this one is harder"
                    .into(),
            ),
            _ => None,
        }
    }
}

fn corner_cases(kind: Kind) -> Design {
    Design { corner: Some(kind), ..Design::new(InstanceOptions::default()).count(2000) }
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

/// Order strengths of 0.25, 0.5 and 0.75, which the real sets round down, and then these factors.
fn by_order_strength(n: usize, options: &[(InstanceOption, &[f64])]) -> Design {
    let relations =
        [1, 2, 3].map(|quarters| pair_count(n) * quarters / 4).map(|count| count..=count);
    let design = Design::new(InstanceOptions::default())
        .vary(Factor::Constraint(Relations, relations.into()));
    let factor = |&(option, levels): &(_, &[f64])| {
        Factor::Option(option, levels.iter().map(|&x| x..=x).collect())
    };
    options.iter().map(factor).fold(design, Design::vary)
}

fn mmlib(n: usize) -> Design {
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
    by_order_strength(n, &options).count(5)
}

fn switching(design: Design) -> Design {
    Design { law: rangen, ..design.vary(Factor::Option(SwitchingModes, vec![1.0..=1.0])) }
}

fn rangen(request: Request) -> Request {
    request.method(Method::Rangen)
}
