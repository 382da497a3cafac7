//! Clique covers.
//!
//! Two forces along edges of one clique would each wait for the other, even under the PSD rule. So if c cliques cover every
//! edge there are at most c forces, and Z ≥ n − c. That is tight on king's graphs, and on many line
//! graphs.

use fastrand::Rng;

use crate::engines::descriptor::{Engine, Prover, Role, only_if};
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Feature::Psd, Features};
use crate::graph::{Graph, Vertex};
use crate::run::{Run, Tunable, Watch};

pub(super) const COVERS: Features = Features::CONDITIONS.and(&[Psd]);
const BYTES_PER_EDGE: usize = 100;

const TRIES: Tunable =
    Tunable::new("cliques.tries", 3.0, [1.0, 1e6], "the greedy covers that are tried");

pub(super) const ENGINE: Engine = Engine {
    summary: "A lower bound: the order less the number of cliques that cover the edges.",
    covers: &[COVERS],
    // It gives up at once on most graphs.
    weight: |task| only_if(!task.is_tree_like(), if task.is_small() { 0.5 } else { 30.0 }),
    options: &[TRIES],
    evidence: Some(Prover::BY_DEFINITION),
    ..Engine::new("cliques", Role::Bound, |task, run| prove(task.graph, run))
};

pub(crate) fn prove(graph: &Graph, run: &Run) -> Option<Proof> {
    let (mut rng, mut watch, mut best) = (run.rng(), Watch::new(run), None);
    if graph.size() > 1 << 14 && !run.has_room(graph.size() * BYTES_PER_EDGE) {
        return None;
    }
    let edges = graph.edges().take_while(|_| !watch.must_stop());
    let mut edges: Vec<_> = edges.map(|(u, v)| (shared(graph, u, v).len(), u, v)).collect();

    for _ in (0..run.tuned_count(&TRIES)).take_while(|_| !run.stopped()) {
        // An edge that few cliques hold decides which of them are needed.
        rng.shuffle(&mut edges);
        edges.sort_by_key(|edge| edge.0);
        let Some(cliques) = cover(graph, &edges, &mut rng, run) else { break };
        let lower = graph.order().saturating_sub(cliques.len());
        if lower > run.lower() {
            let groups = cliques.into_iter().map(|clique| (clique.clone(), clique)).collect();
            best = Some(Proof::witness(lower, Evidence::Groups(groups)));
        }
        run.raise(lower);
    }
    best
}

fn shared(graph: &Graph, u: Vertex, v: Vertex) -> Vec<Vertex> {
    let (u, v) = if graph.degree(u) < graph.degree(v) { (u, v) } else { (v, u) };
    graph.neighbours(u).iter().copied().filter(|&w| graph.has_edge(v, w)).collect()
}

/// A greedy cover. `None` if it is far too large to raise the bound, or the run ends.
fn cover(
    graph: &Graph,
    edges: &[(usize, Vertex, Vertex)],
    rng: &mut Rng,
    run: &Run,
) -> Option<Vec<Vec<Vertex>>> {
    let arc = |u, v| graph.adjacency().arc_number(u, v);
    let (mut holders, mut cliques) = (vec![0_u32; 2 * graph.size()], Vec::new());
    for &(_, u, v) in edges {
        if holders[arc(u, v)] > 0 {
            continue;
        } else if cliques.len() > 2 * graph.order() || run.stopped() {
            return None;
        }

        let (mut clique, mut candidates) = (vec![u, v], shared(graph, u, v));
        while !candidates.is_empty() {
            let new_edges = |w: Vertex| {
                let is_new = |&&x: &&Vertex| graph.has_edge(w, x) && holders[arc(w, x)] == 0;
                clique.iter().chain(&candidates).filter(is_new).count()
            };
            let best = candidates.iter().copied().max_by_key(|&w| (new_edges(w), rng.u32(..)))?;
            candidates.retain(|&w| graph.has_edge(best, w));
            clique.push(best);
            if clique.len() % 16 == 0 && run.stopped() {
                return None;
            }
        }
        arcs(&clique).for_each(|(u, v)| holders[arc(u, v)] += 1);
        cliques.push(clique);
    }

    cliques.retain(|clique| {
        let is_needed = arcs(clique).any(|(u, v)| holders[arc(u, v)] == 1);
        arcs(clique).for_each(|(u, v)| holders[arc(u, v)] -= u32::from(!is_needed));
        is_needed
    });
    holders.iter().all(|&count| count > 0).then_some(cliques)
}

fn arcs(clique: &[Vertex]) -> impl Iterator<Item = (Vertex, Vertex)> {
    clique.iter().flat_map(move |&u| clique.iter().filter(move |&&v| v != u).map(move |&v| (u, v)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forcing::Problem;
    use crate::oracle;
    use crate::testing::{assert_sound, fresh_run};

    fn intersections(sets: &[Vec<usize>]) -> Graph {
        let pairs = (0..sets.len()).flat_map(|u| (0..u).map(move |v| (u, v)));
        let meet = |&(u, v): &(Vertex, Vertex)| sets[u].iter().any(|x| sets[v].contains(x));
        Graph::from_edges(sets.len(), pairs.filter(meet)).unwrap()
    }

    #[test]
    fn it_never_passes_brute_force_on_line_graphs_and_is_often_tight() {
        let mut tight = 0;
        for (base, _, _) in oracle::cases(93, 600, 6) {
            let graph =
                intersections(&base.edges().take(11).map(|(u, v)| vec![u, v]).collect::<Vec<_>>());
            assert_sound(&graph, &Problem::new(), |run| {
                prove(&graph, run);
                tight += usize::from(
                    graph.size() > 6
                        && Some(run.lower()) == oracle::minimum(&graph, &Problem::new()),
                );
            });
        }
        assert!(tight >= 10, "{tight}");
    }

    #[test]
    fn it_is_tight_on_kings_graphs() {
        let corners = |v: usize| [0, 1, 100, 101].map(|step| v / 9 * 100 + v % 9 + step).to_vec();
        let graph = intersections(&(0..9 * 13).map(corners).collect::<Vec<_>>());
        let run = fresh_run(&graph, &Problem::new()).unwrap();
        prove(&graph, &run);
        assert_eq!(run.lower(), 9 + 13 - 1);
    }
}
