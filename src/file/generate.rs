//! Generating into a file.

use std::fs::File;
use std::ops::{ControlFlow, Range};
use std::path::Path;

use super::Existing;
use super::draft::Draft;
use super::header::Header;
use super::place::check_regular;
use crate::batch::pieces::{self, Pieces};
use crate::batch::schedule::piece_size;
use crate::batch::worker::Worker;
use crate::bits::layout::Layout;
use crate::error::ensure;
use crate::request::Plan;
use crate::{Error, Generator, Relation, Result};

/// Which posets go into a file, and how. See [`Generator::write_file`].
#[derive(Clone, Debug)]
#[must_use]
pub struct FileOptions {
    first: u64,
    count: u64,
    shard: (u64, u64),
    relation: Option<Relation>,
    existing: Existing,
}

impl FileOptions {
    /// Posets `first .. first + count`, in a new file.
    pub fn new(first: u64, count: u64) -> Self {
        Self { first, count, shard: (0, 1), relation: None, existing: Existing::Keep }
    }

    /// Only part `index` (from 0) of `shards` equal parts, for [`merge`](crate::merge) to join.
    pub fn shard(self, index: u64, shards: u64) -> Self {
        Self { shard: (index, shards), ..self }
    }

    /// What records hold, in place of [`Spec::natural_relation`](crate::Spec::natural_relation).
    pub fn relation(self, relation: Relation) -> Self {
        Self { relation: Some(relation), ..self }
    }

    /// What to do if the file exists.
    pub fn existing(self, existing: Existing) -> Self {
        Self { existing, ..self }
    }

    /// The numbers of the posets that these options select.
    pub fn numbers(&self) -> Result<Range<u64>> {
        let (index, shards) = self.shard;
        ensure!(
            index < shards,
            Invalid,
            "there is no shard {index} of {shards}: shards count from 0, so the first number must be less than the second"
        );
        pieces::numbers(self.first, self.count)?;
        let cut = |index: u64| {
            self.first + (u128::from(self.count) * u128::from(index) / u128::from(shards)) as u64
        };
        Ok(cut(index)..cut(index + 1))
    }
}

impl Generator {
    /// Writes a binary file. The generator's position plays no part, and does not move.
    ///
    /// `progress` gets the posets done and their total, on the calling thread. If it breaks, the
    /// result is [`Error::Cancelled`] and the file is left unfinished, for [`Existing::Resume`].
    /// Other programs must not truncate the file meanwhile: that is an error, or raises SIGBUS.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use posetgen::{FileOptions, Generator, PosetFile, Request};
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("posets.bin");
    /// let mut generator = Generator::new(&Request::new(32, 1).build()?)?;
    /// generator.write_file(&path, &FileOptions::new(0, 1000), |_, _| ControlFlow::Continue(()))?;
    ///
    /// let file = PosetFile::open(&path)?;
    /// assert_eq!(file.record(999)?.len(), 32 * 4);
    /// assert_eq!(Some(file.poset(999)?), generator.nth(999));
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn write_file(
        &mut self,
        path: impl AsRef<Path>,
        options: &FileOptions,
        progress: impl FnMut(u64, u64) -> ControlFlow<()>,
    ) -> Result<()> {
        let natural = self.spec().natural_relation();
        let relation = options.relation.unwrap_or(natural);
        relation.check_within(natural)?;
        let blocks = Pieces { numbers: options.numbers()?, size: block_records(&self.plan) };
        let header = Header {
            spec: self.spec().clone(),
            relation,
            numbers: blocks.numbers.clone(),
            job: pieces::numbers(options.first, options.count)?,
            block_records: blocks.size as u32,
            complete: false,
        };
        let layout = header.layout();
        let fill = |worker: &mut Worker, block: Range<u64>, out: &mut [u8]| {
            worker.fill(block.start, layout, relation, out);
            Ok(())
        };
        // With several huge pages in a run, threads seldom meet on one.
        let run = piece_size(&self.plan, self.runtime, header.count(), 8 << 20);
        let runs = Pieces { size: run, ..blocks.clone() }.len();
        let (runtime, workers) = (self.runtime, self.workers(runs, blocks.size)?);
        Draft::open(path.as_ref(), header, options.existing, runtime)?
            .finish(workers, run, fill, progress)
    }
}

/// The posets in a block. Files of all releases must agree on it, to resume and to merge.
fn block_records(plan: &Plan) -> u64 {
    let by_bytes = (1 << 20) / Layout::packed(plan.spec.n()).record_bytes().max(1);
    let by_time = 2e7 / plan.cost.frozen.nanos;
    1 << (by_bytes as u64).min(by_time as u64).max(plan.cost.frozen.group).ilog2()
}

/// The seed in a file's header, finished or not, for resuming a run whose seed was drawn. It is
/// `None` if the file is missing or empty.
pub fn stored_seed(path: impl AsRef<Path>) -> Result<Option<u64>> {
    let path = path.as_ref();
    check_regular(path)?;
    if path.metadata().map_or(true, |found| found.len() == 0) {
        return Ok(None);
    }
    let file = File::open(path).map_err(Error::io("open", path))?;
    Ok(Some(Header::read(file, path)?.spec.seed()))
}
