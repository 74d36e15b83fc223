//! Testing a solver: its answers are checked until one is wrong, and that problem is shrunk.

use super::answer::{CHECKING_STEPS, Fault, Outcome, assess};
use super::edits::Candidate;
use super::judge::Naming;
use super::shrink::{Shrinker, Step};
use super::{Answer, Failure, TestReport};
use crate::{Instance, Result, Trait};

/// Runs the solver on a problem, and says whether it was right.
pub type Check<'a> = &'a mut dyn FnMut(&Instance) -> Result<Outcome>;

/// A solver whose error ends the test, and is no finding.
pub type Solver<'a> = &'a mut dyn FnMut(&Instance) -> Result<Answer>;

/// Nearly every small problem has these, so they say something only if the first problem had them too.
const OF_ANY_SMALL_PROBLEM: [Trait; 3] = [Trait::Tiny, Trait::IsolatedJobs, Trait::Chain];

pub fn test(
    problems: &mut dyn Iterator<Item = Result<Instance>>,
    without: &[Trait],
    solver: Solver,
) -> Result<TestReport> {
    let check = &mut |problem: &Instance| Ok(assess(problem, solver(problem)?, Naming::PLAIN));
    let mut report = TestReport::default();
    for problem in problems {
        let problem = problem?;
        if let Some(fault) = report.count(check(&problem)?) {
            report.failure = Some(explain(problem, fault, without, check)?);
            break;
        }
    }
    Ok(report)
}

/// Shrinks a problem while the solver fails in the same way. It gains none of the traits that were left out.
pub fn explain(
    original: Instance,
    mut fault: Fault,
    without: &[Trait],
    check: Check,
) -> Result<Failure> {
    let had = original.traits();
    let mut fails = |candidate: &Instance| {
        if without.iter().any(|&oddity| !had.contains(&oddity) && candidate.has(oddity)) {
            return Ok(false);
        }
        let Outcome::Wrong(found) = check(candidate)? else { return Ok(false) };
        let is_alike = found.kind == fault.kind;
        if is_alike {
            fault = found;
        }
        Ok(is_alike)
    };
    let mut shrinker = Shrinker::new(&original, true, &mut fails);
    shrinker.run()?;
    undo_traits(&mut shrinker)?;
    let (problem, Fault { kind, text, answer }) = (shrinker.best, fault);
    let mut traits = problem.traits();
    traits.retain(|oddity| had.contains(oddity) || !OF_ANY_SMALL_PROBLEM.contains(oddity));
    let (seed, number) = original.drawn_with().unwrap_or_default();
    let replay = format!(
        "take problem {number} of the same design with seed {seed}, or save the small problem"
    );
    let solution = problem.solve_within(CHECKING_STEPS);
    Ok(Failure {
        kind,
        fault: text,
        problem,
        answer,
        solution,
        traits,
        original,
        replay,
        format: None,
    })
}

/// Low numbers bring traits of their own. Those that the failure does not need would mislead, so they are undone.
fn undo_traits(shrinker: &mut Shrinker) -> Result<()> {
    const MOST_TRIED_ALONE: usize = 24;
    let rows = shrinker.kept.rows(1..shrinker.kept.real_jobs() + 1);
    // For each of these, all rows are tried at once, and then each alone.
    for (oddity, undo) in [
        (Trait::ZeroDurations, Candidate::give_time as fn(&mut Candidate, usize)),
        (Trait::NoResources, Candidate::give_demand),
        (Trait::IdleJobs, Candidate::give_demand),
        (Trait::IdleJobs, Candidate::give_demand_and_room),
        (Trait::UnusedResource, Candidate::give_demand),
        (Trait::Twins, Candidate::set_apart),
    ] {
        let alone = rows.clone().take(MOST_TRIED_ALONE).map(|row| row..row + 1);
        for some in std::iter::once(rows.clone()).chain(alone) {
            if shrinker.best.has(oddity) {
                shrinker
                    .attempt(Step::Tightens, &|all| some.clone().for_each(|row| undo(all, row)))?;
            }
        }
    }
    shrinker.attempt(Step::Loosens, &|all| {
        all.arrays.capacities.iter_mut().for_each(|own| *own = (*own).max(1))
    })?;
    let sink = shrinker.kept.real_jobs() as u32 + 1;
    shrinker.attempt(Step::Tightens, &|all| {
        let zeros =
            all.arrays.lags.iter_mut().filter(|arc| arc.lag == 0 && arc.from > 0 && arc.to < sink);
        zeros.for_each(|arc| arc.lag = 1);
    })?;
    Ok(())
}
