//! Parsers for the values of flags.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::Error;

/// A parser for one of the library's named enums, which lists the names in `--help`.
pub fn choice<T>(all: &[T]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Clone + Display + FromStr<Err = Error> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().map(T::to_string)).try_map(|name| name.parse::<T>())
}

/// `5`, `4..6`, `4..=6`, `4-6`, `4:6`, `4..` or `..6`, with both ends included. An open lower end
/// is `LEAST`.
pub fn range<const LEAST: u32>(text: &str) -> Result<RangeInclusive<u32>, String> {
    let ends = ["..=", "..", "-", ":"].iter().find_map(|mark| text.split_once(mark));
    let (low, high) = ends.filter(|_| !text.starts_with('-')).unwrap_or((text, text));
    let end = |digits: &str, open: u32| match digits {
        "" if text.len() > 2 => Ok(open),
        _ => digits
            .trim()
            .parse()
            .map_err(|error| format!("expected a number or a range like 4..6 ({error})")),
    };
    Ok(end(low, LEAST)?..=end(high, u32::MAX)?)
}

pub fn shard(text: &str) -> Result<(u64, u64), String> {
    let parts = text
        .split_once('/')
        .and_then(|(index, shards)| Some((index.parse().ok()?, shards.parse().ok()?)));
    parts.ok_or_else(|| "expected I/N, like 0/8".into())
}
