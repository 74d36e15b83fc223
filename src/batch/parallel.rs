//! The one parallel loop.

use std::panic::resume_unwind;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread::{self, ScopedJoinHandle};

use crate::{Error, Result, interrupt};

/// Results that one job may have waiting for their turn.
const WAITING_RESULTS: usize = 4;

/// Hands a result to the consumer. It fails once the consumer has stopped.
pub type Emit<'a, T> = &'a mut dyn FnMut(T) -> Result<()>;

/// Runs `work` on each job, one thread for each state, and passes what the jobs emit to `consume`
/// on the calling thread, in the order of the jobs. The first error in that order ends the run.
///
/// Threads meet only to take the next job, which is at most a few megabytes of records.
pub fn run_in_order<State: Send, Job, T: Send>(
    states: &mut [State],
    mut jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(&mut State, Job, Emit<T>) -> Result<()> + Sync,
    mut consume: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let on_threads = (states.len() > 1).then(|| on_threads(states, &mut jobs, &work, &mut consume));
    on_threads.flatten().unwrap_or_else(|| {
        jobs.try_for_each(|job| {
            interrupt::checkpoint();
            work(&mut states[0], job, &mut consume)
        })
    })
}

type Work<'a, State, Job, T> = &'a (dyn Fn(&mut State, Job, Emit<T>) -> Result<()> + Sync);

/// None if no thread could be started.
fn on_threads<State: Send, Job, T: Send>(
    states: &mut [State],
    jobs: &mut (dyn Iterator<Item = Job> + Send),
    work: Work<State, Job, T>,
    consume: Emit<T>,
) -> Option<Result<()>> {
    let (queue, queued) = sync_channel(2 * states.len());
    let (jobs, flag) = (&Mutex::new(jobs.fuse()), &interrupt::flag());
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for state in states {
            let queue = queue.clone();
            // Each job gets a channel, queued under the lock so that the queue is in job order.
            let take_job = move || {
                let mut jobs = jobs.lock().ok()?;
                let job = jobs.next()?;
                let (results, receiver) = sync_channel(WAITING_RESULTS);
                queue.send(receiver).ok().map(|()| (job, results))
            };
            let run = move || {
                while let Some((job, results)) = take_job() {
                    let mut emit = |result| results.send(Ok(result)).map_err(|_| Error::Cancelled);
                    if let Err(error) = interrupt::following(flag, || work(state, job, &mut emit)) {
                        // If this fails, the consumer has an earlier error to report.
                        let _ = results.send(Err(error));
                        break;
                    }
                }
                Task::current()
            };
            let Ok(thread) = thread::Builder::new().spawn_scoped(scope, run) else { break };
            threads.push(thread);
        }
        drop(queue);
        // Leaving this loop drops the queue and all that waits in it, which stops the threads.
        let result = received(queued)
            .try_for_each(|results| received(results?).try_for_each(|result| consume(result??)));
        let started = threads.len();
        threads.into_iter().for_each(Task::join);
        (started > 0).then_some(result)
    })
}

/// What comes through a channel, or an error once the work is interrupted.
fn received<T>(channel: Receiver<T>) -> impl Iterator<Item = Result<T>> {
    std::iter::from_fn(move || {
        while !interrupt::is_due() {
            match channel.recv_timeout(interrupt::PATIENCE) {
                Err(RecvTimeoutError::Timeout) => {}
                outcome => return outcome.ok().map(Ok),
            }
        }
        Some(Err(Error::Cancelled))
    })
}

/// A thread as the kernel knows it. Linux wakes its joiner a moment before it is gone, and calls
/// such as `unshare` still count it.
struct Task(#[cfg(target_os = "linux")] rustix::process::Pid);

impl Task {
    fn current() -> Self {
        Self(
            #[cfg(target_os = "linux")]
            rustix::thread::gettid(),
        )
    }

    /// The end of a scope alone would wait for a thread's closure, and not for the thread.
    fn join(thread: ScopedJoinHandle<Self>) {
        let task = thread.join().unwrap_or_else(|panic| resume_unwind(panic));
        // A debugger can hold a thread for any time, so the wait has an end.
        for _ in (0..1000).take_while(|_| task.is_listed()) {
            thread::sleep(std::time::Duration::from_micros(20));
        }
    }

    fn is_listed(&self) -> bool {
        #[cfg(target_os = "linux")]
        return std::path::Path::new(&format!("/proc/self/task/{}", self.0.as_raw_pid())).exists();
        #[cfg(not(target_os = "linux"))]
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_an_error_ends_endless_jobs() {
        for threads in [1, 2, 7] {
            let mut seen = Vec::new();
            let work = |(): &mut (), job: u64, emit: Emit<u64>| {
                (0..10).try_for_each(|k| emit(10 * job + k))
            };
            let result = run_in_order(&mut vec![(); threads], 0.., work, |value| {
                seen.push(value);
                if value == 994 { Err(Error::Cancelled) } else { Ok(()) }
            });
            assert!(matches!(result, Err(Error::Cancelled)));
            assert!(seen.into_iter().eq(0..995));
        }
    }
}
