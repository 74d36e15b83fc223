//! `posetgen solve`.

use super::args::Solve;
use super::problems;
use super::terminal::{print_verdict, say};
use crate::instances::formats::schedules;
use crate::{Result, SolveStatus};

pub fn run(args: &Solve) -> Result<u8> {
    let problem = problems::read(&args.input.problem, args.input.input_format)?;
    let (solution, names) =
        (problem.solve_within(args.steps), &problem.file_notes().expect("it was read").names);
    let table = solution
        .schedule
        .as_ref()
        .map(|best| schedules::table(best, names, problem.problem.has_modes()));
    print_verdict(&format!("{}{}\n", table.unwrap_or_default(), solution.status))?;
    let found = solution.schedule.map_or("no schedule was found".into(), |best| {
        format!("the best makespan is {}", best.makespan())
    });
    let (status, summary) = match solution.status {
        SolveStatus::Optimal => (0, format!("the optimum is {}", solution.lower_bound)),
        SolveStatus::Infeasible => (3, "there is no schedule".into()),
        SolveStatus::Unknown => {
            let why = if solution.steps < args.steps {
                "the problem is too large to search"
            } else {
                "more --steps may settle it"
            };
            (4, format!("{found}, and the lower bound is {}; {why}", solution.lower_bound))
        }
    };
    if !args.quiet {
        say(format_args!("{summary} ({} steps)", solution.steps));
    }
    Ok(status)
}
