//! Automorphisms of posets of at most 64 elements, given as one word a row.
//!
//! Colour refinement splits the elements by the colours above and below them until nothing splits.
//! Nearly every random poset ends with all colours distinct, which proves it rigid. For the rest,
//! the group's size is the orbit of one element times the size of its stabiliser, and each member of
//! the orbit is confirmed by finding an automorphism.
//!
//! Colours are 32-bit hashes in arrays of a fixed size, so that a round is a few vector instructions
//! an element. A collision cannot make a symmetric poset look rigid.

use crate::bits::random::mix;
use crate::bits::row::Bits;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;

/// Evaluates the body with `$graph` in the smallest arrays that hold the order.
macro_rules! with_graph {
    ($order:expr, $graph:ident => $body:expr) => {
        match $order.len() {
            ..=16 => with_graph!(16, $order, $graph => $body),
            17..=32 => with_graph!(32, $order, $graph => $body),
            _ => with_graph!(64, $order, $graph => $body),
        }
    };
    ($size:literal, $order:expr, $graph:ident => $body:expr) => {{
        let $graph = Graph::<$size>::new($order);
        $body
    }};
}

/// The number of automorphisms that keep each element's weight, if weights are given. It is exact
/// up to 2⁵³.
pub fn automorphisms(order: &[u64], weights: &[u32]) -> f64 {
    with_graph!(order, graph => graph.automorphisms(weights))
}

/// A set that holds every element that some automorphism moves. It is empty for most rigid posets.
pub fn look_alikes(order: &[u64], simd: Simd) -> u64 {
    struct Search<'a>(&'a [u64], &'a mut u64);

    impl Kernel for Search<'_> {
        #[inline(always)]
        fn run<V: Vector>(self) {
            *self.1 = with_graph!(self.0, graph => graph.repeated(&graph.colours_after(3)));
        }
    }

    let mut alike = 0;
    simd.run(Search(order, &mut alike));
    alike
}

/// Whether there may be as many as `size` automorphisms. It is far cheaper than refining colours: they
/// can only permute elements that have as many above them and as many below.
pub fn may_reach(order: &[u64], size: f64) -> bool {
    /// Each bit of the index, in a byte of its own.
    static SPREAD: [[u8; 8]; 256] = {
        let (mut table, mut at) = ([[0; 8]; 256], 0);
        while at < 8 * 256 {
            table[at / 8][at % 8] = ((at / 8) >> (at % 8)) as u8 & 1;
            at += 1;
        }
        table
    };
    let spread =
        |up: u64, part: usize| u64::from_le_bytes(SPREAD[usize::from((up >> (8 * part)) as u8)]);
    let (mut seen, mut bound) = ([0u8; 256], 1u64);
    for (part, ups) in order.chunks(8).enumerate() {
        let below = order.iter().map(|&up| spread(up, part)).sum::<u64>().to_le_bytes();
        for (up, below) in ups.iter().zip(below) {
            // Two kinds that share a cell only loosen the bound.
            let alike = &mut seen[(up.count_ones() as usize * 23 + usize::from(below)) % 256];
            *alike += 1;
            bound = bound.saturating_mul((*alike).into());
        }
    }
    bound as f64 >= size
}

/// Whether two members of `among` have the same elements above them and the same below.
pub fn has_twins(order: &[u64], among: u64) -> bool {
    let same_below = |x: usize, y: usize| order.iter().all(|up| (up >> x ^ up >> y) & 1 == 0);
    let twins = |x: usize, y: usize| order[x] == order[y] && same_below(x, y);
    Bits(among).any(|x| Bits(among & ((1 << x) - 1)).any(|y| twins(x, y)))
}

/// A number that isomorphic posets share. Up to seven elements no others do, which the tests check
/// by counting the classes.
pub fn fingerprint(order: &[u64]) -> u64 {
    let sum = |colours: &[u32]| {
        colours.iter().fold(0u64, |sum, &colour| sum.wrapping_add(mix(colour.into())))
    };
    with_graph!(order, graph => sum(&graph.colours_after(order.len())[..order.len()]))
}

struct Graph<'a, const N: usize> {
    order: &'a [u64],
    /// The low and the high halves of the rows.
    halves: [[u32; N]; 2],
}

