//! A poset as up-sets and down-sets, with its elements sorted by their sizes.

use std::ops::Range;

use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::memory::Aligned;
use crate::bits::row::{self, Bits};
use crate::bits::vector::{MAX_LANES, Vector};

/// The tables of sets. Each is there for side 0, above, and side 1, below.
#[derive(Clone, Copy)]
enum Table {
    /// By size: the elements of at most that size.
    AtMost,
    /// By element: the elements on that side of it. Their number is its *size*.
    Beyond,
}

/// The labels in a [`Window`]. There is room for as many rows before and after those of the elements.
const WINDOW: usize = 64;

/// Rows are padded to `W` words, or if that is 0 to a number of whole vectors that is known at run time.
pub struct Order<const W: usize> {
    n: usize,
    sets: Aligned,
    sizes: Vec<[u16; 2]>,
}

impl<const W: usize> Order<W> {
    pub fn new(n: usize) -> Result<Self> {
        let sets = Aligned::new(8 * Self::rows(n) * Self::words(n))?;
        Ok(Self { n, sets, sizes: vec![[0; 2]; Self::entries(n)] })
    }

    /// The words in a row.
    #[inline(always)]
    pub fn words(n: usize) -> usize {
        if W == 0 { row::words_for(n).next_multiple_of(MAX_LANES) } else { W }
    }

    /// The room in a table.
    #[inline(always)]
    fn entries(n: usize) -> usize {
        if W == 0 { n.max(WINDOW) } else { 64 * W }
    }

    #[inline(always)]
    fn rows(n: usize) -> usize {
        2 * (2 * Self::entries(n) + WINDOW)
    }

    #[inline(always)]
    pub fn view<V: Vector>(&mut self) -> View<'_, V, W> {
        let n = self.n;
        let sets = &mut self.sets.view()[..Self::rows(n) * Self::words(n) / V::LANES];
        View { n, sets, sizes: &mut self.sizes[..Self::entries(n)] }
    }

    pub fn load(&mut self, order: Matrix) {
        let (n, mut view) = (self.n, self.view::<u64>());
        for (side, given) in [(1, order.transposed()), (0, order)] {
            (0..n).for_each(|size| view.words_mut(Table::AtMost, side, size).fill(0));
            for x in 0..n {
                let (beyond, size) = (given.row(x), row::count(given.row(x)));
                view.words_mut(Table::Beyond, side, x)[..beyond.len()].copy_from_slice(beyond);
                row::insert(view.words_mut(Table::AtMost, side, size), x);
                view.set_size(side, x, size);
            }
            for size in 1..n {
                let lesser = view.range(Table::AtMost, side, size - 1);
                for (from, to) in lesser.zip(view.range(Table::AtMost, side, size)) {
                    view.sets[to] |= view.sets[from];
                }
            }
        }
    }

    pub fn up_sets(&mut self) -> Matrix {
        let (mut order, view) = (Matrix::new(self.n), self.view::<u64>());
        for x in 0..view.n {
            order.row_mut(x).copy_from_slice(&view.row(0, x)[..row::words_for(view.n)]);
        }
        order
    }
}

/// An order with its rows as vectors, which they must fill.
pub struct View<'a, V, const W: usize> {
    pub n: usize,
    sets: &'a mut [V],
    sizes: &'a mut [[u16; 2]],
}

