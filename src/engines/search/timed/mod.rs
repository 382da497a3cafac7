//! Z within T rounds, round by round: Wavefront's moves, with a clock.
//!
//! A member of the set is bought in the round in which a force first needs it. So a state is what
//! is white after a round, and what it cost. The next round is a set of forcers, each with a
//! *private* neighbour: one that is white, and in no other forcer's closed neighbourhood. Each
//! forces one of its own, and all else that is white in those neighbourhoods is bought. What is
//! white at the end is bought too. Every solution is such a list of rounds.
//!
//! **Pace.** A solution of size k makes n − k forces, and at most k in a round. Its forces, turned
//! round and run backwards, are a solution of the same size and rounds. So with no restraints, some
//! smallest solution makes half of its forces in the first ⌈T/2⌉ rounds. Together, these give the
//! forces that are *due* by the end of each round.
//!
//! **Haste.** Among the smallest solutions that keep that pace, take the most forces by the end of
//! round T, then by the end of round T − 1, and so on. No force of such a solution can be moved to
//! an earlier round, and none can be added for nothing. So no round is empty, each forcer is next
//! to something that turned blue in the round before, and no round leaves out a force that costs
//! nothing. The rest of such a solution is just as hasty after any other start that reaches the
//! same state as soon and as cheaply. So each state needs one visit.

mod counts;
mod walk;

use std::ops::ControlFlow::Continue;

use super::deepening::deepen_walks;
use super::orbits::orbits;
use super::vector::Isa;
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::graph::bits::Bits;
use crate::run::Run;
use walk::{Board, Walker};

pub(crate) const COVERS: Features = Features::of(&[Rounds, Include, Exclude]);
/// Where a solution can be run backwards.
pub(crate) const REVERSIBLE: Features = Features::of(&[Rounds]);
const MOST_VERTICES: usize = 256;

pub(crate) fn fits(graph: &Graph) -> bool {
    graph.order() <= MOST_VERTICES
}

/// The exact search, on a graph that [`fits`].
pub(crate) fn search(graph: &Graph, problem: &Problem, run: &Run) {
    let search = match (graph.order(), graph.max_degree()) {
        (..=64, ..=3) => search_with::<1, 2>,
        (..=64, ..=15) => search_with::<1, 4>,
        (..=64, _) => search_with::<1, 6>,
        (..=128, ..=3) => search_with::<2, 2>,
        (..=128, ..=15) => search_with::<2, 4>,
        (..=128, _) => search_with::<2, 7>,
        (..=MOST_VERTICES, _) => search_with::<4, 8>,
        _ => return,
    };
    search(graph, problem, run);
}

/// As [`search`], for a problem with no restraint. A verifier runs the rounds itself.
pub(crate) fn prove(graph: &Graph, problem: &Problem, run: &Run) -> Option<Proof> {
    search(graph, problem, run);
    run.has_claim().then(|| Proof::witness(run.own_lower(), Evidence::Haste))
}

fn search_with<const WORDS: usize, const DIGITS: usize>(
    graph: &Graph,
    problem: &Problem,
    run: &Run,
) {
    let board = Board::<WORDS> {
        isa: Isa::widest(),
        neighbours: Bits::neighbourhoods(graph),
        closed: Bits::closed_neighbourhoods(graph),
        orbits: orbits(graph, problem, run),
        included: problem.include.iter().copied().collect(),
        excluded: problem.exclude.iter().copied().collect(),
    };
    deepen_walks(run, |size, share| {
        if size < problem.include.len() {
            return Continue(());
        }
        let due = forces_due(graph, problem, size);
        Walker::<WORDS, DIGITS>::new(&board, size, &due, share).start()
    });
}

/// The forces that are due by the end of each round from 0 on, for a solution of `size`.
fn forces_due(graph: &Graph, problem: &Problem, size: usize) -> Vec<usize> {
    let rounds = problem.rounds.unwrap_or(usize::MAX).min(graph.order());
    let forces = graph.order().saturating_sub(size);
    let half = if REVERSIBLE.covers(problem) { forces.div_ceil(2) } else { 0 };

    let due = |round: usize| {
        let towards = |goal: usize, by: usize| goal.saturating_sub(by.saturating_sub(round) * size);
        towards(forces, rounds).max(towards(half, rounds.div_ceil(2)))
    };
    (0..=rounds).map(due).collect()
}
