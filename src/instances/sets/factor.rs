//! The things that a design varies.

use std::fmt;
use std::ops::RangeInclusive;

use crate::instances::options::{switch, widened};
use crate::{Constraint, Error, InstanceOption, InstanceOptions, OptionKind, Request, Result};

/// One thing that a [`Design`](super::Design) varies, with its levels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Factor {
    /// As for [`Request::constrain`].
    Constraint(Constraint, Vec<RangeInclusive<usize>>),
    /// As for [`Request::order_strength`].
    OrderStrength(Vec<f64>),
    /// As for [`InstanceOptions::durations`].
    Durations(Vec<RangeInclusive<u32>>),
    /// As for [`InstanceOptions::resources`].
    Resources(Vec<usize>),
    /// As for [`InstanceOptions::demands`].
    Demands(Vec<RangeInclusive<u32>>),
    /// As for [`InstanceOptions::resource_factor`].
    ResourceFactor(Vec<f64>),
    /// As for [`InstanceOptions::resource_strength`].
    ResourceStrength(Vec<f64>),
    /// As for [`InstanceOptions::ccr`].
    Ccr(Vec<f64>),
    /// As for [`InstanceOptions::cycle_time`].
    CycleTime(Vec<u32>),
    /// As for [`InstanceOptions::set`]: any option, those above among them.
    Option(InstanceOption, Vec<RangeInclusive<f64>>),
    /// The number of jobs without the dummies, in place of the request's. Its name is `n`, and it turns slowest of all.
    Size(Vec<usize>),
}

/// The flag of the command that stands for it, like `--covers 42,52`.
impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.clone().uniform() {
            Self::Constraint(Constraint::Components, levels) if levels == [1..=1] => {
                f.write_str("--connected")
            }
            Self::Option(option, levels)
                if option.kind() == OptionKind::Switch && levels == [1.0..=1.0] =>
            {
                write!(f, "--{option}")
            }
            factor => write!(
                f,
                "{}{} {}",
                if factor.name() == SIZE { "-" } else { "--" },
                factor.name(),
                (0..factor.len()).map(|level| factor.text(level)).collect::<Vec<_>>().join(",")
            ),
        }
    }
}

const STRENGTH: &str = "order-strength";
const SIZE: &str = "n";

impl Factor {
    /// The factor of a flag of the command, from its name and its value. A switch takes `true` or `false`, or 1 or 0.
    ///
    /// ```
    /// assert_eq!(posetgen::Factor::parse("durations", "1..10,5")?.to_string(), "--durations 1..10,5");
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn parse(name: &str, levels: &str) -> Result<Self> {
        fn each<T>(
            name: &str,
            levels: &str,
            level: impl Fn(&str) -> Result<T, String>,
        ) -> Result<Vec<T>> {
            levels
                .split(',')
                .map(|text| {
                    level(text).map_err(|why| {
                        Error::Invalid(format!("{text:.40?} is no level of {name}: {why}"))
                    })
                })
                .collect()
        }
        let name = &name.replace('_', "-");
        if name == SIZE {
            return each(name, levels, |text| text.trim().parse().map_err(|why| format!("{why}")))
                .map(Self::Size);
        } else if name == Constraint::Components.flag() {
            let level = |text: &str| {
                switch(text).map_or_else(
                    || Constraint::Components.level(text),
                    |on| Ok(on.into()..=on.into()),
                )
            };
            return each(name, levels, level)
                .map(|levels| Self::Constraint(Constraint::Components, levels));
        } else if name == STRENGTH {
            return each(name, levels, |text| text.trim().parse().map_err(|why| format!("{why}")))
                .map(Self::OrderStrength);
        } else if let Some(&which) = Constraint::ALL.iter().find(|which| which.flag() == name) {
            return each(name, levels, |text| which.level(text))
                .map(|levels| Self::Constraint(which, levels));
        }
        let option: InstanceOption = name.parse()?;
        each(name, levels, |text| option.level(text)).map(|levels| Self::Option(option, levels))
    }

