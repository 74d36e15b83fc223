//! Layer 11: describing a sample, and testing it against the uniform distribution.

pub(crate) mod check;
mod constrained;
pub(crate) mod exact;
mod extent;
mod habits;
mod histogram;
pub(crate) mod likeness;
mod natural;
mod observe;
mod population;
pub(crate) mod reference;
mod report;
mod rows;
pub(crate) mod significance;
mod summary;

pub use histogram::Histogram;
pub use report::{Law, Report, Verdict};
pub(crate) use summary::Series;
pub use summary::Summary;
