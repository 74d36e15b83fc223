//! Rows of named values, as aligned text, as CSV, or as a JSON object on each line.

use std::io::Write;

use super::Style;
use crate::error::printable;
use crate::{Error, Result};

#[derive(Clone)]
pub enum Value {
    Empty,
    Whole(u64),
    /// It gets six decimals.
    Real(f64),
    /// Any number, as JSON writes one.
    #[cfg(feature = "cli")]
    Number(String),
    Text(String),
    Path(String),
}

impl Value {
    pub fn count(value: usize) -> Self {
        Self::Whole(value as u64)
    }

    pub fn optional(value: Option<u64>) -> Self {
        value.map_or(Self::Empty, Self::Whole)
    }

    /// As [`Value::render`], with no string of its own for a number.
    pub fn append(&self, style: Style, line: &mut String) {
        match self {
            Self::Whole(value) => line.push_str(itoa::Buffer::new().format(*value)),
            Self::Real(value) => {
                std::fmt::Write::write_fmt(line, format_args!("{value:.6}")).unwrap_or_default()
            }
            _ => line.push_str(&self.render(style)),
        }
    }

    /// Users' text stays text: a spreadsheet does not take it for a formula.
    pub fn render(&self, style: Style) -> String {
        let (text, guard) = match self {
            Self::Empty if style == Style::Json => return "null".into(),
            Self::Empty if style == Style::Text => return "-".into(),
            Self::Empty => return String::new(),
            Self::Whole(value) => return value.to_string(),
            Self::Real(value) => return format!("{value:.6}"),
            #[cfg(feature = "cli")]
            Self::Number(digits) => return digits.clone(),
            Self::Text(text) => (text, "'"),
            Self::Path(path) => (path, "./"),
        };
        match style {
            Style::Text => printable(text),
            Style::Json => serde_json::Value::from(&**text).to_string(),
            Style::Csv => {
                let guard =
                    if text.trim_start().starts_with(['=', '+', '-', '@']) { guard } else { "" };
                let text = format!("{guard}{}", printable(text));
                if text.contains([',', ';', '"']) {
                    format!("\"{}\"", text.replace('"', "\"\""))
                } else {
                    text
                }
            }
        }
    }
}

pub struct Rows<'a> {
    style: Style,
    names: Vec<String>,
    /// The columns' names, written as JSON strings.
    keys: Vec<String>,
    out: &'a mut dyn Write,
}

impl<'a> Rows<'a> {
    /// It writes the heading.
    pub fn new(style: Style, names: Vec<String>, out: &'a mut dyn Write) -> Result<Self> {
        let heading = Vec::from_iter(names.iter().cloned().map(Value::Text));
        let keys = heading.iter().map(|name| name.render(Style::Json)).collect();
        let mut rows = Self { style, names, keys, out };
        if style != Style::Json {
            rows.write(&heading)?;
        }
        Ok(rows)
    }

    pub fn write(&mut self, values: &[Value]) -> Result<()> {
        let mut line = String::from(if self.style == Style::Json { "{" } else { "" });
        for (place, (name, value)) in self.names.iter().zip(values).enumerate() {
            let cell = value.render(self.style);
            match self.style {
                Style::Text if name == "file" => {
                    line += &format!("{cell:<width$} ", width = if place == 0 { 24 } else { 0 })
                }
                Style::Text => line += &format!("{cell:>width$} ", width = name.len().max(7)),
                Style::Json => line.extend([&self.keys[place], ":", &cell, ","]),
                Style::Csv => line.extend([&cell, ","]),
            }
        }
        line.pop();
        writeln!(self.out, "{line}{}", if self.style == Style::Json { "}" } else { "" })
            .map_err(Error::output)
    }
}
