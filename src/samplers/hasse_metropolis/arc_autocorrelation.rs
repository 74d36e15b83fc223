//! Whether chains forget their arcs. One that hardly moves has statistics that look perfectly mixed.
//!
//! Labels are shuffled in the end, so an element that keeps its level is no fault: in two thick layers
//! all do, and in a total order no arc can go. What counts is the share of its arcs that a diagram has in
//! common with an earlier one beyond *chance*, which is taken in three ways. Each sees what another cannot.
//!
//! 1. Chance is what the earlier one would share, with its elements shuffled within their levels.
//! 2. Elements are numbered by their levels, and chance is what another chain's diagram shares. This
//!    sees tall diagrams, whose levels have nothing to shuffle.
//! 3. Under the natural distribution labels count too, and chance is again another chain's share. The first two
//!    follow each element through its exchanges of labels.

use super::chain::{Walk, work};
use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::bits::sort::SortCold;
use crate::crew;
use crate::poset::order::for_each_level;
use crate::samplers::autocorrelation::{self, Reading, SHARED};
use crate::samplers::{Effort, Findings, Mixing, Target};

/// A default length stands if it leaves no more than this share. Whatever is blind to labels and levels
/// depends on two arcs or more, and so keeps about the square of it.
const TOLERATED: f64 = 0.1;

/// The least and the most runs of each chain that judge a length.
const ROUNDS: (usize, usize) = (4, 24);

/// Past so much work, a brief pilot takes its estimate of the share as it is. A length fails only on far stronger
/// evidence in any case.
const BRIEF_WORK: u64 = 200_000_000;

/// So many arcs that could have been forgotten put the noise of a share near 3%.
const AMPLE: f64 = 1000.0;

/// The findings with a length at which arcs are forgotten; or unverified, if `budget` finds none.
pub fn review(
    target: &Target,
    walks: &mut [Box<dyn Walk>],
    found: Findings,
    budget: u64,
) -> Findings {
    if found.mixing == Mixing::Apart {
        return found;
    }
    let began = work(walks);
    let mut trial = Trial::new(target, walks, found.length);
    while trial.rounds() < ROUNDS.1
        && (trial.rounds() < ROUNDS.0 || work(walks) - began < budget / 8)
    {
        trial.extend(walks);
        let is_brief = target.effort == Effort::Brief && work(walks) - began > BRIEF_WORK;
        let errors = if is_brief { 0.0 } else { 2.0 };
        if trial.sums.iter().all(|sum| sum.is_below(TOLERATED, errors)) {
            return found;
        }
    }
    if !trial.exceeds(TOLERATED, 4.0) {
        return found;
    }
    let began = work(walks);
    let rounds =
        (2 * ROUNDS.0).max(trial.rounds().min((AMPLE / trial.sums[0].mean(1).max(1.0)) as usize));
    for steps in (1..).map(|rung| found.length << rung) {
        let mut trial = Trial::new(target, walks, steps);
        while trial.rounds() < rounds {
            if work(walks) - began > budget {
                return Findings { mixing: Mixing::Unverified, ..found };
            }
            trial.extend(walks);
            if trial.sums.iter().any(Shares::is_far_too_large) {
                break;
            }
        }
        if trial.rounds() == rounds && !trial.exceeds(SHARED, 1.0) && trial.agrees() {
            // The diagrams that posets begin at are as unmixed as the starts.
            return Findings { length: 2 * steps, ..found };
        }
    }
    found
}

/// Runs of one length, each from where the last one ended.
struct Trial<'a> {
    target: &'a Target,
    steps: u64,
    /// For each chain: an order of its own among elements of one level, its last view and its readings.
    ties: Vec<Vec<usize>>,
    views: Vec<View>,
    readings: Vec<Vec<Reading>>,
    /// One for each kind of chance.
    sums: Vec<Shares>,
}

impl<'a> Trial<'a> {
    fn new(target: &'a Target, walks: &mut [Box<dyn Walk>], steps: u64) -> Self {
        let mut stream = target.pilot_key().child(3).stream(0);
        let ties: Vec<_> = walks.iter().map(|_| stream.permutation(target.n)).collect();
        let views =
            walks.iter_mut().zip(&ties).map(|(walk, ties)| View::of(&mut **walk, ties)).collect();
        let (readings, sums) = (
            vec![Vec::new(); walks.len()],
            vec![Shares::default(); 2 + usize::from(target.natural)],
        );
        Self { target, steps, ties, views, readings, sums }
    }

    fn rounds(&self) -> usize {
        self.readings[0].len()
    }

