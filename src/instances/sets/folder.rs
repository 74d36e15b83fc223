//! A benchmark set: a folder of instances and its manifest.

use std::ops::{ControlFlow, Range};
use std::path::Path;

use super::ledger::{CORNER_CASE, Ledger, MANIFEST, Record};
use super::manifest::Columns;
use super::{Design, fingerprint, selection};
use crate::InstanceOption::{AllowInfeasible, KnownOptimum};
use crate::batch::{Emit, run_in_order};
use crate::bits::matrix::Matrix;
use crate::error::ensure;
use crate::file::report;
use crate::instances::formats::schedules::{self, SCHEDULES};
use crate::instances::formats::{self, Part};
use crate::instances::random::corner::{self, Kind};
use crate::scan::{Sink, file_name};
use crate::{
    Dag, Error, Existing, Instance, InstanceFormat, InstanceOptions, Poset, Relation, Result,
    Runtime, Sample,
};

impl Sample<'_> {
    /// Writes an instance for each poset into `folder`, one a file, and `manifest.csv` with each
    /// one's number, seed and indicators. The manifest appears last, when the set is whole. A set that it
    /// replaces is removed.
    pub fn write_instances(
        self,
        options: &InstanceOptions,
        seed: u64,
        format: InstanceFormat,
        folder: impl AsRef<Path>,
        existing: Existing,
    ) -> Result<()> {
        let go_on = |_, _| ControlFlow::Continue(());
        Design::new(options.clone()).write(vec![self], seed, format, folder, existing, go_on)
    }
}

impl Design {
    /// Fails if a cell's options do not suit `n` jobs, or if the format cannot hold its modes, lags or known optimum.
    pub fn check_format(&self, n: usize, format: InstanceFormat) -> Result<()> {
        if let Some(kind) = self.corner {
            let known = InstanceFormat::holding(Part::Resources);
            ensure!(
                format.holds(Part::Resources),
                Invalid,
                "{format} holds no resources, which corner cases need: choose {known}"
            );
            return self.cells().and(formats::check_holds(
                format,
                kind == Kind::Modes,
                kind == Kind::Lags,
            ));
        }
        for cell in 0..self.cells()? {
            let options = self.options_of(cell);
            options.check(self.size_of(cell, n))?;
            formats::check_holds(format, options.has_modes(), options.has_lags())?;
            let is_planted = options.whole(KnownOptimum) == 1;
            ensure!(
                !is_planted || format.holds(Part::Resources),
                Invalid,
                "{format} holds no resources, on which a known optimum rests: choose {}",
                InstanceFormat::holding(Part::Resources)
            );
            ensure!(
                !self.writes_schedules || is_planted || options.whole(AllowInfeasible) == 0,
                Invalid,
                "problems that are allowed to be infeasible have no known schedules to write. Leave out either the schedules or allow-infeasible"
            );
        }
        Ok(())
    }

    /// Fails at once where [`Design::write`] would after the pilots: if the folder cannot be made, or if a set or one
    /// of the first files is in the way. The problems have `n` jobs, and are numbered from `first`.
    pub fn check_folder(
        &self,
        n: usize,
        first: u64,
        format: InstanceFormat,
        folder: impl AsRef<Path>,
        existing: Existing,
    ) -> Result<()> {
        let folder = folder.as_ref();
        self.check_manifest(folder, existing)?;
        let mut numbers = self.numbers(first)?.into_iter().flatten().take(1000);
        let size = |k: u64| self.size_of(((k - first) / self.count.unwrap_or(1)) as usize, n);
        numbers.try_for_each(|k| existing.check(&folder.join(self.file_name(size(k), k, format))))
    }

    fn file_name(&self, n: usize, number: u64, format: InstanceFormat) -> String {
        match self.corner {
            Some(_) => format!("{CORNER_CASE}_{number:06}.{format}"),
            None => file_name(n, number, format.name()),
        }
    }

