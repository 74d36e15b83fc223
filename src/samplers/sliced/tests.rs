//! The moves keep the uniform distribution.

use std::collections::HashMap;

use super::*;
use crate::Poset;
use crate::bits::random::Key;
use crate::stats::significance::chi_squared;
use crate::testing::all_posets;

/// What 64 chains that all start from `poset` hold after `moves`, each as one number.
fn after(
    poset: &Poset,
    storage: &mut Storage,
    stream: u64,
    moves: impl Fn(&mut Chains<u64>),
) -> [u64; 64] {
    let n = poset.n();
    let mut chains = storage.chains(Key::new(1, 0, n).streams::<u64>(stream));
    poset.order().pairs().for_each(|(i, j)| *chains.cells.at(i, j) = u64::MAX);
    moves(&mut chains);
    let mut cells: [u64; 64] =
        std::array::from_fn(|c| if c < n * n { chains.cells.get(c / n, c % n) } else { 0 });
    crate::bits::transpose::transpose(&mut cells);
    cells
}

fn code(poset: &Poset) -> u64 {
    poset.order().pairs().map(|(i, j)| 1 << (i * poset.n() + j)).sum()
}

/// Whatever the coins, a sweep permutes the posets. So it maps the exact uniform distribution to itself.
pub fn a_sweep_permutes_all_posets() {
    let sweep_and_shuffle = |chains: &mut Chains<u64>| {
        chains.sweep(&mut Open);
        chains.shuffle(0, u64::MAX);
    };
    for n in 1..=6 {
        let (posets, mut storage) = (all_posets(n), Storage::new(n).unwrap());
        let images: Vec<_> =
            posets.iter().map(|poset| after(poset, &mut storage, 0, sweep_and_shuffle)).collect();
        let mut all: Vec<u64> = posets.iter().map(code).collect();
        assert!(n < 3 || images.iter().zip(&all).any(|(image, &before)| image[0] != before));
        all.sort_unstable();
        for chain in 0..64 {
            let mut reached: Vec<u64> = images.iter().map(|image| image[chain]).collect();
            reached.sort_unstable();
            assert!(reached == all, "n = {n}");
        }
    }
}

/// A redraw is reversible: it goes from P to Q as often as from Q to P. Bowker's test of that has a
/// false-alarm rate of 1e-4, and rejects a chain that is forbidden one direction of one move.
pub fn redraws_are_in_detailed_balance() {
    struct NeverIsolate;

    impl Gate<u64> for NeverIsolate {
        fn admit_flip(&mut self, wanted: u64, _: u64) -> u64 {
            wanted
        }

        fn admit_change(&mut self, wanted: u64, _: &[Link<u64>], new: &[Link<u64>]) -> u64 {
            wanted & new.iter().fold(0, |related, link| related | link[0] | link[1])
        }
    }

    let balance = |moves: &dyn Fn(&mut Chains<u64>)| {
        let (mut storage, mut flows) = (Storage::new(5).unwrap(), HashMap::<_, [f64; 2]>::new());
        for (index, poset) in all_posets(5).iter().enumerate() {
            let from = code(poset);
            for round in 0..40 {
                for to in after(poset, &mut storage, 40 * index as u64 + round, moves) {
                    if to != from {
                        flows.entry((from.min(to), from.max(to))).or_default()
                            [usize::from(from < to)] += 1.0;
                    }
                }
            }
        }
        let terms = flows.values().map(|[forth, back]| (forth - back).powi(2) / (forth + back));
        chi_squared(terms.sum(), flows.len()).p
    };
    assert!(balance(&|chains| chains.redraw(2, &mut Open)) > 1e-4);
    assert!(balance(&|chains| chains.redraw(2, &mut NeverIsolate)) < 1e-4);
}
