//! Problems that are read, built from arrays, or shrunk.

use posetgen::{Arrays, Design, Error, Existing, Instance, InstanceFormat, Lag, Request, Runtime};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::common::assert_fails;
use crate::judge::{KINDS, drawn, is_feasible};

fn read(name: &str, text: &str) -> posetgen::Result<Instance> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    Instance::read(folder.path().join(name))
}

#[test]
fn every_format_reads_back_whole_with_or_without_its_extension() {
    for (problem, &format) in KINDS
        .iter()
        .flat_map(|flags| drawn(17, flags, 8))
        .flat_map(|problem| InstanceFormat::ALL.iter().map(move |format| (problem.clone(), format)))
    {
        let Ok(text) = problem.try_render(format) else { continue };
        let own = read(&format!("a.{format}"), &text).unwrap();
        assert_eq!(own, read("a.txt", &text.replace('\n', "\r\n")).unwrap());
        let (mut found, mut expected) = (own.arrays(), problem.arrays());
        if ["stg", "alb", "dot"].contains(&format.name()) {
            (expected.demands, expected.capacities) = (vec![], vec![]);
        }
        // The order of a file with lags has those that other paths imply.
        if !expected.lags.is_empty() {
            assert_eq!(own.poset().unwrap(), problem.poset().unwrap());
            found.arcs = expected.arcs.clone();
        }
        assert_eq!(found.data.is_empty(), format != InstanceFormat::Dot);
        (found.data, found.cycle_time) =
            (vec![], found.cycle_time.filter(|_| format == InstanceFormat::Alb).or(Some(20)));
        assert_eq!(found, expected, "{format}");
        assert_eq!(own.critical_path(), problem.critical_path());
        assert_eq!(Instance::from_arrays(&own.arrays()).unwrap(), own);
        let body = |text: &str| {
            Vec::from_iter(
                text.lines()
                    .filter(|line| !line.contains("posetgen") && !line.contains("initial"))
                    .map(String::from),
            )
        };
        assert_eq!(body(&own.try_render(format).unwrap()), body(&text));
        let known = own.schedule().expect("what we drew is easy to schedule");
        assert!(is_feasible(&own, known.starts(), known.modes()));
    }
}

/// A small problem of any kind, with any oddity that arrays can have.
pub fn random_arrays(random: &mut Xoshiro256PlusPlus) -> Arrays {
    let (jobs, kind) = (random.random_range(0..6u32), random.random_range(0..3));
    let most = [1, 3, 9, i32::MAX as u32][random.random_range(0..4)];
    let mut numbers =
        |count: usize, most: u32| Vec::from_iter((0..count).map(|_| random.random_range(0..=most)));
    let mut arrays = Arrays::default();
    let counts = numbers(2, 2);
    arrays.capacities = numbers(counts[0] as usize, most.saturating_add(2).min(i32::MAX as u32));
    if kind == 1 {
        arrays.budgets = numbers(counts[1] as usize, most.saturating_mul(4).min(i32::MAX as u32));
        arrays.modes = numbers(jobs as usize, 2).iter().map(|count| count + 1).collect();
    }
    let rows = arrays.modes.iter().sum::<u32>().max(jobs) as usize;
    arrays.durations = numbers(rows, most);
    arrays.demands = numbers(rows * (arrays.capacities.len() + arrays.budgets.len()), most);
    let ranks = numbers(jobs as usize, 9);
    for _ in 0..random.random_range(0..=2 * jobs) {
        let [from, to] = [(); 2].map(|()| random.random_range(0..jobs));
        let size = random.random_range(0..=most) as i32;
        match ranks[from as usize] < ranks[to as usize] {
            true if kind == 2 => arrays.lags.push(Lag { from, to, lag: size }),
            true => arrays.arcs.push((from, to)),
            false if kind == 2 => arrays.lags.push(Lag { from, to, lag: -size }),
            false => {}
        }
    }
    if random.random() {
        arrays.data = arrays.arcs.iter().map(|_| random.random_range(0.0..1e12)).collect();
        arrays.cycle_time = Some(random.random());
    }
    (arrays.keep_repeated_arcs, arrays.allow_positive_cycles) = (random.random(), true);
    arrays
}

