//! What each command does.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use posetgen::{
    Design, Error, Existing, Factor, FileOptions, Format, Generator, InstanceOptions, Law,
    PosetFile, Preset, Result, Sample, Style, Verdict,
};

use crate::args::{
    Check, Command, Draw, Export, Generate, Input, Instances, Merge, Part, Run, Stats,
};
use crate::terminal::{Progress, named, print, put, write_to};
use crate::wanted::{announce, fresh_seed, with};

pub fn run(command: Command) -> Result<ExitCode> {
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
    }
    .map(|()| ExitCode::SUCCESS)
}

fn generate(args: &Generate) -> Result<()> {
    let (output, existing) = (named(args.output.as_deref()), args.replace.or_resume(args.resume));
    let (index, shards) = args.shard.unwrap_or((0, 1));
    let options = FileOptions::new(args.first, args.count).shard(index, shards).existing(existing);
    let numbers = options.numbers()?;
    let seed = match output {
        Some(path) if args.resume && args.seed.is_none() => posetgen::stored_seed(path)?,
        _ => args.seed,
    };
    let (drawn, runtime) = (seed.is_none(), args.wanted.runtime(args.run.runtime()?)?);
    let seed = seed.map_or_else(fresh_seed, Ok)?;
    let request = args.shape.constrain(args.wanted.request(args.n, seed))?;
    let progress = Progress::new(args.run.quiet, output.is_none());
    let spec = request.build()?;
    let mut generator = Generator::with_runtime(&spec, runtime)?;
    progress.suspend(|| announce(&[&spec], drawn.then_some(seed), args.shape.strengths()));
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
        write_to(output, existing, |out| {
            sample.write_text(args.format.unwrap_or(Format::Edges), args.relation, out)
        })?;
    }
    let place = output.map_or("stdout".into(), |path| path.display().to_string());
    let (n, method) = (spec.n(), spec.method());
    let noun = if spec.unlabelled() { "unlabelled poset" } else { "poset" };
    progress.finish("wrote", noun, format_args!("(n = {n}, {method}, seed {seed}) to {place}"));
    Ok(())
}

fn open<'a>(file: Option<&Path>, run: &Run) -> Result<Sample<'a>> {
    let sample = match named(file) {
        Some(path) => Sample::open(path)?,
        None if file.is_none() && io::stdin().is_terminal() => {
            return Err(Error::Invalid("no input: name a file, or pipe digraph6 in".into()));
        }
        None => Sample::from_digraph6(io::stdin(), "stdin"),
    };
    Ok(sample.runtime(run.runtime()?))
}

/// Opens the input of a command that may also write to `output`.
fn open_part<'a>(input: &Input, part: &Part, output: Option<&Path>) -> Result<Sample<'a>> {
    let real = |path: Option<&Path>| named(path)?.canonicalize().ok();
    if let Some(both) =
        real(output).filter(|output| real(input.file.as_deref()).as_ref() == Some(output))
    {
        return Err(Error::Invalid(format!("{} is both the input and the output", both.display())));
    }
    let sample = open(input.file.as_deref(), &input.run)?;
    Ok(with(with(sample, part.first, Sample::first), part.count, Sample::count))
}

fn export(args: &Export) -> Result<()> {
    let output = named(args.output.as_deref());
    let sample = open_part(&args.input, &args.part, output)?;
    let progress = Progress::new(args.input.run.quiet, output.is_none());
    let sample = sample.on_progress(progress.callback());
    write_to(output, args.replace.existing(), |out| {
        sample.write_text(args.format, args.relation, out)
    })?;
    progress.finish("exported", "poset", format_args!("as {}", args.format));
    Ok(())
}

fn info(path: &Path, json: bool) -> Result<()> {
    print(&PosetFile::open(path)?.describe(if json { Style::Json } else { Style::Text }))
}

fn verify(path: &Path, run: &Run) -> Result<()> {
    let (file, progress) = (PosetFile::open(path)?, Progress::new(run.quiet, false));
    file.verify(run.runtime()?, progress.callback())?;
    progress.finish("verified", "poset", format_args!("of {}: all ok,", path.display()));
    Ok(())
}

