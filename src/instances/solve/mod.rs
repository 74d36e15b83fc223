//! Finding and judging schedules, and shrinking problems.

mod edits;
pub mod judge;
mod room;
mod schedule;
pub mod shrink;
mod violation;

pub use room::Room;
pub use schedule::Schedule;
pub use violation::{Judgement, Violation, ViolationKind};
