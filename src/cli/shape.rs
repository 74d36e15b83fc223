//! The flags of the constraints, made from the library's list of them.

use clap::error::Error as ClapError;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::Constraint::{self, *};
use crate::bits::sort::SortCold;
use crate::{Error, Factor, Request, Result};

const STRENGTH: &str = "order-strength";

/// The constraints that were given, each with its levels.
#[derive(Clone)]
pub struct Shape(pub Vec<Factor>);

fn flag(constraint: Constraint) -> Arg {
    let arg = Arg::new(constraint.name()).long(constraint.name()).help(help(constraint));
    let value = match constraint {
        Components => return arg.long("connected").action(ArgAction::SetTrue),
        Relations => "R",
        MaxInDegree | MaxOutDegree => "D",
        _ => "RANGE",
    };
    arg.value_name(value)
        .value_parser(move |text: &str| constraint.level(text))
        .value_delimiter(',')
}

fn help(constraint: Constraint) -> &'static str {
    match constraint {
        Relations => "Exactly R comparable pairs",
        Covers => {
            "The number of direct precedences: a value like 5, or a range like 4..6, 4.. or ..6 that includes its ends"
        }
        Height => "Elements in a longest chain",
        Width => "Elements in a largest antichain",
        Minimal => "The number of sources, which have no predecessor",
        Maximal => "The number of sinks, which have no successor",
        Components => "Only connected posets",
        MaxInDegree => "At most D direct predecessors: covers, or edges for dag",
        MaxOutDegree => "At most D direct successors",
        Edges => "For dag: the number of edges",
    }
}

impl Args for Shape {
    fn augment_args(command: Command) -> Command {
        let strength = Arg::new(STRENGTH)
            .long(STRENGTH)
            .value_name("X")
            .value_parser(value_parser!(f64))
            .value_delimiter(',')
            .conflicts_with(Relations.name())
            .help("The number of relations nearest to this share of all pairs, from 0 to 1");
        let flags = [strength].into_iter().chain(Constraint::ALL.iter().copied().map(flag));
        let flags = flags.map(|arg| arg.group("shape").help_heading("Constraints"));
        command.group(ArgGroup::new("shape").multiple(true)).args(flags)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Shape {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, ClapError> {
        let given = Constraint::ALL.iter().filter_map(|&constraint| {
            let levels = match constraint {
                Components => matches.get_flag(constraint.name()).then(|| vec![1..=1])?,
                _ => matches.get_many(constraint.name())?.cloned().collect(),
            };
            Some(Factor::Constraint(constraint, levels))
        });
        let strengths = matches.get_many(STRENGTH).map(|levels| levels.copied().collect());
        Ok(Self(strengths.map(Factor::OrderStrength).into_iter().chain(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), ClapError> {
        Self::from_arg_matches(matches).map(|shape| *self = shape)
    }
}

impl Shape {
    /// In the order in which flags are read, which is the order of a design's cells.
    pub fn sorted(factors: impl Iterator<Item = Factor>) -> Self {
        let mut factors: Vec<_> = factors.collect();
        factors.sort_cold_by_key(|factor| {
            if let Factor::Constraint(which, _) = factor { Some(*which as u32) } else { None }
        });
        Self(factors)
    }

    /// For a command that draws from one distribution.
    pub fn constrain(&self, request: Request) -> Result<Request> {
        self.0.iter().try_fold(request, |request, factor| match factor {
            Factor::Constraint(which, levels) if levels.len() == 1 => {
                Ok(request.constrain(*which, levels[0].clone()))
            }
            Factor::OrderStrength(levels) if levels.len() == 1 => {
                Ok(request.order_strength(levels[0]))
            }
            _ => Err(Error::Invalid(
                "generate takes one value for each constraint. For a list of values, use `posetgen instances`".into(),
            )),
        })
    }

    /// The order strengths that were asked for.
    pub fn strengths(&self) -> &[f64] {
        if let Some(Factor::OrderStrength(levels)) = self.0.first() { levels } else { &[] }
    }
}
