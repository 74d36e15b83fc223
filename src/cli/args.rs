//! The commands and their flags.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use super::design::DesignFlags;
use super::flags::{Input, Part, Reading, Run, ScheduleColumns, Table, Writing};
use super::shape::Shape;
use super::values::{choice, seconds, shard};
use super::wanted::Wanted;
use crate::{DEFAULT_STEPS, Format, InstanceFormat, Law, Relation};

/// Uniformly random partially ordered sets, fast
#[derive(Parser)]
#[command(
    name = "posetgen",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  posetgen generate -n 8 --count 3
  posetgen generate -n 32 --count 1000000 --seed 1 --stream 5 -o posets.bin
  posetgen stats posets.bin
  posetgen instances --preset j30 --natural --seed 1 --format sm -o j30"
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
  posetgen generate -n 32 --count 1000000 --seed 1 --stream 5 -o posets.bin
  posetgen generate -n 10 --count 100 --unlabelled --format digraph6
  posetgen generate -n 30 --count 500 --order-strength 0.25 --connected --format jsonl
  posetgen generate -n 120 --count 10 --natural --stream 5 --covers 214 --max-in-degree 3
  posetgen generate -n 100 --count 1000 --method rangen --order-strength 0.5 -o networks.bin
  posetgen generate -n 100 --method dag --edges 150..200 --max-in-degree 4 --connected
  posetgen generate --like project.sm --count 1000 --format graphml -o networks/
  posetgen generate -n 21 --method metropolis --format dot | dot -Tpdf > poset.pdf
  posetgen generate -n 64 --count 100000000 --seed 7 --shard 3/16 --resume -o part3.bin

n may be up to 1024 for metropolis and dag, 8192 for rangen, and 16384 for the other methods. With constraints that \
few posets meet, it may be up to 4096, or 16384 for sparse natural networks with --stream 5."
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
  posetgen stats j30/ project.sm --per-poset --csv
  posetgen stats j30/ --per-problem --csv
  nauty-genposetg 7 o | posetgen stats -")]
    Stats(Stats),
    /// Draw one poset's Hasse diagram, or a schedule's Gantt chart, as SVG
    #[command(after_help = "\
Examples:
  posetgen draw posets.bin --index 7 -o poset.svg
  posetgen draw j301_1.sm --schedule j301_1.csv -o chart.svg")]
    Draw(Draw),
    /// Test whether a sample is consistent with the uniform distribution
    #[command(after_help = "\
Exit status: 0 consistent, 3 rejected, 4 too small to test, 1 or 2 an error.

Example:
  posetgen generate -n 40 --count 10000 --method metropolis --format digraph6 | posetgen check -")]
    Check(Check),
    /// Write scheduling problems, each in its own file, with a CSV manifest
    #[command(
        allow_negative_numbers = true,
        after_help = "\
Examples:
  posetgen instances --preset j30 --natural --seed 1 --format sm -o j30
  posetgen instances -n 40 --natural --count 5 --covers 60,80 --resource-strength 0.2,0.7 -o set
  posetgen instances --preset corner-cases --without huge-durations --seed 1 -o corners
  posetgen instances --preset mmlib50-v2 --seed 1 -o mmlib50
  posetgen instances --preset j30 --natural --minimal-lags 0..3 --maximal-lags 0.33 -o lags
  posetgen instances --preset j30 --natural --seed 1 --only 437 --schedules -o one
  posetgen instances --like-problem j301_1.sm --natural --known-optimum --count 100 -o like
  posetgen instances --from posets.bin --count 10 --resources 2 --format rcp -o set

Constraints and resource options take lists. Every combination is a cell of --count instances."
    )]
    Instances(Instances),
    /// Test a solver on corner cases, and shrink the first problem that it fails on
    #[command(
        allow_negative_numbers = true,
        after_help = "\
The solver runs without a shell, with a problem's path as its last argument. On stdout it prints a schedule as \
`validate` reads it, perhaps with a line `optimal`; or the line `infeasible`; or the line `unknown`. It fails by an \
infeasible schedule, a false claim, a crash or the time limit. The problems are those of --preset corner-cases, unless \
other flags say otherwise.

Exit status: 0 if it passes, 3 if it fails, 1 or 2 an error.

Examples:
  posetgen test -o failure.rcp -- ./solver
  posetgen test --preset corner-cases-modes --without huge-durations -o failure.mm -- ./solver"
    )]
    Test(Test),
    /// Find an optimal schedule of a small problem, or prove that there is none
    #[command(after_help = "\
It prints its best schedule, if it has one, and then the line `optimal`, `infeasible` or `unknown`.
Exit status: 0 optimal, 3 infeasible, 4 unknown, 1 or 2 an error.

Example:
  posetgen solve failure.rcp")]
    Solve(Solve),
    /// Check a schedule against its problem, or score a folder of schedules
    #[command(after_help = "\
A schedule is rows of a job, its start and perhaps its mode, numbered as in the problem's file. It may also be a list \
of starts, JSON, or MiniZinc's output. With --csv or --json there is a row for each problem.

Exit status: 0 if all are feasible, 3 if not, 1 or 2 an error.

Examples:
  posetgen validate j30/n30_000007.sm j30/schedules/n30_000007.csv
  posetgen validate j30 results --csv")]
    Validate(Validate),
    /// Write a problem, or a folder of them, in another format
    #[command(after_help = "\
Examples:
  posetgen convert j301_1.sm -o j301_1.dzn
  posetgen convert j30/ --format rcp -o j30-rcp")]
    Convert(Convert),
    /// Find a small problem on which a command still fails
    #[command(after_help = "\
