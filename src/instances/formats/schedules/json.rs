//! Schedules in JSON, or as Python prints its lists and dictionaries.

use serde_json::{Deserializer, Map, Value};

use super::lists::{as_columns, is_neutral};
use super::printout::{Hints, Table, Title, is_summary};
use crate::read::lines::Lent;

/// A log may have many lines that begin with a bracket.
const MOST_TRIED: usize = 32;

/// None unless some line begins a value that holds a schedule.
pub fn read(lines: &[&Lent], hints: &Hints) -> Option<Table> {
    let opens = |line: &Lent| {
        line.text.starts_with(['{', '[']) && !line.text[1..].starts_with(char::is_alphabetic)
    };
    (0..lines.len()).filter(|&first| opens(lines[first])).take(MOST_TRIED).find_map(|first| {
        let text = String::from_iter(lines[first..].iter().flat_map(|line| [line.text, "\n"]));
        let mut values = values(&text).or_else(|| values(&as_json(&text)))?;
        let is_whole = |value: &Value| {
            value
                .as_object()
                .is_some_and(|own| own.values().any(|part| part.is_array() || part.is_object()))
        };
        match values.iter().any(is_whole) || values.len() == 1 {
            true => values.iter().rev().find_map(|value| table(value, lines[first].number, hints)),
            false => table(&std::mem::take(&mut values).into(), lines[first].number, hints),
        }
    })
}

/// The lists and objects that a text begins with, each of which ends its line.
fn values(text: &str) -> Option<Vec<Value>> {
    let (mut stream, mut all) = (Deserializer::from_str(text).into_iter::<Value>(), Vec::new());
    while let Some(Ok(value @ (Value::Array(_) | Value::Object(_)))) = stream.next() {
        text[stream.byte_offset()..]
            .trim_start_matches([' ', ';'])
            .starts_with('\n')
            .then_some(())?;
        all.push(value);
    }
    (!all.is_empty()).then_some(all)
}

/// With Python's quotes, tuples and numeric keys rewritten.
fn as_json(text: &str) -> String {
    let text = text.replace('\'', "\"").replace('(', "[").replace(')', "]").replace("None", "null");
    let quote_key = |part: &str| {
        let (before, number) =
            part.split_at(part.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let is_key = !number.is_empty() && before.trim_end().ends_with(['{', ',']);
        if is_key { format!("{before}\"{number}\"") } else { part.into() }
    };
    Vec::from_iter(text.split(':').map(quote_key)).join(":")
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn cells(value: &Value) -> Vec<String> {
    value.as_array().map_or_else(|| vec![cell(value)], |items| items.iter().map(cell).collect())
}

fn table(value: &Value, line: u64, hints: &Hints) -> Option<Table> {
    match value {
        Value::Array(items) => Some(of_records(items.iter().map(|item| (None, item)), line)),
        Value::Object(fields) => of_object(fields, line, hints),
        _ => None,
    }
}

/// Each record is a number, a list or an object, and may have its job as a key.
fn of_records<'a>(
    records: impl Iterator<Item = (Option<&'a String>, &'a Value)> + Clone,
    line: u64,
) -> Table {
    let mut names: Vec<&String> = Vec::new();
    for name in records.clone().filter_map(|(_, record)| record.as_object()).flat_map(Map::keys) {
        names.extend((names.len() < 64 && !names.contains(&name)).then_some(name));
    }
    let row = |(job, record): (Option<&String>, &Value)| {
        let own = if names.is_empty() {
            cells(record)
        } else {
            names.iter().map(|name| cell(&record[name])).collect()
        };
        job.cloned().into_iter().chain(own).collect()
    };
    let has_keys = !names.is_empty() && records.clone().any(|(job, _)| job.is_some());
    let headings = has_keys.then(String::new).into_iter().chain(names.iter().copied().cloned());
    Table::headed(line, headings.collect(), records.map(row).collect())
}

fn of_object(fields: &Map<String, Value>, line: u64, hints: &Hints) -> Option<Table> {
    let lists = fields
        .iter()
        .filter(|(_, value)| value.is_array())
        .map(|(name, value)| (name.clone(), cells(value)));
    if let Some(table) = as_columns(line, lists.collect(), hints) {
        return Some(table);
    }
    // Each column may be an object by jobs, or by the rows' numbers as pandas has it.
    let columns = Vec::from_iter(fields.iter().filter(|(_, value)| value.is_object()));
    let is_column = |name: &str, own: &Value| {
        (hints.is_start)(name)
            && own.as_object().is_some_and(|own| !own.keys().any(|key| (hints.is_start)(key)))
    };
    if let Some((_, Value::Object(starts))) =
        columns.iter().find(|(name, own)| is_column(name, own))
    {
        let row = |key: &String| {
            [key.clone()]
                .into_iter()
                .chain(columns.iter().map(|(_, own)| cell(&own[key])))
                .collect()
        };
        let headings =
            [String::new()].into_iter().chain(columns.iter().map(|(name, _)| (*name).clone()));
        return Some(Table::headed(line, headings.collect(), starts.keys().map(row).collect()));
    }
    if fields.keys().any(|name| (hints.is_job)(name)) {
        let jobs = fields
            .iter()
            .filter(|(name, _)| (hints.is_job)(name) || !is_summary(name) && *name != "status");
        return Some(of_records(
            Vec::from_iter(jobs.map(|(name, value)| (Some(name), value))).into_iter(),
            line,
        ));
    } else if fields.keys().any(|name| (hints.is_start)(name))
        && fields.values().all(|value| !value.is_array() && !value.is_object())
    {
        return table(&Value::Array(vec![fields.clone().into()]), line, hints);
    }
    let may_hold_it =
        |name: &str, value: &Value| is_neutral(name) || value.is_object() || value[0].is_object();
    fields.iter().filter(|(name, value)| may_hold_it(name, value)).find_map(|(name, value)| {
        let has_starts = |title: &Title| title.cells.iter().any(|name| (hints.is_start)(name));
        table(value, line, hints)
            .filter(|inner| inner.titles.first().map_or(is_neutral(name), has_starts))
    })
}
