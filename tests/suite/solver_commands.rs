//! `validate`, `convert`, `--like-problem` and `shrink`.

use crate::command::Shell;
use crate::common::{Length, quick_and_long};

/// Jobs 2 and 3 clash, and job 4 follows job 2.
const PROBLEM: &str = "5 1\n3\n0 0 2 2 3\n3 2 1 4\n2 2 1 5\n1 0 1 5\n0 0 0\n";

#[test]
fn known_schedules_are_valid_in_every_format() {
    let shell = Shell::new();
    let formats = [
        "rcp",
        "sm",
        "stg",
        "alb",
        "dot",
        "sch",
        "dzn --known-optimum",
        "mm --modes 3 --nonrenewable 2",
        "sch --maximal-lags 0.3",
    ];
    for flags in formats {
        shell.ok(&format!(
            "instances -n 15 --count 3 --seed 1 --schedules --force -o set --format {flags}"
        ));
        let manifest = shell.files("set")["manifest.csv"].clone();
        let table: Vec<Vec<_>> = manifest.lines().map(|row| row.split(',').collect()).collect();
        for row in &table[1..] {
            let column =
                |name| table[0].iter().position(|heading| *heading == name).map(|at| row[at]);
            let said = shell
                .ok(&format!("validate set/{} set/schedules/{}.csv", row[0], &row[0][..10]))
                .out;
            assert!(
                said.ends_with(&format!("the lower bound is {}\n", column("lower_bound").unwrap()))
            );
            assert!(
                column("known_makespan")
                    .is_none_or(|known| said.contains(&format!("makespan {known};")))
            );
            assert_eq!(
                column("optimum"),
                column("lower_bound").filter(|_| flags.contains("optimum"))
            );
        }
        assert_eq!(shell.ok("stats set --per-poset --csv").out.lines().count(), 4);
    }
    shell.refuses(
        "instances -n 5 --maximal-lags 0.3 --allow-infeasible --schedules -o other",
        "no known schedules",
    );
}

#[test]
fn schedules_are_read_as_people_save_them() {
    let shell = Shell::new();
    shell.put("a.rcp", PROBLEM);
    for text in [
        "1 0\n2 0\n3 3\n4 3\n5 5\n",
        "4\t3\t1\n2\t0\t1\n3\t3\t1",
        "\u{feff}Job;Start;Mode\r\n2;0,0;1\r\n3;3,0;1\r\n4;3,0;1\r\n;;\r\n",
        "# by hand\nmakespan 5\njob start\n2  0\n3  3 # late\n4  3\n",
        ",job,end,start\n0,2,3,0.0\n1,3,5,3.0\n2,4,4,3.0\n",
        "\"Start time\",\"Activity\"\n\"0\",\"2\"\n\"3\",\"3\"\n\"3\",\"4\"\n",
        "\"job\" \"start\"\n\"1\" 2 0\n\"2\" 3 3\n\"3\" 4 3\n",
        "My plan\n| job | start |\n|---|---|\n| 2 | 0 |\n| 3 | 3 |\n| 4 | 3 |\n",
        "2: 0\n3: 3\n4: 3\n",
    ] {
        let ran = shell.run("validate a.rcp -", text);
        assert_eq!(
            ran.out, "feasible, with makespan 5; the lower bound is 4\n",
            "{text:?}: {}",
            ran.err
        );
    }
    for (text, code, said) in [
        (
            "2 0\n3 2\n4 3\n",
            3,
            "resource 1 is overloaded from time 2 to 3: at 2, jobs 2, 3 need 4 of its 3\n",
        ),
        ("2 0\n3 3\n4 1\n", 3, "the arc from job 2 to job 4 is broken"),
        ("2 0\n3 3\n4 3\n5 4\n", 3, "the arc from job 3 to job 5 is broken"),
        ("2 -1\n3 3\n4 3\n", 3, "job 2 starts at -1"),
        ("2 0 0\n3 3 1\n4 3 1\n", 3, "job 2 has no mode 0, only 1 to 1"),
        ("2 0\n4 3\n", 3, "job 3 is not in the schedule"),
        ("0 0\n1 0\n", 1, "line 1: there is no job 0: the problem's file has 1 to 5"),
        ("2 0\n3 3\n2 4\n", 1, "line 3: job 2 has a start already, in line 1"),
        ("2 0.5\n3 3\n4 3\n", 1, "line 1: expected a whole number for the start"),
        ("2 0 3 1\n3 3 5 1\n", 1, "head these job, start and mode"),
        ("job,end\n2,3\n3,5\n4,4\n", 1, "no column is headed start"),
        ("", 1, "expected rows of a job"),
    ] {
        let ran = shell.run("validate a.rcp -", text);
        assert!(
            ran.code == Some(code) && (ran.out.clone() + &ran.err).contains(said),
            "{text:?}: {}{}",
            ran.out,
            ran.err
        );
    }
}

