//! `posetgen validate` and `posetgen convert`.

use std::collections::HashSet;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::args::{Convert, Validate};
use super::terminal::{Progress, is_folder, named, print_verdict, say, write_to};
use crate::error::ensure;
use crate::instances::ProblemFile;
use crate::read::{in_folder, schedule};
use crate::{Error, InstanceFormat, Judgement, Result, Runtime};

/// Judges the schedule in a file, or on stdin.
pub fn judge(problem: &mut ProblemFile, path: &Path) -> Result<Judgement> {
    let name = named(Some(path)).map_or("stdin".into(), |path| path.display().to_string());
    let entries = match named(Some(path)) {
        Some(path) => schedule::read(File::open(path).map_err(Error::io("open", path))?, &name)?,
        None => schedule::read(io::stdin(), &name)?,
    };
    problem.judge(&entries, &name)
}

pub fn validate(args: &Validate) -> Result<u8> {
    let mut problem = ProblemFile::read(&args.input.problem, args.input.input_format)?;
    let judgement = judge(&mut problem, &args.schedule)?;
    if problem.format == InstanceFormat::Alb {
        say(format_args!(
            "note: the tasks are judged as a project, with no stations and no cycle time"
        ));
    }
    match judgement.is_feasible() {
        true => print_verdict(&format!(
            "{judgement}; the lower bound is {}\n",
            problem.instance.lower_bound()
        ))
        .map(|()| 0),
        false => print_verdict(&format!("{judgement}\n")).map(|()| 3),
    }
}

/// Fails if the two are one file, or one folder.
pub fn check_apart(input: &Path, output: &Path) -> Result<()> {
    let both = input
        .canonicalize()
        .ok()
        .filter(|input| output.canonicalize().is_ok_and(|output| *input == output));
    both.map_or(Ok(()), |both| {
        Err(Error::Invalid(format!("{} is both the input and the output", both.display())))
    })
}

/// The problems of a folder. A file that says what it is must be right, and others are left out.
fn problems_in(folder: &Path, format: Option<InstanceFormat>) -> Result<Vec<PathBuf>> {
    let mut files = in_folder(folder)?;
    files.retain(|file| {
        let fault =
            InstanceFormat::of_path(file).is_none().then(|| ProblemFile::read(file, format).err());
        fault.flatten().inspect(|reason| say(format_args!("warning: left out: {reason}"))).is_none()
    });
    ensure!(!files.is_empty(), Data, "{} has no problem to read", folder.display());
    Ok(files)
}

pub fn convert(args: &Convert) -> Result<()> {
    let (input, output, existing) = (&args.input.problem, &args.output, args.writing.existing());
    let into_a_folder = named(Some(output)).is_some() && (input.is_dir() || is_folder(output));
    ensure!(
        into_a_folder || !input.is_dir(),
        Invalid,
        "stdout (-) cannot hold a folder of problems"
    );
    let format = args.format.or(InstanceFormat::of_path(output).filter(|_| !into_a_folder));
    let format = format.ok_or_else(|| {
        Error::Invalid(format!(
            "{} has no extension that names a format: give --format",
            output.display()
        ))
    })?;
    let sources = if input.is_dir() {
        problems_in(input, args.input.input_format)?
    } else {
        vec![input.clone()]
    };
    let target = |source: &Path| match source.file_name().filter(|_| into_a_folder) {
        Some(name) => output.join(name).with_extension(format.name()),
        None => output.clone(),
    };
    let read = |source: &Path| {
        let problem = ProblemFile::read(source, args.input.input_format)?;
        let refused = |why| Error::Invalid(format!("{}: {why}", source.display()));
        problem.instance.check_format(format).map(|()| problem).map_err(refused)
    };
    // Every refusal comes before the first file is written.
    let mut taken = HashSet::new();
    for source in &sources {
        let target = target(source);
        check_apart(source, &target).and_then(|()| existing.check(&target))?;
        ensure!(
            taken.insert(target.clone()),
            Invalid,
            "two files would both become {}",
            target.display()
        );
        (sources.len() > 1).then(|| read(source)).transpose()?;
    }
    let (runtime, progress) = (
        Runtime::default().sync(args.writing.sync),
        Progress::new(args.quiet, named(Some(output)).is_none()),
    );
    let (mut report, mut warned) = (progress.callback(), Vec::new());
    for (done, source) in (1..).zip(&sources) {
        let problem = read(source)?;
        into_a_folder.then(|| runtime.create_folder(output)).transpose()?;
        match named(Some(output)) {
            Some(_) => problem.instance.save_as(&target(source), format, existing, runtime)?,
            None => write_to(None, &args.writing, |out| problem.instance.write(format, out))?,
        }
        for change in problem.changes_in(format) {
            if !warned.contains(&change) {
                say(format_args!("warning: {change}"));
                warned.push(change);
            }
        }
        let _never_cancels = report(done, sources.len() as u64);
    }
    drop(report);
    progress.finish("converted", "problem", format_args!("to {format}"));
    Ok(())
}
