//! Designs, their problems one at a time, and the folders that they are written to.

mod design;
mod factor;
mod folder;
mod idle;
mod ledger;
mod likeness;
mod manifest;
mod preset;
mod problems;
mod selection;

pub use design::Design;
pub use factor::Factor;
pub use likeness::likeness;
pub use preset::Preset;
pub use problems::Problems;