    fn extend(&mut self, walks: &mut [Box<dyn Walk>]) {
        let (fold, mut views) = (self.target.constraints.are_self_dual(), Vec::new());
        crew::map(walks, |walk| walk.run(self.steps));
        for ((walk, ties), readings) in walks.iter_mut().zip(&self.ties).zip(&mut self.readings) {
            let view = View::of(&mut **walk, ties);
            readings.push(autocorrelation::read(
                &view.labelled,
                walk.order(),
                fold,
                self.target.natural,
            ));
            views.push(view);
        }
        for (chain, earlier) in self.views.iter().enumerate() {
            let (later, other) = (&views[chain], &views[(chain + 1) % views.len()]);
            let shared =
                |view: &View, of: fn(&View) -> &Matrix| of(earlier).common(of(view)) as f64;
            let kinds = [
                (shared(later, |view| &view.followed), earlier.shuffled_share(later)),
                (shared(later, |view| &view.ranked), shared(other, |view| &view.ranked)),
                (shared(later, |view| &view.labelled), shared(other, |view| &view.labelled)),
            ];
            for (sums, (own, chance)) in self.sums.iter_mut().zip(kinds) {
                sums.0.push([own - chance, earlier.labelled.count() as f64 - chance]);
            }
        }
        self.views = views;
    }

    /// Whether some share lies above `limit` by so many standard errors.
    fn exceeds(&self, limit: f64, errors: f64) -> bool {
        self.sums.iter().any(|shares| {
            let (count, mean) = (shares.0.len() as f64, shares.mean(0) - limit * shares.mean(1));
            let squares =
                shares.0.iter().map(|[kept, free]| kept - limit * free - mean).map(|x| x * x);
            mean > 1e-9 + errors * (squares.sum::<f64>() / (count - 1.0) / count).sqrt()
        })
    }

    /// Chains that have forgotten their starts leave about 2 / readings of the variance between them.
    fn agrees(&self) -> bool {
        autocorrelation::apart(&self.readings) < 4.0 / self.rounds() as f64
    }
}

/// For each run, the arcs that it kept beyond chance, and those that it would have if it had not moved.
#[derive(Clone, Default)]
struct Shares(Vec<[f64; 2]>);

impl Shares {
    fn total(&self, which: usize) -> f64 {
        self.0.iter().map(|run| run[which]).sum()
    }

    fn mean(&self, which: usize) -> f64 {
        self.total(which) / self.0.len() as f64
    }

    /// About the standard error of the arcs that were kept.
    fn noise(&self) -> f64 {
        self.total(1).max(1.0).sqrt()
    }

    fn is_below(&self, limit: f64, errors: f64) -> bool {
        self.total(0) + errors * self.noise() < limit * self.total(1)
    }

    fn is_far_too_large(&self) -> bool {
        self.total(0) - 3.0 * self.noise() > TOLERATED * self.total(1)
    }
}

/// A diagram's arcs: by its labels, by the labels that its elements began with, and by their ranks.
struct View {
    labelled: Matrix,
    followed: Matrix,
    ranked: Matrix,
    /// The elements of `followed` that have one level from the bottom and one from the top.
    classes: Vec<Vec<usize>>,
}

impl View {
    fn of(walk: &mut dyn Walk, ties: &[usize]) -> Self {
        let (labelled, n) = (walk.arcs().clone(), ties.len());
        let mut labels = vec![0; n];
        walk.origins().iter().enumerate().for_each(|(label, &origin)| labels[origin] = label);
        let (followed, order) = (labelled.relabelled(&labels), walk.order().relabelled(&labels));
        let mut levels = vec![[0; 2]; n];
        for (side, order) in [&order, &order.transposed()].into_iter().enumerate() {
            let mut depth = 0;
            for_each_level(order, |level| {
                row::members(level).for_each(|x| levels[x][side] = depth);
                depth += 1;
            });
        }
        let mut ranks = ties.to_vec();
        ranks.sort_cold_by_key(|&x| levels[x]);
        let classes = ranks.chunk_by(|&x, &y| levels[x] == levels[y]).map(<[_]>::to_vec).collect();
        Self { ranked: followed.relabelled(&ranks), labelled, followed, classes }
    }

    /// The mean number of arcs that `later` shares with this, over all shuffles within the classes.
    fn shuffled_share(&self, later: &Self) -> f64 {
        let mut class_of = vec![0; self.followed.n()];
        for (class, members) in self.classes.iter().enumerate() {
            members.iter().for_each(|&x| class_of[x] = class);
        }
        let from = |members: &Vec<usize>| {
            let mut counts = vec![[0.0; 2]; self.classes.len()];
            for (which, view) in [self, later].into_iter().enumerate() {
                let heads = members.iter().flat_map(|&x| row::members(view.followed.row(x)));
                heads.for_each(|y| counts[class_of[y]][which] += 1.0);
            }
            let each =
                counts.iter().zip(&self.classes).map(|([a, b], heads)| a * b / heads.len() as f64);
            each.sum::<f64>() / members.len() as f64
        };
        self.classes.iter().map(from).sum()
    }
}
