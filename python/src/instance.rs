//! One scheduling problem.

use std::collections::HashMap;
use std::path::PathBuf;

use posetgen::unstable::{Manner, manner_of, set_manner};
use posetgen::{
    Existing, InstanceFormat, InstanceOption, InstanceOptions, Lag, Preset, Request, Runtime,
};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::boundary::{call, call_back, exception, named};
use crate::dag::Network;
use crate::options::{keyword, traits};
use crate::poset::Order;
use crate::sampler::Levels;

#[pyclass(frozen, module = "posetgen._native")]
pub struct Instance(pub posetgen::Instance);

/// The fields of the library's `Arrays`, in its order.
type Arrays =
    (Numbers, Numbers, Numbers, Vec<(u32, u32)>, Numbers, Numbers, Vec<(u32, u32, i32)>, Extras);
type Numbers = Vec<u32>;

/// The cycle time, the data, whether repeated arcs are kept, whether positive cycles are allowed, and how it is
/// written.
type Extras = (Option<u32>, Vec<f64>, bool, bool, Option<Manner>);

/// The fields of the library's `Violation`, in its order.
type Violation = (&'static str, Vec<i64>, Option<usize>, Option<i64>, Option<i64>, i64, i64);

/// The same, with the demands, arcs and lags packed. As Python objects, millions would take long, and ignore Ctrl-C.
type PackedArrays<'py> =
    (Numbers, Packed<'py>, Numbers, Packed<'py>, Numbers, Numbers, Packed<'py>, Extras);
type Packed<'py> = Bound<'py, PyBytes>;

/// The rows' numbers, as NumPy's int32.
fn packed<'py, Row, const WIDTH: usize>(
    py: Python<'py>,
    rows: &[Row],
    numbers: impl Fn(&Row) -> [i32; WIDTH],
) -> PyResult<Packed<'py>> {
    PyBytes::new_with(py, 4 * WIDTH * rows.len(), |bytes| {
        for (out, row) in bytes.chunks_exact_mut(4 * WIDTH).zip(rows) {
            out.copy_from_slice(numbers(row).map(i32::to_ne_bytes).as_flattened());
        }
        Ok(())
    })
}

/// The library takes a negative number by its bits.
pub fn unsigned(starts: Vec<i64>, modes: Vec<i64>) -> (Vec<u64>, Vec<u32>) {
    let narrow = |mode: i64| mode.clamp(i32::MIN.into(), i32::MAX.into()) as u32;
    (
        starts.into_iter().map(|start| start as u64).collect(),
        modes.into_iter().map(narrow).collect(),
    )
}

