//! RanGen's distribution as it is defined: the reference that the recurrence of times is held to, and timed against.

use crate::Poset;
use crate::bits::matrix::Matrix;
use crate::bits::random::{Key, Stream};
use crate::bits::row;

/// Starts from a chain, and removes uniform covers, each as that one pair alone, until so many relations are left.
pub(crate) fn one_cover_at_a_time(n: usize, relations: usize, stream: &mut Stream) -> Poset {
    let (mut above, mut heads) = (Matrix::new(n), Matrix::new(n));
    (0..n).for_each(|j| (0..j).for_each(|i| above.set(i, j)));
    let mut covers: Vec<_> = (1..n).map(|j| (j - 1, j)).collect();
    covers.iter().for_each(|&(i, j)| heads.set(i, j));
    let (mut below, mut tails) = (above.transposed(), heads.transposed());
    for _ in relations..above.count() {
        let (i, j) = covers.swap_remove(stream.below(covers.len()));
        above.toggle(i, j);
        below.toggle(j, i);
        heads.toggle(i, j);
        tails.toggle(j, i);
        // Only a pair that was joined through this one can become a cover.
        let known = covers.len();
        let joined = row::members(tails.row(i))
            .map(|x| (x, j))
            .chain(row::members(heads.row(j)).map(|y| (i, y)));
        covers.extend(joined.filter(|&(x, y)| !row::intersects(above.row(x), below.row(y))));
        for &(x, y) in &covers[known..] {
            heads.set(x, y);
            tails.set(y, x);
        }
    }
    Poset::from_order(above)
}

/// Network `k` by that process. It has the distribution of method rangen, and other posets.
pub fn rangen_process(n: usize, relations: usize, k: u64) -> Poset {
    one_cover_at_a_time(n, relations, &mut Key::new(0, u64::MAX - 6, n).stream(k))
}
