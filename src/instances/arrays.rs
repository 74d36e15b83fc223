//! Instances from plain arrays, and back.

use super::modes::Modes;
use super::paths::{self, NO_PATH};
use super::{Instance, Known, Lag, Origin};
use crate::error::ensure;
use crate::poset::MAX_ELEMENTS;
use crate::request::memo::Aside;
use crate::{Error, Result};

/// A problem as plain arrays, for [`Instance::from_arrays`]. Jobs count from 0, in any order.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Arrays {
    /// For each job or, if there are `modes`, for each mode of each job. Zero is allowed.
    pub durations: Vec<u32>,
    /// A row for each duration: the demands for the renewable resources, and then for the others.
    pub demands: Vec<u32>,
    /// Of each renewable resource.
    pub capacities: Vec<u32>,
    /// In `(i, j)`, job `j` starts only when job `i` has ended, unless a lag from `i` to `j` says otherwise.
    pub arcs: Vec<(u32, u32)>,
    /// How many modes each job has; empty for one each.
    pub modes: Vec<u32>,
    /// Of each non-renewable resource.
    pub budgets: Vec<u32>,
    /// Time lags, which go with one mode and renewable resources alone.
    pub lags: Vec<Lag>,
    /// For `alb`, the time of a station; by default twice the longest duration.
    pub cycle_time: Option<u32>,
    /// For `dot`, the data on each of the `arcs`; empty for none.
    pub data: Vec<f64>,
}

/// What the user calls a job of the arrays.
pub type Name<'a> = &'a dyn Fn(usize) -> String;

impl Arrays {
    /// A single-mode problem.
    pub fn new(
        durations: Vec<u32>,
        demands: Vec<u32>,
        capacities: Vec<u32>,
        arcs: Vec<(u32, u32)>,
    ) -> Self {
        Self { durations, demands, capacities, arcs, ..Self::default() }
    }

    pub(super) fn jobs(&self) -> usize {
        if self.modes.is_empty() { self.durations.len() } else { self.modes.len() }
    }

    pub(super) fn width(&self) -> usize {
        self.capacities.len() + self.budgets.len()
    }

    pub(super) fn check(&self) -> Result<()> {
        let (jobs, rows, width) = (self.jobs(), self.durations.len(), self.width());
        let modes: u64 = self.modes.iter().map(|&count| u64::from(count)).sum();
        ensure!(
            jobs > 0,
            Invalid,
            "an instance needs at least one job, and there are no durations"
        );
        ensure!(!self.modes.contains(&0), Invalid, "every job needs at least one mode");
        ensure!(
            self.modes.is_empty() || modes == rows as u64,
            Invalid,
            "the jobs have {modes} modes in all, and there are {rows} durations"
        );
        ensure!(
            rows.checked_mul(width) == Some(self.demands.len()),
            Invalid,
            "there are {} demands, and {rows} durations need a row each for {width} resources",
            self.demands.len()
        );
        ensure!(
            self.data.is_empty() || self.data.len() == self.arcs.len(),
            Invalid,
            "there are data for {} arcs, and {} arcs",
            self.data.len(),
            self.arcs.len()
        );
        ensure!(
            self.lags.is_empty() || (rows == jobs && self.budgets.is_empty()),
            Invalid,
            "time lags go with one mode and renewable resources alone"
        );
        for (what, values) in [
            ("duration", &self.durations),
            ("demand", &self.demands),
            ("capacity", &self.capacities),
            ("budget", &self.budgets),
        ] {
            let most = values.iter().copied().max().unwrap_or(0);
            ensure!(
                most <= i32::MAX as u32,
                Invalid,
                "a {what} of {most} is negative, or past {}",
                i32::MAX
            );
        }
        match self.pairs().find(|&(i, j)| i.max(j) as usize >= jobs) {
            Some((i, j)) => Err(Error::Invalid(format!(
                "there is an arc from {i} to {j}, and the jobs are 0 to {}",
                jobs - 1
            ))),
            None => Ok(()),
        }
    }

    fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        self.arcs.iter().copied().chain(self.lags.iter().map(|arc| (arc.from, arc.to)))
    }

    /// Whether the first job, and the last, takes no time, needs nothing, and has no arc on its outer side.
    pub(super) fn idle_ends(&self) -> [bool; 2] {
        let (last, width) = (self.jobs() - 1, self.width());
        let is_idle = |job: usize, row: usize| {
            self.modes.get(job).is_none_or(|&count| count == 1)
                && self.durations[row] == 0
                && self.demands[row * width..][..width].iter().all(|&demand| demand == 0)
        };
        let forward = self.lags.iter().filter(|arc| arc.lag > 0).map(|arc| (arc.from, arc.to));
        let mut ends = [is_idle(0, 0), last > 0 && is_idle(last, self.durations.len() - 1)];
        for (i, j) in self.arcs.iter().copied().chain(forward) {
            ends = [ends[0] && j != 0, ends[1] && i as usize != last];
        }
        ends
    }

    /// Whether every job but the first has an arc or a lag into it, and every job but the last has one out.
    fn is_enclosed(&self) -> bool {
        let mut sides = vec![[false; 2]; self.jobs()];
        (sides[0][0], sides[self.jobs() - 1][1]) = (true, true);
        self.pairs().for_each(|(i, j)| (sides[j as usize][0], sides[i as usize][1]) = (true, true));
        sides.iter().all(|&sides| sides == [true; 2])
    }
}

impl Instance {
    /// An instance of your own. A cycle is [`Error::Data`], and a wrong length [`Error::Invalid`].
    ///
    /// The first and the last job are its dummies if they take no time, need nothing, and come before and after all
    /// others. If not, dummies are added, and job `j` of the arrays is job `j + 1`. [`Instance::judge`] takes a
    /// schedule of the arrays' jobs either way.
    pub fn from_arrays(arrays: &Arrays) -> Result<Self> {
        arrays.check()?;
        let has_dummies =
            arrays.jobs() > 2 && arrays.idle_ends() == [true; 2] && arrays.is_enclosed();
        Self::assemble(arrays, [has_dummies; 2], &|job| job.to_string())
    }

    /// Its arrays, with the dummies. They leave out [`Instance::implied_arcs`].
    pub fn arrays(&self) -> Arrays {
        let mut arrays = Arrays {
            capacities: self.capacities.clone(),
            budgets: self.budgets().into(),
            lags: self.lags.clone(),
            cycle_time: Some(self.cycle_time),
            ..Arrays::default()
        };
        for job in 0..self.jobs() {
            arrays.modes.extend(self.modes.is_some().then(|| self.modes(job) as u32));
            arrays.arcs.extend(self.successors(job).iter().map(|&next| (job as u32, next)));
            for (duration, demands) in self.modes_of(job) {
                arrays.durations.push(duration);
                arrays.demands.extend(demands);
            }
        }
        if let Origin::Given { data } = &self.origin {
            arrays.data = data.iter().map(|&bits| f64::from_bits(bits)).collect();
        }
        arrays
    }

