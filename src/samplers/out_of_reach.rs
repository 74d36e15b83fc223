//! The heights and widths that the pilot of rejection is sure to refuse, so that nobody waits for it.
//!
//! A request that the pilot accepts must keep its posets, so these bounds err on the side of asking
//! it. They hold at the default sweeps.

use crate::Constraint::{Height, Width};
use crate::constraints::Constraints;
use crate::poset::strength_of;

/// For `n` from 1, the fourth least and fourth greatest height, and the same of the width, among all
/// the candidates that the pilot would draw. It needs four hits, and its candidates never change.
#[rustfmt::skip]
const SEEN: [[u8; 4]; 103] = [
    [1, 1, 1, 1], [1, 2, 1, 2], [1, 3, 1, 3], [1, 4, 1, 4], [1, 5, 1, 5], [1, 6, 1, 6],
    [2, 7, 1, 6], [2, 8, 1, 7], [2, 9, 1, 7], [2, 9, 2, 8], [2, 10, 2, 8], [2, 10, 2, 9],
    [2, 10, 2, 9], [2, 10, 3, 9], [2, 10, 3, 10], [2, 10, 3, 10], [2, 10, 3, 11], [2, 10, 4, 11],
    [3, 10, 4, 11], [3, 10, 4, 12], [3, 10, 4, 12], [3, 10, 5, 13], [3, 9, 5, 13], [3, 9, 5, 13],
    [3, 9, 6, 14], [3, 9, 6, 14], [3, 9, 6, 15], [3, 9, 7, 15], [3, 9, 7, 16], [3, 9, 7, 16],
    [3, 9, 8, 17], [3, 9, 8, 18], [3, 9, 8, 18], [3, 9, 9, 19], [3, 9, 9, 19], [3, 8, 9, 20],
    [3, 8, 10, 21], [3, 8, 10, 21], [3, 8, 10, 21], [3, 8, 11, 22], [3, 8, 11, 23], [3, 8, 12, 23],
    [3, 7, 13, 24], [3, 7, 13, 24], [3, 7, 14, 25], [3, 7, 15, 26], [3, 7, 16, 26], [3, 7, 17, 27],
    [3, 7, 18, 27], [3, 7, 18, 28], [3, 6, 19, 28], [3, 6, 20, 29], [3, 6, 21, 29], [3, 6, 21, 30],
    [3, 6, 22, 30], [3, 6, 23, 31], [3, 6, 23, 31], [3, 6, 24, 32], [3, 6, 25, 32], [3, 6, 25, 33],
    [3, 6, 26, 33], [3, 6, 26, 34], [3, 6, 27, 34], [3, 6, 28, 35], [3, 5, 28, 35], [3, 5, 29, 36],
    [3, 5, 29, 36], [3, 5, 30, 37], [3, 5, 30, 37], [3, 5, 31, 38], [3, 5, 31, 38], [3, 5, 32, 39],
    [3, 5, 33, 39], [3, 5, 33, 40], [3, 5, 34, 40], [3, 5, 34, 41], [3, 5, 34, 41], [3, 5, 35, 42],
    [3, 5, 36, 42], [3, 5, 36, 43], [3, 5, 36, 43], [3, 5, 37, 44], [3, 5, 38, 44], [3, 5, 38, 45],
    [3, 4, 39, 45], [3, 4, 39, 46], [3, 4, 40, 46], [3, 4, 40, 47], [3, 4, 41, 47], [3, 4, 41, 48],
    [3, 4, 42, 48], [3, 4, 42, 49], [3, 4, 43, 49], [3, 4, 43, 50], [3, 4, 44, 50], [3, 4, 44, 51],
    [3, 4, 45, 51], [3, 4, 45, 52], [3, 4, 46, 52], [3, 4, 46, 53], [3, 4, 47, 53], [3, 4, 48, 54],
    [3, 4, 48, 54],
];

pub fn is_out_of_reach(n: usize, constraints: &Constraints) -> bool {
    let [low, high, narrow, wide] = within_reach(n, constraints.relations());
    let (height, width) = (constraints.ends(Height, n), constraints.ends(Width, n));
    height.1 < low || height.0 > high || width.1 < narrow || width.0 > wide
}

/// The least and the greatest height, and width, that might pass.
fn within_reach(n: usize, relations: Option<usize>) -> [usize; 4] {
    let Some(relations) = relations else {
        // The direct draw has three layers, of which the middle one has n/2 + d elements with odds of
        // about 2^(−d²). From n = 200, under one in 10⁸ has a fourth.
        let direct = [3, if n < 200 { 4 } else { 3 }, (n / 2).saturating_sub(7), n / 2 + 8];
        return SEEN.get(n - 1).map_or(direct, |seen| seen.map(usize::from));
    };
    // Envelopes around the candidates seen at n = 16 to 60 and strengths 0.03 to 0.95. Their tails put
    // the chance that a pilot has four hits outside at about one in a million or less.
    let apart = 1.0 - strength_of(n, relations);
    let incomparable = apart * n as f64;
    match n {
        ..16 => [1, n, 1, n],
        _ => [
            if apart < 0.58 { 3 } else { 1 },
            (1.0 + 4.6 / apart) as usize,
            (0.33 * incomparable).ceil() as usize,
            (1.1 * incomparable) as usize + 4,
        ],
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;
    use crate::samplers::rejection::PILOT_HITS;
    use crate::{Request, lab};

    pub fn the_pilot_has_too_few_hits_outside_the_bounds() {
        for (n, relations) in [(30, None), (104, None), (200, None), (30, Some(200))] {
            let request = Request::new(n, 1);
            let request = relations.map_or(request.clone(), |r| request.relations(r));
            let bounds = within_reach(n, relations);
            for (seen, ends) in
                lab::pilot_candidates(&request).unwrap().iter().zip(bounds.chunks(2))
            {
                let hits = |keep: &dyn Fn(usize) -> bool| -> u64 {
                    seen.counts().filter(|&(value, _)| keep(value)).map(|(_, count)| count).sum()
                };
                assert!(
                    hits(&|value| value < ends[0]).max(hits(&|value| value > ends[1])) < PILOT_HITS
                );
                let tight = hits(&|value| value <= ends[0]).min(hits(&|value| value >= ends[1]));
                assert!(relations.is_some() || n > SEEN.len() || tight >= PILOT_HITS);
            }
        }
    }
}
