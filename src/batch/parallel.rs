//! The one parallel loop.

use std::any::Any;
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
pub fn run_in_order<State: Send, Job, T: Send + 'static>(
    states: &mut [State],
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(&mut State, Job, Emit<T>) -> Result<()> + Sync,
    mut consume: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let (jobs, work) = (&Mutex::new(jobs.fuse()), &work);
    let next_job = move |queue: &mut dyn FnMut() -> bool| {
        let mut jobs = jobs.lock().ok()?;
        jobs.next().filter(|_| queue())
    };
    if states.len() > 1 {
        let turns = states.iter_mut().map(|state| -> Turn {
            Box::new(move |queue, emit| {
                let job = next_job(queue).ok_or(Error::Cancelled)?;
                work(state, job, &mut |result| emit(Box::new(result)))
            })
        });
        let unbox = |result: Boxed| *result.downcast().expect("only a T is emitted");
        if let Some(result) = on_threads(turns.collect(), &mut |result| consume(unbox(result))) {
            return result;
        }
    }
    while let Some(job) = next_job(&mut || true) {
        interrupt::checkpoint();
        work(&mut states[0], job, &mut consume)?;
    }
    Ok(())
}

/// Results cross threads without their type, so that threads and channels are compiled once.
type Boxed = Box<dyn Any + Send>;

/// Takes the next job, calls back while no other thread can take one, and does it if that agrees.
/// It fails when there is none.
type Turn<'a> = Box<dyn FnMut(&mut dyn FnMut() -> bool, Emit<Boxed>) -> Result<()> + Send + 'a>;

/// None if no thread could be started.
fn on_threads(turns: Vec<Turn>, consume: Emit<Boxed>) -> Option<Result<()>> {
    let ((queue, queued), flag) = (sync_channel(2 * turns.len()), &interrupt::flag());
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for mut turn in turns {
            let queue = queue.clone();
            let run = move || {
                loop {
                    // Each job gets a channel, queued under the lock so that the queue is in job order.
                    let (results, receiver) = sync_channel(WAITING_RESULTS);
                    let mut receiver = Some(receiver);
                    let mut enqueue = || receiver.take().is_some_and(|r| queue.send(r).is_ok());
                    let mut emit = |result| results.send(Ok(result)).map_err(|_| Error::Cancelled);
                    if let Err(error) = interrupt::following(flag, || turn(&mut enqueue, &mut emit))
                    {
                        // Nobody reads this if the jobs have run out, or there was an earlier error.
                        let _ = results.send(Err(error));
                        return Task::current();
                    }
                }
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
