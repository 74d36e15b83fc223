//! Full factorial designs: every combination of some levels, with as many instances in each.

use std::ops::Range;

use super::selection::Selection;
use super::{Factor, fingerprint};
use crate::bits::sort::SortCold;
use crate::error::ensure;
use crate::instances::random::corner;
use crate::request::PILOT_THREADS;
use crate::{
    Constraint, Error, InstanceOption, InstanceOptions, Request, Result, Runtime, Sample, Spec,
    Trait, crew,
};

const MAX_CELLS: usize = 100_000;

/// The pilots whose diagrams are kept until they are used. The others run again then.
const KEPT_PILOTS: usize = 16;

/// The plan of a benchmark set: a *cell* for each combination of its factors' levels.
///
/// Cells are in the order of an odometer, with the network's factors turning slowest. They take
/// consecutive poset numbers, so every instance has a network drawn for it alone.
///
/// ```
/// use std::ops::ControlFlow;
/// use posetgen::*;
///
/// # let folder = tempfile::tempdir().unwrap();
/// let design = Preset::J30.design().vary(Factor::ResourceFactor(vec![0.5])).count(1);
/// let networks = design.networks(&Request::new(Preset::J30.n(), 1), 0, Runtime::default())?;
/// let go_on = |_, _| ControlFlow::Continue(());
/// design.write(networks, 1, InstanceFormat::Sm, &folder, Existing::Keep, go_on)?;
/// assert_eq!(design.instances()?, 12);
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Design {
    pub(super) options: InstanceOptions,
    pub(super) factors: Vec<Factor>,
    pub(super) count: Option<u64>,
    /// Sets the distribution of its networks, whatever the request says.
    pub(super) law: fn(Request) -> Request,
    /// The covers that go with each level of the relations, until either is varied.
    pub(super) covers: Vec<usize>,
    /// The options that were varied, other than by a preset or a likeness.
    pub(super) given: Vec<InstanceOption>,
    pub(super) selection: Selection,
    pub(super) writes_schedules: bool,
    /// If it is set, its problems are corner cases, which need no networks and have no options.
    pub(super) corner: Option<corner::Kind>,
    pub(crate) without: Vec<Trait>,
}

/// The selected instances of a design.
#[derive(Clone, Debug, Default)]
pub(super) struct Runs {
    /// One for each combination of the levels of the constraints that some of them have.
    pub specs: Vec<Spec>,
    pub runs: Vec<Run>,
}

/// The index of a spec, and places in the whole design that have it.
type Run = (usize, Range<u64>);

impl Design {
    /// One cell. The options hold wherever no factor says otherwise.
    pub fn new(options: InstanceOptions) -> Self {
        Self {
            options,
            factors: Vec::new(),
            count: None,
            law: |request| request,
            covers: Vec::new(),
            given: Vec::new(),
            selection: Selection::default(),
            writes_schedules: false,
            corner: None,
            without: Vec::new(),
        }
    }

    /// The instances in each cell. The default is 1, but a design of one cell then also writes
    /// any number of networks that it is given.
    pub fn count(self, count: u64) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Adds a factor, or replaces the levels of one that the design has.
    pub fn vary(mut self, factor: Factor) -> Self {
        let factor = factor.uniform();
        if let Factor::Option(option, _) = factor {
            self.given.push(option);
        }
        if [Constraint::Relations, Constraint::Covers]
            .iter()
            .any(|which| which.name() == factor.subject())
        {
            self.covers.clear();
        }
        match self.factors.iter_mut().find(|old| old.subject() == factor.subject()) {
            Some(old) => *old = factor,
            None => self.factors.push(factor),
        }
        self.factors.sort_cold_by_key(|factor| {
            (!factor.shapes_network(), !matches!(factor, Factor::Size(_)))
        });
        self
    }

    /// Whether [`Design::write`] puts each known schedule into the folder `schedules`, as `posetgen validate` reads it.
    pub fn schedules(self, writes_schedules: bool) -> Self {
        Self { writes_schedules, ..self }
    }

