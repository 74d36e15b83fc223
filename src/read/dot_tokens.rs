//! Cutting one graph out of DOT text, in the plain form that the parser needs.
//!
//! The parser takes one graph, has no limit on nesting, and lacks parts of the language: keywords in
//! upper case, names with accents, plain HTML labels and braces without `subgraph`. So every name is
//! replaced by `i` and its index, comments and ports go, and each subgraph is spelled out. One that
//! begins a statement is put after [`NOTHING`] and an arrow, where the parser can go on from it.

use super::MAX_NESTING;
use super::graph::Fault;

pub const NOTHING: &str = "x";

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Clone, Copy, Default, PartialEq)]
enum Inside {
    #[default]
    Code,
    Comment,
    Quotes,
    /// With the number of angle brackets that are open.
    Html(usize),
}

#[derive(Default)]
pub struct Tokens {
    /// The plain form has a line for each of these.
    pub lines: Vec<u64>,
    pub plain: String,
    pub names: Vec<String>,
    inside: Inside,
    name: String,
    depth: usize,
    /// The last two tokens, with "i" for any name.
    last: [&'static str; 2],
}

impl Tokens {
    /// Takes a line, and returns what follows the graph if that ends in it.
    pub fn feed<'a>(&mut self, line: u64, mut text: &'a str) -> Result<Option<&'a str>, Fault> {
        self.lines.push(line);
        while !text.is_empty() {
            text = match self.inside {
                Inside::Code => self.code(line, text)?,
                Inside::Comment => text.split_once("*/").map_or("", |(_, rest)| {
                    self.inside = Inside::Code;
                    rest
                }),
                Inside::Quotes | Inside::Html(_) => self.string(text),
            };
            if self.depth == 0 && self.last[1] == "}" {
                return Ok(Some(text));
            }
        }
        self.plain.push('\n');
        Ok(None)
    }

    fn string<'a>(&mut self, text: &'a str) -> &'a str {
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            self.inside = match (self.inside, character) {
                (Inside::Quotes, '"') | (Inside::Html(1), '>') => Inside::Code,
                (Inside::Html(open), '<') => Inside::Html(open + 1),
                (Inside::Html(open), '>') => Inside::Html(open - 1),
                (inside, _) => inside,
            };
            match (self.inside, character) {
                (Inside::Code, _) => {
                    self.finish_name();
                    break;
                }
                (Inside::Quotes, '\\') => match characters.next() {
                    Some('n' | 'l' | 'r') => self.name.push(' '),
                    Some(escaped @ ('"' | '\\')) => self.name.push(escaped),
                    other => {
                        self.name.extend(other.map(|other| ['\\', other]).into_iter().flatten())
                    }
                },
                _ => self.name.push(character),
            }
        }
        characters.as_str()
    }

    fn finish_name(&mut self) {
        let name = std::mem::take(&mut self.name);
        match (self.last[1], self.names.last_mut()) {
            ("+", Some(begun)) => begun.push_str(&name),
            (":", _) => {}
            _ => {
                self.plain += &format!("i{} ", self.names.len());
                self.names.push(name);
            }
        }
        self.last = [self.last[1], "i"];
    }

    fn emit(&mut self, token: &'static str) {
        if token == "subgraph" && self.last[1] != "->" {
            self.plain.extend([NOTHING, " -> "]);
        }
        let is_silent =
            matches!(token, ":" | "+") || (token == ";" && matches!(self.last[1], "" | ";" | "{"));
        self.plain.extend([token, " "].into_iter().filter(|_| !is_silent));
        self.last = if token == ";" && is_silent { self.last } else { [self.last[1], token] };
    }

    /// Takes one token.
    fn code<'a>(&mut self, line: u64, text: &'a str) -> Result<&'a str, Fault> {
        let text = text.trim_start();
        let is_in_name = |c: char| {
            c.is_alphanumeric() || matches!(c, '_' | '.') || !(c.is_ascii() || c.is_whitespace())
        };
        let marks = ["/*", "\"", "<", "->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];
        let Some(mark) = marks.into_iter().find(|mark| text.starts_with(mark)) else {
            if text.is_empty() || text.starts_with('#') || text.starts_with("//") {
                return Ok("");
            }
            let sign = usize::from(text.starts_with('-'));
            let (word, rest) = text.split_at(
                text[sign..].find(|c| !is_in_name(c)).map_or(text.len(), |end| sign + end),
            );
            match KEYWORDS.into_iter().find(|keyword| word.eq_ignore_ascii_case(keyword)) {
                _ if word.len() == sign => {
                    return Err((line, format!("not DOT: unexpected {text:.1?}")));
                }
                Some(keyword) => self.emit(keyword),
                None => {
                    self.name = word.into();
                    self.finish_name();
                }
            }
            return Ok(rest);
        };
        match mark {
            "/*" => self.inside = Inside::Comment,
            "\"" => self.inside = Inside::Quotes,
            "<" => self.inside = Inside::Html(1),
            "--" => return Err((line, "the edge is undirected, and so gives no order".into())),
            "{" if self.depth >= MAX_NESTING => {
                return Err((line, format!("subgraphs nest past the limit of {MAX_NESTING}")));
            }
            "{" => {
                if self.depth > 0 && !matches!(self.last, [_, "subgraph"] | ["subgraph", "i"]) {
                    self.emit("subgraph");
                }
                self.depth += 1;
                self.emit(mark);
            }
            _ => {
                self.depth = self.depth.saturating_sub(usize::from(mark == "}"));
                self.emit(mark);
            }
        }
        Ok(&text[mark.len()..])
    }
}
