//! The indicators of a project network by Vanhoucke, Coelho, Debels, Maenhout and Tavares (2008).
//!
//! An element's level is the number of elements on a longest chain that ends with it.

use super::Poset;
use crate::bits::matrix::Matrix;
use crate::bits::row;

impl Poset {
    /// I3, how unevenly the levels are filled; I4, how many covers join neighbouring levels; and I6, how far the
    /// elements can move between levels. Each is from 0 to 1.
    pub(crate) fn level_indicators(&self, covers: &Matrix) -> [f64; 3] {
        let n = self.n();
        let upward =
            if self.order.is_upward() { (0..n).collect() } else { self.linear_extension() };
        // Both count from 0.
        let (mut early, mut from_the_end) = (vec![0; n], vec![0; n]);
        for &x in &upward {
            row::members(covers.row(x)).for_each(|y| early[y] = early[y].max(early[x] + 1));
        }
        for &x in upward.iter().rev() {
            from_the_end[x] =
                row::members(covers.row(x)).map(|y| from_the_end[y] + 1).fold(0, usize::max);
        }
        let height = early.iter().max().map_or(0, |last| last + 1);
        if height <= 1 || height == n {
            return [0.0, 1.0, 0.0];
        }
        let mut widths = vec![0; height];
        early.iter().for_each(|&level| widths[level] += 1);
        let (gaps, mean) = ((height - 1) as f64, n as f64 / height as f64);
        let unevenness = widths.iter().map(|&width| (width as f64 - mean).abs()).sum::<f64>()
            / (2.0 * gaps * (mean - 1.0));
        let short = covers.pairs().filter(|&(x, y)| early[y] == early[x] + 1).count();
        let (fewest, most) =
            (n - widths[0], widths.windows(2).map(|pair| pair[0] * pair[1]).sum::<usize>());
        let shortness =
            if most == fewest { 1.0 } else { (short - fewest) as f64 / (most - fewest) as f64 };
        let float: usize = (0..n).map(|x| height - 1 - from_the_end[x] - early[x]).sum();
        [unevenness, shortness, float as f64 / (gaps * (n - height) as f64)]
    }
}
