//! A scenario: a mishap in which the same set must finish too.

use std::borrow::Cow;

use crate::graph::{Graph, Vertex};

/// A mishap that a solution must survive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scenario {
    /// These members of the set are lost.
    Lost(Vec<Vertex>),
    /// The edge between these two, the smaller first, is lost.
    LineOut(Vertex, Vertex),
}

impl Scenario {
    /// The scenario in words, with the graph's labels.
    pub fn describe(&self, graph: &Graph) -> String {
        match self {
            Self::Lost(lost) => {
                let labels: Vec<_> = lost.iter().map(|&v| graph.label(v)).collect();
                format!("without {}", labels.join(" and "))
            }
            Self::LineOut(a, b) => {
                format!("without the line between {} and {}", graph.label(*a), graph.label(*b))
            }
        }
    }

    /// What is left of the graph and the set.
    pub(super) fn strike<'a>(
        &self,
        graph: &'a Graph,
        set: &[Vertex],
    ) -> (Cow<'a, Graph>, Vec<Vertex>) {
        match self {
            Self::Lost(lost) => {
                (Cow::Borrowed(graph), set.iter().copied().filter(|v| !lost.contains(v)).collect())
            }
            Self::LineOut(a, b) => {
                let edges: Vec<_> = graph.edges().filter(|&edge| edge != (*a, *b)).collect();
                (Cow::Owned(Graph::build(graph.order(), &edges)), set.to_vec())
            }
        }
    }
}
