//! Time lags. An arc from i to j with lag d demands start(j) − start(i) ≥ d, and durations imply nothing.
//!
//! Each cover gets a minimal lag: its first job's duration times a uniform number in a range, rounded, and
//! at least 1. So the lags above zero make the network's order. A maximal lag is a backward arc between a
//! uniform comparable pair. It allows the distance that the pair has in a schedule, and the slack on top.
//! That schedule is the known one, or else the earliest one, which ignores the resources.

use std::collections::BTreeSet;

use super::InstanceOption::*;
use super::{Instance, InstanceOptions};
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::row;

/// A demand that job `to` starts at least `lag` after job `from` does. A maximal lag is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C)]
pub struct Lag {
    /// The job whose start it counts from.
    pub from: u32,
    /// The job that it holds back.
    pub to: u32,
    /// The least time between the two starts.
    pub lag: i32,
}

/// Sorted. A job that might outlast all those after it has an arc to the last dummy too.
pub fn minimal(instance: &Instance, options: &InstanceOptions, stream: &mut Stream) -> Vec<Lag> {
    let ((low, high), sink) = (options.ends(MinimalLags), instance.jobs() - 1);
    let mut lags = instance.finish_to_start();
    for arc in lags.iter_mut().filter(|arc| arc.from > 0 && arc.to as usize != sink) {
        arc.lag =
            ((f64::from(arc.lag) * (low + (high - low) * stream.fraction())).round() as i32).max(1);
    }
    let (mut tails, mut closing) = (vec![0; instance.jobs()], Vec::new());
    for arcs in lags.chunk_by(|a, b| a.from == b.from).rev() {
        let (from, tail) = (
            arcs[0].from,
            arcs.iter().map(|arc| arc.lag + tails[arc.to as usize]).fold(0, i32::max),
        );
        let duration = instance.durations[from as usize] as i32;
        closing.extend((tail < duration).then_some(Lag { from, to: sink as u32, lag: duration }));
        tails[from as usize] = tail.max(duration);
    }
    lags.extend(closing);
    lags.sort_unstable();
    lags
}

/// The backward arcs that `starts` keep. `order` is that of the jobs from 1.
pub fn maximal(
    instance: &Instance,
    order: &Matrix,
    starts: &[u64],
    options: &InstanceOptions,
    stream: &mut Stream,
) -> Vec<Lag> {
    let (share, covers) = (options.real(MaximalLags), instance.real_arcs().count());
    let ends: Vec<usize> = (0..order.n())
        .scan(0, |sum, x| Some(*sum + row::count(order.row(x))).inspect(|end| *sum = *end))
        .collect();
    // Floyd's sample. At most half of the arcs run backward, so there are enough pairs.
    let (wanted, mut chosen) =
        (((share / (1.0 - share) * covers as f64).round() as usize).min(covers), BTreeSet::new());
    for last in instance.relations - wanted..instance.relations {
        if !chosen.insert(stream.below(last + 1)) {
            chosen.insert(last);
        }
    }
    let arc = |pair: usize| {
        let x = ends.partition_point(|&end| end <= pair);
        let (i, j) = (x + 1, 1 + row::nth_member(order.row(x), ends[x] - pair - 1));
        let allowed = ((starts[j] - starts[i]) as f64 * (1.0 + options.real(Slack))).round();
        Lag { from: j as u32, to: i as u32, lag: -(allowed as i32) }
    };
    chosen.into_iter().map(arc).collect()
}
