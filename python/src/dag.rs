//! A network that keeps its own edges.

use posetgen::{Constraint, Dag, Sample};
use pyo3::prelude::*;

use crate::boundary::call;
use crate::file::{Reading, read_options};
use crate::poset::Order;

#[pyclass(frozen, module = "posetgen._native")]
pub struct Network(pub Dag);

#[pymethods]
impl Network {
    #[new]
    fn new(py: Python, n: usize, edges: Vec<(usize, usize)>) -> PyResult<Self> {
        call(py, || Dag::from_edges(n, edges).map(Self))
    }

    /// The first of a file.
    #[staticmethod]
    fn read(py: Python, path: std::path::PathBuf, reading: Reading) -> PyResult<Option<Self>> {
        let (options, mut first) = (read_options(reading)?, None);
        call(py, || {
            Sample::read_with(&[path], &options)?.count(1).for_each_dag(|_, dag| {
                first = Some(Self(dag));
                Ok(())
            })
        })?;
        Ok(first)
    }

    fn order(&self) -> Order {
        Order(self.0.poset().clone())
    }

    fn edges(&self) -> Vec<(usize, usize)> {
        self.0.edges()
    }

    /// As a DAG, or else as a poset.
    fn shape(&self, py: Python, as_dag: bool) -> Vec<(&'static str, (usize, usize))> {
        let shape = py.detach(|| if as_dag { self.0.shape() } else { self.0.poset().shape() });
        shape
            .into_iter()
            .map(|(which, range)| (Constraint::name(which), range.into_inner()))
            .collect()
    }
}
