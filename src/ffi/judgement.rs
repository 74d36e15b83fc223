//! `posetgen_judgement`.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, given, input, string};
use crate::{Error, Instance, Judgement};

/// One way in which a schedule breaks the rules. Jobs, modes and resources count as in its sentence.
#[repr(C)]
pub struct LentViolation {
    /// A POSETGEN_VIOLATION, which says what the other fields mean. Those that it does not name are 0.
    pub kind: u32,
    /// At most 256, borrowed from the judgement. If the schedule has no dummies, they lie just outside its jobs.
    pub jobs: *const i64,
    pub jobs_length: usize,
    /// Among the resources of its kind.
    pub resource: usize,
    pub time: i64,
    pub until: i64,
    pub amount: i64,
    pub limit: i64,
}

/// Checks a schedule: a start and a mode for each job, with both dummies or with neither. There may be no modes if no
/// job has several. A start from 2^63 is taken for a negative one. An infeasible schedule is no error.
///
/// `first` is 0, or 1 for a language that counts so: the number of the first mode, and in violations of the first job
/// and resource.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_judge(
    instance: Option<&Instance>,
    starts: *const u64,
    starts_length: usize,
    modes: *const u32,
    modes_length: usize,
    first: u32,
    judgement: Option<&mut MaybeUninit<Box<Judgement>>>,
) -> Status {
    answer(judgement, || {
        // SAFETY: the header asks for arrays of these lengths.
        let (starts, modes) = unsafe {
            (input(starts, starts_length, "starts")?, input(modes, modes_length, "modes")?)
        };
        given(instance, "instance")?.judge_from(first.into(), starts, modes).map(Box::new)
    })
}

/// Frees a judgement.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_free(judgement: Option<Box<Judgement>>) {
    drop(judgement);
}

/// How many violations it names. The schedule is feasible if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_violations(
    judgement: Option<&Judgement>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(count, || Ok(given(judgement, "judgement")?.violations().len()))
}

/// When the last job ends, whether or not the schedule is feasible.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_makespan(
    judgement: Option<&Judgement>,
    makespan: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(makespan, || Ok(given(judgement, "judgement")?.makespan()))
}

/// The violations in words, one a line, or else the makespan. Jobs count as in the schedule's arrays.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_text(
    judgement: Option<&Judgement>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(judgement, "judgement")?.to_string())))
}

/// How many violations it has as values: all of them, up to 10,000.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_details(
    judgement: Option<&Judgement>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(count, || Ok(given(judgement, "judgement")?.details().len()))
}

/// One of them, counted from 0 in the order of the text.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_detail(
    judgement: Option<&Judgement>,
    index: usize,
    violation: Option<&mut MaybeUninit<LentViolation>>,
) -> Status {
    answer(violation, || {
        let all = given(judgement, "judgement")?.details();
        let missing =
            || Error::Invalid(format!("there is no violation {index} among {}", all.len()));
        let own = all.get(index).ok_or_else(missing)?;
        Ok(LentViolation {
            kind: own.kind as u32,
            jobs: own.jobs.as_ptr(),
            jobs_length: own.jobs.len(),
            resource: own.resource.unwrap_or(0),
            time: own.time.unwrap_or(0),
            until: own.until.unwrap_or(0),
            amount: own.amount,
            limit: own.limit,
        })
    })
}

/// A Gantt chart as SVG, of a schedule as posetgen_instance_judge takes it, with every violation marked and listed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_gantt(
    instance: Option<&Instance>,
    starts: *const u64,
    starts_length: usize,
    modes: *const u32,
    modes_length: usize,
    first: u32,
    svg: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(svg, || {
        // SAFETY: the header asks for arrays of these lengths.
        let (starts, modes) = unsafe {
            (input(starts, starts_length, "starts")?, input(modes, modes_length, "modes")?)
        };
        given(instance, "instance")?.gantt_from(first.into(), starts, modes).map(string)
    })
}
