//! Starts: diagrams built to be unlike each other, then searched until they meet the constraints.
//!
//! They are built, because a search from the antichain falls into a few thick layers and never gets
//! tall or narrow. The search is the chain itself, with the price of whatever is still missed rising.

use super::Target;
use super::chain::{Tuning, Walk, walk};
use super::moves::{MOVES, Move};
use super::score::{BIT, Misses, Prices};
use super::tuning::menu;
use crate::Constraint::{self, *};
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::poset::{order, pair_count};
use crate::samplers::fixed::{Likeliest, Start};
use crate::{Error, Poset, Result, Simd};

/// The work of all searches together: a few seconds.
const SEARCH_WORK: u64 = 3_000_000_000;

/// The work after which searches that lag far behind a successful one are given up.
const LEAST_WORK: u64 = 50_000_000;

/// The moves that mend most misses, and whose refusals need no closure.
const CHEAP: [Move; 3] = [Move::Toggle, Move::Shift, Move::Jump];

/// The chains that the pilot runs.
pub const STARTS: usize = 3;

/// Diagrams that meet the constraints, each from another build. There is at least one.
pub fn find(target: &Target, simd: Simd) -> Result<Vec<Matrix>> {
    if target.natural {
        // Labels would only be in the way of a search.
        let sorted = |arcs: Matrix| {
            Ok(arcs.relabelled(&Poset::from_graph(arcs.clone())?.linear_extension()))
        };
        return find(&Target { natural: false, ..target.clone() }, simd)?
            .into_iter()
            .map(sorted)
            .collect();
    }
    let (n, key) = (target.n, target.pilot_key().child(0));
    let mut searches = Vec::new();
    for build in 0..STARTS {
        let mut stream = key.stream(build as u64);
        searches.push(Search::new(target, &construct(target, build, &mut stream)?, stream, simd)?);
    }
    let (mut budget, mut spent) = (SEARCH_WORK, 0);
    while spent < budget {
        let unfinished = searches.iter_mut().filter(|search| !search.is_done());
        let Some(search) = unfinished.min_by_key(|search| search.walk.work()) else { break };
        search.advance(n);
        let done = search.is_done();
        spent = searches.iter().map(|search| search.walk.work()).sum();
        if done {
            budget = (8 * spent).min(SEARCH_WORK).max(spent + LEAST_WORK + 1000 * (n * n) as u64);
        }
    }
    let done = searches.iter().filter(|search| search.is_done());
    let found: Vec<_> = done.map(|search| search.walk.arcs().clone()).collect();
    if found.is_empty() { Err(failure(target, &searches)) } else { Ok(found) }
}

fn failure(target: &Target, searches: &[Search]) -> Error {
    let nearest = searches.iter().map(|search| search.nearest).min_by_key(distance);
    let missed = target.constraints.iter().filter_map(|(constraint, range)| {
        let miss = nearest?[constraint as usize];
        let side = if miss > 0 { "over" } else { "under" };
        (miss != 0).then(|| format!("{} ({} {side})", constraint.describe(&range), miss.abs()))
    });
    Error::Unsatisfiable(format!(
        "found no {} on {} elements with {}; there may be none. The nearest missed {}",
        if target.dag { "DAG" } else { "poset" },
        target.n,
        target.constraints,
        missed.collect::<Vec<_>>().join(" and ")
    ))
}

fn distance(misses: &Misses) -> u32 {
    misses.iter().map(|miss| miss.unsigned_abs()).sum()
}

struct Search {
    walk: Box<dyn Walk>,
    tuning: Tuning,
    /// The prices that met constraints sink back to.
    base: Prices,
    nearest: Misses,
}

impl Search {
    fn new(target: &Target, arcs: &Matrix, stream: Stream, simd: Simd) -> Result<Self> {
        let base = first_prices(target.n);
        let cheap = 1.0 + target.n as f64 / 64.0;
        let menu = menu(target, MOVES.map(|kind| if CHEAP.contains(&kind) { cheap } else { 1.0 }));
        let tuning = Tuning { prices: base.clone(), menu, patience: 1 };
        let mut walk = walk(target, &tuning, simd)?;
        walk.restart(arcs, stream);
        Ok(Self { nearest: *walk.misses(), walk, tuning, base })
    }

    fn is_done(&self) -> bool {
        distance(&self.nearest) == 0
    }

