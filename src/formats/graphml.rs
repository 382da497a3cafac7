//! GraphML. Vertices are named by their `id`, or by the labels that yEd shows. Nested graphs are
//! flattened.

use std::io::{self, Write};

use super::Decoded;
use super::error::{Result, refuse};
use super::network::Network;
use super::xml::{self, Tag, Visitor};
use crate::graph::Graph;
use crate::text::BYTE_ORDER_MARK;

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Graph,
    Node,
    Edge,
    /// yEd's label of a node.
    Label,
    /// Data and extensions, in which a `node` is none of ours.
    Data,
    /// An element that a graph does not have.
    Unknown,
}

#[derive(Default)]
struct Parser<'a> {
    text: &'a str,
    network: Network,
    /// The label so far of the node that is open, until it has one.
    label: Option<String>,
    /// For each graph that is open, whether it says that its edges have no direction.
    mutual: Vec<bool>,
    graphs: Vec<Decoded>,
}

impl Visitor for Parser<'_> {
    type Element = Element;

    fn start(&mut self, parent: Option<Element>, tag: &Tag) -> Result<Element> {
        use Element::*;
        let network = &mut self.network;
        Ok(match (parent, tag.name()) {
            (None, "graphml") => Root,
            (None, _) => refuse!("the XML is not GraphML: its root is not `graphml`"),
            (Some(Root | Node | Edge), "graph") => {
                network.builder.directed |= tag.has("edgedefault", "directed")?;
                self.mutual.push(tag.has("edgedefault", "undirected")?);
                self.label = None;
                Graph
            }
            (Some(Graph), "node") if tag.attribute("yfiles.foldertype")?.is_some() => {
                network.group(&tag.required("id")?, None)?;
                Node
            }
            (Some(Graph), "node") => {
                network.node(&tag.required("id")?, None)?;
                self.label = Some(String::new());
                Node
            }
            (Some(Graph), "edge") => {
                let is_arc = tag.has("directed", "true")? || tag.has("directed", "1")?;
                let is_edge = tag.has("directed", "false")? || tag.has("directed", "0")?;
                network.builder.directed |= is_arc;
                network.builder.mutual = is_edge || !is_arc && self.mutual.last() == Some(&true);
                network.edge([&tag.required("source")?, &tag.required("target")?], tag.offset)?;
                Edge
            }
            (Some(Graph), "hyperedge") => refuse!("a hyperedge is no edge of a graph"),
            (Some(Graph | Node), "locator") => {
                refuse!("a `locator` puts the graph in another file")
            }
            (Some(Data | Label), "NodeLabel" | "Label.Text") => Label,
            (Some(Data | Label), _) => Data,
            (_, "node" | "edge") => refuse!("this {} is not directly inside a `graph`", tag.name()),
            (_, "data" | "key" | "desc") => {
                network.builder.weighted |= parent == Some(Edge) && tag.name() == "data";
                Data
            }
            _ => Unknown,
        })
    }

    fn text(&mut self, element: Element, piece: &str) {
        if let (Element::Label, Some(label)) = (element, &mut self.label) {
            label.push_str(piece);
        }
    }

    fn end(&mut self, element: Element, depth: usize) -> Result<()> {
        self.mutual.pop_if(|_| element == Element::Graph);
        match element {
            Element::Label => {
                if let Some(label) = self.label.take_if(|label| !label.trim().is_empty()) {
                    self.network.label(&Vec::from_iter(label.split_whitespace()).join(" "))?;
                }
            }
            Element::Node => self.label = None,
            Element::Graph if depth == 1 => {
                self.graphs.push(std::mem::take(&mut self.network).finish(self.text)?);
            }
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn is_signature(text: &str) -> bool {
    xml::root(text).is_some_and(|root| root == "graphml")
}

pub(super) fn read(text: &str) -> Result<Vec<Decoded>> {
    let mut parser = Parser { text, ..Parser::default() };
    xml::walk(text, &mut parser)?;
    Ok(parser.graphs)
}

pub(super) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let escape = |v| {
        let label = graph.label(v);
        if label.contains(|c| c < ' ' && !"\t\n\r".contains(c)) {
            return Err(io::Error::other(format!("XML cannot hold the label {label:?}")));
        }
        let id = quick_xml::escape::escape(label).replace(BYTE_ORDER_MARK, "&#xfeff;");
        Ok(id.replace('\t', "&#9;").replace('\n', "&#10;").replace('\r', "&#13;"))
    };
    let ids = graph.vertices().map(escape).collect::<io::Result<Vec<_>>>()?;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let kind = if graph.is_directed() { "directed" } else { "undirected" };
    writeln!(out, r#"  <graph edgedefault="{kind}">"#)?;
    ids.iter().try_for_each(|id| writeln!(out, r#"    <node id="{id}"/>"#))?;
    for (u, v) in graph.arcs_or_edges(graph.is_directed()) {
        writeln!(out, r#"    <edge source="{}" target="{}"/>"#, ids[u], ids[v])?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}
