//! Edge lists as people type them, with a header or without.

use std::collections::HashSet;

use super::graph::{Fault, Graph};
use super::header::{Header, SAY_WHICH, recurs};
use super::headings::{Role, role};
use super::pairs::Pairs;
use super::table::{Row, Rows, is_counting};
use super::words::{comment, is_number, is_title, key, shown, whole, words};
use super::{ReadOptions, lists};

/// What the first row is taken for, where it could be an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstRow {
    Edge,
    Heading,
}

/// `ends` are the columns of the lower and the upper end. One whose heading is a plural may list several.
pub fn under_header(
    header: &Header,
    ends: [usize; 2],
    options: &ReadOptions,
) -> Result<Graph, Fault> {
    let is_list = ends
        .map(|column| header.headings[column].ends_with(['s', 'S']) && header.lists().count() == 2);
    // A mark for none is a name if it stands in both columns; so is a word beside an element that has edges there.
    let is_none = |mark: &str, end: usize| {
        let rows = || header.body().map(|row| (row.cell(ends[end]), row.cell(ends[1 - end])));
        let marked: HashSet<_> = rows().filter(|row| row.0 == mark).map(|row| row.1).collect();
        let is_word = mark.contains(char::is_alphanumeric);
        rows().filter(|row| row.0 != mark).all(|(cell, other)| {
            other != mark && !(is_word && !cell.is_empty() && marked.contains(other))
        })
    };
    let (mut pairs, mut marks) = (Pairs::default(), Vec::new());
    for row in header.body() {
        if row.len() > header.headings.len()
            && !row.cells().skip(header.headings.len()).all(|cell| cell.starts_with('{'))
        {
            let columns = header.headings.len();
            return Err((
                row.line,
                format!(
                    "the row has more cells than the header's {columns}; put a name with blanks or commas in quotes"
                ),
            ));
        }
        let [lower, upper] = [0, 1].map(|end| {
            let cell = row.cell(ends[end]);
            if lists::means_none(cell)
                && marks.iter().all(|&(mark, side, _)| (mark, side) != (cell, end))
            {
                marks.push((cell, end, is_none(cell, end)));
            }
            let names = cell.split(|c| is_list[end] && matches!(c, ',' | ';')).map(str::trim);
            names
                .filter(|name| !name.is_empty() && !marks.contains(&(name, end, true)))
                .collect::<Vec<_>>()
        });
        if lower.is_empty() || upper.is_empty() {
            lower.iter().chain(&upper).try_for_each(|name| pairs.add(row.line, name, None))?;
        }
        if lower.len() * upper.len() > 1 << 12 && lower.len().min(upper.len()) > 1 {
            return Err((row.line, "past the limit of 4096 edges between two lists".into()));
        }
        lower
            .iter()
            .try_for_each(|i| upper.iter().try_for_each(|j| pairs.add(row.line, i, Some(j))))?;
    }
    if options.format.is_none() && !header.is_given {
        pairs.check_names(header.table().is_by_blanks(), false)?;
        let listing =
            (0..2).filter(|&end| matches!(header.roles[ends[end]], Role::Needs | Role::Feeds));
        if let Some((line, name)) = listing.filter_map(|end| pairs.list_by_blanks(end)).next() {
            return Err((
                line,
                format!("{} may be one name or a list of others. {SAY_WHICH}", shown(name)),
            ));
        }
    }
    let count = header.titles.last().copied().and_then(lone_number);
    let graph = pairs.graph(header.line, count, header.lists().count() == 2)?;
    header.check_titles(&graph.names)?;
    let mut reading =
        format!("an edge list from {} to {}", header.name(ends[0]), header.name(ends[1]));
    let dropped = marks.iter().find(|mark| mark.2);
    reading.extend(dropped.map(|mark| format!(", with {} for none", shown(mark.0))));
    Ok(Graph { reading: Some(reading), ..graph })
}

