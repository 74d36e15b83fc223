//! A DAG that changes an arc at a time, with a closure that is brought up to date on demand.
//!
//! A changed arc marks the closure rows that it may affect as *stale*, and a query recomputes only
//! the stale rows that it needs. So a move that is taken back costs little, and where most moves are
//! refused the closure is simply there. A fresh row has only fresh rows beyond it.
//!
//! Everything is kept for both directions. A *side* is [`UP`] or [`DOWN`], and `side ^ 1` the other.

use std::ops::Range;

use super::Target;
use crate::bits::matrix::Matrix;
use crate::bits::row::{self, Bits};
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use crate::{Constraint, Result};

pub const UP: usize = 0;
pub const DOWN: usize = 1;

/// Rows of this many words are worth the call into a vector tier.
const WIDE: usize = 8;

/// An element's arcs are listed too, if they are at most so many.
const FEW: usize = 7;

/// The two ends of an arc, the lower first.
pub type Arc = (usize, usize);

/// The arc that leads from `x` to `y` on `side`.
#[inline(always)]
pub fn arc(side: usize, x: usize, y: usize) -> Arc {
    if side == UP { (x, y) } else { (y, x) }
}

/// Which words of a long closure row are worked out. The others stay zero. Long rows cost mostly their trips to memory.
#[derive(Clone, Copy)]
enum Span {
    All,
    /// Under natural labels, all that lies beyond an element has a higher label, or a lower one.
    Higher,
    Lower,
    /// What lies below an element only tells which arcs would close a cycle, and natural labels rule those out.
    Nothing,
}

impl Span {
    /// In whole vectors.
    #[inline(always)]
    fn of(self, x: usize, words: usize) -> Range<usize> {
        let vector = x / 64 / WIDE * WIDE;
        match self {
            Self::All => 0..words,
            Self::Higher => vector..words,
            Self::Lower => 0..words.min(vector + WIDE),
            Self::Nothing => 0..0,
        }
    }
}

/// One direction. `W` is the words in a row, or 0 if that is known only at run time.
pub struct Side<const W: usize> {
    arcs: Matrix,
    /// For each row of `arcs`, the words that are not zero.
    occupied: Vec<u64>,
    /// For long rows, each element's degree and then its few neighbours. These stay in the cache, and the rows do not.
    lists: Vec<[u16; FEW + 1]>,
    /// The elements strictly beyond each one, their number, and the arcs of a longest path.
    reach: Matrix,
    sizes: Vec<u16>,
    depths: Vec<u16>,
    stale: Vec<u64>,
    /// Whether `sizes` are kept.
    counts: bool,
    span: Span,
    stack: Vec<usize>,
    /// In units of about two nanoseconds.
    work: u64,
}

impl<const W: usize> Side<W> {
    fn new(n: usize, counts: bool, span: Span) -> Result<Self> {
        Ok(Self {
            arcs: Matrix::try_new(n)?,
            occupied: vec![0; n],
            lists: vec![[0; FEW + 1]; if W == 0 { n } else { 0 }],
            reach: Matrix::try_new(n)?,
            sizes: vec![0; n],
            depths: vec![0; n],
            stale: row::full(n),
            counts,
            span,
            stack: Vec::new(),
            work: 0,
        })
    }

    #[inline(always)]
    pub fn words(&self) -> usize {
        if W == 0 { self.arcs.words() } else { W }
    }

    #[inline(always)]
    pub fn arcs(&self, x: usize) -> &[u64] {
        &self.arcs.data()[x * self.words()..][..self.words()]
    }

    /// The elements strictly beyond `x`, which must be fresh.
    #[inline(always)]
    pub fn reach(&self, x: usize) -> &[u64] {
        assert!(!cfg!(unit_tests) || !row::contains(&self.stale, x));
        &self.reach.data()[x * self.words()..][..self.words()]
    }

    /// The depths, of which only those of fresh elements hold.
    pub fn depths(&self) -> &[u16] {
        &self.depths
    }

    /// The words of `x`'s arcs that are worth reading.
    #[inline(always)]
    fn words_of(&self, x: usize) -> Bits {
        Bits(if W == 0 { self.occupied[x] } else { (1 << W) - 1 })
    }

