//! What the commands on problems share: reading problems and schedules, and working through many of them.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::Path;

use super::terminal::{named, say};
use crate::batch::{Emit, run_in_order};
use crate::error::{Shown, ensure};
use crate::instances::formats::schedules::{self, ColumnChoice, Judged, Printed};
use crate::instances::formats::{self};
use crate::read::names_in_folder;
use crate::{Error, Instance, InstanceFormat, Result, Runtime};

/// Reads a problem, and warns of what its file holds beside it.
pub fn read(path: &Path, format: Option<InstanceFormat>) -> Result<Instance> {
    formats::read(path, format).inspect(|problem| warn_of_reading(problem, path))
}

pub fn warn_of_reading(problem: &Instance, path: &Path) {
    for warning in problem.read_warnings() {
        say(format_args!("warning: {}: {warning}", path.shown()));
    }
}

/// Reads what a solver printed for a problem that was read, from a file or from stdin.
pub fn read_printed(problem: &Instance, path: &Path, columns: &ColumnChoice) -> Result<Printed> {
    let notes = problem.file_notes().expect("it was read");
    ensure!(
        notes.extras.scaled_by == 0,
        Data,
        "the problem's durations had to be scaled down, so a schedule in the file's own units cannot be judged: \
         convert the problem, and solve the file that this writes"
    );
    let Some(path) = named(Some(path)) else {
        return schedules::read(io::stdin(), "stdin", &problem.problem, &notes.names, columns);
    };
    let file = File::open(path).map_err(Error::io("open", path))?;
    schedules::read(file, &path.shown(), &problem.problem, &notes.names, columns)
}

/// Reads and judges a file that must hold a schedule, and says how the columns were read.
pub fn judge(problem: &Instance, path: &Path, columns: &ColumnChoice) -> Result<Judged> {
    let none = || {
        Error::Data(format!(
            "{} has no schedule, only a solver's word that it found none",
            path.shown()
        ))
    };
    let judged = read_printed(problem, path, columns)?.judged.ok_or_else(none)?;
    say(format_args!("reading {}", judged.reading));
    Ok(judged)
}

/// Fails if the two are one file, or one folder.
pub fn check_apart(input: &Path, output: &Path) -> Result<()> {
    let both = input
        .canonicalize()
        .ok()
        .filter(|input| output.canonicalize().is_ok_and(|output| *input == output));
    both.map_or(Ok(()), |both| {
        Err(Error::Invalid(format!(
            "{} is both the input and the output. Choose another output",
            both.shown()
        )))
    })
}

/// The names of a folder's problems, in order. Where no name has a problem's extension, every file is taken for one.
pub fn problems_in(folder: &Path) -> Result<Vec<OsString>> {
    let (mut names, is_named) =
        (names_in_folder(folder)?, |name: &OsString| InstanceFormat::of_path(name).is_some());
    if names.iter().any(is_named) {
        names.retain(is_named);
    }
    ensure!(!names.is_empty(), Data, "{} has no problem to read", folder.shown());
    Ok(names)
}

/// Does some work for each item on all threads, and takes the results in order.
pub fn for_each_in_order<Item: Send, T: Send + 'static>(
    runtime: Runtime,
    mut items: impl Iterator<Item = Item> + Send,
    work: impl Fn(Item) -> T + Sync,
    take: &mut dyn FnMut(T) -> Result<()>,
) -> Result<()> {
    const BATCH: usize = 16;
    let batches = std::iter::from_fn(|| {
        Some(Vec::from_iter(items.by_ref().take(BATCH))).filter(|batch| !batch.is_empty())
    });
    let each = |(): &mut (), batch: Vec<Item>, emit: Emit<Vec<T>>| {
        emit(batch.into_iter().map(&work).collect())
    };
    run_in_order(&mut vec![(); runtime.most_threads()], batches, each, |results| {
        results.into_iter().try_for_each(&mut *take)
    })
}
