//! Tables, as people type them and spreadsheets save them: guess in one place, then parse without guessing.
//!
//! [`sheet`] cuts the lines into cells, and [`features`] describes rows. [`RULES`] turn those into candidates for a
//! [`dialect`], or refuse the text. [`parse`] reads each candidate, and the caller accepts the text if its readings
//! agree.

mod beginning;
mod columns;
mod dialect;
mod ending;
mod features;
mod grid;
mod guess;
mod headings;
mod links;
mod lists;
mod look_alikes;
mod lost_cells;
mod names;
mod parse;
mod sheet;

pub use grid::{Grid, Row};

use super::graph::{Fault, Graph};
use super::lines::Lent;
use super::options::{AND_ALL_THAT_FOLLOW, InputFormat, ReadOptions};
use super::words::{key, whole};
use dialect::Dialect;
use dialect::Layout::{self, *};
use guess::{Guess, Ruling};

/// When a rule applies, beside its layouts.
#[derive(Clone, Copy, PartialEq)]
enum When {
    Always,
    /// Unless the user has named the format or the columns, and so vouched for the text.
    Unvouched,
}
use When::*;

struct Rule(&'static [Layout], When, fn(&mut Guess) -> Ruling);

/// In order. Each sets fields of the dialect, adds another candidate, or refuses. A text begins as [`Pairs`].
const RULES: &[Rule] = &[
    Rule(&[Pairs], Always, beginning::header),
    Rule(&[Tasks], Always, beginning::row_names),
    Rule(&[Tasks], Always, columns::order),
    Rule(&[Pairs], Unvouched, beginning::unknown_heading),
    Rule(&[Pairs], Unvouched, beginning::commented_header),
    Rule(&[Pairs, Ends, Tasks], Always, ending::second_table),
    Rule(&[Tasks], Always, ending::section_titles),
    Rule(&[Tasks], Always, columns::two_ends),
    Rule(&[Tasks], Always, columns::key_column),
    Rule(&[Tasks], Always, columns::single_names),
    Rule(&[Pairs], Always, |guess| {
        guess.has_no_header = true;
        Ok(())
    }),
    Rule(&[Pairs, Ends], Always, ending::totals),
    Rule(&[Pairs], Unvouched, beginning::first_row),
    Rule(&[Pairs], Unvouched, columns::adjacency),
    Rule(&[Pairs], Always, beginning::titles),
    Rule(&[Pairs], Always, beginning::count),
    Rule(&[Pairs], Always, beginning::other_headings),
    Rule(&[Pairs], Always, columns::weights),
    Rule(&[Ends], Always, columns::cells_of_ends),
    // From here on the rows and the columns are settled.
    Rule(&[Pairs, Ends], Unvouched, look_alikes::odd_names),
    Rule(&[Pairs], Unvouched, look_alikes::other_texts),
    Rule(&[Pairs], Unvouched, beginning::lone_names),
    Rule(&[Ends], Unvouched, look_alikes::lists_by_blanks),
    Rule(&[Tasks], Always, lost_cells::ragged_rows),
    Rule(&[Tasks], Always, lost_cells::hollow_rows),
    Rule(&[Tasks], Always, lost_cells::missing_names),
    Rule(&[Tasks], Always, ending::loose_tasks),
    Rule(&[Tasks], Always, lost_cells::zero),
    Rule(&[Tasks], Always, lost_cells::unused_columns),
    Rule(&[Pairs, Ends, Adjacency], Always, |guess| {
        guess.names = names::of_pairs(guess.pairs()?, guess);
        Ok(())
    }),
    Rule(&[Ends, Tasks], Always, beginning::titles_with_elements),
];

/// One way to read a text, and how it differs from the others, like "as edges".
pub type Reading = (Graph, String);

/// A candidate, and what came of it.
struct Tried<'a>(Guess<'a>, Result<Graph, Fault>);

/// Applies the rules from number `at` on, to a guess and to all that fork from it.
fn apply<'a>(mut at: usize, mut guess: Guess<'a>, tried: &mut Vec<Tried<'a>>) {
    let (mut forks, mut ruling) = (Vec::new(), Ok(()));
    while ruling.is_ok()
        && let Some(&Rule(layouts, when, rule)) = RULES.get(at)
    {
        at += 1;
        if layouts.contains(&guess.layout) && !(when == Unvouched && guess.options.vouches()) {
            ruling = rule(&mut guess);
            forks.extend(guess.forks.drain(..).map(|other| (at, other)));
        }
    }
    let graph = ruling.and_then(|()| guess.parse());
    tried.push(Tried(Guess { read: <_>::default(), ..guess }, graph));
    forks.into_iter().for_each(|(next, other)| apply(next, other, tried));
}

/// The readings, with the likeliest first; and whether the text has a header, or a row that may be
/// one, and so is in no other format.
pub fn read(lines: &[Lent], options: &ReadOptions) -> (Result<Vec<Reading>, Fault>, bool) {
    let given = options.columns().map(|name| name.trim_end_matches(AND_ALL_THAT_FOLLOW));
    let given: Vec<_> = given.filter(|name| whole(name).is_none()).map(key).collect();
    let (sheet, mut tried) = (&sheet::cut(lines, &given), Vec::new());
    if sheet.grid.len() == 0 && options.format.is_none() {
        return (Ok(Vec::new()), true);
    }
    let is = |format| options.format == Some(format);
    let dialect =
        Dialect::new(&sheet.grid, if is(InputFormat::Adjacency) { Adjacency } else { Pairs });
    apply(0, Guess::new(dialect, sheet, options), &mut tried);
    let is_a_table = tried[0].0.layout != Pairs || !tried[0].0.has_no_header;
    let advice =
        || if is_a_table || options.vouches() { "" } else { columns::advice_on_lists(&sheet.grid) };
    let advised = |(line, why): Fault| (line, why + advice());
    (sift(tried).map_err(advised), is_a_table)
}

/// Other candidates that fail drop out. The likeliest gives way only to one that leaves out its
/// first row, where that row is at fault or closes a cycle.
fn sift(mut tried: Vec<Tried>) -> Result<Vec<Reading>, Fault> {
    let is_sound = |each: &Tried| each.1.as_ref().is_ok_and(|graph| graph.poset().is_ok());
    let top = tried[0].0.grid.from(0).next().map(|row| row.line);
    let is_at_the_top = tried[0].1.as_ref().err().is_none_or(|fault| Some(fault.0) == top);
    if let Some(at) = (1..tried.len()).find(|&at| is_at_the_top && tried[at].0.is_headed)
        && (tried[at].0.has_foreign_headings || is_sound(&tried[at]) && !is_sound(&tried[0]))
    {
        tried = vec![tried.swap_remove(at)];
    }
    tried[0].1.as_ref().map_err(Fault::clone)?;
    let others =
        tried.split_off(1).into_iter().filter(|each| each.0.layout == Tasks || is_sound(each));
    let reading = |Tried(table, graph): Tried| {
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

/// The cells of one line, whose separator is known.
pub fn cells_of(text: &str, separator: &'static str) -> Vec<String> {
    let mut cutter = grid::Cutter::new(separator, false);
    cutter.is_trial = true;
    cutter.push(0, text);
    cutter.grid.from(0).flat_map(Row::cells).map(String::from).collect()
}
