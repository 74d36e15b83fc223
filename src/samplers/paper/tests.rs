use std::collections::HashMap;

use proptest::prelude::*;

use super::chain::{Chain, MATRICES};
use super::draw::{Decoder, Draw};
use super::rows::Set;
use super::*;
use crate::Poset;
use crate::bits::layout::Layout;
use crate::bits::matrix::Matrix;
use crate::bits::memory::Aligned;
use crate::bits::random::Key;
use crate::bits::simd::Kernel;
use crate::bits::vector::Vector;
use crate::samplers::Batch;
use crate::testing::seeded;

fn fast(n: usize, walk: Walk, simd: Simd, key: Key, count: usize) -> Vec<u64> {
    let layout = Layout::wide(n);
    let mut rows = vec![0u64; count * layout.record_bytes() / 8];
    let out = bytemuck::cast_slice_mut(&mut rows);
    sampler(n, walk, simd).unwrap().fill(Batch { key, first: 0, layout, out });
    rows
}

pub fn fast_and_naive_chains_agree_step_by_step() {
    let key = Key::new(7, 0, 0);
    for n in [2, 3, 9, 20] {
        let (mut naive, mut stream) = (Naive::new(n), key.stream(2));
        for step in 0..600 {
            naive.step(Decoder::new(n).decode(stream.word(), key, 2, step));
            let walk = Walk { steps: step + 1, weighted: true, edges: true };
            for simd in Simd::available() {
                let edges = fast(n, walk, simd, key, 3);
                assert_eq!(
                    &edges[2 * n..],
                    naive::to_matrix(&naive.edges).data(),
                    "{n} {step} {simd}"
                );
            }
        }
    }
}

pub fn fast_and_naive_chains_agree_across_word_boundaries() {
    let (key, walk) = (Key::new(8, 0, 0), Walk { steps: 4000, weighted: true, edges: false });
    for n in [63, 64, 65, 129] {
        let expected = Naive::poset(n, walk.steps, key, 0);
        for simd in Simd::available() {
            assert_eq!(fast(n, walk, simd, key, 1), expected.data(), "{n} {simd}");
        }
    }
}

/// At this size about one pair in 5,000 is redrawn, so the lanes take their rare path.
pub fn lanes_agree_with_a_single_chain_when_pairs_are_redrawn() {
    let (n, key, steps) = (1020, Key::new(9, 0, 0), 200_000);
    let mut memory = vec![Set([0; 16]); MATRICES * n];
    let (mut chain, mut stream) = (Chain::new(&mut memory, n), key.stream(0));
    let (decoder, mut redrawn) = (Decoder::new(n), 0);
    for step in 0..steps {
        let word = stream.word();
        redrawn += decoder.pair(word)[2];
        chain.step::<u64>(decoder.decode(word, key, 0, step), true);
    }
    assert!(redrawn > 0);
    let walk = Walk { steps, weighted: true, edges: true };
    assert_eq!(fast(n, walk, Simd::widest(), key, 1), bytemuck::cast_slice::<_, u64>(chain.edges));
}

pub fn coins_go_on_past_the_word() {
    assert!(Decoder::new(5).decode(12345, Key::new(1, 0, 0), 0, 0).heads >= 32);
}

struct Incremental<const W: usize> {
    n: usize,
    seed: u64,
    weighted: bool,
}

impl<const W: usize> Kernel for Incremental<W> {
    const HAS_SCALAR_FORM: bool = true;