The command runs without a shell, with a candidate's path as its last argument. A step is kept if the command still \
fails as it did at first: with the same status, with the same signal, or by the time limit. The output file always \
holds the smallest problem so far.

Example:
  posetgen shrink j30/n30_000437.sm -o small.sm -- ./solver --check")]
    Shrink(Shrink),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(posetgen completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    Man { folder: PathBuf },
}

#[derive(Args)]
pub struct Generate {
    /// Elements in each poset
    #[arg(short, required_unless_present = "like")]
    pub n: Option<usize>,
    /// Draw posets with the size, counts, height and degrees of this file's network. Other flags override those
    #[arg(long, value_name = "FILE")]
    pub like: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    /// How many posets
    #[arg(long, value_name = "K", default_value_t = 1)]
    pub count: u64,
    /// The same seed always gives the same posets [default: drawn, and printed]
    #[arg(long)]
    pub seed: Option<u64>,
    /// Start at poset number K
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub first: u64,
    /// The file to write, which is binary unless --format is given. A folder, written as DIR/, gets a text file for
    /// each poset
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write text [default without -o: edges]
    #[arg(long, value_parser = choice(Format::ALL))]
    pub format: Option<Format>,
    /// The pairs to write [default: closure in a binary file, covers in text, edges for dag]
    #[arg(long, value_parser = choice(Relation::ALL))]
    pub relation: Option<Relation>,
    /// Cut the job into N equal shards, and write only shard I, counted from 0
    #[arg(long, value_name = "I/N", value_parser = shard, requires = "seed")]
    pub shard: Option<(u64, u64)>,
    /// Finish an interrupted binary file, or start it if there is none
    #[arg(long, requires = "output", conflicts_with_all = ["force", "format"])]
    pub resume: bool,
    /// Print the sampler, its length and the rule that chose it, and draw nothing
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub wanted: Wanted,
    #[command(flatten)]
    pub shape: Shape,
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
    /// The output; DIR/ gets a file for each poset [default: stdout]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub writing: Writing,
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
    pub writing: Writing,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct Stats {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub table: Table,
    /// Print a row for each poset
    #[arg(long)]
    pub per_poset: bool,
    /// Print a row for each scheduling problem, with the columns of a set's manifest
    #[arg(long, conflicts_with_all = ["per_poset", "plot", "first", "count"])]
    pub per_problem: bool,
    /// Also draw the histograms
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub part: Part,
    #[command(flatten)]
    pub writing: Writing,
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
    /// Draw a Gantt chart of this schedule of the problem, with its violations
    #[arg(long, value_name = "FILE", conflicts_with = "index")]
    pub schedule: Option<PathBuf>,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub columns: ScheduleColumns,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    /// The uniform distribution to test against [default: the header's own, constraints included, or labelled]
    #[arg(long, value_parser = choice(Law::ALL))]
    pub law: Option<Law>,
    /// Short for --law unlabelled
    #[arg(long, alias = "unlabeled", conflicts_with = "law")]
    pub unlabelled: bool,
    /// Short for --law natural
    #[arg(long, conflicts_with_all = ["law", "unlabelled"])]
    pub natural: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("networks").required(true).multiple(true).args(["n", "preset", "like", "like_problem", "from"]))]
pub struct Instances {
    /// The folder for the problems. It is created if it does not exist
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Draw durations and resources on all networks of these files or folders, or of stdin (-)
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["n", "preset", "like", "like_problem", "law", "shape"])]
    pub from: Vec<PathBuf>,
    /// Write each known schedule too, into DIR/schedules
    #[arg(long)]
    pub schedules: bool,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub design: DesignFlags,
}

#[derive(Args)]
pub struct Test {
    /// The file for the small problem, if the solver fails. Its Gantt chart is written beside it
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The time limit of each run
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    pub timeout: Duration,
    /// The solver and its arguments, after --
    #[arg(last = true, required = true)]
    pub command: Vec<OsString>,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub design: DesignFlags,
    #[command(flatten)]
    pub columns: ScheduleColumns,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Problem,
    /// The most steps to take; the default takes a second or two
    #[arg(long, default_value_t = DEFAULT_STEPS)]
    pub steps: u64,
    /// No summary
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct Problem {
    /// A file in a format that `instances` writes
    pub problem: PathBuf,
    /// The problem's format [default: recognised from its content and its name]
    #[arg(long, value_name = "FORMAT", value_parser = choice(InstanceFormat::ALL))]
    pub input_format: Option<InstanceFormat>,
}

#[derive(Args)]
pub struct Validate {
    #[command(flatten)]
    pub input: Problem,
    /// The schedule's file, or - for stdin; for a folder of problems, a folder of schedules with the same names
    pub schedule: PathBuf,
    #[command(flatten)]
    pub table: Table,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub columns: ScheduleColumns,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub input: Problem,
    /// The file, a folder if the input is one, or - for stdout
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The format to write [default: by the output's extension]
    #[arg(long, value_parser = choice(InstanceFormat::ALL))]
    pub format: Option<InstanceFormat>,
    #[command(flatten)]
    pub writing: Writing,
    /// No progress bar and no summary
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct Shrink {
    #[command(flatten)]
    pub input: Problem,
    /// The file for the small problem. Its extension chooses the format, which is otherwise that of the input
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The time limit of each run
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    pub timeout: Duration,
    /// A feasible schedule, which lets modes and capacities shrink where none is found
    #[arg(long, value_name = "FILE")]
    pub schedule: Option<PathBuf>,
    #[command(flatten)]
    pub writing: Writing,
    /// No progress and no summary
    #[arg(short, long)]
    pub quiet: bool,
    /// The command and its arguments, after --
    #[arg(last = true, required = true)]
    pub command: Vec<OsString>,
}
