//! Cutting lines into cells, as people type them and spreadsheets save them.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::lines::Line;

pub struct Row {
    pub line: u64,
    /// Trimmed, with none empty at the end.
    pub cells: Vec<String>,
}

impl Row {
    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

/// Whether the text begins with what a spreadsheet shows for a formula that failed.
pub fn is_sheet_error(text: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"]
        .iter()
        .any(|error| text.get(..error.len()).is_some_and(|start| start.eq_ignore_ascii_case(error)))
}

/// The line without its comment. A `#` inside a line starts one only if it stands alone.
pub fn uncommented(text: &str) -> &str {
    let start = text.trim_start_matches(['\t', '"']);
    let is_hint = start.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("sep="));
    let is_marked = ["#", "%", "//", "```"].iter().any(|mark| start.starts_with(mark));
    if (is_marked && !is_sheet_error(start)) || is_hint {
        return "";
    }
    let stands_alone = |&(at, _): &(usize, &str)| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        before.ends_with([' ', '\t'])
            && !after.starts_with(|c: char| c.is_ascii_digit())
            && !is_sheet_error(&text[at..])
    };
    let inside_quotes = text.contains('"');
    text.match_indices('#')
        .find(stands_alone)
        .filter(|_| !inside_quotes)
        .map_or(text, |(at, _)| &text[..at])
}

/// The cells of a line of numbers, whatever stands between them.
pub fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    let apart = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    uncommented(text).split(apart).filter(|word| !word.is_empty())
}

/// A whole number, also as a spreadsheet or NumPy writes one.
pub fn whole(word: &str) -> Option<usize> {
    word.parse().ok().or_else(|| {
        let plain = |c| match c {
            ',' => '.',
            '０'..='９' => char::from(b'0' + (c as u32 - '０' as u32) as u8),
            other => other,
        };
        // `1e3` alone is more likely a name.
        let is_spelled = word.contains(|c| matches!(c, '.' | ',' | '+' | '０'..='９'));
        let value: f64 =
            is_spelled.then(|| String::from_iter(word.chars().map(plain)).parse().ok())??;
        ((0.0..1e15).contains(&value) && value.fract() == 0.0).then_some(value as usize)
    })
}

/// In the order of trust. The last stands for any blank.
const SEPARATORS: [&str; 7] = ["\t", ";", ",", "->", "→", "<", " "];

/// The lines without comments, joined where a cell in quotes goes on over a few of them.
fn records(lines: &[Line]) -> Vec<(u64, Cow<'_, str>)> {
    const MOST_LINES: usize = 32;
    let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
    let (mut records, mut rest) = (Vec::new(), lines);
    while let Some((line, below)) = rest.split_first() {
        let mut text = Cow::from(uncommented(&line.text));
        // The last quote may be half of a doubled one, but none opens a cell in `5" pipe`.
        let opens = |(at, _): (usize, _)| at == 0 || text[..at].ends_with(['\t', ';', ',', ' ']);
        let is_open = is_odd(&text) && text.match_indices('"').any(opens);
        let closes = || below.iter().take(MOST_LINES).position(|line| is_odd(&line.text));
        let joined = is_open.then(closes).flatten().map_or(0, |last| last + 1);
        below[..joined].iter().for_each(|line| text.to_mut().extend([" ", &line.text]));
        records.extend((!text.is_empty()).then_some((line.number, text)));
        rest = &below[joined..];
    }
    records
}

pub fn rows(lines: &[Line]) -> Vec<Row> {
    let records = records(lines);
    let texts = || records.iter().map(|(line, text)| (*line, &**text));
    let mut splitters = SEPARATORS.map(Splitter::new);
    let mut votes = splitters.each_mut().map(|splitter| {
        let has_two = |(_, text): &(u64, &str)| {
            splitter.split(text).iter().filter(|cell| !cell.is_empty()).count() > 1
        };
        texts().take(200).filter(has_two).count()
    });
    // Names may hold blanks, so blanks are the separator only where nothing else is in most lines.
    votes[SEPARATORS.len() - 1] /= 2;
    let best = (0..SEPARATORS.len()).rev().max_by_key(|&s| votes[s]).filter(|&s| votes[s] > 0);
    let row = |(line, text): (u64, &str)| {
        let mut cells = splitters[best.unwrap_or(SEPARATORS.len() - 1)].split(text);
        // Numbers may be apart by anything, from line to line.
        let is_glued =
            cells.len() == 1 && words(text).all(|word| word.bytes().all(|b| b.is_ascii_digit()));
        if is_glued {
            cells = words(text).map(String::from).collect();
        }
        Row { line, cells }
    };
    texts().map(row).filter(|row| !row.cells.is_empty()).collect()
}

struct Splitter {
    separator: &'static str,
    reader: csv_core::Reader,
}

impl Splitter {
    fn new(separator: &'static str) -> Self {
        let delimiter = if separator.len() == 1 { separator.as_bytes()[0] } else { 0x1f };
        Self { separator, reader: ReaderBuilder::new().delimiter(delimiter).build() }
    }

    fn split(&mut self, text: &str) -> Vec<String> {
        let text = match self.separator {
            " " => text.replace(char::is_whitespace, " "),
            separator if separator.len() > 1 => text.replace(separator, "\x1f"),
            _ => text.to_owned(),
        };
        let (mut input, mut field, mut used) = (text.as_bytes(), vec![0; text.len() + 1], 0);
        let mut cells = Vec::new();
        self.reader.reset();
        loop {
            // A quote opens a cell even after blanks, so those before a cell are passed over.
            if used == 0 {
                input = &input[input.iter().take_while(|&&byte| byte == b' ').count()..];
            }
            let (result, read, written) = self.reader.read_field(input, &mut field[used..]);
            (input, used) = (&input[read..], used + written);
            match result {
                ReadFieldResult::InputEmpty => continue,
                ReadFieldResult::Field { .. } => {
                    let cell = String::from_utf8_lossy(&field[..std::mem::take(&mut used)])
                        .trim()
                        .to_owned();
                    cells.extend((self.separator != " " || !cell.is_empty()).then_some(cell));
                }
                ReadFieldResult::End | ReadFieldResult::OutputFull => break,
            }
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    }
}
