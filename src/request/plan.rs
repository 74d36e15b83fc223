//! From a spec's route to its cost and its sampler. Pilots that have not run, as for a file, run here.

use std::sync::Arc;

use super::memo::Memo;
use super::{Method, Route, Spec};
use crate::Constraint::{Edges, Height};
use crate::bits::random::Key;
use crate::error::ensure;
use crate::samplers::added_ends::{self, AddedEnds};
use crate::samplers::arc_lists::{self, ArcLists};
use crate::samplers::bounded_degree::{self, BoundedDegree, Shape, Weights};
use crate::samplers::classic::{Classic, Model};
use crate::samplers::fixed::{self, Fixed, Likeliest, Start};
use crate::samplers::hasse_metropolis::{self, HasseMetropolis};
use crate::samplers::heat_bath::{self, HeatBath};
use crate::samplers::layered::{self, DrawnLayers, Layered};
use crate::samplers::levels::{self, Levels};
use crate::samplers::only::{self, Only};
use crate::samplers::paper::{self, Walk};
use crate::samplers::pool::Pool;
use crate::samplers::rangen::{self, Rangen};
use crate::samplers::rejection::{self, Rejection};
use crate::samplers::unlabelled::{self, Unlabelled};
use crate::samplers::upward::{self, Upward};
use crate::samplers::{Cost, Sampler, StartChoice, Starts, uniform};
use crate::{Error, Result, Simd};

/// A spec whose pilot has run, and what it costs.
#[derive(Clone, Debug)]
pub struct Plan {
    pub spec: Spec,
    pub simd: Simd,
    pub cost: Cost,
    /// Anything but [`StartChoice::Any`] is for reference samples.
    pub origin: StartChoice,
}

impl Plan {
    pub fn new(spec: &Spec, simd: Simd) -> Result<Self> {
        let spec = spec.clone().keeping_diagrams(true);
        Ok(Self { cost: spec.cost(simd)?, spec, simd, origin: StartChoice::Any })
    }

    /// A sampler of records that hold the spec's natural relation.
    pub fn sampler(&self) -> Result<Box<dyn Sampler>> {
        self.spec.new_sampler(self.origin, self.simd)
    }
}

impl Spec {
    pub(crate) fn cost(&self, simd: Simd) -> Result<Cost> {
        let (n, length, starts) = (self.n, self.length, self.stream.starts);
        Ok(match &self.route {
            Route::Sweeps => uniform::cost(n, length, starts),
            Route::Unlabelled { cap } => unlabelled::cost(n, length, *cap, starts),
            Route::FixedRelations(..) => fixed::cost(n, length),
            Route::Layers(..) => layered::cost(n, length),
            Route::Paper => paper::cost(n, length),
            Route::UpwardPairs => upward::cost(n, self.constraints.ends(Edges, n)),
            Route::Levels | Route::NaturalLevels => levels::cost(n, length),
            Route::BoundedDegree(_) => bounded_degree::cost(&self.target()),
            Route::Only => only::cost(n),
            Route::ArcLists(_, memo) => arc_lists::cost(n, &*self.arc_lists_pilot(memo)?, length),
            Route::Rangen(_) => rangen::cost(n),
            Route::GraphOrder => Classic::cost(n, Model::GraphOrder(self.p)),
            Route::LinearOrders => Classic::cost(n, Model::LinearOrders(length)),
            Route::HeatBath(moves, _, memo) => {
                heat_bath::cost(&*self.heat_bath_pilot(*moves, memo, simd)?, length)
            }
            Route::HasseMetropolis(_, memo) => {
                hasse_metropolis::cost(n, &*self.metropolis_pilot(memo, simd)?, length)
            }
            Route::Rejection(inner, memo) => memo.get_or_run(|| {
                let candidates = self.by(inner);
                if self.method == Method::Dag {
                    return Ok(rejection::cost(n, candidates.cost(simd)?, 1, 4));
                }
                let rare = || format!("{} is too rare to sample", self.constraints);
                let cost = candidates.rejection_cost(rejection::PILOT_NANOS, simd)?;
                cost.ok_or_else(|| Error::Unsatisfiable(rare()))
            })?,
            Route::AddedEnds(inner) => added_ends::cost(n, self.core(inner).1.cost(simd)?),
        })
    }

