//! A cell that lists tasks: marks for none, separators, Python's and R's lists, and lags.

/// Marks for "none" that are hardly ever a name, and those that are one only if a row says so.
const NONE: &str = "-,--,---,–,—,−,none,null,nan,na,n/a,<na>,-1";
const NONE_IN_A_LIST: &str = ",0,0.0,∅,-1.0,n.a.,nil,no,nothing,/,.,_,set(),character(0),integer(0),numeric(0),list(),c(),keine,kein,aucun,aucune,ninguna,ninguno,nenhuma";

/// The first kind always separates, unless the names around it are unknown.
const STRONG: [char; 4] = [';', '\n', '|', ','];

/// `Na` is sodium.
pub fn means_none(cell: &str) -> bool {
    cell.len() < 8 && cell != "Na" && NONE.split(',').any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// A mark for none that is also the usual name of a least element.
pub fn may_be_bottom(cell: &str) -> bool {
    matches!(cell, "0" | "∅" | "{}")
}

pub fn is_placeholder(cell: &str) -> bool {
    ["tbd", "tba", "?"].iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

fn is_empty_list(cell: &str) -> bool {
    means_none(cell) || NONE_IN_A_LIST.split(',').any(|mark| mark.eq_ignore_ascii_case(cell))
}

#[derive(Default)]
pub struct List<'a> {
    /// Known or not.
    pub names: Vec<&'a str>,
    /// Whether blanks or the like had to separate names, and whether they could have.
    pub is_by_blanks: bool,
    pub may_be_by_blanks: bool,
    /// Whether the cell is one name, and a list of others too.
    pub is_both: bool,
}

/// `knows` says whether a row has a name.
pub fn read<'a>(cell: &'a str, knows: &dyn Fn(&str) -> bool) -> List<'a> {
    let mut list = List::default();
    if !cell.is_empty() && knows(cell) {
        list.is_both =
            cell.contains(STRONG) && pieces(cell, &STRONG).all(knows) && !cell.contains('\n');
        list.add(cell, knows);
        return list;
    }
    let inner = unwrapped(cell).unwrap_or(cell).trim();
    if is_empty_list(cell) || (is_empty_list(inner) && !knows(inner)) {
        return list;
    }
    let items = quoted(inner).unwrap_or_else(|| {
        let is_enough =
            |mark: &&char| inner.contains(**mark) && pieces(inner, &[**mark]).all(knows);
        match STRONG.iter().find(is_enough) {
            Some(mark) => pieces(inner, &[*mark]).collect(),
            None => rejoined(inner, knows),
        }
    });
    items.into_iter().for_each(|item| list.add(item, knows));
    list
}

impl<'a> List<'a> {
    fn add(&mut self, item: &'a str, knows: &dyn Fn(&str) -> bool) {
        let known = |name: &'a str| [name].into_iter().chain(without_lag(name)).find(|n| knows(n));
        let is_digits = |stem: &&str| stem.bytes().all(|byte| byte.is_ascii_digit());
        let number = |name: &'a str| Some(without_lag(name).unwrap_or(name)).filter(is_digits);
        let by =
            |joint| item.split(joint).map(|part| known(part.trim())).collect::<Option<Vec<_>>>();
        let joints =
            [" and ", " & ", " + ", " / "].into_iter().filter(|joint| item.contains(joint));
        let last = || item.strip_prefix("and ").and_then(known).or(number(item));
        let by_blanks = |part_of: &dyn Fn(&'a str) -> Option<&'a str>| {
            let parts = item.split(|c: char| c.is_whitespace() || matches!(c, '&' | '/' | '+'));
            let parts = parts.filter(|part| !part.is_empty() && *part != "and").map(part_of);
            parts.collect::<Option<Vec<_>>>().filter(|parts| !parts.is_empty())
        };
        if let Some(name) = known(item) {
            self.may_be_by_blanks |= name.contains(' ') && by_blanks(&known).is_some();
            self.names.push(name);
        } else if let Some(parts) = joints.filter_map(by).next().or_else(|| Some(vec![last()?])) {
            self.names.extend(parts);
        } else {
            let parts = by_blanks(&known).or_else(|| by_blanks(&number));
            self.is_by_blanks |= parts.is_some();
            self.names.extend(parts.unwrap_or(vec![item]));
        }
    }
}

fn pieces<'a>(text: &'a str, marks: &[char]) -> impl Iterator<Item = &'a str> {
    text.split(marks).map(str::trim).filter(|piece| !piece.is_empty())
}

