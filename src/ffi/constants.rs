//! The numbers that stand for enums in C, and the version queries. A number never changes.

use std::ffi::c_char;

use crate::*;

/// POSETGEN_OK or a POSETGEN_ERROR constant.
pub type Status = i32;

/// The version of this header's ABI. Functions and constants are added without changing it.
pub const POSETGEN_ABI_VERSION: u32 = 1;
/// In place of a relation, a distribution or an input format: whatever the library would choose.
pub const POSETGEN_DEFAULT: u32 = 255;

/// Success.
pub const POSETGEN_OK: Status = 0;
/// An argument is null, out of range, or does not go with another.
pub const POSETGEN_ERROR_INVALID: Status = 1;
/// No poset meets the constraints, or none was found.
pub const POSETGEN_ERROR_UNSATISFIABLE: Status = 2;
/// The CPU lacks the vector tier.
pub const POSETGEN_ERROR_UNSUPPORTED: Status = 3;
/// The input is foreign, truncated, unfinished, corrupt or cyclic.
pub const POSETGEN_ERROR_DATA: Status = 4;
/// The output exists.
pub const POSETGEN_ERROR_EXISTS: Status = 5;
/// Another writer has the file.
pub const POSETGEN_ERROR_BUSY: Status = 6;
/// Memory could not be allocated.
pub const POSETGEN_ERROR_MEMORY: Status = 7;
/// The progress callback cancelled the call.
pub const POSETGEN_ERROR_CANCELLED: Status = 8;
/// The operating system refused something.
pub const POSETGEN_ERROR_IO: Status = 9;
/// A bug in posetgen. Free the handles that the call took.
pub const POSETGEN_ERROR_INTERNAL: Status = 10;

/// Every labelled poset is equally likely.
pub const POSETGEN_METHOD_UNIFORM: u32 = 0;
/// The paper's PG(n, m), which is far from uniform at its default of n * n steps.
pub const POSETGEN_METHOD_METROPOLIS: u32 = 1;
/// Every labelled DAG is equally likely.
pub const POSETGEN_METHOD_DAG: u32 = 2;
/// The closure of a random graph; needs p.
pub const POSETGEN_METHOD_GRAPH_ORDER: u32 = 3;
/// The intersection of random linear orders; needs a dimension.
pub const POSETGEN_METHOD_LINEAR_ORDERS: u32 = 4;
/// RanGen's networks, which are not uniform; needs an order strength or a number of relations.
pub const POSETGEN_METHOD_RANGEN: u32 = 5;

/// One word at a time.
pub const POSETGEN_SIMD_SCALAR: u32 = 1;
/// SSE2 or NEON.
pub const POSETGEN_SIMD_PORTABLE: u32 = 2;
/// 256 bits.
pub const POSETGEN_SIMD_AVX2: u32 = 3;
/// 512 bits.
pub const POSETGEN_SIMD_AVX512: u32 = 4;

/// Every pair with i < j.
pub const POSETGEN_RELATION_CLOSURE: u32 = 0;
/// The Hasse diagram.
pub const POSETGEN_RELATION_COVERS: u32 = 1;
/// A DAG's own edges, for POSETGEN_METHOD_DAG alone.
pub const POSETGEN_RELATION_EDGES: u32 = 2;

/// Leave an existing output, and fail.
pub const POSETGEN_EXISTING_KEEP: u32 = 0;
/// Replace it.
pub const POSETGEN_EXISTING_REPLACE: u32 = 1;
/// Keep a binary file's sound blocks, and write the rest.
pub const POSETGEN_EXISTING_RESUME: u32 = 2;

/// A line for each pair.
pub const POSETGEN_FORMAT_EDGES: u32 = 0;
/// nauty's digraph6.
pub const POSETGEN_FORMAT_DIGRAPH6: u32 = 1;
/// A JSON object a line.
pub const POSETGEN_FORMAT_JSONL: u32 = 2;
/// Graphviz.
pub const POSETGEN_FORMAT_DOT: u32 = 3;
/// GraphML.
pub const POSETGEN_FORMAT_GRAPHML: u32 = 4;
/// Rows of 0 and 1.
pub const POSETGEN_FORMAT_MATRIX: u32 = 5;

