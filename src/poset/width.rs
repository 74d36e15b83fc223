//! Width, by Dilworth's theorem: `n` less a largest matching of elements to elements above them.

use crate::bits::matrix::Matrix;
use crate::bits::row;

const UNMATCHED: usize = usize::MAX;

pub fn width(order: &Matrix) -> usize {
    let n = order.n();
    let mut search = Search {
        order,
        below: vec![UNMATCHED; n],
        taken: vec![0; order.words()],
        seen: vec![0; order.words()],
        path: Vec::with_capacity(n),
    };
    let mut chain_tops: Vec<usize> = (0..n).collect();
    loop {
        // The searches of a round share `seen`, so a round reads each row about once. A round that
        // finds no path has searched everything.
        let before = chain_tops.len();
        search.seen.fill(0);
        chain_tops.retain(|&x| !search.augment(x));
        if chain_tops.len() == before {
            return before;
        }
    }
}

struct Search<'a> {
    order: &'a Matrix,
    /// For each element, the one matched to it from below.
    below: Vec<usize>,
    /// The elements that have one.
    taken: Vec<u64>,
    seen: Vec<u64>,
    /// The matched upper ends that the search has gone through.
    path: Vec<usize>,
}

impl Search<'_> {
    /// Looks depth first for an alternating path from `root`, and flips it.
    fn augment(&mut self, root: usize) -> bool {
        self.path.clear();
        loop {
            let x = self.path.last().map_or(root, |&y| self.below[y]);
            let up = self.order.row(x);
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
