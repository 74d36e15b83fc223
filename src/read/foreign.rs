//! Formats that are not read, and that an edge list could be mistaken for.

use super::lines::Lent;
use super::words::folded;

/// How the first line, or one of the first few, begins; and the format's name.
const OPENINGS: [(&str, &str); 25] = [
    ("dag {", "DAGitty"),
    ("network unknown", "BIF"),
    ("network \"", "BIF"),
    ("pk\x03\x04", "a ZIP archive, such as an Excel workbook; save the sheet as CSV"),
    ("ðï\x11à", "an old Office or MS Project file; save it as CSV"),
    ("\x1f", "a compressed file"),
    ("%pdf", "PDF"),
    ("%%matrixmarket", "Matrix Market"),
    ("graph [", "GML"),
    ("graph[", "GML"),
    ("creator \"", "GML"),
    ("*vertices", "Pajek"),
    ("*network", "Pajek"),
    ("leda.graph", "LEDA"),
    ("dl n", "UCINET's DL"),
    ("graph td", "Mermaid"),
    ("graph lr", "Mermaid"),
    ("graph tb", "Mermaid"),
    ("flowchart ", "Mermaid"),
    ("@startuml", "PlantUML"),
    ("\\begin{", "LaTeX"),
    ("\\documentclass", "LaTeX"),
    ("nodedef>", "GUESS's GDF"),
    ("ermhdr", "Primavera's XER"),
    ("#!/", "a script"),
];

/// One that is surely not what any of our formats would make of it.
pub fn certain(head: &[Lent]) -> Option<&'static str> {
    let (top, first) = (&head[..head.len().min(100)], folded(head.first()?.text));
    let has = |words: &[&str]| top.iter().any(|line| words.iter().any(|w| line.text.contains(w)));
    let is_workflow = || has(&["\"workflow\""]) && has(&["\"schemaVersion\"", "\"parents\""]);
    // Tetrad numbers its edges, and not their ends.
    let is_an_edge =
        |rest: &str| !rest.contains(". ") && (rest.contains("->") || rest.contains("---"));
    let is_numbered =
        |(k, line): (u32, &Lent)| line.text.strip_prefix(&format!("{k}. ")).is_some_and(is_an_edge);
    Some(match first.chars().next()? {
        '<' if has(&["<adag"]) => "Pegasus's DAX",
        '<' if has(&["schemas.microsoft.com/project"]) => "MS Project's XML; save it as CSV",
        '{' if is_workflow() && !has(&["\"directed\"", "\"edges\""]) => "WfCommons' JSON",
        'g' if ["graph nodes:", "graph edges:"].contains(&&*first) => "Tetrad's text",
        '1' if top.len() > 1 && (1..).zip(top).all(is_numbered) => "Tetrad's numbered edges",
        _ => return None,
    })
}

pub fn likely(head: &[Lent]) -> Option<&'static str> {
    let lines: Vec<_> = head.iter().take(100).map(|line| folded(line.text)).collect();
    let (first, has) = (lines.first()?, |start| lines.iter().any(|line| line.starts_with(start)));
    let opens = |start: &str| lines.iter().take(3).any(|line| line.starts_with(start));
    let is_count = |word: &str| word.parse::<u64>().is_ok();
    let is_dimacs =
        |words: Vec<&str>| matches!(words[..], ["p", _, n, m] if is_count(n) && is_count(m));
    // Nodes with their labels, a lone #, and edges.
    let is_node = |(k, line): (u64, &String)| {
        let mut words = line.split(' ');
        words.next() == Some(&k.to_string()) && !words.next().is_some_and(is_count)
    };
    let nodes =
        lines.iter().position(|line| line == "#").filter(|&at| at > 0 && at + 1 < lines.len());
    let is_a_list = first == "[" || ["[[", "[{", "[("].iter().any(|start| first.starts_with(start));
    Some(match OPENINGS.iter().find(|(start, _)| opens(start)) {
        Some((_, name)) => name,
        None if first == "graph" && lines.get(1).is_some_and(|line| line == "[") => "GML",
        None if lines.iter().any(|line| is_dimacs(line.split(' ').collect())) => "DIMACS",
        None if nodes.is_some_and(|at| (1..).zip(&lines[..at]).all(is_node)) => {
            "the Trivial Graph Format"
        }
        None if first.starts_with('<') && (has("<gexf") || first.contains("<gexf")) => "GEXF",
        None if first.starts_with('<') && first.ends_with('>') && !first.contains(',') => {
            "XML or HTML"
        }
        None if is_a_list => "a JSON or Python list",
        None if first == "---" || (first.ends_with(':') && has("- ")) => "YAML",
        None => return None,
    })
}
