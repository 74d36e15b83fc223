//! `posetgen_options`.

use std::mem::MaybeUninit;

use super::boundary::{Status, answer, given, update};
use crate::{Constraint, Generator, Method, Poset, Request, Result, Runtime, Simd};

/// Which posets to draw, and on how many threads. Setters are added without breaking callers.
#[derive(Clone)]
pub struct Options {
    pub(super) request: Request,
    pub(super) runtime: Runtime,
}

impl Options {
    pub(super) fn generator(&self) -> Result<Generator> {
        Generator::with_runtime(&self.request.build_with(self.runtime)?, self.runtime)
    }
}

fn set(options: Option<&mut Options>, change: impl FnOnce(Request) -> Result<Request>) -> Status {
    update(options, |options| Ok(Options { request: change(options.request)?, ..options }))
}

/// Uniform labelled posets on `n` elements, on every core. The options are checked together when
/// a generator is made.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_new(
    n: usize,
    seed: u64,
    options: Option<&mut MaybeUninit<Box<Options>>>,
) -> Status {
    answer(options, || {
        Ok(Box::new(Options { request: Request::new(n, seed), runtime: Runtime::default() }))
    })
}

/// As posetgen_options_new, for posets with this one's size, relations, covers, height, minimal and
/// maximal elements, and largest degrees as bounds. Setters override any of those. With the dag
/// method its covers stand for edges.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_like(
    poset: Option<&Poset>,
    seed: u64,
    options: Option<&mut MaybeUninit<Box<Options>>>,
) -> Status {
    answer(options, || {
        let request = Request::like(super::poset::with_room(poset, 6)?, seed);
        Ok(Box::new(Options { request, runtime: Runtime::default() }))
    })
}

/// A copy, which changes on its own.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_clone(
    options: Option<&Options>,
    copy: Option<&mut MaybeUninit<Box<Options>>>,
) -> Status {
    answer(copy, || Ok(given(options, "options")?.clone().into()))
}

/// Frees options.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_free(options: Option<Box<Options>>) {
    drop(options);
}

/// The stream version, from 1 to 5. Each draws other posets of the same distribution. The default is 1, so that a
/// seed keeps its posets in every release. Choose 5 for new work: it is the fastest, and has the shortest pilots.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_stream(
    options: Option<&mut Options>,
    version: u32,
) -> Status {
    set(options, |request| Ok(request.stream(version)))
}

/// The distribution to draw from: a POSETGEN_METHOD constant.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_method(
    options: Option<&mut Options>,
    method: u32,
) -> Status {
    set(options, |request| Ok(request.method(Method::from_code(method)?)))
}

/// Overrides the calibrated sweeps of the uniform method.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_sweeps(
    options: Option<&mut Options>,
    sweeps: u64,
) -> Status {
    set(options, |request| Ok(request.sweeps(sweeps)))
}

/// Overrides the steps of the metropolis and dag methods. With constraints on the uniform method,
/// it selects the chain on Hasse diagrams and overrides its length.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_steps(options: Option<&mut Options>, steps: u64) -> Status {
    set(options, |request| Ok(request.steps(steps)))
}

/// The edge probability of the graph-order method.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_p(options: Option<&mut Options>, p: f64) -> Status {
    set(options, |request| Ok(request.p(p)))
}

/// The number of orders that the linear-orders method intersects.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_dimension(
    options: Option<&mut Options>,
    dimension: u64,
) -> Status {
    set(options, |request| Ok(request.dimension(dimension)))
}

/// Only posets for which a POSETGEN_CONSTRAINT lies from `min` to `max`, both included. The distribution is
/// uniform on those; posetgen_spec_caveat says when it may not be. With constraints, making a
/// generator runs a pilot, which takes from milliseconds to several seconds.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_constraint(
    options: Option<&mut Options>,
    constraint: u32,
    min: usize,
    max: usize,
) -> Status {
    set(options, |request| Ok(request.constrain(Constraint::from_code(constraint)?, min..=max)))
}

/// Exactly this many comparable pairs.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_relations(
    options: Option<&mut Options>,
    relations: usize,
) -> Status {
    set(options, |request| Ok(request.relations(relations)))
}

/// The number of relations nearest to this share of all pairs.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_order_strength(
    options: Option<&mut Options>,
    strength: f64,
) -> Status {
    set(options, |request| Ok(request.order_strength(strength)))
}

/// Only posets whose height is from `min` to `max`, both included.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_height(
    options: Option<&mut Options>,
    min: usize,
    max: usize,
) -> Status {
    set(options, |request| Ok(request.height(min..=max)))
}

/// Only posets whose width is from `min` to `max`, both included.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_width(
    options: Option<&mut Options>,
    min: usize,
    max: usize,
) -> Status {
    set(options, |request| Ok(request.width(min..=max)))
}

/// If not 0, only connected posets.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_connected(
    options: Option<&mut Options>,
    connected: i32,
) -> Status {
    set(options, |request| Ok(request.connected(connected != 0)))
}

/// If not 0, isomorphism classes are equally likely.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_unlabelled(
    options: Option<&mut Options>,
    unlabelled: i32,
) -> Status {
    set(options, |request| Ok(request.unlabelled(unlabelled != 0)))
}

/// If not 0, naturally labelled posets are equally likely: every relation goes from a lower number to
/// a higher one, as in PSPLIB's networks.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_natural(
    options: Option<&mut Options>,
    natural: i32,
) -> Status {
    set(options, |request| Ok(request.natural(natural != 0)))
}

/// At most this many threads; 0 means one for each core. They never change a result.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_threads(
    options: Option<&mut Options>,
    threads: usize,
) -> Status {
    update(options, |options| Ok(Options { runtime: options.runtime.threads(threads)?, ..options }))
}

/// If not 0, calls that write files from these options wait until those are on the disk.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_sync(options: Option<&mut Options>, sync: i32) -> Status {
    update(options, |options| Ok(Options { runtime: options.runtime.sync(sync != 0), ..options }))
}

/// Forces a vector tier: a POSETGEN_SIMD constant. It never changes a result.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_options_set_simd(options: Option<&mut Options>, simd: u32) -> Status {
    update(options, |options| {
        Ok(Options { runtime: options.runtime.simd(Simd::from_code(simd)?)?, ..options })
    })
}
