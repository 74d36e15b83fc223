//! The options of problems, as Python's keywords.

use posetgen::{InstanceOption, Trait};
use pyo3::prelude::*;

use crate::boundary::named;

pub fn traits(names: &[String]) -> PyResult<Vec<Trait>> {
    names.iter().map(|name| named(&name.replace('_', "-"))).collect()
}

pub fn keyword(option: InstanceOption) -> String {
    option.name().replace('-', "_")
}

/// The keyword, the kind and the help of each option.
#[pyfunction]
pub fn instance_options() -> Vec<(String, &'static str, &'static str)> {
    InstanceOption::ALL
        .iter()
        .map(|&option| (keyword(option), option.kind().name(), option.help()))
        .collect()
}
