//! The rules that say where a table begins: its header, titles and count.

use super::dialect::{Dialect, Layout};
use super::features::{Features, MOST_COLUMNS};
use super::grid::{BLANK, HEADER_ROWS, Row, is_counting};
use super::guess::{Guess, Ruling, SAY_WHICH, refuse};
use super::headings::Role::{self, *};
use super::headings::{Order, hints_at_precedence, is_unknown_precedence, role};
use super::parse::Pairs;
use super::{lists, names};
use crate::read::options::InputFormat::Edges;
use crate::read::words::{comment, is_number, is_title, key, shown, whole, words};

/// Whether a row is a header in known words. Short words that come again may be names of elements.
fn is_a_header(guess: &Guess, found: &Features) -> bool {
    let Some(Order { needs, feeds, are_ends }) = &found.order else { return false };
    let (sheet, grid, at, format) = (guess.sheet, guess.grid, found.at, guess.options.format);
    let (row, has_body, columns) =
        (grid.row(at), at + 1 < grid.len(), [&needs[..], feeds].concat());
    let has = |wanted| columns.iter().any(|&column| found.roles[column] == wanted);
    let is_from = |word: &str| ["from", "source", "src"].contains(&&*key(word)) && has(Upper);
    let is_sure = columns.iter().any(|&c| row.cell(c).len() > 6 || is_from(row.cell(c)));
    let is_sure = is_sure || (!has_body && has(Lower));
    // A row with a weight or an arrow, or below one of its own width, is an edge if its words come again.
    let is_like_a_title = grid.rows(0..at).any(|title| title.len() == row.len());
    // The user may have said that the first is one, if it meets another.
    let meets = |other: Row| meet(row, other) && !other.cells().eq(row.cells());
    let is_said = format == Some(Edges) && at == 0 && row.len() == 2 && grid.from(1).any(meets);
    let may_be_an_edge = grid.is_by_arrows() || found.has_a_number || is_like_a_title || is_said;
    // Blanks may have cut `Leads to` into a word that is not known, and one that misleads.
    let is_cut = grid.separator == BLANK && row.cells().any(is_unknown_precedence);
    let is_weak = found.has_a_number || !has_body || (!is_sure && row.len() == 2);
    let has_a_partner = *are_ends || found.roles.contains(&Key) || columns.len() > 1;
    let is_on_top = !grid.is_by_arrows() && grid.rows(0..at).all(|title| title.len() == 1);
    match () {
        _ if is_cut && !guess.options.vouches() || at >= HEADER_ROWS && is_weak => false,
        _ if at == 0 && guess.is_headed && *are_ends => true,
        _ if may_be_an_edge && sheet.recurs(at, if is_sure { at } else { 0 }) => false,
        _ if row.len() > 2 => true,
        _ if has_a_partner => is_sure || (has_body && !sheet.recurs_in(at, &columns, at)),
        // An edge from a task called "Requirements" is no header.
        _ => is_on_top && !sheet.recurs(at, at),
    }
}

/// The row with a heading that the user named, or else the first in known words.
pub fn header(guess: &mut Guess) -> Ruling {
    let (sheet, grid, options) = (guess.sheet, guess.grid, guess.options);
    let known = || sheet.top().find(|row| is_a_header(guess, row));
    let at = match sheet.top().find(|row| row.is_named).or_else(known) {
        Some(row) => Some(row.at),
        None if !options.has_columns() => return Ok(()),
        None if grid.len() == 0 => return refuse(1, "the table is empty"),
        None if guess.is_headed || !sheet.given.is_empty() => Some(0),
        None if options.format.is_some() || grid.len() == 1 || sheet.recurs(0, 0) => None,
        None => {
            let why =
                "this may be a header or not: say which with --input-format headed-edges or edges";
            return refuse(grid.row(0).line, why);
        }
    };
    let widest = || vec![""; grid.from(0).map(Row::width).max().unwrap_or(0).min(MOST_COLUMNS)];
    let table = &mut guess.dialect;
    (table.layout, table.header, table.rows.start) = (Layout::Tasks, at, at.map_or(0, |at| at + 1));
    table.headings = at.map_or_else(widest, |at| grid.row(at).cells().collect());
    table.roles = at.map_or(Vec::new(), |at| sheet.features(at).roles.clone());
    table.roles.resize(table.headings.len(), if at.is_some() { Data } else { Unknown });
    table.count = at.and_then(|at| sheet.features(at.checked_sub(1)?).count);
    Ok(())
}

