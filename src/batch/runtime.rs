//! How work is run: threads, vector tier and syncing.

use std::num::NonZero;

use crate::error::ensure;
use crate::{Request, Result, Simd, Spec};

const MAX_THREADS: usize = 4096;

/// The working memory of all threads together. Large jobs get fewer threads to stay within it.
const MEMORY_BUDGET: usize = 192 << 20;

/// What any thread may hold besides: its stack, and the huge pages at both ends of a mapped block.
const THREAD_BYTES: usize = 4 << 20;

/// How work is run. It never changes a result.
///
/// Threads live only during a call, so a process may fork between calls. If the system refuses some
/// or all of them, the work is done by the others or by the caller.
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
    pub(crate) sync: bool,
}

impl Default for Runtime {
    /// Every core, and the widest vectors.
    fn default() -> Self {
        Self { threads: 0, simd: Simd::widest(), sync: false }
    }
}

impl Runtime {
    /// At most this many threads. 0 means one for each core; 1 works on the calling thread alone.
    pub fn threads(self, threads: usize) -> Result<Self> {
        ensure!(
            threads <= MAX_THREADS,
            Invalid,
            "{threads} threads are past the limit of {MAX_THREADS}. Give 0 for one thread on each core"
        );
        Ok(Self { threads, ..self })
    }

    /// Forces a vector tier, which this CPU must have.
    pub fn simd(self, simd: Simd) -> Result<Self> {
        ensure!(
            simd.is_available(),
            Unsupported,
            "this CPU lacks {simd}. Choose {}, which is the widest tier that it has",
            Simd::widest()
        );
        Ok(Self { simd, ..self })
    }

    /// Whether a call that writes a file waits until the file and its name are on the disk. By default
    /// it waits only until the file system has taken the data, which a power cut can still lose.
    #[must_use]
    pub fn sync(self, sync: bool) -> Self {
        Self { sync, ..self }
    }

    pub(crate) fn most_threads(self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads,
        }
    }

    /// The threads to use for so many jobs, if each thread needs `bytes` for posets on `n` elements.
    pub(crate) fn workers(self, jobs: u64, n: usize, bytes: usize) -> usize {
        if jobs <= 1 {
            return 1;
        }
        // Past a few thousand elements single posets are large, and the budget grows with them.
        let affordable = MEMORY_BUDGET.max(8 * n * n) / (bytes + THREAD_BYTES);
        (self.most_threads().min(affordable) as u64).clamp(1, jobs) as usize
    }
}

impl Request {
    /// As [`Request::build`], with a pilot that uses the runtime's threads. The spec is the same.
    pub fn build_with(&self, runtime: Runtime) -> Result<Spec> {
        self.build_on(runtime.most_threads())
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;

    pub fn memory_limits_the_threads() {
        let runtime = Runtime::default().threads(256).unwrap();
        assert_eq!(runtime.workers(1000, 1024, 128 << 20), 1);
        assert_eq!(runtime.workers(3, 32, 1 << 20), 3);
        assert!(runtime.workers(1000, 1024, 1 << 20) < 192 / 4);
    }
}
