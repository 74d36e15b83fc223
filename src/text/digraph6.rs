//! nauty's digraph6: `&`, the size, then the adjacency matrix row by row, six bits a character.

use crate::bits::matrix::Matrix;
use crate::error::ensure;
use crate::poset::MAX_ELEMENTS;
use crate::{Poset, Result};

/// Added to six bits to make a printable character.
const BIAS: u8 = 63;
const LONG_SIZE: u8 = b'~';

/// A character has its first bit highest, and a row its first bit lowest.
const REVERSED: [u8; 64] = {
    let (mut table, mut bits) = ([0; 64], 0);
    while bits < 64 {
        table[bits] = (bits as u8).reverse_bits() >> 2;
        bits += 1;
    }
    table
};

/// The bits of each word of a row, in runs that fit in a word beside a few others.
fn runs(n: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..n).step_by(32).map(move |column| (column, (n - column).min(32)))
}

pub fn encode(rows: &Matrix, out: &mut Vec<u8>) {
    let n = rows.n();
    out.push(b'&');
    match n {
        ..=62 => out.push(BIAS + n as u8),
        _ => out.extend([
            LONG_SIZE,
            BIAS + (n >> 12) as u8,
            BIAS + (n >> 6 & 63) as u8,
            BIAS + (n & 63) as u8,
        ]),
    }
    // Each run writes all the characters that it could complete, and keeps those that it did.
    let (mut at, end) = (out.len(), out.len() + (n * n).div_ceil(6));
    out.resize(end + 7, BIAS);
    let (mut pending, mut held) = (0u64, 0);
    for i in 0..n {
        for (column, len) in runs(n) {
            pending |= u64::from((rows.row(i)[column / 64] >> (column % 64)) as u32) << held;
            held += len;
            for (k, character) in out[at..at + 7].iter_mut().enumerate() {
                *character = BIAS + REVERSED[(pending >> (6 * k) & 63) as usize];
            }
            (at, pending, held) = (at + held / 6, pending >> (held / 6 * 6), held % 6);
        }
    }
    out.truncate(end);
    out.push(b'\n');
}

/// The size that a line declares, and the characters of its matrix. The `&` may be missing.
pub fn split(line: &[u8]) -> Result<(usize, &[u8])> {
    let body = line.strip_prefix(b"&").unwrap_or(line);
    if let Some(&odd) = body.iter().find(|byte| !(BIAS..=LONG_SIZE).contains(byte)) {
        return Err(crate::Error::Data(format!(
            "not digraph6: unexpected character '{}'",
            odd.escape_ascii()
        )));
    }
    let (size, matrix) = match body {
        [LONG_SIZE, LONG_SIZE, rest @ ..] => rest.split_at_checked(6),
        [LONG_SIZE, rest @ ..] => rest.split_at_checked(3),
        _ => body.split_at_checked(1),
    }
    .unwrap_or_default();
    ensure!(!size.is_empty(), Data, "not digraph6: the size is cut short");
    let n = size.iter().fold(0, |n, character| n << 6 | u64::from(character - BIAS));
    ensure!(n <= MAX_ELEMENTS as u64, Data, "n = {n} is past the limit of {MAX_ELEMENTS} elements");
    let (found, expected) = (matrix.len(), (n * n).div_ceil(6) as usize);
    ensure!(
        found == expected,
        Data,
        "not digraph6: {n} elements take {expected} characters, and there are {found}"
    );
    Ok((n as usize, matrix))
}

/// A line's arcs.
pub fn decode(line: &[u8]) -> Result<Matrix> {
    let (n, matrix) = split(line)?;
    let mut graph = Poset::empty_graph(n)?;
    let mut characters = matrix.iter().map(|character| REVERSED[usize::from(character - BIAS)]);
    let (mut pending, mut held) = (0u64, 0);
    for i in 0..n {
        for (column, len) in runs(n) {
            while held < len {
                pending |= u64::from(characters.next().unwrap_or(0)) << held;
                held += 6;
            }
            graph.row_mut(i)[column / 64] |= (pending & ((1 << len) - 1)) << (column % 64);
            (pending, held) = (pending >> len, held - len);
        }
    }
    ensure!(pending == 0, Data, "not digraph6: the padding bits are not zero");
    Ok(graph)
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;

    fn line(poset: &Poset) -> String {
        let mut out = Vec::new();
        encode(&poset.cover_matrix(), &mut out);
        String::from_utf8(out).unwrap()
    }

    pub fn known_values() {
        let chain = |n: usize| Poset::from_edges(n, (1..n).map(|j| (j - 1, j))).unwrap();
        assert_eq!([0, 1, 3].map(|n| line(&chain(n))), ["&?\n", "&@?\n", "&BP?\n"]);
        assert!(line(&chain(63)).starts_with("&~??~") && line(&chain(64)).starts_with("&~?@?"));
        for n in 0..140 {
            assert_eq!(
                decode(line(&chain(n)).trim_end().as_bytes()).unwrap(),
                chain(n).cover_matrix()
            );
        }
    }
}
