//! The flags that several commands share.

use std::path::PathBuf;

use clap::Args;

use super::values::choice;
use crate::instances::formats::schedules::ColumnChoice;
use crate::{Existing, InputFormat, InstanceFormat, ReadOptions, Result, Runtime, Style};

/// Calls a builder's method if its flag was given.
pub fn with<Builder, T>(
    builder: Builder,
    flag: Option<T>,
    set: fn(Builder, T) -> Builder,
) -> Builder {
    match flag {
        Some(value) => set(builder, value),
        None => builder,
    }
}

#[derive(Args)]
pub struct Input {
    /// Files in any known format, folders of them, or - for text on stdin [default: stdin]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct Reading {
    /// The format of the texts that are read [default: told from content and name]
    #[arg(long, value_name = "FORMAT", value_parser = choice(InputFormat::ALL))]
    input_format: Option<InputFormat>,
    /// In a table of tasks, the column that the others name: a heading, a number from 1, or 0 for the rows' numbers
    #[arg(long, value_name = "COLUMN")]
    key_column: Option<String>,
    /// The column that lists a task's predecessors, or has the lower end of an edge; 3.. is the third and all that
    /// follow
    #[arg(long, value_name = "COLUMN")]
    predecessor_column: Option<String>,
    /// The column that lists a task's successors, or has the upper end of an edge; 3.. is the third and all that follow
    #[arg(long, value_name = "COLUMN")]
    successor_column: Option<String>,
    /// Let a name that has no row in a table of tasks stand as a task
    #[arg(long)]
    allow_missing: bool,
}

impl Reading {
    pub fn problem_format(&self) -> Option<InstanceFormat> {
        self.input_format.map(|format| format.name().parse().unwrap_or(InstanceFormat::Sm))
    }

    pub fn options(&self) -> ReadOptions {
        let options = ReadOptions::from(self.input_format).allow_missing(self.allow_missing);
        let options = with(options, self.key_column.as_deref(), ReadOptions::key);
        let options = with(options, self.predecessor_column.as_deref(), ReadOptions::predecessors);
        with(options, self.successor_column.as_deref(), ReadOptions::successors)
    }
}

#[derive(Args)]
#[command(next_help_heading = "The schedule's columns")]
pub struct ScheduleColumns {
    /// The column of the jobs: a heading, a number from 1, or 0 if the rows are in the jobs' order
    #[arg(long, value_name = "COLUMN")]
    job_column: Option<String>,
    /// The column of the starts, or the name of their list
    #[arg(long, value_name = "COLUMN")]
    start_column: Option<String>,
    /// The column of the modes, which count from 1
    #[arg(long, value_name = "COLUMN")]
    mode_column: Option<String>,
    /// The column of the ends, which are checked against the durations
    #[arg(long, value_name = "COLUMN")]
    end_column: Option<String>,
}

impl ScheduleColumns {
    pub fn choice(&self) -> ColumnChoice {
        let [job, start, mode, end] =
            [&self.job_column, &self.start_column, &self.mode_column, &self.end_column]
                .map(Clone::clone);
        ColumnChoice { job, start, mode, end, trusts_the_usual_order: false }
    }
}

#[derive(Args)]
pub struct Table {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl Table {
    pub fn style(&self) -> Style {
        match (self.json, self.csv) {
            (true, _) => Style::Json,
            (_, true) => Style::Csv,
            _ => Style::Text,
        }
    }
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

#[derive(Args, Default)]
pub struct Writing {
    /// Replace an output that exists
    #[arg(long)]
    force: bool,
    /// Wait until the output is on the disk, where a power cut cannot lose it
    #[arg(long)]
    pub sync: bool,
}

impl Writing {
    pub fn existing(&self) -> Existing {
        if self.force { Existing::Replace } else { Existing::Keep }
    }

    pub fn or_resume(&self, resume: bool) -> Existing {
        if resume { Existing::Resume } else { self.existing() }
    }

    pub fn runtime(&self, run: &Run) -> Result<Runtime> {
        Ok(run.runtime()?.sync(self.sync))
    }
}
