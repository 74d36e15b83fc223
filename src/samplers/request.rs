//! What a user asks for, and its validation into a [`Spec`].

use std::ops::RangeInclusive;

use super::shape::Shape;
use super::{Method, Spec, fixed, paper, sliced, uniform};
use crate::error::ensure;
use crate::poset::{MAX_ELEMENTS, pair_count, relations_at};
use crate::{Error, Result};

const MAX_SWEEPS: u64 = 1_000_000;
const MAX_STEPS: u64 = 1_000_000_000_000;
const MAX_DIMENSION: u64 = 65_536;

/// A description of the posets wanted. Without further options they are uniform and labelled.
///
/// ```
/// use posetgen::Request;
///
/// let spec = Request::new(30, 1).order_strength(0.5).connected(true).build()?;
/// assert_eq!(spec.relations(), Some(218));
/// assert!(Request::new(30, 1).height(2..=2).width(3..=3).build().is_err());
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Request {
    n: usize,
    seed: u64,
    method: Method,
    sweeps: Option<u64>,
    steps: Option<u64>,
    p: Option<f64>,
    dimension: Option<u64>,
    density: Option<Density>,
    shape: Shape,
    unlabelled: bool,
}

#[derive(Clone, Copy, Debug)]
enum Density {
    Relations(usize),
    OrderStrength(f64),
}

impl Request {
    /// Posets on `n` elements, from the stream that `seed` names.
    pub fn new(n: usize, seed: u64) -> Self {
        Self {
            n,
            seed,
            method: Method::Uniform,
            sweeps: None,
            steps: None,
            p: None,
            dimension: None,
            density: None,
            shape: Shape::default(),
            unlabelled: false,
        }
    }

    /// The law to draw from.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Overrides the calibrated number of sweeps of [`Method::Uniform`].
    pub fn sweeps(self, sweeps: u64) -> Self {
        Self { sweeps: Some(sweeps), ..self }
    }

    /// Overrides the number of steps of [`Method::Metropolis`] or [`Method::Dag`].
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// The edge probability, which [`Method::GraphOrder`] needs.
    pub fn p(self, p: f64) -> Self {
        Self { p: Some(p), ..self }
    }

    /// The number of linear orders, which [`Method::LinearOrders`] needs.
    pub fn dimension(self, dimension: u64) -> Self {
        Self { dimension: Some(dimension), ..self }
    }

    /// Exactly this many comparable pairs. It replaces an earlier [`Request::order_strength`].
    pub fn relations(self, relations: usize) -> Self {
        Self { density: Some(Density::Relations(relations)), ..self }
    }

    /// The number of relations nearest to this share of all pairs. It replaces an earlier
    /// [`Request::relations`].
    pub fn order_strength(self, strength: f64) -> Self {
        Self { density: Some(Density::OrderStrength(strength)), ..self }
    }

    /// Only posets whose longest chain has this many elements.
    pub fn height(mut self, height: RangeInclusive<usize>) -> Self {
        self.shape.height = Some(height);
        self
    }

    /// Only posets whose largest antichain has this many elements.
    pub fn width(mut self, width: RangeInclusive<usize>) -> Self {
        self.shape.width = Some(width);
        self
    }

    /// Only posets that are in one piece.
    pub fn connected(mut self, connected: bool) -> Self {
        self.shape.connected = connected;
        self
    }

    /// Makes isomorphism classes equally likely, in place of labelled posets.
    pub fn unlabelled(self, unlabelled: bool) -> Self {
        Self { unlabelled, ..self }
    }

