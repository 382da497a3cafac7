//! The exact pathwidth of dense minors: the best lower bound on dense, irregular graphs (Barioli et al. 2013).
//!
//! List the forcers in the order in which they force, and then the other vertices. At each point
//! the neighbours of what is listed are blue, and each that is not yet listed ends a chain of its
//! own. So that border never has more than Z vertices: Z ≥ vertex separation = pathwidth, which no
//! minor exceeds. Contracting removes the vertices of low degree that swamp every other search.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::minor::Minor;
use crate::config::bounds::TRIES_AT_FULL_ORDER;
use crate::engines::descriptor::{Engine, Prover, Role};
use crate::evidence::lines::Evidence;
use crate::evidence::{Proof, write_level};
use crate::forcing::Features;
use crate::graph::Graph;
use crate::graph::bits::Bits;
use crate::run::{Run, Tunable};

/// A larger graph is contracted to this width.
type SmallSet = Bits<3>;
const MOST_VERTICES: usize = SmallSet::CAPACITY;

pub(super) const COVERS: Features = Features::CONDITIONS;

const MINORS: Tunable = Tunable::new(
    "pathwidth.minors",
    4.0,
    [1.0, 1e3],
    "the minors of each order, of which the densest is searched",
);

pub(super) const ENGINE: Engine = Engine {
    summary: "A lower bound for dense, irregular graphs: the exact pathwidth of dense minors.",
    covers: &[COVERS],
    weight: |task| match task.is_nearly_a_tree() {
        true => 0.1,
        false if task.is_small() => 0.3,
        false => 1.0,
    },
    options: &[MINORS],
    counters: &["minors"],
    evidence: Some(Prover::BY_LEMMA),
    ..Engine::new("pathwidth", Role::Relaxation, |task, run| {
        search(task.graph, task.is_logged, run)
    })
};

/// Tries larger and larger minors against the lower bound, until none is worth trying. The evidence is
/// the states of the last search that failed.
fn search(graph: &Graph, is_logged: bool, run: &Run) -> Option<Proof> {
    let most = graph.order().min(MOST_VERTICES);
    let (mut order, mut rng, mut failures, mut proof) = (0, run.rng(), 0, None);
    while failures < TRIES_AT_FULL_ORDER {
        order = order.max(run.lower() + 2).min(most);
        let Some((dense, minor)) = dense_minor(graph, order, &mut rng, run) else { break };
        run.count("minors", 1);
        loop {
            let (width, mut states) = (run.lower(), Vec::new());
            let mut keep =
                |state: SmallSet| states.extend(state.words().iter().filter(|_| is_logged));
            match VertexSeparation::new(&dense, width).fits(&mut keep, run) {
                None => return proof,
                Some(true) => break,
                Some(false) if is_logged => {
                    let stride = MOST_VERTICES / 64;
                    let mut list = write_level(0, (&[states], stride), dense.order(), run);
                    if run.is_over() {
                        return proof;
                    }
                    list.end_list();
                    proof =
                        Some(Proof::spooled(width + 1, Evidence::Width(minor.branches()), list));
                }
                Some(false) => {}
            }
            run.raise(width + 1);
        }
        failures += usize::from(order == most);
        order += 1 + order / 64;
    }
    proof
}

/// The minor with the most edges, of several that have this order. `None` if the run stops.
fn dense_minor(graph: &Graph, order: usize, rng: &mut Rng, run: &Run) -> Option<(Graph, Minor)> {
    let minors = (0..run.tuned_count(&MINORS)).map_while(|_| {
        let mut minor = Minor::new(graph, rng);
        while minor.order > order && !run.stopped() {
            minor.contract(rng);
        }
        (!run.stopped()).then(|| (minor.to_graph(), minor))
    });
    minors.max_by_key(|(dense, _)| dense.size())
}

/// A depth-first search for an order whose border never passes `width`.
struct VertexSeparation {
    /// The closed neighbourhoods.
    closed: Vec<SmallSet>,
    width: usize,
}

impl VertexSeparation {
    fn new(graph: &Graph, width: usize) -> Self {
        Self { closed: SmallSet::closed_neighbourhoods(graph), width }
    }

    /// Whether the pathwidth is at most `width`, or `None` if the run ends first. `keep` sees each
    /// state.
    fn fits(&self, keep: &mut impl FnMut(SmallSet), run: &Run) -> Option<bool> {
        // A state is what the listed vertices cover. It fixes them, since they are kept maximal.
        let mut seen = FxHashSet::<SmallSet>::default();
        let mut stack = vec![(SmallSet::EMPTY, (0..self.closed.len() as u8).collect::<Vec<u8>>())];
        while let Some((covered, unlisted)) = stack.pop() {
            let is_full = seen.len() + MOST_VERTICES > seen.capacity() && seen.len() > 1 << 14;
            if run.stopped()
                || is_full && !run.has_room(3 * seen.capacity() * size_of::<SmallSet>())
            {
                return None;
            }
            if unlisted.len() <= self.width + 1 {
                return Some(true);
            }
            keep(covered);

            let listed = self.closed.len() - unlisted.len();
            let first_child = stack.len();
            for &v in &unlisted {
                let covered = covered | self.closed[usize::from(v)];
                if covered.len() - listed - 1 <= self.width && seen.insert(covered) {
                    let (closed, rest) = self.list_free_vertices(covered, &unlisted);
                    if closed == covered || seen.insert(closed) {
                        stack.push((closed, rest));
                    }
                }
            }
            // The child with the smallest border comes off first.
            stack[first_child..]
                .sort_by_key(|(covered, rest)| std::cmp::Reverse(covered.len() + rest.len()));
        }
        Some(false)
    }

    /// Lists each vertex that covers at most one more, and so does not widen the border. The
    /// border's size is submodular, so listing such a vertex early never hurts.
    fn list_free_vertices(&self, mut covered: SmallSet, unlisted: &[u8]) -> (SmallSet, Vec<u8>) {
        let mut rest = unlisted.to_vec();
        loop {
            let before = covered;
            rest.retain(|&v| {
                let wider = covered | self.closed[usize::from(v)];
                let is_free = wider.len() <= covered.len() + 1;
                covered = if is_free { wider } else { covered };
                !is_free
            });
            if covered == before {
                return (covered, rest);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forcing::Problem;
    use crate::oracle;
    use crate::testing::{assert_sound, fresh_run};

    fn vertex_separation(graph: &Graph) -> usize {
        let mut best = vec![0; 1 << graph.order()];
        for set in 1..best.len() {
            let holds = |v: &usize| set >> v & 1 == 1;
            let border = graph
                .vertices()
                .filter(|v| !holds(v) && graph.neighbours(*v).iter().any(holds))
                .count();
            best[set] = graph
                .vertices()
                .filter(holds)
                .map(|v| best[set ^ 1 << v])
                .min()
                .unwrap()
                .max(border);
        }
        best[best.len() - 1]
    }

    #[test]
    fn the_search_decides_pathwidth_and_the_bound_holds() {
        for (graph, _, _) in oracle::cases(31, 1000, 11).filter(|case| case.0.order() > 0) {
            let (problem, width) = (Problem::new(), vertex_separation(&graph));
            let run = fresh_run(&graph, &problem).unwrap();
            for guess in 0..=width {
                assert_eq!(
                    VertexSeparation::new(&graph, guess).fits(&mut |_| (), &run),
                    Some(guess == width),
                    "{graph:?}"
                );
            }
            assert_sound(&graph, &problem, |run| {
                drop(search(&graph, false, run));
                assert_eq!(run.lower(), width);
            });
        }
    }
}
