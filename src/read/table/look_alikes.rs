//! The rules that refuse an edge list whose names look like something else.

use std::collections::HashSet;

use super::dialect::Layout;
use super::guess::{Guess, Ruling, SAY_WHICH, refuse};
use super::headings::{Role, role};
use super::lists::{self, is_placeholder, may_be_bottom, means_none, unwrapped};
use super::parse::{Name, Pairs};
use crate::read::options::InputFormat;
use crate::read::words::{is_balanced, is_number, key, shown, ungrouped, whole};

const VOUCH: &str = "If it is an edge list all the same, say --input-format edges";

/// Pieces of syntax, lists, comments, marks for none and dates. Only the last are often names, so
/// only there does the flag that lets them stand lead to the right poset.
pub fn odd_names(table: &mut Guess) -> Ruling {
    let (names, by_blanks) = (&table.pairs()?.names, table.grid.is_by_blanks());
    let by_arrows = table.grid.is_by_arrows() && table.layout == Layout::Pairs;
    let keys: HashSet<_> = names.iter().map(|name| key(name.text)).collect();
    let knows = |text: &str| keys.contains(&key(text));
    let numbers = names.iter().filter(|name| whole(name.text).is_some()).count();
    let are_sets = names.iter().all(|name| unwrapped(name.text).is_some() || name.text == "∅");
    for &Name { text, line, uses } in names {
        let is_one_sided = uses[0].min(uses[1]) == 0;
        let is_odd_one = if text == "0" { numbers == 1 && names.len() > 2 } else { !are_sets };
        let is_bottom = may_be_bottom(text) && is_odd_one && uses[0] == 0 && uses[1] > 0;
        let is_none = means_none(unwrapped(text).unwrap_or(text)) || is_placeholder(text);
        // Like `weight=3`. A version like `numpy==1.26` is none, and nor is an address.
        let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        let is_assigned = has(&["="]) && !has(&["==", ">=", "<=", "~=", "://"]);
        let is_syntax = !is_balanced(text)
            || !are_sets && text.chars().all(|c| c.is_ascii_punctuation() || "–— ".contains(c))
            || text.ends_with([';', ':', ','])
            || ["- ", "*", "=", ">", "['", "{'"].iter().any(|mark| text.starts_with(mark))
            || has(&["->", "→", "\t"])
            || has(&[" \""]) && (has(&["  "]) || text.matches('"').count() % 2 == 1)
            || by_blanks && is_assigned
            || by_arrows && !are_sets && has(&[",", "["])
            || by_arrows && (text.starts_with('|') || text.ends_with('-'));
        let is_a_cell = || {
            let list = lists::read(text, &|part| part != text && knows(part));
            let is_other = |part: &&str| {
                *part != text && knows(part) && (!list.is_by_blanks || is_number(part))
            };
            is_one_sided && !list.names.is_empty() && list.names.iter().all(is_other)
        };
        let mut parts = text.split([',', ';', '|']).filter(|part| !part.trim().is_empty());
        let is_listed = has(&[",", ";", "|"]) && parts.all(knows) || is_a_cell();
        let is_a_row =
            uses[..2] == [0, 0] && has(&[" "]) && text.split(' ').all(|p| knows(p) || is_number(p));
        let is_a_list = is_a_row || is_listed && whole(text).or(ungrouped(text)).is_none();
        let what = match () {
            _ if is_syntax => "a piece of some other format".into(),
            _ if is_a_list => "a list of other elements".into(),
            _ if text.split_once(" #").is_some_and(|cut| knows(cut.0)) => {
                "a name and a comment".into()
            }
            _ if (is_none || is_bottom) && is_one_sided => "a mark for none".into(),
            _ if is_date(text) => format!("a date or a time. {VOUCH}"),
            _ => continue,
        };
        return refuse(line, &format!("{} looks like {what}", shown(text)));
    }
    Ok(())
}

/// Like 1/2, 2026-01-02, 2.1.2026 or 9:30, after a weekday or not. An outline like 1.2.3 is none.
fn is_date(text: &str) -> bool {
    let is_one = |word: &str| {
        let length = |part: &str| whole(part).map(|_| part.len());
        let parts = |mark| word.split(mark).map(length).collect::<Option<Vec<_>>>();
        matches!(parts('/').as_deref(), Some([_, _] | [_, _, _]))
            || matches!(parts(':').as_deref(), Some([1 | 2, 2] | [1 | 2, 2, 2]))
            || matches!(parts('-').as_deref(), Some([4, 2, 2]))
            || matches!(parts('.').as_deref(), Some([1 | 2, 1 | 2, 4]))
    };
    let is_a_day = |word: &&str| word.len() == 3 && word.chars().all(char::is_alphabetic);
    let mut words = text.split_whitespace().skip_while(is_a_day).flat_map(|word| word.split('T'));
    words.next().is_some_and(is_one) && words.all(|word| is_one(word) || word.len() == 2)
}

