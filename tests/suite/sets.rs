//! Folders of problems: replay, schedules, and a manifest that never lies.

use std::collections::BTreeMap;
use std::fs;

use posetgen::{Instance, Preset, Request, Runtime};

use crate::command::Shell;
use crate::common::assert_fails;

const DESIGN: &str =
    "instances -q -n 12 --natural --covers 12,16 --resource-factor 0.25,1 --count 5 --seed 1";

impl Shell {
    /// The files directly in a folder.
    pub fn files(&self, folder: &str) -> BTreeMap<String, String> {
        let entries =
            fs::read_dir(self.0.path().join(folder)).into_iter().flatten().map(Result::unwrap);
        let files = entries.filter(|entry| entry.path().is_file());
        files
            .map(|entry| {
                (
                    entry.file_name().into_string().unwrap(),
                    fs::read_to_string(entry.path()).unwrap(),
                )
            })
            .collect()
    }

    pub fn put(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    #[track_caller]
    pub fn refuses(&self, line: &str, cause: &str) {
        let ran = self.run(line, "");
        assert!(ran.code == Some(1) && ran.err.contains(cause), "{line}: {}", ran.err);
    }
}

#[test]
fn only_and_shards_write_exactly_those_files_of_the_whole() {
    let shell = Shell::new();
    shell.ok("generate -n 9 --count 30 --seed 1 -o networks.bin");
    shell.ok("export networks.bin --format digraph6 -o networks.d6");
    let from = |file| format!("instances -q --from {file} --seed 1");
    let designs = [
        DESIGN.into(),
        format!("{DESIGN} --first 3"),
        from("networks.bin"),
        from("networks.d6") + " --count 10 --resources 1,2",
    ];
    for (k, design) in designs.iter().enumerate() {
        shell.ok(&format!("{design} -o whole{k}"));
        let whole = shell.files(&format!("whole{k}"));
        for shard in [2, 0, 1] {
            shell.ok(&format!("{design} --shard {shard}/3 -o shards{k}"));
        }
        assert_eq!(shell.files(&format!("shards{k}")), whole);
        shell.ok(&format!("{design} --only 17,4,5,4 -o some{k}"));
        let mut some = shell.files(&format!("some{k}"));
        let rows = some.remove("manifest.csv").unwrap();
        assert!(some.keys().map(|name| &name[name.len() - 6..]).eq(["04.rcp", "05.rcp", "17.rcp"]));
        assert!(some.iter().all(|(name, text)| whole[name] == *text));
        assert!(
            rows.lines().count() == 4
                && rows.lines().all(|row| whole["manifest.csv"].contains(row))
        );
        shell.refuses(&format!("{design} --only 4 -o whole{k}"), "already exists");
        shell.ok(&format!("{design} --only 4 --force -o whole{k}"));
        assert_eq!(shell.files(&format!("whole{k}")), whole);
        shell.refuses(&format!("{design} --only 30 -o none"), "there is no instance 30");
    }
    shell.refuses(&format!("{DESIGN} --shard 3/3 -o none"), "no shard 3 of 3");
    shell.refuses("instances -n 5 --only 0 -o none", "need the --seed");
    shell.refuses(&format!("{DESIGN}0 --only 9 -o some0"), "is of another set");
    shell.ok(&format!("{DESIGN} --shard 0/99 -o empty"));
    assert_eq!(shell.files("empty")["manifest.csv"].lines().count(), 1);
}

#[test]
fn a_problem_is_had_by_its_number_and_knows_its_cell() {
    let (design, request) = (Preset::J30.design(), Request::new(30, 1).natural(true).stream(3));
    let problems =
        |design: &posetgen::Design| design.problems(&request, 1000, Runtime::default()).unwrap();
    let all: Vec<Instance> = problems(&design).map(Result::unwrap).collect();
    assert!(all.iter().enumerate().all(|(place, problem)| problem.cell() == Some(place / 10)));
    assert_eq!(design.problem(&request, 1000, 1437, Runtime::default()).unwrap(), all[437]);
    let mut seeking = problems(&design);
    assert_eq!(seeking.nth(300).unwrap().unwrap(), all[300]);
    seeking.seek(1007).unwrap();
    assert_eq!(seeking.next().unwrap().unwrap(), all[7]);
    assert_fails(seeking.seek(7), "no instance 7");
    let last = problems(&design.clone().shard(5, 6));
    assert_eq!(last.specs().len(), 1);
    assert!(last.map(Result::unwrap).eq(all[400..].iter().cloned()));
}

#[test]
fn a_replaced_set_leaves_nothing_of_its_own_and_all_else() {
    let shell = Shell::new();
    shell.ok(&format!("{DESIGN} --schedules --format sm -o set"));
    for name in
        ["notes.txt", "n12_000099.sm", "mine.partial", "posetgen-Ab3dE9.partial", "../outside.sm"]
    {
        shell.put(&format!("set/{name}"), "mine");
    }
    let listed = shell.files("set")["manifest.csv"].clone() + "notes.txt,0\n../outside.sm,0\n";
    shell.put("set/manifest.csv", &listed);
    shell.ok("instances -n 12 --count 2 --force --format sm -o set");
    let left = [
        "manifest.csv",
        "mine.partial",
        "n12_000000.sm",
        "n12_000001.sm",
        "n12_000099.sm",
        "notes.txt",
    ];
    assert!(shell.files("set").keys().eq(left), "{:?}", shell.files("set").keys());
    assert!(shell.read("outside.sm") == b"mine" && !shell.0.path().join("set/schedules").exists());
}

#[test]
fn a_failed_run_leaves_no_manifest_over_new_files() {
    let shell = Shell::new();
    shell.ok(&format!("{DESIGN} -o set"));
    let before = shell.files("set");
    shell.put("few.d6", "&BP?\n&BP?\n");
    shell.refuses(
        "instances --from few.d6 --count 3 --force -o set",
        "there are 2: each problem takes a network of its own",
    );
    assert!(
        shell
            .run("instances --from - --count 3 --force -o set", "&BP?\n&BP?\n")
            .err
            .contains("there are 2")
    );
    assert_eq!(shell.files("set"), before);

    fs::create_dir(shell.0.path().join("set/n12_000025.rcp")).unwrap();
    shell.refuses(
        "instances -n 12 --count 30 --seed 2 --threads 1 --force -o set",
        "n12_000025.rcp",
    );
    assert!(!shell.files("set").contains_key("manifest.csv"));
    fs::remove_dir(shell.0.path().join("set/n12_000025.rcp")).unwrap();
    shell.ok("instances -n 5 --force -o set");
    assert!(shell.files("set").keys().eq(["manifest.csv", "n5_000000.rcp"]));
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_no_unfinished_file_once_the_next_run_is_over() {
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};
    for signal in [Signal::TERM, Signal::KILL] {
        let shell = Shell::new();
        shell.ok(&format!("{DESIGN} -o set"));
        let mut child =
            shell.command("instances -n 12 --count 100000000 --force -o set").spawn().unwrap();
        while !shell.0.path().join("set/n12_000100.rcp").exists() {
            assert!(child.try_wait().unwrap().is_none());
        }
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        let left = shell.files("set");
        assert!(!left.contains_key("manifest.csv"));
        assert_eq!(left.keys().any(|name| name.ends_with(".partial")), signal == Signal::KILL);
        shell.ok("instances -n 5 --force -o set");
        assert!(shell.files("set").keys().eq(["manifest.csv", "n5_000000.rcp"]));
    }
}

#[test]
fn an_option_with_no_effect_is_warned_of() {
    let shell = Shell::new();
    for flags in [
        "--nonrenewable-strength 0.2,0.7",
        "--slack 2 --minimal-lags 0..2",
        "--resource-strength 0.3 --capacity 12",
        "--resource-factor 1 --resource-use 2",
        "--resources 2 --format stg",
        "--switching-modes",
        "--allow-infeasible",
    ] {
        let said = shell.ok(&format!("instances -q -n 5 --seed 1 {flags} --force -o set")).err;
        assert!(
            said.starts_with(&format!(
                "warning: {} has no effect, since ",
                flags.split(' ').next().unwrap()
            )),
            "{said}"
        );
    }
    for flags in [
        "-n 5 --modes 2 --nonrenewable 0,1 --nonrenewable-strength 0.2",
        "--preset j30 --natural --count 1 --format stg",
    ] {
        assert_eq!(shell.ok(&format!("instances -q --seed 1 {flags} --force -o set")).err, "");
    }
}

#[test]
fn the_output_is_looked_at_before_the_pilot() {
    let shell = Shell::new();
    shell.ok("instances -n 8 -o set");
    shell.put("n8_000000.rcp", "mine");
    // No poset is so tall, which the sampler would say first.
    for output in [
        "instances -o set",
        "instances -o .",
        "generate -o n8_000000.rcp",
        "generate --format dot -o n8_000000.rcp",
    ] {
        shell.refuses(&format!("{output} -n 8 --height 9"), "already exists");
    }
    shell.refuses("instances -n 8 -o -", "name a folder");
    shell.refuses(
        "instances -n 8 --durations 5.. -o other",
        "durations 5.. need an upper end, of at most 100000",
    );
    assert_eq!(fs::read_dir(shell.0.path()).unwrap().count(), 2);
}

#[test]
fn only_the_schedules_that_we_wrote_are_removed() {
    let shell = Shell::new();
    let design = "instances -n 5 --count 3 --seed 1 -o set";
    shell.ok(design);
    fs::create_dir(shell.0.path().join("set/schedules")).unwrap();
    shell.put("set/schedules/n5_000000.csv", "mine");
    for again in ["--force", "--force --only 0", "--force --only 2 --schedules"] {
        shell.ok(&format!("{design} {again}"));
    }
    assert!(shell.files("set/schedules").keys().eq(["n5_000000.csv", "n5_000002.csv"]));
    shell.ok("instances -n 6 --force -o set");
    assert!(shell.files("set/schedules").into_values().eq(["mine"]));
}

#[test]
fn a_set_never_replaces_its_own_input() {
    let shell = Shell::new();
    shell.ok("instances -n 5 --count 3 --seed 1 -o set");
    let before = shell.files("set");
    for input in ["--like-problem set/n5_000002.rcp", "--like ./set/n5_000000.rcp", "--from set"] {
        shell.refuses(&format!("instances {input} --force -o set/"), "is an input");
    }
    let same = "set/n5_000000.rcp";
    shell.refuses(&format!("generate --like {same} --force -o {same}"), "both the input and");
    assert_eq!(shell.files("set"), before);
}

#[test]
fn shards_of_different_designs_do_not_share_a_manifest() {
    let shell = Shell::new();
    shell.ok(&format!("{DESIGN} --shard 0/2 -o set"));
    let before = shell.files("set");
    for other in [
        format!("{DESIGN} --durations 1..5"),
        format!("{DESIGN} --stream 3"),
        format!("{DESIGN} --first 1"),
        DESIGN.replace("12,16", "12,17"),
        DESIGN.replace("-n 12", "-n 13"),
        DESIGN.replace("--count 5", "--count 6"),
    ] {
        shell.refuses(&format!("{other} --shard 1/2 -o set"), "another design");
    }
    assert_eq!(shell.files("set"), before);
}

#[test]
fn shards_that_end_at_once_lose_no_row() {
    let shell = Shell::new();
    let shard = |index| {
        let line = format!("instances -q -n 5 --count 120 --seed 1 --shard {index}/12 -o set");
        shell.command(&line).spawn().unwrap()
    };
    for child in Vec::from_iter((0..12).map(shard)) {
        let ran = child.wait_with_output().unwrap();
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    }
    let files = shell.files("set");
    assert_eq!((files.len(), files["manifest.csv"].lines().count()), (121, 121));
}
