//! The `posetgen` command. It parses, calls the library's public API and reports: data goes to
//! stdout, and everything else to stderr.

mod advice;
mod args;
mod commands;
mod convert;
mod describe;
mod design;
mod flags;
mod input;
mod instances;
mod levels;
mod like;
mod manual;
mod problems;
mod program;
mod scores;
mod shape;
mod shrink;
#[cfg(unix)]
mod signals;
mod solve;
mod terminal;
mod test;
mod validate;
mod values;
mod wanted;

use std::ffi::OsString;

use clap::Parser;

use crate::Error;

/// Runs the command with these arguments, its own name first, and returns its exit status. It sets
/// signal handlers, and may end the process.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    #[cfg(unix)]
    signals::turn_into_errors();
    let arguments = Vec::from_iter(arguments);
    advice::ARGUMENTS.get_or_init(|| arguments.iter().skip(1).cloned().collect());
    let command = parsed(&arguments);
    #[cfg(unix)]
    let outcome = match commands::stages_files(&command) {
        true => signals::stopping_tidily(|| commands::run(command)),
        false => commands::run(command),
    };
    #[cfg(not(unix))]
    let outcome = commands::run(command);
    match outcome {
        Ok(status) => status,
        Err(error) if terminal::is_stdout_closed(&error) => 0,
        Err(error) => {
            let hint = if matches!(error, Error::Exists(_)) { "; --force replaces it" } else { "" };
            terminal::say(format_args!("error: {error}{hint}"));
            1
        }
    }
}

/// A refusal repeats the arguments, so it is made from a copy of them that is safe to show.
fn parsed(arguments: &[OsString]) -> args::Command {
    let parsed = args::Cli::try_parse_from(arguments).unwrap_or_else(|refusal| {
        let shown = arguments.iter().map(|word| crate::error::printable(&word.to_string_lossy()));
        args::Cli::try_parse_from(shown).err().unwrap_or(refusal).exit()
    });
    parsed.command
}
