//! DAGGEN's task graphs.

use std::fmt::Display;

use super::text::Text;
use super::writing::credit;
use crate::instances::instance::Provenance;
use crate::instances::random;
use crate::{Instance, Result};

pub fn write(instance: &Instance, text: &mut Text) -> Result<()> {
    let (problem, tasks) = (&instance.problem, instance.problem.real_jobs());
    credit(instance, "//", text);
    text.put("digraph G {\n");
    for task in tasks.clone() {
        text.format(format_args!("  {task} [size=\"{}\"]\n", problem.durations()[task]));
    }
    let mut edge = |from: usize, to: usize, size: &dyn Display| {
        text.format(format_args!("  {from} -> {to} [size=\"{size}\"]\n"));
    };
    if let Provenance::Drawn { seed, number, ccr, .. } = instance.origin {
        // The data are uniform, and then scaled so that the ratio of means is exact.
        let drawn = || {
            let mut stream = random::edge_data(seed, tasks.len(), number);
            std::iter::repeat_with(move || 0.1 + 0.9 * stream.fraction())
        };
        let count = problem.network.real_arcs().count() + problem.implied.len();
        let mean_work = problem.total_duration() as f64 / tasks.len() as f64;
        let scale = ccr * mean_work * count as f64 / drawn().take(count).sum::<f64>();
        let mut covers = problem.network.real_arcs().peekable();
        let mut implied = problem.implied.iter().map(|&(i, j)| (i as usize, j as usize)).peekable();
        for size in drawn() {
            let cover = covers.next_if(|cover| implied.peek().is_none_or(|other| cover < other));
            let Some((from, to)) = cover.or_else(|| implied.next()) else { break };
            edge(from, to, &((size * scale) as f32));
        }
    } else {
        let data = problem.data.iter().flatten().chain(std::iter::repeat(&0.0));
        for ((from, to), size) in problem.network.arcs().zip(data) {
            if from > 0 && (to as usize) < problem.sink() {
                edge(from as usize, to as usize, size);
            }
        }
    }
    text.put("}\n");
    Ok(())
}
