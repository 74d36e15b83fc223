//! Scheduling problems in memory.

use std::collections::HashMap;

use posetgen::{Dag, Design, Factor, InstanceOption, InstanceOptions, Preset, Sample};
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
    factors: HashMap<String, Levels<f64>>,
}

impl Plan {
    fn design(&self, law: &Law) -> PyResult<Design> {
        let preset = self.preset.as_deref().map(named).transpose()?;
        let base = preset.map_or(Design::new(InstanceOptions::default()), Preset::design);
        let strengths =
            (!law.strengths.is_empty()).then(|| Factor::OrderStrength(law.strengths.clone()));
        let constraints =
            law.constraints()?.into_iter().map(|(which, levels)| Factor::Constraint(which, levels));
        let options = InstanceOption::ALL.iter().filter_map(|&option| {
            let levels = self.factors.get(&keyword(option)).filter(|levels| !levels.is_empty())?;
            Some(Factor::Option(option, ranges(levels)))
        });
        let design =
            strengths.into_iter().chain(constraints).chain(options).fold(base, Design::vary);
        Ok(self.count.into_iter().fold(design, Design::count))
    }
}

fn keyword(option: InstanceOption) -> String {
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

#[pyfunction]
pub fn preset_size(name: &str) -> PyResult<usize> {
    named(name).map(Preset::n)
}

#[pyclass(frozen, module = "posetgen._native")]
pub struct Instance(posetgen::Instance, InstanceOptions);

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

    /// For each job and each of its modes, the duration and the demands.
    fn modes(&self) -> Vec<Vec<(u32, &[u32])>> {
        (0..self.0.jobs())
            .map(|job| (0..self.0.modes(job)).map(|mode| self.0.mode(job, mode)).collect())
            .collect()
    }

    /// Its own level of each option, as a plan's factors.
    fn factors(&self) -> HashMap<String, Levels<f64>> {
        let levels =
            |option| self.1.get(option).map(|level| level.into_inner()).into_iter().collect();
        InstanceOption::ALL.iter().map(|&option| (keyword(option), levels(option))).collect()
    }

    fn budgets(&self) -> &[u32] {
        self.0.budgets()
    }

    fn lags(&self) -> Vec<(u32, u32, i32)> {
        self.0.lags().iter().map(|arc| (arc.from, arc.to, arc.lag)).collect()
    }

    /// The starts and the modes.
    fn schedule(&self, py: Python) -> Option<(Vec<u64>, Vec<u32>)> {
        py.detach(|| self.0.schedule()).map(|known| (known.starts().into(), known.modes().into()))
    }

    fn critical_path(&self) -> u64 {
        self.0.critical_path()
    }

    fn render(&self, format: &str) -> PyResult<String> {
        self.0.try_render(named(format)?).map_err(exception)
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
            made.push((Network(dag), Instance(instance, options), levels));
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
