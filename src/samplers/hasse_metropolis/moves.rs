//! The proposals. Each lists arcs to cut and arcs to join, with its Hastings ratio: the chance of
//! proposing the way back over the chance of proposing the way there.
//!
//! A move draws an element `x` and a side, and is described here for [`UP`]. It does not change the
//! diagram; the chain does, if the move can be afforded.

use super::Target;
use super::diagram::{Arc, DOWN, Diagram, UP, arc};
use super::score::Degrees;
use crate::bits::random::Stream;
use crate::bits::real::two_to;
use crate::bits::row;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Move {
    /// On a coin, remove an arc of `x`, or add one to any element. Most refusals cost very little.
    Toggle,
    /// A toggle whose new head is among the elements open to `x`, which suits tall diagrams.
    Nudge,
    /// A toggle whose new head is among exactly those that fit, which suits crowded ones.
    Fit,
    /// Give an arc of `x` a new head among exactly those that fit.
    Refit,
    /// Give an arc of `x` any new head.
    Shift,
    /// Give it a new head among those open to `x` without it.
    Slide,
    /// Move an arc of `x` to any pair.
    Jump,
    /// x → b and c → d become x → d and c → b, if all four could stand together.
    Switch,
    /// A switch that needs only the two new arcs to fit without the old.
    Swap,
    /// `x` leaves a → x → e, which becomes a → e, and enters c → d.
    Splice,
    /// Turn an arc of `x` round.
    Reverse,
    /// Turn all arcs of an extreme `x` round.
    Push,
    /// On a coin, take a cover of `x` out of the order, or add one relation to the order.
    Flip,
    /// An extreme `x` goes to the other end, related to exactly those that it was not.
    Rotate,
    /// `x` goes to a random level, with random covers in the levels next to it.
    Redraw,
    /// `x` and another element exchange their natural labels.
    Exchange,
}

use Move::*;

pub const MOVES: [Move; 16] = [
    Toggle, Nudge, Fit, Refit, Shift, Slide, Jump, Switch, Swap, Splice, Reverse, Push, Flip,
    Rotate, Redraw, Exchange,
];

impl Move {
    /// The most changed arcs that count towards its worth. Only a redraw's are all drawn afresh, and
    /// an exchange leaves the shape as it was.
    pub fn credit(self) -> usize {
        match self {
            Redraw => usize::MAX,
            Exchange => 1,
            _ => 4,
        }
    }

    /// Three are defined on the order, and mean nothing for a DAG's edges. Three always turn an arc down.
    pub fn applies(self, target: &Target) -> bool {
        let is_of_the_law = match self {
            Reverse | Push | Rotate => !target.natural,
            Exchange => target.natural,
            _ => true,
        };
        is_of_the_law && !(target.dag && matches!(self, Flip | Rotate | Redraw))
    }
}

/// The elements among which a new head is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heads {
    All,
    /// The incomparable ones, or in a DAG all that make no cycle and no double arc.
    Open,
    /// The open ones that are below their degree bound, and leave no cover implied.
    Fitting,
}

/// How the new arcs are seen to be allowed. Each rule treats a move and its reverse alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// Each must fit beside the old arcs. Most refusals then leave the closure as it is.
    BesideOld,
    /// Each must fit once the old arcs are gone.
    AfterCuts,
    /// The move is sound by construction.
    Trusted,
}

pub struct Proposal {
    pub cuts: Vec<Arc>,
    pub joins: Vec<Arc>,
    pub rule: Rule,
    pub ratio: f64,
    /// The labels of the last exchange.
    pub exchanged: (usize, usize),
    /// Two rows of scratch.
    rows: Vec<u64>,
}

impl Proposal {
    pub fn new(n: usize) -> Self {
        let rows = vec![0; 2 * row::words_for(n)];
        Self {
            cuts: Vec::new(),
            joins: Vec::new(),
            rule: Rule::Trusted,
            ratio: 1.0,
            exchanged: (0, 0),
            rows,
        }
    }
}

pub struct Proposer<'a, const W: usize> {
    pub diagram: &'a mut Diagram<W>,
    pub degrees: &'a Degrees,
    pub stream: &'a mut Stream,
    pub out: &'a mut Proposal,
}

