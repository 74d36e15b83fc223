//! Keeping the height within a range. An element's *depth* is the number of arcs on a longest path to it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Arc, DOWN, Network, UP};

/// The arcs on a longest path from each element on one side. `order` must reach an element after all that lie there.
pub fn levels(network: &Network, side: usize, order: impl Iterator<Item = u16>) -> Vec<u16> {
    let mut levels = vec![0; network.n()];
    order.for_each(|x| levels[usize::from(x)] = level(network, side, x, &levels));
    levels
}

#[inline]
fn level(network: &Network, side: usize, x: u16, levels: &[u16]) -> u16 {
    network.neighbours(side, x).iter().fold(0, |most, &y| most.max(levels[usize::from(y)] + 1))
}

pub struct Depths {
    /// Some depth must reach the first, and none may pass the second.
    range: (u16, u16),
    depths: Vec<u16>,
    deep_enough: usize,
    /// The elements whose depths may have changed, by their keys, so that each is worked out once.
    waiting: BinaryHeap<Reverse<u64>>,
    /// The changes of the latest update, with the old depths.
    changes: Vec<(u16, u16)>,
}

impl Depths {
    pub fn new(network: &Network, (low, high): (usize, usize)) -> Self {
        let range = (low as u16 - 1, high as u16 - 1);
        let depths = levels(network, DOWN, network.in_order().into_iter());
        let deep_enough = depths.iter().filter(|&&depth| depth >= range.0).count();
        Self { range, depths, deep_enough, waiting: BinaryHeap::new(), changes: Vec::new() }
    }

    /// Follows a change of these arcs, and says whether the height is still within its range. If it is not, the
    /// caller must [`Depths::undo`] that.
    pub fn update(&mut self, network: &Network, changed: [&[Arc]; 2], work: &mut u64) -> bool {
        let entry = |x: u16| Reverse(network.key(x) << 16 | u64::from(x));
        self.changes.clear();
        self.waiting.clear();
        for &[tail, head] in changed.into_iter().flatten() {
            if self.depths[usize::from(tail)] + 1 >= self.depths[usize::from(head)] {
                self.waiting.push(entry(head));
            }
        }
        while let Some(Reverse(keyed)) = self.waiting.pop() {
            *work += 30;
            let x = keyed as u16;
            let (old, new) = (self.depths[usize::from(x)], level(network, DOWN, x, &self.depths));
            if new > self.range.1 {
                return false;
            } else if new != old {
                self.changes.push((x, old));
                self.set(x, new);
                for &y in network.neighbours(UP, x) {
                    if old.max(new) + 1 >= self.depths[usize::from(y)] {
                        self.waiting.push(entry(y));
                    }
                }
            }
        }
        self.deep_enough > 0
    }

    pub fn undo(&mut self) {
        while let Some((x, old)) = self.changes.pop() {
            self.set(x, old);
        }
    }

    fn set(&mut self, x: u16, new: u16) {
        let old = std::mem::replace(&mut self.depths[usize::from(x)], new);
        self.deep_enough += usize::from(new >= self.range.0);
        self.deep_enough -= usize::from(old >= self.range.0);
    }
}
