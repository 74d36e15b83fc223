//! Modes, time lags and the known schedule. The checker here reads the files' text, and shares no code with
//! the generator.

use posetgen::InstanceOption::*;
use posetgen::*;
use proptest::prelude::*;

use crate::common::*;

#[derive(Default)]
struct Problem {
    /// For each job and mode: the duration, then the demands.
    modes: Vec<Vec<Vec<i64>>>,
    /// An arc without a lag is from an end to a start.
    arcs: Vec<(usize, usize, Option<i64>)>,
    capacities: Vec<i64>,
    renewable: usize,
}

fn numbers(line: &str) -> Vec<i64> {
    line.split_whitespace().filter_map(|word| word.trim_matches(['[', ']']).parse().ok()).collect()
}

fn from_mm(text: &str) -> Problem {
    let section = |title: &str| {
        let lines = text
            .lines()
            .skip_while(move |line| !line.starts_with(title))
            .take_while(|line| !line.starts_with('*'));
        lines
            .filter(|line| !line.contains(char::is_alphabetic))
            .map(numbers)
            .filter(|row| !row.is_empty())
            .collect::<Vec<_>>()
    };
    let renewable =
        numbers(text.lines().find(|line| line.contains("- renewable")).unwrap())[0] as usize;
    let mut problem = Problem {
        capacities: section("RESOURCEAVAILABILITIES").remove(0),
        renewable,
        ..Problem::default()
    };
    let (mut requests, width) = (section("REQUESTS").into_iter(), 1 + problem.capacities.len());
    for row in section("PRECEDENCE") {
        problem
            .arcs
            .extend(row[3..].iter().map(|&next| (row[0] as usize - 1, next as usize - 1, None)));
        problem.modes.push(
            requests
                .by_ref()
                .take(row[1] as usize)
                .map(|mode| mode[mode.len() - width..].to_vec())
                .collect(),
        );
    }
    problem
}

fn from_sch(text: &str) -> Problem {
    let rows: Vec<_> = text.lines().map(numbers).collect();
    let (jobs, renewable) = (rows[0][0] as usize + 2, rows[0][1] as usize);
    let arcs = rows[1..=jobs].iter().flat_map(|row| {
        (0..row[2] as usize).map(move |k| {
            (row[0] as usize, row[3 + k] as usize, Some(row[3 + row[2] as usize + k]))
        })
    });
    let modes = rows[1 + jobs..=2 * jobs].iter().map(|row| vec![row[2..].to_vec()]).collect();
    Problem { modes, arcs: arcs.collect(), capacities: rows[2 * jobs + 1].clone(), renewable }
}

impl Problem {
    fn is_met_by(&self, starts: &[u64], modes: &[u32]) -> bool {
        let (start, jobs) = (|job: usize| starts[job] as i64, 0..self.modes.len());
        let mode = |job: usize| &self.modes[job][modes[job] as usize];
        let runs = |job, time| (start(job)..start(job) + mode(job)[0]).contains(&time);
        let fits = |(resource, &capacity): (usize, &i64)| {
            let used = |time| {
                jobs.clone()
                    .filter(|&job| resource >= self.renewable || runs(job, time))
                    .map(|job| mode(job)[1 + resource])
                    .sum::<i64>()
            };
            jobs.clone().all(|job| used(start(job)) <= capacity)
        };
        self.arcs.iter().all(|&(i, j, lag)| start(j) - start(i) >= lag.unwrap_or(mode(i)[0]))
            && jobs.clone().all(|job| start(job) + mode(job)[0] <= start(jobs.end - 1))
            && self.capacities.iter().enumerate().all(fits)
    }

    fn has_a_dominated_mode(&self) -> bool {
        let dominates = |a: &Vec<i64>, b: &Vec<i64>| {
            !std::ptr::eq(a, b) && a.iter().zip(b).all(|(a, b)| a <= b)
        };
        self.modes.iter().any(|modes| modes.iter().any(|a| modes.iter().any(|b| dominates(a, b))))
    }
}

fn with(levels: &[(InstanceOption, f64)]) -> InstanceOptions {
    levels
        .iter()
        .fold(InstanceOptions::default(), |options, &(option, x)| options.set(option, x..=x))
}

fn network(n: usize, p: f64, seed: u64) -> Poset {
    generator(&Request::new(n, seed).method(Method::GraphOrder).p(p)).next().unwrap()
}

