//! A schedule gets its true verdict or a refusal, however it was printed. The texts are model-written.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::command::Shell;
use crate::common::{Length, quick_and_long};
use crate::judge::{drawn, is_feasible};

/// Jobs 2 and 3 take 2 and 5, and cannot overlap.
const TWO: &str = "4 1\n1\n0 0 2 2 3\n2 1 1 4\n5 1 1 4\n0 0 0\n";

#[test]
fn what_solvers_print_is_read() {
    let shell = Shell::new();
    shell.put("two.rcp", TWO);
    // With S for the start of job 3, and E for its end.
    for text in [
        "Job ID Start End\n2 0 2\n3 S E\n",
        "rank,job_number,start\n1,3,S\n2,2,0\n",
        "job mode start\n2\t1\t0\n3\t1\tS\n",
        "job,mode,start_day\n2,1,0\n3,1,S\n",
        "Activity,ES,EF\n2,0,2\n3,S,E\n",
        "2,0,2\n3,S,E\n",
        "Instance,437\njob,start\n2,0\n3,S\n",
        "job start\n----------\n2 0\n3 S\n=========\n",
        "4\n1 0\n2 0\n3 S\n4 E\nSolved in 3 seconds\n",
        "# job end start\n2 2 0\n3 E S\n",
        "   job  finish  start\n0    2  2  0\n1    3  E  S\n",
        "s = [5, 0];\n----------\ns = [0, S];\nmakespan = E;\n----------\n==========\n",
        "start = array1d(1..4, [0, 0,\n S, E]);\n",
        "2 5\n3 0\n----------\n2 0\n3 S\n----------\n",
        "{\"makespan\": E, \"starts\": [0, 0, S, E]}",
        "log\n{\"schedule\": [{\"task\": 3, \"start\": S}, {\"task\": 2, \"start\": 0}]}\ndone\n",
        "{\"job\": 2, \"start\": 0}\n{\"job\": 3, \"start\": S}\n",
        "{\"job\":{\"0\":2,\"1\":3},\"start\":{\"0\":0,\"1\":S}}",
        "{2: 0, 3: S}\n",
        "[(2, 0), (3, S)]\n",
        "[0 0 S E]\n",
        "0 0 S E\n",
        "0\nS\n",
        "Start times: 0 0 S E\nMakespan: E\n",
        "Job 2 starts at 0 and ends at 2\nJob 3 starts at S and ends at E\n",
        "Job 2: 0\nJob 3: S\n",
        "s[2] = 0.0\ns[3] = S.0000001\noptimal\n",
        "task;start\nJ2;0\nJ3;S\n",
        "name,job,start\ndig,2,0\npour,3,S\n",
        "s = [0: 0, 1: 0, 2: S, 3: E];\n",
        "2 0\n3 S\n4 solutions in 2 s\n",
        "job start\n2 5\n3 0\nA better one\njob start\n2 0\n3 S\n",
        "Activity  Start Time  End Time  Resource Usage\n2 0 2 1\n3 S E 1\n",
        "Best schedule:\n2 -> 0\n3 -> S\n",
    ] {
        for (start, end, code) in [("2", "7", 0), ("1", "6", 3)] {
            let (mut filled, mut last) = (String::new(), ' ');
            for (place, letter) in text.char_indices() {
                let is_alone =
                    !last.is_alphabetic() && !text[place + 1..].starts_with(char::is_alphabetic);
                filled += &match letter {
                    'S' if is_alone => start.into(),
                    'E' if is_alone => end.into(),
                    _ => letter.to_string(),
                };
                last = letter;
            }
            let ran = shell.run("validate two.rcp -", &filled);
            assert!(
                ran.code == Some(code) && ran.err.starts_with("reading "),
                "{filled:?}: {}{}",
                ran.out,
                ran.err
            );
        }
    }
    shell.put(
        "names.dot",
        "digraph { load [size=2]; total_sales [size=3]; \"=a,b\" [size=1]; load -> total_sales }",
    );
    assert_eq!(shell.run("validate names.dot -", &shell.ok("solve names.dot").out).code, Some(0));
}

