//! `posetgen instances`.

use std::path::Path;
use std::time::Instant;

use super::args::Instances;
use super::design::Plan;
use super::flags::with;
use super::input::open;
use super::terminal::{Progress, named, say};
use super::wanted::{announce, fresh_seed, suggest_a_faster_way};
use crate::error::{Shown, ensure};
use crate::instances::sets::ledger::may_replace;
use crate::read::in_folder;
use crate::{Existing, Instance, InstanceFormat, Method, Result, Sample};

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

/// Refuses an input, or a folder of inputs, that the new set could replace or remove.
fn check_spared(input: &Path, output: &Path) -> Result<()> {
    let (Ok(real), Ok(folder)) = (input.canonicalize(), output.canonicalize()) else {
        return Ok(());
    };
    let is_at_risk =
        |file: &Path| file.file_name().and_then(|name| name.to_str()).is_some_and(may_replace);
    let is_in_the_way = match real.is_dir() {
        true => real == folder && in_folder(&real)?.iter().any(|file| is_at_risk(file)),
        false => real.parent() == Some(&folder) && is_at_risk(&real),
    };
    ensure!(
        !is_in_the_way,
        Invalid,
        "{} is an input, and writing a set into {} would replace it. Choose another folder, or copy the input out first",
        input.shown(),
        output.shown()
    );
    Ok(())
}

pub fn run(args: &Instances) -> Result<()> {
    let (flags, existing) = (&args.design, args.writing.existing());
    ensure!(
        named(Some(&args.output)).is_some(),
        Invalid,
        "instances writes a folder of files, which stdout (-) cannot hold: name a folder"
    );
    if existing == Existing::Replace {
        let inputs = args.from.iter().chain(&flags.like).chain(&flags.like_problem);
        inputs.into_iter().try_for_each(|input| check_spared(input, &args.output))?;
    }
    let plan = Plan::new(flags, None, flags.format)?;
    let Plan { format, n, first, .. } = plan;
    let design = plan.design.clone().schedules(args.schedules);
    ensure!(
        args.from.is_empty() || flags.count.is_some() || design.cells()? == 1,
        Invalid,
        "lists with --from need a --count for each cell"
    );
    design.check_format(n.unwrap_or(1), format)?;
    design
        .warnings(Some(format))
        .iter()
        .for_each(|warning| say(format_args!("warning: --{warning}")));
    if design.has_corner_cases() {
        design
            .warnings_for(&plan.request(0), None)
            .iter()
            .for_each(|warning| say(format_args!("warning: {warning}")));
    } else if !flags.without.is_empty() {
        say(format_args!(
            "warning: --without has no effect, since only corner cases leave traits out"
        ));
    }
    n.map(|n| design.check_folder(n, first, format, &args.output, existing)).transpose()?;
    let given = n.is_none().then(|| open(&args.from, &flags.reading, &flags.run)).transpose()?;
    if let Some(path) = args.from.iter().find(|path| has_durations(path)) {
        say(format_args!(
            "warning: only the network of {} is kept, and new durations and resources are drawn; `posetgen convert` keeps them",
            path.shown()
        ));
    }
    let known = flags.seed.or(given.as_ref().and_then(Sample::spec).map(|spec| spec.seed()));
    ensure!(
        known.is_some() || (flags.only.is_empty() && flags.shard.is_none()),
        Invalid,
        "--only and --shard need the --seed of the whole design"
    );
    let seed = known.map_or_else(fresh_seed, Ok)?;
    let began = Instant::now();
    let runtime = flags.runtime(&args.writing)?;
    let networks = match given {
        Some(sample) => {
            let sample = sample.runtime(runtime);
            let count = if flags.count.is_some() { Some(design.instances()?) } else { None };
            vec![with(with(sample, flags.first, Sample::first), count, Sample::count)]
        }
        None => plan.piloting(seed, |request| design.networks(request, first, runtime))?,
    };
    let mut specs: Vec<_> =
        if n.is_some() { networks.iter().filter_map(Sample::spec).collect() } else { Vec::new() };
    specs.dedup();
    announce(&specs, known.is_none().then_some(seed), flags.shape.strengths());
    if !flags.run.quiet && n.is_some() {
        let is_natural =
            specs.iter().all(|spec| spec.natural() || spec.method() != Method::Uniform);
        let advice = flags.preset.and_then(|preset| preset.advice(is_natural));
        advice.into_iter().for_each(|advice| say(format_args!("note: {advice}")));
        if first > 0 && design.cells()? > 1 && flags.only.is_empty() {
            say(format_args!(
                "note: --first {first} makes a different set, numbered from {first}. To get that problem of the usual set again, use --only {first}"
            ));
        }
        suggest_a_faster_way(&specs, plan.count()? / specs.len().max(1) as u64);
    }
    if networks.iter().any(Sample::has_own_edges) && !format.holds_implied_arcs() {
        say(format_args!(
            "warning: readers of {format} expect only covers, so the edges that other paths imply are left out. To keep them, use --format dot or stg"
        ));
    }
    let progress = Progress::new(flags.run.quiet, false).counting("problems").since(began);
    design.write(networks, seed, format, &args.output, existing, progress.callback())?;
    let place = args.output.shown();
    progress.finish("wrote", "instance", format_args!("(seed {seed}) to {place}"));
    Ok(())
}
