//! Ending a program with all that it started, also where a wrapper like `timeout` makes a process group of its own.
//!
//! Each run has a session of its own. On Linux, orphans go to the run's first process while that lives, and to this
//! one afterwards. So what is left of a run that has ended are our children that are no run and lie in other sessions.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::process::{self, Pid, Signal};

/// The first processes of the runs that have not been dropped.
static RUNS: Mutex<Vec<Pid>> = Mutex::new(Vec::new());

fn runs() -> MutexGuard<'static, Vec<Pid>> {
    RUNS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let prepare = || {
            process::setsid()?;
            adopt_orphans();
            #[cfg(target_os = "linux")]
            let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
            crate::cli::signals::restore_for_a_child();
            Ok(())
        };
        // SAFETY: the closure only makes system calls, which are allowed between fork and exec.
        unsafe { command.pre_exec(prepare) };
        adopt_orphans();
        let mut runs = runs();
        let child = command.spawn()?;
        runs.push(Pid::from_child(&child));
        Ok(Self(child))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let first = Pid::from_child(&self.0);
        let _ = process::kill_process_group(first, Signal::KILL);
        let _ = (self.0.kill(), self.0.wait());
        let mut runs = runs();
        runs.retain(|&run| run != first);
        end_what_is_left(first, &runs);
    }
}

fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = process::set_child_subreaper(Some(process::getpid()));
}

fn pids(text: &str) -> impl Iterator<Item = Pid> + '_ {
    text.split_whitespace().filter_map(|word| Pid::from_raw(word.parse().ok()?))
}

/// Each process that ends hands its own children to us, so this goes on until none is left.
#[cfg(target_os = "linux")]
fn end_what_is_left(_: Pid, runs: &[Pid]) {
    let session = |pid| process::getsid(pid).ok();
    let is_left = |pid: &Pid| !runs.contains(pid) && session(Some(*pid)) != session(None);
    let end = |pid: &Pid| {
        process::kill_process(*pid, Signal::KILL).is_ok()
            && process::waitpid(Some(*pid), process::WaitOptions::empty()).is_ok()
    };
    while children().into_iter().filter(is_left).filter(end).count() > 0 {}
}

/// Orphans go to the first thread. Without its list of children, every process is asked for its parent.
#[cfg(target_os = "linux")]
fn children() -> Vec<Pid> {
    let own = std::process::id().to_string();
    if let Ok(listed) = std::fs::read_to_string(format!("/proc/self/task/{own}/children")) {
        return pids(&listed).collect();
    }
    let as_a_child = |entry: std::fs::DirEntry| {
        let status = std::fs::read_to_string(entry.path().join("stat")).ok()?;
        let parent = status.rsplit_once(')')?.1.split_whitespace().nth(1)?;
        if parent == own { pids(&status).next() } else { None }
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(as_a_child).collect()
}

/// Elsewhere, all processes of the run's session are ended. One that has made a session of its own is not found.
#[cfg(not(target_os = "linux"))]
fn end_what_is_left(first: Pid, _: &[Pid]) {
    let Ok(listed) = Command::new("ps").args(["-A", "-o", "pid="]).output() else { return };
    for pid in pids(&String::from_utf8_lossy(&listed.stdout)) {
        if process::getsid(Some(pid)) == Ok(first) {
            let _ = process::kill_process(pid, Signal::KILL);
        }
    }
}
