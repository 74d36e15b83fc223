//! Corner cases: small, odd problems that show a solver's bugs.
//!
//! Each problem tosses its own coin for each trait, so most have a few and lack the rest. A problem with every oddity
//! at once would hide bugs: an infeasible one, for example, tests nothing else. This is swarm testing (Groce and
//! others, 2012). Most problems are small enough to be solved exactly, so false claims are seen too. A third are drawn
//! again until the greedy schedule is not optimal, since wrong pruning rules show only on those.
//!
//! No uniformity is claimed. Every draw here is part of what a seed promises.

mod dice;
mod jobs;
mod links;

use dice::Dice;

use crate::Trait::{self, *};
use crate::bits::random::Key;
use crate::instances::instance::{Known, Provenance};
use crate::instances::model::assemble::{Layout, assemble};
use crate::instances::solve::judge::Trial;
use crate::instances::solve::{exact, greedy};
use crate::{Arrays, Instance, Schedule};

/// The streams of corner cases, apart from those of other instances.
const PURPOSE: u64 = 1 << 33;

/// Problems up to this size are solved exactly.
pub const MOST_SOLVED: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain = 0,
    Modes = 1,
    Lags = 2,
}

pub fn draw(kind: Kind, without: &[Trait], seed: u64, number: u64) -> Instance {
    let mut dice =
        Dice { stream: Key::new(seed, PURPOSE + kind as u64, 0).stream(number), without };
    let is_deceptive = dice.toss(Deceptive, 3);
    for attempt in 0.. {
        crate::interrupt::at_turn(attempt);
        // With many traits left out, hardly any problem is deceptive.
        let must_deceive = is_deceptive && attempt < 1000;
        let n = size(kind, must_deceive, &mut dice);
        let (arrays, starts) = draw_arrays(kind, n, &mut dice);
        let layout = Layout::Own { has_lags: kind == Kind::Lags };
        let problem =
            assemble(&arrays, layout, &|_| String::new()).expect("a valid problem").problem;
        let first_try = greedy(&problem);
        let greedy_makespan = first_try.as_ref().map(Schedule::makespan);
        let (second_try, steps) = match starts {
            _ if n <= MOST_SOLVED => (None, exact::DEFAULT_STEPS),
            Some(starts) => {
                (Trial::new(&problem, &starts, &[], 0).ok().and_then(Trial::if_feasible), 0)
            }
            None => (first_try.is_none().then(|| Schedule::search(&problem)).flatten(), 0),
        };
        let solution = exact::solve(&problem, [first_try, second_try], steps);
        if must_deceive && solution.optimum().is_none_or(|optimum| Some(optimum) == greedy_makespan)
        {
            continue;
        }
        let instance =
            Instance::of(problem, Provenance::CornerCase { seed, number }, solution.into());
        if instance.known != Known::Nothing && !without.iter().any(|&oddity| instance.has(oddity)) {
            return instance;
        }
    }
    unreachable!("some problem has none of the traits")
}

fn size(kind: Kind, must_deceive: bool, dice: &mut Dice) -> usize {
    let (least, most) = if kind == Kind::Plain { (4, MOST_SOLVED as u32) } else { (3, 7) };
    let n = if must_deceive {
        dice.between(least, least + 4).min(most)
    } else if dice.toss(Tiny, 16) {
        dice.between(0, 2)
    } else if dice.toss(WordSized, 16) {
        dice.pick(&[32, 64, 128]) - 3 + dice.between(0, 4)
    } else {
        dice.between(least, most)
    };
    n as usize
}

/// With the dummies. For lags it also returns starts of the other jobs that are likely to be feasible.
fn draw_arrays(kind: Kind, n: usize, dice: &mut Dice) -> (Arrays, Option<Vec<u64>>) {
    let mut arrays = jobs::draw(kind, n, dice);
    (arrays.keep_repeated_arcs, arrays.allow_positive_cycles) = (true, true);
    // The job at each place of a topological order.
    let mut order = Vec::from_iter(1..=n as u32);
    if dice.toss(Shuffled, 3) {
        dice.stream.shuffle(&mut order);
    }
    arrays.arcs = links::arcs(&order, dice);
    let starts = (kind == Kind::Lags).then(|| links::turn_into_lags(&mut arrays, &order, dice));
    (arrays, starts)
}
