//! From a spec to its sampler. A new method is registered here.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Method, Spec};
use crate::bits::random::Key;
use crate::error::ensure;
use crate::samplers::capped::{self, Capped};
use crate::samplers::classic::{Classic, Model};
use crate::samplers::filter::{self, Filter};
use crate::samplers::fixed::{self, Fixed, Likeliest, Start};
use crate::samplers::lanes::{self, Lanes};
use crate::samplers::layered::{self, DrawnLayers, Layered};
use crate::samplers::paper::{self, Walk};
use crate::samplers::pool::Pool;
use crate::samplers::shaped::{self, Origin, Pilot, Shaped, Walker};
use crate::samplers::unlabelled::{self, Unlabelled};
use crate::samplers::upward::{self, Upward};
use crate::samplers::{Cost, Sampler, Version, uniform};
use crate::{Constraint, Dag, Error, Result, Simd};

/// What a spec's pilots left, so that they need not run again. It follows from the rest of the spec,
/// so it never tells two apart.
#[derive(Clone, Default)]
pub struct Cache {
    pub prepared: Prepared,
    layered: Arc<OnceLock<Arc<layered::Model>>>,
    drawn_layers: Arc<OnceLock<DrawnLayers>>,
    /// The general chain's pilot for a spec from a header, once it has run.
    pilot: Arc<OnceLock<Arc<Pilot>>>,
    /// It counts only if the pilot needed it, and its findings then say so.
    pub witness: Option<Arc<Dag>>,
}

impl Cache {
    pub fn with(witness: Option<Arc<Dag>>) -> Self {
        Self { witness, ..Self::default() }
    }
}

/// How constraints are met. A spec from a header has nothing yet.
#[derive(Clone, Default)]
pub enum Prepared {
    #[default]
    Nothing,
    /// A pilot ran and what it left was dropped, so it runs again.
    Dropped,
    Rejection(Cost),
    Chain(Arc<Pilot>),
    Lanes(Arc<lanes::Pilot>),
}

impl PartialEq for Cache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// A spec whose pilot has run, and what it costs.
#[derive(Clone, Debug)]
pub struct Plan {
    pub spec: Spec,
    pub simd: Simd,
    pub cost: Cost,
    /// Anything but [`Origin::Any`] is for reference samples.
    pub origin: Origin,
}

/// The sampler of a spec, before any rejection.
enum Source {
    Uniform,
    Fixed(usize),
    Layered(usize),
    Unlabelled(usize),
    Paper(Walk),
    Upward((usize, usize)),
    Classic(Model),
}

impl Plan {
    pub fn new(spec: &Spec, simd: Simd) -> Result<Self> {
        if let Some((_, core)) = spec.core() {
            let core = Self::new(&core, simd)?;
            return Ok(Self {
                spec: spec.around(core.spec),
                cost: capped::cost(spec.n, core.cost),
                ..core
            });
        }
        let mut spec = spec.clone();
        if let Prepared::Nothing | Prepared::Dropped = spec.cache.prepared {
            spec.cache.prepared = prepare(&spec, simd)?;
        }
        let cost = match &spec.cache.prepared {
            Prepared::Nothing | Prepared::Dropped => candidate_cost(&spec),
            Prepared::Rejection(cost) => *cost,
            Prepared::Chain(pilot) => shaped::cost(spec.n, pilot, spec.effort),
            Prepared::Lanes(pilot) => lanes::cost(pilot, spec.effort),
        };
        Ok(Self { spec, simd, cost, origin: Origin::Any })
    }