    #[inline(always)]
    pub fn neighbours(&self, x: usize) -> impl Iterator<Item = usize> + '_ {
        let arcs = self.arcs(x);
        self.words_of(x).flat_map(move |w| Bits(arcs[w]).map(move |bit| 64 * w + bit))
    }

    #[inline(always)]
    pub fn add_arcs_to(&self, x: usize, set: &mut [u64]) {
        self.words_of(x).for_each(|w| set[w] |= self.arcs(x)[w]);
    }

    /// Whether an arc leads from `x` into `set`.
    #[inline(always)]
    fn touches(&self, x: usize, set: &[u64]) -> bool {
        self.words_of(x).fold(0, |met, w| met | self.arcs(x)[w] & set[w]) != 0
    }

    #[inline(always)]
    fn toggle(&mut self, x: usize, y: usize) {
        let at = x * self.words() + y / 64;
        let word = &mut self.arcs.data_mut()[at];
        *word ^= 1 << (y % 64);
        if W == 0 {
            let others = self.occupied[x] & !(1 << (y / 64));
            self.occupied[x] = others | u64::from(*word != 0) << (y / 64);
            let degree = if *word >> (y % 64) & 1 == 1 {
                self.lists[x][0] + 1
            } else {
                self.lists[x][0] - 1
            };
            self.relist(x, degree.into());
        }
    }

    fn relist(&mut self, x: usize, degree: usize) {
        let mut list = [degree as u16; FEW + 1];
        if degree <= FEW {
            list[1..].iter_mut().zip(self.neighbours(x)).for_each(|(slot, y)| *slot = y as u16);
        }
        self.lists[x] = list;
    }

    #[inline(always)]
    fn few(&self, x: usize) -> Option<&[u16]> {
        Self::listed(&self.lists, x)
    }

    #[inline(always)]
    fn listed(lists: &[[u16; FEW + 1]], x: usize) -> Option<&[u16]> {
        if W == 0 { lists.get(x).and_then(|list| list[1..].get(..list[0].into())) } else { None }
    }

    /// Marks `x` stale, and with it all that reach it, which `back` leads to.
    #[inline(always)]
    fn spoil(&mut self, x: usize, back: &Self) {
        if row::contains(&self.stale, x) {
            return;
        }
        row::insert(&mut self.stale, x);
        if W == 1 {
            let mut todo = 1u64 << x;
            while todo != 0 {
                let found = back.arcs(todo.trailing_zeros() as usize)[0] & !self.stale[0];
                self.stale[0] |= found;
                todo = todo & (todo - 1) | found;
            }
            return;
        }
        self.stack.push(x);
        while let Some(x) = self.stack.pop() {
            if let Some(few) = back.few(x) {
                // No branch waits for the bits.
                let mut end = self.stack.len();
                self.stack.extend([0; FEW]);
                for y in few.iter().map(|&y| usize::from(y)) {
                    self.stack[end] = y;
                    end += usize::from(!row::contains(&self.stale, y));
                    row::insert(&mut self.stale, y);
                }
                self.stack.truncate(end);
                continue;
            }
            for w in back.words_of(x) {
                let found = back.arcs(x)[w] & !self.stale[w];
                self.stale[w] |= found;
                for bit in Bits(found) {
                    self.stack.push(64 * w + bit);
                }
            }
        }
    }

    /// Recomputes the stale rows from `root` on, each after those beyond it.
    #[inline(always)]
    fn recompute(&mut self, root: usize) {
        let (words, mut x) = (self.words(), root);
        loop {
            let is_stale = |y: &usize| row::contains(&self.stale, *y);
            let stale_in =
                |w: usize| Bits(self.arcs(x)[w] & self.stale[w]).next().map(|bit| 64 * w + bit);
            let waited_for = match self.few(x) {
                Some(few) => few.iter().map(|&y| y.into()).find(is_stale),
                None => self.words_of(x).find_map(stale_in),
            };
            if let Some(next) = waited_for {
                self.stack.push(std::mem::replace(&mut x, next));
                continue;
            }
            let (mut depth, mut unions) = (0, 1);
            let (used, arcs) = (self.words_of(x), &self.arcs.data()[x * words..][..words]);
            let few = Self::listed(&self.lists, x);
            let (before, rest) = self.reach.data_mut().split_at_mut(x * words);
            let (own, after) = rest.split_at_mut(words);
            let span = if W == 0 { self.span.of(x, words) } else { 0..W };
            let mut pass = |y: usize| {
                depth = depth.max(self.depths[y] + 1);
                self.work += 1;
                unions += u64::from(W != 0 || self.depths[y] > 0);
                let (rows, at) = if y < x { (&*before, y) } else { (&*after, y - x - 1) };
                (W != 0 || self.depths[y] > 0).then(|| &rows[at * words..][..words])
            };
            if let Some(few) = few {
                let (mut rows, mut count) = ([&[][..]; FEW], 0);
                for row in few.iter().filter_map(|&y| pass(y.into())) {
                    (rows[count], count) = (row, count + 1);
                }
                set_to_union(own, &rows[..count], span.clone());
                if !span.is_empty() {
                    few.iter().for_each(|&y| row::insert(own, y.into()));
                }
            } else {
                own[span.clone()].copy_from_slice(&arcs[span.clone()]);
                for w in used {
                    for row in Bits(arcs[w]).filter_map(|bit| pass(64 * w + bit)) {
                        row::union_with(&mut own[span.clone()], &row[span.clone()]);
                    }
                }
            }
            self.depths[x] = depth;
            if self.counts {
                self.sizes[x] = row::count(own) as u16;
            }
            self.work += if W == 0 { 40 + unions * (2 + words as u64 / 4) } else { 12 * W as u64 };
            row::toggle(&mut self.stale, x);
            match self.stack.pop() {
                Some(waiting) => x = waiting,
                None => return,
            }
        }
    }
}