/// An edge list. A first row that could be an edge is one.
pub const POSETGEN_INPUT_FORMAT_EDGES: u32 = 0;
/// nauty's digraph6.
pub const POSETGEN_INPUT_FORMAT_DIGRAPH6: u32 = 1;
/// JSON objects with n and edges.
pub const POSETGEN_INPUT_FORMAT_JSONL: u32 = 2;
/// Graphviz.
pub const POSETGEN_INPUT_FORMAT_DOT: u32 = 3;
/// GraphML.
pub const POSETGEN_INPUT_FORMAT_GRAPHML: u32 = 4;
/// Square matrices of 0 and 1.
pub const POSETGEN_INPUT_FORMAT_MATRIX: u32 = 5;
/// An edge list whose first row is a header or a count.
pub const POSETGEN_INPUT_FORMAT_HEADED_EDGES: u32 = 6;
/// PSPLIB's .sm and .mm.
pub const POSETGEN_INPUT_FORMAT_PSPLIB: u32 = 7;
/// Patterson's format.
pub const POSETGEN_INPUT_FORMAT_RCP: u32 = 8;
/// The Standard Task Graph format.
pub const POSETGEN_INPUT_FORMAT_STG: u32 = 9;
/// Line balancing.
pub const POSETGEN_INPUT_FORMAT_ALB: u32 = 10;
/// Task Graphs For Free.
pub const POSETGEN_INPUT_FORMAT_TGFF: u32 = 11;
/// Scholl's line balancing.
pub const POSETGEN_INPUT_FORMAT_IN2: u32 = 12;
/// TSPLIB's sequential ordering.
pub const POSETGEN_INPUT_FORMAT_SOP: u32 = 13;
/// networkx's node-link JSON.
pub const POSETGEN_INPUT_FORMAT_NODE_LINK: u32 = 14;
/// A row for each element, with its successors.
pub const POSETGEN_INPUT_FORMAT_ADJACENCY: u32 = 15;
/// ProGen/max's projects with time lags.
pub const POSETGEN_INPUT_FORMAT_SCH: u32 = 16;
/// MiniZinc's data for single-mode projects.
pub const POSETGEN_INPUT_FORMAT_DZN: u32 = 17;

/// For a terminal.
pub const POSETGEN_STYLE_TEXT: u32 = 0;
/// JSON.
pub const POSETGEN_STYLE_JSON: u32 = 1;
/// Comma-separated values.
pub const POSETGEN_STYLE_CSV: u32 = 2;

/// Comparable pairs.
pub const POSETGEN_STATISTIC_RELATIONS: u32 = 0;
/// Edges of the Hasse diagram.
pub const POSETGEN_STATISTIC_COVERS: u32 = 1;
/// Elements in a longest chain.
pub const POSETGEN_STATISTIC_HEIGHT: u32 = 2;
/// Elements in a largest antichain.
pub const POSETGEN_STATISTIC_WIDTH: u32 = 3;
/// Minimal elements.
pub const POSETGEN_STATISTIC_MINIMAL: u32 = 4;
/// Maximal elements.
pub const POSETGEN_STATISTIC_MAXIMAL: u32 = 5;
/// Elements that are neither.
pub const POSETGEN_STATISTIC_INNER: u32 = 6;
/// Connected components.
pub const POSETGEN_STATISTIC_COMPONENTS: u32 = 7;

/// Comparable pairs; min must equal max.
pub const POSETGEN_CONSTRAINT_RELATIONS: u32 = 0;
/// Edges of the Hasse diagram.
pub const POSETGEN_CONSTRAINT_COVERS: u32 = 1;
/// Elements in a longest chain.
pub const POSETGEN_CONSTRAINT_HEIGHT: u32 = 2;
/// Elements in a largest antichain.
pub const POSETGEN_CONSTRAINT_WIDTH: u32 = 3;
/// Minimal elements.
pub const POSETGEN_CONSTRAINT_MINIMAL: u32 = 4;
/// Maximal elements.
pub const POSETGEN_CONSTRAINT_MAXIMAL: u32 = 5;
/// Connected components; max must be 1.
pub const POSETGEN_CONSTRAINT_COMPONENTS: u32 = 6;
/// The most covers, or edges of a DAG, that end at one element; min must be 0.
pub const POSETGEN_CONSTRAINT_MAX_IN_DEGREE: u32 = 7;
/// The most that start at one element; min must be 0.
pub const POSETGEN_CONSTRAINT_MAX_OUT_DEGREE: u32 = 8;
/// A DAG's edges, for POSETGEN_METHOD_DAG alone.
pub const POSETGEN_CONSTRAINT_EDGES: u32 = 9;

