//! DOT, in one pass and in memory proportional to the graph. The crates that parse it build a tree of
//! about eighty times the text, and lack lists of nodes.

use std::collections::{BTreeSet, HashMap};
use std::io::Cursor;

use super::dot_tokens::{Token, Tokens};
use super::graph::MAX_NESTING;
use super::graph::{Fault, Graph, LIMIT, Named, own_number};
use super::lines::{Lent, Lines};
use crate::error::printable;
use crate::{Error, Result};

/// The most nodes that all subgraphs of a graph may hold and lend.
const MAX_MEMBERS: usize = 1 << 25;

/// Whether the first lines begin a graph.
pub fn opens(head: &[Lent]) -> bool {
    let text: String = head
        .iter()
        .flat_map(|line| [&line.text[..line.text.floor_char_boundary(1000)], "\n"])
        .collect();
    Lines::open(Cursor::new(text), "".into())
        .and_then(|lines| opening(&mut Tokens::new(lines)))
        .is_ok()
}

/// Reads up to the first brace, and returns whether the graph is directed, and its name.
fn opening(tokens: &mut Tokens) -> Result<(bool, Option<String>)> {
    tokens.accept("strict")?;
    let is_directed = tokens.accept("digraph")?;
    if !is_directed && !tokens.accept("graph")? {
        return Err(tokens.fail("not DOT: expected digraph"));
    }
    let name = name(tokens)?;
    expect(tokens, "{").map(|()| (is_directed, name))
}

pub fn read(tokens: &mut Tokens) -> Result<Option<Graph>> {
    Ok(parse(tokens, None)?.map(|(graph, _)| graph))
}

/// What a graph says beside its nodes and edges.
#[derive(Default)]
pub struct Details {
    pub node_sizes: HashMap<u16, String>,
    pub edge_sizes: Vec<Option<String>>,
    pub is_strict: bool,
    /// All else, by name: the other attributes, defaults, settings, ports and subgraphs.
    pub others: BTreeSet<String>,
}

/// The next graph, and its nodes. Its details are kept if there is a place for them.
pub fn parse(
    tokens: &mut Tokens,
    mut details: Option<&mut Details>,
) -> Result<Option<(Graph, Named)>> {
    while tokens.accept(";")? {}
    if *tokens.peek()? == Token::End {
        return Ok(None);
    }
    if let Some(details) = &mut details {
        details.is_strict = *tokens.peek()? == Token::Fixed("strict");
    }
    let (line, (is_directed, name)) = (tokens.line(), opening(tokens)?);
    if !is_directed {
        return Err(tokens.fail("the graph is undirected, and so gives no order"));
    }
    let mut parser =
        Parser { tokens, named: Named::default(), members: 0, details, hides: false, hidden: 0 };
    parser.statements(&mut Subgraph::default(), 1)?;
    let Parser { named, hidden, .. } = parser;
    let graph = named.graph(line).map_err(|(line, error)| tokens.lines.fail(line, error))?;
    let reading = (hidden > 0).then(|| {
        format!("DOT, with its edges of style=invis counted: {hidden} of {}", named.arc_count())
    });
    Ok(Some((Graph { number: name.as_deref().and_then(own_number), reading, ..graph }, named)))
}

fn unexpected(tokens: &mut Tokens, wanted: &str) -> Error {
    match tokens.peek() {
        Ok(Token::End) => tokens.fail("not DOT: the file ends inside a graph"),
        Ok(Token::Fixed("--")) => tokens.fail("the edge is undirected, and so gives no order"),
        Ok(_) => tokens.fail(format!("not DOT: expected {wanted}")),
        Err(error) => error,
    }
}

fn expect(tokens: &mut Tokens, mark: &'static str) -> Result<()> {
    if tokens.accept(mark)? { Ok(()) } else { Err(unexpected(tokens, mark)) }
}

/// The next token if it is a name, with those that `+` joins to it.
fn name(tokens: &mut Tokens) -> Result<Option<String>> {
    let mut whole = String::new();
    loop {
        if !matches!(tokens.peek()?, Token::Name(_) | Token::Html(_)) {
            return if whole.is_empty() {
                Ok(None)
            } else {
                Err(unexpected(tokens, "a name after +"))
            };
        } else if let Token::Name(part) | Token::Html(part) = tokens.next()? {
            whole = if whole.is_empty() { part } else { whole + &part };
        }
        if !tokens.accept("+")? {
            return Ok(Some(whole));
        }
    }
}

