//! Selecting a part of a design, as `--only` and `--shard` do. Its problems keep the numbers that they have in the
//! whole.

use std::ops::Range;

use super::Design;
use crate::error::ensure;
use crate::{FileOptions, Result};

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Sorted, and each once.
    only: Option<Vec<u64>>,
    shard: Option<(u64, u64)>,
}

impl Design {
    /// Selects the instances with these numbers, and no others. They come in the order of their numbers.
    pub fn only(mut self, numbers: &[u64]) -> Self {
        let mut numbers = numbers.to_vec();
        numbers.sort_unstable();
        numbers.dedup();
        self.selection.only = Some(numbers);
        self
    }

    /// Selects part `index` (from 0) of `shards` equal parts.
    pub fn shard(mut self, index: u64, shards: u64) -> Self {
        self.selection.shard = Some((index, shards));
        self
    }

    /// The numbers of the selected instances, as runs in order, if the design is numbered from `first`.
    pub fn numbers(&self, first: u64) -> Result<Vec<Range<u64>>> {
        let places = self.selection.places(first, self.instances()?)?;
        Ok(places.into_iter().map(|run| first + run.start..first + run.end).collect())
    }

    /// For the Python package: fails if so many networks are too few.
    #[doc(hidden)]
    pub fn check_networks(&self, available: u64) -> Result<()> {
        let needed = self.instances()?;
        ensure!(
            available >= needed,
            Invalid,
            "the design needs {needed} posets, and there are {available}: each problem takes a network of its own"
        );
        Ok(())
    }
}

pub fn count(places: &[Range<u64>]) -> u64 {
    places.iter().map(|run| run.end - run.start).sum()
}

impl Selection {
    pub fn is_part(&self) -> bool {
        self.only.is_some() || self.shard.is_some()
    }

    pub fn is_sharded(&self) -> bool {
        self.shard.is_some()
    }

    /// Runs of places from 0, in order and none empty, among `total` instances that are numbered from `first`.
    pub fn places(&self, first: u64, total: u64) -> Result<Vec<Range<u64>>> {
        let (index, shards) = self.shard.unwrap_or((0, 1));
        let own = FileOptions::new(first, total).shard(index, shards).numbers()?;
        let mut runs: Vec<Range<u64>> = Vec::new();
        let Some(only) = &self.only else {
            runs.extend((!own.is_empty()).then(|| own.start - first..own.end - first));
            return Ok(runs);
        };
        for &number in only {
            ensure!(
                (first..first + total).contains(&number),
                Invalid,
                "there is no instance {number}: the design has {total}, numbered from {first}"
            );
            match runs.last_mut() {
                _ if !own.contains(&number) => {}
                Some(run) if run.end == number - first => run.end += 1,
                _ => runs.push(number - first..number - first + 1),
            }
        }
        Ok(runs)
    }
}
