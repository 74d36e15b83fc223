//! The arcs and the time lags of a corner case.

use super::{Dice, MOST_SOLVED};
use crate::Trait::*;
use crate::bits::matrix::Matrix;
use crate::samplers::classic::natural_graph_order;
use crate::{Arrays, Lag, Poset};

/// The covers of a random graph order on the jobs in this order, and perhaps some other arcs. Those that leave a job
/// come before those that leave later ones.
pub fn arcs(order: &[u32], dice: &mut Dice) -> Vec<(u32, u32)> {
    let (n, mut relations) = (order.len(), Matrix::new(order.len()));
    let density = f64::from(dice.pick(&[0, 1, 1, 2, 2, 3, 3, 6])) * 0.6 / n.max(1) as f64;
    natural_graph_order(
        if dice.toss(Chain, 12) { 1.0 } else { density },
        &mut dice.stream,
        &mut relations,
    );
    if n > 0 && dice.toss(ManySuccessors, 10) {
        // One job comes before all others, or after them.
        let is_first = dice.one_in(2);
        (1..n).for_each(|job| {
            if is_first { relations.set(0, job) } else { relations.set(job - 1, n - 1) }
        });
    }
    let (has_implied, has_repeats) = (dice.toss(ImpliedArcs, 4), dice.toss(RepeatedArcs, 6));
    let poset = Poset::from_order(relations);
    let (covers, mut arcs) = (poset.cover_matrix(), Vec::new());
    for (i, j) in poset.order().pairs() {
        if covers.get(i, j) || (has_implied && dice.one_in(if n > MOST_SOLVED { n / 4 } else { 2 }))
        {
            let times = if has_repeats && dice.one_in(3) { 2 } else { 1 };
            arcs.extend(std::iter::repeat_n((order[i], order[j]), times));
        }
    }
    arcs
}

/// Gives each arc a minimal lag, and adds lags that run backward. Returns starts of the jobs that are no dummies. If
/// the problem is too large to solve, these run the jobs one at a time, and meet all lags unless a cycle is positive.
pub fn turn_into_lags(arrays: &mut Arrays, order: &[u32], dice: &mut Dice) -> Vec<u64> {
    let Arrays { durations, arcs, lags, .. } = arrays;
    let (n, sink, is_small) = (order.len(), order.len() as u32 + 1, order.len() <= MOST_SOLVED);
    let (longest, has_zeros) =
        (durations.iter().copied().fold(1, u32::max), dice.toss(ZeroLags, 4));
    for (from, to) in std::mem::take(arcs) {
        let duration = durations[from as usize].max(1);
        let lag = if dice.one_in(3) {
            duration
        } else {
            dice.between(1, (2 * duration).min(i32::MAX as u32))
        };
        lags.push(Lag { from, to, lag: if has_zeros && dice.one_in(3) { 0 } else { lag as i32 } });
    }
    let forward = lags.clone();
    if n > 0 && dice.toss(ReleaseDates, 6) {
        lags.push(Lag { from: 0, to: dice.pick(order), lag: dice.between(1, longest) as i32 });
    }
    // Lags that fit the earliest schedule may leave the resources no way out.
    let one_at_a_time = !is_small || dice.one_in(3);
    let (mut starts, mut end) = (vec![0; n + 2], 0);
    for &job in order {
        let arriving = lags.iter().filter(|arc| arc.to == job);
        let earliest =
            arriving.map(|arc| starts[arc.from as usize] + i64::from(arc.lag)).fold(0, i64::max);
        starts[job as usize] = if one_at_a_time { earliest.max(end) } else { earliest };
        end = end.max(starts[job as usize] + i64::from(durations[job as usize]));
    }
    starts[n + 1] = end;
    for &job in order {
        let (is_first, is_last) =
            (lags.iter().all(|arc| arc.to != job), lags.iter().all(|arc| arc.from != job));
        lags.extend(is_first.then_some(Lag { from: 0, to: job, lag: 0 }));
        lags.extend(is_last.then_some(Lag {
            from: job,
            to: sink,
            lag: durations[job as usize] as i32,
        }));
    }
    let mut add = |from: u32, to: u32, lag: i64| {
        if lag >= -i64::from(i32::MAX) && lags.iter().all(|arc| (arc.from, arc.to) != (from, to)) {
            lags.push(Lag { from, to, lag: lag as i32 });
        }
    };
    // The later job may start only so much later than it does now.
    let mut hold_close = |later: u32, earlier: u32, dice: &mut Dice| {
        let slack = if one_at_a_time { dice.between(0, 1) } else { dice.between(0, 2 * longest) };
        add(
            later,
            earlier,
            (starts[earlier as usize] - starts[later as usize] - i64::from(slack)).min(-1),
        );
    };
    if n > 1 && !dice.one_in(4) && dice.toss(MaximalLags, 1) {
        for _ in 0..dice.between(1, n as u32 - 1) {
            let (first, second) = (dice.pick(order), dice.pick(order));
            if first != second && starts[first as usize] <= starts[second as usize] {
                hold_close(second, first, dice);
            } else if first != second {
                hold_close(first, second, dice);
            }
        }
    }
    if n > 0 && dice.toss(Deadlines, 6) {
        hold_close(if dice.one_in(3) { sink } else { dice.pick(order) }, 0, dice);
    }
    if !forward.is_empty() {
        let Lag { from, to, lag } = dice.pick(&forward);
        if lag > 0 && dice.toss(PositiveCycles, 16) {
            add(to, from, 1 - i64::from(lag));
        } else if is_small && dice.toss(ZeroCycles, 5) {
            add(to, from, -i64::from(lag));
        }
    }
    starts[1..=n].iter().map(|&start| start as u64).collect()
}
