//! What each command does.

use std::path::Path;
use std::time::Instant;

use super::args::{Check, Command, Draw, Export, Generate, Merge, Stats};
use super::flags::{Part, Run, Writing, with};
use super::input::{open_part, review, warn_of};
use super::problems::check_apart;
use super::terminal::{
    Progress, Undeterred, is_folder, is_stdout_closed, named, piloting, print, print_verdict, put,
    write_to,
};
use super::wanted::{announce, fresh_seed, suggest_a_faster_way};
use super::{advice, convert, describe, instances, like, manual, shrink, solve, test, validate};
use crate::error::Shown;
use crate::scan::file_name;
use crate::{
    Error, FileOptions, Format, Generator, Law, PosetFile, Relation, Result, Sample, Style, Verdict,
};

/// Whether it writes text files, which are staged under other names that an abrupt end would leave behind.
#[cfg(unix)]
pub fn stages_files(command: &Command) -> bool {
    let output = match command {
        Command::Generate(args) => args.format.and(args.output.as_deref()),
        Command::Export(Export { output, .. }) | Command::Draw(Draw { output, .. }) => {
            output.as_deref()
        }
        Command::Stats(args) => args.plot.as_deref(),
        Command::Instances(_) | Command::Convert(_) | Command::Shrink(_) | Command::Test(_) => {
            return true;
        }
        _ => None,
    };
    named(output).is_some()
}

pub fn run(command: Command) -> Result<u8> {
    match command {
        Command::Generate(args) => generate(&args),
        Command::Export(args) => export(&args),
        Command::Info { file, json } => info(&file, json),
        Command::Verify { file, run } => verify(&file, &run),
        Command::Merge(args) => merge(&args),
        Command::Stats(args) if args.per_problem => describe::run(&args),
        Command::Stats(args) => stats(&args),
        Command::Draw(args) => args
            .schedule
            .as_ref()
            .map_or_else(|| draw(&args), |schedule| validate::draw(&args, schedule)),
        Command::Check(args) => return check(&args),
        Command::Instances(args) => instances::run(&args),
        Command::Validate(args) => return validate::run(&args),
        Command::Solve(args) => return solve::run(&args),
        Command::Test(args) => return test::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Shrink(args) => shrink::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man { folder } => manual::man_pages(&folder),
    }
    .map(|()| 0)
}

fn generate(args: &Generate) -> Result<()> {
    let (output, existing) = (named(args.output.as_deref()), args.writing.or_resume(args.resume));
    let (index, shards) = args.shard.unwrap_or((0, 1));
    let options = FileOptions::new(args.first, args.count).shard(index, shards).existing(existing);
    let numbers = options.numbers()?;
    let seed = match output {
        Some(path) if args.resume && args.seed.is_none() => crate::stored_seed(path)?,
        _ => args.seed,
    };
    let (drawn, runtime) = (seed.is_none(), args.wanted.runtime(args.writing.runtime(&args.run)?)?);
    let seed = seed.map_or_else(fresh_seed, Ok)?;
    let like = args.like.as_deref().map(|path| (path, args.wanted.is_dag()));
    let (witness, n, shape) =
        like::shape_of(like, args.n, &args.shape, &args.reading, &args.run, &[])?;
    let request = shape.constrain(args.wanted.request(n.unwrap_or(0), seed, witness.as_ref()))?;
    // The output is looked at first, so that a refusal does not come after the pilot.
    if !args.explain
        && let Some(path) = output
    {
        args.like.iter().try_for_each(|input| check_apart(input, path))?;
        if args.format.is_none() && is_folder(path) {
            return Err(Error::Invalid(format!(
                "{} is a folder, which needs a --format for its text files. For a binary file, give a file's name",
                path.shown()
            )));
        }
        let first = if is_folder(path) && !numbers.is_empty() { args.format } else { None };
        let first = first
            .map(|format| path.join(file_name(n.unwrap_or(0), numbers.start, format.extension())));
        existing.check(first.as_deref().unwrap_or(path))?;
    }
    if !args.run.quiet {
        advice::before_the_pilots(std::slice::from_ref(&request));
    }
    let began = Instant::now();
    let spec = piloting(args.run.quiet, || request.build_with(runtime))
        .map_err(like::advise(like.is_some()))?;
    if args.explain {
        announce(&[&spec], None, args.shape.strengths());
        return print(&spec.explain());
    }
    let mut generator = Generator::with_runtime(&spec, runtime)?;
    announce(&[&spec], drawn.then_some(seed), args.shape.strengths());
    if !args.run.quiet && !args.resume {
        suggest_a_faster_way(&[&spec], numbers.end - numbers.start);
    }
    let progress = Progress::new(args.run.quiet, output.is_none()).since(began);
    if let (Some(path), None) = (output, args.format) {
        generator.write_file(
            path,
            &with(options, args.relation, FileOptions::relation),
            progress.callback(),
        )?;
    } else {
        generator.seek(numbers.start);
        let sample = Sample::generate(generator, numbers.end - numbers.start)?
            .on_progress(progress.callback());
        write_text(
            sample,
            args.format.unwrap_or(Format::Edges),
            args.relation,
            output,
            &args.writing,
        )?;
    }
    let place = output.map_or("stdout".into(), |path| path.shown());
    let (n, method) = (spec.n(), spec.method());
    let stream =
        if spec.stream() > 1 { format!("stream {}, ", spec.stream()) } else { String::new() };
    let noun = match (spec.unlabelled(), spec.natural()) {
        (true, _) => "unlabelled poset",
        (_, true) => "natural poset",
        _ => "poset",
    };
    progress.finish(
        "wrote",
        noun,
        format_args!("(n = {n}, {method}, {stream}seed {seed}) to {place}"),
    );
    Ok(())
}

