//! Placing a Hasse diagram in layers, after Sugiyama: levels, bends for long edges, fewer crossings.

use crate::Poset;
use crate::bits::row;
use crate::bits::sort::SortCold;
use crate::poset::order::for_each_level;

const PASSES: usize = 24;

/// Past so many bends, edges are drawn straight. That bounds the work, and such a picture shows no single edge.
const MOST_BENDS: usize = 200_000;

/// The room that a bend takes in its layer, beside an element's 1.
const BEND_WIDTH: f64 = 0.35;

/// Nodes `0..n` are the elements; the rest are bends, where an edge passes through a layer.
pub struct Layers {
    /// The nodes of each layer from the bottom, left to right.
    pub rows: Vec<Vec<usize>>,
    pub level: Vec<usize>,
    /// Each node's place across the picture, from 0 to 1.
    pub place: Vec<f64>,
    /// The nodes that each cover passes through, from its lower end.
    pub paths: Vec<Vec<usize>>,
    n: usize,
    /// Each node's neighbours in the layer below, and in the layer above.
    neighbours: Vec<[Vec<usize>; 2]>,
}

impl Layers {
    pub fn new(poset: &Poset) -> Self {
        let n = poset.n();
        let (mut rows, mut level) = (Vec::<Vec<usize>>::new(), vec![0; n]);
        for_each_level(poset.order(), |members| {
            row::members(members).for_each(|x| level[x] = rows.len());
            rows.push(row::members(members).collect());
        });
        let (mut paths, covers) = (Vec::new(), poset.covers());
        let bends: usize =
            covers.iter().map(|&(lower, upper)| level[upper] - level[lower] - 1).sum();
        for (lower, upper) in covers {
            let (mut path, end) = (vec![lower], if bends > MOST_BENDS { 0 } else { level[upper] });
            for (passed, row) in rows.iter_mut().enumerate().take(end).skip(level[lower] + 1) {
                path.push(level.len());
                row.push(level.len());
                level.push(passed);
            }
            path.push(upper);
            paths.push(path);
        }
        let mut neighbours = vec![[Vec::new(), Vec::new()]; level.len()];
        for step in paths.iter().flat_map(|path| path.windows(2)) {
            neighbours[step[1]][0].push(step[0]);
            neighbours[step[0]][1].push(step[1]);
        }
        let mut layers = Self { rows, place: vec![0.0; level.len()], level, paths, n, neighbours };
        layers.untangle();
        layers
    }

    /// The room that a layer needs, in elements.
    pub fn breadth(&self, layer: usize) -> f64 {
        self.rows[layer].iter().map(|&node| self.room(node)).sum()
    }

    fn room(&self, node: usize) -> f64 {
        if node < self.n { 1.0 } else { BEND_WIDTH }
    }

    /// Sorts each layer by the mean place of its neighbours, up and down in turn, and keeps the
    /// arrangement whose edges are shortest.
    fn untangle(&mut self) {
        let height = self.rows.len();
        (0..height).for_each(|layer| self.spread(layer));
        let mut best = (f64::INFINITY, self.place.clone());
        for pass in 0..PASSES {
            for step in 0..height {
                let layer = if pass % 2 == 0 { step } else { height - 1 - step };
                // The early passes look only backwards, which moves things further.
                let sides = if pass < PASSES / 2 { pass % 2..pass % 2 + 1 } else { 0..2 };
                let pull = |node: usize| {
                    let places = self.neighbours[node][sides.clone()]
                        .iter()
                        .flatten()
                        .map(|&other| self.place[other]);
                    let (sum, count) =
                        places.fold((0.0, 0.0), |(sum, count), place| (sum + place, count + 1.0));
                    if count > 0.0 { sum / count } else { self.place[node] }
                };
                let mut pulled: Vec<_> =
                    self.rows[layer].iter().map(|&node| (pull(node), node)).collect();
                pulled.sort_cold_by(|a, b| a.0.total_cmp(&b.0));
                self.rows[layer] = pulled.into_iter().map(|(_, node)| node).collect();
                self.spread(layer);
            }
            let steps = self.paths.iter().flat_map(|path| path.windows(2));
            let length: f64 =
                steps.map(|step| (self.place[step[0]] - self.place[step[1]]).powi(2)).sum();
            if length < best.0 {
                best = (length, self.place.clone());
            }
        }
        self.place = best.1;
    }

    fn spread(&mut self, layer: usize) {
        let (breadth, mut used) = (self.breadth(layer), 0.0);
        for &node in &self.rows[layer] {
            self.place[node] = (used + self.room(node) / 2.0) / breadth;
            used += self.room(node);
        }
    }
}
