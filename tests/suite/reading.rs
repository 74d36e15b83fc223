//! Reading the files that users have. The samples are our own, in the dialects of the real ones.

use std::fs;
use std::io::Cursor;

use posetgen::*;
use proptest::prelude::*;

use crate::common::*;

fn open(text: impl Into<Vec<u8>>, format: Option<InputFormat>) -> Result<Sample<'static>> {
    Sample::from_text(Cursor::new(text.into()), "input", format)
}

/// The size, then the covers by name.
pub fn outline(poset: &Poset, name: impl Fn(usize) -> String) -> String {
    let mut covers: Vec<_> =
        poset.covers().iter().map(|&(i, j)| format!("{}<{}", name(i), name(j))).collect();
    covers.sort();
    format!("{}: {}", poset.n(), covers.join(", "))
}

/// The outline of what a text is read as.
pub fn reading(text: impl Into<Vec<u8>>, options: impl Into<ReadOptions>) -> Result<String> {
    let sample = Sample::from_text_with(Cursor::new(text.into()), "input", &options.into())?;
    let (poset, names) = sample.into_named_poset()?;
    Ok(outline(&poset, |x| names[x].clone()))
}

const SM: &str = "\
*****\nfile with basedata : x.bas\n*****\njobs (incl. supersource/sink ):  6\nRESOURCES\n*****\n\
PRECEDENCE RELATIONS:\njobnr.    #modes  #successors   successors\n 1 1 2  2 5\n 2 1 2  3 4\n 3 1 1  6\n\
 4 1 1  6\n 5 1 1  6\n 6 1 0\n*****\nREQUESTS/DURATIONS:\n";
const MM: &str = "\
jobs  (incl. supersource/sink ):\t6\nPRECEDENCE RELATIONS:\njobnr. #modes #successors successors\n\
1\t1\t2\t\t2 5 \n2\t3\t2\t\t4 3 \n3\t3\t1\t\t6 \n4\t3\t1\t\t6 \n5\t3\t1\t\t6 \n6\t1\t0\t\t\n*****\n";
const RCP: &str = "6\t1\n\n9\n\n0 0 2 2\n 5\n3 1 2 3 4\n1 1 1 6\n2 1 1 6\n2 0 1 6\n0 0 0\n";
const STG: &str = " 4\n 0 0 0\n 1 3 1 0\n 2 1 1 1\n 3 2 1 1\n 4 2 1 0\n 5 0 3 2 3 4\n# Tasks : 4\n";
const ALB: &str = "\
<number of tasks>\n4\n\n<cycle time>\n9\n\n<order strength>\n0,333\n\n<task times>\n1 3\n2 1\n3 2\n4 2\n\n\
<precedence relations>\n1,2\n1,3\n\n<end>";
const DAGGEN: &str = "\
// made up\ndigraph G {\n  1 [size=\"5\", alpha=\"0.1\"] \n  1 -> 3 [size =\"2\"]\n  1 -> 2 [size =\"2\"]\n  4 [size=\"1\"]\n}\n";
const DOT: &str = "\
/* a\n plan { */ Strict DiGraph \"p\" { graph [rankdir=LR]; Node [shape=box, label=<<b>x</b>>];;\n\
# note\n a [label=\"Béton \\\"coulé\\\"\"]; {a} -> {RANK=same; b:p:n Étage} -> subgraph s { \"d\" + \"e\" } };";
const GRAPHML: &str = "\
<?xml version='1.0'?>\n<graphml xmlns='x'><key id='d0' for='node' attr.name='label'/>\n\
<graph edgedefault='directed'><node id='n0'><data key='d0'>R&amp;D &#233;</data></node>\n\
<edge source='n0' target='n1'/><node id='n1'/><node id='n2'><graph><node id='n3'/></graph></node></graph></graphml>";

