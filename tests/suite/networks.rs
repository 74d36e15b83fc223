//! Structured networks and DAGs, through the command.

use std::fs;

use posetgen::*;

use crate::command::Shell;
use crate::common::fixture;
use crate::common::{Length, quick_and_long};

fn dags(shell: &Shell, name: &str) -> Vec<Dag> {
    let mut dags = Vec::new();
    let add = |_, dag| {
        dags.push(dag);
        Ok(())
    };
    Sample::open(shell.0.path().join(name)).unwrap().for_each_dag(add).unwrap();
    dags
}

/// No search finds a row of fork-joins, so the file is the start.
#[test]
fn like_takes_a_shape_that_only_its_file_is_known_to_have() {
    let shell = Shell::new();
    let stage = |x: usize| (1..=16).map(move |t| format!("{x} {}\n{} {}\n", x + t, x + t, x + 17));
    fs::write(
        shell.0.path().join("forks.txt"),
        [0, 17, 34].into_iter().flat_map(stage).collect::<String>(),
    )
    .unwrap();
    let ran = shell.ok("generate --like forks.txt --count 5 --seed 1 -o like.bin");
    assert!(ran.err.contains("the only start that was found is the given network"), "{}", ran.err);
    let shape = dags(&shell, "forks.txt")[0].poset().shape();
    assert!(dags(&shell, "like.bin").iter().all(|dag| dag.poset().shape() == shape));
    let file = PosetFile::open(shell.0.path().join("like.bin")).unwrap();
    crate::common::assert_fails(Generator::new(file.spec()), "ask for posets like it again");
}

#[test]
fn task_graphs_keep_the_edges_of_their_dags() {
    let (shell, flags) = (Shell::new(), "-n 20 --method dag --edges 60 --seed 1");
    shell.ok(&format!("generate {flags} -o dag.bin"));
    let dag = &dags(&shell, "dag.bin")[0];
    assert!(dag.poset().cover_count() < 60);
    for (format, arcs) in [("dot", 60), ("stg", 60), ("rcp", dag.poset().cover_count())] {
        let ran = shell.ok(&format!("instances {flags} --format {format} -o {format}"));
        assert_eq!(ran.err.contains("left out"), arcs < 60);
        let name = format!("{format}/n20_000000.{format}");
        assert_eq!(dags(&shell, &name)[0].edges().len(), arcs);
        shell.ok(&format!("instances --from dag.bin --format {format} --force -o from"));
        assert_eq!(shell.read(&name), shell.read(&format!("from/n20_000000.{format}")));
    }
    shell.ok(&format!("instances {flags} --format dot --ccr 3 -o ccr"));
    let text = String::from_utf8(shell.read("ccr/n20_000000.dot")).unwrap();
    let mean = |of_edges: bool| {
        let lines =
            text.lines().filter(|line| line.contains("size") && line.contains("->") == of_edges);
        let sizes: Vec<f64> =
            lines.map(|line| line.split('"').nth(1).unwrap().parse().unwrap()).collect();
        sizes.iter().sum::<f64>() / sizes.len() as f64
    };
    assert!((mean(true) / mean(false) - 3.0).abs() < 1e-5);

    shell.ok("generate --like dot/n20_000000.dot --method dag --count 20 --seed 1 -o like.bin");
    let own: Vec<_> = dags(&shell, "like.bin").iter().map(Dag::shape).collect();
    let is_within = |shape: &Vec<(Constraint, std::ops::RangeInclusive<usize>)>| {
        shape.iter().zip(dag.shape()).all(|((_, found), (_, asked))| asked.contains(found.end()))
    };
    assert!(own.len() == 20 && own.iter().all(is_within));
}

/// The fixtures are from a pilot that watched no arcs, the chain under both single ends, and pilots with no audit.
fn files_of_corrected_requests_open_with_a_warning_and_are_not_resumed(length: Length) {
    let shell = Shell::new();
    let regular = "-n 32 --height 2 --minimal 16 --maximal 16 --covers 224 --max-in-degree 14 --max-out-degree 14";
    let files = [
        ("v2-frozen", regular, "990 steps are fewer"),
        ("v2-ends", "-n 100 --minimal 1 --maximal 1", "is not uniform"),
        (
            "v3-sources",
            "-n 100 --method dag --natural --minimal 50 --max-in-degree 4 --first 5",
            "known not to be uniform",
        ),
        ("v3-levels", "-n 90 --method dag --height 3 --first 5", "known not to be uniform"),
    ];
    for (name, flags, warning) in files.into_iter().skip(length.pick(3, 0)) {
        let kept = fixture(&format!("format-{name}.bin"));
        fs::copy(&kept, shell.0.path().join(name)).unwrap();
        let ran = shell.ok(&format!("verify {name}"));
        assert!(ran.err.contains(warning) && ran.err.contains("all ok"), "{}", ran.err);
        let ran = shell.run(&format!("generate {flags} --count 2 --resume -o {name}"), "");
        assert!(ran.err.contains("cannot resume") && shell.read(name) == fs::read(kept).unwrap());
    }
}
quick_and_long!(files_of_corrected_requests_open_with_a_warning_and_are_not_resumed);

fn advice_fits_the_request(length: Length) {
    let shell = Shell::new();
    if length == Length::Long {
        let ran = shell.ok("generate -n 100 --covers 2000 --max-in-degree 60 --count 0 --seed 1");
        let (_, advice) = ran.err.split_once("What may help").unwrap();
        assert!(
            advice.contains("bound on the width") && advice.contains("fewer covers"),
            "{advice}"
        );
        assert!(
            !advice.contains("bound on the covers") && !advice.contains("bound on the degrees")
        );
    }
    let project = "-n 30 --covers 52 --max-in-degree 3 --max-out-degree 3 --seed 1 --count 1000000";
    let mut child = shell.command(&format!("generate {project}")).spawn().unwrap();
    drop(child.stdout.take());
    let said = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(said.starts_with("note: --stream 5") && said.lines().count() == 1, "{said}");
}
quick_and_long!(advice_fits_the_request);

fn what_is_not_uniform_or_not_like_the_real_set_says_so(length: Length) {
    let shell = Shell::new();
    if length == Length::Long {
        let ran = shell
            .ok("generate -n 100 --natural --order-strength 0.25 --stream 4 --seed 1 --explain");
        let words = ["is not uniform", "a bound on the covers", "--method rangen"];
        assert!(
            words.iter().all(|part| ran.err.contains(part)) && !ran.err.contains("more steps"),
            "{}",
            ran.err
        );
    }
    shell.ok("generate -n 12 --method rangen --natural --order-strength 0.5 --count 600 --seed 1 -o rangen.bin");
    let ran = shell.run("check rangen.bin", "");
    assert!(
        ran.code == Some(3) && ran.out.contains("method rangen, which is not uniform"),
        "{}",
        ran.out
    );
    let note =
        |flags: &str| shell.ok(&format!("instances {flags} --count 1 --seed 1 --force -o set")).err;
    assert!(note("--preset j30").contains("note: prefer --preset j30 --natural"));
    assert!(
        !note("--preset j30 --natural").contains("note")
            && !note("--preset mmlib50-v2").contains("note")
    );
    assert!(Preset::Mmlib50.advice(true).unwrap().contains("mmlib50-v2"));
}
quick_and_long!(what_is_not_uniform_or_not_like_the_real_set_says_so);
