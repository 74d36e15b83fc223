//! Unlike networks to start from. Each is built in layers, with arcs only between neighbouring layers, so that its
//! height is known and no arc is implied. The chain then mends its counts.

use std::ops::Range;

use super::chain::Chain;
use super::network::{Arc, DOWN, KEYS, Network, Snapshot, UP};
use crate::Constraint::*;
use crate::bits::random::Stream;
use crate::samplers::Target;

/// For each start, its layers for every four bits of `n`, and by how much the top layer is larger than the mean.
/// Where the height is given, those sizes are what tells the starts apart.
const KINDS: [(usize, f64); 4] = [(0, 0.0), (2, 0.4), (4, -0.4), (8, 0.15)];

pub const COUNT: usize = KINDS.len();

/// The sweeps in which the counts must be mended.
const MENDING_SWEEPS: usize = 200;

/// A chain at start number `kind`, unless none is found within so much work.
pub fn find(target: &Target, kind: usize, most_work: u64) -> Option<Chain> {
    let (layers, skew) = KINDS[kind];
    let mut chain = Chain::new(target);
    for skew in [skew, skew / 4.0, 0.0] {
        let mut stream = target.pilot_key().child(8).stream(kind as u64);
        let sizes = roomy_sizes(target, layers * target.n.ilog2() as usize / 4, skew);
        let Some(start) = Builder::new(target, &sizes).build(&mut stream) else { continue };
        chain.restart(&start, stream);
        for _ in 0..MENDING_SWEEPS {
            if chain.meets_the_counts() {
                return Some(chain);
            }
            (chain.work < most_work).then(|| chain.run(1))?;
        }
    }
    None
}

/// The sizes of about so many layers, or of more if so few have no room for the elements or the arcs.
fn roomy_sizes(target: &Target, wished: usize, skew: f64) -> Vec<usize> {
    let (lowest, highest) = target.ends(Height);
    let highest = highest.min(target.most_arcs() + 1).max(lowest);
    let [out, into] = [MaxOutDegree, MaxInDegree].map(|bound| target.ends(bound).1);
    let mut height = wished.max(2).clamp(lowest, highest);
    loop {
        let (sizes, fits) = sizes(target, height, skew);
        let between = |pair: &[usize]| (pair[0] * out.min(pair[1])).min(pair[1] * into);
        let room: usize = sizes.windows(2).map(between).sum();
        // Layers that are nearly full would hardly move.
        let is_roomy = fits && 9 * room >= 10 * target.ends(target.arcs()).0;
        if is_roomy || height == highest || height * height > 4 * target.n {
            return sizes;
        }
        height = highest.min(height + 1 + height / 4);
    }
}

/// Sizes as even as the skew and the constraints allow, and whether every element found room.
fn sizes(target: &Target, height: usize, skew: f64) -> (Vec<usize>, bool) {
    let (n, top) = (target.n, height - 1);
    let [out, into] = [MaxOutDegree, MaxInDegree].map(|bound| target.ends(bound).1);
    // A connected network in which no two arcs meet has one source, and dually.
    let is_connected = target.constraints.has(Components);
    let most = |end, degree| if is_connected && degree == 1 { 1 } else { target.ends(end).1 };
    let (most_sources, most_sinks) = (most(Minimal, into), most(Maximal, out));
    let (mut sizes, mut fits) = (vec![1; height], true);
    for (layer, end) in [(0, Minimal), (top, Maximal)] {
        sizes[layer] += (target.ends(end).0 - 1).min(n - sizes.iter().sum::<usize>());
    }
    for _ in sizes.iter().sum::<usize>()..n {
        let has_room = |layer: usize| {
            let from_below = if layer == 0 { most_sources } else { out * sizes[layer - 1] };
            let from_above = if layer == top { most_sinks } else { into * sizes[layer + 1] };
            sizes[layer] < from_below && (most_sinks == n || sizes[layer] < from_above)
        };
        let share = |layer: usize| 1.0 + skew * (2.0 * layer as f64 / top.max(1) as f64 - 1.0);
        let fullness =
            |&layer: &usize| (!has_room(layer), (sizes[layer] as f64 / share(layer)).to_bits());
        let emptiest = (0..height).min_by_key(fullness).unwrap_or(0);
        fits &= has_room(emptiest);
        sizes[emptiest] += 1;
    }
    (sizes, fits)
}

struct Builder<'a> {
    target: &'a Target,
    network: Network,
    layers: Vec<Range<usize>>,
    /// A union-find forest of the connected components, and their number.
    leaders: Vec<u16>,
    components: usize,
}

impl<'a> Builder<'a> {
    fn new(target: &'a Target, sizes: &[usize]) -> Self {
        let layer = |first: &mut usize, size: &usize| {
            *first += size;
            Some(*first - size..*first)
        };
        let (n, layers) = (target.n, sizes.iter().scan(0, layer).collect());
        let leaders = (0..n as u16).collect();
        Self { target, network: Network::new(target), layers, leaders, components: n }
    }

    /// None if it had to be connected and is not.
    fn build(mut self, stream: &mut Stream) -> Option<Snapshot> {
        let (n, layers) = (self.target.n, self.layers.clone());
        self.network.keys = (1..=n as u64).map(|x| x * (KEYS / (n as u64 + 1))).collect();
        for pair in layers.windows(2) {
            for turn in 0..pair[0].len().max(pair[1].len()) {
                let end = |layer: &Range<usize>| (layer.start + turn % layer.len()) as u16;
                self.offer([end(&pair[0]), end(&pair[1])]);
            }
        }
        let fewest = self.target.ends(self.target.arcs()).0;
        let must_join = self.target.constraints.has(Components);
        let below_the_top = layers[layers.len() - 1].start;
        for _ in 0..if below_the_top == 0 { 0 } else { 64 * n.max(fewest) } {
            let is_joining = must_join && self.components > 1;
            if !is_joining && self.network.arc_count >= fewest {
                break;
            }
            let tail = stream.below(below_the_top);
            let next = &layers[layers.partition_point(|layer| layer.start <= tail)];
            let arc = [tail as u16, (next.start + stream.below(next.len())) as u16];
            if !is_joining || self.leader(arc[0]) != self.leader(arc[1]) {
                self.offer(arc);
            }
        }
        (!must_join || self.components == 1).then(|| self.network.snapshot())
    }

    /// Adds an arc, if it is new and its ends have room.
    fn offer(&mut self, arc: Arc) {
        let has_room = [UP, DOWN].into_iter().all(|side| !self.network.is_full(side, arc[side]));
        if has_room && !self.network.has(arc) {
            self.network.link(arc);
            let [first, second] = arc.map(|x| self.leader(x));
            self.leaders[usize::from(second)] = first;
            self.components -= usize::from(first != second);
        }
    }

    fn leader(&mut self, mut x: u16) -> u16 {
        while self.leaders[usize::from(x)] != x {
            let grandparent = self.leaders[usize::from(self.leaders[usize::from(x)])];
            (self.leaders[usize::from(x)], x) = (grandparent, grandparent);
        }
        x
    }
}
