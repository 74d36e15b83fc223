//! Layer 5: what a user asks for, its validation into a [`Spec`], and the sampler that draws it.

mod caveat;
pub(crate) mod forecast;
pub(crate) mod memo;
mod plan;
mod route;
mod spec;
pub(crate) mod stored;
pub(crate) mod streams;
pub(crate) mod superseded;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub(crate) use plan::Plan;
pub(crate) use route::Route;
pub use spec::{Method, STREAM_VERSION, Spec};

use crate::constraints::Constraints;
use crate::error::ensure;
use crate::poset::{MAX_ELEMENTS, relations_at};
use crate::samplers::{arc_lists, bounded_degree, hasse_metropolis, only, paper, rangen, sliced};
use crate::{Constraint, Dag, Error, Poset, Result, crew};
use memo::Aside;
use route::Unit;
use streams::{Choice, StreamVersion};

/// One pilot has no work for more threads than this.
pub(crate) const PILOT_THREADS: usize = 6;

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
///
/// let sparse = Request::new(30, 1).covers(52..=52).max_in_degree(3).build()?;
/// assert_eq!(sparse.caveat(), None);
/// assert!(Request::new(30, 1).height(2..=2).width(3..=3).build().is_err());
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Request {
    n: usize,
    seed: u64,
    stream: u32,
    method: Method,
    sweeps: Option<u64>,
    steps: Option<u64>,
    p: Option<f64>,
    dimension: Option<u64>,
    /// It stands for a number of relations.
    strength: Option<f64>,
    constraints: Constraints,
    unlabelled: bool,
    natural: bool,
    witness: Option<Arc<Dag>>,
    /// The network whose shape gives the constraints that are not set.
    model: Option<Arc<Dag>>,
}

impl Request {
    /// Posets on `n` elements, from the stream that `seed` names.
    pub fn new(n: usize, seed: u64) -> Self {
        Self {
            n,
            seed,
            stream: STREAM_VERSION,
            method: Method::Uniform,
            sweeps: None,
            steps: None,
            p: None,
            dimension: None,
            strength: None,
            constraints: Constraints::default(),
            unlabelled: false,
            natural: false,
            witness: None,
            model: None,
        }
    }

    /// Posets of this one's size and [`Poset::shape`], with it as their [`Request::witness`]. Later
    /// setters override any of that. With [`Method::Dag`], its covers stand for edges.
    pub fn like(poset: &Poset, seed: u64) -> Self {
        Self::like_dag(&poset.clone().into(), seed).method(Method::Uniform)
    }

    /// DAGs of this one's size and [`Dag::shape`], as in [`Request::like`].
    pub fn like_dag(dag: &Dag, seed: u64) -> Self {
        let request = Self::new(dag.poset.n(), seed).method(Method::Dag).witness(dag);
        Self { model: request.witness.clone(), ..request }
    }

