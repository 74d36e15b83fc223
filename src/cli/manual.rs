//! Shell completions and man pages, made from the flags.

use std::fs;
use std::path::Path;

use clap::CommandFactory;

use super::args::Cli;
use super::terminal::print;
use crate::error::Shown;
use crate::{Error, Result};

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "posetgen", &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub fn man_pages(folder: &Path) -> Result<()> {
    let written =
        fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
    written
        .map_err(|source| Error::Io { context: format!("cannot write {}", folder.shown()), source })
}
