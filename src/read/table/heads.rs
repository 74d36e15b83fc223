//! The rules that say where a table begins: its header, titles and count.

use super::dialect::{Dialect, Layout};
use super::features::{Among, Features, MOST_COLUMNS, is_counting, order_by};
use super::grid::{BLANK, Grid, HEADER_ROWS, Row};
use super::guess::{Guess, SAY_WHICH, Verdict, refuse};
use super::headings::Role::{self, *};
use super::headings::{hints_at_precedence, is_unknown_precedence, role};
use super::parse::Pairs;
use super::{lists, names};
use crate::read::options::InputFormat::{Edges, HeadedEdges};
use crate::read::words::{comment, is_number, is_title, key, shown, whole, words};

/// Whether a row is a header in known words. Short words that come again may be the names of elements.
fn is_a_header(guess: &Guess, found: &Features) -> bool {
    let Some((needs, feeds, are_ends)) = order_by(&found.roles) else { return false };
    let (sheet, grid, at, columns) =
        (guess.sheet, &guess.sheet.grid, found.at, [needs, feeds].concat());
    let (row, has_body, titles) = (grid.row(at), at + 1 < grid.len(), || grid.rows(0..at));
    let is_sure = columns.iter().any(|&column| {
        let is_a_source = ["from", "source", "src"].contains(&&*key(row.cell(column)));
        row.cell(column).len() > 6
            || (!has_body && found.roles[column] == Lower)
            || (is_a_source && columns.iter().any(|&other| found.roles[other] == Upper))
    });
    // A row with a weight or an arrow, or below one of its own width, is an edge if its words come again.
    let may_be_an_edge = grid.is_by_arrows()
        || found.has_a_number
        || titles().any(|title| title.len() == row.len())
        || (guess.format == Some(Edges) && row.len() == 2);
    // Blanks may have cut `Leads to` into a word that is not known, and one that misleads.
    let is_cut =
        grid.separator == BLANK && guess.format.is_none() && row.cells().any(is_unknown_precedence);
    match () {
        _ if is_cut && !guess.has_given_columns() => false,
        _ if at == 0 && guess.format == Some(HeadedEdges) => true,
        _ if may_be_an_edge
            && sheet.recurs(at, if is_sure { Among::Later } else { Among::All }) =>
        {
            false
        }
        _ if at >= HEADER_ROWS
            && (found.has_a_number || !has_body || !is_sure && row.len() == 2) =>
        {
            false
        }
        _ if row.len() > 2 => true,
        _ if are_ends || found.roles.contains(&Key) || columns.len() > 1 => {
            is_sure || (has_body && !sheet.recurs_in(at, &columns, Among::Later))
        }
        // An edge from a task called "Requirements" is no header.
        _ => {
            !grid.is_by_arrows()
                && titles().all(|title| title.len() == 1)
                && !sheet.recurs(at, Among::Later)
        }
    }
}

/// The row with a heading that the user named, or else the first in known words.
pub fn header(guess: &mut Guess) -> Verdict {
    let (sheet, grid) = (guess.sheet, &guess.sheet.grid);
    let named = sheet.top().find(|row| row.has_a_given_heading);
    let mut at =
        named.or_else(|| sheet.top().find(|row| is_a_header(guess, row))).map(|row| row.at);
    if at.is_none() && guess.has_given_columns() {
        if grid.len() == 0 {
            return refuse(1, "the table is empty");
        } else if guess.is_headed || guess.options.columns().any(|given| whole(given).is_none()) {
            at = Some(0);
        } else if guess.format.is_none() && grid.len() > 1 && !sheet.recurs(0, Among::Later) {
            return refuse(
                grid.row(0).line,
                "the first row may be a header or not: say which with --input-format headed-edges or edges",
            );
        }
    } else if at.is_none() {
        return Ok(());
    }
    let widest = || vec![""; grid.from(0).map(Row::width).max().unwrap_or(0).min(MOST_COLUMNS)];
    let dialect = &mut guess.dialect;
    (dialect.layout, dialect.header, dialect.rows.start) =
        (Layout::Tasks, at, at.map_or(0, |at| at + 1));
    dialect.headings = at.map_or_else(widest, |at| grid.row(at).cells().collect());
    dialect.roles = at.map_or(Vec::new(), |at| sheet.features(at).roles.clone());
    dialect.roles.resize(dialect.headings.len(), if at.is_some() { Data } else { Unknown });
    dialect.count = at.and_then(|at| sheet.features(at.checked_sub(1)?).count);
    Ok(())
}

