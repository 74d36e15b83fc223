//! `posetgen._native`. It converts and calls; the Python files beside it give users their keywords,
//! and `_native.pyi` has its types.

mod boundary;
mod dag;
mod file;
mod instance;
mod options;
mod poset;
mod problems;
mod sample;
mod sampler;
mod testing;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        dag::Network,
        file::{File, read},
        instance::Instance,
        options::instance_options,
        poset::Order,
        problems::{Problems, preset_size, probe},
        sample::{check, stats},
        sampler::Sampler,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MAX_JOBS: usize = posetgen::unstable::MAX_ELEMENTS;

    #[pymodule_export]
    const DEFAULT_STEPS: u64 = posetgen::DEFAULT_STEPS;

    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| posetgen::unstable::command(arguments))
    }
}