    /// No corner case has any of these traits, which suits a solver with stated limits. Other problems are drawn as
    /// before. In either case, [`Design::test`] gives a problem none of them while it shrinks it.
    pub fn without(mut self, traits: &[Trait]) -> Self {
        self.without.extend(traits);
        self
    }

    /// Whether its problems are corner cases.
    pub fn has_corner_cases(&self) -> bool {
        self.corner.is_some()
    }

    /// The number of cells.
    pub fn cells(&self) -> Result<usize> {
        if let (Some(_), Some(factor)) = (self.corner, self.factors.first()) {
            let name = factor.name();
            return Err(Error::Invalid(format!(
                "corner cases choose their own numbers, so they take no {name}; `without` leaves traits out"
            )));
        }
        let mut cells = 1usize;
        for factor in &self.factors {
            ensure!(factor.len() > 0, Invalid, "{} has no level", factor.name());
            cells = cells.saturating_mul(factor.len());
            ensure!(
                cells <= MAX_CELLS,
                Invalid,
                "the design is past the limit of {MAX_CELLS} cells"
            );
        }
        Ok(cells)
    }

    /// The number of instances in all cells, whichever of them are selected.
    pub fn instances(&self) -> Result<u64> {
        let count = self.count.unwrap_or(1);
        let overflow = || Error::Invalid(format!("{count} instances a cell overflow"));
        count.checked_mul(self.cells()? as u64).ok_or_else(overflow)
    }

