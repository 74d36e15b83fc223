//! The lines of a digraph6 file, as users have them.
//!
//! A byte-order mark (UTF-8 or UTF-16), any line ending, blank lines, blanks around a line and the
//! optional header are all dealt with here.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::digraph6::MAX_LINE_BYTES;
use crate::{Error, Result};

const HEADER: &[u8] = b">>digraph6<<";
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const DOS_END_OF_FILE: &[u8] = b"\x1a";

pub struct Line {
    /// Counted from 1.
    pub number: u64,
    pub text: Vec<u8>,
}

pub struct Lines {
    reader: Box<dyn BufRead + Send>,
    pub name: String,
    number: u64,
    after_return: bool,
}

/// Says where in the input an error is.
pub fn locate(name: &str, line: u64, error: &dyn std::fmt::Display) -> Error {
    Error::Data(format!("{name}, line {line}: {error}"))
}

impl Lines {
    pub fn new(reader: impl Read + Send + 'static, name: String) -> Self {
        let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).build(reader);
        Self {
            reader: Box::new(BufReader::with_capacity(1 << 16, decoded)),
            name,
            number: 0,
            after_return: false,
        }
    }

    /// The next line that has a graph on it.
    pub fn next(&mut self) -> Result<Option<Line>> {
        while let Some(raw) = self.raw_line()? {
            // Files that were joined end to end have marks and headers in the middle.
            let mut text = raw.as_slice();
            for prefix in [BYTE_ORDER_MARK, HEADER, DOS_END_OF_FILE] {
                text = text.strip_prefix(prefix).unwrap_or(text).trim_ascii();
            }
            if !text.is_empty() {
                return Ok(Some(Line { number: self.number, text: text.to_vec() }));
            }
        }
        Ok(None)
    }

    fn raw_line(&mut self) -> Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        self.number += 1;
        loop {
            let buffer = match self.reader.fill_buf() {
                Ok([]) => return Ok((!line.is_empty()).then_some(line)),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(Error::io("read", self.name.as_ref())(error)),
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let taken = end.unwrap_or(buffer.len());
            line.extend_from_slice(&buffer[..taken]);
            self.after_return = buffer.get(taken) == Some(&b'\r');
            self.reader.consume(taken + usize::from(end.is_some()));
            if line.len() > MAX_LINE_BYTES {
                return Err(locate(
                    &self.name,
                    self.number,
                    &"not digraph6: the line is longer than any poset's",
                ));
            } else if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}
