//! Reading files.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::PyArray1;
use posetgen::{PosetFile, ReadOptions, Runtime, Sample, Style};
use pyo3::prelude::*;

use crate::boundary::{self, call, exception, named};
use crate::poset::Order;

#[pyclass(frozen, module = "posetgen._native")]
pub struct File {
    pub file: Arc<PosetFile>,
}

#[pymethods]
impl File {
    /// None if it is a text or a folder.
    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Option<Self>> {
        call(py, || {
            let file = PosetFile::is_binary(&path)?.then(|| PosetFile::open(&path)).transpose()?;
            Ok(file.map(|file| Self { file: file.into() }))
        })
    }

    #[getter]
    fn caveat(&self, py: Python) -> PyResult<Option<String>> {
        call(py, || Ok(self.file.spec().stated_caveat()))
    }

    fn info(&self) -> String {
        self.file.describe(Style::Json)
    }

    fn poset(&self, py: Python, k: u64) -> PyResult<Order> {
        call(py, || self.file.poset(k).map(Order))
    }

    fn record<'py>(&self, py: Python<'py>, k: u64) -> PyResult<Bound<'py, PyArray1<u8>>> {
        self.file.record(k).map(|record| PyArray1::from_slice(py, record)).map_err(exception)
    }

    fn verify(&self, py: Python, progress: Option<Py<PyAny>>) -> PyResult<()> {
        call(py, || self.file.verify(Runtime::default(), boundary::progress(&progress)))
    }
}

type Named = (Order, Vec<String>);

/// The format, the key, predecessor and successor columns, and whether names may lack a row.
pub type Reading = (Option<String>, [Option<String>; 3], bool);

pub fn read_options((format, columns, allow_missing): Reading) -> PyResult<ReadOptions> {
    let options = ReadOptions::from(format.as_deref().map(named).transpose()?);
    let setters = [ReadOptions::key, ReadOptions::predecessors, ReadOptions::successors];
    let given =
        columns.iter().zip(setters).filter_map(|(column, set)| Some((column.as_ref()?, set)));
    Ok(given
        .fold(options.allow_missing(allow_missing), |options, (column, set)| set(options, column)))
}

/// The posets, and why any file of a folder was left out.
#[pyfunction]
pub fn read(py: Python, path: PathBuf, reading: Reading) -> PyResult<(Vec<Named>, Vec<String>)> {
    let options = read_options(reading)?;
    call(py, || {
        let (sample, mut posets) = (Sample::read_with(&[path], &options)?, Vec::new());
        let skipped = sample.skipped().to_vec();
        sample.for_each_named(|poset, names| {
            posets.push((Order(poset), names));
            Ok(())
        })?;
        Ok((posets, skipped))
    })
}
