//! Patterson's format.

use super::text::Text;
use crate::{Instance, Result};

pub fn write(instance: &Instance, text: &mut Text) -> Result<()> {
    text.format(format_args!("{} {}\n", instance.jobs(), instance.capacities().len()));
    text.joined(&mut instance.capacities().iter().copied(), " ").put("\n");
    for (job, &duration) in instance.durations().iter().enumerate() {
        let successors = instance.successors(job);
        text.number(duration.into(), 0).columns(&mut instance.demands(job).iter().copied(), 0);
        text.put(" ").number(successors.len() as i64, 0);
        text.columns(&mut successors.iter().map(|next| next + 1), 0).put("\n");
    }
    Ok(())
}
