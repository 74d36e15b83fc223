//! Calls that let go of the GIL and stop on Ctrl-C, and errors as exceptions.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::str::FromStr;

use posetgen::Error;
use pyo3::exceptions::{PyBlockingIOError, PyMemoryError, PyOSError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(posetgen._errors, DataError);
import_exception!(posetgen._errors, UnsatisfiableError);

thread_local! {
    /// What Python raised while the library was at work.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Runs Python from within [`call`]. An exception ends that call, which then raises it.
pub fn call_back<T>(python: impl FnOnce(Python) -> PyResult<T>) -> posetgen::Result<T> {
    // A daemon thread may still be at work when the interpreter ends.
    let outcome = Python::try_attach(python).ok_or(Error::Cancelled)?;
    outcome.map_err(|raised| {
        RAISED.set(Some(raised));
        Error::Cancelled
    })
}

pub fn call<T: Send>(py: Python, work: impl FnOnce() -> posetgen::Result<T> + Send) -> PyResult<T> {
    let is_interrupted = || call_back(|py| py.check_signals()).is_err();
    let result = py.detach(|| posetgen::unstable::interruptible(is_interrupted, work));
    RAISED.take().map_or_else(|| result.map_err(exception), Err)
}

pub fn progress(callback: &Option<Py<PyAny>>) -> impl FnMut(u64, u64) -> ControlFlow<()> {
    move |done, total| match callback
        .as_ref()
        .map(|tell| call_back(|py| tell.call1(py, (done, total))))
    {
        Some(Err(_)) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    }
}

/// One of the library's enums, by its name.
pub fn named<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}

pub fn exception(error: Error) -> PyErr {
    // The same number everywhere.
    const EEXIST: i32 = 17;
    let message = error.to_string();
    match error {
        Error::Unsatisfiable(_) => UnsatisfiableError::new_err(message),
        Error::Data(_) => {
            let flags = [
                "--input-format",
                "--key-column",
                "--predecessor-column",
                "--successor-column",
                "--allow-missing",
            ];
            DataError::new_err(
                flags
                    .iter()
                    .fold(message, |text, flag| text.replace(flag, &flag[2..].replace('-', "_"))),
            )
        }
        Error::Exists(_) => PyOSError::new_err((EEXIST, message + "; force=True replaces it")),
        Error::Busy(_) => PyBlockingIOError::new_err(message),
        Error::Memory(_) => PyMemoryError::new_err(message),
        // Given a number, OSError becomes the subclass that fits it.
        Error::Io { source, .. } => match source.raw_os_error() {
            Some(number) if cfg!(unix) => PyOSError::new_err((number, message)),
            _ => std::io::Error::new(source.kind(), message).into(),
        },
        _ => PyValueError::new_err(message),
    }
}
