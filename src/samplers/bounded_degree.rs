//! Natural DAGs with a bound on the in-degree, drawn exactly and without a chain; and dually, on the out-degree.
//!
//! Element t may have any set of at most D of the t elements before it as its predecessors, whatever the others have.
//! So its degree d is drawn with the weight C(t, d), and then a set of that size. With D = 1 no arc can be implied,
//! and the same draw gives posets.
//!
//! The edges or the sources may be counted too. Each one then multiplies the weight by a factor that brings the mean
//! count near its range, and the degrees are drawn again until the count lies there. One more coin cancels the factor.

use std::sync::Arc;

use super::upward_record::UpwardRecord;
use super::{Batch, Cost, Sampler, Target};
use crate::Constraint::{self, *};
use crate::bits::random::{Stream, running_totals};
use crate::bits::real::two_to;
use crate::{Result, interrupt};

/// With a count, larger bounds would give weights past the range of floats.
const MOST_COUNTED_DEGREE: usize = 32;

/// A weight below this share of the largest could never be met by a draw of 53 bits.
const NEGLIGIBLE: f64 = 1e-20;

/// The constraints, as this sampler reads them.
#[derive(Clone, Copy)]
pub struct Shape {
    n: usize,
    dag: bool,
    /// Whether the bound is on the out-degree. Networks are then drawn upside down.
    is_dual: bool,
    degree: usize,
    /// Whether it is the sources that are counted, or else the arcs; and the range of that count.
    counts_sources: bool,
    range: (usize, usize),
}

impl Shape {
    /// None unless the constraints are one bound, and at most one count that goes with it.
    pub fn of(target: &Target) -> Option<Self> {
        let has = |constraint| target.constraints.has(constraint);
        let is_dual = has(MaxOutDegree);
        let (bound, end) = if is_dual { (MaxOutDegree, Maximal) } else { (MaxInDegree, Minimal) };
        let (degree, counted) = (target.ends(bound).1, if has(end) { end } else { target.arcs() });
        let is_met = |(which, _): (Constraint, _)| which == bound || which == counted;
        let serves = target.natural
            && has(bound)
            && target.constraints.iter().all(is_met)
            && (target.dag || degree <= 1)
            && (!has(counted) || degree <= MOST_COUNTED_DEGREE);
        let Target { n, dag, .. } = *target;
        let (counts_sources, range) = (has(end), target.ends(counted));
        serves.then_some(Self { n, dag, is_dual, degree, counts_sources, range })
    }

    /// What an element of this degree adds to the count.
    fn score(&self, degree: usize) -> usize {
        if self.counts_sources { usize::from(degree == 0) } else { degree }
    }

    /// The degrees of element `t`, when each unit of the count weighs `factor`.
    fn degrees(&self, t: usize, factor: f64) -> Degrees {
        let mut weights = vec![1.0];
        let mut first = 0;
        for d in 0..self.degree.min(t) {
            let tilt = match (self.counts_sources, d) {
                (false, _) => factor,
                (true, 0) => 1.0 / factor,
                (true, _) => 1.0,
            };
            let next = weights[weights.len() - 1] * (t - d) as f64 / (d + 1) as f64 * tilt;
            weights.push(next);
            if next > two_to(200) {
                let negligible = weights.iter().take_while(|&&w| w < NEGLIGIBLE * next).count();
                weights.drain(..negligible);
                weights.iter_mut().for_each(|weight| *weight /= next);
                first += negligible;
            } else if !self.counts_sources && 2 * d > t && next < NEGLIGIBLE * weights[0] {
                break;
            }
        }
        let least = NEGLIGIBLE * weights.iter().copied().fold(0.0, f64::max);
        let negligible = weights.iter().take_while(|&&weight| weight < least).count();
        let last = weights.iter().rposition(|&weight| weight >= least).unwrap_or(0);
        Degrees {
            first: first + negligible,
            totals: running_totals(weights.drain(negligible..=last)),
        }
    }

    fn mean_count(&self, factor: f64) -> f64 {
        let of_element = |t: usize| {
            let Degrees { first, totals } = self.degrees(t, factor);
            let weights = totals
                .iter()
                .scan(0.0, |last, &total| Some(total - std::mem::replace(last, total)));
            let sum: f64 =
                (first..).zip(weights).map(|(d, weight)| self.score(d) as f64 * weight).sum();
            sum / totals[totals.len() - 1]
        };
        (0..self.n).map(of_element).sum()
    }

