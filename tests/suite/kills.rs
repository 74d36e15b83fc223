//! Real kills. Their timing varies from run to run, and the result must not.

use std::time::Instant;

use rustix::process::{Pid, Signal, kill_process};

use crate::command::Shell;
use crate::common::{Length, quick_and_long};

fn a_run_killed_at_any_moment_resumes_to_the_same_bytes(length: Length) {
    let kills: u32 = length.pick(6, 30);
    let (shell, job) = (Shell::new(), "generate -n 24 --count 400000 --seed 1 -o");
    let start = Instant::now();
    shell.ok(&format!("{job} whole.bin"));
    let (duration, whole) = (start.elapsed(), shell.read("whole.bin"));

    let (mut unfinished, resume) = (0, format!("{job} killed.bin --resume"));
    for kill in 0..kills {
        let _ = std::fs::remove_file(shell.0.path().join("killed.bin"));
        // The second kill lands on a run that is itself resuming.
        for signal in [Signal::KILL, Signal::INT].into_iter().cycle().skip(kill as usize).take(2) {
            let mut child = shell.command(&resume).spawn().unwrap();
            std::thread::sleep(duration * kill * kill / (kills * kills));
            kill_process(Pid::from_child(&child), signal).unwrap();
            child.wait().unwrap();
            let info = shell.run("info killed.bin", "");
            assert!(info.code != Some(0) || shell.read("killed.bin") == whole);
            unfinished += u32::from(info.err.contains("unfinished"));
        }
        shell.ok(&resume);
        assert!(shell.read("killed.bin") == whole, "kill {kill}");
    }
    assert!(unfinished > 0, "no kill landed while the file was being written");
}
quick_and_long!(a_run_killed_at_any_moment_resumes_to_the_same_bytes);
