//! The moves on the arcs that leave one element `a`.
//!
//! Let R\[x\] be all that lies above x when `a` has no arcs. The *forbidden heads* are `a`, its other heads, and
//! the heads of the arcs that leave its down-set. An arc from `a` to j leaves a Hasse diagram unless j
//! is forbidden, R\[j\] has a forbidden head, or j is above another head. In a DAG only the other heads are barred.

use std::ops::Range;

use super::rows::{Row, in_word};
use super::rules::{Rules, Side};
use crate::bits::narrow::Narrow;
use crate::bits::narrow::random::Streams;

/// The degrees of a diagram, while its elements are visited.
pub struct Tally<'a, V, const W: usize> {
    /// Plane `b` has bit `b` of each element's in-degree. There are none if no rule needs them.
    planes: &'a mut [Row<V, W>],
    sources: V,
    /// These two are kept only where arcs are toggled.
    sinks: V,
    arcs: V,
}

impl<'a, V: Narrow, const W: usize> Tally<'a, V, W> {
    #[inline(always)]
    pub fn new(arcs: &[Row<V, W>], planes: &'a mut [Row<V, W>], rules: &Rules) -> Self {
        planes.fill(Row::empty());
        let mut tally = Self { planes, sources: V::zero(), sinks: V::zero(), arcs: V::zero() };
        let mut sources = Row::of(0..arcs.len());
        for &heads in arcs {
            tally.count(heads, true, rules);
            sources = sources & !heads;
        }
        Self { sources: sources.count(), ..tally }
    }

    /// Enters one element's arcs, or takes them out.
    #[inline(always)]
    fn count(&mut self, heads: Row<V, W>, entering: bool, rules: &Rules) {
        let mut carry = heads;
        for plane in self.planes.iter_mut() {
            (*plane, carry) = (*plane ^ carry, carry & if entering { *plane } else { !*plane });
        }
        if rules.toggles {
            let (sign, degree) = (V::splat(if entering { 1 } else { u32::MAX }), heads.count());
            self.arcs = self.arcs.plus(degree.times(sign));
            self.sinks = self.sinks.plus(sign.keep(!degree.meets(degree)));
        }
    }

    /// The elements with no arc in, and those with as many as they may have.
    #[inline(always)]
    fn extremes(&self, most: u32) -> (Row<V, W>, Row<V, W>) {
        let mut bare = !Row::empty();
        let mut full = if self.planes.is_empty() && most > 0 { Row::empty() } else { bare };
        for (b, &plane) in self.planes.iter().enumerate() {
            bare = bare & !plane;
            if most >> b & 1 == 1 {
                full = full & plane;
            }
        }
        (bare, full)
    }
}

/// What a visit knows of the rest of the diagram.
pub struct Visit<'a, V, const W: usize, const NATURAL: bool> {
    pub rules: &'a Rules,
    pub side: &'a Side,
    /// The numbers that a head may have.
    pub heads: Range<usize>,
    pub reach: &'a [Row<V, W>],
    /// The forbidden heads, less the other heads of the element.
    pub forbidden_heads: Row<V, W>,
}

