//! Designs, their problems one at a time, and the folders that they are written to.

mod design;
mod factor;
mod fingerprint;
mod folder;
mod idle;
pub(crate) mod ledger;
mod likeness;
mod manifest;
mod preset;
mod problems;
mod selection;
mod testing;

pub use design::Design;
pub use factor::Factor;
pub use likeness::likeness;
#[cfg(feature = "cli")]
pub use manifest::Columns;
pub use preset::Preset;
pub use problems::Problems;
pub use testing::test_solver;
