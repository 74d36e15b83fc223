//! The moves on the arcs that leave one element `a`.
//!
//! Let R\[x\] be all that lies above x when `a` has no arcs. The *forbidden heads* are `a`, its other heads, and
//! the heads of the arcs that leave its down-set. An arc from `a` to j leaves a Hasse diagram unless j
//! is forbidden, R\[j\] has a forbidden head, or j is above another head. In a DAG only the other heads are barred.
//!
//! Guided moves also keep the [`heights`](super::heights), and are weighed by their [`relations`](super::relations).

use std::ops::Range;

use super::Moves;
use super::heights::Demand;
use super::relations::{Excess, Gains, LUCK_BITS};
use super::rows::{Row, for_words, in_word};
use super::rules::{Flaw, Rules, Side};
use crate::bits::narrow::Narrow;
use crate::bits::narrow::random::Streams;

/// The degrees of a diagram, while its elements are visited.
pub struct Tally<'a, V, const W: usize> {
    /// Plane `b` has bit `b` of each element's in-degree. There are none if no rule needs them.
    planes: &'a mut [Row<V, W>],
    sources: V,
    /// These two are kept only where toggles have bounds to keep.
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
        if rules.toggles && rules.is_bounded {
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
pub struct Visit<'a, V: Narrow, const W: usize, const NATURAL: bool, const GUIDED: bool> {
    pub rules: &'a Rules,
    pub side: &'a Side,
    /// The numbers that a head may have.
    pub heads: Range<usize>,
    pub reach: &'a [Row<V, W>],
    /// The forbidden heads, less the other heads of the element.
    pub forbidden_heads: Row<V, W>,
    /// These two are for guided moves alone.
    pub demand: Demand<V, W>,
    pub gains: &'a Gains<V, W>,
}

/// What a visit changes, beside the element's arcs.
pub struct State<'a, V, const W: usize> {
    pub tally: Tally<'a, V, W>,
    pub stream: Streams<V>,
    pub excess: Excess<V>,
}

