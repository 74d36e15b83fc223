//! The rule for names.

use std::collections::{HashMap, HashSet};

use super::dialect::{Dialect, KeyColumn, Layout, Names};
use super::parse::Pairs;
use crate::poset::MAX_ELEMENTS;
use crate::read::words::{key, tidy, ungrouped, whole};

/// Decimals are the same all down a column, where only large numbers have a mark between thousands.
fn is_grouped<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_small = |cell: &str| cell.len() < 4 && cell.parse::<u16>().is_ok();
    cells.clone().any(|cell| ungrouped(cell).and(whole(cell)).is_some()) && cells.any(is_small)
}

pub fn of_pairs(pairs: &Pairs, table: &Dialect) -> Names {
    let texts = pairs.names.iter().map(|name| name.text);
    let side = |end: usize| pairs.names.iter().filter(move |n| n.uses[end] > 0).map(|n| n.text);
    // One column may have decimals and the other none, if that makes them meet.
    let values = |end| HashSet::<_>::from_iter(side(end).filter_map(whole));
    let are_apart =
        || is_grouped(side(0)) || is_grouped(side(1)) || values(0).is_disjoint(&values(1));
    let mut names =
        Names { is_grouped: is_grouped(texts.clone()) && are_apart(), ..<_>::default() };
    if let Some(all) = texts.clone().map(|text| names.number(text)).collect::<Option<HashSet<_>>>()
    {
        // Numbers like 10, 20, 30 are names, and so are those that have rows of their own.
        let is_close = |&number: &usize| number <= MAX_ELEMENTS && number < 3 * all.len() + 3;
        let are_close =
            table.layout != Layout::Adjacency && table.keys.is_empty() && all.iter().all(is_close);
        names.first =
            (are_close || table.count.is_some()).then_some(usize::from(!all.contains(&0)));
    }
    // An edge between two spellings of one name shows that case matters here.
    let keys: Vec<_> = texts.map(key).collect();
    let are_twins = |&[i, j]: &[u32; 2]| i != j && keys[i as usize] == keys[j as usize];
    Names { is_cased: names.first.is_none() && pairs.pairs.iter().any(are_twins), ..names }
}

/// So do two such rows.
pub fn of_key(table: &Dialect, column: KeyColumn) -> Names {
    let (cells, mut seen) =
        (table.body().filter_map(|row| Some(row.cell(column?))), HashMap::new());
    let mut words = cells.clone().filter(|name| whole(name).is_none());
    let is_cased = words.any(|name| *seen.entry(key(name)).or_insert(tidy(name)) != tidy(name));
    Names { first: None, is_cased, is_grouped: is_grouped(cells) }
}
