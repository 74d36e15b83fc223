//! Opening what a command reads.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::flags::{Input, Part, Reading, Run, with};
use super::terminal::{named, piloting, say};
use crate::error::Shown;
use crate::{Error, Result, Sample, Spec};

pub fn open<'a>(files: &[PathBuf], reading: &Reading, run: &Run) -> Result<Sample<'a>> {
    let runtime = run.runtime()?;
    let sample = match files.iter().filter(|file| named(Some(file)).is_none()).count() {
        0 if !files.is_empty() => Sample::read_with(files, &reading.options())?,
        0 if io::stdin().is_terminal() => {
            return Err(Error::Invalid("no input: name a file, or pipe text in".into()));
        }
        _ if files.len() > 1 => {
            return Err(Error::Invalid(
                "stdin (-) cannot be read beside files. Give either - alone, or only files".into(),
            ));
        }
        _ => Sample::from_text_with(io::stdin(), "stdin", &reading.options())?,
    };
    sample.skipped().iter().for_each(|reason| say(format_args!("warning: left out: {reason}")));
    if !run.quiet {
        sample.dialects().iter().for_each(|how| say(format_args!("reading {how}")));
    }
    sample.spec().into_iter().for_each(|spec| warn_of(spec, run.quiet));
    Ok(sample.runtime(runtime))
}

/// Warns of a file whose constraints were met by a sampler that is in doubt, as far as its header tells.
pub fn warn_of(spec: &Spec, quiet: bool) {
    if spec.constraints.is_empty() {
        return;
    }
    match spec.stated_caveat() {
        Some(caveat) => say(format_args!("warning: {caveat}")),
        None if spec.deserves_a_review() && !quiet => say(format_args!(
            "note: early releases drew some requests of this kind wrongly; `posetgen verify` tells whether this file is affected"
        )),
        None => {}
    }
}

/// Warns as [`warn_of`] does, after the full test for corrected requests. That test may run a pilot.
pub fn review(spec: &Spec, quiet: bool) {
    if !spec.constraints.is_empty()
        && let Some(caveat) = piloting(quiet, || spec.caveat())
    {
        say(format_args!("warning: {caveat}"));
    }
}

/// Opens the input of a command that may also write to `output`.
pub fn open_part<'a>(input: &Input, part: &Part, output: Option<&Path>) -> Result<Sample<'a>> {
    let real = |path: Option<&Path>| named(path)?.canonicalize().ok();
    // A folder as input stands for the files in it.
    let is_read = |output: &PathBuf| {
        let mut inputs = input.files.iter().filter_map(|file| real(Some(file)));
        inputs
            .any(|input| input == *output || (output.is_file() && output.parent() == Some(&input)))
    };
    if let Some(both) = real(output).filter(is_read) {
        return Err(Error::Invalid(format!(
            "{} is both the input and the output. Choose another output",
            both.shown()
        )));
    }
    let sample = open(&input.files, &input.reading, &input.run)?;
    Ok(with(with(sample, part.first, Sample::first), part.count, Sample::count))
}
