//! Scheduling problems in memory: judged, planted, and drawn through C++.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use posetgen::{Design, Factor, Instance, Preset, Request, Runtime, Schedule};

use crate::table::Target::{self, AtMost};
use crate::table::row;
use crate::work::{Run, race, seconds};

const COUNT: u64 = 480_000;

/// On one thread, over the j30 design on natural networks.
fn solver_loop() {
    let request = Request::new(30, 1).natural(true).stream(4);
    let design = |flags: &[(&str, &str)]| {
        let factors = flags.iter().map(|(name, levels)| Factor::parse(name, levels).unwrap());
        factors.fold(Preset::J30.design(), Design::vary)
    };
    let drawing = |design: Design| -> Run {
        let endless = design.count(1 << 30).problems(&request, 0, Runtime::default()).unwrap();
        let (mut problems, mut cells) = (endless, (0..48).cycle());
        // Each run takes whole groups of networks, from the next cell.
        Box::new(move |count| {
            problems.seek(cells.next().unwrap() << 30).unwrap();
            seconds(|| problems.by_ref().take(count).for_each(|problem| drop(black_box(problem))))
        })
    };
    let judging = |durations: &str| -> Run {
        let problems =
            design(&[("durations", durations)]).problems(&request, 0, Runtime::default());
        let pairs = problems
            .unwrap()
            .map(Result::unwrap)
            .map(|problem| (problem.schedule().unwrap(), problem));
        let pairs: Vec<_> = pairs.collect();
        Box::new(move |count| {
            let judge = |(known, problem): &(Schedule, Instance)| {
                assert!(problem.judge(known.starts(), known.modes()).unwrap().is_feasible())
            };
            seconds(|| pairs.iter().cycle().take(count).for_each(judge))
        })
    };
    let runs = [
        drawing(design(&[])),
        drawing(design(&[("known-optimum", "1")])),
        judging("1..10"),
        judging("1..100000"),
    ];
    let times = race(&mut runs.map(|run| (2048, run)), 30);
    row(
        "judging a j30 schedule: time over that of drawing its problem",
        30,
        times[2] / times[0],
        AtMost(1.0),
    );
    row(
        "the same: with durations to 100,000, over those to 10",
        30,
        times[3] / times[2],
        AtMost(1.25),
    );
    row(
        "a j30 problem with a known optimum: time over that of one without",
        30,
        times[1] / times[0],
        AtMost(3.0),
    );
}

/// Each is timed alone, on one thread, with its optimum.
fn corner_cases() {
    let request = Request::new(30, 1).natural(true).stream(4);
    let times = |design: Design| {
        let mut problems = design.problems(&request, 0, Runtime::default()).unwrap();
        Vec::from_iter(
            (0..design.instances().unwrap()).map(|_| seconds(|| drop(black_box(problems.next())))),
        )
    };
    let mean = |times: &[f64]| times.iter().sum::<f64>() / times.len() as f64;
    let j30 = mean(&times(Preset::J30.design().count(2000)));
    for preset in [Preset::CornerCases, Preset::CornerCasesModes, Preset::CornerCasesLags] {
        let mut own = times(preset.design().count(20_000));
        own.sort_by(f64::total_cmp);
        row(
            &format!("{preset}: median time over that of a j30 problem"),
            10,
            own[own.len() / 2] / j30,
            AtMost(20.0),
        );
        row("the same: mean time over that of a j30 problem", 10, mean(&own) / j30, Target::None);
    }
}

pub fn targets() {
    corner_cases();
    solver_loop();
    let (root, program) = (
        Path::new(env!("CARGO_MANIFEST_DIR")),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("instances"),
    );
    let bench = std::env::current_exe().unwrap();
    let (libraries, mut compiler) = (bench.parent().unwrap().display(), Command::new("c++"));
    compiler
        .current_dir(root)
        .args([
            "-std=c++17",
            "-O2",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-Iinclude",
            "benches/table/instances.cpp",
            "-o",
        ])
        .arg(&program);
    compiler.args([
        format!("-L{libraries}"),
        format!("-Wl,-rpath,{libraries}"),
        "-lposetgen".into(),
    ]);
    if !compiler.status().is_ok_and(|status| status.success()) {
        return println!("| problems through C++ | | not run: it could not be built | | |");
    }
    let run = |count: u64| -> Vec<f64> {
        let output = Command::new(&program).arg(count.to_string()).output().unwrap();
        String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|word| word.parse().unwrap())
            .collect()
    };
    let rounds = [COUNT; 3].map(run);
    let best = |which: usize| rounds.iter().map(|round| round[which]).fold(f64::MAX, f64::min);
    row("natural j30 through C++, problems a second", 30, COUNT as f64 / best(1), Target::None);
    row("the same: time over that of the networks alone", 30, best(1) / best(0), AtMost(2.0));
    row(
        "the same: peak memory over that of a tenth as many",
        30,
        best(2) / run(COUNT / 10)[2],
        AtMost(1.1),
    );
}
