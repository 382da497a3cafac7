//! From what a file lists to a simple graph, with a note on what was dropped.

use indexmap::IndexSet;

use super::directions::{Dropped, Listing};
use super::error::{ReadError, Result, quoted, refuse};
use super::{Decoded, limits};
use crate::graph::{Graph, Vertex};

#[derive(Default)]
pub(super) struct Builder {
    edges: Vec<(Vertex, Vertex)>,
    loops: Vec<Vertex>,
    /// Whether `(u, v)` and `(v, u)` are the two halves of one edge, as in a matrix.
    pub two_sided: bool,
    /// Whether an edge may be listed at one end or at both, which says nothing of its direction.
    pub either_end: bool,
    /// Whether the input says that it has directions.
    pub directed: bool,
    /// Whether it says that the edges which come now have none.
    pub mutual: bool,
    /// Once some edge is not mutual, the way back of each that is.
    back: Option<Vec<(Vertex, Vertex)>>,
    pub weighted: bool,
    pub notes: Vec<String>,
}

impl Builder {
    pub fn edge(&mut self, u: Vertex, v: Vertex) -> Result<()> {
        if u == v {
            limits::size(self.loops.len() + 1)?;
            self.loops.push(u);
        } else {
            limits::size((self.edges.len() + 1) >> usize::from(self.two_sided))?;
            match (&mut self.back, self.mutual) {
                (Some(back), true) => limits::push(back, (v, u))?,
                (None, false) => {
                    self.back = Some(self.edges.iter().map(|&(u, v)| (v, u)).collect())
                }
                _ => {}
            }
            limits::push(&mut self.edges, (u, v))?;
        }
        Ok(())
    }

    /// Says, once they are all listed, that no edge has a direction.
    pub fn make_mutual(&mut self) {
        self.back = None;
    }

    /// An entry of a matrix, which is an edge unless it is zero.
    pub fn entry(&mut self, u: Vertex, v: Vertex, value: f64) -> Result<()> {
        self.weighted |= u != v && value != 0.0 && value != 1.0;
        if value == 0.0 { Ok(()) } else { self.edge(u, v) }
    }

    /// The graph on `order` vertices, labelled from `first`.
    pub fn numbered(mut self, order: usize, first: usize) -> Result<Decoded> {
        if self
            .edges
            .iter()
            .map(|&(u, v)| u.max(v))
            .chain(self.loops.iter().copied())
            .any(|v| v >= order)
        {
            refuse!("an edge has an end outside the {order} vertices");
        }
        let graph = Graph::build(limits::order(order)?, &self.edges)
            .looped_at(&self.loops)
            .numbered_from(first);
        let listed = self.edges.len();
        let mut repeats = if self.either_end { 0 } else { listed - graph.size() };
        if self.two_sided {
            self.edges.sort_unstable();
            self.edges.dedup();
            repeats = (listed - self.edges.len()).div_ceil(2);
            self.directed |= self.edges.len() < 2 * graph.size();
        }

        let dropped = Dropped {
            loops: self.loops.len(),
            repeats,
            directions: self.directed,
            data: self.weighted,
        };
        self.notes.extend(dropped.note());
        let listing =
            Some(Box::new(Listing { arcs: self.edges, back: self.back, listed, dropped }));
        Ok(Decoded { notes: self.notes, listing, ..Decoded::of(graph) })
    }

    /// The graph with one vertex for each label.
    pub fn labelled(self, labels: Vec<String>) -> Result<Decoded> {
        let decoded = self.numbered(labels.len(), 0)?;
        Ok(Decoded { graph: decoded.graph.with_labels(labels).map_err(ReadError::new)?, ..decoded })
    }
}

/// Numbers names in order of first appearance.
#[derive(Default)]
pub(super) struct Names(IndexSet<String>);

impl Names {
    pub fn vertex(&mut self, name: &str) -> Result<Vertex> {
        match self.0.get_index_of(name) {
            Some(vertex) => Ok(vertex),
            None => self.declare(name),
        }
    }

    /// Adds a name that must be new.
    pub fn declare(&mut self, name: &str) -> Result<Vertex> {
        limits::order(self.0.len() + 1)?;
        match self.0.insert_full(name.into()) {
            (vertex, true) => Ok(vertex),
            _ => refuse!("the vertex {} is declared twice", quoted(name)),
        }
    }

    /// Looks up a name that must be known.
    pub fn find(&self, name: &str) -> Result<Vertex> {
        match self.0.get_index_of(name) {
            Some(vertex) => Ok(vertex),
            None => refuse!("an edge ends at {}, which is not among the vertices", quoted(name)),
        }
    }

    pub fn get(&self, name: &str) -> Option<Vertex> {
        self.0.get_index_of(name)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn into_labels(self) -> Vec<String> {
        self.0.into_iter().collect()
    }
}
