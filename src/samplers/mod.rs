//! Layer 3: the samplers, one module for each law with its mathematics at the top.

mod classic;
mod filter;
pub(crate) mod fixed;
mod paper;
mod plan;
mod pool;
mod request;
mod sampler;
mod shape;
mod sliced;
mod spec;
pub(crate) mod uniform;
pub(crate) mod unlabelled;

pub(crate) use plan::Plan;
pub use request::Request;
pub(crate) use sampler::{Batch, Cost, Sampler};
pub use spec::{Method, STREAM_VERSION, Spec};

/// Looks `n` up in pairs of a band's largest `n` and its value.
fn band<T: Copy>(bands: &[(usize, T)], n: usize) -> Option<T> {
    bands.iter().find(|(largest, _)| n <= *largest).map(|&(_, value)| value)
}
