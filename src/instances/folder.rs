//! A benchmark set: a folder of instances and its manifest.

use std::ops::ControlFlow;
use std::path::Path;

use super::{Design, Instance, InstanceFormat, InstanceOptions, resources};
use crate::bits::matrix::Matrix;
use crate::error::ensure;
use crate::file::report;
use crate::scan::{Sink, file_name};
use crate::{Dag, Error, Existing, Poset, Relation, Result, Runtime, Sample};

const MANIFEST: &str = "manifest.csv";
const COLUMNS: &str = "file,number,seed,n,relations,order_strength,covers,height,width,components,i2,\
                       resources,resource_factor,resource_strength,critical_path,total_duration";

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
        let (headings, cells) = self.all_cells(n)?;
        let runtime = networks.first().map_or(Runtime::default(), |sample| sample.runtime);
        runtime.create_folder(folder)?;
        let write_one = |k: u64, place: u64, poset: &Poset, dag: Option<&Dag>| {
            let cell = place.checked_div(count).and_then(|cell| cells.get(cell as usize));
            let cell = cell.ok_or_else(|| {
                Error::Invalid(format!("there are more posets than the design's {place}"))
            })?;
            let instance = match dag {
                Some(dag) => Instance::of_dag(dag, &cell.options, seed, k)?,
                None => Instance::new(poset, &cell.options, seed, k)?,
            };
            let name = file_name(poset.n(), k, format.name());
            let path = folder.join(&name);
            runtime.save(&path, existing, |out| {
                out.write_all(instance.render(format).as_bytes()).map_err(Error::io("write", &path))
            })?;
            Ok(manifest_row(&name, poset, &instance, format) + &cell.columns + "\n")
        };
        runtime.save(folder.join(MANIFEST), existing, |out| {
            writeln!(out, "{COLUMNS}{headings}").map_err(Error::output)?;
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

fn manifest_row(name: &str, poset: &Poset, instance: &Instance, format: InstanceFormat) -> String {
    let (n, height) = (poset.n(), poset.height());
    let serial = if n > 1 { (height - 1) as f64 / (n - 1) as f64 } else { 1.0 };
    let (factor, strength) = resources::indicators(instance);
    let resources = match format {
        InstanceFormat::Rcp | InstanceFormat::Sm => {
            format!("{},{factor:.6},{strength:.6}", instance.resources())
        }
        _ => "0,,".into(),
    };
    format!(
        "{name},{},{},{n},{},{:.6},{},{height},{},{},{serial:.6},{resources},{},{}",
        instance.number,
        instance.seed,
        poset.relation_count(),
        poset.order_strength(),
        poset.cover_count(),
        poset.width(),
        poset.component_count(),
        instance.critical_path(),
        instance.durations.iter().sum::<u32>(),
    )
}
