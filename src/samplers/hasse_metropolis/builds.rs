//! Diagrams that are near to some constraints and unlike each other, for searches to begin at.
//!
//! They are built, because a search from the antichain falls into a few thick layers and never gets
//! tall or narrow.

use super::Target;
use crate::Constraint::*;
use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::sort::SortCold;
use crate::poset::{order, pair_count};
use crate::samplers::fixed::{Likeliest, Start};

/// One chain beside loose elements; parallel chains, or many layers; and few layers.
pub fn varied(target: &Target, build: usize, stream: &mut Stream) -> Result<Matrix> {
    let n = target.n;
    let mut arcs = Matrix::try_new(n)?;
    match (build, target.constraints.relations()) {
        (0, _) => chains(target, 3, n, &mut arcs),
        (1, None) if target.ends(target.arcs()).0 > n && !target.constraints.has(Width) => {
            layers(target, 2 * n.isqrt(), Some(stream), &mut arcs);
        }
        (1, _) => chains(target, 2 * n.isqrt(), 1, &mut arcs),
        (_, Some(relations)) if target.is_dense() && !target.constraints.has(Height) => {
            order::covers_into(&Likeliest::new(n, relations).draw(stream), &mut arcs);
        }
        _ if target.dag && target.is_dense() => forward_arcs(target, stream, &mut arcs),
        _ if 5 * target.ends(Covers).0 > n * n => layers(target, 2, Some(stream), &mut arcs),
        _ => layers(target, 3, Some(stream), &mut arcs),
    }
    Ok(arcs)
}

/// Few, some and many layers whose arcs are spread evenly, which can fill every degree.
pub fn regular(target: &Target, build: usize) -> Result<Matrix> {
    let mut arcs = Matrix::try_new(target.n)?;
    let many = if target.dag { target.n } else { 2 * target.n.isqrt() };
    layers(target, [2, 4, many][build], None, &mut arcs);
    Ok(arcs)
}

/// A chain with all other elements on its top, or below its bottom. Among diagrams of one height with
/// few arcs, those have the most relations. If that is too many, the last elements hang further down the chain.
pub fn broom(target: &Target, build: usize) -> Result<Matrix> {
    let (n, mut arcs) = (target.n, Matrix::try_new(target.n)?);
    let is_upward = match (target.ends(MaxInDegree).1, target.ends(MaxOutDegree).1) {
        (into, out) if into == out => build != 1,
        (into, out) => into < out,
    };
    let handle = heights(target).1.clamp(2, n) - 1;
    let mut excess =
        (pair_count(handle) + handle * (n - handle)).saturating_sub(target.ends(Relations).1);
    for x in (1..n).rev() {
        let lowered = if x > handle { excess.min(handle - 1) } else { 0 };
        excess -= lowered;
        let on = (x - 1).min(handle - 1) - lowered;
        if is_upward { arcs.set(on, x) } else { arcs.set(x, on) }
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

/// About so many layers, with arcs only between neighbours, so that none is implied. Without a stream
/// the arcs are spread evenly, and a DAG's may skip layers.
fn layers(target: &Target, height: usize, stream: Option<&mut Stream>, arcs: &mut Matrix) {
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
    match stream {
        Some(stream) => stream.shuffle(&mut pairs),
        None => pairs = by_diagonals(&sizes, target.dag),
    }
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

/// The pairs between layers, nearest layers first, in an order that keeps the degrees within each layer
/// as even as can be.
fn by_diagonals(sizes: &[usize], skipping: bool) -> Vec<(u16, u16)> {
    let firsts: Vec<usize> =
        sizes.iter().scan(0, |sum, size| Some(std::mem::replace(sum, *sum + size))).collect();
    let mut pairs = Vec::new();
    for gap in (1..sizes.len()).take(if skipping { usize::MAX } else { 1 }) {
        let mut ranked = Vec::new();
        for (layer, (&below, &above)) in sizes.iter().zip(&sizes[gap..]).enumerate() {
            let period = (1..).map(|k| k * below).find(|t| t % above == 0).unwrap_or(1);
            ranked.extend((0..below * above).map(|t| {
                let (i, j) =
                    (firsts[layer] + t % below, firsts[layer + gap] + (t + t / period) % above);
                ((t / below.min(above)) as u16, (i as u16, j as u16))
            }));
        }
        ranked.sort_cold_by_key(|&(round, _)| round);
        pairs.extend(ranked.into_iter().map(|(_, pair)| pair));
    }
    pairs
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
