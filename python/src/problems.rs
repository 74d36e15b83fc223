//! Designs, and their problems one at a time.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use posetgen::{Dag, Design, Error, Factor, InstanceOption, InstanceOptions, Preset};
use pyo3::prelude::*;

use crate::boundary::{call, exception, named};
use crate::dag::Network;
use crate::instance::Instance;
use crate::options::{keyword, traits};
use crate::poset::Order;
use crate::sampler::{Law, Levels, ranges};
use crate::testing;

/// The fields of `_problems.Plan`. An empty list leaves a factor out.
#[derive(FromPyObject)]
pub struct Plan {
    preset: Option<String>,
    like: Option<Py<Instance>>,
    posets: Option<Vec<Py<Order>>>,
    only: Option<Vec<u64>>,
    shard: Option<(u64, u64)>,
    first: u64,
    count: Option<u64>,
    factors: HashMap<String, Levels<f64>>,
    sizes: Vec<usize>,
    without: Vec<String>,
}

impl Plan {
    fn design(&self, law: &Law) -> PyResult<Design> {
        let preset = self.preset.as_deref().map(named).transpose()?;
        let like = self.like.as_ref().map(|model| Design::like(&model.get().0));
        let base =
            like.or(preset.map(Preset::design)).unwrap_or(Design::new(InstanceOptions::default()));
        let base = self.only.iter().fold(base, |design, numbers| design.only(numbers));
        let base =
            self.shard.iter().fold(base, |design, &(index, shards)| design.shard(index, shards));
        let strengths =
            (!law.strengths.is_empty()).then(|| Factor::OrderStrength(law.strengths.clone()));
        let constraints =
            law.constraints()?.into_iter().map(|(which, levels)| Factor::Constraint(which, levels));
        let options = InstanceOption::ALL.iter().filter_map(|&option| {
            let levels = self.factors.get(&keyword(option)).filter(|levels| !levels.is_empty())?;
            Some(Factor::Option(option, ranges(levels)))
        });
        let sizes = (self.sizes.len() > 1).then(|| Factor::Size(self.sizes.clone()));
        let factors = sizes.into_iter().chain(strengths).chain(constraints).chain(options);
        let design = factors.fold(base, Design::vary).without(&traits(&self.without)?);
        Ok(self.count.into_iter().fold(design, Design::count))
    }
}

#[pyfunction]
pub fn preset_size(name: &str) -> PyResult<usize> {
    named(name).map(Preset::n)
}

/// A cell's varied levels, and all its options.
type Cell = (Vec<(String, String)>, HashMap<String, Levels<f64>>);

/// Python's arrays of an instance, and the copies that they are made from, take at most so many times its memory.
const PYTHON_SHARE: usize = 16;

/// What is kept free besides, since Rust aborts where a small allocation fails.
const SPARE_BYTES: usize = 32 << 20;

/// What Python's objects of even the smallest instance take, at most.
const LEAST_BYTES: usize = 16 << 10;

/// It is for small allocations, so it may lie in pieces: as it does once a long list has been freed.
fn check_spare_memory() -> posetgen::Result<()> {
    const PIECES: usize = 256;
    posetgen::unstable::probe(SPARE_BYTES).or_else(|error| {
        let mut pieces = [const { Vec::<u8>::new() }; PIECES];
        let reserve = |piece: &mut Vec<u8>| piece.try_reserve_exact(SPARE_BYTES / PIECES);
        std::hint::black_box(&mut pieces).iter_mut().try_for_each(reserve).map_err(|_| error)
    })
}

enum Source {
    /// A way to make the problems, and those that were last in use. A thread that finds them taken makes its own.
    ///
    /// The lock is taken only while the GIL is held, and never kept. So a child of `fork` cannot inherit it locked.
    Drawn(
        Box<dyn Fn() -> posetgen::Problems + Send + Sync>,
        Mutex<Option<Box<posetgen::Problems>>>,
    ),
    Given(Vec<Py<Order>>),
}

/// A design whose pilots have run.
#[pyclass(frozen, module = "posetgen._native")]
pub struct Problems {
    design: Design,
    source: Source,
    seed: u64,
    first: u64,
    /// The selected numbers, as runs.
    #[pyo3(get)]
    runs: Vec<(u64, u64)>,
    #[pyo3(get)]
    caveats: Vec<String>,
    #[pyo3(get)]
    warnings: Vec<String>,
    /// How many problems a cell has.
    #[pyo3(get)]
    in_each_cell: u64,
    /// The memory of the problems that were handed out since the spare memory was last looked at.
    unchecked: AtomicUsize,
}