/// An edge list with no header in known words. Unless it `is_vouched` for, it must look like one.
pub fn read(rows: Rows, first_row: FirstRow, is_vouched: bool) -> Result<Graph, Fault> {
    let line = rows.get(0).map_or(1, |row| row.line);
    let titles = rows
        .iter()
        .take(3)
        .take_while(|row| row.filled().all(|cell| whole(cell).is_none()))
        .take_while(|row| row.line == line || words(row.cell(0)).next().and_then(whole).is_none())
        .count();
    let is_numbers = |row: Row| row.filled().take(2).all(|cell| whole(cell).is_some());
    let are_numbers = |rows: Rows| rows.len() > 0 && rows.iter().all(is_numbers);
    let titles = if are_numbers(rows.after(titles)) { titles } else { 0 };
    let like_edges: Vec<_> = rows.iter().take(titles).filter(|row| row.len() == 2).collect();
    let meet = |a: &Row, b: &Row| a.filled().any(|cell| b.filled().any(|other| other == cell));
    let are_joined = like_edges
        .iter()
        .enumerate()
        .any(|(at, row)| like_edges[..at].iter().any(|above| meet(above, row)));
    if are_joined && !is_vouched {
        return Err((
            line,
            "the first rows may be titles or edges; if they are edges, say --input-format edges"
                .into(),
        ));
    }
    let (heading, rows) =
        match titles.checked_sub(1).filter(|_| !are_joined || first_row == FirstRow::Heading) {
            Some(last) => (rows.get(last), rows.after(titles)),
            None => (None, rows),
        };
    let (Some(first), rest) = (rows.get(0), rows.after(1)) else { return Graph::new(line, 0) };
    let (body, heading, count) = match (lone_number(first), first_row) {
        // A number that only counts the rows below it says nothing of the elements.
        (Some(count), FirstRow::Edge) if count == rest.len() && count > 0 => (rest, None, None),
        (Some(count), _)
            if rest.get(0).is_some_and(|row| !is_numbers(row)) && are_numbers(rest.after(1)) =>
        {
            (rest.after(1), rest.get(0), Some(count))
        }
        (Some(count), _) => (rest, None, Some(count)),
        (None, FirstRow::Heading) if heading.is_none() => {
            (rest, Some(first), first.filled().next().and_then(whole))
        }
        (None, _) => (rows, heading, None),
    };
    let skipped = heading.map_or(Ok(0), |heading| index_columns(heading, body, is_vouched))?;
    let pairs = plain(body, skipped)?;
    if !is_vouched {
        pairs.check_names(rows.table.is_by_blanks(), rows.table.is_by_arrows())?;
        pairs.check_sense(rows.table.is_by_arrows())?;
    }
    let reading = format!("an edge list from column {} to column {}", skipped + 1, skipped + 2);
    Ok(Graph { reading: Some(reading), ..pairs.graph(line, count, true)? })
}

/// The columns before the edges, under headings that are not those of an edge: 1 if the rows are
/// numbered, and else 0. Fails if the headings speak of something else.
fn index_columns(heading: Row, body: Rows, is_vouched: bool) -> Result<usize, Fault> {
    let width = body.iter().map(Row::len).max().unwrap_or(0);
    let is_unheaded = heading.cell(0).is_empty() || heading.len() + 1 == width;
    let skipped = usize::from(
        width > 2
            && is_counting(body.iter(), 0, 0..2)
            && is_unheaded
            && heading.filled().count() + 1 == width,
    );
    let roles: Vec<_> = heading.filled().map(role).collect();
    let is_header = roles.len() + skipped == width && roles.len() > 1 && !is_vouched;
    let is_data = |role: &Role| matches!(role, Role::Data | Role::Weight | Role::WeakLower);
    let lists_tasks = heading
        .filled()
        .any(|cell| matches!(role(cell), Role::Needs | Role::Feeds) && !is_title(cell));
    if (lists_tasks && !is_vouched)
        || is_header
            && (roles[..2].iter().any(is_data) || roles[2..].iter().any(|role| !is_data(role)))
    {
        return Err((
            heading.line,
            format!("the headings are not those of an edge list or a task table. {SAY_WHICH}"),
        ));
    }
    Ok(skipped)
}

/// Whether a comment like `# from to` says only what holds without it: each row begins with the two ends
/// of an edge, the lower one first.
pub fn confirms_the_order(text: &str, rows: Rows) -> bool {
    use Role::*;
    let rest = comment(text).and_then(|rest| rest.rsplit(':').next()).unwrap_or("");
    let words = rest.split(|c: char| !c.is_alphanumeric() && c != '_');
    let roles: Vec<_> = words.filter(|word| !word.is_empty()).take(64).map(role).collect();
    let is_end =
        |role: &Role| matches!(role, Lower | WeakLower | Needs | Upper | WeakUpper | Feeds);
    let ends: Vec<_> = roles.iter().copied().filter(is_end).collect();
    let [lower @ (Lower | WeakLower | Needs), Upper | WeakUpper | Feeds] = ends[..] else {
        return false;
    };
    let (before, width) =
        (roles.split(is_end).next().unwrap_or(&[]), rows.iter().map(Row::len).max());
    match width.filter(|&width| width > 2) {
        None => !before.contains(&Key),
        // The mark itself may head a column.
        Some(width) => {
            roles.iter().take(2).all(is_end)
                && (roles.len() >= width
                    || text.contains(':')
                    || lower != Needs && !is_counting(rows.iter(), 0, 0..2))
        }
    }
}

