//! Stopping work in the middle, for Python's Ctrl-C.
//!
//! A pilot or a single group of chains can take many seconds, and kernels return no errors. So their
//! loops pass a [`checkpoint`], which unwinds to the [`interruptible`] call around it.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::{Error, Result};

/// How often the caller is asked.
pub const PATIENCE: Duration = Duration::from_millis(50);

/// Shared by the threads of one call.
pub type Flag = Arc<AtomicBool>;

struct Watch {
    stopped: Flag,
    /// On the calling thread: the question, and when to ask it next.
    asking: Option<(fn() -> bool, Instant)>,
}

struct Interrupted;

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// Runs `work`, and ends it with [`Error::Cancelled`] soon after `should_stop` has said so. That is
/// asked on this thread alone. A generator that was in use must not be used again.
pub fn interruptible<T>(should_stop: fn() -> bool, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let asking = Some((should_stop, Instant::now() + PATIENCE));
    watched(Some(Watch { stopped: Flag::default(), asking }), work)
}

/// This thread's flag, for the threads that it starts.
pub fn flag() -> Option<Flag> {
    WATCH.try_with(|watch| Some(watch.borrow().as_ref()?.stopped.clone())).ok().flatten()
}

/// Runs `work` on such a thread.
pub fn following<T>(flag: &Option<Flag>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    watched(flag.clone().map(|stopped| Watch { stopped, asking: None }), work)
}

fn watched<T>(watch: Option<Watch>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = WATCH.replace(watch);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    WATCH.set(outer);
    outcome.unwrap_or_else(|cause| match cause.is::<Interrupted>() {
        true => Err(Error::Cancelled),
        false => resume_unwind(cause),
    })
}

/// Whether the work is to stop.
pub fn is_due() -> bool {
    let look = |watch: &RefCell<Option<Watch>>| {
        let mut watch = watch.borrow_mut();
        let Watch { stopped, asking } = watch.as_mut()?;
        let question =
            asking.as_mut().filter(|(_, next)| Instant::now() >= *next).map(|(ask, next)| {
                *next = Instant::now() + PATIENCE;
                (*ask, stopped.clone())
            });
        Some((stopped.load(Relaxed), question))
    };
    // The question may itself call the library, so it is asked with nothing borrowed.
    match WATCH.try_with(look) {
        Ok(Some((false, Some((ask, stopped))))) if ask() => {
            stopped.store(true, Relaxed);
            true
        }
        found => matches!(found, Ok(Some((true, _)))),
    }
}

/// It costs a few nanoseconds, and a look at the clock under [`interruptible`].
#[inline(never)]
pub fn checkpoint() {
    if is_due() {
        resume_unwind(Box::new(Interrupted));
    }
}

/// A checkpoint at every 256th turn of a loop whose turns are short.
#[inline(always)]
pub fn at_turn(turn: u64) {
    if turn % 256 == 255 {
        checkpoint();
    }
}
