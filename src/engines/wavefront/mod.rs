//! Wavefront: a shortest path from nothing blue to everything blue, through closed sets
//! (Brimkov, Fast and Hicks, Algorithm 2).
//!
//! It differs from the paper in working on 512 states at once, in never storing the last level,
//! in keeping one state for each orbit, in growing from one place (`knots`), in making moves in one
//! order only (`sleep` and `ears`), and in going on when memory is full (`dive`).
//!
//! To read it, start with `space`, which has the moves and the argument for them. `levels` stores the
//! states, `builder` makes the next level, and `exact` and `beam` are the two searches on those.
//! The PSD rule has a search of its own, in `psd`.

pub(super) mod beam;
mod builder;
mod children;
mod cluster;
mod cores;
pub(super) mod diagram;
mod dive;
mod ears;
mod exact;
mod expand;
mod forecast;
mod frontier;
mod journal;
mod knots;
mod level;
mod levels;
mod passes;
mod psd;
mod shards;
mod sieve;
mod sleep;
mod space;
mod stabilisers;
mod symmetry;
mod table;
#[cfg(test)]
mod tests;
mod trace;

use super::descriptor::{Engine, Memory, Prover, Role, only_if};
use super::task::Task;
use crate::config::plan::LOGGED_WAVEFRONT_ORDER;
use crate::config::wavefront::STATES_PER_SEQUENCE;
use crate::evidence::Proof;
use crate::evidence::lines::MOST_ORDER_FOR_LEVELS;
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::graph::bits::{Bits, MOST_VERTICES};
use crate::run::{Records, Run, Tunable};
use ears::Ears;
use exact::Exact;
use frontier::Recipe;
use journal::Journal;
use level::Level;
use sleep::Sleep;
use space::{Pruning, Space};
use symmetry::Symmetry;

/// The most vertices for knots, ears and symmetry. Their tables grow as the square of the order.
const MOST_PRUNED: usize = Bits::<256>::CAPACITY;

/// Measured: at orders 80 to 100 those tries never paid, and added up to 40% to the time.
const KNOTLESS_ORDER: Tunable = Tunable::new(
    "wavefront.knotless-order",
    50.0,
    [0.0, 1e6],
    "the order up to which a search without knots is tried while they are sought",
);
const MOST_SEQUENCES: Tunable = Tunable::new(
    "wavefront.sequences",
    400_000.0,
    [0.0, 1e9],
    "the cheap Z-sequences past which knots are given up",
);

pub(super) const ENGINE: Engine = Engine {
    summary: "A shortest path through closed sets. It is the fastest on random and dense graphs, and its memory grows fast with the value.",
    covers: &[Features::BY_CLOSURE, psd::COVERS],
    fits: ("any graph; under the PSD rule, up to 4,096 vertices", |graph, problem| {
        graph.order() <= MOST_VERTICES || !problem.has(Psd)
    }),
    // Without evidence, the subsets are quicker still.
    presolves: |task| {
        task.is_logged && task.is_auto() && task.graph.order() <= LOGGED_WAVEFRONT_ORDER
    },
    weight: |task| {
        let is_favoured = task.favours_wavefront() || task.problem.has(Psd);
        only_if(task.is_in_wavefronts_reach(), if is_favoured { 4.0 } else { 1.0 })
    },
    options: &[KNOTLESS_ORDER, MOST_SEQUENCES],
    counters: &["states", "levels"],
    evidence: Some(Prover { needs_lemma: |problem| problem.has(Psd), ..Prover::BY_DEFINITION }),
    is_parallel: true,
    memory: Memory::Exponential,
    spread: Some(cluster::SPREAD),
    ..Engine::new("wavefront", Role::Exact, |task, run| {
        let Task { graph, problem, settings, is_logged, .. } = *task;
        if problem.has(Psd) {
            return psd::search(graph, problem, is_logged, run);
        }
        let prune = !(settings.is_bare || is_logged && settings.avoids_lemmas);
        search(graph, problem, prune, is_logged.then(Journal::default), run)
    })
};

