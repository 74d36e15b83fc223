//! Local searches of a network, and the test that an arc belongs in a Hasse diagram.

use super::network::{Arc, DOWN, Network, UP};

/// Two searches that can run at once. A new stamp clears their marks.
pub struct Searches {
    marks: Vec<u32>,
    stamp: u32,
    /// The elements that each has found, in order, and how many those are.
    found: [Vec<u16>; 2],
    counts: [usize; 2],
}

impl Searches {
    pub fn new(n: usize) -> Self {
        let found = [vec![0; n + 1], vec![0; n + 1]];
        Self { marks: vec![0; n], stamp: 0, found, counts: [0; 2] }
    }

    pub fn clear(&mut self) {
        if self.stamp > u32::MAX - 4 {
            self.marks.fill(0);
            self.stamp = 0;
        }
        (self.stamp, self.counts) = (self.stamp + 2, [0; 2]);
    }

    #[inline]
    pub fn has(&self, search: usize, x: u16) -> bool {
        self.marks[usize::from(x)] == self.stamp + search as u32
    }

    /// Gives an element to a search, unless that has it. No branch waits for the answer.
    #[inline]
    pub fn add(&mut self, search: usize, x: u16) {
        self.found[search][self.counts[search]] = x;
        self.counts[search] += usize::from(!self.has(search, x));
        self.marks[usize::from(x)] = self.stamp + search as u32;
    }

    #[inline]
    pub fn found(&self, search: usize, turn: usize) -> Option<u16> {
        self.found[search][..self.counts[search]].get(turn).copied()
    }

    /// Whether an arc of the network neither is implied by others, nor helps to imply one.
    pub fn is_cover(&mut self, network: &Network, arc: Arc, work: &mut u64) -> bool {
        let is_cover = !self.is_implied(network, arc, work) && !self.implies_another(network, arc);
        *work += 12 * (self.counts[UP] + self.counts[DOWN]) as u64;
        is_cover
    }

    /// Whether a longer path leads from the tail to the head. It can pass only the keys between theirs.
    fn is_implied(&mut self, network: &Network, [tail, head]: Arc, work: &mut u64) -> bool {
        self.clear();
        self.add(UP, tail);
        let mut turn = 0;
        while let Some(x) = self.found(UP, turn) {
            for &y in network.neighbours(UP, x) {
                if network.key(y) < network.key(head) {
                    self.add(UP, y);
                } else if y == head && x != tail {
                    return true;
                }
            }
            (turn, *work) = (turn + 1, *work + 12);
        }
        false
    }

    /// Whether another arc leads from the tail or below it to the head or above it.
    fn implies_another(&mut self, network: &Network, [tail, head]: Arc) -> bool {
        self.clear();
        self.add(UP, head);
        self.add(DOWN, tail);
        let mut turn = 0;
        while let Some(x) = self.found(UP, turn) {
            network.neighbours(UP, x).iter().for_each(|&y| self.add(UP, y));
            turn += 1;
        }
        turn = 0;
        while let Some(x) = self.found(DOWN, turn) {
            let above = network.neighbours(UP, x).iter().filter(|&&y| self.has(UP, y));
            if above.count() > usize::from(x == tail) {
                return true;
            }
            network.neighbours(DOWN, x).iter().for_each(|&y| self.add(DOWN, y));
            turn += 1;
        }
        false
    }
}