/// R leaves out the heading of its row numbers.
pub fn row_names(Guess { dialect, .. }: &mut Guess) -> Verdict {
    let Some(row) = dialect.header.map(|at| dialect.grid.row(at)) else { return Ok(()) };
    let body = || dialect.grid.rows(dialect.rows.clone());
    let is_a_word = |name: &&str| whole(name).is_none() && !lists::is_placeholder(name);
    let is_shifted = is_counting(body(), 0, 1..2)
        && body().all(|below| below.width() == row.width() + 1)
        && (dialect.grid.is_by_blanks() || body().any(|below| below.len() > row.width()))
        && body().any(|below| match dialect.roles[0] {
            // Else the numbers are the keys, and this may be a list of them.
            Key => lists::read(below.cell(1), &|_| false).names.iter().any(is_a_word),
            _ => !below.cell(1).is_empty(),
        });
    if is_shifted {
        dialect.headings.insert(0, "");
        dialect.roles.insert(0, Index);
    }
    Ok(())
}

pub fn unknown_heading(Guess { sheet, .. }: &mut Guess) -> Verdict {
    let is_hint =
        |cell: &&str| hints_at_precedence(cell) && !(sheet.grid.is_by_blanks() && is_title(cell));
    // A preamble that says what the file is has fewer cells than the header below it.
    let is_widest =
        |at: usize| sheet.grid.rows(0..at).all(|title| title.len() < sheet.grid.row(at).len());
    for at in sheet
        .top()
        .filter(|row| row.width > 1 && (row.at < 2 || is_widest(row.at)))
        .map(|row| row.at)
    {
        let row = sheet.grid.row(at);
        if let Some(heading) = row.filled().find(is_hint).filter(|_| !sheet.recurs(at, Among::All))
        {
            return refuse(
                row.line,
                format!("the heading {} is not understood. {SAY_WHICH}", shown(heading)),
            );
        }
    }
    Ok(())
}

pub fn commented_header(Guess { sheet, .. }: &mut Guess) -> Verdict {
    let doubt = sheet.doubtful_header.filter(|line| !confirms_the_order(line.text, &sheet.grid));
    doubt.map_or(Ok(()), |line| refuse(line.number, "this may be a comment or the header: take away its mark if it is the header, or else the line"))
}

/// Whether a comment like `# from to` says only what holds without it: each row begins with the two ends
/// of an edge, the lower one first.
fn confirms_the_order(text: &str, grid: &Grid) -> bool {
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
        (roles.split(is_end).next().unwrap_or(&[]), grid.from(0).map(Row::len).max());
    match width.filter(|&width| width > 2) {
        None => !before.contains(&Key),
        // The mark itself may head a column.
        Some(width) => {
            roles.iter().take(2).all(is_end)
                && (roles.len() >= width
                    || text.contains(':')
                    || lower != Needs && !is_counting(grid.from(0), 0, 0..2))
        }
    }
}

