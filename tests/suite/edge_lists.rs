//! Ordinary edge lists must be read, and not only never misread.

use posetgen::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use crate::common::*;
use crate::reading::{outline, reading};

#[test]
fn names_and_comments_that_look_like_something_else() {
    for (text, expected) in [
        ("# source target\n1 2 5\n1 3 5\n", "3: 1<2, 1<3"),
        ("# Format: predecessor successor\na b 1\nb c 9\n", "3: a<b, b<c"),
        ("Size,Weight,1\na,b,2\nb,c,2\n", "5: Size<Weight, a<b, b<c"),
        ("Summary -> Requirements\na -> b\n", "4: Summary<Requirements, a<b"),
        ("0,b\nb,1\n", "3: 0<b, b<1"),
        ("u;v\n∅;a\nb;ab\n", "4: b<ab, ∅<a"),
        ("tail,head\nNa,H\nNO,K\n", "4: NO<K, Na<H"),
        ("to from\n{3} {}\n{3} {2}\n", "3: {2}<{3}, {}<{3}"),
        ("(0,0) < (1,0)\n(0,1) < (1,0)\n(1,1)\n", "4: (0,0)<(1,0), (0,1)<(1,0)"),
        ("1|2|3 12|3\n12|3 123\n", "3: 12|3<123, 1|2|3<12|3"),
        ("parse() -> next()\nexit() -> init()\n", "4: exit()<init(), parse()<next()"),
        ("job -> dependencies\ndependencies -> a\n", "3: dependencies<a, job<dependencies"),
        ("W J\nV W\nI J\nU I\n", "5: I<J, U<I, V<W, W<J"),
        ("a b\ntask requirements\ntask b\n", "4: a<b, task<b, task<requirements"),
        ("source,target\nsource,a\na,sink\n", "3: a<sink, source<a"),
        ("Start,3\n2,4\n3,4\n", "4: 2<4, 3<4, Start<3"),
        (
            "graph.dot,graph.png\nmain.c,main.o\ngraph.png,all\n",
            "5: graph.dot<graph.png, graph.png<all, main.c<main.o",
        ),
    ] {
        assert_eq!(
            reading(text, None).unwrap_or_else(|error| error.to_string()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn what_may_be_a_name_or_not_is_refused() {
    for (text, cause) in [
        ("# target source\n1 2\n", "a comment or the header"),
        ("# source target\n1 1 2\n2 1 3\n", "a comment or the header"),
        ("# id source target\n10 1 2\n20 1 3\n", "a comment or the header"),
        ("A,0\nB,A\nC,B\n", "a mark for none"),
        ("A,∅\nB,A\nC,B\n", "a mark for none"),
        ("A,None\nB,C\nC,D\n", "a mark for none"),
        ("u,v\nAny,None\nAny,bool\n", "a mark for none"),
        ("course prerequisite\na 0\nb 0\nb a\n", "0 may mean none"),
        ("s a\na b\n1 2\n", "titles or edges"),
        ("lint docs\nlint build\ntask requirements\nbuild all\n", "stands above the header"),
    ] {
        assert_fails(reading(text, None), cause);
    }
}

fn an_ordinary_edge_list_is_read_back_the_same(length: Length) {
    // Each vocabulary goes up from its least name, as the natural posets do.
    let vocabularies = [
        "checkout/configure/install-dependencies/build/test/package/deploy",
        "Intro to Programming/Calculus I/Data Structures/Calculus II/Algorithms/Linear Algebra/Thesis",
        "data.csv/graph.dot/results.jsonl/plot.png/paper.tex/paper.pdf/all",
        "libc6:amd64/libstdc++6/numpy==1.26/six/python-dateutil/pandas/g++",
        "Age/Smoking/Weight/Tar/Cancer/Cost/Outcome",
        "{}/{a}/{b}/{c}/{a,b}/{a,c}/{a,b,c}",
        "∅/a/b/c/ab/ac/abc",
        "0/a/b/c/d/e/1",
        "(0,0)/(0,1)/(1,0)/(1,1)/(0,2)/(2,0)/(2,2)",
        "v1/v2/v3/v4/v5/v6/v7",
        "需求/设计/开发/测试/评审/部署/上线",
    ];
    let comments = [
        "",
        "# edges\n",
        "# source target\n",
        "# edge list: from to\n",
        "# u v: u must come before v\n",
    ];
    let headers = [
        None,
        None,
        Some(["from", "to"]),
        Some(["Source", "Target"]),
        Some(["predecessor", "successor"]),
    ];
    let posets = (5..8).flat_map(|n| generator(&Request::new(n, 1).natural(true)).take(60));
    let posets: Vec<_> = posets.filter(|poset| poset.component_count() == 1).collect();
    let cases = (
        select(posets),
        select(vocabularies.to_vec()),
        select(vec![" ", "\t", ",", ", ", ";", "|", " -> ", " < "]),
        (select(comments.to_vec()), select(headers.to_vec())),
    );
    let outcome = TestRunner::new(seeded(length.pick(200, 1500))).run(
        &cases,
        |(poset, names, separator, (comment, header))| {
            let names: Vec<_> = names.split('/').collect();
            let edges: Vec<_> = poset.covers().iter().map(|&(i, j)| [names[i], names[j]]).collect();
            let mark = separator.trim().chars().next().unwrap_or(' ');
            let quoted =
                |name: &str| if name.contains(mark) { format!("\"{name}\"") } else { name.into() };
            let rows =
                header.iter().chain(&edges).map(|ends| ends.map(quoted).join(separator) + "\n");
            let text = comment.to_string() + &rows.collect::<String>();
            let found = reading(text.clone(), None).unwrap_or_else(|error| error.to_string());
            prop_assert_eq!(found, outline(&poset, |x| names[x].into()), "{}", text);
            Ok(())
        },
    );
    outcome.unwrap();
}
quick_and_long!(an_ordinary_edge_list_is_read_back_the_same);
