//! Stream 2: the rules of stream 1, with starts that need fewer sweeps. It is released, and frozen.

use super::{StreamVersion, v1};
use crate::samplers::Starts;

pub static STREAM: StreamVersion =
    StreamVersion { version: 2, numbers_of: 2, starts: Starts::Warm, ..v1::STREAM };
