//! The lines of a text, however it was saved. Encodings and line ends are dealt with here alone.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read};
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{Error, Result};

/// The most text of one line, and of one graph where that is read as a whole.
pub const MAX_BYTES: usize = 64 << 20;

/// How much is looked at to tell the encoding, and the format.
const HEAD_BYTES: usize = 64 << 10;

#[derive(Clone)]
pub struct Line {
    /// Counted from 1.
    pub number: u64,
    pub text: String,
}

pub struct Lines {
    reader: Box<dyn BufRead + Send>,
    pub name: Arc<str>,
    /// Lines that were read and put back.
    ahead: VecDeque<Line>,
    number: u64,
    after_return: bool,
}

/// Says where in the input an error is.
pub fn locate(name: &str, line: u64, error: impl Display) -> Error {
    Error::Data(format!("{name}, line {line}: {error}"))
}

/// The encoding of a text that has no byte-order mark, unless it is UTF-8.
fn unmarked_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if Encoding::for_bom(head).is_some() {
        return None;
    } else if 4 * zeros(0).abs_diff(zeros(1)) > head.len() {
        return Some(if zeros(1) > zeros(0) { UTF_16LE } else { UTF_16BE });
    }
    // A character that is only cut off by the end of a full head is no fault.
    str::from_utf8(head)
        .err()
        .filter(|error| error.error_len().is_some() || head.len() < HEAD_BYTES)?;
    let opening = String::from_utf8_lossy(&head[..head.len().min(100)]).to_lowercase();
    let declared = opening.strip_prefix("<?xml").and_then(|rest| {
        Encoding::for_label(rest.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.as_bytes())
    });
    declared.filter(|encoding| encoding.is_single_byte()).or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(head, false);
        let guess = detector.guess(None, Utf8Detection::Deny);
        // A few accents among plain letters tell the Latin code pages apart no better than chance.
        let is_sparse = head.windows(2).all(|pair| pair[0] < 128 || pair[1] < 128);
        let is_western = head.iter().all(|&byte| !matches!(byte, 0x81 | 0x8c..=0x90 | 0x9c..=0x9f | 0xa3 | 0xb3 | 0xb9 | 0xbe | 0xbf));
        Some(if is_sparse && is_western { WINDOWS_1252 } else { guess })
    })
}

impl Lines {
    pub fn open(mut reader: impl Read + Send + 'static, name: Arc<str>) -> Result<Self> {
        let mut head = Vec::new();
        let read = (&mut reader).take(HEAD_BYTES as u64).read_to_end(&mut head);
        read.map_err(Error::io("read", (*name).as_ref()))?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(unmarked_encoding(&head)).utf8_passthru(true);
        let decoded = decoder.build(Cursor::new(head).chain(reader));
        let reader = Box::new(BufReader::with_capacity(1 << 16, decoded));
        Ok(Self { reader, name, ahead: VecDeque::new(), number: 0, after_return: false })
    }

    pub fn fail(&self, line: u64, error: impl Display) -> Error {
        locate(&self.name, line, error)
    }

    /// The next line that is not blank. Its ends are trimmed of all but tabs, which may be cells.
    pub fn next(&mut self) -> Result<Option<Line>> {
        match self.ahead.pop_front() {
            Some(line) => Ok(Some(line)),
            None => self.read(),
        }
    }

    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(line);
    }

    /// The first lines, which are still to be read, and whether they are all.
    pub fn head(&mut self) -> Result<(&[Line], bool)> {
        let (mut bytes, mut is_all) = (0, false);
        while !is_all && (bytes < HEAD_BYTES || self.ahead.len() < 3) {
            let line = self.read()?;
            (bytes, is_all) =
                (bytes + line.as_ref().map_or(0, |line| line.text.len()), line.is_none());
            self.ahead.extend(line);
        }
        Ok((self.ahead.make_contiguous(), is_all))
    }

    /// All lines that are left.
    pub fn rest(&mut self) -> Result<Vec<Line>> {
        let (mut lines, mut bytes) = (Vec::new(), 0);
        while let Some(line) = self.next()? {
            // Counting a few bytes more for each line bounds the memory of very short ones.
            bytes += line.text.len() + 8;
            self.check_size(line.number, bytes)?;
            lines.push(line);
        }
        Ok(lines)
    }

    pub fn check_size(&self, line: u64, bytes: usize) -> Result<()> {
        match bytes {
            ..=MAX_BYTES => Ok(()),
            _ => Err(self.fail(
                line,
                format!("the graph is past the limit of {} MiB of text", MAX_BYTES >> 20),
            )),
        }
    }

    fn read(&mut self) -> Result<Option<Line>> {
        while let Some(raw) = self.raw_line()? {
            let text = String::from_utf8(raw)
                .unwrap_or_else(|late| WINDOWS_1252.decode(late.as_bytes()).0.into_owned());
            // Files that were joined end to end have byte-order marks and DOS's Ctrl-Z in the middle.
            let is_blank =
                |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a');
            let trimmed =
                text.trim_start_matches(|c| c != '\t' && is_blank(c)).trim_end_matches(is_blank);
            if !trimmed.is_empty() {
                let text = if trimmed.len() == text.len() { text } else { trimmed.to_owned() };
                return Ok(Some(Line { number: self.number, text }));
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
                Err(error) => return Err(Error::io("read", (*self.name).as_ref())(error)),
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
            if line.len() > MAX_BYTES {
                let limit = MAX_BYTES >> 20;
                return Err(self.fail(
                    self.number,
                    format!("the line is longer than the limit of {limit} MiB"),
                ));
            } else if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}