const TGFF: &str = "\
@HYPERPERIOD 9\n@GRAPH 0 {\n\tPERIOD 9\n\tTASK a\tTYPE 1\n\tTASK b\tTYPE 2\n\tTASK c\tTYPE 1\n\
\tARC x \tFROM a  TO  c TYPE 0\n\tHARD_DEADLINE d ON c AT 9\n}\n@CORE 0 {\n# price\n 1.5\n 0 0 3.5\n}\n";
const SOP: &str = "\
NAME: x\nTYPE: SOP\nDIMENSION: 5\nEDGE_WEIGHT_SECTION\n5\n0 0 0 0 99\n-1 0 7 -1 0\n-1 3 0 1 0\n-1 2 2 0 0\n\
-1 -1 -1 -1 0\nEOF\n";
const NODE_LINK: &str = "\
{\"directed\": true, \"graph\": {}, \"nodes\": [{\"id\": \"a {\"}, {\"id\": 1}, {\"id\": \"1\", \"label\": \"c\"}],\n\
\"links\": [{\"w\": 2, \"source\": \"a {\", \"target\": \"1\"}]}";
const SCH: &str = "\
3 1 0 0\n0 1 2 1 3 [0] [0]\n1 1 2 2 3 [4] [0]\n2 1 2 1 4 [-9] [2]\n3 1 1 4 [1]\n4 1 0\n\
0 1 0 0\n1 1 3 1\n2 1 2 1\n3 1 1 1\n4 1 0 0\n2\n";
const DZN: &str = "n_res = 1;\n% note\nn_tasks = 4;\nsuc = [ { 2,\n 3 }, 3..4, {  }, {} ];\n";

