//! How many posets a thread draws at a time. No poset and no file depends on it, so it is free to tune.

use crate::Runtime;
use crate::bits::layout::Layout;
use crate::request::Plan;

/// A piece stays in the L2 cache.
pub const PIECE_BYTES: usize = 1 << 20;

/// It is long enough to be worth a thread, and short enough for progress and a quick stop.
const PIECE_NANOS: (f64, f64) = (4e5, 2e7);

/// With so many pieces for each thread, the last leaves the others idle for little of a short job.
const PIECES_EACH: u64 = 32;

/// The posets in a piece of a job of `count`: a power of two, and a whole number of the sampler's groups.
pub fn piece_size(plan: &Plan, runtime: Runtime, count: u64, most_bytes: usize) -> u64 {
    let nominal = plan.cost.frozen;
    let [least, most] = [PIECE_NANOS.0, PIECE_NANOS.1].map(|nanos| (nanos / nominal.nanos) as u64);
    let by_bytes = most_bytes / Layout::packed(plan.spec.n()).record_bytes().max(1);
    let share =
        if count <= least { least } else { count / (PIECES_EACH * runtime.most_threads() as u64) };
    1 << share.clamp(least, most).min(by_bytes as u64).max(nominal.group).ilog2()
}
