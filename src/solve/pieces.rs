//! A problem split into components, which are solved one by one.

use super::kept;
use super::options::Options;
use crate::checkpoint::Checkpoint;
use crate::engines::Task;
use crate::error::Error;
use crate::forcing::{Features, Problem};
use crate::graph::{Graph, Vertex};
use crate::run::Bounds;

pub(crate) struct Piece {
    pub graph: Graph,
    problem: Problem,
    pub bounds: Bounds,
    /// For each vertex of the piece, its number in the whole graph.
    pub vertices: Vec<Vertex>,
}

impl Piece {
    /// The piece on these sorted vertices. `solution` marks a solution of the whole problem.
    pub(super) fn new(
        graph: &Graph,
        problem: &Problem,
        vertices: Vec<Vertex>,
        solution: &[bool],
    ) -> Self {
        let graph = graph.induced(&vertices);
        let problem = problem.on_subgraph(&vertices).with_sources(&graph);
        let best = (0..vertices.len()).filter(|&v| solution[vertices[v]]).collect();
        let bounds = Bounds::priced(problem.prices(), best);
        Self { graph, problem, bounds, vertices }
    }

    /// One piece for each component, from the smallest, if their values add up.
    pub(crate) fn components<'a>(
        graph: &'a Graph,
        problem: &'a Problem,
        solution: &'a [bool],
    ) -> impl ExactSizeIterator<Item = Self> + 'a {
        let mut parts = graph.components(|_| true);
        if !Features::ADDITIVE.covers(problem) {
            parts = vec![parts.concat()];
        }
        parts.sort_by_key(Vec::len);
        parts.into_iter().map(|mut vertices| {
            vertices.sort_unstable();
            Self::new(graph, problem, vertices, solution)
        })
    }

    /// Takes up what the checkpoint has of it, and notes its work there.
    pub(super) fn resume(&self, options: &Options) -> Result<(), Error> {
        let resume =
            |own: &Checkpoint| kept::resume(&self.graph, &self.problem, &self.bounds, &own.memos);
        options.checkpoint.as_ref().map_or(Ok(()), resume)
    }

    pub(crate) fn task(&self, options: &Options) -> Task<'_> {
        let (lower, upper) = (self.bounds.lower(), self.bounds.upper());
        Task {
            graph: &self.graph,
            problem: &self.problem,
            settings: options.settings,
            lower,
            upper,
        }
    }
}
