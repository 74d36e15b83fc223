//! Layer 6: a validated spec in, records out, in parallel.

mod generator;
pub(crate) mod pieces;
mod runtime;
pub(crate) mod worker;

pub use generator::Generator;
pub use runtime::Runtime;
pub(crate) use runtime::{Emit, run_in_order};
