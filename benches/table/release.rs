//! The first release, built from git and loaded beside this one, and the targets against it.

use std::ffi::c_void;
use std::path::Path;
use std::process::Command;
use std::ptr::null_mut;
use std::sync::LazyLock;

use libloading::{Library, library_filename};
use posetgen::Method::{Metropolis, Uniform};
use posetgen::{Request, Simd, Spec};

use crate::table::Target::AtLeast;
use crate::table::row;
use crate::work::*;
use crate::{full_group, spec};

const COMMIT: &str = "0bf87d0";

/// None outside a clone that has the commit.
static RELEASE: LazyLock<Option<Library>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(COMMIT);
    let script = r#"{ [ -d "$1/src" ] || { mkdir -p "$1" && git archive "$0" | tar -xC "$1"; }; } &&
        cd "$1" && { grep -q workspace Cargo.toml || echo '[workspace]' >> Cargo.toml; } &&
        cargo build -q --release --lib --no-default-features --features capi --target-dir target"#;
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

/// The release's generator for the size, method and relations of a spec, on one thread.
fn released(spec: &Spec, simd: Simd) -> (usize, Run<'static>) {
    let (mut options, mut generator) = (null_mut(), null_mut());
    call!("posetgen_options_new", spec.n() => usize, 1 => u64, &mut options => *mut Handle);
    call!("posetgen_options_set_threads", options => Handle, 1 => usize);
    call!("posetgen_options_set_simd", options => Handle, simd as u32 => u32);
    call!("posetgen_options_set_method", options => Handle, spec.method() as u32 => u32);
    if let Some(relations) = spec.relations() {
        call!("posetgen_options_set_relations", options => Handle, relations => usize);
    }
    call!("posetgen_generator_new", options => Handle, &mut generator => *mut Handle);
    let fill = move |count, rows: &mut [u64]| {
        call!("posetgen_generator_fill", generator => Handle, count => usize, 0 => u32, rows.as_mut_ptr() => *mut u64, rows.len() => usize);
    };
    let group = if spec.method() == Uniform { 512 } else { full_group(spec) };
    (group, Box::new(move |count| with_buffer(|rows| seconds(|| fill(count, rows)))))
}

/// If not, it says so in the table.
fn is_built() -> bool {
    if RELEASE.is_none() {
        println!("| against release {COMMIT} | | not run: it could not be built | | |");
    }
    RELEASE.is_some()
}

pub fn targets() {
    if !is_built() {
        return;
    }
    let gain = |spec: &Spec, simd| ratio(spec.n(), released(spec, simd), on(spec, simd));
    for simd in [Simd::Avx512, Simd::Avx2].into_iter().filter(|simd| simd.is_available()) {
        for n in [32, 40, 64, 96] {
            let what = format!("`uniform` on {simd}, speed over the release");
            row(&what, n, gain(&spec(Uniform, n), simd), AtLeast(1.4));
        }
    }
    for (n, least) in [(16, 2.0), (32, 2.0), (40, 2.0), (64, 5.0), (80, 5.0), (96, 5.0)] {
        let found = gain(&Request::new(n, 1).stream(2).build().unwrap(), Simd::widest());
        row("stream 2, speed over the release", n, found, AtLeast(least));
    }
    for (n, least) in [(30, 3.0), (60, 10.0)] {
        for strength in [0.1, 0.4, 0.9] {
            let spec = Request::new(n, 1).stream(2).order_strength(strength).build().unwrap();
            let what = format!("stream 2 at order strength {strength}, speed over the release");
            row(&what, n, gain(&spec, Simd::widest()), AtLeast(least));
        }
    }
    for n in [16, 32, 64] {
        let found = gain(&spec(Metropolis, n), Simd::widest());
        row("`metropolis`, speed over the release", n, found, AtLeast(1.3));
    }
}

/// The release's posets here were wrong. The rates that it published were the slowest of three strengths.
pub fn layers() {
    if !is_built() {
        return;
    }
    for n in [90, 120, 300, 1000] {
        let mut slowest = [0.0f64; 2];
        for strength in [0.1, 0.4, 0.7, 0.9] {
            let spec = Request::new(n, 1).order_strength(strength).build().unwrap();
            let times = race(&mut [released(&spec, Simd::widest()), fastest(&spec)], n);
            let what = format!("order strength {strength}, speed over the release");
            row(&what, n, times[0] / times[1], AtLeast(1.0));
            if strength != 0.7 {
                slowest = [0, 1].map(|k| slowest[k].max(times[k]));
            }
        }
        let what = "the slowest of 0.1, 0.4 and 0.9, speed over the release's slowest";
        row(what, n, slowest[0] / slowest[1], AtLeast(1.0));
    }
}
