//! The orders of further benchmark sets: Scholl's line balancing, TSPLIB's sequential ordering, time lags
//! and MiniZinc's projects.

use super::graph::{Arcs, Fault, Graph};
use super::lines::Lent;
use super::numbers::{numbers, without_dummies};
use super::words::{folded, whole, words};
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
    let mut arcs = Vec::new();
    for line in filled.by_ref().take_while(|line| !words(line.text).eq(["-1", "-1"])) {
        let Some(&[i, j]) =
            words(line.text).take(3).map(whole).collect::<Option<Vec<_>>>().as_deref()
        else {
            return Err((line.number, "expected two tasks, like 1,2".into()));
        };
        arcs.push((line.number, i, j));
    }
    match filled.find(|line| words(line.text).all(|word| whole(word).is_some())) {
        Some(line) => Err((line.number, "there are more numbers after -1,-1".into())),
        None => without_dummies(start, (1, tasks), [false; 2], &arcs),
    }
}

/// −1 in row i and column j says that j comes before i. The first and the last node are dummies.
pub fn sop(lines: &[Lent]) -> Result<Graph, Fault> {
    let find = |keyword: &str| {
        let missing = || {
            (
                lines.last().map_or(1, |line| line.number),
                format!("the file has no {}", keyword.to_uppercase()),
            )
        };
        lines.iter().position(|line| folded(line.text).starts_with(keyword)).ok_or_else(missing)
    };
    let value = |line: &Lent| line.text.rsplit([':', ' ']).next().unwrap_or("").to_owned();
    let (kind, size) = (&lines[find("type")?], &lines[find("dimension")?]);
    if !value(kind).eq_ignore_ascii_case("sop") {
        return Err((
            kind.number,
            "this TSPLIB file is not of TYPE SOP, and so gives no order".into(),
        ));
    }
    let nodes = whole(&value(size))
        .filter(|&nodes| nodes >= 2)
        .ok_or((size.number, "expected a DIMENSION of at least 2".to_owned()))?;
    let graph = Graph::new(size.number, nodes - 2)?.numbered_from(2);
    let section = &lines[find("edge_weight_section")? + 1..];
    let section = &section
        [..section.iter().position(|line| folded(line.text) == "eof").unwrap_or(section.len())];
    let (mut cells, mut rows) = (numbers(section), Matrix::new(graph.n));
    // Most files repeat the size.
    if section.iter().flat_map(|line| words(line.text)).count() == nodes * nodes + 1 {
        cells.expect(nodes)?;
    }
    for (i, j) in (0..nodes).flat_map(|i| (0..nodes).map(move |j| (i, j))) {
        match cells.read("a weight", |word| word.parse::<f64>().ok())? == -1.0 {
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

/// ProGen/max's layout. The order is that of the lags above zero.
pub fn sch(lines: &[Lent]) -> Result<Graph, Fault> {
    let mut top = numbers(&lines[..lines.len().min(1)]);
    let (jobs, line) = (top.next("the number of jobs")?, top.line);
    let resources = [(); 3]
        .map(|()| top.next("a number of resources"))
        .into_iter()
        .try_fold(0usize, |sum, count| count.map(|count| sum.saturating_add(count)))?;
    let (mut numbers, mut arcs) = (numbers(&lines[1..]), Vec::new());
    for job in 0..Graph::new(line, jobs)?.n + 2 {
        numbers.expect(job)?;
        numbers.read("one mode", |word| whole(word).filter(|&modes| modes == 1))?;
        let mut successors = Vec::new();
        numbers.list("successor", |line, next| successors.push((line, job, next)))?;
        for arc in successors {
            let lag = numbers.read("a lag in square brackets", |word| {
                word.strip_prefix('[')?.strip_suffix(']')?.parse::<i64>().ok()
            })?;
            arcs.extend((lag > 0).then_some(arc));
        }
    }
    for job in 0..jobs + 2 {
        numbers.expect(job)?;
        numbers.skip(resources.saturating_add(2), "a mode, a duration or a demand")?;
    }
    numbers.skip(resources, "a capacity")?;
    numbers.end().and_then(|()| without_dummies(line, (0, jobs + 1), [true; 2], &arcs))
}

/// `n_tasks`, and a set of successors for each in `suc`. There are no dummies.
pub fn dzn(lines: &[Lent]) -> Result<Graph, Fault> {
    let (mut text, mut starts) = (String::new(), Vec::new());
    for line in lines {
        starts.push(text.len());
        text.extend([line.text.split('%').next().unwrap_or(""), " "]);
    }
    let line_at = |at: usize| {
        lines
            .get(starts.partition_point(|&start| start <= at).saturating_sub(1))
            .map_or(1, |line| line.number)
    };
    let value = |name: &str| {
        let items = text
            .split(';')
            .scan(0, |at, item| Some((std::mem::replace(at, *at + item.len() + 1), item)));
        let mut named = items.filter_map(|(at, item)| {
            item.split_once('=')
                .filter(|(key, _)| key.trim().eq_ignore_ascii_case(name))
                .map(|(key, value)| (line_at(at + key.len()), value.trim()))
        });
        named.next().ok_or_else(|| (line_at(text.len()), format!("the file has no {name}")))
    };
    let ((line, tasks), (at, sets)) = (value("n_tasks")?, value("suc")?);
    let tasks =
        Graph::new(line, whole(tasks).ok_or((line, "expected a number of tasks".to_owned()))?)?.n;
    let malformed = || (at, format!("expected suc = [ {{ 2, 3 }}, … ] with {tasks} sets"));
    let mut rest =
        sets.strip_prefix('[').and_then(|sets| sets.strip_suffix(']')).ok_or_else(malformed)?;
    let mut arcs = Vec::new();
    for task in 1..=tasks {
        rest = rest.trim_start_matches([',', ' ', '\t']);
        let set;
        (set, rest) = match rest.strip_prefix('{') {
            Some(open) => open.split_once('}').ok_or_else(malformed)?,
            None => Some(rest.split_once(',').unwrap_or((rest, "")))
                .filter(|(range, _)| range.contains(".."))
                .ok_or_else(malformed)?,
        };
        for item in set.split(',').map(str::trim).filter(|item| !item.is_empty()) {
            let (low, high) = item.split_once("..").unwrap_or((item, item));
            let [Ok(low), Ok(high)] = [low, high].map(|end| end.trim().parse::<usize>()) else {
                return Err(malformed());
            };
            if arcs.len() > 1 << 24 {
                return Err((at, "past the limit of 16777216 arcs".into()));
            }
            arcs.extend((low..=high).take(tasks + 1).map(|next| (at, task, next)));
        }
    }
    rest.trim_matches([',', ' ', '\t']).is_empty().then_some(()).ok_or_else(malformed)?;
    without_dummies(line, (1, tasks), [false; 2], &arcs)
}
