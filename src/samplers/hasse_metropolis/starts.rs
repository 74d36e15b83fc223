//! Starts: diagrams that meet the constraints, searched for from unlike [`builds`].
//!
//! The search is the chain itself, with the price of whatever is still missed rising. If the varied
//! builds lead nowhere, regular ones get a turn, and then brooms. If those fail too, the target's witness is the start.

use super::chain::{Tuning, Walk, walk};
use super::moves::{MOVES, Move};
use super::score::{BIT, Misses, Prices, first_prices};
use super::tuning::menu;
use super::{Target, builds};
use crate::Constraint::{Height, Relations};
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::samplers::STARTS;
use crate::{Error, Poset, Result, Simd};

/// The work of all searches together: a few seconds.
const SEARCH_WORK: u64 = 3_000_000_000;

/// The work after which searches that lag far behind a successful one are given up.
const LEAST_WORK: u64 = 50_000_000;

/// The moves that mend most misses, and whose refusals need no closure.
const CHEAP: [Move; 3] = [Move::Toggle, Move::Shift, Move::Jump];

/// Diagrams that meet the constraints, each from another build. There is at least one.
pub fn search(target: &Target, simd: Simd) -> Result<Vec<Matrix>> {
    search_within(target, SEARCH_WORK, simd)
}

/// As [`search`], or else the witness. The number is the witness's checksum if it was needed, and else 0.
pub fn find(target: &Target, simd: Simd) -> Result<(Vec<Matrix>, u32)> {
    find_within(target, SEARCH_WORK, simd)
}

pub(super) fn find_within(target: &Target, work: u64, simd: Simd) -> Result<(Vec<Matrix>, u32)> {
    let witness = target.witness.iter().filter(|dag| dag.poset.n() == target.n).find_map(|dag| {
        let arcs = if target.dag { dag.edges.clone() } else { dag.poset.cover_matrix() };
        target.constraints.admit(&dag.poset, Some(&arcs)).then_some(arcs)
    });
    match (search_within(target, work, simd), witness) {
        (Err(Error::Unsatisfiable(_)), Some(arcs)) => {
            let checksum = crc32fast::hash(bytemuck::cast_slice(arcs.data())).max(1);
            Ok((vec![labelled(target, arcs)?], checksum))
        }
        (found, _) => Ok((found?, 0)),
    }
}

/// A diagram near to `arcs` that meets the constraints, whatever its labels, if a short search finds one.
pub(super) fn mend(
    target: &Target,
    arcs: &Matrix,
    stream: Stream,
    simd: Simd,
) -> Result<Option<Matrix>> {
    let (n, free) = (target.n, Target { natural: false, ..target.clone() });
    let mut search = Search::new(&free, arcs, true, stream, simd)?;
    while !search.is_done() && search.walk.work() < (2_000_000 + 50_000 * n + 200 * n * n) as u64 {
        search.advance(n);
    }
    Ok(search.is_done().then(|| search.walk.arcs().clone()))
}

/// With labels that the distribution allows.
fn labelled(target: &Target, arcs: Matrix) -> Result<Matrix> {
    match target.natural {
        true => Ok(arcs.relabelled(&Poset::from_graph(arcs.clone())?.linear_extension())),
        false => Ok(arcs),
    }
}

fn search_within(target: &Target, work: u64, simd: Simd) -> Result<Vec<Matrix>> {
    // Natural labels would only be in the way of a search.
    let free = &Target { natural: false, ..target.clone() };
    // The varied builds of DAGs know nothing of heights.
    let (first, second) = match target.dag && target.constraints.has(Height) {
        true => (Kind::Regular, Kind::Varied),
        false => (Kind::Varied, Kind::Regular),
    };
    let mut found = round(free, first, work, simd);
    // A request that began at its witness has been promised those posets.
    let tries_brooms =
        target.constraints.has(Relations) && target.witness.is_none() && target.n > 1;
    let later = [(second, work / 2), (Kind::Broom, work / 8)];
    for (kind, work) in later.into_iter().take(1 + usize::from(tries_brooms)) {
        if matches!(found, Err(Error::Unsatisfiable(_))) {
            found = match round(free, kind, work, simd) {
                // The varied builds tell best what is missed.
                Err(Error::Unsatisfiable(_)) if kind != Kind::Varied => found,
                other => other,
            };
        }
    }
    found?.into_iter().map(|arcs| labelled(target, arcs)).collect()
}