impl<V: Vector, const W: usize> View<'_, V, W> {
    /// The vectors in a row.
    #[inline(always)]
    pub fn len(&self) -> usize {
        Order::<W>::words(self.n) / V::LANES
    }

    #[inline(always)]
    pub fn by_words(&mut self) -> View<'_, u64, W> {
        View { n: self.n, sets: bytemuck::cast_slice_mut(self.sets), sizes: self.sizes }
    }

    /// An index is below `n`. The remainder says so to the compiler, which then checks no bounds.
    #[inline(always)]
    pub fn bounded(index: usize) -> usize {
        if W == 0 { index } else { index % (64 * W) }
    }

    #[inline(always)]
    fn range(&self, table: Table, side: usize, index: usize) -> Range<usize> {
        let entry = table as usize * Order::<W>::entries(self.n) + Self::bounded(index);
        let first = (2 * entry + side % 2) * self.len();
        first..first + self.len()
    }

    #[inline(always)]
    fn words_mut(&mut self, table: Table, side: usize, index: usize) -> &mut [u64] {
        let range = self.range(table, side, index);
        bytemuck::cast_slice_mut(&mut self.sets[range])
    }

    #[inline(always)]
    pub fn row(&self, side: usize, x: usize) -> &[V] {
        &self.sets[self.range(Table::Beyond, side, x)]
    }

    /// Those of side 0 and side 1.
    #[inline(always)]
    pub fn rows(&self, x: usize) -> &[V] {
        &self.sets[self.range(Table::Beyond, 0, x).start..][..2 * self.len()]
    }

    #[inline(always)]
    pub fn at_most(&self, side: usize, size: usize) -> &[V] {
        &self.sets[self.range(Table::AtMost, side, size)]
    }

    #[inline(always)]
    pub fn size(&self, side: usize, x: usize) -> usize {
        self.sizes[Self::bounded(x)][side % 2].into()
    }

    #[inline(always)]
    fn set_size(&mut self, side: usize, x: usize, size: usize) {
        self.sizes[Self::bounded(x)][side % 2] = size as u16;
    }

    /// The labels from `x` on, upwards on side 0 and downwards on side 1.
    #[inline(always)]
    pub fn window(&self, side: usize, x: usize) -> Window<'_, V> {
        let (back, len) = ((WINDOW - 1) * side, self.len());
        let rows = &self.sets[self.range(Table::Beyond, 0, x).start - 2 * back * len..];
        Window { rows: &rows[..2 * WINDOW * len], len }
    }

    #[inline(always)]
    pub fn comparable(&self, x: usize) -> usize {
        self.size(0, x) + self.size(1, x)
    }

    /// Takes `x` from `size` one up, if `grows` is 1, or down, and returns its new size.
    #[inline(always)]
    fn resize(&mut self, side: usize, x: usize, size: usize, grows: usize) -> usize {
        let lesser = size + grows - 1;
        row::toggle(self.words_mut(Table::AtMost, side, lesser), Self::bounded(x));
        lesser + grows
    }

    /// Gives `x` other elements on one side.
    #[inline(always)]
    pub fn replace(&mut self, side: usize, x: usize, new: &[V]) {
        let (first, far) = (self.range(Table::Beyond, side, x).start, side ^ 1);
        let mut own = self.size(side, x);
        for (v, &new) in new.iter().enumerate() {
            let changed = new ^ std::mem::replace(&mut self.sets[first + v], new);
            for lane in Bits(changed.nonzero_lanes()) {
                let has = new.lanes()[lane % V::LANES];
                for bit in Bits(changed.lanes()[lane % V::LANES]) {
                    let y = Self::bounded(64 * (V::LANES * v + lane) + bit);
                    let grows = (has >> bit & 1) as usize;
                    row::toggle(self.words_mut(Table::Beyond, far, y), Self::bounded(x));
                    let size = self.resize(far, y, self.size(far, y), grows);
                    self.set_size(far, y, size);
                    own = self.resize(side, x, own, grows);
                }
            }
        }
        self.set_size(side, x, own);
    }
}

/// The rows of 64 adjacent labels, by their place among them.
pub struct Window<'a, V> {
    rows: &'a [V],
    len: usize,
}

impl<V> Window<'_, V> {
    #[inline(always)]
    pub fn row(&self, side: usize, place: usize) -> &[V] {
        &self.rows[(2 * place + side) * self.len..][..self.len]
    }
}