    fn new_sampler(&self, origin: StartChoice, simd: Simd) -> Result<Box<dyn Sampler>> {
        let (n, length, starts) = (self.n, self.length, self.stream.starts);
        Ok(match &self.route {
            Route::Sweeps => uniform::sampler(n, length, starts, simd)?,
            Route::Unlabelled { cap } => Box::new(Unlabelled::new(n, length, *cap, starts, simd)?),
            &Route::FixedRelations(relations, ref memo) => {
                let start: Box<dyn Start> = match starts {
                    Starts::Warm if n > 12 => {
                        Box::new(memo.get_or_run(|| Ok(DrawnLayers::new(n, relations)))?)
                    }
                    Starts::Warm | Starts::Cold => Box::new(Likeliest::new(n, relations)),
                };
                Box::new(Fixed::new(n, relations, length, start, simd)?)
            }
            Route::Layers(relations, memo) => {
                let model =
                    memo.get_or_run(|| layered::Model::new(n, *relations, simd).map(Arc::new));
                Box::new(Layered::new(n, model?, length, simd)?)
            }
            Route::Paper => {
                let edges = self.method == Method::Dag;
                paper::sampler(n, Walk { steps: length, weighted: !edges, edges }, simd)?
            }
            Route::UpwardPairs => Box::new(Upward::new(n, self.constraints.ends(Edges, n))?),
            Route::Levels => Box::new(Levels::labelled(n, self.constraints.ends(Height, n))?),
            Route::NaturalLevels => {
                Box::new(Levels::natural(n, self.constraints.ends(Height, n), length)?)
            }
            Route::BoundedDegree(memo) => {
                let shape = Shape::of(&self.target()).expect("the route was chosen by this shape");
                Box::new(BoundedDegree::new(memo.get_or_run(|| Ok(Weights::new(shape).into()))?)?)
            }
            Route::Only => Box::new(Only::new(&self.target())?),
            Route::ArcLists(_, memo) => Box::new(ArcLists::new(
                &self.target(),
                self.arc_lists_pilot(memo)?,
                origin,
                length,
            )?),
            Route::Rangen(relations) => Box::new(Rangen::new(n, *relations, simd)?),
            Route::GraphOrder => Box::new(Classic::new(n, Model::GraphOrder(self.p))?),
            Route::LinearOrders => Box::new(Classic::new(n, Model::LinearOrders(length))?),
            Route::HeatBath(moves, _, memo) => Box::new(HeatBath::new(
                self.heat_bath_pilot(*moves, memo, simd)?,
                origin,
                length,
                simd,
            )?),
            Route::HasseMetropolis(_, memo) => {
                let pilot = self.metropolis_pilot(memo, simd)?;
                Box::new(HasseMetropolis::new(&self.target(), pilot, origin, length, simd)?)
            }
            Route::Rejection(inner, _) => Box::new(Rejection {
                constraints: self.constraints.clone(),
                dag: self.method == Method::Dag,
                pool: self.by(inner).candidates(simd)?,
                group: self.cost(simd)?.frozen.group,
            }),
            Route::AddedEnds(inner) => {
                let (extrema, core) = self.core(inner);
                let (sampler, group) =
                    (core.new_sampler(origin, simd)?, core.cost(simd)?.frozen.group);
                Box::new(AddedEnds::new(sampler, core.n, group, extrema, self.natural)?)
            }
        })
    }

