//! The corners and sides of a lattice, from the graph alone. On any other graph they are just vertices and paths.

use std::cmp::Reverse;

use fastrand::Rng;
use indexmap::IndexMap;
use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::config::plan::{CORNER_BALL, CORNERS, INLAND_COST, MOST_CORNER_TRIES};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

const BYTES_PER_EDGE: usize = 100;

pub(crate) struct Rim {
    /// The graph, with edges that cost less on the rim.
    roads: UnGraph<(), u32>,
    /// The sharpest first.
    pub corners: Vec<Vertex>,
}

impl Rim {
    /// A corner has less room around it than any vertex nearby. `None` if there is no memory for this.
    pub(crate) fn new(graph: &Graph, rng: &mut Rng, run: &Run) -> Option<Self> {
        (graph.size() < 1 << 14 || run.has_room(graph.size() * BYTES_PER_EDGE)).then_some(())?;
        let cost = |v: Vertex| match graph.closed_neighbours(v).position(|w| graph.is_on_rim(w)) {
            Some(0) => 1,
            Some(_) => 2,
            None => INLAND_COST,
        };
        let costs = Vec::from_iter(graph.vertices().map(cost));
        let mut roads = UnGraph::from_edges(
            graph.edges().map(|(u, v)| (u as u32, v as u32, costs[u] + costs[v])),
        );
        (roads.node_count()..graph.order()).for_each(|_| _ = roads.add_node(()));

        let tried = rng
            .choose_multiple(graph.vertices().filter(|&v| graph.is_on_rim(v)), MOST_CORNER_TRIES);
        let sharpness = |&v: &Vertex| (v, (nearest(graph, v).values().sum::<usize>(), v));
        let sharpness =
            FxHashMap::from_iter(tried.iter().take_while(|_| !run.stopped()).map(sharpness));
        let mut corners = Vec::from_iter(sharpness.keys().copied());
        corners.sort_unstable_by_key(|v| Reverse(sharpness[v]));
        let is_sharpest =
            |v: &Vertex| nearest(graph, *v).keys().all(|w| sharpness.get(w) <= sharpness.get(v));
        Some(Self {
            roads,
            corners: corners.into_iter().filter(is_sharpest).take(CORNERS).collect(),
        })
    }

    /// A short path from one end to the other that keeps to the rim. It may end early if the run stops.
    pub(crate) fn side(&self, ends: [Vertex; 2], run: &Run) -> Vec<Vertex> {
        let [start, end] = ends.map(NodeIndex::new);
        let is_end = |v: NodeIndex| v == end || v.index().is_multiple_of(4096) && run.stopped();
        let path = petgraph::algo::astar(&self.roads, start, is_end, |edge| *edge.weight(), |_| 0);
        path.map_or(vec![ends[0]], |(_, path)| path.into_iter().map(NodeIndex::index).collect())
    }
}

/// The first vertices of a breadth-first search, with their distances.
fn nearest(graph: &Graph, centre: Vertex) -> IndexMap<Vertex, usize, FxBuildHasher> {
    let mut reached = IndexMap::from_iter([(centre, 0)]);
    for next in 0..CORNER_BALL {
        let Some((&u, &distance)) = reached.get_index(next).filter(|_| reached.len() < CORNER_BALL)
        else {
            break;
        };
        graph
            .neighbours(u)
            .iter()
            .take(CORNER_BALL)
            .for_each(|&v| _ = reached.entry(v).or_insert(distance + 1));
    }
    reached.truncate(CORNER_BALL);
    reached
}
