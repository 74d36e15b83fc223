//! The names and pairs of an edge list: whether they look like one, and the graph that they make.

use std::collections::{HashMap, HashSet};

use super::graph::{Fault, Graph, LIMIT, Named};
use super::headings::{Role, role};
use super::lists::{self, is_placeholder, may_be_bottom, means_none, unwrapped};
use super::signature::by_extension;
use super::words::{is_balanced, is_number, is_sheet_error, key, shown, tidy, whole};
use crate::poset::MAX_ELEMENTS;

struct Name<'a> {
    text: &'a str,
    line: u64,
    /// How often it is a lower end, an upper end, and alone.
    uses: [u32; 3],
}

#[derive(Default)]
pub struct Pairs<'a> {
    numbers: HashMap<&'a str, u32>,
    names: Vec<Name<'a>>,
    pairs: Vec<[u32; 2]>,
}

const IF_IT_IS: &str = "If it is an edge list all the same, say so with --input-format edges";

impl<'a> Pairs<'a> {
    /// One edge, or with no upper end one element.
    pub fn add(&mut self, line: u64, lower: &'a str, upper: Option<&'a str>) -> Result<(), Fault> {
        let mut number = |text: &'a str, role: usize| {
            let number = *self.numbers.entry(text).or_insert(self.names.len() as u32);
            if number as usize == self.names.len() {
                if is_sheet_error(text) {
                    return Err((
                        line,
                        format!("{:.20} is a spreadsheet's error", crate::error::printable(text)),
                    ));
                } else if self.names.len() > 4 * MAX_ELEMENTS {
                    return Err((line, format!("{LIMIT} {MAX_ELEMENTS} elements")));
                }
                self.names.push(Name { text, line, uses: [0; 3] });
            }
            self.names[number as usize].uses[role] += 1;
            Ok(number)
        };
        let pair = upper.map(|upper| Ok::<_, Fault>([number(lower, 0)?, number(upper, 1)?]));
        pair.map_or_else(|| number(lower, 2).map(|_| None), |pair| pair.map(Some))
            .map(|pair| self.pairs.extend(pair))
    }

    /// Fails if a name looks like a piece of syntax, a list, a comment or a date.
    pub fn check_names(&self, by_blanks: bool, by_arrows: bool) -> Result<(), Fault> {
        let keys: HashSet<_> = self.names.iter().map(|name| key(name.text)).collect();
        let knows = |text: &str| keys.contains(&key(text));
        let numbers = self.names.iter().filter(|name| whole(name.text).is_some()).count();
        let are_sets =
            self.names.iter().all(|name| unwrapped(name.text).is_some() || name.text == "∅");
        for Name { text, line, uses } in &self.names {
            let is_on_one_side = uses[0].min(uses[1]) == 0;
            let is_odd_one =
                if *text == "0" { numbers == 1 && self.names.len() > 2 } else { !are_sets };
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
                || (!are_sets
                    && text.chars().all(|c| c.is_ascii_punctuation() || "–— ".contains(c)))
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
                    && whole(text).is_none()
                    && text.split(marks).filter(|part| !part.trim().is_empty()).all(knows)
            };
            let what = match () {
                _ if is_syntax => "a piece of some other format",
                _ if is_list(&[',', ';', '|'])
                    || (is_on_one_side && whole(text).is_none() && is_cell_of_a_list())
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
            return Err((
                *line,
                format!("{} looks like {what}, and not like a name. {IF_IT_IS}", shown(text)),
            ));
        }
        Ok(())
    }

    /// Fails if a text with no header looks like prose, or like a table of results.
    pub fn check_sense(&self, by_arrows: bool) -> Result<(), Fault> {
        let recurs = |name: &Name| name.uses.iter().sum::<u32>() > 1;
        let is_talk = |name: &&Name| {
            let is_sentence = name
                .text
                .strip_suffix(['.', '!', '?'])
                .is_some_and(|rest| rest.ends_with(char::is_lowercase));
            is_sentence || name.text.split_whitespace().nth(4).is_some()
        };
        if let Some(name) = self.names.iter().find(is_talk).filter(|_| {
            !by_arrows
                && 4 * self.names.iter().filter(|name| recurs(name)).count() < self.names.len()
        }) {
            return Err((name.line, format!("{} looks like prose. {IF_IT_IS}", shown(name.text))));
        }
        let name = |number: u32| &self.names[number as usize];
        let is_heading =
            |pair: &&[u32; 2]| pair.iter().all(|&x| !recurs(name(x)) && !is_number(name(x).text));
        let (heading, numeric) = (
            self.pairs.first().filter(is_heading),
            self.names.iter().map(|name| is_number(name.text)).collect::<Vec<_>>(),
        );
        let heads_tasks = |name: &&Name| {
            name.line > self.names[0].line
                && matches!(role(name.text), Role::Key | Role::Needs | Role::Feeds)
        };
        let apart = self.pairs.iter().take(3).take_while(is_heading);
        // Where blanks part the columns and we cut at the marks of lists, no name is on both sides.
        let is_cut_in_lists = || {
            let is_glued = |name: &Name| name.uses[1] == 0 && name.text.contains(' ');
            self.pairs.iter().all(|pair| is_glued(name(pair[0])))
                || self.pairs.iter().all(|pair| name(pair[1]).uses[0] == 0)
                    && self.names.iter().filter(|name| name.uses == [0, 0, 1]).count() > 1
                    && self.pairs.iter().any(|pair| name(pair[1]).text.contains(' '))
        };
        let is_uncut = |name: &&Name| {
            let lists_tasks = |word| matches!(role(word), Role::Needs | Role::Feeds);
            name.uses == [0, 0, 1]
                && name.text.contains(' ')
                && (name.text.split(' ').skip(1).any(lists_tasks) || is_cut_in_lists())
        };
        let uncut = self.names.iter().take(2).find(is_uncut);
        if let Some(name) = apart.flatten().map(|&x| name(x)).find(heads_tasks).or(uncut)
            && !self.pairs.is_empty()
        {
            return Err((name.line, format!("this may be a header. {IF_IT_IS}")));
        }
        let body = &self.pairs[usize::from(heading.is_some())..];
        let is_split = |side: usize| {
            self.pairs.len() > 1
                && body
                    .iter()
                    .all(|pair| numeric[pair[side] as usize] && !numeric[pair[1 - side] as usize])
        };
        let is_instance =
            |name: &Name| by_extension(name.text.as_ref()).is_some() && name.uses[1] == 0;
        let rows = if body.is_empty() { &self.pairs } else { body };
        let are_results =
            is_split(0) || is_split(1) || rows.iter().all(|pair| is_instance(name(pair[0])));
        match rows.first().filter(|_| are_results).map(|pair| name(pair[0])) {
            Some(name) => Err((
                name.line,
                format!("it looks like a table of results, with values beside names. {IF_IT_IS}"),
            )),
            None => Ok(()),
        }
    }

    /// A name of the side that may list several, which is made of other names and is on that side alone.
    pub fn list_by_blanks(&self, side: usize) -> Option<(u64, &'a str)> {
        let is_list = |name: &&Name| {
            name.uses[1 - side] == 0
                && name.text.contains(' ')
                && name.text.split_whitespace().all(|part| self.numbers.contains_key(part))
        };
        self.names.iter().find(is_list).map(|name| (name.line, name.text))
    }

    /// With `fills_gaps`, numbers that lie close together stand for all those between them too.
    pub fn graph(&self, line: u64, count: Option<usize>, fills_gaps: bool) -> Result<Graph, Fault> {
        if let Some(numbers) =
            self.names.iter().map(|name| whole(name.text)).collect::<Option<Vec<_>>>()
        {
            let (first, last) =
                (usize::from(!numbers.contains(&0)), numbers.iter().copied().max().unwrap_or(0));
            let distinct = numbers.iter().collect::<HashSet<_>>().len();
            // Numbers like 10, 20, 30 are names.
            if count.is_some() || (fills_gaps && last <= MAX_ELEMENTS && last < 3 * distinct + 3) {
                let mut graph = Graph::new(line, count.unwrap_or_else(|| last + 1 - first))?
                    .numbered_from(first);
                if let Some((name, number)) =
                    self.names.iter().zip(&numbers).find(|(_, number)| **number - first >= graph.n)
                {
                    return Err((
                        name.line,
                        format!("there is no element {number} among {} from {first}", graph.n),
                    ));
                }
                let place = |x: u32| numbers[x as usize] - first;
                return self
                    .pairs
                    .iter()
                    .try_for_each(|&[i, j]| graph.add(line, place(i), place(j)))
                    .map(|()| graph);
            }
        }
        let keys: Vec<_> = self.names.iter().map(|name| key(name.text)).collect();
        // An edge between two spellings of one name shows that case matters here.
        let is_cased =
            self.pairs.iter().any(|&[i, j]| i != j && keys[i as usize] == keys[j as usize]);
        let mut named = Named::default();
        let element = |(name, key): (&Name, &String)| {
            named.element(
                name.line,
                if is_cased { name.text } else { key },
                &name.text.replace('\n', " "),
            )
        };
        let elements: Vec<_> =
            self.names.iter().zip(&keys).map(element).collect::<Result<_, _>>()?;
        self.pairs
            .iter()
            .try_for_each(|&[i, j]| named.join(line, elements[i as usize], elements[j as usize]))?;
        let mut graph = named.graph(line)?;
        if let Some(count) = count {
            if count < graph.n {
                return Err((
                    line,
                    format!("the count is {count}, and there are {} names", graph.n),
                ));
            }
            graph.n = Graph::new(line, count)?.n;
            graph.names.resize(count, String::new());
        }
        Ok(graph)
    }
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
