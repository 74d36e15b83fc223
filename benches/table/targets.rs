//! The speed targets, each as a ratio of things timed side by side.

use std::hint::black_box;
use std::ops::ControlFlow;
use std::process::Command;

use posetgen::Method::{Metropolis, Rangen, Uniform};
use posetgen::{Format, PosetFile, Request, Runtime, Sample, Simd};
use rayon::ThreadPoolBuilder;
use rayon::iter::ParallelIterator;

use crate::table::Target::{self, AtLeast, AtMost};
use crate::table::row;
use crate::work::*;
use crate::{c_abi, peak_megabytes, project, spec};

const TARGETS: &[(&str, fn())] = &[
    ("release", crate::release::targets),
    ("first", crate::first_poset::targets),
    ("networks", crate::release::networks),
    #[cfg(target_arch = "x86_64")]
    ("peak", crate::peak::targets),
    ("instances", crate::instances::targets),
    ("rangen", rangen),
    ("chains", chains),
    ("memory", memory),
    ("files", files),
    ("tiers", tiers),
    ("threads", threads),
    ("abi", abi),
    ("python", python),
    ("latency", latency),
    ("scaling", scaling),
    ("reading", reading),
    ("constraints", constraints),
    ("layers", layers),
    ("shapes", shapes),
    ("unlabelled", unlabelled),
];

pub fn print(wanted: impl Fn(&str) -> bool) {
    println!("| what | n | measured | target | |\n|---|---|---|---|---|");
    TARGETS
        .iter()
        .filter(|(name, _)| wanted(&format!("targets {name}")))
        .for_each(|(_, run)| run());
}

/// RanGen's networks into a file, against the process that defines them.
fn rangen() {
    for (n, floor) in [(30, 15.0), (100, 17.0), (300, 11.0), (1000, 10.0)] {
        let spec = Request::new(n, 1).method(Rangen).order_strength(0.5).build().unwrap();
        let one = |k| {
            drop(black_box(posetgen::unstable::rangen_process(n, spec.relations().unwrap(), k)))
        };
        let process: Run = Box::new(|count| seconds(|| (0..count as u64).for_each(one)));
        let [process, file] = race(&mut [(1, process), (16, into_file(&spec, 1))], n)[..] else {
            unreachable!()
        };
        row("`rangen` into a file, networks a second", n, 1.0 / file, Target::None);
        row("the same: speed over one cover at a time", n, process / file, AtLeast(floor));
    }
    // The smaller files already fill each thread's mapping.
    for (what, request, count) in [
        ("`rangen`", Request::new(30, 1).method(Rangen).order_strength(0.5), 3_000_000),
        ("stream 4", Request::new(30, 1).natural(true).stream(4).height(10..=10), 300_000),
    ] {
        let spec = request.build().unwrap();
        let growth = peak_megabytes(&spec, 3 * count) / peak_megabytes(&spec, count);
        row(&format!("{what}: peak memory over that of a third as many"), 30, growth, AtMost(1.1));
    }
}

fn chains() {
    for (n, target) in [(16, 4000.0), (32, 4000.0), (64, 13_000.0)] {
        let paper = spec(Metropolis, n);
        let runs = &mut [
            (1, naive(&paper)),
            on(&paper, Simd::Scalar),
            fastest(&paper),
            fastest(&spec(Uniform, n)),
        ];
        let [naive, scalar, vector, uniform] = race(runs, n)[..] else { unreachable!() };
        row("`uniform`, speed over naive", n, naive / uniform, AtLeast(target));
        row(
            "`metropolis`, speed over naive",
            n,
            naive / vector,
            if n == 32 { AtLeast(300.0) } else { Target::None },
        );
        row("`metropolis`, speed over the scalar tier", n, scalar / vector, AtLeast(4.0));
    }
    for n in [128, 256] {
        let paper = spec(Metropolis, n);
        let gain = ratio(n, on(&paper, Simd::Scalar), fastest(&paper));
        row("`metropolis`, speed over the scalar tier", n, gain, AtLeast(1.0));
    }
}