#[test]
fn any_problem_comes_back_from_any_format_but_for_what_was_warned_of() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut whole, mut repeats, mut cycles) = (vec![0; InstanceFormat::ALL.len()], 0, 0);
    for _ in 0..1500 {
        let problem = Instance::from_arrays(&random_arrays(&mut random)).unwrap();
        let own = problem.arrays();
        assert_eq!(Instance::from_arrays(&own).unwrap().arrays().lags, own.lags);
        repeats += u32::from(own.keep_repeated_arcs);
        cycles += u32::from(own.allow_positive_cycles);
        for &format in InstanceFormat::ALL {
            let Ok(text) = problem.try_render(format) else {
                assert!(!own.modes.is_empty() || !own.lags.is_empty());
                continue;
            };
            let (warnings, mut expected) = (problem.write_warnings(format).join("\n"), own.clone());
            let back = read(&format!("a.{format}"), &text)
                .unwrap_or_else(|error| panic!("{error}\n{text}"));
            let mut found = back.arrays();
            for arrays in [&mut found, &mut expected] {
                if warnings.contains("no resources") || warnings.contains("needs a resource") {
                    (arrays.capacities, arrays.demands) = Default::default();
                }
                if warnings.contains("no dummies") {
                    let sink = problem.jobs() as u32 - 1;
                    let is_real =
                        Vec::from_iter(arrays.arcs.iter().map(|&(i, j)| i > 0 && j < sink));
                    let mut keeps = is_real.iter().cycle();
                    arrays.arcs.retain(|_| keeps.next() == Some(&true));
                    arrays.data.retain(|_| keeps.next() == Some(&true));
                    arrays.keep_repeated_arcs = true;
                }
                if warnings.contains("no data") || arrays.data.iter().all(|&size| size == 0.0) {
                    arrays.data.clear();
                }
                arrays.cycle_time.take_if(|_| warnings.contains("no cycle time"));
            }
            assert_eq!(found, expected, "{format}: {warnings}\n{text}");
            assert_eq!(
                back.read_warnings().len(),
                usize::from(own.allow_positive_cycles),
                "{text}"
            );
            assert_eq!(back.try_render(format).unwrap(), text);
            whole[format as usize] +=
                u32::from(warnings.is_empty() || warnings.contains("needs a cycle"));
        }
    }
    assert!(
        whole.iter().all(|&count| count > 30) && repeats > 50 && cycles > 20,
        "{whole:?} {repeats} {cycles}"
    );
}

#[test]
fn a_problem_may_have_no_jobs_and_repeated_arcs() {
    let empty = Instance::from_arrays(&Arrays::default()).unwrap();
    assert_eq!((empty.jobs(), empty.successors(0), empty.lower_bound()), (2, &[1][..], 0));
    assert!(
        empty.judge(&[], &[]).unwrap().is_feasible() && empty.schedule().unwrap().makespan() == 0
    );
    let mut twice = Arrays::new(vec![1, 1], vec![], vec![], vec![(0, 1), (0, 1)]);
    assert_eq!(Instance::from_arrays(&twice).unwrap().successors(1), [2]);
    twice.keep_repeated_arcs = true;
    assert_eq!(Instance::from_arrays(&twice).unwrap().successors(1), [2, 2]);
}

#[test]
fn with_lags_the_dummies_enclose_all_jobs_and_the_source_starts_at_zero() {
    let mut arrays = Arrays::new(vec![0, 3, 0], vec![], vec![], vec![(0, 1), (0, 2)]);
    arrays.lags = vec![Lag { from: 1, to: 0, lag: -4 }];
    let problem = Instance::from_arrays(&arrays).unwrap();
    assert!(problem.jobs() == 5 && problem.judge(&[0, 0, 0], &[]).unwrap().is_feasible());
    arrays.arcs[1] = (1, 2);
    let late = Instance::from_arrays(&arrays).unwrap().judge(&[5, 9, 12], &[]).unwrap();
    assert_eq!(
        late.violations(),
        ["job 0 starts at 5, but with time lags the source starts at time 0"]
    );
}

