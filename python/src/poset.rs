//! One poset.

use numpy::{PyArray1, PyReadonlyArray1};
use posetgen::{Poset, Statistic};
use pyo3::prelude::*;

use crate::boundary::{call, named};

/// Queries on smaller posets are over sooner than the GIL could change hands.
const LARGE: usize = 256;

#[pyclass(frozen, eq, hash, module = "posetgen._native")]
#[derive(PartialEq, Hash)]
pub struct Order(pub Poset);

impl Order {
    fn ask<T: Send>(&self, py: Python, query: impl FnOnce(&Poset) -> T + Send) -> T {
        if self.0.n() < LARGE { query(&self.0) } else { py.detach(|| query(&self.0)) }
    }
}

#[pymethods]
impl Order {
    #[staticmethod]
    fn from_edges(py: Python, n: usize, edges: Vec<(usize, usize)>) -> PyResult<Self> {
        call(py, || Poset::from_edges(n, edges).map(Self))
    }

    #[staticmethod]
    fn from_rows(py: Python, n: usize, rows: PyReadonlyArray1<u64>) -> PyResult<Self> {
        let rows = rows.as_slice()?;
        call(py, || Poset::from_rows(n, rows).map(Self))
    }

    #[getter]
    fn n(&self) -> usize {
        self.0.n()
    }

    fn rows<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u64>> {
        PyArray1::from_slice(py, self.0.rows())
    }

    /// The caller has checked the elements.
    fn less(&self, i: usize, j: usize) -> bool {
        self.0.less(i, j)
    }

    fn statistic(&self, py: Python, name: &str) -> PyResult<usize> {
        named(name).map(|statistic: Statistic| self.ask(py, |poset| statistic.of(poset)))
    }

    fn order_strength(&self) -> f64 {
        self.0.order_strength()
    }

    fn log2_class_size(&self, py: Python) -> usize {
        self.ask(py, Poset::log2_class_size)
    }

    fn covers(&self, py: Python) -> Vec<(usize, usize)> {
        self.ask(py, Poset::covers)
    }

    fn minimal_elements(&self) -> Vec<usize> {
        self.0.minimal_elements()
    }

    fn maximal_elements(&self) -> Vec<usize> {
        self.0.maximal_elements()
    }

    fn linear_extension(&self, py: Python) -> Vec<usize> {
        self.ask(py, Poset::linear_extension)
    }

    fn svg(&self, py: Python, names: Vec<String>) -> PyResult<String> {
        call(py, || self.0.to_named_svg(&names))
    }
}