    /// The arrays are checked. `dummies` says whether their first job is one, and their last; the others are added.
    pub(super) fn assemble(arrays: &Arrays, dummies: [bool; 2], name: Name) -> Result<Self> {
        let (shift, renewable, width) =
            (u32::from(!dummies[0]), arrays.capacities.len(), arrays.width());
        let jobs = arrays.jobs() + shift as usize + usize::from(!dummies[1]);
        ensure!(jobs > 2, Invalid, "an instance needs at least one job besides its dummies");
        ensure!(
            jobs - 2 <= MAX_ELEMENTS,
            Invalid,
            "{} jobs are past the limit of {MAX_ELEMENTS}",
            jobs - 2
        );
        let mut modes =
            Modes::empty(renewable, arrays.budgets.clone(), arrays.durations.len() + 2, true);
        let mut row = 0;
        for job in 0..jobs {
            match job.checked_sub(shift as usize).filter(|&given| given < arrays.jobs()) {
                None => modes.push(&[0], &vec![0; width]),
                Some(given) => {
                    let end = row + arrays.modes.get(given).map_or(1, |&count| count as usize);
                    modes.push(
                        &arrays.durations[row..end],
                        &arrays.demands[row * width..end * width],
                    );
                    row = end;
                }
            }
        }
        let (mut durations, mut demands) = (vec![0; jobs], vec![0; jobs * renewable]);
        modes.copy_first(&mut durations, &mut demands);
        let in_cycle = |what: &str, cycle: Vec<usize>| {
            let given = cycle.iter().filter_map(|job| job.checked_sub(shift as usize));
            let mut names: Vec<_> =
                given.filter(|&job| job < arrays.jobs()).take(31).map(name).collect();
            names.iter_mut().skip(30).for_each(|name| *name = "…".into());
            Error::Data(format!("{what}: {} -> {}", names.join(" -> "), names[0]))
        };
        // An arc's lag is its place in the arrays, by which its data are found.
        let arcs = (0..).zip(&arrays.arcs).map(|(lag, &(i, j))| Lag {
            from: i + shift,
            to: j + shift,
            lag,
        });
        let (mut arcs, mut lags): (Vec<_>, _) = (arcs.collect(), Vec::new());
        if !arrays.lags.is_empty() {
            lags.extend(arrays.lags.iter().map(|arc| Lag {
                from: arc.from + shift,
                to: arc.to + shift,
                ..*arc
            }));
            complete(&mut lags, &arcs, &durations, dummies).map_err(|cycle| {
                in_cycle("no schedule meets the lags, which add up to more than 0 around", cycle)
            })?;
            let is_plain = |arc: &Lag| arc.lag == durations[arc.from as usize] as i32;
            let mut plain: Vec<_> = lags.iter().map(|&arc| Lag { lag: -1, ..arc }).collect();
            if lags.iter().all(is_plain) && order_of(jobs, &plain).is_ok() {
                lags.clear();
            } else {
                let mut forward = lags
                    .iter()
                    .map(|arc| arc.lag > 0 && arc.from > 0 && arc.to as usize + 1 < jobs);
                plain.retain(|_| forward.next() == Some(true));
            }
            arcs = plain;
        }
        join_dummies(jobs, &mut arcs);
        let order =
            order_of(jobs, &arcs).map_err(|cycle| in_cycle("the arcs have a cycle", cycle))?;
        let datum = |arc: &Lag| arrays.data.get(arc.lag as usize).map_or(0, |size| size.to_bits());
        let longest = modes.durations.iter().copied().max().unwrap_or(0);
        Ok(Self {
            origin: Origin::Given {
                data: arcs.iter().take_while(|_| !arrays.data.is_empty()).map(datum).collect(),
            },
            durations,
            demands,
            capacities: arrays.capacities.clone(),
            offsets: (0..=jobs)
                .map(|job| arcs.partition_point(|arc| (arc.from as usize) < job))
                .collect(),
            successors: arcs.iter().map(|arc| arc.to).collect(),
            implied: Vec::new(),
            order,
            modes: (modes.durations.len() > jobs || width > renewable).then(|| modes.into()),
            lags,
            known: Known::Sought,
            cycle_time: arrays.cycle_time.unwrap_or((2 * longest).max(1)),
            cell: Aside(None),
        })
    }
}

/// Sorts, and keeps the greatest lag of each pair.
fn tidy(arcs: &mut Vec<Lag>) {
    arcs.sort_unstable();
    arcs.reverse();
    arcs.dedup_by_key(|arc| (arc.from, arc.to));
    arcs.reverse();
}

