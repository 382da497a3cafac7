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
pub(crate) mod evidence;
mod expand;
mod knots;
mod level;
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
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::run::Run;
use ears::Ears;
use sleep::Sleep;
use space::{Pruning, Space};
use sweep::Sweep;
use symmetry::Symmetry;

/// A closed set does not say which vertices were chosen, or how many rounds have passed.
pub(crate) const COVERS: Features = Features::ROWS.and(&[Domination, Include, Exclude]);

/// The exact search. With `prune`, it skips the states and moves that are proved needless.
pub(crate) fn search(graph: &Graph, problem: &Problem, prune: bool, run: &Run) {
    if let Some(space) = Space::new(graph, problem, run) {
        let space = if prune { pruned(space, run) } else { space };
        Sweep::new(&space, run).search(usize::MAX, 0);
    }
}

fn pruned<'a>(mut space: Space<'a>, run: &Run) -> Space<'a> {
    let (graph, problem) = (space.graph, space.problem);
    let has_ears = ears::fit(graph, problem) && run.upper() <= ears::LONGEST;
    let cores = has_ears.then(|| cores::knots(&space, run)).flatten();
    if symmetry::COVERS.covers(problem) {
        space.symmetry = Symmetry::of(graph, run);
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
            sweep.search(usize::MAX, 0);
        }
    };
    if let Some(knots) = cores.or_else(|| knots::find(graph, problem, run, try_without)) {
        space.restrict_to(knots);
    }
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
