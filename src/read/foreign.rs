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
    let top = &head[..head.len().min(100)];
    let (first, mentions) =
        (folded(top.first()?.text), |word: &str| top.iter().any(|line| line.text.contains(word)));
    // Tetrad numbers its edges, and not their ends.
    let is_numbered = |(k, line): (usize, &Lent)| {
        let rest = line.text.strip_prefix(&format!("{k}. "));
        rest.is_some_and(|rest| {
            !rest.contains(". ") && ["->", "---", "o-o"].iter().any(|mark| rest.contains(mark))
        })
    };
    Some(match first.chars().next()? {
        '<' if mentions("<adag") => "Pegasus's DAX",
        '<' if mentions("schemas.microsoft.com/project") => "MS Project's XML; save it as CSV",
        '{' if mentions("\"workflow\"")
            && (mentions("\"schemaVersion\"") || mentions("\"parents\""))
            && !mentions("\"directed\"")
            && !mentions("\"links\"")
            && !mentions("\"edges\"") =>
        {
            "WfCommons' JSON"
        }
        'g' if first.starts_with("graph nodes:") || first.starts_with("graph edges:") => {
            "Tetrad's text"
        }
        '1' if top.len() > 1 && (1..).zip(top).all(is_numbered) => {
            "Tetrad's text, or another numbered list"
        }
        _ => return None,
    })
}

pub fn likely(head: &[Lent]) -> Option<&'static str> {
    let lines: Vec<_> = head.iter().take(100).map(|line| folded(line.text)).collect();
    let first = lines.first()?;
    let has = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let opens =
        |(start, _): &&(&str, &str)| lines.iter().take(3).any(|line| line.starts_with(start));
    let is_dimacs = |line: &String| matches!(line.split(' ').collect::<Vec<_>>()[..], ["p", _, n, m] if n.parse::<u64>().and(m.parse::<u64>()).is_ok());
    // Nodes with their labels, a lone #, and edges.
    let is_tgf = lines.iter().position(|line| line == "#").is_some_and(|at| {
        at > 0
            && at + 1 < lines.len()
            && (1..).zip(&lines[..at]).all(|(k, line)| {
                line.split(' ').next() == Some(&k.to_string())
                    && line.split(' ').nth(1).is_none_or(|label| label.parse::<u64>().is_err())
            })
    });
    Some(match OPENINGS.iter().find(opens) {
        Some((_, name)) => name,
        None if first == "graph" && lines.get(1).is_some_and(|line| line == "[") => "GML",
        None if lines.iter().any(is_dimacs) => "DIMACS",
        None if is_tgf => "the Trivial Graph Format",
        None if first.starts_with('<') && (has("<gexf") || first.contains("<gexf")) => "GEXF",
        None if first.starts_with('<') && first.ends_with('>') && !first.contains(',') => {
            "XML or HTML"
        }
        None if ["[", "[[", "[{"]
            .iter()
            .any(|start| first == start || (start.len() > 1 && first.starts_with(start)))
            || first.starts_with("[(") =>
        {
            "a JSON or Python list"
        }
        None if first == "---" || (first.ends_with(':') && has("- ")) => "YAML",
        None => return None,
    })
}
