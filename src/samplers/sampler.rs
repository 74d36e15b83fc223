//! What every sampler offers to the layers above.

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

/// What a sampler needs, for cutting work into pieces.
///
/// `group` and `nanos` set the size of a file's blocks. So they depend on the parameters alone, never
/// on the machine, and must stay as they are for files of different releases to resume and merge.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// Posets are cheapest in aligned groups of this many, a power of two.
    pub group: u64,
    /// A rough time for one poset on the widest tier.
    pub nanos: f64,
    /// The memory of one sampler, where that is not small.
    pub scratch_bytes: usize,
}