    /// This factor as a constraint, an order strength or an option of the table. The methods below know only those
    /// kinds.
    pub(super) fn uniform(self) -> Self {
        let ranges =
            |option, levels: Vec<_>| Self::Option(option, levels.iter().map(widened).collect());
        let values = |option, levels: &mut dyn Iterator<Item = f64>| {
            Self::Option(option, levels.map(|value| value..=value).collect())
        };
        match self {
            Self::Durations(levels) => ranges(InstanceOption::Durations, levels),
            Self::Demands(levels) => ranges(InstanceOption::Demands, levels),
            Self::Resources(levels) => {
                values(InstanceOption::Resources, &mut levels.into_iter().map(|count| count as f64))
            }
            Self::ResourceFactor(levels) => {
                values(InstanceOption::ResourceFactor, &mut levels.into_iter())
            }
            Self::ResourceStrength(levels) => {
                values(InstanceOption::ResourceStrength, &mut levels.into_iter())
            }
            Self::Ccr(levels) => values(InstanceOption::Ccr, &mut levels.into_iter()),
            Self::CycleTime(levels) => {
                values(InstanceOption::CycleTime, &mut levels.into_iter().map(f64::from))
            }
            other => other,
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Constraint(which, _) => which.name(),
            Self::Option(option, _) => option.name(),
            Self::Size(_) => SIZE,
            _ => STRENGTH,
        }
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Constraint(_, levels) => levels.len(),
            Self::Option(_, levels) => levels.len(),
            Self::OrderStrength(levels) => levels.len(),
            Self::Size(levels) => levels.len(),
            other => other.clone().uniform().len(),
        }
    }

    /// A level as the manifest writes it. An end that was left open is written so.
    pub(super) fn text(&self, level: usize) -> String {
        fn range<T: PartialEq + fmt::Display>(ends: &RangeInclusive<T>) -> String {
            let (low, high) = (ends.start().to_string(), ends.end().to_string());
            if low == high {
                low
            } else {
                format!("{low}..{high}").replace(&format!("..{}", u32::MAX), "..")
            }
        }
        match self {
            Self::Constraint(which, levels) if which.is_ceiling() => {
                levels[level].end().to_string()
            }
            Self::Constraint(_, levels) => range(&levels[level]),
            Self::Option(_, levels) => range(&levels[level]),
            Self::OrderStrength(levels) => levels[level].to_string(),
            Self::Size(levels) => levels[level].to_string(),
            other => other.clone().uniform().text(level),
        }
    }

    /// Factors of one subject replace each other.
    pub(crate) fn subject(&self) -> &'static str {
        match self {
            Self::OrderStrength(_) => Constraint::Relations.name(),
            Self::Option(InstanceOption::ResourceUse, _) => InstanceOption::ResourceFactor.name(),
            Self::Option(InstanceOption::Capacity, _) => InstanceOption::ResourceStrength.name(),
            _ => self.name(),
        }
    }

    pub(super) fn shapes_network(&self) -> bool {
        matches!(self, Self::Constraint(..) | Self::OrderStrength(_) | Self::Size(_))
    }

    pub(super) fn constrain(&self, request: Request, level: usize) -> Request {
        match self {
            // As a switch, it may be off.
            Self::Constraint(Constraint::Components, levels) if levels[level] == (0..=0) => {
                request.connected(false)
            }
            Self::Constraint(which, levels) => request.constrain(*which, levels[level].clone()),
            Self::OrderStrength(levels) => request.order_strength(levels[level]),
            Self::Size(levels) => request.resized(levels[level]),
            _ => request,
        }
    }

    pub(super) fn adjust(&self, options: InstanceOptions, level: usize) -> InstanceOptions {
        if let Self::Option(option, levels) = self {
            options.set(*option, levels[level].clone())
        } else {
            options
        }
    }
}
