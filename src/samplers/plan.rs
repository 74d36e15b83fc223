//! From a spec to its sampler. A new method is registered here.

use super::classic::{Classic, Model};
use super::filter::{self, Filter};
use super::fixed::{self, Fixed, Layered};
use super::paper::{self, Walk};
use super::pool::Pool;
use super::unlabelled::{self, Unlabelled};
use super::{Cost, Method, Sampler, Spec, uniform};
use crate::bits::random::Key;
use crate::{Result, Simd};

/// A spec that is known to be feasible, and what it costs.
#[derive(Clone, Debug)]
pub struct Plan {
    pub spec: Spec,
    pub simd: Simd,
    pub cost: Cost,
}

/// The sampler of a spec, before any rejection by shape.
enum Source {
    Uniform,
    Fixed(usize),
    Unlabelled(usize),
    Paper(Walk),
    Classic(Model),
}

impl Plan {
    pub fn new(spec: &Spec, simd: Simd) -> Result<Self> {
        let mut plan = Self { spec: spec.clone(), simd, cost: Source::of(spec).cost(spec) };
        if plan.rejects() {
            plan.cost = filter::pilot(spec.n, &spec.shape, plan.candidates()?, plan.cost)?;
        }
        Ok(plan)
    }

    /// A sampler of records that hold the spec's natural relation.
    pub fn sampler(&self) -> Result<Box<dyn Sampler>> {
        if !self.rejects() {
            return Source::of(&self.spec).sampler(&self.spec, self.simd);
        }
        let (shape, group) = (self.spec.shape.clone(), self.cost.group);
        Ok(Box::new(Filter { shape, pool: self.candidates()?, group }))
    }

    fn rejects(&self) -> bool {
        self.spec.n > 0 && !self.spec.shape.is_free()
    }

    /// The candidates for rejection, on the pilot's key until they are restarted.
    fn candidates(&self) -> Result<Pool> {
        let (spec, source) = (&self.spec, Source::of(&self.spec));
        let pilot_key = Key::new(0, u64::MAX, spec.n);
        Pool::new(spec.n, source.sampler(spec, self.simd)?, source.cost(spec).group, pilot_key)
    }
}

impl Source {
    fn of(spec: &Spec) -> Self {
        let walk =
            |weighted: bool| Self::Paper(Walk { steps: spec.effort, weighted, edges: !weighted });
        match spec.method {
            Method::Uniform => match (spec.relations, unlabelled::cap(spec.n)) {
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

    fn cost(&self, &Spec { n, effort, .. }: &Spec) -> Cost {
        match *self {
            Self::Uniform => uniform::cost(n, effort),
            Self::Fixed(_) => fixed::cost(n, effort),
            Self::Unlabelled(cap) => unlabelled::cost(n, effort, cap),
            Self::Paper(_) => paper::cost(n, effort),
            Self::Classic(model) => Classic::cost(n, model),
        }
    }

    fn sampler(&self, &Spec { n, effort, .. }: &Spec, simd: Simd) -> Result<Box<dyn Sampler>> {
        Ok(match *self {
            Self::Uniform => uniform::sampler(n, effort, simd)?,
            Self::Fixed(relations) => Box::new(Fixed::new(
                n,
                relations,
                effort,
                Box::new(Layered::new(n, relations)),
                simd,
            )?),
            Self::Unlabelled(cap) => Box::new(Unlabelled::new(n, effort, cap, simd)?),
            Self::Paper(walk) => paper::sampler(n, walk, simd)?,
            Self::Classic(model) => Box::new(Classic::new(n, model)?),
        })
    }
}
