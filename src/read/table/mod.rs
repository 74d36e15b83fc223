//! Tables, as people type them and spreadsheets save them: guess in one place, then parse without guessing.
//!
//! [`sheet`] cuts the lines into cells, and [`features`] describes rows. [`RULES`] turn those into candidates for a
//! [`dialect`], or refuse the text. [`parse`] reads each candidate, and the caller accepts the text if its readings agree.

mod columns;
mod dialect;
mod doubts;
mod features;
mod grid;
mod guess;
mod headings;
mod heads;
mod links;
mod lists;
mod names;
mod parse;
mod sheet;
mod slips;
mod tails;

pub use grid::Grid;
#[cfg(all(feature = "cli", not(test)))]
pub use grid::Row;

use super::graph::{Fault, Graph};
use super::lines::Lent;
use super::options::{InputFormat, ReadOptions};
use super::words::{key, whole};
use dialect::Dialect;
use dialect::Layout::{self, *};
use guess::{Guess, Verdict};

/// When a rule applies, beside its layouts.
#[derive(Clone, Copy, PartialEq)]
enum When {
    Always,
    /// Unless the user has named the format or the columns, and so vouched for the text.
    Unvouched,
}
use When::*;

struct Rule(&'static str, &'static [Layout], When, fn(&mut Guess) -> Verdict);

/// In order. Each sets fields of the dialect, adds another candidate, or refuses. A text begins as [`Pairs`].
const RULES: &[Rule] = &[
    Rule("header", &[Pairs], Always, heads::header),
    Rule("row names", &[Tasks], Always, heads::row_names),
    Rule("columns of the order", &[Tasks], Always, columns::order),
    Rule("unknown heading", &[Pairs], Unvouched, heads::unknown_heading),
    Rule("commented header", &[Pairs], Unvouched, heads::commented_header),
    Rule("second table", &[Pairs, Ends, Tasks], Always, tails::second_table),
    Rule("two ends", &[Tasks], Always, columns::two_ends),
    Rule("key", &[Tasks], Always, columns::key_column),
    Rule("single names", &[Tasks], Always, columns::single_names),
    Rule("totals", &[Pairs, Ends], Always, tails::totals_of_edges),
    Rule("first row", &[Pairs], Unvouched, heads::first_row),
    Rule("third cells", &[Pairs], Unvouched, columns::adjacency),
    Rule("titles and count", &[Pairs], Always, heads::titles_and_count),
    Rule("index column", &[Pairs], Always, heads::index_column),
    Rule("other headings", &[Pairs], Unvouched, heads::other_headings),
    Rule("weights", &[Pairs], Always, columns::weights),
    Rule("cells of ends", &[Ends], Always, columns::cells_of_ends),
    // From here on the rows and the columns are settled.
    Rule("odd names", &[Pairs, Ends], Unvouched, doubts::odd_names),
    Rule("other texts", &[Pairs], Unvouched, doubts::other_texts),
    Rule("lone names", &[Pairs], Unvouched, heads::lone_names),
    Rule("lists by blanks", &[Ends], Unvouched, doubts::lists_by_blanks),
    Rule("ragged rows", &[Tasks], Always, slips::ragged_rows),
    Rule("hollow rows", &[Tasks], Always, slips::hollow_rows),
    Rule("missing names", &[Tasks], Always, slips::missing_names),
    Rule("loose tasks", &[Tasks], Always, tails::loose_tasks),
    Rule("zero", &[Tasks], Always, slips::zero),
    Rule("unused columns", &[Tasks], Always, slips::unused_columns),
    Rule("titles with elements", &[Ends, Tasks], Always, heads::titles_with_elements),
    Rule("names", &[Pairs, Ends, Adjacency], Always, |guess| {
        guess.dialect.names = names::of_pairs(guess.pairs()?, &guess.dialect);
        Ok(())
    }),
];

/// One way to read a text.
pub struct Reading {
    pub graph: Graph,
    /// How it differs from the others, like "as edges" or "by "ID"".
    pub way: String,
}

/// What the rules made of a text.
pub struct Outcome {
    /// The likeliest first.
    pub readings: Result<Vec<Reading>, Fault>,
    /// Whether it has a header, or a row that may be one, and so is in no other format.
    pub is_a_table: bool,
}

/// A candidate that has been through the rules: what came of it, and the last rule that it met.
type Tried<'a> = (Guess<'a>, Result<Graph, Fault>, &'static str);

