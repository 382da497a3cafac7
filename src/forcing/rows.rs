//! A rule on a graph, as rows.
//!
//! Each vertex owns one row. A row *needs* its owner or nothing, and *watches* some vertices. Once
//! all that it needs is blue, and from 1 to k of what it watches are white, those turn blue.

use super::equations::has_equation;
use super::problem::Problem;
use super::rules::Equations;
use crate::graph::{Adjacency, Graph, Vertex};

#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    /// What each row watches. Its arcs are the possible forces.
    pub watched: &'a Adjacency,
    /// The rows that watch each vertex.
    pub watchers: &'a Adjacency,
    pub needs_owner: bool,
    /// The most vertices that a row forces at once. It is k, or the order if that is less.
    pub most: usize,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(graph: &'a Graph, problem: &Problem) -> Self {
        let rule = problem.rule.definition();
        let lists = if rule.reads_loops { graph.adjacency_with_loops() } else { graph.adjacency() };
        let most = problem.k.min(graph.order().max(1));
        Self { watched: lists, watchers: lists, needs_owner: rule.needs_owner, most }
    }

    /// Sets each row's count of white vertices, for a start with none blue. A vertex that does not
    /// propagate gets one that never falls to k.
    pub(super) fn count_watched(self, problem: &Problem, counts: &mut [usize]) {
        match &problem.zero_injection {
            None => (0..counts.len()).for_each(|u| counts[u] = self.watched.of(u).len()),
            Some(buses) => {
                counts.fill(usize::MAX);
                buses.iter().for_each(|&u| counts[u] = self.watched.of(u).len());
            }
        }
    }

    /// Whether a row forces, given its owner's colour and how much of what it watches is white.
    #[inline]
    pub(crate) fn fires(self, is_blue: bool, white: usize) -> bool {
        (is_blue || !self.needs_owner) && (1..=self.most).contains(&white)
    }

    /// What the row of `u` needs or watches. All of it is blue once the row has forced.
    #[inline]
    pub(crate) fn involved(self, u: Vertex) -> impl Iterator<Item = Vertex> + Clone + 'a {
        self.needs_owner.then_some(u).into_iter().chain(self.watched.of(u).iter().copied())
    }

    /// The rows that need or watch `v`.
    #[inline]
    pub(crate) fn involving(self, v: Vertex) -> impl Iterator<Item = Vertex> + Clone + 'a {
        self.needs_owner.then_some(v).into_iter().chain(self.watchers.of(v).iter().copied())
    }

    pub(crate) fn most_watched(self) -> usize {
        (0..self.watched.order()).map(|u| self.watched.of(u).len()).max().unwrap_or(0)
    }

    /// Whether the cheapest way to let `u` force buys `u` itself. A vertex that no row watches can
    /// only be bought, and that is then its move.
    #[inline]
    pub(crate) fn move_buys_owner(self, u: Vertex) -> bool {
        self.needs_owner || self.watchers.of(u).is_empty()
    }
}

/// The rows of a problem with their own lists, where only the zero-injection buses have any. Under the
/// equations `single`, such a row needs nothing and watches its own bus too.
pub(crate) struct GridRows(Option<[Adjacency; 2]>);

impl GridRows {
    pub(crate) fn new(graph: &Graph, problem: &Problem) -> Self {
        let is_single = problem.equations != Equations::Observed;
        Self((problem.zero_injection.is_some() || is_single).then(|| {
            let has_row = has_equation(graph, problem);
            let near = |v| graph.closed_neighbours(v).skip(usize::from(!is_single));
            let watched =
                graph.vertices().map(|z| near(z).filter(|_| has_row[z]).collect::<Vec<_>>());
            let watchers = graph.vertices().map(|v| near(v).filter(|&z| has_row[z]));
            [Adjacency::of_lists(watched).sorted(), Adjacency::of_lists(watchers).sorted()]
        }))
    }

    pub(crate) fn rows<'a>(&'a self, graph: &'a Graph, problem: &Problem) -> Rows<'a> {
        let rows = Rows::new(graph, problem);
        let Some([watched, watchers]) = &self.0 else { return rows };
        Rows { watched, watchers, needs_owner: problem.equations == Equations::Observed, ..rows }
    }
}
