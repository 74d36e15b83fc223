//! What each command does.

use std::path::Path;
use std::time::Instant;

use super::args::{Check, Command, Draw, Export, Generate, Instances, Merge, Stats};
use super::flags::{Part, Reading, Run, Writing, with};
use super::input::{open, open_part, warn_of};
use super::shape::Shape;
use super::terminal::{
    Progress, Undeterred, is_stdout_closed, named, piloting, print, put, say, write_to,
};
use super::wanted::{announce, fresh_seed, suggest_a_faster_way};
use super::{like, manual};
use crate::{
    Dag, Design, Error, FileOptions, Format, Generator, InstanceFormat, InstanceOption,
    InstanceOptions, Law, Method, PosetFile, Preset, Relation, Result, Sample, Style, Verdict,
};

pub fn run(command: Command) -> Result<u8> {
    match command {
        Command::Generate(args) => generate(&args),
        Command::Export(args) => export(&args),
        Command::Info { file, json } => info(&file, json),
        Command::Verify { file, run } => verify(&file, &run),
        Command::Merge(args) => merge(&args),
        Command::Stats(args) => stats(&args),
        Command::Draw(args) => draw(&args),
        Command::Check(args) => return check(&args),
        Command::Instances(args) => instances(&args),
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
    let (witness, n, shape) = shape_of(like, args.n, &args.shape, &args.reading, &args.run)?;
    let request = shape.constrain(args.wanted.request(n.unwrap_or(0), seed, witness.as_ref()))?;
    let began = Instant::now();
    let spec =
        piloting(args.run.quiet, || request.build()).map_err(like::advise(like.is_some()))?;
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
        if is_folder(path) {
            return Err(Error::Invalid(format!(
                "{} is a folder, which needs a --format",
                path.display()
            )));
        }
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
    let place = output.map_or("stdout".into(), |path| path.display().to_string());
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

fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// The network of `--like`, which is a file and whether DAGs are drawn; the size; and the constraints.
fn shape_of(
    like: Option<(&Path, bool)>,
    n: Option<usize>,
    shape: &Shape,
    reading: &Reading,
    run: &Run,
) -> Result<(Option<Dag>, Option<usize>, Shape)> {
    let Some((path, as_dag)) = like else { return Ok((None, n, shape.clone())) };
    let (network, n, shape) =
        like::resolve(path, open(&[path.into()], reading, run)?, as_dag, n, shape)?;
    Ok((Some(network), Some(n), shape))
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
    warn_of(file.spec(), run.quiet);
    let progress = Progress::new(run.quiet, false);
    file.verify(run.runtime()?, progress.callback())?;
    progress.finish("verified", "poset", format_args!("of {}: all ok,", path.display()));
    Ok(())
}

fn merge(args: &Merge) -> Result<()> {
    let (existing, progress) =
        (args.writing.or_resume(args.resume), Progress::new(args.run.quiet, false));
    let runtime = args.writing.runtime(&args.run)?;
    crate::merge(&args.files, &args.output, existing, runtime, progress.callback())?;
    progress.finish("merged", "poset", format_args!("into {}", args.output.display()));
    Ok(())
}

fn stats(args: &Stats) -> Result<()> {
    let style = match (args.json, args.csv) {
        (true, _) => Style::Json,
        (_, true) => Style::Csv,
        _ => Style::Text,
    };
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
    match print(&if args.json { report.to_json() + "\n" } else { report.to_string() }) {
        // A reader that stops early must not turn a rejection into a success.
        Err(error) if is_stdout_closed(&error) => {}
        result => result?,
    }
    Ok(match report.verdict() {
        Verdict::Consistent => 0,
        Verdict::Rejected => 3,
        Verdict::TooSmall => 4,
    })
}

fn design(args: &Instances, shape: &Shape) -> Design {
    let base = args.preset.map_or(Design::new(InstanceOptions::default()), Preset::design);
    let factors = shape.0.iter().chain(&args.levels.0).cloned();
    with(factors.fold(base, Design::vary), args.count, Design::count)
}

fn instances(args: &Instances) -> Result<()> {
    for (option, format) in [
        (InstanceOption::Ccr, InstanceFormat::Dot),
        (InstanceOption::CycleTime, InstanceFormat::Alb),
    ] {
        if args.levels.has(option) && args.format != Some(format) {
            return Err(Error::Invalid(format!("--{option} goes with --format {format}")));
        }
    }
    let like = args.like.as_deref().map(|path| (path, args.wanted.is_dag()));
    let (witness, n, shape) = shape_of(like, args.n, &args.shape, &args.reading, &args.run)?;
    let (design, existing) = (design(args, &shape), args.writing.existing());
    if !args.from.is_empty() && args.count.is_none() && design.cells()? > 1 {
        return Err(Error::Invalid("lists with --from need a --count for each cell".into()));
    }
    let (n, format) =
        (n.or(args.preset.map(Preset::n)), args.format.unwrap_or_else(|| design.usual_format()));
    design.check_format(n.unwrap_or(1), format)?;
    let given = n.is_none().then(|| open(&args.from, &args.reading, &args.run)).transpose()?;
    let known = args.seed.or(given.as_ref().and_then(Sample::spec).map(|spec| spec.seed()));
    let seed = known.map_or_else(fresh_seed, Ok)?;
    let began = Instant::now();
    let runtime = args.wanted.runtime(args.writing.runtime(&args.run)?)?;
    let networks = match given {
        Some(sample) => {
            let sample = sample.runtime(runtime);
            let count = args.count.map(|_| design.instances()).transpose()?;
            vec![with(with(sample, args.first, Sample::first), count, Sample::count)]
        }
        None => {
            let request = args.wanted.request(n.unwrap_or(0), seed, witness.as_ref());
            piloting(args.run.quiet, || design.networks(&request, args.first.unwrap_or(0), runtime))
                .map_err(like::advise(like.is_some()))?
        }
    };
    let specs: Vec<_> = networks.iter().filter_map(Sample::spec).filter(|_| n.is_some()).collect();
    announce(&specs, known.is_none().then_some(seed), args.shape.strengths());
    if !args.run.quiet {
        let is_natural =
            specs.iter().any(|spec| spec.natural() || spec.method() != Method::Uniform);
        let advice = args.preset.and_then(|preset| preset.advice(is_natural));
        advice.into_iter().for_each(|advice| say(format_args!("note: {advice}")));
        suggest_a_faster_way(&specs, design.instances()? / specs.len().max(1) as u64);
    }
    if networks.iter().any(Sample::has_own_edges) && !format.holds_implied_arcs() {
        say(format_args!(
            "warning: readers of {format} want covers, so the edges that other paths imply are left out; dot and stg keep them"
        ));
    }
    let progress = Progress::new(args.run.quiet, false).since(began);
    design.write(networks, seed, format, &args.output, existing, progress.callback())?;
    let place = args.output.display();
    progress.finish("wrote", "instance", format_args!("(seed {seed}) to {place}"));
    Ok(())
}
