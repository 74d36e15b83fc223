//! Full factorial designs: every combination of some levels, with as many instances in each.

use std::fmt;
use std::ops::RangeInclusive;

use super::InstanceOptions;
use crate::batch::pieces;
use crate::error::ensure;
use crate::{Constraint, Error, Generator, Request, Result, Runtime, Sample};

const MAX_CELLS: usize = 100_000;

/// One thing that a [`Design`] varies, with its levels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Factor {
    /// As for [`Request::constrain`].
    Constraint(Constraint, Vec<RangeInclusive<usize>>),
    /// As for [`Request::order_strength`].
    OrderStrength(Vec<f64>),
    /// As for [`InstanceOptions::durations`].
    Durations(Vec<RangeInclusive<u32>>),
    /// As for [`InstanceOptions::resources`].
    Resources(Vec<usize>),
    /// As for [`InstanceOptions::demands`].
    Demands(Vec<RangeInclusive<u32>>),
    /// As for [`InstanceOptions::resource_factor`].
    ResourceFactor(Vec<f64>),
    /// As for [`InstanceOptions::resource_strength`].
    ResourceStrength(Vec<f64>),
    /// As for [`InstanceOptions::ccr`].
    Ccr(Vec<f64>),
    /// As for [`InstanceOptions::cycle_time`].
    CycleTime(Vec<u32>),
}

/// The flag of the command that stands for it, like `--covers 42,52`.
impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.text()) {
            (Self::Constraint(Constraint::Components, _), _) => f.write_str("--connected"),
            (_, (name, levels)) => write!(f, "--{name} {}", levels.join(",")),
        }
    }
}

impl Factor {
    /// Its name in the manifest, and its levels as they are written there.
    fn text(&self) -> (&'static str, Vec<String>) {
        fn ranges<T: PartialEq + fmt::Display>(levels: &[RangeInclusive<T>]) -> Vec<String> {
            let text = |range: &RangeInclusive<T>| match (range.start(), range.end()) {
                (low, high) if low == high => low.to_string(),
                (low, high) => format!("{low}..{high}"),
            };
            levels.iter().map(text).collect()
        }
        fn values(levels: &[impl ToString]) -> Vec<String> {
            levels.iter().map(ToString::to_string).collect()
        }
        match self {
            Self::Constraint(which, levels) if which.is_ceiling() => {
                (which.name(), levels.iter().map(|range| range.end().to_string()).collect())
            }
            Self::Constraint(which, levels) => {
                // An end that was left open is written so.
                let open = |text: String| text.replace(&format!("..{}", u32::MAX), "..");
                (which.name(), ranges(levels).into_iter().map(open).collect())
            }
            Self::OrderStrength(levels) => ("order-strength", values(levels)),
            Self::Durations(levels) => ("durations", ranges(levels)),
            Self::Resources(levels) => ("resources", values(levels)),
            Self::Demands(levels) => ("demands", ranges(levels)),
            Self::ResourceFactor(levels) => ("resource-factor", values(levels)),
            Self::ResourceStrength(levels) => ("resource-strength", values(levels)),
            Self::Ccr(levels) => ("ccr", values(levels)),
            Self::CycleTime(levels) => ("cycle-time", values(levels)),
        }
    }

    /// Factors of one subject replace each other.
    fn subject(&self) -> &'static str {
        if let Self::OrderStrength(_) = self { Constraint::Relations.name() } else { self.text().0 }
    }

    fn shapes_network(&self) -> bool {
        matches!(self, Self::Constraint(..) | Self::OrderStrength(_))
    }

    fn constrain(&self, request: Request, level: usize) -> Request {
        match self {
            Self::Constraint(which, levels) => request.constrain(*which, levels[level].clone()),
            Self::OrderStrength(levels) => request.order_strength(levels[level]),
            _ => request,
        }
    }

    fn adjust(&self, options: InstanceOptions, level: usize) -> InstanceOptions {
        match self {
            Self::Constraint(..) | Self::OrderStrength(_) => options,
            Self::Durations(levels) => options.durations(levels[level].clone()),
            Self::Resources(levels) => options.resources(levels[level]),
            Self::Demands(levels) => options.demands(levels[level].clone()),
            Self::ResourceFactor(levels) => options.resource_factor(levels[level]),
            Self::ResourceStrength(levels) => options.resource_strength(levels[level]),
            Self::Ccr(levels) => options.ccr(levels[level]),
            Self::CycleTime(levels) => options.cycle_time(levels[level]),
        }
    }
}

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
    options: InstanceOptions,
    factors: Vec<Factor>,
    pub(super) count: Option<u64>,
}