fn memory() {
    for n in [1024, 4096] {
        let fill = move |count: usize| {
            with_buffer(|rows| seconds(|| rows[..count * n * n / 64].fill(black_box(0))))
        };
        row(
            "`uniform`, time over a constant fill",
            n,
            ratio(n, fastest(&spec(Uniform, n)), (1, Box::new(fill))),
            AtMost(2.0),
        );
    }
}

fn files() {
    for n in [16, 32, 128, 1024] {
        let spec = spec(Uniform, n);
        let record_bytes = n * n / 8;
        let dd = move |count: usize| {
            let mut dd = Command::new("dd");
            dd.args([
                "if=/dev/zero",
                "bs=1048576",
                &format!("count={}", count * record_bytes / (1 << 20)),
            ]);
            dd.arg(format!("of={}", scratch_path().display()));
            leaving_file(|| assert!(dd.output().unwrap().status.success()))
        };
        let runs = &mut [
            (512, into_file(&spec, 1)),
            fastest(&spec),
            ((1 << 20) / record_bytes, Box::new(dd)),
        ];
        let [file, memory, dd] = race(runs, n)[..] else { unreachable!() };
        row(
            "file, time over the slower of memory and `dd`",
            n,
            file / memory.max(dd),
            AtMost(1.25),
        );
    }
}

fn tiers() {
    let cases = [(Uniform, 16), (Uniform, 32), (Uniform, 64), (Uniform, 1024), (Metropolis, 32)];
    for (method, n) in cases.into_iter().filter(|_| Simd::Avx512.is_available()) {
        let spec = spec(method, n);
        let share = ratio(n, on(&spec, Simd::Avx512), on(&spec, Simd::Avx2));
        row(&format!("`{method}`, AVX2 speed over AVX-512"), n, share, AtLeast(0.5));
    }
}

fn threads() {
    // About a second each, so that the last piece does not leave one thread idle for much of it.
    for (method, n, count) in
        [(Uniform, 32, 1 << 20), (Uniform, 64, 1 << 17), (Metropolis, 32, 1 << 17)]
    {
        let spec = spec(method, n);
        let [one, two] = [1, 2].map(|threads| (count, into_memory(&spec, Simd::widest(), threads)));
        let gain = ratio(n, one, two);
        row(&format!("`{method}`, two threads' speed over one's"), n, gain, AtLeast(1.8));
    }
    for request in [Request::new(32, 1), project(30, 52).natural(true)] {
        let spec = request.build().unwrap();
        let [one, two] = [1, 2].map(|threads| -> (usize, Run) {
            let (pool, spec) =
                (ThreadPoolBuilder::new().num_threads(threads).build().unwrap(), &spec);
            let sum = |count| {
                generator(spec, Simd::widest(), 1)
                    .par_take(count)
                    .unwrap()
                    .map(|poset| poset.relation_count())
                    .sum::<usize>()
            };
            (1 << 17, Box::new(move |count| seconds(|| pool.install(|| sum(count)))))
        });
        row(
            "`par_take`, two threads' speed over one's",
            spec.n(),
            ratio(spec.n(), one, two),
            AtLeast(1.8),
        );
    }
    for n in [16, 32, 64] {
        let spec = spec(Uniform, n);
        let count = (0.1 / race(&mut [fastest(&spec)], n)[0]) as usize;
        // From nothing to a file, as the command does it.
        let [one, two] = [1, 2].map(|threads| -> (usize, Run) {
            let spec = &spec;
            let job = move || into_file(spec, threads)(count);
            (1, Box::new(move |jobs| (0..jobs).map(|_| job()).sum()))
        });
        row(
            "a file that takes 0.1 s, two threads' speed over one's",
            n,
            ratio(n, one, two),
            AtLeast(1.6),
        );
    }
}

