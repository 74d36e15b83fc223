//! Keeping a network connected. A spanning tree proves that it is, so only the loss of a tree's arc needs a search,
//! and that ends at the first element outside the branch that was cut off.

use super::network::{Arc, Network};
use super::searches::Searches;

/// The root, which is its own parent.
const ROOT: u16 = 0;

pub struct SpanningTree {
    parents: Vec<u16>,
    /// For each element that a search found, the one that it came from.
    came_from: Vec<u16>,
    /// The changes of the latest update, with the old parents.
    changes: Vec<(u16, u16)>,
}

impl SpanningTree {
    pub fn new(n: usize) -> Self {
        Self { parents: vec![ROOT; n], came_from: vec![0; n], changes: Vec::new() }
    }

    /// Builds the shallowest tree, and says whether it spans the network. Updates make it deeper as they go.
    pub fn rebuild(&mut self, network: &Network, searches: &mut Searches) -> bool {
        searches.clear();
        searches.add(0, ROOT);
        let mut turn = 0;
        while let Some(x) = searches.found(0, turn) {
            for y in network.adjacent(x) {
                if !searches.has(0, y) {
                    searches.add(0, y);
                    self.parents[usize::from(y)] = x;
                }
            }
            turn += 1;
        }
        turn == network.n()
    }

    /// Follows a change that took out these arcs. If the network is no longer connected, the tree stays as it was.
    pub fn update(
        &mut self,
        network: &Network,
        cuts: &[Arc],
        searches: &mut Searches,
        work: &mut u64,
    ) -> bool {
        self.changes.clear();
        for &[x, y] in cuts {
            for (child, parent) in [(x, y), (y, x)] {
                if self.parent(child) == parent && !self.reattach(network, child, searches, work) {
                    for (x, old) in self.changes.drain(..).rev() {
                        self.parents[usize::from(x)] = old;
                    }
                    return false;
                }
            }
        }
        true
    }

    #[inline]
    fn parent(&self, x: u16) -> u16 {
        self.parents[usize::from(x)]
    }

    /// Looks for a path from the top of a branch to an element outside it, and hangs the branch from that path.
    fn reattach(
        &mut self,
        network: &Network,
        top: u16,
        searches: &mut Searches,
        work: &mut u64,
    ) -> bool {
        searches.clear();
        searches.add(0, top);
        let mut turn = 0;
        while let Some(x) = searches.found(0, turn) {
            for y in network.adjacent(x) {
                // All that the search has found lies in the branch.
                let mut ancestor = y;
                while ancestor != ROOT && !searches.has(0, ancestor) {
                    (ancestor, *work) = (self.parent(ancestor), *work + 2);
                }
                if ancestor == ROOT {
                    self.hang(top, x, y);
                    return true;
                } else if !searches.has(0, y) {
                    searches.add(0, y);
                    self.came_from[usize::from(y)] = x;
                }
            }
            (turn, *work) = (turn + 1, *work + 20);
        }
        false
    }

    /// Gives `x` a new parent, and turns round the search's path from `top` to it.
    fn hang(&mut self, top: u16, mut x: u16, mut parent: u16) {
        while parent != top {
            self.changes.push((x, std::mem::replace(&mut self.parents[usize::from(x)], parent)));
            (x, parent) = (self.came_from[usize::from(x)], x);
        }
    }
}