#[pymethods]
impl Problems {
    #[new]
    fn new(py: Python, law: Law, plan: Plan) -> PyResult<Self> {
        let (design, request, runtime) = (plan.design(&law)?, law.request()?, law.runtime()?);
        let (seed, first) = (law.seed, plan.first);
        let runs = design
            .numbers(first)
            .map_err(exception)?
            .into_iter()
            .map(|run| (run.start, run.end))
            .collect();
        call(py, || {
            let (source, caveats) = match plan.posets {
                Some(orders) => {
                    design.check_networks(orders.len() as u64)?;
                    (Source::Given(orders), Vec::new())
                }
                None => {
                    let problems = design.problems(&request, first, runtime)?;
                    let caveats =
                        problems.specs().iter().filter_map(|spec| spec.caveat()).collect();
                    (Source::Drawn(problems.maker(), Mutex::default()), caveats)
                }
            };
            let warnings = design.warnings_for(&request, None);
            let in_each_cell = (design.instances()? / design.cells()? as u64).max(1);
            let unchecked = SPARE_BYTES.into();
            Ok(Self {
                design,
                source,
                seed,
                first,
                runs,
                caveats,
                warnings,
                in_each_cell,
                unchecked,
            })
        })
    }

    fn cell(&self, index: usize) -> PyResult<Cell> {
        let (options, levels) = self.design.cell(index).map_err(exception)?;
        let level =
            |option| options.get(option).map(|level| level.into_inner()).into_iter().collect();
        Ok((
            levels,
            InstanceOption::ALL.iter().map(|&option| (keyword(option), level(option))).collect(),
        ))
    }

    /// The network has a DAG's own edges, or else the covers.
    fn at(&self, py: Python, number: u64) -> PyResult<(Network, Instance)> {
        let mut drawing = self.swap_idle(None);
        let drawn = call(py, || {
            if self.unchecked.load(Relaxed) > SPARE_BYTES / 4 {
                check_spare_memory()?;
                self.unchecked.store(0, Relaxed);
            }
            let (dag, instance) = self.draw(number, &mut drawing)?;
            posetgen::unstable::probe(PYTHON_SHARE * instance.bytes())?;
            self.unchecked.fetch_add(LEAST_BYTES + PYTHON_SHARE * instance.bytes(), Relaxed);
            Ok((Network(dag), Instance(instance)))
        });
        self.swap_idle(drawing);
        drawn
    }

    fn test(&self, py: Python, solver: Py<PyAny>) -> PyResult<testing::Report> {
        call(py, || {
            let (numbers, mut drawing) =
                (self.runs.iter().flat_map(|&(first, end)| first..end), None);
            testing::test(
                &self.design,
                &mut numbers.map(|number| Ok(self.draw(number, &mut drawing)?.1)),
                &solver,
            )
        })
    }

    fn has_corner_cases(&self) -> bool {
        self.design.has_corner_cases()
    }
}

impl Problems {
    fn swap_idle(&self, new: Option<Box<posetgen::Problems>>) -> Option<Box<posetgen::Problems>> {
        let Source::Drawn(_, idle) = &self.source else { return None };
        std::mem::replace(&mut idle.lock().unwrap_or_else(PoisonError::into_inner), new)
    }

    fn draw(
        &self,
        number: u64,
        drawing: &mut Option<Box<posetgen::Problems>>,
    ) -> posetgen::Result<(Dag, posetgen::Instance)> {
        match &self.source {
            Source::Drawn(make, _) => {
                drawing.get_or_insert_with(|| make().into()).with_network(number)
            }
            Source::Given(orders) => {
                let place = number.checked_sub(self.first).ok_or(Error::Cancelled)?;
                let (options, _) = self.design.cell((place / self.in_each_cell) as usize)?;
                let dag =
                    Dag::from(orders.get(place as usize).ok_or(Error::Cancelled)?.get().0.clone());
                let instance = posetgen::Instance::new(dag.poset(), &options, self.seed, number)?;
                Ok((dag, instance))
            }
        }
    }
}

/// Raises MemoryError unless so many bytes could be had.
#[pyfunction]
pub fn probe(bytes: u128) -> PyResult<()> {
    posetgen::unstable::probe(bytes.min(usize::MAX as u128) as usize).map_err(exception)
}