/// A method that is quadratic on this chain would take minutes.
#[test]
fn a_long_chain_of_lags_may_be_numbered_at_random() {
    let (n, mut random) = (16_384, Xoshiro256PlusPlus::seed_from_u64(1));
    let mut jobs = Vec::from_iter(0..n as u32);
    (1..n).for_each(|last| jobs.swap(last, random.random_range(0..=last)));
    let mut arrays = Arrays::new(vec![3; n], vec![], vec![], vec![]);
    let link = |pair: &[u32]| {
        [Lag { from: pair[0], to: pair[1], lag: 2 }, Lag { from: pair[1], to: pair[0], lag: -5 }]
    };
    arrays.lags = jobs.windows(2).flat_map(link).collect();
    assert_eq!(Instance::from_arrays(&arrays).unwrap().critical_path(), 2 * n as u64 + 1);
}

/// Model-written, in the dialects of the real files.
#[test]
fn the_dialects_of_real_sets_are_read() {
    let mmlib = "jobs  (incl. supersource/sink ):\t4\nRESOURCES\n- renewable : 1 R\n- nonrenewable : 1 N\n- doubly constrained : 0 D\n\
        ***\nPRECEDENCE RELATIONS:\njobnr. #modes #successors successors\n1\t1\t1\t\t3 \n2\t2\t1\t\t4\n3\t1\t1\t\t2\n4\t1\t0\n***\n\
        REQUESTS/DURATIONS\njobnr.\tmode\tdur\tR1\tN1\t\n---\n1\t1\t0\t0\t0\n2\t1\t5\t2\t1\n\t2\t3\t9\t4\n3\t1\t2\t1\t1\n4\t1\t0\t0\t0\n***\n\n \
        RESOURCE AVAILABILITIES \n\tR 1\tN 1\n\t4\t6\n\n***\n";
    let minizinc = "n_res = 2; rcap = [6, 4]; rtype = [2, 1]; n_tasks = 2; /* two\nlines */ modes = [1..2, {3}];\n\
        succ = array1d(1..2, [{}, {1}]); n_opt = 3; dur = [5, 3, 2]; % a comment\nrreq = array2d(1..2, 1..3, [1, 4, 1, 2, 9, 1]);";
    let problem = read("a.mm", mmlib).unwrap();
    assert_eq!(problem, read("a.dzn", minizinc).unwrap());
    assert_eq!(
        (problem.mode(1, 1), problem.capacities(), problem.budgets()),
        ((3, &[9, 4][..]), &[4][..], &[6][..])
    );
    assert_eq!((problem.topological_order(), problem.critical_path()), (vec![0, 2, 1, 3], 5));
    // The shorter mode needs more than there is.
    assert_eq!(problem.schedule().unwrap().makespan(), 7);

    // RanGen leaves some jobs without an arc to the last dummy.
    let loose = read("a.rcp", "\n 4 1\n 3\n\n0 0 2 2\n3\n7 1 0\n2 1 1 4\n0 0 0\n").unwrap();
    assert_eq!((loose.successors(1), loose.critical_path()), (&[3][..], 7));
    assert_eq!(read("a.rcp", "2 1\n3\n7 1 1 2\n2 1 0\n").unwrap().durations(), [0, 7, 2, 0]);
    let lags = read("a.sch", "2 1 0 0\n0 1 1 2 [0]\n1 1 2 3 2 [4] [-2]\n2 1 2 1 3 [0] [1]\n3 1 0\n0 1 0 0\n1 1 4 1\n2 1 1 1\n3 1 0 0\n1\n").unwrap();
    assert!(
        lags.lags().len() == 5 && is_feasible(&lags, lags.schedule().unwrap().starts(), &[0; 4])
    );
    assert_eq!(
        [[0, 1, 0, 5], [0, 3, 0, 7]].map(|starts| lags.judge(&starts, &[]).unwrap().is_feasible()),
        [true, false]
    );
    let graph = read("a.gv", "digraph G {\n1 [size=\"6\", alpha=\"0.1\"]\n1 -> 3 [size =\"2.5\"]\n2 [size=\"1\"]\n3 [size=4]\n}").unwrap();
    assert!(
        graph.durations() == [0, 6, 1, 4, 0]
            && graph.render(InstanceFormat::Dot).contains("1 -> 3 [size=\"2.5\"]")
    );
    assert!(graph.render(InstanceFormat::Rcp).starts_with("5 1\n1\n"));

    for (name, text, cause) in [
        ("a.mm", mmlib.replace("\t2\t3\t9\t4\n", ""), "line 19: expected job 2, and found 3"),
        ("a.mm", mmlib.replace("\t4\t6\n", "\t4\n"), "ends before a budget"),
        ("a.mm", mmlib.replace("0 D", "1 D"), "doubly constrained"),
        ("a.mm", mmlib.replace("2\t2\t1\t\t4", "2\t2\t1\t\t3"), "cycle: "),
        (
            "a.dzn",
            minizinc.replace("5, 3, 2", "5, 3"),
            "line 3: expected 3 whole numbers in d or dur",
        ),
        ("a.rcp", "2 1\n3\n7 1 1 5\n2 1 0\n".into(), "line 3: there is no job 5"),
        ("a.rcp", "1 1\n3\n99999999999 1 0\n".into(), "99999999999 is past"),
        ("a.dot", "digraph { a -> b }".into(), "\"a\" needs a whole number as its size"),
        ("a.graphml", "<graphml/>".into(), "only the order is read"),
        ("a.csv", "a,b\n".into(), "no known format of problems"),
    ] {
        assert_fails(read(name, &text), cause);
    }
}

