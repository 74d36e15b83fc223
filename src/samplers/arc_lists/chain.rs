//! The moves. Each is as likely as its reverse, or is accepted with the ratio of the two, so each keeps the uniform
//! distribution on the networks that meet the constraints.
//!
//! A network that misses a count of arcs, sources or sinks is allowed any move that misses it by no more. That makes
//! the same chain the search for a start.

use super::depths::Depths;
use super::network::{self, Arc, DOWN, KEYS, Network, Snapshot, UP};
use super::searches::Searches;
use super::spanning_tree::SpanningTree;
use crate::Constraint::{Components, Height, MaxInDegree, MaxOutDegree, Maximal, Minimal};
use crate::bits::random::Stream;
use crate::interrupt;
use crate::samplers::Target;

pub struct Chain {
    pub network: Network,
    /// The network's arcs, in no special order, so that one can be picked at random.
    arcs: Vec<Arc>,
    /// The elements in the order of their keys, and the place of each in that order.
    order: Vec<u16>,
    labels: Vec<u16>,
    stream: Stream,
    is_reduced: bool,
    /// For each side, whether its degrees have a bound.
    is_bounded: [bool; 2],
    /// The ranges of the arcs, the sinks and the sources, and by how much the network misses them in all.
    counts: [(usize, usize); 3],
    miss: usize,
    heights: Option<(usize, usize)>,
    depths: Option<Depths>,
    tree: Option<SpanningTree>,
    searches: Searches,
    /// The proposals of a sweep that move an arc. It must not depend on the network.
    proposals: usize,
    /// A rough count of the nanoseconds so far, the same on every machine.
    pub work: u64,
    /// The wrong sampler that tests must reject: it adds and removes arcs without the ratio.
    #[cfg(unit_tests)]
    pub is_flawed: bool,
}

impl Chain {
    pub fn new(target: &Target) -> Self {
        let (n, has) = (target.n, |constraint| target.constraints.has(constraint));
        Self {
            network: Network::new(target),
            arcs: Vec::new(),
            order: Vec::new(),
            labels: Vec::new(),
            stream: target.pilot_key().stream(0),
            is_reduced: !target.dag,
            is_bounded: [MaxOutDegree, MaxInDegree].map(|bound| target.ends(bound).1 < n - 1),
            counts: [target.arcs(), Maximal, Minimal].map(|count| target.ends(count)),
            miss: 0,
            heights: has(Height).then(|| target.ends(Height)),
            depths: None,
            tree: has(Components).then(|| SpanningTree::new(n)),
            searches: Searches::new(n),
            proposals: target.most_arcs() + n / 2,
            work: 0,
            #[cfg(unit_tests)]
            is_flawed: false,
        }
    }

    /// The start must meet every constraint but the three counts.
    pub fn restart(&mut self, start: &Snapshot, stream: Stream) {
        self.network.load(start);
        self.depths = self.heights.map(|range| Depths::new(&self.network, range));
        (self.stream, self.miss) = (stream, self.present_miss());
    }

    pub fn meets_the_counts(&self) -> bool {
        self.miss == 0
    }

    #[inline]
    fn present_miss(&self) -> usize {
        let Network { arc_count, bare: [sinks, sources], .. } = self.network;
        let miss = |(&(low, high), count): (_, usize)| count.abs_diff(count.clamp(low, high));
        self.counts.iter().zip([arc_count, sinks, sources]).map(miss).sum()
    }

    pub fn run(&mut self, sweeps: u64) {
        (0..sweeps).for_each(|_| self.sweep());
    }

    fn sweep(&mut self) {
        let n = self.network.n();
        if let Some(tree) = &mut self.tree {
            tree.rebuild(&self.network, &mut self.searches);
        }
        self.move_keys();
        self.order = self.network.in_order();
        self.labels = network::labels(&self.order);
        let mut lists = Default::default();
        for turn in 0..n.div_ceil(8) {
            interrupt::at_turn(turn as u64);
            self.exchange_neighbours(turn % 2, &mut lists);
        }
        self.arcs.clear();
        self.arcs.extend(self.network.arcs());
        let count_is_free = self.counts[0].0 < self.counts[0].1;
        for turn in 0..self.proposals {
            interrupt::at_turn(turn as u64);
            if count_is_free || self.miss > 0 {
                self.add_or_remove();
            }
            if !self.arcs.is_empty() {
                let place = self.stream.below(self.arcs.len());
                match turn % 8 {
                    3 if self.is_bounded[UP] => self.move_ends(place, [true, false]),
                    4 if self.is_bounded[DOWN] => self.move_ends(place, [false, true]),
                    0 | 3 => self.slide_end(place, UP),
                    1 | 4 => self.slide_end(place, DOWN),
                    6 => self.move_ends(place, [true, true]),
                    _ => self.exchange_heads(place),
                }
            }
        }
        self.work += (80 * n + if count_is_free { 25 } else { 15 } * self.proposals) as u64;
        interrupt::checkpoint();
    }

    /// Reflects each key within the gap that its neighbours leave, and then draws each again within it. Reflections
    /// carry a long path along far faster than draws alone would.
    fn move_keys(&mut self) {
        for reflects in [true, false] {
            for x in 0..self.network.n() as u16 {
                let keys =
                    |side| self.network.neighbours(side, x).iter().map(|&y| self.network.key(y));
                let (low, high) = (keys(DOWN).fold(0, u64::max), keys(UP).fold(KEYS, u64::min));
                self.network.keys[usize::from(x)] = match reflects {
                    true => low + high - self.network.key(x),
                    false => low + 1 + self.stream.below((high - low - 1) as usize) as u64,
                };
            }
        }
    }

