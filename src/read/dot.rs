//! DOT, through graphviz-rust.

use graphviz_rust::dot_structures::{self as dot, Attribute, EdgeTy, Id, Stmt, Vertex};

use super::dot_tokens::Tokens;
use super::graph::{Fault, Graph, Named, own_number};
use super::lines::{Line, Lines};
use crate::Result;

/// The parser holds over a hundred bytes for each byte of its input, so it gets less than other readers.
const PLAIN_COST: usize = 2;

pub fn read(lines: &mut Lines) -> Result<Option<Graph>> {
    let (mut tokens, mut bytes) = (Tokens::default(), 0);
    while let Some(Line { number, text }) = lines.next()? {
        bytes += text.len();
        lines.check_size(number, bytes)?;
        let rest = tokens.feed(number, &text).map_err(|(line, error)| lines.fail(line, error))?;
        lines.check_size(number, PLAIN_COST * tokens.plain.len())?;
        if let Some(rest) = rest {
            // Each graph that shares a line copies the rest of it, so that cannot go on for long.
            lines.check_size(number, 1024 * rest.len())?;
            lines.put_back(Line { number, text: rest.into() });
            return parse(&tokens).map(Some).map_err(|(line, error)| lines.fail(line, error));
        }
    }
    match tokens.lines.last() {
        Some(&line) if !tokens.plain.trim().is_empty() => {
            Err(lines.fail(line, "not DOT: the file ends inside a graph"))
        }
        _ => Ok(None),
    }
}

fn parse(tokens: &Tokens) -> Result<Graph, Fault> {
    let line = tokens.lines[tokens.plain.lines().take_while(|text| text.is_empty()).count()];
    let parsed = graphviz_rust::parse(&tokens.plain).map_err(|report| {
        let place =
            report.split_once("--> ").and_then(|(_, rest)| rest.split(':').next()?.parse().ok());
        let line =
            place.and_then(|place: usize| tokens.lines.get(place.checked_sub(1)?)).unwrap_or(&line);
        (*line, "not DOT: expected a node, an edge or an attribute".to_owned())
    })?;
    let dot::Graph::DiGraph { id, stmts, .. } = parsed else {
        return Err((line, "the graph is undirected, and so gives no order".into()));
    };
    let mut walk = Walk { names: &tokens.names, named: Named::default(), line };
    walk.statements(&stmts)?;
    let number = walk.name(&id).and_then(own_number);
    Ok(Graph { number, ..walk.named.into_graph(line)? })
}

struct Walk<'a> {
    names: &'a [String],
    named: Named,
    line: u64,
}

impl<'a> Walk<'a> {
    fn name(&self, id: &Id) -> Option<&'a str> {
        let Id::Plain(token) = id else { return None };
        self.names.get(token.strip_prefix('i')?.parse::<usize>().ok()?).map(String::as_str)
    }

    fn node(&mut self, id: &Id) -> Result<Option<usize>, Fault> {
        self.name(id).map(|name| self.named.element(self.line, name, name)).transpose()
    }

    /// Returns the nodes that they mention.
    fn statements(&mut self, statements: &[Stmt]) -> Result<Vec<usize>, Fault> {
        let mut members = Vec::new();
        for statement in statements {
            match statement {
                Stmt::Node(node) => {
                    let Some(element) = self.node(&node.id.0)? else { continue };
                    members.push(element);
                    for Attribute(key, value) in &node.attributes {
                        let is_label =
                            self.name(key).is_some_and(|key| key.eq_ignore_ascii_case("label"));
                        let is_plain = |label: &&str| {
                            !label.is_empty() && !label.contains("\\N") && !label.contains("</")
                        };
                        if let Some(label) =
                            self.name(value).filter(|label| is_label && is_plain(label))
                        {
                            self.named.rename(element, label);
                        }
                    }
                }
                Stmt::Subgraph(subgraph) => members.extend(self.statements(&subgraph.stmts)?),
                Stmt::Edge(edge) => match &edge.ty {
                    EdgeTy::Pair(tail, head) => self.chain([tail, head], &mut members)?,
                    EdgeTy::Chain(vertices) => self.chain(vertices, &mut members)?,
                },
                Stmt::Attribute(_) | Stmt::GAttribute(_) => {}
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    fn chain<'v>(
        &mut self,
        vertices: impl IntoIterator<Item = &'v Vertex>,
        members: &mut Vec<usize>,
    ) -> Result<(), Fault> {
        let mut tails = Vec::new();
        for vertex in vertices {
            let heads = match vertex {
                Vertex::N(node) => self.node(&node.0)?.into_iter().collect(),
                Vertex::S(subgraph) => self.statements(&subgraph.stmts)?,
            };
            for &tail in &tails {
                heads.iter().try_for_each(|&head| self.named.join(self.line, tail, head))?;
            }
            members.extend(&heads);
            tails = heads;
        }
        Ok(())
    }
}
