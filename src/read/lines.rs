//! The lines of a text, however it was saved. Encodings and line ends are dealt with here alone.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read};
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{Error, Result, interrupt};

/// The most text of one line, and of one graph where that is read as a whole.
pub const MAX_BYTES: usize = 64 << 20;

/// How much is looked at to tell the encoding, and the format.
const HEAD_BYTES: usize = 64 << 10;

#[derive(Clone)]
pub struct Line<Text = String> {
    /// Counted from 1.
    pub number: u64,
    pub text: Text,
}

/// A line of a [`Whole`].
pub type Lent<'a> = Line<&'a str>;

/// Lines that are held at once, in little more memory than their text.
#[derive(Default)]
pub struct Whole {
    text: String,
    /// The number of each, and where it ends.
    lines: Vec<(u32, u32)>,
}

impl Whole {
    pub fn lines(&self) -> Vec<Lent<'_>> {
        let mut start = 0;
        let lend = |&(number, end): &(u32, u32)| {
            let text = &self.text[std::mem::replace(&mut start, end as usize)..end as usize];
            Line { number: number.into(), text }
        };
        self.lines.iter().map(lend).collect()
    }
}

/// Without the blanks at its ends, except for tabs at its start, which may be cells. Files that were joined
/// end to end have byte-order marks and DOS's Ctrl-Z in the middle.
fn trimmed(text: &str) -> &str {
    text.trim_start_matches(|c| c != '\t' && is_blank(c)).trim_end_matches(is_blank)
}

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a')
}

pub struct Lines {
    reader: Box<dyn BufRead + Send>,
    pub name: Arc<str>,
    /// Lines that were read and put back, as they stand.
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

/// A reader that may wait for ever, as a pipe does, and that Ctrl-C can stop.
struct Interruptible<R>(R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        interrupt::checkpoint();
        self.0.read(buffer)
    }
}

impl Lines {
    pub fn open(reader: impl Read + Send + 'static, name: Arc<str>) -> Result<Self> {
        let mut head = Vec::new();
        let mut reader = Interruptible(reader);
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

    /// The next line that is not blank, trimmed.
    pub fn next(&mut self) -> Result<Option<Line>> {
        while let Some(Line { number, text }) = self.next_as_it_stands()? {
            match trimmed(&text) {
                "" => {}
                kept if kept.len() == text.len() => return Ok(Some(Line { number, text })),
                kept => return Ok(Some(Line { number, text: kept.into() })),
            }
        }
        Ok(None)
    }

    pub fn next_as_it_stands(&mut self) -> Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.read(), |line| Ok(Some(line)))
    }

    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(line);
    }

    /// The first lines that are not blank, which are still to be read, and whether they are all.
    pub fn head(&mut self) -> Result<(Vec<Lent<'_>>, bool)> {
        let (mut bytes, mut filled, mut is_all) = (0, 0, false);
        while !is_all && (bytes < HEAD_BYTES || filled < 3) {
            let line = self.read()?;
            is_all = line.is_none();
            // Blank lines matter only within a quoted name, and endless ones must not fill the memory.
            let length = line.as_ref().map_or(0, |line| trimmed(&line.text).len());
            (bytes, filled) = (bytes + length, filled + length.min(1));
            if length > 0 || self.ahead.len() < HEAD_BYTES {
                self.ahead.extend(line);
            }
        }
        let lines =
            self.ahead.iter().map(|line| Line { number: line.number, text: trimmed(&line.text) });
        Ok((lines.filter(|line| !line.text.is_empty()).collect(), is_all))
    }

    /// All lines that are left.
    pub fn rest(&mut self) -> Result<Whole> {
        let mut whole = Whole::default();
        while let Some(Line { number, text }) = self.next()? {
            self.check_size(number, whole.text.len() + whole.lines.len() + text.len())?;
            whole.text += &text;
            whole.lines.push((number.min(u32::MAX.into()) as u32, whole.text.len() as u32));
        }
        Ok(whole)
    }

    pub fn check_size(&self, line: u64, bytes: usize) -> Result<()> {
        match bytes {
            ..=MAX_BYTES => Ok(()),
            _ => Err(self.fail(
                line,
                format!("past the limit of {} MiB of text for one graph", MAX_BYTES >> 20),
            )),
        }
    }

    fn read(&mut self) -> Result<Option<Line>> {
        interrupt::at_turn(self.number);
        let decode = |raw| {
            String::from_utf8(raw)
                .unwrap_or_else(|late| WINDOWS_1252.decode(late.as_bytes()).0.into_owned())
        };
        Ok(self.raw_line()?.map(|raw| Line { number: self.number, text: decode(raw) }))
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
                return Err(
                    self.fail(self.number, format!("past the limit of {limit} MiB for one line"))
                );
            } else if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}