/// Labelled posets are equally likely.
pub const POSETGEN_LAW_LABELLED: u32 = 1;
/// Isomorphism classes are equally likely.
pub const POSETGEN_LAW_UNLABELLED: u32 = 2;
/// Naturally labelled posets are equally likely.
pub const POSETGEN_LAW_NATURAL: u32 = 3;

/// No test rejects the distribution.
pub const POSETGEN_VERDICT_CONSISTENT: u32 = 0;
/// Some test rejects it.
pub const POSETGEN_VERDICT_REJECTED: u32 = 1;
/// The sample is too small to test.
pub const POSETGEN_VERDICT_TOO_SMALL: u32 = 2;

/// Patterson's format.
pub const POSETGEN_INSTANCE_FORMAT_RCP: u32 = 0;
/// PSPLIB's single-mode format.
pub const POSETGEN_INSTANCE_FORMAT_SM: u32 = 1;
/// The Standard Task Graph format.
pub const POSETGEN_INSTANCE_FORMAT_STG: u32 = 2;
/// Line balancing.
pub const POSETGEN_INSTANCE_FORMAT_ALB: u32 = 3;
/// A task graph, with work on nodes and data on edges.
pub const POSETGEN_INSTANCE_FORMAT_DOT: u32 = 4;
/// PSPLIB's multi-mode format, the only one for modes and non-renewable resources.
pub const POSETGEN_INSTANCE_FORMAT_MM: u32 = 5;
/// ProGen/max's format, the only one for time lags.
pub const POSETGEN_INSTANCE_FORMAT_SCH: u32 = 6;
/// Data for MiniZinc.
pub const POSETGEN_INSTANCE_FORMAT_DZN: u32 = 7;

/// For posetgen_instance_from_arrays_with: an arc or a lag that is listed several times stays so.
pub const POSETGEN_KEEP_REPEATED_ARCS: u32 = 1;
/// Likewise: lags that add up to more than zero around a cycle make an infeasible problem, and no error.
pub const POSETGEN_ALLOW_POSITIVE_CYCLES: u32 = 2;

/// The steps that the exact solver takes by default, which is a second or two.
pub const POSETGEN_DEFAULT_STEPS: u64 = 200_000_000;
const _: () = assert!(POSETGEN_DEFAULT_STEPS == crate::DEFAULT_STEPS);

/// The solution's schedule is optimal.
pub const POSETGEN_SOLVE_OPTIMAL: u32 = 0;
/// There is no schedule.
pub const POSETGEN_SOLVE_INFEASIBLE: u32 = 1;
/// The steps ran out. The solution may still have a schedule.
pub const POSETGEN_SOLVE_UNKNOWN: u32 = 2;

/// The solver's schedule breaks a rule.
pub const POSETGEN_FAILURE_INFEASIBLE_SCHEDULE: u32 = 0;
/// It called a schedule optimal, and a shorter one exists.
pub const POSETGEN_FAILURE_NOT_OPTIMAL: u32 = 1;
/// It called the problem infeasible, and a schedule exists.
pub const POSETGEN_FAILURE_NOT_INFEASIBLE: u32 = 2;
/// Its answer is no schedule of the problem's jobs.
pub const POSETGEN_FAILURE_MALFORMED_ANSWER: u32 = 3;
/// It said that it broke down.
pub const POSETGEN_FAILURE_CRASH: u32 = 4;
/// It ran past its time limit. Only the command has one.
pub const POSETGEN_FAILURE_TIME_LIMIT: u32 = 5;

/// The job has no start. Only a schedule in a file can lack one.
pub const POSETGEN_VIOLATION_MISSING: u32 = 0;
/// The job starts at `time`, on the wrong side of `limit`.
pub const POSETGEN_VIOLATION_START: u32 = 1;
/// The job has no mode `amount`. Its last one is `limit`.
pub const POSETGEN_VIOLATION_MODE: u32 = 2;
/// The second job starts at `time`, before the first one ends at `limit`.
pub const POSETGEN_VIOLATION_ARC: u32 = 3;
/// The second job starts at `time`, but the lag `amount` from the first one lets it start only at `limit`.
pub const POSETGEN_VIOLATION_LAG: u32 = 4;
/// The modes need `amount` of a non-renewable resource, whose budget is `limit`.
pub const POSETGEN_VIOLATION_BUDGET: u32 = 5;
/// A renewable resource of capacity `limit` is overloaded from `time` to `until`. At first the jobs need `amount` of
/// it.
pub const POSETGEN_VIOLATION_CAPACITY: u32 = 6;

