//! Samples to compare with where no exact distribution is known.
//!
//! One is the library's own sampler run much longer. The other shares nothing with it but the
//! rotation: a scalar chain that starts from a total order and redraws whole elements.

use super::Histogram;
use crate::batch::{Emit, run_in_order};
use crate::bits::matrix::Matrix;
use crate::bits::random::{Key, Stream};
use crate::bits::row::{Bits, full_word};
use crate::{Poset, Result, Runtime, Statistic};

/// The long run has this many times the default sweeps, and a seed that users will not pick.
pub const LONG_RUN_FACTOR: u64 = 4;
pub const LONG_RUN_SEED: u64 = 0x6c6f_6e67_2072_756e;

/// Each reference sample is cut to about this much work.
pub const REFERENCE_NANOS: f64 = 4e9;

/// The statistics on which samples are compared.
pub const COMPARED: [Statistic; 5] = [
    Statistic::Relations,
    Statistic::Covers,
    Statistic::Height,
    Statistic::Minimal,
    Statistic::Inner,
];

pub type Values = [usize; COMPARED.len()];

pub fn values(poset: &Poset) -> Values {
    COMPARED.map(|statistic| statistic.of(poset))
}

/// The histograms of the compared statistics.
#[derive(Clone, Debug, Default)]
pub struct Profile(pub [Histogram; COMPARED.len()]);

impl Profile {
    pub(crate) fn add(&mut self, values: Values) {
        self.0.iter_mut().zip(values).for_each(|(histogram, value)| histogram.add(value));
    }

    #[cfg(any(unit_tests, feature = "lab"))]
    pub(crate) fn of(sample: crate::Sample) -> Result<Self> {
        let mut profile = Self::default();
        let measure = |_, poset: &Poset| values(poset);
        sample.map_posets(measure, |values| {
            profile.add(values);
            Ok(())
        })?;
        Ok(profile)
    }

    /// The ends of `count` independent runs of the redraw chain, for `n` from 1 to 64.
    pub fn of_redraw_chain(n: usize, sweeps: usize, count: u64, runtime: Runtime) -> Result<Self> {
        let mut profile = Self::default();
        let run = |(): &mut (), k: u64, emit: Emit<Values>| {
            let mut chain = RedrawChain::total_order(n, Key::new(0, u64::MAX - 1, n).stream(k));
            (0..sweeps * n).for_each(|step| chain.step(step % n));
            emit(values(&chain.poset()))
        };
        run_in_order(&mut vec![(); runtime.workers(count, n, 0)], 0..count, run, |values| {
            profile.add(values);
            Ok(())
        })?;
        Ok(profile)
    }
}

/// The sweeps after which the redraw chain has forgotten its start.
pub fn redraw_sweeps(n: usize) -> usize {
    64 + n * n / 4
}

/// Detaches an element and proposes a new place for it:
///
/// ```text
/// k = a level from 0 to the height of the rest;  L = the elements of level ≤ k
/// D = the down-closure of a random subset of L;  refuse unless D reaches level k
/// U = the up-closure of a random subset of W, the elements above all of D
/// ```
///
/// The proposal's probability is proportional to 2^−c, where c counts the members of L and W that
/// are not strictly inside D or U. It is accepted with probability min(1, 2^(c_new − c_old)).
struct RedrawChain {
    up: Vec<u64>,
    down: Vec<u64>,
    stream: Stream,
}

impl RedrawChain {
    fn total_order(n: usize, stream: Stream) -> Self {
        let up = (0..n).map(|x| full_word(n, 0) & !full_word(x + 1, 0)).collect();
        Self { up, down: (0..n).map(|x| full_word(x, 0)).collect(), stream }
    }

    fn poset(&self) -> Poset {
        let mut order = Matrix::new(self.up.len());
        order.data_mut().copy_from_slice(&self.up);
        Poset::from_order(order)
    }

    fn step(&mut self, v: usize) {
        // Passing to the dual keeps the uniform distribution, and gives the move its mirror image.
        if self.stream.coin() {
            std::mem::swap(&mut self.up, &mut self.down);
        }
        let rest = full_word(self.up.len(), 0) & !(1 << v);
        let old = (self.down[v], self.up[v]);
        self.attach(v, (0, 0));
        let (mut below, mut above) = self.redraw(rest, old).unwrap_or(old);
        let beside = rest & !below & !above;
        if (below == 0) != (above == 0) && beside != 0 && self.stream.coin() {
            (below, above) = if above == 0 { (0, beside) } else { (beside, 0) };
        }
        self.attach(v, (below, above));
    }

    fn attach(&mut self, v: usize, (below, above): (u64, u64)) {
        for (x, (up, down)) in self.up.iter_mut().zip(&mut self.down).enumerate() {
            *up = *up & !(1 << v) | (below >> x & 1) << v;
            *down = *down & !(1 << v) | (above >> x & 1) << v;
        }
        (self.down[v], self.up[v]) = (below, above);
    }

    fn redraw(&mut self, rest: u64, old: (u64, u64)) -> Option<(u64, u64)> {
        let union = |rows: &[u64], set: u64| Bits(set).fold(0, |union, x| union | rows[x]);
        let over_all = |set: u64| Bits(set).fold(rest, |over, x| over & self.up[x]);
        let (mut up_to_level, mut height) = ([0; 64], 0);
        while up_to_level[height] != rest {
            up_to_level[height + 1] = rest & !union(&self.up, rest & !up_to_level[height]);
            height += 1;
        }
        let level_of =
            |set: u64| up_to_level[..height].iter().take_while(|&&low| set & !low != 0).count();
        let cost = |(below, above): (u64, u64)| {
            let free_below = up_to_level[level_of(below)] & !union(&self.down, below);
            free_below.count_ones() + (over_all(below) & !union(&self.up, above)).count_ones()
        };

        let level = self.stream.below(height + 1);
        let seeds = up_to_level[level] & self.stream.word();
        let below = seeds | union(&self.down, seeds);
        if level_of(below) != level {
            return None;
        }
        let seeds = over_all(below) & self.stream.word();
        let new = (below, seeds | union(&self.up, seeds));
        (cost(new) + self.stream.heads() >= cost(old)).then_some(new)
    }
}
