//! One chain: Metropolis–Hastings on diagrams, weighted down by what they miss.

use super::Target;
use super::diagram::{Arc, Diagram};
use super::moves::{MOVES, Move, Proposal, Proposer, Rule};
use super::score::{Degrees, Misses, Odds, Prices, Ranges};
use crate::Constraint::{self, *};
use crate::bits::matrix::Matrix;
use crate::bits::random::{Key, Stream};
use crate::bits::row::words_for;
use crate::bits::sort::SortCold;
use crate::constraints::CONSTRAINTS;
use crate::interrupt;
use crate::poset::width::Matching;
use crate::{Result, Simd};

/// Ten random bits pick the move.
pub type Menu = [Move; 1024];

/// What the pilot chooses. It changes how fast the chain mixes, and never its distribution.
#[derive(Clone, Debug)]
pub struct Tuning {
    pub prices: Prices,
    pub menu: Menu,
    /// The proposals after which an excursion is taken back.
    pub patience: u64,
    /// Whether too great a height is missed by all the elements that it has too deep, so that a search
    /// sees each one mended.
    pub sloped: bool,
}

/// What the chain did since it was last asked.
#[derive(Clone, Default)]
pub struct Log {
    pub proposals: u64,
    /// For each move, its proposals, the arcs that they changed and the work that they took.
    pub tried: [u64; MOVES.len()],
    pub changed: [u64; MOVES.len()],
    pub work: [u64; MOVES.len()],
    /// For each constraint, the misses below and above its range, summed over time.
    pub missed: [[u64; 2]; CONSTRAINTS],
}

/// A chain with rows of any length.
pub trait Walk: Send {
    fn restart(&mut self, arcs: &Matrix, stream: Stream);
    fn tune(&mut self, tuning: &Tuning);
    /// Makes one proposal, wherever it leads.
    fn propose(&mut self);
    /// From a diagram that meets the constraints, takes steps that each end on one.
    fn run(&mut self, steps: u64);
    fn misses(&self) -> &Misses;
    fn arcs(&self) -> &Matrix;
    fn order(&mut self) -> &Matrix;
    /// For each label, the one that its element had at the restart.
    fn origins(&self) -> &[usize];
    /// A rough count of the nanoseconds so far, the same on every machine.
    fn work(&self) -> u64;
    /// The proposals in the log.
    fn proposals(&self) -> u64;
    fn take_log(&mut self) -> Log;
}

pub fn walk(target: &Target, tuning: &Tuning, simd: Simd) -> Result<Box<dyn Walk>> {
    Ok(match words_for(target.n) {
        1 => Box::new(Chain::<1>::new(target, tuning, simd)?),
        2 => Box::new(Chain::<2>::new(target, tuning, simd)?),
        _ => Box::new(Chain::<0>::new(target, tuning, simd)?),
    })
}

pub fn work(walks: &[Box<dyn Walk>]) -> u64 {
    walks.iter().map(|walk| walk.work()).sum()
}

/// The order in which the constraints that need the diagram are scored. None for those that [`Degrees`] score.
fn dearness(constraint: Constraint) -> Option<u8> {
    match constraint {
        Covers | Edges | Minimal | Maximal | MaxInDegree | MaxOutDegree => None,
        Components => Some(0),
        Relations => Some(1),
        Height => Some(2),
        Width => Some(3),
    }
}

struct Chain<const W: usize> {
    target: Target,
    ranges: Ranges,
    /// The constraints that need the diagram, cheapest first.
    global: Vec<Constraint>,
    tuning: Tuning,
    odds: Odds,
    stream: Stream,
    diagram: Diagram<W>,
    degrees: Degrees,
    matching: Matching,
    misses: Misses,
    energy: i64,
    proposal: Proposal,
    /// The arcs toggled since the step began.
    trail: Vec<Arc>,
    origins: Vec<usize>,
    /// The labels exchanged since the step began.
    exchanges: Vec<(usize, usize)>,
    log: Log,
}

