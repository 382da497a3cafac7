//! Graphviz's DOT language. Vertices go by their names, since a `label` is only for the picture.
//! An edge to a subgraph is an edge to each of its vertices.

mod tokens;

use std::collections::HashMap;

use indexmap::IndexSet;
use tokens::{Token, Tokens};

use super::builder::{Builder, Names};
use super::error::{Result, refuse};
use super::{Decoded, limits, lines};
use crate::graph::Vertex;

type Vertices = IndexSet<Vertex>;

struct Parser<'a> {
    tokens: Tokens<'a>,
    builder: Builder,
    names: Names,
    /// A subgraph with a name can be opened again.
    subgraphs: HashMap<String, Vertices>,
}

/// Moves past `graph name {`, and says whether the graph is directed.
fn opening(tokens: &mut Tokens) -> Result<bool> {
    tokens.take("strict");
    let is_directed = tokens.take("digraph");
    if !is_directed && !tokens.take("graph") {
        tokens.next()?;
        refuse!("expected `graph` or `digraph`");
    }
    if !tokens.is_at("{") {
        tokens.name()?;
    }
    if !tokens.take("{") {
        refuse!("expected `{{`");
    }
    Ok(is_directed)
}

pub(super) fn is_signature(text: &str) -> bool {
    // A row `graph theory {}` of NetworkX's is an edge, and other rows follow it.
    let mut tokens = Tokens::new(text);
    opening(&mut tokens).is_ok() && !(tokens.take("}") && tokens.next() != Ok(Token::End))
}

impl Parser<'_> {
    /// Moves past any lists in square brackets, and says whether they had anything.
    fn attributes(&mut self) -> Result<bool> {
        let mut any = false;
        while self.tokens.take("[") {
            while !self.tokens.take("]") {
                self.tokens.name()?;
                if self.tokens.take("=") {
                    self.tokens.name()?;
                }
                let _ = self.tokens.take(",") || self.tokens.take(";");
                any = true;
            }
        }
        Ok(any)
    }

    fn subgraph(&mut self, depth: usize) -> Result<Vertices> {
        let name = (!self.tokens.is_at("{")).then(|| self.tokens.name()).transpose()?;
        let inside =
            if self.tokens.take("{") { self.statements(depth + 1)? } else { Vertices::new() };
        let Some(name) = name else { return Ok(inside) };
        let all = self.subgraphs.entry(name.into()).or_default();
        all.extend(inside);
        Ok(all.clone())
    }

    /// What stands on one side of `--`: a subgraph, or names with commas between them.
    fn end(&mut self, depth: usize) -> Result<Vertices> {
        if self.tokens.take("subgraph") || self.tokens.is_at("{") {
            return self.subgraph(depth);
        }
        let mut vertices = Vertices::new();
        loop {
            vertices.insert(self.names.vertex(&self.tokens.name()?)?);
            // A port is a place on the node's outline.
            while self.tokens.take(":") {
                self.tokens.name()?;
            }
            if !self.tokens.take(",") {
                return Ok(vertices);
            }
        }
    }

    /// Moves past a statement that only sets attributes, if one is next.
    fn setting(&mut self) -> Result<bool> {
        if ["graph", "node", "edge"].iter().any(|keyword| self.tokens.take(keyword)) {
            if !self.tokens.is_at("[") {
                refuse!("expected `[` after `graph`, `node` or `edge`");
            }
            return self.attributes().map(|_| true);
        }
        let mut ahead = self.tokens.clone();
        let is_setting = ahead.name().is_ok() && ahead.take("=");
        if is_setting {
            self.tokens = ahead;
            self.tokens.name()?;
        }
        Ok(is_setting)
    }

    /// Reads up to the closing brace, and gives the vertices inside.
    fn statements(&mut self, depth: usize) -> Result<Vertices> {
        limits::nesting(depth)?;
        let [arrow, other] = if self.builder.directed { ["->", "--"] } else { ["--", "->"] };
        let mut inside = Vertices::new();
        while !self.tokens.take("}") {
            if self.tokens.take(";") || self.setting()? {
                continue;
            }

            let (mut tails, mut is_edge) = (self.end(depth)?, false);
            while self.tokens.take(arrow) {
                let heads = self.end(depth)?;
                limits::size(tails.len() * heads.len() / 2)?;
                for &u in &tails {
                    heads.iter().try_for_each(|&v| self.builder.edge(u, v))?;
                }
                inside.extend(std::mem::replace(&mut tails, heads));
                is_edge = true;
            }
            if self.tokens.take(other) {
                refuse!("the edges of this graph are written `{arrow}`, and not `{other}`");
            }
            inside.extend(tails);
            self.builder.weighted |= self.attributes()? && is_edge;
        }
        Ok(inside)
    }

    fn graph(&mut self) -> Result<Decoded> {
        let is_directed = opening(&mut self.tokens)?;
        (self.builder.directed, self.builder.two_sided) = (is_directed, is_directed);
        self.builder.mutual = !is_directed;
        self.statements(1)?;
        self.tokens.take(";");

        self.subgraphs.clear();
        std::mem::take(&mut self.builder).labelled(std::mem::take(&mut self.names).into_labels())
    }
}

pub(super) fn read(text: &str) -> Result<Vec<Decoded>> {
    let (builder, names, subgraphs) = Default::default();
    let mut parser = Parser { tokens: Tokens::new(text), builder, names, subgraphs };
    let mut graphs = Vec::new();
    while parser.tokens.clone().next() != Ok(Token::End) {
        let graph = parser.graph();
        graphs.push(graph.map_err(|error| error.at(lines::line_at(text, parser.tokens.position)))?);
    }
    Ok(graphs)
}
