//! A network as lists of neighbours, with a key for each element.
//!
//! Everything is kept for both directions. A *side* is [`UP`], towards an element's successors, or [`DOWN`].

use crate::Constraint::{MaxInDegree, MaxOutDegree};
use crate::samplers::Target;

pub const UP: usize = 0;
pub const DOWN: usize = 1;

/// The tail and the head. So `arc[UP]` has the arc on its upper side, and `arc[DOWN]` on its lower side.
pub type Arc = [u16; 2];

/// Keys lie strictly between 0 and this. Two are equal in under one network in a million, at any size.
pub const KEYS: u64 = 1 << 48;

/// All that is needed to build a network again.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub keys: Vec<u64>,
    pub arcs: Vec<Arc>,
}

pub struct Network {
    pub keys: Vec<u64>,
    neighbours: [Vec<Vec<u16>>; 2],
    bounds: [usize; 2],
    /// On each side, the elements that are below the bound on their degree, and the place of each in that list.
    open: [Vec<u16>; 2],
    places: [Vec<u16>; 2],
    /// On each side, the number of elements with no arc: the sinks, and then the sources.
    pub bare: [usize; 2],
    pub arc_count: usize,
}

impl Network {
    /// It has no arcs, and its keys are not set.
    pub fn new(target: &Target) -> Self {
        let n = target.n;
        let mut network = Self {
            keys: vec![0; n],
            neighbours: [vec![Vec::new(); n], vec![Vec::new(); n]],
            bounds: [MaxOutDegree, MaxInDegree].map(|bound| target.ends(bound).1),
            open: Default::default(),
            places: Default::default(),
            bare: [n; 2],
            arc_count: 0,
        };
        network.clear();
        network
    }

    fn clear(&mut self) {
        let n = self.n();
        for side in [UP, DOWN] {
            self.neighbours[side].iter_mut().for_each(Vec::clear);
            self.places[side] = (0..n as u16).collect();
            self.open[side] =
                if self.bounds[side] > 0 { (0..n as u16).collect() } else { Vec::new() };
        }
        (self.bare, self.arc_count) = ([n; 2], 0);
    }

    pub fn load(&mut self, snapshot: &Snapshot) {
        self.clear();
        self.keys.clone_from(&snapshot.keys);
        snapshot.arcs.iter().for_each(|&arc| self.link(arc));
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { keys: self.keys.clone(), arcs: self.arcs().collect() }
    }

    pub fn n(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub fn key(&self, x: u16) -> u64 {
        self.keys[usize::from(x)]
    }

    #[inline]
    pub fn neighbours(&self, side: usize, x: u16) -> &[u16] {
        &self.neighbours[side][usize::from(x)]
    }

    /// The neighbours on both sides.
    #[inline]
    pub fn adjacent(&self, x: u16) -> impl Iterator<Item = u16> + '_ {
        self.neighbours(UP, x).iter().chain(self.neighbours(DOWN, x)).copied()
    }

    #[inline]
    pub fn open(&self, side: usize) -> &[u16] {
        &self.open[side]
    }

    #[inline]
    pub fn is_full(&self, side: usize, x: u16) -> bool {
        self.neighbours(side, x).len() == self.bounds[side]
    }

    #[inline]
    pub fn rises(&self, [tail, head]: Arc) -> bool {
        self.key(tail) < self.key(head)
    }

    #[inline]
    pub fn has(&self, [tail, head]: Arc) -> bool {
        self.neighbours(UP, tail).contains(&head)
    }

    pub fn arcs(&self) -> impl Iterator<Item = Arc> + '_ {
        let from = move |x: u16| self.neighbours(UP, x).iter().map(move |&y| [x, y]);
        (0..self.n() as u16).flat_map(from)
    }

    /// Adds an arc that is not there, and for which both ends have room.
    #[inline]
    pub fn link(&mut self, arc: Arc) {
        self.arc_count += 1;
        for side in [UP, DOWN] {
            let (x, open) = (usize::from(arc[side]), &mut self.open[side]);
            let list = &mut self.neighbours[side][x];
            self.bare[side] -= usize::from(list.is_empty());
            list.push(arc[side ^ 1]);
            if list.len() == self.bounds[side] {
                let (place, last) = (self.places[side][x], open[open.len() - 1]);
                open.swap_remove(place.into());
                self.places[side][usize::from(last)] = place;
            }
        }
    }

    #[inline]
    pub fn unlink(&mut self, arc: Arc) {
        self.arc_count -= 1;
        for side in [UP, DOWN] {
            let x = usize::from(arc[side]);
            let list = &mut self.neighbours[side][x];
            if list.len() == self.bounds[side] {
                self.places[side][x] = self.open[side].len() as u16;
                self.open[side].push(arc[side]);
            }
            // The last neighbour takes the place of the one that goes. No branch waits for where that is.
            let last = list.pop().unwrap_or_default();
            list.iter_mut().for_each(|y| *y = if *y == arc[side ^ 1] { last } else { *y });
            self.bare[side] += usize::from(list.is_empty());
        }
    }

    /// The elements in the order of their keys.
    pub fn in_order(&self) -> Vec<u16> {
        let mut keyed = Vec::from_iter((0..).zip(&self.keys).map(|(x, key)| key << 16 | x));
        keyed.sort_unstable();
        keyed.into_iter().map(|keyed| keyed as u16).collect()
    }

    /// The arcs, with each element numbered by the rank of its key.
    pub fn labelled_arcs(&self) -> Vec<Arc> {
        let labels = labels(&self.in_order());
        self.arcs().map(|arc| arc.map(|x| labels[usize::from(x)])).collect()
    }
}

/// Each element's place in an order.
pub fn labels(order: &[u16]) -> Vec<u16> {
    let mut labels = vec![0; order.len()];
    (0..).zip(order).for_each(|(label, &x)| labels[usize::from(x)] = label);
    labels
}
