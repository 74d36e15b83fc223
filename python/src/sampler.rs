//! The posets of one distribution, by their numbers.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use numpy::{PyArrayDyn, PyArrayMethods};
use posetgen::{Constraint, Dag, FileOptions, Generator, Request, Result, Runtime, Sample, Spec};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::boundary::{self, call, exception, named};
use crate::poset::Order;

pub type Levels<T> = Vec<(T, T)>;

pub fn ranges<T: Copy>(levels: &[(T, T)]) -> Vec<RangeInclusive<T>> {
    levels.iter().map(|&(low, high)| low..=high).collect()
}

/// The fields of `_law.Law`.
#[derive(FromPyObject)]
pub struct Law {
    n: usize,
    pub seed: u64,
    stream: u32,
    method: String,
    unlabelled: bool,
    natural: bool,
    sweeps: Option<u64>,
    steps: Option<u64>,
    p: Option<f64>,
    dimension: Option<u64>,
    threads: usize,
    simd: Option<String>,
    pub strengths: Vec<f64>,
    constraints: Vec<(String, Levels<usize>)>,
    witness: Option<Vec<(usize, usize)>>,
}

impl Law {
    /// The request, without its constraints.
    pub fn request(&self) -> PyResult<Request> {
        let request =
            Request::new(self.n, self.seed).stream(self.stream).method(named(&self.method)?);
        let request = self.sweeps.into_iter().fold(request, Request::sweeps);
        let request = self.steps.into_iter().fold(request, Request::steps);
        let request = self.p.into_iter().fold(request, Request::p);
        let request = self.dimension.into_iter().fold(request, Request::dimension);
        let witness = self.witness.clone().map(|edges| Dag::from_edges(self.n, edges));
        let request =
            witness.transpose().map_err(exception)?.iter().fold(request, Request::witness);
        Ok(request.unlabelled(self.unlabelled).natural(self.natural))
    }

    /// In the order in which the command reads its flags, which is the order of a design's cells.
    pub fn constraints(&self) -> PyResult<Vec<(Constraint, Vec<RangeInclusive<usize>>)>> {
        let each = self.constraints.iter().map(|(name, levels)| Ok((named(name)?, ranges(levels))));
        let mut all = each.collect::<PyResult<Vec<(Constraint, _)>>>()?;
        all.sort_by_key(|&(constraint, _)| constraint as u32);
        Ok(all)
    }

    pub fn runtime(&self) -> PyResult<Runtime> {
        let (runtime, simd) = (Runtime::default().threads(self.threads), self.simd.as_deref());
        let simd = simd.map(named).transpose()?.unwrap_or(posetgen::Simd::widest());
        runtime.and_then(|runtime| runtime.simd(simd)).map_err(exception)
    }
}

/// The fields of `_generator.Output`.
#[derive(FromPyObject)]
struct Output {
    path: PathBuf,
    is_folder: bool,
    format: Option<String>,
    relation: Option<String>,
    existing: String,
    sync: bool,
    progress: Option<Py<PyAny>>,
}

#[pyclass(frozen, module = "posetgen._native")]
pub struct Sampler {
    spec: Spec,
    runtime: Runtime,
    /// Kept between calls for its memory and its unused posets. No lock is held during work, so
    /// threads may share a sampler, and a generator that was interrupted is never put back.
    idle: Mutex<Option<Generator>>,
}

impl Sampler {
    fn at<T>(&self, first: u64, work: impl FnOnce(&mut Generator) -> Result<T>) -> Result<T> {
        let idle = self.idle.try_lock().ok().and_then(|mut idle| idle.take());
        let mut generator =
            idle.map_or_else(|| Generator::with_runtime(&self.spec, self.runtime), Ok)?;
        generator.seek(first);
        let result = work(&mut generator)?;
        if let Ok(mut idle) = self.idle.try_lock() {
            *idle = Some(generator);
        }
        Ok(result)
    }

    pub fn sample<'a>(&self, first: u64, count: u64) -> Result<Sample<'a>> {
        let mut generator = Generator::with_runtime(&self.spec, self.runtime)?;
        generator.seek(first);
        Sample::generate(generator, count)
    }
}

#[pymethods]
impl Sampler {
    #[new]
    fn new(py: Python, law: Law) -> PyResult<Self> {
        let mut request =
            law.strengths.iter().copied().fold(law.request()?, Request::order_strength);
        for (constraint, levels) in law.constraints()? {
            request = levels
                .into_iter()
                .fold(request, |so_far, range| so_far.constrain(constraint, range));
        }
        let runtime = law.runtime()?;
        Ok(Self { runtime, spec: call(py, || request.build_with(runtime))?, idle: None.into() })
    }

    #[getter]
    fn caveat(&self) -> Option<String> {
        self.spec.caveat()
    }

    #[getter]
    fn sweeps(&self) -> Option<u64> {
        self.spec.sweeps()
    }

    #[getter]
    fn steps(&self) -> Option<u64> {
        self.spec.steps()
    }

    /// Poset `first`, and those after it that come quickly. It stops where a group of chains may.
    fn posets(&self, py: Python, first: u64, most: u64) -> PyResult<Vec<Order>> {
        let count = most.min(64 - first % 64);
        let draw = |generator: &mut Generator| {
            let (began, mut posets) = (Instant::now(), Vec::new());
            for _ in 0..count {
                posets.push(Order(generator.next_poset()?.clone()));
                if began.elapsed() > Duration::from_millis(1) {
                    break;
                }
            }
            Ok(posets)
        };
        call(py, || self.at(first, draw))
    }

    fn fill(
        &self,
        py: Python,
        first: u64,
        count: usize,
        relation: &str,
        out: Bound<PyArrayDyn<u64>>,
    ) -> PyResult<()> {
        let mut out = out
            .try_readwrite()
            .map_err(|_| PyValueError::new_err("out is being filled by another thread"))?;
        let (relation, rows) = (named(relation)?, out.as_slice_mut()?);
        call(py, || self.at(first, |generator| generator.fill(count, relation, rows)))
    }

    #[staticmethod]
    fn shard(first: u64, count: u64, shard: (u64, u64)) -> PyResult<(u64, u64)> {
        let numbers = FileOptions::new(first, count).shard(shard.0, shard.1).numbers();
        numbers.map(|numbers| (numbers.start, numbers.end)).map_err(exception)
    }

    fn write(
        &self,
        py: Python,
        first: u64,
        count: u64,
        shard: (u64, u64),
        to: Output,
    ) -> PyResult<()> {
        let (existing, runtime) = (named(&to.existing)?, self.runtime.sync(to.sync));
        let format = to.format.as_deref().map(named).transpose()?;
        let relation = to.relation.as_deref().map(named).transpose()?;
        let options = FileOptions::new(first, count).shard(shard.0, shard.1).existing(existing);
        call(py, || {
            let (numbers, progress) = (options.numbers()?, boundary::progress(&to.progress));
            let Some(format) = format else {
                let options = relation.into_iter().fold(options, FileOptions::relation);
                return Generator::with_runtime(&self.spec, runtime)?
                    .write_file(&to.path, &options, progress);
            };
            let sample = self.sample(numbers.start, numbers.end - numbers.start)?;
            let sample = sample.runtime(runtime).on_progress(progress);
            match to.is_folder {
                true => sample.write_folder(format, relation, &to.path, existing),
                false => {
                    runtime.save(&to.path, existing, |out| sample.write_text(format, relation, out))
                }
            }
        })
    }
}