    /// Checks the request and fills in its defaults.
    pub fn build(&self) -> Result<Spec> {
        let Self { n, seed, method, unlabelled, .. } = *self;
        let limit = match method {
            Method::Metropolis | Method::Dag => paper::MAX_ELEMENTS,
            _ => MAX_ELEMENTS,
        };
        ensure!(n <= limit, Invalid, "n = {n} is past the limit of {limit} for method {method}");
        self.check_options_apply()?;
        let relations = self.density.map(|density| density.relations(n)).transpose()?;
        ensure!(
            !unlabelled || relations.is_none(),
            Invalid,
            "unlabelled posets with a fixed number of relations would not be uniform: \
             at low and high order strength most classes are too symmetric to reweight"
        );
        let p = self.p.unwrap_or(0.0);
        ensure!((0.0..=1.0).contains(&p), Invalid, "p = {p} is not a probability from 0 to 1");
        let effort = self.effort()?;
        let shape = self.shape.checked(n, relations)?;
        Ok(Spec { n, seed, method, effort, p: p.abs(), relations, shape, unlabelled })
    }

    fn check_options_apply(&self) -> Result<()> {
        use Method::{Dag, GraphOrder, LinearOrders, Metropolis, Uniform};
        let constrained = self.density.is_some() || !self.shape.is_free();
        let options: [(bool, &str, &[Method]); 6] = [
            (self.sweeps.is_some(), "sweeps", &[Uniform]),
            (self.steps.is_some(), "steps", &[Metropolis, Dag]),
            (self.p.is_some(), "p", &[GraphOrder]),
            (self.dimension.is_some(), "dimension", &[LinearOrders]),
            (constrained, "a constraint", &[Uniform]),
            (self.unlabelled, "unlabelled", &[Uniform]),
        ];
        for (given, option, methods) in options {
            let names: Vec<_> = methods.iter().map(|method| method.name()).collect();
            ensure!(
                !given || methods.contains(&self.method),
                Invalid,
                "{option} goes with method {}, not {}",
                names.join(" or "),
                self.method
            );
        }
        Ok(())
    }

    /// The sweeps, steps or dimension.
    fn effort(&self) -> Result<u64> {
        let n = self.n;
        let missing = |what| Error::Invalid(format!("method {} needs {what}", self.method));
        let (what, effort, allowed) = match self.method {
            Method::Uniform => {
                let default = if self.density.is_some() {
                    fixed::default_sweeps
                } else {
                    uniform::default_sweeps
                };
                let sweeps = self.sweeps.unwrap_or(default(n));
                ensure!(
                    sweeps == 0 || n <= sliced::MAX_ELEMENTS,
                    Invalid,
                    "sweeps are limited to n of at most {}; leave them out",
                    sliced::MAX_ELEMENTS
                );
                ("sweeps", sweeps, 0..=MAX_SWEEPS)
            }
            Method::Metropolis => ("steps", self.steps.unwrap_or((n * n) as u64), 0..=MAX_STEPS),
            Method::Dag => {
                ("steps", self.steps.unwrap_or(paper::default_dag_steps(n)), 0..=MAX_STEPS)
            }
            Method::GraphOrder => {
                return self.p.map(|_| 0).ok_or_else(|| missing("p, the edge probability"));
            }
            Method::LinearOrders => (
                "dimension",
                self.dimension.ok_or_else(|| missing("a dimension"))?,
                1..=MAX_DIMENSION,
            ),
        };
        let (least, most) = (allowed.start(), allowed.end());
        ensure!(
            allowed.contains(&effort),
            Invalid,
            "{what} = {effort} is outside the limits of {least} to {most}"
        );
        Ok(effort)
    }
}

impl Density {
    fn relations(self, n: usize) -> Result<usize> {
        let pairs = pair_count(n);
        match self {
            Self::Relations(relations) => {
                ensure!(
                    relations <= pairs,
                    Unsatisfiable,
                    "{n} elements have at most {pairs} relations, not {relations}"
                );
                Ok(relations)
            }
            Self::OrderStrength(strength) => {
                ensure!(
                    (0.0..=1.0).contains(&strength),
                    Invalid,
                    "order strength {strength} is not from 0 to 1"
                );
                Ok(relations_at(n, strength))
            }
        }
    }
}