const SAMPLES: &[(&str, &str)] = &[
    (TGFF, "3: a<c"),
    ("3\n5\n2\n9\n1,3\n-1,-1\n", "3: 1<3"),
    ("3\n5\n2\n9\n1,3\n2,3\n", "3: 1<3, 2<3"),
    (SOP, "3: 4<2"),
    (NODE_LINK, "3: a {<c"),
    (SCH, "3: 1<2"),
    (DZN, "4: 1<2, 2<3, 2<4"),
    ("digraph { a, b -> c, d; e, f [shape=box] }", "6: a<c, a<d, b<c, b<d"),
    ("digraph { subgraph s {b {c}} a -> subgraph s {} {subgraph s {}} -> d }", "4: a<b, a<c"),
    (
        "digraph { \"r\\ns\" -> a; b -> \"r s\"; \"x\\\\y\" -> \"x\\y\" }",
        "6: b<r s, r s<a, x\\y<x\\y",
    ),
    (",a,b,c\nb,0,0,1\na,0,1,0\nc,0,0,0\n", "3: a<b, b<c"),
    ("task,a,b\nb,1,0\na,0,0\n", "2: b<a"),
    ("id,0,1,2\n0,0,0,1\n1,1,0,0\n2,0,0,0\n", "3: 0<2, 1<0"),
    ("Task,Predecessors,Successors\nA,,B\nB,A,\nC,,A\n", "3: A<B, C<A"),
    ("#,Task,From,To,Predecessors\n1,Dig,1/1,1/2,0\n5,Pour,1/3,1/4,1FS+2d\n", "2: 1<5"),
    (
        "Activity | Immediate predecessor(s)\n--- | ---\nA | —\nB | None\nC | A and B\n",
        "3: A<C, B<C",
    ),
    ("course,prerequisite\nB,A\nC,A\nE,D\n", "5: A<B, A<C, D<E"),
    ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "3: a<b, b<c"),
    ("from,to\nTask #A,Task #B\n", "2: Task #A<Task #B"),
    ("1 < 2 < 3\n", "3: 1<2, 2<3"),
    ("a --> b;\nb --> c;\n", "3: a<b, b<c"),
    ("('a', 'b'),\n('b', 'c')\n", "3: a<b, b<c"),
    (SM, "4: 2<3, 2<4"),
    (MM, "4: 2<3, 2<4"),
    (RCP, "4: 2<3, 2<4"),
    (STG, "4: 1<2, 1<3"),
    (ALB, "4: 1<2, 1<3"),
    (DAGGEN, "4: 1<2, 1<3"),
    (DOT, "4: Béton \"coulé\"<b, Béton \"coulé\"<Étage, b<de, Étage<de"),
    (GRAPHML, "4: R&D é<n1"),
    ("0 1 1 0\n0 0 0 0\n0 0 0 0\n0 0 0 0\n", "4: 0<1, 0<2"),
    ("3\n1,1,1\n0,1,1\n0,0,1\n", "3: 0<1, 1<2"),
    ("011\n000\n000\n", "3: 0<1, 0<2"),
    (";a;b c;d\na;0;1;0\nb c;0;0;1\nd;0;0;0\n", "3: a<b c, b c<d"),
    ("0 1\n0 0\n", "2: 0<1"),
    ("{\n \"n\": 3,\n \"edges\": [[2, 0]]\n}", "3: 2<0"),
    ("4\n0 1\n0 2\n1 3\n", "4: 0<1, 0<2, 1<3"),
    ("5\n1 2\n1 3\n", "5: 1<2, 1<3"),
    ("4 3\n1 2\n2 3\n3 4\n", "4: 1<2, 2<3, 3<4"),
    ("# plan\n1\t2\n\n2,  4 # later\n% end\n", "4: 1<2, 2<4"),
    ("My plan;;\nvon;nach;\n1;2;\n;;\n2.0;3;\n", "3: 1<2, 2<3"),
    ("0 1 {}\n1 2 {'weight': 3}\n", "3: 0<1, 1<2"),
    ("1 2 0.5\n2 3 7\n", "3: 1<2, 2<3"),
    ("10 200\n200 30\n", "3: 10<200, 200<30"),
    (
        "pour slab,build walls\nBuild Walls,\"roof, tiled\"\ngarden\n",
        "4: build walls<roof, tiled, pour slab<build walls",
    ),
    ("\"pour slab\" walls\nwalls \"façade\"\n", "3: pour slab<walls, walls<façade"),
    ("dig hole -> plant tree\nplant tree -> water\n", "3: dig hole<plant tree, plant tree<water"),
    (",Target,Source,weight\n0,b,a,3\n1,c,b,4\n", "3: a<b, b<c"),
    ("Task;Next\nA;B\nB;C\n", "3: A<B, B<C"),
    ("Task,Start,Predecessors\nA,May,\nB,June,A\nC,July,\"A, B\"\n", "3: A<B, B<C"),
    ("start end\nend party\n", "3: end<party, start<end"),
    ("```\nlay bricks,roof\nlay\u{a0} bricks,doors\n```\n", "3: lay bricks<doors, lay bricks<roof"),
    ("1E+00,2E+00\n2,3\n", "3: 1<2, 2<3"),
    ("from,to\n\"pour\nslab\",walls\n5\" pipe,walls\n", "3: 5\" pipe<walls, pour slab<walls"),
    ("My plan\nas of last May\n0 1 0\n0 0 1\n0 0 0\n", "3: 0<1, 1<2"),
    ("Plan\n0,1,0,0\n0,0,1,0\n0,0,0,0\n0,0,0,0\n", "4: 0<1, 1<2"),
    ("from,to\n", "0: "),
    ("a A\nA b\n", "3: A<b, a<A"),
    ("sep=;\nFROM;TO\nStraße;Tür\nTür;Büro\n", "3: Straße<Tür, Tür<Büro"),
    ("Фундамент\tСтены дома\nСтены дома\tКрыша\n", "3: Стены дома<Крыша, Фундамент<Стены дома"),
];

