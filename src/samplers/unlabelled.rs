//! The uniform distribution on isomorphism classes.
//!
//! A class has n!/|Aut| labellings, so a labelled poset must be kept in proportion to |Aut|. It is
//! kept with probability min(|Aut|, cap) / cap, which is exact for every class within the cap.
//!
//! Nearly all large automorphism groups come from *twins*: elements with the same relations. While
//! the numbers P(m) of labelled posets are known, twins are taken out of the weight. A class is a
//! twin-free poset on `m` elements with a multiplicity on each. Draw `m` in proportion to
//! C(n − 1, m − 1) P(m) / m!, a labelled poset on `m` elements and a composition of `n`; reject if the
//! poset has twins. What is left of the weight is the automorphisms that keep the multiplicities.
//!
//! `docs/evidence.md` has the caps' errors.
//!
//! This needs no table of classes and no further Markov chain. Automorphisms are counted by our own colour
//! refinement: nauty's bindings need a C toolchain, and `canonical-form` 0.12 took over 3 µs for a poset on 16
//! elements, more than the six or seven candidates behind an unlabelled poset take together.

use super::pool::Pool;
use super::sliced::GROUP;
use super::{Batch, Cost, Sampler, Starts, band, uniform};
use crate::Result;
use crate::bits::random::{Key, Stream, running_totals};
use crate::bits::simd::Simd;
use crate::poset::counts::LABELLED;
use crate::poset::{Poset, symmetry};

/// Pairs of the largest `n` of a band, and its cap. Past the last band the labelled sampler serves.
const CAPS: [(usize, usize); 13] = [
    (3, 1),
    (5, 2),
    (7, 6),
    (9, 24),
    (11, 120),
    (13, 24),
    (15, 12),
    (19, 6),
    (23, 48),
    (27, 24),
    (31, 8),
    (39, 6),
    (63, 2),
];

pub fn cap(n: usize) -> Option<usize> {
    band(&CAPS, n)
}

/// The posets that share their candidates: enough that the rarer sizes are not drawn for nothing.
fn group(cap: usize) -> u64 {
    if cap <= 12 { 4 * GROUP } else { GROUP }
}

pub fn cost(n: usize, sweeps: u64, cap: usize, starts: Starts) -> Cost {
    let labelled = uniform::cost(n, sweeps, starts);
    Cost::new(group(cap), (labelled.frozen.nanos + 200.0) * cap as f64, labelled.scratch_bytes)
}

pub struct Unlabelled {
    simd: Simd,
    n: usize,
    cap: usize,
    /// Labelled posets on `n`, `n − 1`, … elements, and the running totals of their weights.
    pools: Vec<Pool>,
    totals: Vec<f64>,
    multiplicities: Vec<u32>,
}

impl Unlabelled {
    pub fn new(n: usize, sweeps: u64, cap: usize, starts: Starts, simd: Simd) -> Result<Self> {
        let smallest = if n < LABELLED.len() { 1 } else { n };
        let pool = |m: usize| {
            let sweeps =
                if m == n { sweeps } else { sweeps.max(uniform::default_sweeps(m, starts)) };
            Pool::new(m, uniform::sampler(m, sweeps, starts, simd)?, GROUP, Key::new(0, 0, 0))
        };
        let pools = (smallest..=n).rev().map(pool).collect::<Result<_>>()?;
        let smaller = (smallest..n).rev().scan(1.0, |weight, m| {
            *weight *= LABELLED[m] / LABELLED[m + 1] * (m * (m + 1)) as f64 / (n - m) as f64;
            Some(*weight)
        });
        let totals = running_totals([1.0].into_iter().chain(smaller));
        Ok(Self { simd, n, cap, pools, totals, multiplicities: Vec::new() })
    }

    /// Starts the candidates of a group, and returns the stream that chooses among them.
    pub fn restart(&mut self, key: Key) -> Stream {
        for (index, pool) in self.pools.iter_mut().enumerate() {
            pool.restart(key.child(index as u64));
        }
        key.stream(0)
    }

    /// Draws a candidate and its multiplicities (none if all are 1), with its weight. Where the
    /// weight is sure to be on the same side of `needed` as 1 is, 1 may stand for it.
    pub fn propose(&mut self, stream: &mut Stream, needed: Option<f64>) -> (&Poset, &[u32], f64) {
        let merges_twins = self.pools.len() > 1;
        let merged = stream.weighted(&self.totals);
        let poset = self.pools[merged].draw();
        self.multiplicities.clear();
        if merged > 0 {
            // Pólya's urn gives every composition the same probability.
            let mut owners: Vec<usize> = (0..poset.n()).collect();
            self.multiplicities.resize(poset.n(), 1);
            while owners.len() < self.n {
                let owner = owners[stream.below(owners.len())];
                owners.push(owner);
                self.multiplicities[owner] += 1;
            }
        }
        let rows = poset.rows();
        let matters = needed.is_none_or(|needed| {
            if needed > 1.0 { symmetry::may_reach(rows, needed) } else { merges_twins }
        });
        let weight = match if matters { symmetry::look_alikes(rows, self.simd) } else { 0 } {
            0 => 1.0,
            alike if merges_twins && symmetry::has_twins(rows, alike) => 0.0,
            _ => symmetry::automorphisms(rows, &self.multiplicities),
        };
        (poset, &self.multiplicities, weight)
    }
}

impl Sampler for Unlabelled {
    fn fill(&mut self, mut batch: Batch) {
        let group = group(self.cap);
        while let Some(part) = batch.take_group(group) {
            let layout = part.layout;
            let mut stream = self.restart(part.key.child(part.first / group));
            for record in part.slots(group) {
                let (poset, multiplicities) = loop {
                    let needed = (1 + stream.below(self.cap)) as f64;
                    let (poset, multiplicities, weight) = self.propose(&mut stream, Some(needed));
                    if weight >= needed {
                        break (poset, multiplicities);
                    }
                };
                let copies = multiplicities.iter().enumerate();
                let mut source: Vec<usize> =
                    copies.flat_map(|(x, &times)| (0..times).map(move |_| x)).collect();
                stream.shuffle(&mut source);
                match record {
                    Some(record) if source.is_empty() => layout.store(poset.rows(), record),
                    Some(record) => layout.store(poset.order().relabelled(&source).data(), record),
                    None => {}
                }
            }
        }
    }
}
