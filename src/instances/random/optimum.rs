//! Planting a known optimum. If one resource is fully used from 0 to T, then T is its work over its capacity, and no
//! schedule is shorter.
//!
//! The jobs are scheduled in a random topological order, so that their numbers give no hint. Every start, and the
//! makespan, is an *event*, and jobs are made to end at events. They are then arcs between events, and one resource's
//! whole capacity flows along them from 0 to T.

use std::ops::RangeInclusive;

use super::resources;
use crate::Schedule;
use crate::bits::random::Stream;
use crate::instances::model::Problem;
use crate::instances::solve::Room;

/// The greatest strength of the full resource. Above it the critical path would often be the optimum.
pub const BINDING_STRENGTH: f64 = 0.2;

/// Chooses the resource that is to be full, and gives every job a demand for it. With few users it would seldom bind.
pub fn choose(problem: &mut Problem, amounts: &RangeInclusive<u32>, stream: &mut Stream) -> usize {
    let (resources, n) = (problem.resources(), problem.jobs() - 2);
    let full = stream.below(resources);
    for demand in problem.modes.demands.iter_mut().skip(resources + full).step_by(resources).take(n)
    {
        let drawn = resources::draw(amounts, stream);
        *demand = if *demand == 0 { drawn } else { *demand };
    }
    full
}

/// The capacities are set, and `full` was chosen before that. Returns the optimal schedule.
pub fn plant(
    problem: &mut Problem,
    full: usize,
    durations: &RangeInclusive<u32>,
    stream: &mut Stream,
) -> Schedule {
    let starts = random_schedule(problem, stream);
    let (events, arcs) = end_at_events(&starts, &mut problem.modes.durations, durations);
    fill(problem, full, events, &arcs, stream);
    Schedule { modes: vec![0; starts.len()], starts }
}

/// Each job starts at 0 or where another ends, so some chain of them spans the makespan without a gap.
fn random_schedule(problem: &Problem, stream: &mut Stream) -> Vec<u64> {
    let jobs = problem.jobs();
    let (mut waiting, mut starts, mut ready) =
        (problem.network.predecessor_counts(), vec![0; jobs], vec![0; jobs + 1]);
    let (mut room, mut count) = (Room::new(problem), 1);
    for turn in 0..jobs {
        crate::interrupt::at_turn(turn as u64);
        let place = stream.below(count);
        count -= 1;
        let job = ready[place];
        ready[place] = ready[count];
        let duration = u64::from(problem.modes.durations[job]);
        starts[job] = room.book(starts[job], duration, problem.demands(job));
        for next in problem.network.successors(job).iter().map(|&next| next as usize) {
            starts[next] = starts[next].max(starts[job] + duration);
            waiting[next] -= 1;
            ready[count] = next;
            count += usize::from(waiting[next] == 0);
        }
    }
    starts
}

/// A job, and the events at which it starts and ends.
struct Arc {
    job: usize,
    from: usize,
    to: usize,
}

/// Lengthens each job to the next event or, if that leaves the range, shortens it to the one before. Nothing starts in
/// between, so the schedule stays feasible. A job that can do neither is no arc.
///
/// Returns the number of events, and the arcs in the order of their starts.
fn end_at_events(
    starts: &[u64],
    durations: &mut [u32],
    range: &RangeInclusive<u32>,
) -> (usize, Vec<Arc>) {
    const JOB_BITS: u32 = 16;
    let keyed = (1..starts.len()).map(|job| starts[job] << JOB_BITS | job as u64);
    let mut by_start: Vec<u64> = keyed.collect();
    by_start.sort_unstable();
    let mut events: Vec<u64> = by_start.iter().map(|key| key >> JOB_BITS).collect();
    events.dedup();
    let (mut arcs, mut from) = (Vec::with_capacity(starts.len()), 0);
    for job in by_start[..starts.len() - 2].iter().map(|key| (key % (1 << JOB_BITS)) as usize) {
        from += usize::from(events[from] < starts[job]);
        let next = events.partition_point(|&event| event < starts[job] + u64::from(durations[job]));
        let length = |to: usize| (events[to] - starts[job]) as u32;
        if let Some(to) = [next, next - 1].into_iter().find(|&to| range.contains(&length(to))) {
            durations[job] = length(to);
            arcs.push(Arc { job, from, to });
        }
    }
    (events.len(), arcs)
}

/// Sends the resource's capacity from the first event to the last. What arrives at an event is split among the arcs
/// that leave it, in proportion to the demands that were drawn.
fn fill(problem: &mut Problem, resource: usize, events: usize, arcs: &[Arc], stream: &mut Stream) {
    let resources = problem.resources();
    let (mut leads_on, mut arriving) = (vec![false; events], vec![0; events]);
    (leads_on[events - 1], arriving[0]) = (true, u64::from(problem.capacities[resource]));
    arcs.iter().rev().for_each(|arc| leads_on[arc.from] |= leads_on[arc.to]);
    let column = problem.modes.demands.iter_mut().skip(resource).step_by(resources);
    let drawn: Vec<u32> = column.map(std::mem::take).collect();
    for leaving in arcs.chunk_by(|a, b| a.from == b.from) {
        let open = || leaving.iter().filter(|arc| leads_on[arc.to]);
        let weight = |arc: &Arc| u64::from(drawn[arc.job]);
        let (units, total) = (arriving[leaving[0].from], open().map(weight).sum::<u64>());
        // One random offset rounds all shares fairly, and keeps their sum.
        let (mut mark, mut given) = (stream.below(total.max(1) as usize) as u64, 0);
        for arc in open() {
            mark += units * weight(arc);
            let share = mark / total - given;
            problem.modes.demands[arc.job * resources + resource] = share as u32;
            (arriving[arc.to], given) = (arriving[arc.to] + share, given + share);
        }
    }
}
