//! What the heading of a column, or the name of a list, says of its numbers.

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Job,
    Start,
    Mode,
    End,
    Duration,
    /// Its numbers may look like jobs, and are not.
    Counter,
}

use Role::*;

/// A role, and whether the heading leaves no doubt of it.
pub type Meaning = Option<(Role, bool)>;

const WORDS: [(Role, &str); 6] = [
    (Job, "job jobs task tasks activity activities act node operation op j i"),
    (Start, "start starts starting started begin begins beginning st s"),
    (Mode, "mode modes"),
    (End, "end ends ending finish finishes finishing completion stop ft ef eft"),
    (Duration, "duration durations dur"),
    (Counter, "rank order row seq sequence position pos step priority line machine resource"),
];

/// Words that change no role.
const FILLERS: &str = "id ids no nr num number name label time times day days date period hour t at in of the and with \
                       is runs uses scheduled chosen selected";

/// Words that turn a time into a bound on it.
const BOUNDS: &str = "late latest max min lb ub due deadline release ready slack float";

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|each| each == word)
}

/// Also of a word with a filler glued on, like `starttime`.
fn role_of_word(word: &str) -> Option<Role> {
    let is_it = |own: &str| {
        word == own
            || (own.len() > 2 && word.strip_prefix(own).is_some_and(|rest| is_in(FILLERS, rest)))
    };
    WORDS.iter().find(|(_, list)| list.split(' ').any(is_it)).map(|&(role, _)| role)
}

/// In lower case, without a unit in brackets, and cut where `startTime` has a capital.
fn words(heading: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in heading.split(['(', '[']).next().unwrap_or("").chars() {
        spaced.extend((last.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced.extend(if letter.is_alphanumeric() { letter } else { ' ' }.to_lowercase());
        last = letter;
    }
    spaced.split_whitespace().map(String::from).collect()
}

pub fn meaning(heading: &str) -> Meaning {
    let all = words(heading);
    let core = Vec::from_iter(all.iter().map(String::as_str).filter(|word| !is_in(FILLERS, word)));
    let has = |list: &str| all.iter().any(|word| is_in(list, word));
    let roles = Vec::from_iter(core.iter().filter_map(|word| role_of_word(word)));
    let mut others = roles.iter().filter(|&&role| role != Job);
    match (&core[..], others.next()) {
        _ if has(BOUNDS) => None,
        (_, Some(&role)) => {
            others.all(|&other| other == role).then_some((role, roles.len() == core.len()))
        }
        ([_, ..], _) if !roles.is_empty() => Some((Job, roles.len() == core.len())),
        ([], _) if has("id ids no nr num number name label") => Some((Job, false)),
        ([], _) if has("time times t") => Some((Start, false)),
        (["es" | "est" | "from"], _) => Some((Start, false)),
        (["to" | "until"], _) => Some((End, true)),
        (["m"], _) => Some((Mode, false)),
        _ => None,
    }
}

/// The roles of the single words of a text.
pub fn roles_in(text: &str) -> Vec<Role> {
    words(&text.replace(['(', '['], " ")).iter().filter_map(|word| role_of_word(word)).collect()
}

/// The ways in which words that blanks separate can be the headings of so many columns. A word with a role takes only
/// fillers and units along.
pub fn groupings(words: &[String], columns: usize) -> Vec<Vec<String>> {
    const MOST_JOINED: usize = 3;
    const MOST_WORDS: usize = 16;
    if words.is_empty() && columns == 0 {
        return vec![Vec::new()];
    } else if words.len() == columns && columns > MOST_WORDS {
        return vec![words.into()];
    } else if columns == 0 || words.len() < columns || words.len() > MOST_WORDS {
        return Vec::new();
    }
    let mut all = Vec::new();
    for joined in (1..=MOST_JOINED.min(words.len())).rev() {
        let heading = words[..joined].join(" ");
        let core = self::words(&heading).into_iter().filter(|word| !is_in(FILLERS, word)).count();
        let is_unused = meaning(&heading).is_none_or(|(role, _)| role == Counter)
            && roles_in(&heading).len() < 2;
        // The second word of "latest start" is no heading of its own.
        let is_torn = words.get(joined).is_some_and(|next| {
            is_in("late latest max min", &words[joined - 1].to_lowercase())
                && meaning(next).is_some_and(|(role, _)| matches!(role, Start | End))
        });
        if !is_torn && (joined == 1 || core < 2 || is_unused) {
            all.extend(
                groupings(&words[joined..], columns - 1)
                    .into_iter()
                    .map(|rest| [vec![heading.clone()], rest].concat()),
            );
        }
    }
    all
}
