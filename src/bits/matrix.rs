//! A square Boolean matrix as bit rows.

use super::{memory, row, transpose};
use crate::Result;

/// `n` rows of `n` bits. Bits past column `n` are zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    n: usize,
    words: usize,
    data: Vec<u64>,
}

impl Matrix {
    pub fn new(n: usize) -> Self {
        let words = row::words_for(n);
        let data = vec![0; n * words];
        Self { n, words, data }
    }

    /// As [`Matrix::new`], for an `n` that has not yet been seen to fit in memory.
    pub fn try_new(n: usize) -> Result<Self> {
        let words = row::words_for(n);
        let data = memory::zeroed(n.saturating_mul(words))?;
        Ok(Self { n, words, data })
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.n
    }

    /// The words in each row.
    #[inline(always)]
    pub fn words(&self) -> usize {
        self.words
    }

    #[inline(always)]
    pub fn data(&self) -> &[u64] {
        &self.data
    }

    #[inline(always)]
    pub fn data_mut(&mut self) -> &mut [u64] {
        &mut self.data
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[u64] {
        &self.data[i * self.words..][..self.words]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [u64] {
        &mut self.data[i * self.words..][..self.words]
    }

    #[inline(always)]
    pub fn get(&self, i: usize, j: usize) -> bool {
        row::contains(self.row(i), j)
    }

    #[inline(always)]
    pub fn set(&mut self, i: usize, j: usize) {
        row::insert(self.row_mut(i), j);
    }

    #[inline(always)]
    pub fn toggle(&mut self, i: usize, j: usize) {
        row::toggle(self.row_mut(i), j);
    }

    pub fn clear_diagonal(&mut self) {
        (0..self.n).for_each(|x| self.row_mut(x)[x / 64] &= !(1 << (x % 64)));
    }

    pub fn count(&self) -> usize {
        row::count(&self.data)
    }

    /// The set cells, row by row.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.n).flat_map(|i| row::members(self.row(i)).map(move |j| (i, j)))
    }

    /// The set cells that are set in `other` too.
    pub fn common(&self, other: &Self) -> usize {
        self.data.iter().zip(&other.data).map(|(a, b)| (a & b).count_ones() as usize).sum()
    }

    /// Whether every set cell lies to the right of the diagonal.
    pub fn is_upward(&self) -> bool {
        (0..self.n).all(|i| row::members(self.row(i)).next().is_none_or(|j| i < j))
    }

    /// Whether a row has a bit past column `n`, as rows from outside the library may.
    pub fn has_stray_bits(&self) -> bool {
        let Some(last) = self.words.checked_sub(1) else { return false };
        let used = self.data.chunks_exact(self.words).fold(0, |used, row| used | row[last]);
        used & !row::full_word(self.n, last) != 0
    }

    pub fn transposed(&self) -> Self {
        let mut out = Self::new(self.n);
        for across in 0..self.words {
            for down in 0..self.words {
                let mut square = [0; 64];
                for (word, i) in square.iter_mut().zip(64 * down..self.n) {
                    *word = self.row(i)[across];
                }
                transpose::transpose(&mut square);
                for (word, j) in square.into_iter().zip(64 * across..self.n) {
                    out.row_mut(j)[down] = word;
                }
            }
        }
        out
    }

    /// The matrix in which `x` plays the part that `source[x]` plays here. A source may be used
    /// more than once.
    pub fn relabelled(&self, source: &[usize]) -> Self {
        let n = source.len();
        assert!(n >= self.n);
        // Picking rows is cheap and picking columns is not, so pick rows on each side of a transpose.
        let pick_rows = |from: &Self| {
            let mut out = Self::new(n);
            for (x, &source) in source.iter().enumerate() {
                row::union_with(out.row_mut(x), from.row(source));
            }
            out.transposed()
        };
        pick_rows(&pick_rows(self))
    }
}
