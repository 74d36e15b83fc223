//! Edge lists as people type them.

use unicode_normalization::UnicodeNormalization;

use super::graph::{Fault, Graph, Named};
use super::table::{Row, is_sheet_error, whole};
use crate::error::printable;
use crate::poset::MAX_ELEMENTS;

/// Headings of the column that comes first in an edge: the commonest, those of a table of tasks, and the rest.
const FROM: &str = "from,source,src";
const NEEDS: &str = "predecessor,predecessors,pred,depends on,dependency,dependencies,prerequisite,\
                     prerequisites,requires,preceded by,previous,prev";
const LOWER: &str = "before,tail,parent,lower,start,u,i,first,v1,node1";
/// Headings of the other column: those that are sure, and those that a table of tasks uses otherwise.
const TO: &str = "to,target,dst,dest,destination,successor,successors,succ,after,head,child,upper,\
                  next,followed by";
const UPPER: &str = "end,v,j,second,v2,node2";
/// Headings of either column.
const EITHER: &str = "task,activity,job,node,element,id,name";

/// What the first row is taken for, where it could be an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstRow {
    Edge,
    Heading,
}

/// One edge, or with no upper end one element.
type Entry<'a> = (u64, &'a str, Option<&'a str>);

pub fn read(rows: &[Row], first_row: FirstRow) -> Result<Graph, Fault> {
    let line = rows.first().map_or(1, |row| row.line);
    if let Some((at, columns)) = rows
        .iter()
        .take(5)
        .enumerate()
        .find_map(|(at, row)| Some((at, header(row, &rows[at + 1..])?)))
    {
        let count = rows[..at].last().and_then(lone_number);
        return build(line, &under_header(&rows[at], columns, &rows[at + 1..]), count);
    }
    let titles = rows
        .iter()
        .take(3)
        .take_while(|row| row.filled().all(|cell| whole(cell).is_none()))
        .count();
    let is_numbers = |rows: &[Row]| {
        !rows.is_empty()
            && rows.iter().all(|row| row.filled().take(2).all(|cell| whole(cell).is_some()))
    };
    let rows = if is_numbers(&rows[titles..]) { &rows[titles..] } else { rows };
    let Some((first, rest)) = rows.split_first() else { return Graph::new(line, 0) };
    match (lone_number(first), first_row) {
        // A number that only counts the rows below it says nothing of the elements.
        (Some(count), FirstRow::Edge) if count == rest.len() && count > 0 => {
            build(line, &plain(rest)?, None)
        }
        (Some(count), _) if rest.len() > 1 && !is_numbers(&rest[..1]) && is_numbers(&rest[1..]) => {
            build(line, &plain(&rest[1..])?, Some(count))
        }
        (Some(count), _) => build(line, &plain(rest)?, Some(count)),
        (None, FirstRow::Heading) => {
            build(line, &plain(rest)?, first.filled().next().and_then(whole))
        }
        (None, FirstRow::Edge) => build(line, &plain(rows)?, None),
    }
}

/// Whether the first row could be a count, or a header in words that are not known: it counts the
/// rows below it, or it is two names that stand apart from one connected network.
pub fn first_row_is_doubtful(rows: &[Row]) -> bool {
    let Some((first, rest)) = rows.split_first().filter(|(_, rest)| !rest.is_empty()) else {
        return false;
    };
    let numbers: Option<Vec<usize>> = first.filled().map(whole).collect();
    match numbers.as_deref() {
        Some([count] | [_, count]) => *count == rest.len(),
        Some(_) => false,
        None => {
            let is_connected =
                |graph: Graph| graph.poset().is_ok_and(|poset| poset.component_count() == 1);
            rest.len() > 1
                && !recurs(first, rest)
                && read(rest, FirstRow::Edge).is_ok_and(is_connected)
        }
    }
}

fn lone_number(row: &Row) -> Option<usize> {
    let filler = ["n", "=", ":", "n=", "n:", "nodes", "elements", "tasks", "vertices", "jobs"];
    let mut words = row
        .filled()
        .flat_map(str::split_whitespace)
        .filter(|w| !filler.contains(&&*w.to_lowercase()));
    let number = words.next()?.trim_start_matches(['n', 'N', '=']);
    whole(number).filter(|_| words.next().is_none())
}

/// Names are the same whatever their case, their blanks and the spelling of their accents.
fn key(name: &str) -> String {
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.to_lowercase().nfc().collect() }
}

fn recurs(row: &Row, later: &[Row]) -> bool {
    let keys: Vec<_> = row.filled().take(8).map(key).collect();
    later.iter().flat_map(Row::filled).any(|cell| keys.contains(&key(cell)))
}