    /// Makes a few proposals an element, then raises the prices of the misses that did not shrink.
    fn advance(&mut self, n: usize) {
        let (before, began) = (*self.walk.misses(), self.walk.work());
        for _ in 0..2 * n + 64 {
            self.walk.propose();
            self.nearest = std::cmp::min_by_key(self.nearest, *self.walk.misses(), distance);
            if self.is_done() || self.walk.work() - began > LEAST_WORK {
                break;
            }
        }
        let mut highest = 0;
        for (c, prices) in self.tuning.prices.0.iter_mut().enumerate() {
            let (was, is) = (before[c], self.walk.misses()[c]);
            for (above, price) in prices.iter_mut().enumerate() {
                if is == 0 || usize::from(is > 0) != above {
                    *price = (*price - *price / 64).max(self.base.0[c][above] / 4);
                } else if is.abs() > was.abs() - (was.abs() + 7) / 8 {
                    *price += *price / 8 + 1;
                }
                highest = highest.max(*price);
            }
        }
        if highest > 256 * BIT {
            self.tuning.prices.0.as_flattened_mut().iter_mut().for_each(|price| *price /= 2);
        }
        self.walk.tune(&self.tuning);
    }
}

/// Prices at which a miss outweighs the choice of an arc. Relations change many at a time.
pub fn first_prices(n: usize) -> Prices {
    let price = (4 + 2 * i64::from(n.ilog2())) * BIT;
    Prices(std::array::from_fn(|c| match Constraint::ALL[c] {
        Relations => [8 * BIT / n as i64; 2],
        Height | Width => [4 * price; 2],
        _ => [price; 2],
    }))
}

/// One chain beside loose elements; parallel chains, or many layers; and few layers.
fn construct(target: &Target, build: usize, stream: &mut Stream) -> Result<Matrix> {
    let n = target.n;
    let mut arcs = Matrix::try_new(n)?;
    match (build, target.constraints.relations()) {
        (0, _) => chains(target, 3, n, &mut arcs),
        (1, None) if target.ends(target.arcs()).0 > n && !target.constraints.has(Width) => {
            layers(target, 2 * n.isqrt(), stream, &mut arcs);
        }
        (1, _) => chains(target, 2 * n.isqrt(), 1, &mut arcs),
        (_, Some(relations)) if target.is_dense() && !target.constraints.has(Height) => {
            order::covers_into(&Likeliest::new(n, relations).draw(stream), &mut arcs);
        }
        _ if target.dag && target.is_dense() => forward_arcs(target, stream, &mut arcs),
        _ if 5 * target.ends(Covers).0 > n * n => layers(target, 2, stream, &mut arcs),
        _ => layers(target, 3, stream, &mut arcs),
    }
    Ok(arcs)
}

/// The value nearest to `wish` in a range, or its lower end if it is empty.
fn nearest(wish: usize, (low, high): (usize, usize)) -> usize {
    wish.min(high).max(low)
}

/// The heights that the other constraints leave.
fn heights(target: &Target) -> (usize, usize) {
    let (n, (low, high)) = (target.n, target.ends(Height));
    let by_relations = (1..=n).take_while(|&h| pair_count(h) <= target.ends(Relations).1).count();
    let high = high.min(n + 1 - narrowest(target)).min(target.ends(target.arcs()).1 + 1);
    (low.max(n.div_ceil(target.ends(Width).1)), high.min(by_relations))
}

fn narrowest(target: &Target) -> usize {
    let by_arcs = target.n.saturating_sub(target.ends(target.arcs()).1);
    [Width, Minimal, Maximal].map(|c| target.ends(c).0).into_iter().fold(by_arcs, usize::max)
}

/// Disjoint chains, with a height and a width as near to those wished as the constraints allow.
fn chains(target: &Target, height: usize, width: usize, arcs: &mut Matrix) {
    let (n, height) = (target.n, nearest(height, heights(target)));
    let least = narrowest(target).max(n.div_ceil(height));
    let others = nearest(width, (least, target.ends(Width).1)).min(n + 1 - height) - 1;
    (1..height).for_each(|x| arcs.set(x - 1, x));
    (height + others..n).for_each(|x| arcs.set(x - others, x));
    if target.constraints.has(Components) && !target.constraints.has(Width) {
        // A zigzag of bottoms and tops makes a tree of them.
        let top = |bottom: usize| bottom + (n - 1 - bottom) / others * others;
        let rest = (height..height + others).map(|bottom| (bottom, top(bottom)));
        let ends: Vec<_> = [(0, height - 1)].into_iter().chain(rest).collect();
        for (k, pair) in ends.windows(2).enumerate() {
            arcs.set(pair[k % 2].0, pair[1 - k % 2].1);
        }
    }
}

