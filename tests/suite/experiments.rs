//! From a design to a table and a chart: `solve`, `test`, `validate` on folders, `stats --per-problem` and `draw`.

use std::collections::HashMap;

use posetgen::{Arrays, Design, Factor, Instance, InstanceOptions, Request, Runtime};

use crate::command::Shell;

fn rows(csv: &str) -> Vec<HashMap<&str, &str>> {
    let heading = csv.lines().next().unwrap();
    csv.lines().skip(1).map(|row| heading.split(',').zip(row.split(',')).collect()).collect()
}

#[test]
fn a_set_is_scored_by_its_factors() {
    let shell = Shell::new();
    shell.ok("instances -n 6,9 --resource-strength 0.1,0.2 --count 3 --known-optimum --schedules --seed 1 -o set");
    let table = shell.ok("validate set set/schedules").out;
    assert!(
        table.starts_with("12 problems: 12 feasible, 0 infeasible, 0 missing, 0 unreadable"),
        "{table}"
    );
    let level = Vec::from_iter(
        table.lines().find(|line| line.starts_with("n ")).unwrap().split_whitespace(),
    );
    assert_eq!([&level[..4], &level[5..]].concat(), ["n", "6", "6", "6", "0.00", "0.00"]);
    shell.put("set/schedules/n6_000000.csv", "0 0 0 0 0 0\n");
    shell.put("set/schedules/n6_000001.csv", "job,end\n2,1\n");
    std::fs::remove_file(shell.0.path().join("set/schedules/n6_000002.csv")).unwrap();
    shell.put("set/=extra.rcp", &shell.files("set")["n6_000003.rcp"]);
    shell.put("set/schedules/=extra.rcp.out", &shell.files("set/schedules")["n6_000003.csv"]);
    let ran = shell.run("validate set set/schedules --csv", "");
    let scores = rows(&ran.out);
    assert_eq!(
        Vec::from_iter(scores[..4].iter().map(|row| row["verdict"])),
        ["infeasible", "unreadable", "missing", "feasible"]
    );
    assert_eq!(
        (ran.code, scores[12]["file"], scores[12]["verdict"], scores[11]["cell_n"]),
        (Some(3), "./=extra.rcp", "feasible", "9")
    );
    let one: serde_json::Value = serde_json::from_str(
        &shell.ok("validate set/n9_000011.rcp set/schedules/n9_000011.csv --json").out,
    )
    .unwrap();
    assert!(
        one["makespan"] == one["optimum"]
            && one["cell_resource_strength"] == 0.2
            && one["first_violation"].is_null()
    );
    let [makespan, path, deviation] = ["makespan", "critical_path", "deviation_from_critical_path"]
        .map(|name| one[name].as_f64().unwrap());
    assert!((deviation - 100.0 * (makespan / path - 1.0)).abs() < 1e-5);
    shell.refuses("validate set set/manifest.csv", "must be a folder");
    assert!(
        shell
            .ok("instances -n 5 --known-optimum --resource-strength 0.7 --seed 1 -o loose")
            .err
            .contains("tighter than their labels")
    );
}

#[test]
fn any_problem_is_described_as_the_manifest_would() {
    let shell = Shell::new();
    shell.ok("instances -n 12 --count 4 --modes 2 --nonrenewable 1 --seed 1 -o set");
    let (manifest, described) =
        (shell.files("set")["manifest.csv"].clone(), shell.ok("stats set --per-problem --csv").out);
    assert!(
        manifest.lines().next().unwrap().ends_with(",lower_bound,i3,i4,i6,design,schedule")
            && rows(&described).len() == 4
    );
    for (listed, found) in rows(&manifest).iter().zip(rows(&described)) {
        let mut shared = listed.iter().filter(|(name, _)| {
            !["file", "number", "seed", "known_makespan", "design", "schedule"].contains(name)
        });
        assert!(shared.all(|(name, value)| found[name] == *value), "{listed:?} {found:?}");
    }
    // The network of Patterson's first problem. Its indicators were worked out independently.
    shell.put("pat1.txt", "14 0\n0 3 2 3 4\n1 2 9 10\n1 3 5 6 7\n1 2 8 11\n1 1 10\n1 1 12\n1 2 8 11\n1 1 13\n1 1 14\n1 1 12\n1 1 12\n1 1 13\n1 1 14\n0 0\n");
    let described = shell.ok("stats pat1.txt --per-problem --csv").out;
    assert_eq!(
        ["i2", "i3", "i4", "i6"].map(|name| &rows(&described)[0][name][..6]),
        ["0.3636", "0.5000", "0.0526", "0.2500"]
    );
}

#[test]
fn a_shard_joins_a_manifest_that_an_earlier_release_began() {
    let shell = Shell::new();
    let older = |folder| {
        String::from_iter(
            shell.files(folder)["manifest.csv"]
                .lines()
                .map(|row| row.rsplitn(6, ',').last().unwrap().to_owned() + "\n"),
        )
    };
    shell.ok("instances -n 5 --count 4 --seed 1 -o whole");
    shell.ok("instances -n 5 --count 4 --seed 1 --shard 0/2 -o parts");
    shell.put("parts/manifest.csv", &older("parts"));
    shell.ok("instances -n 5 --count 4 --seed 1 --shard 1/2 -o parts");
    assert_eq!(shell.files("parts")["manifest.csv"], older("whole"));
}

#[test]
fn a_switch_takes_true_and_false() {
    let design = Design::new(InstanceOptions::default())
        .vary(Factor::parse("known-optimum", "false,true").unwrap());
    assert_eq!([0, 1].map(|cell| design.cell(cell).unwrap().1[0].1.clone()), ["0", "1"]);
    let both = Design::new(InstanceOptions::default())
        .vary(Factor::parse("connected", "False,true").unwrap())
        .count(40);
    let problems = both.problems(&Request::new(3, 1), 0, Runtime::default()).unwrap();
    let is_connected =
        Vec::from_iter(problems.map(|each| each.unwrap().poset().unwrap().component_count() == 1));
    assert!(is_connected[..40].contains(&false) && !is_connected[40..].contains(&false));
}

