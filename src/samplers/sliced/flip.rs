//! Pair flips: the hot kernel.
//!
//! ```text
//! for each ordered pair (i, j):
//!     blocked = some k lies between i and j, or below i but not j, or above j but not i, or j < i
//!     unless blocked, toggle i < j with probability 3/4
//! ```
//!
//! Toggling is its own inverse, so any coin that ignores the state keeps the uniform law.
//!
//! - *One formula.* `k` blocks `(i, j)` exactly when `(k ~ i and k ~ j) xor (k < i) xor (j < k)`,
//!   with `~` for comparable. That is two ternary-logic instructions, and `k = i` covers `j < i`.
//! - *Tiles.* The flips of one 4 × 4 tile change nothing that elements outside its rows and columns
//!   see. Those elements are scanned once for all 16 pairs, with the sums in registers.
//! - *A biased coin.* Flipping more often than not overshoots, which mixes faster than a fair coin.
//!   The coin is the OR of this pair's random word and the last pair's, so a pair costs one word.

use super::{Cells, Gate, TILE};
use crate::bits::random::Streams;
use crate::bits::vector::Vector;

type Tile<V> = [[V; TILE]; TILE];

/// Runs the body for 0 to 3 as straight-line code, so that tiles can live in registers.
macro_rules! each_of_four {
    ($index:ident, $body:block) => {
        each_of_four!(@ $index, $body, 0 1 2 3)
    };
    (@ $index:ident, $body:block, $($value:literal)+) => {{
        $({
            let $index: usize = $value;
            $body
        })+
    }};
}

/// What an element `k` is to one end of a pair: comparable with it, and on its far side (below `i`,
/// or above `j`).
#[derive(Clone, Copy)]
struct Witness<V> {
    comparable: V,
    beyond: V,
}

impl<V: Vector> Witness<V> {
    #[inline(always)]
    fn new(beyond: V, other_way: V) -> Self {
        Self { comparable: beyond | other_way, beyond }
    }
}

/// Adds to `blocked` the chains in which `k` blocks the pair.
#[inline(always)]
fn block<V: Vector>(blocked: V, at_i: Witness<V>, at_j: Witness<V>) -> V {
    blocked.or_unequal(at_i.comparable.and_xor(at_j.comparable, at_i.beyond), at_j.beyond)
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
    let tiles = cells.n.div_ceil(TILE);
    for ti in 0..tiles {
        for tj in 0..tiles {
            let mut blocked = [[V::zero(); TILE]; TILE];
            if V::MANY_REGISTERS {
                blocked = scan_outside::<V, TILE>(cells, ti, tj, 0);
            } else {
                blocked[..2].copy_from_slice(&scan_outside::<V, 2>(cells, ti, tj, 0));
                blocked[2..].copy_from_slice(&scan_outside::<V, 2>(cells, ti, tj, 2));
            }
            let tile = if ti == tj {
                flip_diagonal(cells, ti, &blocked, &mut coins, gate)
            } else {
                flip_tile(cells, ti, tj, &blocked, &mut coins, gate)
            };
            for (a, strip) in tile.into_iter().enumerate() {
                cells.strips[(TILE * ti + a) * cells.stride + tj] = strip;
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
    let mut rows_i = [cells.row(0); ROWS];
    let mut rows_j = [cells.row(0); TILE];
    for (a, row) in rows_i.iter_mut().enumerate() {
        *row = cells.row(TILE * ti + first_row + a);
    }
    for (b, row) in rows_j.iter_mut().enumerate() {
        *row = cells.row(TILE * tj + b);
    }
    for k in 0..cells.n {
        if k / TILE == ti || k / TILE == tj {
            continue;
        }
        let (below_i, below_j) = (cells.strip(k, ti), cells.strip(k, tj));
        let mut at_i = [Witness::new(V::zero(), V::zero()); ROWS];
        for a in 0..ROWS {
            at_i[a] = Witness::new(below_i[first_row + a], rows_i[a][k]);
        }
        each_of_four!(b, {
            let at_j = Witness::new(rows_j[b][k], below_j[b]);
            for a in 0..ROWS {
                blocked[a][b] = block(blocked[a][b], at_i[a], at_j);
            }
        });
    }
    blocked
}

#[inline(always)]
fn tile_at<'a, V: Vector>(cells: &'a Cells<V>, ti: usize, tj: usize) -> [&'a [V; TILE]; TILE] {
    let i = TILE * ti;
    [cells.strip(i, tj), cells.strip(i + 1, tj), cells.strip(i + 2, tj), cells.strip(i + 3, tj)]
}

/// Flips the pairs of a tile in turn, adding the witnesses in its own rows and columns.
#[inline(always)]
fn flip_tile<V: Vector>(
    cells: &Cells<V>,
    ti: usize,
    tj: usize,
    blocked: &Tile<V>,
    coins: &mut Coins<V>,
    gate: &mut impl Gate<V>,
) -> Tile<V> {
    let (ii, jj, ji) = (tile_at(cells, ti, ti), tile_at(cells, tj, tj), tile_at(cells, tj, ti));
    let ij = tile_at(cells, ti, tj);
    let mut ij = [*ij[0], *ij[1], *ij[2], *ij[3]];
    each_of_four!(a, {
        each_of_four!(b, {
            if TILE * ti + a < cells.n && TILE * tj + b < cells.n {
                let mut blocked = blocked[a][b] | ji[b][a];
                each_of_four!(k, {
                    if k != a {
                        let at_i = Witness::new(ii[k][a], ii[a][k]);
                        blocked = block(blocked, at_i, Witness::new(ji[b][k], ij[k][b]));
                    }
                    if k != b {
                        let at_j = Witness::new(jj[b][k], jj[k][b]);
                        blocked = block(blocked, Witness::new(ji[k][a], ij[a][k]), at_j);
                    }
                });
                ij[a][b] = ij[a][b] ^ gate.admit_flip(coins.toss() & !blocked, ij[a][b]);
            }
        });
    });
    ij
}

/// As [`flip_tile`], for a tile that is its own mirror image.
#[inline(always)]
fn flip_diagonal<V: Vector>(
    cells: &Cells<V>,
    t: usize,
    blocked: &Tile<V>,
    coins: &mut Coins<V>,
    gate: &mut impl Gate<V>,
) -> Tile<V> {
    let tile = tile_at(cells, t, t);
    let mut tile = [*tile[0], *tile[1], *tile[2], *tile[3]];
    each_of_four!(a, {
        each_of_four!(b, {
            if a != b && TILE * t + a.max(b) < cells.n {
                let mut blocked = blocked[a][b] | tile[b][a];
                each_of_four!(k, {
                    if k != a && k != b {
                        let at_i = Witness::new(tile[k][a], tile[a][k]);
                        blocked = block(blocked, at_i, Witness::new(tile[b][k], tile[k][b]));
                    }
                });
                tile[a][b] = tile[a][b] ^ gate.admit_flip(coins.toss() & !blocked, tile[a][b]);
            }
        });
    });
    tile
}