    fn check_manifest(&self, folder: &Path, existing: Existing) -> Result<()> {
        if folder.ancestors().find(|path| path.exists()).is_some_and(|path| !path.is_dir()) {
            Runtime::default().create_folder(folder)?;
        }
        if self.selection.is_part() { Ok(()) } else { existing.check(&folder.join(MANIFEST)) }
    }

    /// The format for its problems if none is chosen: `mm` for modes, `sch` for lags, and else `rcp`.
    pub fn usual_format(&self) -> InstanceFormat {
        if self.corner == Some(Kind::Modes) || self.any(&InstanceOptions::has_modes) {
            InstanceFormat::Mm
        } else if self.corner == Some(Kind::Lags) || self.any(&InstanceOptions::has_lags) {
            InstanceFormat::Sch
        } else {
            InstanceFormat::Rcp
        }
    }

    /// As [`Sample::write_instances`], with the cell in the manifest if there are several.
    ///
    /// The cells take the posets in order: those of [`Design::networks`], or any [`Design::instances`] others.
    /// `progress` is as for [`Generator::write_file`](crate::Generator::write_file).
    ///
    /// A part, by [`Design::only`] or [`Design::shard`], removes no file and adds its rows to the folder's manifest.
    pub fn write(
        &self,
        networks: Vec<Sample>,
        seed: u64,
        format: InstanceFormat,
        folder: impl AsRef<Path>,
        existing: Existing,
        mut progress: impl FnMut(u64, u64) -> ControlFlow<()>,
    ) -> Result<()> {
        self.write_set(networks, seed, format, folder.as_ref(), existing, &mut progress)
    }

    fn write_set(
        &self,
        mut networks: Vec<Sample>,
        seed: u64,
        format: InstanceFormat,
        folder: &Path,
        existing: Existing,
        progress: &mut dyn FnMut(u64, u64) -> ControlFlow<()>,
    ) -> Result<()> {
        let n = networks.first().and_then(Sample::spec).map_or(1, |spec| spec.n());
        self.check_format(n, format)?;
        self.check_manifest(folder, existing)?;
        let runtime = networks.first().map_or(Runtime::default(), |sample| sample.runtime);
        let first =
            networks.first().map_or(0, |sample| sample.first_number() - sample.place.unwrap_or(0));
        let total = self.total(&mut networks)?;
        let has_traits = self.corner.is_some();
        let are_own = networks.iter().all(|sample| sample.place.is_some());
        ensure!(are_own || !has_traits, Invalid, "corner cases draw their own networks");
        let has_optima = has_traits || self.any(&|options| options.whole(KnownOptimum) == 1);
        let columns = Columns { has_optima, has_traits, ..Columns::of(format) };
        let factors = self.cell(0)?.1.into_iter().map(|(name, _)| format!("cell_{name}"));
        let heading = columns.heading(&cell_columns(self, "cell", factors));
        let of_networks = |sample: &Sample| {
            let own =
                || fingerprint::of_networks(sample.spec().map(|spec| (spec, None)).into_iter());
            self.fingerprint(sample.design_networks.unwrap_or_else(own), first, format)
        };
        let design = networks.first().map(of_networks).transpose()?;
        let set = Set {
            design: self,
            seed,
            format,
            columns,
            count: if self.is_open_ended() { u64::MAX } else { self.count.unwrap_or(1) },
            places: match networks.is_empty() && self.selection.is_part() {
                true => Vec::new(),
                false => self.selection.places(first, total.unwrap_or(u64::MAX - first))?,
            },
            heaviest: (0..self.cells()?)
                .map(|cell| self.options_of(cell))
                .max_by_key(|options| options.bytes(n, n * n / 4))
                .unwrap_or_default(),
            ledger: Ledger { folder, existing, runtime, heading, design },
        };
        runtime.create_folder(folder)?;
        let expected = if total.is_some() || self.selection.is_part() {
            selection::count(&set.places)
        } else {
            0
        };
        let body = &mut |add: &mut dyn FnMut(&str) -> Result<()>, record: Record| {
            let (mut done, mut passed) = (0, 0);
            for sample in std::mem::take(&mut networks) {
                passed = set.write_sample(sample, passed, record, &mut |rows| {
                    done += rows.len() as u64;
                    rows.iter().try_for_each(|row| add(row))?;
                    report(progress, done, expected)
                })?;
            }
            ensure!(
                done >= expected,
                Invalid,
                "the networks ran out after {passed}: each problem takes one of its own"
            );
            Ok(())
        };
        match self.selection.is_part() {
            true => set.ledger.part(seed, &|number| set.has(number.wrapping_sub(first)), body),
            false => set.ledger.whole(body),
        }
    }