    /// The elements that could take the place of one end of an arc: those with room, and that end itself.
    #[inline]
    fn choices(&self, side: usize, end: u16) -> usize {
        self.network.open(side).len() + usize::from(self.network.is_full(side, end))
    }

    /// Moves one end of an arc to any element on its side of the other end. Near the first and the last labels, few
    /// other proposals would fit.
    #[inline]
    fn slide_end(&mut self, place: usize, side: usize) {
        let (old, mut new) = (self.arcs[place], self.arcs[place]);
        let label = usize::from(self.labels[usize::from(old[side ^ 1])]);
        let choices = if side == UP { &self.order[..label] } else { &self.order[label + 1..] };
        new[side] = choices[self.stream.below(choices.len())];
        let fits = !self.network.is_full(side, new[side]) && !self.network.has(new);
        if fits && self.attempt(&[old], &[new]) {
            self.arcs[place] = new;
        }
    }

    /// Gives an arc a new tail, a new head or both, among the elements with room. It serves where those are few.
    #[inline]
    fn move_ends(&mut self, place: usize, moved: [bool; 2]) {
        let (old, mut new) = (self.arcs[place], self.arcs[place]);
        for side in [UP, DOWN] {
            if moved[side] {
                let choice = self.stream.below(self.choices(side, old[side]));
                new[side] = self.network.open(side).get(choice).copied().unwrap_or(old[side]);
            }
        }
        if self.is_free(new) && self.attempt(&[old], &[new]) {
            self.arcs[place] = new;
        }
    }

    /// This changes no degree, so it still moves a network whose degrees are full.
    #[inline]
    fn exchange_heads(&mut self, place: usize) {
        let other = self.stream.below(self.arcs.len());
        let old @ [[a, b], [c, d]] = [self.arcs[place], self.arcs[other]];
        let new = [[a, d], [c, b]];
        if self.is_free(new[0]) && self.is_free(new[1]) && self.attempt(&old, &new) {
            [self.arcs[place], self.arcs[other]] = new;
        }
    }

    /// Two elements exchange all their arcs on one side. So a source can become a sink while both counts are held.
    fn exchange_neighbours(&mut self, side: usize, [cuts, joins]: &mut [Vec<Arc>; 2]) {
        let [x, y] = [(); 2].map(|()| self.stream.below(self.network.n()) as u16);
        cuts.clear();
        joins.clear();
        for (from, to) in [(x, y), (y, x)] {
            for &far in self.network.neighbours(side, from) {
                let arc = |near| if side == UP { [near, far] } else { [far, near] };
                if !self.network.has(arc(to)) {
                    cuts.push(arc(from));
                    joins.push(arc(to));
                }
            }
        }
        if joins.iter().all(|&arc| self.network.rises(arc)) {
            self.attempt(cuts, joins);
        }
    }

    /// An arc is added between any two elements with room, or any arc is removed.
    #[inline]
    fn add_or_remove(&mut self) {
        let ((fewest, most), count) = (self.counts[0], self.arcs.len());
        if self.stream.coin() {
            let open = [UP, DOWN].map(|side| self.network.open(side));
            let pairs = open[UP].len() * open[DOWN].len();
            if count < most && pairs > 0 {
                let new = open.map(|open| open[self.stream.below(open.len())]);
                let is_due = self.is_free(new) && (count < fewest || self.chance(pairs, count + 1));
                if is_due && self.attempt(&[], &[new]) {
                    self.arcs.push(new);
                }
            }
        } else if count > fewest {
            let place = self.stream.below(count);
            let old = self.arcs[place];
            let pairs = self.choices(UP, old[UP]) * self.choices(DOWN, old[DOWN]);
            if (count > most || self.chance(count, pairs)) && self.attempt(&[old], &[]) {
                self.arcs.swap_remove(place);
            }
        }
    }

    /// True with the probability `part / whole`, or always if that is above 1.
    #[inline]
    fn chance(&mut self, part: usize, whole: usize) -> bool {
        #[cfg(unit_tests)]
        if self.is_flawed {
            return true;
        }
        self.stream.below(whole) < part
    }

    /// Whether an arc would lead to a greater key, and is not there yet.
    #[inline]
    fn is_free(&self, arc: Arc) -> bool {
        self.network.rises(arc) && !self.network.has(arc)
    }

    /// Replaces some arcs by free ones that keep the bounds on the degrees, unless that breaks another constraint.
    #[inline(always)]
    fn attempt(&mut self, cuts: &[Arc], joins: &[Arc]) -> bool {
        self.replace(cuts, joins);
        let miss = self.present_miss();
        let stands = miss <= self.miss && self.keeps_its_shape(cuts, joins);
        if stands {
            self.miss = miss;
        } else {
            self.replace(joins, cuts);
        }
        stands
    }

    #[inline(always)]
    fn replace(&mut self, old: &[Arc], new: &[Arc]) {
        old.iter().for_each(|&arc| self.network.unlink(arc));
        new.iter().for_each(|&arc| self.network.link(arc));
        self.work += 20 * (old.len() + new.len()) as u64;
    }

    /// Whether the changed network is still a Hasse diagram, of the right height and connected, as far as it must be.
    fn keeps_its_shape(&mut self, cuts: &[Arc], joins: &[Arc]) -> bool {
        let Self { network, searches, work, depths, tree, .. } = self;
        if self.is_reduced && !joins.iter().all(|&arc| searches.is_cover(network, arc, work)) {
            return false;
        }
        let stands =
            depths.as_mut().is_none_or(|depths| depths.update(network, [cuts, joins], work))
                && tree.as_mut().is_none_or(|tree| tree.update(network, cuts, searches, work));
        if let (false, Some(depths)) = (stands, depths) {
            depths.undo();
        }
        stands
    }
}
