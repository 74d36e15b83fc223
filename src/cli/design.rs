//! The flags of a design, which `instances` and `test` share.

use std::path::PathBuf;

use clap::Args;

use super::flags::{Reading, Run, Writing, with};
use super::levels::Levels;
use super::shape::Shape;
use super::terminal::piloting;
use super::values::{choice, shard};
use super::wanted::Wanted;
use super::{advice, like, problems};
use crate::error::ensure;
use crate::instances::formats::Part;
use crate::{
    Dag, Design, Error, Factor, Instance, InstanceFormat, InstanceOption, InstanceOptions, Preset,
    Request, Result, Runtime, Trait,
};

#[derive(Args)]
pub struct DesignFlags {
    /// Jobs in each problem, without the two dummies; a list makes the size a factor
    #[arg(short, value_delimiter = ',')]
    pub n: Vec<usize>,
    /// Use the corner cases, or the design of a set of PSPLIB, MMLIB or RG300. Other flags override its levels
    #[arg(long, value_parser = choice(Preset::ALL), conflicts_with_all = ["n", "like"])]
    pub preset: Option<Preset>,
    /// Traits that no corner case may have
    #[arg(long, value_name = "TRAITS", value_delimiter = ',', value_parser = choice(Trait::ALL))]
    pub without: Vec<Trait>,
    /// Draw networks with the size, counts, height and degrees of this file's network. Other flags override those
    #[arg(long, value_name = "FILE")]
    pub like: Option<PathBuf>,
    /// As --like, with the file's ranges, factors, strengths, modes and lags as well
    #[arg(long, value_name = "FILE", conflicts_with_all = ["preset", "like"])]
    pub like_problem: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    /// How many problems in each cell [default: 1, or the preset's own, which is 2,000 for corner cases]
    #[arg(long, value_name = "K")]
    pub count: Option<u64>,
    /// Make a different set, numbered from K. To get problem K of the usual set again, use --only
    #[arg(long, value_name = "K")]
    pub first: Option<u64>,
    /// Take only the problems with these numbers, as the whole design has them
    #[arg(long, value_name = "K", value_delimiter = ',')]
    pub only: Vec<u64>,
    /// Cut the design into N equal shards, and take only shard I, counted from 0. Shards may share a folder
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(u64, u64)>,
    /// The same seed always gives the same problems [default: 1 for test; else that of --from, or drawn and printed]
    #[arg(long)]
    pub seed: Option<u64>,
    /// The format of the problems' files [default: rcp; mm for modes, sch for lags; that of --like-problem, or of
    /// test's output]
    #[arg(long, value_parser = choice(InstanceFormat::ALL))]
    pub format: Option<InstanceFormat>,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub wanted: Wanted,
    #[command(flatten)]
    pub shape: Shape,
    #[command(flatten)]
    pub levels: Levels,
}

/// The options that only some formats show.
const OF_SOME_FORMATS: [(InstanceOption, Part); 2] =
    [(InstanceOption::Ccr, Part::EdgeData), (InstanceOption::CycleTime, Part::CycleTime)];

impl DesignFlags {
    pub fn runtime(&self, writing: &Writing) -> Result<Runtime> {
        self.wanted.runtime(writing.runtime(&self.run)?)
    }

    /// The flags that a model stands for, less those that are overridden, and those that are given.
    fn levels_like(&self, model: &Instance, format: InstanceFormat) -> Vec<Factor> {
        let is_in_force = |own: &Factor| {
            let is_unseen = |(option, needed): &(InstanceOption, _)| {
                option.name() == own.subject() && !format.holds(*needed)
            };
            self.levels.0.iter().all(|given| given.subject() != own.subject())
                && !OF_SOME_FORMATS.iter().any(is_unseen)
        };
        model
            .likeness()
            .into_iter()
            .filter(is_in_force)
            .chain(self.levels.0.iter().cloned())
            .collect()
    }
}

/// What the flags stand for.
pub struct Plan<'a> {
    flags: &'a DesignFlags,
    pub design: Design,
    pub format: InstanceFormat,
    /// The first size. There is none if the networks come from files.
    pub n: Option<usize>,
    pub first: u64,
    /// The network of `--like`.
    pub witness: Option<Dag>,
}

