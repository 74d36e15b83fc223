//! A validated request: everything that decides which poset has which number.

use std::ops::RangeInclusive;

use super::plan::Cache;
use crate::bits::random::Key;
use crate::constraints::Constraints;
use crate::error::ensure;
use crate::names::named_enum;
use crate::samplers::paper::{self, Naive};
use crate::samplers::shaped::{Findings, Target, Walker};
use crate::samplers::{Version, fixed, layered, uniform};
use crate::{Constraint, Poset, Relation, Result};

/// The default version of the map from a [`Spec`] and a number to a poset. A version never changes,
/// and [`Request::stream`](crate::Request::stream) chooses a later one.
pub const STREAM_VERSION: u32 = 1;

named_enum! {
    /// A law on posets, with the way to draw from it.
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
    }
}

/// An endless numbered sequence of posets, made by [`Request::build`](crate::Request::build).
///
/// Poset `k` depends on the spec and `k` alone.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    pub(crate) n: usize,
    pub(crate) seed: u64,
    pub(crate) version: Version,
    pub(crate) method: Method,
    /// The sweeps, steps or dimension, whichever the method has.
    pub(crate) effort: u64,
    pub(crate) p: f64,
    pub(crate) constraints: Constraints,
    pub(crate) unlabelled: bool,
    pub(crate) natural: bool,
    /// What the pilot found, if a chain on Hasse diagrams draws the posets: the general one or the lanes.
    pub(crate) chain: Option<Findings>,
    /// Whether this is the spec of a file with a fixed number of relations past n = 60 whose layers
    /// were not drawn, but all alike. Such posets are not uniform, and no request gives them.
    pub(crate) superseded: bool,
    /// Whether a least or a greatest element is added to a core. The effort, the chain and the cache are
    /// then the core's.
    pub(crate) capped: bool,
    pub(crate) cache: Cache,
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
        self.version as u32
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The sweeps of [`Method::Uniform`] or of the lanes, unless constraints need steps in their place.
    pub fn sweeps(&self) -> Option<u64> {
        let is_plain = self.method == Method::Uniform && self.chain.is_none();
        (is_plain || self.walker() == Some(Walker::Lanes)).then_some(self.effort)
    }

    /// The steps of the paper's chains, or of the chain that meets rare constraints.
    pub fn steps(&self) -> Option<u64> {
        let papers = matches!(self.method, Method::Metropolis | Method::Dag) && !self.natural;
        self.walker().map_or(papers, |walker| walker == Walker::Chain).then_some(self.effort)
    }

    /// The edge probability, for the method that has one.
    pub fn p(&self) -> Option<f64> {
        (self.method == Method::GraphOrder).then_some(self.p)
    }

    /// The number of linear orders, for the method that has one.
    pub fn dimension(&self) -> Option<u64> {
        (self.method == Method::LinearOrders).then_some(self.effort)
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
        Ok(Poset::from_order(Naive::poset(self.n, self.effort, self.key(), k)))
    }

    pub(crate) fn walker(&self) -> Option<Walker> {
        self.chain.map(|found| found.walker)
    }

    /// Whether something is asked that no method's own sampler meets.
    pub(crate) fn has_shape(&self) -> bool {
        let is_constrained =
            self.constraints.iter().any(|(which, _)| which != Constraint::Relations);
        self.n > 0 && (is_constrained || self.natural) && !self.is_a_set_of_pairs()
    }

    /// Whether these are natural DAGs that are drawn without a chain.
    pub(crate) fn is_a_set_of_pairs(&self) -> bool {
        let is_free = self.constraints.iter().all(|(which, _)| which == Constraint::Edges);
        self.natural && self.method == Method::Dag && self.chain.is_none() && is_free
    }

    /// The number of relations, if the sampler that draws its layers is the one that meets it.
    pub(crate) fn layered_relations(&self) -> Option<usize> {
        if let Some((_, core)) = self.core() {
            return core.layered_relations();
        }
        let serves = self.n >= layered::LEAST_ELEMENTS && self.chain.is_none() && !self.superseded;
        self.relations().filter(|_| serves)
    }

    /// The calibrated sweeps or steps.
    pub(crate) fn default_effort(&self) -> u64 {
        if let Some((_, core)) = self.core() {
            return core.default_effort();
        }
        match (self.chain, self.method, self.relations()) {
            (Some(found), ..) => found.steps,
            (None, Method::Uniform, Some(relations)) if self.n >= layered::LEAST_ELEMENTS => {
                layered::default_sweeps(self.n, relations)
            }
            (None, Method::Uniform, Some(_)) => fixed::default_sweeps(self.n, self.version),
            (None, Method::Uniform, None) => uniform::default_sweeps(self.n, self.version),
            (None, Method::Metropolis, _) => (self.n * self.n) as u64,
            (None, Method::Dag, _) if self.natural => 0,
            (None, Method::Dag, _) => paper::default_dag_steps(self.n),
            (None, Method::GraphOrder | Method::LinearOrders, _) => 0,
        }
    }

    pub(crate) fn target(&self) -> Target {
        let (dag, natural) = (self.method == Method::Dag, self.natural);
        Target {
            n: self.n,
            constraints: self.constraints.clone(),
            dag,
            natural,
            witness: self.cache.witness.clone(),
        }
    }

    pub(crate) fn key(&self) -> Key {
        let law = self.method as u64 + 128 * u64::from(self.natural);
        Key::new(self.seed, law + 256 * (self.version as u64 - 1), self.n)
    }
}
