//! The exact solver, held to brute force.

use posetgen::{Arrays, Existing, Instance, SolveStatus};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::common::{Length, quick_and_long};
use crate::judge::{drawn, is_feasible};
use crate::own_problems::random_arrays;

/// Tries every start below a horizon for every job, in every mode.
fn brute_force(problem: &Instance, horizon: u64) -> Option<u64> {
    let (jobs, mut best) = (problem.jobs(), None);
    let (mut starts, mut modes) = (vec![0; jobs], vec![0; jobs]);
    loop {
        let ends = (1..jobs - 1)
            .map(|job| starts[job] + u64::from(problem.mode(job, modes[job] as usize).0));
        let closing = problem.lags().iter().filter(|arc| arc.to as usize == jobs - 1);
        starts[jobs - 1] = ends
            .chain(
                closing.map(|arc| starts[arc.from as usize].saturating_add_signed(arc.lag.into())),
            )
            .fold(0, u64::max);
        if best.is_none_or(|best| starts[jobs - 1] < best) && is_feasible(problem, &starts, &modes)
        {
            best = Some(starts[jobs - 1]);
        }
        let is_last =
            |job: usize| starts[job] == horizon && modes[job] as usize + 1 == problem.modes(job);
        let Some(job) = (1..jobs - 1).find(|&job| !is_last(job)) else { return best };
        (starts[job], modes[job]) =
            if starts[job] < horizon { (starts[job] + 1, modes[job]) } else { (0, modes[job] + 1) };
        (1..job).for_each(|earlier| (starts[earlier], modes[earlier]) = (0, 0));
    }
}

fn it_agrees_with_brute_force(length: Length) {
    let (mut random, mut verdicts) = (Xoshiro256PlusPlus::seed_from_u64(2), [0; 2]);
    while verdicts[0] + verdicts[1] < length.pick(400, 6000) {
        let arrays = random_arrays(&mut random);
        let problem = Instance::from_arrays(&arrays).unwrap();
        // If there is a schedule, there is one in which no gap is longer than a duration or a lag.
        let longest = arrays
            .durations
            .iter()
            .copied()
            .chain(arrays.lags.iter().map(|arc| arc.lag.unsigned_abs()))
            .fold(0, u32::max);
        let horizon = u64::from(longest) * (problem.jobs() as u64 - 2);
        let cases = (1..problem.jobs() - 1)
            .map(|job| (horizon + 1) as f64 * problem.modes(job) as f64)
            .product::<f64>();
        if longest > 9 || cases > length.pick(2e4, 2e5) {
            continue;
        }
        let solution = problem.solve();
        assert_eq!(solution.optimum(), brute_force(&problem, horizon), "{arrays:?}");
        assert_ne!(solution.status, SolveStatus::Unknown);
        assert!(solution.schedule.iter().all(|best| is_feasible(
            &problem,
            best.starts(),
            best.modes()
        )));
        verdicts[usize::from(solution.status == SolveStatus::Optimal)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}
quick_and_long!(it_agrees_with_brute_force);

/// Stand-ins for PSPLIB's j10 with modes and for UBO10. A twentieth of the default steps is far below a second.
fn ten_jobs_are_settled_in_steps_that_do_not_grow_with_the_durations(length: Length) {
    let kinds = [
        "modes 3 resources 2 nonrenewable 2 switching-modes 1 allow-infeasible 1 resource-factor 0.5,1 resource-strength 0,0.2,0.5 nonrenewable-factor 1 nonrenewable-strength 0.2,0.5,1",
        "resources 5 minimal-lags 0..3 maximal-lags 0.33 slack 0,0.5,3 allow-infeasible 0,1 resource-factor 0.75 resource-strength 0,0.25,0.5",
    ];
    for problem in kinds.into_iter().flat_map(|flags| drawn(10, flags, length.pick(2, 40))) {
        let mut arrays = problem.arrays();
        let small = Instance::from_arrays(&arrays).unwrap().solve();
        arrays.durations.iter_mut().for_each(|duration| *duration *= 1_000_000);
        arrays.lags.iter_mut().for_each(|arc| arc.lag *= 1_000_000);
        let large = Instance::from_arrays(&arrays).unwrap().solve();
        assert_eq!(
            (large.status, large.optimum()),
            (small.status, small.optimum().map(|least| least * 1_000_000))
        );
        assert!(
            small.steps.max(large.steps) < posetgen::DEFAULT_STEPS / 20,
            "{} {} {arrays:?}",
            small.steps,
            large.steps
        );
    }
}
quick_and_long!(ten_jobs_are_settled_in_steps_that_do_not_grow_with_the_durations);

#[test]
fn when_the_steps_run_out_it_has_a_schedule_and_a_bound() {
    for (n, flags) in [
        (60, "resource-strength 0.2"),
        (300, "resource-strength 0.2"),
        (40, "resource-strength 0.1 maximal-lags 0.1"),
    ] {
        let problem = &drawn(n, flags, 1)[0];
        let solution = problem.solve_within(100_000);
        let best = solution.schedule.as_ref().unwrap();
        assert!(solution.status == SolveStatus::Unknown && solution.steps <= 100_000);
        assert!(is_feasible(problem, best.starts(), best.modes()));
        assert!((problem.lower_bound()..best.makespan()).contains(&solution.lower_bound));
        assert_eq!(solution, problem.solve_within(100_000));
    }
    assert_eq!(
        Instance::from_arrays(&Arrays::default()).unwrap().solve_within(0).optimum(),
        Some(0)
    );
}

#[test]
fn a_planted_optimum_survives_saving_and_shrinking() {
    let folder = tempfile::tempdir().unwrap();
    for planted in drawn(30, "known-optimum 1", 5) {
        planted.save(folder.path().join("a.rcp"), Existing::Replace).unwrap();
        let read = Instance::read(folder.path().join("a.rcp")).unwrap();
        assert_eq!(
            (read.optimum(), read.schedule().map(|best| best.makespan())),
            (planted.optimum(), planted.optimum())
        );
        let small = read
            .shrink(|each| each.optimum().is_some_and(|least| least > each.critical_path()))
            .unwrap();
        assert_eq!((small.jobs(), small.optimum()), (4, Some(2)));
    }
}