/// Prose, a header that was not cut, and a table of results.
pub fn other_texts(table: &mut Guess) -> Ruling {
    let Pairs { names, pairs, .. } = table.pairs()?;
    let (name, recurs) =
        (|x: u32| &names[x as usize], |name: &Name| name.uses.iter().sum::<u32>() > 1);
    let ends_a_sentence = |rest: &str| rest.ends_with(char::is_lowercase);
    let is_a_sentence =
        |text: &str| text.strip_suffix(['.', '!', '?']).is_some_and(ends_a_sentence);
    let is_talk =
        |name: &&Name| is_a_sentence(name.text) || name.text.split_whitespace().count() > 4;
    let are_loose = 4 * names.iter().filter(|name| recurs(name)).count() < names.len();
    let talk =
        if are_loose && !table.grid.is_by_arrows() { names.iter().find(is_talk) } else { None };
    refuse(talk.map(|name| name.line), &format!("this looks like prose. {VOUCH}"))?;

    let is_apart =
        |pair: &&[u32; 2]| pair.iter().all(|&x| !recurs(name(x)) && !is_number(name(x).text));
    let lists_tasks = |word: &str| matches!(role(word), Role::Needs | Role::Feeds);
    let is_a_heading = |word: &str| role(word) == Role::Key || lists_tasks(word);
    let apart = pairs.iter().take(3).take_while(is_apart).flatten().map(|&x| name(x));
    let mut headings = apart.filter(|name| name.line > names[0].line && is_a_heading(name.text));
    // Where blanks part the columns and we cut at the marks of lists, no name is on both sides.
    let side = |end: usize| names.iter().filter(move |name| name.uses[end] > 0);
    let lone = names.iter().filter(|name| name.uses == [0, 0, 1]).count();
    let is_cut_in_lists = side(0).all(|name| name.uses[1] == 0)
        && (side(0).all(|name| name.text.contains(' '))
            || lone > 1 && side(1).any(|name| name.text.contains(' ')));
    let is_uncut = |name: &&Name| is_cut_in_lists || name.text.split(' ').skip(1).any(lists_tasks);
    let mut spaced = names.iter().take(2).filter(|n| n.uses == [0, 0, 1] && n.text.contains(' '));
    let header = if pairs.is_empty() { None } else { headings.next().or(spaced.find(is_uncut)) };
    refuse(header.map(|name| name.line), "this may be a header in words that are not known")?;

    let numeric: Vec<_> = names.iter().map(|name| is_number(name.text)).collect();
    let body = &pairs[usize::from(pairs.len() > 1 && is_apart(&&pairs[0]))..];
    let has_values = |pair: &[u32; 2], end: usize| {
        numeric[pair[end] as usize] && !numeric[pair[1 - end] as usize]
    };
    let is_split = |end| pairs.len() > 1 && body.iter().all(|pair| has_values(pair, end));
    let is_a_file =
        |name: &Name| name.uses[1] == 0 && InputFormat::by_extension(name.text.as_ref()).is_some();
    let are_results = (0..2).any(is_split) || body.iter().all(|pair| is_a_file(name(pair[0])));
    let why = format!("it looks like a table of results, with values beside names. {VOUCH}");
    if are_results { refuse(body.first().map(|pair| name(pair[0]).line), &why) } else { Ok(()) }
}

/// Under a heading that may list several, a name that is made of others and is on that side alone.
pub fn lists_by_blanks(table: &mut Guess) -> Ruling {
    let Pairs { names, numbers, .. } = table.pairs()?;
    for (column, is_below) in table.lists() {
        let is_open = matches!(table.roles[column], Role::Needs | Role::Feeds);
        let is_a_list = |text: &str| text.split_whitespace().all(|part| numbers.contains_key(part));
        let mut own = names.iter().filter(|name| is_open && name.uses[usize::from(is_below)] == 0);
        if let Some(name) = own.find(|name| name.text.contains(' ') && is_a_list(name.text)) {
            let why = format!("{} may be one name or a list. {SAY_WHICH}", shown(name.text));
            return refuse(name.line, &why);
        }
    }
    Ok(())
}
