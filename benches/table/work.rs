//! The things that are timed, and the way to time them side by side.

use std::hint::black_box;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Instant;

use posetgen::{FileOptions, Generator, Relation, Request, Runtime, Simd, Spec};

const ROUNDS: usize = 12;

/// A run lasts about this long, unless it would pass the size limit.
const SECONDS: f64 = 0.1;
pub const MAX_BYTES: usize = 512 << 20;

/// Does its work on so many posets, and returns the seconds that the work itself took.
pub type Run<'a> = Box<dyn FnMut(usize) -> f64 + 'a>;

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

/// Seconds a poset for each run, in counts that are multiples of `unit`.
///
/// The runs take turns, so that they share the machine's noise, and the best round of each counts.
pub fn race(runs: &mut [(usize, Run)], n: usize) -> Vec<f64> {
    let most = MAX_BYTES / (8 * n * n.div_ceil(64));
    let size = |(unit, run): &mut (usize, Run)| {
        let mut count = *unit;
        loop {
            let time = run(count);
            if time > SECONDS / 2.0 || 2 * count > most {
                // A long run averages its own noise.
                return (
                    count,
                    time,
                    if time > 2.0 {
                        0
                    } else if time > 0.5 {
                        ROUNDS / 2
                    } else {
                        ROUNDS
                    },
                );
            }
            count *= 2;
        }
    };
    let mut results: Vec<_> = runs.iter_mut().map(size).collect();
    for round in 0..ROUNDS {
        for ((_, run), (count, best, rounds)) in runs.iter_mut().zip(&mut results) {
            if round < *rounds {
                *best = best.min(run(*count));
            }
        }
    }
    results.into_iter().map(|(count, best, _)| best / count as f64).collect()
}

pub fn generator(spec: &Spec, simd: Simd, threads: usize) -> Generator {
    let runtime = Runtime::default().simd(simd).and_then(|runtime| runtime.threads(threads));
    Generator::with_runtime(spec, runtime.unwrap()).unwrap()
}

/// Lends one buffer, already paged in, to every run that writes to memory.
pub fn with_buffer<T>(work: impl FnOnce(&mut [u64]) -> T) -> T {
    thread_local! {
        static BUFFER: std::cell::RefCell<Vec<u64>> = vec![1; MAX_BYTES / 8].into();
    }
    BUFFER.with_borrow_mut(|buffer| work(buffer))
}

pub fn into_memory(spec: &Spec, simd: Simd, threads: usize) -> Run<'static> {
    let mut generator = generator(spec, simd, threads);
    Box::new(move |count| {
        with_buffer(|rows| seconds(|| generator.fill(count, Relation::Closure, rows).unwrap()))
    })
}

/// A path beside the build's own files, and so on a real disk.
pub fn scratch_path() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("bench-{}.bin", std::process::id()))
}

pub fn write_file(generator: &mut Generator, count: usize) {
    let options = FileOptions::new(0, count as u64);
    generator.write_file(scratch_path(), &options, |_, _| ControlFlow::Continue(())).unwrap();
}

/// Times work that leaves the scratch file behind, and removes it.
pub fn leaving_file(work: impl FnOnce()) -> f64 {
    let time = seconds(work);
    std::fs::remove_file(scratch_path()).unwrap();
    time
}

pub fn into_file(spec: &Spec, threads: usize) -> Run<'static> {
    let mut generator = generator(spec, Simd::widest(), threads);
    Box::new(move |count| leaving_file(|| write_file(&mut generator, count)))
}

pub fn naive(spec: &Spec) -> Run<'_> {
    Box::new(|count| {
        seconds(|| (0..count as u64).for_each(|k| drop(black_box(spec.naive_poset(k)))))
    })
}

/// From the request to its first few posets, on one thread.
pub fn first_posets(request: &Request, posets: usize) -> Run<'_> {
    let once = move |_| {
        let generator = generator(&request.build().unwrap(), Simd::widest(), 1);
        generator.take(posets).for_each(|poset| drop(black_box(poset)));
    };
    Box::new(move |count| seconds(|| (0..count).for_each(once)))
}

pub fn on(spec: &Spec, simd: Simd) -> (usize, Run<'static>) {
    let mut run = into_memory(spec, simd, 1);
    // Stream 2 draws its reservoir of starts during its first few dozen groups.
    if spec.stream() >= 2 && spec.relations().is_none() {
        run(64 * 512);
    }
    (crate::full_group(spec), run)
}

pub fn fastest(spec: &Spec) -> (usize, Run<'static>) {
    on(spec, Simd::widest())
}

/// The first's time over the second's.
pub fn ratio<'a>(n: usize, first: (usize, Run<'a>), second: (usize, Run<'a>)) -> f64 {
    let times = race(&mut [first, second], n);
    times[0] / times[1]
}

/// The seconds in which a generator draws so many posets, from number `first` on.
pub fn fill_from(generator: &mut Generator, first: u64, count: usize) -> f64 {
    generator.seek(first);
    with_buffer(|rows| seconds(|| generator.fill(count, Relation::Closure, rows).unwrap()))
}