#[test]
fn each_dialect_is_read_however_it_was_saved() {
    for &(text, expected) in SAMPLES {
        let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
            format!("{mark}{text}").encode_utf16().flat_map(order).collect()
        };
        let is_cyrillic = text.contains('Ф');
        let page = if is_cyrillic { encoding_rs::WINDOWS_1251 } else { encoding_rs::WINDOWS_1252 };
        let mut forms = vec![
            text.into(),
            format!("\u{feff}\r\n{}\r\n\x1a", text.replace('\n', " \r\n")).into(),
            text.replace('\n', "\r").into(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            page.encode(text).0.into(),
        ];
        forms.extend((!is_cyrillic).then(|| utf16(u16::to_le_bytes, "")));
        for (form, bytes) in forms.into_iter().enumerate() {
            assert_eq!(
                reading(bytes, None).unwrap_or_else(|e| e.to_string()),
                expected,
                "form {form} of {text:?}"
            );
        }
    }
    assert_eq!(reading("１ ２\n2 ３\n", None).unwrap(), "3: 1<2, 2<3");
    for text in
        [SM, MM, ALB, DAGGEN, "<graphml><graph><edge source='1' target='2'/></graph></graphml>"]
    {
        assert_eq!(reading(text.to_uppercase(), None).unwrap(), reading(text, None).unwrap());
    }
}

#[test]
fn two_readings_are_asked_about_and_settled() {
    use InputFormat::*;
    for (text, [(one, first), (other, second)]) in [
        ("0 0\n0 0\n", [(Edges, "1: "), (Matrix, "2: ")]),
        ("3 2\n0 1\n1 2\n", [(Edges, "4: 0<1, 1<2, 3<2"), (HeadedEdges, "3: 0<1, 1<2")]),
        (
            "avant,après\na,b\nb,c\n",
            [(Edges, "5: a<b, avant<après, b<c"), (HeadedEdges, "3: a<b, b<c")],
        ),
    ] {
        assert_fails(reading(text, None), "--input-format");
        assert_eq!(
            [one, other].map(|format| reading(text, Some(format)).unwrap()),
            [first, second]
        );
    }
}

#[test]
fn faults_are_named_with_their_lines() {
    let deep = |open: &str| open.repeat(100_000);
    for (text, format, cause) in [
        ("a,b\nb,c d\nc d,a\nx,a\n".into(), None, "cycle: a -> b -> c d -> a"),
        ("1 2\n2 3\n3 2\n9 1\n".into(), None, "cycle: 2 -> 3 -> 2"),
        ("a b\nb c d e\n".into(), None, "line 2: expected two elements"),
        ("a,b\n#N/A,c\n".into(), None, "line 2: #N/A is a spreadsheet's error"),
        ("0 x 1 0\n0 0 0 0\n0 0 0 0\n0 0 0 0\n".into(), None, "line 1: expected a row of 4"),
        ("0 1 0\n0 0 1\n".into(), None, "line 1: expected two elements"),
        ("3\n1 2\n2 4\n".into(), None, "line 3: there is no element 4"),
        ("\x01\x02\x03\n".into(), None, "edges, digraph6, jsonl, dot, graphml"),
        (TGFF.replace("TO  c", "TO  e"), None, "line 7: there is no task \"e\""),
        (SOP.replace("SOP", "ATSP"), None, "not of TYPE SOP"),
        (NODE_LINK.replace("true", "false"), None, "undirected"),
        (NODE_LINK.replace("\"target\": \"1\"", "\"target\": 2"), None, "not among the nodes"),
        (DZN.replace(", {} ]", "]"), None, "line 4: expected suc"),
        (
            ",a,b,c\nx,0,0,1\ny,0,1,0\nz,0,0,0\n".into(),
            Some(InputFormat::Matrix),
            "line 2: the row \"x\"",
        ),
        ("<html></html>".into(), None, "no known format"),
        ("99999\n0 1\n".into(), None, "limit of 16384"),
        ("# poset 0: 3 elements, 2 covers\n0 1\n".into(), None, "line 1: the poset has 1 fewer"),
        ("{\"n\":2,\"edges\":[[0,2]]}".into(), None, "no element 2"),
        ("{\"n\":2,\"edges\":[]}\n{\"n\":2}".into(), None, "line 2: not jsonl"),
        ("0 1 0\n0 0 1\n0 0\n".into(), Some(InputFormat::Matrix), "line 3: expected a row of 3"),
        (SM.replace("3 4", "3 9"), None, "line 10: there is no job 9"),
        (SM.replace("5 1 1  6\n", ""), None, "expected job 5, and found 6"),
        (RCP.replace("0 0 0\n", "0 0"), Some(InputFormat::Rcp), "line 11: the file ends"),
        (
            STG.replace("2 1 1 1", "2 1 1 x"),
            Some(InputFormat::Stg),
            "line 4: expected a predecessor",
        ),
        (ALB.replace("<end>", ""), None, "no <end>"),
        ("graph { a -- b }".into(), None, "undirected"),
        ("digraph {\n a -> b\n -> }".into(), None, "line 3: not DOT"),
        ("digraph {\n a -> b".into(), None, "ends inside a graph"),
        (format!("digraph {}", deep("{")), None, "limit of 32"),
        (GRAPHML.replace("'directed'", "'undirected'"), None, "line 4: the edge is undirected"),
        (GRAPHML.replace("</graphml>", ""), None, "ends inside <graphml>"),
        (format!("<graphml>{}", deep("<graph>")), None, "limit of 32"),
    ] {
        assert_fails(open(text, format).and_then(Sample::summary), cause);
    }
    assert_fails(Sample::from_text(std::io::repeat(b'1'), "endless", None), "limit of 64 MiB");
}

