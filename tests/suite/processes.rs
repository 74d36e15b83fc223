//! The programs that `shrink` and `test` run: nothing outlives them, and nothing of ours reaches them.

use crate::command::Shell;

fn with_a_problem() -> Shell {
    let shell = Shell::new();
    shell.ok("instances -n 1 --resources 1 --seed 1 -o set");
    shell
}

const SHRINK: &str = "shrink set/n1_000000.rcp -o small.rcp --force";

#[cfg(target_os = "linux")]
#[test]
fn whatever_a_program_starts_ends_with_it() {
    let shell = with_a_problem();
    let sleeper = "sh -c 'echo $$ >> pids; exec sleep 600'";
    let started = "[ -e done ] && exit 0; touch done";
    let wait = "while [ ! -s pids ]; do sleep 0.01; done";
    for (flags, script) in [
        ("--timeout 1", format!("timeout 600 {sleeper}")),
        ("--timeout 60", format!("(setsid {sleeper} &); {wait}; exit 1")),
        ("--timeout 60", format!("timeout 600 {sleeper} & {wait}; kill -QUIT $PPID; wait")),
    ] {
        shell.put("solver.sh", &format!("{started}; {script}"));
        // Ctrl-\ would leave a core dump, and a shell's background job would ignore it.
        let line = format!(
            "ulimit -c 0; exec env --default-signal \"$0\" {SHRINK} {flags} -- sh solver.sh"
        );
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &line, env!("CARGO_BIN_EXE_posetgen")]).current_dir(shell.0.path());
        command.output().unwrap();
        let pid = String::from_utf8(shell.read("pids")).unwrap();
        assert!(!std::path::Path::new("/proc").join(pid.trim()).exists(), "{script}");
        ["pids", "done"]
            .iter()
            .for_each(|name| std::fs::remove_file(shell.0.path().join(name)).unwrap());
    }
}

#[cfg(unix)]
#[test]
fn a_program_does_not_inherit_our_ignored_signal() {
    let shell = with_a_problem();
    shell.put("solver.sh", "ulimit -c 0; kill -XFSZ $$; exit 0");
    assert!(shell.ok(&format!("{SHRINK} -- sh solver.sh")).err.contains("SIGXFSZ"));
}

#[cfg(unix)]
#[test]
fn a_failure_that_does_not_depend_on_the_problem_is_warned_of() {
    let shell = with_a_problem();
    shell.ok("instances -n 6 --seed 1 -o larger");
    let shrink = |script| {
        shell.put("solver.sh", script);
        shell.ok("shrink larger/n6_000000.rcp -o small.rcp --force -- sh solver.sh").err
    };
    let said = shrink("./solvre \"$1\"");
    assert!(said.contains("does not depend on the problem") && said.contains("typo"), "{said}");
    assert!(!shrink("read jobs rest < \"$1\"; [ $jobs -lt 5 ]").contains("warning"));
}

/// The program leaves a writer behind, which holds a lock on its file for as long as it lives.
#[cfg(windows)]
#[test]
fn a_job_object_ends_whatever_a_program_starts() {
    let shell = with_a_problem();
    let writer = "generate -n 60 --count 20000 --sweeps 100000 --threads 1 -o slow.bin";
    let program = env!("CARGO_BIN_EXE_posetgen");
    std::fs::copy(program, shell.0.path().join("writer.exe")).unwrap();
    let script = format!(
        "start /b writer.exe {writer}\r\n:wait\r\nif not exist slow.bin goto wait\r\nexit 0\r\n"
    );
    shell.put("solver.bat", &script);
    shell.refuses(&format!("{SHRINK} -- cmd /c solver.bat"), "nothing to shrink");
    std::fs::File::open(shell.0.path().join("slow.bin")).unwrap().lock().unwrap();
}

#[cfg(unix)]
#[test]
fn a_files_name_cannot_act_on_the_terminal() {
    let (shell, name) = (Shell::new(), "a\u{1b}[2J\nerror:b");
    shell.put(&format!("{name}.csv"), "Task,Predecessors\nA,\nB,A\n");
    for line in [
        format!("stats {name}.csv"),
        format!("info {name}.bin"),
        format!("generate -n 3 --seed 1 -o {name}.bin"),
        format!("generate -n 3 -o {name}.bin"),
        format!("shrink {name}.rcp -o small.rcp -- true"),
        format!("info one.bin {name}"),
    ] {
        let said = shell.run(&line, "").err;
        assert!(
            said.contains("a\u{fffd}[2J\u{fffd}error:b") && !said.contains('\u{1b}'),
            "{line}: {said}"
        );
    }
}
