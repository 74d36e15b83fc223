//! The `posetgen` command. It parses, calls the library's public API and reports: data goes to
//! stdout, and everything else to stderr.

mod args;
mod commands;
mod input;
mod like;
mod manual;
mod shape;
#[cfg(unix)]
mod signals;
mod terminal;
mod values;
mod wanted;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;
use posetgen::Error;

fn main() -> ExitCode {
    #[cfg(unix)]
    signals::turn_into_errors();
    match commands::run(args::Cli::parse().command) {
        Ok(code) => code,
        Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            let hint = if matches!(error, Error::Exists(_)) { "; --force replaces it" } else { "" };
            terminal::say(format_args!("error: {error}{hint}"));
            ExitCode::FAILURE
        }
    }
}