/// Whether the first row could be a count, or a header in words that are not known: it counts the
/// rows below it, or it is names that stand apart from one connected network, or over a key.
pub fn first_row_is_doubtful(rows: Rows) -> bool {
    let (Some(first), rest) = (rows.get(0).filter(|_| rows.len() > 1), rows.after(1)) else {
        return false;
    };
    let numbers: Option<Vec<usize>> = first.filled().map(whole).collect();
    match numbers.as_deref() {
        Some([count] | [_, count]) => *count == rest.len(),
        Some(_) => false,
        None if is_no_header(first, rest) => false,
        None => {
            let is_connected =
                |graph: Graph| graph.poset().is_ok_and(|poset| poset.component_count() == 1);
            let is_headed =
                first.filled().any(|cell| cell.len() > 1 && role(cell) != Role::Unknown);
            // A task with nothing in its list has a row, which an end of an edge needs not.
            let has_empty_list = || {
                let mut lone = rest.iter().filter(|row| row.filled().count() == 1).take(8);
                lone.any(|row| recurs(row, row.filled(), rest))
            };
            !recurs(first, first.filled(), rest)
                && (!rows.table.is_by_arrows()
                    && (is_headed || first.len() > 1 && has_empty_list())
                    || rest.len() > 1 && read(rest, FirstRow::Edge, true).is_ok_and(is_connected))
        }
    }
}

/// Whether a first row has what a header has not: a number that is an element, a mark for none, or a weight.
fn is_no_header(first: Row, rest: Rows) -> bool {
    // In `s 2` the number is an element. In `Plan 2`, above nothing but numbers, it may not be.
    let is_an_end = |cell| whole(cell).is_some() && recurs(first, [cell].into_iter(), rest);
    let has_words =
        || rest.iter().any(|row| row.filled().take(2).any(|cell| whole(cell).is_none()));
    let is_a_source = ["s", "start", "source", "root"].contains(&&*key(first.cell(0)));
    let is_weighted = |row: Row| row.len() == 3 && is_number(row.cell(2));
    (first.filled().take(2).any(is_an_end) && (is_a_source || has_words()))
        || first.filled().any(lists::means_none)
        || (is_weighted(first) && rest.get(0).is_some_and(is_weighted))
}

fn lone_number(row: Row) -> Option<usize> {
    let filler = ["n", "=", ":", "n=", "n:", "nodes", "elements", "tasks", "vertices", "jobs"];
    let mut words =
        row.filled().flat_map(str::split_whitespace).filter(|w| !filler.contains(&&*key(w)));
    let number = words.next()?.trim_start_matches(['n', 'N', '=']);
    whole(number).filter(|_| words.next().is_none())
}

/// Rows of one or two cells after `skipped`, or paths with arrows. A third cell may follow if it is a weight
/// in every edge, or networkx's data.
fn plain(rows: Rows<'_>, skipped: usize) -> Result<Pairs<'_>, Fault> {
    let is_weighted = |row: Row| match row.filled().skip(skipped).count() {
        3 => row.filled().last().is_some_and(is_number),
        cells => cells <= 1,
    };
    // Zeros and ones alone are a matrix that has lost or gained a row.
    let is_bit = |cell| whole(cell).is_some_and(|value| value < 2);
    let weighted = rows.iter().all(is_weighted)
        && !(rows.len() > 1 && rows.iter().flat_map(Row::filled).all(is_bit));
    let mut pairs = Pairs::default();
    for row in rows.iter() {
        let mut cells = row.filled().skip(skipped);
        let Some(mut lower) = cells.next() else { continue };
        let upper = cells.next();
        pairs.add(row.line, lower, upper)?;
        lower = upper.unwrap_or(lower);
        for cell in cells {
            if rows.table.is_by_arrows() {
                pairs.add(row.line, std::mem::replace(&mut lower, cell), Some(cell))?;
            } else if !(weighted || cell.starts_with('{') && cell.ends_with('}')) {
                let (found, advice) = (
                    row.filled().count(),
                    "put names with blanks in quotes, or commas between them",
                );
                return Err((
                    row.line,
                    format!("expected two elements, and found {found} cells; {advice}"),
                ));
            }
        }
    }
    Ok(pairs)
}

/// A row for each element: its name, and those of its successors.
pub fn adjacency(rows: Rows) -> Result<Graph, Fault> {
    let mut pairs = Pairs::default();
    for row in rows.iter() {
        let mut cells = row.filled();
        let own = cells.next().map_or("", |cell| cell.trim_end_matches(':'));
        pairs.add(row.line, own, None)?;
        cells.try_for_each(|next| pairs.add(row.line, own, Some(next)))?;
    }
    let graph = pairs.graph(rows.get(0).map_or(1, |row| row.line), None, false)?;
    Ok(Graph { reading: Some("an adjacency list".into()), ..graph })
}

/// Whether third cells could be successors and not weights: each has a row of its own, and no element has two.
pub fn may_be_adjacency(rows: Rows) -> bool {
    let mut owners = HashSet::new();
    rows.iter().any(|row| row.len() > 2)
        && !rows.table.is_by_arrows()
        && rows.iter().all(|row| owners.insert(row.cell(0)))
        && rows.iter().all(|row| {
            row.filled()
                .skip(2)
                .all(|cell| owners.contains(cell) && cell != row.cell(0) && cell != row.cell(1))
        })
}
