//! Candidates one at a time, for the samplers that reject some.

use super::{Batch, Sampler};
use crate::bits::layout::Layout;
use crate::bits::memory;
use crate::bits::random::Key;
use crate::interrupt;
use crate::{Poset, Result};

/// Posets 0, 1, 2, … of a key, drawn a group at a time.
pub struct Pool {
    sampler: Box<dyn Sampler>,
    layout: Layout,
    group: u64,
    records: Vec<u8>,
    key: Key,
    next: u64,
    current: Poset,
}

impl Pool {
    pub fn new(n: usize, sampler: Box<dyn Sampler>, group: u64, key: Key) -> Result<Self> {
        let layout = Layout::packed(n);
        let records = memory::zeroed(group as usize * layout.record_bytes())?;
        let current = Poset::from_order(Poset::empty_graph(n)?);
        Ok(Self { sampler, layout, group, records, key, next: 0, current })
    }

    /// Starts again, on another key.
    pub fn restart(&mut self, key: Key) {
        (self.key, self.next) = (key, 0);
    }

    #[inline]
    pub fn draw(&mut self) -> &Poset {
        let (key, first, layout) = (self.key, self.next, self.layout);
        let slot = (first & (self.group - 1)) as usize;
        if slot == 0 {
            self.sampler.fill(Batch { key, first, layout, out: &mut self.records });
        }
        self.next += 1;
        interrupt::at_turn(self.next);
        layout.load(layout.record(&self.records, slot), self.current.order_mut());
        &self.current
    }
}
