//! `posetgen test`.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::args::Test;
use super::design::Plan;
use super::program::{Ending, Run, scratch_folder};
use super::terminal::{Progress, named, print_verdict, put, say, write_to};
use crate::batch::{Emit, run_in_order};
use crate::error::{Shown, ensure, printable};
use crate::instances::formats::schedules::{self, Claim, ColumnChoice};
use crate::instances::formats::{self, Part};
use crate::instances::solve::answer::{Fault, Outcome, assess};
use crate::instances::solve::testing::explain;
use crate::{
    Answer, Error, Existing, Failure, FailureKind, Instance, InstanceFormat, Preset, Result,
    Runtime, TestReport,
};

/// The seed if none is given, so that a test is the same each time.
const SEED: u64 = 1;

pub fn run(args: &Test) -> Result<u8> {
    let (output, existing) = (&args.output, args.writing.existing());
    ensure!(
        named(Some(output)).is_some(),
        Invalid,
        "the report goes to stdout, so the output must be a file. Name one, as in -o failure.rcp"
    );
    let (chart, named_format) = (output.with_extension("svg"), InstanceFormat::of_path(output));
    ensure!(
        chart != *output,
        Invalid,
        "the output is a problem's file, and its chart goes beside it. Give it a problem's extension, as in -o failure.rcp"
    );
    let plan =
        Plan::new(&args.design, Some(Preset::CornerCases), args.design.format.or(named_format))?;
    let (format, saved_format) = (plan.format, named_format.unwrap_or(plan.format));
    plan.design.check_format(plan.n.unwrap_or(1), saved_format)?;
    existing.check(output).and(existing.check(&chart))?;
    let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty());
    folder.map(|folder| folder.read_dir().map_err(Error::io("write into", folder))).transpose()?;
    let (quiet, runtime) = (args.design.run.quiet, args.design.runtime(&args.writing)?);
    if !quiet && args.design.preset.is_none() && plan.design.has_corner_cases() {
        for (_, kind) in [(Part::Modes, "modes"), (Part::Lags, "lags")]
            .iter()
            .filter(|each| format.holds(each.0))
        {
            say(format_args!(
                "note: these problems have no {kind}; those of --preset corner-cases-{kind} do"
            ));
        }
    }
    let request = plan.request(args.design.seed.unwrap_or(SEED));
    plan.design
        .warnings_for(&request, Some(format))
        .iter()
        .for_each(|warning| say(format_args!("warning: {warning}")));
    let problems = plan
        .piloting(request.seed(), |request| plan.design.problems(request, plan.first, runtime))?;
    super::wanted::announce(&Vec::from_iter(problems.specs()), None, &[]);

    let columns = ColumnChoice { trusts_the_usual_order: true, ..args.columns.choice() };
    let solver =
        Solver { args, format, columns, first_failure: u64::MAX.into(), slowest_micros: 0.into() };
    let (mut report, mut found) = (TestReport::default(), None);
    let (progress, total) = (Progress::new(quiet, false).counting("problems"), plan.count()?);
    let mut tell = progress.callback();
    let work = |(): &mut (), problem: Result<Instance>, emit: Emit<(Instance, Outcome)>| {
        let problem = problem?;
        let outcome = solver.check(&problem, args.timeout, &|| {
            solver.first_failure.load(Relaxed) < problem.number()
        })?;
        if matches!(outcome, Outcome::Wrong(_)) {
            solver.first_failure.fetch_min(problem.number(), Relaxed);
        }
        emit((problem, outcome))
    };
    let ran = run_in_order(
        &mut vec![(); runtime.most_threads()],
        problems,
        work,
        |(problem, outcome)| {
            found = report.count(outcome).map(|fault| (problem, fault));
            let _never_cancels = tell(report.problems, total);
            if found.is_some() { Err(Error::Cancelled) } else { Ok(()) }
        },
    );
    drop(tell);
    drop(progress);
    let Some((problem, fault)) = found else {
        return ran.and_then(|()| print_verdict(&format!("{report}\n"))).map(|()| 0);
    };

    // The problem is saved before it is shrunk, so that Ctrl-C loses nothing.
    formats::save(&problem, output, saved_format, existing, runtime)?;
    if !quiet {
        say(format_args!("the solver fails on problem {}, which is now shrunk", problem.number()));
    }
    let (mut failure, ever_passes) = solver.shrink(problem, fault, &plan.design.without)?;
    formats::save(&failure.problem, output, saved_format, Existing::Replace, runtime)?;
    failure.format = Some(format);
    failure.replay = format!(
        "run the solver on {}, or this test with --only {}",
        output.shown(),
        failure.original.number()
    );
    write_to(Some(&chart), &args.writing, |out| put(out, &failure.gantt()))?;
    print_verdict(&format!("{failure}\nIts chart:        {}\n", chart.shown()))?;
    if report.problems == 1 && !ever_passes {
        say(format_args!(
            "warning: the solver failed on every problem that it got, so the command itself may be wrong"
        ));
    }
    Ok(3)
}

struct Solver<'a> {
    args: &'a Test,
    format: InstanceFormat,
    columns: ColumnChoice,
    /// The lowest number that it has failed on. Runs on higher ones are given up.
    first_failure: AtomicU64,
    /// Of the runs that have ended by themselves.
    slowest_micros: AtomicU64,
}

