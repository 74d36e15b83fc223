//! Converting between a spec's route and the fields of a file's header that name its sampler.

use super::memo::Memo;
use super::route::Unit;
use super::{Request, Route, Spec, superseded};
use crate::error::ensure;
use crate::names::named_enum;
use crate::samplers::heat_bath::{self, Moves};
use crate::samplers::{Findings, arc_lists, bounded_degree, hasse_metropolis, only};
use crate::{Error, Result};

named_enum! {
    /// The header's field `sampler`.
    pub enum SamplerCode ("sampler") {
        /// The other fields tell: the Metropolis chain if there are findings, and else the method's own.
        Implied = 0, "implied";
        /// The heat bath.
        HeatBath = 1, "lanes";
        /// The levels of a DAG.
        Levels = 2, "levels";
        /// The chain on lists of arcs.
        ArcLists = 3, "arc-lists";
        /// The exact draw under one bound on the degree.
        BoundedDegree = 4, "bounded-degree";
        /// The only poset that meets the constraints.
        Only = 5, "only-one";
    }
}

/// The fields of a header that say which route drew its posets.
#[derive(Clone, Copy)]
pub struct Stored {
    pub sampler: SamplerCode,
    pub moves: Moves,
    pub findings: Option<Findings>,
    pub drawn_layers: bool,
    pub added_ends: bool,
}

impl Route {
    pub fn stored(&self) -> Stored {
        let sampler = SamplerCode::Implied;
        let implied = Stored {
            sampler,
            moves: Moves::Plain,
            findings: None,
            drawn_layers: false,
            added_ends: false,
        };
        match self {
            Self::Sweeps
            | Self::Unlabelled { .. }
            | Self::FixedRelations(..)
            | Self::Paper
            | Self::UpwardPairs
            | Self::GraphOrder
            | Self::LinearOrders
            | Self::Rangen(_) => implied,
            Self::Layers(..) => Stored { drawn_layers: true, ..implied },
            Self::Levels | Self::NaturalLevels => {
                Stored { sampler: SamplerCode::Levels, ..implied }
            }
            &Self::HeatBath(moves, found, _) => {
                Stored { sampler: SamplerCode::HeatBath, moves, findings: Some(found), ..implied }
            }
            &Self::ArcLists(found, _) => {
                Stored { sampler: SamplerCode::ArcLists, findings: Some(found), ..implied }
            }
            Self::BoundedDegree(_) => Stored { sampler: SamplerCode::BoundedDegree, ..implied },
            Self::Only => Stored { sampler: SamplerCode::Only, ..implied },
            Self::HasseMetropolis(found, _) => Stored { findings: Some(*found), ..implied },
            Self::Rejection(candidates, _) => candidates.stored(),
            Self::AddedEnds(core) => Stored { added_ends: true, ..core.stored() },
        }
    }
}

impl Stored {
    /// The earliest format version that has these values.
    pub fn format_version(self) -> u32 {
        let has_witness = self.findings.is_some_and(|found| found.witness != 0);
        match self.sampler {
            SamplerCode::ArcLists | SamplerCode::BoundedDegree | SamplerCode::Only => 5,
            SamplerCode::HeatBath if self.moves == Moves::Plain => 3,
            SamplerCode::HeatBath | SamplerCode::Levels => 4,
            SamplerCode::Implied if self.added_ends || has_witness => 3,
            SamplerCode::Implied if self.findings.is_some() || self.drawn_layers => 2,
            SamplerCode::Implied => 1,
        }
    }
}

impl Request {
    /// The spec that a header describes, of which this request has all but the route and the length.
    /// No pilot runs until posets are drawn.
    pub(crate) fn restore(self, stored: Stored, length: u64) -> Result<Spec> {
        let unit = match (stored.sampler, stored.findings, self.method) {
            (SamplerCode::HeatBath | SamplerCode::ArcLists, ..) => Some(Unit::Sweeps),
            (SamplerCode::BoundedDegree | SamplerCode::Only, ..) => None,
            (SamplerCode::Levels, ..) => self.natural.then_some(Unit::Sweeps),
            (SamplerCode::Implied, Some(_), _) => Some(Unit::Steps),
            (SamplerCode::Implied, None, method) => method.unit(self.natural),
        };
        let request = self.with_length(unit, length);
        let whole = request.checked()?;
        let spec = if stored.added_ends {
            let no_ends = || Error::Invalid("its constraints give no ends to add".into());
            let core =
                request.core(&whole).ok_or_else(no_ends)?.checked()?.restored(stored, length)?;
            ensure!(!superseded::has_undrawn_layers(&core), Invalid, "its layers were not drawn");
            whole.around(core)
        } else {
            whole.restored(stored, length)?
        };
        Ok(Spec { length: if unit.is_some() { length } else { 0 }, ..spec })
    }
}

impl Spec {
    /// A checked spec, on the stored route without its added ends.
    fn restored(mut self, stored: Stored, length: u64) -> Result<Self> {
        let (n, has_pilot) = (self.n, self.natural || !self.constraints.is_empty());
        let route = match (stored.sampler, stored.findings) {
            (SamplerCode::HeatBath, Some(found)) => {
                let fits =
                    heat_bath::takes(&self.target(), stored.moves) && !self.unlabelled && has_pilot;
                (fits && length > 0).then(|| Route::HeatBath(stored.moves, found, Memo::empty()))
            }
            (SamplerCode::ArcLists, Some(found)) => {
                let fits = arc_lists::takes(&self.target()) && length > 0;
                fits.then(|| Route::ArcLists(found, Memo::empty()))
            }
            (SamplerCode::HeatBath | SamplerCode::ArcLists, None) => None,
            (SamplerCode::BoundedDegree, _) => bounded_degree::Shape::of(&self.target())
                .is_some()
                .then(|| Route::BoundedDegree(Memo::empty())),
            (SamplerCode::Only, _) => {
                (n > 1 && only::layers(&self.target()).is_some()).then_some(Route::Only)
            }
            (SamplerCode::Levels, _) => {
                self.asks_only_a_dags_height().then(|| Route::levels(&self))
            }
            (SamplerCode::Implied, Some(found)) => {
                let fits = (1..=hasse_metropolis::MAX_ELEMENTS).contains(&n) && has_pilot;
                fits.then(|| Route::HasseMetropolis(found, Memo::empty()))
            }
            (SamplerCode::Implied, None) => {
                if !stored.drawn_layers {
                    self.route = superseded::before_layers_were_drawn(&self)?;
                }
                match self.own_sampler_serves() {
                    true => Some(self.route.clone()),
                    false => self.allows_rejection().then(|| self.rejection(Memo::empty())),
                }
            }
        };
        let misfit = || Error::Invalid("its sampler does not go with its constraints".into());
        Ok(Self { route: route.ok_or_else(misfit)?, ..self })
    }
}
