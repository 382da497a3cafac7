//! Connected layers, each of which separates those before it from those after it.
//!
//! The next layer must have the *border*: the neighbours of the last layer in what is left. A breadth-first search
//! from the border joins its pieces by the shortest paths first. A piece whose search runs dry lies in a pocket, and is dropped.
//! In a plane graph, that takes the faces along the last layer.
//!
//! Where rings are sought, a border takes in the whole of any rim that it touches, so that it closes round a hole. A layer
//! that is nearly one block is then cut down to that block.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::graph::{Graph, Vertex};
use crate::run::Run;

const NONE: usize = usize::MAX;

pub(super) struct Layers {
    pub sets: Vec<Vec<Vertex>>,
    /// The layer of each vertex. It is above all others for a vertex in none.
    pub of: Vec<usize>,
    /// For each layer, a bound on the disjoint paths across it.
    widths: Vec<usize>,
    /// What each counts for: 2 if it is a ring, and otherwise 1.
    pub weights: Vec<usize>,
}

/// How the search for a layer has reached a vertex.
#[derive(Clone, Copy)]
struct Mark {
    layer: usize,
    /// The place in the border from which it came.
    origin: usize,
    parent: Vertex,
}

impl Layers {
    /// `side` must be connected.
    pub(super) fn peel(graph: &Graph, side: Vec<Vertex>, seeks_rings: bool, run: &Run) -> Self {
        let (sets, widths, weights) = Default::default();
        let mut layers = Self { sets, of: vec![NONE; graph.order()], widths, weights };
        let mut marks = vec![Mark { layer: NONE, origin: 0, parent: 0 }; graph.order()];
        let mut next = layers.next(graph, side, seeks_rings, &mut marks);
        while next.0 > 0 && !run.stopped() {
            next.1.iter().for_each(|&v| layers.of[v] = layers.sets.len());
            layers.widths.push(next.0);
            layers.weights.push(1);
            let around = next.1.iter().flat_map(|&v| graph.neighbours(v)).copied();
            let border = around.filter(|&v| layers.of[v] == NONE).collect();
            layers.sets.push(next.1);
            next = layers.next(graph, border, seeks_rings, &mut marks);
        }

        for (layer, set) in
            layers.sets.iter_mut().enumerate().take_while(|_| seeks_rings && !run.stopped())
        {
            set.sort_unstable();
            let block = graph.induced(set).blocks().into_iter().max_by_key(Vec::len);
            if let Some(block) =
                block.filter(|block| block.len() >= 3 && 3 * block.len() > 2 * set.len())
            {
                set.iter().for_each(|&v| layers.of[v] = NONE);
                *set = block.into_iter().map(|v| set[v]).collect();
                set.iter().for_each(|&v| layers.of[v] = layer);
                layers.weights[layer] = 2;
            }
        }
        layers
    }

    /// The size of the next layer's border, whose vertices are `waiting`, and that layer.
    fn next(
        &self,
        graph: &Graph,
        mut waiting: Vec<Vertex>,
        seeks_rings: bool,
        marks: &mut [Mark],
    ) -> (usize, Vec<Vertex>) {
        let (layer, mut border) = (self.sets.len(), Vec::new());
        let onward =
            |v: Vertex| graph.neighbours(v).iter().copied().filter(|&w| self.of[w] == NONE);
        while let Some(v) = waiting.pop() {
            if marks[v].layer != layer {
                marks[v] = Mark { layer, origin: border.len(), parent: v };
                border.push(v);
                if seeks_rings && graph.is_on_rim(v) {
                    waiting.extend(onward(v).filter(|&w| graph.is_on_rim(w)));
                }
            }
        }

        let (mut pieces, mut links, mut frontier) =
            (UnionFind::new(border.len()), Vec::new(), border.clone());
        let mut survivor = 0;
        while let Some(&first) = frontier.first() {
            survivor = marks[first].origin;
            if frontier.iter().all(|&v| pieces.equiv(marks[v].origin, survivor)) {
                break;
            }
            // An edge within the frontier makes a shorter path than one beyond it.
            let mut beyond = Vec::new();
            for may_grow in [false, true] {
                for (u, v) in frontier.iter().flat_map(|&u| onward(u).map(move |v| (u, v))) {
                    if marks[v].layer == layer {
                        links.extend(
                            pieces.union(marks[u].origin, marks[v].origin).then_some([u, v]),
                        );
                    } else if may_grow {
                        marks[v] = Mark { parent: u, ..marks[u] };
                        beyond.push(v);
                    }
                }
            }
            frontier = beyond;
        }

        let is_kept = |&v: &Vertex| pieces.equiv(marks[v].origin, survivor);
        let mut set = Vec::from_iter(border.into_iter().filter(is_kept));
        let (width, ends) =
            (set.len(), Vec::from_iter(links.into_iter().flatten().filter(is_kept)));
        for mut v in ends {
            while marks[v].parent != v {
                set.push(v);
                v = std::mem::replace(&mut marks[v].parent, v);
            }
        }
        (width, set)
    }

    /// The run of layers that has the most room for a bound of `count`, if any has enough.
    pub(super) fn window(&self, count: usize) -> Option<Range<usize>> {
        let from = |start: usize| {
            let mut weight = 0;
            let last = self.weights[start..].iter().position(|own| {
                weight += own;
                weight >= count
            })?;
            let widths = &self.widths[start..=start + last];
            let room =
                widths.iter().min()?.checked_sub(count + usize::from(widths.len() < count))?;
            Some(((room, widths.iter().sum::<usize>()), start..start + widths.len()))
        };
        let starts = (0..self.sets.len()).filter(|&start| self.widths[start] >= count);
        starts.filter_map(from).max_by_key(|own| own.0).map(|own| own.1)
    }
}
