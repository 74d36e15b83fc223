//! Layer 13: resource-constrained project scheduling problems, built on posets.
//!
//! | Part | Its job |
//! |---|---|
//! | `model` | the one type of problem, its validation, and what can be measured of it |
//! | `instance` | the public [`Instance`]: a problem, and what is known about it |
//! | `options` | the table of the options by which problems are drawn |
//! | `random` | drawing problems |
//! | `solve` | finding and judging schedules, and shrinking problems |
//! | `formats` | the files of problems, and the table of what each format holds |
//! | `sets` | designs, and the folders that they are written to |

pub(crate) mod formats;
mod instance;
mod model;
mod options;
mod random;
mod sets;
pub(crate) mod solve;

pub use crate::read::{Arrays, Lag};
pub use formats::InstanceFormat;
pub use instance::Instance;
pub use options::{InstanceOption, InstanceOptions, OptionKind};
pub use sets::{Design, Factor, Preset, Problems};
pub use solve::{Judgement, Schedule, Violation, ViolationKind};
