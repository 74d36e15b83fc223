//! Completing the time lags that a user or a file gives, so that every job lies between the dummies.

use super::network::Cycle;
use super::paths::{NO_PATH, lengthen};
use crate::Lag;

/// Sorts. Unless repeats are kept, only the greatest lag of each pair stays.
pub fn tidy(lags: &mut Vec<Lag>, keeps_repeats: bool) {
    lags.sort_unstable();
    if !keeps_repeats {
        lags.reverse();
        lags.dedup_by_key(|arc| (arc.from, arc.to));
        lags.reverse();
    }
}

/// The place, among sorted lags, of the greatest one from a job to another.
fn find(lags: &[Lag], pair: (u32, u32)) -> Option<usize> {
    let place = lags.partition_point(|arc| (arc.from, arc.to) <= pair).checked_sub(1)?;
    ((lags[place].from, lags[place].to) == pair).then_some(place)
}

/// The lags, and for each arc that has none the lag of its first job's duration. The result is sorted.
pub fn with_arcs(mut lags: Vec<Lag>, arcs: &[(u32, u32)], durations: &[u32]) -> Vec<Lag> {
    lags.sort_unstable();
    let bare = arcs.iter().filter(|&&pair| find(&lags, pair).is_none());
    let plain = |&(from, to)| Lag { from, to, lag: durations[from as usize] as i32 };
    lags.extend(Vec::from_iter(bare.map(plain)));
    lags.sort_unstable();
    lags
}

/// For each job, whether sorted lags keep it from starting before the first job, and from ending after the last starts.
pub fn enclosure(lags: &[Lag], durations: &[u32]) -> Result<Vec<[bool; 2]>, Cycle> {
    let jobs = durations.len();
    let (mut heads, mut tails) = (vec![NO_PATH; jobs], vec![NO_PATH; jobs]);
    (heads[0], tails[jobs - 1]) = (0, 0);
    let mut reversed =
        Vec::from_iter(lags.iter().map(|&arc| Lag { from: arc.to, to: arc.from, ..arc }));
    reversed.sort_unstable();
    lengthen(&mut vec![0; jobs], lags)?;
    lengthen(&mut heads, lags)?;
    lengthen(&mut tails, &reversed)?;
    Ok((0..jobs).map(|job| [heads[job] >= 0, tails[job] >= durations[job].into()]).collect())
}

/// For each job, whether some pair leads into it, and whether some pair leads out of it.
pub fn sides(jobs: usize, pairs: &mut dyn Iterator<Item = (u32, u32)>) -> Vec<[bool; 2]> {
    let mut sides = vec![[false; 2]; jobs];
    (sides[0][0], sides[jobs - 1][1]) = (true, true);
    pairs.for_each(|(from, to)| (sides[to as usize][0], sides[from as usize][1]) = (true, true));
    sides
}

/// Adds or raises the lags from the source and to the sink that sorted lags lack. Returns how many of them are to the
/// sink. Paths mean nothing where a cycle is positive, so it then joins only the jobs that have no lag on a side.
pub fn join_dummies(lags: &mut Vec<Lag>, durations: &[u32]) -> usize {
    let (sink, mut pairs) = (durations.len() as u32 - 1, lags.iter().map(|arc| (arc.from, arc.to)));
    let mut sides =
        enclosure(lags, durations).unwrap_or_else(|_| sides(durations.len(), &mut pairs));
    lags.iter().for_each(|arc| sides[arc.to as usize][0] |= arc.lag > 0);
    let mut needed = Vec::new();
    for (job, [follows_source, precedes_sink]) in (0..sink).zip(sides) {
        let duration = durations[job as usize] as i32;
        needed.extend((!follows_source).then_some(Lag { from: 0, to: job, lag: 0 }));
        if !precedes_sink && (job > 0 || sink == 1) {
            needed.push(Lag { from: job, to: sink, lag: duration });
        }
    }
    let closing = needed.iter().filter(|arc| arc.to == sink).count();
    needed.retain(|arc| find(lags, (arc.from, arc.to)).map(|place| lags[place] = *arc).is_none());
    lags.extend(needed);
    lags.sort_unstable();
    closing
}
