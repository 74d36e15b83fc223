//! Between sliced chains and records. Both ways go by vector bit transposes.

use super::{Chains, Span};
use crate::bits::layout::Layout;
use crate::bits::transpose::transpose;
use crate::bits::vector::Vector;

/// The words of a record that are transposed together: a cache line's worth.
pub const SQUARES: usize = 8;

impl<V: Vector> Chains<'_, V> {
    /// Starts the chains of `span` from records, and the others from antichains.
    #[inline(always)]
    pub fn read_records(&mut self, span: Span, layout: Layout, records: &[u8]) {
        let (record_bytes, row_bits) = (layout.record_bytes(), 8 * layout.row_bytes);
        let (run, mut i, mut j) = (row_bits.min(64), 0, 0);
        for offset in (0..record_bytes).step_by(8 * SQUARES) {
            let bytes = (record_bytes - offset).min(8 * SQUARES);
            let squares = &mut self.squares[..SQUARES];
            if span.len < 64 * V::LANES {
                bytemuck::fill_zeroes(squares);
            }
            for (chain, record) in (span.skip..).zip(records.chunks_exact(record_bytes)) {
                let (bit, lane) = (chain % 64, chain / 64 % V::LANES);
                let (words, tail) = record[offset..offset + bytes].as_chunks::<8>();
                for (&word, square) in words.iter().zip(&mut *squares) {
                    square[bit].lanes_mut()[lane] = u64::from_le_bytes(word);
                }
                if !tail.is_empty() {
                    let word = tail.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
                    squares[bytes / 8][bit].lanes_mut()[lane] = word;
                }
            }
            for square in &mut squares[..bytes.div_ceil(8)] {
                transpose(square);
                for cells in square.chunks_exact(run) {
                    let columns = if i < layout.n { j..layout.n } else { 0..0 };
                    for (&cell, column) in cells.iter().zip(columns) {
                        *self.cells.at(i, column) = cell;
                    }
                    (i, j) = if j + run == row_bits { (i + 1, 0) } else { (i, j + run) };
                }
            }
        }
    }

    /// Writes the chains of `span` as records, in which `x` plays the part of element `source[x]`.
    #[inline(always)]
    pub fn write_records(&mut self, source: &[usize], span: Span, layout: Layout, out: &mut [u8]) {
        let (record_bytes, row_bits) = (layout.record_bytes(), 8 * layout.row_bytes);
        let run = row_bits.min(64);
        let (mut i, mut j) = (0, 0);
        for offset in (0..record_bytes).step_by(8 * SQUARES) {
            let bytes = (record_bytes - offset).min(8 * SQUARES);
            let squares = &mut self.squares[..SQUARES];
            for square in &mut squares[..bytes.div_ceil(8)] {
                for cells in square.chunks_exact_mut(run) {
                    let columns =
                        if i < layout.n { &source[j..layout.n.min(j + run)] } else { &[] };
                    let (used, padding) = cells.split_at_mut(columns.len());
                    for (cell, &column) in used.iter_mut().zip(columns) {
                        *cell = self.cells.get(source[i], column);
                    }
                    padding.fill(V::zero());
                    (i, j) = if j + run == row_bits { (i + 1, 0) } else { (i, j + run) };
                }
                transpose(square);
            }
            for (chain, record) in (span.skip..).zip(out.chunks_exact_mut(record_bytes)) {
                let (bit, lane) = (chain % 64, chain / 64 % V::LANES);
                let part = &mut record[offset..offset + bytes];
                let (words, tail) = part.as_chunks_mut::<8>();
                for (word, square) in words.iter_mut().zip(&*squares) {
                    *word = square[bit].lanes()[lane].to_le_bytes();
                }
                for (b, byte) in tail.iter_mut().enumerate() {
                    *byte = (squares[bytes / 8][bit].lanes()[lane] >> (8 * b)) as u8;
                }
            }
        }
    }
}
