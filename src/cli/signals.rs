//! The signals that trouble with a file raises. A library must leave them to its host.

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
    let handler: extern "C" fn(libc::c_int) = on_bus_error;
    // SAFETY: the handler touches no state and does not return. With SIGXFSZ ignored, the write fails.
    unsafe {
        libc::signal(libc::SIGBUS, handler as libc::sighandler_t);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}
