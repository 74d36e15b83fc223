//! Finding and judging schedules, shrinking problems, and testing solvers.

pub mod answer;
mod edits;
pub mod exact;
pub mod gantt;
mod greedy;
pub mod judge;
pub mod report;
mod room;
mod schedule;
pub mod shrink;
pub mod testing;
mod violation;

pub use answer::{Answer, FailureKind};
pub use exact::{Solution, SolveStatus};
pub use greedy::greedy;
pub use report::{Failure, TestReport};
pub use room::Room;
pub use schedule::Schedule;
pub use violation::{Judgement, Violation, ViolationKind};
