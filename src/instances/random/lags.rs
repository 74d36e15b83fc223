//! Time lags. An arc from i to j with lag d demands start(j) − start(i) ≥ d, and durations imply nothing.
//!
//! Each cover gets a minimal lag: its first job's duration times a uniform number in a range, rounded, and
//! at least 1. So the lags above zero make the network's order. A maximal lag is a backward arc between a
//! uniform comparable pair. It allows the distance that the pair has in a schedule, and the slack on top.
//! That schedule is the known one, or else the earliest one, which ignores the resources.

use crate::InstanceOption::*;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::row;
use crate::instances::model::Problem;
use crate::{InstanceOptions, Lag, interrupt};

/// Sorted. A job that might outlast all those after it has an arc to the last dummy too.
pub fn minimal(problem: &Problem, options: &InstanceOptions, stream: &mut Stream) -> Vec<Lag> {
    let ((low, high), sink) = (options.ends(MinimalLags), problem.sink());
    let mut lags = problem.arcs_as_lags();
    for (turn, arc) in
        (0..).zip(lags.iter_mut().filter(|arc| arc.from > 0 && arc.to as usize != sink))
    {
        interrupt::at_turn(turn);
        arc.lag =
            ((f64::from(arc.lag) * (low + (high - low) * stream.fraction())).round() as i32).max(1);
    }
    let (mut tails, mut closing) = (vec![0; problem.jobs()], Vec::new());
    for arcs in lags.chunk_by(|a, b| a.from == b.from).rev() {
        let (from, tail) = (
            arcs[0].from,
            arcs.iter().map(|arc| arc.lag + tails[arc.to as usize]).fold(0, i32::max),
        );
        let duration = problem.durations()[from as usize] as i32;
        closing.extend((tail < duration).then_some(Lag { from, to: sink as u32, lag: duration }));
        tails[from as usize] = tail.max(duration);
    }
    closing.reverse();
    merge(&mut lags, closing);
    lags
}

/// Both are sorted, and so is the result. Millions of lags would take seconds to sort, with no way to stop.
pub fn merge(lags: &mut Vec<Lag>, mut others: Vec<Lag>) {
    let mut own = lags.len();
    lags.reserve_exact(others.len());
    lags.extend_from_slice(&others);
    while let Some(&other) = others.last() {
        let place = own + others.len() - 1;
        interrupt::at_turn(place as u64);
        if own > 0 && lags[own - 1] > other {
            own -= 1;
            lags[place] = lags[own];
        } else {
            lags[place] = other;
            others.pop();
        }
    }
}

/// The backward arcs that `starts` keep, sorted. `order` is that of the jobs from 1.
pub fn maximal(
    problem: &Problem,
    order: &Matrix,
    starts: &[u64],
    options: &InstanceOptions,
    stream: &mut Stream,
) -> Vec<Lag> {
    let (share, covers) = (options.real(MaximalLags), problem.network.real_arcs().count());
    // Floyd's sample. At most half of the arcs run backward, so there are enough pairs.
    let wanted = ((share / (1.0 - share) * covers as f64).round() as usize).min(covers);
    let relations = order.count();
    let mut chosen = vec![0; relations.div_ceil(64)];
    for last in relations - wanted..relations {
        interrupt::at_turn(last as u64);
        let pair = stream.below(last + 1);
        let new = if row::contains(&chosen, pair) { last } else { pair };
        row::insert(&mut chosen, new);
    }
    // The pairs are numbered row by row, and within a row from its end.
    let (mut backward, mut end) = (Matrix::new(order.n()), 0);
    for x in 0..order.n() {
        interrupt::at_turn(x as u64);
        end += row::count(order.row(x));
        let members = row::members(order.row(x)).enumerate();
        for (_, y) in members.filter(|(place, _)| row::contains(&chosen, end - 1 - place)) {
            backward.set(y, x);
        }
    }
    let (mut lags, stretch) = (Vec::with_capacity(wanted), 1.0 + options.real(Slack));
    for (j, i) in backward.pairs().map(|(y, x)| (y + 1, x + 1)) {
        interrupt::at_turn(lags.len() as u64);
        let allowed = ((starts[j] - starts[i]) as f64 * stretch).round();
        lags.push(Lag { from: j as u32, to: i as u32, lag: -(allowed as i32) });
    }
    lags
}
