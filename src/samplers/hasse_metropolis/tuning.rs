//! Choosing the prices and the mix of moves from what the pilot's chains do.

use super::Target;
use super::chain::{Log, Menu, Tuning, Walk};
use super::moves::{MOVES, Move};
use super::score::{BIT, first_prices};
use crate::Constraint::{self, Relations};
use crate::crew;

/// The times that the prices are adjusted in one call of [`adapt`].
const ROUNDS: u64 = 32;

pub fn first(target: &Target) -> Tuning {
    let n = target.n as u64;
    let patience = if target.constraints.has(Relations) { 256 + 64 * n } else { 256 + 8 * n };
    let mut prices = first_prices(target.n);
    for (&constraint, prices) in Constraint::ALL.iter().zip(&mut prices.0) {
        *prices = [if constraint == Relations { prices[0] } else { 6 * BIT }; 2];
    }
    Tuning { prices, menu: menu(target, [1.0; MOVES.len()]), patience, sloped: false }
}

/// Every move that applies, about in proportion to its weight.
pub fn menu(target: &Target, weights: [f64; MOVES.len()]) -> Menu {
    let kinds: Vec<_> = MOVES.into_iter().filter(|kind| kind.applies(target)).collect();
    let mut slots = [0.0; MOVES.len()];
    std::array::from_fn(|slot| {
        let claim = |kind: Move| weights[kind as usize] / (slots[kind as usize] + 0.5);
        let neediest = |a: Move, b: Move| if claim(b) > claim(a) { b } else { a };
        let kind = match kinds.get(slot) {
            Some(&kind) => kind,
            None => kinds.iter().copied().fold(kinds[0], neediest),
        };
        slots[kind as usize] += 1.0;
        kind
    })
}

/// The mean miss to aim for on each side of a range. Most moves change the relations by many, so
/// that count needs room. The rest need only enough near misses to join what would be apart.
fn aim(target: &Target, constraint: Constraint) -> f64 {
    let n = target.n as f64;
    if constraint == Relations { n / 16.0 } else { 0.02 + 0.5 / n }
}

/// Runs each chain for about so many proposals, or so much work, and tunes them all on the way.
pub fn adapt(
    target: &Target,
    tuning: &mut Tuning,
    walks: &mut [Box<dyn Walk>],
    proposals: u64,
    work: u64,
) {
    let mut sums = [[1.0, 0.0, 100.0]; MOVES.len()];
    for round in 0..ROUNDS {
        let logs = crew::map(walks, |walk| {
            walk.tune(tuning);
            walk.take_log();
            let began = walk.work();
            while walk.proposals() < proposals / ROUNDS && walk.work() - began < work / ROUNDS {
                walk.run(1);
            }
            walk.take_log()
        });
        let total = |of: &dyn Fn(&Log) -> u64| logs.iter().map(of).sum::<u64>() as f64;
        let pace = 0.5 / (1.0 + round as f64 / 4.0);
        for (constraint, _) in target.constraints.iter() {
            for (side, price) in tuning.prices.0[constraint as usize].iter_mut().enumerate() {
                let mean = total(&|log| log.missed[constraint as usize][side])
                    / total(&|log| log.proposals).max(1.0);
                let (aim, least) = (aim(target, constraint), BIT / target.n as i64);
                let error = (mean - aim) / (mean + aim);
                // Straying costs more than staying, so prices rise faster than they fall.
                let change = pace * if error > 0.0 { 2.0 * error } else { error / 2.0 };
                *price = ((*price as f64 * (1.0 + change)) as i64).clamp(least, 400 * BIT);
            }
        }
        for (m, [tried, changed, work]) in sums.iter_mut().enumerate() {
            *tried += total(&|log| log.tried[m]);
            *changed += total(&|log| log.changed[m]);
            *work += total(&|log| log.work[m]);
        }
        if round % 8 == 7 {
            tuning.menu = menu(target, weights(target, sums));
        }
    }
    walks.iter_mut().for_each(|walk| walk.tune(tuning));
}

/// Shares out the work by what each move changes for it. One that seldom succeeds may be what a slow
/// mode needs, so each keeps a share; a large one, if it changes a number of arcs that is free.
fn weights(target: &Target, sums: [[f64; 3]; MOVES.len()]) -> [f64; MOVES.len()] {
    let best =
        sums.iter().map(|[_, changed, work]| changed / work).fold(f64::MIN_POSITIVE, f64::max);
    let (fewest, most) = target.ends(target.arcs());
    MOVES.map(|kind| {
        let [tried, changed, work] = sums[kind as usize];
        let counts = fewest < most && matches!(kind, Move::Toggle | Move::Fit);
        let least = if counts { 0.5 } else { 0.02 + 1.0 / target.n as f64 };
        (least + (changed / work / best).sqrt()) * tried / work
    })
}
