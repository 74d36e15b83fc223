//! The command, as a user runs it.

use std::fs;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use posetgen::Preset;
use tempfile::TempDir;

/// A folder to run the command in.
pub struct Shell(pub TempDir);

pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_posetgen"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str, input: &str) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Ran {
        let ran = self.run(line, "");
        assert_eq!(ran.code, Some(0), "{line}: {}", ran.err);
        ran
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn the_main_job() {
    let shell = Shell::new();
    let ran = shell.ok("generate -n 32 --count 1000000 --seed 1 -o posets.bin");
    assert!(
        ran.out.is_empty()
            && ran.err.starts_with("wrote 1,000,000 posets")
            && ran.err.lines().count() == 1
    );
    assert!(shell.ok("verify posets.bin").err.contains("1,000,000 posets"));
    let info: serde_json::Value =
        serde_json::from_str(&shell.ok("info posets.bin --json").out).unwrap();
    assert!(
        info["n"] == 32
            && info["count"] == 1_000_000
            && info["seed"] == 1
            && info["method"] == "uniform"
    );
    for format in ["edges", "digraph6", "jsonl", "dot"] {
        let part = format!("--format {format} --first 999990 --count 10");
        assert_eq!(
            shell.ok(&format!("export posets.bin {part}")).out,
            shell.ok(&format!("generate -n 32 --seed 1 {part}")).out
        );
    }
}

#[test]
fn a_drawn_seed_is_printed_and_stored() {
    let shell = Shell::new();
    let ran = shell.ok("generate -n 20 --count 5 -o a.bin");
    let seed = ran.err.lines().next().unwrap().strip_prefix("seed ").unwrap();
    shell.ok(&format!("generate -n 20 --count 5 -o b.bin --seed {seed}"));
    shell.ok("generate -n 20 --count 5 -o a.bin --resume");
    assert_eq!(shell.read("a.bin"), shell.read("b.bin"));
    assert_ne!(shell.ok("generate -n 20").out, shell.ok("generate -n 20").out);
}

#[test]
fn warnings_and_choices_go_to_stderr() {
    let shell = Shell::new();
    let said = |flags: &str| shell.ok(&format!("generate --seed 1 -q {flags}")).err;
    assert!(said("-n 32 --method metropolis").contains("too few for a uniform sample at n = 32"));
    assert!(said("-n 30 --order-strength 0.5").contains("218 relations of 435 pairs"));
    assert!(said("-n 1600 --order-strength 0.5 --count 0").contains("unverified"));
    assert_eq!(said("-n 32"), "");
}

