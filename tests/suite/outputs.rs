//! Where the command's output goes, and what it keeps of what was there. The faults that need
//! `strace` are in `tests/clients/test_faults.py`.

use crate::command::Shell;

const KINDS: [&str; 2] = ["generate -n 5 --seed 1", "generate -n 5 --seed 1 --format jsonl"];

#[test]
fn force_replaces_and_leaves_nothing_behind() {
    for kind in KINDS {
        let shell = Shell::new();
        shell.ok(&format!("{kind} -o old"));
        shell.ok(&format!("{kind} --count 9 -o new"));
        assert!(shell.run(&format!("{kind} --count 9 -o old"), "").err.contains("already exists"));
        shell.ok(&format!("{kind} --count 9 -o old --force --sync"));
        assert_eq!(shell.read("old"), shell.read("new"));
        assert_eq!(shell.0.path().read_dir().unwrap().count(), 2);
    }
}

#[test]
fn seeds_survive_json() {
    let shell = Shell::new();
    let info = |flags: &str| -> serde_json::Value {
        shell.ok(&format!("generate -n 3 --force -o p.bin{flags}"));
        serde_json::from_str(&shell.ok("info p.bin --json").out).unwrap()
    };
    assert!((0..8).all(|_| info("")["seed"].as_u64().unwrap() < 10u64.pow(15)));
    let large = info(" --seed 18446744073709551615 --first 9007199254740993");
    assert!(large["seed"] == u64::MAX && large["seed_text"] == "18446744073709551615");
    assert_eq!(large["first_text"], "9007199254740993");
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    /// Runs a script in which `p` is the command, and returns all that it printed.
    fn script(shell: &Shell, text: &str) -> String {
        let mut sh = Command::new("sh");
        sh.args(["-c", &format!("p() {{ \"$0\" \"$@\"; }}; exec 2>&1; {text}")]);
        let ran = sh.arg(env!("CARGO_BIN_EXE_posetgen")).current_dir(&shell.0).output().unwrap();
        String::from_utf8(ran.stdout).unwrap()
    }

    #[test]
    fn a_name_for_an_open_file_writes_behind_what_is_there() {
        let shell = Shell::new();
        symlink("/dev/stdout", shell.0.path().join("link")).unwrap();
        for name in ["/dev/stdout", "/dev/stdout --force", "/dev/fd/3 3>&1", "link --force"] {
            let run = format!("p generate -q -n 1 --seed 1 --format digraph6 -o {name}");
            for lines in [
                format!("echo a >log; ({run}; echo b) >>log"),
                format!("(echo a; {run}; echo b) >log"),
            ] {
                assert_eq!(script(&shell, &format!("{lines}; cat log")), "a\n&@?\nb\n", "{lines}");
            }
        }
        let binary = "p generate -q -n 3 --seed 1 -o /dev/stdout --force";
        let refusal = script(&shell, &format!("echo a >log; {binary} >>log; cat log"));
        assert!(refusal.ends_with("a file of its own\na\n"), "{refusal}");
        assert!(script(&shell, &format!("{binary} >p.bin; p verify p.bin")).contains("all ok"));
    }

    #[test]
    fn links_are_followed_and_modes_are_kept() {
        for (kind, flag) in [(0, ""), (0, " --force"), (0, " --resume"), (1, ""), (1, " --force")] {
            let (shell, kind) = (Shell::new(), KINDS[kind]);
            let [link, real] = ["link", "real"].map(|name| shell.0.path().join(name));
            symlink("real", &link).unwrap();
            shell.ok(&format!("{kind} -o link{flag}"));
            for mode in [0o600, 0o664] {
                fs::set_permissions(&real, PermissionsExt::from_mode(mode)).unwrap();
                shell.ok(&format!("{kind} -o link --force"));
                assert!(
                    link.is_symlink()
                        && real.metadata().unwrap().permissions().mode() & 0o777 == mode
                );
            }
            symlink("round", shell.0.path().join("round")).unwrap();
            assert!(
                shell.run(&format!("{kind} -o round{flag}"), "").err.contains("symbolic links")
            );
        }
    }

    #[test]
    fn a_limit_on_file_size_is_an_error_that_keeps_the_old_file() {
        for kind in KINDS {
            let said = script(
                &Shell::new(),
                &format!(
                    "echo old >f; ulimit -f 8; p {kind} --count 9000 -o f --force; echo $?; cat *"
                ),
            );
            assert!(said.starts_with("error: cannot") && said.ends_with("\n1\nold\n"), "{said}");
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn files_larger_than_the_address_space_are_written_merged_and_read() {
        let job = "p generate -q -n 1024 --count 1200 --seed 1";
        let said = script(
            &Shell::new(),
            &format!(
                "set -e; ulimit -v 120000; ulimit -n 24
                for i in $(seq 0 29); do {job} --shard $i/30 -o part$i; done
                p merge -q part* -o all; rm part*; p info all; p verify all
                p export -q all --first 1199 --format digraph6 >last
                p generate -q -n 1024 --seed 1 --first 1199 --format digraph6 | cmp - last; echo done"
            ),
        );
        assert!(said.contains("verified 1,200 posets") && said.ends_with("done\n"), "{said}");
    }

    #[test]
    fn truncating_the_output_is_an_error() {
        let shell = Shell::new();
        let child =
            shell.command("generate -n 40 --count 1000000 --seed 1 -o p.bin").spawn().unwrap();
        let path = shell.0.path().join("p.bin");
        let has_begun = |mut file: fs::File| {
            let mut start = [0; 4096];
            std::io::Read::read_exact(&mut file, &mut start).is_ok() && start[256..] != [0; 3840]
        };
        while !fs::File::open(&path).is_ok_and(has_begun) {
            std::thread::yield_now();
        }
        fs::File::create(&path).unwrap();
        let ran = child.wait_with_output().unwrap();
        assert_eq!(ran.status.code(), Some(1));
        assert!(String::from_utf8(ran.stderr).unwrap().contains("truncated by another program"));
    }
}
