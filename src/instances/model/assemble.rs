//! The one validation, by which arrays from a user, a file or the shrinker become a problem.

use super::network::Cycle;
use super::{Modes, Network, Precedence, Problem, lags, paths};
use crate::bits::sort::SortCold;
use crate::error::ensure;
use crate::poset::MAX_ELEMENTS;
use crate::{Arrays, Error, Lag, Result};

/// How the arrays are meant.
#[derive(Clone, Copy)]
pub enum Layout {
    /// The first and the last job are dummies if both are idle, and come before and after all others.
    Free,
    /// The first job, and the last, is a dummy if the file allows that and the job is idle.
    OfFile([bool; 2]),
    /// They have both dummies. The problem has time lags if this says so, even where plain arcs would do.
    Own { has_lags: bool },
}

pub struct Assembled {
    pub problem: Problem,
    /// Whether the arrays' first job is the source, and their last job the sink. The other dummies were added.
    pub had_dummies: [bool; 2],
    /// How many lags to the sink were added or raised.
    pub closing_lags: usize,
}

/// An arc, and the data on it.
type Edge = ((u32, u32), f64);

/// `name` says what errors call a job of the arrays.
pub fn assemble(
    arrays: &Arrays,
    layout: Layout,
    name: &dyn Fn(usize) -> String,
) -> Result<Assembled> {
    check(arrays)?;
    let had_dummies = dummies(arrays, layout);
    let [shift, appended] = had_dummies.map(|had| usize::from(!had));
    let jobs = arrays.jobs() + shift + appended;
    ensure!(
        jobs - 2 <= MAX_ELEMENTS,
        Invalid,
        "{} jobs are past the limit of {MAX_ELEMENTS}",
        jobs - 2
    );
    let in_cycle = |what: &str, cycle: Cycle| {
        let given = cycle.iter().filter_map(|job| job.checked_sub(shift));
        let mut names = Vec::from_iter(given.filter(|&job| job < arrays.jobs()).take(31).map(name));
        names.iter_mut().skip(30).for_each(|name| *name = "…".into());
        Error::Data(format!("{what}: {} -> {}", names.join(" -> "), names[0]))
    };
    let (modes, shift, sink) = (table_of_modes(arrays, had_dummies), shift as u32, jobs as u32 - 1);
    let data = arrays.data.iter().copied().chain(std::iter::repeat(0.0));
    let arcs = arrays.arcs.iter().map(|&(from, to)| (from + shift, to + shift));
    let mut edges: Vec<Edge> = arcs.zip(data).collect();
    tidy(&mut edges, arrays.keep_repeated_arcs);
    let (mut precedence, mut closing_lags) = (Precedence::FinishToStart, 0);
    let insists_on_lags = matches!(layout, Layout::Own { has_lags: true });
    if insists_on_lags || !arrays.lags.is_empty() {
        let durations = &modes.durations[..jobs];
        let given = arrays.lags.iter().map(|&arc| Lag {
            from: arc.from + shift,
            to: arc.to + shift,
            ..arc
        });
        let inner = edges.iter().map(|edge| edge.0).filter(|&(from, to)| from > 0 && to < sink);
        let mut lags = lags::with_arcs(given.collect(), &Vec::from_iter(inner), durations);
        lags::tidy(&mut lags, arrays.keep_repeated_arcs);
        closing_lags = lags::join_dummies(&mut lags, durations);
        if !arrays.allow_positive_cycles {
            paths::lengthen(&mut vec![0; jobs], &lags).map_err(|cycle| {
                in_cycle("no schedule meets the lags, which add up to more than 0 around", cycle)
            })?;
        }
        let (pairs, are_plain) = arcs_of_lags(&lags, durations, insists_on_lags);
        let datum =
            |pair| edges.binary_search_by_key(&pair, |edge| edge.0).map_or(0.0, |at| edges[at].1);
        edges = pairs.into_iter().map(|pair| (pair, datum(pair))).collect();
        precedence = if are_plain { Precedence::FinishToStart } else { Precedence::TimeLags(lags) };
    }
    join_dummies(jobs, &mut edges);
    let network = Network::new(jobs, &mut edges.iter().map(|edge| edge.0))
        .map_err(|cycle| in_cycle("the arcs have a cycle", cycle))?;
    let problem = Problem {
        cycle_time: arrays.cycle_time.unwrap_or(modes.usual_cycle_time()),
        modes,
        capacities: arrays.capacities.clone(),
        budgets: arrays.budgets.clone(),
        network,
        precedence,
        implied: Vec::new(),
        data: (!arrays.data.is_empty()).then(|| edges.iter().map(|edge| edge.1).collect()),
    };
    Ok(Assembled { problem, had_dummies, closing_lags })
}

