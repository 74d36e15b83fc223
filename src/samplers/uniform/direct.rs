//! The direct draw for large `n`: a three-layered poset with at most one defect, and no chain.
//!
//! A defect is one move away from layered: two related elements in one layer, a bottom element that
//! is not below a top one, or one element in a fourth layer. Planting one with its first-order
//! probability leaves an error of second order: the posets with two defects. The commonest kind gives
//! an estimated total variation of n³ (5/8)^(n/2) / 3.

use super::layers::{Defects, MiddleSizes};
use crate::Result;
use crate::bits::layout::Layout;
use crate::bits::memory::Aligned;
use crate::bits::random::{Key, Stream, Streams};
use crate::bits::row;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::{MAX_LANES, Vector};
use crate::samplers::{Batch, Sampler};

const BOTTOM: usize = 0;
const MIDDLE: usize = 1;
const TOP: usize = 2;

#[derive(Clone, Copy)]
enum Defect {
    Pair(usize, usize),
    /// The element, and whether it goes to the top.
    Rotated(usize, bool),
}

pub struct Direct {
    simd: Simd,
    n: usize,
    sizes: MiddleSizes,
    /// The members of the middle layer, and of the top one.
    middle: Vec<u64>,
    top: Vec<u64>,
    /// Two rows for each layer: the columns that it draws, and those that it always has.
    masks: Vec<u64>,
    /// Random words for `MAX_LANES` rows.
    noise: Aligned,
}

impl Direct {
    pub fn new(n: usize, simd: Simd) -> Result<Self> {
        let row = || vec![0; row::words_for(n)];
        Ok(Self {
            simd,
            n,
            sizes: MiddleSizes::new(n),
            middle: row(),
            top: row(),
            masks: row().repeat(6),
            noise: Aligned::new(8 * MAX_LANES * row::words_for(n))?,
        })
    }

    #[inline(always)]
    fn layer(&self, x: usize) -> usize {
        layer(&self.middle, &self.top, x)
    }

    /// Draws the layers, and the defect if there is one.
    #[inline(always)]
    fn draw_layers(&mut self, stream: &mut Stream) -> Option<Defect> {
        let n = self.n;
        let size = self.sizes.least + stream.weighted(&self.sizes.totals);
        // A random set, grown or shrunk at random to the size, is uniform by symmetry.
        for (w, word) in self.middle.iter_mut().enumerate() {
            *word = stream.word() & row::full_word(n, w);
        }
        let drawn = row::count(&self.middle);
        for _ in 0..drawn.abs_diff(size) {
            let x = self.pick(stream, drawn > size, None);
            row::toggle(&mut self.middle, x);
        }

        let expected = Defects::new(n, size);
        let point = stream.fraction() * (1.0 + expected.total());
        let defect = if point >= expected.total() {
            None
        } else if point >= expected.middle_pair + expected.outer_pair {
            return Some(self.draw_rotated(stream));
        } else {
            let i = self.pick(stream, point < expected.middle_pair, None);
            Some(Defect::Pair(i, self.pick(stream, point < expected.middle_pair, Some(i))))
        };
        loop {
            for (w, word) in self.top.iter_mut().enumerate() {
                *word = stream.word() & row::full_word(n, w) & !self.middle[w];
            }
            if !matches!(defect, Some(Defect::Pair(i, j)) if self.layer(i) > self.layer(j)) {
                return defect;
            }
        }
    }

    /// Draws the sides for a rotated element. It has two ways to meet an element on the side that it
    /// goes to and one on the other, so that side is twice as likely.
    #[cold]
    fn draw_rotated(&mut self, stream: &mut Stream) -> Defect {
        let (v, to_top) = (self.pick(stream, true, None), stream.coin());
        self.top.fill(0);
        for x in (0..self.n).filter(|&x| !row::contains(&self.middle, x)) {
            if (stream.below(3) < 2) == to_top {
                row::insert(&mut self.top, x);
            }
        }
        Defect::Rotated(v, to_top)
    }

    /// A random element inside the middle layer, or outside it.
    #[inline(always)]
    fn pick(&self, stream: &mut Stream, inside: bool, except: Option<usize>) -> usize {
        loop {
            let x = stream.below(self.n);
            if row::contains(&self.middle, x) == inside && Some(x) != except {
                return x;
            }
        }
    }

