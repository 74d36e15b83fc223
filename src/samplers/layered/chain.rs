//! The local chain: redraws in a soft window of relation counts, with time counted in visits to `r`.

use super::attention::Attention;
use super::order::Order;
use super::picks::Picks;
use super::redraw::Grid;
use super::sizes::Sizes;
use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::real::ln;
use crate::bits::row;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use crate::interrupt;

/// The fine grid's largest spacing.
const FINE_GAP: usize = 8;

/// A chain with rows of any length.
pub trait Local: Send {
    /// Runs from a start with these sizes, and returns the mean excess of relations on the way.
    fn run(&mut self, start: Matrix, sizes: &Sizes, run: Run, stream: &mut Stream) -> f64;
    fn order(&self) -> Matrix;
}

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub sweeps: u64,
    /// What each relation adds to the logarithm of the weight, besides what the sizes suggest.
    pub tilt: f64,
    pub attention: &'a Attention,
}

pub fn local(n: usize, simd: Simd) -> Result<Box<dyn Local>> {
    Ok(match row::words_for(n) {
        2 => Box::new(Chain::<2>::new(n, simd)?),
        3..=8 => Box::new(Chain::<8>::new(n, simd)?),
        9..=16 => Box::new(Chain::<16>::new(n, simd)?),
        _ => Box::new(Chain::<0>::new(n, simd)?),
    })
}

/// The window's standard deviation: about what one redraw changes.
pub fn spread(n: usize) -> f64 {
    8.0 + (n as f64).sqrt() / 2.0
}

struct Chain<const W: usize> {
    simd: Simd,
    order: Order<W>,
    /// The pairs toggled since the last visit.
    trail: Vec<(usize, usize)>,
}

impl<const W: usize> Chain<W> {
    fn new(n: usize, simd: Simd) -> Result<Self> {
        Ok(Self { simd, order: Order::new(n)?, trail: Vec::new() })
    }
}

impl<const W: usize> Local for Chain<W> {
    fn run(&mut self, start: Matrix, sizes: &Sizes, run: Run, stream: &mut Stream) -> f64 {
        interrupt::checkpoint();
        self.order.load(start);
        let share = (sizes.chosen() as f64 + 0.5) / (sizes.free() as f64 + 1.0);
        let thickest = sizes.layers().iter().fold(1, |most, &size| most.max(size));
        let mut excess = 0.0;
        self.simd.run(Walk {
            sweeps: run.sweeps,
            attention: run.attention,
            // This tilt makes the layered posets as likely to gain a relation as to lose one.
            tilt: ln(share / (1.0 - share)) + run.tilt,
            picks: Picks::near(share),
            gap: 2 + (1.2 * share * thickest as f64) as usize,
            chain: self,
            stream,
            excess: &mut excess,
        });
        excess
    }

    fn order(&self) -> Matrix {
        self.order.up_sets()
    }
}

struct Walk<'a, const W: usize> {
    chain: &'a mut Chain<W>,
    stream: &'a mut Stream,
    sweeps: u64,
    attention: &'a Attention,
    tilt: f64,
    picks: Picks,
    /// About the most by which the ranks of two layers differ.
    gap: usize,
    excess: &'a mut f64,
}

impl<const W: usize> Kernel for Walk<'_, W> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        if W == 2 { self.walk::<u64>() } else { self.walk::<V>() }
    }
}

impl<const W: usize> Walk<'_, W> {
    #[inline(always)]
    fn walk<V: Vector>(self) {
        let Self { chain: Chain { order, trail, .. }, stream, attention, .. } = self;
        let (n, spread) = (order.n, spread(order.n));
        let (coarse, fine) = ((self.gap, self.picks), (FINE_GAP, Picks::new(128)));
        // About one turn in 2.5 spreads ends on `r`, so a sweep gives each element about one.
        let mut visits = (self.sweeps as f64 * n as f64 / (2.5 * spread)) as u64;
        let patience = (400.0 * spread) as u64;
        let (mut excess, mut away, mut turns, mut sum) = (0.0, 0, 1.0, 0.0);
        while visits > 0 {
            let (x, word) = (stream.below(n), stream.word());
            let (comparable, low) = (order.comparable(x), (word & 1) as usize);
            if let Some(is_fine) = attention.choose(comparable, word >> 40) {
                let (gap, picks) = if is_fine { fine } else { coarse };
                let spacing = (gap * (32 + (word >> 4 & 127) as usize)).div_ceil(160) as isize;
                let offset = (spacing * (word >> 11 & 0xffff) as isize) >> 16;
                let grid = Grid {
                    spacing,
                    offset,
                    leap: [-2, -1, -1, 0, 0, 1, 1, 2][(word >> 1 & 7) as usize],
                };
                if let Some(place) = order.propose::<V>(x, low, grid, picks, stream) {
                    let gain = place.comparable as f64 - comparable as f64;
                    let window = gain * (excess + gain / 2.0) / (spread * spread);
                    let attended = attention.ln_ratio(comparable, place.comparable, is_fine);
                    if place.ln_ratio + gain * self.tilt - window + attended
                        >= ln(stream.fraction())
                    {
                        let toggled = trail.len();
                        order.toggles(x, low, trail);
                        for &pair in &trail[toggled..] {
                            order.toggle(pair);
                        }
                        excess += gain;
                    }
                }
                (away, turns, sum) = (away + 1, turns + 1.0, sum + excess);
            }
            // An excursion that outlasts the patience is taken back; its reverse would be too.
            if excess != 0.0 && away >= patience {
                while let Some(pair) = trail.pop() {
                    order.toggle(pair);
                }
                excess = 0.0;
            }
            if excess == 0.0 {
                interrupt::at_turn(visits);
                trail.clear();
                (visits, away) = (visits - 1, 0);
            }
        }
        *self.excess = sum / turns;
    }
}
