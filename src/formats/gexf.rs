//! Gephi's GEXF. Nested nodes are flattened, and a graph that changes in time has all its edges.

use super::Decoded;
use super::error::{Result, refuse};
use super::network::Network;
use super::xml::{self, Tag, Visitor};

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Graph,
    Nodes,
    Node,
    Edges,
    Edge,
    Other,
}

#[derive(Default)]
struct Parser<'a> {
    text: &'a str,
    network: Network,
    /// Whether an edge is directed unless it says otherwise.
    is_directed: bool,
    graphs: Vec<Decoded>,
}

impl Visitor for Parser<'_> {
    type Element = Element;

    fn start(&mut self, parent: Option<Element>, tag: &Tag) -> Result<Element> {
        use Element::*;
        let network = &mut self.network;
        Ok(match (parent, tag.name()) {
            (None, "gexf") => Root,
            (None, _) => refuse!("the XML is not GEXF: its root is not `gexf`"),
            (Some(Root), "graph") => {
                self.is_directed = tag.has("defaultedgetype", "directed")?;
                if tag.has("mode", "dynamic")? {
                    network.builder.notes.push("took the nodes and edges of all times".into());
                }
                Graph
            }
            (Some(Graph | Node), "nodes") => Nodes,
            (Some(Graph | Node), "edges") => Edges,
            (Some(Nodes), "node") => {
                network.node(&tag.required("id")?, tag.attribute("label")?.as_deref())?;
                Node
            }
            (Some(Edges), "edge") => {
                let kind = tag.attribute("type")?;
                let is_arc = kind.map_or(self.is_directed, |kind| kind == "directed");
                network.builder.directed |= is_arc;
                network.builder.mutual = !is_arc;
                network.builder.weighted |= tag.attribute("weight")?.is_some();
                network.edge([&tag.required("source")?, &tag.required("target")?], tag.offset)?;
                Edge
            }
            (_, name @ ("node" | "edge")) => refuse!("this {name} is not in a graph's `{name}s`"),
            (_, name) => {
                network.builder.weighted |= parent == Some(Edge) && name == "attvalues";
                Other
            }
        })
    }

    fn end(&mut self, element: Element, _: usize) -> Result<()> {
        if element == Element::Graph {
            self.graphs.push(std::mem::take(&mut self.network).finish(self.text)?);
        }
        Ok(())
    }
}

pub(super) fn read(text: &str) -> Result<Vec<Decoded>> {
    let mut parser = Parser { text, ..Parser::default() };
    xml::walk(text, &mut parser)?;
    Ok(parser.graphs)
}
