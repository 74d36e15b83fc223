//! The rules that say which columns hold the order, and which one is the key.

use std::collections::{BTreeSet, HashSet};

use super::dialect::{Dialect, Layout};
use super::grid::{Grid, Row, is_counting};
use super::guess::{Guess, Ruling, SAY_WHICH, refuse};
use super::headings::Role::*;
use super::headings::{Order, is_two_faced, kind_of_id};
use super::links::Links;
use super::{lists, names};
use crate::read::graph::Fault;
use crate::read::options::AND_ALL_THAT_FOLLOW;
use crate::read::words::{is_number, key, shown, whole};

/// Whether a column is given with all that follow it, as in `3..`.
fn runs_on(table: &Dialect, given: &str) -> bool {
    given.ends_with(AND_ALL_THAT_FOLLOW) && !table.headings.contains(&given)
}

/// A column by its heading, or else by its number.
fn column(table: &Dialect, given: &Option<String>) -> Result<Option<usize>, Fault> {
    let (Some(given), count) = (given, table.headings.len()) else { return Ok(None) };
    let given =
        if runs_on(table, given) { given.trim_end_matches(AND_ALL_THAT_FOLLOW) } else { given };
    let by_number = whole(given).and_then(|number| number.checked_sub(1)).filter(|&at| at < count);
    let found = table.headings.iter().position(|heading| key(heading) == key(given)).or(by_number);
    let all = Vec::from_iter((0..count.min(20)).map(|column| table.name(column))).join(", ");
    found
        .map(Some)
        .ok_or((table.line(), format!("there is no column {} among {all}", shown(given))))
}

/// The flags say it, and the headings what those leave open.
pub fn order(table: &mut Guess) -> Ruling {
    let (flags, line) = (table.options, table.line());
    let key = match flags.key.as_deref() {
        Some("0") => Some(None),
        _ => column(table, &flags.key)?.map(Some),
    };
    let (needs, feeds) = (column(table, &flags.predecessors)?, column(table, &flags.successors)?);
    for (given, list) in [(&flags.predecessors, needs), (&flags.successors, feeds)] {
        if let Some(list) = list
            && given.as_ref().is_some_and(|given| runs_on(table, given))
        {
            let is_covered =
                [key.flatten(), needs, feeds].into_iter().flatten().any(|other| other > list);
            refuse(
                is_covered.then_some(line),
                "a column is given for one purpose, and lies in the range of another",
            )?;
            // The list in a last column runs on into further cells.
            table.headings.truncate(list + 1);
            table.roles.truncate(list + 1);
        }
    }
    let mut order =
        Order { needs: Vec::from_iter(needs), feeds: Vec::from_iter(feeds), are_ends: false };
    if needs.or(feeds).is_none() {
        key.flatten().into_iter().for_each(|column| table.roles[column] = Key);
        let found =
            Order::of(&table.roles).filter(|found| !(flags.has_columns() && found.are_ends));
        order = found.ok_or((line, format!("no column is known to list tasks. {SAY_WHICH}")))?;
    }
    table.layout = if order.are_ends { Layout::Ends } else { Layout::Tasks };
    (table.needs, table.feeds, table.merges) = (order.needs, order.feeds, key.is_some());
    table.keys = key.map_or(Vec::new(), |key| vec![key; table.lists().count()]);
    let used: Vec<_> = table.lists().map(|list| list.0).chain(key.flatten()).collect();
    let is_twice = HashSet::<_>::from_iter(&used).len() < used.len();
    refuse(is_twice.then_some(line), "one column is given for two purposes")?;
    let is_open = !flags.has_columns() && !order.are_ends;
    let found = used.into_iter().find(|&column| is_open && is_two_faced(table.headings[column]));
    let why = format!("{} may list a task's predecessors or its successors", table.name(found));
    refuse(found.and(Some(line)), &format!("{why}. {SAY_WHICH}"))
}

fn is_full(table: &Dialect) -> bool {
    let names_one = |cell: &str| !cell.is_empty() && !lists::means_none(cell);
    table.body().all(|row| row.len() > 1 && table.lists().all(|list| names_one(row.cell(list.0))))
}