/// The same element.
pub const POSETGEN_COMPARE_EQUAL: u32 = 0;
/// The first is below the second.
pub const POSETGEN_COMPARE_LESS: u32 = 1;
/// The first is above the second.
pub const POSETGEN_COMPARE_GREATER: u32 = 2;
/// Neither is below the other.
pub const POSETGEN_COMPARE_INCOMPARABLE: u32 = 3;

/// The number of elements.
pub const POSETGEN_SPEC_N: u32 = 0;
/// The seed.
pub const POSETGEN_SPEC_SEED: u32 = 1;
/// A POSETGEN_METHOD constant.
pub const POSETGEN_SPEC_METHOD: u32 = 2;
/// The sweeps.
pub const POSETGEN_SPEC_SWEEPS: u32 = 3;
/// The steps.
pub const POSETGEN_SPEC_STEPS: u32 = 4;
/// The number of linear orders.
pub const POSETGEN_SPEC_DIMENSION: u32 = 5;
/// The fixed number of relations.
pub const POSETGEN_SPEC_RELATIONS: u32 = 6;
/// The least height allowed.
pub const POSETGEN_SPEC_MIN_HEIGHT: u32 = 7;
/// The greatest height allowed.
pub const POSETGEN_SPEC_MAX_HEIGHT: u32 = 8;
/// The least width allowed.
pub const POSETGEN_SPEC_MIN_WIDTH: u32 = 9;
/// The greatest width allowed.
pub const POSETGEN_SPEC_MAX_WIDTH: u32 = 10;
/// 1 if only connected posets are drawn, else 0.
pub const POSETGEN_SPEC_CONNECTED: u32 = 11;
/// 1 if isomorphism classes are equally likely, else 0.
pub const POSETGEN_SPEC_UNLABELLED: u32 = 12;
/// The stream version.
pub const POSETGEN_SPEC_STREAM: u32 = 13;
/// 1 if naturally labelled posets are equally likely, else 0.
pub const POSETGEN_SPEC_NATURAL: u32 = 14;

/// Fails the build unless the constants are the numbers of the enum's variants, in order.
macro_rules! same_numbers {
    ($enum:ty: $($constant:ident),+) => {
        const _: () = {
            let (constants, mut i) = ([$($constant),+], 0);
            // A new format of problems needs no constant, since posetgen_instance_format_named finds it.
            let may_have_more = matches!(stringify!($enum).as_bytes(), b"InstanceFormat");
            assert!(may_have_more || constants.len() == <$enum>::ALL.len());
            while i < constants.len() {
                assert!(constants[i] == <$enum>::ALL[i] as u32);
                i += 1;
            }
        };
    };
}

