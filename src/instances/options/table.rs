//! The one table of the options of instances. The command, the manifest, designs, C and Python all work
//! from it, so a new option is a row here and its use.

use std::ops::RangeInclusive;

use crate::Result;
use crate::constraints::levels::range;
use crate::error::ensure;
use crate::names::named_enum;

named_enum! {
    /// What values an [`InstanceOption`] takes.
    pub enum OptionKind ("kind of option") {
        /// One whole number.
        Whole = 0, "whole";
        /// A range of whole numbers.
        WholeRange = 1, "whole-range";
        /// One real number.
        Real = 2, "real";
        /// A range of real numbers.
        RealRange = 3, "real-range";
        /// 1 for on, and 0 for off.
        Switch = 4, "switch";
    }
}

use OptionKind::*;

struct Row {
    kind: OptionKind,
    limits: RangeInclusive<f64>,
    default: Option<RangeInclusive<f64>>,
    help: &'static str,
}

macro_rules! options {
    ($($variant:ident = $code:literal, $name:literal, $kind:ident, $limits:expr, $default:expr, $help:literal;)+) => {
        named_enum! {
            /// An option of [`InstanceOptions`](super::InstanceOptions). Its name is its flag.
            pub enum InstanceOption ("instance option") {
                $(#[doc = $help] $variant = $code, $name;)+
            }
        }

        const ROWS: &[Row] = &[$(Row { kind: $kind, limits: $limits, default: $default, help: $help }),+];
    };
}

/// With this limit every sum of durations or demands fits the 32-bit integers that solvers read.
const AMOUNTS: RangeInclusive<f64> = 1.0..=1e5;
const SHARES: RangeInclusive<f64> = 0.0..=1.0;

const fn one(value: f64) -> Option<RangeInclusive<f64>> {
    Some(value..=value)
}

options! {
    Durations = 0, "durations", WholeRange, AMOUNTS, Some(1.0..=10.0),
        "The range of durations";
    Resources = 1, "resources", Whole, 1.0..=64.0, one(4.0),
        "The number of renewable resources";
    Demands = 2, "demands", WholeRange, AMOUNTS, Some(1.0..=10.0),
        "The range of the demands that are not zero";
    ResourceFactor = 3, "resource-factor", Real, SHARES, one(0.5),
        "The share of renewable demands that are not zero";
    ResourceStrength = 4, "resource-strength", Real, SHARES, one(0.5),
        "How ample the capacities are: at 0 they just hold the largest demand, and at 1 they are never short";
    Ccr = 5, "ccr", Real, 0.0..=1e4, one(1.0),
        "For dot: the mean data on an edge over the mean work of a task";
    CycleTime = 6, "cycle-time", Whole, 1.0..=u32::MAX as f64, None,
        "For alb: the time of a station; by default twice the longest duration allowed";
    Modes = 7, "modes", Whole, 1.0..=64.0, one(1.0),
        "For mm: the modes of each job, of which none is dominated";
    Nonrenewable = 8, "nonrenewable", Whole, 0.0..=64.0, one(0.0),
        "For mm: the number of non-renewable resources";
    NonrenewableFactor = 9, "nonrenewable-factor", Real, SHARES, one(0.5),
        "The share of non-renewable demands that are not zero";
    NonrenewableStrength = 10, "nonrenewable-strength", Real, SHARES, one(0.5),
        "How ample the budgets are: at 0 they cover each job's least demand, and at 1 its greatest";
    MinimalLags = 11, "minimal-lags", RealRange, 0.0..=100.0, one(1.0),
        "For sch: the range of the lag on a cover, in durations of its first job";
    MaximalLags = 12, "maximal-lags", Real, 0.0..=0.5, one(0.0),
        "For sch: the share of the arcs between jobs that run backward";
    Slack = 13, "slack", Real, 0.0..=100.0, one(0.5),
        "How much longer a maximal lag is than in the known schedule, as a share of that";
    AllowInfeasible = 14, "allow-infeasible", Switch, SHARES, one(0.0),
        "Draw modes and maximal lags without a known schedule, so that there may be none";
    SwitchingModes = 15, "switching-modes", Switch, SHARES, one(0.0),
        "For mm: each mode chooses its resources afresh, as in MMLIB";
    NonrenewableDemands = 16, "nonrenewable-demands", WholeRange, AMOUNTS, None,
        "The range of the non-renewable demands that are not zero; by default it is the range of the renewable demands";
    ResourceUse = 17, "resource-use", Whole, 0.0..=64.0, None,
        "In place of the factor: exactly how many renewable resources each job needs";
    Capacity = 18, "capacity", Whole, AMOUNTS, None,
        "In place of the strength: the capacity of every renewable resource, which no demand passes";
    ResourceConstrainedness = 19, "resource-constrainedness", Real, SHARES, None,
        "A resource's mean demand among its users over its capacity, which is by default the greatest demand allowed";
    KnownOptimum = 20, "known-optimum", Switch, SHARES, one(0.0),
        "Plant a schedule that is provably optimal, by adjusting the durations and one resource's demands";
}

/// The words `true` and `false`, in any case.
pub fn switch(text: &str) -> Option<bool> {
    text.trim().to_lowercase().parse().ok()
}

impl InstanceOption {
    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// What values it takes. A single one is a range whose ends are equal.
    pub fn kind(self) -> OptionKind {
        self.row().kind
    }

    /// Its least and its greatest value.
    pub fn limits(self) -> RangeInclusive<f64> {
        self.row().limits.clone()
    }

    /// Its default, unless that follows from other options.
    pub fn default_level(self) -> Option<RangeInclusive<f64>> {
        self.row().default.clone()
    }

    /// What it means, in a line.
    pub fn help(self) -> &'static str {
        self.row().help
    }

    /// The level that a value of its flag stands for. It is checked when it is used.
    pub(crate) fn level(self, text: &str) -> Result<RangeInclusive<f64>, String> {
        let single = |value: Result<f64, String>| value.map(|value| value..=value);
        match self.kind() {
            WholeRange => range(text, 1..=u32::MAX)
                .map(|ends| f64::from(*ends.start())..=f64::from(*ends.end())),
            RealRange => range(text, self.limits()),
            Real => single(text.trim().parse().map_err(|error| format!("{error}"))),
            Switch if let Some(on) = switch(text) => single(Ok(on.into())),
            Whole | Switch => single(
                text.trim()
                    .parse::<u64>()
                    .map(|value| value as f64)
                    .map_err(|error| error.to_string()),
            ),
        }
    }

    pub(crate) fn check(self, level: &RangeInclusive<f64>) -> Result<()> {
        let ((low, high), (least, most), kind) =
            (level.clone().into_inner(), self.limits().into_inner(), self.kind());
        let (words, is_within) =
            (|| self.name().replace('-', " "), least <= low && low <= high && high <= most);
        if matches!(kind, WholeRange | RealRange) {
            ensure!(
                high != f64::from(u32::MAX),
                Invalid,
                "{} {low}.. need an upper end, of at most {most}",
                words()
            );
            ensure!(
                is_within,
                Invalid,
                "{} {low}..{high} are not a range within {least}..{most}",
                words()
            );
        } else {
            ensure!(
                is_within,
                Invalid,
                "{}{} {low} is not from {least} to {most}",
                words(),
                if kind == Whole { " =" } else { "" }
            );
            ensure!(low == high, Invalid, "{self} takes one value, not {low}..{high}");
        }
        let is_whole = || [low, high].iter().all(|&end| end == end as u64 as f64);
        ensure!(
            matches!(kind, Real | RealRange) || is_whole(),
            Invalid,
            "{self} takes whole numbers"
        );
        Ok(())
    }
}
