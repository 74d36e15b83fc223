//! The commands and their flags.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use posetgen::{Error, Existing, Format, InstanceFormat, Law, Relation, Result, Runtime};

use crate::wanted::Wanted;

/// Uniformly random partially ordered sets, fast
#[derive(Parser)]
#[command(
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  posetgen generate -n 8 --count 3
  posetgen generate -n 32 --count 1000000 --seed 1 -o posets.bin
  posetgen stats posets.bin
  posetgen instances -n 30 --count 100 --order-strength 0.5 --format sm -o j30"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw random posets, into a binary file or as text
    #[command(
        allow_negative_numbers = true,
        after_help = "\
Examples:
  posetgen generate -n 32 --count 1000000 --seed 1 -o posets.bin
  posetgen generate -n 10 --count 100 --unlabelled --format digraph6
  posetgen generate -n 30 --count 500 --order-strength 0.25 --connected --format jsonl
  posetgen generate -n 21 --method metropolis --format dot | dot -Tpdf > poset.pdf
  posetgen generate -n 64 --count 100000000 --seed 7 --shard 3/16 --resume -o part3.bin

Limits on n: 1024 for metropolis and dag, 16384 for the other methods."
    )]
    Generate(Generate),
    /// Write the posets of a file as text
    #[command(
        after_help = "Example:\n  posetgen export posets.bin --format jsonl --first 1000 --count 10"
    )]
    Export(Export),
    /// Show a binary file's header
    Info {
        file: PathBuf,
        /// Print a JSON object
        #[arg(long)]
        json: bool,
    },
    /// Check a binary file's checksums, and that every record is a poset
    Verify {
        file: PathBuf,
        #[command(flatten)]
        run: Run,
    },
    /// Join shards into the file that a single run would have written
    #[command(after_help = "Example:\n  posetgen merge part*.bin -o posets.bin")]
    Merge(Merge),
    /// Show means and histograms of a sample
    #[command(after_help = "\
Examples:
  posetgen stats posets.bin --plot histograms.svg
  nauty-genposetg 7 o | posetgen stats - --per-poset --csv")]
    Stats(Stats),
    /// Draw one poset's Hasse diagram as SVG
    #[command(after_help = "Example:\n  posetgen draw posets.bin --index 7 -o poset.svg")]
    Draw(Draw),
    /// Test whether a sample is consistent with the uniform law
    #[command(after_help = "\
Exit status: 0 consistent, 3 rejected, 4 too small to test, 1 or 2 an error.

Example:
  posetgen generate -n 40 --count 10000 --method metropolis --format digraph6 | posetgen check -")]
    Check(Check),
    /// Write scheduling problems, one a file, with a CSV manifest
    #[command(
        allow_negative_numbers = true,
        after_help = "\
Examples:
  posetgen instances -n 30 --count 100 --order-strength 0.5 --seed 1 --format sm -o j30
  posetgen instances --from posets.bin --count 10 --resources 2 --format rcp -o set"
    )]
    Instances(Instances),
}

#[derive(Args)]
pub struct Generate {
    /// Elements in each poset
    #[arg(short)]
    pub n: usize,
    /// How many posets
    #[arg(long, value_name = "K", default_value_t = 1)]
    pub count: u64,
    /// The same seed always gives the same posets [default: drawn, and printed]
    #[arg(long)]
    pub seed: Option<u64>,
    /// Start at poset number K
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub first: u64,
    /// The output: the binary file, unless --format is given
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write text [default without -o: edges]
    #[arg(long, value_parser = choice(Format::ALL))]
    pub format: Option<Format>,
    /// The pairs to write [default: closure in a binary file, covers in text, edges for dag]
    #[arg(long, value_parser = choice(Relation::ALL))]
    pub relation: Option<Relation>,
    /// Write only part I (from 0) of N of the count
    #[arg(long, value_name = "I/N", value_parser = shard, requires = "seed")]
    pub shard: Option<(u64, u64)>,
    /// Finish an interrupted binary file, or start it if there is none
    #[arg(long, requires = "output", conflicts_with_all = ["force", "format"])]
    pub resume: bool,
    #[command(flatten)]
    pub replace: Replace,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub wanted: Wanted,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub input: Input,
    /// The text format
    #[arg(long, value_parser = choice(Format::ALL), default_value = "edges")]
    pub format: Format,
    /// The pairs to write [default: covers, or a DAG's edges]
    #[arg(long, value_parser = choice(Relation::ALL))]
    pub relation: Option<Relation>,
    #[command(flatten)]
    pub part: Part,
    /// The output [default: stdout]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub replace: Replace,
}