fn share() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), Just(1.0), 0.0..1.0]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn known_schedules_meet_modes_and_budgets(
        (n, p, seed) in (1..40usize, 0.0..0.5, any::<u64>()),
        (modes, renewable, others) in (1..=10u32, 1..4u32, 0..4u32),
        shares in [share(), share(), share(), share()],
        longest in prop::sample::select(vec![10, 100_000]),
    ) {
        let options = with(&[
            (Modes, modes.into()), (Resources, renewable.into()), (Nonrenewable, others.into()),
            (ResourceFactor, shares[0]), (ResourceStrength, shares[1]),
            (NonrenewableFactor, shares[2]), (NonrenewableStrength, shares[3]),
        ]).durations(1..=longest);
        let draw = |options| Instance::new(&network(n, p, seed), &options, seed, 0).unwrap();
        let (instance, waived) = (draw(options.clone()), draw(options.set(AllowInfeasible, 1.0..=1.0)));
        let (problem, known) = (from_mm(&instance.render(InstanceFormat::Mm)), instance.schedule().unwrap());
        prop_assert!(problem.is_met_by(known.starts(), known.modes()) && known.makespan() >= instance.critical_path());
        prop_assert!(!problem.has_a_dominated_mode() && !from_mm(&waived.render(InstanceFormat::Mm)).has_a_dominated_mode());
        prop_assert!(waived.schedule().is_none());
        for job in &problem.modes {
            prop_assert_eq!(job.len(), if job[0][1..].iter().any(|&demand| demand > 0) { modes as usize } else { 1 });
        }
    }

    #[test]
    fn switching_modes_have_a_known_schedule_and_none_is_dominated(
        (n, p, seed) in (1..30usize, 0.0..0.5, any::<u64>()),
        (modes, renewable, others) in (1..=10u32, 1..4u32, 0..4u32),
        shares in [share(), share(), share(), share()],
        most in prop::sample::select(vec![10.0, 100_000.0]),
    ) {
        let options = with(&[
            (SwitchingModes, 1.0), (Modes, modes.into()), (Resources, renewable.into()), (Nonrenewable, others.into()),
            (ResourceFactor, shares[0]), (ResourceStrength, shares[1]),
            (NonrenewableFactor, shares[2]), (NonrenewableStrength, shares[3]),
        ]).set(NonrenewableDemands, 1.0..=most);
        let instance = Instance::new(&network(n, p, seed), &options, seed, 0).unwrap();
        let (problem, known) = (from_mm(&instance.render(InstanceFormat::Mm)), instance.schedule().unwrap());
        prop_assert!(problem.is_met_by(known.starts(), known.modes()) && !problem.has_a_dominated_mode());
        let mut renewables = problem.modes.iter().flatten().flat_map(|mode| &mode[1..=renewable as usize]);
        prop_assert!(renewables.all(|&demand| demand <= 10));
    }

    #[test]
    fn use_and_constrainedness_are_met_under_a_fixed_capacity(
        (n, seed, used, constrainedness) in (1..40usize, any::<u64>(), 0..=4u32, share()),
        capacity in prop::sample::select(vec![1u32, 7, 10, 100_000]),
    ) {
        let levels = [(ResourceUse, used.into()), (ResourceConstrainedness, constrainedness), (Capacity, capacity.into())];
        let instance = Instance::new(&network(n, 0.2, seed), &with(&levels), seed, 0).unwrap();
        let (problem, known) = (from_mm(&instance.render(InstanceFormat::Mm)), instance.schedule().unwrap());
        prop_assert!(instance.capacities() == [capacity; 4] && problem.is_met_by(known.starts(), known.modes()));
        prop_assert!((1..=n).all(|job| instance.demands(job).iter().filter(|&&demand| demand > 0).count() == used as usize));
        for resource in 0..4 {
            let users: Vec<_> = (1..=n).map(|job| instance.demands(job)[resource]).filter(|&demand| demand > 0).collect();
            let wanted = (constrainedness * f64::from(capacity)).max(1.0) * users.len() as f64;
            prop_assert!((f64::from(users.iter().sum::<u32>()) - wanted).abs() <= 0.5 + 1e-6);
        }
    }

    #[test]
    fn known_schedules_meet_their_lags(
        (n, p, seed) in (1..40usize, 0.0..0.5, any::<u64>()),
        (least, spread, backward, slack) in (share(), 0.0..3.0, share(), share()),
        (factor, strength) in (share(), share()),
    ) {
        let levels = [(MaximalLags, backward / 2.0), (Slack, slack), (ResourceFactor, factor), (ResourceStrength, strength)];
        let (poset, options) = (network(n, p, seed), with(&levels).set(MinimalLags, least..=least + spread));
        let instance = Instance::new(&poset, &options, seed, 0).unwrap();
        let (text, known) = (instance.render(InstanceFormat::Sch), instance.schedule().unwrap());
        let problem = from_sch(&text);
        prop_assert!(problem.is_met_by(known.starts(), known.modes()) && known.makespan() >= instance.critical_path());
        let negative = problem.arcs.iter().filter(|arc| arc.2 < Some(0)).count();
        prop_assert!((negative as f64 - backward / 2.0 * (negative + poset.cover_count()) as f64).abs() <= 0.5);
        let read = Sample::from_text(std::io::Cursor::new(text), "lags", None).unwrap().into_poset().unwrap();
        prop_assert_eq!(read.shape(), poset.shape());
    }
}

