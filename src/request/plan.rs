//! From a spec to its sampler. A new method is registered here.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Method, Spec};
use crate::bits::random::Key;
use crate::samplers::classic::{Classic, Model};
use crate::samplers::filter::{self, Filter};
use crate::samplers::fixed::{self, Fixed, Likeliest, Start};
use crate::samplers::lanes::{self, Lanes};
use crate::samplers::layered::{self, DrawnLayers, Layered};
use crate::samplers::paper::{self, Walk};
use crate::samplers::pool::Pool;
use crate::samplers::shaped::{self, Origin, Pilot, Shaped, Walker};
use crate::samplers::unlabelled::{self, Unlabelled};
use crate::samplers::{Cost, Sampler, Version, uniform};
use crate::{Error, Result, Simd};

/// What a spec's pilots left, so that they need not run again. It follows from the rest of the spec,
/// so it never tells two apart.
#[derive(Clone, Default)]
pub struct Cache {
    pub prepared: Prepared,
    layered: Arc<OnceLock<Arc<layered::Model>>>,
    drawn_layers: Arc<OnceLock<DrawnLayers>>,
}

/// How constraints are met. A spec from a header has nothing yet.
#[derive(Clone, Default)]
pub enum Prepared {
    #[default]
    Nothing,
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
    Classic(Model),
}

impl Plan {
    pub fn new(spec: &Spec, simd: Simd) -> Result<Self> {
        let mut spec = spec.clone();
        if let Prepared::Nothing = spec.cache.prepared {
            spec.cache.prepared = prepare(&spec, simd)?;
        }
        let cost = match &spec.cache.prepared {
            Prepared::Nothing => candidate_cost(&spec),
            Prepared::Rejection(cost) => *cost,
            Prepared::Chain(pilot) => shaped::cost(spec.n, pilot, spec.effort),
            Prepared::Lanes(pilot) => lanes::cost(pilot, spec.effort),
        };
        Ok(Self { spec, simd, cost, origin: Origin::Any })
    }

    /// A sampler of records that hold the spec's natural relation.
    pub fn sampler(&self) -> Result<Box<dyn Sampler>> {
        let Self { spec, simd, origin, .. } = self;
        Ok(match &spec.cache.prepared {
            Prepared::Nothing => Source::of(spec).sampler(spec, *simd)?,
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
        let simd = Simd::widest();
        let effort = factor * self.default_effort();
        let own = Self { superseded: false, ..self.clone() };
        let mut long = Self { seed, effort, ..Plan::new(&own, simd)?.spec };
        // The constraints are as rare as before, whatever a pilot of dearer candidates would find.
        let slower = candidate_cost(&long).frozen.nanos / candidate_cost(self).frozen.nanos;
        if let Prepared::Rejection(cost) = &mut long.cache.prepared {
            cost.frozen.nanos *= slower;
        }
        Ok(long)
    }
}

fn prepare(spec: &Spec, simd: Simd) -> Result<Prepared> {
    if spec.walker() == Some(Walker::Lanes) {
        let frozen = || Error::Invalid(format!("the lanes do not serve {}", spec.constraints));
        let pilot = lanes::Pilot::run(&spec.target(), simd)?.ok_or_else(frozen)?;
        return Ok(Prepared::Lanes(Arc::new(pilot)));
    } else if spec.chain.is_some() {
        return Ok(Prepared::Chain(Arc::new(Pilot::run(&spec.target(), simd)?)));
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
            Self::Classic(model) => Box::new(Classic::new(n, model)?),
        })
    }
}
