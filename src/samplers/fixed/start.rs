//! The start for a fixed number of relations: layers of the sizes that admit the most posets.
//!
//! In a layered poset, elements two or more layers apart are always related and each pair in
//! adjacent layers is free. Sizes with F forced and A free pairs admit multinomial × C(A, r − F)
//! posets with `r` relations. A hill climb maximises that, for each plausible number of layers.

use super::Start;
use crate::bits::matrix::Matrix;
use crate::bits::random::{Key, Stream};
use crate::bits::{real, row};
use crate::poset::pair_count;

pub struct Likeliest {
    sizes: Vec<usize>,
    relations: usize,
}

impl Likeliest {
    pub fn new(n: usize, relations: usize) -> Self {
        let even =
            |layers: usize| -> Vec<usize> { (0..layers).map(|l| (n + l) / layers).collect() };
        let counts: Vec<usize> = (1..=n).collect();
        let fewest = 1 + counts.partition_point(|&layers| {
            let (forced, free) = pairs(&even(layers));
            forced + free < relations
        });
        let candidates = (fewest..=n.min(2 * fewest + 1)).step_by(fewest.div_ceil(12));
        let climbs = candidates.map(|layers| climb(even(layers), relations));
        let best = climbs.max_by(|a, b| a.0.total_cmp(&b.0));
        Self { sizes: best.map_or(vec![], |(_, sizes)| sizes), relations }
    }
}

impl Start for Likeliest {
    fn draw(&self, stream: &mut Stream) -> Matrix {
        let n = self.sizes.iter().sum();
        let mut order = Matrix::new(n);
        let (forced, mut free) = pairs(&self.sizes);
        let mut wanted = self.relations - forced;
        let mut first = 0;
        for sizes in self.sizes.windows(2) {
            let next = first + sizes[0]..first + sizes[0] + sizes[1];
            for i in first..next.start {
                for (w, word) in order.row_mut(i).iter_mut().enumerate() {
                    *word = row::full_word(n, w) & !row::full_word(next.end, w);
                }
                for j in next.clone() {
                    if stream.below(free) < wanted {
                        order.set(i, j);
                        wanted -= 1;
                    }
                    free -= 1;
                }
            }
            first = next.start;
        }
        order
    }
}

/// The forced and the free pairs.
fn pairs(sizes: &[usize]) -> (usize, usize) {
    let free: usize = sizes.windows(2).map(|pair| pair[0] * pair[1]).sum();
    let within: usize = sizes.iter().map(|&size| pair_count(size)).sum();
    (pair_count(sizes.iter().sum()) - within - free, free)
}

fn climb(mut sizes: Vec<usize>, relations: usize) -> (f64, Vec<usize>) {
    let mut stream = Key::new(0, 0, sizes.len()).stream(0);
    let mut best = score(&sizes, relations);
    for _ in 0..(200_000 / sizes.len()).min(100 * sizes.len()) {
        let (from, to) = (stream.below(sizes.len()), stream.below(sizes.len()));
        let moved = 1 + (stream.below(sizes[from]) >> stream.below(8));
        if moved < sizes[from] {
            let mut tried = sizes.clone();
            tried[from] -= moved;
            tried[to] += moved;
            let score = score(&tried, relations);
            if score > best {
                (best, sizes) = (score, tried);
            }
        }
    }
    (best, sizes)
}

/// The logarithm of the number of posets, less a constant. Sizes that admit none score below all
/// that do, and higher the nearer they come.
fn score(sizes: &[usize], relations: usize) -> f64 {
    let (forced, free) = pairs(sizes);
    let miss = relations.abs_diff(relations.clamp(forced, forced + free));
    if miss > 0 {
        return -1e9 - miss as f64;
    }
    let chosen = relations - forced;
    let divisors = sizes.iter().copied().chain([chosen, free - chosen]);
    let ln_factorial = |k| real::ln_factorial(k, real::ln_by_series);
    ln_factorial(free) - divisors.map(ln_factorial).sum::<f64>()
}
