//! Layer 6: drawing the posets of a spec into memory, on as many threads as the runtime allows.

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