fn needed_name(tokens: &mut Tokens) -> Result<String> {
    name(tokens)?.ok_or_else(|| unexpected(tokens, "a node, an edge or an attribute"))
}

/// A name or a label as Graphviz shows it, on one line. None if it is made from the node's own name.
fn displayed(text: &str) -> Option<String> {
    let (mut shown, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match (character, (character == '\\').then(|| characters.next()).flatten()) {
            (_, Some('N')) => return None,
            ('\n', _) | (_, Some('n' | 'l' | 'r')) => shown.push(' '),
            (_, Some('\\') | None) => shown.push(character),
            (_, Some(other)) => shown.extend(['\\', other]),
        }
    }
    Some(shown.replace("&amp;", "&"))
}

/// A subgraph that is opened again under its name, within the same parent, still has its nodes.
#[derive(Default)]
struct Subgraph {
    members: BTreeSet<u16>,
    children: HashMap<String, Subgraph>,
}

struct Parser<'a> {
    tokens: &'a mut Tokens,
    named: Named,
    members: usize,
    details: Option<&'a mut Details>,
    /// Whether edges are invisible here unless they say otherwise, and how many are. They often only serve the layout.
    hides: bool,
    hidden: usize,
}

#[derive(Default)]
struct Attributes {
    /// If it is plain text.
    label: Option<String>,
    size: Option<String>,
    is_hidden: Option<bool>,
}

