//! From what a solver prints to a table: its remarks are set aside, and its lists, JSON or sentences become rows.

use super::headings::{Role, meaning};
use super::{Claim, json, lists};
use crate::read::graph::Fault;
use crate::read::lines::Lent;
use crate::read::table::cells_of;
use crate::read::words::{comment, is_number, key};

/// What the problem and the user tell of the text.
pub struct Hints<'a> {
    pub is_job: &'a dyn Fn(&str) -> bool,
    /// Whether a list of this name has the starts.
    pub is_start: &'a dyn Fn(&str) -> bool,
    /// The lengths that a list of all starts may have.
    pub lengths: [usize; 2],
}

#[derive(Clone, Default)]
pub struct Row {
    pub line: u64,
    pub cells: Vec<String>,
    /// Which of MiniZinc's solutions it belongs to.
    pub solution: usize,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// A line above the rows, which may be their header.
pub struct Title {
    pub line: u64,
    pub cells: Vec<String>,
    /// If so, a heading may be several of its cells.
    pub is_by_blanks: bool,
    pub is_comment: bool,
    /// Whether it ends as a sentence or a caption does.
    pub is_phrase: bool,
}

#[derive(Default)]
pub struct Table {
    pub titles: Vec<Title>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn headed(line: u64, headings: Vec<String>, rows: Vec<Vec<String>>) -> Self {
        let header = (!headings.is_empty()).then_some(Title {
            line,
            cells: headings,
            is_by_blanks: false,
            is_comment: false,
            is_phrase: false,
        });
        let rows = rows.into_iter().map(|cells| Row { line, cells, solution: 0 });
        Self { titles: header.into_iter().collect(), rows: rows.collect() }
    }
}

/// A line that is no rule and no claim, with the number of its solution.
type Kept<'a> = (&'a Lent<'a>, usize);

pub fn read(lines: &[Lent], hints: &Hints) -> Result<(Table, Option<Claim>), Fault> {
    let (mut kept, mut claim, mut solution, mut last) = (Vec::new(), None, 0, "");
    for line in lines {
        let text = line.text.trim();
        match claim_in(text) {
            Some(said) => claim = Some(said),
            // MiniZinc ends each solution with the one rule, and a complete search with the other.
            None if text == "----------" => solution += 1,
            None if text == "==========" && last == "----------" => claim = Some(Claim::Optimal),
            None if text.chars().all(|c| "-=+|*_:~. \t,;─═│┼├┤┌┐└┘┬┴".contains(c)) =>
                {}
            None => kept.push((line, solution)),
        }
        last = text;
    }
    for one in kept.chunk_by(|a, b| a.1 == b.1).rev() {
        let lines = Vec::from_iter(
            one.iter().map(|each| each.0).filter(|line| comment(line.text).is_none()),
        );
        if let Some(table) = json::read(&lines, hints)
            .map_or_else(|| lists::read(&lines, hints), |table| Ok(Some(table)))?
        {
            return Ok((table, claim));
        }
    }
    Ok((sentences(&kept, hints)?.map_or_else(|| grid(&kept, hints), Ok)?, claim))
}

fn claim_in(text: &str) -> Option<Claim> {
    let text = (text.len() < 40).then(|| key(text))?;
    let word =
        text.strip_prefix("status").unwrap_or(&text).trim_matches(|c: char| !c.is_alphanumeric());
    match word {
        "optimal" => Some(Claim::Optimal),
        "infeasible" | "unsatisfiable" => Some(Claim::Infeasible),
        "unknown" => Some(Claim::Unknown),
        _ => None,
    }
}

/// The cells of a line, and whether blanks separate them. Each line has its own separator, as a header often does.
fn cut(text: &str) -> (Vec<String>, bool) {
    let text = text.replace('│', "|");
    let has_two_numbers =
        |cell: &String| cell.contains(' ') && cell.split_whitespace().all(is_number);
    for separator in ["\t", ";", "|", ",", "->", "=", ":"] {
        let mut found =
            if text.contains(separator) { cells_of(&text, separator) } else { continue };
        found.retain(|cell| separator != "\t" || !cell.is_empty());
        while found.pop_if(|cell| cell.is_empty()).is_some() {}
        if found.len() > 1 && !found.iter().any(has_two_numbers) {
            return (found, false);
        }
    }
    let words = cells_of(&text, " ")
        .into_iter()
        .map(|word| word.trim_end_matches([':', ';', ',']).to_owned());
    (words.filter(|word| !["", "=", "->"].contains(&&**word)).collect(), true)
}

fn title(line: &Lent) -> Title {
    let remark = comment(line.text).filter(|rest| !rest.starts_with([',', ';', '|']));
    let text = remark.unwrap_or(line.text).trim();
    // In a line without numbers, `#` is a heading and begins no comment.
    let has_digits = text.contains(|c: char| c.is_ascii_digit());
    let (cells, is_by_blanks) = if has_digits { cut(text) } else { cut(&text.replace('#', "no.")) };
    Title {
        line: line.number,
        cells,
        is_by_blanks,
        is_comment: remark.is_some(),
        is_phrase: line.text.ends_with([':', '.', '!']) || line.text.contains(": "),
    }
}

/// Solvers print such figures above or below their rows.
pub fn is_summary(cell: &str) -> bool {
    let first = key(cell);
    ["makespan", "obj", "cmax", "total", "time", "bound", "gap"]
        .iter()
        .any(|word| first.starts_with(word))
}

/// What a line of a table is.
#[derive(PartialEq)]
enum Kind {
    Row,
    /// A count, a makespan, or the one cell of a row.
    LoneNumber,
    /// Its first cell is a word that is no job, so it counts only among rows.
    DoubtfulRow,
    Words,
    Remark,
}

fn kind(line: &Title, table: &Table, hints: &Hints) -> Kind {
    let filled = Vec::from_iter(line.cells.iter().filter(|cell| !cell.is_empty()));
    let (first, numbers) = (
        filled.first().map_or("", |cell| cell.as_str()),
        filled.iter().filter(|cell| is_number(cell)).count(),
    );
    let has_numbers = numbers > usize::from(is_number(first));
    let has_name = filled.iter().any(|cell| !is_number(cell) && (hints.is_job)(cell));
    let is_headed = table.titles.iter().any(|title| {
        let fits =
            title.cells.len() == line.cells.len() || title.is_by_blanks && line.cells.len() > 2;
        fits && title.cells.iter().any(|cell| (hints.is_start)(cell))
    });
    let is_prose = line.is_by_blanks
        && filled.len() > numbers + 1
        && table.rows.last().is_some_and(|row| row.cells.len() < filled.len());
    if line.is_comment {
        if table.rows.is_empty() { Kind::Words } else { Kind::Remark }
    } else if has_numbers && !has_name && (is_summary(first) || is_prose) {
        Kind::Remark
    } else if is_number(first) && filled.len() == 1 {
        Kind::LoneNumber
    } else if has_numbers
        && (is_number(first) || has_name || is_headed && line.cells.len() > 2 && !line.is_by_blanks)
    {
        Kind::Row
    } else if has_numbers && (is_headed || !table.rows.is_empty()) {
        Kind::DoubtfulRow
    } else if !has_numbers || filled.iter().filter(|cell| meaning(cell).is_some()).count() > 1 {
        Kind::Words
    } else {
        Kind::Remark
    }
}

fn grid(kept: &[Kept], hints: &Hints) -> Result<Table, Fault> {
    let (mut table, mut lone, mut doubtful) = (Table::default(), Vec::new(), Vec::<Row>::new());
    // How often the header came again, and the last line of other words below the rows.
    let (mut repeats, mut interruption) = (0, None);
    for &(line, solution) in kept {
        let own = title(line);
        let row = Row { line: line.number, cells: own.cells.clone(), solution: solution + repeats };
        match kind(&own, &table, hints) {
            Kind::Row => {
                if let Some(line) = interruption.take()
                    && table.rows.last().is_some_and(|last| last.solution == row.solution)
                {
                    return Err((line, "more rows follow these words, so they may begin a second table: take it out".into()));
                }
                table.rows.extend(
                    doubtful.drain(..).filter(|other| other.cells.len() == row.cells.len()),
                );
                table.rows.push(row);
            }
            Kind::LoneNumber => lone.push(Row { cells: vec![row.cells.concat()], ..row }),
            Kind::DoubtfulRow => doubtful.push(row),
            Kind::Words if table.rows.is_empty() => table.titles.push(own),
            Kind::Words if table.titles.iter().any(|title| title.cells == own.cells) => {
                repeats += 1
            }
            Kind::Words => interruption = Some(line.number),
            Kind::Remark => {}
        }
    }
    if table.rows.is_empty() {
        let last = lone.last().map(|row| row.solution);
        lone.retain(|row| Some(row.solution) == last);
        table.rows = if lone.is_empty() { doubtful } else { lone };
    }
    Ok(table)
}

/// Each number of a line, with the words before it.
pub fn labelled_numbers(text: &str) -> Vec<(String, String)> {
    let (mut pairs, mut rest) = (Vec::new(), text);
    while let Some(digit) = rest.find(|c: char| c.is_ascii_digit()) {
        let start = digit
            - usize::from(
                digit > 1 && rest[..digit].ends_with('-')
                    || rest[..digit] == *"-" && pairs.is_empty(),
            );
        let length = rest[digit..]
            .find(|c: char| !c.is_ascii_digit() && c != '.')
            .unwrap_or(rest.len() - digit);
        let label = Vec::from_iter(
            rest[..start].split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()),
        );
        pairs.push((label.join(" "), rest[start..digit + length].trim_end_matches('.').into()));
        rest = &rest[digit + length..];
    }
    pairs
}

