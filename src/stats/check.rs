//! Which tests apply to a sample, and running them.

use super::habits::symmetry_tests;
use super::observe::Totals;
use super::population::Population;
use super::reference::{
    COMPARED, LONG_RUN_FACTOR, LONG_RUN_SEED, Profile, REFERENCE_NANOS, redraw_sweeps,
};
use super::significance::{self, Evidence, Tests, against_law, against_sample, largest};
use super::{Law, Report, constrained, exact, habits};
use crate::samplers::Starts;
use crate::samplers::heat_bath::VERIFIED_NATURAL;
use crate::samplers::uniform::default_sweeps;
use crate::{Generator, Method, Relation, Request, Result, Runtime, Sample, Spec};

/// Below this the tests' approximations do not hold their false-alarm rate.
pub const LEAST_SAMPLE: u64 = 500;

impl Sample<'_> {
    /// Tests whether the sample could have come from a uniform distribution. Without a `law` it takes the one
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
        self.check_against(law, None)
    }

    /// Many checks of one kind can share their references.
    pub(crate) fn check_against(
        self,
        law: Option<Law>,
        references: Option<&References>,
    ) -> Result<Report> {
        let own_law = self.spec().map_or(Law::Labelled, law_of);
        // No other distribution is near to that of a natural sample, so to name it is to ask for its own.
        let is_own = law.is_none() || (law == Some(own_law) && own_law == Law::Natural);
        let constrained = self
            .spec_with_witness()?
            .filter(|spec| spec.method() != Method::Rangen)
            .filter(|spec| is_own && (spec.natural() || !spec.constraints.is_empty()));
        let (mut constrained, law, runtime) = (constrained, law.unwrap_or(own_law), self.runtime);
        let notes = match &constrained {
            Some(spec) => spec.caveat().into_iter().collect(),
            None => self.spec().map_or(vec![], |spec| notes(spec, law != own_law)),
        };
        let population = Population::new(law, constrained.as_ref(), self.held());
        let totals = Totals::of(self, &population)?;
        let (n, count, among) = (totals.n, totals.count, population.to_string());
        let mut report = Report { law, among, n, count, notes, distance: None, tests: Vec::new() };
        let testable = count >= LEAST_SAMPLE && n > 1;
        if count > 0
            && let Some(cells) = population.cells(n)
        {
            let (distance, evidence) = over_every_cell(&totals, cells);
            report.distance = Some((distance, significance::expected_distance(count, cells)));
            let name = match law {
                Law::Unlabelled => "every class equally often",
                _ => "every poset equally often",
            };
            report.tests.extend(testable.then(|| (name.into(), evidence)));
        }
        if testable && (constrained.is_some() || law == Law::Natural) {
            report.tests.push(constrained::exactness(&totals, law));
            report.tests.extend(symmetry_tests(&totals, law));
            if constrained
                .as_ref()
                .is_none_or(|spec| spec.method() == Method::Uniform && spec.constraints.is_empty())
            {
                report.tests.extend(exact_tests(&totals, law));
            }
            if constrained.is_none() && n <= VERIFIED_NATURAL {
                constrained = Some(Request::new(n, 0).natural(true).build()?);
            }
            match constrained {
                Some(spec) => report.tests.extend(constrained::reference_tests(&spec, &population, &totals, runtime)?),
                None => report.notes.push(format!("past n = {VERIFIED_NATURAL} there is no reference for natural posets, so only labels and independence are tested")),
            }
        } else if testable {
            report.tests.extend(exact_tests(&totals, law));
            report.tests.extend(symmetry_tests(&totals, law));
            report.tests.extend(habits::repeat_tests(&totals, law, habits::coincidences(n)));
            report.tests.extend(match references {
                Some(references) => references.tests(&totals, law),
                None => References::draw(law, n, count, runtime)?.tests(&totals, law),
            });
        }
        Ok(report)
    }
}

fn law_of(spec: &Spec) -> Law {
    match (spec.unlabelled(), spec.natural()) {
        (true, _) => Law::Unlabelled,
        (_, true) => Law::Natural,
        _ => Law::Labelled,
    }
}

fn notes(spec: &Spec, other_labelling: bool) -> Vec<String> {
    let other_law = match spec.method() {
        Method::Uniform if !spec.constraints.is_empty() => Some("constraints".into()),
        Method::Uniform if other_labelling => Some(format!("the {} one", law_of(spec))),
        Method::Uniform | Method::Metropolis => None,
        Method::Dag => Some("method dag".into()),
        method @ (Method::GraphOrder | Method::LinearOrders | Method::Rangen) => {
            Some(format!("method {method}, which is not uniform"))
        }
    };
    let on_purpose = other_law.map(|cause: String| format!("this sample was drawn from another distribution on purpose ({cause}), so it is not expected to pass"));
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
                format!("{statistic}, against the exact distribution"),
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
        Law::Unlabelled | Law::Natural => {}
    }
    tests
}

/// What an unconstrained sample is compared with.
pub struct References {
    long_run: (&'static str, Totals),
    other_chain: Option<Profile>,
}

impl References {
    /// They depend on the distribution, `n` and the size of the sample alone.
    pub fn draw(law: Law, n: usize, count: u64, runtime: Runtime) -> Result<Self> {
        let size = |nanos: f64| ((REFERENCE_NANOS / nanos) as u64).clamp(LEAST_SAMPLE, 4 * count);
        let sweeps = LONG_RUN_FACTOR * default_sweeps(n, Starts::Cold);
        let request =
            Request::new(n, LONG_RUN_SEED).sweeps(sweeps).unlabelled(law == Law::Unlabelled);
        let generator = Generator::with_runtime(&request.build()?, runtime)?;
        // Where the histograms are known exactly, the long run only has to show the symmetry.
        let most = if has_exact_laws(law, n) { 50_000 } else { u64::MAX };
        let long = size(generator.plan.cost.frozen.nanos + 8000.0 + (n * n) as f64).min(most);
        let population = Population::new(law, None, Relation::Closure);
        let totals = Totals::of(Sample::generate(generator, long)?, &population)?;
        let other_chain = (law == Law::Labelled && n <= 64 && !has_exact_laws(law, n)).then(|| {
            let runs =
                size((redraw_sweeps(n) * n * n * 10) as f64).min(count / 4).max(LEAST_SAMPLE);
            Profile::of_redraw_chain(n, redraw_sweeps(n), runs, runtime)
        });
        let name = if sweeps > 0 { "a long run" } else { "a direct draw" };
        Ok(Self { long_run: (name, totals), other_chain: other_chain.transpose()? })
    }

    fn tests(&self, totals: &Totals, law: Law) -> Tests {
        let (name, long_run) = &self.long_run;
        let mut tests = vec![habits::alike_test(totals, long_run)];
        let long_run = (!has_exact_laws(law, totals.n)).then_some((*name, &long_run.profile));
        let other_chain = self.other_chain.as_ref().map(|profile| ("another chain", profile));
        for (name, reference) in long_run.into_iter().chain(other_chain) {
            let histograms = totals.profile.0.iter().zip(&reference.0);
            for (statistic, (ours, theirs)) in COMPARED.into_iter().zip(histograms) {
                let name = format!("{statistic}, against {name} of {}", theirs.total());
                tests.push((name, against_sample(ours, theirs)));
            }
        }
        tests
    }
}

fn has_exact_laws(law: Law, n: usize) -> bool {
    exact::distribution(law, COMPARED[0], n).is_some()
}
