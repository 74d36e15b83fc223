//! Scheduling problems in memory, through C++.

use std::path::Path;
use std::process::Command;

use crate::table::Target::{self, AtMost};
use crate::table::row;

const COUNT: u64 = 480_000;

pub fn targets() {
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
