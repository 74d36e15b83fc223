//! Posets with a least or a greatest element, from posets without it.
//!
//! Such a poset is a label for each such end and any poset on the other labels. So uniform labels and a
//! uniform core give the uniform distribution, exactly. Natural labels leave no choice: the ends are 0 and n − 1.

use super::{Batch, Cost, Sampler};
use crate::Result;
use crate::bits::layout::Layout;
use crate::bits::memory;
use crate::constraints::Extrema;

/// Cores are drawn about so many bytes at a time, or a group at a time if that is more.
const LOT_BYTES: usize = 64 << 10;

fn lot(core: Layout, group: u64) -> u64 {
    group.max(1 << (LOT_BYTES / core.record_bytes()).max(1).ilog2())
}

pub fn cost(n: usize, core: Cost) -> Cost {
    let (layout, group) = (Layout::packed(n), core.frozen.group);
    let nanos = core.frozen.nanos + (50 + 3 * n + layout.record_bytes() / 8) as f64;
    let scratch_bytes = core.scratch_bytes + lot(layout, group) as usize * layout.record_bytes();
    Cost { first_few: core.first_few, ..Cost::new(group, nanos, scratch_bytes) }
}

pub struct AddedEnds {
    core: Box<dyn Sampler>,
    extrema: Extrema,
    natural: bool,
    /// Of the cores.
    layout: Layout,
    lot: u64,
    records: Vec<u8>,
}

impl AddedEnds {
    /// The core has `size` elements, and comes in groups of `group`.
    pub fn new(
        core: Box<dyn Sampler>,
        size: usize,
        group: u64,
        extrema: Extrema,
        natural: bool,
    ) -> Result<Self> {
        let layout = Layout::packed(size);
        let lot = lot(layout, group);
        let records = memory::zeroed(lot as usize * layout.record_bytes())?;
        Ok(Self { core, extrema, natural, layout, lot, records })
    }

    /// Writes a poset whose ends have the last labels, the least before the greatest; or whose least
    /// has the label 0, under the natural distribution.
    fn add_ends(&self, core: &[u8], layout: Layout, record: &mut [u8]) {
        let (n, size, bytes) = (layout.n, self.layout.n, self.layout.row_bytes);
        let shift = usize::from(self.natural && self.extrema.least);
        if shift == 0 && bytes == layout.row_bytes {
            record[..core.len()].copy_from_slice(core);
            record[core.len()..].fill(0);
        } else {
            record.fill(0);
            for (row, old) in
                record.chunks_exact_mut(layout.row_bytes).skip(shift).zip(core.chunks(bytes))
            {
                row[..bytes].copy_from_slice(old);
                for byte in (0..shift * layout.row_bytes).rev() {
                    row[byte] = row[byte] << 1 | if byte > 0 { row[byte - 1] >> 7 } else { 0 };
                }
            }
        }
        if self.extrema.greatest {
            (shift..shift + size).for_each(|x| layout.toggle(record, x, n - 1));
        }
        if self.extrema.least {
            let least = if self.natural { 0 } else { size };
            record[least * layout.row_bytes..][..n / 8].fill(u8::MAX);
            (n / 8 * 8..n).chain([least]).for_each(|x| layout.toggle(record, least, x));
        }
    }
}

impl Sampler for AddedEnds {
    fn fill(&mut self, mut batch: Batch) {
        let (cores, labels, layout) = (batch.key.child(0), batch.key.child(1), batch.layout);
        while let Some(part) = batch.take_group(self.lot) {
            let out = &mut self.records[..part.len() * self.layout.record_bytes()];
            self.core.fill(Batch { key: cores, first: part.first, layout: self.layout, out });
            for (slot, (k, record)) in part.records().enumerate() {
                self.add_ends(self.layout.record(&self.records, slot), layout, record);
                if !self.natural {
                    // The last turns of a shuffle: the core's labels are exchangeable already.
                    let mut stream = labels.stream(k);
                    (self.layout.n..layout.n)
                        .for_each(|x| exchange(layout, record, stream.below(x + 1), x));
                }
            }
        }
    }
}

/// Exchanges two labels, of which `low` is at most `high`.
fn exchange(layout: Layout, record: &mut [u8], low: usize, high: usize) {
    if low < high {
        let (before, after) = record.split_at_mut(high * layout.row_bytes);
        before[low * layout.row_bytes..][..layout.row_bytes]
            .swap_with_slice(&mut after[..layout.row_bytes]);
        for row in record.chunks_exact_mut(layout.row_bytes) {
            let unequal = (row[low / 8] >> (low % 8) ^ row[high / 8] >> (high % 8)) & 1;
            row[low / 8] ^= unequal << (low % 8);
            row[high / 8] ^= unequal << (high % 8);
        }
    }
}