#[derive(Args)]
pub struct Merge {
    /// The shards, in any order
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    /// The joined file
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Finish an interrupted merge
    #[arg(long, conflicts_with = "force")]
    pub resume: bool,
    #[command(flatten)]
    pub replace: Replace,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct Stats {
    #[command(flatten)]
    pub input: Input,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Print a row for each poset
    #[arg(long)]
    pub per_poset: bool,
    /// Also draw the histograms
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub part: Part,
    #[command(flatten)]
    pub replace: Replace,
}

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    pub input: Input,
    /// The poset's number [default: the first in the file]
    #[arg(long, value_name = "K")]
    pub index: Option<u64>,
    /// The output [default: stdout]
    #[arg(short, long, value_name = "FILE.svg")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub replace: Replace,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    /// The uniform law to test against [default: the one in the header, or labelled]
    #[arg(long, value_parser = choice(Law::ALL))]
    pub law: Option<Law>,
    /// Short for --law unlabelled
    #[arg(long, alias = "unlabeled", conflicts_with = "law")]
    pub unlabelled: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Args)]
pub struct Instances {
    /// Jobs in each instance, without the two dummies
    #[arg(short, required_unless_present = "from")]
    pub n: Option<usize>,
    /// Build on the posets of a binary or digraph6 file, or of stdin (-)
    #[arg(long, value_name = "FILE", conflicts_with_all = ["n", "law"])]
    pub from: Option<PathBuf>,
    /// How many instances [default: 1, or all of --from]
    #[arg(long, value_name = "K")]
    pub count: Option<u64>,
    /// Start at poset number K
    #[arg(long, value_name = "K")]
    pub first: Option<u64>,
    /// The same seed always gives the same instances [default: that of --from, or drawn and printed]
    #[arg(long)]
    pub seed: Option<u64>,
    /// The file format
    #[arg(long, value_parser = choice(InstanceFormat::ALL), default_value = "rcp")]
    pub format: InstanceFormat,
    /// The folder, made if need be
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The range of durations [default: 1..10]
    #[arg(long, value_name = "RANGE", value_parser = range)]
    pub durations: Option<RangeInclusive<u32>>,
    /// The number of renewable resources [default: 4]
    #[arg(long, value_name = "K")]
    pub resources: Option<usize>,
    /// The range of the demands that are not zero [default: 1..10]
    #[arg(long, value_name = "RANGE", value_parser = range)]
    pub demands: Option<RangeInclusive<u32>>,
    /// The share of demands that are not zero [default: 0.5]
    #[arg(long, value_name = "X")]
    pub resource_factor: Option<f64>,
    /// From 0 (capacity for the largest demand) to 1 (never short) [default: 0.5]
    #[arg(long, value_name = "X")]
    pub resource_strength: Option<f64>,
    #[command(flatten)]
    pub replace: Replace,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub wanted: Wanted,
}

#[derive(Args)]
pub struct Input {
    /// A binary file, a digraph6 file, or - for digraph6 on stdin [default: stdin]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct Part {
    /// Start at poset number K [default: the first in the file]
    #[arg(long, value_name = "K")]
    pub first: Option<u64>,
    /// Take only C posets
    #[arg(long, value_name = "C")]
    pub count: Option<u64>,
}

#[derive(Args)]
pub struct Run {
    /// Threads; they never change the output [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// No progress bar and no summary
    #[arg(short, long)]
    pub quiet: bool,
}

impl Run {
    pub fn runtime(&self) -> Result<Runtime> {
        Runtime::default().threads(self.threads.unwrap_or(0))
    }
}

#[derive(Args)]
pub struct Replace {
    /// Replace an output that exists
    #[arg(long)]
    force: bool,
}

impl Replace {
    pub fn existing(&self) -> Existing {
        if self.force { Existing::Replace } else { Existing::Keep }
    }

    pub fn or_resume(&self, resume: bool) -> Existing {
        if resume { Existing::Resume } else { self.existing() }
    }
}

/// A parser for one of the library's named enums, which lists the names in `--help`.
pub fn choice<T>(all: &[T]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Clone + Display + FromStr<Err = Error> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().map(T::to_string)).try_map(|name| name.parse::<T>())
}

/// `5`, `4..6`, `4..=6`, `4-6`, `4:6`, `4..` or `..6`, with both ends included.
pub fn range(text: &str) -> Result<RangeInclusive<u32>, String> {
    let ends = ["..=", "..", "-", ":"].iter().find_map(|mark| text.split_once(mark));
    let (low, high) = ends.filter(|_| !text.starts_with('-')).unwrap_or((text, text));
    let end = |digits: &str, open: u32| match digits {
        "" if text.len() > 2 => Ok(open),
        _ => digits
            .parse()
            .map_err(|error| format!("expected a number or a range like 4..6 ({error})")),
    };
    Ok(end(low, 1)?..=end(high, u32::MAX)?)
}

fn shard(text: &str) -> Result<(u64, u64), String> {
    let parts = text
        .split_once('/')
        .and_then(|(index, shards)| Some((index.parse().ok()?, shards.parse().ok()?)));
    parts.ok_or_else(|| "expected I/N, like 0/8".into())
}