    /// Whether it writes any number of networks that it is given.
    fn is_open_ended(&self) -> bool {
        self.count.is_none() && self.cells().is_ok_and(|cells| cells == 1)
    }

    /// The instances of the whole set, unless they are as many as the networks and that does not matter.
    fn total(&self, networks: &mut [Sample]) -> Result<Option<u64>> {
        let needed = if self.is_open_ended() { u64::MAX } else { self.instances()? };
        let are_planned = networks.iter().all(|sample| sample.place.is_some());
        if are_planned
            && (self.selection.is_part() || !self.is_open_ended() && !networks.is_empty())
        {
            return self.instances().map(Some);
        } else if self.is_open_ended() && !self.selection.is_part() {
            return Ok(None);
        }
        let mut available = Some(0u64);
        for sample in networks {
            available = available
                .zip(sample.available(needed)?)
                .map(|(sum, more)| sum.saturating_add(more));
        }
        match available {
            None if self.is_open_ended() && self.selection.is_sharded() => Err(Error::Invalid(
                "the networks are too many to count in advance, and a shard needs their count. Give it with --count".into(),
            )),
            _ if self.is_open_ended() => Ok(available),
            _ => self.check_networks(available.unwrap_or(needed)).map(|()| Some(needed)),
        }
    }
}

/// The columns of a cell, each after a comma. A design of one cell has none.
fn cell_columns(design: &Design, first: &str, levels: impl Iterator<Item = String>) -> String {
    if design.cells().is_ok_and(|cells| cells > 1) {
        levels.fold(format!(",{first}"), |columns, level| format!("{columns},{level}"))
    } else {
        String::new()
    }
}

/// A set that is being written.
struct Set<'a> {
    design: &'a Design,
    seed: u64,
    format: InstanceFormat,
    columns: Columns,
    /// The instances in a cell.
    count: u64,
    /// The places in the design of the problems that are selected.
    places: Vec<Range<u64>>,
    /// The options of the cell that takes most memory.
    heaviest: InstanceOptions,
    ledger: Ledger<'a>,
}

