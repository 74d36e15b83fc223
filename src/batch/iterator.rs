//! Posets as a rayon iterator, on the caller's own pool.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};

use rayon::iter::plumbing::{
    Consumer, Folder, Producer, ProducerCallback, Reducer, UnindexedConsumer,
};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};

use super::pieces;
use crate::bits::matrix::Matrix;
use crate::{Generator, Poset, Relation, Result, Runtime, Spec};

/// Each thread gets about so many parts, so that none is left idle for long at the end.
const PARTS: usize = 16;

/// A block takes at least about so long to draw, which makes it worth taking a lock.
const BLOCK_NANOS: f64 = 2e4;

/// An indexed parallel iterator over some posets, made by [`Generator::par_take`].
#[derive(Debug)]
#[must_use]
pub struct ParPosets {
    spec: Spec,
    runtime: Runtime,
    numbers: Range<u64>,
    /// Posets are drawn so many at a time, from the multiples of it: a whole number of the sampler's groups.
    block: u64,
    /// Generators that no thread is drawing with, and the signal that one has come back.
    idle: Mutex<Vec<Generator>>,
    returned: Condvar,
}

impl Generator {
    /// The next `count` posets for rayon, the same as those of [`Iterator::take`]. They are drawn on the
    /// pool that runs the iterator, whatever the [`Runtime`]'s threads are.
    ///
    /// Even a few posets are spread over the threads. Each draws with a generator of its own, or waits for
    /// another's if there is no memory for that.
    ///
    /// ```
    /// use posetgen::{Generator, Request};
    /// use rayon::prelude::*;
    ///
    /// let spec = Request::new(20, 1).build()?;
    /// let heights: Vec<usize> = Generator::new(&spec)?.par_take(2000)?.map(|poset| poset.height()).collect();
    /// assert_eq!(heights[1999], Generator::new(&spec)?.nth(1999).unwrap().height());
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn par_take(mut self, count: usize) -> Result<ParPosets> {
        let (numbers, cost) =
            (pieces::numbers(self.next_number(), count as u64)?, self.plan.cost.frozen);
        self.runtime.threads = 1;
        Ok(ParPosets {
            spec: self.spec().clone(),
            runtime: self.runtime,
            numbers,
            block: 1 << ((BLOCK_NANOS / cost.nanos) as u64).min(1024).max(cost.group).ilog2(),
            idle: vec![self].into(),
            returned: Condvar::new(),
        })
    }
}

/// A generator that goes back when it is dropped. None runs the user's code meanwhile, so waiting for one is safe.
struct Borrowed<'a>(&'a ParPosets, Option<Generator>);

impl Drop for Borrowed<'_> {
    fn drop(&mut self) {
        self.0.idle.lock().unwrap_or_else(PoisonError::into_inner).extend(self.1.take());
        self.0.returned.notify_one();
    }
}

impl ParPosets {
    fn undivided(&self) -> Part<'_> {
        Part { whole: self, numbers: self.numbers.clone(), front: None, back: None }
    }

    /// The length below which a part is not cut.
    fn least(&self) -> usize {
        (self.len() / (PARTS * rayon::current_num_threads())).max(1)
    }

    /// The block of poset `k`, not yet drawn.
    fn block_of(&self, k: u64) -> Arc<Block> {
        let start = k / self.block * self.block;
        let numbers =
            start.max(self.numbers.start)..start.saturating_add(self.block).min(self.numbers.end);
        Block { numbers, rows: OnceLock::new() }.into()
    }

    fn draw(&self, numbers: &Range<u64>) -> Vec<u64> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let new = || Generator::with_runtime(&self.spec, self.runtime).ok();
        let awaited = || {
            let some = self.returned.wait_while(idle(), |idle| idle.is_empty());
            some.unwrap_or_else(PoisonError::into_inner).pop()
        };
        let kept = idle().pop();
        let mut borrowed = Borrowed(self, kept.or_else(new).or_else(awaited));
        let generator = borrowed.1.as_mut().expect("one was waited for");
        let mut rows = vec![0; pieces::count(numbers) * generator.words_per_poset()];
        generator.seek(numbers.start);
        let filled = generator.fill(pieces::count(numbers), Relation::Closure, &mut rows);
        filled.map(|()| rows).expect("the numbers were checked, and one thread allocates nothing")
    }

    /// It cuts between blocks while it can, so that threads seldom wait for one to be drawn.
    fn feed<C: Consumer<Poset>>(&self, part: Part, least: usize, consumer: C) -> C::Result {
        let Range { start, end } = part.numbers;
        let half = start + (end - start) / 2;
        let between =
            [half.checked_next_multiple_of(self.block), Some(half / self.block * self.block)];
        let middle = between.into_iter().flatten().find(|&middle| start < middle && middle < end);
        if part.len() <= least || consumer.full() {
            return consumer.into_folder().consume_iter(part).complete();
        }
        let index = (middle.unwrap_or(half) - start) as usize;
        let ((left, right), (first, second, reducer)) =
            (part.split_at(index), consumer.split_at(index));
        let (left, right) =
            rayon::join(|| self.feed(left, least, first), || self.feed(right, least, second));
        reducer.reduce(left, right)
    }
}