/// Whether a row could be a count, or a header in words that are not known: it counts the rows below it, or it is names
/// that stand apart from one connected network, or over a key.
fn is_doubtful(guess: &Guess, at: usize) -> bool {
    let (sheet, grid) = (guess.sheet, &guess.sheet.grid);
    let (rest, end) = (|| grid.rows(at + 1..guess.dialect.rows.end), guess.dialect.rows.end);
    let Some(first) = (at + 1 < end).then(|| grid.row(at)) else { return false };
    if let Some(numbers) = first.filled().map(whole).collect::<Option<Vec<_>>>() {
        return matches!(numbers[..], [count] | [_, count] if count == end - at - 1);
    }
    // A header has no number that is an element, no mark for none, and no weight. In `Plan 2`, above nothing but numbers,
    // the number may be no element.
    let is_an_end = |column| {
        whole(first.cell(column)).is_some() && sheet.recurs_in(at, &[column], Among::Later)
    };
    let has_words = || rest().any(|row| row.filled().take(2).any(|cell| whole(cell).is_none()));
    let is_a_source = ["s", "start", "source", "root"].contains(&&*key(first.cell(0)));
    let is_an_edge = ((0..2).any(is_an_end) && (is_a_source || has_words()))
        || first.filled().any(lists::means_none)
        || grid.rows(at..at + 2).all(|row| row.len() == 3 && is_number(row.cell(2)));
    let has_a_heading = first
        .cells()
        .zip(&sheet.features(at).roles)
        .any(|(cell, role)| cell.len() > 1 && *role != Unknown);
    // A task with nothing in its list has a row, which an end of an edge needs not.
    let has_an_empty_list = || {
        let mut lone = (at + 1..end).filter(|&row| grid.row(row).filled().count() == 1).take(8);
        lone.any(|row| sheet.recurs(row, Among::All))
    };
    let is_connected = || {
        let start = at + 1 + usize::from(sheet.features(at + 1).count.is_some());
        let mut below = Dialect { rows: start..end, is_weighted: true, ..guess.dialect.clone() };
        let pairs = Pairs::read(&below).ok()?;
        below.names = names::of_pairs(&pairs, &below);
        Some(pairs.graph(&below).ok()?.poset().ok()?.component_count() == 1)
    };
    !is_an_edge
        && !sheet.recurs(at, Among::Later)
        && (!grid.is_by_arrows() && (has_a_heading || first.len() > 1 && has_an_empty_list())
            || end > at + 2 && is_connected() == Some(true))
}

pub fn first_row(guess: &mut Guess) -> Verdict {
    if is_doubtful(guess, 0) {
        guess.fork().is_headed = true;
    }
    Ok(())
}

/// Words above nothing but numbers are titles, and the last of them heads the columns. A lone number is a count.
pub fn titles_and_count(guess: &mut Guess) -> Verdict {
    let (sheet, grid, end) = (guess.sheet, &guess.sheet.grid, guess.dialect.rows.end);
    let is_numbers = |row: Row| row.filled().take(2).all(|cell| whole(cell).is_some());
    let are_numbers = |from: usize| from < end && grid.rows(from..end).all(is_numbers);
    let is_a_title = |&(at, row): &(usize, Row)| {
        row.filled().all(|cell| whole(cell).is_none())
            && (at == 0 || words(row.cell(0)).next().and_then(whole).is_none())
    };
    let most = sheet.top().last().map_or(0, |row| row.at + 1).max(HEADER_ROWS);
    let mut start = Some(grid.rows(0..most).enumerate().take_while(is_a_title).count())
        .filter(|&titles| are_numbers(titles))
        .unwrap_or(0);
    let like_edges: Vec<_> = grid.rows(0..start).filter(|row| row.len() == 2).collect();
    let meet = |a: &Row, b: &Row| a.filled().any(|cell| b.filled().any(|other| other == cell));
    let are_joined = like_edges
        .iter()
        .enumerate()
        .any(|(at, row)| like_edges[..at].iter().any(|above| meet(above, row)));
    match guess.format {
        None if like_edges.len() > 3 => start = 0,
        None if are_joined => {
            return refuse(
                grid.row(0).line,
                "the first rows may be titles or edges; if they are edges, say --input-format edges",
            );
        }
        Some(Edges) if are_joined || like_edges.len() > 3 => start = 0,
        _ => {}
    }
    let (dialect, mut header) = (&mut guess.dialect, start.checked_sub(1));
    match (start < end).then(|| sheet.features(start).count) {
        // A number that only counts the rows below it says nothing of the elements.
        Some(Some(count)) if !guess.is_headed && count > 0 && count == end - start - 1 => {
            (start, header) = (start + 1, None)
        }
        Some(count @ Some(_)) => {
            let has_headings = are_numbers(start + 2) && !is_numbers(grid.row(start + 1));
            (dialect.count, header) = (count, has_headings.then_some(start + 1));
            start += 1 + usize::from(has_headings);
        }
        Some(None) if guess.is_headed && start == 0 => {
            (dialect.count, header, start) =
                (grid.row(0).filled().next().and_then(whole), Some(0), 1);
        }
        _ => {}
    }
    (dialect.header, dialect.rows.start) = (header, start);
    Ok(())
}