    /// A sampler of records that hold the spec's natural relation.
    pub fn sampler(&self) -> Result<Box<dyn Sampler>> {
        let Self { spec, simd, origin, .. } = self;
        if let Some((caps, core)) = spec.core() {
            let (size, core) = (core.n, Self { spec: core, ..self.clone() }.sampler()?);
            return Ok(Box::new(Capped::new(
                core,
                size,
                self.cost.frozen.group,
                caps,
                spec.natural,
            )?));
        }
        Ok(match &spec.cache.prepared {
            Prepared::Nothing | Prepared::Dropped => Source::of(spec).sampler(spec, *simd)?,
            Prepared::Rejection(cost) => Box::new(Filter {
                constraints: spec.constraints.clone(),
                dag: spec.method == Method::Dag,
                pool: candidates(spec, *simd)?,
                group: cost.frozen.group,
            }),
            Prepared::Chain(pilot) => {
                Box::new(Shaped::new(&spec.target(), pilot.clone(), *origin, spec.effort, *simd)?)
            }
            Prepared::Lanes(pilot) => {
                Box::new(Lanes::new(pilot.clone(), *origin, spec.effort, *simd)?)
            }
        })
    }
}

impl Spec {
    /// The same law and sampler with another seed, at a multiple of the default length.
    pub(crate) fn lengthened(&self, factor: u64, seed: u64) -> Result<Self> {
        if let Some((_, core)) = self.core() {
            return Ok(self.around(core.lengthened(factor, seed)?));
        }
        let own = Plan::new(&Self { superseded: false, ..self.clone() }, Simd::widest())?.spec;
        // A header may have a shorter default than the pilot finds.
        let default = match &own.cache.prepared {
            Prepared::Chain(pilot) => pilot.findings.steps,
            _ => self.default_effort(),
        };
        let mut long = Self { seed, effort: factor * default, ..own };
        // The constraints are as rare as before, whatever a pilot of dearer candidates would find.
        let slower = candidate_cost(&long).frozen.nanos / candidate_cost(self).frozen.nanos;
        if let Prepared::Rejection(cost) = &mut long.cache.prepared {
            cost.frozen.nanos *= slower;
        }
        Ok(long)
    }

    /// The same, in little memory.
    pub(crate) fn without_diagrams(mut self) -> Self {
        if self.chain.is_some() {
            self.cache.prepared = Prepared::Dropped;
        }
        self
    }

    /// The general chain's pilot. It runs if the spec is from a header.
    pub(super) fn pilot(&self, simd: Simd) -> Result<Arc<Pilot>> {
        if let Prepared::Chain(pilot) = &self.cache.prepared {
            return Ok(pilot.clone());
        } else if let Prepared::Dropped = self.cache.prepared {
            return Pilot::run(&self.target(), simd).map(Arc::new);
        } else if let Some(pilot) = self.cache.pilot.get() {
            return Ok(pilot.clone());
        }
        ensure!(
            self.cache.witness.is_some() || !self.needs_its_witness(),
            Invalid,
            "these posets began at a network that the file does not hold: ask for posets like it again"
        );
        let pilot = Arc::new(Pilot::run(&self.target(), simd)?);
        Ok(self.cache.pilot.get_or_init(|| pilot).clone())
    }

    pub(crate) fn needs_its_witness(&self) -> bool {
        self.chain.is_some_and(|found| found.witness != 0)
    }
}

fn prepare(spec: &Spec, simd: Simd) -> Result<Prepared> {
    if spec.walker() == Some(Walker::Lanes) {
        let frozen = || Error::Invalid(format!("the lanes do not serve {}", spec.constraints));
        let pilot = lanes::Pilot::run(&spec.target(), simd)?.ok_or_else(frozen)?;
        return Ok(Prepared::Lanes(Arc::new(pilot)));
    } else if spec.chain.is_some() {
        return spec.pilot(simd).map(Prepared::Chain);
    } else if !spec.has_shape() {
        return Ok(Prepared::Nothing);
    } else if spec.method == Method::Dag {
        return Ok(Prepared::Rejection(filter::cost(spec.n, candidate_cost(spec), 1, 4)));
    }
    let too_rare = || Error::Unsatisfiable(format!("{} is too rare to sample", spec.constraints));
    rejection_cost(spec, filter::PILOT_NANOS, simd)?.map(Prepared::Rejection).ok_or_else(too_rare)
}