/// With `prune`, it skips the states and moves that are proved needless. The evidence is its levels.
fn search(
    graph: &Graph,
    problem: &Problem,
    prune: bool,
    journal: Option<Journal>,
    run: &Run,
) -> Option<Proof> {
    debug_assert!(Features::BY_CLOSURE.covers(problem));
    if let Some(journal) = journal {
        let space =
            (graph.order() <= MOST_ORDER_FOR_LEVELS).then(|| Space::new(graph, problem, run))??;
        let space = if prune { pruned(space, Some(&journal), run) } else { space };
        Exact::new(&space, Some(&journal), run).search();
        return journal.into_proof(problem.include.len());
    }

    let records = frontier::records(run);
    if let Some((space, later)) = space_and_levels(graph, problem, prune, records.as_ref(), run) {
        Exact::resumed(&space, later, records.clone(), run).search();
    }
    // An engine that has had to retire must let go of its memory.
    records.iter().filter(|_| !run.budget().is_spent()).for_each(Records::clear);
    None
}

/// What `records` have of an earlier search, or else a new space with no level after the first.
fn space_and_levels<'a>(
    graph: &'a Graph,
    problem: &'a Problem,
    prune: bool,
    records: Option<&Records>,
    run: &Run,
) -> Option<(Space<'a>, Vec<Level>)> {
    let kept = records
        .and_then(|records| records.recall::<Recipe>("recipe").zip(frontier::recall(records, run)));
    if let Some((recipe, levels)) = kept {
        return Some((recipe.space(graph, problem, run)?, levels));
    }

    let space = Space::new(graph, problem, run)?;
    let space = if prune { pruned(space, None, run) } else { space };
    if let Some(records) = records.filter(|_| !run.is_over()) {
        records.clear();
        records.remember("recipe", &Recipe::of(&space));
    }
    Some((space, Vec::new()))
}

fn pruned<'a>(mut space: Space<'a>, journal: Option<&Journal>, run: &Run) -> Space<'a> {
    let (graph, problem) = (space.graph, space.problem);
    let has_ears = ears::fit(graph, problem) && run.upper() <= ears::LONGEST;
    let cores = has_ears.then(|| cores::knots(&space, journal, run)).flatten();
    if symmetry::COVERS.covers(problem) {
        let is_usable = |group: &Symmetry| journal.is_none() || group.whole_chain(graph).is_some();
        space.symmetry = Symmetry::of(graph, run).filter(is_usable);
    }

    // An automorphism does not keep the ranks of the moves.
    if let Some(sleep) = Sleep::new(graph, problem).filter(|_| space.symmetry.is_none()) {
        space.pruning = Pruning::Sleep(sleep);
    }
    if let Some(knots) = &cores {
        let ears = Ears::new(graph, knots, space.symmetry.as_ref(), false);
        if ears.pay_off {
            space.pruning = Pruning::Ears(ears);
        }
    }

    // On a small graph, finding the knots can take longer than doing without them.
    let try_without = |sequences| {
        if graph.order() <= run.tuned_count(&KNOTLESS_ORDER) {
            let is_too_large =
                |levels: &levels::Levels| levels.last_size() > STATES_PER_SEQUENCE * sequences;
            Exact::new(&space, journal, run).search_until(is_too_large);
        }
    };
    let of_sequences = || {
        let (knots, sequences) = knots::find(graph, problem, run, try_without)?;
        if let Some(journal) = journal {
            journal.add_sequences(graph, sequences, run);
        }
        Some(knots)
    };
    if let Some(knots) = cores.or_else(of_sequences) {
        space.restrict_to(knots);
    }

    // A verifier cannot tell that a state costs no less than its level, which `knots::allowances` needs.
    space.allowances.retain(|_| journal.is_none());
    space
}
