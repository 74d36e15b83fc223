//! Which constraints the sweeps keep, and which are left to rejection.

use super::Moves;
use super::relations::Prices;
use crate::Constraint::{self, *};
use crate::bits::narrow::Narrow;
use crate::constraints::Constraints;
use crate::samplers::Target;

/// Up to this size the sweeps keep only the bounds that removing an arc cannot break. Toggles then join
/// every diagram to the antichain, so all are reached. An exact count can strand a few, such as a
/// complete bipartite one, and only among small posets are those a share that could be seen.
pub const SMALL: usize = 12;

/// The ends of a range, both included.
#[derive(Clone, Copy, Debug)]
pub struct Range(i32, i32);

impl Range {
    #[inline(always)]
    pub fn lanes<V: Narrow>(self) -> (V, V) {
        (V::splat(self.0 as u32), V::splat(self.1 as u32))
    }
}

/// The constraints on a diagram, or on the same one upside down.
#[derive(Clone, Debug)]
pub struct Side {
    pub most_in: u32,
    pub most_out: u32,
    pub sources: Range,
    pub sinks: Range,
    /// The bits of an in-degree, or 0 if nothing depends on those.
    pub planes: usize,
}

/// The exchanges of neighbouring natural labels in half a sweep.
#[derive(Clone, Copy, Debug)]
pub struct Swaps {
    pub rounds: usize,
    /// Two labels are exchanged unless so many fair coins all say no.
    pub coins: u32,
}

impl Swaps {
    /// An exchange is its own inverse, so a coin of any bias keeps the distribution. With one near 1, even and odd
    /// rounds carry an element in a straight line until an arc stops it, where a fair one lets it diffuse.
    fn new(n: usize, moves: Moves) -> Self {
        match moves {
            Moves::Plain => Self { rounds: 4, coins: 1 },
            // The reversal of the labels changes a round's parity if n is odd, and the line must go on.
            Moves::Eager | Moves::Guided => {
                Self { rounds: 2 * (n / 8).clamp(2, 64) + n % 2, coins: (n.ilog2() - 1).max(2) }
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub n: usize,
    pub natural: bool,
    /// Whether the arcs are covers, so that none may be implied by others.
    pub reduced: bool,
    pub arcs: Range,
    pub sides: [Side; 2],
    /// Whether arcs, degrees or ends are held.
    pub is_bounded: bool,
    /// These two are for guided moves alone.
    pub heights: Option<Range>,
    pub prices: Option<Prices>,
    /// The moves of a sweep.
    pub moves: Moves,
    /// The most arcs of one element that are redrawn.
    pub redraws: usize,
    pub toggles: bool,
    pub swaps: Swaps,
    #[cfg(unit_tests)]
    pub flaw: Option<Flaw>,
}

/// The wrong samplers that tests must reject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// An element's arcs are redrawn in the order of their heads.
    Sorted,
    /// A poset is the first hit after a fixed number of sweeps.
    FirstHit,
    /// Every element's arcs must complete a longest chain, if they do, whatever chains avoid it.
    Unavoided,
}

impl Rules {
    /// The rules that keep all of `kept`, which is the first part of a [`split`].
    pub fn new(kept: &Target, moves: Moves) -> Self {
        let has = |constraint| kept.constraints.has(constraint);
        // Counts that nothing holds are not tallied, and may drift anywhere.
        let ends = |constraint| match kept.ends(constraint) {
            (low, high) if has(constraint) => Range(low as i32, high as i32),
            _ => Range(i32::MIN / 2, i32::MAX / 2),
        };
        let side = |[into, out, sources, sinks]: [Constraint; 4]| {
            let most_in = kept.ends(into).1 as u32;
            let planes = if has(into) || has(sources) { 32 - most_in.leading_zeros() } else { 0 };
            let (most_out, planes) = (kept.ends(out).1 as u32, planes as usize);
            Side { most_in, most_out, sources: ends(sources), sinks: ends(sinks), planes }
        };
        let (fewest, most) = kept.ends(kept.arcs());
        let is_bounded =
            kept.constraints.iter().any(|(which, _)| !matches!(which, Height | Relations));
        Self {
            n: kept.n,
            natural: kept.natural,
            reduced: !kept.dag,
            arcs: ends(kept.arcs()),
            sides: [
                side([MaxInDegree, MaxOutDegree, Minimal, Maximal]),
                side([MaxOutDegree, MaxInDegree, Maximal, Minimal]),
            ],
            is_bounded,
            heights: has(Height).then(|| ends(Height)),
            prices: has(Relations).then_some(Prices([0; 2])),
            moves,
            redraws: match moves {
                _ if !is_bounded => 0,
                // A visit lasts as long as its busiest lane, and toggles do part of the work.
                Moves::Guided if fewest < most => 3,
                Moves::Guided => most.div_ceil(kept.n),
                Moves::Plain | Moves::Eager => kept.n,
            },
            toggles: fewest < most,
            swaps: Swaps::new(kept.n, moves),
            #[cfg(unit_tests)]
            flaw: None,
        }
    }

    #[inline(always)]
    pub fn has_flaw(&self, _flaw: Flaw) -> bool {
        #[cfg(unit_tests)]
        return self.flaw == Some(_flaw);
        #[cfg(not(unit_tests))]
        false
    }
}

/// What the sweeps keep, and what their diagrams are then tested for.
pub fn split(target: &Target, moves: Moves) -> (Target, Constraints) {
    let (mut kept, mut tested) = (Constraints::default(), Constraints::default());
    for (constraint, range) in target.constraints.iter() {
        let (low, high) = (*range.start(), *range.end());
        let held = match constraint {
            Width | Components => None,
            Relations | Height if moves != Moves::Guided => None,
            Relations => Some(low..=high),
            _ if target.n > SMALL => Some(low..=high),
            Height => Some(1..=high),
            Minimal | Maximal => Some(low..=target.n),
            Covers | Edges | MaxInDegree | MaxOutDegree => Some(0..=high),
        };
        tested.set(constraint, (held != Some(range.clone())).then_some(range));
        kept.set(constraint, held);
    }
    (Target { constraints: kept, ..target.clone() }, tested)
}
