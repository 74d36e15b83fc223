//! `posetgen shrink`.

use std::fmt;
use std::time::{Duration, Instant};

use super::args::Shrink;
use super::problems::{check_apart, judge, read};
use super::program::{Ending, Run, scratch_folder};
use super::terminal::{named, say};
use crate::error::{Shown, ensure};
use crate::instances::formats::{self, schedules::Judged};
use crate::instances::solve::report::counted;
use crate::{Existing, Instance, InstanceFormat, Result, Runtime};

/// The least time between two lines of progress.
const PAUSE: Duration = Duration::from_secs(1);

fn size(problem: &Instance) -> String {
    let arrays = problem.arrays();
    let jobs = problem.jobs() - 2;
    let inner = |&(i, j): &(u32, u32)| i > 0 && j as usize <= jobs;
    let links = match arrays.lags.is_empty() {
        true => ("arc", arrays.arcs.into_iter().filter(inner).count()),
        false => ("lag", arrays.lags.iter().map(|arc| (arc.from, arc.to)).filter(inner).count()),
    };
    let modes = (!arrays.modes.is_empty()).then_some(("mode", arrays.durations.len() - 2));
    let resources = ("resource", arrays.capacities.len() + arrays.budgets.len());
    let counts = [("job", jobs), links].into_iter().chain(modes).chain([resources]);
    Vec::from_iter(counts.map(|(noun, count)| counted(count, noun))).join(", ")
}

pub fn run(args: &Shrink) -> Result<()> {
    let (input, output) = (&args.input.problem, &args.output);
    ensure!(
        named(Some(output)).is_some(),
        Invalid,
        "shrink rewrites its output at each step, so that must be a file. Name one with -o"
    );
    check_apart(input, output).and_then(|()| args.writing.existing().check(output))?;
    let mut problem = read(input, args.input.input_format)?;
    let own_format = problem.format_read().expect("it was read");
    let format = InstanceFormat::of_path(output).unwrap_or(own_format);
    formats::check(&problem, format)?;
    for change in problem.write_warnings(format) {
        say(format_args!("warning: {change}"));
    }
    if format != own_format {
        say(format_args!(
            "note: the command gets {own_format} files, so it is never tried on {} itself",
            output.shown()
        ));
    }
    if let Some(path) = &args.schedule {
        let Judged { judgement, schedule, .. } = judge(&problem, path, &Default::default())?;
        ensure!(
            judgement.is_feasible(),
            Invalid,
            "{} is not feasible: {}",
            path.shown(),
            judgement.violations()[0]
        );
        problem.adopt(schedule.expect("it has every job"));
    }
    let program = Run {
        command: &args.command,
        time_limit: args.timeout,
        outputs: None,
        is_needless: &|| false,
    };
    let failure = program.on(input)?;
    ensure!(
        !matches!(failure, Ending::Status(status) if status.success()),
        Invalid,
        "the command succeeds on {}, so there is nothing to shrink",
        input.shown()
    );
    let tell = |text: fmt::Arguments| {
        if !args.quiet {
            say(text)
        }
    };
    tell(format_args!("the command fails ({failure}) on {}", size(&problem)));
    let folder = scratch_folder()?;
    let path = folder.path().join(input.file_name().unwrap_or("problem".as_ref()));
    let (mut runs, mut existing, mut told) = (1, args.writing.existing(), Instant::now());
    let (mut best, mut ever_differs) = (String::new(), false);
    let small = problem.try_shrink(&mut |candidate| {
        formats::save(candidate, &path, own_format, Existing::Replace, Runtime::default())?;
        let outcome = program.on(&path)?;
        runs += 1;
        ever_differs |= outcome != failure;
        ensure!(
            outcome == failure || !best.is_empty(),
            Invalid,
            "the command ends otherwise ({outcome}) on the same problem in posetgen's layout: it may not be repeatable, or may depend on the file's layout or place"
        );
        if outcome == failure {
            formats::save(candidate, output, format, existing, Runtime::default().sync(args.writing.sync))?;
            (existing, best) = (Existing::Replace, size(candidate));
        }
        if told.elapsed() > PAUSE {
            tell(format_args!("after {runs} runs: {best}"));
            told = Instant::now();
        }
        Ok(outcome == failure)
    })?;
    tell(format_args!("wrote {} to {} after {runs} runs", size(&small), output.shown()));
    if !ever_differs {
        let cause = match failure {
            Ending::Status(status) if matches!(status.code(), Some(126 | 127)) => {
                "That status means that a program was not found or could not be started: look for a typo"
            }
            _ => "Run the command by hand to see why it fails",
        };
        say(format_args!(
            "warning: the command failed in the same way ({failure}) on every problem that it got, so the \
             failure does not depend on the problem. {cause}"
        ));
    }
    Ok(())
}
