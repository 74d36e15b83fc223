//! GraphML, through quick-xml. Each graph at the top is a poset, and takes in those nested in it.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::graph::MAX_NESTING;
use super::graph::{Fault, Graph, Named, own_number};
use super::lines::Lent;

#[derive(Default)]
struct Document {
    graphs: Vec<Graph>,
    /// The open elements, in lower case.
    open: Vec<String>,
    /// The keys whose data are the names of nodes.
    name_keys: Vec<String>,
    current: Named,
    /// The current graph's line and number, and whether its edges are directed unless they say.
    heading: (u64, Option<u64>, bool),
    /// The node that was opened last, and the name being read for it.
    node: Option<usize>,
    name: Option<String>,
}

pub fn read(lines: &[Lent]) -> Result<Vec<Graph>, Fault> {
    let (mut text, mut starts) = (String::new(), Vec::new());
    for line in lines {
        starts.push(text.len() as u64);
        text.extend([line.text, "\n"]);
    }
    let line_at = |position: u64| {
        lines
            .get(starts.partition_point(|&start| start <= position).saturating_sub(1))
            .map_or(1, |line| line.number)
    };
    let (mut reader, mut document) = (Reader::from_str(&text), Document::default());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let line = line_at(reader.buffer_position());
        crate::interrupt::at_turn(reader.buffer_position());
        match reader
            .read_event()
            .map_err(|error| (line_at(reader.error_position()), format!("not XML: {error}")))?
        {
            Event::Start(tag) => document.start(line, &tag)?,
            Event::End(_) => document.end()?,
            Event::Text(text) => document.add_text(&text.xml10_content()),
            Event::CData(text) => document.add_text(&text.xml10_content()),
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(character)) => document.add_text(&character.to_string()),
                _ => document.add_text(resolve_predefined_entity(&entity).unwrap_or("\u{fffd}")),
            },
            Event::Eof => match document.open.last() {
                Some(open) => return Err((line, format!("the file ends inside <{open}>"))),
                None => return Ok(document.graphs),
            },
            _ => {}
        }
    }
}

impl Document {
    fn graph_depth(&self) -> usize {
        self.open.iter().filter(|name| *name == "graph").count()
    }

    fn start(&mut self, line: u64, tag: &BytesStart) -> Result<(), Fault> {
        let kind = tag.local_name().into_inner().to_lowercase();
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| (line, format!("not XML: {error}")))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            attributes.push((
                attribute.key.0,
                value.map_err(|error| (line, format!("not XML: {error}")))?,
            ));
        }
        let get = |name: &str| {
            attributes
                .iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(name))
                .map(|(_, value)| &**value)
        };
        let says = |name: &str, word: &str| {
            get(name).is_some_and(|value| value.eq_ignore_ascii_case(word))
        };
        let need = |name: &str| get(name).ok_or((line, format!("<{kind}> has no {name}")));
        let parent = self.open.last().map_or("", String::as_str);
        match (parent, &*kind) {
            _ if self.open.len() >= MAX_NESTING => {
                return Err((line, format!("past the limit of {MAX_NESTING} nested elements")));
            }
            ("", "graphml") => {}
            ("", _) => return Err((line, format!("expected <graphml>, and found <{kind}>"))),
            (_, "key")
                if !says("for", "edge")
                    && (says("attr.name", "label") || says("attr.name", "name"))
                    && self.name_keys.len() < 8 =>
            {
                self.name_keys.push(need("id")?.into());
            }
            (_, "graph") if self.graph_depth() == 0 => {
                self.heading =
                    (line, get("id").and_then(own_number), !says("edgedefault", "undirected"));
            }
            ("graph", "node") => {
                self.node = Some(self.current.element(line, need("id")?, need("id")?)?)
            }
            ("graph", "edge")
                if says("directed", "false") || !(self.heading.2 || says("directed", "true")) =>
            {
                return Err((line, "the edge is undirected, and so gives no order".into()));
            }
            ("graph", "edge") => {
                let mut end = |name| self.current.element(line, need(name)?, need(name)?);
                let (i, j) = (end("source")?, end("target")?);
                self.node = None;
                self.current.join(line, i, j)?;
            }
            ("graph", "hyperedge") => return Err((line, "a hyperedge gives no order".into())),
            ("node", "data") if self.name_keys.iter().any(|key| get("key") == Some(key)) => {
                self.name = Some(String::new())
            }
            // yEd keeps a node's name here.
            (_, "nodelabel") => self.name = Some(String::new()),
            _ => {}
        }
        self.open.push(kind);
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        self.name.iter_mut().for_each(|name| name.push_str(text));
    }

    fn end(&mut self) -> Result<(), Fault> {
        if let (Some(name), Some(node)) =
            (self.name.take().filter(|name| !name.trim().is_empty()), self.node)
        {
            self.current.rename(node, name.trim());
        }
        if self.open.pop().as_deref() == Some("graph") && self.graph_depth() == 0 {
            let (line, number, _) = self.heading;
            self.node = None;
            self.graphs.push(Graph { number, ..std::mem::take(&mut self.current).graph(line)? });
        }
        Ok(())
    }
}
