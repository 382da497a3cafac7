//! Under the PSD rule, a leaf goes, and so does a vertex of degree 2 whose neighbours can be joined in its
//! place. The number stays.
//!
//! A set of the smaller graph serves the larger. While its neighbour is white, a leaf changes no count, and
//! afterwards it is a component of its own. A force along a new edge runs along the path. Conversely, a set
//! can do without such a vertex: the neighbour that turns blue last takes its place.

use rustc_hash::FxHashSet;

use super::{Line, Step};
use crate::config::bounds::MOST_ALWAYS_SMOOTHED;
use crate::graph::{Graph, Vertex};
use crate::run::Budget;

pub(super) fn reduce(graph: &Graph, _: &Budget) -> Option<(Graph, Step)> {
    // On a lattice it would gain little, and take away the rim that crossing sets need.
    let few = graph.vertices().filter(|&v| graph.degree(v) <= 2).count();
    if graph.order() > MOST_ALWAYS_SMOOTHED && 4 * few <= graph.order() {
        return None;
    }
    let (mut step, mut lists) = (Step::on(graph), graph.adjacency().to_lists());
    let mut degrees = Vec::from_iter(lists.iter().map(Vec::len));
    let (mut waiting, mut added) = (Vec::from_iter(graph.vertices()), FxHashSet::default());
    while let Some(v) = waiting.pop() {
        if step.gone[v] || degrees[v] > 2 {
            continue;
        }
        lists[v].retain(|&w: &Vertex| !step.gone[w]);
        match lists[v][..] {
            [w] => {
                degrees[w] -= 1;
                waiting.push(w);
            }
            [a, b] if !graph.has_edge(a, b) && added.insert((a.min(b), a.max(b))) => {
                lists[a].push(b);
                lists[b].push(a);
            }
            _ => continue,
        }
        step.delete(&[v], Line::Smooth(v));
    }
    step.finish(&Graph::build(graph.order(), &Vec::from_iter(graph.edges().chain(added))))
}
