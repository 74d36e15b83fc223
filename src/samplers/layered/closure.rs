//! Closing a set upwards or downwards.
//!
//! Labels begin in the order of the layers, so the members with the nearest labels cover most of the
//! others. A *round* takes several of those that are still uncovered, without asking whether one covers
//! another: that would make each row wait for the last, and end in a branch that cannot be predicted.

use std::hint::select_unpredictable;

use super::order::View;
use crate::bits::prefix::Prefix;
use crate::bits::vector::Vector;

/// A set being closed towards one side.
pub struct Closing<'a, V, const W: usize> {
    order: &'a View<'a, V, W>,
    side: usize,
    /// All that lies strictly beyond a member.
    closure: &'a mut [V],
    /// The members that are neither taken nor covered.
    waiting: &'a mut [V],
    /// Of its elements, those stay that lie on the other side of every member. It may have no words.
    common: &'a mut [V],
}

impl<'a, V: Vector, const W: usize> Closing<'a, V, W> {
    /// The rows of a round, fewer if they are long. If too few members wait, it takes the first again.
    const ROUND: usize = if W == 0 { 4 } else { 8 };

    #[inline(always)]
    pub fn new(
        order: &'a View<'a, V, W>,
        side: usize,
        set: &[V],
        [closure, waiting, common]: [&'a mut [V]; 3],
    ) -> Self {
        for (v, &members) in set.iter().enumerate() {
            (waiting[v], closure[v]) = (members, V::zero());
        }
        Self { order, side, closure, waiting, common }
    }

    #[inline(always)]
    pub fn finish(&mut self) {
        while let Some(window) = self.window() {
            self.round(window);
        }
    }

    /// Each step of a round waits for the last, so two first rounds take little longer than one.
    #[inline(always)]
    pub fn finish_with(&mut self, other: &mut Self) {
        if let (Some(first), Some(second)) = (self.window(), other.window()) {
            self.round(first);
            other.round(second);
        }
        self.finish();
        other.finish();
    }

    #[inline(always)]
    fn round(&mut self, (nearest, mut window): (usize, u64)) {
        let (side, rows) = (self.side, self.order.window(self.side, nearest));
        for turn in 0..Self::ROUND {
            let skipped = if turn == 0 { 0 } else { zeros(window, side) % 64 };
            let place = skipped ^ (63 * side);
            window &= if side == 0 { window.wrapping_sub(1) } else { u64::MAX >> 1 >> skipped };
            for (out, &beyond) in self.closure.iter_mut().zip(rows.row(side, place)) {
                *out = *out | beyond;
            }
            for (out, &before) in self.common.iter_mut().zip(rows.row(side ^ 1, place)) {
                *out = *out & before;
            }
        }
        let (nearest, passed) = (nearest as isize, zeros(window, side) as isize);
        let border = if side == 0 { nearest + passed } else { nearest + 1 - passed };
        let lower = Prefix::new(border, V::LANES * self.waiting.len());
        for (v, waiting) in self.waiting.iter_mut().enumerate() {
            let taken = if side == 0 { lower.vector(v) } else { !lower.vector::<V>(v) };
            *waiting = *waiting & !(self.closure[v] | taken);
        }
    }

    /// The nearest label that waits, and which do among the 64 from there on.
    #[inline(always)]
    fn window(&self) -> Option<(usize, u64)> {
        let (side, (w, word, next)) = (self.side, self.nearest_words()?);
        let skipped = zeros(word, side) % 64;
        let window = match side {
            0 => word >> skipped | next << 1 << (63 - skipped),
            _ => word << skipped | next >> 1 >> (63 - skipped),
        };
        Some((64 * w + (skipped ^ (63 * side)), window))
    }

    /// The place of the nearest word in which any wait, that word, and the next. After the last word
    /// comes the first, in which none do.
    #[inline(always)]
    fn nearest_words(&self) -> Option<(usize, u64, u64)> {
        let (side, words): (_, &[u64]) = (self.side, bytemuck::cast_slice(self.waiting));
        let at = |words: &[u64], w: usize| {
            let next = if side == 0 { w + 1 } else { w + words.len() - 1 };
            (w, words[w], words[next % words.len()])
        };
        if W == 0 {
            let (mut all, waits) = (words.iter(), |&word: &u64| word != 0);
            Some(at(words, if side == 0 { all.position(waits) } else { all.rposition(waits) }?))
        } else if W == 2 {
            let (near, far) = (at(words, side), (side ^ 1, words[side ^ 1], 0));
            (near.1 | far.1 != 0).then(|| select_unpredictable(near.1 == 0, far, near))
        } else {
            // Indexing a copy lets the rows themselves stay in registers.
            let (mut used, mut copy) = (0, [0; W]);
            for (v, part) in self.waiting.iter().enumerate() {
                used |= part.nonzero_lanes() << (V::LANES * v);
                part.store(&mut copy[V::LANES * v..]);
            }
            (used != 0).then(|| at(&copy, (zeros(used, side) ^ (63 * side)) % W))
        }
    }
}

/// The zeros at the near end: the low one on side 0.
#[inline(always)]
fn zeros(word: u64, side: usize) -> usize {
    (if side == 0 { word.trailing_zeros() } else { word.leading_zeros() }) as usize
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::super::{order::Order, picks::Picks, sizes::Sizes};
    use super::*;
    use crate::bits::random::Key;
    use crate::bits::row;

    fn is_right<const W: usize>(n: usize) {
        let (mut stream, mut order) = (Key::new(1, 2, n).stream(0), Order::<W>::new(n).unwrap());
        let relations = crate::poset::relations_at(n, 0.85);
        let sorted = super::super::fill_layers(&Sizes::even(n, 13, relations), &mut stream);
        for start in [sorted.relabelled(&stream.permutation(n)), sorted] {
            order.load(start);
            let view = order.view::<u64>();
            for case in 0..200 {
                let (side, picks) = (case % 2, Picks::new(1 << (case % 9)));
                let (from, to) = (stream.below(n), stream.below(n + 1));
                let pool = |w| row::full_word(to, w) ^ row::full_word(from, w);
                let set: Vec<_> =
                    (0..view.len()).map(|w| picks.among(pool(w), &mut stream)).collect();
                let [mut closure, mut common] = [0, u64::MAX].map(|word| vec![word; set.len()]);
                let mut found = [(); 3].map(|()| common.clone());
                Closing::new(&view, side, &set, found.each_mut().map(Vec::as_mut_slice)).finish();
                for y in row::members(&set) {
                    row::union_with(&mut closure, view.row(side, y));
                    row::intersect_with(&mut common, view.row(side ^ 1, y));
                }
                assert_eq!(found, [closure, vec![0; set.len()], common], "{n} {case}");
            }
        }
    }

    pub fn rounds_give_the_union_of_all_rows_whatever_the_labels() {
        [65, 128].into_iter().for_each(is_right::<2>);
        [300, 512].into_iter().for_each(is_right::<8>);
        [61, 1536].into_iter().for_each(is_right::<0>);
    }
}
