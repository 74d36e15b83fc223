//! `posetgen convert`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::args::Convert;
use super::problems::{check_apart, warn_of_reading};
use super::terminal::{Progress, is_folder, named, say, write_to};
use crate::bits::sort::SortCold;
use crate::error::{Shown, ensure};
use crate::instances::formats;
use crate::read::in_folder;
use crate::{Error, Instance, InstanceFormat, Result, Runtime};

/// The most memory of the problems that `convert` keeps between checking and writing them. It reads the others again.
const KEPT_BYTES: usize = 256 << 20;

/// Reads a file of a folder. One whose name says that it is a problem must be right, and others may be left out.
fn read_if_a_problem(file: &Path, format: Option<InstanceFormat>) -> Result<Option<Instance>> {
    match formats::read(file, format) {
        Err(reason) if InstanceFormat::of_path(file).is_none() => {
            say(format_args!("warning: left out: {reason}"));
            Ok(None)
        }
        read => read.map(Some),
    }
}

fn warn_of_subfolders(folder: &Path, output: &Path) -> Result<()> {
    let entries = folder.read_dir().map_err(Error::io("read", folder))?.flatten();
    let visible = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths = Vec::from_iter(visible.map(|entry| entry.path()));
    paths.retain(|path| path.is_dir() && check_apart(path, output).is_ok());
    paths.sort_cold_by(Ord::cmp);
    paths
        .iter()
        .for_each(|path| say(format_args!("warning: left out: {} is a subfolder", path.shown())));
    Ok(())
}

pub fn run(args: &Convert) -> Result<()> {
    let (input, output, existing) = (&args.input.problem, &args.output, args.writing.existing());
    let into_a_folder = named(Some(output)).is_some() && (input.is_dir() || is_folder(output));
    ensure!(
        into_a_folder || !input.is_dir(),
        Invalid,
        "stdout (-) cannot hold a folder of problems. Name a folder with -o"
    );
    let format =
        if into_a_folder { args.format } else { args.format.or(InstanceFormat::of_path(output)) };
    let format = format.ok_or_else(|| {
        Error::Invalid(format!(
            "{} has no extension that names a format: give --format",
            output.shown()
        ))
    })?;
    let target = |source: &Path| match source.file_name() {
        Some(name) if into_a_folder => output.join(name).with_extension(format.name()),
        _ => output.clone(),
    };
    // Every refusal comes before the first file is written.
    let (mut sources, mut taken, mut bytes) = (Vec::new(), HashSet::new(), 0);
    let mut plan = |source: PathBuf, problem: Instance| {
        let target = target(&source);
        check_apart(&source, &target).and_then(|()| existing.check(&target))?;
        ensure!(
            taken.insert(target.clone()),
            Invalid,
            "two files would both become {}. Rename one of them, or convert them one at a time",
            target.shown()
        );
        formats::check(&problem, format)
            .map_err(|why| Error::Invalid(format!("{}: {why}", source.shown())))?;
        bytes += problem.bytes() + 64 * problem.jobs();
        let is_kept = sources.is_empty() || bytes < KEPT_BYTES;
        sources.push((source, is_kept.then(|| Box::new(problem))));
        Ok(())
    };
    if input.is_dir() {
        warn_of_subfolders(input, output)?;
        for file in in_folder(input)? {
            read_if_a_problem(&file, args.input.input_format)?
                .map_or(Ok(()), |problem| plan(file, problem))?;
        }
    } else {
        plan(input.clone(), formats::read(input, args.input.input_format)?)?;
    }
    ensure!(!sources.is_empty(), Data, "{} has no problem to read", input.shown());
    let (runtime, progress) = (
        Runtime::default().sync(args.writing.sync),
        Progress::new(args.quiet, named(Some(output)).is_none()).counting("problems"),
    );
    let (mut report, mut warned, total) =
        (progress.callback(), HashSet::new(), sources.len() as u64);
    for (done, (source, kept)) in (1..).zip(sources) {
        let problem =
            kept.map_or_else(|| formats::read(&source, args.input.input_format), |kept| Ok(*kept))?;
        into_a_folder.then(|| runtime.create_folder(output)).transpose()?;
        match named(Some(output)) {
            Some(_) => formats::save(&problem, &target(&source), format, existing, runtime)?,
            None => write_to(None, &args.writing, |out| problem.write(format, out))?,
        }
        warn_of_reading(&problem, &source);
        for warning in problem.write_warnings(format) {
            if warned.insert(warning.clone()) {
                say(format_args!("warning: {warning}"));
            }
        }
        let _never_cancels = report(done, total);
    }
    drop(report);
    progress.finish("converted", "problem", format_args!("to {format}"));
    Ok(())
}