fn check(arrays: &Arrays) -> Result<()> {
    let (jobs, rows, width) = (arrays.jobs(), arrays.durations.len(), arrays.width());
    let modes: u64 = arrays.modes.iter().map(|&count| u64::from(count)).sum();
    ensure!(!arrays.modes.contains(&0), Invalid, "every job needs at least one mode");
    ensure!(
        arrays.modes.is_empty() || modes == rows as u64,
        Invalid,
        "the jobs have {modes} modes in all, and there are {rows} durations"
    );
    ensure!(
        rows.checked_mul(width) == Some(arrays.demands.len()),
        Invalid,
        "there are {} demands, and {rows} durations need a row each for {width} resources",
        arrays.demands.len()
    );
    let (data, arcs) = (arrays.data.len(), arrays.arcs.len());
    ensure!(data == 0 || data == arcs, Invalid, "there are data for {data} arcs, and {arcs} arcs");
    if let Some(size) = arrays.data.iter().find(|size| !(0.0..f64::INFINITY).contains(*size)) {
        return Err(Error::Invalid(format!("an arc has {size} as its data, which is no amount")));
    }
    ensure!(
        arrays.lags.is_empty() || (rows == jobs && arrays.budgets.is_empty()),
        Invalid,
        "time lags go with one mode and renewable resources alone"
    );
    let has_least_lag = arrays.lags.iter().any(|arc| arc.lag == i32::MIN);
    ensure!(!has_least_lag, Invalid, "a lag of {} is past -{}", i32::MIN, i32::MAX);
    for (what, values) in [
        ("duration", &arrays.durations),
        ("demand", &arrays.demands),
        ("capacity", &arrays.capacities),
        ("budget", &arrays.budgets),
    ] {
        let (most, limit) = (values.iter().copied().max().unwrap_or(0), i32::MAX as u32);
        ensure!(most <= limit, Invalid, "a {what} of {most} is negative, or past {limit}");
    }
    let Some((from, to)) = pairs(arrays).find(|&(from, to)| from.max(to) as usize >= jobs) else {
        return Ok(());
    };
    let known = jobs.checked_sub(1).map_or("none".into(), |last| format!("0 to {last}"));
    Err(Error::Invalid(format!("there is an arc from {from} to {to}, and the jobs are {known}")))
}

fn pairs(arrays: &Arrays) -> impl Iterator<Item = (u32, u32)> {
    arrays.arcs.iter().copied().chain(arrays.lags.iter().map(|arc| (arc.from, arc.to)))
}

/// Whether the first job is the source, and the last job the sink.
fn dummies(arrays: &Arrays, layout: Layout) -> [bool; 2] {
    let Some(last) = arrays.jobs().checked_sub(1) else { return [false; 2] };
    let is_idle = |job: usize, row: usize| {
        let demands = &arrays.demands[row * arrays.width()..][..arrays.width()];
        arrays.modes.get(job).is_none_or(|&count| count == 1)
            && arrays.durations[row] == 0
            && demands.iter().all(|&demand| demand == 0)
    };
    let mut idle = [is_idle(0, 0), last > 0 && is_idle(last, arrays.durations.len() - 1)];
    for (from, to) in arrays.forward_pairs() {
        idle = [idle[0] && to != 0, idle[1] && from as usize != last];
    }
    match layout {
        Layout::Free => [idle == [true; 2] && ends_enclose_all(arrays); 2],
        Layout::OfFile(allowed) => [allowed[0] && idle[0], allowed[1] && idle[1]],
        Layout::Own { .. } => idle,
    }
}

