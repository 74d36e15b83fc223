//! Layer 14: the C ABI. It checks arguments, calls the library and reports; `cbindgen.toml` states its
//! conventions, and the documentation here becomes the header's.
//!
//! Handles cross as `Option<&T>` and `Option<Box<T>>`, and outputs as `Option<&mut MaybeUninit<T>>`.
//! Those have the ABI of pointers, so `unsafe` is needed only for buffers and strings.

pub(crate) mod boundary;
mod constants;
mod design;
mod file;
mod generator;
mod instance;
mod judgement;
mod options;
mod poset;
mod sample;
mod solution;
mod solver;
mod spec;
mod stats;
mod testing;
