//! Layer 5: describing a sample, and testing it against the uniform law.

mod check;
mod exact;
mod histogram;
mod observe;
pub(crate) mod reference;
mod report;
pub(crate) mod significance;
mod statistic;
mod summary;

pub use histogram::Histogram;
pub use report::{Law, Report, Verdict};
pub use statistic::Statistic;
pub(crate) use summary::Series;
pub use summary::Summary;
