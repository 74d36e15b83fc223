//! Ranges as users type them, in the command and in the designs of the C ABI.

use std::ops::RangeInclusive;

use super::Constraint::{self, *};

/// `5`, `4..6`, `4..=6`, `4-6`, `4:6`, `4..` or `..6`, with both ends included. An open end is that of `widest`.
pub fn range<T: Copy + std::str::FromStr<Err: std::fmt::Display>>(
    text: &str,
    widest: RangeInclusive<T>,
) -> Result<RangeInclusive<T>, String> {
    let ends = ["..=", "..", "-", ":"].iter().find_map(|mark| text.split_once(mark));
    let (low, high) =
        if text.starts_with('-') { (text, text) } else { ends.unwrap_or((text, text)) };
    let end = |digits: &str, open: &T| match digits {
        "" if text.len() > 2 => Ok(*open),
        _ => digits
            .trim()
            .parse()
            .map_err(|error| format!("expected a number or a range like 4..6 ({error})")),
    };
    Ok(end(low, widest.start())?..=end(high, widest.end())?)
}

impl Constraint {
    /// The range that a value of its flag stands for.
    pub(crate) fn level(self, text: &str) -> Result<RangeInclusive<usize>, String> {
        let number = || text.trim().parse::<usize>().map_err(|error| error.to_string());
        match self {
            Relations | Components => number().map(|value| value..=value),
            MaxInDegree | MaxOutDegree => number().map(|degree| 0..=degree),
            Covers | Edges | Height | Width | Minimal | Maximal => {
                range(text, 0..=u32::MAX).map(|ends| *ends.start() as usize..=*ends.end() as usize)
            }
        }
    }
}