    /// The factor, and the end of the range that it aims at.
    fn factor(&self) -> (f64, usize) {
        let (low, high) = self.range;
        let binds = self.degree <= MOST_COUNTED_DEGREE;
        let mean = if binds { self.mean_count(1.0) } else { low as f64 };
        // A quarter inside the range can be reached by a finite factor, even at the extremes of the count.
        let (aim, end, mut bracket) = match mean {
            _ if mean < low as f64 - 0.25 => (low as f64 - 0.25, low, (1.0, two_to(400))),
            _ if mean > high as f64 + 0.25 => (high as f64 + 0.25, high, (two_to(-400), 1.0)),
            _ => return (1.0, low),
        };
        loop {
            let middle = bracket.0.sqrt() * bracket.1.sqrt();
            let error = self.mean_count(middle) - aim;
            if error.abs() < 0.2 || bracket.1 < bracket.0 * (1.0 + 1e-9) {
                return (middle, end);
            }
            bracket = if error < 0.0 { (middle, bracket.1) } else { (bracket.0, middle) };
            interrupt::checkpoint();
        }
    }
}

/// The running totals of the weights of an element's degrees, from `first` on.
struct Degrees {
    first: usize,
    totals: Vec<f64>,
}

/// What all networks of one shape share.
pub struct Weights {
    shape: Shape,
    elements: Vec<Degrees>,
    /// The chance that a count is kept, for each step that it lies from `end`.
    keeping: f64,
    end: usize,
}

impl Weights {
    pub fn new(shape: Shape) -> Self {
        let (factor, end) = shape.factor();
        let elements = (0..shape.n).map(|t| shape.degrees(t, factor)).collect();
        Self { shape, elements, keeping: factor.min(1.0 / factor), end }
    }

    fn draw_degrees(&self, degrees: &mut [usize], stream: &mut Stream) {
        let (low, high) = self.shape.range;
        loop {
            let mut count = 0;
            for (degree, Degrees { first, totals }) in degrees.iter_mut().zip(&self.elements) {
                let point = stream.fraction() * totals[totals.len() - 1];
                *degree = first
                    + totals[..totals.len() - 1].iter().filter(|&&total| total <= point).count();
                count += self.shape.score(*degree);
            }
            let is_kept = |_| stream.fraction() < self.keeping;
            let steps = if self.keeping < 1.0 { count.abs_diff(self.end) } else { 0 };
            if (low..=high).contains(&count) && (0..steps).all(is_kept) {
                return;
            }
            interrupt::checkpoint();
        }
    }
}

pub fn cost(target: &Target) -> Cost {
    let n = target.n;
    let draws = if target.constraints.iter().count() > 1 { 2 * n.isqrt() } else { 1 };
    Cost::new(1, (100 + 4 * n * draws + 8 * target.most_arcs() + n * n / 64) as f64, n * n / 8)
}

pub struct BoundedDegree {
    weights: Arc<Weights>,
    degrees: Vec<usize>,
    /// For each element, the latest one that took it as a predecessor.
    taken_by: Vec<usize>,
    record: UpwardRecord,
}

impl BoundedDegree {
    pub fn new(weights: Arc<Weights>) -> Result<Self> {
        let Shape { n, dag, .. } = weights.shape;
        let record = UpwardRecord::new(n, dag)?;
        Ok(Self { weights, degrees: vec![0; n], taken_by: vec![0; n], record })
    }

    /// Each set of predecessors is drawn by Floyd's algorithm.
    fn draw(&mut self, stream: &mut Stream) -> Vec<[u16; 2]> {
        let Shape { n, is_dual, .. } = self.weights.shape;
        self.weights.draw_degrees(&mut self.degrees, stream);
        self.taken_by.fill(0);
        let mut arcs = Vec::with_capacity(self.degrees.iter().sum());
        for (t, &degree) in self.degrees.iter().enumerate() {
            for last in t - degree..t {
                let drawn = stream.below(last + 1);
                let x = if self.taken_by[drawn] == t { last } else { drawn };
                self.taken_by[x] = t;
                arcs.push(if is_dual { [n - 1 - t, n - 1 - x] } else { [x, t] }.map(|x| x as u16));
            }
        }
        arcs
    }
}

impl Sampler for BoundedDegree {
    fn fill(&mut self, batch: Batch) {
        let (key, layout) = (batch.key.child(7), batch.layout);
        for (k, record) in batch.records() {
            let arcs = self.draw(&mut key.stream(k));
            self.record.write(arcs, layout, record);
        }
    }
}
