//! networkx's node-link JSON. A text may hold several objects.

use serde::Deserialize;
use serde_json::Value;

use super::graph::{Fault, Graph, Named};
use super::lines::Lent;
use super::words::shown;

#[derive(Deserialize)]
struct Network {
    directed: Option<bool>,
    nodes: Vec<Node>,
    #[serde(alias = "edges")]
    links: Vec<Link>,
}

#[derive(Deserialize)]
struct Node {
    id: Option<Value>,
    label: Option<Value>,
    name: Option<Value>,
}

#[derive(Deserialize)]
struct Link {
    source: Value,
    target: Value,
}

pub fn read(lines: &[Lent]) -> Result<Vec<Graph>, Fault> {
    let text =
        super::own::strict(&String::from_iter(lines.iter().flat_map(|line| [line.text, "\n"])));
    let line_at = |line: usize| {
        lines.get(line.saturating_sub(1)).or(lines.last()).map_or(1, |line| line.number)
    };
    let each =
        serde_json::Deserializer::from_str(&text).into_iter::<Network>().map(
            |network| match network {
                Ok(network) => graph(line_at(1), network),
                Err(error) => Err((
                    line_at(error.line()),
                    format!(
                        "not node-link JSON with nodes and links: {}",
                        super::own::cause(&error)
                    ),
                )),
            },
        );
    each.collect()
}

fn graph(line: u64, network: Network) -> Result<Graph, Fault> {
    if network.directed == Some(false) && !network.links.is_empty() {
        return Err((line, "the graph is undirected, and so gives no order".into()));
    }
    let mut named = Named::default();
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    for (place, node) in network.nodes.into_iter().enumerate() {
        // Without ids, links count the nodes.
        let id = node.id.unwrap_or(place.into());
        let name = text(node.label.as_ref().or(node.name.as_ref()).unwrap_or(&id));
        if named.element(line, &id.to_string(), &name)? != place {
            return Err((line, format!("two nodes have the id {}", shown(&text(&id)))));
        }
    }
    for link in &network.links {
        let missing =
            |id| (line, format!("a link names {}, which is not among the nodes", shown(&text(id))));
        let end = |id| named.find(&Value::to_string(id)).ok_or_else(|| missing(id));
        let (i, j) = (end(&link.source)?, end(&link.target)?);
        named.join(line, i, j)?;
    }
    named.graph(line)
}
