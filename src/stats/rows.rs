//! A row of statistics for each poset.

use std::io::Write;

use super::Summary;
use super::summary::ORDER_STRENGTH;
use crate::error::printable;
use crate::{Error, Result, Sample, Statistic, Style};

impl Sample<'_> {
    /// As [`Sample::summary`], and writes a row for each poset on the way. If there are several
    /// files or a folder, the last column names each poset's file.
    pub fn write_rows(self, style: Style, out: &mut dyn Write) -> Result<Summary> {
        let (several, statistics) =
            (self.has_several_files(), Statistic::ALL.iter().map(|s| s.name()));
        let names = ["index", "n"].into_iter().chain(statistics).chain([ORDER_STRENGTH]);
        let names: Vec<_> = names.chain(several.then_some("file")).collect();
        let mut write_row = |cells: &mut dyn Iterator<Item = &str>| {
            let mut line = String::from(if style == Style::Json { "{" } else { "" });
            for (&name, cell) in names.iter().zip(cells) {
                match style {
                    Style::Text if name == "file" => line.extend([cell, " "]),
                    Style::Text => line += &format!("{cell:>width$} ", width = name.len().max(7)),
                    Style::Json => line.extend(["\"", name, "\":", cell, ","]),
                    Style::Csv => line.extend([cell, ","]),
                }
            }
            line.pop();
            writeln!(out, "{line}{}", if style == Style::Json { "}" } else { "" })
                .map_err(Error::output)
        };
        if style != Style::Json {
            write_row(&mut names.iter().copied())?;
        }
        self.measure(|row| {
            let mut cells = vec![row.number.to_string()];
            cells.extend([row.n].into_iter().chain(row.values).map(|value| value.to_string()));
            cells.push(format!("{:.6}", row.order_strength()));
            cells.extend(row.file.as_deref().filter(|_| several).map(|file| as_text(file, style)));
            write_row(&mut cells.iter().map(String::as_str))
        })
    }
}

/// A path as a cell that stays text. One that a spreadsheet would take for a formula gets `./`.
fn as_text(path: &str, style: Style) -> String {
    let path = if style == Style::Json { path.into() } else { printable(path) };
    match style {
        Style::Text => path,
        Style::Json => serde_json::Value::from(path).to_string(),
        Style::Csv if path.trim_start().starts_with(['=', '+', '-', '@']) => {
            as_text(&format!("./{path}"), style)
        }
        Style::Csv if path.contains([',', ';', '"']) => {
            format!("\"{}\"", path.replace('"', "\"\""))
        }
        Style::Csv => path,
    }
}
