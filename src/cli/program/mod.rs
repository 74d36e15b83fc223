//! Running a user's program on a problem's file, within a time limit. All that it starts ends with it.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crate::{Error, Result, interrupt};
use system::Running;

/// A program that prints more is taken to be in an endless loop.
const MOST_PRINTED: u64 = 64 << 20;

/// How a run ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Status(ExitStatus),
    TimeLimit,
    EndlessOutput,
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Status(status) => write!(f, "{status}"),
            Self::TimeLimit => f.write_str("the time limit"),
            Self::EndlessOutput => write!(f, "more than {} MiB of output", MOST_PRINTED >> 20),
        }
    }
}

pub struct Run<'a> {
    /// The program and its arguments. The problem's path follows them.
    pub command: &'a [OsString],
    pub time_limit: Duration,
    /// The files for its stdout and its stderr. Without them, both are thrown away.
    pub outputs: Option<[&'a File; 2]>,
    /// It is asked while the program runs. If it says yes, the run is cancelled.
    pub is_needless: &'a dyn Fn() -> bool,
}

impl Run<'_> {
    /// A program that cannot be started is an error.
    pub fn on(&self, problem: &Path) -> Result<Ending> {
        let failed = Error::io("run", self.command[0].as_ref());
        let stream = |which: usize| {
            self.outputs
                .map_or(Ok(Stdio::null()), |files| files[which].try_clone().map(Stdio::from))
        };
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).arg(problem).stdin(Stdio::null());
        command.stdout(stream(0).map_err(&failed)?).stderr(stream(1).map_err(&failed)?);
        let (mut running, began) = (Running::start(&mut command).map_err(&failed)?, Instant::now());
        let is_too_long =
            |file: &&File| file.metadata().is_ok_and(|found| found.len() > MOST_PRINTED);
        loop {
            if let Some(status) = running.0.try_wait().map_err(&failed)? {
                return Ok(Ending::Status(status));
            } else if began.elapsed() > self.time_limit {
                return Ok(Ending::TimeLimit);
            } else if self.outputs.iter().flatten().any(is_too_long) {
                return Ok(Ending::EndlessOutput);
            } else if (self.is_needless)() {
                return Err(Error::Cancelled);
            }
            interrupt::checkpoint();
            std::thread::sleep(
                (began.elapsed() / 10).clamp(Duration::from_micros(200), Duration::from_millis(20)),
            );
        }
    }
}

/// A folder for the files that a program is given.
pub fn scratch_folder() -> Result<tempfile::TempDir> {
    tempfile::tempdir().map_err(Error::io("create a folder in", &std::env::temp_dir()))
}