fn apply<'a>(rules: &[Rule], mut guess: Guess<'a>, tried: &mut Vec<Tried<'a>>) {
    let (mut forks, mut last) = (Vec::new(), "");
    let is_vouched = guess.format.is_some() || guess.has_given_columns();
    let mut parse = || {
        for (at, &Rule(name, layouts, when, rule)) in rules.iter().enumerate() {
            if layouts.contains(&guess.dialect.layout) && !(when == Unvouched && is_vouched) {
                last = name;
                rule(&mut guess)?;
                forks.extend(guess.others.drain(..).map(|other| (at + 1, other)));
            }
        }
        match guess.dialect.layout {
            Tasks => parse::tasks(&guess.dialect, guess.links()?),
            _ => guess.pairs()?.graph(&guess.dialect),
        }
    };
    let graph = parse();
    (guess.pairs, guess.links) = Default::default();
    tried.push((guess, graph, last));
    forks.into_iter().for_each(|(next, other)| apply(&rules[next..], other, tried));
}

/// `format` is one of those of tables, if it is known.
pub fn read(lines: &[Lent], format: Option<InputFormat>, options: &ReadOptions) -> Outcome {
    let given: Vec<_> =
        options.columns().filter(|column| whole(column).is_none()).map(key).collect();
    let sheet = &sheet::cut(lines, &given);
    if sheet.grid.len() == 0 && format.is_none() {
        return Outcome { readings: Ok(Vec::new()), is_a_table: true };
    }
    let dialect = Dialect::new(
        &sheet.grid,
        if format == Some(InputFormat::Adjacency) { Adjacency } else { Pairs },
    );
    let (is_headed, (others, pairs, links), mut tried) =
        (format == Some(InputFormat::HeadedEdges), Default::default(), Vec::new());
    apply(
        RULES,
        Guess { sheet, options, format, dialect, is_headed, others, pairs, links },
        &mut tried,
    );
    let is_a_table = tried[0].0.dialect.layout != Pairs
        || ["header", "unknown heading", "commented header", "second table"].contains(&tried[0].2);
    let readings = sift(tried).map_err(|(line, mut why)| {
        let may_be_listed =
            !is_a_table && format.is_none() && columns::may_be_adjacency(&sheet.grid);
        why.extend(
            may_be_listed.then_some(". It may be an adjacency list: --input-format adjacency"),
        );
        (line, why)
    });
    Outcome { readings, is_a_table }
}

/// Other candidates that fail drop out. The likeliest gives way only to one that leaves out its first row, where that row
/// is at fault or closes a cycle.
fn sift(mut tried: Vec<Tried>) -> Result<Vec<Reading>, Fault> {
    let is_sound =
        |graph: &Result<Graph, Fault>| graph.as_ref().is_ok_and(|graph| graph.poset().is_ok());
    let first_line = tried[0].0.dialect.grid.from(0).next().map_or(1, |row| row.line);
    let headed = tried.iter().skip(1).position(|(guess, ..)| guess.is_headed).map(|at| at + 1);
    if let Some(at) =
        headed.filter(|_| tried[0].1.as_ref().err().is_none_or(|fault| fault.0 == first_line))
    {
        let speaks_of_other_things = tried[at].2 == "other headings";
        if speaks_of_other_things || is_sound(&tried[at].1) && !is_sound(&tried[0].1) {
            tried = vec![tried.swap_remove(at)];
        }
    }
    tried[0].1.as_ref().map_err(Fault::clone)?;
    let is_kept = |(at, (guess, graph, _)): &(usize, Tried)| {
        *at == 0 || guess.dialect.layout == Tasks || is_sound(graph)
    };
    let reading = |(_, (guess, graph, _)): (usize, Tried)| {
        let dialect = &guess.dialect;
        let keys =
            Vec::from_iter(dialect.keys.iter().map(|&key| dialect.key_name(key))).join(" and ");
        let way = match dialect.layout {
            Tasks | Ends => format!("by {keys}"),
            Adjacency => "as adjacency".into(),
            Pairs => if guess.is_headed { "as headed-edges" } else { "as edges" }.into(),
        };
        Some(Reading { graph: Graph { reading: Some(dialect.to_string()), ..graph.ok()? }, way })
    };
    Ok(tried.into_iter().enumerate().filter(is_kept).filter_map(reading).collect())
}

/// The cells of some lines, with no regard for what they mean.
pub fn cells(lines: &[Lent]) -> Grid {
    sheet::cut(lines, &[]).grid
}
