//! Files that people have: each kind is read rightly, or refused with no advice that misleads.

use std::io::Cursor;

use posetgen::*;

use crate::common::*;
use crate::reading::reading;

const TASKS: &str = "ID,Name,Days,Predecessors\n1,Plan,2,\n2,Buy,1,1\n";

#[track_caller]
fn assert_reads(text: &str, options: impl Into<ReadOptions>, expected: &str) {
    let found = reading(text, options).unwrap_or_else(|error| error.to_string());
    assert_eq!(found, expected, "{text}");
}

#[test]
fn a_table_ends_where_another_or_its_totals_begin() {
    for below in [
        "\n\nID,Name,Default role,e-mail\n10,Crew A,undefined,\n",
        ",,,\nID,Name,Role,Phone\n1,Ann,,\n2,Bob,,\n",
        "ID,Name,Role,Phone\n7,Ann,,\n",
        "\nStaff\nResource,Email\nAnn,a@b\n",
    ] {
        assert_reads(&format!("{TASKS}{below}"), None, "2: 1<2");
    }
    assert_reads(&format!("{TASKS}\n3,Work,4,\n\n4,Name,1,2\n"), None, "4: 1<2, 2<4");
    assert_reads("from,to\na,b\n\nname,owner\na,Ann\n", None, "2: a<b");
    assert_reads("from,to,days\na,b,2.5\nTotal,,2.5\n", None, "2: a<b");
    assert_reads("from;to;days\na;b;2\n;Sum:;2\n", None, "2: a<b");
    assert_reads("a,b,1\nb,c,2\nTOTAL,,3\n", None, "3: a<b, b<c");
    assert_reads("load,add\nsum\n", None, "3: load<add");
    assert_reads("a,sum,1\nsum,7,1\n", None, "3: a<sum, sum<7");
    for (text, cause) in [
        (
            format!("{TASKS}\nFoo,Bar,Baz,\nx,y,z,\n"),
            "line 5: this may be a task, a note or a second table",
        ),
        (format!("{TASKS}\nExported by Ann\n"), "a note or a second table"),
        (format!("{TASKS}\nTask,Owner,Successors\nx,Ann,y\n"), "a second table"),
        ("a,b\nb,c\n\nname,owner\na,Ann\n".into(), "a second table"),
        ("from,to\n1,2\n2,3\nTotal,2\n".into(), "row of totals"),
    ] {
        assert_fails(reading(text, None), cause);
    }
}

#[test]
fn marks_between_thousands_are_told_from_decimals() {
    for (text, expected) in [
        ("1\t2\n3\t1,000\n", "4: 1<2, 3<1,000"),
        ("1 2\n3 1,000\n", "4: 1<2, 3<1,000"),
        ("1;2\n3;1.000\n1000;5\n", "5: 1.000<5, 1<2, 3<1.000"),
        ("1,\"5,000\"\n2,\"7,000\"\n", "4: 1<5,000, 2<7,000"),
        ("1,000;2,000\n2,000;3,000\n", "3: 1<2, 2<3"),
        ("1,2.000\n2,3.000\n", "3: 1<2, 2<3"),
        ("ID;Predecessors\n1;\n1.000;1\n2;1.000\n", "3: 1000<2, 1<1000"),
    ] {
        assert_reads(text, None, expected);
    }
}

#[test]
fn preambles_links_weights_and_further_dialects_are_read() {
    let labels: String = (0..12).map(|k| format!("Field {k},Ann,,\n")).collect();
    let prose = "Plan of works\nMade for the board\nDraft\nNot binding\nSecond issue\nAsk Ann\n";
    for (text, expected) in [
        (format!("{labels}{TASKS}"), "2: 1<2"),
        (format!("{prose}{TASKS}"), "2: 1<2"),
        (format!("{prose}source;target\na;b\n"), "2: a<b"),
        (format!("{prose}1,2\n2,3\n"), "3: 1<2, 2<3"),
        ("My plan\n3\na,b\n".into(), "3: a<b"),
        (
            "ID,Predecessors\n0,\n1,0-FS=P1D\n2,1-SS\n3,1;2-FS=P-1D\n4,3-FF>P0D\n".into(),
            "5: 0<1, 1<2, 2<3, 3<4",
        ),
        (
            "Task,Predecessors\n\"Pour, cure\",\nDig,\nRoof,\"Dig, Pour, cure\"\n".into(),
            "3: Dig<Roof, Pour, cure<Roof",
        ),
        ("job,a,b,c\na,0,12,0\nb,0,0,0.5\nc,0,0,0\n".into(), "3: a<b, b<c"),
        (";a;b;c\na;4;1,5;0\nb;0;2;0\nc;0;-3;1\n".into(), "3: a<b, c<b"),
        (",0,1,2\n0,0,7,0\n1,0,0,7\n2,0,0,0\n".into(), "3: 0<1, 1<2"),
        ("0 3 7 9\n0 0 0 2\n0 0 0 0\n0 0 0 0\n".into(), "4: 0<1, 0<2, 1<3"),
        ("from,to,w\n1,2,5\n2,3,7\n3,4,1\n".into(), "4: 1<2, 2<3, 3<4"),
        ("0 4 7 2 9\n-1 0 3 5 1\n-1 -1 0 6 2\n-1 8 3 0 4\n-1 -1 -1 -1 0\n".into(), "3: 2<3"),
        ("3\n5\n2\n9\n1,3\n-1,-1\nLeft out:\n1,2\n".into(), "3: 1<3"),
        ("/* a */ n_tasks = 2; % b\nsucc = array1d(1..2, [{2}, /* ; */ {}]);".into(), "2: 1<2"),
        (
            r#"{"nodes": [{"id": "NaN", "x": NaN}, {"id": "b", "x": [-Infinity]}],
                "links": [{"source": "NaN", "target": "b", "w": Infinity}]}"#
                .into(),
            "2: NaN<b",
        ),
    ] {
        assert_reads(&text, None, expected);
    }
    assert_reads("0 2 0\n0 0 0.5\n0 0 0\n", Some(InputFormat::Matrix), "3: 0<1, 1<2");
    assert_reads("0 5 9\n-1 0 2\n-1 -1 0\nEOF\n", Some(InputFormat::Sop), "1: ");
}