    /// The networks of the selected instances, if the design is numbered from `first`: a sample for each run of them
    /// with the same constraints. Their pilots run here, so a cell that cannot be met fails before any is written.
    pub fn networks(
        &self,
        request: &Request,
        first: u64,
        runtime: Runtime,
    ) -> Result<Vec<Sample<'static>>> {
        let Runs { specs, runs } = self.runs(request, first, runtime)?;
        let all =
            (0..combinations(self.network_factors())).map(|index| self.request_of(request, index));
        let all = Vec::from_iter(
            all.filter_map(|each| Some((each.completed().checked().ok()?, each.given_length()))),
        );
        let fingerprint =
            fingerprint::of_networks(all.iter().map(|(spec, length)| (spec, *length)));
        let sample = |(spec, places): (usize, Range<u64>)| {
            let numbers = first + places.start..first + places.end;
            let mut sample = Sample::planned(specs[spec].clone(), numbers, places.start, runtime);
            sample.design_networks = Some(fingerprint);
            sample
        };
        Ok(runs.into_iter().map(sample).collect())
    }

    pub(super) fn runs(&self, request: &Request, first: u64, runtime: Runtime) -> Result<Runs> {
        let (requests, runs) = self.requests(request, first)?;
        let pilots = requests.iter().filter(|request| request.has_pilot()).count();
        let threads = runtime.most_threads().min(pilots * PILOT_THREADS);
        let specs = crew::run(threads, || {
            let mut specs = Vec::new();
            // A cell that fails need not wait for all the others.
            for some in requests.chunks(KEPT_PILOTS.max(threads)) {
                let mut numbered = Vec::from_iter((specs.len()..).zip(some));
                let build = |&mut (index, request): &mut (usize, &Request)| {
                    request.build().map(|spec| spec.keeping_diagrams(index < KEPT_PILOTS))
                };
                specs.extend(
                    crew::map(&mut numbered, build).into_iter().collect::<Result<Vec<_>>>()?,
                );
            }
            Ok(specs)
        })?;
        Ok(Runs { specs, runs })
    }

    /// What the selected instances ask of their networks, with their runs. Every request has been checked, so what is
    /// plainly impossible is refused before any pilot runs.
    pub(crate) fn requests(
        &self,
        request: &Request,
        first: u64,
    ) -> Result<(Vec<Request>, Vec<Run>)> {
        (0..self.cells()?).try_for_each(|cell| {
            self.options_of(cell)
                .check(self.size_of(cell, if self.corner.is_some() { 1 } else { request.n() }))
        })?;
        let shaping = self.network_factors();
        let rest = &self.factors[shaping.len()..];
        let each = self.count.unwrap_or(1) * combinations(rest) as u64;
        let (mut requests, mut all) = (Vec::new(), Vec::new());
        let selected = self.selection.places(first, self.instances()?)?;
        for index in 0..combinations(shaping) {
            let own = index as u64 * each..(index as u64 + 1) * each;
            let from_here = &selected[selected.partition_point(|places| places.end <= own.start)..];
            let within = from_here.iter().take_while(|places| places.start < own.end);
            let mut runs: Vec<_> =
                within.map(|places| places.start.max(own.start)..places.end.min(own.end)).collect();
            // A design of no instances still has its constraints checked.
            runs.extend((each == 0).then_some(own));
            if !runs.is_empty() {
                all.extend(runs.into_iter().map(|places| (requests.len(), places)));
                let request = self.request_of(request, index);
                request.completed().checked()?;
                requests.push(request);
            }
        }
        Ok((requests, all))
    }

    /// What one combination of the network's factors makes of a request.
    fn request_of(&self, request: &Request, index: usize) -> Request {
        // Corner cases take only the seed from their spec.
        let own =
            if self.corner.is_some() { Request::new(1, request.seed()) } else { request.clone() };
        let (mut request, shaping) = ((self.law)(own), self.network_factors());
        for (factor, level) in shaping.iter().zip(levels_at(shaping, index)) {
            request = factor.constrain(request, level);
            if let (Factor::Constraint(Constraint::Relations, _), Some(&covers)) =
                (factor, self.covers.get(level))
            {
                request = request.covers(covers..=covers);
            }
        }
        request
    }

    pub(crate) fn network_factors(&self) -> &[Factor] {
        &self.factors[..self.factors.partition_point(Factor::shapes_network)]
    }

    /// The jobs in a cell's problems. It is `n` unless the size is a factor.
    pub(super) fn size_of(&self, cell: usize, n: usize) -> usize {
        match (self.factors.first(), levels_at(&self.factors, cell).next()) {
            (Some(Factor::Size(sizes)), Some(level)) => sizes[level],
            _ => n,
        }
    }

    /// Whether this holds of some cell's options.
    pub(super) fn any(&self, holds: &dyn Fn(&InstanceOptions) -> bool) -> bool {
        (0..self.cells().unwrap_or(0)).any(|cell| holds(&self.options_of(cell)))
    }

    pub(super) fn options_of(&self, cell: usize) -> InstanceOptions {
        let levels = self.factors.iter().zip(levels_at(&self.factors, cell));
        levels.fold(self.options.clone(), |options, (factor, level)| factor.adjust(options, level))
    }

    /// Cell `index`, from 0: its options, and its level of each factor that has several, named and
    /// written as in the manifest.
    pub fn cell(&self, index: usize) -> Result<(InstanceOptions, Vec<(String, String)>)> {
        ensure!(index < self.cells()?, Invalid, "the design has no cell {index}");
        let levels = self
            .factors
            .iter()
            .zip(levels_at(&self.factors, index))
            .filter(|(factor, _)| factor.len() > 1);
        Ok((
            self.options_of(index),
            levels
                .map(|(factor, level)| (factor.name().replace('-', "_"), factor.text(level)))
                .collect(),
        ))
    }
}

/// The number of ways to choose one level from every factor.
fn combinations(factors: &[Factor]) -> usize {
    factors.iter().map(Factor::len).product()
}

/// One of those ways, the last factor turning fastest.
fn levels_at(factors: &[Factor], index: usize) -> impl Iterator<Item = usize> {
    let level = move |f| index / combinations(&factors[f + 1..]) % combinations(&factors[f..=f]);
    (0..factors.len()).map(level)
}
