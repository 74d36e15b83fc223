//! Schedules as lists with names: MiniZinc's `s = [0, 4, 4];`, and lines like `starts: 0 4 4`.

use std::collections::HashSet;

use super::headings::{Role, meaning};
use super::printout::{Hints, Table, labelled_numbers};
use crate::read::graph::Fault;
use crate::read::lines::Lent;
use crate::read::words::is_number;

/// Names that say no more than a bare list does.
pub fn is_neutral(name: &str) -> bool {
    ["", "schedule", "solution", "result"].contains(&&*name.to_lowercase())
}

/// None unless some list has the starts.
pub fn read(lines: &[&Lent], hints: &Hints) -> Result<Option<Table>, Fault> {
    let mut lists = Vec::new();
    for (place, line) in lines.iter().enumerate() {
        for (open, _) in line.text.match_indices('[').take(64) {
            let before = line.text[..open].rsplit([';', ']']).next().unwrap_or("");
            // An index, as in `s[2]`, is no list.
            let (name, _) = match before.split_once(['=', ':']) {
                Some(parts) => parts,
                None if before.ends_with(char::is_alphanumeric) => continue,
                None => (before, ""),
            };
            let (name, mut items) = (name.trim().trim_matches(['"', '\'']), Vec::new());
            let mut parts = [&line.text[open + 1..]]
                .into_iter()
                .chain(lines[place + 1..].iter().map(|line| line.text));
            // MiniZinc may put an index before each item, as in `[0: 4, 1: 6]`.
            let is_closed = parts.find_map(|part| {
                let words =
                    part.split(']').next().unwrap_or("").split([',', ' ', '\t']).filter(|word| {
                        !word.is_empty() && !word.strip_suffix(':').is_some_and(is_number)
                    });
                let before = items.len();
                items.extend(words.map(String::from));
                let are_numbers = items[before..].iter().all(|item| is_number(item));
                (part.contains(']') || !are_numbers).then_some(are_numbers)
            });
            match is_closed {
                Some(true) => lists.push((line.number, name.to_owned(), items)),
                None if (hints.is_start)(name) => {
                    return Err((line.number, "the list of starts is cut short".into()));
                }
                _ => {}
            }
        }
    }
    let has_starts =
        |lists: &[(u64, String, Vec<String>)]| lists.iter().any(|list| (hints.is_start)(&list.1));
    if let [(line, name, items)] = &lists[..]
        && is_neutral(name)
    {
        return Ok(Some(Table::headed(
            *line,
            Vec::new(),
            items.iter().map(|item| vec![item.clone()]).collect(),
        )));
    } else if !has_starts(&lists) {
        lists = lines.iter().filter_map(|line| without_brackets(line, hints)).collect();
        // Several such lines with one name are rows, and a line "time: 3" is a remark.
        let count = |name: &String| lists.iter().filter(|list| list.1 == *name).count();
        let is_sure = |list: &(u64, String, _)| {
            meaning(&list.1).is_none_or(|(_, is_sure)| is_sure) && count(&list.1) == 1
        };
        if !lists.iter().any(|list| (hints.is_start)(&list.1) && is_sure(list)) {
            return Ok(None);
        }
    }
    // Of lists with one name, the last is the best solution.
    let mut last: Vec<(u64, String, Vec<String>)> = Vec::new();
    for list in lists {
        last.retain(|other| other.1 != list.1);
        last.push(list);
    }
    let line = last.iter().find(|list| (hints.is_start)(&list.1)).map_or(1, |list| list.0);
    Ok(as_columns(line, last.into_iter().map(|(_, name, items)| (name, items)).collect(), hints))
}

fn without_brackets(line: &Lent, hints: &Hints) -> Option<(u64, String, Vec<String>)> {
    let (labels, items): (Vec<_>, Vec<_>) = labelled_numbers(line.text).into_iter().unzip();
    let (name, others) = labels.split_first()?;
    let is_list = others.iter().all(String::is_empty)
        && hints.lengths.contains(&items.len())
        && !line.text.contains('[');
    (is_list && !(hints.is_job)(name)).then(|| (line.number, name.clone(), items))
}

/// The list of starts and those as long as it, as the columns of a table. Most lists that have no role are left out.
pub fn as_columns(
    line: u64,
    mut lists: Vec<(String, Vec<String>)>,
    hints: &Hints,
) -> Option<Table> {
    let length = lists.iter().find(|list| (hints.is_start)(&list.0))?.1.len();
    lists.retain_mut(|(name, items)| {
        let has_role =
            (hints.is_start)(name) || meaning(name).is_some_and(|(role, _)| role != Role::Counter);
        // The starts may or may not be in the order of such a list, so it stays, and leads to a refusal.
        let is_an_order = !has_role
            && length > 1
            && items.iter().all(|item| (hints.is_job)(item))
            && HashSet::<&String>::from_iter(&*items).len() == length;
        if is_an_order && meaning(name).is_none() {
            *name = format!("order {name}");
        }
        items.len() == length && (has_role || is_an_order)
    });
    let rows =
        (0..length).map(|row| lists.iter().map(|list| list.1[row].clone()).collect()).collect();
    Some(Table::headed(line, lists.into_iter().map(|list| list.0).collect(), rows))
}