#[test]
fn bad_input_gets_its_cause_and_leaves_nothing() {
    let shell = Shell::new();
    shell.ok("generate -n 5 --count 3 --seed 1 -o a.bin");
    let before = shell.read("a.bin");
    let cases = [
        ("generate -n 16385 -o b.bin", "limit of 16384"),
        ("generate -n 1025 --method metropolis", "limit of 1024"),
        ("generate -n 2000 --sweeps 1", "sweeps are limited"),
        ("generate -n -1", "invalid value"),
        ("generate -n 5 --steps 9", "steps goes with method metropolis or dag"),
        ("generate -n 5 --method dag --steps 18446744073709551615", "outside the limits"),
        ("generate -n 5 --method graph-order", "needs p"),
        ("generate -n 5 --method graph-order --p -0.1", "not a probability"),
        ("generate -n 5 --method linear-orders --dimension 0", "outside the limits"),
        ("generate -n 5 --height 2..x", "a range like"),
        ("generate -n 5 --relation edges -o b.bin", "needs method dag"),
        ("generate -n 5 --threads 99999", "past the limit"),
        ("generate -n 5 --first 18446744073709551615", "overflows"),
        ("generate -n 1000 --count 1000000000000 -o b.bin", "no space left"),
        ("generate -n 5 --shard 0/2 -o b.bin", "--seed"),
        ("generate -n 5 --shard 2/2 --seed 1 -o b.bin", "no shard 2 of 2"),
        ("generate -n 5 -o a.bin", "--force"),
        ("generate -n 5 --format dot -o a.bin", "--force"),
        ("generate -n 6 --count 3 -o a.bin --resume", "n is 5, not 6"),
        ("generate -n 5 -o nowhere/b.bin", "nowhere/b.bin"),
        ("export a.bin -o a.bin --force", "both the input and the output"),
        ("export a.bin --first 2 --count 2 -o b.txt", "no poset 3"),
        ("draw a.bin --index 3 -o b.svg", "no poset 3"),
        ("info missing.bin", "missing.bin"),
        ("verify .", "not a regular file"),
        ("instances --from a.bin --connected -o set", "cannot be used with"),
        ("instances -n 5 --resources 0 -o set", "resources = 0"),
        ("generate -n 5 --height 2,3", "For a list of values, use `posetgen instances`"),
        ("generate -n 5 --relations 3 --order-strength 0.5", "cannot be used with"),
        ("instances -n 9 --covers 8,99 -o set", "at most 20 covers"),
        ("instances -n 9 --resource-factor 0.5,7 -o set", "factor 7"),
        ("instances --from a.bin --resources 1,2 -o set", "need a --count"),
        ("instances --preset j30 -n 9 -o set", "cannot be used with"),
        ("instances -n 0 -o set", "at least one job"),
    ];
    for (line, cause) in cases {
        let ran = shell.run(line, "");
        assert!(matches!(ran.code, Some(1 | 2)) && ran.err.contains(cause), "{line}: {}", ran.err);
    }
    assert_eq!((fs::read_dir(shell.0.path()).unwrap().count(), shell.read("a.bin")), (1, before));
}

#[test]
fn the_limits_themselves_work() {
    let shell = Shell::new();
    for flags in [
        "-n 16384",
        "-n 1024 --method metropolis",
        "-n 0 --count 18446744073709551615",
        "-n 1",
        "-n 9 --count 0",
    ] {
        shell.ok(&format!("generate {flags} --seed 1 -o a.bin --force"));
        shell.ok("verify a.bin");
    }
}

#[cfg(unix)]
#[test]
fn a_file_size_limit_is_an_error_and_not_a_signal() {
    let shell = Shell::new();
    let script = "ulimit -f 100; exec \"$0\" generate -n 32 --count 100000 -o a.bin";
    let mut limited = Command::new("sh");
    let output = limited
        .args(["-c", script, env!("CARGO_BIN_EXE_posetgen")])
        .current_dir(shell.0.path())
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("size limit")
    );
    assert_eq!(fs::read_dir(shell.0.path()).unwrap().count(), 0);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    let mut child = shell.command("generate -n 20 --count 1000000000000 --seed 1").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn check_says_its_verdict_in_the_exit_status() {
    let shell = Shell::new();
    let check = |flags: &str| {
        shell.ok(&format!("generate -n 5 --seed 1 -o a.bin --force {flags}"));
        shell.run("check a.bin", "")
    };
    let uniform = check("--count 50000");
    assert!(
        uniform.code == Some(0) && uniform.out.contains("a perfect sampler would show"),
        "{}",
        uniform.out
    );
    assert_eq!(check("--count 50000 --method metropolis").code, Some(3));
    assert_eq!(check("--count 50000 --unlabelled").code, Some(0));
    let (other, few) = (check("--count 5000 --method dag"), check("--count 10"));
    assert!(other.code == Some(3) && other.out.contains("another distribution on purpose"));
    assert!(few.code == Some(4) && few.out.contains("too small"));
}

