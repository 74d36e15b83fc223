//! The route: which sampler draws a spec's posets.
//!
//! A stream's [rules](super::streams) choose it once, or a header [gives](super::stored) it. Whatever depends
//! on the sampler is an exhaustive match on it: its name and length here, its cost and construction in
//! [`plan`](super::plan), its [`caveat`](super::caveat), and its [header fields](super::stored).

use std::fmt;
use std::sync::Arc;

use super::memo::Memo;
use super::{Method, Spec};
use crate::constraints::Extrema;
use crate::samplers::layered::{self, DrawnLayers};
use crate::samplers::{
    Cost, Findings, arc_lists, bounded_degree, fixed, hasse_metropolis, heat_bath, levels, paper,
    uniform, unlabelled,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    /// Three layers, and sweeps of the bit-sliced chain if there are any.
    Sweeps,
    /// Labelled posets, reweighted by their automorphisms up to a cap.
    Unlabelled {
        cap: usize,
    },
    /// The bit-sliced chain, held near a number of relations.
    FixedRelations(usize, Memo<DrawnLayers>),
    /// Layers drawn by their count, for a number of relations at large `n`.
    Layers(usize, Memo<Arc<layered::Model>>),
    /// Kozieł and Sulkowska's chain on DAGs.
    Paper,
    /// Natural DAGs, as sets of pairs.
    UpwardPairs,
    /// Labelled DAGs of a given height, by the count of their levels.
    Levels,
    /// Natural DAGs of a given height, by a chain on their levels.
    NaturalLevels,
    /// Natural DAGs with one bound on the degree, element by element.
    BoundedDegree(Memo<Arc<bounded_degree::Weights>>),
    /// The only poset that meets the constraints.
    Only,
    GraphOrder,
    LinearOrders,
    /// RanGen's networks with so many relations.
    Rangen(usize),
    /// Heat-bath sweeps on Hasse diagrams. Headers and JSON call this sampler `lanes`.
    HeatBath(heat_bath::Moves, Findings, Memo<Arc<heat_bath::Pilot>>),
    /// The Metropolis chain on Hasse diagrams. Headers and JSON call this sampler `chain`.
    HasseMetropolis(Findings, Memo<Arc<hasse_metropolis::Pilot>>),
    /// Metropolis on the lists of arcs of a sparse natural network.
    ArcLists(Findings, Memo<Arc<arc_lists::Pilot>>),
    /// Those posets of another route that meet the constraints.
    Rejection(Box<Route>, Memo<Cost>),
    /// A least or a greatest element, or both, added to a core that another route draws.
    AddedEnds(Box<Route>),
}

/// What a spec's length counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Sweeps,
    Steps,
    Dimension,
}

impl Route {
    /// The method's own sampler, which meets no constraint but a number of relations or of natural edges.
    pub(super) fn own(spec: &Spec) -> Self {
        match spec.method {
            Method::Uniform => match (spec.relations(), unlabelled::cap(spec.n)) {
                (Some(relations), _) if spec.n >= layered::LEAST_ELEMENTS => {
                    Self::Layers(relations, Memo::empty())
                }
                (Some(relations), _) => Self::FixedRelations(relations, Memo::empty()),
                (None, Some(cap)) if spec.unlabelled => Self::Unlabelled { cap },
                (None, _) => Self::Sweeps,
            },
            Method::Dag if spec.natural => Self::UpwardPairs,
            Method::Metropolis | Method::Dag => Self::Paper,
            Method::GraphOrder => Self::GraphOrder,
            Method::LinearOrders => Self::LinearOrders,
            Method::Rangen => Self::Rangen(spec.relations().unwrap_or(0)),
        }
    }

    /// The levels of a DAG, under the spec's distribution.
    pub fn levels(spec: &Spec) -> Self {
        if spec.natural { Self::NaturalLevels } else { Self::Levels }
    }

    /// The route that is left when all that wrap another are taken off.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::Rejection(inner, _) | Self::AddedEnds(inner) => inner.innermost(),
            other => other,
        }
    }

    pub(super) fn innermost_mut(&mut self) -> &mut Self {
        match self {
            Self::Rejection(inner, _) | Self::AddedEnds(inner) => inner.innermost_mut(),
            other => other,
        }
    }

    /// The word for it in `info`. Added ends have a field of their own there.
    fn name(&self, length: u64) -> &'static str {
        match self {
            Self::Sweeps if length == 0 => "direct",
            Self::Sweeps => "sweeps",
            Self::Unlabelled { .. } => "unlabelled",
            Self::FixedRelations(..) => "fixed-relations",
            Self::Layers(..) => "layers",
            Self::Paper => "paper",
            Self::UpwardPairs => "upward-pairs",
            Self::Levels | Self::NaturalLevels => "levels",
            Self::BoundedDegree(_) => "bounded-degree",
            Self::Only => "only-one",
            Self::ArcLists(..) => "arc-lists",
            Self::GraphOrder => "graph-order",
            Self::LinearOrders => "linear-orders",
            Self::Rangen(_) => "rangen",
            Self::HeatBath(..) => "lanes",
            Self::HasseMetropolis(..) => "chain",
            Self::Rejection(..) => "rejection",
            Self::AddedEnds(core) => core.name(length),
        }
    }

    /// The names, from the outermost route in.
    fn path(&self, length: u64) -> String {
        match self {
            Self::Rejection(inner, _) => format!("rejection from {}", inner.path(length)),
            Self::AddedEnds(core) => format!("ends added to {}", core.path(length)),
            Self::HeatBath(moves, ..) => format!("lanes with {moves} moves"),
            other => other.name(length).into(),
        }
    }

    pub(super) fn unit(&self) -> Option<Unit> {
        match self {
            Self::Sweeps
            | Self::Unlabelled { .. }
            | Self::FixedRelations(..)
            | Self::Layers(..)
            | Self::NaturalLevels
            | Self::ArcLists(..)
            | Self::HeatBath(..) => Some(Unit::Sweeps),
            Self::Paper | Self::HasseMetropolis(..) => Some(Unit::Steps),
            Self::LinearOrders => Some(Unit::Dimension),
            Self::UpwardPairs
            | Self::Levels
            | Self::BoundedDegree(_)
            | Self::Only
            | Self::GraphOrder
            | Self::Rangen(_) => None,
            Self::Rejection(inner, _) | Self::AddedEnds(inner) => inner.unit(),
        }
    }
}