#[test]
fn damaged_files_are_errors_or_problems_that_work() {
    for problem in KINDS.iter().flat_map(|flags| drawn(4, flags, 1)) {
        for (format, text) in InstanceFormat::ALL
            .iter()
            .filter_map(|&format| Some((format, problem.try_render(format).ok()?)))
        {
            let digits = text.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at);
            for (at, put) in digits.flat_map(|at| ["", "0", "2", "2147483647"].map(|put| (at, put)))
            {
                let Ok(own) =
                    read(&format!("a.{format}"), &[&text[..at], put, &text[at + 1..]].concat())
                else {
                    continue;
                };
                assert!(!own.likeness().is_empty() && own.lower_bound() >= own.critical_path());
                assert!(own.schedule().is_none_or(|known| {
                    own.judge(known.starts(), known.modes()).unwrap().is_feasible()
                }));
            }
        }
    }
}

#[test]
fn arrays_are_checked() {
    let good = Arrays::new(vec![2, 0, 3], vec![1, 1, 1], vec![1], vec![(2, 1), (1, 0), (2, 1)]);
    let problem = Instance::from_arrays(&good).unwrap();
    assert_eq!((problem.topological_order(), problem.critical_path()), (vec![0, 3, 2, 1, 4], 5));
    assert_eq!(problem.judge(&[3, 3, 0], &[]).unwrap().to_string(), "feasible, with makespan 5");
    type Change = fn(&mut Arrays);
    let faults: [(Change, &str); 9] = [
        (|arrays| arrays.arcs.push((0, 2)), "the arcs have a cycle: 0 -> 2 -> 1 -> 0"),
        (|arrays| arrays.arcs = vec![(1, 1)], "cycle: 1 -> 1"),
        (|arrays| arrays.arcs.push((0, 3)), "an arc from 0 to 3, and the jobs are 0 to 2"),
        (|arrays| arrays.demands.truncate(2), "there are 2 demands, and 3 durations"),
        (|arrays| arrays.modes = vec![1, 1], "2 modes in all, and there are 3 durations"),
        (|arrays| arrays.modes = vec![3, 0], "at least one mode"),
        (|arrays| arrays.durations[0] = -1i32 as u32, "negative"),
        (|arrays| arrays.lags = vec![Lag { from: 0, to: 2, lag: -2 }], "add up to more than 0"),
        (|arrays| arrays.data = vec![1.0, f64::NAN, 1.0], "NaN as its data"),
    ];
    for (change, cause) in faults {
        let mut arrays = good.clone();
        change(&mut arrays);
        assert_fails(Instance::from_arrays(&arrays), cause);
    }
    // Idle jobs at the ends are no dummies unless they enclose the others.
    let jobs = |arcs| {
        Instance::from_arrays(&Arrays::new(vec![0, 1, 0], vec![], vec![], arcs)).unwrap().jobs()
    };
    assert_eq!([jobs(vec![(0, 1), (1, 2)]), jobs(vec![(0, 1)])], [3, 5]);
    let folder = tempfile::tempdir().unwrap();
    assert_fails(problem.save(folder.path().join("a.txt"), Existing::Keep), "names no format");
}