/// R leaves out the heading of its row numbers.
pub fn row_names(table: &mut Guess) -> Ruling {
    let Some(width) = table.header.map(|at| table.grid.row(at).width()) else { return Ok(()) };
    let is_a_word = |name: &&str| whole(name).is_none() && !lists::is_placeholder(name);
    // Else the numbers are the keys, and this may be a list of them.
    let is_a_name = |cell: &str| lists::read(cell, &|_| false).names.iter().any(is_a_word);
    let has_more =
        |cell: &str| if table.roles[0] == Key { is_a_name(cell) } else { !cell.is_empty() };
    if is_counting(table.body(), 0, 1..2)
        && table.body().all(|row| row.width() == width + 1)
        && (table.grid.is_by_blanks() || table.body().any(|row| row.len() > width))
        && table.body().any(|row| has_more(row.cell(1)))
    {
        table.headings.insert(0, "");
        table.roles.insert(0, Index);
    }
    Ok(())
}

pub fn unknown_heading(table: &mut Guess) -> Ruling {
    let (sheet, grid) = (table.sheet, table.grid);
    let is_hint =
        |cell: &&str| hints_at_precedence(cell) && !(grid.is_by_blanks() && is_title(cell));
    // Below a preamble, a header is the widest row so far.
    let is_widest = |at| at < 2 || grid.rows(0..at).all(|above| above.len() < grid.row(at).len());
    for at in sheet.top().map(|row| row.at).filter(|&at| grid.row(at).len() > 1 && is_widest(at)) {
        if let Some(word) = grid.row(at).filled().find(is_hint)
            && !sheet.recurs(at, 0)
        {
            let why = format!("the heading {} is not understood. {SAY_WHICH}", shown(word));
            return refuse(grid.row(at).line, &why);
        }
    }
    Ok(())
}

/// A comment like `# from to` does no harm if it says only what holds without it: each row begins
/// with the two ends of an edge, the lower one first.
pub fn commented_header(table: &mut Guess) -> Ruling {
    let Some(line) = table.sheet.doubtful_header else { return Ok(()) };
    let rest = comment(line.text).and_then(|rest| rest.rsplit(':').next()).unwrap_or("");
    let words = rest.split(|c: char| !c.is_alphanumeric() && c != '_');
    let roles: Vec<_> = words.filter(|word| !word.is_empty()).take(64).map(role).collect();
    let is_end =
        |role: &Role| matches!(role, Lower | WeakLower | Needs | Upper | WeakUpper | Feeds);
    let ends: Vec<_> = roles.iter().copied().filter(is_end).collect();
    let is_in_order = matches!(ends[..], [Lower | WeakLower | Needs, Upper | WeakUpper | Feeds]);
    let width = table.body().map(Row::len).max().unwrap_or(0);
    // The mark itself may head a column.
    let is_unnumbered = || ends[0] != Needs && !is_counting(table.body(), 0, 0..2);
    let heads_all = || roles.len() >= width || line.text.contains(':') || is_unnumbered();
    let are_first = || match width {
        ..=2 => !roles.split(is_end).next().unwrap_or(&[]).contains(&Key),
        _ => roles.iter().take(2).all(is_end) && heads_all(),
    };
    let why = "this may be a comment or the header: remove its mark if it is the header, or else the line";
    refuse((!(is_in_order && are_first())).then_some(line.number), why)
}