    /// Word `w` of the record takes its random bits from stream `w % MAX_LANES` of `key`.
    #[inline(always)]
    fn write_rows<V: Vector>(
        &mut self,
        key: Key,
        words: usize,
        row_bytes: usize,
        record: &mut [u8],
    ) {
        let (middle, top) = (&self.middle[..words], &self.top[..words]);
        let masks = &mut self.masks[..6 * words];
        masks[2 * BOTTOM * words..][..words].copy_from_slice(middle);
        masks[(2 * BOTTOM + 1) * words..][..words].copy_from_slice(top);
        masks[2 * MIDDLE * words..][..words].copy_from_slice(top);

        let parts = MAX_LANES / V::LANES;
        let mut streams: [Streams<V>; MAX_LANES] = [key.streams(0); MAX_LANES];
        for (part, streams) in streams[..parts].iter_mut().enumerate().skip(1) {
            *streams = key.streams((part * V::LANES) as u64);
        }
        for (run, rows) in record.chunks_mut(MAX_LANES * row_bytes).enumerate() {
            for (part, streams) in streams[..parts].iter_mut().enumerate() {
                let mut in_registers = *streams;
                for line in self.noise.view::<V>()[..words * parts].chunks_exact_mut(parts) {
                    line[part] = in_registers.word();
                }
                *streams = in_registers;
            }
            let noise = self.noise.words()[..MAX_LANES * words].chunks_exact(words);
            for (r, (out, noise)) in rows.chunks_exact_mut(row_bytes).zip(noise).enumerate() {
                let layer = layer(middle, top, MAX_LANES * run + r);
                let (drawn, always) = masks[2 * layer * words..][..2 * words].split_at(words);
                mask_row::<V>(noise, drawn, always, out);
            }
        }
    }

    /// Redraws each element's bits with `i` and `j` until it allows the flip, then flips.
    #[cold]
    fn plant_pair(
        &self,
        (i, j): (usize, usize),
        stream: &mut Stream,
        layout: Layout,
        record: &mut [u8],
    ) {
        let across = |&k: &usize| (self.layer(k) == MIDDLE) != (self.layer(i) == MIDDLE);
        for k in (0..self.n).filter(across) {
            let blocks = |record: &[u8]| {
                let less = |a, b| layout.get(record, a, b);
                (less(i, k) && less(k, j))
                    || (less(k, i) && !less(k, j))
                    || (less(j, k) && !less(i, k))
            };
            while blocks(record) {
                for end in [i, j] {
                    let (low, high) =
                        if self.layer(end) < self.layer(k) { (end, k) } else { (k, end) };
                    if stream.coin() {
                        layout.toggle(record, low, high);
                    }
                }
            }
        }
        layout.toggle(record, i, j);
    }
}

#[inline(always)]
fn layer(middle: &[u64], top: &[u64], x: usize) -> usize {
    MIDDLE * usize::from(row::contains(middle, x)) + TOP * usize::from(row::contains(top, x))
}

/// Cuts middle element `v` off from what is below it and rotates it to the top; or else the dual.
#[cold]
fn plant_rotated(v: usize, to_top: bool, layout: Layout, record: &mut [u8]) {
    for k in (0..layout.n).filter(|&k| k != v) {
        let (near, far) = if to_top { ((v, k), (k, v)) } else { ((k, v), (v, k)) };
        let was_near = layout.get(record, near.0, near.1);
        for ((i, j), wanted) in [(near, false), (far, !was_near)] {
            if layout.get(record, i, j) != wanted {
                layout.toggle(record, i, j);
            }
        }
    }
}

/// Writes `noise & drawn | always`. The two masks are disjoint.
#[inline(always)]
fn mask_row<V: Vector>(noise: &[u64], drawn: &[u64], always: &[u64], out: &mut [u8]) {
    let mut w = 0;
    while w + V::LANES <= noise.len() && out.len() >= 8 {
        let bits = V::load(&noise[w..]).and_xor(V::load(&drawn[w..]), V::load(&always[w..]));
        out[8 * w..][..8 * V::LANES].copy_from_slice(bytemuck::bytes_of(&bits));
        w += V::LANES;
    }
    while w < noise.len() {
        let bits = noise[w].and_xor(drawn[w], always[w]).to_le_bytes();
        match out[8 * w..].first_chunk_mut() {
            Some(word) => *word = bits,
            None => out.copy_from_slice(&bits[..out.len()]),
        }
        w += 1;
    }
}

impl Sampler for Direct {
    fn fill(&mut self, batch: Batch) {
        self.simd.run((self, batch));
    }
}

impl Kernel for (&mut Direct, Batch<'_>) {
    const HAS_SCALAR_FORM: bool = true;

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (direct, batch) = self;
        let (key, layout) = (batch.key, batch.layout);
        for (k, record) in batch.records() {
            let mut stream = key.stream(k);
            let defect = direct.draw_layers(&mut stream);
            // Short rows are all overhead unless their length is a constant.
            match (key.child(k), layout.row_bytes) {
                (key, 16) => direct.write_rows::<V>(key, 2, 16, record),
                (key, 24) => direct.write_rows::<V>(key, 3, 24, record),
                (key, 32) => direct.write_rows::<V>(key, 4, 32, record),
                (key, bytes) => direct.write_rows::<V>(key, bytes.div_ceil(8), bytes, record),
            }
            match defect {
                None => {}
                Some(Defect::Pair(i, j)) => direct.plant_pair((i, j), &mut stream, layout, record),
                Some(Defect::Rotated(v, to_top)) => plant_rotated(v, to_top, layout, record),
            }
        }
    }
}
