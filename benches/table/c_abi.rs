//! The C ABI, called as a C program would call it.

use std::ffi::c_void;
use std::hint::black_box;
use std::ptr::{null, null_mut};

use crate::work::{Run, seconds, with_buffer};

unsafe extern "C" {
    fn posetgen_options_new(n: usize, seed: u64, options: *mut *mut c_void) -> i32;
    fn posetgen_options_set_threads(options: *mut c_void, threads: usize) -> i32;
    fn posetgen_generator_new(options: *const c_void, generator: *mut *mut c_void) -> i32;
    fn posetgen_generator_next(generator: *mut c_void, poset: *mut *const c_void) -> i32;
    fn posetgen_generator_fill(
        generator: *mut c_void,
        count: usize,
        relation: u32,
        rows: *mut u64,
        length: usize,
    ) -> i32;
}

/// A one-thread generator that lives as long as the benchmark.
fn generator(n: usize) -> *mut c_void {
    let (mut options, mut generator) = (null_mut(), null_mut());
    // SAFETY: the declarations are those of `include/posetgen.h`, and each call is checked.
    unsafe {
        assert_eq!(posetgen_options_new(n, 1, &mut options), 0);
        assert_eq!(posetgen_options_set_threads(options, 1), 0);
        assert_eq!(posetgen_generator_new(options, &mut generator), 0);
    }
    generator
}

pub fn batch(n: usize) -> Run<'static> {
    let generator = generator(n);
    let fill = move |count, rows: &mut [u64]| {
        // SAFETY: the generator is live, and the buffer has the length given.
        assert_eq!(
            unsafe { posetgen_generator_fill(generator, count, 0, rows.as_mut_ptr(), rows.len()) },
            0
        );
    };
    Box::new(move |count| with_buffer(|rows| seconds(|| fill(count, rows))))
}

pub fn one_at_a_time(n: usize) -> Run<'static> {
    let generator = generator(n);
    let next = move |_| {
        let mut poset = null();
        // SAFETY: the generator is live.
        assert_eq!(unsafe { posetgen_generator_next(generator, &mut poset) }, 0);
        black_box(poset);
    };
    Box::new(move |count| seconds(|| (0..count).for_each(next)))
}