/// Within `span`, and with one store for each vector.
#[inline(always)]
fn set_to_union(own: &mut [u64], rows: &[&[u64]], span: Range<usize>) {
    let (vectors, rest) = own[span.clone()].as_chunks_mut::<WIDE>();
    for (at, vector) in (span.start..).step_by(WIDE).zip(vectors) {
        let mut union = [0; WIDE];
        rows.iter().for_each(|row| row::union_with(&mut union, &row[at..at + WIDE]));
        *vector = union;
    }
    for (at, word) in (span.end - rest.len()..).zip(rest) {
        *word = rows.iter().fold(0, |union, row| union | row[at]);
    }
}

impl<const W: usize> Kernel for (&mut Side<W>, usize) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        self.0.recompute(self.1);
    }
}

pub struct Diagram<const W: usize> {
    pub n: usize,
    /// Whether the arcs are covers, so that none may be implied by others.
    pub reduced: bool,
    pub natural: bool,
    pub sides: [Side<W>; 2],
    simd: Simd,
    /// For each end of a search, the elements found and those of them not yet left.
    floods: [(Vec<u64>, Vec<usize>); 2],
}

impl<const W: usize> Diagram<W> {
    /// The antichain.
    pub fn new(target: &Target, simd: Simd) -> Result<Self> {
        let (n, counts) = (target.n, target.constraints.has(Constraint::Relations));
        let [up, down] = match (target.natural, target.dag) {
            (false, _) => [Span::All; 2],
            (true, false) => [Span::Higher, Span::Lower],
            (true, true) => [Span::Higher, Span::Nothing],
        };
        let sides = [Side::new(n, counts, up)?, Side::new(n, false, down)?];
        let floods = std::array::from_fn(|_| (vec![0; row::words_for(n)], Vec::new()));
        Ok(Self { n, reduced: !target.dag, natural: target.natural, sides, simd, floods })
    }

    pub fn load(&mut self, arcs: &Matrix) {
        for (side, arcs) in self.sides.iter_mut().zip([arcs, &arcs.transposed()]) {
            side.arcs.data_mut().copy_from_slice(arcs.data());
            for (x, occupied) in side.occupied.iter_mut().enumerate() {
                let used = arcs.row(x).iter().enumerate();
                *occupied = used.fold(0, |set, (w, &word)| set | u64::from(word != 0) << w);
            }
            (0..side.lists.len()).for_each(|x| side.relist(x, row::count(side.arcs.row(x))));
            side.stale = row::full(self.n);
        }
    }

    pub fn arcs(&self) -> &Matrix {
        &self.sides[UP].arcs
    }

    /// A rough count of nanoseconds, the same on every machine.
    pub fn work(&self) -> u64 {
        2 * (self.sides[UP].work + self.sides[DOWN].work)
    }

    pub fn spend(&mut self, work: usize) {
        self.sides[UP].work += work as u64;
    }

    #[inline(always)]
    pub fn has(&self, (i, j): Arc) -> bool {
        row::contains(self.sides[UP].arcs(i), j)
    }

    /// Adds or removes an arc, which must leave no cycle.
    pub fn toggle(&mut self, (i, j): Arc) {
        // In a dense DAG most arcs lie beside a longer path, and so change no row.
        let [up, down] = &mut self.sides;
        let implied = !self.reduced
            && !row::contains(&up.stale, i)
            && up.neighbours(i).any(|next| row::contains(up.reach(next), j));
        up.toggle(i, j);
        down.toggle(j, i);
        if !implied {
            up.spoil(i, down);
            down.spoil(j, up);
        }
        up.work += 10;
    }

