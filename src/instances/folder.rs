//! A benchmark set: a folder of instances and its manifest.

use std::ops::ControlFlow;
use std::path::Path;

use super::{Design, Instance, InstanceFormat, InstanceOptions, manifest};
use crate::bits::matrix::Matrix;
use crate::error::ensure;
use crate::file::report;
use crate::scan::{Sink, file_name};
use crate::{Dag, Error, Existing, Poset, Relation, Result, Runtime, Sample};

const MANIFEST: &str = "manifest.csv";

impl Sample<'_> {
    /// Writes an instance for each poset into `folder`, one a file, and `manifest.csv` with each
    /// one's number, seed and indicators. The manifest appears last, when the set is whole.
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
    /// Fails if a cell's options do not suit `n` jobs, or if the format cannot hold its modes or lags.
    pub fn check_format(&self, n: usize, format: InstanceFormat) -> Result<()> {
        (0..self.cells()?).map(|cell| self.options_of(cell)).try_for_each(|options| {
            options
                .check(n)
                .and_then(|()| format.check_holds(options.has_modes(), options.has_lags()))
        })
    }

    /// The format for its problems if none is chosen: `mm` for modes, `sch` for lags, and else `rcp`.
    pub fn usual_format(&self) -> InstanceFormat {
        let any = |has: fn(&InstanceOptions) -> bool| {
            (0..self.cells().unwrap_or(0)).any(|cell| has(&self.options_of(cell)))
        };
        match (any(InstanceOptions::has_modes), any(InstanceOptions::has_lags)) {
            (true, _) => InstanceFormat::Mm,
            (_, true) => InstanceFormat::Sch,
            _ => InstanceFormat::Rcp,
        }
    }

    /// As [`Sample::write_instances`], with the cell in the manifest if there are several.
    ///
    /// The cells take the posets in order, and there must be [`Design::instances`] of them: those of
    /// [`Design::networks`], or any others. `progress` is as for
    /// [`Generator::write_file`](crate::Generator::write_file).
    pub fn write(
        &self,
        networks: Vec<Sample>,
        seed: u64,
        format: InstanceFormat,
        folder: impl AsRef<Path>,
        existing: Existing,
        mut progress: impl FnMut(u64, u64) -> ControlFlow<()>,
    ) -> Result<()> {
        let open_ended = self.count.is_none() && self.cells()? == 1;
        let (folder, total) = (folder.as_ref(), if open_ended { 0 } else { self.instances()? });
        let count = if open_ended { u64::MAX } else { self.count.unwrap_or(1) };
        let n = networks.first().and_then(Sample::spec).map_or(1, |spec| spec.n());
        self.check_format(n, format)?;
        let cells = self.cells()?;
        // One cell alone has no columns.
        let columns = |first: String, rest: &mut dyn Iterator<Item = String>| -> String {
            [first]
                .into_iter()
                .chain(rest)
                .filter(|_| cells > 1)
                .map(|text| format!(",{text}"))
                .collect()
        };
        let headings = columns(
            "cell".into(),
            &mut self.cell(0)?.1.into_iter().map(|(name, _)| format!("cell_{name}")),
        );
        let runtime = networks.first().map_or(Runtime::default(), |sample| sample.runtime);
        runtime.create_folder(folder)?;
        let write_one = |k: u64, place: u64, poset: &Poset, dag: Option<&Dag>| {
            let cell = place.checked_div(count).filter(|&cell| cell < cells as u64);
            let cell = cell.ok_or_else(|| {
                Error::Invalid(format!("there are more posets than the design's {place}"))
            })?;
            let (options, levels) = self.cell(cell as usize)?;
            let instance = match dag {
                Some(dag) => Instance::of_dag(dag, &options, seed, k)?,
                None => Instance::new(poset, &options, seed, k)?,
            };
            let name = file_name(poset.n(), k, format.name());
            let path = folder.join(&name);
            runtime.save(&path, existing, |out| {
                out.write_all(instance.try_render(format)?.as_bytes())
                    .map_err(Error::io("write", &path))
            })?;
            let cell =
                columns((cell + 1).to_string(), &mut levels.into_iter().map(|level| level.1));
            Ok(manifest::row(&name, poset, &instance, format, &cell))
        };
        runtime.save(folder.join(MANIFEST), existing, |out| {
            writeln!(out, "{}{headings}{}", manifest::FIRST, manifest::last(format))
                .map_err(Error::output)?;
            let mut done = 0;
            for sample in networks {
                let (first, before) = (sample.first_number(), done);
                let keeps_edges = sample.has_own_edges() && format.holds_implied_arcs();
                let each = |k, rows: &mut Matrix, sink: &mut Sink<String>| {
                    let place = before + (k - first);
                    let row = match keeps_edges {
                        true => Dag::from_graph(rows.clone())
                            .and_then(|dag| write_one(k, place, &dag.poset, Some(&dag))),
                        false => write_one(k, place, &Poset::from_order(rows.clone()), None),
                    };
                    row.map(|row| sink.items.push(row))
                };
                sample.scan(
                    if keeps_edges { Relation::Edges } else { Relation::Closure },
                    each,
                    |rows| {
                        done += rows.len() as u64;
                        out.write_all(rows.concat().as_bytes()).map_err(Error::output)?;
                        report(&mut progress, done, total)
                    },
                )?;
            }
            ensure!(
                done >= total,
                Invalid,
                "the design needs {total} posets, and there are {done}"
            );
            Ok(())
        })
    }
}
