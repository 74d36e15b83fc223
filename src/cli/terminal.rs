//! Stdout, stderr and the progress bar.

use std::fmt::Arguments;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

use super::flags::Writing;
use crate::error::printable;
use crate::{Error, Result, Runtime};

const TICK: Duration = Duration::from_millis(200);

/// Prints a message on stderr, with nothing in it that a terminal would act on. Unlike `eprintln!` it does not panic if
/// that is closed.
pub fn say(message: Arguments) {
    let lines = Vec::from_iter(message.to_string().split('\n').map(printable));
    let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

fn failed(source: io::Error) -> Error {
    Error::Io { context: "cannot write the output".into(), source }
}

/// The file that an optional argument names; `-` names a standard stream, as leaving it out does.
pub fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

/// Whether an output ends like a folder, or is one.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Marks the one error that is forgiven.
const STDOUT_CLOSED: &str = "stdout was closed";

/// Whether the reader of stdout has quit, as `head` does.
pub fn is_stdout_closed(error: &Error) -> bool {
    matches!(error, Error::Io { context, .. } if context == STDOUT_CLOSED)
}

/// Runs `write` on the file, or on stdout if none is named.
pub fn write_to<T>(
    path: Option<&Path>,
    writing: &Writing,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    // By this name, stdout is closed with the same care as a file.
    let (stdout, path) = (Path::new("/dev/stdout"), named(path));
    let result = match path.or(cfg!(unix).then_some(stdout)) {
        Some(path) => Runtime::default().sync(writing.sync).save(path, writing.existing(), write),
        None => {
            let mut out = BufWriter::new(io::stdout().lock());
            write(&mut out).and_then(|result| out.flush().map(|()| result).map_err(failed))
        }
    };
    let is_stdout = path.is_none_or(|path| [stdout, Path::new("/dev/fd/1")].contains(&path));
    result.map_err(|error| match error {
        Error::Io { source, .. } if is_stdout && source.kind() == io::ErrorKind::BrokenPipe => {
            Error::Io { context: STDOUT_CLOSED.into(), source }
        }
        other => other,
    })
}

/// Goes on as if its reader had not quit, so that other outputs are finished.
pub struct Undeterred<'a>(pub Option<&'a mut dyn Write>);

impl Write for Undeterred<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.as_mut().map(|out| out.write(bytes)) {
            Some(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => self.0 = None,
            Some(result) => return result,
            None => {}
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.as_mut().map_or(Ok(()), |out| out.flush())
    }
}

pub fn put(out: &mut dyn Write, text: &str) -> Result<()> {
    out.write_all(text.as_bytes()).map_err(failed)
}

pub fn print(text: &str) -> Result<()> {
    write_to(None, &Writing::default(), |out| put(out, text))
}

/// Prints what a command found. A reader that stops early must not turn a rejection into a success.
pub fn print_verdict(text: &str) -> Result<()> {
    print(text).or_else(|error| if is_stdout_closed(&error) { Ok(()) } else { Err(error) })
}

/// Runs a pilot. Past a second, a terminal shows that it does, and for how long. A log gets one line, a little later.
pub fn piloting<T>(quiet: bool, pilot: impl FnOnce() -> T) -> T {
    const DOING: &str = "finding out how long the chains must run";
    let (running, ended) = mpsc::channel::<()>();
    let show = move || {
        let is_running_after = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if !io::stderr().is_terminal() {
            if is_running_after(Duration::from_secs(2)) {
                say(format_args!("pilot: {DOING}; this happens once, before the first poset"));
            }
        } else if is_running_after(Duration::from_secs(1)) {
            let bar = ProgressBar::no_length()
                .with_style(style(&format!("{{spinner}} pilot: {DOING}, {{elapsed}}")))
                .with_elapsed(Duration::from_secs(1))
                .with_finish(ProgressFinish::AndClear);
            bar.tick();
            while is_running_after(TICK) {
                bar.tick();
            }
        }
    };
    thread::scope(|scope| {
        let _running = running;
        if !quiet {
            let _ = thread::Builder::new().spawn_scoped(scope, show);
        }
        pilot()
    })
}

/// A bar on stderr if that is a terminal, and a summary line at the end.
pub struct Progress {
    bar: ProgressBar,
    quiet: bool,
    /// What the bar counts.
    items: &'static str,
}

impl Progress {
    /// There is no bar while data streams to a terminal, where the two would tangle.
    pub fn new(quiet: bool, streams_to_stdout: bool) -> Self {
        let hidden = quiet
            || (streams_to_stdout && io::stdout().is_terminal())
            || !io::stderr().is_terminal();
        let bar = if hidden { ProgressBar::hidden() } else { ProgressBar::no_length() };
        let bar = bar
            .with_style(style("{spinner} {human_pos} posets, {elapsed}"))
            .with_finish(ProgressFinish::AndClear);
        if !hidden {
            // The bar's own ticker would panic if its thread were refused.
            let weak = bar.downgrade();
            let _ = thread::Builder::new().spawn(move || {
                while weak
                    .upgrade()
                    .filter(|bar| !bar.is_finished())
                    .map(|bar| bar.tick())
                    .is_some()
                {
                    thread::sleep(TICK);
                }
            });
        }
        Self { bar, quiet, items: "posets" }
    }

    pub fn counting(self, items: &'static str) -> Self {
        self.bar.set_style(style(&format!("{{spinner}} {{human_pos}} {items}, {{elapsed}}")));
        Self { items, ..self }
    }

    /// Counts its time from then.
    pub fn since(mut self, began: Instant) -> Self {
        self.bar = self.bar.with_elapsed(began.elapsed());
        self
    }

    pub fn callback(&self) -> impl FnMut(u64, u64) -> ControlFlow<()> + '_ {
        |done, total| {
            if total > 0 && self.bar.length().is_none() {
                let items = self.items;
                self.bar.set_style(style(&format!(
                    "{{wide_bar}} {{human_pos}}/{{human_len}} {items}, {{per_sec:0}}, {{eta}} left"
                )));
                self.bar.set_length(total);
            }
            self.bar.set_position(done);
            ControlFlow::Continue(())
        }
    }

    /// Prints "`verb` so many `noun`s `rest` in so long".
    pub fn finish(self, verb: &str, noun: &str, rest: Arguments) {
        self.bar.finish_and_clear();
        if !self.quiet {
            let (count, seconds) = (self.bar.position(), self.bar.elapsed().as_secs_f64());
            let rate = match count as f64 / seconds {
                slow @ ..10.0 => format!("{slow:.2}"),
                rate => HumanCount(rate as u64).to_string(),
            };
            let plural = if count == 1 { "" } else { "s" };
            say(format_args!(
                "{verb} {} {noun}{plural} {rest} in {seconds:.2} s ({rate} a second)",
                HumanCount(count)
            ));
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