/// Whether a row could be a count, or a header in words that are not known: it counts the rows below
/// it, or it is names that stand apart from one connected network, or over a key.
fn is_doubtful(table: &Guess, at: usize) -> bool {
    let (sheet, grid, rest) = (table.sheet, table.grid, at + 1..table.rows.end);
    let Some(first) = (!rest.is_empty()).then(|| grid.row(at)) else { return false };
    if let Some(numbers) = first.filled().map(whole).collect::<Option<Vec<_>>>() {
        return matches!(numbers[..], [count] | [_, count] if count == rest.len());
    }
    // A header has no number that is an element, no mark for none, and no weight. In `Plan 2`,
    // above nothing but numbers, the number may be no element.
    let is_an_end = |c| whole(first.cell(c)).is_some() && sheet.recurs_in(at, &[c], at);
    let is_a_source = ["s", "start", "source", "root"].contains(&&*key(first.cell(0)));
    let is_an_edge = (0..2).any(is_an_end)
        && (is_a_source || !grid.rows(rest.clone()).all(is_numbers))
        || first.filled().any(lists::means_none)
        || grid.rows(at..at + 2).all(|row| row.len() == 3 && is_number(row.cell(2)));
    let has_a_heading = first.filled().any(|cell| cell.len() > 1 && role(cell) != Unknown);
    // A task with nothing in its list has a row, which an end of an edge needs not.
    let lone = rest.clone().filter(|&row| first.len() > 1 && grid.row(row).filled().count() == 1);
    let is_a_header = || has_a_heading || lone.take(8).any(|row| sheet.recurs(row, 0));
    let components = || {
        let mut below = Dialect { rows: rest.clone(), weights: true, ..table.dialect.clone() };
        let pairs = if rest.len() > 1 { Pairs::read(&below).ok()? } else { return None };
        below.names = names::of_pairs(&pairs, &below);
        Some(pairs.graph(&below).ok()?.poset().ok()?.component_count())
    };
    let is_apart = !is_an_edge && !sheet.recurs(at, at);
    is_apart && (!grid.is_by_arrows() && is_a_header() || components() == Some(1))
}

fn meet(a: Row, b: Row) -> bool {
    a.filled().any(|cell| b.filled().any(|other| other == cell))
}

fn is_numbers(row: Row) -> bool {
    row.filled().take(2).all(|cell| whole(cell).is_some())
}

pub fn first_row(guess: &mut Guess) -> Ruling {
    if is_doubtful(guess, 0) {
        guess.fork().is_headed = true;
    }
    Ok(())
}

/// Words above nothing but numbers are titles, and the last of them heads the columns. So is a lone
/// name above a count, if it comes nowhere else.
pub fn titles(table: &mut Guess) -> Ruling {
    let (sheet, grid, end, format) =
        (table.sheet, table.grid, table.rows.end, table.options.format);
    let is_words = |row: Row| row.filled().all(|cell| whole(cell).is_none());
    let is_unnumbered = |row: Row| words(row.cell(0)).next().and_then(whole).is_none();
    let is_a_title = |&(at, row): &(usize, Row)| is_words(row) && (at == 0 || is_unnumbered(row));
    let most = sheet.top().last().map_or(0, |row| row.at + 1).max(HEADER_ROWS);
    let titles = grid.rows(0..most).enumerate().take_while(is_a_title).count();
    let pairs: Vec<_> = grid.rows(0..titles).filter(|row| row.len() == 2).collect();
    let are_joined = (0..pairs.len()).any(|at| pairs[..at].iter().any(|&row| meet(pairs[at], row)));
    let is_lone = || titles == 1 && grid.row(0).len() == 1 && !sheet.recurs(0, 0);
    let is_counted = || format != Some(Edges) && is_lone() && sheet.features(1).count.is_some();
    if titles >= end || pairs.len() > 3 || !(grid.rows(titles..end).all(is_numbers) || is_counted())
    {
        return Ok(());
    } else if !are_joined || table.is_headed {
        (table.header, table.rows.start) = (titles.checked_sub(1), titles);
    }
    let why = "the first rows may be titles or edges; if they are edges, say --input-format edges";
    refuse((are_joined && format.is_none()).then(|| grid.row(0).line), why)
}

