//! What a file holds is kept, or its loss is reported, or it is refused. The small files here are model-written.

use crate::command::Shell;

const DEADLINE: &str = "2\t1\t0\t0\t9\n0\t1\t2\t1\t2\t[0]\t[0]\n1\t1\t1\t3\t[3]\n2\t1\t1\t3\t[4]\n3\t1\t0\n\
    0\t1\t0\t0\n1\t1\t3\t5\n2\t1\t4\t6\n3\t1\t0\t0\n2\n";
#[cfg(unix)]
const MULTI_MODE: &str = "n_res = 2; rcap = [4, 6]; rtype = [1, 2]; n_tasks = 3; modes = [1..2, {3}, {4}];\n\
    succ = [{}, {1}, {}]; n_opt = 4; dur = [5, 3, 2, 7]; rreq = [| 2, 4, 1, 1 | 1, 4, 1, 0 |];";

#[test]
fn an_investment_problem_is_refused_by_name_and_its_network_is_read() {
    let shell = Shell::new();
    shell.put("a.sch", DEADLINE);
    shell.refuses("convert a.sch -o b.sch", "resource investment problem");
    assert_eq!(shell.ok("stats a.sch --per-poset --csv").out.lines().count(), 2);
}

#[test]
fn what_is_no_part_of_a_problem_is_named() {
    let shell = Shell::new();
    let line = |more: &str| {
        format!(
            "<number of tasks>\n2\n<task times>\n1 4\n2 5\n<precedence relations>\n1,2\n{more}<end>\n"
        )
    };
    for (format, text, named) in [
        ("alb", line("<number of stations>\n2\n"), "left out: <number of stations>"),
        ("alb", line(""), "alb needs a cycle time"),
        ("alb", line("<setup times forward>\n1,2:3\n"), "<setup times forward>"),
        ("dot", "digraph { 1 [size=2, alpha=0.1, label=compile] }".into(), "label"),
        ("dot", "digraph { compile [size=2] }".into(), "job compile becomes job 1"),
        (
            "dzn",
            "n_res=1; rc=[1]; n_tasks=1; d=[2]; rr=[|1|]; suc=[{}]; due=[2]; n_dc=1;".into(),
            "due, n_dc",
        ),
        (
            "sch",
            "1 1 0 0\n0 1 1 1 [0]\n1 1 1 2 [1]\n2 1 0\n0 1 0 0\n1 1 3 1\n2 1 0 0\n1\n".into(),
            "1 of the jobs end after",
        ),
    ] {
        shell.put(&format!("a.{format}"), &text);
        let said = shell.ok(&format!("convert a.{format} --force -o b.{format}")).err;
        assert!(said.contains("warning: ") && said.contains(named), "{text}: {said}");
        assert_eq!(shell.ok(&format!("convert -q b.{format} --force -o c.{format}")).err, "");
    }
}

#[test]
fn psplibs_terms_are_kept_or_named_and_subfolders_are_named() {
    let shell = Shell::new();
    shell.put("a.rcp", "3 1\n1\n0 0 1 2\n5 1 1 3\n0 0 0\n");
    let own = shell.ok("convert a.rcp --format sm -o -").out;
    let dated = own.replace("      0        5        0 ", "      2       38       26 ");
    assert_ne!(dated, own);
    std::fs::create_dir_all(shell.0.path().join("set/more")).unwrap();
    shell.put("set/a.sm", &dated);
    assert!(shell.ok("convert set --format mm -o same").err.contains("more is a subfolder"));
    assert_eq!(shell.files("same")["a.mm"], dated);
    assert!(shell.ok("convert set/a.sm -o b.rcp").err.contains("due date or tardiness cost"));
}

#[test]
fn repeated_arcs_and_the_longest_durations_are_kept() {
    let shell = Shell::new();
    shell.put("a.dot", "digraph G { 1 [size=2]; 2 [size=3]; 1->2 [size=5]; 1->2 [size=7]; }");
    let kept = shell.ok("convert a.dot --format dot -o -").out;
    assert!(kept.contains("1 -> 2 [size=\"5\"]\n  1 -> 2 [size=\"7\"]"));
    assert!(shell.ok("convert a.dot --format rcp -o -").out.contains("2 0 2 3 3\n"));
    shell.put("long.rcp", "3 1\n1\n0 0 1 2\n2147483647 1 1 3\n0 0 0\n");
    shell.ok("convert long.rcp -o long.alb");
    assert!(shell.ok("convert long.alb --format rcp -o -").out.contains("\n2147483647 0 1 3\n"));
}

#[test]
fn daggens_large_sizes_are_scaled() {
    let shell = Shell::new();
    shell.put(
        "a.dot",
        "digraph G { 1 [size=\"41230000000\"]; 2 [size=\"9800000000\"]; 1 -> 2 [size=\"500\"] }",
    );
    let ran = shell.ok("convert a.dot --format dot -o -");
    assert!(
        ran.err.contains("divided by 100,")
            && ran.out.contains("412300000")
            && ran.out.contains("\"5\"")
    );
    assert!(
        shell.ok("instances --like-problem a.dot --seed 1 -o like").err.contains("divided by 100,")
    );
    shell.put("a.csv", "1,0\n2,41230000000\n");
    shell.refuses("validate a.dot a.csv", "scaled down");
}

#[cfg(unix)]
#[test]
fn shrinking_keeps_what_the_failure_needs_and_names_what_the_output_lacks() {
    let shell = Shell::new();
    let shrink = |name: &str, text: &str, output: &str, pattern: &str| {
        shell.put(name, text);
        shell.put("test.sh", &format!("! grep -Eq '{pattern}' \"$1\""));
        let said = shell.ok(&format!("shrink {name} -o {output} -- sh test.sh")).err;
        (shell.files(".")[output].clone(), said)
    };
    let repeated = "5 1\n3\n0 0 2 2 3\n3 2 2 4 4\n2 2 1 5\n1 0 1 5\n0 0 0\n";
    assert!(shrink("a.rcp", repeated, "small.rcp", " 2 ([0-9]) \\1$").0.starts_with("4 1\n"));
    assert!(
        shrink("a.rcp", repeated, "small.stg", " ").1.contains("warning: stg holds no resources")
    );
    let graph =
        "digraph { 1 [size=2]; 2 [size=3]; 3 [size=3]; 1 -> 2 [size=\"4\"]; 2 -> 3 [size=\"75\"] }";
    assert!(shrink("a.dot", graph, "small.dot", "75").0.contains("1 -> 2 [size=\"75\"]\n}"));
    assert!(
        shrink("a.dzn", MULTI_MODE, "small.mm", "modes = .*[0-9], ?[0-9]|1[.][.]2")
            .0
            .contains("sink ):  3\n")
    );
    shell.ok("convert a.dzn -o b.dzn");
    assert_eq!(
        shell.ok("convert a.dzn --format mm -o -").out,
        shell.ok("convert b.dzn --format mm -o -").out
    );
}
