//! Posets into memory: one at a time, or a batch.

use std::fmt;
use std::ops::Range;

use super::pieces::{self, Pieces};
use super::schedule::{PIECE_BYTES, piece_size};
use super::worker::Worker;
use super::{Emit, Runtime, run_in_order};
use crate::bits::layout::Layout;
use crate::bits::memory;
use crate::error::ensure;
use crate::request::Plan;
use crate::samplers::StartChoice;
use crate::{Poset, Relation, Result, Spec};

/// Draws the posets of a [`Spec`] in order, from any starting number.
///
/// ```
/// use posetgen::{Generator, Relation, Request};
///
/// let mut generator = Generator::new(&Request::new(20, 1).build()?)?;
/// let tenth = generator.nth(9).unwrap();
///
/// let mut rows = vec![0; 1000 * generator.words_per_poset()];
/// generator.seek(0);
/// generator.fill(1000, Relation::Closure, &mut rows)?;
/// assert_eq!(tenth.rows(), &rows[9 * 20..10 * 20]);
/// # Ok::<(), posetgen::Error>(())
/// ```
pub struct Generator {
    pub(crate) plan: Plan,
    pub(crate) runtime: Runtime,
    /// At least one. More are added when a call first needs them.
    workers: Vec<Worker>,
    position: u64,
    /// The group that single posets and the ragged ends of batches are served from.
    cache: Vec<u8>,
    cached: Range<u64>,
    current: Poset,
}

impl Generator {
    /// A generator at poset 0, with the default [`Runtime`].
    pub fn new(spec: &Spec) -> Result<Self> {
        Self::with_runtime(spec, Runtime::default())
    }

    /// As [`Generator::new`], with a choice of threads and vector tier.
    pub fn with_runtime(spec: &Spec, runtime: Runtime) -> Result<Self> {
        Self::from_origin(spec, StartChoice::Any, runtime)
    }

    /// For reference samples, which choose where the chain on Hasse diagrams begins.
    pub(crate) fn from_origin(spec: &Spec, origin: StartChoice, runtime: Runtime) -> Result<Self> {
        let plan = Plan { origin, ..Plan::new(spec, runtime.simd)? };
        let cache_records =
            if plan.cost.frozen.group == 1 { 0 } else { plan.cost.frozen.group as usize };
        Ok(Self {
            workers: vec![Worker::new(&plan)?],
            cache: memory::zeroed(cache_records * Layout::wide(spec.n()).record_bytes())?,
            cached: 0..0,
            current: Poset::from_order(Poset::empty_graph(spec.n())?),
            position: 0,
            plan,
            runtime,
        })
    }

    /// What is being drawn.
    pub fn spec(&self) -> &Spec {
        &self.plan.spec
    }

    /// The number of the next poset.
    pub fn next_number(&self) -> u64 {
        self.position
    }

    /// Makes poset `k` the next one, in constant time.
    pub fn seek(&mut self, k: u64) {
        self.position = k;
    }

    /// The words that one poset takes in [`Generator::fill`]: `n` rows of `n.div_ceil(64)`.
    pub fn words_per_poset(&self) -> usize {
        self.current.rows().len()
    }

    /// Lends the next poset, which saves the iterator's copy. It fails only when the numbers run out, at 2⁶⁴ − 1.
    pub fn next_poset(&mut self) -> Result<&Poset> {
        let numbers = pieces::numbers(self.position, 1)?;
        let mut current = std::mem::replace(&mut self.current, Poset::empty());
        self.fill_ragged(
            numbers,
            Relation::Closure,
            bytemuck::cast_slice_mut(current.order_mut().data_mut()),
        );
        self.current = current;
        self.position += 1;
        Ok(&self.current)
    }

    /// Writes the next `count` posets to the start of `rows`, each laid out as [`Poset::rows`].
    pub fn fill(&mut self, count: usize, relation: Relation, rows: &mut [u64]) -> Result<()> {
        self.fill_prepared(count, relation, rows, |rows| rows)
    }