/// A cell's options, and its columns in the manifest.
pub(super) struct Cell {
    pub options: InstanceOptions,
    pub columns: String,
}

impl Design {
    /// One cell. The options hold wherever no factor says otherwise.
    pub fn new(options: InstanceOptions) -> Self {
        Self { options, factors: Vec::new(), count: None }
    }

    /// The instances in each cell. The default is 1, but a design of one cell then also writes
    /// any number of networks that it is given.
    pub fn count(self, count: u64) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Adds a factor, or replaces the levels of one that the design has.
    pub fn vary(mut self, factor: Factor) -> Self {
        match self.factors.iter_mut().find(|old| old.subject() == factor.subject()) {
            Some(old) => *old = factor,
            None => self.factors.push(factor),
        }
        self.factors.sort_by_key(|factor| !factor.shapes_network());
        self
    }

    /// The number of cells.
    pub fn cells(&self) -> Result<usize> {
        let mut cells = 1usize;
        for (name, levels) in self.factors.iter().map(Factor::text) {
            ensure!(!levels.is_empty(), Invalid, "{name} has no level");
            cells = cells.saturating_mul(levels.len());
            ensure!(
                cells <= MAX_CELLS,
                Invalid,
                "the design is past the limit of {MAX_CELLS} cells"
            );
        }
        Ok(cells)
    }

    /// The number of instances in all cells.
    pub fn instances(&self) -> Result<u64> {
        let count = self.count.unwrap_or(1);
        let overflow = || Error::Invalid(format!("{count} instances a cell overflow"));
        count.checked_mul(self.cells()? as u64).ok_or_else(overflow)
    }

    /// The networks of all cells, numbered from `first`: a sample for each combination of the levels
    /// of the constraints. Every pilot runs here, so a cell that cannot be met fails before any is written.
    pub fn networks(
        &self,
        request: &Request,
        first: u64,
        runtime: Runtime,
    ) -> Result<Vec<Sample<'static>>> {
        self.all_cells(request.n())?;
        pieces::numbers(first, self.instances()?)?;
        let (shaping, rest) =
            self.factors.split_at(self.factors.partition_point(Factor::shapes_network));
        let each = self.count.unwrap_or(1) * combinations(rest) as u64;
        let draw = |index: usize| {
            let levels = shaping.iter().zip(levels_at(shaping, index));
            let request =
                levels.fold(request.clone(), |so_far, (f, level)| f.constrain(so_far, level));
            let mut generator = Generator::with_runtime(&request.build()?, runtime)?;
            generator.seek(first + index as u64 * each);
            Sample::generate(generator, each)
        };
        (0..combinations(shaping)).map(draw).collect()
    }

    /// Cell `index`, from 0: its options, and its level of each factor that has several, named and
    /// written as in the manifest.
    pub fn cell(&self, index: usize) -> Result<(InstanceOptions, Vec<(String, String)>)> {
        ensure!(index < self.cells()?, Invalid, "the design has no cell {index}");
        let (mut options, mut varied) = (self.options.clone(), Vec::new());
        for (factor, level) in self.factors.iter().zip(levels_at(&self.factors, index)) {
            let (name, mut levels) = factor.text();
            options = factor.adjust(options, level);
            varied
                .extend((levels.len() > 1).then(|| (name.replace('-', "_"), levels.remove(level))));
        }
        Ok((options, varied))
    }

    /// The manifest's headings for the cell, and each cell. One cell alone has no columns.
    pub(super) fn all_cells(&self, n: usize) -> Result<(String, Vec<Cell>)> {
        let cells = self.cells()?;
        let row = |first: String, rest: &mut dyn Iterator<Item = String>| match cells {
            1 => String::new(),
            _ => [first].into_iter().chain(rest).map(|text| format!(",{text}")).collect(),
        };
        let cell = |index: usize| {
            let (options, varied) = self.cell(index)?;
            let columns =
                row((index + 1).to_string(), &mut varied.into_iter().map(|level| level.1));
            options.check(n).map(|()| Cell { options, columns })
        };
        let mut names = self.cell(0)?.1.into_iter().map(|(name, _)| format!("cell_{name}"));
        Ok((row("cell".into(), &mut names), (0..cells).map(cell).collect::<Result<_>>()?))
    }
}

/// The number of ways to choose one level from every factor.
fn combinations(factors: &[Factor]) -> usize {
    factors.iter().map(|factor| factor.text().1.len()).product()
}

/// One of those ways, the last factor turning fastest.
fn levels_at(factors: &[Factor], index: usize) -> impl Iterator<Item = usize> {
    let level = move |f| index / combinations(&factors[f + 1..]) % combinations(&factors[f..=f]);
    (0..factors.len()).map(level)
}
