//! Shapes and scenarios, by branch and bound on Wavefront's diagram of all small solutions.
//! Bergman et al. (2016) branch on relaxed decision diagrams; this one is exact for the closure.
//!
//! The diagram knows one closure and nothing else, so it pays where the rest costs little. The search
//! decides vertices, in or out. At each node the diagram gives the exact least size under those
//! decisions, with what they imply. The shape, or else a missed fort, gives the next vertex to decide.

mod paths;

use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;
use parking_lot::Mutex;

use super::common::deepening::{Finding, Share, Walk, share_walk};
use super::wavefront::diagram::{self, Diagram, Move, Reach, survey};
use crate::config::depth_first::DIAGRAM_SPLIT;
use crate::engines::common::separator::Separator;
use crate::engines::descriptor::{Engine, Memory, Prover, Role};
use crate::engines::task::Task;
use crate::engines::wavefront::beam::{self, Beam};
use crate::evidence::{Proof, Tree};
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::bits::{Bits, MOST_VERTICES, deeper, with_words};
use crate::graph::{Graph, Vertex};
use crate::run::{Run, Tunable};
use paths::{Decisions, Paths};

const EFFORT: Tunable = Tunable::new(
    "diagram-beam.effort",
    2000.0,
    [1.0, 1e9],
    "the moves that a search may visit, for each unit of the beam's width",
);

pub(super) const ENGINE: Engine = Engine {
    summary: "For connected, total and controlling sets: branch and bound on the few closures that lead to a small solution.",
    covers: &[Features::ROWS.union(Features::SHAPES).and(&[Tolerate, Leaks, Control])],
    fits: ("up to 4,096 vertices", |graph, _| graph.order() <= MOST_VERTICES),
    // A shape costs most where the degrees are low or uneven, and the diagram then grows large.
    weight: |task| match is_wanted(task) {
        false => 0.0,
        true if task.is_tree_like() => 0.5,
        true if task.has_similar_degrees() => 8.0,
        true => 2.0,
    },
    counters: &["states"],
    evidence: Some(Prover::BY_LEMMA),
    is_parallel: true,
    memory: Memory::Exponential,
    ..Engine::new(
        "diagram",
        Role::Exact,
        |task, run| with_words!(task.graph.order(), WORDS in 3..=64 => search::<WORDS>(task, run)),
    )
};

pub(super) const BEAM: Engine = Engine {
    summary: "Finds sets as `diagram` does, among the most promising closures alone.",
    covers: ENGINE.covers,
    fits: ENGINE.fits,
    weight: ENGINE.weight,
    options: &[EFFORT],
    counters: &["states"],
    ..Engine::new(
        "diagram-beam",
        Role::Heuristic,
        |task, run| with_words!(task.graph.order(), WORDS in 3..=64 => beam::<WORDS>(task, run)),
    )
};

/// Whether it takes the task, and has a shape or a second closure to look for.
pub(super) fn is_wanted(task @ &Task { graph, problem, .. }: &Task) -> bool {
    (problem.connected || problem.total || problem.has(Control))
        && ENGINE.takes(graph, problem)
        && task.is_in_reach(192)
}

/// The closure whose diagram is searched. Control's second has the longer rows, so it needs more.
fn hardest_run(problem: &Problem) -> Problem {
    problem.second_closure().unwrap_or_else(|| problem.one_run())
}

fn search<const WORDS: usize>(
    &Task { graph, problem, is_logged, .. }: &Task,
    run: &Run,
) -> Option<Proof> {
    if is_logged {
        return prove::<WORDS>(graph, problem, run);
    }
    survey::<WORDS>(graph, &hardest_run(problem), Reach::Whole, run, |size, diagram| {
        run.raise(size);
        match find(graph, problem, diagram, size, usize::MAX, None, run) {
            Finding::Set(set) => drop(run.offer(&set)),
            Finding::Nothing => run.raise(size + 1),
            Finding::Unknown => return Break(()),
        }
        Continue(())
    });
    None
}

