//! A tree of decisions, written in preorder as it is searched.

use super::Spool;
use super::lines::Nodes;
use crate::graph::Vertex;

const NODES_PER_LINE: usize = 1 << 14;

pub(crate) struct Tree {
    written: Spool,
    latest: Vec<u16>,
}

impl Tree {
    pub(crate) fn new() -> Self {
        Self { written: Spool::new(), latest: Vec::new() }
    }

    /// Enters a node that decides this vertex, or else a leaf.
    pub(crate) fn push(&mut self, decided: Option<Vertex>) {
        self.latest.push(decided.map_or(0, |v| v as u16 + 1));
        if self.latest.len() == NODES_PER_LINE {
            self.written.line(&Nodes { nodes: std::mem::take(&mut self.latest) });
        }
    }

    pub(crate) fn into_list(mut self) -> Spool {
        self.written.list([Nodes { nodes: self.latest }]);
        self.written
    }
}
