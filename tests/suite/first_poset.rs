//! The wait for the first poset: stream 5, pilots on several threads, and advice that comes first.

use posetgen::*;

use crate::common::*;

fn first_posets(spec: &Spec) -> Vec<Poset> {
    Generator::new(spec).unwrap().take(3).collect()
}

fn built(flags: &str) -> Spec {
    request(flags).build().unwrap()
}

#[test]
fn a_request_that_only_one_poset_meets_runs_no_chain() {
    for (flags, relations) in [
        ("-n 3 --natural --height 1", 0),
        ("-n 33 --natural --relations 528", 528),
        ("-n 5000 --natural --width 1", 5000 * 4999 / 2),
        ("-n 200 --covers 0", 0),
        ("-n 40 --natural --minimal 1 --height 2", 39),
        ("-n 30 --natural --max-in-degree 1 --relations 110 --height 5", 110),
    ] {
        for stream in [1, 4, 5] {
            let spec = request(flags).stream(stream).build().unwrap();
            assert_eq!((spec.sampler(), spec.caveat()), ("only-one", None), "{flags}");
            assert_eq!(Generator::new(&spec).unwrap().next().unwrap().relation_count(), relations);
        }
    }
    let broom = "-n 30 --natural --max-in-degree 1 --relations 110 --height 5 --maximal 20";
    assert_fails(request(broom).build(), "leave only one network");
}

/// The fixture is the first of two shards, which the general chain drew.
#[test]
fn an_old_file_of_the_only_poset_resumes_and_merges() {
    let (folder, old) = (tempfile::tempdir().unwrap(), fixture("format-v3-only-chain.bin"));
    let [first, second, whole] = ["a", "b", "c"].map(|name| folder.path().join(name));
    let shard = |index| FileOptions::new(0, 8).shard(index, 2).existing(Existing::Resume);
    std::fs::copy(&old, &first).unwrap();
    let mut generator = generator(&request("-n 6 --natural --height 6"));
    generator.write_file(&first, &shard(0), go_on).unwrap();
    assert!(std::fs::read(&first).unwrap() == std::fs::read(&old).unwrap());
    generator.write_file(&second, &shard(1), go_on).unwrap();
    merge(&[first, second], &whole, Existing::Keep, Runtime::default(), go_on).unwrap();
    assert_eq!(PosetFile::open(whole).unwrap().poset(7).unwrap().height(), 6);
}

/// These forests are a chain of four, one more child of its third element, and 25 leaves on those two. If that child has
/// the label p, each of the 29 − p later leaves may hang on either. So p − 4 is geometric, with mean 1 and variance 2.
/// The false-alarm rate is 0.001, and a chain that stayed at its start would have a mean of 25.
#[test]
#[ignore = "long"]
fn nearly_rigid_forests_are_found() {
    const COUNT: usize = 200;
    let spec = built("-n 30 --natural --max-in-degree 1 --relations 109 --height 5 --stream 4");
    let delay = |poset: Poset| {
        assert_eq!(poset.relation_count(), 109);
        poset.covers().iter().filter(|cover| cover.0 == 2).map(|cover| cover.1).max().unwrap() - 4
    };
    let total: usize = Generator::new(&spec).unwrap().take(COUNT).map(delay).sum();
    let z = (total as f64 - COUNT as f64) / (2.0 * COUNT as f64).sqrt();
    assert!(z.abs() < 3.5 || spec.caveat().is_some(), "{z}");
}

#[test]
fn stream_5_has_the_posets_of_stream_4_where_those_come_quickly() {
    for flags in [
        "-n 32",
        "-n 20 --relations 90",
        "-n 20 --connected",
        "-n 30 --natural --covers 52 --max-in-degree 3 --max-out-degree 3 --minimal 3 --maximal 3",
        "-n 30 --covers 52 --max-in-degree 3",
        "-n 20 --natural --relations 90 --height 6..7",
        "-n 40 --method dag --height 8",
        "-n 50 --method rangen --order-strength 0.5 --height 7",
    ] {
        let [old, new] = [4, 5].map(|stream| request(flags).stream(stream).build().unwrap());
        assert_eq!(first_posets(&old), first_posets(&new), "{flags}");
    }
}

