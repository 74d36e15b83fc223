//! Pair flips: the hot kernel.
//!
//! ```text
//! for each ordered pair (i, j):
//!     blocked = some k lies between i and j, or below i but not j, or above j but not i, or j < i
//!     unless blocked, toggle i < j with probability 3/4
//! ```
//!
//! Toggling is its own inverse, so any coin that ignores the state keeps the uniform distribution.
//!
//! - *One formula.* `k` blocks `(i, j)` exactly when `(if k ~ i then k < j else j < k) xor (k < i)`,
//!   with `~` for comparable. That is two ternary-logic instructions, and `k = i` covers `j < i`.
//! - *Tiles.* The flips of one 4 × 4 tile change nothing that elements outside its rows and columns
//!   see. Those elements are scanned once for all 16 pairs, with the sums in registers.
//! - *A biased coin.* Flipping more often than not overshoots, which mixes faster than a fair coin.
//!   The coin is the OR of this pair's random word and the last pair's, so a pair costs one word.

use super::Gate;
use super::cells::{Cells, Flips, TILE, Tile};
use crate::bits::random::Streams;
use crate::bits::vector::Vector;

/// Adds to `blocked` the chains in which `k` blocks the pair. Each end has two cells with `k`: `far`
/// (`k < i`, or `j < k`) and `near`. The ends can change parts, and the OR of the first one's is shared.
#[inline(always)]
fn block<V: Vector>(blocked: V, [far, near]: [V; 2], [other_far, other_near]: [V; 2]) -> V {
    blocked.or_unequal((far | near).select(other_near, other_far), far)
}

struct Coins<V> {
    streams: Streams<V>,
    last: V,
}

impl<V: Vector> Coins<V> {
    #[inline(always)]
    fn toss(&mut self) -> V {
        let word = self.streams.word();
        word | std::mem::replace(&mut self.last, word)
    }
}

#[inline(always)]
pub fn flip_all<V: Vector>(
    cells: &mut Cells<V>,
    streams: &mut Streams<V>,
    gate: &mut impl Gate<V>,
) {
    let last = streams.word();
    let mut coins = Coins { streams: *streams, last };
    for ti in 0..cells.side() {
        for tj in 0..cells.side() {
            let mut blocked = [[V::zero(); TILE]; TILE];
            if V::MANY_REGISTERS {
                blocked = scan_outside::<V, TILE>(cells, ti, tj, 0);
            } else {
                for (half, rows) in blocked.as_chunks_mut().0.iter_mut().enumerate() {
                    *rows = scan_outside::<V, 2>(cells, ti, tj, 2 * half);
                }
            }
            match cells.for_flips(ti, tj) {
                Some(tiles) => flip_tile(tiles, &blocked, &mut coins, gate),
                None => {
                    *cells.tile_mut(ti, tj) = flip_diagonal(cells, ti, &blocked, &mut coins, gate)
                }
            }
        }
    }
    *streams = coins.streams;
}

/// For `ROWS` rows of tile `(ti, tj)`, where an element outside `ti` and `tj` blocks each pair.
#[inline(always)]
fn scan_outside<V: Vector, const ROWS: usize>(
    cells: &Cells<V>,
    ti: usize,
    tj: usize,
    first_row: usize,
) -> [[V; TILE]; ROWS] {
    let mut blocked = [[V::zero(); TILE]; ROWS];
    // Turning round at each end meets first what is still in the L1 cache.
    let is_backward = if ROWS == TILE { tj % 2 == 1 } else { first_row > 0 };
    for turn in 0..cells.side() {
        let tk = if is_backward { cells.side() - 1 - turn } else { turn };
        if tk == ti || tk == tj {
            continue;
        }
        let (ki, ik, jk, kj) =
            (cells.tile(tk, ti), cells.tile(ti, tk), cells.tile(tj, tk), cells.tile(tk, tj));
        for k in 0..TILE {
            each_of_four!(b, {
                for (a, blocked) in (first_row..).zip(&mut blocked) {
                    let a = a % TILE;
                    blocked[b] = block(blocked[b], [ki[k][a], ik[a][k]], [jk[b][k], kj[k][b]]);
                }
            });
        }
    }
    blocked
}

/// Flips the pairs of a tile in turn, adding the witnesses in its own rows and columns.
#[inline(always)]
fn flip_tile<V: Vector>(
    Flips { ij, ii, jj, ji, size }: Flips<V>,
    blocked: &Tile<V>,
    coins: &mut Coins<V>,
    gate: &mut impl Gate<V>,
) {
    for a in 0..size[0].min(TILE) {
        let (mut row, mut blocked) = (ij[a], blocked[a]);
        for k in [a ^ 1, a ^ 2, a ^ 3] {
            each_of_four!(b, {
                blocked[b] = block(blocked[b], [ii[k][a], ii[a][k]], [ji[b][k], ij[k][b]]);
            });
        }
        each_of_four!(b, {
            if b < size[1] {
                let mut blocked = blocked[b] | ji[b][a];
                // The pair that was flipped last comes last, so that the rest need not wait for it.
                for k in [(b + 1) % TILE, (b + 2) % TILE, (b + 3) % TILE] {
                    blocked = block(blocked, [jj[b][k], jj[k][b]], [ji[k][a], row[k]]);
                }
                row[b] = row[b] ^ gate.admit_flip(coins.toss() & !blocked, row[b]);
            }
        });
        ij[a] = row;
    }
}

/// As [`flip_tile`], for a tile that is its own mirror image. There are few, so it is not unrolled.
#[inline(always)]
fn flip_diagonal<V: Vector>(
    cells: &Cells<V>,
    t: usize,
    blocked: &Tile<V>,
    coins: &mut Coins<V>,
    gate: &mut impl Gate<V>,
) -> Tile<V> {
    let (mut tile, size) = (*cells.tile(t, t), TILE.min(cells.n - TILE * t));
    for a in 0..size {
        for b in (0..size).filter(|&b| b != a) {
            let mut blocked = blocked[a][b] | tile[b][a];
            // The other two elements of the tile.
            for k in [a ^ ((a ^ b) % 3 + 1), b ^ ((a ^ b) % 3 + 1)] {
                blocked = block(blocked, [tile[k][a], tile[a][k]], [tile[b][k], tile[k][b]]);
            }
            tile[a][b] = tile[a][b] ^ gate.admit_flip(coins.toss() & !blocked, tile[a][b]);
        }
    }
    tile
}
