//! The interface of every sampler: how it fills a batch of records, and what that costs.

use crate::bits::layout::Layout;
use crate::bits::random::Key;

/// A way to draw posets of one size, with the scratch memory that it needs.
pub trait Sampler: Send {
    /// Writes every record of the batch. Record `k` depends on the key and `k` alone.
    fn fill(&mut self, batch: Batch);
}

/// Room for the records numbered from `first`. Records are never empty: `n` is at least 1.
pub struct Batch<'a> {
    pub key: Key,
    pub first: u64,
    pub layout: Layout,
    pub out: &'a mut [u8],
}

impl<'a> Batch<'a> {
    pub fn len(&self) -> usize {
        self.out.len() / self.layout.record_bytes()
    }

    /// Splits off the first `count` records.
    pub fn take(&mut self, count: usize) -> Self {
        let (out, rest) =
            std::mem::take(&mut self.out).split_at_mut(count * self.layout.record_bytes());
        let first = self.first;
        (self.first, self.out) = (first + count as u64, rest);
        Self { key: self.key, first, layout: self.layout, out }
    }

    /// Splits off the records up to the next multiple of `group`, if any are left.
    pub fn take_group(&mut self, group: u64) -> Option<Self> {
        let count = self.len().min((group - self.first % group) as usize);
        (count > 0).then(|| self.take(count))
    }

    /// The same room, for a first pass over it.
    pub fn reborrow(&mut self) -> Batch<'_> {
        Batch { key: self.key, first: self.first, layout: self.layout, out: self.out }
    }

    /// The records of a batch that lies in one group, after a `None` for each earlier member of it.
    pub fn slots(self, group: u64) -> impl Iterator<Item = Option<&'a mut [u8]>> {
        let earlier = (0..self.first % group).map(|_| None);
        earlier.chain(self.records().map(|(_, record)| Some(record)))
    }

    /// Each record, with its number.
    pub fn records(self) -> impl Iterator<Item = (u64, &'a mut [u8])> {
        let numbers = self.first..self.first + self.len() as u64;
        numbers.zip(self.out.chunks_exact_mut(self.layout.record_bytes()))
    }
}

/// What a sampler needs.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub frozen: Frozen,
    /// The memory of one sampler, where that is not small. It only limits the threads.
    pub scratch_bytes: usize,
    /// So many posets at the start of a group come much sooner than all of it, unless this is the group.
    pub first_few: u64,
}

/// The part of a cost that decides the blocks of files, and which sampler meets some constraints with
/// which candidates. It must never change within a stream version, however much faster a sampler gets.
/// How work is shared among threads is decided apart from it, in `batch::schedule`.
#[derive(Clone, Copy, Debug)]
pub struct Frozen {
    /// Posets are cheapest in aligned groups of this many, a power of two.
    pub group: u64,
    /// A nominal time for one poset, good to a factor of a few.
    pub nanos: f64,
}

impl Cost {
    pub fn new(group: u64, nanos: f64, scratch_bytes: usize) -> Self {
        Self { frozen: Frozen { group, nanos }, scratch_bytes, first_few: group }
    }
}
