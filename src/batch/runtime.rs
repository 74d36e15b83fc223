//! Threads, and the one parallel loop.

use std::io;
use std::num::NonZero;
use std::sync::Mutex;
use std::sync::mpsc::sync_channel;

use crate::error::ensure;
use crate::{Error, Result, Simd};

const MAX_THREADS: usize = 4096;

/// The working memory of all threads together. Large jobs get fewer threads to stay within it.
const MEMORY_BUDGET: usize = 192 << 20;

/// What any thread may hold besides: its stack, and the huge pages at both ends of a mapped block.
const THREAD_BYTES: usize = 4 << 20;

/// Results that one job may have waiting for their turn.
const WAITING_RESULTS: usize = 4;

/// How work is run. It never changes a result.
///
/// Threads live only during a call, so a process may fork between calls.
///
/// ```
/// use posetgen::{Runtime, Simd};
///
/// let runtime = Runtime::default().threads(1)?.simd(Simd::Portable)?;
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Runtime {
    pub(crate) threads: usize,
    pub(crate) simd: Simd,
}

impl Default for Runtime {
    /// Every core, and the widest vectors.
    fn default() -> Self {
        Self { threads: 0, simd: Simd::widest() }
    }
}

impl Runtime {
    /// At most this many threads. 0 means one for each core; 1 works on the calling thread alone.
    pub fn threads(self, threads: usize) -> Result<Self> {
        ensure!(
            threads <= MAX_THREADS,
            Invalid,
            "{threads} threads are past the limit of {MAX_THREADS}"
        );
        Ok(Self { threads, ..self })
    }

    /// Forces a vector tier, which this CPU must have.
    pub fn simd(self, simd: Simd) -> Result<Self> {
        ensure!(
            simd.is_available(),
            Unsupported,
            "this CPU lacks {simd}; its widest tier is {}",
            Simd::widest()
        );
        Ok(Self { simd, ..self })
    }

    /// The threads to use for so many jobs, if each thread needs `bytes` for posets on `n` elements.
    pub(crate) fn workers(self, jobs: u64, n: usize, bytes: usize) -> usize {
        if jobs <= 1 {
            return 1;
        }
        let threads = match self.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads,
        };
        // Past a few thousand elements single posets are large, and the budget grows with them.
        let affordable = MEMORY_BUDGET.max(8 * n * n) / (bytes + THREAD_BYTES);
        (threads.min(affordable) as u64).clamp(1, jobs) as usize
    }
}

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
    if let [state] = states {
        return jobs.try_for_each(|job| work(state, job, &mut consume));
    }
    let (jobs, work) = (&Mutex::new(jobs.fuse()), &work);
    let (queue, queued) = sync_channel(2 * states.len());
    let builder = rayon::ThreadPoolBuilder::new().num_threads(states.len());
    let run = |pool: &rayon::ThreadPool| {
        pool.in_place_scope(|scope| {
            for state in states {
                let queue = queue.clone();
                // Each job gets a channel, queued under the lock so that the queue is in job order.
                let take_job = move || {
                    let mut jobs = jobs.lock().ok()?;
                    let job = jobs.next()?;
                    let (results, receiver) = sync_channel(WAITING_RESULTS);
                    queue.send(receiver).ok().map(|()| (job, results))
                };
                scope.spawn(move |_| {
                    while let Some((job, results)) = take_job() {
                        let mut emit =
                            |result| results.send(Ok(result)).map_err(|_| Error::Cancelled);
                        if let Err(error) = work(state, job, &mut emit) {
                            // If this fails, the consumer has an earlier error to report.
                            let _ = results.send(Err(error));
                            return;
                        }
                    }
                });
            }
            drop(queue);
            // Leaving this loop drops the queue and all that waits in it, which stops the threads.
            queued.into_iter().flatten().try_for_each(|result| consume(result?))
        })
    };
    builder.build_scoped(rayon::ThreadBuilder::run, run).map_err(|error| Error::Io {
        context: "cannot start threads".into(),
        source: io::Error::other(error),
    })?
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

    #[test]
    fn memory_limits_the_threads() {
        let runtime = Runtime::default().threads(256).unwrap();
        assert_eq!(runtime.workers(1000, 1024, 128 << 20), 1);
        assert_eq!(runtime.workers(3, 32, 1 << 20), 3);
        assert!(runtime.workers(1000, 1024, 1 << 20) < 192 / 4);
    }
}