#[test]
fn threads_change_nothing_that_a_pilot_finds() {
    for flags in [
        "-n 20 --covers 19 --connected",
        "-n 30 --natural --covers 52 --max-in-degree 3",
        "-n 70 --natural --covers 100 --height 8..10 --stream 4",
        "-n 400 --method dag --natural --edges 800 --connected --stream 5",
    ] {
        let shared = request(flags).build_with(Runtime::default().threads(3).unwrap()).unwrap();
        let alone = built(flags);
        assert!(shared == alone && first_posets(&shared) == first_posets(&alone), "{flags}");
    }
}

#[test]
fn stream_5_warns_and_refuses_as_stream_4_does() {
    for flags in ["-n 60 --natural --height 10", "-n 100 --height 10", "-n 100 --natural"] {
        let spec = request(flags).stream(5).build().unwrap();
        assert!(spec.caveat().unwrap().contains("is not uniform"), "{flags}");
        let height = spec.height().unwrap_or(1..=100);
        assert!(height.contains(&Generator::new(&spec).unwrap().next().unwrap().height()));
    }
    let rare = request("-n 100 --method rangen --order-strength 0.5 --height 15 --stream 5");
    assert_fails(rare.build(), "too rare");
    let large = "-n 5000 --method dag --natural --edges 9000 --connected";
    assert_fails(request(large).build(), "With --stream 5");
    assert_fails(request("-n 5000 --natural --width 9 --stream 5").build(), "Only sparse networks");
}

#[test]
#[ignore = "long"]
fn sparse_networks_go_up_to_the_largest_size() {
    let flags =
        "-n 16384 --method dag --natural --edges 32768 --max-in-degree 4 --max-out-degree 4";
    let spec = request(flags).stream(5).build().unwrap();
    assert_eq!((spec.sampler(), spec.caveat()), ("arc-lists", None));
    let edges = |_, dag: Dag| {
        assert_eq!(dag.edges().len(), 32768);
        Ok(())
    };
    Sample::generate(Generator::new(&spec).unwrap(), 1).unwrap().for_each_dag(edges).unwrap();
}

#[cfg(feature = "cli")]
mod command {
    use std::io::{BufRead, BufReader};

    use crate::command::Shell;
    use crate::common::fixture;

    /// The command that the first note suggests. The pilot that follows is not waited for.
    fn advised(shell: &Shell, line: &str) -> String {
        let mut child = shell.command(line).spawn().unwrap();
        let said = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let command = said.skip_while(|line| !line.starts_with("note: ")).nth(1);
        child.kill().and_then(|()| child.wait()).unwrap();
        command.unwrap().strip_prefix("    posetgen ").unwrap().to_owned()
    }

    #[test]
    fn advice_is_a_whole_command_that_gives_no_warning() {
        let shell = Shell::new();
        for (line, words) in [
            ("instances -n 60 --natural --order-strength 0.25,0.5,0.75 -o set", "--method rangen"),
            ("generate -n 100 --height 10 --stream=3", "--natural --max-in-degree 2 --stream 5"),
            ("generate -n 100 --natural", "--max-in-degree 2"),
            ("generate -n 1000 --method dag --natural --max-in-degree 3", "3 --stream 5"),
        ] {
            let command = advised(&shell, line);
            assert!(command.contains(words), "{command}");
            let said = shell.ok(&command).err;
            assert!(!said.contains("warning") && !said.contains("note"), "{command}: {said}");
        }
    }

    #[test]
    fn a_contradiction_of_a_preset_names_it() {
        let cause = "The preset j30 sets --covers 42,52,62 --minimal 3";
        Shell::new().refuses("instances --preset j30 --height 2 -o set", cause);
    }

    #[test]
    fn only_the_commands_that_judge_a_file_run_its_pilot() {
        let shell = Shell::new();
        std::fs::copy(fixture("format-v3-sources.bin"), shell.0.path().join("old.bin")).unwrap();
        for line in ["info old.bin", "export old.bin --format edges"] {
            let said = shell.ok(line).err;
            assert!(
                said.contains("`posetgen verify` tells") && !said.contains("warning"),
                "{said}"
            );
        }
        assert!(shell.ok("verify old.bin").err.contains("known not to be uniform"));
    }
}
