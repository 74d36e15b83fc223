//! `posetgen_summary` and `posetgen_report`.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, given, string};
use super::sample::{SampleRecipe, open, unless_default};
use crate::{Error, Histogram, Law, Report, Result, Statistic, Style, Summary};

fn histogram(summary: Option<&Summary>, statistic: u32) -> Result<&Histogram> {
    Ok(given(summary, "summary")?.histogram(Statistic::from_code(statistic)?))
}

/// Measures every poset.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_summary(
    sample: Option<&SampleRecipe>,
    summary: Option<&mut MaybeUninit<Box<Summary>>>,
) -> Status {
    answer(summary, || open(sample)?.summary().map(Box::new))
}

/// Frees a summary.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_free(summary: Option<Box<Summary>>) {
    drop(summary);
}

/// The number of elements of each poset.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_size(
    summary: Option<&Summary>,
    n: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(n, || Ok(given(summary, "summary")?.n()))
}

/// The number of posets.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_count(
    summary: Option<&Summary>,
    count: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(count, || Ok(given(summary, "summary")?.count()))
}

/// The mean of a POSETGEN_STATISTIC; NaN for no posets.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_mean(
    summary: Option<&Summary>,
    statistic: u32,
    mean: Option<&mut MaybeUninit<f64>>,
) -> Status {
    answer(mean, || Ok(histogram(summary, statistic)?.mean()))
}

/// The standard error of that mean; NaN for fewer than two posets.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_standard_error(
    summary: Option<&Summary>,
    statistic: u32,
    error: Option<&mut MaybeUninit<f64>>,
) -> Status {
    answer(error, || Ok(histogram(summary, statistic)?.standard_error()))
}

/// How many posets have this value of a POSETGEN_STATISTIC.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_frequency(
    summary: Option<&Summary>,
    statistic: u32,
    value: usize,
    count: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(count, || Ok(histogram(summary, statistic)?.count_of(value)))
}

/// The means and histograms, in a POSETGEN_STYLE.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_render(
    summary: Option<&Summary>,
    style: u32,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(summary, "summary")?.render(Style::from_code(style)?))))
}

/// The histograms as a picture.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_summary_svg(
    summary: Option<&Summary>,
    svg: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(svg, || Ok(string(given(summary, "summary")?.to_svg())))
}

/// Tests the sample against a POSETGEN_LAW. POSETGEN_DEFAULT takes the distribution that a file's header
/// names, or the labelled one.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_check(
    sample: Option<&SampleRecipe>,
    law: u32,
    report: Option<&mut MaybeUninit<Box<Report>>>,
) -> Status {
    answer(report, || open(sample)?.check(unless_default(law, Law::from_code)?).map(Box::new))
}

/// Frees a report.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_report_free(report: Option<Box<Report>>) {
    drop(report);
}

/// A POSETGEN_VERDICT constant. A sample of the right distribution is rejected about once in 1000 checks.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_report_verdict(
    report: Option<&Report>,
    verdict: Option<&mut MaybeUninit<u32>>,
) -> Status {
    answer(verdict, || Ok(given(report, "report")?.verdict() as u32))
}

/// The empirical total variation distance, and what a perfect sampler would show. It is an error
/// if the posets are too large to count one by one.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_report_total_variation(
    report: Option<&Report>,
    empirical: Option<&mut MaybeUninit<f64>>,
    perfect: Option<&mut MaybeUninit<f64>>,
) -> Status {
    answer(perfect, || {
        let distances = given(report, "report")?.total_variation();
        let (found, expected) =
            distances.ok_or_else(|| Error::Invalid("the report has no total variation".into()))?;
        given(empirical, "the output")?.write(found);
        Ok(expected)
    })
}

/// The report, test by test.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_report_text(
    report: Option<&Report>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(report, "report")?.to_string())))
}

/// The report as a JSON object.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_report_json(
    report: Option<&Report>,
    json: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(json, || Ok(string(given(report, "report")?.to_json())))
}
