//! Layer 13: resource-constrained project scheduling problems, built on posets.
//!
//! | Part | Its job |
//! |---|---|
//! | `model` | the one type of problem, its validation, and what can be measured of it |
//! | `instance` | the public [`Instance`]: a problem, and what is known about it |
//! | `options` | the table of the options by which problems are drawn |
//! | `random` | drawing problems, on posets and as corner cases |
//! | `solve` | finding and judging schedules, shrinking problems, and testing solvers |
//! | `formats` | the files of problems, and the table of what each format holds |
//! | `sets` | designs, and the folders that they are written to |

pub(crate) mod formats;
mod instance;
mod model;
mod options;
mod random;
pub(crate) mod sets;
pub(crate) mod solve;

pub use crate::read::{Arrays, Lag};
pub use formats::InstanceFormat;
pub use instance::Instance;
pub use model::Trait;
pub use options::{InstanceOption, InstanceOptions, OptionKind};
pub use sets::{Design, Factor, Preset, Problems, test_solver};
pub use solve::exact::DEFAULT_STEPS;
pub use solve::{
    Answer, Failure, FailureKind, Judgement, Schedule, Solution, SolveStatus, TestReport,
    Violation, ViolationKind,
};
