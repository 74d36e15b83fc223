//! The flags of the options of instances, made from the library's table of them.

use clap::error::Error as ClapError;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::{Factor, InstanceOption, OptionKind};

/// The options that were given, each with its levels.
pub struct Levels(pub Vec<Factor>);

fn flag(option: InstanceOption) -> Arg {
    let arg = Arg::new(option.name()).long(option.name()).help_heading("Problems");
    let value = match option.kind() {
        OptionKind::Switch => return arg.help(option.help()).action(ArgAction::SetTrue),
        OptionKind::Whole => "K",
        OptionKind::Real => "X",
        OptionKind::WholeRange | OptionKind::RealRange => "RANGE",
    };
    let default = option.default_level().map_or(String::new(), |level| match level.into_inner() {
        (low, high) if low == high => format!(" [default: {low}]"),
        (low, high) => format!(" [default: {low}..{high}]"),
    });
    let arg =
        arg.help(format!("{}{default}", option.help())).value_name(value).value_delimiter(',');
    arg.action(ArgAction::Append).value_parser(move |text: &str| option.level(text))
}

impl Args for Levels {
    fn augment_args(command: Command) -> Command {
        command.args(InstanceOption::ALL.iter().copied().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Levels {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, ClapError> {
        let levels = |option: InstanceOption| match option.kind() {
            OptionKind::Switch => matches.get_flag(option.name()).then(|| vec![1.0..=1.0]),
            _ => Some(matches.get_many(option.name())?.cloned().collect()),
        };
        let given = InstanceOption::ALL
            .iter()
            .filter_map(|&option| Some(Factor::Option(option, levels(option)?)));
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), ClapError> {
        Self::from_arg_matches(matches).map(|levels| *self = levels)
    }
}

impl Levels {
    pub fn has(&self, wanted: InstanceOption) -> bool {
        self.0.iter().any(|factor| matches!(factor, Factor::Option(option, _) if *option == wanted))
    }
}
