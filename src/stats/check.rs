//! Which tests apply to a sample, and running them.

use super::observe::Totals;
use super::population::Population;
use super::reference::{
    COMPARED, LONG_RUN_FACTOR, LONG_RUN_SEED, Profile, REFERENCE_NANOS, redraw_sweeps,
};
use super::significance::{self, Evidence, Tests, ZeroMean, against_law, against_sample};
use super::{Law, Report, constrained, exact};
use crate::samplers::uniform::default_sweeps;
use crate::{Generator, Method, Request, Result, Runtime, Sample, Spec};

/// Below this the tests' approximations do not hold their false-alarm rate.
pub const LEAST_SAMPLE: u64 = 500;

impl Sample<'_> {
    /// Tests whether the sample could have come from a uniform law. Without a `law` it takes the one
    /// that a file's header names, constraints included, and else the labelled one.
    ///
    /// ```
    /// use posetgen::{Generator, Method, Request, Sample, Verdict};
    ///
    /// let papers = Request::new(8, 1).method(Method::Metropolis).build()?;
    /// let report = Sample::generate(Generator::new(&papers)?, 10_000)?.check(None)?;
    /// assert_eq!(report.verdict(), Verdict::Rejected);
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn check(self, law: Option<Law>) -> Result<Report> {
        let own_law =
            if self.spec().is_some_and(Spec::unlabelled) { Law::Unlabelled } else { Law::Labelled };
        let constrained = self.spec().filter(|spec| law.is_none() && !spec.constraints.is_empty());
        let (constrained, law, runtime) =
            (constrained.cloned(), law.unwrap_or(own_law), self.runtime);
        let notes = match &constrained {
            Some(spec) => spec.caveat().into_iter().collect(),
            None => self.spec().map_or(vec![], |spec| notes(spec, law != own_law)),
        };
        let population = Population::new(law, constrained.as_ref(), self.held());
        let totals = Totals::of(self, &population)?;
        let (n, count, among) = (totals.n, totals.count, population.to_string());
        let mut report = Report { law, among, n, count, notes, distance: None, tests: Vec::new() };
        let testable = count >= LEAST_SAMPLE && n > 1;
        if let Some(cells) = population.cells(n).filter(|_| count > 0) {
            let (distance, evidence) = over_every_cell(&totals, cells);
            report.distance = Some((distance, significance::expected_distance(count, cells)));
            let name = if law == Law::Labelled {
                "every poset equally often"
            } else {
                "every class equally often"
            };
            report.tests.extend(testable.then(|| (name.into(), evidence)));
        }
        if let Some(spec) = constrained.filter(|_| testable) {
            report.tests.push(constrained::exactness(&totals));
            report.tests.extend(symmetry_tests(&totals, law));
            report.tests.extend(constrained::reference_tests(&spec, &totals, runtime)?);
        } else if testable {
            report.tests.extend(exact_tests(&totals, law));
            report.tests.extend(symmetry_tests(&totals, law));
            if exact::distribution(law, COMPARED[0], n).is_none() {
                report.tests.extend(reference_tests(&totals, law, runtime)?);
            }
        }
        Ok(report)
    }
}

fn notes(spec: &Spec, other_labelling: bool) -> Vec<String> {
    let other_law = match spec.method() {
        Method::Uniform if !spec.constraints.is_empty() => Some("constraints".into()),
        Method::Uniform if other_labelling => {
            Some("the other choice of labelled or unlabelled".into())
        }
        Method::Uniform | Method::Metropolis => None,
        method => Some(format!("method {method}")),
    };
    let on_purpose = other_law.map(|cause: String| format!("this sample was drawn from another law on purpose ({cause}), so it is not expected to pass"));
    on_purpose.or_else(|| spec.caveat()).into_iter().collect()
}

