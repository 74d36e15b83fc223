//! The order matrix of a vector of chains, stored tile by tile.

use super::Link;
use crate::bits::vector::Vector;

/// The side of the square tiles in which cells are stored and flipped.
pub const TILE: usize = 4;

pub type Tile<V> = [[V; TILE]; TILE];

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

/// Runs the body for each element, padding included, so that a tile's address is found once.
macro_rules! for_elements {
    ($x:ident in $cells:expr, $body:block) => {
        for tile in 0..$cells.side() {
            each_of_four!(place, {
                let $x = $crate::samplers::sliced::cells::TILE * tile + place;
                $body
            });
        }
    };
}

/// Tiles across a row in memory. An odd number spreads a column over all cache sets.
pub fn stride(n: usize) -> usize {
    n.div_ceil(TILE) | 1
}

/// A tile to be flipped, and the others among its rows and columns.
pub struct Flips<'a, V> {
    pub ij: &'a mut Tile<V>,
    pub ii: &'a Tile<V>,
    pub jj: &'a Tile<V>,
    pub ji: &'a Tile<V>,
    /// Rows and columns from these on are padding.
    pub size: [usize; 2],
}

/// It is padded to whole tiles with elements that stay isolated.
pub struct Cells<'a, V> {
    pub n: usize,
    stride: usize,
    tiles: &'a mut [Tile<V>],
}

impl<'a, V: Vector> Cells<'a, V> {
    /// Antichains.
    #[inline(always)]
    pub fn new(n: usize, memory: &'a mut [Tile<V>]) -> Self {
        let tiles = &mut memory[..n.div_ceil(TILE) * stride(n)];
        bytemuck::fill_zeroes(tiles);
        Self { n, stride: stride(n), tiles }
    }

    /// The tiles along a side.
    #[inline(always)]
    pub fn side(&self) -> usize {
        self.n.div_ceil(TILE)
    }

    #[inline(always)]
    pub fn tile(&self, ti: usize, tj: usize) -> &Tile<V> {
        &self.tiles[ti * self.stride + tj]
    }

    #[inline(always)]
    pub fn tile_mut(&mut self, ti: usize, tj: usize) -> &mut Tile<V> {
        &mut self.tiles[ti * self.stride + tj]
    }

    /// None on the diagonal.
    #[inline(always)]
    pub fn for_flips(&mut self, ti: usize, tj: usize) -> Option<Flips<'_, V>> {
        let (from_i, from_j) = (ti * self.stride, tj * self.stride);
        let places = [from_i + tj, from_i + ti, from_j + tj, from_j + ti];
        let [ij, ii, jj, ji] = self.tiles.get_disjoint_mut(places).ok()?;
        Some(Flips { ij, ii, jj, ji, size: [self.n - TILE * ti, self.n - TILE * tj] })
    }

    #[inline(always)]
    pub fn get(&self, i: usize, j: usize) -> V {
        self.tile(i / TILE, j / TILE)[i % TILE][j % TILE]
    }

    #[inline(always)]
    pub fn at(&mut self, i: usize, j: usize) -> &mut V {
        &mut self.tile_mut(i / TILE, j / TILE)[i % TILE][j % TILE]
    }

    /// How `x` stands to `v`.
    #[inline(always)]
    pub fn link(&self, v: usize, x: usize) -> Link<V> {
        [self.get(v, x), self.get(x, v)]
    }

    #[inline(always)]
    pub fn set_link(&mut self, v: usize, x: usize, [above, below]: Link<V>) {
        *self.at(v, x) = above;
        *self.at(x, v) = below;
    }
}
