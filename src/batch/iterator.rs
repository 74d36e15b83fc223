//! Posets as a rayon iterator, on the caller's own pool.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::iter::plumbing::{
    Consumer, Folder, Producer, ProducerCallback, Reducer, UnindexedConsumer,
};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};

use super::pieces;
use crate::{Generator, Poset, Result, Runtime, Spec};

/// Each thread gets about so many parts, so that none is left idle for long at the end.
const PARTS: usize = 16;

/// An indexed parallel iterator over some posets, made by [`Generator::par_take`].
#[derive(Debug)]
#[must_use]
pub struct ParPosets {
    spec: Spec,
    runtime: Runtime,
    numbers: Range<u64>,
    group: u64,
    /// Generators that no thread is using. They keep their memory, and what they have drawn ahead.
    idle: Mutex<Vec<Generator>>,
}

impl Generator {
    /// The next `count` posets for rayon, the same as those of [`Iterator::take`]. They are drawn on the
    /// pool that runs the iterator, whatever the [`Runtime`]'s threads are.
    ///
    /// Each thread needs a generator of its own, and panics if there is no memory for that.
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
    pub fn par_take(self, count: usize) -> Result<ParPosets> {
        let (numbers, group) =
            (pieces::numbers(self.next_number(), count as u64)?, self.plan.cost.frozen.group);
        Ok(ParPosets {
            spec: self.spec().clone(),
            runtime: self.runtime,
            numbers,
            group,
            idle: vec![self].into(),
        })
    }
}

impl ParPosets {
    fn undivided(&self) -> Part<'_> {
        Part { whole: self, numbers: self.numbers.clone(), generator: None }
    }

    /// rayon's own bridge would cut in the middle of a group, which both halves would then draw.
    fn feed<C: Consumer<Poset>>(&self, part: Part, least: usize, consumer: C) -> C::Result {
        let Range { start, end } = part.numbers;
        let middle = (start + (end - start) / 2)
            .checked_next_multiple_of(self.group)
            .filter(|&middle| middle < end);
        let middle = middle.unwrap_or((start + (end - start) / 2) / self.group * self.group);
        if middle <= start || part.len() <= least || consumer.full() {
            return consumer.into_folder().consume_iter(part).complete();
        }
        let index = (middle - start) as usize;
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
        self.feed(self.undivided(), self.len() / (PARTS * rayon::current_num_threads()), consumer)
    }

    fn with_producer<Callback: ProducerCallback<Poset>>(
        self,
        callback: Callback,
    ) -> Callback::Output {
        callback.callback(self.undivided())
    }
}

/// Some of the posets. It borrows a generator when the first is asked for.
struct Part<'a> {
    whole: &'a ParPosets,
    numbers: Range<u64>,
    generator: Option<Generator>,
}

impl Part<'_> {
    fn poset(&mut self, k: u64) -> Option<Poset> {
        let ParPosets { spec, runtime, idle, .. } = self.whole;
        let borrow = || {
            let kept = idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
            kept.unwrap_or_else(|| {
                Generator::with_runtime(spec, *runtime).unwrap_or_else(|error| panic!("{error}"))
            })
        };
        let generator = self.generator.get_or_insert_with(borrow);
        generator.seek(k);
        generator.next()
    }
}

impl Drop for Part<'_> {
    fn drop(&mut self) {
        if let Ok(mut idle) = self.whole.idle.lock() {
            idle.extend(self.generator.take().filter(|_| !std::thread::panicking()));
        }
    }
}

impl Iterator for Part<'_> {
    type Item = Poset;

    fn next(&mut self) -> Option<Poset> {
        self.numbers.next().and_then(|k| self.poset(k))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl DoubleEndedIterator for Part<'_> {
    fn next_back(&mut self) -> Option<Poset> {
        self.numbers.next_back().and_then(|k| self.poset(k))
    }
}

impl ExactSizeIterator for Part<'_> {}

impl Producer for Part<'_> {
    type Item = Poset;
    type IntoIter = Self;

    fn into_iter(self) -> Self {
        self
    }

    /// Adaptors such as `zip` choose where to cut. With long parts, the groups that they cut are few.
    fn min_len(&self) -> usize {
        (self.whole.group as usize).max(self.len() / (PARTS * rayon::current_num_threads()))
    }

    fn split_at(self, index: usize) -> (Self, Self) {
        let (Range { start, end }, whole) = (self.numbers.clone(), self.whole);
        let part = |numbers| Self { whole, numbers, generator: None };
        (part(start..start + index as u64), part(start + index as u64..end))
    }
}
