//! The latest release, built from git and loaded beside this one, and the targets against it.

use std::ffi::c_void;
use std::path::Path;
use std::process::Command;
use std::ptr::null_mut;
use std::sync::LazyLock;

use libloading::{Library, library_filename};
use posetgen::Method::Metropolis;
use posetgen::{Constraint, Request, Simd, Spec};

use crate::table::Target::{self, AtLeast, AtMost};
use crate::table::row;
use crate::work::*;
use crate::{full_group, project};

const COMMIT: &str = "6e9526b";

/// None outside a clone that has the commit.
static RELEASE: LazyLock<Option<Library>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(COMMIT);
    let script = r#"{ [ -d "$1/src" ] || { mkdir -p "$1" && git archive "$0" | tar -xC "$1"; }; } &&
        cd "$1" && cargo build -q --release --lib --no-default-features --features capi --target-dir target"#;
    let built = Command::new("sh").args(["-c", script, COMMIT]).arg(&folder).status().ok()?;
    let library = folder.join("target/release").join(library_filename("posetgen"));
    // SAFETY: it is our own library, and runs nothing when it is loaded.
    built.success().then(|| unsafe { Library::new(library) }.ok())?
});

type Handle = *mut c_void;

/// Calls a function of the release, as `include/posetgen.h` declares it.
macro_rules! call {
    ($name:literal, $($argument:expr => $type:ty),+) => {{
        let library = RELEASE.as_ref().unwrap();
        // SAFETY: the types are the header's, the handles are live, and a buffer has the length given.
        let status = unsafe { library.get::<unsafe extern "C" fn($($type),+) -> i32>($name).unwrap()($($argument),+) };
        assert_eq!(status, 0);
    }};
}

/// The release's generator for the size, method, stream and constraints of a spec, on one thread.
fn released_generator(spec: &Spec) -> Handle {
    let (mut options, mut generator) = (null_mut(), null_mut());
    call!("posetgen_options_new", spec.n() => usize, 1 => u64, &mut options => *mut Handle);
    call!("posetgen_options_set_threads", options => Handle, 1 => usize);
    call!("posetgen_options_set_stream", options => Handle, spec.stream().min(3) => u32);
    call!("posetgen_options_set_method", options => Handle, spec.method() as u32 => u32);
    call!("posetgen_options_set_natural", options => Handle, spec.natural().into() => i32);
    for &which in Constraint::ALL {
        let Some((low, high)) = spec.constraint(which).map(|ends| ends.into_inner()) else {
            continue;
        };
        call!("posetgen_options_set_constraint", options => Handle, which as u32 => u32, low => usize, high => usize);
    }
    call!("posetgen_generator_new", options => Handle, &mut generator => *mut Handle);
    generator
}

fn fill(generator: Handle, count: usize) -> f64 {
    with_buffer(|rows| {
        seconds(
            || call!("posetgen_generator_fill", generator => Handle, count => usize, 0 => u32, rows.as_mut_ptr() => *mut u64, rows.len() => usize),
        )
    })
}

/// If not, it says so in the table.
fn is_built() -> bool {
    if RELEASE.is_none() {
        println!("| against release {COMMIT} | | not run: it could not be built | | |");
    }
    RELEASE.is_some()
}

/// What the release had must be no slower, but for noise.
pub fn targets() {
    let at = |n| Request::new(n, 1);
    let requests = [
        ("`uniform`", [16, 32, 64, 1024].map(at).to_vec()),
        ("stream 3", [16, 32, 64].map(|n| at(n).stream(3)).to_vec()),
        ("order strength 0.4", [30, 120].map(|n| at(n).order_strength(0.4)).to_vec()),
        ("`metropolis`", vec![at(32).method(Metropolis)]),
        ("a project", vec![project(30, 52)]),
        (
            "a project in stream 3",
            [(30, 52), (120, 214)].map(|(n, covers)| project(n, covers).stream(3)).to_vec(),
        ),
    ];
    for (what, requests) in requests.into_iter().take_while(|_| is_built()) {
        for spec in requests.iter().map(|request| request.build().unwrap()) {
            let (n, old) = (spec.n(), released_generator(&spec));
            let old: Run = Box::new(move |count| fill(old, count));
            let gain = ratio(n, (full_group(&spec), old), on(&spec, Simd::widest()));
            row(&format!("{what}, speed over the release"), n, gain, AtLeast(0.85));
        }
    }
}

/// Natural projects on the same bytes, and the requests that stream 4 guides.
pub fn networks() {
    let natural = |n| Request::new(n, 1).natural(true).stream(4);
    let like = |n, covers, relations, height| {
        project(n, covers).natural(true).stream(4).relations(relations).height(height..=height)
    };
    for (n, covers) in [(30, 52), (60, 106), (120, 214)] {
        jobs("a natural project", &project(n, covers).natural(true), 0.85);
    }
    for (what, request, floor) in [
        ("like j301_1.sm", like(30, 42, 144, 9), 10.0),
        ("like j12010_1.sm", like(120, 177, 1453, 16), 10.0),
        ("order strength 0.5", natural(30).order_strength(0.5), 15.0),
        ("height 10", natural(30).height(10..=10), 10.0),
        (
            "order strength 0.5 and 208 covers",
            natural(50).order_strength(0.5).covers(208..=208),
            20.0,
        ),
    ] {
        let firsts = jobs(&format!("stream 4, {what}"), &request, floor);
        let n = request.build().unwrap().n();
        firsts.into_iter().for_each(|ratio| {
            row("the same: time to the first poset over the release's", n, ratio, AtMost(1.0))
        });
    }
}

/// Jobs of about three seconds after the first poset, timed from the request on. Ours end in a file, and the
/// release's in memory. Returns our time to the first poset over the release's.
fn jobs(what: &str, request: &Request, floor: f64) -> Option<f64> {
    const JOB_SECONDS: f64 = 3.0;
    let spec = is_built().then(|| request.build().unwrap())?;
    let old = |count| seconds(|| fill(released_generator(&spec), count));
    let new = |count| {
        leaving_file(|| {
            write_file(&mut generator(&request.build().unwrap(), Simd::widest(), 1), count)
        })
    };
    let jobs: [&dyn Fn(usize) -> f64; 2] = [&old, &new];
    let firsts =
        [old(1).min(old(1)), (0..2).map(|_| first_posets(request, 1)(1)).fold(f64::MAX, f64::min)];
    let counts = [0, 1].map(|which| {
        let mut count = 64;
        loop {
            match jobs[which](count) - firsts[which] {
                time if time > 0.5 + firsts[which] / 2.0 => {
                    break (count as f64 * JOB_SECONDS / time) as usize;
                }
                _ => count *= 4,
            }
        }
    });
    let mut rates = [0.0f64; 2];
    for turn in [0, 1, 0, 1] {
        rates[turn] = rates[turn].max(counts[turn] as f64 / jobs[turn](counts[turn]));
    }
    row(&format!("{what}: posets a second"), spec.n(), rates[1], Target::None);
    row("the same: speed over the release", spec.n(), rates[1] / rates[0], AtLeast(floor));
    Some(firsts[1] / firsts[0])
}