/// Joins the dummies to the jobs that have no arc on that side.
fn join_dummies(jobs: usize, arcs: &mut Vec<Lag>) {
    let (mut sides, sink) = (vec![[false; 2]; jobs], jobs as u32 - 1);
    arcs.iter()
        .for_each(|arc| (sides[arc.to as usize][0], sides[arc.from as usize][1]) = (true, true));
    for (job, [has_before, has_after]) in (0..sink).zip(sides).skip(1) {
        arcs.extend((!has_before).then_some(Lag { from: 0, to: job, lag: -1 }));
        arcs.extend((!has_after).then_some(Lag { from: job, to: sink, lag: -1 }));
    }
    tidy(arcs);
}

/// Adds a lag for each arc between jobs that has none, and those that keep all jobs between the dummies.
fn complete(
    lags: &mut Vec<Lag>,
    arcs: &[Lag],
    durations: &[u32],
    dummies: [bool; 2],
) -> Result<(), Vec<usize>> {
    let (jobs, sink) = (durations.len(), durations.len() as u32 - 1);
    tidy(lags);
    let has_lag =
        |arc: &Lag| paths::leaving(lags, arc.from as usize).iter().any(|lag| lag.to == arc.to);
    let is_inner = |arc: &Lag| !(dummies[0] && arc.from == 0 || dummies[1] && arc.to == sink);
    let bare = arcs.iter().filter(|arc| is_inner(arc) && !has_lag(arc));
    let plain: Vec<_> =
        bare.map(|&arc| Lag { lag: durations[arc.from as usize] as i32, ..arc }).collect();
    lags.extend(plain);
    let (mut heads, mut tails, mut follows) =
        (vec![NO_PATH; jobs], vec![NO_PATH; jobs], vec![false; jobs]);
    (heads[0], tails[jobs - 1]) = (0, 0);
    paths::lengthen(&mut vec![0; jobs], lags)?;
    paths::lengthen(&mut heads, lags)?;
    let reversed: Vec<_> =
        lags.iter().map(|&arc| Lag { from: arc.to, to: arc.from, ..arc }).collect();
    paths::lengthen(&mut tails, &reversed)?;
    lags.iter().for_each(|arc| follows[arc.to as usize] |= arc.lag > 0);
    for job in 1..jobs - 1 {
        let duration = durations[job] as i32;
        lags.extend((heads[job] < 0 && !follows[job]).then_some(Lag {
            from: 0,
            to: job as u32,
            lag: 0,
        }));
        lags.extend((tails[job] < duration.into()).then_some(Lag {
            from: job as u32,
            to: sink,
            lag: duration,
        }));
    }
    tidy(lags);
    paths::lengthen(&mut vec![0; jobs], lags)
}

/// A topological order of sorted arcs, which is empty if they all go up; or a cycle.
fn order_of(jobs: usize, arcs: &[Lag]) -> Result<Vec<u32>, Vec<usize>> {
    if arcs.iter().all(|arc| arc.from < arc.to) {
        return Ok(Vec::new());
    }
    let mut waiting = vec![0; jobs];
    arcs.iter().for_each(|arc| waiting[arc.to as usize] += 1);
    let mut order: Vec<u32> = (0..jobs as u32).filter(|&job| waiting[job as usize] == 0).collect();
    let mut done = 0;
    while let Some(&job) = order.get(done) {
        for arc in paths::leaving(arcs, job as usize) {
            waiting[arc.to as usize] -= 1;
            order.extend((waiting[arc.to as usize] == 0).then_some(arc.to));
        }
        done += 1;
    }
    let mut parents = vec![None; jobs];
    for arc in arcs.iter().filter(|arc| waiting[arc.from as usize] > 0) {
        parents[arc.to as usize] = Some(arc.from as usize);
    }
    paths::cycle(&parents).map_or(Ok(order), Err)
}