/// The columns that are neither lists, nor weights, nor the rows' numbers.
fn described(table: &Dialect) -> Vec<usize> {
    let is_index = |c: usize| table.roles[c] == Index && is_counting(table.body(), c, 0..2);
    table.others().filter(|&column| table.roles[column] != Weight && !is_index(column)).collect()
}

/// One column of predecessors and one of successors are the ends of edges, unless there is a key.
pub fn two_ends(table: &mut Guess) -> Ruling {
    let is_given = table.options.has_columns();
    let is_one = |cell| lists::read(cell, &|_| false).names == [cell];
    let are_plain = || table.body().all(|row| table.lists().all(|list| is_one(row.cell(list.0))));
    let are_ends = || {
        !described(table).iter().any(|&c| matches!(table.roles[c], Key | Unknown | Index))
            || (is_given || are_plain()) && is_full(table)
            || is_given && table.others().all(|column| table.roles[column] != Key)
    };
    if [table.needs.len(), table.feeds.len()] == [1, 1] && !table.merges && are_ends() {
        table.layout = Layout::Ends;
    }
    Ok(())
}

/// A list by each key that fits it best, except for those that join the same rows. There is one at least.
fn best_keys<'a>(table: &Dialect<'a>, list: usize) -> Result<Vec<Links<'a>>, Fault> {
    let (is_only, kind) = (table.others().count() == 1, |c: usize| kind_of_id(table.headings[c]));
    let (mut all, mut failure, rows) = (Vec::new(), None, table.body().count());
    for column in table.others() {
        let rank = match table.roles[column] {
            Key => usize::from(kind(column) != kind(list)),
            Data | Weight if !is_only => continue,
            // pandas counts from 0, and the numbers in a list seldom do.
            Index if !is_only && is_counting(table.body(), column, 0..1) => continue,
            _ => 2,
        };
        let links = Links::new(table, list, Some(column), names::of_key(table, Some(column)));
        let Ok(links) = links.map_err(|fault| failure.get_or_insert(fault)) else { continue };
        let (is_unique, known) = (links.rows.len() == rows, links.known());
        // A column that is not headed like a key must bear itself out.
        let has_no_rival = rank < 2 || table.others().all(|other| table.roles[other] != Key);
        let is_flawed = links.missing.is_some() || links.fault.is_some();
        let merit = (known == 0, rank, is_flawed, usize::MAX - known, !is_unique && known == 0);
        all.extend(
            (has_no_rival || is_unique && links.missing.is_none()).then_some((merit, links)),
        );
    }
    let best = all.iter().map(|each| each.0).min().filter(|best| !best.0 || failure.is_none());
    let none = (table.line(), format!("no column can be the key. {SAY_WHICH}"));
    let best = best.ok_or(failure.unwrap_or(none))?;
    let mut all: Vec<_> =
        all.into_iter().filter(|each| each.0 == best).map(|each| each.1).collect();
    let joined = |links: &Links| Vec::from_iter(links.listed.iter().map(|link| (link.0, link.2)));
    all.dedup_by(|other, first| joined(other) == joined(first));
    Ok(all)
}

pub fn key_column(guess: &mut Guess) -> Ruling {
    let best = || guess.lists().map(|list| best_keys(guess, list.0)).collect::<Result<_, _>>();
    let all: Vec<_> = if guess.merges { Vec::new() } else { best()? };
    guess.keys.extend(all.iter().map(|best| best[0].key));
    guess.names = names::of_key(guess, guess.keys[0]);
    for (list, best) in all.iter().enumerate() {
        for links in &best[1..] {
            let other = guess.fork();
            other.keys[list] = links.key;
            other.names = names::of_key(other, other.keys[0]);
        }
    }
    Ok(())
}

