//! Closure, covers and levels of a relation held as bit rows, all by word-parallel OR.
//!
//! Row `i` of a *strict order* is the set of elements above `i`. Everything here rests on one step:
//! the union of the rows of a set. Rows are closed, so a member that the union already holds adds
//! nothing and is skipped; what is left is about one row for each minimal member.

use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;

/// Adds to `above` everything over a member of `set`, stopping early once it holds `enough`.
#[inline(always)]
fn gather_above(order: &[u64], set: &[u64], enough: Option<&[u64]>, above: &mut [u64]) {
    let words = set.len();
    for w in 0..words {
        let mut todo = set[w] & !above[w];
        while todo != 0 {
            let x = 64 * w + todo.trailing_zeros() as usize;
            row::union_with(above, &order[x * words..][..words]);
            todo &= (todo - 1) & !above[w];
        }
        if enough.is_some_and(|enough| row::is_subset(enough, above)) {
            return;
        }
    }
}

/// The sets that let most rows of a shallow order be settled without a union.
struct Shortcuts<'a> {
    /// The elements with something above them.
    non_maximal: &'a mut [u64],
    /// The elements with a chain of two below them: all others are only ever covers.
    deep: &'a mut [u64],
}

impl<'a> Shortcuts<'a> {
    /// Takes three zeroed rows of scratch.
    #[inline(always)]
    fn new(order: &[u64], words: usize, scratch: &'a mut [u64]) -> Self {
        let (non_maximal, rest) = scratch.split_at_mut(words);
        let (deep, non_minimal) = rest.split_at_mut(words);
        for (x, up) in order.chunks_exact(words).enumerate() {
            non_maximal[x / 64] |= u64::from(!row::is_empty(up)) << (x % 64);
            row::union_with(non_minimal, up);
        }
        for x in row::members(non_minimal) {
            row::union_with(deep, &order[x * words..][..words]);
        }
        Self { non_maximal, deep }
    }
}

/// The pairs joined by two steps, for one-word rows. With so few rows, masking every one across the
/// lanes of a vector is faster than branching on the members.
fn two_steps(order: &[u64]) -> [u64; 64] {
    struct Square<'a>(&'a [u64], &'a mut [u64; 64]);

    impl Kernel for Square<'_> {
        #[inline(always)]
        fn run<V: Vector>(self) {
            let Self(order, rows) = self;
            for first in (0..order.len()).step_by(V::LANES) {
                let (mut members, mut far) = (V::load(&rows[first..]), V::zero());
                for &up in order {
                    far = far | (V::zero().minus(members & V::splat(1)) & V::splat(up));
                    members = members.shift_right(1);
                }
                far.store(&mut rows[first..]);
            }
        }
    }

    let mut rows = [0; 64];
    rows[..order.len()].copy_from_slice(order);
    Simd::widest().run(Square(order, &mut rows));
    rows
}

/// Writes the covers of a strict order.
pub fn covers_into(order: &Matrix, covers: &mut Matrix) {
    let (words, order, covers) = (order.words(), order.data(), covers.data_mut());
    if words <= 1 {
        let far = two_steps(order);
        return covers.iter_mut().zip(order).zip(far).for_each(|((out, up), far)| *out = up & !far);
    }
    let mut scratch = vec![0; 5 * words];
    let (through, rest) = scratch.split_at_mut(words);
    let (doubtful, rest) = rest.split_at_mut(words);
    let shortcuts = Shortcuts::new(order, words, rest);
    for (up, out) in order.chunks_exact(words).zip(covers.chunks_exact_mut(words)) {
        for w in 0..words {
            through[w] = up[w] & shortcuts.non_maximal[w];
            doubtful[w] = up[w] & shortcuts.deep[w];
            out[w] = 0;
        }
        if !row::is_empty(through) {
            gather_above(order, through, Some(doubtful), out);
        }
        for w in 0..words {
            out[w] = up[w] & !out[w];
        }
    }
}

/// Whether the matrix is irreflexive and transitive.
///
/// Skipping is sound although the rows are not yet known to be closed: a row that passes strictly
/// contains each row that it used, so by induction on size those are closed.
pub fn is_strict_order(order: &Matrix) -> bool {
    if order.has_stray_bits() || (0..order.n()).any(|x| order.get(x, x)) {
        return false;
    }
    let (words, order) = (order.words(), order.data());
    if words <= 1 {
        return row::is_subset(&two_steps(order)[..order.len()], order);
    }
    let mut scratch = vec![0; 5 * words];
    let (through, rest) = scratch.split_at_mut(words);
    let (above, rest) = rest.split_at_mut(words);
    let shortcuts = Shortcuts::new(order, words, rest);
    for up in order.chunks_exact(words) {
        if row::is_subset(shortcuts.deep, up) {
            continue;
        }
        for w in 0..words {
            through[w] = up[w] & shortcuts.non_maximal[w];
            above[w] = 0;
        }
        gather_above(order, through, None, above);
        if !row::is_subset(above, up) {
            return false;
        }
    }
    true
}

/// Replaces a directed graph by its transitive closure, or lists the elements of a cycle.
pub fn close(graph: &mut Matrix) -> Result<(), Vec<usize>> {
    let (n, words) = (graph.n(), graph.words());
    let mut scratch = vec![0; 3 * words];
    let (entered, rest) = scratch.split_at_mut(words);
    let (closed, above) = rest.split_at_mut(words);
    let mut path = Vec::with_capacity(n);
    for root in 0..n {
        if row::contains(entered, root) {
            continue;
        }
        path.push(root);
        while let Some(&x) = path.last() {
            row::insert(entered, x);
            match row::first_outside(graph.row(x), closed) {
                Some(next) if row::contains(entered, next) => {
                    return Err(path.into_iter().skip_while(|&x| x != next).collect());
                }
                Some(next) => path.push(next),
                None => {
                    above.fill(0);
                    gather_above(graph.data(), graph.row(x), None, above);
                    row::union_with(graph.row_mut(x), above);
                    row::insert(closed, x);
                    path.pop();
                }
            }
        }
    }
    Ok(())
}

/// Visits the levels from the bottom: the minimal elements, the minimal ones of the rest, and so on.
pub fn for_each_level(order: &Matrix, mut visit: impl FnMut(&[u64])) {
    let mut rest = row::full(order.n());
    let mut above = vec![0; order.words()];
    while !row::is_empty(&rest) {
        above.fill(0);
        gather_above(order.data(), &rest, None, &mut above);
        row::difference_with(&mut rest, &above);
        visit(&rest);
        std::mem::swap(&mut rest, &mut above);
    }
}
