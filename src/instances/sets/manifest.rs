//! The columns of a set's manifest, which also describe any problem.

use crate::instances::formats::Part;
use crate::instances::formats::schedules::SCHEDULES;
use crate::instances::model::measures::{self, Span};
use crate::text::rows::Value;
use crate::{Instance, InstanceFormat, Poset, Style, Trait};

/// The columns between those that name a problem and those of its cell.
const BEFORE_THE_CELL: &str = "n,relations,order_strength,covers,height,width,components,i2,\
                               resources,resource_factor,resource_strength,critical_path,total_duration";

/// The last of the columns that describe a problem, and those that say how it was written. A manifest that an earlier
/// release began has neither.
pub const LEVELS: &str = ",i3,i4,i6";
pub const PROVENANCE: &str = ",design,schedule";

/// Which columns there are. New ones go last, so that all keep their places.
#[derive(Clone, Copy)]
pub struct Columns {
    pub has_resources: bool,
    pub has_modes: bool,
    pub has_lags: bool,
    pub has_optima: bool,
    pub has_traits: bool,
}

pub fn seed_of(row: &str) -> Option<&str> {
    row.split(',').nth(2)
}

/// The cells of [`PROVENANCE`]: the design's fingerprint, and whether a schedule was written beside the problem.
pub fn provenance_of(row: &str) -> (&str, bool) {
    let mut cells = row.trim_end().rsplit(',');
    let has_schedule = cells.next().is_some_and(|cell| cell.starts_with(SCHEDULES));
    (cells.next().unwrap_or_default(), has_schedule)
}

impl Columns {
    pub fn of(format: InstanceFormat) -> Self {
        let [has_resources, has_modes, has_lags] =
            [Part::Resources, Part::Modes, Part::Lags].map(|part| format.holds(part));
        Self { has_resources, has_modes, has_lags, has_optima: false, has_traits: false }
    }

    /// `cell` has a comma before each of its columns, here and in a row.
    pub fn heading(self, cell: &str) -> String {
        format!("file,number,seed,{}{PROVENANCE}", self.measures(cell))
    }

    /// The names of [`Columns::values`].
    pub fn measures(self, cell: &str) -> String {
        let later = [
            (self.has_resources, ",known_makespan"),
            (self.has_modes, ",modes,nonrenewable,nonrenewable_factor,nonrenewable_strength"),
            (self.has_lags, ",maximal_lags"),
            (true, ",lower_bound"),
            (self.has_optima, ",optimum"),
            (self.has_traits, ",traits"),
        ];
        let later = later.iter().filter(|each| each.0).map(|each| each.1);
        [BEFORE_THE_CELL, cell].into_iter().chain(later).chain([LEVELS]).collect()
    }

    /// It stops before [`PROVENANCE`].
    pub fn row(self, name: &str, poset: &Poset, instance: &Instance, cell: &str) -> String {
        let (seed, number) = instance.drawn_with().unwrap_or_default();
        let mut row = String::with_capacity(192);
        row += name;
        let [before, after] = self.values(poset, instance);
        for (values, then) in
            [(&[number, seed].map(Value::Whole)[..], ""), (&before, cell), (&after, "")]
        {
            for value in values {
                row.push(',');
                value.append(Style::Csv, &mut row);
            }
            row += then;
        }
        row
    }

    /// A problem's values for the columns before those of its cell, and for the columns after them.
    pub fn values(self, poset: &Poset, instance: &Instance) -> [Vec<Value>; 2] {
        let (problem, n, height) = (&instance.problem, poset.n(), poset.height());
        let cover_matrix = poset.cover_matrix();
        let (covers, critical_path) = (cover_matrix.count(), problem.critical_path());
        let resources = |skipped: usize, spans: Vec<Span>, limits: &[u32]| match limits.len() {
            count @ 1.. if self.has_resources => {
                let factor = measures::factor(problem, skipped..skipped + count);
                [
                    Value::count(count),
                    Value::Real(factor),
                    Value::Real(measures::strength(&spans, limits)),
                ]
            }
            _ => [Value::count(0), Value::Empty, Value::Empty],
        };
        let (mut before, mut after) = (Vec::with_capacity(16), Vec::with_capacity(12));
        before.extend([
            Value::count(n),
            Value::count(poset.relation_count()),
            Value::Real(poset.order_strength()),
        ]);
        before.extend([covers, height, poset.width(), poset.component_count()].map(Value::count));
        before.push(Value::Real(if n > 1 { (height - 1) as f64 / (n - 1) as f64 } else { 1.0 }));
        before.extend(resources(0, measures::capacity_spans(problem), &problem.capacities));
        before.extend([critical_path, problem.total_duration()].map(Value::Whole));
        if self.has_resources {
            after.push(Value::optional(
                instance.known.schedule(problem).map(|known| known.makespan()),
            ));
        }
        if self.has_modes {
            after.push(Value::count(
                problem.real_jobs().map(|job| problem.modes.count(job)).fold(1, usize::max),
            ));
            after.extend(resources(
                problem.resources(),
                measures::budget_spans(problem),
                &problem.budgets,
            ));
        }
        if self.has_lags {
            let backward = problem.lags().iter().filter(|arc| arc.lag < 0).count();
            after.push(Value::Real(backward as f64 / (backward + covers).max(1) as f64));
        }
        after.push(Value::Whole(critical_path.max(if self.has_resources {
            problem.work_bound()
        } else {
            0
        })));
        if self.has_optima {
            after.push(if instance.is_infeasible() {
                Value::Text("infeasible".into())
            } else {
                Value::optional(instance.optimum())
            });
        }
        if self.has_traits {
            after.push(Value::Text(Trait::joined(&instance.traits(), " ")));
        }
        after.extend(poset.level_indicators(&cover_matrix).map(Value::Real));
        [before, after]
    }
}