fn merge(args: &Merge) -> Result<()> {
    let (existing, progress) =
        (args.replace.or_resume(args.resume), Progress::new(args.run.quiet, false));
    posetgen::merge(&args.files, &args.output, existing, args.run.runtime()?, progress.callback())?;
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
        if args.per_poset {
            write_to(None, Existing::Keep, |out| sample.write_rows(style, out))
        } else {
            sample.summary()
        }
    };
    let summary = match &args.plot {
        // The plot's file is claimed first, so that a refusal comes before the wait.
        Some(path) => posetgen::save(path, args.replace.existing(), |out| {
            measure().and_then(|summary| put(out, &summary.to_svg()).map(|()| summary))
        })?,
        None => measure()?,
    };
    if args.per_poset { Ok(()) } else { print(&summary.render(style)) }
}

fn draw(args: &Draw) -> Result<()> {
    let sample =
        open_part(&args.input, &Part { first: args.index, count: None }, args.output.as_deref())?;
    let picture = sample.into_poset()?.to_svg()?;
    write_to(args.output.as_deref(), args.replace.existing(), |out| put(out, &picture))
}

fn check(args: &Check) -> Result<ExitCode> {
    let law = args.law.or(args.unlabelled.then_some(Law::Unlabelled));
    let sample = open_part(&args.input, &args.part, None)?;
    let progress = Progress::new(args.input.run.quiet, false);
    let report = sample.on_progress(progress.callback()).check(law)?;
    drop(progress);
    match print(&if args.json { report.to_json() + "\n" } else { report.to_string() }) {
        // A reader that stops early must not turn a rejection into a success.
        Err(Error::Io { source, .. }) if source.kind() == io::ErrorKind::BrokenPipe => {}
        result => result?,
    }
    Ok(ExitCode::from(match report.verdict() {
        Verdict::Consistent => 0,
        Verdict::TooSmall => 4,
        _ => 3,
    }))
}

fn design(args: &Instances) -> Design {
    let resources = [
        args.durations.clone().map(Factor::Durations),
        args.resources.clone().map(Factor::Resources),
        args.demands.clone().map(Factor::Demands),
        args.resource_factor.clone().map(Factor::ResourceFactor),
        args.resource_strength.clone().map(Factor::ResourceStrength),
    ];
    let base = args.preset.map_or(Design::new(InstanceOptions::default()), Preset::design);
    let factors = args.shape.0.iter().cloned().chain(resources.into_iter().flatten());
    with(factors.fold(base, Design::vary), args.count, Design::count)
}

fn instances(args: &Instances) -> Result<()> {
    let (design, existing) = (design(args), args.replace.existing());
    if args.from.is_some() && args.count.is_none() && design.cells()? > 1 {
        return Err(Error::Invalid("lists with --from need a --count for each cell".into()));
    }
    let n = args.n.or(args.preset.map(Preset::n));
    let given = n.is_none().then(|| open(args.from.as_deref(), &args.run)).transpose()?;
    let known = args.seed.or(given.as_ref().and_then(Sample::spec).map(|spec| spec.seed()));
    let seed = known.map_or_else(fresh_seed, Ok)?;
    let progress = Progress::new(args.run.quiet, false);
    let networks = match given {
        Some(sample) => {
            let count = args.count.map(|_| design.instances()).transpose()?;
            vec![with(with(sample, args.first, Sample::first), count, Sample::count)]
        }
        None => design.networks(
            &args.wanted.request(n.unwrap_or(0), seed),
            args.first.unwrap_or(0),
            args.wanted.runtime(args.run.runtime()?)?,
        )?,
    };
    let specs: Vec<_> = networks.iter().filter_map(Sample::spec).filter(|_| n.is_some()).collect();
    progress.suspend(|| announce(&specs, known.is_none().then_some(seed), args.shape.strengths()));
    design.write(networks, seed, args.format, &args.output, existing, progress.callback())?;
    let place = args.output.display();
    progress.finish("wrote", "instance", format_args!("(seed {seed}) to {place}"));
    Ok(())
}
