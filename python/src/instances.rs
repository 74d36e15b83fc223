//! Scheduling problems in memory.

use posetgen::{Dag, Design, Factor, InstanceOptions, Preset, Sample};
use pyo3::prelude::*;

use crate::boundary::{call, exception, named};
use crate::dag::Network;
use crate::poset::Order;
use crate::sampler::{Law, Levels, ranges};

/// The fields of `_instances.Plan`. An empty list leaves a factor out.
#[derive(FromPyObject)]
pub struct Plan {
    preset: Option<String>,
    posets: Option<Vec<Py<Order>>>,
    /// In place of those, one DAG.
    dag: Option<Py<Network>>,
    first: u64,
    count: Option<u64>,
    factors: Factors,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Factors {
    durations: Levels<u32>,
    resources: Vec<usize>,
    demands: Levels<u32>,
    resource_factor: Vec<f64>,
    resource_strength: Vec<f64>,
    ccr: Vec<f64>,
    cycle_time: Vec<u32>,
}

impl Plan {
    fn design(&self, law: &Law) -> PyResult<Design> {
        fn given<T: Clone>(levels: &[T], factor: fn(Vec<T>) -> Factor) -> Option<Factor> {
            (!levels.is_empty()).then(|| factor(levels.to_vec()))
        }
        let preset = self.preset.as_deref().map(named).transpose()?;
        let base = preset.map_or(Design::new(InstanceOptions::default()), Preset::design);
        let constraints =
            law.constraints()?.into_iter().map(|(which, levels)| Factor::Constraint(which, levels));
        let factors = &self.factors;
        let resources = [
            given(&ranges(&factors.durations), Factor::Durations),
            given(&factors.resources, Factor::Resources),
            given(&ranges(&factors.demands), Factor::Demands),
            given(&factors.resource_factor, Factor::ResourceFactor),
            given(&factors.resource_strength, Factor::ResourceStrength),
            given(&factors.ccr, Factor::Ccr),
            given(&factors.cycle_time, Factor::CycleTime),
        ];
        let factors = given(&law.strengths, Factor::OrderStrength).into_iter().chain(constraints);
        let design = factors.chain(resources.into_iter().flatten()).fold(base, Design::vary);
        Ok(self.count.into_iter().fold(design, Design::count))
    }
}

#[pyfunction]
pub fn preset_size(name: &str) -> PyResult<usize> {
    named(name).map(Preset::n)
}

#[pyclass(frozen, module = "posetgen._native")]
pub struct Instance(posetgen::Instance);

type ByJob<'a> = Vec<&'a [u32]>;

#[pymethods]
impl Instance {
    /// The durations, the demands, the capacities and the successors.
    fn parts(&self) -> (&[u32], ByJob<'_>, &[u32], ByJob<'_>) {
        let (instance, jobs) = (&self.0, || 0..self.0.jobs());
        let demands = jobs().map(|job| instance.demands(job)).collect();
        let successors = jobs().map(|job| instance.successors(job)).collect();
        (instance.durations(), demands, instance.capacities(), successors)
    }

    fn critical_path(&self) -> u64 {
        self.0.critical_path()
    }

    fn render(&self, format: &str) -> PyResult<String> {
        Ok(self.0.render(named(format)?))
    }
}

/// The network has a DAG's own edges, or else the covers.
type Made = (Network, Instance, Vec<(String, String)>);

/// Each instance with its network and its cell's levels; and the caveats of the networks.
#[pyfunction]
pub fn instances(py: Python, law: Law, plan: Plan) -> PyResult<(Vec<Made>, Vec<String>)> {
    let (design, request, runtime) = (plan.design(&law)?, law.request()?, law.runtime()?);
    let (cells, total) =
        design.cells().and_then(|cells| Ok((cells, design.instances()?))).map_err(exception)?;
    call(py, || {
        let (mut made, mut caveats) = (Vec::new(), Vec::new());
        let mut add = |dag: Dag| {
            let place = made.len() as u64;
            let (options, levels) =
                design.cell((place / (total / cells as u64).max(1)) as usize)?;
            let instance = posetgen::Instance::of_dag(
                &dag,
                &options,
                law.seed,
                plan.first.wrapping_add(place),
            )?;
            made.push((Network(dag), Instance(instance), levels));
            Ok(())
        };
        let networks = match &plan.posets {
            _ if let Some(dag) = &plan.dag => add(dag.get().0.clone()).map(|()| Vec::new())?,
            Some(orders) => {
                let posets: Vec<_> = orders.iter().map(|order| Ok(order.get().0.clone())).collect();
                vec![Sample::from_posets(posets.into_iter()).count(total)]
            }
            None => design.networks(&request, plan.first, runtime)?,
        };
        for sample in networks {
            caveats.extend(sample.spec().and_then(|spec| spec.caveat()));
            match sample.has_own_edges() {
                true => sample.for_each_dag(|_, dag| add(dag))?,
                false => sample.for_each(|_, poset| add(poset.clone().into()))?,
            }
        }
        Ok((made, caveats))
    })
}
