//! `posetgen validate`, of one schedule or of a folder of them, and `posetgen draw --schedule`.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::args::{Draw, Validate};
use super::problems::{self, check_apart, for_each_in_order, judge, problems_in, read_printed};
use super::scores::{Listing, Manifest, ScheduleStatus, Score, Summary};
use super::terminal::{Progress, Undeterred, is_stdout_closed, print_verdict, put, say, write_to};
use crate::bits::sort::SortCold;
use crate::error::{Shown, ensure};
use crate::instances::formats::{self, schedules};
use crate::instances::solve::gantt::gantt;
use crate::text::rows::Rows;
use crate::{Error, InstanceFormat, Result, Style};

pub fn run(args: &Validate) -> Result<u8> {
    let (problem, style) = (&args.input.problem, args.table.style());
    if problem.is_dir() {
        ensure!(
            args.schedule.is_dir(),
            Invalid,
            "{} is a folder of problems, so {} must be a folder of schedules",
            problem.shown(),
            args.schedule.shown()
        );
        let folder = ScheduleFolder::new(&args.schedule)?;
        score(args, problem, problems_in(problem)?, &|problem| folder.find(problem))
    } else if style != Style::Text {
        problem.metadata().map_err(Error::io("open", problem))?;
        let (folder, name) =
            (problem.parent().unwrap_or(problem), problem.file_name().unwrap_or_default());
        let is_there = args.schedule == Path::new("-") || args.schedule.exists();
        score(args, folder, vec![name.into()], &|_| {
            Vec::from_iter(is_there.then(|| args.schedule.clone()))
        })
    } else {
        one(args)
    }
}

fn one(args: &Validate) -> Result<u8> {
    let problem = problems::read(&args.input.problem, args.input.input_format)?;
    let judgement = judge(&problem, &args.schedule, &args.columns.choice())?.judgement;
    if problem.format_read() == Some(InstanceFormat::Alb) {
        say(format_args!(
            "note: the tasks are judged as a project, with no stations and no cycle time"
        ));
    }
    if judgement.is_feasible() {
        print_verdict(&format!("{judgement}; the lower bound is {}\n", problem.lower_bound()))
            .map(|()| 0)
    } else {
        print_verdict(&format!("{judgement}\n")).map(|()| 3)
    }
}

pub fn draw(args: &Draw, schedule: &Path) -> Result<()> {
    let [path] = &args.input.files[..] else {
        return Err(Error::Invalid("--schedule goes with one problem's file. Name just the problem that the schedule is for".into()));
    };
    args.output
        .iter()
        .try_for_each(|output| check_apart(path, output).and(check_apart(schedule, output)))?;
    let problem = problems::read(path, args.input.reading.problem_format())?;
    let (judged, names) = (
        judge(&problem, schedule, &args.columns.choice())?,
        &problem.file_notes().expect("it was read").names,
    );
    let chart = schedules::with_naming(names, |naming| {
        gantt(&problem.problem, &judged.entries, &judged.judgement, naming)
    });
    write_to(args.output.as_deref(), &args.writing, |out| put(out, &chart))
}

/// It keeps only the extensions that the folder's files have, and so needs no memory for their names.
struct ScheduleFolder<'a> {
    folder: &'a Path,
    extensions: Vec<OsString>,
}

impl<'a> ScheduleFolder<'a> {
    fn new(folder: &'a Path) -> Result<Self> {
        const MOST_EXTENSIONS: usize = 64;
        let (failed, mut extensions) = (Error::io("read", folder), Vec::new());
        for entry in folder.read_dir().map_err(&failed)? {
            let name = entry.map_err(&failed)?.file_name();
            let is_new =
                |own: &OsString| extensions.len() < MOST_EXTENSIONS && !extensions.contains(own);
            extensions.extend(Path::new(&name).extension().map(OsString::from).filter(is_new));
        }
        Ok(Self { folder, extensions })
    }

    /// The files that have a problem's name, with another extension in place of its own or after it.
    fn find(&self, problem: &Path) -> Vec<PathBuf> {
        let bases = [problem.file_stem(), problem.file_name()].into_iter().flatten();
        let extended = |base: &OsStr, extension: &OsString| [base, extension].join(OsStr::new("."));
        let names = bases.flat_map(|base| {
            self.extensions.iter().map(move |each| extended(base, each)).chain([base.into()])
        });
        let mut found = Vec::from_iter(names.map(|name| self.folder.join(name)));
        found.sort_cold_by(Ord::cmp);
        found.dedup();
        let has_any = |path: &Path, extensions: &[&str]| {
            path.extension().is_some_and(|own| extensions.iter().any(|each| own == *each))
        };
        found.retain(|path| {
            path.is_file()
                && check_apart(path, problem).is_ok()
                && !has_any(path, &["svg", "png", "pdf"])
        });
        if !found.iter().all(|path| has_any(path, &["log", "err"])) {
            found.retain(|path| !has_any(path, &["log", "err"]));
        }
        found
    }
}

type Find<'a> = &'a (dyn Fn(&Path) -> Vec<PathBuf> + Sync);

fn score(args: &Validate, folder: &Path, names: Vec<OsString>, find: Find) -> Result<u8> {
    let (manifest, style, total) =
        (Manifest::open(folder)?, args.table.style(), names.len() as u64);
    let (factors, columns) = (manifest.factors(), args.columns.choice());
    let score_one = |listing: Listing| {
        let path = folder.join(&listing.name);
        let mut score = Score::new(listing);
        let judged = formats::read(&path, args.input.input_format).and_then(|problem| {
            score.add_problem(&problem, total == 1);
            match &find(&path)[..] {
                [] => Ok(None),
                [schedule] => {
                    read_printed(&problem, schedule, &columns).map(|printed| printed.judged)
                }
                [first, second, ..] => Err(Error::Data(format!(
                    "both {} and {} may be its schedule",
                    first.shown(),
                    second.shown()
                ))),
            }
        });
        score.add_schedule(judged);
        score
    };
    let (mut summary, mut told) = (Summary::new(&factors), HashSet::new());
    let progress =
        Progress::new(args.run.quiet || total == 1, style != Style::Text).counting("problems");
    let (mut report, runtime, mut is_finished) = (progress.callback(), args.run.runtime()?, false);
    let written = write_to(None, &Default::default(), |out| {
        // A reader that stops early must not change the exit status.
        let mut out = Undeterred(Some(out));
        let mut rows = (style != Style::Text)
            .then(|| Rows::new(style, Score::names(&factors), &mut out))
            .transpose()?;
        for_each_in_order(runtime, manifest.listings(names), score_one, &mut |score| {
            const MOST_TOLD: usize = 20;
            for note in &score.notes {
                if told.len() < MOST_TOLD && told.insert(note.clone()) {
                    say(format_args!("{}: {note}", score.file()));
                }
            }
            summary.add(&score);
            let _never_cancels = report(summary.count(None), total);
            rows.as_mut().map_or(Ok(()), |rows| rows.write(&score.values()))
        })?;
        is_finished = true;
        if style == Style::Text { put(&mut out, &summary.to_string()) } else { Ok(()) }
    });
    written.or_else(
        |error| if is_finished && is_stdout_closed(&error) { Ok(()) } else { Err(error) },
    )?;
    Ok(if summary.count(Some(ScheduleStatus::Feasible)) == total { 0 } else { 3 })
}
