//! The manifest's column `design`: a checksum of all that decides which problem has which number. Parts of one design
//! agree on it, whichever release writes them, so the texts that it is taken of must never change.

use std::fmt::Write;

use super::Design;
use super::idle::why_idle;
use crate::{InstanceFormat, InstanceOption, InstanceOptions, Result, Spec, Trait};

/// That of a design's networks, from each combination of their constraints and the length of chain that was given.
pub fn of_networks<'a>(specs: impl Iterator<Item = (&'a Spec, Option<u64>)>) -> u32 {
    let mut text = String::new();
    for (spec, length) in specs {
        let (p, dimension) = (spec.p().unwrap_or(0.0), spec.dimension().or(length).unwrap_or(0));
        let law = [spec.method() as u32, spec.natural().into(), spec.unlabelled().into()];
        let _ =
            write!(text, "{} {} {} {law:?} {p} {dimension}", spec.n(), spec.seed(), spec.stream());
        for (constraint, range) in spec.constraints.iter() {
            let _ = write!(text, " {}:{}:{}", constraint as u32, range.start(), range.end());
        }
        text.push('\n');
    }
    crc32fast::hash(text.as_bytes())
}

impl Design {
    /// It begins with a letter, so that a spreadsheet does not take it for a number.
    pub(super) fn fingerprint(
        &self,
        networks: u32,
        first: u64,
        format: InstanceFormat,
    ) -> Result<String> {
        let mut text = format!("{networks} {format}");
        // The count and the first number only decide which cell a problem lies in.
        if self.cells()? > 1 {
            let _ = write!(text, " {} {first}", self.count.unwrap_or(1));
        }
        if let Some(kind) = self.corner {
            let without = Trait::ALL.iter().filter(|each| self.without.contains(each));
            text.extend(
                [" ", &(kind as u32).to_string()]
                    .into_iter()
                    .chain(without.map(|each| each.name())),
            );
        }
        let (mut checksum, usual) = (crc32fast::Hasher::new(), InstanceOptions::default());
        for cell in 0..self.cells()? {
            let options = self.options_of(cell);
            let matters = |&option: &InstanceOption| {
                options.get(option) != usual.get(option)
                    && why_idle(option, &options, Some(format)).is_none()
            };
            for option in InstanceOption::ALL.iter().copied().filter(matters) {
                let (low, high) = options.ends(option);
                let _ = write!(text, " {}:{low}:{high}", option.name());
            }
            checksum.update(text.as_bytes());
            text.replace_range(.., "\n");
        }
        Ok(format!("d{:08x}", checksum.finalize()))
    }
}
