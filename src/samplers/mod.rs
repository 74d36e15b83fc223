//! Layer 4: the samplers, one module for each law with its mathematics at the top.

pub(crate) mod classic;
pub(crate) mod filter;
pub(crate) mod fixed;
pub(crate) mod out_of_reach;
pub(crate) mod paper;
pub(crate) mod pool;
mod sampler;
pub(crate) mod shaped;
pub(crate) mod sliced;
pub(crate) mod uniform;
pub(crate) mod unlabelled;

pub(crate) use sampler::{Batch, Cost, Sampler};

/// Looks `n` up in pairs of a band's largest `n` and its value.
fn band<T: Copy>(bands: &[(usize, T)], n: usize) -> Option<T> {
    bands.iter().find(|(largest, _)| n <= *largest).map(|&(_, value)| value)
}
