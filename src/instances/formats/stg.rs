//! The Standard Task Graph format, which lists predecessors.

use std::iter::repeat_n;

use super::text::Text;
use super::writing::credit;
use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::{Instance, Result};

pub fn write(instance: &Instance, text: &mut Text) -> Result<()> {
    let (problem, has_repeats) = (&instance.problem, instance.problem.network.has_repeats());
    let mut predecessors = Matrix::try_new(problem.jobs())?;
    for (from, to) in problem.network.arcs().chain(problem.implied.iter().copied()) {
        predecessors.set(to as usize, from as usize);
    }
    text.number(problem.real_jobs().len() as i64, 11).put("\n");
    for (job, &duration) in (0..).zip(problem.durations()) {
        let times = |before: usize| match has_repeats {
            true => instance.successors(before).iter().filter(|&&next| next == job).count(),
            false => 1,
        };
        let before = || row::members(predecessors.row(job as usize));
        let head = [duration, before().map(times).sum::<usize>() as u32];
        let listed = before().flat_map(|before| repeat_n(before as u32, times(before)));
        text.number(job.into(), 11).columns(&mut head.into_iter().chain(listed), 10).put("\n");
    }
    credit(instance, "#", text);
    text.format(format_args!("# critical path: {}\n", problem.critical_path()));
    Ok(())
}
