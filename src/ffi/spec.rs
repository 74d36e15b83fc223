//! `posetgen_spec`.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, given, string};
use super::constants::*;
use crate::{Constraint, Error, Poset, Spec};

/// The parameter that a POSETGEN_SPEC constant names. It is an error if the spec has none.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_spec_get(
    spec: Option<&Spec>,
    parameter: u32,
    value: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(value, || {
        let spec = given(spec, "spec")?;
        let size = |size: Option<usize>| size.map(|size| size as u64);
        let found = match parameter {
            POSETGEN_SPEC_N => size(Some(spec.n())),
            POSETGEN_SPEC_SEED => Some(spec.seed()),
            POSETGEN_SPEC_METHOD => Some(spec.method() as u64),
            POSETGEN_SPEC_SWEEPS => spec.sweeps(),
            POSETGEN_SPEC_STEPS => spec.steps(),
            POSETGEN_SPEC_DIMENSION => spec.dimension(),
            POSETGEN_SPEC_RELATIONS => size(spec.relations()),
            POSETGEN_SPEC_MIN_HEIGHT => size(spec.height().map(|range| *range.start())),
            POSETGEN_SPEC_MAX_HEIGHT => size(spec.height().map(|range| *range.end())),
            POSETGEN_SPEC_MIN_WIDTH => size(spec.width().map(|range| *range.start())),
            POSETGEN_SPEC_MAX_WIDTH => size(spec.width().map(|range| *range.end())),
            POSETGEN_SPEC_CONNECTED => Some(spec.connected().into()),
            POSETGEN_SPEC_UNLABELLED => Some(spec.unlabelled().into()),
            POSETGEN_SPEC_STREAM => Some(spec.stream().into()),
            POSETGEN_SPEC_NATURAL => Some(spec.natural().into()),
            _ => None,
        };
        found.ok_or_else(|| Error::Invalid(format!("the spec has no parameter {parameter}")))
    })
}

/// The range that a POSETGEN_CONSTRAINT is held to. It is an error if the spec has none.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_spec_constraint(
    spec: Option<&Spec>,
    constraint: u32,
    min: Option<&mut MaybeUninit<usize>>,
    max: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(max, || {
        let constraint = Constraint::from_code(constraint)?;
        let unset = || Error::Invalid(format!("the spec does not constrain {constraint}"));
        let range = given(spec, "spec")?.constraint(constraint).ok_or_else(unset)?;
        given(min, "the output")?.write(*range.start());
        Ok(*range.end())
    })
}

/// The edge probability. It is an error if the method has none.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_spec_p(spec: Option<&Spec>, p: Option<&mut MaybeUninit<f64>>) -> Status {
    answer(p, || given(spec, "spec")?.p().ok_or_else(|| Error::Invalid("the spec has no p".into())))
}

/// Why the posets may be further from their distribution than a user would expect; empty if they are not.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_spec_caveat(
    spec: Option<&Spec>,
    caveat: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(caveat, || Ok(string(given(spec, "spec")?.caveat().unwrap_or_default())))
}

/// Poset `k` of the metropolis method by the paper's naive algorithm, to benchmark against.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_spec_naive_poset(
    spec: Option<&Spec>,
    k: u64,
    poset: Option<&mut MaybeUninit<Box<Poset>>>,
) -> Status {
    answer(poset, || given(spec, "spec")?.naive_poset(k).map(Box::new))
}
