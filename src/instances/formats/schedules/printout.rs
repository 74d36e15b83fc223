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
    Ok((sentences(&kept, hints)?.unwrap_or_else(|| grid(&kept, hints)), claim))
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
    let (cells, is_by_blanks) = cut(remark.unwrap_or(line.text).trim());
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

fn grid(kept: &[Kept], hints: &Hints) -> Table {
    let (mut table, mut lone) = (Table::default(), Vec::new());
    // A row whose first cell is a word: it counts if rows follow it, or if it is as wide as a header that calls for words.
    let mut doubtful: Vec<Row> = Vec::new();
    for &(line, solution) in kept {
        let own = title(line);
        let mut filled = own.cells.iter().filter(|cell| !cell.is_empty());
        let (first, others) = (filled.next().map_or("", String::as_str), Vec::from_iter(filled));
        let has_numbers = others.iter().any(|cell| is_number(cell));
        let has_name = own.cells.iter().any(|cell| !is_number(cell) && (hints.is_job)(cell));
        let row = Row { line: line.number, cells: own.cells.clone(), solution };
        let is_headed_so = |title: &Title| {
            let has_start = title.cells.iter().any(|cell| (hints.is_start)(cell));
            has_start
                && (title.cells.len() == row.cells.len()
                    || title.is_by_blanks && row.cells.len() > 2)
        };
        if own.is_comment || is_summary(first) && !(hints.is_job)(first) && has_numbers {
            table.titles.extend((table.rows.is_empty() && own.is_comment).then_some(own));
        } else if is_number(first) && others.is_empty() {
            lone.push(Row { cells: vec![first.into()], ..row });
        } else if has_numbers && (is_number(first) || has_name) {
            let width = row.cells.len();
            table.rows.extend(doubtful.drain(..).filter(|other| other.cells.len() == width));
            table.rows.push(row);
        } else if has_numbers
            && row.cells.len() > 2
            && table.titles.iter().any(is_headed_so)
            && !own.is_by_blanks
        {
            table.rows.push(row);
        } else if has_numbers && (!table.rows.is_empty() || table.titles.iter().any(is_headed_so)) {
            doubtful.push(row);
        } else if table.rows.is_empty()
            && (!has_numbers || own.cells.iter().filter(|cell| meaning(cell).is_some()).count() > 1)
        {
            table.titles.push(own);
        }
    }
    // Beside wider rows, a lone number is a count or a makespan.
    if table.rows.is_empty() {
        let last = lone.last().map(|row| row.solution);
        table.rows = if lone.is_empty() {
            doubtful
        } else {
            lone.into_iter().filter(|row| Some(row.solution) == last).collect()
        };
    }
    table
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
    let Some(labels) = form.filter(|_| table.rows.len() >= kept.iter().filter(is_row).count())
    else {
        return Ok(None);
    };
    if labels[1..].iter().any(|label| !label.is_empty()) {
        table.titles = Table::headed(table.rows[0].line, labels, Vec::new()).titles;
    }
    Ok(Some(table))
}