#[test]
fn the_checker_rejects_a_start_too_early_and_a_mode_too_dear() {
    let options = with(&[
        (Modes, 3.0),
        (Nonrenewable, 1.0),
        (NonrenewableStrength, 0.0),
        (ResourceStrength, 0.0),
    ]);
    let instance = Instance::new(&network(20, 0.2, 1), &options, 1, 0).unwrap();
    let (mut problem, known) =
        (from_mm(&instance.render(InstanceFormat::Mm)), instance.schedule().unwrap());
    for job in (0..instance.jobs()).filter(|&job| known.starts()[job] > 0) {
        let mut starts = known.starts().to_vec();
        starts[job] -= 1;
        assert!(!problem.is_met_by(&starts, known.modes()), "{job}");
    }
    problem.capacities[4] -= 1;
    assert!(!problem.is_met_by(known.starts(), known.modes()));
}

#[test]
fn what_a_format_cannot_hold_and_what_cannot_be_drawn_is_refused() {
    let draw = |options| Instance::new(&network(9, 0.3, 1), &options, 1, 0);
    for (levels, own) in [
        ((Modes, 2.0), InstanceFormat::Mm),
        ((Nonrenewable, 1.0), InstanceFormat::Mm),
        ((MaximalLags, 0.2), InstanceFormat::Sch),
    ] {
        for &format in InstanceFormat::ALL {
            assert_eq!(draw(with(&[levels])).unwrap().try_render(format).is_ok(), format == own);
            assert_eq!(Design::new(with(&[levels])).check_format(9, format).is_ok(), format == own);
        }
    }
    for (options, cause) in [
        (with(&[(Modes, 11.0)]), "11 different durations"),
        (with(&[(Modes, 3.0)]).demands(4..=5), "3 different demands"),
        (with(&[(ResourceUse, 5.0)]), "5 of 4 resources"),
        (with(&[(Capacity, 3.0)]).demands(4..=5), "capacity 3 cannot hold a demand of 4"),
        (
            with(&[(Modes, 2.0), (ResourceConstrainedness, 0.5)]),
            "constrainedness goes with one mode",
        ),
        (with(&[(Modes, 2.5)]), "whole numbers"),
        (with(&[(Modes, 2.0), (MaximalLags, 0.1)]), "one mode"),
        (with(&[(MaximalLags, 0.6)]), "maximal lags 0.6 is not from 0 to 0.5"),
        (with(&[(Slack, -0.5)]), "slack"),
        (with(&[(MinimalLags, 100.0), (Slack, 100.0)]).durations(1..=100_000), "32-bit"),
    ] {
        assert_fails(draw(options), cause);
    }
}

/// Later releases keep these too.
#[test]
fn modes_and_lags_are_unchanged() {
    let text = |options, format| {
        Instance::new(&network(6, 0.4, 1), &options, 1, 2).unwrap().render(format)
    };
    let (modes, lags) = (
        with(&[(Modes, 3.0), (Nonrenewable, 2.0)]),
        with(&[(MaximalLags, 0.3)]).set(MinimalLags, 0.0..=3.0),
    );
    let found = text(modes, InstanceFormat::Mm) + &text(lags, InstanceFormat::Sch);
    assert!(found == std::fs::read_to_string(fixture("instances.txt")).unwrap(), "found:\n{found}");
}