impl Spec {
    /// The name of the sampler that draws the posets, as `docs/reference/constraints.md` lists them.
    pub fn sampler(&self) -> &'static str {
        self.route.name(self.length)
    }

    /// A few lines on how the posets are drawn: the route, its length and, unless the spec is from a file,
    /// the rule that chose it. The wording may change.
    ///
    /// ```
    /// let spec = posetgen::Request::new(200, 1).stream(5).minimal(1..=1).build()?;
    /// assert!(spec.explain().contains("ends added to direct"));
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn explain(&self) -> String {
        let default = self.default_length();
        let length = match self.route.unit() {
            Some(unit @ (Unit::Sweeps | Unit::Steps)) if self.length != default => {
                format!("{} {unit}, where the default is {default}", self.length)
            }
            Some(unit) if self.length > 0 => format!("{} {unit}", self.length),
            _ => "none".into(),
        };
        let mut lines = vec![("route", self.route.path(self.length)), ("length", length)];
        lines.extend(self.findings().map(|found| ("starts", found.mixing.name().into())));
        let mut rules = self.rules.0.iter();
        lines
            .extend(rules.next().map(|rule| ("rule", format!("stream {}: {rule}", self.stream()))));
        lines.extend(rules.map(|rule| ("", format!("and for the core: {rule}"))));
        lines.into_iter().map(|(field, value)| format!("{field:<8}{value}\n")).collect()
    }

    /// The calibrated sweeps or steps.
    pub(crate) fn default_length(&self) -> u64 {
        let (n, starts) = (self.n, self.stream.starts);
        match &self.route {
            Route::Sweeps | Route::Unlabelled { .. } => uniform::default_sweeps(n, starts),
            Route::FixedRelations(..) => fixed::default_sweeps(n, starts),
            Route::Layers(relations, _) => layered::default_sweeps(n, *relations),
            Route::Paper if self.method == Method::Dag => paper::default_dag_steps(n),
            Route::Paper => (n * n) as u64,
            Route::NaturalLevels => levels::SWEEPS,
            Route::UpwardPairs
            | Route::Levels
            | Route::BoundedDegree(_)
            | Route::Only
            | Route::GraphOrder
            | Route::LinearOrders
            | Route::Rangen(_) => 0,
            Route::HeatBath(_, found, _)
            | Route::HasseMetropolis(found, _)
            | Route::ArcLists(found, _) => found.length,
            Route::Rejection(inner, _) => self.by(inner).default_length(),
            Route::AddedEnds(inner) => self.core(inner).1.default_length(),
        }
    }

    /// What the pilot found, if a chain on Hasse diagrams draws the posets.
    pub(crate) fn findings(&self) -> Option<Findings> {
        self.route.stored().findings
    }

    /// The same spec on another route.
    pub(crate) fn by(&self, route: &Route) -> Self {
        Self { route: route.clone(), ..self.clone() }
    }

    /// The extrema that its constraints give, and the same spec for the core between them.
    pub(super) fn split(&self) -> Option<(Extrema, Self)> {
        if self.method != Method::Uniform {
            return None;
        }
        let (extrema, constraints) = self.constraints.core(self.n)?;
        Some((extrema, Self { n: self.n - extrema.count(), constraints, ..self.clone() }))
    }

    /// The result of [`Spec::split`], for a spec whose route adds ends to `inner`.
    pub(super) fn core(&self, inner: &Route) -> (Extrema, Self) {
        self.by(inner).split().expect("ends are added only where the constraints give some")
    }

    /// The inverse of [`Spec::core`].
    pub(super) fn around(&self, core: Self) -> Self {
        let route = Route::AddedEnds(Box::new(core.route.clone()));
        Self { n: self.n, constraints: self.constraints.clone(), route, ..core }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sweeps => "sweeps",
            Self::Steps => "steps",
            Self::Dimension => "linear orders",
        })
    }
}
