//! Which formats can be written, and what each keeps.

use std::io::{self, Write};

use super::{
    Format, adjacency_list, dimacs, edg, edge_list, gml, graph6, graphml, json, matrix,
    matrix_market, metis, sparse6,
};
use crate::graph::Graph;

type Writer = fn(&Graph, &mut dyn Write) -> io::Result<()>;

impl Format {
    /// Whether [`Self::write`] keeps the labels. The other formats number the vertices in order.
    pub fn keeps_labels(self) -> bool {
        use Format::*;
        matches!(self, EdgeList | Csv | AdjacencyList | Gml | Graphml | Json)
    }

    /// Whether graphs that are written one after another can be read back.
    pub fn holds_many(self) -> bool {
        matches!(self, Self::Graph6 | Self::Sparse6 | Self::Gml | Self::Json)
    }

    /// Whether [`Self::write`] can write this format. The others are only read.
    pub fn is_writable(self) -> bool {
        self.writer().is_some()
    }

    /// Writes `graph` in this format.
    ///
    /// # Errors
    /// If `out` fails, or the format cannot hold the graph, its directions or one of its labels.
    pub fn write(self, graph: &Graph, mut out: impl Write) -> io::Result<()> {
        let keeps_directions =
            matches!(self, Self::Graph6 | Self::EdgeList | Self::Csv | Self::Graphml);
        match self.writer() {
            Some(_) if graph.is_directed() && !keeps_directions => Err(io::Error::other(format!(
                "{self} is written without directions: use graph6 (which gives digraph6), edgelist, csv or graphml"
            ))),
            Some(write) => write(graph, &mut out),
            None => Err(io::Error::other(format!("the format {self} cannot be written"))),
        }
    }

    fn writer(self) -> Option<Writer> {
        Some(match self {
            Self::Graph6 => graph6::write,
            Self::Sparse6 => sparse6::write,
            Self::Edg => edg::write,
            Self::EdgeList => edge_list::write,
            Self::Csv => edge_list::write_csv,
            Self::AdjacencyList => adjacency_list::write,
            Self::Dimacs => dimacs::write,
            Self::Metis => metis::write,
            Self::MatrixMarket => matrix_market::write,
            Self::Matrix => matrix::write,
            Self::Gml => gml::write,
            Self::Graphml => graphml::write,
            Self::Json => json::write,
            _ => return None,
        })
    }
}
