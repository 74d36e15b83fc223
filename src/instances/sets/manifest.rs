//! The columns of a set's manifest.

use crate::instances::formats::Part;
use crate::instances::model::measures::{self, Span};
use crate::{Instance, InstanceFormat, Poset};

/// The columns before those of the cell. Later ones follow those, so that all keep their places.
const FIRST: &str = "file,number,seed,n,relations,order_strength,covers,height,width,components,i2,\
                     resources,resource_factor,resource_strength,critical_path,total_duration";

/// Which columns a set has.
#[derive(Clone, Copy)]
pub struct Columns {
    pub format: InstanceFormat,
    pub has_optima: bool,
}

pub fn seed_of(row: &str) -> Option<&str> {
    row.split(',').nth(2)
}

fn field(value: Option<u64>) -> String {
    value.map_or(",".into(), |value| format!(",{value}"))
}

impl Columns {
    /// `cell` has a comma before each of its columns, here and in a row.
    pub fn heading(self, cell: &str) -> String {
        let later = [
            (self.format.holds(Part::Resources), ",known_makespan"),
            (
                self.format.holds(Part::Modes),
                ",modes,nonrenewable,nonrenewable_factor,nonrenewable_strength",
            ),
            (self.format.holds(Part::Lags), ",maximal_lags"),
            (true, ",lower_bound"),
            (self.has_optima, ",optimum"),
        ];
        [FIRST, cell]
            .into_iter()
            .chain(later.iter().filter(|each| each.0).map(|each| each.1))
            .collect()
    }

    pub fn row(self, name: &str, poset: &Poset, instance: &Instance, cell: &str) -> String {
        let (problem, has_resources) = (&instance.problem, self.format.holds(Part::Resources));
        let (n, height, critical_path) = (poset.n(), poset.height(), problem.critical_path());
        let serial = if n > 1 { (height - 1) as f64 / (n - 1) as f64 } else { 1.0 };
        let indicators = |skipped: usize, spans: Vec<Span>, limits: &[u32]| {
            if limits.is_empty() || !has_resources {
                return "0,,".into();
            }
            let factor = measures::factor(problem, skipped..skipped + limits.len());
            format!("{},{factor:.6},{:.6}", limits.len(), measures::strength(&spans, limits))
        };
        let (seed, number) = instance.drawn_with().unwrap_or_default();
        let mut text = format!(
            "{name},{number},{seed},{n},{},{:.6},{},{height},{},{},{serial:.6},{},{critical_path},{}{cell}",
            poset.relation_count(),
            poset.order_strength(),
            poset.cover_count(),
            poset.width(),
            poset.component_count(),
            indicators(0, measures::capacity_spans(problem), &problem.capacities),
            problem.total_duration(),
        );
        if has_resources {
            text += &field(instance.schedule().map(|known| known.makespan()));
        }
        if self.format.holds(Part::Modes) {
            let budgets =
                indicators(problem.resources(), measures::budget_spans(problem), &problem.budgets);
            let modes = problem.real_jobs().map(|job| problem.modes.count(job)).fold(1, usize::max);
            text += &format!(",{modes},{budgets}");
        }
        if self.format.holds(Part::Lags) {
            let backward = problem.lags().iter().filter(|arc| arc.lag < 0).count();
            text += &format!(
                ",{:.6}",
                backward as f64 / (backward + poset.cover_count()).max(1) as f64
            );
        }
        text +=
            &field(Some(critical_path.max(if has_resources { problem.work_bound() } else { 0 })));
        if self.has_optima {
            text += &field(instance.optimum());
        }
        text + "\n"
    }
}