#[test]
fn problems_like_one_have_its_options() {
    for (flags, expected) in [
        (
            "durations 3..7 resources 2 demands 2..5 resource-factor 0.75",
            "--durations 3..7 --resources 2 --demands 2..5 --resource-factor 0.75",
        ),
        (
            KINDS[2],
            "--modes 3 --nonrenewable 2 --nonrenewable-factor 0.5 --nonrenewable-strength 0.3",
        ),
        (KINDS[3], "--switching-modes"),
        (KINDS[4], "--minimal-lags 0."),
    ] {
        let model = &drawn(60, flags, 1)[0];
        let found = Vec::from_iter(model.likeness().iter().map(ToString::to_string)).join(" ");
        assert!(
            found.contains(expected) && found.contains("switching") == flags.contains("switching"),
            "{found}"
        );
        let like =
            Design::like(model).problem(&Request::new(60, 2), 0, 0, Runtime::default()).unwrap();
        assert_eq!(
            (like.modes(1), like.lags().is_empty()),
            (model.modes(1), model.lags().is_empty())
        );
    }
}

#[test]
fn shrinking_keeps_every_candidate_feasible_and_ends_small() {
    // Its earliest schedule ignores resources and maximal lags, and so is wrong on two jobs that clash.
    let clashes = |problem: &Instance| {
        let mut starts = vec![0; problem.jobs()];
        for job in 0..problem.jobs() {
            for &next in problem.successors(job) {
                let own =
                    problem.lags().iter().find(|arc| (arc.from as usize, arc.to) == (job, next));
                let lag = own.map_or(problem.durations()[job], |arc| arc.lag as u32);
                starts[next as usize] =
                    u64::max(starts[next as usize], starts[job] + u64::from(lag));
            }
        }
        problem.judge(&starts, &vec![0; starts.len()]).unwrap().to_string().contains("overloaded")
    };
    for flags in KINDS.iter().chain(&["durations 1..100000 demands 1..100000"]) {
        for problem in drawn(40, flags, 5) {
            let mut runs = 0;
            let small = problem.shrink(|candidate| {
                let known = candidate.schedule().unwrap();
                assert!(is_feasible(candidate, known.starts(), known.modes()), "{flags}");
                runs += 1;
                clashes(candidate)
            });
            let small = small.unwrap();
            assert!(clashes(&small) && runs < 1000, "{flags}: {runs} runs");
            let arrays = small.arrays();
            assert!(
                small.jobs() <= 5 && arrays.capacities == [1] && arrays.budgets.is_empty(),
                "{flags}: {arrays:?}"
            );
            assert!(
                arrays.durations.iter().all(|&duration| duration <= 2)
                    && arrays.durations.len() <= 6,
                "{flags}: {arrays:?}"
            );
        }
    }
}

#[test]
fn shrinking_keeps_paths_modes_and_lags_that_the_failure_needs() {
    let problem = &drawn(40, KINDS[0], 1)[0];
    assert_eq!(
        problem.shrink(|each| each.poset().unwrap().height() >= 4).unwrap().durations(),
        [0; 6]
    );
    let choice = drawn(20, KINDS[3], 1)[0]
        .shrink(|each| (0..each.jobs()).any(|job| each.modes(job) > 1))
        .unwrap();
    assert_eq!((choice.jobs(), choice.modes(1)), (3, 2));
    let backward =
        drawn(20, KINDS[4], 1)[0].shrink(|each| each.lags().iter().any(|arc| arc.lag < 0)).unwrap();
    assert!(backward.jobs() == 4 && backward.lags().iter().all(|arc| arc.lag.abs() <= 1));
    let timed = problem
        .shrink(|each| each.poset().unwrap().height() >= 2 && each.critical_path() > 0)
        .unwrap();
    assert_eq!(timed.durations().iter().sum::<u32>(), 1);
    assert_fails(problem.shrink(|_| false), "nothing to shrink");
    assert!(matches!(problem.try_shrink(&mut |_| Err(Error::Cancelled)), Err(Error::Cancelled)));
}
