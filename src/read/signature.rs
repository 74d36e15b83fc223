//! Recognising a text's format by words or marks that no other format has.

use super::lines::Lent;
use super::options::InputFormat::{self, *};
use super::words::{folded, uncommented, words};
use super::{dot, matrix, own};
use crate::text::digraph6;

/// The first lines are `head`, and all of the text if `is_all`.
pub fn by_content(head: &[Lent], is_all: bool) -> Option<InputFormat> {
    let first = head.first()?.text.trim_start();
    let has = |start: &str| head.iter().take(100).any(|line| folded(line.text).starts_with(start));
    let is_digraph6 =
        |line: &Lent| digraph6::split(own::without_header(line.text).as_bytes()).is_ok();
    let is_marked = first.starts_with('&') && !first.contains([' ', ',', ';', '\t']);
    // An edge between sets, like `{} {a}`, opens with a brace too.
    let is_json =
        first.starts_with('{') && (first.contains(':') || !first.contains('}') || first == "{}");
    let format = if is_marked || own::without_header(first) != first || head.iter().all(is_digraph6)
    {
        Digraph6
    } else if is_json {
        let mentions = |field: &str| head.iter().any(|line| line.text.contains(field));
        let is_ours = first.starts_with("{\"index\"")
            || !["\"nodes\"", "\"links\"", "\"source\""].into_iter().any(mentions);
        if is_ours { Jsonl } else { NodeLink }
    } else if has("edge_weight_section") || has("type: sop") || has("type : sop") {
        Sop
    } else if has("@")
        && (has("@hyperperiod")
            || (has("task ") && head.iter().any(|line| line.text.ends_with('{'))))
    {
        Tgff
    } else if head.iter().take(100).any(is_minizinc) {
        Dzn
    } else if has("<number of tasks>") {
        Alb
    } else if first.starts_with('<')
        && head.iter().any(|line| line.text.to_lowercase().contains("<graphml"))
    {
        Graphml
    } else if has("precedence relations:") || has("jobs (incl") {
        Psplib
    } else if dot::opens(head) {
        Dot
    } else if has_own_heading(head) {
        Edges
    } else {
        return is_plain_matrix(head, is_all).then_some(Matrix);
    };
    Some(format)
}

fn is_minizinc(line: &Lent) -> bool {
    let is_ours = |name: &str| ["n_tasks", "n_res"].contains(&&*folded(name));
    line.text.split("*/").filter_map(|part| part.split_once('=')).any(|(name, _)| is_ours(name))
}

pub fn has_own_heading(head: &[Lent]) -> bool {
    let mut comments = head.iter().take_while(|line| uncommented(line.text).is_empty());
    comments.any(|line| own::heading(line.text).is_some())
}

/// Nothing but zeros and ones after the first line, and too many of them for an edge list.
fn is_plain_matrix(head: &[Lent], is_all: bool) -> bool {
    let rows = head.iter().filter(|line| words(line.text).next().is_some());
    let widths: Option<Vec<_>> =
        rows.skip(1).map(|line| Some(matrix::bits(line.text)?.len())).collect();
    widths.is_some_and(|widths| widths.len() > 1 && (widths[0] > 3 || !is_all || widths.len() > 2))
}