/// The status, the starts and the modes, the lower bound, and the steps.
pub type Solution = (&'static str, Option<(Vec<u64>, Vec<u32>)>, u64, u64);

pub fn solution(found: &posetgen::Solution) -> Solution {
    let best = found.schedule.as_ref().map(|best| (best.starts().into(), best.modes().into()));
    (found.status.name(), best, found.lower_bound, found.steps)
}

#[pymethods]
impl Instance {
    #[new]
    fn new(py: Python, given: Arrays) -> PyResult<Self> {
        let (durations, demands, capacities, arcs, modes, budgets, lags, extras) = given;
        let manner;
        let mut arrays = posetgen::Arrays::new(durations, demands, capacities, arcs);
        arrays.lags = lags.into_iter().map(|(from, to, lag)| Lag { from, to, lag }).collect();
        (arrays.modes, arrays.budgets) = (modes, budgets);
        (
            arrays.cycle_time,
            arrays.data,
            arrays.keep_repeated_arcs,
            arrays.allow_positive_cycles,
            manner,
        ) = extras;
        call(py, || {
            let mut instance = posetgen::Instance::from_arrays(&arrays)?;
            manner.map_or(Ok(()), |manner| set_manner(&mut instance, manner))?;
            Ok(Self(instance))
        })
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Self> {
        call(py, || posetgen::Instance::read(path)).map(Self)
    }

    /// `factors` has one level of each option that is set.
    #[staticmethod]
    fn draw(
        py: Python,
        network: &Network,
        factors: HashMap<String, Levels<f64>>,
        seed: u64,
        number: u64,
    ) -> PyResult<Self> {
        let set = |options: InstanceOptions, &option| match factors
            .get(&keyword(option))
            .and_then(|levels| levels.first())
        {
            Some(&(low, high)) => options.set(option, low..=high),
            None => options,
        };
        let options = InstanceOption::ALL.iter().fold(InstanceOptions::default(), set);
        call(py, || posetgen::Instance::of_dag(&network.0, &options, seed, number)).map(Self)
    }

    #[staticmethod]
    fn corner_case(
        py: Python,
        preset: &str,
        without: Vec<String>,
        seed: u64,
        number: u64,
    ) -> PyResult<Self> {
        let (design, request) =
            (named::<Preset>(preset)?.design().without(&traits(&without)?), Request::new(1, seed));
        call(py, || design.count(1).problem(&request, number, number, Runtime::default())).map(Self)
    }

    fn arrays<'py>(&self, py: Python<'py>) -> PyResult<PackedArrays<'py>> {
        let own = call(py, || Ok(self.0.arrays()))?;
        Ok((
            own.durations,
            packed(py, &own.demands, |&demand| [demand as i32])?,
            own.capacities,
            packed(py, &own.arcs, |&(from, to)| [from as i32, to as i32])?,
            own.modes,
            own.budgets,
            packed(py, &own.lags, |arc| [arc.from as i32, arc.to as i32, arc.lag])?,
            (
                own.cycle_time,
                own.data,
                own.keep_repeated_arcs,
                own.allow_positive_cycles,
                Some(manner_of(&self.0)),
            ),
        ))
    }

    fn implied_arcs<'py>(&self, py: Python<'py>) -> PyResult<Packed<'py>> {
        packed(py, self.0.implied_arcs(), |&(from, to)| [from as i32, to as i32])
    }

    fn order(&self, py: Python) -> PyResult<Order> {
        call(py, || self.0.poset()).map(Order)
    }

    /// The starts and the modes.
    fn schedule(&self, py: Python) -> PyResult<Option<(Vec<u64>, Vec<u32>)>> {
        call(py, || {
            Ok(self.0.schedule().map(|known| (known.starts().into(), known.modes().into())))
        })
    }

    /// The critical path, the lower bound and the optimum.
    fn bounds(&self, py: Python) -> PyResult<(u64, u64, Option<u64>)> {
        call(py, || Ok((self.0.critical_path(), self.0.lower_bound(), self.0.optimum())))
    }

    /// The violations in words, the makespan, and the violations as values.
    fn judge(
        &self,
        starts: Vec<i64>,
        modes: Vec<i64>,
    ) -> PyResult<(Vec<String>, u64, Vec<Violation>)> {
        let (starts, modes) = unsigned(starts, modes);
        let judgement = self.0.judge(&starts, &modes).map_err(exception)?;
        let fields = |own: &posetgen::Violation| {
            (
                own.kind.name(),
                own.jobs.clone(),
                own.resource,
                own.time,
                own.until,
                own.amount,
                own.limit,
            )
        };
        Ok((
            judgement.violations().into(),
            judgement.makespan(),
            judgement.details().iter().map(fields).collect(),
        ))
    }

    fn gantt(&self, py: Python, starts: Vec<i64>, modes: Vec<i64>) -> PyResult<String> {
        let (starts, modes) = unsigned(starts, modes);
        call(py, || self.0.gantt(&starts, &modes))
    }

    fn solve(&self, py: Python, steps: u64) -> PyResult<Solution> {
        call(py, || Ok(solution(&self.0.solve_within(steps))))
    }

    fn traits(&self, py: Python) -> PyResult<Vec<&'static str>> {
        call(py, || Ok(self.0.traits().iter().map(|each| each.name()).collect()))
    }

    fn is_infeasible(&self) -> bool {
        self.0.is_infeasible()
    }

    fn number(&self) -> u64 {
        self.0.number()
    }

    fn shrink(&self, py: Python, fails: Py<PyAny>) -> PyResult<Self> {
        let mut test = |candidate: &posetgen::Instance| {
            call_back(|py| fails.call1(py, (Self(candidate.clone()),))?.is_truthy(py))
        };
        call(py, || self.0.try_shrink(&mut test)).map(Self)
    }

    fn render<'py>(&self, py: Python<'py>, format: &str) -> PyResult<Bound<'py, PyString>> {
        let format = named(format)?;
        let text = call(py, || self.0.try_render(format))?;
        PyString::from_bytes(py, text.as_bytes())
    }

    fn read_warnings(&self) -> Vec<String> {
        self.0.read_warnings().into()
    }

    /// It takes a format's name, or a path.
    fn write_warnings(&self, format: PathBuf) -> PyResult<Vec<String>> {
        let format = InstanceFormat::of_path(&format)
            .map_or_else(|| named(&format.to_string_lossy()), Ok)?;
        Ok(self.0.write_warnings(format))
    }

    fn save(&self, py: Python, path: PathBuf, force: bool) -> PyResult<()> {
        call(py, || self.0.save(path, if force { Existing::Replace } else { Existing::Keep }))
    }
}
