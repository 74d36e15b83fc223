//! The text formats that posets are written in. A new one is added here.

use quick_xml::escape::escape;

use super::digraph6;
use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::error::printable;
use crate::names::named_enum;
use crate::{Relation, Result};

named_enum! {
    /// A text format. In each, a pair `(i, j)` says `i < j`, and elements count from 0.
    pub enum Format ("format") {
        /// A comment line, then a line `i j` for each pair, then a blank line.
        Edges = 0, "edges";
        /// nauty's digraph6, a poset a line.
        Digraph6 = 1, "digraph6";
        /// A JSON object a line, with `index`, `n`, `relation`, `edges` and perhaps `names`.
        Jsonl = 2, "jsonl";
        /// A Graphviz digraph for each poset.
        Dot = 3, "dot";
        /// One GraphML document, with a graph for each poset.
        Graphml = 4, "graphml";
        /// `n` rows of `n` zeros and ones apart by blanks, then a blank line.
        Matrix = 5, "matrix";
    }
}

impl Format {
    /// What stands before the first poset of a file, and after the last.
    pub(crate) fn frame(self, has_names: bool) -> [&'static str; 2] {
        const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
                               <graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n\
                               <key id=\"name\" for=\"node\" attr.name=\"name\" attr.type=\"string\"/>\n";
        let end =
            if has_names { OPENING.len() } else { OPENING.find("<key").unwrap_or(OPENING.len()) };
        if self == Self::Graphml { [&OPENING[..end], "</graphml>\n"] } else { ["", ""] }
    }

    pub(crate) fn extension(self) -> &'static str {
        if self == Self::Digraph6 { "d6" } else { self.name() }
    }
}

/// Text of at most 8 bytes, padded so that it is copied as one word.
#[derive(Clone, Copy)]
struct Short {
    bytes: [u8; 8],
    len: usize,
}

impl Short {
    fn new(text: &str) -> Self {
        let mut bytes = [0; 8];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self { bytes, len: text.len() }
    }

    #[inline(always)]
    fn put(self, out: &mut [u8], at: &mut usize) {
        out[*at..*at + 8].copy_from_slice(&self.bytes);
        *at += self.len;
    }
}

pub struct Formatter {
    format: Format,
    relation: Relation,
    /// For each element, its text as the first of a pair and as the second.
    halves: Vec<[Short; 2]>,
}

impl Formatter {
    pub fn new(format: Format, relation: Relation, n: usize) -> Self {
        let halves = |x: usize| match format {
            Format::Jsonl => [format!("[{x},"), format!("{x}],")],
            Format::Dot => [format!(" {x}->"), format!("{x};\n")],
            _ => [format!("{x} "), format!("{x}\n")],
        };
        let halves = (0..n).map(|x| halves(x).map(|text| Short::new(&text))).collect();
        Self { format, relation, halves }
    }

    /// The most elements that it can write.
    pub fn n(&self) -> usize {
        self.halves.len()
    }

    /// Appends poset number `k`, with a name for each element or with none. One poset can be very long, so
    /// `drain` may empty `out` on the way.
    pub fn write(
        &self,
        k: u64,
        rows: &Matrix,
        names: &[String],
        out: &mut Vec<u8>,
        mut drain: impl FnMut(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let mut digits = [itoa::Buffer::new(); 3];
        let [k_digits, n_digits, count_digits] = &mut digits;
        let (k, n, relation) =
            (k_digits.format(k), n_digits.format(rows.n()), self.relation.name());
        let mut append =
            |parts: &[&str]| parts.iter().for_each(|part| out.extend_from_slice(part.as_bytes()));
        let ending = match self.format {
            Format::Digraph6 => {
                digraph6::encode(rows, out);
                return Ok(());
            }
            Format::Graphml => return graphml(k, rows, names, out, drain),
            Format::Matrix => return matrix(rows, out, drain),
            Format::Edges => {
                let pairs = if self.relation == Relation::Closure { "relations" } else { relation };
                append(&[
                    "# poset ",
                    k,
                    ": ",
                    n,
                    " elements, ",
                    count_digits.format(rows.count()),
                    " ",
                    pairs,
                    "\n",
                ]);
                "\n"
            }
            Format::Jsonl => {
                append(&["{\"index\":", k, ",\"n\":", n, ",\"relation\":\"", relation, "\","]);
                if !names.is_empty() {
                    append(&["\"names\":", &serde_json::Value::from(names).to_string(), ","]);
                }
                append(&["\"edges\":["]);
                "]}\n"
            }
            Format::Dot => {
                append(&["digraph poset_", k, " {\n rankdir=BT;\n"]);
                for x in 0..rows.n() {
                    // In a label, Graphviz acts on backslashes and on the entities of HTML.
                    let plain = |name| {
                        printable(name)
                            .replace('\\', "\\\\")
                            .replace('"', "\\\"")
                            .replace('&', "&amp;")
                    };
                    let label = names.get(x).map(|name| format!(" [label=\"{}\"]", plain(name)));
                    append(&[" ", count_digits.format(x), label.as_deref().unwrap_or(""), ";"]);
                }
                append(&["\n"]);
                "}\n"
            }
        };
        for first in (0..rows.n()).step_by(64) {
            let some_rows =
                &rows.data()[first * rows.words()..rows.n().min(first + 64) * rows.words()];
            if !row::is_empty(some_rows) {
                drain(out)?;
                self.write_pairs(first, some_rows, rows.words(), out);
            }
        }
        // JSON has no comma after the last pair.
        out.pop_if(|last| *last == b',');
        out.extend_from_slice(ending.as_bytes());
        Ok(())
    }

    fn write_pairs(&self, first: usize, rows: &[u64], words: usize, out: &mut Vec<u8>) {
        let mut at = out.len();
        out.resize(at + 16 * row::count(rows), 0);
        for (&[lower, _], row) in self.halves[first..].iter().zip(rows.chunks_exact(words)) {
            for j in row::members(row) {
                lower.put(out, &mut at);
                self.halves[j][1].put(out, &mut at);
            }
        }
        out.truncate(at);
    }
}

fn graphml(
    k: &str,
    rows: &Matrix,
    names: &[String],
    out: &mut Vec<u8>,
    mut drain: impl FnMut(&mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    let append =
        |out: &mut Vec<u8>, parts: &[&str]| parts.iter().for_each(|part| out.extend(part.bytes()));
    let [mut lower, mut upper] = [itoa::Buffer::new(); 2];
    append(out, &["<graph id=\"poset_", k, "\" edgedefault=\"directed\">\n"]);
    for x in 0..rows.n() {
        let data = names
            .get(x)
            .map(|name| format!("><data key=\"name\">{}</data></node>", escape(printable(name))));
        append(out, &["<node id=\"", lower.format(x), "\"", data.as_deref().unwrap_or("/>"), "\n"]);
    }
    for i in 0..rows.n() {
        for j in row::members(rows.row(i)) {
            append(
                out,
                &["<edge source=\"", lower.format(i), "\" target=\"", upper.format(j), "\"/>\n"],
            );
        }
        drain(out)?;
    }
    append(out, &["</graph>\n"]);
    Ok(())
}

fn matrix(
    rows: &Matrix,
    out: &mut Vec<u8>,
    mut drain: impl FnMut(&mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    for i in 0..rows.n() {
        let after = |j: usize| if j + 1 == rows.n() { b'\n' } else { b' ' };
        out.extend((0..rows.n()).flat_map(|j| [b'0' + u8::from(rows.get(i, j)), after(j)]));
        drain(out)?;
    }
    out.push(b'\n');
    Ok(())
}