/// The total variation distance from equally likely cells, and the test of it.
fn over_every_cell(totals: &Totals, cells: f64) -> (f64, Option<Evidence>) {
    let (count, unseen) = (totals.count as f64, cells - totals.cells.len() as f64);
    let expected = count / cells;
    let mut found: Vec<u64> = totals.cells.values().copied().collect();
    found.sort_unstable();
    let gaps = || found.iter().map(|&found| (found as f64 - expected).abs());
    let distance = (gaps().sum::<f64>() + unseen * expected) / (2.0 * count);
    let statistic = gaps().map(|gap| gap * gap / expected).sum::<f64>() + unseen * expected;
    (
        distance,
        (expected >= 5.0 && cells > 1.0)
            .then(|| significance::chi_squared(statistic, cells as usize - 1)),
    )
}

fn exact_tests(totals: &Totals, law: Law) -> Tests {
    let mut tests = Tests::new();
    for (statistic, histogram) in COMPARED.into_iter().zip(&totals.profile.0) {
        if let Some(weights) = exact::distribution(law, statistic, totals.n) {
            tests.push((
                format!("{statistic}, against the exact law"),
                against_law(histogram, &weights),
            ));
        }
    }
    if let Some(weights) = exact::connectedness(law, totals.n) {
        tests.push((
            "connected, against the exact share".into(),
            against_law(&totals.connected, &weights),
        ));
    }
    match law {
        Law::Labelled => {
            tests.push(largest("mean covers = (n-1)/2 × mean minimal", &[totals.identity]))
        }
        Law::Unlabelled if exact::mean_inverse_symmetry(totals.n).is_some() => {
            tests.push(largest("mean 1/|Aut|, against the exact value", &[totals.symmetry]));
        }
        Law::Unlabelled => {}
    }
    tests
}

/// The tests that need no knowledge of the law: labels are exchangeable, and posets independent.
fn symmetry_tests(totals: &Totals, law: Law) -> Tests {
    let mut together = totals.relations_together.to_vec();
    let mut tests = Tests::new();
    if law == Law::Labelled {
        tests.push(largest("no label is special", totals.labels.as_flattened()));
        together.extend(totals.leaning_together);
    }
    tests.push(largest("neighbours are uncorrelated", &together));
    tests
}

fn largest(name: &str, sums: &[ZeroMean]) -> (String, Option<Evidence>) {
    let z = sums.iter().map(|sum| sum.z()).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    (name.into(), z.map(|z| significance::normal(z, sums.len())))
}

fn reference_tests(totals: &Totals, law: Law, runtime: Runtime) -> Result<Tests> {
    let n = totals.n;
    let size =
        |nanos: f64| ((REFERENCE_NANOS / nanos) as u64).clamp(LEAST_SAMPLE, 4 * totals.count);
    let sweeps = LONG_RUN_FACTOR * default_sweeps(n);
    let spec =
        Request::new(n, LONG_RUN_SEED).sweeps(sweeps).unlabelled(law == Law::Unlabelled).build()?;
    let generator = Generator::with_runtime(&spec, runtime)?;
    let count = size(generator.plan.cost.nanos + 500.0 + (n * n) as f64 / 4.0);
    let name = if sweeps > 0 { "a long run" } else { "a direct draw" };
    let mut references = vec![(name, Profile::of(Sample::generate(generator, count)?)?)];
    if law == Law::Labelled && n <= 64 {
        let count =
            size((redraw_sweeps(n) * n * n * 10) as f64).min(totals.count / 4).max(LEAST_SAMPLE);
        references.push((
            "another chain",
            Profile::of_redraw_chain(n, redraw_sweeps(n), count, runtime)?,
        ));
    }
    let mut tests = Tests::new();
    for (name, reference) in references {
        for ((statistic, ours), theirs) in
            COMPARED.into_iter().zip(&totals.profile.0).zip(&reference.0)
        {
            tests.push((
                format!("{statistic}, against {name} of {}", theirs.total()),
                against_sample(ours, theirs),
            ));
        }
    }
    Ok(tests)
}
