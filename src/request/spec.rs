//! A validated request: everything that decides which poset has which number.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::forecast::Forecast;
use super::memo::{Aside, Memo};
use super::route::Unit;
use super::streams::{StreamVersion, is_common_among_dags};
use super::{Request, Route};
use crate::bits::random::Key;
use crate::constraints::Constraints;
use crate::error::ensure;
use crate::names::named_enum;
use crate::samplers::paper::Naive;
use crate::samplers::{Cost, Effort, Target, only};
use crate::{Constraint, Dag, Poset, Relation, Result};

/// The default version of the map from a [`Spec`] and a number to a poset. A version never changes,
/// and [`Request::stream`](crate::Request::stream) chooses a later one.
pub const STREAM_VERSION: u32 = 1;

/// Natural posets without constraints that bind are unverified past n = 36, but their chains agree up to this size.
const LANES_MIX_UP_TO: usize = 44;

named_enum! {
    /// A distribution on posets, with the way to draw from it.
    pub enum Method ("method") {
        /// Every labelled poset is equally likely.
        Uniform = 0, "uniform";
        /// Kozieł and Sulkowska's PG(n, m). With its default of n² steps it is far from uniform
        /// beyond small `n`.
        Metropolis = 1, "metropolis";
        /// The paper's MC(n): every labelled DAG is equally likely.
        Dag = 2, "dag";
        /// Albert and Frieze's closure of a random graph, with labels shuffled.
        GraphOrder = 3, "graph-order";
        /// Winkler's intersection of random linear orders.
        LinearOrders = 4, "linear-orders";
        /// The networks of RanGen, and so of MMLIB and RG300: random covers are removed from a chain until a
        /// number of relations is left. They are naturally labelled, and not uniform.
        Rangen = 5, "rangen";
    }
}

/// An endless numbered sequence of posets, made by [`Request::build`](crate::Request::build).
///
/// Poset `k` depends on the spec and `k` alone.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    pub(crate) n: usize,
    pub(crate) seed: u64,
    pub(crate) stream: &'static StreamVersion,
    pub(crate) method: Method,
    /// The sweeps, steps or dimension, whichever the route has.
    pub(crate) length: u64,
    pub(crate) p: f64,
    pub(crate) constraints: Constraints,
    pub(crate) unlabelled: bool,
    pub(crate) natural: bool,
    pub(crate) route: Route,
    /// The rule that chose the route, and that of its core. A spec from a file has none.
    pub(crate) rules: Aside<Vec<&'static str>>,
    /// It counts only if the pilot needed it, and its findings then say so.
    pub(crate) witness: Aside<Option<Arc<Dag>>>,
}

impl Method {
    /// What the length of its own sampler counts.
    pub(super) fn unit(self, natural: bool) -> Option<Unit> {
        match self {
            Self::Uniform => Some(Unit::Sweeps),
            Self::Dag if natural => None,
            Self::Metropolis | Self::Dag => Some(Unit::Steps),
            Self::GraphOrder | Self::Rangen => None,
            Self::LinearOrders => Some(Unit::Dimension),
        }
    }
}