impl Parser<'_> {
    fn located<T>(&self, result: Result<T, Fault>) -> Result<T> {
        result.map_err(|(_, error)| self.tokens.fail(error))
    }

    fn pass_over(&mut self, what: std::fmt::Arguments) {
        if let Some(details) = self.details.as_mut().filter(|details| details.others.len() < 100) {
            details.others.insert(printable(&format!("{:.60}", what.to_string())));
        }
    }

    /// Reads attributes that are not those of one node or edge.
    fn defaults(&mut self) -> Result<Attributes> {
        let found = self.attributes()?;
        if found.size.is_some() {
            self.pass_over(format_args!("a default size"));
        }
        Ok(found)
    }

    /// Reads up to the closing brace, and returns the nodes that are new to the subgraph.
    fn statements(&mut self, within: &mut Subgraph, depth: usize) -> Result<Vec<u16>> {
        if depth > MAX_NESTING {
            return Err(self.tokens.fail(format!("{LIMIT} {MAX_NESTING} nested subgraphs")));
        }
        let (mut new, outer) = (Vec::new(), self.hides);
        while !self.tokens.accept("}")? {
            if self.tokens.accept("edge")? {
                self.hides = self.defaults()?.is_hidden.unwrap_or(self.hides);
            } else if self.tokens.accept("graph")? || self.tokens.accept("node")? {
                self.defaults()?;
            } else if !self.tokens.accept(";")? && !self.tokens.accept(",")? {
                self.statement(within, depth, &mut new)?;
            }
        }
        self.hides = outer;
        Ok(new)
    }

    /// A setting of the graph, or ends with arrows between them.
    fn statement(&mut self, within: &mut Subgraph, depth: usize, new: &mut Vec<u16>) -> Result<()> {
        let (mut tails, mut edges): (Option<Vec<u16>>, _) = (None, Vec::new());
        loop {
            let is_subgraph = matches!(self.tokens.peek()?, Token::Fixed("subgraph" | "{"));
            let (heads, entered) = match is_subgraph {
                true => self.subgraph(within, depth, tails.is_some())?,
                false => {
                    let first = needed_name(self.tokens)?;
                    if tails.is_none() && self.tokens.accept("=")? {
                        self.pass_over(format_args!("{first}"));
                        return needed_name(self.tokens).map(drop);
                    }
                    self.nodes(first).map(|nodes| (nodes.clone(), nodes))?
                }
            };
            new.extend(entered.into_iter().filter(|&x| depth > 1 && within.members.insert(x)));
            for (&tail, &head) in
                tails.iter().flatten().flat_map(|tail| heads.iter().map(move |head| (tail, head)))
            {
                edges.push(self.named.arc_count());
                let joined = self.named.join(0, tail.into(), head.into());
                self.located(joined)?;
            }
            if !self.tokens.accept("->")? {
                let Attributes { label, size, is_hidden } = self.attributes()?;
                self.hidden += edges.len() * usize::from(is_hidden.unwrap_or(self.hides));
                let declared = if tails.is_none() && !is_subgraph { &heads[..] } else { &[] };
                for &x in declared {
                    label.iter().for_each(|label| self.named.rename(x.into(), label));
                    if let (Some(details), Some(size)) = (&mut self.details, &size) {
                        details.node_sizes.insert(x, size.clone());
                    }
                }
                if let Some(details) = &mut self.details {
                    details.edge_sizes.resize(self.named.arc_count(), None);
                    edges.into_iter().for_each(|edge| details.edge_sizes[edge] = size.clone());
                }
                return Ok(());
            }
            tails = Some(heads);
        }
    }

    /// All its nodes if it is an end of an edge, and those that are new to it.
    fn subgraph(
        &mut self,
        within: &mut Subgraph,
        depth: usize,
        is_head: bool,
    ) -> Result<(Vec<u16>, Vec<u16>)> {
        let name = if self.tokens.accept("subgraph")? { name(self.tokens)? } else { None };
        expect(self.tokens, "{")?;
        if name.is_some() {
            self.pass_over(format_args!("named subgraphs"));
        }
        let mut subgraph =
            name.as_ref().and_then(|name| within.children.remove(name)).unwrap_or_default();
        let new = self.statements(&mut subgraph, depth + 1)?;
        let is_end = is_head || *self.tokens.peek()? == Token::Fixed("->");
        let all: Vec<_> =
            if is_end { subgraph.members.iter().copied().collect() } else { Vec::new() };
        self.members += all.len() + 8 * usize::from(name.is_some()) + new.len();
        if self.members > MAX_MEMBERS {
            return Err(self.tokens.fail(format!("{LIMIT} {MAX_MEMBERS} nodes in all subgraphs")));
        }
        if !subgraph.members.is_empty() {
            within.children.extend(name.map(|name| (name, subgraph)));
        }
        Ok((all, new))
    }

    /// Nodes with commas between them, each with its port.
    fn nodes(&mut self, first: String) -> Result<Vec<u16>> {
        let (mut nodes, mut next) = (Vec::new(), Some(first));
        while let Some(key) = next {
            let node = self.named.find(&key).map_or_else(
                || self.named.element(0, &key, displayed(&key).as_ref().unwrap_or(&key)),
                Ok,
            );
            nodes.push(self.located(node)? as u16);
            while self.tokens.accept(":")? {
                needed_name(self.tokens)?;
                self.pass_over(format_args!("ports"));
            }
            next = if self.tokens.accept(",")? { name(self.tokens)? } else { None };
        }
        Ok(nodes)
    }

    /// Reads any lists in square brackets.
    fn attributes(&mut self) -> Result<Attributes> {
        let mut found = Attributes::default();
        while self.tokens.accept("[")? {
            while !self.tokens.accept("]")? {
                if self.tokens.accept(",")? || self.tokens.accept(";")? {
                    continue;
                }
                let key = needed_name(self.tokens)?;
                expect(self.tokens, "=")?;
                let is_markup =
                    matches!(self.tokens.peek()?, Token::Html(text) if text.contains('<'));
                let value = needed_name(self.tokens)?;
                if !key.eq_ignore_ascii_case("size") {
                    self.pass_over(format_args!("{key}"));
                }
                if key.eq_ignore_ascii_case("label") && !is_markup && !value.is_empty() {
                    found.label = displayed(&value[..value.floor_char_boundary(1 << 12)]);
                } else if key.eq_ignore_ascii_case("style") {
                    found.is_hidden = Some(value.to_lowercase().contains("invis"));
                } else if key.eq_ignore_ascii_case("size") {
                    found.size = Some(value);
                }
            }
        }
        Ok(found)
    }
}
