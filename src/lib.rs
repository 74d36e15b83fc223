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
