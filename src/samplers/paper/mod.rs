//! The paper's two chains on DAGs (Kozieł and Sulkowska, arXiv:1810.05446).
//!
//! Both start from the empty DAG. A step draws an ordered pair `(i, j)` and toggles that edge unless
//! a cycle would result. MC(n) always does so, and tends to the uniform distribution on DAGs. MC*(n) accepts
//! with probability min(1, 2^(w − w')), where 2^w counts the DAGs with the same closure, so that the
//! closure tends to the uniform distribution on posets; PG(n, m) is that closure after `m` steps.
//!
//! [`naive`] is the definition. [`chain`] takes the same steps on incremental bit rows, and [`lanes`]
//! runs many chains side by side.

mod chain;
mod draw;
mod lanes;
mod naive;
mod rows;
#[cfg(unit_tests)]
pub(crate) mod tests;

pub use naive::Naive;

use super::{Cost, Sampler};
use crate::bits::row::words_for;
use crate::{Result, Simd};
use lanes::Lanes;

/// The most elements of either chain.
pub const MAX_ELEMENTS: usize = 1024;

/// Which chain to run, for how long, and what to write.
#[derive(Clone, Copy)]
pub struct Walk {
    pub steps: u64,
    /// MC*(n) if set, MC(n) if not.
    pub weighted: bool,
    /// Write the DAG itself, not its closure.
    pub edges: bool,
}

pub fn sampler(n: usize, walk: Walk, simd: Simd) -> Result<Box<dyn Sampler>> {
    Ok(match words_for(n) {
        0 | 1 => Box::new(Lanes::<1>::new(n, walk, simd)?),
        2 => Box::new(Lanes::<2>::new(n, walk, simd)?),
        3 | 4 => Box::new(Lanes::<4>::new(n, walk, simd)?),
        _ => Box::new(Lanes::<16>::new(n, walk, simd)?),
    })
}

pub fn cost(n: usize, steps: u64) -> Cost {
    let group = lanes::chains(words_for(n));
    let nanos = 50.0 + steps as f64 * (6 * words_for(n)) as f64;
    Cost::new(group as u64, nanos, group * 4 * n * 128)
}

/// The default steps of MC(n), calibrated as `docs/evidence.md` describes.
pub fn default_dag_steps(n: usize) -> u64 {
    (20 * n * n) as u64
}
