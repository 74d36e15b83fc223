//! Records: bit matrices packed into bytes.

use super::matrix::Matrix;
use super::row;

/// The shape of a record: `n` little-endian rows of `row_bytes` bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub n: usize,
    pub row_bytes: usize,
}

impl Layout {
    /// Rows of the narrowest of 1, 2, 4 or a multiple of 8 bytes, as in files.
    pub fn packed(n: usize) -> Self {
        let row_bytes = match n {
            0..=32 => n.div_ceil(8).next_power_of_two(),
            _ => 8 * row::words_for(n),
        };
        Self { n, row_bytes }
    }

    /// Rows of whole `u64` words, as in a [`Matrix`].
    pub fn wide(n: usize) -> Self {
        let row_bytes = 8 * row::words_for(n);
        Self { n, row_bytes }
    }

    pub fn record_bytes(self) -> usize {
        self.n * self.row_bytes
    }

    /// Record `slot` of a run of records.
    pub fn record(self, records: &[u8], slot: usize) -> &[u8] {
        &records[slot * self.record_bytes()..][..self.record_bytes()]
    }

    /// Packs rows of whole words into a record.
    #[inline]
    pub fn store(self, rows: &[u64], record: &mut [u8]) {
        match self.row_bytes {
            1 => narrow::<1>(rows, record),
            2 => narrow::<2>(rows, record),
            4 => narrow::<4>(rows, record),
            _ => record.copy_from_slice(bytemuck::cast_slice(rows)),
        }
    }

    /// Unpacks a record into a matrix of the same `n`.
    #[inline]
    pub fn load(self, record: &[u8], matrix: &mut Matrix) {
        self.unpack(record, matrix.data_mut());
    }

    /// Unpacks any number of records into rows of whole words.
    #[inline]
    pub fn unpack(self, record: &[u8], rows: &mut [u64]) {
        match self.row_bytes {
            1 => widen::<1>(record, rows),
            2 => widen::<2>(record, rows),
            4 => widen::<4>(record, rows),
            _ => bytemuck::cast_slice_mut(rows).copy_from_slice(record),
        }
    }

    #[inline]
    pub fn get(self, record: &[u8], i: usize, j: usize) -> bool {
        record[i * self.row_bytes + j / 8] >> (j % 8) & 1 == 1
    }

    #[inline]
    pub fn toggle(self, record: &mut [u8], i: usize, j: usize) {
        record[i * self.row_bytes + j / 8] ^= 1 << (j % 8);
    }
}

fn narrow<const BYTES: usize>(rows: &[u64], record: &mut [u8]) {
    for (out, row) in record.as_chunks_mut::<BYTES>().0.iter_mut().zip(rows) {
        out.copy_from_slice(&row.to_le_bytes()[..BYTES]);
    }
}

fn widen<const BYTES: usize>(record: &[u8], rows: &mut [u64]) {
    for (row, bytes) in rows.iter_mut().zip(record.as_chunks::<BYTES>().0) {
        let mut word = [0; 8];
        word[..BYTES].copy_from_slice(bytes);
        *row = u64::from_le_bytes(word);
    }
}
