//! The tokens of DOT, as Graphviz cuts them.

use super::lines::{Line, Lines, MAX_BYTES, is_blank};
use crate::{Error, Result};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const MARKS: [&str; 11] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];

#[derive(Debug, PartialEq)]
pub enum Token {
    /// As Graphviz compares names: only an escaped quote and an escaped line end are undone.
    Name(String),
    Html(String),
    /// A keyword in lower case, or a mark.
    Fixed(&'static str),
    End,
}

pub struct Tokens {
    pub lines: Lines,
    line: Line,
    /// How much of the line is taken.
    at: usize,
    peeked: Option<Token>,
    count: u64,
}

impl Tokens {
    pub fn new(lines: Lines) -> Self {
        Self { lines, line: Line { number: 1, text: String::new() }, at: 0, peeked: None, count: 0 }
    }

    pub fn line(&self) -> u64 {
        self.line.number
    }

    pub fn fail(&self, error: impl std::fmt::Display) -> Error {
        self.lines.fail(self.line(), error)
    }

    pub fn peek(&mut self) -> Result<&Token> {
        let token = self.next()?;
        Ok(self.peeked.insert(token))
    }

    /// Takes the next token if it is this keyword or mark.
    pub fn accept(&mut self, fixed: &'static str) -> Result<bool> {
        self.peek()?;
        Ok(self.peeked.take_if(|token| *token == Token::Fixed(fixed)).is_some())
    }

    pub fn next(&mut self) -> Result<Token> {
        if let Some(token) = self.peeked.take() {
            return Ok(token);
        }
        self.count += 1;
        crate::interrupt::at_turn(self.count);
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.at = self.line.text.len() - rest.len();
            let rest = self.rest();
            if rest.is_empty() || rest.starts_with('#') || rest.starts_with("//") {
                if !self.next_line()? {
                    return Ok(Token::End);
                }
            } else if rest.starts_with("/*") {
                self.at += 2;
                self.skip_comment()?;
            } else if rest.starts_with(['"', '<']) {
                return self.string();
            } else if let Some(mark) = MARKS.into_iter().find(|mark| rest.starts_with(mark)) {
                self.at += mark.len();
                return Ok(Token::Fixed(mark));
            } else {
                return self.word();
            }
        }
    }

    fn rest(&self) -> &str {
        &self.line.text[self.at..]
    }

    /// Whether there was one.
    fn next_line(&mut self) -> Result<bool> {
        let next = self.lines.next_as_it_stands()?;
        self.at = if next.is_some() { 0 } else { self.line.text.len() };
        Ok(next.map(|line| self.line = line).is_some())
    }

    fn skip_comment(&mut self) -> Result<()> {
        loop {
            if let Some(end) = self.rest().find("*/") {
                self.at += end + 2;
                return Ok(());
            } else if !self.next_line()? {
                return Err(self.fail("not DOT: the file ends inside a comment"));
            }
        }
    }

    fn word(&mut self) -> Result<Token> {
        let is_in_name = |c: char| {
            c.is_alphanumeric() || matches!(c, '_' | '.') || !(c.is_ascii() || is_blank(c))
        };
        let (rest, sign) = (self.rest(), usize::from(self.rest().starts_with('-')));
        let word =
            &rest[..rest[sign..].find(|c| !is_in_name(c)).map_or(rest.len(), |end| sign + end)];
        if word.len() == sign {
            return Err(self.fail(format!("not DOT: unexpected {rest:.1?}")));
        }
        let keyword = KEYWORDS.into_iter().find(|keyword| word.eq_ignore_ascii_case(keyword));
        let token = keyword.map_or_else(|| Token::Name(word.into()), Token::Fixed);
        self.at += word.len();
        Ok(token)
    }

    /// A name in quotes or in angle brackets, which may go on over lines.
    fn string(&mut self) -> Result<Token> {
        let (is_html, mut open, mut text) = (self.rest().starts_with('<'), 1, String::new());
        self.at += 1;
        loop {
            let (mut characters, mut is_continued) = (self.line.text[self.at..].chars(), false);
            while let Some(character) = characters.next() {
                match (is_html, character) {
                    (true, '<') => open += 1,
                    (true, '>') | (false, '"') => open -= 1,
                    (false, '\\') => {
                        match characters.next() {
                            Some('"') => text.push('"'),
                            Some(other) => text.extend(['\\', other]),
                            None => is_continued = true,
                        }
                        continue;
                    }
                    _ => {}
                }
                if open == 0 {
                    self.at = self.line.text.len() - characters.as_str().len();
                    return Ok(if is_html { Token::Html(text) } else { Token::Name(text) });
                }
                text.push(character);
            }
            text.extend((!is_continued).then_some('\n'));
            if text.len() > MAX_BYTES {
                return Err(
                    self.fail(format!("past the limit of {} MiB for one name", MAX_BYTES >> 20))
                );
            } else if !self.next_line()? {
                return Err(self.fail("not DOT: the file ends inside a name"));
            }
        }
    }
}