fn abi() {
    for n in [16, 32] {
        let mut generator = generator(&spec(Uniform, n), Simd::widest(), 1);
        let singly = move |count| {
            seconds(|| (0..count).for_each(|_| drop(black_box(generator.next_poset()))))
        };
        let batch = ratio(n, (512, c_abi::batch(n)), fastest(&spec(Uniform, n)));
        row("C batch, time over Rust", n, batch, AtMost(1.1));
        let single = ratio(n, (512, c_abi::one_at_a_time(n)), (512, Box::new(singly)));
        row("C one at a time, time over Rust", n, single, AtMost(1.1));
    }
}

fn python() {
    for n in [16, 32, 128] {
        let Some(rows) = crate::python::rows(n) else {
            return println!("| Python rows | | not run: `pip install .` first | | |");
        };
        let slower = ratio(n, (512, rows), fastest(&spec(Uniform, n)));
        row("Python rows, time over Rust", n, slower, AtMost(1.1));
    }
}

/// At the top of each band of sweeps, where a first poset costs most.
fn latency() {
    let paper = spec(Metropolis, 32);
    for n in [16, 32, 44, 52, 64, 80, 103, 128] {
        let first = |_| {
            generator(&spec(Uniform, n), Simd::widest(), 1).next().map(black_box).map_or((), drop)
        };
        let fresh = move |count| seconds(|| (0..count).for_each(first));
        row(
            "first poset, time over a naive one at n = 32",
            n,
            ratio(n, (1, Box::new(fresh)), (1, naive(&paper))),
            AtMost(1.0),
        );
    }
}

fn scaling() {
    let small = spec(Uniform, 32);
    let mut write = into_file(&small, 1);
    let rounds = (0..3).map(|_| (write(1_000_000), write(10_000_000)));
    let (once, tenfold) =
        rounds.fold((f64::MAX, f64::MAX), |best, round| (best.0.min(round.0), best.1.min(round.1)));
    row("ten times the count, time", 32, tenfold / once, AtMost(11.0));
    row(
        "ten times the count, peak memory",
        32,
        peak_megabytes(&small, 10_000_000) / peak_megabytes(&small, 1_000_000),
        AtMost(1.1),
    );
    let networks = project(30, 52).natural(true).build().unwrap();
    let [some, many] = [200_000, 2_000_000].map(|count| peak_megabytes(&networks, count));
    row("ten times as many natural projects, peak memory", 30, many / some, AtMost(1.1));
    let growth = ratio(4096, fastest(&spec(Uniform, 4096)), fastest(&spec(Uniform, 1024)));
    row("time a byte, over that at n = 1,024", 4096, growth / 16.0, AtMost(1.1));
}

fn reading() {
    let one_thread = Runtime::default().threads(1).unwrap();
    for (n, count) in [(32, 1 << 20), (1024, 1 << 11)] {
        write_file(&mut generator(&spec(Uniform, n), Simd::widest(), 0), count);
        let open = || PosetFile::open(scratch_path()).unwrap();
        let verify = (0..3).map(|_| {
            seconds(|| open().verify(one_thread, |_, _| ControlFlow::Continue(())).unwrap())
        });
        row(
            "`verify`, posets a second",
            n,
            count as f64 / verify.fold(f64::MAX, f64::min),
            Target::None,
        );
        for format in [Format::Digraph6, Format::Jsonl] {
            let export = |some: usize| {
                let sample = Sample::from(open()).runtime(one_thread).count(some.min(count) as u64);
                seconds(|| sample.write_text(format, None, &mut std::io::sink()).unwrap())
                    * (some as f64 / count as f64).max(1.0)
            };
            let time = race(&mut [(1, Box::new(export))], n)[0];
            row(
                &format!("`export` of covers as {format}, posets a second"),
                n,
                1.0 / time,
                Target::None,
            );
        }
        std::fs::remove_file(scratch_path()).unwrap();
    }
}

