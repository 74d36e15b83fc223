//! A validated request: everything that decides which poset has which number.

use std::ops::RangeInclusive;

use super::paper::Naive;
use super::shape::Shape;
use super::{fixed, uniform};
use crate::bits::random::Key;
use crate::error::ensure;
use crate::names::named_enum;
use crate::{Poset, Relation, Result};

/// The version of the map from a [`Spec`] and a number to a poset. A version never changes.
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
    pub(crate) method: Method,
    /// The sweeps, steps or dimension, whichever the method has.
    pub(crate) effort: u64,
    pub(crate) p: f64,
    pub(crate) relations: Option<usize>,
    pub(crate) shape: Shape,
    pub(crate) unlabelled: bool,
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

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The sweeps, for the method that has them.
    pub fn sweeps(&self) -> Option<u64> {
        (self.method == Method::Uniform).then_some(self.effort)
    }

    /// The steps, for the methods that have them.
    pub fn steps(&self) -> Option<u64> {
        matches!(self.method, Method::Metropolis | Method::Dag).then_some(self.effort)
    }

    /// The edge probability, for the method that has one.
    pub fn p(&self) -> Option<f64> {
        (self.method == Method::GraphOrder).then_some(self.p)
    }

    /// The number of linear orders, for the method that has one.
    pub fn dimension(&self) -> Option<u64> {
        (self.method == Method::LinearOrders).then_some(self.effort)
    }

    /// The number of relations, if it is fixed.
    pub fn relations(&self) -> Option<usize> {
        self.relations
    }

    /// The heights allowed, if they are limited.
    pub fn height(&self) -> Option<RangeInclusive<usize>> {
        self.shape.height.clone()
    }

    /// The widths allowed, if they are limited.
    pub fn width(&self) -> Option<RangeInclusive<usize>> {
        self.shape.width.clone()
    }

    /// Whether only connected posets are drawn.
    pub fn connected(&self) -> bool {
        self.shape.connected
    }

    /// Whether isomorphism classes are equally likely, in place of labelled posets.
    pub fn unlabelled(&self) -> bool {
        self.unlabelled
    }

    /// What records hold unless another relation is asked for: a DAG's edges, or else the closure.
    pub fn natural_relation(&self) -> Relation {
        if self.method == Method::Dag { Relation::Edges } else { Relation::Closure }
    }

    /// Why the posets may be further from the method's law than a user would expect, if they may.
    pub fn caveat(&self) -> Option<String> {
        let Self { n, effort, .. } = *self;
        let too_few = |what: &str, enough: u64| {
            let text = format!(
                "{effort} {what} are fewer than the {enough} calibrated for n = {n}: the sample may not be uniform"
            );
            (n > 1 && effort < enough).then_some(text)
        };
        match (self.method, self.relations) {
            (Method::Uniform, None) => too_few("sweeps", uniform::default_sweeps(n)),
            (Method::Uniform, Some(relations)) if !fixed::is_verified(n, relations) => {
                Some(format!(
                    "every poset has exactly {relations} relations, but uniformity among them is unverified at n = {n} \
                 and this order strength"
                ))
            }
            (Method::Uniform, Some(_)) => too_few("sweeps", fixed::default_sweeps(n)),
            (Method::Dag, _) => too_few("steps", super::paper::default_dag_steps(n)),
            (Method::Metropolis, _) if n > 1 && (n > 32 || effort < 32 * (n * n) as u64) => {
                let remedy = match n {
                    ..=32 => format!("about {} steps are needed", 32 * n * n),
                    _ => "no practical number is known to be enough past n = 32".into(),
                };
                Some(format!(
                    "{effort} steps are too few for a uniform sample at n = {n} ({remedy}); method uniform gives one"
                ))
            }
            _ => None,
        }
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

    pub(crate) fn key(&self) -> Key {
        Key::new(self.seed, self.method as u64, self.n)
    }
}