#[test]
fn whatever_we_write_reads_back_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let write = |sample: Sample, format, relation| {
        let mut text = Vec::new();
        sample.write_text(format, relation, &mut text).map(|()| text).unwrap()
    };
    let at = |n| Request::new(n, 1);
    for request in
        [at(0), at(1), at(2), at(3), at(20).covers(6..=6), at(70), at(9).method(Method::Dag)]
    {
        let (ours, n) = (|| sample(&request, 510).first(500), request.build().unwrap().n());
        for &format in Format::ALL.iter().filter(|&&format| n > 0 || format != Format::Matrix) {
            for relation in [None, Some(Relation::Closure)] {
                let text = write(ours(), format, relation);
                let relation = relation.or((n == 9).then_some(Relation::Edges));
                assert!(
                    write(open(text.clone(), None).unwrap(), format, relation) == text,
                    "{format} {n}"
                );
            }
            let path = folder.path().join(format!("{format}{n}"));
            ours().write_folder(format, None, &path, Existing::Keep).unwrap();
            let closures = |sample| write(sample, Format::Digraph6, Some(Relation::Closure));
            assert!(closures(Sample::open(&path).unwrap()) == closures(ours()), "{format} {n}");
            assert_eq!(fs::read_dir(&path).unwrap().count(), 10);
        }
    }
    for poset in generator(&at(14).covers(15..=15)).take(5) {
        let instance = Instance::new(&poset, &InstanceOptions::default(), 1, 0).unwrap();
        let order = poset.linear_extension();
        for &format in InstanceFormat::ALL {
            let read = open(instance.render(format), None).unwrap().into_poset().unwrap();
            let covers = read.covers().into_iter().map(|(i, j)| (order[i], order[j]));
            assert_eq!(Poset::from_edges(read.n(), covers).unwrap(), poset, "{format}");
        }
    }
}

#[test]
fn several_files_keep_their_names_and_sizes() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("p10.SM", SM),
        ("p9, \"b\".txt", "a b\n"),
        ("notes.txt", "these are some notes"),
        ("manifest.csv", ""),
    ];
    let files = files.into_iter().filter(|(name, _)| cfg!(unix) || !name.contains('"'));
    files.for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    write(&Request::new(5, 1), &folder.path().join("q.bin"), &FileOptions::new(0, 2));
    let all = || Sample::open(folder.path()).unwrap();
    assert!(matches!(all().skipped(), [reason] if reason.contains("notes.txt")));

    let mut rows = Vec::new();
    let summary = all().write_rows(Style::Json, &mut rows).unwrap();
    let rows = serde_json::Deserializer::from_slice(&rows).into_iter::<serde_json::Value>();
    let rows: Vec<_> = rows.map(Result::unwrap).collect();
    assert_eq!(rows.iter().map(|row| row["n"].as_u64().unwrap()).collect::<Vec<_>>(), [2, 4, 5, 5]);
    assert!(rows[0]["file"].as_str().unwrap().ends_with("p9, \"b\".txt"));
    assert!(summary.render(Style::Text).starts_with("4 posets on 2 to 5 elements"));
    let mut csv = Vec::new();
    all().write_rows(Style::Csv, &mut csv).unwrap();
    assert!(String::from_utf8(csv).unwrap().contains("p9, \"\"b\"\".txt\"\n"));
    assert_fails(all().check(None), "needs one size");
}