#[test]
fn flags_set_the_first_row() {
    let [edges, headed] = [InputFormat::Edges, InputFormat::HeadedEdges].map(Some);
    assert_reads("source target\ntarget practice\n", edges, "3: source<target, target<practice");
    assert_reads("source target\ntarget practice\n", headed, "2: target<practice");
    assert_reads("from,to\na,b\n", edges, "2: a<b");
    assert_reads("v,u\nu,a\n", headed, "2: a<u");
}

#[test]
fn advice_is_given_only_where_it_is_right() {
    let tetrad = "Graph Nodes:\nA;B;C\n\nGraph Edges:\n1. A --> B\n2. B --> C\n";
    for (text, cause) in [
        (tetrad, "Tetrad"),
        ("1. A --> B\n2. B --> C\n", "Tetrad"),
        ("<?xml version=\"1.0\"?>\n<adag name=\"x\">\n<job id=\"1\"/>\n</adag>\n", "DAX"),
        ("{\n\"schemaVersion\": \"1.5\",\n\"workflow\": {\"tasks\": []}\n}\n", "WfCommons"),
        ("Task,Predecessors\n\"Pour, cure\",\nRoof,Pour, cure\n", "a piece of a name"),
        ("ID,Predecessors\n1,\n2,1-XY~3\n", "has no row"),
        ("Task,Predecessors\nA,\nB,\nC,A then B\n", "has no row"),
        ("Task,Days,Predecessors\nA,1,tbd\nB,1,A\n", "has no row"),
        ("a: b\nb: c\n", "some other format"),
        ("A,None\nB,A\n", "a mark for none"),
    ] {
        let said = reading(text, None).unwrap_err().to_string();
        assert!(said.contains(cause) && !said.contains(" --"), "{said}");
    }
    assert_fails(reading(tetrad, Some(InputFormat::Edges)), "Tetrad");
    assert_reads(
        "1. Dig -> 2. Pour\n2. Pour -> 3. Roof\n",
        None,
        "3: 1. Dig<2. Pour, 2. Pour<3. Roof",
    );

    let options = ReadOptions::default;
    for (text, advice, followed, expected) in [
        (
            "Task,Predecessors\nA,\nB,Z\n",
            "--allow-missing",
            options().allow_missing(true),
            "3: Z<B",
        ),
        ("Task,Days,Predecessors\nA,1,\nB,2,1\n", "--key-column 0", options().key("0"), "2: 1<2"),
        (
            "from,to\n1/2,1/4\n",
            "--input-format edges",
            options().format(InputFormat::Edges),
            "2: 1/2<1/4",
        ),
    ] {
        let said = reading(text, None).unwrap_err().to_string();
        assert!(said.contains(advice) && said.matches(" --").count() == 1, "{said}");
        assert_reads(text, followed, expected);
    }
}

#[test]
fn the_summary_has_the_dialect_and_what_was_counted() {
    let told = |text: &str| {
        Sample::from_text(Cursor::new(text.to_owned()), "a", None).unwrap().dialects().concat()
    };
    assert_eq!(
        told(&format!("Plan\n{TASKS}\nID,Name,Role\n9,Ann,x\n")),
        "a as a task table with key \"ID\", predecessors \"Predecessors\"; cells between \",\", \
         rows from line 3 to before line 6, names in any case"
    );
    assert!(
        told("1\t2\n")
            .ends_with("column 2; cells between tabs, rows from line 1 to the end, numbers from 1")
    );
    let hidden = "digraph { a -> b [style=invis]; { edge [style=\"invis\"]; b -> c; c -> d [style=bold] } d -> e }";
    assert!(told(hidden).ends_with("style=invis counted: 2 of 4"));
    assert_eq!(told("digraph { a [style=invis]; a -> b }"), "");
    let project = "n_tasks = 3; d = [0, 4, 0]; suc = [{2}, {3}, {}];";
    assert!(
        told(project).contains("tasks 1 and 3 counted")
            && told(&project.replace("[0", "[1")).is_empty()
    );

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.dot"), "digraph { a }").unwrap();
    std::fs::write(folder.path().join("b.dot"), hidden).unwrap();
    assert!(
        matches!(&Sample::open(&folder).unwrap().readings()[..], [one] if one.contains("b.dot"))
    );
}
