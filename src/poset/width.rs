//! Width, by Dilworth's theorem: `n` less a largest matching of elements to elements above them.

use crate::bits::matrix::Matrix;
use crate::bits::row;

const UNMATCHED: usize = usize::MAX;

/// A matching that is kept between calls, so that an order which changed little costs little.
pub struct Matching {
    /// For each element, the one matched to it from below.
    below: Vec<usize>,
    /// The elements that have one.
    taken: Vec<u64>,
    /// The elements that are matched to none above them.
    chain_tops: Vec<usize>,
    seen: Vec<u64>,
    /// The matched upper ends that the search has gone through.
    path: Vec<usize>,
}

impl Matching {
    pub fn new(n: usize) -> Self {
        let row = || vec![0; row::words_for(n)];
        let (below, chain_tops) = (vec![UNMATCHED; n], (0..n).collect());
        Self { below, taken: row(), chain_tops, seen: row(), path: Vec::with_capacity(n) }
    }

    pub fn width(&mut self, order: &Matrix) -> usize {
        let mut chain_tops = std::mem::take(&mut self.chain_tops);
        for (y, x) in self.below.iter_mut().enumerate() {
            if *x != UNMATCHED && !order.get(*x, y) {
                chain_tops.push(std::mem::replace(x, UNMATCHED));
                row::toggle(&mut self.taken, y);
            }
        }
        loop {
            // The searches of a round share `seen`, so a round reads each row about once. A round
            // that finds no path has searched everything.
            let before = chain_tops.len();
            self.seen.fill(0);
            chain_tops.retain(|&x| !self.augment(order, x));
            if chain_tops.len() == before {
                self.chain_tops = chain_tops;
                return before;
            }
        }
    }

    /// Looks depth first for an alternating path from `root`, and flips it.
    fn augment(&mut self, order: &Matrix, root: usize) -> bool {
        self.path.clear();
        loop {
            let x = self.path.last().map_or(root, |&y| self.below[y]);
            let up = order.row(x);
            if let Some(free) = row::first_outside(up, &self.taken) {
                row::insert(&mut self.taken, free);
                let mut lower = root;
                for &y in self.path.iter().chain([&free]) {
                    lower = std::mem::replace(&mut self.below[y], lower);
                }
                return true;
            }
            if let Some(y) = row::first_outside(up, &self.seen) {
                row::insert(&mut self.seen, y);
                self.path.push(y);
            } else if self.path.pop().is_none() {
                return false;
            }
        }
    }
}