impl Solver<'_> {
    /// Also says whether the solver passed any candidate.
    fn shrink(
        &self,
        problem: Instance,
        fault: Fault,
        without: &[crate::Trait],
    ) -> Result<(Failure, bool)> {
        let (whole, mut ever_passes) = (self.args.timeout, false);
        let mut within = |limit: Duration| {
            explain(problem.clone(), fault.clone(), without, &mut |candidate| {
                self.check(candidate, limit, &|| false)
                    .inspect(|outcome| ever_passes |= !matches!(outcome, Outcome::Wrong(_)))
            })
        };
        // Each candidate that hangs would cost the whole limit. So a shorter one is tried, and the result is checked.
        let short = Duration::from_micros(10 * self.slowest_micros.load(Relaxed)).max(whole / 40);
        let mut failure =
            within(if fault.kind == FailureKind::TimeLimit { short.min(whole) } else { whole })?;
        if fault.kind == FailureKind::TimeLimit && short < whole {
            match self.check(&failure.problem, whole, &|| false)? {
                Outcome::Wrong(again) if again.kind == fault.kind => failure.fault = again.text,
                _ => failure = within(whole)?,
            }
        }
        Ok((failure, ever_passes))
    }

    fn check(
        &self,
        problem: &Instance,
        time_limit: Duration,
        is_needless: &dyn Fn() -> bool,
    ) -> Result<Outcome> {
        let folder = scratch_folder()?;
        let (path, failed) = (
            folder.path().join(format!("problem.{}", self.format)),
            Error::io("write into", folder.path()),
        );
        formats::save(problem, &path, self.format, Existing::Replace, Runtime::default())?;
        let [stdout, stderr] =
            [(); 2].map(|()| tempfile::tempfile_in(folder.path()).map_err(&failed));
        let (mut stdout, stderr, began) = (stdout?, stderr?, Instant::now());
        let ending = Run {
            command: &self.args.command,
            time_limit,
            outputs: Some([&stdout, &stderr]),
            is_needless,
        }
        .on(&path)?;
        let Ending::Status(status) = ending else {
            let text = match ending {
                Ending::TimeLimit => format!("it ran past the time limit of {time_limit:?}"),
                _ => format!("it was stopped after {ending}"),
            };
            return Ok(Outcome::broken(FailureKind::TimeLimit, text));
        };
        self.slowest_micros.fetch_max(began.elapsed().as_micros() as u64, Relaxed);
        // By these a shell says that it could not start a program.
        let said = last_lines(&stderr, folder.path());
        ensure!(
            !matches!(status.code(), Some(126 | 127)),
            Invalid,
            "the command cannot be started ({status}){said}"
        );
        stdout.rewind().map_err(&failed)?;
        let names = schedules::names_in(self.format, problem.jobs());
        let printed =
            schedules::read(stdout, "its output", &problem.problem, &names, &self.columns);
        let claim = printed.as_ref().ok().and_then(|printed| printed.claim);
        if !matches!(
            (status.code(), claim),
            (Some(0), _) | (Some(3), Some(Claim::Infeasible)) | (Some(4), Some(Claim::Unknown))
        ) {
            return Ok(Outcome::broken(
                FailureKind::Crash,
                format!("it ended with {status}{said}"),
            ));
        }
        let answer = match (printed.map(|printed| printed.judged), claim) {
            (Err(error), _) => {
                return Ok(Outcome::broken(FailureKind::MalformedAnswer, error.to_string()));
            }
            (Ok(_), Some(Claim::Infeasible)) => Answer::Infeasible,
            (Ok(None), _) => Answer::Unknown,
            (Ok(Some(judged)), _) => match (judged.schedule, claim) {
                (None, _) => {
                    return Ok(Outcome::broken(
                        FailureKind::MalformedAnswer,
                        judged.judgement.violations()[0].clone(),
                    ));
                }
                (Some(own), Some(Claim::Optimal)) => {
                    Answer::Optimal { starts: own.starts, modes: own.modes }
                }
                (Some(own), _) => Answer::Feasible { starts: own.starts, modes: own.modes },
            },
        };
        Ok(schedules::with_naming(&names, |naming| assess(problem, answer, naming)))
    }
}

/// The end of what a program wrote to stderr, to follow a sentence. The scratch folder differs each time, and is left
/// out.
fn last_lines(mut stderr: &File, folder: &Path) -> String {
    const MOST_BYTES: i64 = 1000;
    const MOST_LINES: usize = 4;
    let mut bytes = Vec::new();
    let _empty_if_it_fails = stderr
        .seek(SeekFrom::End(-MOST_BYTES))
        .or_else(|_| stderr.seek(SeekFrom::Start(0)))
        .and_then(|_| stderr.read_to_end(&mut bytes));
    let text = String::from_utf8_lossy(&bytes).replace(&folder.join("").display().to_string(), "");
    let lines = Vec::from_iter(text.lines().filter(|line| !line.trim().is_empty()).map(printable));
    match lines.len() {
        0 => String::new(),
        count => format!(
            ", and its last words were:\n{}",
            lines[count.saturating_sub(MOST_LINES)..].join("\n")
        ),
    }
}