    /// Makes the row of `x` fresh on one side.
    #[inline(always)]
    pub fn refresh(&mut self, side: usize, x: usize) {
        if row::contains(&self.sides[side].stale, x) {
            self.recompute(side, x);
        }
    }

    fn recompute(&mut self, side: usize, x: usize) {
        let side = &mut self.sides[side];
        if W == 0 && side.words() >= WIDE { self.simd.run((side, x)) } else { side.recompute(x) }
    }

    pub fn refresh_all(&mut self, side: usize) {
        for w in 0..self.sides[side].words() {
            while let Some(bit) = Bits(self.sides[side].stale[w]).next() {
                self.recompute(side, 64 * w + bit);
            }
        }
        self.spend(10 + self.n / 8);
    }

    pub fn order(&mut self) -> &Matrix {
        self.refresh_all(UP);
        &self.sides[UP].reach
    }

    pub fn height(&mut self) -> usize {
        self.refresh_all(UP);
        1 + usize::from(self.sides[UP].depths.iter().fold(0, |most, &depth| most.max(depth)))
    }

    /// The elements at which a chain of more than `height` begins.
    pub fn deeper_than(&mut self, height: usize) -> usize {
        self.refresh_all(UP);
        self.sides[UP].depths.iter().filter(|&&depth| usize::from(depth) >= height).count()
    }

    /// The relations, if the target has that constraint.
    pub fn relations(&mut self) -> usize {
        self.refresh_all(UP);
        self.sides[UP].sizes.iter().map(|&size| u32::from(size)).sum::<u32>() as usize
    }

    /// Whether a new arc would leave the diagram acyclic, and reduced if it must be.
    pub fn can_add(&mut self, (i, j): Arc) -> bool {
        if i == j || self.has((i, j)) {
            return false;
        }
        self.refresh(UP, j);
        if row::contains(self.sides[UP].reach(j), i) {
            return false;
        } else if !self.reduced {
            return true;
        }
        self.refresh(DOWN, i);
        if self.would_imply_a_cover(i, j) {
            return false;
        }
        self.refresh(UP, i);
        !row::contains(self.sides[UP].reach(i), j)
    }

    /// Whether a cover leads from `i` or below it to `j` or above it. The shallower end is scanned.
    #[inline(always)]
    fn would_imply_a_cover(&mut self, i: usize, j: usize) -> bool {
        let from_below = self.sides[DOWN].depths[i] <= self.sides[UP].depths[j];
        let (side, near, far) = if from_below { (UP, i, j) } else { (DOWN, j, i) };
        let (forward, back) = (&self.sides[side], &self.sides[side ^ 1]);
        let (behind, beyond) = (back.reach(near), forward.reach(far));
        let mut scanned = 0;
        let found = back.touches(far, behind)
            || forward.touches(near, beyond)
            || row::members(behind).any(|x| {
                scanned += 1;
                forward.touches(x, beyond)
            });
        self.spend(20 + scanned * if W == 0 { 8 } else { 2 });
        found
    }

    /// Whether a path joins the ends when directions are ignored. Searching from both in turn stops
    /// as soon as they meet, or the smaller piece is used up.
    pub fn are_joined(&mut self, (i, j): Arc) -> bool {
        for ((found, queue), x) in self.floods.iter_mut().zip([i, j]) {
            found.fill(0);
            row::insert(found, x);
            queue.clear();
            queue.push(x);
        }
        for turn in 0.. {
            let Some(&x) = self.floods[turn % 2].1.get(turn / 2) else { break };
            self.flood_from(turn % 2, x);
            let theirs = &self.floods[(turn + 1) % 2].0;
            if self.sides.iter().any(|side| side.touches(x, theirs)) {
                return true;
            }
        }
        false
    }

    pub fn components(&mut self) -> usize {
        self.floods[0].0.fill(0);
        self.floods[0].1.clear();
        let mut count = 0;
        for root in 0..self.n {
            if !row::contains(&self.floods[0].0, root) {
                count += 1;
                row::insert(&mut self.floods[0].0, root);
                self.flood_from(0, root);
                while let Some(x) = self.floods[0].1.pop() {
                    self.flood_from(0, x);
                }
            }
        }
        count
    }

    #[inline(always)]
    fn flood_from(&mut self, end: usize, x: usize) {
        let (found, queue) = &mut self.floods[end];
        for side in &self.sides {
            for w in side.words_of(x) {
                Bits(side.arcs(x)[w] & !found[w]).for_each(|bit| queue.push(64 * w + bit));
                found[w] |= side.arcs(x)[w];
            }
        }
        self.spend(if W == 0 { 25 } else { 12 });
    }
}
