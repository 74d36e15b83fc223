//! The numbers that describe one poset.

use crate::Poset;
use crate::bits::row;
use crate::names::named_enum;

named_enum! {
    /// A number that does not depend on a poset's labels.
    pub enum Statistic ("statistic") {
        /// Comparable pairs.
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
        /// Elements that are neither minimal nor maximal.
        Inner = 6, "inner";
        /// Connected components.
        Components = 7, "components";
    }
}

impl Statistic {
    /// The statistic's value for a poset.
    pub fn of(self, poset: &Poset) -> usize {
        let elements = 0..poset.n();
        match self {
            Self::Relations => poset.relation_count(),
            Self::Covers => poset.cover_count(),
            Self::Height => poset.height(),
            Self::Width => poset.width(),
            Self::Minimal => row::count(&poset.minimal_set()),
            Self::Maximal => elements.filter(|&x| poset.is_maximal(x)).count(),
            Self::Inner => {
                let minimal = poset.minimal_set();
                elements.filter(|&x| !poset.is_maximal(x) && !row::contains(&minimal, x)).count()
            }
            Self::Components => poset.component_count(),
        }
    }
}