impl<const W: usize> Chain<W> {
    fn new(target: &Target, tuning: &Tuning, simd: Simd) -> Result<Self> {
        let (n, has) = (target.n, |constraint: &_| target.constraints.has(*constraint));
        let diagram = Diagram::new(target, simd)?;
        let mut global: Vec<_> = Constraint::ALL.iter().copied().filter(has).collect();
        global.retain(|&constraint| dearness(constraint).is_some());
        global.sort_cold_by_key(|&constraint| dearness(constraint));
        Ok(Self {
            target: target.clone(),
            ranges: Ranges::new(target),
            global,
            tuning: tuning.clone(),
            odds: Odds::new(),
            stream: Key::new(0, 0, 0).stream(0),
            degrees: Degrees::new(target, diagram.arcs()),
            diagram,
            matching: Matching::new(n),
            misses: Misses::default(),
            energy: 0,
            proposal: Proposal::new(n),
            trail: Vec::new(),
            origins: (0..n).collect(),
            exchanges: Vec::new(),
            log: Log::default(),
        })
    }

    fn miss(&mut self, constraint: Constraint) -> i32 {
        let value = match constraint {
            Components => self.diagram.components(),
            Relations => self.diagram.relations(),
            Height => match self.ranges.miss(Height, self.diagram.height() as i32) {
                1.. if self.tuning.sloped => {
                    return self.diagram.deeper_than(self.target.ends(Height).1) as i32;
                }
                miss => return miss,
            },
            Covers | Edges | Minimal | Maximal | MaxInDegree | MaxOutDegree => {
                return self.misses[constraint as usize];
            }
            Width => {
                self.diagram.spend(self.target.n * (6 + words_for(self.target.n)));
                self.matching.width(self.diagram.order())
            }
        };
        self.ranges.miss(constraint, value as i32)
    }

    #[inline(always)]
    fn step(&mut self) {
        let (word, before) = (self.stream.word(), self.diagram.work());
        let kind = self.tuning.menu[(word & 1023) as usize];
        let mut proposer = Proposer {
            diagram: &mut self.diagram,
            degrees: &self.degrees,
            stream: &mut self.stream,
            out: &mut self.proposal,
        };
        if proposer.propose(kind, (word >> 10 & 1) as usize, word >> 11 & 1 == 1).is_some() {
            let (toggled, coin) = (self.trail.len(), (word >> 12) as f64 / (1u64 << 52) as f64);
            self.count(true);
            if self.attempt(coin) {
                self.log.changed[kind as usize] +=
                    (self.trail.len() - toggled).min(kind.credit()) as u64;
                if kind == Move::Exchange {
                    self.exchanges.push(self.proposal.exchanged);
                }
            } else {
                self.count(false);
                while self.trail.len() > toggled {
                    self.trail.pop().into_iter().for_each(|arc| self.diagram.toggle(arc));
                }
            }
        }
        self.diagram.spend(25 + 4 * (self.proposal.cuts.len() + self.proposal.joins.len()));
        self.log.proposals += 1;
        interrupt::at_turn(self.log.proposals);
        self.log.tried[kind as usize] += 1;
        self.log.work[kind as usize] += self.diagram.work() - before;
    }

    /// Enters the proposal in the degrees, or takes it out again.
    #[inline(always)]
    fn count(&mut self, entering: bool) {
        self.proposal.cuts.iter().for_each(|&arc| self.degrees.count(arc, !entering));
        self.proposal.joins.iter().for_each(|&arc| self.degrees.count(arc, entering));
    }