/// Runs the pilot of rejection for at most about `nanos`.
pub fn rejection_cost(spec: &Spec, nanos: f64, simd: Simd) -> Result<Option<Cost>> {
    let pool = candidates(spec, simd)?;
    Ok(filter::pilot(spec.n, &spec.constraints, pool, candidate_cost(spec), nanos))
}

pub fn candidate_cost(spec: &Spec) -> Cost {
    Source::of(spec).cost(spec)
}

/// The candidates for rejection, on the pilot's key until they are restarted.
pub fn candidates(spec: &Spec, simd: Simd) -> Result<Pool> {
    let (sampler, pilot_key) =
        (Source::of(spec).sampler(spec, simd)?, Key::new(0, u64::MAX, spec.n));
    Pool::new(spec.n, sampler, candidate_cost(spec).frozen.group, pilot_key)
}

impl Source {
    fn of(spec: &Spec) -> Self {
        let walk =
            |weighted: bool| Self::Paper(Walk { steps: spec.effort, weighted, edges: !weighted });
        match spec.method {
            Method::Uniform => match (spec.relations(), unlabelled::cap(spec.n)) {
                (Some(relations), _) if spec.layered_relations().is_some() => {
                    Self::Layered(relations)
                }
                (Some(relations), _) => Self::Fixed(relations),
                (None, Some(cap)) if spec.unlabelled => Self::Unlabelled(cap),
                (None, _) => Self::Uniform,
            },
            Method::Metropolis => walk(true),
            Method::Dag if spec.natural => {
                Self::Upward(spec.constraints.ends(Constraint::Edges, spec.n))
            }
            Method::Dag => walk(false),
            Method::GraphOrder => Self::Classic(Model::GraphOrder(spec.p)),
            Method::LinearOrders => Self::Classic(Model::LinearOrders(spec.effort)),
        }
    }

    fn cost(&self, &Spec { n, effort, version, .. }: &Spec) -> Cost {
        match *self {
            Self::Uniform => uniform::cost(n, effort, version),
            Self::Layered(_) => layered::cost(n, effort),
            Self::Fixed(_) => fixed::cost(n, effort),
            Self::Unlabelled(cap) => unlabelled::cost(n, effort, cap, version),
            Self::Paper(_) => paper::cost(n, effort),
            Self::Upward(edges) => upward::cost(n, edges),
            Self::Classic(model) => Classic::cost(n, model),
        }
    }

    fn sampler(&self, spec: &Spec, simd: Simd) -> Result<Box<dyn Sampler>> {
        let Spec { n, effort, version, .. } = *spec;
        Ok(match *self {
            Self::Uniform => uniform::sampler(n, effort, version, simd)?,
            Self::Layered(relations) => {
                let model = match spec.cache.layered.get() {
                    Some(model) => model.clone(),
                    None => Arc::new(layered::Model::new(n, relations, simd)?),
                };
                Box::new(Layered::new(
                    n,
                    spec.cache.layered.get_or_init(|| model).clone(),
                    effort,
                    simd,
                )?)
            }
            Self::Fixed(relations) => {
                let drawn = || DrawnLayers::new(n, relations);
                let start: Box<dyn Start> = match version {
                    Version::Two | Version::Three if n > 12 => {
                        Box::new(spec.cache.drawn_layers.get_or_init(drawn).clone())
                    }
                    _ => Box::new(Likeliest::new(n, relations)),
                };
                Box::new(Fixed::new(n, relations, effort, start, simd)?)
            }
            Self::Unlabelled(cap) => Box::new(Unlabelled::new(n, effort, cap, version, simd)?),
            Self::Paper(walk) => paper::sampler(n, walk, simd)?,
            Self::Upward(edges) => Box::new(Upward::new(n, edges)?),
            Self::Classic(model) => Box::new(Classic::new(n, model)?),
        })
    }
}