/// The pieces between all marks, except for neighbours that together are a name.
fn rejoined<'a>(mut rest: &'a str, knows: &dyn Fn(&str) -> bool) -> Vec<&'a str> {
    const MOST_PIECES: usize = 4;
    let is_task = |name: &str| knows(name) || without_lag(name).is_some_and(knows);
    let mut items = Vec::new();
    while !rest.is_empty() {
        let marks = rest.match_indices(STRONG).map(|(at, _)| at);
        let ends: Vec<_> = marks.chain([rest.len()]).take(MOST_PIECES).collect();
        let end = *ends[1..].iter().rfind(|&&end| is_task(rest[..end].trim())).unwrap_or(&ends[0]);
        items.extend(Some(rest[..end].trim()).filter(|item| !item.is_empty()));
        rest = rest.get(end + 1..).unwrap_or("");
    }
    items
}

/// What a list, a tuple, a set or R's vector holds.
pub fn unwrapped(cell: &str) -> Option<&str> {
    [("[", "]"), ("(", ")"), ("{", "}"), ("c(", ")")]
        .into_iter()
        .find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close))
}

/// The items, if all are in quotes.
fn quoted(mut rest: &str) -> Option<Vec<&str>> {
    let mut items = Vec::new();
    while let Some(quote) = rest.chars().next() {
        let (item, after) = rest.strip_prefix(['\'', '"'])?.split_once(quote)?;
        items.push(item.trim());
        rest = after.trim_start_matches([',', ';', ' ', '\n']);
    }
    Some(items)
}

/// Whether all of a text is a duration of ISO 8601, like `P2D` or `-PT1.5H`.
fn is_a_period(text: &str) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || "YMWDTHS.-".contains(c);
    let rest = text.trim_end().trim_start_matches('-').strip_prefix('P');
    rest.is_some_and(|rest| rest.chars().all(is_part) && rest.ends_with(char::is_alphabetic))
}

/// The name before a kind of link and a lag, as in `2FS+2d`, `3SS`, `4+50%`, `A (FS - 1 day)` or `1-FS=P1D`.
fn without_lag(item: &str) -> Option<&str> {
    const LINKS: [&str; 12] =
        ["FS", "SS", "FF", "SF", "EA", "AA", "EE", "AE", "FD", "DD", "FC", "CC"];
    let period = item.rsplit_once(['=', '>']).filter(|(_, period)| is_a_period(period));
    let text = period.map_or(item.strip_suffix(')').unwrap_or(item), |(link, _)| link);
    let is_lag = |lag: &str| {
        let unit = lag.trim_start().trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let is_unit = unit.trim().chars().all(|c| c.is_alphabetic() || matches!(c, '%' | '?'));
        (unit.len() < lag.trim_start().len() && is_unit).then_some(!unit.is_empty())
    };
    let lag =
        text.rsplit_once(['+', '-']).and_then(|(stem, lag)| Some((stem.trim_end(), is_lag(lag)?)));
    let (stem, has_unit) = lag.unwrap_or((text, false));
    let (name, link) = stem.split_at_checked(stem.len().saturating_sub(2)).unwrap_or((stem, ""));
    let is_link = LINKS.contains(&link)
        || (LINKS.iter().any(|known| known.eq_ignore_ascii_case(link))
            && !name.ends_with(char::is_alphabetic));
    let name = if is_link { name } else { has_unit.then_some(stem)? };
    Some(name.trim_end_matches([' ', '(', '-'])).filter(|name| !name.is_empty())
}
