//! The judge, the lower bound and the known optimum.

use posetgen::{
    Arrays, Design, Factor, Instance, InstanceOptions, Lag, Request, Runtime, ViolationKind,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::common::assert_fails;

/// Flags of `instances` for each kind of problem.
pub const KINDS: [&str; 5] = [
    "resource-strength 0.2",
    "known-optimum 1",
    "modes 3 nonrenewable 2 nonrenewable-strength 0.3",
    "modes 3 nonrenewable 2 nonrenewable-strength 0.25 switching-modes 1",
    "minimal-lags 0..3 maximal-lags 0.33 slack 0.1",
];

pub fn design(flags: &str) -> Design {
    let words: Vec<_> = flags.split_whitespace().collect();
    let factors = words.chunks(2).map(|flag| Factor::parse(flag[0], flag[1]).unwrap());
    factors.fold(Design::new(InstanceOptions::default()), Design::vary)
}

pub fn drawn(n: usize, flags: &str, count: u64) -> Vec<Instance> {
    let request =
        Request::new(n, 1).method(posetgen::Method::GraphOrder).p((3.0 / n as f64).min(0.5));
    let problems = design(flags).count(count).problems(&request, 0, Runtime::default());
    problems.unwrap().map(Result::unwrap).collect()
}

/// By the definition, a moment at a time.
pub fn is_feasible(problem: &Instance, starts: &[u64], modes: &[u32]) -> bool {
    let jobs = || 0..problem.jobs();
    let mode = |job: usize| problem.mode(job, modes[job] as usize);
    let end = |job: usize| starts[job] + u64::from(mode(job).0);
    let keeps_arcs =
        |job| problem.successors(job).iter().all(|&next| end(job) <= starts[next as usize]);
    let keeps_lag = |arc: &Lag| {
        starts[arc.to as usize] as i64 - starts[arc.from as usize] as i64 >= arc.lag.into()
    };
    let used = |resource: usize, is_counted: &dyn Fn(usize) -> bool| -> u32 {
        jobs().filter(|&job| is_counted(job)).map(|job| mode(job).1[resource]).sum()
    };
    let fits_at = |time| {
        let mut capacities = problem.capacities().iter().enumerate();
        capacities.all(|(r, &capacity)| {
            used(r, &|job| (starts[job]..end(job)).contains(&time)) <= capacity
        })
    };
    let mut budgets = (problem.capacities().len()..).zip(problem.budgets());
    problem.lags().iter().all(keeps_lag)
        && (!problem.lags().is_empty() || jobs().all(keeps_arcs))
        && starts.iter().all(|&time| fits_at(time))
        && budgets.all(|(r, &budget)| used(r, &|_| true) <= budget)
}

#[test]
fn the_judge_agrees_with_the_definition_on_schedules_that_were_disturbed() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for flags in KINDS {
        let mut verdicts = [0; 2];
        for problem in drawn(14, flags, 40) {
            let known = problem.schedule().unwrap();
            let judgement = problem.judge(known.starts(), known.modes()).unwrap();
            assert!(judgement.is_feasible(), "{flags}: {judgement}");
            assert_eq!(judgement.makespan(), known.makespan());
            assert!((problem.critical_path()..=known.makespan()).contains(&problem.lower_bound()));
            for _ in 0..50 {
                let (mut starts, mut modes) = (known.starts().to_vec(), known.modes().to_vec());
                let job = random.random_range(1..problem.jobs());
                starts[job] = (starts[job] + random.random_range(0..7)).saturating_sub(3);
                modes[job] = random.random_range(0..problem.modes(job) as u32);
                let verdict = problem.judge(&starts, &modes).unwrap().is_feasible();
                assert_eq!(verdict, is_feasible(&problem, &starts, &modes), "{flags}");
                verdicts[usize::from(verdict)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 100), "{flags}: {verdicts:?}");
    }
}

#[test]
fn each_violation_is_named() {
    let said = |arrays: &Arrays, starts: &[i64], modes: &[u32]| {
        let starts: Vec<_> = starts.iter().map(|&start| start as u64).collect();
        Instance::from_arrays(arrays).unwrap().judge(&starts, modes).unwrap().violations().to_vec()
    };
    let mut arrays = Arrays::new(vec![3, 2, 0], vec![2, 2, 9], vec![3], vec![(0, 2)]);
    assert_eq!(said(&arrays, &[0, 3, 3], &[]), [""; 0]);
    assert_eq!(
        said(&arrays, &[0, 1, 2], &[]),
        [
            "the arc from job 0 to job 2 is broken: job 2 starts at 2, and job 0 ends at 3",
            "resource 0 is overloaded from time 1 to 3: at 1, jobs 0, 1 need 4 of its 3"
        ]
    );
    assert_eq!(said(&arrays, &[0, -2, 3], &[]), ["job 1 starts at -2, before time 0"]);
    assert!(
        said(&arrays, &[i64::MAX; 3], &[]).iter().any(|line| line.contains("past any horizon"))
    );
    assert_eq!(said(&arrays, &[0, 3, 3], &[0, 1, 0]), ["job 1 has no mode 1, only 0 to 0"]);
    // With the dummies, jobs count as the instance's do.
    assert!(said(&arrays, &[0, 0, 3, 3, 4], &[])[0].starts_with("the arc from job 2 to job 4"));

    arrays.lags = vec![Lag { from: 1, to: 0, lag: -4 }];
    assert_eq!(
        said(&arrays, &[0, 5, 3], &[]),
        [
            "the lag of -4 from job 1 to job 0 is broken: job 1 starts at 5, so job 0 may start at 1 and not at 0"
        ]
    );
    assert!(said(&arrays, &[0, 3, 2], &[])[0].starts_with("the lag of 3 from job 0 to job 2"));

    let mut arrays = Arrays::new(vec![1, 4, 2], vec![5, 1, 3], vec![], vec![]);
    (arrays.modes, arrays.budgets) = (vec![2, 1], vec![7]);
    assert_eq!(
        said(&arrays, &[0, 0], &[0, 0]),
        ["non-renewable resource 0 is over its budget: the modes need 8 of its 7"]
    );
    let problem = Instance::from_arrays(&arrays).unwrap();
    assert_fails(problem.judge(&[0, 0], &[]), "needs a mode for each job");
    assert_fails(problem.judge(&[0, 0, 0], &[0; 3]), "has 3 starts, and the problem 4 jobs");
}

#[test]
fn a_violation_is_a_value() {
    let problem =
        Instance::from_arrays(&Arrays::new(vec![3, 2], vec![2, 2], vec![3], vec![(0, 1)])).unwrap();
    for (starts, jobs) in [(&[0, 1][..], [0, 1]), (&[0, 0, 1, 3], [1, 2])] {
        let judgement = problem.judge(starts, &[]).unwrap();
        let [arc, overload] = judgement.details() else { panic!("{judgement}") };
        assert_eq!(
            (arc.kind, &arc.jobs[..], arc.time, arc.limit),
            (ViolationKind::Arc, &jobs[..], Some(1), 3)
        );
        assert_eq!(
            (overload.kind, &overload.jobs[..], overload.resource),
            (ViolationKind::Capacity, &jobs[..], Some(0))
        );
        assert_eq!(
            (overload.time, overload.until, overload.amount, overload.limit),
            (Some(1), Some(3), 4, 3)
        );
    }
}

#[test]
fn a_flood_of_violations_is_counted() {
    let arcs = (0..120).flat_map(|i| (120..240).map(move |j| (i, j))).collect();
    let problem = Instance::from_arrays(&Arrays::new(vec![1; 240], vec![], vec![], arcs)).unwrap();
    let judgement = problem.judge(&[0; 240], &[]).unwrap();
    assert_eq!(judgement.violations()[10_000..], ["and 4400 more"]);
}

#[test]
fn the_lower_bound_takes_the_least_work_of_each_job() {
    let mut arrays = Arrays::new(vec![9, 2, 3, 3], vec![1, 4, 4, 4], vec![5], vec![]);
    arrays.modes = vec![2, 1, 1];
    let problem = Instance::from_arrays(&arrays).unwrap();
    assert_eq!((problem.critical_path(), problem.lower_bound()), (3, 32u64.div_ceil(5)));
}

#[test]
fn a_planted_optimum_has_its_certificate_and_keeps_the_network() {
    let levels = [
        "durations 1..10,5,8..10,1..100000",
        "resource-factor 0,0.25,1 resource-strength 0,1",
        "resources 1,64 demands 1,1..100000",
        "capacity 10 resource-use 1 resource-constrainedness 0.2,0.8",
    ];
    for (n, flags) in [1, 2, 30, 300].into_iter().flat_map(|n| levels.map(|flags| (n, flags))) {
        for (planted, plain) in
            drawn(n, &format!("{flags} known-optimum 1"), 3).iter().zip(drawn(n, flags, 3))
        {
            let (known, jobs) = (planted.schedule().unwrap(), || 0..plain.jobs());
            assert!(is_feasible(planted, known.starts(), known.modes()), "{n} {flags}");
            let work = |r| {
                jobs().map(move |job| {
                    u64::from(planted.durations()[job]) * u64::from(planted.demands(job)[r])
                })
            };
            let is_full =
                |(r, &capacity)| work(r).sum::<u64>() == u64::from(capacity) * known.makespan();
            assert!(planted.capacities().iter().enumerate().any(is_full), "{n} {flags}");
            assert_eq!([planted.optimum(), plain.optimum()], [Some(known.makespan()), None]);
            assert_eq!(planted.lower_bound(), known.makespan());
            assert!(jobs().all(|job| planted.successors(job) == plain.successors(job)));
            let is_bent =
                |r: &usize| jobs().any(|job| planted.demands(job)[*r] != plain.demands(job)[*r]);
            assert!((0..plain.capacities().len()).filter(is_bent).count() <= 1);
        }
    }
    for problem in
        drawn(60, "durations 8..10 resource-factor 0.25 resource-strength 1 known-optimum 1", 50)
    {
        assert!(problem.durations()[1..=60].iter().all(|duration| (8..=10).contains(duration)));
        assert!(problem.optimum().unwrap() > problem.critical_path());
    }
    for flags in ["modes 2", "nonrenewable 1", "maximal-lags 0.1"] {
        let both = design(&format!("known-optimum 1 {flags}"));
        assert_fails(
            both.problems(&Request::new(5, 1), 0, Runtime::default()),
            "a known optimum goes with one mode",
        );
    }
    assert_fails(
        design("known-optimum 1").check_format(5, posetgen::InstanceFormat::Stg),
        "holds no resources",
    );
}

/// A seed keeps its problems.
#[test]
fn planted_problems_are_unchanged() {
    let texts = drawn(30, "durations 1..10,8..10 known-optimum 1", 5)
        .into_iter()
        .map(|problem| problem.render(posetgen::InstanceFormat::Rcp));
    assert_eq!(crc32fast::hash(String::from_iter(texts).as_bytes()), 2_057_937_626);
}
