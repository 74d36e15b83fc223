//! The parallel loop that all work on posets goes through: jobs run on threads, and their results are taken in order.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};

use crate::threads::Threads;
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
        let job = jobs.next()?;
        if queue() { Some(job) } else { None }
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

/// The results of one job.
type Results = Receiver<Result<Boxed>>;

/// None if no thread could be started. rayon keeps no order among results, so channels do.
fn on_threads<'a>(mut turns: Vec<Turn<'a>>, consume: Emit<Boxed>) -> Option<Result<()>> {
    let threads = Threads::start(turns.len())?;
    turns.truncate(threads.count());
    let ((queue, queued), flag) = (sync_channel(2 * turns.len()), interrupt::flag());
    let start = |scope: &rayon::Scope<'a>| {
        for turn in turns {
            let (queue, flag) = (queue.clone(), flag.clone());
            scope.spawn(move |_| take_turns(turn, &queue, &flag));
        }
        drop(queue);
    };
    // Leaving this loop drops the queue and all that waits in it, which stops the threads.
    let take = || {
        received(queued)
            .try_for_each(|results| received(results?).try_for_each(|result| consume(result??)))
    };
    if rayon::current_thread_index().is_none() {
        return Some(threads.pool().in_place_scope(|scope| {
            start(scope);
            take()
        }));
    }
    // A thread of the caller's own pool would run that pool's other jobs while it waits at the end of a scope, and
    // those may want a lock that it holds. So another thread does that waiting.
    std::thread::scope(|outer| {
        let waiter = std::thread::Builder::new()
            .spawn_scoped(outer, || threads.pool().in_place_scope(start))
            .ok()?;
        let outcome = take();
        waiter.join().unwrap_or_else(|panic| resume_unwind(panic));
        Some(outcome)
    })
}

fn take_turns(mut turn: Turn, queue: &SyncSender<Results>, flag: &Option<interrupt::Flag>) {
    loop {
        // Each job gets a channel, queued under the lock so that the queue is in job order.
        let (results, receiver) = sync_channel(WAITING_RESULTS);
        let mut receiver = Some(receiver);
        let mut enqueue = || receiver.take().is_some_and(|r| queue.send(r).is_ok());
        let mut emit = |result| results.send(Ok(result)).map_err(|_| Error::Cancelled);
        let work =
            AssertUnwindSafe(|| interrupt::following(flag, || turn(&mut enqueue, &mut emit)));
        // Nobody reads an error if the jobs have run out, or there was an earlier one.
        match catch_unwind(work) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => return drop(results.send(Err(error))),
            // A channel that only closed would pass for a finished job.
            Err(panic) => {
                let _ = results.send(Err(Error::Cancelled));
                resume_unwind(panic);
            }
        }
    }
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

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;

    pub fn results_keep_their_order_and_an_error_ends_endless_jobs() {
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

    pub fn nothing_is_consumed_past_a_job_that_panics() {
        let mut seen = Vec::new();
        let work = |(): &mut (), job: u64, emit: Emit<u64>| {
            if job == 5 { panic!("on purpose") } else { emit(job) }
        };
        let consume = |value| {
            seen.push(value);
            Ok(())
        };
        let run = AssertUnwindSafe(|| run_in_order(&mut [(); 3], 0..100, work, consume));
        assert!(catch_unwind(run).is_err());
        assert_eq!(seen, [0, 1, 2, 3, 4]);
    }
}
