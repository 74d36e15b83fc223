//! Automorphisms of posets of at most 64 elements.
//!
//! Colour refinement splits the elements by the colours above and below them until nothing splits.
//! Nearly every random poset ends with all colours distinct, which proves it rigid. For the rest,
//! the group's size is the orbit of one element times the size of its stabiliser, and each member of
//! the orbit is confirmed by finding an automorphism. Colours are hashes; a collision can only make
//! the search longer, never change the count.

use crate::bits::random::mix;
use crate::bits::row::Bits;

/// The most elements that these functions take.
pub const MAX_ELEMENTS: usize = 64;

type Colours = [u64; MAX_ELEMENTS];

/// The number of automorphisms of a strict order that keep each element's weight. It is exact up
/// to 2⁵³.
pub fn automorphisms(order: &[u64], weights: &[u64]) -> f64 {
    let mut colours = [0; MAX_ELEMENTS];
    for (colour, &weight) in colours.iter_mut().zip(weights) {
        *colour = weight;
    }
    let mut size = 1.0;
    while let Some(cell) = refine(order, &mut colours) {
        let first = cell.trailing_zeros() as usize;
        let fixed = single_out(order, &colours, first);
        let others = Bits(cell).skip(1);
        let orbit = others.filter(|&x| maps_onto(order, weights, &fixed, &single_out(order, &colours, x)));
        size *= (1 + orbit.count()) as f64;
        colours = fixed;
    }
    size
}

/// A number that isomorphic posets share. Up to seven elements no others do, which a test checks
/// by counting the classes.
pub fn fingerprint(order: &[u64]) -> u64 {
    let mut colours = [0; MAX_ELEMENTS];
    for _ in order {
        recolour(order, &mut colours);
    }
    colours.iter().fold(0, |sum, &colour| sum.wrapping_add(colour))
}

/// One round: each colour takes in the multisets of colours above and below it.
fn recolour(order: &[u64], colours: &mut Colours) {
    let (mut above, mut below) = ([0u64; MAX_ELEMENTS], [0u64; MAX_ELEMENTS]);
    for (x, &up) in order.iter().enumerate() {
        let own = colours[x] | 1;
        for y in Bits(up) {
            above[x] = above[x].wrapping_add(colours[y] | 1);
            below[y] = below[y].wrapping_add(own);
        }
    }
    for x in 0..order.len() {
        colours[x] = mix(mix(mix(colours[x] ^ 0x5bd1_e995) ^ above[x]) ^ below[x]);
    }
}

/// Refines until nothing splits. Returns a set of two or more elements of one colour, if any.
fn refine(order: &[u64], colours: &mut Colours) -> Option<u64> {
    let mut repeats_before = usize::MAX;
    loop {
        recolour(order, colours);
        let colours = &colours[..order.len()];
        let mut repeated = (0..colours.len()).filter(|&x| colours[..x].contains(&colours[x]));
        let first = repeated.next()?;
        let repeats = repeated.count();
        if repeats >= repeats_before {
            return Some(cell_of(colours, colours[first]));
        }
        repeats_before = repeats;
    }
}

fn cell_of(colours: &[u64], colour: u64) -> u64 {
    let members = colours.iter().enumerate().filter(|&(_, &other)| other == colour);
    members.fold(0, |cell, (x, _)| cell | 1 << x)
}

/// Gives `x` a colour of its own.
fn single_out(order: &[u64], colours: &Colours, x: usize) -> Colours {
    let mut colours = *colours;
    colours[x] = !colours[x];
    recolour(order, &mut colours);
    colours
}

/// Whether some automorphism carries the colouring `from` to the colouring `to`.
fn maps_onto(order: &[u64], weights: &[u64], from: &Colours, to: &Colours) -> bool {
    let n = order.len();
    let (mut from, mut to) = (*from, *to);
    let cell = refine(order, &mut from);
    refine(order, &mut to);
    let mut image = [0; MAX_ELEMENTS];
    for x in 0..n {
        match to[..n].iter().position(|&colour| colour == from[x]) {
            Some(y) => image[x] = y,
            None => return false,
        }
    }
    let Some(cell) = cell else {
        let carried = |set: u64| Bits(set).fold(0, |carried, x| carried | 1 << image[x]);
        return (0..n).all(|x| {
            carried(order[x]) == order[image[x]] && weights.get(x) == weights.get(image[x])
        });
    };
    let x = cell.trailing_zeros() as usize;
    let fixed = single_out(order, &from, x);
    Bits(cell_of(&to[..n], from[x]))
        .any(|y| maps_onto(order, weights, &fixed, &single_out(order, &to, y)))
}