/// Writes text to a file, to stdout, or to a folder if the output ends like one or is one.
fn write_text(
    sample: Sample,
    format: Format,
    relation: Option<Relation>,
    output: Option<&Path>,
    writing: &Writing,
) -> Result<()> {
    match output.filter(|path| is_folder(path)) {
        Some(folder) => sample.write_folder(format, relation, folder, writing.existing()),
        None => write_to(output, writing, |out| sample.write_text(format, relation, out)),
    }
}

fn export(args: &Export) -> Result<()> {
    let output = named(args.output.as_deref());
    let sample = open_part(&args.input, &args.part, output)?;
    let progress = Progress::new(args.input.run.quiet, output.is_none());
    let sample =
        sample.runtime(args.writing.runtime(&args.input.run)?).on_progress(progress.callback());
    write_text(sample, args.format, args.relation, output, &args.writing)?;
    progress.finish("exported", "poset", format_args!("as {}", args.format));
    Ok(())
}

fn info(path: &Path, json: bool) -> Result<()> {
    let file = PosetFile::open(path)?;
    warn_of(file.spec(), false);
    print(&file.describe(if json { Style::Json } else { Style::Text }))
}

fn verify(path: &Path, run: &Run) -> Result<()> {
    let file = PosetFile::open(path)?;
    review(file.spec(), run.quiet);
    let progress = Progress::new(run.quiet, false);
    file.verify(run.runtime()?, progress.callback())?;
    progress.finish("verified", "poset", format_args!("of {}: all ok,", path.shown()));
    Ok(())
}

fn merge(args: &Merge) -> Result<()> {
    let (existing, progress) =
        (args.writing.or_resume(args.resume), Progress::new(args.run.quiet, false));
    let runtime = args.writing.runtime(&args.run)?;
    if let Some(shard) = args.files.first().and_then(|path| PosetFile::open(path).ok()) {
        review(shard.spec(), args.run.quiet);
    }
    crate::merge(&args.files, &args.output, existing, runtime, progress.callback())?;
    progress.finish("merged", "poset", format_args!("into {}", args.output.shown()));
    Ok(())
}

fn stats(args: &Stats) -> Result<()> {
    let style = args.table.style();
    let sample = open_part(&args.input, &args.part, args.plot.as_deref())?;
    let measure = || {
        let progress = Progress::new(args.input.run.quiet, args.per_poset);
        let sample = sample.on_progress(progress.callback());
        match (args.per_poset, &args.plot) {
            (false, _) => sample.summary(),
            (true, None) => write_to(None, &args.writing, |out| sample.write_rows(style, out)),
            (true, Some(_)) => {
                let mut summary = None;
                let written = write_to(None, &args.writing, |out| {
                    sample
                        .write_rows(style, &mut Undeterred(Some(out)))
                        .map(|whole| summary = Some(whole))
                });
                match (written, summary) {
                    (Err(error), Some(summary)) if is_stdout_closed(&error) => Ok(summary),
                    (written, summary) => written.and_then(|()| summary.ok_or(Error::Cancelled)),
                }
            }
        }
    };
    let summary = match &args.plot {
        // The plot's file is claimed first, so that a refusal comes before the wait.
        Some(path) => write_to(Some(path), &args.writing, |out| {
            measure().and_then(|summary| put(out, &summary.to_svg()).map(|()| summary))
        })?,
        None => measure()?,
    };
    if args.per_poset {
        Ok(())
    } else {
        write_to(None, &args.writing, |out| put(out, &summary.render(style)))
    }
}

fn draw(args: &Draw) -> Result<()> {
    let sample =
        open_part(&args.input, &Part { first: args.index, count: None }, args.output.as_deref())?;
    let (poset, names) = sample.into_named_poset()?;
    let picture = poset.to_named_svg(&names)?;
    write_to(args.output.as_deref(), &args.writing, |out| put(out, &picture))
}

fn check(args: &Check) -> Result<u8> {
    let law = args
        .law
        .or(args.unlabelled.then_some(Law::Unlabelled))
        .or(args.natural.then_some(Law::Natural));
    let sample = open_part(&args.input, &args.part, None)?;
    let progress = Progress::new(args.input.run.quiet, false);
    let report = sample.on_progress(progress.callback()).check(law)?;
    drop(progress);
    print_verdict(&if args.json { report.to_json() + "\n" } else { report.to_string() })?;
    Ok(match report.verdict() {
        Verdict::Consistent => 0,
        Verdict::Rejected => 3,
        Verdict::TooSmall => 4,
    })
}
