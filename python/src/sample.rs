//! Measuring and testing many posets.

use posetgen::{Poset, Result, Sample, Statistic};
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use crate::boundary::{call, call_back, named};
use crate::file::File;
use crate::poset::Order;
use crate::sampler::Sampler;

/// Posets that know their distribution, by their first number and their count; or else any, in lists.
#[derive(FromPyObject)]
pub enum Source {
    Drawn(Py<Sampler>, u64, u64),
    Stored(Py<File>, u64, u64),
    Lots(Py<PyIterator>),
}

impl Source {
    fn sample(self) -> Result<Sample<'static>> {
        let lots = match self {
            Self::Drawn(sampler, first, count) => return sampler.get().sample(first, count),
            Self::Stored(file, first, count) => {
                return Ok(Sample::from(file.get().file.clone()).first(first).count(count));
            }
            Self::Lots(lots) => lots,
        };
        let next_lot = move |py: Python| -> PyResult<Option<Vec<Poset>>> {
            let Some(lot) = lots.bind(py).clone().next() else { return Ok(None) };
            let orders: Vec<Py<Order>> = lot?.extract()?;
            Ok(Some(orders.iter().map(|order| order.get().0.clone()).collect()))
        };
        let lots = std::iter::from_fn(move || call_back(&next_lot).transpose());
        Ok(Sample::from_posets(lots.flat_map(|lot| match lot {
            Ok(posets) => posets.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        })))
    }
}

type Columns<'py> = Vec<(&'static str, Bound<'py, PyAny>)>;

#[pyfunction]
pub fn stats(py: Python, source: Source) -> PyResult<Columns> {
    let (mut counts, mut strengths) = (vec![Vec::new(); 1 + Statistic::ALL.len()], Vec::new());
    call(py, || {
        source.sample()?.for_each(|_, poset| {
            let values = [poset.n()].into_iter().chain(Statistic::ALL.iter().map(|s| s.of(poset)));
            counts.iter_mut().zip(values).for_each(|(column, value)| column.push(value as i64));
            strengths.push(poset.order_strength());
            Ok(())
        })
    })?;
    let names = ["n"].into_iter().chain(Statistic::ALL.iter().map(|statistic| statistic.name()));
    let columns = counts.into_iter().map(|column| numpy::PyArray1::from_vec(py, column).into_any());
    let last = ("order_strength", numpy::PyArray1::from_vec(py, strengths).into_any());
    Ok(names.zip(columns).chain([last]).collect())
}

/// The report as JSON, and as text.
#[pyfunction]
pub fn check(py: Python, source: Source, law: Option<&str>) -> PyResult<(String, String)> {
    let law = law.map(named).transpose()?;
    call(py, || source.sample()?.check(law)).map(|report| (report.to_json(), report.to_string()))
}
