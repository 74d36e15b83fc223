//! Testing a solver that is written in Python.

use posetgen::{Answer, Design, Failure, TestReport};
use pyo3::prelude::*;

use crate::boundary::call_back;
use crate::instance::{Instance, Solution, solution, unsigned};

/// The kind, the fault, the small problem, its solution, its traits, the first problem, and the chart.
type Failed = (&'static str, String, Instance, Solution, Vec<&'static str>, Instance, String);

/// The text, the problems, those answered "unknown", those unchecked, and the failure.
pub type Report = (String, u64, u64, u64, Option<Failed>);

/// `solver` takes a problem, and returns the kind of its answer, the starts, the modes and a message.
pub fn test(
    design: &Design,
    problems: &mut dyn Iterator<Item = posetgen::Result<posetgen::Instance>>,
    solver: &Py<PyAny>,
) -> posetgen::Result<Report> {
    let solve = &mut |problem: &posetgen::Instance| {
        let (kind, starts, modes, message): (String, _, _, _) =
            call_back(|py| solver.call1(py, (Instance(problem.clone()),))?.extract(py))?;
        let (starts, modes) = unsigned(starts, modes);
        Ok(match &*kind {
            "feasible" => Answer::Feasible { starts, modes },
            "optimal" => Answer::Optimal { starts, modes },
            "infeasible" => Answer::Infeasible,
            "unknown" => Answer::Unknown,
            _ => Answer::Failed(message),
        })
    };
    let report = design.test_on(problems, solve)?;
    let (text, TestReport { problems, unknown, unchecked, failure, .. }) =
        (report.to_string(), report);
    let failed = |own: Failure| {
        let (traits, chart) = (own.traits.iter().map(|each| each.name()).collect(), own.gantt());
        (
            own.kind.name(),
            own.fault,
            Instance(own.problem),
            solution(&own.solution),
            traits,
            Instance(own.original),
            chart,
        )
    };
    Ok((text, problems, unknown, unchecked, failure.map(failed)))
}