/// Lines like `job 2 starts at 0`, `Job 2: 0` and `start[2] = 0`.
fn sentences(kept: &[Kept], hints: &Hints) -> Result<Option<Table>, Fault> {
    let (mut table, mut form) = (Table::default(), None);
    for &(line, solution) in kept {
        let (mut labels, cells): (Vec<_>, Vec<_>) = labelled_numbers(line.text).into_iter().unzip();
        let is_bare = labels.iter().skip(1).all(String::is_empty);
        let is_name = || cut(line.text).0.first().is_some_and(|cell| (hints.is_job)(cell));
        match labels.first() {
            Some(label)
                if labels.len() == 2 && is_bare && meaning(label) == Some((Role::Start, true)) =>
            {
                labels = vec!["job".into(), "start".into()];
            }
            Some(label)
                if labels.len() > 1
                    && meaning(label) == Some((Role::Job, true))
                    && !(is_bare && is_name()) => {}
            _ => {
                table
                    .titles
                    .extend((table.rows.is_empty() && labels.is_empty()).then(|| title(line)));
                continue;
            }
        }
        if comment(line.text).is_some() || cells.iter().skip(1).any(|cell| !is_number(cell)) {
            continue;
        } else if *form.get_or_insert_with(|| labels.clone()) != labels {
            return Err((
                line.number,
                "this line about a job has other words than the first one".into(),
            ));
        }
        table.rows.push(Row { line: line.number, cells, solution });
    }
    // A title may look like one such line, but a table below it has more rows.
    let is_row = |(line, _): &&Kept| {
        line.text.trim_start_matches(['|', ' ', '"']).starts_with(|c: char| c.is_ascii_digit())
    };
    let Some(labels) = form else { return Ok(None) };
    if table.rows.len() < kept.iter().filter(is_row).count() {
        return Ok(None);
    }
    if labels[1..].iter().any(|label| !label.is_empty()) {
        table.titles = Table::headed(table.rows[0].line, labels, Vec::new()).titles;
    }
    Ok(Some(table))
}
