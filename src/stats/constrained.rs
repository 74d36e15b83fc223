//! Testing a constrained sample against its own distribution.
//!
//! No exact distribution is known, so it is compared with longer runs. A longer run from the same
//! start would share a slow mode, so each reference of the chain comes from one start of its pilot.

use super::observe::Totals;
use super::population::Population;
use super::reference::{COMPARED, LONG_RUN_FACTOR, LONG_RUN_SEED, REFERENCE_NANOS};
use super::significance::{Evidence, Tests, against_sample_coarsely};
use super::{Law, habits};
use crate::samplers::{STARTS, StartChoice};
use crate::{Generator, Result, Runtime, Sample, Spec};

/// The smallest reference: its cells are then still well filled.
const LEAST_REFERENCE: u64 = 100;

pub fn exactness(totals: &Totals, law: Law) -> (String, Option<Evidence>) {
    let (p, detail) = match totals.outsiders {
        0 => (1.0, "all do".into()),
        outsiders => (0.0, format!("{outsiders} do not")),
    };
    let also = if law == Law::Natural { "are natural and " } else { "" };
    (format!("all {also}meet the constraints"), Some(Evidence { p, detail }))
}

pub fn reference_tests(
    spec: &Spec,
    population: &Population,
    totals: &Totals,
    runtime: Runtime,
) -> Result<Tests> {
    let long = spec.corrected().lengthened(LONG_RUN_FACTOR, LONG_RUN_SEED)?;
    let origins: Vec<_> = match long.findings() {
        Some(_) => {
            (0..STARTS).map(|s| (StartChoice::Chain(s), format!("start {}", s + 1))).collect()
        }
        None => vec![(StartChoice::Any, "a long run".into())],
    };
    let mut tests = Tests::new();
    for (origin, name) in &origins {
        let generator = Generator::from_origin(&long, *origin, runtime)?;
        let nanos = origins.len() as f64
            * (generator.plan.cost.frozen.nanos + 2000.0 + (spec.n() * spec.n()) as f64);
        let count = ((REFERENCE_NANOS / nanos) as u64).clamp(LEAST_REFERENCE, 4 * totals.count);
        let reference = Totals::of(Sample::generate(generator, count)?, population)?;
        if tests.is_empty() {
            tests.push(habits::alike_test(totals, &reference));
            let chances = habits::coincidences_like(&reference);
            tests.extend(habits::repeat_tests(totals, population.law, chances));
        }
        for ((statistic, ours), theirs) in
            COMPARED.iter().zip(&totals.profile.0).zip(&reference.profile.0)
        {
            // A statistic that the constraints fix has nothing to tell.
            if ours.range() != theirs.range() || ours.counts().count() > 1 {
                let name = format!("{statistic}, against {count} from {name}");
                tests.push((name, against_sample_coarsely(ours, theirs)));
            }
        }
    }
    Ok(tests)
}
