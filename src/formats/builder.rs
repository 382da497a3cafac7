//! From what a file lists to a simple graph, with a note on what was dropped.

use indexmap::IndexSet;

use super::directions::{Listing, Stated};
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
    /// Whether it has an entry for every pair, and so a diagonal.
    pub is_matrix: bool,
    pub weighted: bool,
    pub notes: Vec<String>,
}

impl Builder {
    pub fn two_sided() -> Self {
        Self { two_sided: true, ..Self::default() }
    }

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

    /// Says whether the edges that come now are arcs, unless the input is silent on that.
    pub fn declare(&mut self, is_arc: Option<bool>) {
        self.directed |= is_arc == Some(true);
        self.mutual = is_arc == Some(false);
    }

    /// Says, once they are all listed, that no edge has a direction.
    pub fn make_mutual(&mut self) {
        self.back = None;
    }

    /// An entry of a matrix, which is an edge unless it is zero.
    pub fn entry(&mut self, u: Vertex, v: Vertex, value: f64) -> Result<()> {
        self.is_matrix = true;
        self.weighted |= u != v && value != 0.0 && value != 1.0;
        if value == 0.0 { Ok(()) } else { self.edge(u, v) }
    }

    /// The graph on `order` vertices, labelled from `first`.
    pub fn numbered(self, order: usize, first: usize) -> Result<Decoded> {
        let mut ends = self.edges.iter().map(|&(u, v)| u.max(v)).chain(self.loops.iter().copied());
        if ends.any(|v| v >= order) {
            refuse!("an edge has an end outside the {order} vertices");
        }
        let graph = Graph::build(limits::order(order)?, &self.edges)
            .looped_at(&self.loops)
            .numbered_from(first);
        let (listed, mut arcs) = (self.edges.len(), self.edges);
        let mut repeats = [listed - graph.size(); 2];
        if let Some(back) = &self.back {
            arcs.extend(back);
            arcs.sort_unstable();
            arcs.dedup();
            repeats[1] = listed + back.len() - arcs.len();
        }
        if self.two_sided || self.either_end {
            repeats[0] = if self.two_sided { repeats[1].div_ceil(2) } else { 0 };
        }

        let is_symmetric = (self.two_sided || self.either_end) && arcs.len() == 2 * graph.size();
        let stated = match self.directed {
            true => Stated::Directed,
            false if self.back.is_none() || is_symmetric => Stated::Undirected,
            false if self.is_matrix => Stated::Matrix,
            false => Stated::Pairs,
        };
        let (arcs, has_data) = (self.back.map(|_| arcs), self.weighted);
        let listing = Some(Box::new(Listing { arcs, repeats, has_data }));
        let states_loops = self.is_matrix || !self.loops.is_empty();
        Ok(Decoded { notes: self.notes, stated, states_loops, listing, ..Decoded::of(graph) })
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
        self.get(name).map_or_else(|| self.declare(name), Ok)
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
        let cause = || format!("an edge ends at {}, which is not among the vertices", quoted(name));
        self.get(name).ok_or_else(|| ReadError::new(cause()))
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
