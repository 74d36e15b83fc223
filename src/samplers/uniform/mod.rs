//! `uniform`: the uniform law on labelled posets.
//!
//! Almost all large posets have three layers (Kleitman and Rothschild). Up to the size at which that
//! is accurate enough by itself ([`direct`]), a three-layered start is followed by sweeps of the
//! sliced chain, whose stationary law is exactly uniform.
//!
//! The sweeps visit labels in a fixed order. So that no label is special after any number of them,
//! each group of chains is written out under a random relabelling.

mod direct;
mod layers;
mod schedule;
mod start;

pub use schedule::default_sweeps;

use super::sliced::{self, GROUP, Open, Span, Storage};
use super::{Batch, Cost, Sampler};
use crate::Result;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use layers::MiddleSizes;

pub fn sampler(n: usize, sweeps: u64, simd: Simd) -> Result<Box<dyn Sampler>> {
    if sweeps == 0 {
        return Ok(Box::new(direct::Direct::new(n, simd)?));
    }
    let (sizes, storage) = (MiddleSizes::new(n), Storage::new(n)?);
    Ok(Box::new(Swept { simd, sweeps, sizes, storage }))
}

pub fn cost(n: usize, sweeps: u64) -> Cost {
    let writing = 100.0 + (n * n) as f64 / 64.0;
    match sweeps {
        0 => Cost { group: 1, nanos: writing, scratch_bytes: 0 },
        _ => sliced::cost(n, sweeps as f64),
    }
}

struct Swept {
    simd: Simd,
    sweeps: u64,
    sizes: MiddleSizes,
    storage: Storage,
}

impl Sampler for Swept {
    fn fill(&mut self, batch: Batch) {
        self.simd.run((self, batch));
    }
}

impl Kernel for (&mut Swept, Batch<'_>) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (swept, mut batch) = self;
        let (key, layout) = (batch.key, batch.layout);
        while !batch.out.is_empty() {
            let span = Span::new::<V>(batch.first, batch.len());
            let mut chains = swept.storage.chains(key.streams::<V>(span.base / 64));
            start::draw_layers(&mut chains, &swept.sizes);
            for _ in 0..swept.sweeps {
                chains.sweep(&mut Open);
            }
            let source = key.child(span.base / GROUP).stream(0).permutation(layout.n);
            chains.write_records(&source, span, layout, batch.take(span.len).out);
        }
    }
}
