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

pub use grid::{Grid, Row};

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

const TOTALS: &str = "totals";
const OTHER_HEADINGS: &str = "other headings";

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
    Rule(TOTALS, &[Pairs, Ends], Always, tails::totals),
    Rule("first row", &[Pairs], Unvouched, heads::first_row),
    Rule("third cells", &[Pairs], Unvouched, columns::adjacency),
    Rule("titles", &[Pairs], Always, heads::titles),
    Rule("count", &[Pairs], Always, heads::count),
    Rule(OTHER_HEADINGS, &[Pairs], Always, heads::other_headings),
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
    Rule("names", &[Pairs, Ends, Adjacency], Always, |guess| {
        guess.names = names::of_pairs(guess.pairs()?, guess);
        Ok(())
    }),
    Rule("titles with elements", &[Ends, Tasks], Always, heads::titles_with_elements),
];

/// One way to read a text, and how it differs from the others, like "as edges".
pub type Reading = (Graph, String);

/// A candidate, what came of it, and the last rule that it met.
struct Tried<'a>(Guess<'a>, Result<Graph, Fault>, usize);

fn apply<'a>(mut at: usize, mut guess: Guess<'a>, tried: &mut Vec<Tried<'a>>) {
    let (mut forks, mut verdict) = (Vec::new(), Ok(()));
    while let Some(&Rule(_, layouts, when, rule)) = RULES.get(at).filter(|_| verdict.is_ok()) {
        at += 1;
        if layouts.contains(&guess.layout) && !(when == Unvouched && guess.options.vouches()) {
            verdict = rule(&mut guess);
            forks.extend(guess.forks.drain(..).map(|other| (at, other)));
        }
    }
    let graph = verdict.and_then(|()| guess.parse());
    tried.push(Tried(Guess { read: <_>::default(), ..guess }, graph, at - 1));
    forks.into_iter().for_each(|(next, other)| apply(next, other, tried));
}

/// The readings, with the likeliest first; and whether the text has a header, or a row that may be
/// one, and so is in no other format.
pub fn read(lines: &[Lent], options: &ReadOptions) -> (Result<Vec<Reading>, Fault>, bool) {
    let given: Vec<_> = options.columns().filter(|name| whole(name).is_none()).map(key).collect();
    let (sheet, mut tried) = (&sheet::cut(lines, &given), Vec::new());
    if sheet.grid.len() == 0 && options.format.is_none() {
        return (Ok(Vec::new()), true);
    }
    let is = |format| options.format == Some(format);
    let dialect =
        Dialect::new(&sheet.grid, if is(InputFormat::Adjacency) { Adjacency } else { Pairs });
    let (is_headed, (forks, read)) = (is(InputFormat::HeadedEdges), <_>::default());
    apply(0, Guess { dialect, sheet, options, is_headed, forks, read }, &mut tried);
    let met_totals = RULES[..tried[0].2].iter().any(|rule| rule.0 == TOTALS);
    let is_a_table = tried[0].0.layout != Pairs || !met_totals;
    let may_be_listed =
        || !is_a_table && !options.vouches() && columns::may_be_adjacency(&sheet.grid);
    let hint = ". It may be an adjacency list: --input-format adjacency";
    let advised = |(line, why): Fault| (line, why + if may_be_listed() { hint } else { "" });
    (sift(tried).map_err(advised), is_a_table)
}

/// Other candidates that fail drop out. The likeliest gives way only to one that leaves out its
/// first row, where that row is at fault or closes a cycle.
fn sift(mut tried: Vec<Tried>) -> Result<Vec<Reading>, Fault> {
    let is_sound = |each: &Tried| each.1.as_ref().is_ok_and(|graph| graph.poset().is_ok());
    let top = tried[0].0.grid.from(0).next().map(|row| row.line);
    let is_at_the_top = tried[0].1.as_ref().err().is_none_or(|fault| Some(fault.0) == top);
    if let Some(at) = (1..tried.len()).find(|&at| is_at_the_top && tried[at].0.is_headed)
        && (RULES[tried[at].2].0 == OTHER_HEADINGS || is_sound(&tried[at]) && !is_sound(&tried[0]))
    {
        tried = vec![tried.swap_remove(at)];
    }
    tried[0].1.as_ref().map_err(Fault::clone)?;
    let others =
        tried.split_off(1).into_iter().filter(|each| each.0.layout == Tasks || is_sound(each));
    let reading = |Tried(table, graph, _): Tried| {
        let keys = Vec::from_iter(table.keys.iter().map(|&key| table.name(key))).join(" and ");
        let way = match table.layout {
            Tasks | Ends => format!("by {keys}"),
            Adjacency => "as adjacency".into(),
            Pairs => if table.is_headed { "as headed-edges" } else { "as edges" }.into(),
        };
        Some((Graph { reading: Some(table.describe()), ..graph.ok()? }, way))
    };
    Ok(tried.into_iter().chain(others).filter_map(reading).collect())
}

/// The cells of some lines, with no regard for what they mean.
pub fn cells(lines: &[Lent]) -> Grid {
    sheet::cut(lines, &[]).grid
}

/// The same for one line, whose separator is known.
pub fn cells_of(text: &str, separator: &'static str) -> Vec<String> {
    let mut cutter = grid::Cutter::new(separator, false);
    cutter.is_trial = true;
    cutter.push(0, text);
    cutter.grid.from(0).flat_map(Row::cells).map(String::from).collect()
}