    /// As [`Generator::fill`], for words that `prepare` must see first. Each thread calls it on the piece that it is
    /// about to fill.
    pub(crate) fn fill_prepared<Word: Send>(
        &mut self,
        count: usize,
        relation: Relation,
        rows: &mut [Word],
        prepare: fn(&mut [Word]) -> &mut [u64],
    ) -> Result<()> {
        relation.check_within(self.spec().natural_relation())?;
        let numbers = pieces::numbers(self.position, count as u64)?;
        let (words, given) = (self.words_per_poset(), rows.len());
        ensure!(
            count.checked_mul(words).is_some_and(|needed| needed <= given),
            Invalid,
            "the buffer is too short: {count} posets of {words} words do not fit in {given} words"
        );
        if words > 0 {
            let group = self.plan.cost.frozen.group;
            let start =
                numbers.start.checked_next_multiple_of(group).unwrap_or(u64::MAX).min(numbers.end);
            let end = (numbers.end & !(group - 1)).max(start);
            let (head, rest) =
                rows[..count * words].split_at_mut(words * (start - numbers.start) as usize);
            let (body, tail) = rest.split_at_mut(words * (end - start) as usize);
            self.fill_ragged(
                numbers.start..start,
                relation,
                bytemuck::cast_slice_mut(prepare(head)),
            );
            self.fill_groups(start..end, relation, body, prepare)?;
            self.fill_ragged(end..numbers.end, relation, bytemuck::cast_slice_mut(prepare(tail)));
        }
        self.position = numbers.end;
        Ok(())
    }

    /// Fills `out` with posets that lie in one group.
    fn fill_ragged(&mut self, numbers: Range<u64>, relation: Relation, out: &mut [u8]) {
        let (layout, group) = (Layout::wide(self.spec().n()), self.plan.cost.frozen.group);
        let worker = &mut self.workers[0];
        if out.is_empty() {
            return;
        } else if group == 1 {
            return worker.fill(numbers.start, layout, relation, out);
        }
        if numbers.start < self.cached.start || numbers.end > self.cached.end {
            let (first, few) = (numbers.start / group * group, self.plan.cost.first_few);
            // A generator's very first posets do not wait for the rest of their group.
            let size =
                if self.cached.is_empty() && numbers.end - first <= few { few } else { group };
            self.cached = first..first.saturating_add(size);
            let cache = &mut self.cache[..pieces::count(&self.cached) * layout.record_bytes()];
            worker.fill(first, layout, self.plan.spec.natural_relation(), cache);
        }
        let offset = (numbers.start - self.cached.start) as usize * layout.record_bytes();
        out.copy_from_slice(&self.cache[offset..][..out.len()]);
        worker.convert(layout, relation, out);
    }

    fn fill_groups<Word: Send>(
        &mut self,
        numbers: Range<u64>,
        relation: Relation,
        mut out: &mut [Word],
        prepare: fn(&mut [Word]) -> &mut [u64],
    ) -> Result<()> {
        if out.is_empty() {
            return Ok(());
        }
        let (layout, pieces) = (Layout::wide(self.spec().n()), self.pieces(numbers));
        let jobs = pieces.iter().map(|piece| {
            let words = pieces::count(&piece) * layout.record_bytes() / 8;
            (piece.start, out.split_off_mut(..words).unwrap_or_default())
        });
        let work = |worker: &mut Worker, (first, out): (u64, &mut [Word]), _: Emit<()>| {
            worker.fill(first, layout, relation, bytemuck::cast_slice_mut(prepare(out)));
            Ok(())
        };
        run_in_order(self.workers(pieces.len(), 0)?, jobs, work, Ok)
    }

    /// The numbers, cut to suit the sampler.
    pub(crate) fn pieces(&self, numbers: Range<u64>) -> Pieces {
        let size = piece_size(&self.plan, self.runtime, numbers.end - numbers.start, PIECE_BYTES);
        Pieces { numbers, size }
    }

    /// A worker for each thread, if there are so many jobs and each thread also holds `held` records.
    pub(crate) fn workers(&mut self, jobs: u64, held: u64) -> Result<&mut [Worker]> {
        let n = self.spec().n();
        let records = (held as usize + 2) * Layout::packed(n).record_bytes();
        let threads = self.runtime.workers(jobs, n, self.plan.cost.scratch_bytes + records);
        while self.workers.len() < threads {
            self.workers.push(Worker::new(&self.plan)?);
        }
        Ok(&mut self.workers[..threads])
    }
}

impl Iterator for Generator {
    type Item = Poset;

    fn next(&mut self) -> Option<Poset> {
        self.next_poset().ok().cloned()
    }

    /// Skips in constant time.
    fn nth(&mut self, skipped: usize) -> Option<Poset> {
        self.seek(self.position.saturating_add(skipped as u64));
        self.next()
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Generator");
        fields.field("spec", self.spec()).field("position", &self.position).finish_non_exhaustive()
    }
}