impl<'a> Plan<'a> {
    /// `usual` is the preset if no flag says where the networks come from.
    pub fn new(
        flags: &'a DesignFlags,
        usual: Option<Preset>,
        format: Option<InstanceFormat>,
    ) -> Result<Self> {
        let like = flags
            .like
            .as_deref()
            .or(flags.like_problem.as_deref())
            .map(|path| (path, flags.wanted.is_dag()));
        let preset = if flags.n.is_empty() && like.is_none() {
            flags.preset.or(usual)
        } else {
            flags.preset
        };
        let model = flags
            .like_problem
            .as_deref()
            .map(|path| problems::read(path, flags.reading.problem_format()))
            .transpose()?;
        let base = model
            .as_ref()
            .map(Design::like)
            .or(preset.map(Preset::design))
            .unwrap_or(Design::new(InstanceOptions::default()));
        let mut design =
            flags.levels.0.iter().cloned().fold(base, Design::vary).without(&flags.without);
        design = with(design, flags.count, Design::count);
        design = with(design, Some(&flags.only[..]).filter(|only| !only.is_empty()), Design::only);
        design = with(design, flags.shard, |design, (index, shards)| design.shard(index, shards));
        design =
            with(design, (flags.n.len() > 1).then(|| Factor::Size(flags.n.clone())), Design::vary);
        let own = model
            .as_ref()
            .and_then(Instance::format_read)
            .filter(|&format| design.check_format(1, format).is_ok());
        let format = format.or(own).unwrap_or_else(|| design.usual_format());
        for (option, needed) in OF_SOME_FORMATS {
            let is_shown = !flags.levels.has(option) || format.holds(needed);
            ensure!(
                is_shown,
                Invalid,
                "--{option} goes with --format {}",
                InstanceFormat::holding(needed)
            );
        }
        let more = model.map_or(Vec::new(), |model| flags.levels_like(&model, format));
        let (witness, n, shape) = like::shape_of(
            like,
            flags.n.first().copied(),
            &flags.shape,
            &flags.reading,
            &flags.run,
            &more,
        )?;
        let (design, n) =
            (shape.0.into_iter().fold(design, Design::vary), n.or(preset.map(Preset::n)));
        design.check_format(n.unwrap_or(1), format)?;
        Ok(Self { flags, design, format, n, first: flags.first.unwrap_or(0), witness })
    }

    pub fn request(&self, seed: u64) -> Request {
        self.flags.wanted.request(self.n.unwrap_or(0), seed, self.witness.as_ref())
    }

    /// Runs `pilots` on the design's request. Advice comes first, and a refusal says what the user can change.
    pub fn piloting<T>(&self, seed: u64, pilots: impl FnOnce(&Request) -> Result<T>) -> Result<T> {
        let (request, quiet) = (self.request(seed), self.flags.run.quiet);
        let outcome = self.design.requests(&request, self.first).and_then(|(requests, _)| {
            if !quiet {
                advice::before_the_pilots(&requests);
            }
            piloting(quiet, || pilots(&request))
        });
        outcome.map_err(|error| match (error, self.flags.preset) {
            (Error::Unsatisfiable(reason), Some(preset)) => {
                Error::Unsatisfiable(format!("{reason}{}", self.fixed_by(preset)))
            }
            (error, _) => like::advise(self.witness.is_some())(error),
        })
    }

    /// A sentence on the constraints of a preset that no flag has replaced.
    fn fixed_by(&self, preset: Preset) -> String {
        let is_replaced =
            |own: &Factor| self.flags.shape.0.iter().any(|given| given.subject() == own.subject());
        let design = preset.design();
        let kept = design.network_factors().iter().filter(|own| !is_replaced(own));
        match Vec::from_iter(kept.map(Factor::to_string)).join(" ") {
            flags if flags.is_empty() => flags,
            flags => {
                format!(". The preset {preset} sets {flags}; give those flags other values too")
            }
        }
    }

    /// How many problems are selected.
    pub fn count(&self) -> Result<u64> {
        Ok(self.design.numbers(self.first)?.iter().map(|run| run.end - run.start).sum())
    }
}
