//! A rayon pool that lives for one call. After a `fork`, the global pool or any other that the child
//! inherits would hang.

use std::thread::{self, JoinHandle};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Its threads are gone when it has been dropped.
pub struct Threads {
    // Fields are dropped in order: the pool tells its threads to end, and the handles wait for that.
    pool: ThreadPool,
    handles: Handles,
}

struct Handles(Vec<JoinHandle<Task>>);

impl Threads {
    /// As many of `wanted` as the system grants, unless that is none.
    pub fn start(mut wanted: usize) -> Option<Self> {
        while wanted > 0 {
            let mut handles = Handles(Vec::new());
            let spawn = |worker: rayon::ThreadBuilder| {
                let run = move || {
                    worker.run();
                    Task::current()
                };
                thread::Builder::new().spawn(run).map(|handle| handles.0.push(handle))
            };
            // One refused thread fails the whole pool, and ends the others.
            match ThreadPoolBuilder::new().num_threads(wanted).spawn_handler(spawn).build() {
                Ok(pool) => return Some(Self { pool, handles }),
                Err(_) => wanted = handles.0.len().min(wanted - 1),
            }
        }
        None
    }

    pub fn count(&self) -> usize {
        self.handles.0.len()
    }

    pub fn pool(&self) -> &ThreadPool {
        &self.pool
    }
}

impl Drop for Handles {
    fn drop(&mut self) {
        for task in self.0.drain(..).filter_map(|handle| handle.join().ok()) {
            // A debugger can hold a thread for any time, so the wait has an end.
            for _ in 0..1000 {
                if !task.is_listed() {
                    break;
                }
                thread::sleep(std::time::Duration::from_micros(20));
            }
        }
    }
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

    fn is_listed(&self) -> bool {
        #[cfg(target_os = "linux")]
        return std::path::Path::new(&format!("/proc/self/task/{}", self.0.as_raw_pid())).exists();
        #[cfg(not(target_os = "linux"))]
        false
    }
}
