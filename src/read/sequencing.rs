//! Scholl's line balancing, and TSPLIB's sequential ordering.

use super::graph::{Arcs, Fault, Graph};
use super::lines::Lent;
use super::problems::Contents;
use super::problems::numbers::{from_keyword, numbers, pair};
use super::words::{folded, is_number, whole, words};
use crate::bits::matrix::Matrix;

/// The tasks, a time for each, and pairs up to `-1,-1` or the end.
pub fn in2(lines: &[Lent]) -> Result<Graph, Fault> {
    let mut filled = lines.iter().filter(|line| words(line.text).next().is_some());
    let start = lines.first().map_or(1, |line| line.number);
    let mut lone = |what: &str| {
        let line = filled.next().ok_or_else(|| (start, format!("the file ends before {what}")))?;
        whole(line.text.trim())
            .filter(|&value| value > 0)
            .ok_or_else(|| (line.number, format!("expected {what}")))
    };
    let tasks = Graph::new(start, lone("the number of tasks")?)?.n;
    (0..tasks).try_for_each(|_| lone("a task's time").map(drop))?;
    let pairs = filled.by_ref().take_while(|line| !words(line.text).eq(["-1", "-1"]));
    let mut file = Contents::new(start, 1, tasks);
    for line in pairs {
        file.add_arc(pair(line, "two tasks, like 1,2")?)?;
    }
    // A note may follow, and have pairs of its own.
    match filled.next().filter(|line| words(line.text).all(|word| whole(word).is_some())) {
        Some(line) => Err((line.number, "there are more numbers after -1,-1".into())),
        None => file.graph(),
    }
}

/// A matrix with no header, if it shows what it is: the first node comes before all others, and the last after them.
pub fn bare_sop(lines: &[Lent]) -> Option<Graph> {
    let rows =
        || lines.iter().map(|line| words(line.text)).filter(|row| row.clone().nth(1).is_some());
    let follows_all = rows().next_back()?.filter(|word| *word == "-1").count();
    (follows_all > 2 && rows().skip(1).all(|mut row| row.next() == Some("-1")))
        .then(|| sop(lines).ok())?
}

/// −1 in row i and column j says that j comes before i. The first and the last node are dummies.
pub fn sop(lines: &[Lent]) -> Result<Graph, Fault> {
    let count = |lines: &[Lent]| lines.iter().flat_map(|line| words(line.text)).count();
    let lines =
        &lines[..lines.iter().position(|line| folded(line.text) == "eof").unwrap_or(lines.len())];
    let (nodes, section) = match lines
        .iter()
        .any(|line| words(line.text).any(|word| !is_number(word)))
    {
        // Some collections hold the bare matrix.
        false => (count(lines).isqrt(), lines),
        true => {
            let value = |line: &Lent| line.text.rsplit([':', ' ']).next().unwrap_or("").to_owned();
            let (kind, size) =
                (&from_keyword(lines, &["TYPE"])?[0], &from_keyword(lines, &["DIMENSION"])?[0]);
            if !value(kind).eq_ignore_ascii_case("sop") {
                return Err((
                    kind.number,
                    "this TSPLIB file is not of TYPE SOP, and so gives no order".into(),
                ));
            }
            (whole(&value(size)).unwrap_or(0), &from_keyword(lines, &["EDGE_WEIGHT_SECTION"])?[1..])
        }
    };
    let (mut cells, line) = (numbers(section), lines.first().map_or(1, |line| line.number));
    let inner =
        nodes.checked_sub(2).ok_or((line, "expected a DIMENSION of at least 2".to_owned()))?;
    let graph = Graph::new(line, inner)?.numbered_from(2);
    let mut rows = Matrix::new(graph.n);
    // Most files repeat the size.
    if count(section) == nodes * nodes + 1 {
        cells.expect(nodes)?;
    }
    for (i, j) in (0..nodes).flat_map(|i| (0..nodes).map(move |j| (i, j))) {
        match cells.read("a weight", &|word| word.parse::<f64>().ok())? == -1.0 {
            true if i == 0 || j + 1 == nodes => {
                return Err((
                    cells.line,
                    "the first node must come first, and the last one last".into(),
                ));
            }
            true if j > 0 && i + 1 < nodes => rows.set(j - 1, i - 1),
            _ => {}
        }
    }
    cells.end().map(|()| Graph { arcs: Arcs::Rows(rows), ..graph })
}