/// With one name in every cell of a list, something has no row. Two columns are then an edge list,
/// unless those names are mere placeholders.
pub fn single_names(table: &mut Guess) -> Ruling {
    let (lists, others) = (Vec::from_iter(table.lists()), described(table));
    let (&[(list, is_below)], &[own]) = (&lists[..], &others[..]) else { return Ok(()) };
    let (links, cells) = (&table.links()?[0], table.body().map(|row| row.cell(list)).enumerate());
    let are_numbered = links.rows.keys().all(|name| whole(name).is_some());
    let is_odd = |name: &str| key(name) == "unknown" || (are_numbered && whole(name).is_none());
    let mut missing = links.listed.iter().filter(|link| link.2.is_none()).map(|link| link.1);
    let are_single = links.listed.iter().map(|link| (link.0, link.1)).eq(cells) && is_full(table);
    let are_names = !missing.any(|name| lists::is_placeholder(name) || is_odd(name));
    if !table.merges && links.missing.is_some() && are_single && are_names {
        let (lower, upper) = if is_below { (list, own) } else { (own, list) };
        (table.layout, table.needs, table.feeds) = (Layout::Ends, vec![lower], vec![upper]);
    }
    Ok(())
}

/// An end whose heading is a plural may list several. A mark for none is a name if it stands in both
/// columns; so is a word beside an element that has edges there.
pub fn cells_of_ends(table: &mut Guess) -> Ruling {
    let (lower, upper) = (table.needs[0], table.feeds[0]);
    table.ends = [(lower, upper), (upper, lower)].map(|(own, far)| {
        let rows = || table.body().map(|row| (row.cell(own), row.cell(far)));
        let is_none = |mark: &&str| {
            let marked: HashSet<_> = rows().filter(|row| row.0 == *mark).map(|row| row.1).collect();
            let is_word = mark.contains(char::is_alphanumeric);
            let has_edges = |(cell, far): (&str, &str)| !cell.is_empty() && marked.contains(far);
            !rows().any(|row| row.0 != *mark && (row.1 == *mark || is_word && has_edges(row)))
        };
        let marks = BTreeSet::from_iter(rows().map(|row| row.0).filter(|c| lists::means_none(c)));
        let splits = table.keys.is_empty() && table.headings[own].ends_with(['s', 'S']);
        (splits, marks.into_iter().filter(is_none).collect())
    });
    Ok(())
}

/// A third cell is a weight if every edge has one. Zeros and ones alone are a matrix that has lost
/// or gained a row.
pub fn weights(table: &mut Guess) -> Ruling {
    let is_weighted = |row: Row| match row.filled().skip(table.needs[0]).count() {
        3 => row.filled().last().is_some_and(is_number),
        cells => cells <= 1,
    };
    let is_bit = |cell| whole(cell).is_some_and(|value| value < 2);
    let are_bits = table.rows.len() > 1 && table.body().flat_map(Row::filled).all(is_bit);
    table.weights = table.body().all(is_weighted) && !are_bits;
    Ok(())
}

/// Whether third cells could be successors: each has a row of its own, and no element has two.
fn may_be_adjacency(grid: &Grid) -> bool {
    let mut owners = HashSet::new();
    let is_listed = grid.from(0).any(|row| row.len() > 2) && !grid.is_by_arrows();
    let is_listed = is_listed && grid.from(0).all(|row| owners.insert(row.cell(0)));
    let is_next =
        |row: Row, cell| owners.contains(cell) && cell != row.cell(0) && cell != row.cell(1);
    is_listed && grid.from(0).all(|row| row.filled().skip(2).all(|cell| is_next(row, cell)))
}

/// How a text with such rows could be read. In an adjacency list some element has no successor, so where every row
/// has a number after its name, that is likelier to be a duration.
pub fn advice_on_lists(grid: &Grid) -> &'static str {
    let has_durations = grid.from(0).all(|row| is_number(row.cell(1)));
    match (may_be_adjacency(grid), has_durations) {
        (false, _) => "",
        (true, false) => {
            ". If each row is an element and then its successors, say --input-format adjacency"
        }
        (true, true) => {
            ". If each row is a task, its duration and then its predecessors, say --key-column 1 \
             --predecessor-column 3.. (or --successor-column 3.. if they are its successors)"
        }
    }
}

pub fn adjacency(guess: &mut Guess) -> Ruling {
    if !guess.is_headed && may_be_adjacency(guess.grid) {
        guess.fork().dialect = Dialect::new(guess.grid, Layout::Adjacency);
    }
    Ok(())
}