/// The texts of a picture, which must be sound XML with no number out of range.
fn texts(svg: &str) -> String {
    let (mut reader, mut all) = (quick_xml::Reader::from_str(svg), String::new());
    assert!(!svg.contains("NaN") && !svg.contains("\"inf") && !svg.contains("<script"));
    loop {
        match reader.read_event().unwrap() {
            quick_xml::events::Event::Eof => return all,
            quick_xml::events::Event::Text(text) => all += &text,
            _ => {}
        }
    }
}

#[test]
fn a_chart_lists_every_violation_and_keeps_names_as_text() {
    let problem = Instance::from_arrays(&Arrays::new(
        vec![3_000_000, 0, 2],
        vec![2, 2, 2],
        vec![3],
        vec![(0, 1)],
    ))
    .unwrap();
    for starts in [[0, 3_000_000, 3_000_000], [0, 5, 1], [u64::MAX, i64::MAX as u64, 1 << 63]] {
        let shown = texts(&problem.gantt(&starts, &[]).unwrap()).replace('\n', "");
        assert!(
            problem
                .judge(&starts, &[])
                .unwrap()
                .violations()
                .iter()
                .all(|sentence| shown.contains(sentence)),
            "{shown}"
        );
    }
    assert!(
        texts(&Instance::from_arrays(&Arrays::default()).unwrap().gantt(&[], &[]).unwrap())
            .contains("makespan 0")
    );
    let shell = Shell::new();
    shell.put("a.dot", "digraph { \"<script>\" [size=2]; b [size=1] }");
    shell.put("a.csv", "job,start\n<script>,0\n");
    assert!(
        texts(&shell.ok("draw a.dot --schedule a.csv").out)
            .contains("job b is not in the schedule")
    );
}

#[test]
fn solve_prints_what_validate_reads_and_corner_cases_know_it() {
    let shell = Shell::new();
    for preset in ["corner-cases", "corner-cases-modes", "corner-cases-lags"] {
        shell.ok(&format!(
            "instances --preset {preset} --count 25 --without word-sized --seed 1 --force -o set"
        ));
        assert_eq!(shell.files("set").len(), 26);
        for row in rows(&shell.files("set")["manifest.csv"]) {
            let (file, optimum) = (row["file"], row["optimum"]);
            let ran = shell.run(&format!("solve set/{file}"), "");
            if optimum == "infeasible" {
                assert!(
                    ran.code == Some(3)
                        && ran.out == "infeasible\n"
                        && row["traits"].contains("infeasible")
                );
            } else {
                assert!(
                    shell
                        .run(&format!("validate set/{file} -"), &ran.out)
                        .out
                        .contains(&format!("makespan {optimum};")),
                    "{}",
                    ran.out
                );
            }
        }
    }
    shell.ok("instances -n 60 --resource-strength 0.2 --seed 1 -o hard");
    let ran = shell.run("solve hard/n60_000000.rcp --steps 1000", "");
    assert!(
        ran.code == Some(4)
            && ran.out.ends_with("\nunknown\n")
            && ran.err.contains("the lower bound is")
    );
}

#[cfg(unix)]
#[test]
fn a_program_is_tested_and_its_first_failure_is_shrunk() {
    let (shell, own) = (Shell::new(), env!("CARGO_BIN_EXE_posetgen"));
    let test = |flags: &str, script: &str| {
        shell.put(
            "solver.sh",
            &format!("read jobs rest < \"$1\"\n{script}\nexec {own} solve --steps 100000 \"$1\""),
        );
        shell.run(&format!("test --count 30 --force {flags} -- sh solver.sh"), "")
    };
    for flags in [
        "-o f.rcp",
        "--preset corner-cases-modes -o f.mm",
        "--preset corner-cases-lags -o f.sch",
        "-n 5 -o f.dzn",
    ] {
        let ran = test(flags, "");
        assert!(
            ran.code == Some(0) && ran.out.starts_with("The solver passed 30 problems."),
            "{}{}",
            ran.out,
            ran.err
        );
    }
    assert!(shell.files(".").keys().eq(["solver.sh"]));
    for (script, said) in [
        ("{ echo oh no >&2; kill -SEGV $$; }", "oh no"),
        ("{ echo infeasible; exit; }", "calls the problem infeasible"),
        ("{ echo 2 0; exit; }", "is not in the schedule"),
        ("sleep 600", "time limit of 1s"),
    ] {
        let ran = test("--timeout 1 -o f.rcp", &format!("[ $jobs -ge 5 ] && {script}"));
        assert!(
            ran.code == Some(3) && ran.out.contains(said) && !ran.err.contains("warning"),
            "{}{}",
            ran.out,
            ran.err
        );
        assert!(
            shell.files(".")["f.rcp"].starts_with("5 1\n")
                && shell.files(".")["f.svg"].starts_with("<svg")
        );
    }
    // Later problems fail sooner, and the lowest number is reported all the same.
    let slow = "[ -e once ] || { touch once; sleep 0.3; }; exit 9";
    let ran = test("--threads 4 -o f.rcp", slow);
    assert!(
        ran.out.starts_with("The solver fails on problem 0,")
            && ran.err.contains("command itself may be wrong")
    );
    assert_eq!(test("-o none.rcp", "./missing; exit").code, Some(1));
    shell.refuses("test -o none.rcp -- ./missing", "cannot run ./missing");
    assert!(!shell.0.path().join("none.rcp").exists());
}
