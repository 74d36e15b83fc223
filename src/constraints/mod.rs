//! Layer 3: constraints as data, each a quantity and the range that it must lie in.
//!
//! The request, the header, `info`, the command and the C ABI go through [`Constraint::ALL`]. A new
//! constraint is declared here, and whatever must know of it matches on it exhaustively.

mod ends;
pub(crate) mod levels;
pub(crate) mod possible;

use std::fmt;
use std::ops::RangeInclusive;

pub use ends::Extrema;

use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::names::named_enum;
use crate::{Dag, Poset, Statistic};

named_enum! {
    /// A quantity that [`Request::constrain`](crate::Request::constrain) can hold to a range.
    pub enum Constraint ("constraint") {
        /// Comparable pairs. The range must be a single value.
        Relations = 0, "relations";
        /// Edges of the Hasse diagram.
        Covers = 1, "covers";
        /// Elements in a longest chain.
        Height = 2, "height";
        /// Elements in a largest antichain.
        Width = 3, "width";
        /// Elements with nothing below them.
        Minimal = 4, "minimal";
        /// Elements with nothing above them.
        Maximal = 5, "maximal";
        /// Connected components. The range must end at 1.
        Components = 6, "components";
        /// The most covers, or edges of a DAG, that end at one element. The range must start at 0.
        MaxInDegree = 7, "max-in-degree";
        /// The most that start at one element. The range must start at 0.
        MaxOutDegree = 8, "max-out-degree";
        /// The edges of a DAG, for [`Method::Dag`](crate::Method::Dag) alone.
        Edges = 9, "edges";
    }
}

pub(crate) const CONSTRAINTS: usize = Constraint::ALL.len();

impl Constraint {
    /// The quantity's value for a poset, whose covers stand for edges.
    pub fn of(self, poset: &Poset) -> usize {
        self.measure(poset, None)
    }

    /// As [`Constraint::of`], for the closure of a DAG if its `edges` are given.
    pub(crate) fn measure(self, poset: &Poset, edges: Option<&Matrix>) -> usize {
        let on_arcs = |count: fn(&Matrix) -> usize| match edges {
            Some(edges) => count(edges),
            None => count(&poset.cover_matrix()),
        };
        match self {
            Self::Relations => Statistic::Relations.of(poset),
            Self::Height => Statistic::Height.of(poset),
            Self::Width => Statistic::Width.of(poset),
            Self::Minimal => Statistic::Minimal.of(poset),
            Self::Maximal => Statistic::Maximal.of(poset),
            Self::Components => Statistic::Components.of(poset),
            Self::Covers | Self::Edges => on_arcs(Matrix::count),
            Self::MaxInDegree => on_arcs(|arcs| longest_row(&arcs.transposed())),
            Self::MaxOutDegree => on_arcs(longest_row),
        }
    }

    /// Whether it can be asked of posets, and whether of DAGs.
    pub(crate) fn applies(self) -> (bool, bool) {
        match self {
            Self::Relations | Self::Covers | Self::Width => (true, false),
            Self::Edges => (false, true),
            Self::Height
            | Self::Minimal
            | Self::Maximal
            | Self::Components
            | Self::MaxInDegree
            | Self::MaxOutDegree => (true, true),
        }
    }

    /// These are also the ones that format version 1 has room for.
    fn is_on_the_order_alone(self) -> bool {
        matches!(self, Self::Relations | Self::Height | Self::Width | Self::Components)
    }

    /// Whether only the range's upper end can be chosen.
    pub(crate) fn is_ceiling(self) -> bool {
        matches!(self, Self::MaxInDegree | Self::MaxOutDegree)
    }

    /// The word by which users ask for it.
    pub(crate) fn flag(self) -> &'static str {
        if self == Self::Components { "connected" } else { self.name() }
    }

    /// The constraint in the words of messages, like "height 4..6".
    pub(crate) fn describe(self, range: &RangeInclusive<usize>) -> String {
        match (*range.start(), *range.end()) {
            _ if self == Self::Components => self.flag().into(),
            (low, high) if low == high || self.is_ceiling() => format!("{self} {high}"),
            (low, high) => format!("{self} {low}..{high}"),
        }
    }
}

