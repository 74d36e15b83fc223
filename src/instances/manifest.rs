//! The columns of a set's manifest.

use super::{Instance, InstanceFormat, resources};
use crate::Poset;

/// The columns before those of the cell. Later ones follow those, so that all keep their places.
pub const FIRST: &str = "file,number,seed,n,relations,order_strength,covers,height,width,components,i2,\
                         resources,resource_factor,resource_strength,critical_path,total_duration";

pub fn last(format: InstanceFormat, has_optima: bool) -> String {
    let of_format = match format {
        InstanceFormat::Mm => {
            ",known_makespan,modes,nonrenewable,nonrenewable_factor,nonrenewable_strength"
        }
        InstanceFormat::Sch => ",known_makespan,maximal_lags",
        _ if format.holds_resources() => ",known_makespan",
        _ => "",
    };
    format!("{of_format},lower_bound{}", if has_optima { ",optimum" } else { "" })
}

pub fn seed_of(row: &str) -> Option<&str> {
    row.split(',').nth(2)
}

/// `cell` has a comma before each of its columns.
pub fn row(
    name: &str,
    poset: &Poset,
    instance: &Instance,
    format: InstanceFormat,
    cell: &str,
    has_optima: bool,
) -> String {
    let (n, height, renewable) = (poset.n(), poset.height(), instance.resources());
    let serial = if n > 1 { (height - 1) as f64 / (n - 1) as f64 } else { 1.0 };
    let indicators = |skipped: usize, ranges: Vec<(u32, u32)>, capacities: &[u32]| {
        if capacities.is_empty() || !format.holds_resources() {
            return "0,,".into();
        }
        let factor = resources::factor(instance, skipped..skipped + capacities.len());
        format!("{},{factor:.6},{:.6}", capacities.len(), resources::strength(&ranges, capacities))
    };
    let (seed, number) = instance.drawn_with().unwrap_or_default();
    let mut text = format!(
        "{name},{number},{seed},{n},{},{:.6},{},{height},{},{},{serial:.6},{},{},{}{cell}",
        poset.relation_count(),
        poset.order_strength(),
        poset.cover_count(),
        poset.width(),
        poset.component_count(),
        indicators(0, resources::capacity_ranges(instance), &instance.capacities),
        instance.critical_path(),
        instance.total_duration(),
    );
    if format.holds_resources() {
        text += &format!(
            ",{}",
            instance.schedule().map_or(String::new(), |known| known.makespan().to_string())
        );
    }
    if format == InstanceFormat::Mm {
        let budgets = indicators(
            renewable,
            instance.modes.iter().flat_map(|modes| modes.budget_ranges()).collect(),
            instance.budgets(),
        );
        text +=
            &format!(",{},{budgets}", (1..=n).map(|job| instance.modes(job)).fold(1, usize::max));
    } else if format == InstanceFormat::Sch {
        let backward = instance.lags.iter().filter(|arc| arc.lag < 0).count();
        text +=
            &format!(",{:.6}", backward as f64 / (backward + poset.cover_count()).max(1) as f64);
    }
    let bound =
        if format.holds_resources() { instance.lower_bound() } else { instance.critical_path() };
    text += &format!(",{bound}");
    if has_optima {
        text += &format!(
            ",{}",
            instance.optimum().map_or(String::new(), |optimum| optimum.to_string())
        );
    }
    text + "\n"
}
