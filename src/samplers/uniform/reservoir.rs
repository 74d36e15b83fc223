//! Starts that already have the uniform distribution, as nearly as a sample of [`SIZE`] posets can.
//!
//! They are posets of stream 1 under a key that no seed has. So every mode of the chain, the slowest
//! too, begins about 1/√SIZE of a standard deviation from equilibrium. A group of chains takes distinct
//! members from a random place on, and its own relabelling hides which they were.
//!
//! Posets that share a start are independent only as far as the sweeps have forgotten it.

use super::{GROUP, default_sweeps, sampler};
use crate::bits::layout::Layout;
use crate::bits::memory;
use crate::bits::random::Key;
use crate::samplers::{Batch, Sampler, Starts};
use crate::{Result, Simd};

const GROUPS: usize = 16;
pub const SIZE: usize = GROUPS * GROUP as usize;

pub struct Reservoir {
    source: Box<dyn Sampler>,
    /// Packed. A group of them is drawn when it is first needed.
    records: Vec<u8>,
    is_drawn: [bool; GROUPS],
}

impl Reservoir {
    pub fn new(n: usize, simd: Simd) -> Result<Self> {
        Ok(Self {
            source: sampler(n, default_sweeps(n, Starts::Cold), Starts::Cold, simd)?,
            records: memory::zeroed(SIZE * Layout::packed(n).record_bytes())?,
            is_drawn: [false; GROUPS],
        })
    }
}

impl Sampler for Reservoir {
    /// The batch must be packed.
    fn fill(&mut self, mut batch: Batch) {
        let (layout, bytes, group) = (batch.layout, batch.layout.record_bytes(), GROUP as usize);
        while !batch.out.is_empty() {
            let slot = (batch.first % GROUP) as usize;
            let member = (batch.key.stream(batch.first / GROUP).below(SIZE) + slot) % SIZE;
            let (index, skip) = (member / group, member % group);
            let records = &mut self.records[index * group * bytes..][..group * bytes];
            if !self.is_drawn[index] {
                let key = Key::new(0, u64::MAX - 6, layout.n);
                self.source.fill(Batch { key, first: index as u64 * GROUP, layout, out: records });
                self.is_drawn[index] = true;
            }
            let out = batch.take(batch.len().min(group - slot.max(skip))).out;
            out.copy_from_slice(&records[skip * bytes..][..out.len()]);
        }
    }
}