impl Set<'_> {
    fn has(&self, place: u64) -> bool {
        let run = self.places.get(self.places.partition_point(|run| run.end <= place));
        run.is_some_and(|run| run.contains(&place))
    }

    /// The sample begins at `place`, unless it says otherwise. Returns the place after it.
    fn write_sample(
        &self,
        mut sample: Sample,
        place: u64,
        record: Record,
        take: &mut dyn FnMut(Vec<String>) -> Result<()>,
    ) -> Result<u64> {
        let (first, mut place) = (sample.first_number(), sample.place.unwrap_or(place));
        if let Some(kind) = self.design.corner {
            let count = sample.available(u64::MAX)?.unwrap_or(0);
            return self
                .write_corner_cases(kind, first..first + count, record, take)
                .map(|()| place + count);
        }
        let (start, keeps_edges) =
            (place, sample.has_own_edges() && self.format.holds_implied_arcs());
        // No poset has more covers than that.
        let heaviest = self.heaviest.clone();
        sample.work_bytes = Box::new(move |n| heaviest.bytes(n, n * n / 4));
        let each = |k, rows: &mut Matrix, sink: &mut Sink<Option<String>>| {
            let place = start + (k - first);
            let row = match keeps_edges {
                _ if self.design.selection.is_part() && !self.has(place) => None,
                true => {
                    let dag = Dag::from_graph(rows.clone())?;
                    Some(self.write_one(k, place, &dag.poset, Some(&dag), record)?)
                }
                false => Some(self.write_one(
                    k,
                    place,
                    &Poset::from_order(rows.clone()),
                    None,
                    record,
                )?),
            };
            sink.items.push(row);
            Ok(())
        };
        sample.scan(
            if keeps_edges { Relation::Edges } else { Relation::Closure },
            each,
            |rows| {
                place += rows.len() as u64;
                take(rows.into_iter().flatten().collect())
            },
        )?;
        Ok(place)
    }

    fn write_corner_cases(
        &self,
        kind: Kind,
        numbers: Range<u64>,
        record: Record,
        take: &mut dyn FnMut(Vec<String>) -> Result<()>,
    ) -> Result<()> {
        const BATCH: usize = 32;
        let write = |number: u64| {
            let instance = corner::draw(kind, &self.design.without, self.seed, number);
            let name = self.design.file_name(0, number, self.format);
            let provenance = self.save(&name, &instance, kind == Kind::Modes, record)?;
            Ok(self.columns.row(&name, &instance.poset()?, &instance, "") + &provenance)
        };
        let work = |(): &mut (), first: u64, emit: Emit<Vec<String>>| {
            emit((first..numbers.end).take(BATCH).map(write).collect::<Result<_>>()?)
        };
        let threads =
            self.ledger.runtime.workers((numbers.end - numbers.start).div_ceil(BATCH as u64), 0, 0);
        run_in_order(&mut vec![(); threads], numbers.clone().step_by(BATCH), work, take)
    }

    /// Returns its row of the manifest.
    fn write_one(
        &self,
        k: u64,
        place: u64,
        poset: &Poset,
        dag: Option<&Dag>,
        record: Record,
    ) -> Result<String> {
        crate::interrupt::checkpoint();
        let Self { design, seed, .. } = self;
        let cell = place
            .checked_div(self.count)
            .filter(|&cell| design.cells().is_ok_and(|cells| cell < cells as u64));
        let surplus = || Error::Invalid(format!("there are more posets than the design's {place}"));
        let cell = cell.ok_or_else(surplus)?;
        let (options, levels) = design.cell(cell as usize)?;
        let instance = match dag {
            Some(dag) => Instance::of_dag(dag, &options, *seed, k)?,
            None => Instance::new(poset, &options, *seed, k)?,
        };
        let name = design.file_name(poset.n(), k, self.format);
        let provenance = self.save(&name, &instance, options.has_modes(), record)?;
        let cell =
            cell_columns(design, &(cell + 1).to_string(), levels.into_iter().map(|level| level.1));
        Ok(self.columns.row(&name, poset, &instance, &cell) + &provenance)
    }

    /// Saves a problem, and its known schedule if that was asked for. Returns the end of its row, which says so.
    fn save(
        &self,
        name: &str,
        instance: &Instance,
        has_modes: bool,
        record: Record,
    ) -> Result<String> {
        let (Ledger { folder, existing, runtime, design, .. }, format) =
            (&self.ledger, self.format);
        let design = design.as_deref().unwrap_or_default();
        let known = self.design.writes_schedules.then(|| instance.schedule()).flatten();
        record(name, known.is_some())?;
        formats::save(instance, &folder.join(name), format, *existing, *runtime)?;
        let Some(known) = known else { return Ok([",", design, ",\n"].concat()) };
        let path = schedules::path_in(folder, name);
        let table =
            schedules::table(&known, &schedules::names_in(format, instance.jobs()), has_modes);
        runtime.create_folder(&folder.join(SCHEDULES))?;
        runtime.save(&path, *existing, |out| {
            out.write_all(table.as_bytes()).map_err(Error::io("write", &path))
        })?;
        let stem = name.split_once('.').map_or(name, |(stem, _)| stem);
        Ok(format!(",{design},{SCHEDULES}/{stem}.csv\n"))
    }
}