impl Poset {
    /// The constraints that make other posets like this one: its relations, covers, height, minimal
    /// and maximal elements, and its largest degrees as bounds.
    pub fn shape(&self) -> Vec<(Constraint, RangeInclusive<usize>)> {
        use Constraint::*;
        shape(
            self,
            &self.cover_matrix(),
            &[Relations, Covers, Height, Minimal, Maximal, MaxInDegree, MaxOutDegree],
        )
    }
}

impl Dag {
    /// The constraints that make other DAGs like this one: its height, minimal and maximal elements,
    /// its largest degrees as bounds, and its edges.
    pub fn shape(&self) -> Vec<(Constraint, RangeInclusive<usize>)> {
        use Constraint::*;
        shape(
            &self.poset,
            &self.edges,
            &[Height, Minimal, Maximal, MaxInDegree, MaxOutDegree, Edges],
        )
    }
}

fn shape(
    poset: &Poset,
    arcs: &Matrix,
    of: &[Constraint],
) -> Vec<(Constraint, RangeInclusive<usize>)> {
    let range = |&constraint: &Constraint| {
        let value = constraint.measure(poset, Some(arcs));
        (constraint, if constraint.is_ceiling() { 0..=value } else { value..=value })
    };
    of.iter().map(range).collect()
}

fn longest_row(arcs: &Matrix) -> usize {
    (0..arcs.n()).map(|x| row::count(arcs.row(x))).max().unwrap_or(0)
}

/// At most one range for each constraint.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Constraints([Option<RangeInclusive<usize>>; CONSTRAINTS]);

impl Constraints {
    pub fn get(&self, constraint: Constraint) -> Option<RangeInclusive<usize>> {
        self.0[constraint as usize].clone()
    }

    pub fn has(&self, constraint: Constraint) -> bool {
        self.0[constraint as usize].is_some()
    }

    pub fn set(&mut self, constraint: Constraint, range: Option<RangeInclusive<usize>>) {
        self.0[constraint as usize] = range;
    }

    /// The constraints that are set.
    pub fn iter(&self) -> impl Iterator<Item = (Constraint, RangeInclusive<usize>)> + '_ {
        Constraint::ALL.iter().filter_map(|&constraint| Some((constraint, self.get(constraint)?)))
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn relations(&self) -> Option<usize> {
        self.get(Constraint::Relations).map(|range| *range.start())
    }

    /// Whether they speak of the order alone, and count neither arcs nor sources and sinks. Such requests keep to
    /// rejection wherever its full pilot accepts them, since their seeds are promised.
    pub fn are_on_the_order_alone(&self) -> bool {
        self.iter().all(|(constraint, _)| constraint.is_on_the_order_alone())
    }

    /// Whether a poset meets them exactly when its dual does.
    pub fn are_self_dual(&self) -> bool {
        self.get(Constraint::Minimal) == self.get(Constraint::Maximal)
            && self.get(Constraint::MaxInDegree) == self.get(Constraint::MaxOutDegree)
    }

    /// Whether a poset, or the DAG with these `edges` whose closure it is, meets them all.
    pub fn admit(&self, poset: &Poset, edges: Option<&Matrix>) -> bool {
        let meets = |constraint: Constraint| {
            self.get(constraint).is_none_or(|r| r.contains(&constraint.measure(poset, edges)))
        };
        // Width costs most, so it comes last.
        Constraint::ALL.iter().all(|&c| c == Constraint::Width || meets(c))
            && meets(Constraint::Width)
    }
}

impl fmt::Display for Constraints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each: Vec<_> = self.iter().map(|(which, range)| which.describe(&range)).collect();
        f.write_str(&each.join(", "))
    }
}
