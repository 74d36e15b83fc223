//! The formats that are nothing but numbers: Patterson's, the Standard Task Graph, and ProGen/max's.

use super::arrays::Lag;
use super::contents::{Contents, Extent};
use super::numbers::{PREDECESSORS, SUCCESSORS, amount, numbers};
use crate::read::graph::{Fault, Graph};
use crate::read::lines::Lent;
use crate::read::words::whole;

pub fn patterson(lines: &[Lent], extent: Extent) -> Result<Contents, Fault> {
    let mut numbers = numbers(lines).within(extent);
    let (jobs, resources) =
        (numbers.next("the number of jobs")?, numbers.next("the number of resources")?);
    let mut file = Contents::new(numbers.line, 1, jobs);
    Graph::new(file.line, jobs.saturating_sub(2))?;
    numbers.append(resources, "a capacity", &mut file.arrays.capacities)?;
    for job in 1..=jobs {
        numbers.append(1, "a duration", &mut file.arrays.durations)?;
        file.may_be_dummy[usize::from(job > 1)] = file.arrays.durations[job - 1] == 0;
        numbers.append(resources, "a demand", &mut file.arrays.demands)?;
        numbers.list(SUCCESSORS, |line, next| file.add_arc((line, job, next)))?;
    }
    numbers.end().map(|()| file)
}

/// Jobs from 0, and two dummies beside so many others.
fn with_dummies(line: u64, jobs: usize) -> Result<Contents, Fault> {
    Ok(Contents {
        may_be_dummy: [true; 2],
        ..Contents::new(line, 0, Graph::new(line, jobs)?.n + 2)
    })
}

pub fn stg(lines: &[Lent], extent: Extent) -> Result<Contents, Fault> {
    let mut numbers = numbers(lines).within(extent);
    let tasks = numbers.next("the number of tasks")?;
    let mut file = with_dummies(numbers.line, tasks)?;
    for job in 0..file.jobs {
        numbers.expect(job)?;
        numbers.append(1, "a time", &mut file.arrays.durations)?;
        numbers.list(PREDECESSORS, |line, before| file.add_arc((line, before, job)))?;
    }
    numbers.end().map(|()| file)
}

pub fn sch(lines: &[Lent], extent: Extent) -> Result<Contents, Fault> {
    let mut top = numbers(&lines[..lines.len().min(1)]);
    let mut file = with_dummies(top.line, top.next("the number of jobs")?)?;
    let mut count = || top.next("a number of resources");
    let (renewable, others, doubly) = (count()?, count()?, count()?);
    if extent == Extent::Whole && top.end().is_err() {
        let why = "the fifth number is a deadline, so this is a resource investment problem, \
                   which has costs in place of capacities. Only its network can be read";
        return Err((file.line, why.into()));
    } else if extent == Extent::Whole && doubly > 0 {
        return Err((file.line, "doubly constrained resources are not read".into()));
    }
    let mut numbers = numbers(&lines[1..]).within(extent);
    for job in 0..file.jobs {
        numbers.expect(job)?;
        numbers.read("one mode", &|word| whole(word).filter(|&modes| modes == 1))?;
        numbers.list(SUCCESSORS, |line, next| file.add_arc((line, job, next)))?;
        for (from, to) in std::mem::take(&mut file.arrays.arcs) {
            let in_brackets = |word: &str| word.strip_prefix('[')?.strip_suffix(']')?.parse().ok();
            let lag: i64 = numbers.read("a lag in square brackets", &in_brackets)?;
            let size = amount(numbers.line, lag.unsigned_abs() as usize, extent)? as i32;
            file.arrays.lags.push(Lag { from, to, lag: lag.signum() as i32 * size });
        }
    }
    let others = others.saturating_add(doubly);
    for job in 0..file.jobs {
        numbers.expect(job)?;
        numbers.next("a mode")?;
        numbers.append(1, "a duration", &mut file.arrays.durations)?;
        numbers.append(renewable.saturating_add(others), "a demand", &mut file.arrays.demands)?;
    }
    numbers.append(renewable, "a capacity", &mut file.arrays.capacities)?;
    numbers.append(others, "a capacity", &mut file.arrays.budgets)?;
    numbers.end().map(|()| file)
}