impl<V: Narrow, const W: usize, const NATURAL: bool> Visit<'_, V, W, NATURAL> {
    /// The element's new arcs.
    #[inline(always)]
    pub fn run(
        &self,
        mut mine: Row<V, W>,
        tally: &mut Tally<V, W>,
        stream: &mut Streams<V>,
    ) -> Row<V, W> {
        tally.count(mine, false, self.rules);
        let (bare, full) = tally.extremes(self.side.most_in);
        let open = Row::of(self.heads.clone()) & !full & !self.forbidden_heads;
        if self.rules.redraws {
            mine = self.redraw(mine, open, bare, &mut tally.sources, stream);
        }
        if self.rules.toggles {
            mine = self.toggle(mine, open, bare, tally, stream);
        }
        tally.count(mine, true, self.rules);
        mine
    }

    /// Cuts each arc, and draws its head again among exactly those that fit, the old one included.
    ///
    /// The arcs take turns in a random order, which makes each turn a heat-bath step on diagrams with
    /// numbered arcs. An order that depended on the heads would bias the law.
    #[inline(always)]
    fn redraw(
        &self,
        mut mine: Row<V, W>,
        open: Row<V, W>,
        bare: Row<V, W>,
        sources: &mut V,
        stream: &mut Streams<V>,
    ) -> Row<V, W> {
        let (mut waiting, mut left, one) = (mine, mine.count(), V::splat(1));
        while V::any(V::zero().less(left)) {
            let busy = V::zero().less(left);
            let word = stream.word_for(busy);
            let mut old = waiting;
            if V::any(one.less(left)) {
                let turn = stream.below(left.keep(one.less(left)), word & V::splat(0xffff));
                let turn = self.rules.turn(turn);
                old = match self.side.most_out {
                    ..=4 => waiting.early_member(turn),
                    _ => waiting.member(turn),
                };
            }
            (waiting, mine, left) = (waiting ^ old, mine ^ old, left.minus(V::one_if(busy)));
            *sources = sources.plus(V::one_if(old.meets(&bare)));

            let (fewest, most) = self.side.sources.lanes::<V>();
            let counted = bare.keep(fewest.less(*sources)) | (!bare).keep(!most.less(*sources));
            let mut fitting = (open & counted & !mine).keep(busy);
            if self.rules.reduced {
                let forbidden_heads = self.forbidden_heads | mine;
                fitting = fitting
                    & !mine.conflicts::<NATURAL>(&forbidden_heads, self.reach, self.heads.clone());
            }
            let new = fitting.member(stream.below(fitting.count(), word.shift_right(16)));
            *sources = sources.minus(V::one_if(new.meets(&bare)));
            mine = mine | new;
        }
        mine
    }

    /// For each head in turn, tosses a coin for the arc to it, if the diagram is allowed both ways.
    #[inline(always)]
    fn toggle(
        &self,
        mut mine: Row<V, W>,
        open: Row<V, W>,
        bare: Row<V, W>,
        tally: &mut Tally<V, W>,
        stream: &mut Streams<V>,
    ) -> Row<V, W> {
        let (reduced, mut degree) = (self.rules.reduced, mine.count());
        let (fewest, most) = self.degrees(tally);
        let (fewest_sources, most_sources) = self.side.sources.lanes::<V>();
        // When j has its turn, this has j unless an arc to it would be implied or would imply a cover
        // of another element.
        let mut barred = Row::empty();
        if reduced {
            barred = Row::empty().conflicts::<NATURAL>(
                &self.forbidden_heads,
                self.reach,
                self.heads.clone(),
            );
            for head in if NATURAL { 0..0 } else { self.heads.clone() } {
                let earlier = self.reach[head] & Row::of(0..head);
                barred.add_from(0, &earlier, mine.0[head / 32].holds(1 << (head % 32)));
            }
        }
        for w in 0..W {
            let ((rows, bits), first) =
                (in_word(self.reach, &self.heads, w), if NATURAL { w } else { 0 });
            if rows.is_empty() {
                continue;
            }
            let coins = stream.word();
            let (joins, cuts) = (coins & open.0[w] & !mine.0[w], mine.0[w] & !coins);
            for (above, &bit) in rows.iter().zip(bits) {
                let is_bare = bare.0[w].holds(bit);
                let mut join = (joins & !barred.0[w]).holds(bit)
                    & degree.less(most)
                    & (!is_bare | fewest_sources.less(tally.sources));
                let cut = cuts.holds(bit)
                    & fewest.less(degree)
                    & (!is_bare | tally.sources.less(most_sources));
                if reduced {
                    join = join & !above.meets_from(first, &mine);
                }
                mine.0[w] = mine.0[w] ^ V::splat(bit).keep(join | cut);
                let gain = V::one_if(join).minus(V::one_if(cut));
                (degree, tally.sources) =
                    (degree.plus(gain), tally.sources.minus(gain.keep(is_bare)));
                if reduced {
                    barred.add_from(first, above, mine.0[w].holds(bit));
                }
            }
        }
        mine
    }

    /// The fewest and the most arcs that the element may have, beside all the others.
    #[inline(always)]
    fn degrees(&self, others: &Tally<V, W>) -> (V, V) {
        let (fewest, most) = self.rules.arcs.lanes::<V>();
        let (fewest, most) = (fewest.minus(others.arcs), most.minus(others.arcs));
        let (fewest_sinks, most_sinks) = self.side.sinks.lanes::<V>();
        let (least, bound) =
            (V::one_if(!others.sinks.less(most_sinks)), V::splat(self.side.most_out));
        (
            V::select(fewest.less(least), least, fewest),
            V::select(bound.less(most), bound, most).keep(!others.sinks.less(fewest_sinks)),
        )
    }
}
