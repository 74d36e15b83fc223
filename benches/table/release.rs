//! Earlier releases, built from git and loaded beside this one, and the targets against them.

use std::ffi::c_void;
use std::path::Path;
use std::process::Command;
use std::ptr::null_mut;
use std::sync::OnceLock;

use libloading::{Library, library_filename};
use posetgen::Method::Metropolis;
use posetgen::{Constraint, Request, Simd, Spec};

use crate::table::Target::{self, AtLeast, AtMost};
use crate::table::row;
use crate::work::*;
use crate::{full_group, project};

/// A release and its latest stream. Its library is None outside a clone that has the commit.
pub struct Release {
    commit: &'static str,
    stream: u32,
    library: OnceLock<Option<Library>>,
}

static STREAM_3: Release = Release { commit: "6e9526b", stream: 3, library: OnceLock::new() };
pub static STREAM_4: Release = Release { commit: "ad23d91", stream: 4, library: OnceLock::new() };

type Handle = *mut c_void;

/// Calls a function of a release, as `include/posetgen.h` declares it, and says whether it succeeded.
macro_rules! call {
    ($release:expr, $name:literal, $($argument:expr => $type:ty),+) => {{
        let library = $release.library().unwrap();
        // SAFETY: the types are the header's, the handles are live, and a buffer has the length given.
        0 == unsafe { library.get::<unsafe extern "C" fn($($type),+) -> i32>($name).unwrap()($($argument),+) }
    }};
}

impl Release {
    fn library(&self) -> Option<&Library> {
        let build = || {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(self.commit);
            let script = r#"{ [ -d "$1/src" ] || { mkdir -p "$1" && git archive "$0" | tar -xC "$1"; }; } &&
                cd "$1" && cargo build -q --release --lib --no-default-features --features capi --target-dir target"#;
            let built =
                Command::new("sh").args(["-c", script, self.commit]).arg(&folder).status().ok()?;
            let library = folder.join("target/release").join(library_filename("posetgen"));
            // SAFETY: it is our own library, and runs nothing when it is loaded.
            built.success().then(|| unsafe { Library::new(library) }.ok())?
        };
        self.library.get_or_init(build).as_ref()
    }

    /// Its generator for the size, method, stream and constraints of a spec, on one thread. None if it refuses them.
    pub fn generator(&self, spec: &Spec) -> Option<Handle> {
        let (mut options, mut generator) = (null_mut(), null_mut());
        let stream = spec.stream().min(self.stream);
        assert!(
            call!(self, "posetgen_options_new", spec.n() => usize, 1 => u64, &mut options => *mut Handle)
                && call!(self, "posetgen_options_set_threads", options => Handle, 1 => usize)
                && call!(self, "posetgen_options_set_stream", options => Handle, stream => u32)
                && call!(self, "posetgen_options_set_method", options => Handle, spec.method() as u32 => u32)
                && call!(self, "posetgen_options_set_natural", options => Handle, spec.natural().into() => i32)
        );
        for &which in Constraint::ALL {
            if let Some((low, high)) = spec.constraint(which).map(|ends| ends.into_inner()) {
                assert!(
                    call!(self, "posetgen_options_set_constraint", options => Handle, which as u32 => u32, low => usize, high => usize)
                );
            }
        }
        call!(self, "posetgen_generator_new", options => Handle, &mut generator => *mut Handle)
            .then_some(generator)
    }

    /// The seconds in which it draws so many posets, from number `first` on.
    pub fn fill(&self, generator: Handle, first: u64, count: usize) -> f64 {
        assert!(call!(self, "posetgen_generator_seek", generator => Handle, first => u64));
        with_buffer(|rows| {
            seconds(|| {
                assert!(
                    call!(self, "posetgen_generator_fill", generator => Handle, count => usize, 0 => u32, rows.as_mut_ptr() => *mut u64, rows.len() => usize)
                );
            })
        })
    }
}

/// If not, it says so in the table.
pub fn is_built(release: &Release) -> bool {
    if release.library().is_none() {
        println!("| against release {} | | not run: it could not be built | | |", release.commit);
    }
    release.library().is_some()
}

/// A run of the latest release that draws new posets each time.
fn released(spec: &Spec) -> Run<'static> {
    let (generator, mut next) = (STREAM_4.generator(spec).unwrap(), 0);
    Box::new(move |count| {
        next += count as u64;
        STREAM_4.fill(generator, next - count as u64, count)
    })
}

/// What the release had must be no slower, except for noise.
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
    if !is_built(&STREAM_4) {
        return;
    }
    let natural = project(30, 52).natural(true).build().unwrap();
    let gain =
        ratio(30, (1024, released(&natural)), (1024, into_memory(&natural, Simd::widest(), 1)));
    let target = if Simd::widest() == Simd::Avx2 { AtLeast(1.25) } else { AtLeast(0.85) };
    row("a natural project, speed over the release", 30, gain, target);
    for (what, requests) in requests {
        for spec in requests.iter().map(|request| request.build().unwrap()) {
            let gain =
                ratio(spec.n(), (full_group(&spec), released(&spec)), on(&spec, Simd::widest()));
            row(&format!("{what}, speed over the release"), spec.n(), gain, AtLeast(0.85));
        }
    }
}

/// Natural projects on the same bytes, and the requests that guided moves serve. Both are set against commit 6e9526b.
pub fn networks() {
    let natural = |n| Request::new(n, 1).natural(true).stream(5);
    let like = |n, covers, relations, height| {
        project(n, covers).natural(true).stream(5).relations(relations).height(height..=height)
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
        let firsts = jobs(&format!("stream 5, {what}"), &request, floor);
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
    let spec = is_built(&STREAM_3).then(|| request.build().unwrap())?;
    let old = |count| seconds(|| STREAM_3.fill(STREAM_3.generator(&spec).unwrap(), 0, count));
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
