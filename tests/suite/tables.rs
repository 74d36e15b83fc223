//! Task tables and edge lists: each is read as it was meant, or refused.

use std::fs;

use posetgen::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use crate::common::*;
use crate::reading::{outline, reading};

#[test]
fn tables_as_people_save_them() {
    for (text, expected) in [
        (
            "ID,Task Name,Duration,Predecessors\n1,Dig,2 days,\n2,Dig,1 day,1SS\n4,Roof,1 wk,\"1,2FS-50%\"\n",
            "3: 1<2, 2<4",
        ),
        (
            "ID,Task,Predecessors\n1,Dig,\n2,Pour slab,Dig\n3,Roof,pour slab; dig\n",
            "3: Dig<Pour slab, Pour slab<Roof",
        ),
        ("ID,Predecessors\n1,\n2,\n3,1-FS=P2D;2\n4,3-SS=PT4H|1\n", "4: 1<3, 2<3, 3<4"),
        (
            "Plan,Shed,\nOwner,Site,\nIssue,B,\nBudget,low,\nSeason,May,\nID,Predecessors,Owner\n1,,crew\n2,1,crew\n",
            "2: 1<2",
        ),
        (
            "ID,Name,Prerequisites\n1,Clay,2\nMore courses,,\nID,Name,Prerequisites\n2,Algebra,\n",
            "2: 2<1",
        ),
        ("ID,Unique ID,Unique ID Predecessors\n1,2,\n2,1,2\n", "2: 2<1"),
        (",task,depends_on\n0,A,[]\n1,B,['A']\n2,C,\"['A' 'B']\"\n", "3: A<B, B<C"),
        (",id,pred\n0,1,\n1,2,1.0\n", "2: 1<2"),
        ("\"\",\"task\",\"deps\"\n\"1\",\"A\",NA\n\"2\",\"B\",\"c(\"\"A\"\")\"\n", "2: A<B"),
        ("Task,Predecessors\nA,\nB,\nC,A,B\n", "3: A<C, B<C"),
        ("Task,Pred 1,Pred 2,Cost\nA,,,1\nB,,,2\nC,A,B,1\n", "3: A<C, B<C"),
        ("Task Duration Predecessors\nA 3 -\nB 1 A\nC 2 A,B\nD 2 A,C\n", "4: A<B, B<C, C<D"),
        (
            "Activity   Immediate predecessors   Time\nA   -   3\nB   -   1\nC   A, B   2\n",
            "3: A<C, B<C",
        ),
        (
            "Nr.;Vorgangsname;Dauer;Vorgänger\n1;Graben;2 Tage;\n2;Gießen;1 Tag;1EA+2 Tage\n",
            "2: 1<2",
        ),
        ("WBS,Name,WBS Predecessors\n1.1,a,\n1.10,b,1.1\n", "2: 1.1<1.10"),
        ("task,predecessor\nA,\nB,\nC,A\nC,B\n", "3: A<C, B<C"),
        ("task,predecessor,lag\nB,A,0\nC,A,2\n", "3: A<B, A<C"),
        ("id,predecessor,successor\n1,1,2\n2,2,3\n3,1,3\n", "3: 1<2, 2<3"),
        (
            "Task,Predecessors\nDesign,\nReview,\nDesign Review,Design\nShip,Design Review\n",
            "4: Design Review<Ship, Design<Design Review",
        ),
        ("Task,Predecessors\nNA,\nna,NA\n0,na\nB,0\n", "4: 0<B, NA<na, na<0"),
        ("ID Days Predecessors\n1  2\n2  1    1\n", "2: 1<2"),
        ("Notes|Task|depends_on\n|A|-\n|B|A\n|C|\"A\nB\"\n", "3: A<B, B<C"),
        ("ID,depends_on\n10,0\n20,10;30\n30,0\n", "3: 10<20, 30<20"),
        ("Task\tPredecessors\n#1\t\n#2\t#1 and #3\n#3\t\n", "3: #1<#2, #3<#2"),
        ("Finish # depends_on\n1 1 3\n1 2 0\n1 3 2\n", "3: 2<3, 3<1"),
        ("Workers   #   next\n2   a   b|c\n2   b   (none)\n2   c   (none)\n", "3: a<b, a<c"),
        ("Task,Predecessors\n#1,\n#2,#1\n", "2: #1<#2"),
        ("# task,predecessor\nB,A\nC,B\n", "3: A<B, B<C"),
        ("# task dependencies\na b\nb c\n", "3: a<b, b<c"),
        ("\"\",\"X1\",\"X2\"\n\"1\",1,2\n\"2\",1,3\n\"3\",2,4\n", "4: 1<2, 1<3, 2<4"),
        ("0 1 {'weight': 1, 'color': 'r'}\n1 2 {}\n", "3: 0<1, 1<2"),
        ("from,to\na,b\nfrom,to\nb,c\nd,NA\n", "4: a<b, b<c"),
        (
            "name,next,Hours\nstart,a; requirements,2\na,,1\nrequirements,,1\n",
            "3: start<a, start<requirements",
        ),
        ("ID,next,Owner\nall,next,Ann\nnext,-,Bob\n", "2: all<next"),
        ("Requirements,Design\nDesign,Build\n", "3: Design<Build, Requirements<Design"),
    ] {
        assert_eq!(
            reading(text, None).unwrap_or_else(|error| error.to_string()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn what_the_file_does_not_bear_out_is_refused() {
    let many: String = (1..=16_385).map(|x| format!("{x},\n")).collect();
    for (text, cause) in [
        ("Task,Predecessors\nA,\nB,Z\n", "line 3: \"Predecessors\" names \"Z\", which has no row"),
        ("Task,Duration,Predecessors\nA,1,\nB,2,1\n", "--key-column 0"),
        ("Task,Predecessors,Days\nA,,1\nB,,1\nC,A,B,1\n", "line 4: the row has more cells"),
        ("Task,Predecessors,Days\nA,,1\nB,,1\nC,A,B\n", "line 4: \"Days\" names another task"),
        ("Task,Predecessors,Also\nA,,\nB,,A\n", "\"Also\" names another task"),
        ("Task,Days,Predecessors\nA,1,\n,2,A\n", "line 3: the row has nothing in \"Task\""),
        ("Task,Days,Predecessors\nA,1,\nB,2,A\nTotal,3,\n", "row of totals"),
        ("Task,Days,Predecessors\nA,1,\nA,2,\nB,1,A\n", "several tasks are called \"A\""),
        (
            "Task Notes Predecessors\n1  -\n2  -\n3  1 2\n",
            "line 2: these blanks may hold an empty cell",
        ),
        ("Task,Comes after\n1,0\n2,1\n", "is not understood"),
        ("Job No. prereq\nA B\nB 0\nC A B\n", "blanks do not show"),
        ("#,Workers,Then\n10,2,0\n20,2,10\n", "a comment or the header"),
        ("\"Task Name\" next\n1 \"2, 4\"\n2\n3\n4 3\n", "some other format"),
        ("Task depends_on Workers Owner\n1 2 2 Ann Lee\n2 - 2 Ann Lee\n", "more cells"),
        ("Task Start Comes after\nA 1 B\nB 2 -\n", "is not understood"),
        ("Task,Predecessors\nA,\n#B,A\n", "line 3: this may be a comment or a task"),
        (
            "ID,Job,Predecessors\n1,2,\n2,3,\n3,1,2\n",
            "by \"ID\" it has 3 elements and 1 relations, and by \"Job\"",
        ),
        ("# task predecessor\nb a\n", "line 1: this may be a comment or the header"),
        ("Task,After\nA,\nB,A\n", "predecessors or its successors"),
        ("task,depends_on\n1,0\n2,1\n", "0 may mean none"),
        ("Task,Predecessor of\nA,B\nB,C\n", "is not understood"),
        ("Task,From,To\nA,1/1,1/2\n", "a date"),
        ("Task,Start,End\n1,0,3\n2,3,5\n", "not those of an edge list"),
        ("from,to\na,b,c\n", "more cells"),
        ("0 1 2\n1 3 4\n2\n3\n4\n", "as adjacency it has 5 elements and 6 relations"),
        ("1 6\n2 9 1\n3 8 1\n4 7 2 3\n", "--key-column 1 --predecessor-column 3.."),
        ("1 2\n2 3 1\n3 4 1\n4 1 2 3\n", "--key-column 1 --predecessor-column 3.."),
        ("A,-\nB,A\nC,B\n", "some other format"),
        ("a: b\nb: c\n", "some other format"),
        ("a,b\nb,c\nd,\"a,b\"\n", "a list of other elements"),
        ("problem,optimum\na.rcp,3\n", "known format"),
        ("j301_1 43\nj301_2 47\n", "table of results"),
        ("Dear all, here is the plan for May.\nThanks, and good luck\n", "prose"),
        ("graph [\n directed 1\n]\n", "GML"),
        ("*Vertices 2\n*Arcs\n1 2\n", "Pajek"),
        ("%%MatrixMarket matrix coordinate\n3 3 1\n1 2 1\n", "Matrix Market"),
        ("graph TD\na --> b\n", "Mermaid"),
        (
            &format!("ID,Predecessors\n{many}"),
            "input, line 16386: past the limit of 16384 elements",
        ),
    ] {
        assert_fails(reading(text, None), cause);
    }
}

#[test]
fn users_can_say_which_columns() {
    let options = ReadOptions::default;
    for (text, options, expected) in [
        ("Task,Predecessors\nA,\nB,Z\n", options().allow_missing(true), "3: Z<B"),
        ("Task,Duration,Predecessors\nA,1,\nB,2,1\n", options().key("0"), "2: 1<2"),
        ("ID,Job,Predecessors\n1,2,\n2,3,\n3,1,2\n", options().key("job"), "3: 2<1"),
        ("Task,After\nA,\nB,A\n", options().predecessors("After"), "2: A<B"),
        ("Task,After\nA,\nB,A\n", options().key("1").successors("2"), "2: B<A"),
        ("task,depends_on\n1,0\n2,1\n", options().key("task"), "2: 1<2"),
        ("task,depends_on\n1,0\n2,1\n", options().predecessors("2").successors("1"), "3: 0<1, 1<2"),
        ("x,a,b\ny,b,c\n", options().predecessors("3").successors("2"), "3: b<a, c<b"),
        (
            "1 6\n2 9 1\n3 8 1\n4 7 2 3\n",
            options().key("1").predecessors("3.."),
            "4: 1<2, 1<3, 2<4, 3<4",
        ),
        ("a,6,b,c\nb,9,\nc,8,\n", options().key("1").successors("3.."), "3: a<b, a<c"),
        (
            "Job,Then,Also\na,b,c\nb,,\nc,,\n",
            options().key("Job").successors("Then.."),
            "3: a<b, a<c",
        ),
        ("0 1 2\n1 3\n", options().format(InputFormat::Adjacency), "4: 0<1, 0<2, 1<3"),
    ] {
        assert_eq!(
            reading(text, options).unwrap_or_else(|error| error.to_string()),
            expected,
            "{text}"
        );
    }
    assert_fails(
        reading("a,b\nc,d\n", options().key("e")),
        "there is no column \"e\" among \"a\", \"b\"",
    );
}

#[test]
fn a_folder_says_how_it_was_read_and_leaves_out_results() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("plan.csv"), "ID,Name,Needs\n1,a,\n2,b,1\n").unwrap();
    fs::write(folder.path().join("optimum.csv"), "instance,best\nplan,3\n").unwrap();
    let sample = Sample::open(folder.path()).unwrap();
    assert!(matches!(sample.skipped(), [reason] if reason.contains("optimum.csv")));
    let told = "plan.csv as a task table with key \"ID\", predecessors \"Needs\"";
    assert!(matches!(&sample.readings()[..], [how] if how.ends_with(told)));
    assert!(sample.summary().unwrap().render(Style::Json).contains("a task table"));
}

#[derive(Clone, Debug)]
struct Dialect {
    separator: &'static str,
    /// The key's heading, the list's, and whether that lists successors.
    headings: (&'static str, (&'static str, bool)),
    /// `@` stands for the task's number.
    name: &'static str,
    none: &'static str,
    /// What stands before a list, between its items, around each, and after it.
    list: [&'static str; 5],
    quotes: bool,
    /// Further columns, and where the key and the list stand among them.
    extras: Vec<(&'static str, &'static str)>,
    places: (usize, usize),
    title: &'static str,
}

fn dialects() -> impl Strategy<Value = Dialect> {
    let keys =
        ["Task", "ID", "Activity", "Task Name", "task_id", "#", "Job No.", "course", "Arbeit"];
    let lists = [
        ("Predecessors", false),
        ("Immediate Predecessor(s)", false),
        ("depends_on", false),
        ("dependsOn", false),
        ("prereq", false),
        ("Blocked by", false),
        ("Successors", true),
        ("next", true),
        ("Comes after", false),
        ("Leads to", true),
    ];
    let names = [
        "@",
        "@0",
        "T@",
        "task @",
        "Phase @, part 2",
        "1.@",
        "é@ & co",
        "#@",
        "a-@",
        "@FS",
        "Step #@",
    ];
    let nones = ["", "", "-", "None", "NA", "nan", "[]", "—", "n/a", "0", "(none)", "tbd"];
    let styles = [
        ["", ",", "", "", ""],
        ["", ", ", "", "", ""],
        ["", ";", "", "", ""],
        ["", " ", "", "", ""],
        ["", "\n", "", "", ""],
        ["[", ", ", "'", "'", "]"],
        ["[", ", ", "", "", "]"],
        ["", ",", "", "FS+2d", ""],
        ["", " and ", "", "", ""],
        ["", "|", "", "", ""],
    ];
    let extras = [
        ("Duration", "3"),
        ("Start", "1/2/2026"),
        ("Workers", "2"),
        ("Notes", ""),
        ("Owner", "Ann Lee"),
        ("Finish", "1"),
    ];
    let table = (
        select(vec![",", ",", ";", "\t", "|", " ", "   "]),
        (select(keys.to_vec()), select(lists.to_vec())),
        select(names.to_vec()),
        select(nones.to_vec()),
    );
    let rest = (
        select(styles.to_vec()),
        prop::bool::weighted(0.85),
        prop::sample::subsequence(extras.to_vec(), 0..3),
        (0..3usize, 0..4usize),
        select(vec!["", "", "My plan\n", "# saved today\n"]),
    );
    (table, rest).prop_map(
        |((separator, headings, name, none), (list, quotes, extras, places, title))| Dialect {
            separator,
            headings,
            name,
            none,
            list,
            quotes,
            extras,
            places,
            title,
        },
    )
}

impl Dialect {
    fn name(&self, x: usize) -> String {
        self.name.replace('@', &(x + 1).to_string())
    }

    fn row(&self, key: &str, list: &str, is_header: bool) -> String {
        let mut cells: Vec<_> =
            self.extras.iter().map(|extra| if is_header { extra.0 } else { extra.1 }).collect();
        cells.insert(self.places.0.min(cells.len()), key);
        cells.insert(self.places.1.min(cells.len()), list);
        let quoted = |cell: &&str| match cell.contains('\n')
            || (self.quotes && cell.contains(&self.separator[..1]))
        {
            true => format!("\"{cell}\""),
            false => cell.to_string(),
        };
        cells.iter().map(quoted).collect::<Vec<_>>().join(self.separator) + "\n"
    }

    fn write(&self, poset: &Poset) -> String {
        let ([open, between, before, after, close], (key, (heading, is_forward))) =
            (self.list, self.headings);
        let row = |x| {
            let ends =
                poset.covers().into_iter().map(|(i, j)| if is_forward { (i, j) } else { (j, i) });
            let items: Vec<_> = ends
                .filter(|ends| ends.0 == x)
                .map(|(_, y)| format!("{before}{}{after}", self.name(y)))
                .collect();
            let list = if items.is_empty() {
                self.none.into()
            } else {
                format!("{open}{}{close}", items.join(between))
            };
            self.row(&self.name(x), &list, false)
        };
        [self.title.into(), self.row(key, heading, true)]
            .into_iter()
            .chain((0..poset.n()).map(row))
            .collect()
    }
}

#[test]
fn a_table_in_any_dialect_is_read_back_the_same_or_refused() {
    read_back(400);
}

#[test]
#[ignore = "long"]
fn many_more_tables_are_read_back_the_same_or_refused() {
    read_back(50_000);
}

/// Some dialects are hopeless, such as unknown headings, or lists without quotes. At least a third are read.
fn read_back(cases: u32) {
    let posets: Vec<_> = (3..10).flat_map(|n| generator(&Request::new(n, 1)).take(30)).collect();
    let read = std::cell::Cell::new(0);
    let outcome =
        TestRunner::new(seeded(cases)).run(&(select(posets), dialects()), |(poset, dialect)| {
            let text = dialect.write(&poset);
            match reading(text.clone(), None) {
                Ok(found) => {
                    prop_assert_eq!(found, outline(&poset, |x| dialect.name(x)), "{}", text);
                    read.set(read.get() + 1);
                }
                Err(error) => prop_assert!(matches!(error, Error::Data(_))),
            }
            Ok(())
        });
    outcome.unwrap();
    assert!(3 * read.get() > cases, "{}", read.get());
}