#[test]
fn stats_and_draw_read_a_file_or_stdin_alike() {
    let shell = Shell::new();
    shell.ok("generate -n 7 --count 50 --seed 1 -o a.bin");
    shell.ok("export a.bin --format digraph6 -o a.d6");
    let text = String::from_utf8(shell.read("a.d6")).unwrap();
    for command in [
        "stats",
        "stats --json",
        "stats --csv",
        "stats --per-poset",
        "stats --per-poset --json",
        "draw --index 7",
    ] {
        let expected = shell.ok(&format!("{command} a.bin")).out;
        assert_eq!(shell.ok(&format!("{command} a.d6")).out, expected);
        assert_eq!(shell.run(&format!("{command} -"), &text).out, expected);
    }
    shell.ok("stats a.bin --plot a.svg");
    assert!(shell.read("a.svg").starts_with(b"<svg"));
}

#[test]
fn instances_from_a_file_are_those_drawn_directly() {
    let shell = Shell::new();
    shell.ok("generate -n 10 --count 9 --seed 5 --relations 20 -o a.bin");
    shell.ok("instances --from a.bin --first 6 --format sm --durations 2..4 -o from");
    shell.ok("instances -n 10 --first 6 --count 3 --seed 5 --relations 20 --format sm --durations 2..4 -o direct");
    assert_eq!(fs::read_dir(shell.0.path().join("from")).unwrap().count(), 4);
    for name in ["manifest.csv", "n10_000006.sm", "n10_000008.sm"] {
        assert_eq!(shell.read(&format!("from/{name}")), shell.read(&format!("direct/{name}")));
    }
    assert!(shell.run("instances --from a.bin -o from", "").err.contains("--force"));
}

#[test]
fn constrained_shards_resume_and_merge_into_one_run() {
    let shell = Shell::new();
    let flags =
        "-n 30 --count 90 --seed 3 --covers 40..52 --max-in-degree 3 --minimal ..3 --connected";
    shell.ok(&format!("generate {flags} -o whole.bin"));
    for shard in 0..2 {
        shell.ok(&format!("generate {flags} --shard {shard}/2 --resume -o {shard}.bin"));
    }
    shell.ok("merge 1.bin 0.bin -o merged.bin");
    let mut damaged = shell.read("whole.bin");
    damaged[5000] ^= 1;
    fs::write(shell.0.path().join("mended.bin"), damaged).unwrap();
    shell.ok(&format!("generate {flags} --resume -o mended.bin"));
    assert!(
        ["merged.bin", "mended.bin"].iter().all(|name| shell.read(name) == shell.read("whole.bin"))
    );

    let other = shell.run(&format!("generate {flags} --maximal 4 --resume -o whole.bin"), "");
    assert!(other.code == Some(1) && other.err.contains("cannot resume"));
    let info: serde_json::Value =
        serde_json::from_str(&shell.ok("info whole.bin --json").out).unwrap();
    assert!(info["covers"][1] == 52 && info["minimal"][0] == 1 && info["max_in_degree"] == 3);
    assert!(
        info["format_version"] == 2
            && info["starts"] == "agreed"
            && info["steps"] == info["default_steps"]
    );
}

fn manifest(shell: &Shell, folder: &str) -> Vec<std::collections::HashMap<String, String>> {
    let text = String::from_utf8(shell.read(&format!("{folder}/manifest.csv"))).unwrap();
    let mut lines = text.lines().map(|line| line.split(',').map(String::from));
    let headings = lines.next().unwrap();
    lines.map(|cells| headings.clone().zip(cells).collect()).collect()
}

