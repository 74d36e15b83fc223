//! The rules that refuse an edge list whose names look like something else.

use std::collections::HashSet;

use super::dialect::Layout;
use super::guess::{Guess, SAY_WHICH, Verdict, refuse};
use super::headings::{Role, role};
use super::lists::{self, is_placeholder, may_be_bottom, means_none, unwrapped};
use super::parse::Name;
use crate::read::options::InputFormat;
use crate::read::words::{is_balanced, is_number, key, shown, tidy, ungrouped, whole};

fn vouch(guess: &Guess) -> &'static str {
    match guess.dialect.layout {
        Layout::Ends if guess.dialect.header == Some(0) => {
            ". If it names an element all the same, say --input-format headed-edges"
        }
        _ => ". If it is an edge list all the same, say --input-format edges",
    }
}

/// Pieces of syntax, lists, comments, marks for none and dates.
pub fn odd_names(guess: &mut Guess) -> Verdict {
    let (pairs, grid) = (guess.pairs()?, guess.dialect.grid);
    let (by_blanks, by_arrows) =
        (grid.is_by_blanks(), grid.is_by_arrows() && guess.dialect.layout == Layout::Pairs);
    let keys: HashSet<_> = pairs.names.iter().map(|name| key(name.text)).collect();
    let knows = |text: &str| keys.contains(&key(text));
    let numbers = pairs.names.iter().filter(|name| whole(name.text).is_some()).count();
    let are_sets =
        pairs.names.iter().all(|name| unwrapped(name.text).is_some() || name.text == "∅");
    for Name { text, line, uses } in &pairs.names {
        let is_on_one_side = uses[0].min(uses[1]) == 0;
        let is_odd_one =
            if *text == "0" { numbers == 1 && pairs.names.len() > 2 } else { !are_sets };
        let is_none = means_none(unwrapped(text).unwrap_or(text))
            || is_placeholder(text)
            || (may_be_bottom(text) && is_odd_one && uses[0] == 0 && uses[1] > 0);
        let is_cell_of_a_list = || {
            let list = lists::read(text, &|part| part != *text && knows(part));
            (!list.is_by_blanks || list.names.iter().all(|part| is_number(part)))
                && !list.names.is_empty()
                && list.names.iter().all(|part| part != text && knows(part))
        };
        let is_syntax = !is_balanced(text)
            || (!are_sets && text.chars().all(|c| c.is_ascii_punctuation() || "–— ".contains(c)))
            || text.ends_with([';', ':', ','])
            || ["- ", "*", "=", ">", "['", "{'"].iter().any(|mark| text.starts_with(mark))
            || ["->", "→", "\t"].iter().any(|mark| text.contains(mark))
            || (text.contains(" \"")
                && (text.contains("  ") || text.matches('"').count() % 2 == 1))
            || (by_blanks && is_assignment(text))
            || (by_arrows && !are_sets && text.contains([',', '[']))
            || (by_arrows && (text.starts_with('|') || text.ends_with('-')));
        let is_list = |marks: &[char]| {
            text.contains(marks)
                && whole(text).or(ungrouped(text)).is_none()
                && text.split(marks).filter(|part| !part.trim().is_empty()).all(knows)
        };
        let what = match () {
            _ if is_syntax => "a piece of some other format",
            _ if is_list(&[',', ';', '|'])
                || (is_on_one_side
                    && whole(text).or(ungrouped(text)).is_none()
                    && is_cell_of_a_list())
                || (uses[..2] == [0, 0]
                    && text.contains(' ')
                    && text.split(' ').all(|part| knows(part) || is_number(part))) =>
            {
                "a list of other elements"
            }
            _ if text.split_once(" #").is_some_and(|(name, _)| knows(name)) => {
                "a name and a comment"
            }
            _ if is_none && is_on_one_side => "a mark for none",
            _ if is_date(text) => "a date or a time",
            _ => continue,
        };
        // The others are seldom names, and the flag would then give a wrong poset.
        let advice = if is_date(text) { vouch(guess) } else { "" };
        return refuse(
            *line,
            format!("{} looks like {what}, and not like a name{advice}", shown(text)),
        );
    }
    Ok(())
}