    /// Its posets as candidates for rejection, on the pilot's key until they are restarted.
    pub(crate) fn candidates(&self, simd: Simd) -> Result<Pool> {
        let (sampler, group) =
            (self.new_sampler(StartChoice::Any, simd)?, self.cost(simd)?.frozen.group);
        Pool::new(self.n, sampler, group, Key::new(0, u64::MAX, self.n))
    }

    /// Runs the pilot of rejection on this spec's posets, for at most about `nanos`.
    pub(super) fn rejection_cost(&self, nanos: f64, simd: Simd) -> Result<Option<Cost>> {
        let (pool, each) = (self.candidates(simd)?, self.cost(simd)?);
        Ok(rejection::pilot(&self.target(), pool, each, nanos))
    }

    pub(crate) fn heat_bath_pilot(
        &self,
        moves: heat_bath::Moves,
        memo: &Memo<Arc<heat_bath::Pilot>>,
        simd: Simd,
    ) -> Result<Arc<heat_bath::Pilot>> {
        let frozen = || {
            Error::Invalid(format!("the heat bath cannot draw posets with {}", self.constraints))
        };
        memo.get_or_run(|| {
            heat_bath::Pilot::run(&self.target(), moves, simd)?.map(Arc::new).ok_or_else(frozen)
        })
    }

    fn arc_lists_pilot(&self, memo: &Memo<Arc<arc_lists::Pilot>>) -> Result<Arc<arc_lists::Pilot>> {
        let no_start = || Error::Invalid(format!("found no network with {}", self.constraints));
        memo.get_or_run(|| arc_lists::Pilot::run(&self.target()).map(Arc::new).ok_or_else(no_start))
    }

    pub(crate) fn metropolis_pilot(
        &self,
        memo: &Memo<Arc<hasse_metropolis::Pilot>>,
        simd: Simd,
    ) -> Result<Arc<hasse_metropolis::Pilot>> {
        memo.get_or_run(|| {
            ensure!(
                self.witness.0.is_some() || !self.needs_its_witness(),
                Invalid,
                "these posets began at a network that the file does not hold: ask for posets like it again"
            );
            hasse_metropolis::Pilot::run(&self.target(), simd).map(Arc::new)
        })
    }

    pub(crate) fn needs_its_witness(&self) -> bool {
        self.findings().is_some_and(|found| found.witness != 0)
    }

    /// A pilot's diagrams take megabytes. A spec that does not keep them runs the pilot for each generator.
    pub(crate) fn keeping_diagrams(mut self, keep: bool) -> Self {
        match self.route.innermost_mut() {
            Route::HeatBath(.., memo) if keep => memo.remember(),
            Route::HeatBath(.., memo) => memo.forget(),
            Route::HasseMetropolis(_, memo) if keep => memo.remember(),
            Route::HasseMetropolis(_, memo) => memo.forget(),
            Route::ArcLists(_, memo) if keep => memo.remember(),
            Route::ArcLists(_, memo) => memo.forget(),
            _ => {}
        }
        self
    }

    /// The same route with another seed, at a multiple of its default length.
    pub(crate) fn lengthened(&self, factor: u64, seed: u64) -> Result<Self> {
        if let Route::AddedEnds(inner) = &self.route {
            return Ok(self.around(self.core(inner).1.lengthened(factor, seed)?));
        }
        let Plan { spec, simd, mut cost, .. } = Plan::new(self, Simd::widest())?;
        let mut long = Self { seed, length: factor * spec.default_length(), ..spec };
        if let Route::Rejection(inner, _) = &self.route {
            // The constraints are as rare as before, whatever a pilot of dearer candidates would find.
            let nanos = |spec: &Self| spec.by(inner).cost(simd).map(|cost| cost.frozen.nanos);
            cost.frozen.nanos *= nanos(&long)? / nanos(self)?;
            long.route = Route::Rejection(inner.clone(), Memo::of(cost));
        }
        Ok(long)
    }
}