impl<V: Narrow, const W: usize, const NATURAL: bool, const GUIDED: bool>
    Visit<'_, V, W, NATURAL, GUIDED>
{
    /// The element's new arcs, and under the natural distribution of posets its up-set. Where relations are kept,
    /// `scratch` has a row for each head.
    #[inline(always)]
    pub fn run(
        &self,
        mut mine: Row<V, W>,
        state: &mut State<V, W>,
        scratch: &mut [Row<V, W>],
    ) -> (Row<V, W>, Row<V, W>) {
        state.tally.count(mine, false, self.rules);
        let (bare, full) = state.tally.extremes(self.side.most_in);
        let open =
            Row::of(self.heads.clone()) & !full & !self.forbidden_heads & self.demand.fitting;
        let mut up_set = Row::empty();
        if self.rules.redraws > 0 {
            (mine, up_set) = self.redraw(mine, open, bare, state);
        }
        if self.rules.toggles {
            (mine, up_set) = self.toggle(mine, open, bare, state, scratch);
        } else if NATURAL
            && self.rules.reduced
            && !(self.keeps_relations() && self.rules.redraws > 0)
        {
            up_set = self.closed(mine);
        }
        state.tally.count(mine, true, self.rules);
        (mine, up_set)
    }

    #[inline(always)]
    fn keeps_relations(&self) -> bool {
        GUIDED && self.rules.prices.is_some()
    }

    #[inline(always)]
    fn keeps_height(&self) -> bool {
        GUIDED && self.rules.heights.is_some()
    }

    /// A set of heads, with all that lies above them.
    #[inline(always)]
    fn closed(&self, heads: Row<V, W>) -> Row<V, W> {
        heads | heads.union_of::<NATURAL>(self.reach, self.heads.clone())
    }

    /// Cuts each arc, and draws its head again among exactly those that fit, the old one included.
    ///
    /// The arcs take turns in a random order, which makes each turn a heat-bath step on diagrams with
    /// numbered arcs. An order that depended on the heads would bias the distribution. Where relations are kept,
    /// the up-set comes with the new arcs.
    #[inline(always)]
    fn redraw(
        &self,
        mut mine: Row<V, W>,
        open: Row<V, W>,
        bare: Row<V, W>,
        State { tally: Tally { sources, .. }, stream, excess }: &mut State<V, W>,
    ) -> (Row<V, W>, Row<V, W>) {
        let (mut waiting, mut left, one) = (mine, mine.count(), V::splat(1));
        let (mut up_set, mut gained) = (Row::empty(), V::zero());
        if self.keeps_relations() {
            up_set = self.closed(mine);
            gained = self.gains.of(0, &up_set);
        }
        for redrawn in 0..self.rules.redraws {
            let busy = V::zero().less(left);
            if !V::any(busy) {
                break;
            }
            let word = stream.word_for(busy);
            let mut old = waiting;
            if V::any(one.less(left)) {
                let turn = stream.below(left.keep(one.less(left)), word & V::splat(0xffff));
                let turn = if self.rules.has_flaw(Flaw::Sorted) { V::zero() } else { turn };
                old = match self.side.most_out {
                    most @ ..=4 => waiting.early_member(turn, most as usize - 1 - redrawn),
                    _ => waiting.member(turn),
                };
            }
            (waiting, mine, left) = (waiting ^ old, mine ^ old, left.minus(V::one_if(busy)));
            *sources = sources.plus(old.one_if_meets(&bare));

            let (fewest, most) = self.side.sources.lanes::<V>();
            let counted = (open & bare).keep(fewest.less(*sources))
                | (open & !bare).keep(!most.less(*sources));
            let (mut fitting, mut kept) = ((counted & !mine).keep(busy), mine);
            if self.rules.reduced {
                let forbidden = self.forbidden_heads | mine;
                let (below, above) =
                    mine.conflicts::<NATURAL>(&forbidden, self.reach, self.heads.clone());
                (fitting, kept) = (fitting & !(below | above), mine | above);
            }
            if self.keeps_height() {
                fitting = fitting & self.demand.beside(&mine);
            }
            let mut new = fitting.member(stream.below(fitting.count(), word.shift_right(16)));
            if self.keeps_relations() {
                let proposed = kept | self.closed(new);
                let gain = self.gains.of(0, &proposed);
                let luck = stream.word_for(busy).shift_right(32 - LUCK_BITS);
                let taken = excess.offer(gain.minus(gained), busy, luck);
                (new, gained) = (Row::select(taken, new, old), V::select(taken, gain, gained));
                up_set = Row::select(taken, proposed, up_set);
            }
            *sources = sources.minus(new.one_if_meets(&bare));
            mine = mine | new;
        }
        (mine, up_set)
    }

    /// For each head in turn, tosses a coin for the arc to it, if the diagram is allowed both ways.
    #[inline(always)]
    fn toggle(
        &self,
        mut mine: Row<V, W>,
        mut open: Row<V, W>,
        bare: Row<V, W>,
        State { tally, stream, excess }: &mut State<V, W>,
        later_heads: &mut [Row<V, W>],
    ) -> (Row<V, W>, Row<V, W>) {
        let (reduced, mut degree) = (self.rules.reduced, mine.count());
        let (fewest, most) = self.degrees(tally);
        let (fewest_sources, most_sources) = self.side.sources.lanes::<V>();
        let mut spare_completing =
            (mine & self.demand.completing).count().minus(V::one_if(self.demand.is_needed));
        // When j has its turn, this has j if it lies above another head.
        let mut implied = Row::empty();
        if reduced {
            let forbidden = &self.forbidden_heads;
            open = open
                & !Row::empty().conflicts::<NATURAL>(forbidden, self.reach, self.heads.clone()).0;
            for head in if NATURAL { 0..0 } else { self.heads.clone() } {
                implied.add_from(0, &(self.reach[head] & Row::of(0..head)), mine.has(head));
            }
        }
        if self.keeps_relations() {
            self.close_from_the_top(&mine, later_heads);
        }
        for_words!(w < W, GUIDED {
            let ((rows, bits), first) =
                (in_word(self.reach, &self.heads, w), if NATURAL { w } else { 0 });
            let (coins, mut luck) = (if rows.is_empty() { V::zero() } else { stream.word() }, V::zero());
            // Where many changes are refused, it pays to offer three in four.
            let flips = if GUIDED && self.rules.moves == Moves::Guided && !rows.is_empty() { coins | stream.word() } else { coins ^ mine.0[w] };
            let (joins, cuts) = (flips & open.0[w] & !mine.0[w], flips & mine.0[w]);
            for (turn, (above, &bit)) in rows.iter().zip(bits).enumerate() {
                let (mut join, mut cut) = ((joins & !implied.0[w]).holds(bit), cuts.holds(bit));
                let (is_bare, completes) = (bare.0[w].holds(bit), self.demand.completing.0[w].holds(bit));
                if self.rules.is_bounded {
                    join = join & degree.less(most) & (!is_bare | fewest_sources.less(tally.sources));
                    cut = cut & fewest.less(degree) & (!is_bare | tally.sources.less(most_sources));
                }
                if reduced {
                    join = join & !above.meets_from(first, &mine);
                }
                if self.keeps_height() {
                    cut = cut & (!completes | V::zero().less(spare_completing));
                }
                if self.keeps_relations() {
                    let head = self.heads.start.max(32 * w) + turn;
                    let mut own = *above & !(implied | later_heads[head]);
                    own.0[w] = own.0[w] | V::splat(bit);
                    let gain = self.gains.of(first, &own);
                    luck = if turn % 2 == 0 { stream.word() } else { luck.shift_left(16) };
                    let change = V::select(cut, V::zero().minus(gain), gain);
                    let taken = excess.offer(change, join | cut, luck.shift_right(32 - LUCK_BITS));
                    (join, cut) = (join & taken, cut & taken);
                }
                mine.0[w] = mine.0[w] ^ V::splat(bit).keep(join | cut);
                let added = V::one_if(join).minus(V::one_if(cut));
                if self.rules.is_bounded {
                    (degree, tally.sources) = (degree.plus(added), tally.sources.minus(added.keep(is_bare)));
                }
                if self.keeps_height() {
                    spare_completing = spare_completing.plus(added.keep(completes));
                }
                if reduced {
                    implied.add_from(first, above, mine.0[w].holds(bit));
                }
            }
        });
        (mine, mine | implied)
    }

    /// For each number that a head may have, the later heads and all above them.
    #[inline(always)]
    fn close_from_the_top(&self, mine: &Row<V, W>, later_heads: &mut [Row<V, W>]) {
        let mut closed = *mine;
        for w in (0..W).rev() {
            let (from, (rows, bits)) =
                (self.heads.start.max(32 * w), in_word(self.reach, &self.heads, w));
            for (turn, (above, &bit)) in rows.iter().zip(bits).enumerate().rev() {
                later_heads[from + turn] = closed;
                closed.add_from(w, above, mine.0[w].holds(bit));
            }
        }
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
