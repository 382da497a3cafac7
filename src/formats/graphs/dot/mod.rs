//! Graphviz's DOT language. Vertices go by their names, since a `label` is only for the picture.
//! An edge to a subgraph is an edge to each of its vertices.

mod tokens;

use indexmap::IndexSet;
use tokens::{Token, Tokens};

use crate::formats::prelude::*;

type Vertices = IndexSet<Vertex>;

#[derive(Default)]
struct Parser<'a> {
    tokens: Tokens<'a>,
    builder: Builder,
    names: Names,
    /// A subgraph with a name can be opened again.
    subgraphs: HashMap<String, Vertices>,
    is_digraph: bool,
    /// Which way the arrows of the next edges point, unless they say so themselves.
    dir: String,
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

pub fn is_signature(text: &str) -> bool {
    // A row `graph theory {}` of NetworkX's is an edge, and other rows follow it.
    let mut tokens = Tokens::new(text);
    opening(&mut tokens).is_ok() && !(tokens.take("}") && tokens.next() != Ok(Token::End))
}

impl Parser<'_> {
    /// Moves past any lists in square brackets, and says whether they had anything but a `dir`.
    fn attributes(&mut self, dir: &mut String) -> Result<bool> {
        let mut any = false;
        while self.tokens.take("[") {
            while !self.tokens.take("]") {
                let is_dir = self.tokens.name()? == "dir";
                let value = self.tokens.take("=").then(|| self.tokens.name()).transpose()?;
                value.filter(|_| is_dir).into_iter().for_each(|value| *dir = value.into());
                let _ = self.tokens.take(",") || self.tokens.take(";");
                any |= !is_dir;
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
        if let Some(keyword) =
            ["graph", "node", "edge"].into_iter().find(|word| self.tokens.take(word))
        {
            if !self.tokens.is_at("[") {
                refuse!("expected `[` after `graph`, `node` or `edge`");
            }
            let mut dir = self.dir.clone();
            self.attributes(&mut dir)?;
            self.dir = if keyword == "edge" { dir } else { self.dir.clone() };
            return Ok(true);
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
        let [arrow, other] = if self.is_digraph { ["->", "--"] } else { ["--", "->"] };
        let (mut inside, outer) = (Vertices::new(), self.dir.clone());
        while !self.tokens.take("}") {
            if self.tokens.take(";") || self.setting()? {
                continue;
            }

            let (mut tails, mut pairs) = (self.end(depth)?, Vec::new());
            while self.tokens.take(arrow) {
                let heads = self.end(depth)?;
                limits::size(pairs.len() + tails.len() * heads.len())?;
                pairs.extend(tails.iter().flat_map(|&u| heads.iter().map(move |&v| (u, v))));
                inside.extend(std::mem::replace(&mut tails, heads));
            }
            if self.tokens.take(other) {
                refuse!("the edges of this graph are written `{arrow}`, and not `{other}`");
            }
            inside.extend(tails);
            let mut dir = self.dir.clone();
            self.builder.weighted |= self.attributes(&mut dir)? && !pairs.is_empty();
            for (u, v) in pairs {
                self.builder.declare(Some(["forward", "back"].contains(&&*dir)));
                if dir == "back" { self.builder.edge(v, u) } else { self.builder.edge(u, v) }?;
            }
        }
        self.dir = outer;
        Ok(inside)
    }

    fn graph(&mut self) -> Result<()> {
        self.is_digraph = opening(&mut self.tokens)?;
        self.builder.two_sided = self.is_digraph;
        self.dir = if self.is_digraph { "forward" } else { "none" }.into();
        self.statements(1)?;
        self.tokens.take(";");
        Ok(())
    }
}

pub fn read(text: &str) -> Result<Vec<Decoded>> {
    let (mut tokens, mut graphs) = (Tokens::new(text), Vec::new());
    while tokens.clone().next() != Ok(Token::End) {
        let mut parser = Parser { tokens, ..Parser::default() };
        parser.graph().map_err(|error| error.at(lines::line_at(text, parser.tokens.position)))?;
        graphs.push(parser.builder.labelled(parser.names.into_labels())?);
        tokens = parser.tokens;
    }
    Ok(graphs)
}