impl ParallelIterator for ParPosets {
    type Item = Poset;

    fn drive_unindexed<C: UnindexedConsumer<Poset>>(self, consumer: C) -> C::Result {
        self.drive(consumer)
    }

    fn opt_len(&self) -> Option<usize> {
        Some(IndexedParallelIterator::len(self))
    }
}

impl IndexedParallelIterator for ParPosets {
    fn len(&self) -> usize {
        pieces::count(&self.numbers)
    }

    fn drive<C: Consumer<Poset>>(self, consumer: C) -> C::Result {
        self.feed(self.undivided(), self.least(), consumer)
    }

    fn with_producer<Callback: ProducerCallback<Poset>>(
        self,
        callback: Callback,
    ) -> Callback::Output {
        callback.callback(self.undivided())
    }
}

/// Posets that are drawn together, by the first thread that needs one.
struct Block {
    numbers: Range<u64>,
    rows: OnceLock<Vec<u64>>,
}

/// Some of the posets. It shares the blocks at its ends with its neighbours.
struct Part<'a> {
    whole: &'a ParPosets,
    numbers: Range<u64>,
    front: Option<Arc<Block>>,
    back: Option<Arc<Block>>,
}

impl Part<'_> {
    fn block_of(&self, k: u64) -> Arc<Block> {
        let held = [&self.front, &self.back]
            .into_iter()
            .flatten()
            .find(|block| block.numbers.contains(&k));
        held.cloned().unwrap_or_else(|| self.whole.block_of(k))
    }

    fn poset(&mut self, k: u64, end: fn(&mut Self) -> &mut Option<Arc<Block>>) -> Poset {
        let whole = self.whole;
        let block = end(self)
            .take()
            .filter(|block| block.numbers.contains(&k))
            .unwrap_or_else(|| self.block_of(k));
        let block = end(self).insert(block);
        let (rows, mut order) =
            (block.rows.get_or_init(|| whole.draw(&block.numbers)), Matrix::new(whole.spec.n()));
        let words = order.data().len();
        order
            .data_mut()
            .copy_from_slice(&rows[(k - block.numbers.start) as usize * words..][..words]);
        Poset::from_order(order)
    }
}

impl Iterator for Part<'_> {
    type Item = Poset;

    fn next(&mut self) -> Option<Poset> {
        self.numbers.next().map(|k| self.poset(k, |part| &mut part.front))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl DoubleEndedIterator for Part<'_> {
    fn next_back(&mut self) -> Option<Poset> {
        self.numbers.next_back().map(|k| self.poset(k, |part| &mut part.back))
    }
}

impl ExactSizeIterator for Part<'_> {}

impl Producer for Part<'_> {
    type Item = Poset;
    type IntoIter = Self;

    fn into_iter(self) -> Self {
        self
    }

    fn split_at(self, index: usize) -> (Self, Self) {
        let (Range { start, end }, whole) = (self.numbers.clone(), self.whole);
        let middle = start + index as u64;
        let shared = (!middle.is_multiple_of(whole.block)).then(|| self.block_of(middle));
        (
            Self { whole, numbers: start..middle, front: self.front, back: shared.clone() },
            Self { whole, numbers: middle..end, front: shared, back: self.back },
        )
    }

    fn min_len(&self) -> usize {
        self.whole.least()
    }
}
