//! The one error type of the library.

use std::io;
use std::path::{Path, PathBuf};

/// What went wrong. The message of each variant names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is out of range, or does not go with another.
    #[error("{0}")]
    Invalid(String),
    /// No poset meets the constraints, or none was found.
    #[error("{0}")]
    Unsatisfiable(String),
    /// This CPU lacks the vector instructions that were asked for.
    #[error("{0}")]
    Unsupported(String),
    /// The input is foreign, truncated, unfinished, corrupt or malformed.
    #[error("{0}")]
    Data(String),
    /// The output exists, and replacing it was not asked for.
    #[error("{} already exists", .0.shown())]
    Exists(PathBuf),
    /// Another process is writing the file.
    #[error("{} is being written by another process", .0.shown())]
    Busy(PathBuf),
    /// This many bytes could not be allocated.
    #[error("cannot allocate {0} bytes of memory")]
    Memory(usize),
    /// The progress callback asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// The operating system refused something.
    #[error("{context}: {source}")]
    Io {
        /// What was being done, and to which file.
        context: String,
        /// The system's reason.
        source: io::Error,
    },
}

/// The result of anything in this library that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// For `map_err`: "cannot `verb` `path`: the system's reason".
    pub(crate) fn io<'a>(verb: &'a str, path: &'a Path) -> impl Fn(io::Error) -> Self + 'a {
        move |source| Self::Io { context: format!("cannot {verb} {}", path.shown()), source }
    }

    /// For `map_err` on a stream that has no name.
    pub(crate) fn output(source: io::Error) -> Self {
        let context = "cannot write the output".into();
        Self::Io { context, source }
    }
}

/// Returns the given [`Error`] variant, with a formatted message, unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $variant:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::$variant(format!($($message)+)));
        }
    };
}
pub(crate) use ensure;

/// Users' text with nothing in it that a terminal would act on, or that XML forbids.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

/// A path as messages show it. A name may hold line breaks and escape codes.
pub(crate) trait Shown {
    fn shown(&self) -> String;
}

impl Shown for Path {
    fn shown(&self) -> String {
        printable(&self.to_string_lossy())
    }
}