/// Under headings that are not those of an edge, a first column may number the rows.
pub fn index_column(Guess { dialect, .. }: &mut Guess) -> Verdict {
    let Some(heading) = dialect.header.map(|at| dialect.grid.row(at)) else { return Ok(()) };
    let width = dialect.body().map(Row::len).max().unwrap_or(0);
    let is_unheaded = (heading.cell(0).is_empty() || heading.len() + 1 == width)
        && heading.filled().count() + 1 == width;
    dialect.needs =
        vec![usize::from(width > 2 && is_unheaded && is_counting(dialect.body(), 0, 0..2))];
    Ok(())
}

/// Headings may speak of something other than edges. Then the row is no edge either.
pub fn other_headings(Guess { dialect, .. }: &mut Guess) -> Verdict {
    let Some(heading) = dialect.header.map(|at| dialect.grid.row(at)) else { return Ok(()) };
    let roles: Vec<_> = heading.filled().map(role).collect();
    let is_data = |role: &Role| matches!(role, Data | Weight | WeakLower);
    let heads_all = roles.len() > 1
        && Some(roles.len() + dialect.needs[0]) == dialect.body().map(Row::len).max();
    let lists_tasks = heading
        .filled()
        .zip(&roles)
        .any(|(cell, role)| matches!(role, Needs | Feeds) && !is_title(cell));
    match lists_tasks
        || heads_all && (roles[..2].iter().any(is_data) || !roles[2..].iter().all(is_data))
    {
        true => refuse(
            heading.line,
            format!("the headings are not those of an edge list or a task table. {SAY_WHICH}"),
        ),
        false => Ok(()),
    }
}

/// A text needs an edge, or a header. A title that is an element's name too leaves the next row in doubt.
pub fn lone_names(guess: &mut Guess) -> Verdict {
    let (sheet, grid) = (guess.sheet, &guess.sheet.grid);
    let first = grid.row(0);
    let is_titled = first.len() == 1 && !first.cell(0).contains(|c: char| c.is_ascii_digit());
    let below =
        grid.rows(1..2).find(|row| is_titled && row.cells().all(|cell| whole(cell).is_none()));
    match below {
        _ if guess.is_headed => Ok(()),
        _ if whole(first.cell(0)).is_none()
            && grid.from(0).all(|row| row.filled().count() == 1) =>
        {
            refuse(first.line, "it has no edge")
        }
        Some(row)
            if guess.dialect.rows.start == 0
                && sheet.features(0).count.is_none()
                && is_doubtful(guess, 1) =>
        {
            refuse(
                row.line,
                "this may be a header below a title; if it is an edge, say --input-format edges",
            )
        }
        _ => Ok(()),
    }
}

/// A row above the header that names elements may have been meant as part of the order.
pub fn titles_with_elements(Guess { dialect, sheet, .. }: &mut Guess) -> Verdict {
    let is_named = |cell: &str| {
        let (cell, keys) = (key(cell), || dialect.keys.iter().filter_map(|key| key.column()));
        let columns: Vec<_> = if dialect.layout == Layout::Tasks {
            keys().collect()
        } else {
            dialect.lists().map(|list| list.0).collect()
        };
        dialect.body().any(|row| columns.iter().any(|&column| key(row.cell(column)) == cell))
    };
    let titles = || sheet.grid.rows(0..dialect.header.unwrap_or(0));
    let is_as_wide = |row: &Row| row.len() == dialect.headings.len();
    let are_like_edges = titles().filter(is_as_wide).count() > 1;
    let is_data = |row: &Row| {
        let is_shared = |cell| is_named(cell) || dialect.headings.contains(&cell);
        row.len() > 1 && row.filled().take(2).all(is_named)
            || (are_like_edges && is_as_wide(row) && row.filled().take(2).any(is_shared))
    };
    titles().find(is_data).map_or(Ok(()), |row| {
        refuse(row.line, "this row names elements, and stands above the header")
    })
}
