//! Instances into files.

use std::io::Write;
use std::path::Path;

use super::text::{Guarded, Text};
use super::{InstanceFormat, losses};
use crate::{Error, Existing, Instance, Result, Runtime};

pub fn write(instance: &Instance, format: InstanceFormat, out: &mut dyn Write) -> Result<()> {
    losses::check(instance, format)?;
    let padded = losses::gains_a_resource(instance, format).then(|| with_idle_resource(instance));
    let mut text = Text::new(out);
    (format.row().write)(padded.as_ref().unwrap_or(instance), &mut text)?;
    text.finish()
}

fn with_idle_resource(instance: &Instance) -> Instance {
    let mut padded = instance.clone();
    let (old, new) = (&instance.problem.modes, &mut padded.problem.modes);
    let row = |row: usize| [0].iter().chain(&old.demands[row * old.width..][..old.width]);
    (new.demands, new.width) =
        ((0..old.durations.len()).flat_map(row).copied().collect(), old.width + 1);
    padded.problem.capacities = vec![1];
    padded
}

pub fn save(
    instance: &Instance,
    path: &Path,
    format: InstanceFormat,
    existing: Existing,
    runtime: Runtime,
) -> Result<()> {
    runtime.save(path, existing, |out| {
        write(instance, format, out).map_err(|error| match error {
            Error::Io { source, .. } => Error::io("write", path)(source),
            other => other,
        })
    })
}

pub fn render(instance: &Instance, format: InstanceFormat) -> Result<String> {
    let mut text = Guarded(Vec::new());
    write(instance, format, &mut text).map_err(|error| match error {
        Error::Io { .. } => Error::Memory(2 * text.0.len()),
        other => other,
    })?;
    Ok(String::from_utf8(text.0).expect("every format is ASCII"))
}

/// A comment that says where an instance comes from, if it was drawn.
pub fn credit(instance: &Instance, mark: &str, text: &mut Text) {
    if let Some((seed, number)) = instance.drawn_with() {
        text.format(format_args!("{mark} posetgen: seed {seed}, number {number}\n"));
    }
}