/// The columns of the lower and the upper end, if the row names them and is not itself an edge.
fn header(row: &Row, later: &[Row]) -> Option<[usize; 2]> {
    let words: Vec<_> =
        row.cells.iter().take(64).map(|cell| key(cell).replace(['_', '-', '.'], " ")).collect();
    let column = |known: &str| {
        let stem = |word: &str| {
            word.strip_suffix(" id").or(word.strip_suffix(" task")).unwrap_or(word).to_owned()
        };
        known.split(',').find_map(|name| words.iter().position(|word| stem(word) == name))
    };
    // In a table of tasks, "start" and "end" are dates.
    let (lists, upper) = (column(NEEDS), column(UPPER));
    let columns = match (lists.or(column(FROM)).or(column(LOWER)), column(TO), column(EITHER)) {
        (Some(lower), Some(upper), _) => [lower, upper],
        (Some(lower), None, Some(own)) if lists.is_some() || upper.is_none() => [lower, own],
        (None, Some(upper), Some(own)) => [own, upper],
        (lower, to, _) => [lower?, to.or(upper)?],
    };
    let ends = Row { line: row.line, cells: columns.map(|c| row.cells[c].clone()).into() };
    let is_plain_word = ends.cells.iter().any(|cell| cell.len() > 6)
        || (later.is_empty() && column(FROM).is_some());
    (is_plain_word || !(later.is_empty() || recurs(&ends, later))).then_some(columns)
}

/// A column whose heading is a plural may list several elements.
fn under_header<'a>(header: &Row, columns: [usize; 2], rows: &'a [Row]) -> Vec<Entry<'a>> {
    let lists = columns
        .map(|c| key(&header.cells[c]))
        .map(|word| word.ends_with('s') || word == "depends on");
    let mut entries = Vec::new();
    for row in rows {
        let [lower, upper] = [0, 1].map(|end| {
            let cell = row.cells.get(columns[end]).map_or("", String::as_str);
            let names = cell.split(|c| lists[end] && matches!(c, ',' | ';')).map(str::trim);
            names
                .filter(|name| !matches!(*name, "" | "-" | "–" | "—"))
                .take(if end == 1 && lists[0] { 1 } else { usize::MAX })
                .collect::<Vec<_>>()
        });
        if lower.is_empty() || upper.is_empty() {
            entries.extend(lower.iter().chain(&upper).map(|&name| (row.line, name, None)));
        }
        entries
            .extend(lower.iter().flat_map(|&i| upper.iter().map(move |&j| (row.line, i, Some(j)))));
    }
    entries
}

/// Rows of one or two cells. A third may follow if it is a weight in every edge, or networkx's data.
fn plain(rows: &[Row]) -> Result<Vec<Entry<'_>>, Fault> {
    let is_weight = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok();
    let weighted = rows.iter().all(|row| match row.filled().collect::<Vec<_>>()[..] {
        [_, _, third] => is_weight(third),
        ref other => other.len() == 1,
    });
    // Zeros and ones alone are a matrix that has lost or gained a row.
    let is_bit = |cell| whole(cell).is_some_and(|value| value < 2);
    let weighted = weighted && !(rows.len() > 1 && rows.iter().flat_map(Row::filled).all(is_bit));
    let entry = |row| {
        let mut cells = Row::filled(row);
        let (lower, upper, extra) = (cells.next().unwrap_or(""), cells.next(), cells.next());
        if extra.is_some_and(|cell| !weighted && !cell.starts_with('{')) {
            let found = row.filled().count();
            let advice = "put names with blanks in quotes, or commas between them";
            return Err((
                row.line,
                format!("expected two elements, and found {found} cells; {advice}"),
            ));
        }
        Ok((row.line, lower, upper))
    };
    rows.iter().map(entry).collect()
}

fn build(line: u64, entries: &[Entry], count: Option<usize>) -> Result<Graph, Fault> {
    let names = || entries.iter().flat_map(|&(_, lower, upper)| [lower].into_iter().chain(upper));
    for &(line, lower, upper) in entries {
        if let Some(cell) = [lower].into_iter().chain(upper).find(|cell| is_sheet_error(cell)) {
            return Err((line, format!("{} is a spreadsheet's error", printable(cell))));
        }
    }
    if let Some(mut numbers) = names().map(whole).collect::<Option<Vec<_>>>() {
        numbers.sort_unstable();
        numbers.dedup();
        let (first, last) =
            (usize::from(numbers.first() != Some(&0)), numbers.last().copied().unwrap_or(0));
        // Numbers like 10, 20, 30 are names, and do not stand for the elements between them.
        if count.is_some() || (last <= MAX_ELEMENTS && last < 3 * numbers.len() + 3) {
            let mut graph =
                Graph::new(line, count.unwrap_or_else(|| last + 1 - first))?.numbered_from(first);
            for &(line, lower, upper) in entries {
                let [i, j] = [lower, upper.unwrap_or(lower)].map(|name| whole(name).unwrap_or(0));
                let n = graph.n;
                let fault =
                    |_| (line, format!("there is no element {} among {n} from {first}", i.max(j)));
                graph.add(line, i - first, j - first).map_err(fault)?;
            }
            return Ok(graph);
        }
    }
    // An edge between two spellings of one name shows that case matters here.
    let is_cased = entries.iter().any(|&(_, i, j)| j.is_some_and(|j| i != j && key(i) == key(j)));
    let mut named = Named::default();
    for &(line, lower, upper) in entries {
        let mut element =
            |name: &str| named.element(line, &if is_cased { name.into() } else { key(name) }, name);
        let (i, j) = (element(lower)?, element(upper.unwrap_or(lower))?);
        named.join(line, i, j)?;
    }
    let mut graph = named.into_graph(line)?;
    match count {
        Some(count) if count < graph.n => {
            Err((line, format!("the count is {count}, and there are {} names", graph.n)))
        }
        Some(count) => {
            graph.n = Graph::new(line, count)?.n;
            graph.names.resize(count, String::new());
            Ok(graph)
        }
        None => Ok(graph),
    }
}