#[test]
fn names_stay_text_in_an_export() {
    let text = "from,to\n\"<b>&amp; \"\"x\"\" \\N</b>\",é}\né},a\\\n";
    let expected = reading(text, Some(InputFormat::Edges)).unwrap();
    for format in [Format::Jsonl, Format::Dot, Format::Graphml] {
        let mut written = Vec::new();
        open(text, Some(InputFormat::Edges))
            .unwrap()
            .write_text(format, None, &mut written)
            .unwrap();
        assert_eq!(reading(written, None).unwrap(), expected, "{format}");
    }
}

/// Both layers are joined by edges that pass 340 levels.
#[test]
fn a_drawing_of_many_long_edges_stays_small() {
    let chain = (680..1023).map(|x| (x, x + 1)).chain((340..680).map(|x| (1023, x)));
    let poset =
        Poset::from_edges(1024, chain.chain((0..340 * 340).map(|k| (k % 340, 340 + k / 340))))
            .unwrap();
    assert!(poset.to_svg().unwrap().len() < 10 << 20);
}

#[test]
fn names_stay_text_in_a_drawing() {
    let text = "\"<script>alert(1)</script>\",\"a & 'b'\"\n\"a & 'b'\",a name that is much too long to be shown whole\n";
    let (poset, names) = open(text, None).unwrap().into_named_poset().unwrap();
    let svg = poset.to_named_svg(&names).unwrap();
    assert!(svg.contains("&lt;script&gt;") && !svg.contains("<script") && svg.contains("a &amp; "));
    assert!(svg.contains("<title>a name that is much too long to be shown whole</title>"));
    assert!(!poset.to_named_svg(&["\x00", "\x1b", ""]).unwrap().contains(['\x00', '\x1b']));
}

/// Damaged text is refused as data, or gives posets. It never panics.
fn every_reader_survives_damage(length: Length) {
    let inserted = &[
        "",
        "0",
        "1",
        "7",
        "18446744073709551615",
        "-",
        "\n",
        " ",
        "\t",
        ",",
        "\"",
        "{",
        "}",
        "<",
        ">",
        "#",
        "é",
        "\\",
        "&",
    ][..];
    let damage = (any::<prop::sample::Index>(), 0..4usize, prop::sample::select(inserted));
    let cases =
        (0..SAMPLES.len() + 2, 0..2 * InputFormat::ALL.len(), prop::collection::vec(damage, 1..4));
    let mut runner = proptest::test_runner::TestRunner::new(seeded(length.pick(600, 6000)));
    let outcome = runner.run(&cases, |(which, format, damage)| {
        let ours = ["&BP?\n&BW?\n", "# poset 0: 3 elements, 2 covers\n0 1\n1 2\n\n"];
        let mut bytes = SAMPLES
            .iter()
            .map(|sample| sample.0)
            .chain(ours)
            .nth(which)
            .unwrap()
            .as_bytes()
            .to_vec();
        for (at, cut, inserted) in damage {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + cut), inserted.bytes());
        }
        let one_thread = Runtime::default().threads(1).unwrap();
        let read = open(bytes, InputFormat::ALL.get(format).copied()).and_then(|sample| {
            sample.runtime(one_thread).for_each(|_, poset| {
                assert_eq!(&Poset::from_rows(poset.n(), poset.rows())?, poset);
                Ok(())
            })
        });
        assert!(matches!(read, Ok(()) | Err(Error::Data(_) | Error::Invalid(_))), "{:?}", read);
        Ok(())
    });
    outcome.unwrap();
}
quick_and_long!(every_reader_survives_damage);
