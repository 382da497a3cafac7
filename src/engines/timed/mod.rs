//! Z within T rounds, round by round: Wavefront's moves, with a count of the rounds.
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
//! **Earliest forces.** Among the smallest solutions that keep that pace, take the most forces by the end of
//! round T, then by the end of round T − 1, and so on. No force of such a solution can be moved to
//! an earlier round, and none can be added for nothing. So no round is empty, each forcer is next
//! to something that turned blue in the round before, and no round leaves out a force that costs
//! nothing. The rest of such a solution has these properties after any other start that reaches the
//! same state as soon and as cheaply. So each state needs one visit.

mod counts;
mod walk;

use std::ops::ControlFlow::Continue;

use super::common::deepening::deepen_walks;
use super::common::orbits::orbits;
use super::common::vector::Isa;
use crate::engines::common::subtrees;
use crate::engines::descriptor::{Engine, Prover, Role, only_if};
use crate::engines::task::Task;
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::graph::bits::{Bits, MOST_VERTICES, with_words};
use crate::run::Run;
use walk::{Board, Walker};

/// Where a solution can be run backwards.
const REVERSIBLE: Features = Features::of(&[Rounds]);

pub(super) const ENGINE: Engine = Engine {
    summary: "For a limit on rounds: a search round by round, which buys each member when a force first needs it.",
    covers: &[Features::TIMED],
    requires: Features::of(&[Rounds]),
    fits: ("up to 4,096 vertices, with no degree above 255", |graph, _| {
        graph.order() <= MOST_VERTICES && graph.max_degree() <= 255
    }),
    weight: |task| {
        let is_tight = task.problem.rounds <= Some(task.graph.order() / 4);
        let is_favoured = task.favours_timed_search() && task.has_similar_degrees();
        if is_tight && (is_favoured || task.graph.order() <= 40) {
            16.0
        } else {
            only_if(task.is_in_reach(256), 2.0)
        }
    },
    counters: &["states"],
    evidence: Some(Prover { covers: REVERSIBLE, ..Prover::BY_LEMMA }),
    is_parallel: true,
    spread: Some(subtrees::SPREAD),
    ..Engine::new("timed", Role::Exact, search)
};

/// The evidence is the bound alone, since a verifier runs the rounds itself.
fn search(&Task { graph, problem, .. }: &Task, run: &Run) -> Option<Proof> {
    let search = match (graph.order(), graph.max_degree()) {
        (order, ..=3) => with_words!(order, WORDS in 1..=64 => search_with::<WORDS, 2>),
        (order @ ..=256, ..=15) => with_words!(order, WORDS in 1..=4 => search_with::<WORDS, 4>),
        (order, _) => with_words!(order, WORDS in 1..=64 => search_with::<WORDS, 8>),
    };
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
