//! Wavefront: a shortest path from nothing blue to everything blue, through closed sets
//! (Brimkov, Fast and Hicks, Algorithm 2), and its beam version.
//!
//! It differs from the paper in working on 512 states at once, in never storing the last level,
//! in keeping one state for each orbit, in growing from one place (`knots`), in making moves in one
//! order only (`sleep` and `ears`), and in going on when memory is full (`dive`).
//! `space` has the moves and the argument for them.

mod children;
mod cores;
pub(super) mod diagram;
mod dive;
mod ears;
mod expand;
mod forecast;
mod frontier;
mod journal;
mod knots;
mod level;
mod passes;
pub(crate) mod shards;
mod sieve;
mod sleep;
mod space;
mod stabilisers;
mod sweep;
mod symmetry;
mod table;
#[cfg(test)]
mod tests;
mod trace;

use crate::config::wavefront::{
    KNOTLESS_ORDER, QUICK_BEAM, QUICK_BEAM_WORK, STATES_PER_SEQUENCE, WIDEST_BEAM,
};
use crate::evidence::Proof;
use crate::evidence::lines::MOST_ORDER_FOR_LEVELS;
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::run::{Memos, Run};
use ears::Ears;
pub(crate) use frontier::Recipe;
use journal::Journal;
use level::Level;
pub(crate) use level::Stop;
use sleep::Sleep;
use space::{Pruning, Space};
use sweep::Sweep;
use symmetry::Symmetry;

/// A closed set does not say which vertices were chosen, or how many rounds have passed.
pub(crate) const COVERS: Features = Features::ROWS.and(&[Domination, Include, Exclude]);

/// Under conditions that it cannot see, it proves the bound that holds without them.
pub(crate) const PROVES: Features = COVERS.union(Features::CONDITIONS).and(&[Control]);

/// The exact search. With `prune`, it skips the states and moves that are proved needless.
pub(crate) fn search(graph: &Graph, problem: &Problem, prune: bool, run: &Run) {
    let memos = frontier::memos(run);
    if let Some((space, later)) = space_and_levels(graph, problem, prune, memos.as_ref(), run) {
        Sweep::new(&space, run).kept_in(memos.clone(), later).search(usize::MAX, 0);
    }
    // An engine that has had to retire must let go of its memory.
    memos.iter().filter(|_| !run.budget().is_spent()).for_each(Memos::clear);
}

/// What `memos` have of an earlier search, or else a new space with no level after the first.
fn space_and_levels<'a>(
    graph: &'a Graph,
    problem: &'a Problem,
    prune: bool,
    memos: Option<&Memos>,
    run: &Run,
) -> Option<(Space<'a>, Vec<Level>)> {
    let kept =
        memos.and_then(|memos| memos.recall::<Recipe>("recipe").zip(frontier::recall(memos, run)));
    if let Some((recipe, levels)) = kept {
        return Some((recipe.space(graph, problem, run)?, levels));
    }

    let space = Space::new(graph, problem, run)?;
    let space = if prune { pruned(space, None, run) } else { space };
    if let Some(memos) = memos.filter(|_| !run.is_over()) {
        memos.clear();
        memos.remember("recipe", &Recipe::of(&space));
    }
    Some((space, Vec::new()))
}

/// As [`search`], with its levels as evidence.
pub(crate) fn prove(graph: &Graph, problem: &Problem, prune: bool, run: &Run) -> Option<Proof> {
    let relaxed =
        problem.rule_alone().include(problem.include.clone()).exclude(problem.exclude.clone());
    let run = &if relaxed == *problem { run.clone() } else { run.relaxed() };
    if graph.order() > MOST_ORDER_FOR_LEVELS {
        return None;
    } else if relaxed != *problem {
        beam(graph, &relaxed, [affordable_width(graph, run.upper()).max(1)], &run.for_sets_only());
    }

    let journal = Journal::default();
    let space = Space::new(graph, &relaxed, run)?;
    let space = if prune { pruned(space, Some(&journal), run) } else { space };
    Sweep::new(&space, run).logged_in(Some(&journal)).search(usize::MAX, 0);
    journal.into_proof(relaxed.include.len())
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
        if ears.pay_off() {
            space.pruning = Pruning::Ears(ears);
        }
    }

    // On a small graph, finding the knots can take longer than doing without them.
    let try_without = |sequences| {
        if graph.order() <= KNOTLESS_ORDER {
            let sweep = Sweep::new(&space, run).giving_up_at(STATES_PER_SEQUENCE * sequences);
            sweep.logged_in(journal).search(usize::MAX, 0);
        }
    };
    let of_sequences = || {
        let (knots, sequences) = knots::find(graph, problem, run, try_without)?;
        journal.iter().for_each(|journal| journal.add_sequences(graph, &sequences, run));
        Some(knots)
    };
    if let Some(knots) = cores.or_else(of_sequences) {
        space.restrict_to(knots);
    }

    // A verifier cannot tell that a state costs no less than its level, which the allowances need.
    space.allowances.retain(|_| journal.is_none());
    space
}

/// 1, 4, 16 and so on, and then the widest again and again with new tie-breaks.
pub(crate) fn beam_widths() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(1), |width| Some((4 * width).min(WIDEST_BEAM)))
}

/// The widest beam that takes a few milliseconds.
pub(crate) fn affordable_width(graph: &Graph, upper: usize) -> usize {
    (QUICK_BEAM_WORK / (upper * graph.order() * graph.order().div_ceil(64)).max(1)).min(QUICK_BEAM)
}

/// One beam search for each width. A beam that never overflows is a proof as well.
pub(crate) fn beam(
    graph: &Graph,
    problem: &Problem,
    widths: impl IntoIterator<Item = usize>,
    run: &Run,
) {
    if let Some(space) = Space::new(graph, problem, run) {
        let mut rng = run.rng();
        for width in widths.into_iter().take_while(|_| !run.stopped()) {
            Sweep::new(&space, run).search(width, rng.u64(..));
        }
    }
}