/// Random arcs that all point forward, as many as a DAG may have that is nearest to typical.
fn forward_arcs(target: &Target, stream: &mut Stream, arcs: &mut Matrix) {
    let mut free = pair_count(target.n);
    let mut wanted = nearest(free / 2, target.ends(Edges));
    for (i, j) in (0..target.n).flat_map(|j| (0..j).map(move |i| (i, j))) {
        if stream.below(free) < wanted {
            arcs.set(i, j);
            wanted -= 1;
        }
        free -= 1;
    }
}

/// About so many layers, with arcs only between neighbours, so that none is implied.
fn layers(target: &Target, height: usize, stream: &mut Stream, arcs: &mut Matrix) {
    let n = target.n;
    let (fewest, most) = target.ends(target.arcs());
    let (lowest, highest) = heights(target);
    let mut height = nearest(height, (lowest, highest)).min(n);
    let bounds = [MaxOutDegree, MaxInDegree].map(|bound| target.ends(bound).1);
    let is_roomy = |height| {
        let room = layer_room(target, height);
        let between = |pair: &[usize]| (pair[0] * bounds[0]).min(pair[1] * bounds[1]);
        room.iter().sum::<usize>() >= n
            && layer_sizes(target, &room).windows(2).map(between).sum::<usize>() >= fewest
    };
    while height < highest && !is_roomy(height) {
        height = highest.min(height + 1 + height / 8);
    }
    let sizes = layer_sizes(target, &layer_room(target, height));

    let (mut first, mut pairs) = (0, Vec::new());
    for sizes in sizes.windows(2) {
        let (below, above) = (sizes[0], sizes[1]);
        (0..below.max(above)).for_each(|t| arcs.set(first + t % below, first + below + t % above));
        let all = (0..below * above).map(|t| (first + t % below, first + below + t / below));
        pairs.extend(all.map(|(i, j)| (i as u16, j as u16)));
        first += below;
    }
    stream.shuffle(&mut pairs);
    let mut degrees = [vec![0; n], vec![0; n]];
    for (i, j) in arcs.pairs() {
        degrees[0][i] += 1;
        degrees[1][j] += 1;
    }
    let mut wanted = nearest(pairs.len() / 2, (fewest, most)).saturating_sub(arcs.count());
    for (i, j) in pairs.into_iter().map(|(i, j)| (usize::from(i), usize::from(j))) {
        if wanted > 0 && !arcs.get(i, j) && degrees[0][i] < bounds[0] && degrees[1][j] < bounds[1] {
            arcs.set(i, j);
            degrees[0][i] += 1;
            degrees[1][j] += 1;
            wanted -= 1;
        }
    }
}

/// The most elements in each layer, as the ends, the degrees and the width allow.
fn layer_room(target: &Target, height: usize) -> Vec<usize> {
    let fan = |end, degree| {
        let (widest, degree) = (target.ends(Width).1, target.ends(degree).1.max(1));
        let grow = move |size: &usize| Some((size * degree).min(widest));
        std::iter::successors(Some(target.ends(end).1.min(widest)), grow).take(height)
    };
    let from_top: Vec<_> = fan(Maximal, MaxInDegree).collect();
    fan(Minimal, MaxOutDegree).zip(from_top.iter().rev()).map(|(a, &b)| a.min(b)).collect()
}

/// Sizes as even as the room allows, with inner layers twice the outer ones.
fn layer_sizes(target: &Target, room: &[usize]) -> Vec<usize> {
    let (n, last) = (target.n, room.len() - 1);
    let mut sizes = vec![1; room.len()];
    for (layer, least) in [(0, Minimal), (last, Maximal), (room.len() / 2, Width)] {
        let left = n - sizes.iter().sum::<usize>();
        sizes[layer] += target.ends(least).0.saturating_sub(sizes[layer]).min(left);
    }
    for _ in sizes.iter().sum::<usize>()..n {
        let fullness =
            |&l: &usize| (sizes[l] >= room[l], sizes[l] << u8::from(l == 0 || l == last));
        let emptiest = (0..=last).min_by_key(fullness).unwrap_or(0);
        sizes[emptiest] += 1;
    }
    sizes
}
