//! Comments, numbers and names within a line.

use unicode_normalization::UnicodeNormalization;

/// Whether the text begins with what a spreadsheet shows for a formula that failed.
pub fn is_sheet_error(text: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"]
        .iter()
        .any(|error| text.get(..error.len()).is_some_and(|start| start.eq_ignore_ascii_case(error)))
}

/// What follows the mark, if the whole line is a comment.
pub fn comment(text: &str) -> Option<&str> {
    let start = text.trim_start_matches(['\t', '"']);
    let is_hint = start.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("sep="));
    let rest = ["#", "%", "//", "```"].iter().find_map(|mark| start.strip_prefix(mark));
    let rest = if is_sheet_error(start) { None } else { rest };
    rest.or(is_hint.then_some(""))
}

/// The line up to a `#` that follows a blank, and that `is_comment` takes by the text after it.
pub fn cut_at_hash(text: &str, is_comment: impl Fn(&str) -> bool) -> &str {
    let starts = |&(at, _): &(usize, &str)| {
        text[..at].ends_with([' ', '\t'])
            && is_comment(&text[at + 1..])
            && !is_sheet_error(&text[at..])
    };
    match text.match_indices('#').find(starts) {
        Some((at, _)) if !text.contains('"') => &text[..at],
        _ => text,
    }
}

/// The line without its comment, where no name has a blank in it.
pub fn uncommented(text: &str) -> &str {
    match comment(text) {
        Some(_) => "",
        None => cut_at_hash(text, |after| !after.starts_with(|c: char| c.is_ascii_digit())),
    }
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

/// A number with marks between its thousands, like `1,000` or `12.500`.
pub fn ungrouped(word: &str) -> Option<usize> {
    let mark = word.chars().find(|c| !c.is_ascii_digit()).filter(|mark| ",.'".contains(*mark))?;
    let (first, rest) = word.split_once(mark)?;
    let is_grouped = (1..4).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3);
    if is_grouped { word.replace(mark, "").parse().ok() } else { None }
}

/// A name with single blanks, also where it was wrapped.
pub fn tidy(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Names are the same whatever their case, their blanks and the spelling of their accents.
pub fn key(name: &str) -> String {
    let name = tidy(name);
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.to_lowercase().nfc().collect() }
}

/// A name in quotes, cut and made safe for a message.
pub fn shown(name: &str) -> String {
    format!("\"{:.60}\"", crate::error::printable(&tidy(name)))
}

pub fn is_number(word: &str) -> bool {
    whole(word).is_some()
        || (word.contains(|c: char| c.is_ascii_digit())
            && word.replace(',', ".").parse::<f64>().is_ok())
}

pub fn is_balanced(text: &str) -> bool {
    let pairs = [('(', ')'), ('[', ']'), ('{', '}')];
    pairs.iter().all(|&(open, close)| text.matches(open).count() == text.matches(close).count())
}

/// The first words in lower case, for finding keywords.
pub fn folded(text: &str) -> String {
    text.split_whitespace().take(12).collect::<Vec<_>>().join(" ").to_lowercase()
}

/// "Task dependencies" may head two columns, and far more often heads the file.
pub fn is_title(text: &str) -> bool {
    ["dependenc", "precedence"].iter().any(|word| text.to_lowercase().contains(word))
}