/// The kinds of [`builds`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Varied,
    Regular,
    Broom,
}

/// A search from each build of one kind.
fn round(target: &Target, kind: Kind, work: u64, simd: Simd) -> Result<Vec<Matrix>> {
    let (n, key) = (target.n, target.pilot_key().child(0));
    let mut searches = Vec::new();
    for build in 0..STARTS {
        let mut stream = key.stream(build as u64);
        let arcs = match kind {
            Kind::Varied => builds::varied(target, build, &mut stream)?,
            Kind::Regular => builds::regular(target, build)?,
            Kind::Broom => builds::broom(target, build)?,
        };
        searches.push(Search::new(target, &arcs, kind == Kind::Regular, stream, simd)?);
    }
    let (mut budget, mut spent) = (work, 0);
    while spent < budget {
        let unfinished = searches.iter_mut().filter(|search| !search.is_done());
        let Some(search) = unfinished.min_by_key(|search| search.walk.work()) else { break };
        search.advance(n);
        let done = search.is_done();
        spent = searches.iter().map(|search| search.walk.work()).sum();
        if done {
            budget = (8 * spent).min(work).max(spent + LEAST_WORK + 1000 * (n * n) as u64);
        }
    }
    let done = searches.iter().filter(|search| search.is_done());
    let found: Vec<_> = done.map(|search| search.walk.arcs().clone()).collect();
    if found.is_empty() { Err(failure(target, &searches)) } else { Ok(found) }
}

fn failure(target: &Target, searches: &[Search]) -> Error {
    let nearest = searches.iter().map(|search| search.nearest).min_by_key(distance);
    let missed = target.constraints.iter().filter_map(|(constraint, range)| {
        let miss = nearest?[constraint as usize];
        let side = if miss > 0 { "over" } else { "under" };
        (miss != 0).then(|| format!("{} ({} {side})", constraint.describe(&range), miss.abs()))
    });
    Error::Unsatisfiable(format!(
        "found no {} on {} elements with {}; there may be none. The nearest missed {}. Widen or leave out what it missed",
        if target.dag { "DAG" } else { "poset" },
        target.n,
        target.constraints,
        missed.collect::<Vec<_>>().join(" and ")
    ))
}

fn distance(misses: &Misses) -> u32 {
    misses.iter().map(|miss| miss.unsigned_abs()).sum()
}

struct Search {
    walk: Box<dyn Walk>,
    tuning: Tuning,
    /// The prices that met constraints sink back to.
    base: Prices,
    nearest: Misses,
}

impl Search {
    fn new(
        target: &Target,
        arcs: &Matrix,
        sloped: bool,
        stream: Stream,
        simd: Simd,
    ) -> Result<Self> {
        let base = first_prices(target.n);
        let cheap = 1.0 + target.n as f64 / 64.0;
        let menu = menu(target, MOVES.map(|kind| if CHEAP.contains(&kind) { cheap } else { 1.0 }));
        let tuning = Tuning { prices: base.clone(), menu, patience: 1, sloped };
        let mut walk = walk(target, &tuning, simd)?;
        walk.restart(arcs, stream);
        Ok(Self { nearest: *walk.misses(), walk, tuning, base })
    }

    fn is_done(&self) -> bool {
        distance(&self.nearest) == 0
    }

    /// Makes a few proposals an element, then raises the prices of the misses that did not shrink.
    fn advance(&mut self, n: usize) {
        let (before, began) = (*self.walk.misses(), self.walk.work());
        for _ in 0..2 * n + 64 {
            self.walk.propose();
            self.nearest = std::cmp::min_by_key(self.nearest, *self.walk.misses(), distance);
            if self.is_done() || self.walk.work() - began > LEAST_WORK {
                break;
            }
        }
        let mut highest = 0;
        for (c, prices) in self.tuning.prices.0.iter_mut().enumerate() {
            let (was, is) = (before[c], self.walk.misses()[c]);
            for (above, price) in prices.iter_mut().enumerate() {
                if is == 0 || usize::from(is > 0) != above {
                    *price = (*price - *price / 64).max(self.base.0[c][above] / 4);
                } else if is.abs() > was.abs() - (was.abs() + 7) / 8 {
                    *price += *price / 8 + 1;
                }
                highest = highest.max(*price);
            }
        }
        if highest > 256 * BIT {
            self.tuning.prices.0.as_flattened_mut().iter_mut().for_each(|price| *price /= 2);
        }
        self.walk.tune(&self.tuning);
    }
}
