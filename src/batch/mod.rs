//! Layer 6: a validated spec in, records out, in parallel.

mod generator;
mod iterator;
pub(crate) mod parallel;
pub(crate) mod pieces;
pub(crate) mod runtime;
pub(crate) mod schedule;
pub(crate) mod worker;

pub use generator::Generator;
pub use iterator::ParPosets;
pub(crate) use parallel::{Emit, run_in_order};
pub use runtime::Runtime;
