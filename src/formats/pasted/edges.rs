//! Values as vertices, edges and dictionaries of neighbours.

use super::Context;
use super::syntax::{Link, Value};
use super::values::{described, is_data, label, unwrapped, word};
use crate::formats::adjacency_list::Lists;
use crate::formats::builder::{Builder, Names};
use crate::formats::error::{ReadError, Result, refuse};
use crate::formats::evidence::{Claim, Pairs};
use crate::formats::{Decoded, Format, labels, limits};
use crate::graph::Vertex;

/// Edges as they are gathered.
pub(super) struct Edges<'a> {
    context: Context<'a>,
    names: Names,
    pairs: Vec<(Vertex, Vertex)>,
    /// The way back of each pair that is written as having no direction.
    back: Vec<(Vertex, Vertex)>,
    pub builder: Builder,
    /// Whether some labels are tuples, and whether some are not.
    kinds: [bool; 2],
    /// The links that joined ends: whether any was a lone dash, was something else, or ran on.
    has_dashes: bool,
    has_arrows: bool,
    has_chains: bool,
}

impl<'a> Edges<'a> {
    pub fn new(context: Context<'a>) -> Result<Self> {
        let mut names = Names::default();
        context.vertices.unwrap_or_default().iter().try_for_each(|v| names.declare(v).map(drop))?;
        let (pairs, back, builder, kinds) = Default::default();
        Ok(Self {
            context,
            names,
            pairs,
            back,
            builder,
            kinds,
            has_dashes: false,
            has_arrows: false,
            has_chains: false,
        })
    }

    pub fn vertex(&mut self, value: &Value) -> Result<Vertex> {
        self.kinds[usize::from(word(value).is_some())] = true;
        match self.context.vertices {
            Some(_) => self.names.find(&label(value)?),
            None => self.names.vertex(&label(value)?),
        }
    }

    pub fn add(&mut self, u: &Value, v: &Value) -> Result<()> {
        limits::size(self.pairs.len() + 1)?;
        let pair = (self.vertex(u)?, self.vertex(v)?);
        self.pairs.push(pair);
        Ok(())
    }

    pub fn add_chain(&mut self, ends: &[Value], link: Link) -> Result<()> {
        self.builder.directed |= link == Link::Arc;
        self.has_dashes |= link == Link::Dash;
        self.has_arrows |= link != Link::Dash;
        self.has_chains |= ends.len() > 2;
        let before = self.pairs.len();
        ends.windows(2).try_for_each(|pair| self.add(&pair[0], &pair[1]))?;
        if link == Link::Edge {
            self.back.extend(self.pairs[before..].iter().map(|&(u, v)| (v, u)));
        }
        Ok(())
    }

    pub fn decode(mut self) -> Result<Decoded> {
        if self.kinds == [true; 2] && !self.context.is_graph {
            refuse!("some ends are lists and some are not, so these do not look like edges");
        }

        let labels = self.names.into_labels();
        let pairs = Pairs::new(&labels, &self.pairs);
        let doubt = match (self.context.is_graph, self.has_dashes) {
            (true, _) => None,
            (_, true) if !pairs.bear_out_dashes(self.has_chains) => Some("ranges, dates or words"),
            _ => pairs.doubt(if self.has_arrows { Claim::Edges } else { Claim::Silent }),
        };
        if let Some(doubt) = doubt {
            return Err(ReadError::new(format_args!("these pairs look like {doubt}, not edges"))
                .hint("if they are edges, use --format pasted"));
        }

        self.builder.mutual = self.back.len() == self.pairs.len();
        if !self.builder.mutual && !self.back.is_empty() {
            self.builder.either_end = true;
            self.pairs.extend(self.back);
        }

        // JSON keeps its vertices in the order that they come in.
        if self.context.wanted != Some(Format::Json) {
            return labels::by_value(labels, &self.pairs, self.builder);
        }
        self.pairs.iter().try_for_each(|&(u, v)| self.builder.edge(u, v))?;
        self.builder.labelled(labels)
    }
}

/// The graph of vertices, each with a list, a set or a dictionary of its neighbours.
pub(super) fn read_dictionary(entries: &[(&Value, &Value)], context: Context) -> Result<Decoded> {
    let mut lists = Lists::default();
    context.vertices.unwrap_or_default().iter().try_for_each(|v| lists.head(v).map(drop))?;
    let mut keys = Names::default();

    for &(key, value) in entries {
        keys.declare(&label(key)?)?;
        let head = lists.head(&label(key)?)?;
        let list = match unwrapped(value) {
            Value::List(list) if ["", "c", "set", "list"].contains(&list.head) => list,
            _ => refuse!(
                "expected the neighbours of {}, but found {}",
                described(key),
                described(value)
            ),
        };

        for item in &list.items {
            let (neighbour, data) = match item {
                Value::Entry(entry, false) => (&entry[0], Some(&entry[1])),
                // Beside a key that is a word, a pair is a neighbour with its weight.
                Value::List(pair) if word(key).is_some() && word(item).is_none() => {
                    return Err(ReadError::new(
                        "a pair among the neighbours may be a vertex and a weight, in either order",
                    )
                    .hint("print the edges, or a dictionary of dictionaries")
                    .at(pair.line));
                }
                _ => (item, None),
            };
            lists.weighted |= data.is_some_and(is_data);
            lists.neighbour(head, &label(neighbour).map_err(|error| error.at(list.line))?)?;
        }
    }
    if context.is_graph { lists.decode() } else { lists.decode_if_likely() }
}