/// A lone number counts the elements, unless it only counts the rows below it.
pub fn count(table: &mut Guess) -> Ruling {
    let (grid, at, end) = (table.grid, table.rows.start, table.rows.end);
    let is_a_header =
        || at + 2 < end && grid.rows(at + 2..end).all(is_numbers) && !is_numbers(grid.row(at + 1));
    (table.count, table.header, table.rows.start) =
        match (at < end).then(|| table.sheet.features(at).count) {
            Some(Some(count @ 1..)) if !table.is_headed && count == end - at - 1 => {
                (None, None, at + 1)
            }
            Some(count @ Some(_)) if is_a_header() => (count, Some(at + 1), at + 2),
            Some(count @ Some(_)) => (count, None, at + 1),
            Some(None) if table.is_headed && at == 0 => (whole(grid.row(0).cell(0)), Some(0), 1),
            _ => return Ok(()),
        };
    Ok(())
}

/// Under headings that are not known, a first column may number the rows. The headings may also
/// speak of something other than edges, and then their row is no edge either.
pub fn other_headings(table: &mut Guess) -> Ruling {
    let Some(heading) = table.header.map(|at| table.grid.row(at)) else { return Ok(()) };
    let roles: Vec<_> = heading.filled().map(role).collect();
    let width = table.body().map(Row::len).max().unwrap_or(0);
    let is_unheaded =
        roles.len() + 1 == width && (heading.cell(0).is_empty() || heading.len() < width);
    let skipped = usize::from(width > 2 && is_unheaded && is_counting(table.body(), 0, 0..2));
    (table.needs, table.feeds) = (vec![skipped], vec![skipped + 1]);
    let is_data = |role: &Role| matches!(role, Data | Weight | WeakLower);
    let are_odd = || roles[..2].iter().any(is_data) || !roles[2..].iter().all(is_data);
    let lists_tasks = |cell| matches!(role(cell), Needs | Feeds) && !is_title(cell);
    let is_other = heading.filled().any(lists_tasks)
        || roles.len() > 1 && roles.len() + skipped == width && are_odd();
    let why = format!("the headings are not those of an edge list or a task table. {SAY_WHICH}");
    table.has_foreign_headings = is_other && !table.options.vouches();
    refuse(table.has_foreign_headings.then_some(heading.line), &why)
}

/// A text needs an edge, or a header. A title that was taken for a name leaves the next row in doubt.
pub fn lone_names(table: &mut Guess) -> Ruling {
    let (grid, first, is_bare) = (table.grid, table.grid.row(0), table.rows.start == 0);
    let has_no_edge = is_bare && grid.from(0).all(|row| row.filled().count() == 1);
    refuse(has_no_edge.then_some(first.line), "it has no edge")?;
    let is_titled =
        is_bare && first.len() == 1 && !first.cell(0).contains(|c: char| c.is_numeric());
    let below = grid.rows(1..2).find(|row| is_titled && row.cells().all(|c| whole(c).is_none()));
    let why = "this may be a header below a title; if it is an edge, say --input-format edges";
    match below {
        Some(row) if is_doubtful(table, 1) => refuse(row.line, why),
        _ => Ok(()),
    }
}

/// A row above the header that names elements may have been meant as part of the order.
pub fn titles_with_elements(table: &mut Guess) -> Ruling {
    let mut titles = table.grid.rows(0..table.header.unwrap_or(0)).filter(|row| row.len() > 1);
    if titles.clone().next().is_none() {
        return Ok(());
    }
    let graph = table.parse()?;
    let is_named = |cell: &str| graph.names.iter().any(|name| key(name) == key(cell));
    let is_shared = |cell: &str| is_named(cell) || table.headings.contains(&cell);
    let is_as_wide = |row: &Row| row.len() == table.headings.len();
    let are_like_edges = titles.clone().filter(is_as_wide).count() > 1;
    let is_an_edge =
        |row: &Row| are_like_edges && is_as_wide(row) && row.filled().take(2).any(is_shared);
    let found = titles.find(|row| row.filled().take(2).all(is_named) || is_an_edge(row));
    refuse(found.map(|row| row.line), "this row names elements, and stands above the header")
}
