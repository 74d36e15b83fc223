//! What the readers of benchmark files share: a stream of numbers, and dummy jobs.

use super::graph::{Fault, Graph};
use super::lines::Lent;
use super::words::{shown, whole, words};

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
        self.read(what, whole)
    }

    /// The next word, as `parse` takes it.
    pub fn read<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Fault> {
        let (line, word) =
            self.words.next().ok_or_else(|| (self.line, format!("the file ends before {what}")))?;
        self.line = line;
        crate::interrupt::at_turn(line);
        parse(word).ok_or_else(|| (line, format!("expected {what}, and found {}", shown(word))))
    }

    pub fn skip(&mut self, count: usize, what: &str) -> Result<(), Fault> {
        (0..count).try_for_each(|_| self.next(what).map(drop))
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

/// The jobs `first..=last` less the dummies: the first and the last, where `idle` says that they
/// take no time, if nothing comes before the one or after the other.
pub fn without_dummies(
    line: u64,
    (first, last): (usize, usize),
    idle: [bool; 2],
    arcs: &[(u64, usize, usize)],
) -> Result<Graph, Fault> {
    if let Some(&(line, i, j)) = arcs.iter().find(|(_, i, j)| *i.min(j) < first || *i.max(j) > last)
    {
        let stray = if (first..=last).contains(&i) { j } else { i };
        return Err((line, format!("there is no job {stray} among {first} to {last}")));
    }
    let low = first + usize::from(idle[0] && arcs.iter().all(|arc| arc.2 != first));
    let end = last.saturating_add(usize::from(!idle[1] || arcs.iter().any(|arc| arc.1 == last)));
    let mut graph = Graph::new(line, end.saturating_sub(low))?.numbered_from(low);
    let mut real = arcs.iter().filter(|(_, i, j)| *i.min(j) >= low && *i.max(j) < end);
    real.try_for_each(|&(line, i, j)| graph.add(line, i - low, j - low))?;
    Ok(graph)
}