#[test]
fn convert_keeps_the_problem_and_says_what_it_cannot() {
    let shell = Shell::new();
    shell.put("a.rcp", PROBLEM);
    for (from, to) in [("rcp", "sm"), ("sm", "sch"), ("sch", "mm"), ("mm", "dzn")] {
        shell.ok(&format!("convert a.{from} -o a.{to}"));
    }
    let back = shell.ok("convert a.dzn --format rcp -o -");
    assert!(back.out == PROBLEM && back.err.contains("job 1 becomes job 2"));
    assert!(shell.ok("convert a.rcp -o a.stg").err.contains("stg holds no resources"));
    shell.refuses("convert a.rcp -o a.sm", "already exists");
    shell.refuses("convert a.rcp -o a.rcp --force", "both the input and the output");
    shell.refuses("convert a.rcp -o a.txt", "give --format");

    shell.ok("instances -n 9 --count 4 --seed 1 --format sm -o sm");
    shell.ok("instances -n 9 --count 4 --seed 1 -o rcp");
    shell.put("sm/notes.txt", "These are mine.");
    assert!(shell.ok("convert sm --format rcp -o both").err.contains("left out"));
    assert!(shell.files("both").into_iter().eq(shell.files("rcp").into_iter().skip(1)));
    shell.ok("instances -n 9 --first 9 --modes 2 -o modes");
    shell.ok("instances -n 9 --maximal-lags 0.3 -o lags");
    shell.refuses("convert lags --format sm -o none", "cannot hold time lags");
    shell.put("sm/z.mm", &shell.files("modes")["n9_000009.mm"]);
    shell.refuses("convert sm --format rcp -o none", "z.mm: rcp cannot hold modes");
    assert!(!shell.0.path().join("none").exists());
    assert!(
        shell
            .ok("instances --from a.sm --format dzn -o new")
            .err
            .contains("new durations and resources are drawn")
    );
}

fn like_problem_prints_the_flags_that_give_its_problems(length: Length) {
    let shell = Shell::new();
    let kinds = [
        "--format sm",
        "--modes 3 --nonrenewable 2 --switching-modes",
        "--maximal-lags 0.3 --minimal-lags 0..3",
        "--format dot",
        "--format alb",
    ];
    for flags in length.cases(5, kinds) {
        shell.ok(&format!(
            "instances -n 12 --natural --covers 15 --seed 1 --force -o model {flags}"
        ));
        let name = shell.files("model").into_keys().next_back().unwrap();
        let common = "-q --natural --seed 2 --count 3 --force";
        let said = shell
            .ok(&format!("instances --like-problem model/{name} --durations 2..6 {common} -o like"))
            .err;
        let (printed, format) = (said.trim_end().split_once(": ").unwrap().1, &name[11..]);
        shell.ok(&format!("instances {printed} {common} --format {format} -o flags"));
        assert_eq!(shell.files("like"), shell.files("flags"));
    }
}
quick_and_long!(like_problem_prints_the_flags_that_give_its_problems);

#[cfg(unix)]
#[test]
fn shrink_keeps_a_step_while_the_command_fails_alike() {
    let shell = Shell::new();
    shell.ok("instances -n 20 --seed 1 -o set");
    let shrink = |flags: &str, script: &str| {
        shell.put(
            "test.sh",
            &format!("read jobs rest < \"$2\"\n[ \"$1\" = '$x;y' ] || exit 0\n{script}"),
        );
        shell.run(&format!("shrink set/n20_000000.rcp --force {flags} -- sh test.sh $x;y"), "")
    };
    let ran = shrink("-o small.sm", "[ $jobs -ge 6 ] && exit 7; exit 8");
    assert!(
        ran.code == Some(0) && ran.err.contains("wrote 4 jobs, 0 arcs, 1 resource to small.sm"),
        "{}",
        ran.err
    );
    assert!(shell.ok("convert small.sm --format rcp -o -").out.starts_with("6 1\n1\n"));
    assert!(
        shrink("-o small.rcp", "[ $jobs -ge 4 ] && kill -KILL $$; exit 1")
            .err
            .contains("wrote 2 jobs")
    );
    // A candidate that hangs has not failed alike.
    assert!(
        shrink(
            "-o small.rcp --timeout 0.5",
            "[ $jobs -ge 4 ] && exit 1; [ -e hung ] || { touch hung; sleep 600; }"
        )
        .err
        .contains("wrote 2 jobs")
    );
    assert!(shrink("-o none.rcp", "exit 0").err.contains("nothing to shrink"));
    shell.refuses("shrink set/n20_000000.rcp -o none.rcp -- ./missing", "cannot run ./missing");

    let ran = shrink(
        "-o best.rcp",
        "[ $jobs -lt 8 ] && { kill -TERM $PPID; sleep 600; }; [ $jobs -ge 12 ] && exit 1; exit 0",
    );
    assert_eq!(ran.code, None);
    assert!(shell.files(".")["best.rcp"].starts_with("12 4\n"));
    assert!(shell.files(".").keys().all(|name| !name.ends_with(".partial") && name != "none.rcp"));
}