impl<const W: usize> Proposer<'_, W> {
    /// Fills in the proposal, unless the move has nothing to offer from here.
    #[inline(always)]
    pub fn propose(&mut self, kind: Move, side: usize, coin: bool) -> Option<()> {
        self.out.cuts.clear();
        self.out.joins.clear();
        let x = self.element();
        (self.out.rule, self.out.ratio) = match kind {
            Toggle => self.toggle(side, x, Heads::All, coin)?,
            Nudge => self.toggle(side, x, Heads::Open, coin)?,
            Fit => self.toggle(side, x, Heads::Fitting, coin)?,
            Shift => self.shift(side, x, Heads::All)?,
            Slide => self.shift(side, x, Heads::Open)?,
            Refit => self.shift(side, x, Heads::Fitting)?,
            Jump => self.jump(side, x)?,
            Switch => self.switch(side, x).map(|()| (Rule::BesideOld, 1.0))?,
            Swap => self.switch(side, x).map(|()| (Rule::AfterCuts, 1.0))?,
            Splice => self.splice(side, x)?,
            Reverse => self.reverse(side, x)?,
            Push => self.push(x)?,
            Flip if coin => self.relate(side, x)?,
            Flip => self.unrelate(side, x)?,
            Rotate => self.rotate(x)?,
            Redraw => self.redraw(side, x)?,
            Exchange => self.exchange(side, x)?,
        };
        (!self.diagram.natural || self.out.joins.iter().all(|(i, j)| i < j)).then_some(())
    }

    #[inline(always)]
    fn element(&mut self) -> usize {
        self.stream.below(self.diagram.n)
    }

    #[inline(always)]
    fn degree(&self, side: usize, x: usize) -> f64 {
        f64::from(self.degrees.of[side][x])
    }

    /// Cuts a random arc of `x`, and returns its other end.
    #[inline(always)]
    fn cut_one(&mut self, side: usize, x: usize) -> Option<usize> {
        let degree = usize::from(self.degrees.of[side][x]);
        let which = (degree > 0).then(|| self.stream.below(degree))?;
        let y = row::nth_member(self.diagram.sides[side].arcs(x), which);
        self.out.cuts.push(arc(side, x, y));
        Some(y)
    }

    /// Joins `x` to `y`, unless that is a loop or an arc already.
    #[inline(always)]
    fn join_new(&mut self, side: usize, x: usize, y: usize) -> Option<()> {
        let arc = arc(side, x, y);
        (x != y && !self.diagram.has(arc)).then(|| self.out.joins.push(arc))
    }

    /// Writes into the first scratch row all that lies beyond `x` by its arcs other than to `except`.
    #[inline(always)]
    fn reach_without(&mut self, side: usize, x: usize, except: usize) {
        self.diagram.refresh(side, x);
        let forward = &self.diagram.sides[side];
        let beyond = &mut self.out.rows[..forward.words()];
        beyond.copy_from_slice(forward.arcs(x));
        row::toggle(beyond, except);
        let others = forward.neighbours(x).filter(|&y| y != except);
        others.for_each(|y| row::union_with(beyond, forward.reach(y)));
        let work = usize::from(self.degrees.of[side][x]) * (2 + forward.words() / 2);
        self.diagram.spend(work);
    }

    /// Writes into the first scratch row the elements that are open to `x`, as they would be without
    /// its arc to `except`, and counts them.
    #[inline(always)]
    fn open(&mut self, side: usize, x: usize, except: Option<usize>) -> usize {
        let (n, words) = (self.diagram.n, self.diagram.sides[side].words());
        self.diagram.refresh(side ^ 1, x);
        match (self.diagram.reduced, except) {
            (true, Some(y)) => self.reach_without(side, x, y),
            (true, None) => {
                self.diagram.refresh(side, x);
                self.out.rows[..words].copy_from_slice(self.diagram.sides[side].reach(x));
            }
            (false, _) => {
                self.out.rows[..words].copy_from_slice(self.diagram.sides[side].arcs(x));
                except.into_iter().for_each(|y| row::toggle(&mut self.out.rows, y));
            }
        }
        self.diagram.spend(20 + 3 * words);
        let (open, behind) = (&mut self.out.rows[..words], self.diagram.sides[side ^ 1].reach(x));
        row::insert(open, x);
        for w in 0..words {
            open[w] = row::full_word(n, w) & !(open[w] | behind[w]);
        }
        if self.diagram.natural {
            let lower = |w| row::full_word(x, w);
            (0..words).for_each(|w| open[w] &= if side == UP { !lower(w) } else { lower(w) });
        }
        row::count(open)
    }

    /// As [`Self::open`], for the heads that fit. None do unless `except` is one of them.
    fn fitting(&mut self, side: usize, x: usize, except: Option<usize>) -> usize {
        let words = self.diagram.sides[side].words();
        if except.is_some_and(|y| !self.degrees.has_room(side ^ 1, y, 1)) {
            return 0;
        }
        self.open(side, x, except);
        let (fitting, exits) = self.out.rows.split_at_mut(words);
        if self.diagram.reduced {
            // A head must not lie at or below the end of any cover that starts at or below `x`.
            let (forward, back) = (&self.diagram.sides[side], &self.diagram.sides[side ^ 1]);
            exits.copy_from_slice(forward.arcs(x));
            except.into_iter().for_each(|y| row::toggle(exits, y));
            let mut work = 0;
            for below in row::members(back.reach(x)) {
                forward.add_arcs_to(below, exits);
                work += 6;
            }
            row::difference_with(exits, back.reach(x));
            row::difference_with(fitting, exits);
            loop {
                let Some(exit) = row::members(exits).next() else { break };
                self.diagram.refresh(side ^ 1, exit);
                let below = self.diagram.sides[side ^ 1].reach(exit);
                row::difference_with(fitting, below);
                row::difference_with(exits, below);
                row::toggle(exits, exit);
                work += 6 + words;
            }
            self.diagram.spend(work);
        }
        row::difference_with(fitting, &self.degrees.full[side ^ 1]);
        except.into_iter().for_each(|y| row::insert(fitting, y));
        row::count(fitting)
    }

    #[inline(always)]
    fn heads(
        &mut self,
        side: usize,
        x: usize,
        among: Heads,
        except: Option<usize>,
    ) -> Option<usize> {
        let count = match among {
            Heads::All => self.diagram.n,
            Heads::Open => self.open(side, x, except),
            Heads::Fitting => self.fitting(side, x, except),
        };
        (count > 0).then_some(count)
    }

    /// Joins `x` to a random head. Returns that, and how many there were.
    #[inline(always)]
    fn join_among(
        &mut self,
        side: usize,
        x: usize,
        among: Heads,
        except: Option<usize>,
    ) -> Option<(usize, f64)> {
        let heads = self.heads(side, x, among, except)?;
        let which = self.stream.below(heads);
        let y = if among == Heads::All { which } else { row::nth_member(&self.out.rows, which) };
        self.join_new(side, x, y).map(|()| (y, heads as f64))
    }

    #[inline(always)]
    fn toggle(&mut self, side: usize, x: usize, among: Heads, add: bool) -> Option<(Rule, f64)> {
        if among == Heads::Fitting && !self.degrees.has_room(side, x, u16::from(!add)) {
            return None;
        } else if add {
            let (_, heads) = self.join_among(side, x, among, None)?;
            let rule = if among == Heads::Fitting { Rule::Trusted } else { Rule::BesideOld };
            return Some((rule, heads / (self.degree(side, x) + 1.0)));
        }
        let y = self.cut_one(side, x)?;
        Some((Rule::Trusted, self.degree(side, x) / self.heads(side, x, among, Some(y))? as f64))
    }

    #[inline(always)]
    fn shift(&mut self, side: usize, x: usize, among: Heads) -> Option<(Rule, f64)> {
        let old = self.cut_one(side, x)?;
        self.join_among(side, x, among, Some(old))?;
        let rule = match among {
            Heads::All => Rule::BesideOld,
            Heads::Open => Rule::AfterCuts,
            Heads::Fitting => Rule::Trusted,
        };
        Some((rule, 1.0))
    }

    fn jump(&mut self, side: usize, x: usize) -> Option<(Rule, f64)> {
        self.cut_one(side, x)?;
        let (c, d) = (self.element(), self.element());
        self.join_new(side, c, d)?;
        let ratio = self.degree(side, x) / (self.degree(side, c) + f64::from(u8::from(c != x)));
        Some((Rule::BesideOld, ratio))
    }

    #[inline(always)]
    fn switch(&mut self, side: usize, x: usize) -> Option<()> {
        let (b, c) = (self.cut_one(side, x)?, self.element());
        let d = self.cut_one(side, c)?;
        self.join_new(side, x, d)?;
        self.join_new(side, c, b)
    }

    /// Every degree stays, so the ratio is that of the two arcs that `x` enters.
    fn splice(&mut self, side: usize, x: usize) -> Option<(Rule, f64)> {
        let (a, e, c) = (self.cut_one(side ^ 1, x)?, self.cut_one(side, x)?, self.element());
        let d = self.cut_one(side, c)?;
        self.join_new(side, a, e)?;
        self.join_new(side, c, x)?;
        self.join_new(side, x, d)?;
        Some((Rule::AfterCuts, self.degree(side, c) / self.degree(side, a)))
    }

    fn reverse(&mut self, side: usize, x: usize) -> Option<(Rule, f64)> {
        let y = self.cut_one(side, x)?;
        self.join_new(side, y, x)?;
        Some((Rule::AfterCuts, self.degree(side, x) / (self.degree(side, y) + 1.0)))
    }

    /// The side on which `x` has no arc, if there is just one.
    fn bare_side(&self, x: usize) -> Option<usize> {
        let bare = [UP, DOWN].map(|side| self.degrees.of[side][x] == 0);
        (bare[UP] != bare[DOWN]).then_some(usize::from(bare[DOWN]))
    }

    /// Its own inverse. The neighbours of `x` are an antichain, so no arc comes to be implied.
    fn push(&mut self, x: usize) -> Option<(Rule, f64)> {
        let side = self.bare_side(x)?;
        for y in self.diagram.sides[side ^ 1].neighbours(x) {
            self.out.cuts.push(arc(side, y, x));
            self.out.joins.push(arc(side, x, y));
        }
        Some((Rule::Trusted, 1.0))
    }

    /// Its own inverse. The other label is a few places away, on a scale that is itself drawn.
    fn exchange(&mut self, side: usize, x: usize) -> Option<(Rule, f64)> {
        let scale = self.stream.below(self.diagram.n.ilog2() as usize + 1);
        let apart = 1 + self.stream.below(1 << scale);
        let y = if side == UP { x + apart } else { x.checked_sub(apart)? };
        (y < self.diagram.n && !self.diagram.has(arc(side, x, y))).then_some(())?;
        self.out.exchanged = (x, y);
        for (way, from, to) in [(UP, x, y), (UP, y, x), (DOWN, x, y), (DOWN, y, x)] {
            let forward = &self.diagram.sides[way];
            for z in forward.neighbours(from).filter(|&z| !row::contains(forward.arcs(to), z)) {
                self.out.cuts.push(arc(way, from, z));
                self.out.joins.push(arc(way, to, z));
            }
        }
        Some((Rule::Trusted, 1.0))
    }

    /// Adds x < y to the order if that forces nothing else. The covers that the two share go.
    fn relate(&mut self, side: usize, x: usize) -> Option<(Rule, f64)> {
        let (y, open) = self.join_among(side, x, Heads::Open, None)?;
        let mut degree = self.degree(side, x) + 1.0;
        for (way, near, far) in [(side, x, y), (side ^ 1, y, x)] {
            self.diagram.refresh(way, near);
            let forward = &self.diagram.sides[way];
            if !row::is_subset(forward.arcs(far), forward.reach(near)) {
                return None;
            }
            for shared in forward.neighbours(far).filter(|&z| row::contains(forward.arcs(near), z))
            {
                self.out.cuts.push(arc(way, near, shared));
                degree -= f64::from(u8::from(way == side));
            }
        }
        Some((Rule::Trusted, open / degree))
    }

    /// Takes a cover out of the order and no other relation: those that ran through it become covers.
    fn unrelate(&mut self, side: usize, x: usize) -> Option<(Rule, f64)> {
        let y = self.cut_one(side, x)?;
        let open = self.open(side, x, None) + 1;
        for (way, near, far) in [(side, x, y), (side ^ 1, y, x)] {
            self.reach_without(way, near, far);
            let next = self.diagram.sides[way].neighbours(far);
            let cut_off = next.filter(|&z| !row::contains(&self.out.rows, z));
            self.out.joins.extend(cut_off.map(|z| arc(way, near, z)));
        }
        Some((Rule::Trusted, self.degree(side, x) / open as f64))
    }

    /// Its own inverse, for an element that is neither isolated nor related to all.
    fn rotate(&mut self, x: usize) -> Option<(Rule, f64)> {
        let side = self.bare_side(x)?;
        (self.open(side, x, None) > 0).then_some(())?;
        let back = &self.diagram.sides[side ^ 1];
        let beside = &self.out.rows[..back.words()];
        self.out.cuts.extend(back.neighbours(x).map(|y| arc(side, y, x)));
        let nearest = row::members(beside).filter(|&y| !row::intersects(back.arcs(y), beside));
        self.out.joins.extend(nearest.map(|y| arc(side, x, y)));
        self.diagram.spend(self.diagram.n * (2 + back.words() / 4));
        Some((Rule::Trusted, 1.0))
    }

    /// Thick layers change their sizes only this way. `x` takes a random level k of the rest, a
    /// random set of lower covers in level k − 1, and a random set of upper covers among the elements
    /// of level k + 1 that are above all of those and cover none. A place has probability 2^−c, where
    /// c counts the elements of both choices. The old place must be one that could be drawn.
    fn redraw(&mut self, side: usize, x: usize) -> Option<(Rule, f64)> {
        let words = self.diagram.sides[side].words();
        let old_level = self.level_if_spare(side, x)?;
        self.diagram.refresh_all(side ^ 1);
        self.diagram.spend(self.diagram.n * (4 + words));
        let (forward, back) = (&self.diagram.sides[side], &self.diagram.sides[side ^ 1]);
        let rest = || back.depths().iter().enumerate().filter(|&(y, _)| y != x);
        let level = |k: usize| rest().filter(move |&(_, &d)| usize::from(d) + 1 == k).map(|e| e.0);
        let uppers = |k: usize, lower: &[u64], each: &mut dyn FnMut(usize)| {
            let fits = |&y: &usize| {
                row::is_subset(lower, back.reach(y)) && !row::intersects(lower, back.arcs(y))
            };
            level(k + 2).filter(fits).for_each(each);
        };
        let mut gain = -(level(old_level).count() as i64);
        uppers(old_level, back.arcs(x), &mut |_| gain -= 1);

        let height = rest().map(|(_, &depth)| usize::from(depth) + 1).max().unwrap_or(0);
        let k = self.stream.below(height + 1);
        self.out.rows.fill(0);
        let (lower, upper) = self.out.rows[..2 * words].split_at_mut(words);
        let mut offer = |set: &mut [u64], y: usize| {
            gain += 1;
            set[y / 64] |= u64::from(self.stream.coin()) << (y % 64);
        };
        level(k).for_each(|y| offer(lower, y));
        (k == 0 || !row::is_empty(lower)).then_some(())?;
        uppers(k, lower, &mut |y| offer(upper, y));
        for (way, old, new) in [(side ^ 1, back.arcs(x), lower), (side, forward.arcs(x), upper)] {
            let only = |set, other| row::members(set).filter(move |&y| !row::contains(other, y));
            self.out.cuts.extend(only(old, &*new).map(|y| arc(way, x, y)));
            self.out.joins.extend(only(&*new, old).map(|y| arc(way, x, y)));
        }
        Some((Rule::Trusted, two_to(gain)))
    }

    /// The level of `x`, if all its covers lie in the levels next to it, and the rest would keep
    /// their levels and relations without it.
    fn level_if_spare(&mut self, side: usize, x: usize) -> Option<usize> {
        let words = self.diagram.sides[side].words();
        self.diagram.refresh(side ^ 1, x);
        let back = &self.diagram.sides[side ^ 1];
        let level = back.depths()[x];
        back.neighbours(x).all(|y| back.depths()[y] + 1 == level).then_some(())?;
        for which in 0..usize::from(self.degrees.of[side][x]) {
            let y = row::nth_member(self.diagram.sides[side].arcs(x), which);
            self.diagram.refresh(side ^ 1, y);
            let back = &self.diagram.sides[side ^ 1];
            let held = back.neighbours(y).any(|z| z != x && back.depths()[z] == level);
            (held && back.depths()[y] == level + 1).then_some(())?;
            if level > 0 {
                self.reach_without(side ^ 1, y, x);
                let lower = self.diagram.sides[side ^ 1].arcs(x);
                row::is_subset(lower, &self.out.rows[..words]).then_some(())?;
            }
        }
        Some(level.into())
    }
}