impl<'a, const N: usize> Graph<'a, N> {
    #[inline(always)]
    fn new(order: &'a [u64]) -> Self {
        let mut halves = [[0; N]; 2];
        for (half, parts) in halves.iter_mut().enumerate().take(N.div_ceil(32)) {
            for (part, row) in parts.iter_mut().zip(order) {
                *part = (row >> (32 * half)) as u32;
            }
        }
        Self { order, halves }
    }

    /// One round: each colour takes in the multisets of colours above and below it.
    #[inline(always)]
    fn recolour(&self, colours: &mut [u32; N]) {
        let (mut above, mut below) = ([0u32; N], [0u32; N]);
        for (y, colour) in colours.iter().enumerate().take(self.order.len()) {
            let (colour, column) = (colour | 1, &self.halves[y / 32]);
            for x in 0..N {
                let under_y = column[x] & 1 << (y % 32) != 0;
                let over_y = self.halves[x / 32][y] & 1 << (x % 32) != 0;
                above[x] = above[x].wrapping_add(if under_y { colour } else { 0 });
                below[x] = below[x].wrapping_add(if over_y { colour } else { 0 });
            }
        }
        for x in 0..N {
            colours[x] = stir(stir(stir(colours[x] ^ 0x5bd1_e995) ^ above[x]) ^ below[x]);
        }
    }

    #[inline(always)]
    fn colours_after(&self, rounds: usize) -> [u32; N] {
        let mut colours = [0; N];
        for _ in 0..rounds {
            self.recolour(&mut colours);
        }
        colours
    }

    /// The elements that share their colour with another.
    #[inline(always)]
    fn repeated(&self, colours: &[u32; N]) -> u64 {
        let mut alike = [0u32; N];
        for &colour in &colours[..self.order.len()] {
            for x in 0..N {
                alike[x] += u32::from(colours[x] == colour);
            }
        }
        let mut repeated = 0;
        for (x, &alike) in alike.iter().enumerate() {
            repeated |= u64::from(alike > 1) << x;
        }
        repeated & crate::bits::row::full_word(self.order.len(), 0)
    }

    fn of_colour(&self, colours: &[u32; N], colour: u32) -> impl Iterator<Item = usize> {
        (0..self.order.len()).filter(move |&x| colours[x] == colour)
    }

    /// Refines while more elements come to stand alone. Returns one that does not, if any.
    fn refine(&self, colours: &mut [u32; N]) -> Option<usize> {
        let mut before = u32::MAX;
        loop {
            self.recolour(colours);
            let repeated = self.repeated(colours);
            if repeated == 0 || repeated.count_ones() >= before {
                return Bits(repeated).next();
            }
            before = repeated.count_ones();
        }
    }

    fn automorphisms(&self, weights: &[u32]) -> f64 {
        let mut colours = [0; N];
        colours[..weights.len()].copy_from_slice(weights);
        let mut size = 1.0;
        while let Some(x) = self.refine(&mut colours) {
            let fixed = single_out(&colours, x);
            let alike = self.of_colour(&colours, colours[x]);
            size *= alike
                .filter(|&y| y == x || self.maps_onto(weights, fixed, single_out(&colours, y)))
                .count() as f64;
            colours = fixed;
        }
        size
    }

    /// Whether some automorphism carries the colouring `from` to the colouring `to`.
    fn maps_onto(&self, weights: &[u32], mut from: [u32; N], mut to: [u32; N]) -> bool {
        let undecided = self.refine(&mut from);
        self.refine(&mut to);
        let mut image = [0; N];
        for x in 0..self.order.len() {
            match self.of_colour(&to, from[x]).next() {
                Some(y) => image[x] = y,
                None => return false,
            }
        }
        if let Some(x) = undecided {
            let fixed = single_out(&from, x);
            return self
                .of_colour(&to, from[x])
                .any(|y| self.maps_onto(weights, fixed, single_out(&to, y)));
        }
        let carried = |set: u64| Bits(set).fold(0, |carried, x| carried | 1 << image[x]);
        let mut rows = self.order.iter().enumerate();
        rows.all(|(x, &up)| {
            carried(up) == self.order[image[x]] && weights.get(x) == weights.get(image[x])
        })
    }
}

/// Gives `x` a colour of its own.
fn single_out<const N: usize>(colours: &[u32; N], x: usize) -> [u32; N] {
    let mut colours = *colours;
    colours[x] = !colours[x];
    colours
}

#[inline(always)]
fn stir(x: u32) -> u32 {
    let x = (x ^ x >> 15).wrapping_mul(0x9e37_79b1);
    x ^ x >> 13
}
