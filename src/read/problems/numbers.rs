//! What the readers of benchmark files share: a stream of numbers.

use super::contents::Extent;
use crate::read::graph::Fault;
use crate::read::lines::Lent;
use crate::read::words::{folded, shown, whole, words};

/// Whole numbers, with no regard for line ends.
pub struct Numbers<I> {
    words: I,
    pub line: u64,
    extent: Extent,
}

/// What errors call the length of a list of jobs, and a job in it.
pub const SUCCESSORS: [&str; 2] = ["a number of successors", "a successor"];
pub const PREDECESSORS: [&str; 2] = ["a number of predecessors", "a predecessor"];

/// A duration, a demand or a limit. One that is too large matters only to a whole problem.
pub fn amount(line: u64, value: usize, extent: Extent) -> Result<u32, Fault> {
    match i32::try_from(value) {
        Err(_) if extent == Extent::Whole => {
            Err((line, format!("{value} is past {}, the most that solvers read", i32::MAX)))
        }
        fitting => Ok(fitting.unwrap_or(i32::MAX) as u32),
    }
}

pub fn numbers<'a>(lines: &[Lent<'a>]) -> Numbers<impl Iterator<Item = (u64, &'a str)>> {
    let words = lines.iter().flat_map(|line| words(line.text).map(|word| (line.number, word)));
    Numbers { words, line: lines.first().map_or(1, |line| line.number), extent: Extent::Whole }
}

impl<'a, I: Iterator<Item = (u64, &'a str)>> Numbers<I> {
    pub fn within(self, extent: Extent) -> Self {
        Self { extent, ..self }
    }

    pub fn next(&mut self, what: &str) -> Result<usize, Fault> {
        self.read(what, &whole)
    }

    /// The next word, as `parse` takes it.
    pub fn read<T>(&mut self, what: &str, parse: &dyn Fn(&str) -> Option<T>) -> Result<T, Fault> {
        let (line, word) =
            self.words.next().ok_or_else(|| (self.line, format!("the file ends before {what}")))?;
        self.line = line;
        crate::interrupt::at_turn(line);
        parse(word).ok_or_else(|| (line, format!("expected {what}, and found {}", shown(word))))
    }

    /// So many amounts.
    pub fn append(&mut self, count: usize, what: &str, to: &mut Vec<u32>) -> Result<(), Fault> {
        for _ in 0..count {
            let value = self.next(what)?;
            to.push(amount(self.line, value, self.extent)?);
        }
        Ok(())
    }

    pub fn expect(&mut self, job: usize) -> Result<(), Fault> {
        match self.next("a job's number")? {
            found if found == job => Ok(()),
            found => Err((self.line, format!("expected job {job}, and found {found}"))),
        }
    }

    /// A count, and then so many jobs, each of which is passed on with its line.
    pub fn list(
        &mut self,
        [count, member]: [&str; 2],
        mut each: impl FnMut(u64, usize) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        for _ in 0..self.next(count)? {
            let job = self.next(member)?;
            each(self.line, job)?;
        }
        Ok(())
    }

    pub fn end(mut self) -> Result<(), Fault> {
        self.words
            .next()
            .map_or(Ok(()), |(line, _)| Err((line, "there is more after the last job".into())))
    }
}

/// The lines from the first that begins with one of these.
pub fn from_keyword<'a>(lines: &'a [Lent<'a>], keywords: &[&str]) -> Result<&'a [Lent<'a>], Fault> {
    let opens = |line: &Lent| {
        keywords.iter().any(|word| folded(line.text).starts_with(&word.to_lowercase()))
    };
    let missing =
        || (lines.last().map_or(1, |line| line.number), format!("the file has no {}", keywords[0]));
    Ok(&lines[lines.iter().position(opens).ok_or_else(missing)?..])
}

/// A line of two numbers.
pub fn pair(line: &Lent, what: &str) -> Result<(u64, usize, usize), Fault> {
    match words(line.text).take(3).map(whole).collect::<Vec<_>>()[..] {
        [Some(i), Some(j)] => Ok((line.number, i, j)),
        _ => Err((line.number, format!("expected {what}"))),
    }
}
