//! The local chain: redraws in a soft window of relation counts, with time counted in visits to `r`.

use super::attention::Attention;
use super::order::{Order, View};
use super::picks::Picks;
use super::redraw::{Grid, Rest, SCRATCH_ROWS};
use super::sizes::Sizes;
use super::tape::{Reader, Tape};
use super::trail::Trail;
use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::memory::Aligned;
use crate::bits::random::{self, Stream};
use crate::bits::real::ln;
use crate::bits::row;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use crate::bits::vector::portable::Portable;
use crate::interrupt;

/// The fine grid's largest spacing.
const FINE_GAP: u32 = 8;

/// A chain with rows of any length.
pub trait Local: Send {
    /// Runs from a start with these sizes, and returns the mean excess of relations on the way.
    fn run(&mut self, start: Matrix, sizes: &Sizes, run: Run, stream: &mut Stream) -> f64;
    fn order(&mut self) -> Matrix;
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
        _ if simd.is_fallback() => Box::new(Chain::<0>::new(n, simd)?),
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
    trail: Trail,
    /// For rows whose length is not known at compile time.
    scratch: Aligned,
}

impl<const W: usize> Chain<W> {
    fn new(n: usize, simd: Simd) -> Result<Self> {
        let scratch = Aligned::new(8 * SCRATCH_ROWS * Order::<W>::words(n))?;
        Ok(Self { simd, order: Order::new(n)?, trail: Trail::default(), scratch })
    }
}

impl<const W: usize> Local for Chain<W> {
    fn run(&mut self, start: Matrix, sizes: &Sizes, run: Run, stream: &mut Stream) -> f64 {
        let spread = spread(start.n());
        self.order.load(start);
        let share = (sizes.chosen() as f64 + 0.5) / (sizes.free() as f64 + 1.0);
        let thickest = sizes.layers().iter().fold(1, |most, &size| most.max(size));
        // About the most by which the ranks of two layers differ.
        let gap = 2 + (1.2 * share * thickest as f64) as u32;
        let rule = Rule {
            attention: run.attention,
            grids: [(gap, Picks::near(share)), (FINE_GAP, Picks::new(128))],
            // This tilt makes the layered posets as likely to gain a relation as to lose one.
            tilt: ln(share / (1.0 - share)) + run.tilt,
            spread,
        };
        let mut excess = 0.0;
        self.simd.run(Walk { chain: self, stream, sweeps: run.sweeps, rule, excess: &mut excess });
        excess
    }

    fn order(&mut self) -> Matrix {
        self.order.up_sets()
    }
}

/// Which redraws are tried, and which are accepted.
struct Rule<'a> {
    attention: &'a Attention,
    /// The coarse grid's largest spacing and its picks, and the fine one's.
    grids: [(u32, Picks); 2],
    tilt: f64,
    spread: f64,
}

impl Rule<'_> {
    /// The relations that are gained if a new place is accepted, which is then in `scratch`.
    #[inline(always)]
    fn redraw<V: Vector, const W: usize>(
        &self,
        rest: Rest<V, W>,
        (word, is_fine): (u64, bool),
        excess: i64,
        tape: &mut Reader,
        scratch: &mut [V],
    ) -> Option<i64> {
        let (gap, picks) = self.grids[usize::from(is_fine)];
        let place = rest.propose(Grid::new(gap, word), picks, tape, scratch)?;
        let (old, new) = (rest.order.comparable(rest.x), place.comparable);
        let gain = new as i64 - old as i64;
        let window =
            gain as f64 * (excess as f64 + gain as f64 / 2.0) / (self.spread * self.spread);
        let attended = self.attention.ln_ratio(old, new, is_fine);
        let luck = ln(random::fraction(tape.word()));
        let accepts =
            |covers| place.ln_ratio(covers) + gain as f64 * self.tilt - window + attended >= luck;
        let fewest = u64::from(rest.order.size(rest.low ^ 1, rest.x) > 0);
        (accepts(fewest) && accepts(rest.covers_above(scratch))).then_some(gain)
    }
}

struct Walk<'a, const W: usize> {
    chain: &'a mut Chain<W>,
    stream: &'a mut Stream,
    sweeps: u64,
    rule: Rule<'a>,
    excess: &'a mut f64,
}

impl<const W: usize> Kernel for Walk<'_, W> {
    const HAS_FALLBACK_FORM: bool = W <= 2;

    #[inline(always)]
    fn run<V: Vector>(self) {
        if W == 2 && V::LANES > 2 { self.walk::<Portable>() } else { self.walk::<V>() }
    }
}

/// Scratch rows that the compiler can keep in registers.
#[repr(align(64))]
struct Registers<const W: usize>([[u64; W]; SCRATCH_ROWS]);

impl<const W: usize> Walk<'_, W> {
    #[inline(always)]
    fn walk<V: Vector>(self) {
        let Self { chain: Chain { order, trail, scratch, .. }, stream, rule, .. } = self;
        let (mut order, memory) = (order.view::<V>(), scratch.view::<V>());
        let (n, len) = (order.n, order.len());
        // About one turn in 2.5 spreads ends on `r`, so a sweep gives each element about one.
        let mut visits = (self.sweeps as f64 * n as f64 / (2.5 * rule.spread)) as u64;
        let patience = (400.0 * rule.spread) as i64;
        let (mut excess, mut turns, mut left_at, mut sum) = (0, 1, 1, 0);
        let (mut tape, mut at) = Tape::new(stream, rule.grids[0].1, row::words_for(n));
        loop {
            interrupt::checkpoint();
            let mut reader = tape.wind(at);
            while visits > 0 && reader.has_room() {
                let Some(x) = random::reduced(reader.word(), n) else { continue };
                let (x, word) = (View::<V, W>::bounded(x), reader.word());
                let chosen = rule.attention.choose(order.comparable(x), (word >> 40) as u32);
                let Some(is_fine) = chosen else {
                    visits -= u64::from(excess == 0);
                    continue;
                };
                let mut registers = Registers([[0; W]; SCRATCH_ROWS]);
                let scratch: &mut [V] = match W {
                    0 => &mut memory[..SCRATCH_ROWS * len],
                    _ => bytemuck::cast_slice_mut(registers.0.as_flattened_mut()),
                };
                let (low, choice) = ((word & 1) as usize, (word, is_fine));
                let rest = |low| Rest { order: &order, x, low };
                // The sides read labels in opposite directions, so short rows get code for each.
                let gain = match low {
                    _ if W == 0 => rule.redraw(rest(low), choice, excess, &mut reader, scratch),
                    0 => rule.redraw(rest(0), choice, excess, &mut reader, scratch),
                    _ => rule.redraw(rest(1), choice, excess, &mut reader, scratch),
                };
                if let Some(gain) = gain {
                    trail.note(&order, x);
                    order.replace(low, x, &scratch[..len]);
                    order.replace(low ^ 1, x, &scratch[len..2 * len]);
                    excess += gain;
                }
                (turns, sum) = (turns + 1, sum + excess);
                // An excursion that outlasts the patience is taken back; its reverse would be too.
                if turns - left_at >= patience && excess != 0 {
                    trail.take_back(order.by_words());
                    excess = 0;
                }
                if excess == 0 {
                    trail.clear();
                    (visits, left_at) = (visits - 1, turns);
                }
            }
            at = reader.position();
            if visits == 0 {
                break;
            }
        }
        *stream = tape.stream_from(at);
        *self.excess = sum as f64 / turns as f64;
    }
}
