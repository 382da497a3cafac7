//! Simple undirected graphs, with the labels and the loops that their vertices had in the input.

mod adjacency;
mod automorphisms;
pub(crate) mod bits;
mod costs;
mod factors;
pub mod families;
mod labels;
pub(crate) mod limits;
mod petgraph;
mod structure;

use std::borrow::Cow;

use crate::error::Error;
pub(crate) use adjacency::Adjacency;
pub(crate) use automorphisms::Generator;
pub use costs::{Cost, Costs};
pub(crate) use factors::Factor;
use labels::Labels;

/// A vertex: a number from 0 up to the graph's order.
pub type Vertex = usize;

/// A simple undirected graph, stored as sorted adjacency lists.
///
/// [Loops](Self::loops) are kept aside for the rules that read them. They are no edges, and play no
/// part in equality.
#[derive(Clone, Debug, Eq)]
pub struct Graph {
    adjacency: Adjacency,
    /// If there are loops, the lists in which a looped vertex is its own neighbour.
    with_loops: Option<Box<Adjacency>>,
    labels: Labels,
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        self.adjacency == other.adjacency && self.labels == other.labels
    }
}

impl Graph {
    /// A graph on the vertices `0..order`. Repeated edges are dropped, and loops are kept aside.
    ///
    /// # Errors
    /// [`Error::NoSuchVertex`] if an edge has an end that is not below `order`.
    pub fn from_edges(
        order: usize,
        edges: impl IntoIterator<Item = (Vertex, Vertex)>,
    ) -> Result<Self, Error> {
        let edges: Vec<_> = edges.into_iter().collect();
        if let Some(vertex) = edges.iter().map(|&(u, v)| u.max(v)).find(|&v| v >= order) {
            return Err(Error::NoSuchVertex { vertex, order });
        }
        let loops: Vec<_> = edges.iter().filter(|(u, v)| u == v).map(|&(v, _)| v).collect();
        Ok(Self::build(order, &edges).looped_at(&loops))
    }

    /// A graph from edges that are known to be in range. Loops and repeats are dropped.
    pub(crate) fn build(order: usize, edges: &[(Vertex, Vertex)]) -> Self {
        Self::from_adjacency(Adjacency::of_edges(order, edges))
    }

    /// A graph from adjacency lists that are already symmetric, sorted and free of repeats.
    pub(crate) fn from_lists(offsets: Vec<usize>, targets: Vec<Vertex>) -> Self {
        Self::from_adjacency(Adjacency { offsets, targets })
    }

    fn from_adjacency(adjacency: Adjacency) -> Self {
        debug_assert!(adjacency.is_sorted());
        Self { adjacency, with_loops: None, labels: Labels::Numbered { first: 0 } }
    }

    /// Puts a loop on these vertices, and on no others.
    pub(crate) fn looped_at(self, looped: &[Vertex]) -> Self {
        let with_loops = (!looped.is_empty()).then(|| {
            let is_looped = self.membership(looped);
            let list = |v| self.closed_neighbours(v).skip(usize::from(!is_looped[v]));
            Box::new(Adjacency::of_lists(self.vertices().map(list)).sorted())
        });
        Self { with_loops, ..self }
    }

    /// Gives each vertex a label, in order.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one label for each vertex, and they all differ.
    pub fn with_labels(mut self, labels: impl IntoIterator<Item = String>) -> Result<Self, Error> {
        self.labels = Labels::named(labels, self.order())?;
        Ok(self)
    }

    /// Labels the vertices `first`, `first + 1` and so on.
    pub(crate) fn numbered_from(mut self, first: usize) -> Self {
        self.labels = Labels::Numbered { first };
        self
    }

    /// The number of vertices.
    pub fn order(&self) -> usize {
        self.adjacency.order()
    }

    /// The number of edges.
    pub fn size(&self) -> usize {
        self.adjacency.targets.len() / 2
    }

    /// Every vertex.
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.order()
    }

    /// Every edge once, as `(u, v)` with `u < v`, in increasing order.
    pub fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex)> + Clone + '_ {
        self.vertices()
            .flat_map(|u| self.neighbours(u).iter().filter(move |&&v| u < v).map(move |&v| (u, v)))
    }

    /// The neighbours of `v`, in increasing order.
    ///
    /// # Panics
    /// If `v` is not a vertex.
    #[inline]
    pub fn neighbours(&self, v: Vertex) -> &[Vertex] {
        self.adjacency.of(v)
    }

    /// `v` and then its neighbours.
    #[inline]
    pub(crate) fn closed_neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> + Clone + '_ {
        std::iter::once(v).chain(self.neighbours(v).iter().copied())
    }

    /// The number of neighbours of `v`.
    ///
    /// # Panics
    /// If `v` is not a vertex.
    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        self.adjacency.arcs_from(v).len()
    }

    /// Whether `u` and `v` are vertices, and an edge joins them.
    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        u < self.order() && self.neighbours(u).binary_search(&v).is_ok()
    }

    /// The vertices that have a loop, in increasing order.
    pub fn loops(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.vertices().take_while(|_| self.with_loops.is_some()).filter(|&v| self.has_loop(v))
    }

    fn has_loop(&self, v: Vertex) -> bool {
        self.with_loops.as_ref().is_some_and(|lists| lists.of(v).len() > self.degree(v))
    }

    pub(crate) fn adjacency(&self) -> &Adjacency {
        &self.adjacency
    }

    pub(crate) fn adjacency_with_loops(&self) -> &Adjacency {
        self.with_loops.as_deref().unwrap_or(&self.adjacency)
    }

    /// The label of `v`. Without labels of its own, a vertex is labelled by its number.
    ///
    /// # Panics
    /// If `v` is not a vertex.
    pub fn label(&self, v: Vertex) -> Cow<'_, str> {
        assert!(v < self.order(), "there is no vertex {v}");
        self.labels.of(v)
    }

    /// The vertex with this label.
    pub fn find(&self, label: &str) -> Option<Vertex> {
        self.labels.find(label).filter(|&v| v < self.order())
    }

    /// What to tell of a label that no vertex has.
    pub(crate) fn lacks(&self, label: &str) -> String {
        let mut known: Vec<_> = self.vertices().take(4).map(|v| self.label(v)).collect();
        if self.order() > 5 {
            known.push("...".into());
        }
        if self.order() > 4 {
            known.push(self.label(self.order() - 1));
        }
        format!("there is no vertex `{label}`; the vertices are {{{}}}", known.join(", "))
    }
}