    fn run<V: Vector>(self) {
        let (n, rows) = (self.n, self.n.next_multiple_of(8));
        let mut memory = Aligned::new(8 * W * MATRICES * rows).unwrap();
        let mut chain = Chain::<W>::new(memory.view(), rows);
        let matrix = |sets: &[Set<W>]| {
            let mut matrix = Matrix::new(n);
            (0..n).for_each(|x| matrix.row_mut(x).copy_from_slice(&sets[x].0[..words_for(n)]));
            matrix
        };
        let mut stream = Key::new(self.seed, 0, n).stream(0);
        for step in 0..1500 {
            // Every third step takes an edge away, which random pairs would seldom do.
            let edges: Vec<_> = matrix(chain.edges).pairs().collect();
            let i = stream.below(n);
            let mut pair = (i, (i + 1 + stream.below(n - 1)) % n);
            if step % 3 == 0 && !edges.is_empty() {
                pair = edges[stream.below(edges.len())];
            }
            chain
                .step::<V>(Draw { i: pair.0, j: pair.1, heads: 8 * stream.heads() }, self.weighted);
            let poset = Poset::from_graph(matrix(chain.edges)).unwrap();
            assert_eq!(&matrix(chain.up), poset.order());
            assert_eq!(matrix(chain.down), poset.order().transposed());
            let mut far = poset.order().clone();
            poset.covers().into_iter().for_each(|(i, j)| far.toggle(i, j));
            assert_eq!(matrix(chain.far), far);
        }
    }
}

pub fn incremental_closure_matches_recomputation() {
    proptest!(seeded(4), |(seed: u64, weighted: bool)| {
        for simd in [Simd::Scalar, Simd::widest()] {
            for n in [5, 63, 64] {
                simd.run(Incremental::<1> { n, seed, weighted });
            }
        }
        Incremental::<2> { n: 65, seed, weighted }.run::<u64>();
        Incremental::<4> { n: 129, seed, weighted }.run::<u64>();
    });
}

/// The distribution of the closure after `steps` steps, by pushing the exact distribution through the chain.
fn exact_law(n: usize, steps: usize) -> HashMap<Vec<u64>, f64> {
    let mut law = HashMap::from([(vec![0u64; MATRICES * n], 1.0)]);
    for _ in 0..steps {
        let mut next = HashMap::with_capacity(law.len());
        for (state, mass) in law {
            let mass = mass / (n * (n - 1)) as f64;
            let mut stays = 0.0;
            for (i, j) in (0..n * n).map(|p| (p / n, p % n)).filter(|(i, j)| i != j) {
                // Find the fewest heads with which the chain moves: that has probability 2^−heads.
                let moved = (0..=n as u32 * 2).find_map(|heads| {
                    let mut after = state.clone();
                    let mut chain = Chain::<1>::new(bytemuck::cast_slice_mut(&mut after), n);
                    chain.step::<u64>(Draw { i, j, heads }, true);
                    (after != state).then(|| (after, mass / f64::from(1 << heads)))
                });
                stays += mass - moved.as_ref().map_or(0.0, |(_, share)| *share);
                if let Some((after, share)) = moved {
                    *next.entry(after).or_default() += share;
                }
            }
            *next.entry(state).or_default() += stays;
        }
        law = next;
    }
    let mut posets = HashMap::new();
    law.into_iter()
        .for_each(|(state, mass)| *posets.entry(state[..n].to_vec()).or_default() += mass);
    posets
}

pub fn the_exact_law_after_n_squared_steps_is_the_papers() {
    assert_exact_laws(&[(3, 19, 0.002807, 1.888960), (4, 219, 0.018023, 3.558120)]);
}

pub fn the_exact_law_is_the_papers_on_five_elements_and_tends_to_uniform() {
    assert_exact_laws(&[(5, 4231, 0.038694, 5.608538)]);
    assert!(exact_law(4, 400).values().all(|mass| (mass * 219.0 - 1.0).abs() < 1e-9));
}

/// The expected values were computed independently, from the paper's transition matrix.
fn assert_exact_laws(cases: &[(usize, usize, f64, f64)]) {
    for &(n, posets, distance, relations) in cases {
        let law = exact_law(n, n * n);
        assert_eq!(law.len(), posets);
        let found: f64 = law.values().map(|mass| (mass - 1.0 / posets as f64).abs() / 2.0).sum();
        let mean: f64 =
            law.iter().map(|(rows, mass)| mass * crate::bits::row::count(rows) as f64).sum();
        assert!(
            (found - distance).abs() < 1e-6 && (mean - relations).abs() < 1e-6,
            "{found} {mean}"
        );
    }
}
