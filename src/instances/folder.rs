//! A benchmark set: a folder of instances and its manifest.

use std::fs;
use std::path::Path;

use super::{Instance, InstanceFormat, InstanceOptions, resources};
use crate::sample::Sink;
use crate::{Error, Existing, Poset, Result, Sample, save};

const MANIFEST: &str = "manifest.csv";
const COLUMNS: &str = "file,number,seed,n,relations,order_strength,covers,height,width,components,i2,\
                       resources,resource_factor,resource_strength,critical_path,total_duration\n";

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
        let folder = folder.as_ref();
        options.check(self.spec().map_or(1, |spec| spec.n()))?;
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        let write_one = |k, poset: &Poset, sink: &mut Sink<u8>| {
            let instance = Instance::new(poset, options, seed, k)?;
            let name = format!("n{}_{k:06}.{format}", poset.n());
            let path = folder.join(&name);
            save(&path, existing, |out| {
                out.write_all(instance.render(format).as_bytes()).map_err(Error::io("write", &path))
            })?;
            sink.items.extend(manifest_row(&name, poset, &instance, format).bytes());
            Ok(())
        };
        save(folder.join(MANIFEST), existing, |out| {
            out.write_all(COLUMNS.as_bytes()).map_err(Error::output)?;
            self.scan_posets(write_one, |rows| out.write_all(&rows).map_err(Error::output))
        })
    }
}

fn manifest_row(name: &str, poset: &Poset, instance: &Instance, format: InstanceFormat) -> String {
    let (n, height) = (poset.n(), poset.height());
    let serial = if n > 1 { (height - 1) as f64 / (n - 1) as f64 } else { 1.0 };
    let (factor, strength) = resources::indicators(instance);
    let resources = match format {
        InstanceFormat::Stg => "0,,".into(),
        _ => format!("{},{factor:.6},{strength:.6}", instance.resources()),
    };
    format!(
        "{name},{},{},{n},{},{:.6},{},{height},{},{},{serial:.6},{resources},{},{}\n",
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
