//! `posetgen instances`.

use std::path::Path;
use std::time::Instant;

use super::args::Instances;
use super::flags::with;
use super::input::open;
use super::terminal::{Progress, named, piloting, say};
use super::wanted::{announce, fresh_seed, suggest_a_faster_way};
use super::{like, problems};
use crate::error::ensure;
use crate::instances::formats::Part;
use crate::read::in_folder;
use crate::{
    Design, Factor, Instance, InstanceFormat, InstanceOption, InstanceOptions, Method, Preset,
    Result, Sample,
};

/// The options that only some formats show.
const OF_SOME_FORMATS: [(InstanceOption, Part); 2] =
    [(InstanceOption::Ccr, Part::EdgeData), (InstanceOption::CycleTime, Part::CycleTime)];

/// The design without the constraints of the networks, and the format.
fn plan(args: &Instances, model: Option<&Instance>) -> Result<(Design, InstanceFormat)> {
    let base = match (model, args.preset) {
        (Some(model), _) => Design::like(model),
        (None, preset) => preset.map_or(Design::new(InstanceOptions::default()), Preset::design),
    };
    let mut design =
        args.levels.0.iter().cloned().fold(base, Design::vary).schedules(args.schedules);
    design = with(design, args.count, Design::count);
    design = with(design, Some(&args.only[..]).filter(|only| !only.is_empty()), Design::only);
    design = with(design, args.shard, |design, (index, shards)| design.shard(index, shards));
    let own = model
        .and_then(Instance::format_read)
        .filter(|&format| design.check_format(1, format).is_ok());
    let format = args.format.or(own).unwrap_or_else(|| design.usual_format());
    for (option, needed) in OF_SOME_FORMATS {
        ensure!(
            !args.levels.has(option) || format.holds(needed),
            Invalid,
            "--{option} goes with --format {}",
            InstanceFormat::holding(needed)
        );
    }
    Ok((design, format))
}

/// The flags that a model stands for, less those that are overridden, and those that are given.
fn levels_like(args: &Instances, model: &Instance, format: InstanceFormat) -> Vec<Factor> {
    let is_in_force = |own: &Factor| {
        let is_unseen = |(option, needed): &(InstanceOption, _)| {
            option.name() == own.subject() && !format.holds(*needed)
        };
        args.levels.0.iter().all(|given| given.subject() != own.subject())
            && !OF_SOME_FORMATS.iter().any(is_unseen)
    };
    let own = model.likeness().into_iter().filter(is_in_force);
    own.chain(args.levels.0.iter().cloned()).collect()
}

/// Whether a file, or the first of a folder, is a whole problem.
fn has_durations(path: &Path) -> bool {
    let first = in_folder(path)
        .ok()
        .and_then(|files| files.into_iter().find(|file| InstanceFormat::of_path(file).is_some()));
    let file = first.as_deref().unwrap_or(path);
    let is_small = file.metadata().is_ok_and(|found| found.is_file() && found.len() < 1 << 20);
    let is_named =
        || InstanceFormat::of_path(file).is_some_and(|format| format != InstanceFormat::Dot);
    if is_small { Instance::read(file).is_ok() } else { is_named() }
}

pub fn run(args: &Instances) -> Result<()> {
    ensure!(
        named(Some(&args.output)).is_some(),
        Invalid,
        "instances writes a folder of files, which stdout (-) cannot hold: name a folder"
    );
    let model = args
        .like_problem
        .as_deref()
        .map(|path| problems::read(path, args.reading.problem_format()))
        .transpose()?;
    let (design, format) = plan(args, model.as_ref())?;
    let like = args
        .like
        .as_deref()
        .or(args.like_problem.as_deref())
        .map(|path| (path, args.wanted.is_dag()));
    let more = model.map_or(Vec::new(), |model| levels_like(args, &model, format));
    let (witness, n, shape) =
        like::shape_of(like, args.n, &args.shape, &args.reading, &args.run, &more)?;
    let (design, existing) =
        (shape.0.into_iter().fold(design, Design::vary), args.writing.existing());
    ensure!(
        args.from.is_empty() || args.count.is_some() || design.cells()? == 1,
        Invalid,
        "lists with --from need a --count for each cell"
    );
    let (n, first) = (n.or(args.preset.map(Preset::n)), args.first.unwrap_or(0));
    design.check_format(n.unwrap_or(1), format)?;
    design
        .warnings(Some(format))
        .iter()
        .for_each(|warning| say(format_args!("warning: --{warning}")));
    n.map(|n| design.check_folder(n, first, format, &args.output, existing)).transpose()?;
    let given = n.is_none().then(|| open(&args.from, &args.reading, &args.run)).transpose()?;
    if let Some(path) = args.from.iter().find(|path| has_durations(path)) {
        say(format_args!(
            "warning: only the network of {} is kept, and new durations and resources are drawn; `posetgen convert` keeps them",
            path.display()
        ));
    }
    let known = args.seed.or(given.as_ref().and_then(Sample::spec).map(|spec| spec.seed()));
    ensure!(
        known.is_some() || (args.only.is_empty() && args.shard.is_none()),
        Invalid,
        "--only and --shard need the --seed of the whole design"
    );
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
            piloting(args.run.quiet, || design.networks(&request, first, runtime))
                .map_err(like::advise(like.is_some()))?
        }
    };
    let mut specs: Vec<_> =
        networks.iter().filter_map(Sample::spec).filter(|_| n.is_some()).collect();
    specs.dedup();
    announce(&specs, known.is_none().then_some(seed), args.shape.strengths());
    if !args.run.quiet && n.is_some() {
        let is_natural =
            specs.iter().all(|spec| spec.natural() || spec.method() != Method::Uniform);
        let advice = args.preset.and_then(|preset| preset.advice(is_natural));
        advice.into_iter().for_each(|advice| say(format_args!("note: {advice}")));
        if first > 0 && design.cells()? > 1 && args.only.is_empty() {
            say(format_args!(
                "note: --first {first} begins the whole design there, in its first cell; --only {first} replays that problem of a design that began at 0"
            ));
        }
        let count: u64 = design.numbers(first)?.iter().map(|run| run.end - run.start).sum();
        suggest_a_faster_way(&specs, count / specs.len().max(1) as u64);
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