/// Past the sixteenth level of a constraint, pilots run again when their cells are drawn.
#[test]
fn problems_in_memory_are_those_of_the_folder() {
    let (folder, request) = (tempfile::tempdir().unwrap(), Request::new(14, 1).natural(true));
    let covers =
        Factor::Constraint(Constraint::Covers, (3..22).map(|covers| covers..=covers).collect());
    let design = Design::new(with(&[(Nonrenewable, 1.0)]))
        .vary(Factor::parse("modes", "2,3").unwrap())
        .vary(covers)
        .count(2);
    let networks = design.networks(&request, 5, Runtime::default()).unwrap();
    design.write(networks, 1, design.usual_format(), &folder, Existing::Keep, go_on).unwrap();
    let problems: Vec<_> =
        design.problems(&request, 5, Runtime::default()).unwrap().map(Result::unwrap).collect();
    assert_eq!(problems.len(), 76);
    for (k, problem) in (5..).zip(&problems) {
        let written =
            std::fs::read_to_string(folder.path().join(format!("n14_{k:06}.mm"))).unwrap();
        assert_eq!(problem.render(InstanceFormat::Mm), written);
    }
    let alone = generator(&request.covers(21..=21)).nth(80).unwrap();
    assert_eq!(Instance::new(&alone, &design.cell(37).unwrap().0, 1, 80).unwrap(), problems[75]);
}

#[test]
#[ignore = "long"]
fn mmlib50_has_its_design() {
    let design = Preset::Mmlib50.design();
    assert_eq!((design.cells().unwrap(), design.instances().unwrap()), (108, 540));
    let problems = design.problems(&Request::new(50, 1), 0, Runtime::default()).unwrap();
    let laws: Vec<_> = problems
        .specs()
        .iter()
        .map(|spec| (spec.natural(), spec.describe_constraints(), spec.caveat()))
        .collect();
    let expected =
        ["relations 306, covers 190", "relations 612, covers 208", "relations 918, covers 160"];
    assert_eq!(laws, expected.map(|law| (true, law.to_owned(), None)));
    for problem in problems.take(3).map(Result::unwrap) {
        assert_eq!(
            (problem.modes(1), problem.capacities().len(), problem.budgets().len()),
            (3, 2, 2)
        );
    }
}

fn problems_of(preset: Preset, count: u64) -> Vec<Instance> {
    let problems =
        preset.design().count(count).problems(&Request::new(preset.n(), 1), 0, Runtime::default());
    problems.unwrap().map(Result::unwrap).collect()
}

/// The real means are over MMLIB50's and RG300's files. Each tolerance is over five standard errors of ours, and
/// the first preset for MMLIB50, in which no job changes resources, is the wrong model.
#[test]
fn presets_have_the_means_of_the_real_sets() {
    let mean =
        |values: Vec<u32>| values.iter().map(|&x| f64::from(x)).sum::<f64>() / values.len() as f64;
    let set = problems_of(Preset::Mmlib50V2, 5);
    let jobs = || set.iter().flat_map(|problem| (1..=50).map(move |job| (problem, job)));
    for (mode, real) in [6.43, 5.17, 4.24].into_iter().enumerate() {
        let demands = jobs().flat_map(|(problem, job)| &problem.mode(job, mode).1[..2]);
        assert!(
            (mean(demands.copied().filter(|&demand| demand > 0).collect()) - real).abs() < 0.15,
            "{mode}"
        );
    }
    let changes = |(problem, job): (&Instance, usize)| {
        let uses = [0, 1, 2].map(|mode| problem.mode(job, mode).1[0] > 0);
        u32::from(uses.contains(&true) && uses.contains(&false))
    };
    // Half of the cells have a renewable factor of 0.5, where three jobs in four do.
    assert!((mean(jobs().map(changes).collect()) - 0.375).abs() < 0.04);
    let fixed = Instance::new(&network(50, 0.1, 1), &with(&[(Modes, 3.0)]), 1, 0).unwrap();
    assert!((1..=50).all(|job| changes((&fixed, job)) == 0));
    let paths = problems_of(Preset::Rg300, 4)
        .iter()
        .map(|problem| problem.critical_path() as u32)
        .collect();
    assert!((mean(paths) - 76.8).abs() < 2.5);
}

/// A preset's name is a frozen recipe.
#[test]
fn the_presets_on_rangens_networks_are_unchanged() {
    let line = |preset: Preset| {
        let texts: String = problems_of(preset, 1)
            .iter()
            .map(|problem| problem.render(InstanceFormat::Mm))
            .collect();
        format!(
            "{preset}: {} problems, {:08x}\n",
            preset.design().instances().unwrap(),
            crc32fast::hash(texts.as_bytes())
        )
    };
    let found = [Preset::Mmlib50V2, Preset::Mmlib100, Preset::Rg300].map(line).concat();
    assert_eq!(found, std::fs::read_to_string(fixture("presets.txt")).unwrap());
}
