//! Uniformly random partially ordered sets, fast.
//!
//! ```
//! use posetgen::{Generator, Request};
//!
//! let spec = Request::new(32, 1).build()?; // 32 elements, seed 1
//! for poset in Generator::new(&spec)?.take(3) {
//!     println!("height {}, covers {:?}", poset.height(), poset.covers());
//! }
//! # Ok::<(), posetgen::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | say which posets you want | [`Request`], with any [`Constraint`], which builds a [`Spec`] |
//! | draw them into memory | [`Generator`], and a [`Runtime`] to choose threads; [`Generator::par_take`] for rayon |
//! | ask about one, or draw it | [`Poset`], and [`Dag`] where implied edges count |
//! | write and read the binary file | [`Generator::write_file`], [`PosetFile`], [`merge`] |
//! | read any format; write, measure or test many | [`Sample`] |
//! | make scheduling problems | [`Instance`], [`Sample::write_instances`], [`Design`], [`Preset`], [`Design::problems`] |
//! | test a solver | [`test_solver`] does it in one call, with [`Instance::solve`], [`Instance::judge`] and [`Instance::shrink`] |
//! | bring your own problems | [`Instance::read`], [`Instance::from_arrays`], [`Design::like`] |
//!
//! Poset number `k` depends only on the [`Spec`] and `k`: not on threads, vector width or batch size,
//! and not on the release.
//!
//! The default features are `cli`, the command, and `capi`, the C ABI. A Rust program needs neither.

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

#[cfg(target_endian = "big")]
compile_error!("posetgen treats records as native words, and so needs a little-endian target");

// The layers, from the bottom. Each imports only from those before it.
mod error;
mod interrupt;
mod names;
mod threads;

mod crew;

mod bits;

mod poset;

mod constraints;

mod samplers;

mod request;

mod batch;

mod text;

mod file;

mod read;

mod scan;

mod stats;

mod draw;

mod instances;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "capi")]
mod ffi;

/// For the command, the Python package and the benchmark. It is not part of the stable API.
#[doc(hidden)]
pub mod unstable {
    pub use crate::bits::memory::probe;
    #[cfg(feature = "cli")]
    pub use crate::cli::main as command;
    pub use crate::instances::formats::{Manner, manner_of, set_manner};
    pub use crate::interrupt::interruptible;
    pub use crate::poset::MAX_ELEMENTS;
    pub use crate::samplers::rangen::process::rangen_process;

    /// What a request asks for, without its pilot. No poset may be drawn from the spec.
    pub fn asked(request: &crate::Request) -> crate::Result<crate::Spec> {
        request.completed().checked()
    }
}

#[cfg(any(unit_tests, feature = "lab"))]
#[doc(hidden)]
pub mod lab;
#[cfg(unit_tests)]
mod testing;
#[cfg(unit_tests)]
#[doc(hidden)]
pub mod unit_tests;

pub use batch::{Generator, ParPosets, Runtime};
pub use bits::simd::Simd;
pub use constraints::Constraint;
pub use error::{Error, Result};
pub use file::{Existing, FileOptions, PosetFile, merge, save, stored_seed};
pub use instances::{
    Answer, Arrays, DEFAULT_STEPS, Design, Factor, Failure, FailureKind, Instance, InstanceFormat,
    InstanceOption, InstanceOptions, Judgement, Lag, OptionKind, Preset, Problems, Schedule,
    Solution, SolveStatus, TestReport, Trait, Violation, ViolationKind, test_solver,
};
pub use poset::{Dag, Poset, Relation, Statistic};
pub use read::{InputFormat, ReadOptions};
pub use request::{Method, Request, STREAM_VERSION, Spec};
pub use scan::Sample;
pub use stats::{Histogram, Law, Report, Summary, Verdict};
pub use text::{Format, Style};
