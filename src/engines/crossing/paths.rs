//! The most disjoint paths from one layer to a later one, as a flow with a capacity of 1 at each vertex.
//!
//! Each phase grows a breadth-first tree from every free vertex of the first layer, and augments along each tree that
//! reaches the last. The trees are disjoint, so a few phases find nearly all the paths.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::layers::Layers;
use crate::graph::{Graph, Vertex};
use crate::run::{Run, Watch};

const NONE: usize = usize::MAX;

pub(super) fn across(
    graph: &Graph,
    layers: &Layers,
    window: Range<usize>,
    enough: usize,
    run: &Run,
) -> Vec<Vec<Vertex>> {
    let (sources, last) = (&layers.sets[window.start], window.end - 1);
    // For a vertex on a path, the one before it, or itself if it is the first.
    let (mut before, mut ends, mut watch) =
        (vec![NONE; graph.order()], Vec::new(), Watch::new(run));
    loop {
        // To enter a vertex of a path is to go on from the one before it, which must then find another way.
        let exit = |before: &[usize], v: Vertex| if before[v] == NONE { v } else { before[v] };
        let (mut parent, mut is_done) = (vec![NONE; graph.order()], vec![false; sources.len()]);
        sources.iter().for_each(|&v| parent[v] = v);
        let free = sources.iter().copied().enumerate().filter(|&(_, v)| before[v] == NONE);
        let (mut queue, count) = (VecDeque::from_iter(free), ends.len());

        while let Some((tree, entered)) = queue.pop_front().filter(|_| !watch.must_stop()) {
            if is_done[tree] {
                continue;
            } else if layers.of[entered] == last && before[entered] == NONE {
                is_done[tree] = true;
                ends.push(entered);
                let mut v = entered;
                while parent[v] != v {
                    let u = exit(&before, parent[v]);
                    before[v] = if u == v { NONE } else { u };
                    v = parent[v];
                }
                before[v] = v;
                continue;
            }
            for v in graph.closed_neighbours(exit(&before, entered)) {
                if parent[v] == NONE && layers.of[v] > window.start {
                    parent[v] = entered;
                    queue.push_back((tree, v));
                }
            }
        }
        if ends.len() == count || ends.len() >= enough {
            let path = |&end: &Vertex| {
                std::iter::successors(Some(end), |&v| Some(before[v]).filter(|&u| u != v)).collect()
            };
            // A ring need not separate as its whole layer did.
            let crosses = |path: &Vec<Vertex>| {
                FxHashSet::from_iter(
                    path.iter().map(|&v| layers.of[v]).filter(|layer| window.contains(layer)),
                )
                .len()
                    == window.len()
            };
            return ends.iter().map(path).filter(crosses).collect();
        }
    }
}
