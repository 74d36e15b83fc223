//! Running the parts of pilots side by side.
//!
//! [`run`] starts threads for one piece of work, and within it [`map`] shares out whatever is independent, at any
//! depth. Anywhere else `map` works on the calling thread. No result depends on the threads.

use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::mpsc::{RecvTimeoutError, channel};

use crate::threads::Threads;
use crate::{Error, Result, interrupt};

thread_local! {
    /// Whether this thread belongs to a crew. It belongs to no other pool then, and ends with the crew.
    static IS_MEMBER: Cell<bool> = const { Cell::new(false) };
}

type Task<'a> = &'a mut (dyn FnMut() + Send);

/// Does `work` with a crew of so many threads, or alone if the system grants none.
pub fn run<T: Send>(threads: usize, work: impl Fn() -> Result<T> + Sync) -> Result<T> {
    let mut result = Err(Error::Cancelled);
    let is_done = threads > 1 && !IS_MEMBER.get() && on_threads(threads, &mut || result = work());
    if is_done { result } else { work() }
}

/// False if it could not begin.
fn on_threads(count: usize, task: Task) -> bool {
    let Some(threads) = Threads::start(count) else { return false };
    let ((working, ended), flag) = (channel::<()>(), interrupt::flag());
    // The caller must stay free to ask whether to stop, so another thread waits for the pool.
    let wait = || {
        let _working = working;
        threads.pool().install(|| as_member(&flag, task));
    };
    std::thread::scope(|scope| {
        let Ok(waiter) = std::thread::Builder::new().spawn_scoped(scope, wait) else {
            return false;
        };
        while ended.recv_timeout(interrupt::PATIENCE) == Err(RecvTimeoutError::Timeout) {
            interrupt::is_due();
        }
        waiter.join().unwrap_or_else(|panic| resume_unwind(panic));
        true
    })
}

/// An interrupted task just ends, and leaves its result missing.
fn as_member(flag: &Option<interrupt::Flag>, task: Task) {
    IS_MEMBER.set(true);
    let _ = interrupt::following(flag, || {
        task();
        Ok(())
    });
}

/// What `work` makes of each item, in their order.
pub fn map<T: Send, R: Send>(items: &mut [T], work: impl Fn(&mut T) -> R + Sync) -> Vec<R> {
    let (mut results, work) = (Vec::from_iter(items.iter().map(|_| None)), &work);
    let each = items.iter_mut().zip(&mut results);
    let mut tasks = Vec::from_iter(each.map(|(item, result)| move || *result = Some(work(item))));
    side_by_side(&mut Vec::from_iter(tasks.iter_mut().map(|task| task as Task)));
    results.into_iter().flatten().collect()
}

/// It has no type parameter, so that rayon's code is compiled once.
fn side_by_side(tasks: &mut [Task]) {
    if tasks.len() < 2 || !IS_MEMBER.get() {
        return tasks.iter_mut().for_each(|task| task());
    }
    let ((first, second), flag) = (tasks.split_at_mut(tasks.len() / 2), interrupt::flag());
    let half = |half: &mut [Task]| as_member(&flag, &mut || side_by_side(half));
    rayon::join(|| half(first), || half(second));
    interrupt::checkpoint();
}
