//! Inside a rayon pool of the user's.

use std::collections::HashSet;
use std::sync::{Condvar, Mutex, mpsc};
use std::time::Duration;

use posetgen::{Generator, Relation, Request, Runtime};
use rayon::prelude::*;

use crate::common::generator;

/// It only turns a hang into a failure.
const NEVER: Duration = Duration::from_secs(120);

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

#[test]
fn a_generator_behind_a_lock_fills_from_the_users_jobs() {
    let (done, is_done) = mpsc::channel();
    std::thread::spawn(move || {
        let spec = Request::new(12, 1).build().unwrap();
        let shared = Mutex::new(
            Generator::with_runtime(&spec, Runtime::default().threads(3).unwrap()).unwrap(),
        );
        let fill = |_| {
            shared.lock().unwrap().fill(8192, Relation::Closure, &mut vec![0; 12 * 8192]).unwrap()
        };
        pool(4).install(|| (0..200).into_par_iter().with_max_len(1).for_each(fill));
        done.send(shared.lock().unwrap().next_number()).unwrap();
    });
    assert_eq!(is_done.recv_timeout(NEVER), Ok(200 * 8192));
}

#[test]
fn the_posets_of_one_group_are_spread_over_the_threads() {
    for (count, threads) in [(500, 4), (2, 2)] {
        let (seen, arrived) = (Mutex::new(HashSet::new()), Condvar::new());
        // No call returns until every thread is in one.
        let solve = |poset| {
            let mut all = seen.lock().unwrap();
            all.insert(rayon::current_thread_index());
            arrived.notify_all();
            assert!(
                !arrived
                    .wait_timeout_while(all, NEVER, |all| all.len() < threads)
                    .unwrap()
                    .1
                    .timed_out()
            );
            poset
        };
        let new = || generator(&Request::new(20, 1));
        let (pool, serial) = (pool(threads), Vec::from_iter(new().take(count)));
        assert_eq!(
            pool.install(|| new().par_take(count).unwrap().map(solve).collect::<Vec<_>>()),
            serial
        );
        seen.lock().unwrap().clear();
        let numbered = || {
            new()
                .par_take(count)
                .unwrap()
                .enumerate()
                .map(|(_, poset)| solve(poset))
                .collect::<Vec<_>>()
        };
        assert_eq!(pool.install(numbered), serial);
    }
}
