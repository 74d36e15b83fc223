//! The command's signal handlers, for signals that a failing file raises and for those that ask the process to end.
//! The library sets none, since they belong to the program that uses it.

use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::Relaxed;

use crate::{Result, interrupt};

/// How long work that waits for a pipe may put off the end.
const GRACE_SECONDS: u32 = 3;

/// The signal that asked for it, or 0.
static ASKED: AtomicI32 = AtomicI32::new(0);

fn handle(signal: libc::c_int, handler: libc::sighandler_t) -> libc::sighandler_t {
    // SAFETY: every handler here uses only an atomic, and calls that are allowed in one.
    unsafe { libc::signal(signal, handler) }
}

extern "C" fn on_request(signal: libc::c_int) {
    if ASKED.swap(signal, Relaxed) == 0 {
        handle(libc::SIGALRM, end as *const () as libc::sighandler_t);
        // SAFETY: it takes no pointer, and is allowed in a handler.
        unsafe { libc::alarm(GRACE_SECONDS) };
    }
}

/// Ends the process as the signal would have, so that a shell's loop stops too.
extern "C" fn end(_: libc::c_int) {
    handle(ASKED.load(Relaxed), libc::SIG_DFL);
    // SAFETY: it takes no pointer, and is allowed in a handler.
    unsafe { libc::raise(ASKED.load(Relaxed)) };
}

/// Lets Ctrl-C, Ctrl-\, a hang-up or a request to terminate unwind the work, which removes its unfinished files.
pub fn stopping_tidily<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    for signal in [libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGHUP] {
        // One that is ignored, as under nohup, stays so.
        if handle(signal, libc::SIG_IGN) != libc::SIG_IGN {
            handle(signal, on_request as *const () as libc::sighandler_t);
        }
    }
    let outcome = interrupt::interruptible(|| ASKED.load(Relaxed) != 0, work);
    if ASKED.load(Relaxed) != 0 {
        end(0);
    }
    outcome
}

extern "C" fn on_bus_error(_: libc::c_int) {
    const MESSAGE: &str =
        "error: a file was truncated by another program, or its disk failed, while it was in use\n";
    // SAFETY: both calls are allowed in a signal handler, and the message is that long.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(1);
    }
}

pub fn turn_into_errors() {
    handle(libc::SIGBUS, on_bus_error as *const () as libc::sighandler_t);
    // With this one ignored, the write fails.
    handle(libc::SIGXFSZ, libc::SIG_IGN);
}

/// A program would inherit the signal that we ignore.
pub fn restore_for_a_child() {
    handle(libc::SIGXFSZ, libc::SIG_DFL);
}