    /// A network to start from, if it meets the constraints and the search finds no other. So a shape
    /// that exists is not refused. Such a spec has a [`Spec::caveat`], and its posets depend on the witness.
    pub fn witness(self, dag: &Dag) -> Self {
        Self { witness: Some(Arc::new(dag.clone())), ..self }
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    pub(crate) fn n(&self) -> usize {
        self.n
    }

    pub(crate) fn resized(self, n: usize) -> Self {
        Self { n, ..self }
    }

    pub(crate) fn given_length(&self) -> Option<u64> {
        self.sweeps.or(self.steps)
    }

    pub(crate) fn chosen_method(&self) -> Method {
        self.method
    }

    /// The stream version, from 1 to 5. Each draws other posets of the same distribution. The default is 1, so that
    /// a seed keeps its posets in every release. Choose 5 for new work: it is the fastest, and has the shortest pilots.
    pub fn stream(self, version: u32) -> Self {
        Self { stream: version, ..self }
    }

    /// The distribution to draw from.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Overrides the calibrated number of sweeps of [`Method::Uniform`], or of whichever sampler draws natural posets.
    pub fn sweeps(self, sweeps: u64) -> Self {
        Self { sweeps: Some(sweeps), ..self }
    }

    /// Overrides the number of steps of [`Method::Metropolis`] or [`Method::Dag`]. With constraints on
    /// [`Method::Uniform`], or with natural labels, it selects the Metropolis chain and overrides its length.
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

    /// Only posets for which the quantity lies in `range`; the distribution is uniform on those. It replaces
    /// an earlier range for the same quantity.
    pub fn constrain(mut self, constraint: Constraint, range: RangeInclusive<usize>) -> Self {
        self.constraints.set(constraint, Some(range));
        if constraint == Constraint::Relations {
            self.strength = None;
        }
        self
    }

    /// Exactly this many comparable pairs. It replaces an earlier [`Request::order_strength`].
    pub fn relations(self, relations: usize) -> Self {
        self.constrain(Constraint::Relations, relations..=relations)
    }

    /// The number of relations nearest to this share of all pairs. It replaces an earlier
    /// [`Request::relations`].
    pub fn order_strength(self, strength: f64) -> Self {
        let relations = relations_at(self.n.min(MAX_ELEMENTS), strength);
        Self { strength: Some(strength), ..self.relations(relations) }
    }

    /// Only posets whose Hasse diagram has this many edges.
    pub fn covers(self, covers: RangeInclusive<usize>) -> Self {
        self.constrain(Constraint::Covers, covers)
    }

    /// Only DAGs with this many edges, for [`Method::Dag`].
    pub fn edges(self, edges: RangeInclusive<usize>) -> Self {
        self.constrain(Constraint::Edges, edges)
    }

    /// Only posets whose longest chain has this many elements.
    pub fn height(self, height: RangeInclusive<usize>) -> Self {
        self.constrain(Constraint::Height, height)
    }

    /// Only posets whose largest antichain has this many elements.
    pub fn width(self, width: RangeInclusive<usize>) -> Self {
        self.constrain(Constraint::Width, width)
    }

    /// Only posets with this many minimal elements.
    pub fn minimal(self, minimal: RangeInclusive<usize>) -> Self {
        self.constrain(Constraint::Minimal, minimal)
    }

    /// Only posets with this many maximal elements.
    pub fn maximal(self, maximal: RangeInclusive<usize>) -> Self {
        self.constrain(Constraint::Maximal, maximal)
    }

    /// At most this many covers, or edges of a DAG, end at any element.
    pub fn max_in_degree(self, degree: usize) -> Self {
        self.constrain(Constraint::MaxInDegree, 0..=degree)
    }

    /// At most this many covers, or edges of a DAG, start at any element.
    pub fn max_out_degree(self, degree: usize) -> Self {
        self.constrain(Constraint::MaxOutDegree, 0..=degree)
    }

    /// Only posets that are in one piece.
    pub fn connected(mut self, connected: bool) -> Self {
        self.constraints.set(Constraint::Components, connected.then_some(1..=1));
        self
    }

    /// Makes isomorphism classes equally likely, in place of labelled posets.
    pub fn unlabelled(self, unlabelled: bool) -> Self {
        Self { unlabelled, ..self }
    }

    /// Makes naturally labelled posets equally likely: those in which every relation goes from a lower
    /// number to a higher one. Under the constraints of a project network they are much like PSPLIB's.
    /// With [`Method::Dag`] it does the same for DAGs.
    ///
    /// ```
    /// use posetgen::{Generator, Request};
    ///
    /// let spec = Request::new(30, 1).natural(true).covers(52..=52).max_in_degree(3).build()?;
    /// assert!(Generator::new(&spec)?.next_poset()?.covers().iter().all(|(i, j)| i < j));
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn natural(self, natural: bool) -> Self {
        Self { natural, ..self }
    }

    /// Checks the request and fills in its defaults.
    ///
    /// With constraints it runs a pilot on the calling thread. That is the same for every seed, and takes from
    /// milliseconds to several seconds, so build once and share the spec.
    pub fn build(&self) -> Result<Spec> {
        Choice::new(&self.completed())?.make()
    }

    /// As [`Request::build`], with a pilot that uses up to so many threads.
    pub(crate) fn build_on(&self, threads: usize) -> Result<Spec> {
        crew::run(if self.has_pilot() { threads.min(PILOT_THREADS) } else { 1 }, || self.build())
    }

    pub(crate) fn has_pilot(&self) -> bool {
        self.completed().checked().is_ok_and(|spec| !spec.own_sampler_serves())
    }

    /// With the constraints that its model stands for.
    pub(crate) fn completed(&self) -> Self {
        let mut request = Self { model: None, ..self.clone() };
        let shape = |dag: &Arc<Dag>| {
            if self.method == Method::Dag { dag.shape() } else { dag.poset.shape() }
        };
        for (constraint, range) in self.model.iter().flat_map(shape) {
            request.constraints.set(constraint, self.constraints.get(constraint).or(Some(range)));
        }
        request
    }

    /// The spec on its method's own route, before the stream's rules have chosen one.
    pub(crate) fn checked(&self) -> Result<Spec> {
        let Self { n, seed, method, unlabelled, natural, .. } = *self;
        if natural && method == Method::Rangen {
            // Its labels are natural anyway.
            return self.clone().natural(false).checked();
        }
        self.check_options_apply()?;
        let limit = match method {
            Method::Dag if natural => MAX_ELEMENTS,
            Method::Dag if !self.constraints.is_empty() => hasse_metropolis::MAX_ELEMENTS,
            Method::Metropolis | Method::Dag => paper::MAX_ELEMENTS,
            Method::Rangen => rangen::MAX_ELEMENTS,
            Method::Uniform | Method::GraphOrder | Method::LinearOrders => MAX_ELEMENTS,
        };
        let further =
            if method == Method::Dag && !natural { "; with --natural it is 16384" } else { "" };
        ensure!(
            n <= limit,
            Invalid,
            "n = {n} is past the limit of {limit} for method {method}{further}"
        );
        let (strength, p) = (self.strength.unwrap_or(0.0), self.p.unwrap_or(0.0));
        ensure!(
            (0.0..=1.0).contains(&strength),
            Invalid,
            "order strength {strength} is not from 0 to 1"
        );
        ensure!((0.0..=1.0).contains(&p), Invalid, "p = {p} is not a probability from 0 to 1");
        ensure!(
            !unlabelled || !self.constraints.has(Constraint::Relations),
            Invalid,
            "unlabelled posets with a fixed number of relations would not be uniform: \
             at low and high order strength most classes are too symmetric to reweight. Ask for labelled posets, or leave the relations free"
        );
        let arcs = if method == Method::Dag { Constraint::Edges } else { Constraint::Covers };
        let mut spec = Spec {
            n,
            seed,
            stream: StreamVersion::numbered(self.stream)?,
            method,
            length: 0,
            p: p.abs(),
            constraints: self.constraints.checked(n, arcs)?,
            unlabelled,
            natural,
            route: Route::Sweeps,
            rules: Aside::default(),
            witness: Aside(self.witness.clone()),
        };
        self.check_natural_size(&spec)?;
        spec.route = Route::own(&spec);
        Ok(Spec { length: self.length(&spec)?, ..spec })
    }

    /// Only some samplers of the natural distribution go past the Metropolis chain's largest `n`.
    fn check_natural_size(&self, spec: &Spec) -> Result<()> {
        let (n, limit) = (self.n, hasse_metropolis::MAX_ELEMENTS);
        if !self.natural || n <= limit || self.is_a_set_of_pairs() {
            return Ok(());
        }
        let target = spec.target();
        let is_served = arc_lists::takes(&target) || bounded_degree::Shape::of(&target).is_some();
        let remedy = match is_served {
            true => "With --stream 5 this request goes up to 16384",
            false => {
                "Only sparse networks go further: bound the arcs or the degrees, leave out the width and \
                the relations, and use --stream 5"
            }
        };
        ensure!(
            is_served && spec.stream.has_large_networks || only::layers(&target).is_some(),
            Invalid,
            "n = {n} is past the limit of {limit} for natural networks. {remedy}"
        );
        Ok(())
    }

    /// The request for the core of its checked spec, if that has single ends.
    fn core(&self, spec: &Spec) -> Option<Self> {
        let (_, Spec { n, constraints, .. }) = spec.split()?;
        Some(Self { n, constraints, strength: None, witness: None, ..self.clone() })
    }

    fn with_length(self, unit: Option<Unit>, length: u64) -> Self {
        match unit {
            Some(Unit::Sweeps) => self.sweeps(length),
            Some(Unit::Steps) => self.steps(length),
            Some(Unit::Dimension) => self.dimension(length),
            None => self,
        }
    }

    /// Whether it asks for natural DAGs that need no chain.
    fn is_a_set_of_pairs(&self) -> bool {
        self.natural
            && self.method == Method::Dag
            && self.steps.or(self.sweeps).is_none()
            && self.constraints.iter().all(|(constraint, _)| constraint == Constraint::Edges)
    }

    /// Whether steps would select the Metropolis chain, in place of the sampler that would serve.
    fn steps_select_metropolis(&self) -> bool {
        self.natural || (self.method == Method::Uniform && !self.constraints.is_empty())
    }

    fn check_options_apply(&self) -> Result<()> {
        use Method::{Dag, GraphOrder, LinearOrders, Metropolis, Rangen, Uniform};
        ensure!(
            !self.natural || !self.unlabelled,
            Invalid,
            "natural and unlabelled are two distributions: one is on labels that follow the order, and the other on \
             isomorphism classes. Choose one"
        );
        let walks = self.steps_select_metropolis();
        ensure!(
            !walks || self.steps.is_none() || (self.sweeps.is_none() && !self.unlabelled),
            Invalid,
            "steps select the chain on Hasse diagrams, which goes with neither sweeps nor unlabelled. Leave out the steps, or those options"
        );
        let options: [(bool, &str, &[Method]); 6] = [
            (self.natural, "natural", &[Uniform, Dag]),
            (self.sweeps.is_some() && !self.natural, "sweeps", &[Uniform]),
            (self.steps.is_some() && !walks, "steps", &[Metropolis, Dag]),
            (self.p.is_some(), "p", &[GraphOrder]),
            (self.dimension.is_some(), "dimension", &[LinearOrders]),
            (self.unlabelled, "unlabelled", &[Uniform]),
        ];
        let constraints = self.constraints.iter().map(|(constraint, _)| {
            let methods: &[Method] = match constraint.applies() {
                (true, true) => &[Uniform, Dag, Rangen],
                (true, false) => &[Uniform, Rangen],
                _ => &[Dag],
            };
            (true, constraint.flag(), methods)
        });
        for (given, option, methods) in options.into_iter().chain(constraints) {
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
    fn length(&self, spec: &Spec) -> Result<u64> {
        let limits = [
            ("sweeps", self.sweeps, 0..=MAX_SWEEPS),
            ("steps", self.steps, 0..=MAX_STEPS),
            ("dimension", self.dimension, 1..=MAX_DIMENSION),
        ];
        for (what, given, allowed) in limits {
            let (length, least, most) = (given.unwrap_or(1), allowed.start(), allowed.end());
            ensure!(
                allowed.contains(&length),
                Invalid,
                "{what} = {length} is outside the limits of {least} to {most}"
            );
        }
        ensure!(
            self.sweeps.unwrap_or(0) == 0
                || self.n <= sliced::MAX_ELEMENTS
                || spec.relations().is_some()
                || spec.natural && spec.stream.has_large_networks,
            Invalid,
            "sweeps are limited to n of at most {}; leave them out",
            sliced::MAX_ELEMENTS
        );
        let missing = |what| Error::Invalid(format!("method {} needs {what}", self.method));
        match self.method {
            Method::Uniform => Ok(self.sweeps.unwrap_or(spec.default_length())),
            Method::Metropolis | Method::Dag => Ok(self.steps.unwrap_or(spec.default_length())),
            Method::GraphOrder if self.p.is_none() => Err(missing("p, the edge probability")),
            Method::Rangen if spec.relations().is_none() => {
                Err(missing("an order strength or a number of relations"))
            }
            Method::GraphOrder | Method::Rangen => Ok(0),
            Method::LinearOrders => self.dimension.ok_or_else(|| missing("a dimension")),
        }
    }
}
