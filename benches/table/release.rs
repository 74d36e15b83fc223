//! The latest release, built from git and loaded beside this one, and the targets against it.

use std::ffi::c_void;
use std::path::Path;
use std::process::Command;
use std::ptr::null_mut;
use std::sync::LazyLock;

use libloading::{Library, library_filename};
use posetgen::Method::Metropolis;
use posetgen::{Constraint, Request, Simd, Spec};

use crate::table::Target::{self, AtLeast};
use crate::table::row;
use crate::work::*;
use crate::{full_group, project};

const COMMIT: &str = "b0e6e29";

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
    call!("posetgen_options_set_stream", options => Handle, spec.stream().min(2) => u32);
    call!("posetgen_options_set_method", options => Handle, spec.method() as u32 => u32);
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

/// Jobs of about three seconds, from the request on. Ours end in a file, and the release's in memory.
pub fn networks() {
    const JOB_SECONDS: f64 = 3.0;
    let floors = |natural, labelled| [AtLeast(natural), AtLeast(labelled)];
    let (j30, none) = (|| project(30, 52), || [Target::None, Target::None]);
    let cases = [
        ("a project", j30(), floors(50.0, 25.0)),
        ("a project", project(60, 106), floors(30.0, 15.0)),
        ("a project", project(120, 214), floors(20.0, 10.0)),
        ("a connected project", j30().connected(true), none()),
        ("a project of height 9", j30().height(9..=9), none()),
        ("a project with 200 relations", j30().relations(200), none()),
        ("both, as `--like` asks", j30().relations(200).height(9..=9), none()),
    ];
    for (what, request, [natural, labelled]) in cases.into_iter().take_while(|_| is_built()) {
        let spec = request.build().unwrap();
        let old = |count| seconds(|| fill(released_generator(&spec), count));
        let new = |request: Request| {
            move |count| {
                let job = || {
                    write_file(&mut generator(&request.build().unwrap(), Simd::widest(), 1), count)
                };
                leaving_file(job)
            }
        };
        let laws = [request.clone().natural(true), request.clone().stream(3)].map(new);
        let jobs: [&dyn Fn(usize) -> f64; 3] = [&old, &laws[0], &laws[1]];
        let counts = jobs.map(|job| {
            let (start, mut count) = (job(1), 64);
            loop {
                match job(count) - start {
                    time if time > 0.3 => break (count as f64 * JOB_SECONDS / time) as usize,
                    _ => count *= 4,
                }
            }
        });
        let mut rates = [0.0f64; 3];
        for turn in (0..3).cycle().take(9) {
            rates[turn] = rates[turn].max(counts[turn] as f64 / jobs[turn](counts[turn]));
        }
        row(&format!("{what}: the release, posets a second"), spec.n(), rates[0], Target::None);
        row("the same: `--natural`, speed over that", spec.n(), rates[1] / rates[0], natural);
        row("the same: `--stream 3`, speed over that", spec.n(), rates[2] / rates[0], labelled);
    }
}