/// Whether no job can start before the first one, or end after the last one starts.
fn ends_enclose_all(arrays: &Arrays) -> bool {
    let by_paths = (!arrays.lags.is_empty()).then(|| {
        let lags = lags::with_arcs(arrays.lags.clone(), &arrays.arcs, &arrays.durations);
        lags::enclosure(&lags, &arrays.durations).ok()
    });
    let sides =
        by_paths.flatten().unwrap_or_else(|| lags::sides(arrays.jobs(), &mut pairs(arrays)));
    sides.iter().all(|&sides| sides == [true; 2])
}

fn table_of_modes(arrays: &Arrays, had_dummies: [bool; 2]) -> Modes {
    let (added, width) = (had_dummies.map(|had| usize::from(!had)), arrays.width());
    let (mut modes, mut row) = (Modes::with_room(arrays.jobs() + added[0] + added[1], width), 0);
    (0..added[0]).for_each(|_| modes.push_dummy());
    for job in 0..arrays.jobs() {
        let end = row + arrays.modes.get(job).map_or(1, |&count| count as usize);
        modes.push(&arrays.durations[row..end], &arrays.demands[row * width..end * width]);
        row = end;
    }
    (0..added[1]).for_each(|_| modes.push_dummy());
    modes
}

/// Sorts. Unless repeats are kept, only the last edge of each pair stays.
fn tidy(edges: &mut Vec<Edge>, keeps_repeats: bool) {
    if !edges.is_sorted_by_key(|edge| edge.0) {
        edges.sort_cold_by_key(|edge| edge.0);
    }
    if !keeps_repeats {
        edges.reverse();
        edges.dedup_by_key(|edge| edge.0);
        edges.reverse();
    }
}

/// The network's arcs for sorted lags, and whether those arcs say all that the lags do.
fn arcs_of_lags(lags: &[Lag], durations: &[u32], insists_on_lags: bool) -> (Vec<(u32, u32)>, bool) {
    let has_cycle =
        |pairs: &[(u32, u32)]| Network::new(durations.len(), &mut pairs.iter().copied()).is_err();
    let all = Vec::from_iter(lags.iter().map(|arc| (arc.from, arc.to)));
    let is_plain = |arc: &Lag| arc.lag == durations[arc.from as usize] as i32;
    if !insists_on_lags && lags.iter().all(is_plain) && !has_cycle(&all) {
        return (all, true);
    }
    let is_real = |job: u32| (1..durations.len() - 1).contains(&(job as usize));
    let forward = lags.iter().filter(|arc| arc.lag > 0 && is_real(arc.from) && is_real(arc.to));
    let mut pairs = Vec::from_iter(forward.map(|arc| (arc.from, arc.to)));
    pairs.dedup();
    if has_cycle(&pairs) {
        pairs.retain(|(from, to)| from < to);
    }
    (pairs, false)
}

/// Joins the dummies to the jobs that have no arc on that side. The edges stay sorted.
fn join_dummies(jobs: usize, edges: &mut Vec<Edge>) {
    let (sides, sink) = (lags::sides(jobs, &mut edges.iter().map(|edge| edge.0)), jobs as u32 - 1);
    for (job, [has_before, has_after]) in (0..sink).zip(sides) {
        edges.extend((!has_before).then_some(((0, job), 0.0)));
        edges.extend((!has_after && (job > 0 || sink == 1)).then_some(((job, sink), 0.0)));
    }
    tidy(edges, true);
}