    /// Makes the proposed move, and says whether it stands. Energy only grows as more is scored, so
    /// the attempt ends as soon as the coin cannot afford what is known.
    #[inline(always)]
    fn attempt(&mut self, coin: f64) -> bool {
        let (old, ratio, mut misses) = (self.energy, self.proposal.ratio, self.misses);
        let affords = |chain: &Self, energy: i64| coin < ratio * chain.odds.of(old, energy);
        let mut energy = self.degrees.score(&self.ranges, &self.tuning.prices, &mut misses);
        if !affords(self, energy) || !self.rewire() {
            return false;
        }
        for index in 0..self.global.len() {
            let constraint = self.global[index];
            if constraint == Components && misses[Components as usize] == 0 {
                if self.proposal.cuts.iter().all(|&arc| self.diagram.are_joined(arc)) {
                    continue;
                } else if !affords(self, energy + self.tuning.prices.of(Components, 1)) {
                    return false;
                }
            }
            misses[constraint as usize] = self.miss(constraint);
            energy += self.tuning.prices.of(constraint, misses[constraint as usize]);
            if !affords(self, energy) {
                return false;
            }
        }
        (self.misses, self.energy) = (misses, energy);
        true
    }

    /// Toggles the proposal's arcs, up to the first that its rule refuses.
    fn rewire(&mut self) -> bool {
        let Proposal { cuts, joins, rule, .. } = &self.proposal;
        let (cuts, joins) = ((cuts, false), (joins, *rule != Rule::Trusted));
        for (arcs, checked) in if *rule == Rule::BesideOld { [joins, cuts] } else { [cuts, joins] }
        {
            for &arc in arcs {
                if checked && !self.diagram.can_add(arc) {
                    return false;
                }
                self.diagram.toggle(arc);
                self.trail.push(arc);
            }
        }
        true
    }

    /// Proposes until the constraints are met again. An excursion that outlasts the patience is
    /// taken back; its reverse would be too, so the balance holds.
    fn excursion(&mut self) {
        self.trail.clear();
        self.exchanges.clear();
        for _ in 0..self.tuning.patience {
            self.step();
            // Every price is above zero.
            if self.energy == 0 {
                return self.exchanges.iter().for_each(|&(x, y)| self.origins.swap(x, y));
            }
            for (sums, miss) in self.log.missed.iter_mut().zip(self.misses) {
                sums[usize::from(miss > 0)] += u64::from(miss.unsigned_abs());
            }
        }
        while let Some(arc) = self.trail.pop() {
            self.degrees.count(arc, !self.diagram.has(arc));
            self.diagram.toggle(arc);
        }
        (self.misses, self.energy) = (Misses::default(), 0);
    }
}

impl<const W: usize> Walk for Chain<W> {
    fn restart(&mut self, arcs: &Matrix, stream: Stream) {
        self.diagram.load(arcs);
        self.origins.iter_mut().enumerate().for_each(|(x, origin)| *origin = x);
        (self.degrees, self.stream) = (Degrees::new(&self.target, arcs), stream);
        self.degrees.score(&self.ranges, &self.tuning.prices, &mut self.misses);
        for constraint in self.global.clone() {
            self.misses[constraint as usize] = self.miss(constraint);
        }
        self.energy = self.tuning.prices.energy(&self.misses);
    }

    fn tune(&mut self, tuning: &Tuning) {
        (self.tuning, self.energy) = (tuning.clone(), tuning.prices.energy(&self.misses));
    }

    fn propose(&mut self) {
        self.trail.clear();
        self.step();
    }

    fn run(&mut self, steps: u64) {
        (0..steps).for_each(|_| self.excursion());
    }

    fn misses(&self) -> &Misses {
        &self.misses
    }

    fn arcs(&self) -> &Matrix {
        self.diagram.arcs()
    }

    fn order(&mut self) -> &Matrix {
        self.diagram.order()
    }

    fn origins(&self) -> &[usize] {
        &self.origins
    }

    fn work(&self) -> u64 {
        self.diagram.work()
    }

    fn proposals(&self) -> u64 {
        self.log.proposals
    }

    fn take_log(&mut self) -> Log {
        std::mem::take(&mut self.log)
    }
}