/// As [`search`], with the diagram and the tree of the last size that failed.
fn prove<const WORDS: usize>(graph: &Graph, problem: &Problem, run: &Run) -> Option<Proof> {
    diagram::prove::<WORDS>(graph, &hardest_run(problem), run, |size, diagram| {
        let nodes =
            Mutex::new(Vec::from_iter(diagram.states.is_empty().then_some(((0, true), None))));
        match find(graph, problem, diagram, size, usize::MAX, Some(&nodes), run) {
            Finding::Nothing => {}
            Finding::Set(set) => return (run.offer(&set), None).1,
            Finding::Unknown => return None,
        }

        let (mut nodes, mut tree) = (nodes.into_inner(), Tree::new());
        nodes.sort_by_key(|&(place, _)| place);
        nodes.into_iter().for_each(|(_, decided)| tree.push(decided));
        Some(tree.into_list())
    })
}

/// The subtrees that were met so far and whether it is above them, which sort into preorder, and
/// the vertex that a node decides.
type Node = ((u32, bool), Option<Vertex>);

/// Looks for sets in the diagram of a beam of each width.
fn beam<const WORDS: usize>(task: &Task, run: &Run) -> Option<Proof> {
    let (Task { graph, problem, .. }, mut rng) = (task, run.rng());
    // The narrowest beams seldom hold a set of the right shape.
    for width in beam::widths(task, run).skip(3).take_while(|_| !run.stopped()) {
        let reach = Reach::Beam(Beam { width, salt: rng.u64(..) });
        let effort = width * run.tuned_count(&EFFORT);
        survey::<WORDS>(graph, &hardest_run(problem), reach, run, |size, diagram| {
            if let Finding::Set(set) = find(graph, problem, diagram, size, effort, None, run) {
                run.offer(&set);
            }
            if size + 1 < run.upper() { Continue(()) } else { Break(()) }
        });
    }
    None
}

/// A solution of at most `size`. Each thread gives up once it has visited `effort` moves.
fn find<const WORDS: usize>(
    graph: &Graph,
    problem: &Problem,
    diagram: &Diagram<WORDS>,
    size: usize,
    effort: usize,
    log: Option<&Mutex<Vec<Node>>>,
    run: &Run,
) -> Finding {
    if diagram.states.is_empty() || size < run.lower() && log.is_none() {
        return Finding::Nothing;
    }
    let [inside, outside] =
        [&problem.include, &problem.exclude].map(|set| set.iter().copied().collect());
    let neighbours = &Bits::<WORDS>::neighbourhoods(graph);
    share_walk(run, |share| {
        let paths = Paths::new(graph, &hardest_run(problem), diagram, size);
        let separator = problem.has_scenarios().then(|| Separator::new(graph, problem));
        let nodes = log.map(|_| Vec::new());
        let mut brancher =
            Brancher { problem, separator, neighbours, paths, share, effort, nodes, run };
        let walk = brancher.branch(&diagram.moves, Decisions { inside, outside }, 0);
        log.into_iter().zip(brancher.nodes).for_each(|(log, own)| log.lock().extend(own));
        walk
    })
}

struct Brancher<'a, 'b, const WORDS: usize> {
    problem: &'a Problem,
    separator: Option<Separator<'a>>,
    neighbours: &'a [Bits<WORDS>],
    paths: Paths<'a, WORDS>,
    share: &'a mut Share<'b>,
    effort: usize,
    nodes: Option<Vec<Node>>,
    run: &'a Run,
}