/// Order strength 0.4 is the slowest: there the chain spends least time on the exact count.
fn constraints() {
    let (paper, request) =
        (spec(Metropolis, 32), Request::new(60, 1).stream(2).order_strength(0.4));
    let first = ratio(60, (1, first_posets(&request, 1)), (1, naive(&paper)));
    row("stream 2 at order strength 0.4: first poset, in T", 60, first, AtMost(200.0));
    for (n, target) in [(30, AtLeast(2000.0)), (60, AtLeast(50.0))] {
        let time = |strength| {
            let spec = Request::new(n, 1).order_strength(strength).build().unwrap();
            race(&mut [fastest(&spec)], n)[0]
        };
        let slowest = [0.1, 0.4, 0.9].map(time).into_iter().fold(0.0, f64::max);
        row(
            "order strength 0.1, 0.4 or 0.9, posets a second at the slowest",
            n,
            1.0 / slowest,
            target,
        );
    }
}

/// A fixed order strength past n = 60. Thin layers, at the highest strength, are the slowest.
fn layers() {
    let paper = spec(Metropolis, 32);
    for n in [90, 120, 300, 1000] {
        let times = [0.1, 0.4, 0.7, 0.9].map(|strength| {
            let request = Request::new(n, 1).order_strength(strength);
            let bulk = fastest(&request.build().unwrap());
            race(&mut [(1, naive(&paper)), bulk, (1, first_posets(&request, 20))], n)
        });
        let worst = |of: fn(&Vec<f64>) -> f64| times.iter().map(of).fold(0.0, f64::max);
        let what = "order strength 0.1, 0.4, 0.7 or 0.9, posets a second at the slowest";
        row(what, n, 1.0 / worst(|time| time[1]), Target::None);
        row("the same: the first twenty, in T", n, worst(|time| time[2] / time[0]), AtMost(200.0));
    }
}

/// T is the time of one naive poset at n = 32.
fn shapes() {
    let degrees =
        |n, covers| Request::new(n, 1).covers(covers..=covers).max_in_degree(3).max_out_degree(3);
    let paper = spec(Metropolis, 32);
    for (request, most) in [
        (project(30, 52), 0.1),
        (project(120, 214), 1.0),
        (degrees(1000, 2000), 200.0),
        (Request::new(30, 1).height(15..=15), 0.5),
        (Request::new(60, 1).height(20..=20), 10.0),
    ] {
        let spec = request.build().unwrap();
        let (n, what) = (spec.n(), spec.describe_constraints());
        let [one, two] = [1, 2].map(|threads| (8, into_memory(&spec, Simd::widest(), threads)));
        let runs = &mut [(1, naive(&paper)), one, two, (1, first_posets(&request, 1))];
        let [t, each, shared, first] = race(runs, n)[..] else { unreachable!() };
        row(&format!("{what}: time a poset, in T"), n, each / t, AtMost(most));
        row("the same: first poset, in T", n, first / t, AtMost(300.0));
        row("the same: two threads' speed over one's", n, each / shared, Target::None);
    }
}

fn unlabelled() {
    for (stream, sizes) in [(1, &[11, 16, 20, 32][..]), (2, &[9, 11, 12, 14, 16, 20, 24])] {
        for &n in sizes {
            let request = Request::new(n, 1).stream(stream);
            let [labelled, classes] =
                [false, true].map(|on| request.clone().unlabelled(on).build().unwrap());
            let target = match stream {
                1 if n % 16 == 0 => AtMost(20.0),
                1 => Target::None,
                _ => AtMost(30.0),
            };
            // Its groups are of up to 2,048 posets.
            let slower = ratio(n, (2048, fastest(&classes).1), fastest(&labelled));
            row(&format!("stream {stream}, unlabelled, time over labelled"), n, slower, target);
        }
    }
    for n in [11, 16, 20, 32] {
        let classes = Request::new(n, 1).unlabelled(true).build().unwrap();
        let start = seconds(|| generator(&classes, Simd::widest(), 1).next());
        row("unlabelled, milliseconds to the first poset", n, 1e3 * start, AtMost(1000.0));
    }
}