impl Spec {
    /// The number of elements.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The stream version.
    pub fn stream(&self) -> u32 {
        self.stream.version
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The sweeps of [`Method::Uniform`] or of the heat bath, unless constraints need steps in their place.
    pub fn sweeps(&self) -> Option<u64> {
        self.length_in(Unit::Sweeps)
    }

    /// The steps of the paper's chains, or of the chain that meets rare constraints.
    pub fn steps(&self) -> Option<u64> {
        self.length_in(Unit::Steps)
    }

    /// The edge probability, for the method that has one.
    pub fn p(&self) -> Option<f64> {
        (self.method == Method::GraphOrder).then_some(self.p)
    }

    /// The number of linear orders, for the method that has one.
    pub fn dimension(&self) -> Option<u64> {
        self.length_in(Unit::Dimension)
    }

    /// The range that a quantity is held to, if it is, cut to what `n` elements allow.
    pub fn constraint(&self, constraint: Constraint) -> Option<RangeInclusive<usize>> {
        self.constraints.get(constraint)
    }

    /// The constraints in words, like "covers 52, height 7..9, connected".
    pub fn describe_constraints(&self) -> String {
        self.constraints.to_string()
    }

    /// The number of relations, if it is fixed.
    pub fn relations(&self) -> Option<usize> {
        self.constraints.relations()
    }

    /// The heights allowed, if they are limited.
    pub fn height(&self) -> Option<RangeInclusive<usize>> {
        self.constraint(Constraint::Height)
    }

    /// The widths allowed, if they are limited.
    pub fn width(&self) -> Option<RangeInclusive<usize>> {
        self.constraint(Constraint::Width)
    }

    /// Whether only connected posets are drawn.
    pub fn connected(&self) -> bool {
        self.constraints.has(Constraint::Components)
    }

    /// Whether isomorphism classes are equally likely, in place of labelled posets.
    pub fn unlabelled(&self) -> bool {
        self.unlabelled
    }

    /// Whether naturally labelled posets are equally likely: see [`Request::natural`](crate::Request::natural).
    pub fn natural(&self) -> bool {
        self.natural
    }

    /// What records hold unless another relation is asked for: a DAG's edges, or else the closure.
    pub fn natural_relation(&self) -> Relation {
        if self.method == Method::Dag { Relation::Edges } else { Relation::Closure }
    }

    /// Poset `k` of [`Method::Metropolis`] by the paper's naive method, which recomputes closure and
    /// reduction at every step. It equals the generator's poset `k`, and is there to benchmark against.
    pub fn naive_poset(&self, k: u64) -> Result<Poset> {
        ensure!(
            self.method == Method::Metropolis,
            Invalid,
            "only method metropolis has a naive form"
        );
        Ok(Poset::from_order(Naive::poset(self.n, self.length, self.key(), k)))
    }

    fn length_in(&self, unit: Unit) -> Option<u64> {
        (self.route.unit() == Some(unit)).then_some(self.length)
    }

    /// Whether the method's [own sampler](Route::own) has this distribution and meets every constraint.
    pub(crate) fn own_sampler_serves(&self) -> bool {
        let only = |met: Constraint| self.constraints.iter().all(|(which, _)| which == met);
        self.n == 0
            || match self.natural {
                true => self.method == Method::Dag && only(Constraint::Edges),
                false => only(Constraint::Relations),
            }
    }

    pub(super) fn asks_only_a_dags_height(&self) -> bool {
        let asked = self.constraints.iter().map(|(which, _)| which);
        self.method == Method::Dag && self.n > 0 && asked.eq([Constraint::Height])
    }

    /// Whether the method's own sampler has this distribution, and so may give the candidates for rejection.
    pub(super) fn allows_rejection(&self) -> bool {
        !self.natural && (self.method != Method::Dag || is_common_among_dags(self))
    }

    /// Rejection from its present route.
    pub(super) fn rejection(&self, cost: Memo<Cost>) -> Route {
        Route::Rejection(Box::new(self.route.clone()), cost)
    }

    /// What it asks for, without a length of chain.
    pub(super) fn request(&self) -> Request {
        Request {
            stream: self.stream(),
            method: self.method,
            p: self.p(),
            dimension: self.dimension(),
            constraints: self.constraints.clone(),
            unlabelled: self.unlabelled,
            natural: self.natural,
            witness: self.witness.0.clone(),
            ..Request::new(self.n, self.seed)
        }
    }

    pub(crate) fn asks_the_same_as(&self, other: &Self) -> bool {
        let bare = |spec: &Self| Request { witness: None, ..spec.request() };
        bare(self) == bare(other)
    }

    pub(crate) fn target(&self) -> Target {
        let (dag, natural) = (self.method == Method::Dag, self.natural);
        Target {
            n: self.n,
            constraints: self.constraints.clone(),
            dag,
            natural,
            witness: self.witness.0.clone(),
            effort: self.effort(),
        }
    }

    fn effort(&self) -> Effort {
        match (self.stream.effort, self.forecast()) {
            (Effort::Full, _) => Effort::Full,
            (_, Some(Forecast::NearlyFree)) if self.n <= LANES_MIX_UP_TO => Effort::Brief,
            (_, Some(_)) => Effort::Token,
            (effort, None) => effort,
        }
    }

    /// Whether the constraints leave only one poset, whichever route draws it.
    pub(crate) fn has_only_one(&self) -> bool {
        let is_own = |spec: &Self| {
            spec.n > 1 && spec.method != Method::Rangen && only::layers(&spec.target()).is_some()
        };
        is_own(self) || self.natural && self.split().is_some_and(|(_, core)| is_own(&core))
    }

    pub(crate) fn key(&self) -> Key {
        let law = self.method as u64 + 128 * u64::from(self.natural);
        Key::new(self.seed, law + 256 * u64::from(self.stream.numbers_of - 1), self.n)
    }
}