#[test]
fn the_j30_preset_has_the_design_of_psplib() {
    let shell = Shell::new();
    assert_eq!(shell.ok("instances --preset j30 --seed 1 --format sm -o j30 -q").err, "");
    let (rows, mut networks) = (manifest(&shell, "j30"), std::collections::HashSet::new());
    for (k, row) in rows.iter().enumerate() {
        assert_eq!(row["cell"], (k / 10 + 1).to_string());
        assert_eq!([&row["covers"], &row["cell_covers"]], [["42", "52", "62"][k / 160]; 2]);
        assert_eq!(row["resource_factor"].parse::<f64>().unwrap(), (k / 40 % 4 + 1) as f64 / 4.0);
        assert_eq!(row["cell_resource_strength"], ["0.2", "0.5", "0.7", "1"][k / 10 % 4]);
        let text = String::from_utf8(shell.read(&format!("j30/{}", row["file"]))).unwrap();
        networks.insert(
            text.split_once("PRECEDENCE").unwrap().1.split_once("REQ").unwrap().0.to_owned(),
        );
    }
    assert_eq!((rows.len(), networks.len()), (480, 480));
    let sizes = [Preset::J60, Preset::J90, Preset::J120].map(|p| p.design().instances().unwrap());
    assert_eq!(sizes, [480, 480, 600]);
}

#[test]
fn lists_make_a_full_factorial_design() {
    let shell = Shell::new();
    shell.ok("instances -n 12 --seed 1 --count 2 --first 5 --resources 1,3 --height 4,6..7 --covers 14 -o set");
    let cells: Vec<_> = manifest(&shell, "set")
        .iter()
        .map(|row| ["number", "cell", "cell_height", "resources"].map(|name| &*row[name]).join(" "))
        .collect();
    assert_eq!(cells[..3], ["5 1 4 1", "6 1 4 1", "7 2 4 3"]);
    assert_eq!((cells.len(), &*cells[7]), (8, "12 4 6..7 3"));
    shell.ok("instances -n 12 --seed 1 --first 12 --resources 3 --height 6..7 --covers 14 -o one");
    assert_eq!(shell.read("one/n12_000012.rcp"), shell.read("set/n12_000012.rcp"));

    shell.ok("generate -n 9 --count 6 --seed 1 -o a.bin");
    shell.ok("instances --from a.bin --count 3 --durations 1,2..9 -o from");
    assert_eq!(manifest(&shell, "from")[2]["total_duration"], "9");
    shell.ok("instances --preset j60 --seed 1 --count 1 --covers 90 --resource-factor 1 -o j60");
    assert_eq!(manifest(&shell, "j60").len(), 4);
}

#[test]
fn like_prints_flags_that_give_the_same_run() {
    let shell = Shell::new();
    shell.ok("instances -n 24 --covers 33 --max-in-degree 3 --seed 1 --format sm -o real");
    let measures = |file: &str| -> Vec<_> {
        let rows = shell.ok(&format!("stats {file} --per-poset --csv")).out;
        let row =
            |row: &str| [1, 2, 3, 4, 6, 7].map(|at| row.split(',').nth(at).unwrap().to_owned());
        rows.lines().skip(1).map(row).collect()
    };
    for more in ["", " --height 4.. --connected"] {
        let ran =
            shell.ok(&format!("generate --like real --seed 2 --count 5 --force -o a.bin{more}"));
        let flags = ran.err.lines().next().unwrap().strip_prefix("like real: ").unwrap();
        shell.ok(&format!("generate {flags} --seed 2 --count 5 --force -o b.bin"));
        assert!(
            shell.read("a.bin") == shell.read("b.bin")
                && flags.contains(more.split(" --c").next().unwrap())
        );
        assert!(!more.is_empty() || measures("a.bin") == vec![measures("real")[0].clone(); 5]);
    }
    shell.ok("instances --like real --seed 2 --count 2 --format alb -o lines");
    assert_eq!(measures("lines"), vec![measures("real")[0].clone(); 2]);
    assert!(shell.run("generate --like a.bin", "").err.contains("several"));
    assert!(shell.run("generate --like real --covers 3", "").err.contains("in place of --like"));

    shell.ok("export a.bin --format matrix -o each/");
    assert_eq!(measures("each"), measures("a.bin"));
    assert!(shell.run("draw -", "dig -> Fundament gießen").out.contains(">Fundament gießen<"));
    assert_eq!(
        shell.run("export - --input-format matrix --format digraph6", "0 0\n0 0").out,
        "&A?\n"
    );
}
