//! Which pairs of a poset a record holds.

use super::order;
use crate::Result;
use crate::bits::matrix::Matrix;
use crate::error::ensure;
use crate::names::named_enum;

named_enum! {
    /// The pairs `(i, j)` that a record or a text lists. Each implies `i < j`.
    pub enum Relation ("relation") {
        /// The strict order: every pair with `i < j`.
        Closure = 0, "closure";
        /// The Hasse diagram: the pairs with nothing between them.
        Covers = 1, "covers";
        /// A DAG's own edges, for [`Method::Dag`](crate::Method::Dag) alone.
        Edges = 2, "edges";
    }
}

impl Relation {
    /// Fails unless this relation can be had from records that hold `held`.
    pub(crate) fn check_within(self, held: Self) -> Result<()> {
        ensure!(
            self != Self::Edges || held == Self::Edges,
            Invalid,
            "relation edges needs method dag and records that kept the DAG's edges. For a poset, choose covers or closure"
        );
        Ok(())
    }

    /// Turns `rows`, which hold `self`, into `target`. Says whether they were free of cycles.
    #[must_use]
    pub(crate) fn convert(self, target: Self, rows: &mut Matrix, scratch: &mut Matrix) -> bool {
        if self == target {
            return true;
        }
        if self != Self::Closure && order::close(rows).is_err() {
            return false;
        }
        if target == Self::Covers {
            order::covers_into(rows, scratch);
            std::mem::swap(rows, scratch);
        }
        true
    }

    /// Whether `rows` are this relation of some poset.
    pub(crate) fn is_met_by(self, rows: &Matrix) -> bool {
        if self == Self::Closure {
            return order::is_strict_order(rows);
        }
        let mut closure = rows.clone();
        if rows.has_stray_bits() || order::close(&mut closure).is_err() {
            return false;
        }
        self == Self::Edges || {
            let mut covers = Matrix::new(rows.n());
            order::covers_into(&closure, &mut covers);
            covers == *rows
        }
    }
}