same_numbers! {
    Method: POSETGEN_METHOD_UNIFORM, POSETGEN_METHOD_METROPOLIS, POSETGEN_METHOD_DAG,
    POSETGEN_METHOD_GRAPH_ORDER, POSETGEN_METHOD_LINEAR_ORDERS, POSETGEN_METHOD_RANGEN
}
same_numbers! {
    Simd: POSETGEN_SIMD_SCALAR, POSETGEN_SIMD_PORTABLE, POSETGEN_SIMD_AVX2, POSETGEN_SIMD_AVX512
}
same_numbers! {
    Relation: POSETGEN_RELATION_CLOSURE, POSETGEN_RELATION_COVERS, POSETGEN_RELATION_EDGES
}
same_numbers! {
    Existing: POSETGEN_EXISTING_KEEP, POSETGEN_EXISTING_REPLACE, POSETGEN_EXISTING_RESUME
}
same_numbers! {
    Format: POSETGEN_FORMAT_EDGES, POSETGEN_FORMAT_DIGRAPH6, POSETGEN_FORMAT_JSONL,
    POSETGEN_FORMAT_DOT, POSETGEN_FORMAT_GRAPHML, POSETGEN_FORMAT_MATRIX
}
same_numbers! {
    InputFormat: POSETGEN_INPUT_FORMAT_EDGES, POSETGEN_INPUT_FORMAT_DIGRAPH6,
    POSETGEN_INPUT_FORMAT_JSONL, POSETGEN_INPUT_FORMAT_DOT,
    POSETGEN_INPUT_FORMAT_GRAPHML, POSETGEN_INPUT_FORMAT_MATRIX,
    POSETGEN_INPUT_FORMAT_HEADED_EDGES, POSETGEN_INPUT_FORMAT_PSPLIB,
    POSETGEN_INPUT_FORMAT_RCP, POSETGEN_INPUT_FORMAT_STG,
    POSETGEN_INPUT_FORMAT_ALB, POSETGEN_INPUT_FORMAT_TGFF, POSETGEN_INPUT_FORMAT_IN2,
    POSETGEN_INPUT_FORMAT_SOP, POSETGEN_INPUT_FORMAT_NODE_LINK, POSETGEN_INPUT_FORMAT_ADJACENCY,
    POSETGEN_INPUT_FORMAT_SCH, POSETGEN_INPUT_FORMAT_DZN
}
same_numbers! {
    Style: POSETGEN_STYLE_TEXT, POSETGEN_STYLE_JSON, POSETGEN_STYLE_CSV
}
same_numbers! {
    Statistic: POSETGEN_STATISTIC_RELATIONS, POSETGEN_STATISTIC_COVERS, POSETGEN_STATISTIC_HEIGHT,
    POSETGEN_STATISTIC_WIDTH, POSETGEN_STATISTIC_MINIMAL, POSETGEN_STATISTIC_MAXIMAL,
    POSETGEN_STATISTIC_INNER, POSETGEN_STATISTIC_COMPONENTS
}
same_numbers! {
    Constraint: POSETGEN_CONSTRAINT_RELATIONS, POSETGEN_CONSTRAINT_COVERS,
    POSETGEN_CONSTRAINT_HEIGHT, POSETGEN_CONSTRAINT_WIDTH, POSETGEN_CONSTRAINT_MINIMAL,
    POSETGEN_CONSTRAINT_MAXIMAL, POSETGEN_CONSTRAINT_COMPONENTS, POSETGEN_CONSTRAINT_MAX_IN_DEGREE,
    POSETGEN_CONSTRAINT_MAX_OUT_DEGREE, POSETGEN_CONSTRAINT_EDGES
}
same_numbers! {
    Law: POSETGEN_LAW_LABELLED, POSETGEN_LAW_UNLABELLED, POSETGEN_LAW_NATURAL
}
same_numbers! {
    Verdict: POSETGEN_VERDICT_CONSISTENT, POSETGEN_VERDICT_REJECTED, POSETGEN_VERDICT_TOO_SMALL
}
same_numbers! {
    crate::ViolationKind: POSETGEN_VIOLATION_MISSING, POSETGEN_VIOLATION_START, POSETGEN_VIOLATION_MODE,
    POSETGEN_VIOLATION_ARC, POSETGEN_VIOLATION_LAG, POSETGEN_VIOLATION_BUDGET, POSETGEN_VIOLATION_CAPACITY
}
same_numbers! {
    crate::SolveStatus: POSETGEN_SOLVE_OPTIMAL, POSETGEN_SOLVE_INFEASIBLE, POSETGEN_SOLVE_UNKNOWN
}
same_numbers! {
    crate::FailureKind: POSETGEN_FAILURE_INFEASIBLE_SCHEDULE, POSETGEN_FAILURE_NOT_OPTIMAL,
    POSETGEN_FAILURE_NOT_INFEASIBLE, POSETGEN_FAILURE_MALFORMED_ANSWER, POSETGEN_FAILURE_CRASH,
    POSETGEN_FAILURE_TIME_LIMIT
}
same_numbers! {
    InstanceFormat: POSETGEN_INSTANCE_FORMAT_RCP, POSETGEN_INSTANCE_FORMAT_SM,
    POSETGEN_INSTANCE_FORMAT_STG, POSETGEN_INSTANCE_FORMAT_ALB, POSETGEN_INSTANCE_FORMAT_DOT,
    POSETGEN_INSTANCE_FORMAT_MM, POSETGEN_INSTANCE_FORMAT_SCH, POSETGEN_INSTANCE_FORMAT_DZN
}

/// The library's version, like "1.2.3". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The POSETGEN_ABI_VERSION that the library was built with.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_abi_version() -> u32 {
    POSETGEN_ABI_VERSION
}

/// The default version of the map from parameters and a number to a poset.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_stream_version() -> u32 {
    STREAM_VERSION
}

/// 1 if `simd` is a POSETGEN_SIMD constant that this CPU has, else 0.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_simd_is_available(simd: u32) -> i32 {
    Simd::from_code(simd).is_ok_and(Simd::is_available).into()
}
