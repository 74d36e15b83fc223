//! `uniform`: the uniform distribution on labelled posets.
//!
//! Almost all large posets have three layers (Kleitman and Rothschild). Up to the size at which that
//! is accurate enough by itself ([`direct`]), a three-layered start is followed by sweeps of the
//! sliced chain, whose stationary distribution is exactly uniform. Stream 2 needs fewer, because it starts from
//! a [`reservoir`] or from the direct draw.
//!
//! The sweeps visit labels in a fixed order. So that no label is special after any number of them,
//! each group of chains is written out under a random relabelling.

mod direct;
mod layers;
mod reservoir;
mod schedule;
mod start;

use std::ops::RangeInclusive;

pub use schedule::default_sweeps;

use super::sliced::{self, GROUP, Open, Span, Storage};
use super::{Batch, Cost, Sampler, Starts};
use crate::Result;
use crate::bits::layout::Layout;
use crate::bits::memory;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use direct::Direct;
use layers::MiddleSizes;
use reservoir::Reservoir;

/// The sizes at which stream 2 starts from the reservoir. Above them the direct draw is nearer.
const RESERVED: RangeInclusive<usize> = 9..=72;

pub fn sampler(n: usize, sweeps: u64, starts: Starts, simd: Simd) -> Result<Box<dyn Sampler>> {
    let start = match starts {
        _ if sweeps == 0 => return Ok(Box::new(Direct::new(n, simd)?)),
        Starts::Warm if RESERVED.contains(&n) => Start::Records(Box::new(Reservoir::new(n, simd)?)),
        Starts::Warm if n > *RESERVED.end() => Start::Records(Box::new(Direct::new(n, simd)?)),
        Starts::Warm | Starts::Cold => Start::Layers(MiddleSizes::new(n)),
    };
    let is_narrow = Layout::packed(n) != Layout::wide(n);
    let packed =
        memory::zeroed(usize::from(is_narrow) * GROUP as usize * Layout::packed(n).record_bytes())?;
    Ok(Box::new(Swept { simd, sweeps, start, storage: Storage::new(n)?, packed }))
}

pub fn cost(n: usize, sweeps: u64, starts: Starts) -> Cost {
    if sweeps == 0 {
        return Cost::new(1, 100.0 + (n * n) as f64 / 64.0, 0);
    }
    let mut cost = sliced::cost(n, sweeps as f64);
    if starts == Starts::Warm && RESERVED.contains(&n) {
        cost.scratch_bytes =
            2 * cost.scratch_bytes + reservoir::SIZE * Layout::packed(n).record_bytes();
    }
    cost
}

enum Start {
    Layers(MiddleSizes),
    Records(Box<dyn Sampler>),
}

struct Swept {
    simd: Simd,
    sweeps: u64,
    start: Start,
    storage: Storage,
    /// Short rows are transposed packed, whatever is asked for, which spares their padding.
    packed: Vec<u8>,
}

impl Sampler for Swept {
    fn fill(&mut self, batch: Batch) {
        self.simd.run((self, batch));
    }
}

impl Kernel for (&mut Swept, Batch<'_>) {
    const HAS_SCALAR_FORM: bool = true;

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (swept, mut batch) = self;
        let (key, layout) = (batch.key, Layout::packed(batch.layout.n));
        let widens = batch.layout != layout;
        while !batch.out.is_empty() {
            let span = Span::new::<V>(batch.first, batch.len());
            let Batch { first, out, .. } = batch.take(span.len);
            let records = if widens {
                &mut swept.packed[..span.len * layout.record_bytes()]
            } else {
                &mut *out
            };
            let mut chains = swept.storage.chains(key.streams::<V>(span.base / 64));
            match &mut swept.start {
                Start::Layers(sizes) => start::draw_layers(&mut chains, sizes),
                Start::Records(start) => {
                    start.fill(Batch { key: key.child(u64::MAX), first, layout, out: records });
                    chains.read_records(span, layout, records);
                }
            }
            for _ in 0..swept.sweeps {
                chains.sweep(&mut Open);
            }
            let source = key.child(span.base / GROUP).stream(0).permutation(layout.n);
            chains.write_records(&source, span, layout, records);
            if widens {
                layout.unpack(&swept.packed, bytemuck::cast_slice_mut(out));
            }
        }
    }
}