/// Prose, a header that was not cut, and a table of results.
pub fn other_texts(guess: &mut Guess) -> Verdict {
    let (pairs, by_arrows, advice) =
        (guess.pairs()?, guess.dialect.grid.is_by_arrows(), vouch(guess));
    let recurs = |name: &Name| name.uses.iter().sum::<u32>() > 1;
    let is_talk = |name: &&Name| {
        let is_sentence = name
            .text
            .strip_suffix(['.', '!', '?'])
            .is_some_and(|rest| rest.ends_with(char::is_lowercase));
        is_sentence || name.text.split_whitespace().nth(4).is_some()
    };
    if let Some(name) = pairs.names.iter().find(is_talk).filter(|_| {
        !by_arrows && 4 * pairs.names.iter().filter(|name| recurs(name)).count() < pairs.names.len()
    }) {
        return Err((name.line, format!("{} looks like prose{advice}", shown(name.text))));
    }
    let name = |number: u32| &pairs.names[number as usize];
    let is_heading =
        |pair: &&[u32; 2]| pair.iter().all(|&x| !recurs(name(x)) && !is_number(name(x).text));
    let (heading, numeric) = (
        pairs.pairs.first().filter(is_heading),
        pairs.names.iter().map(|name| is_number(name.text)).collect::<Vec<_>>(),
    );
    let heads_tasks = |name: &&Name| {
        name.line > pairs.names[0].line
            && matches!(role(name.text), Role::Key | Role::Needs | Role::Feeds)
    };
    let apart = pairs.pairs.iter().take(3).take_while(is_heading);
    // Where blanks part the columns and we cut at the marks of lists, no name is on both sides.
    let is_cut_in_lists = || {
        let is_glued = |name: &Name| name.uses[1] == 0 && name.text.contains(' ');
        pairs.pairs.iter().all(|pair| is_glued(name(pair[0])))
            || pairs.pairs.iter().all(|pair| name(pair[1]).uses[0] == 0)
                && pairs.names.iter().filter(|name| name.uses == [0, 0, 1]).count() > 1
                && pairs.pairs.iter().any(|pair| name(pair[1]).text.contains(' '))
    };
    let is_uncut = |name: &&Name| {
        let lists_tasks = |word| matches!(role(word), Role::Needs | Role::Feeds);
        name.uses == [0, 0, 1]
            && name.text.contains(' ')
            && (name.text.split(' ').skip(1).any(lists_tasks) || is_cut_in_lists())
    };
    let uncut = pairs.names.iter().take(2).find(is_uncut);
    if let Some(name) = apart.flatten().map(|&x| name(x)).find(heads_tasks).or(uncut)
        && !pairs.pairs.is_empty()
    {
        return Err((name.line, "this may be a header in words that are not known".into()));
    }
    let body = &pairs.pairs[usize::from(heading.is_some())..];
    let is_split = |side: usize| {
        pairs.pairs.len() > 1
            && body
                .iter()
                .all(|pair| numeric[pair[side] as usize] && !numeric[pair[1 - side] as usize])
    };
    let is_instance =
        |name: &Name| InputFormat::by_extension(name.text.as_ref()).is_some() && name.uses[1] == 0;
    let rows = if body.is_empty() { &pairs.pairs } else { body };
    let are_results =
        is_split(0) || is_split(1) || rows.iter().all(|pair| is_instance(name(pair[0])));
    match rows.first().filter(|_| are_results).map(|pair| name(pair[0])) {
        Some(name) => Err((
            name.line,
            format!("it looks like a table of results, with values beside names{advice}"),
        )),
        None => Ok(()),
    }
}

/// Under a heading that may list several, a name that is made of other names and is on that side alone.
pub fn lists_by_blanks(guess: &mut Guess) -> Verdict {
    let (pairs, dialect) = (guess.pairs()?, &guess.dialect);
    for (column, is_below) in
        dialect.lists().filter(|list| matches!(dialect.roles[list.0], Role::Needs | Role::Feeds))
    {
        let is_list = |name: &&Name| {
            name.uses[usize::from(is_below)] == 0
                && name.text.contains(' ')
                && name.text.split_whitespace().all(|part| pairs.numbers.contains_key(part))
        };
        if let Some(Name { text, line, .. }) = pairs.names.iter().find(is_list) {
            return refuse(
                *line,
                format!(
                    "{} in {} may be one name or a list of others. {SAY_WHICH}",
                    shown(text),
                    dialect.name(column)
                ),
            );
        }
    }
    Ok(())
}

/// Like `weight=3`. A version like `numpy==1.26` is none, and nor is an address.
fn is_assignment(text: &str) -> bool {
    text.contains('=') && !["==", ">=", "<=", "~=", "://"].iter().any(|mark| text.contains(mark))
}

/// Like 1/2, 2026-01-02, 2.1.2026 or 9:30, after a weekday or not. An outline number like 1.2.3 is none.
fn is_date(text: &str) -> bool {
    let is_one = |word: &str| {
        let parts = |mark| {
            word.split(mark)
                .map(|part| Some(part.len()).filter(|_| whole(part).is_some()))
                .collect::<Option<Vec<_>>>()
        };
        matches!(parts('/').as_deref(), Some([_, _] | [_, _, _]))
            || matches!(parts(':').as_deref(), Some([1 | 2, 2] | [1 | 2, 2, 2]))
            || matches!(parts('-').as_deref(), Some([4, 2, 2]))
            || matches!(parts('.').as_deref(), Some([1 | 2, 1 | 2, 4]))
    };
    let words = tidy(text);
    let mut words = words
        .split([' ', 'T'])
        .skip_while(|word| word.len() == 3 && word.chars().all(char::is_alphabetic));
    words.next().is_some_and(is_one) && words.all(|word| is_one(word) || word.len() == 2)
}
