//! What the readers of benchmark files share: a stream of numbers, and dummy jobs.

use crate::read::graph::{Fault, Graph};
use crate::read::lines::Lent;
use crate::read::words::{folded, shown, whole, words};

/// Whole numbers, with no regard for line ends.
pub struct Numbers<I> {
    words: I,
    pub line: u64,
}

pub fn numbers<'a>(lines: &[Lent<'a>]) -> Numbers<impl Iterator<Item = (u64, &'a str)>> {
    let words = lines.iter().flat_map(|line| words(line.text).map(|word| (line.number, word)));
    Numbers { words, line: lines.first().map_or(1, |line| line.number) }
}

impl<'a, I: Iterator<Item = (u64, &'a str)>> Numbers<I> {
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

    pub fn append(&mut self, count: usize, what: &str, to: &mut Vec<usize>) -> Result<(), Fault> {
        (0..count).try_for_each(|_| self.next(what).map(|number| to.push(number)))
    }

    pub fn expect(&mut self, job: usize) -> Result<(), Fault> {
        match self.next("a job's number")? {
            found if found == job => Ok(()),
            found => Err((self.line, format!("expected job {job}, and found {found}"))),
        }
    }

    /// A count, then so many jobs that are next to `job`.
    pub fn list(&mut self, what: &str, mut each: impl FnMut(u64, usize)) -> Result<(), Fault> {
        for _ in 0..self.next(&format!("a number of {what}s"))? {
            let job = self.next(&format!("a {what}"))?;
            each(self.line, job);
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

pub fn check_jobs(
    (first, last): (usize, usize),
    arcs: &[(u64, usize, usize)],
) -> Result<(), Fault> {
    let mut ends = arcs.iter().flat_map(|&(line, i, j)| [(line, i), (line, j)]);
    let stray = ends.find(|(_, job)| !(first..=last).contains(job));
    stray.map_or(Ok(()), |(line, job)| {
        Err((line, format!("there is no job {job} among {first} to {last}")))
    })
}

/// The jobs `first..=last` less the dummies: the first and the last, where `idle` says that they
/// take no time, if nothing comes before the one or after the other.
pub fn without_dummies(
    line: u64,
    (first, last): (usize, usize),
    idle: [bool; 2],
    arcs: &[(u64, usize, usize)],
) -> Result<Graph, Fault> {
    check_jobs((first, last), arcs)?;
    let low = first + usize::from(idle[0] && arcs.iter().all(|arc| arc.2 != first));
    let end = last.saturating_add(usize::from(!idle[1] || arcs.iter().any(|arc| arc.1 == last)));
    let mut graph = Graph::new(line, end.saturating_sub(low))?.numbered_from(low);
    let mut real = arcs.iter().filter(|(_, i, j)| *i.min(j) >= low && *i.max(j) < end);
    real.try_for_each(|&(line, i, j)| graph.add(line, i - low, j - low))?;
    Ok(graph)
}
