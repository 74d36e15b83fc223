//! The set of posets or DAGs on which a sample is supposed to be uniform.

use std::fmt;

use super::{Law, exact};
use crate::bits::matrix::Matrix;
use crate::constraints::Constraints;
use crate::poset::{every, symmetry};
use crate::{Constraint, Method, Poset, Relation, Spec};

pub struct Population {
    pub law: Law,
    constraints: Constraints,
    /// Whether it is of DAGs, and whether the sample kept their edges.
    dag: bool,
    pub has_edges: bool,
}

impl Population {
    /// All posets, or those of a constrained spec whose sample holds the relation `held`.
    pub fn new(law: Law, constrained: Option<&Spec>, held: Relation) -> Self {
        let dag = constrained.is_some_and(|spec| spec.method() == Method::Dag);
        let constraints = constrained.map(|spec| spec.constraints.clone()).unwrap_or_default();
        Self { law, constraints, dag, has_edges: dag && held == Relation::Edges }
    }

    pub fn admits(&self, poset: &Poset, edges: Option<&Matrix>) -> bool {
        if self.law == Law::Natural && !poset.order().is_upward() {
            return false;
        } else if !self.dag || self.has_edges {
            return self.constraints.admit(poset, edges);
        }
        // A DAG's covers are some of its edges, so they keep all but a least number of those.
        self.constraints.iter().all(|(constraint, range)| match constraint {
            Constraint::Edges => poset.cover_count() <= *range.end(),
            _ => range.contains(&constraint.of(poset)),
        })
    }

    /// Whether every member has a cell of its own.
    fn has_cells(&self, n: usize) -> bool {
        match self.law {
            _ if self.dag => self.has_edges && n <= 5,
            Law::Labelled => n <= 6,
            Law::Unlabelled | Law::Natural => n <= 7,
        }
    }

    pub fn cell(&self, poset: &Poset, edges: Option<&Matrix>) -> Option<u64> {
        let (n, rows) = (poset.n(), edges.map_or(poset.rows(), Matrix::data));
        let is_counted =
            self.has_cells(n) && (self.law != Law::Natural || poset.order().is_upward());
        is_counted.then(|| match self.law {
            Law::Labelled | Law::Natural => rows.iter().fold(0, |code, row| code << n | row),
            Law::Unlabelled => symmetry::fingerprint(rows),
        })
    }

    /// The number of cells, where there are any.
    pub fn cells(&self, n: usize) -> Option<f64> {
        if !self.has_cells(n) || (self.constraints.is_empty() && !self.dag) {
            return if self.has_cells(n) { exact::total(self.law, n) } else { None };
        }
        let bare = |posets: Vec<Poset>| posets.into_iter().map(|poset| (poset, None)).collect();
        let members: Vec<_> = match self.law {
            _ if self.dag => every::all_dags(n).into_iter().map(|(p, e)| (p, Some(e))).collect(),
            Law::Labelled => bare(every::all_posets(n)),
            Law::Unlabelled => bare(every::all_classes(n)),
            Law::Natural => bare(every::natural_posets(n, |_| true)),
        };
        Some(members.iter().filter(|(poset, edges)| self.admits(poset, edges.as_ref())).count()
            as f64)
    }
}

impl fmt::Display for Population {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.law, if self.dag { "DAGs" } else { "posets" })?;
        if self.constraints.is_empty() { Ok(()) } else { write!(f, " with {}", self.constraints) }
    }
}