#[test]
fn what_is_in_doubt_is_refused_and_flags_settle_it() {
    let shell = Shell::new();
    shell.put("two.rcp", TWO);
    for (text, cause, flags) in [
        ("job,start,end\n2,0,1\n3,2,3\n", "takes 2, which disagrees with an end of 1", ""),
        ("job,start\n2,\"1,000\"\n3,\"2,000\"\n", "mark for thousands", ""),
        ("job,start\n1,0\n2,2\n", "number the real jobs from 1", "--job-column 0"),
        ("Vorgang,Beginn\n2,0\n3,2\n", "no column is headed start", "--start-column beginn"),
        ("job,planned start,actual start\n2,0,0\n3,1,2\n", "both", "--start-column 3"),
        ("rank,start\n2,0\n3,2\n", "no column is headed job", "--job-column rank"),
        ("2 9 0 2\n3 9 2 7\n", "--start-column", "--job-column 1 --start-column 3 --end-column 4"),
        ("End times:\n2 2\n3 7\n", "End times", ""),
        ("job,start,mode\n2,0,0\n3,2,0\n", "count from 0", ""),
        ("x = [0, 2];\n", "expected rows", "--start-column x"),
        ("order = [3, 2]\nstart = [2, 0]\n", "no column is headed job", "--job-column order"),
        ("{\"finish\": {\"2\": 2, \"3\": 7}}\n", "stdin", ""),
        ("Completion times of the jobs in the best schedule:\n2 2\n3 7\n", "Completion", ""),
        ("job,start\n2,0\n3,2\nresource,peak\n1,1\n", "second table", ""),
        ("s = [0, 0,\n", "cut short", ""),
        ("=====UNSATISFIABLE=====\n", "no schedule", ""),
    ] {
        let ran = shell.run("validate two.rcp -", text);
        assert!(ran.code == Some(1) && ran.err.contains(cause), "{text:?}: {}{}", ran.out, ran.err);
        let ran = shell.run(format!("validate two.rcp - {flags}").trim_end(), text);
        assert!(flags.is_empty() || ran.code == Some(0), "{text:?}: {}{}", ran.out, ran.err);
    }
}

fn a_random_layout_gets_its_true_verdict_or_a_refusal(length: Length) {
    const HEADINGS: [&[&str]; 7] = [
        &["job", "Job ID", "task", "id", "activity_no", "Vorgang"],
        &["start", "Start Time", "begin", "startTime", "ES", "Anfang"],
        &["mode", "Mode", "m", "mode_id", "Modus"],
        &["end", "Finish Time", "completion", "EF", "Ende"],
        &["duration", "dur", "Dauer"],
        &["rank", "order", "#", "Platz"],
        &["machine", "cost", "latest start", "due date"],
    ];
    let (shell, mut random, mut expected) =
        (Shell::new(), Xoshiro256PlusPlus::seed_from_u64(1), Vec::new());
    let problems = [drawn(5, "resources 1", 20), drawn(5, "modes 3 resources 1", 20)].concat();
    for name in ["set", "answers"] {
        std::fs::create_dir(shell.0.path().join(name)).unwrap();
    }
    for case in 0..length.pick(600, 10_000) {
        let mut below = |bound: usize| random.random_range(0..bound);
        let problem = &problems[below(problems.len())];
        let known = problem.schedule().unwrap();
        let (mut starts, modes) = (known.starts().to_vec(), known.modes());
        starts[1 + below(5)] /= 1 + below(3) as u64;
        let mut columns =
            Vec::from_iter((0..7).filter(|&column| {
                column < 2 || column == 2 && problem.modes(1) > 1 || below(3) == 0
            }));
        let mut jobs = Vec::from_iter(if below(2) == 0 { 0..7 } else { 1..6 });
        for items in [&mut columns, &mut jobs] {
            (1..items.len() * below(2)).for_each(|last| items.swap(last, below(last + 1)));
        }
        let mut rows = Vec::from_iter((below(5) > 0).then(|| {
            Vec::from_iter(
                columns
                    .iter()
                    .map(|&column| HEADINGS[column][below(HEADINGS[column].len())].to_owned()),
            )
        }));
        for (rank, &job) in (1..).zip(&jobs) {
            let duration = u64::from(problem.mode(job, modes[job] as usize).0);
            let values = [
                job as u64 + 1,
                starts[job],
                u64::from(modes[job]) + 1,
                starts[job] + duration,
                duration,
                rank,
                below(30) as u64,
            ];
            rows.push(columns.iter().map(|&column| values[column].to_string()).collect());
        }
        let separator = [",", ";", "\t", " ", "  ", " | "][below(6)];
        let [above, beneath] = [
            ["", "Instance 12\n", "# by tabu search\n", "7\n"],
            ["", "makespan 31\n", "==========\n", "Done in 2 s.\n"],
        ]
        .map(|lines| lines[below(4)]);
        let body = String::from_iter(rows.iter().map(|row| row.join(separator) + "\n"));
        shell.put(
            &format!("set/p{case}.mm"),
            &problem.try_render(posetgen::InstanceFormat::Mm).unwrap(),
        );
        shell.put(&format!("answers/p{case}.txt"), &format!("{above}{body}{beneath}"));
        let makespan = jobs
            .iter()
            .map(|&job| starts[job] + u64::from(problem.mode(job, modes[job] as usize).0))
            .max()
            .unwrap();
        starts[6] = makespan;
        expected.push((
            format!(
                ",{},{makespan},",
                if is_feasible(problem, &starts, modes) { "feasible" } else { "infeasible" }
            ),
            body,
        ));
    }
    let table = shell.run("validate set answers --csv", "").out;
    assert_eq!(table.lines().count(), expected.len() + 1);
    let verdicts =
        table.lines().skip(1).zip(&expected).filter(|(row, _)| !row.contains(",unreadable,"));
    let (right, wrong): (Vec<_>, Vec<_>) =
        verdicts.partition(|(row, (verdict, _))| row.contains(verdict));
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(2 * right.len() > expected.len(), "{}", right.len());
}
quick_and_long!(a_random_layout_gets_its_true_verdict_or_a_refusal);
