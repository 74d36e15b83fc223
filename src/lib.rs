//! Uniformly random posets.
#![allow(dead_code)]
mod bits;
mod error;
mod names;
mod poset;
#[cfg(test)]
mod testing;
pub use bits::simd::Simd;
pub use error::{Error, Result};
pub use poset::{Poset, Relation};
mod samplers;
pub use samplers::{Method, Request, STREAM_VERSION, Spec};
mod batch;
mod file;
pub use batch::{Generator, Runtime};
pub use file::{Existing, FileOptions, PosetFile, merge, save, stored_seed};
