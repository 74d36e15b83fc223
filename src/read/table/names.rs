//! The rule for names.

use std::collections::{HashMap, HashSet};

use super::dialect::{Dialect, KeyColumn, Layout, Names};
use super::links::key_of;
use super::parse::Pairs;
use crate::poset::MAX_ELEMENTS;
use crate::read::words::{key, tidy, ungrouped, whole};

/// Decimals are the same all down a column, where only the large numbers have a mark between thousands.
fn is_grouped<'a>(column: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_plain =
        |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit()) && (1..4).contains(&cell.len());
    column.clone().any(|cell| ungrouped(cell).is_some() && whole(cell).is_some())
        && column.into_iter().any(is_plain)
}

pub fn of_pairs(pairs: &Pairs, dialect: &Dialect) -> Names {
    let side = |side: usize| {
        pairs.names.iter().filter(move |name| name.uses[side] > 0).map(|name| name.text)
    };
    // One column may have decimals and the other none, if that makes them meet.
    let meet = || {
        side(0)
            .filter_map(whole)
            .collect::<HashSet<_>>()
            .intersection(&side(1).filter_map(whole).collect())
            .next()
            .is_some()
    };
    let is_mixed = is_grouped(pairs.names.iter().map(|name| name.text));
    let mut names = Names {
        is_grouped: is_mixed && ((0..2).any(|end| is_grouped(side(end))) || !meet()),
        ..Names::default()
    };
    if let Some(numbers) =
        pairs.names.iter().map(|name| names.number(name.text)).collect::<Option<HashSet<_>>>()
    {
        // Numbers like 10, 20, 30 are names, and so are those that have rows of their own.
        let last = numbers.iter().copied().max().unwrap_or(0);
        let has_gaps = dialect.layout == Layout::Pairs
            || dialect.layout == Layout::Ends && dialect.keys.is_empty();
        let are_close = has_gaps && last <= MAX_ELEMENTS && last < 3 * numbers.len() + 3;
        names.first =
            (are_close || dialect.count.is_some()).then_some(usize::from(!numbers.contains(&0)));
    }
    // An edge between two spellings of one name shows that case matters here.
    let keys: Vec<_> = pairs
        .names
        .iter()
        .take_while(|_| names.first.is_none())
        .map(|name| key(name.text))
        .collect();
    names.is_cased = !keys.is_empty()
        && pairs.pairs.iter().any(|&[i, j]| i != j && keys[i as usize] == keys[j as usize]);
    names
}

/// So do two rows that differ in nothing else.
pub fn of_key(dialect: &Dialect, column: KeyColumn) -> Names {
    let mut spellings = HashMap::new();
    let mut words = dialect
        .body()
        .enumerate()
        .map(|(at, row)| key_of(column, at, row))
        .filter(|name| whole(name).is_none());
    let is_cased =
        words.any(|name| *spellings.entry(key(&name)).or_insert_with(|| tidy(&name)) != name);
    let is_grouped = column
        .column()
        .is_some_and(|column| is_grouped(dialect.body().map(|row| row.cell(column))));
    Names { first: None, is_cased, is_grouped }
}
