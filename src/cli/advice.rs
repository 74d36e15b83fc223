//! Advice that comes before a pilot, for requests that are known to be slow or to end in a warning.

use std::ffi::OsString;
use std::sync::OnceLock;

use super::terminal::say;
use crate::error::printable;
use crate::request::forecast::Forecast;
use crate::request::streams::STREAMS;
use crate::samplers::{arc_lists, bounded_degree};
use crate::{Request, Spec};

/// From this size the pilots of streams 1 to 4 take seconds on a sparse natural network.
const SLOW_TO_START: usize = 500;

/// What the user typed after the command's own name.
pub static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

/// Advises on the first of these requests that calls for it.
pub fn before_the_pilots(requests: &[Request]) {
    let mut specs = requests.iter().filter_map(|request| request.completed().checked().ok());
    if let Some((reason, command)) = specs.find_map(|spec| advice(&spec)) {
        say(format_args!("note: {reason}:\n    {command}"));
    }
}

fn advice(spec: &Spec) -> Option<(String, String)> {
    let latest = format!("--stream {}", STREAMS.len());
    let sparse =
        || retyped(&["--stream", "--natural"], &format!("--natural --max-in-degree 2 {latest}"));
    let target = spec.target();
    let is_quick_in_the_latest = spec.n() >= SLOW_TO_START
        && !spec.stream.has_large_networks
        && !spec.own_sampler_serves()
        && (arc_lists::takes(&target) || bounded_degree::Shape::of(&target).is_some());
    let (reason, command) = match spec.forecast() {
        Some(Forecast::StrengthAlone) => (
            "with only an order strength, natural posets of this size have a few thick layers and will not be \
             uniform. RanGen's networks are the ones that benchmark sets use, and they take no time",
            retyped(&["--natural", "--method", "--sweeps", "--steps"], "--method rangen"),
        ),
        Some(Forecast::HeightAlone) => (
            "with only a height, posets of this size are a few thick layers beside one long chain, and will not be \
             uniform. A bound on the degree gives uniform networks that use all their levels",
            sparse(),
        ),
        Some(Forecast::NearlyFree) if !spec.constraints.has(crate::Constraint::Covers) => (
            "natural posets of this size are three thick layers unless a constraint keeps them sparse, and are not \
             known to be uniform. A bound on the degree gives uniform networks that look like projects",
            retyped(&["--stream", "--max-in-degree"], &format!("--max-in-degree 2 {latest}")),
        ),
        None if is_quick_in_the_latest => (
            "this stream takes long to start on a large sparse network. The latest one draws from the same \
             distribution, and starts far sooner",
            retyped(&["--stream"], &latest),
        ),
        _ => return None,
    };
    Some((reason.into(), command))
}

/// The user's own command without some flags and their values, and with others.
fn retyped(dropped: &[&str], added: &str) -> String {
    let typed =
        ARGUMENTS.get().into_iter().flatten().map(|word| printable(&word.to_string_lossy()));
    let (mut typed, mut words) = (typed.peekable(), vec!["posetgen".to_owned()]);
    // What follows `--` belongs to another program.
    while let Some(word) = typed.next_if(|word| word != "--") {
        if !dropped.contains(&word.split('=').next().unwrap_or_default()) {
            words.push(quoted(&word));
        } else if word != "--natural" && !word.contains('=') {
            typed.next();
        }
    }
    words.push(added.into());
    words.extend(typed.map(|word| quoted(&word)));
    words.join(" ")
}

/// As a shell needs it.
fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_.,/=:+@%".contains(letter);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