impl<const WORDS: usize> Brancher<'_, '_, WORDS> {
    fn branch(&mut self, moves: &[Move], mut decisions: Decisions<WORDS>, depth: usize) -> Walk {
        if depth == DIAGRAM_SPLIT && !self.share.takes_subtree()? {
            return Continue(());
        }
        if moves.len() > 1 << 16 && !self.run.has_room(size_of_val(moves)) {
            return Break(None);
        }

        let mut moves = moves.to_vec();
        loop {
            self.share.count_slow_node()?;
            self.effort = self.effort.checked_sub(moves.len()).map_or(Break(None), Continue)?;
            let Some(shaped) = self.shaped(decisions) else { return self.log(None, depth) };
            let Some(narrowed) = self.paths.narrow(&mut moves, shaped) else {
                return self.log(None, depth);
            };
            decisions = narrowed;
            if self.shaped(narrowed) == Some(narrowed) {
                break;
            }
        }

        let set = self.paths.smallest_set(&moves, decisions, self.neighbours);
        let next = self.next_vertex(set, decisions).map(Bits::<WORDS>::only);
        let Some(next) = next.or_else(|| self.missed_fort(set, decisions.outside)) else {
            return Break(Some(set.iter().collect()));
        };
        self.log(next.first(), depth)?;
        let Some(v) = next.first() else { return Continue(()) };
        let Decisions { inside, outside } = decisions;
        deeper::<WORDS, _>(|| {
            self.branch(&moves, Decisions { inside: inside.with(v), outside }, depth + 1)?;
            self.branch(&moves, Decisions { inside, outside: outside.with(v) }, depth + 1)
        })
    }

    /// Enters a node. Every worker walks those above the subtrees, and the first enters them.
    fn log(&mut self, decided: Option<Vertex>, depth: usize) -> Walk {
        let is_above = depth < DIAGRAM_SPLIT;
        if let Some(nodes) = self.nodes.as_mut().filter(|_| !is_above || self.share.worker() == 0) {
            nodes.push(((self.share.met() as u32, is_above), decided));
        }
        Continue(())
    }

    /// Other vertices than `set` and those `outside`, of which a solution needs one. `None` if `set`
    /// finishes in every scenario. Each thread gets the same answer.
    fn missed_fort(&mut self, set: Bits<WORDS>, outside: Bits<WORDS>) -> Option<Bits<WORDS>> {
        let [members, outside] = [set, outside].map(|set| Vec::from_iter(set.iter()));
        let row = self.separator.as_mut()?.short_row(
            &members,
            &outside,
            &mut Rng::with_seed(0),
            &|| false,
        )?;
        Some(row.columns.into_iter().collect::<Bits<WORDS>>() - set)
    }

    /// The parts of `set` that need another neighbour in it.
    fn stranded(&self, set: Bits<WORDS>) -> impl Iterator<Item = Bits<WORDS>> {
        let Problem { connected, total, .. } = *self.problem;
        set.components(self.neighbours)
            .filter(move |&part| connected && part != set || total && part.is_single())
    }

    /// The decisions with what the shape implies, or `None` if it cannot be had.
    fn shaped(
        &self,
        Decisions { mut inside, mut outside }: Decisions<WORDS>,
    ) -> Option<Decisions<WORDS>> {
        let all = Bits::<WORDS>::below(self.neighbours.len());
        loop {
            let before = Decisions { inside, outside };
            if let Some(root) = inside.first().filter(|_| self.problem.connected) {
                outside =
                    all - (all - outside).reached_from(Bits::<WORDS>::only(root), self.neighbours);
            }
            if self.problem.total {
                outside = outside | (all - (all - outside).around(self.neighbours));
            }
            for part in self.stranded(before.inside) {
                let exits = part.around(self.neighbours) - part - outside;
                inside = if exits.is_single() { inside | exits } else { inside };
            }

            if inside.meets(outside) {
                return None;
            } else if before == (Decisions { inside, outside }) {
                return Some(before);
            }
        }
    }

    /// An open vertex in or next to the stranded part of `set` that has the fewest ways out. `None`
    /// if the set has the right shape.
    fn next_vertex(
        &self,
        set: Bits<WORDS>,
        Decisions { inside, outside }: Decisions<WORDS>,
    ) -> Option<Vertex> {
        let exits = |part: Bits<WORDS>| part.around(self.neighbours) - part - outside;
        let ways_out = |&part: &Bits<WORDS>| exits(part).len() + 2 * (part - inside).len();
        let part = self.stranded(set).min_by_key(ways_out)?;
        let open = if (part - inside).is_empty() { exits(part) } else { part - inside };
        debug_assert!(!open.is_empty());
        open.first()
    }
}
