//! How far the open-ended searches go, and what Wavefront does for a problem that it cannot state.

use super::method::Method;
use super::sat;
use super::search::{anneal, psd, wavefront};
use super::task::Task;
use crate::config::anneal::{CYCLES_ALONE, CYCLES_TO_START};
use crate::config::wavefront::MOST_WORK_ALONE;
use crate::config::wavefront::WIDEST_BEAM;
use crate::evidence::Proof;
use crate::run::Run;

/// Wavefront on the rule's plain number, which is a lower bound under any further condition.
pub(super) fn rule_alone(task: &Task, run: &Run) {
    let (graph, plain, run) = (task.graph, task.problem.rule_alone(), run.relaxed());
    if wavefront::COVERS.covers(&plain) {
        wavefront::beam(
            graph,
            &plain,
            [wavefront::affordable_width(graph, run.upper()).max(1)],
            &run,
        );
        wavefront::search(graph, &plain, true, &run);
    } else if psd::COVERS.covers(&plain) {
        psd::search(graph, &plain, &run);
    }
}

pub(super) fn levels(task: &Task, run: &Run) -> Option<Proof> {
    let prune = !task.settings.is_bare && !task.settings.avoids_lemmas;
    wavefront::prove(task.graph, task.problem, prune, run)
}

/// SAT on the digraph with every arc turned round, which may be far easier. Forces that are turned round
/// and run backwards are forces again, so the rule's plain number is the same.
pub(super) fn reversed(task: &Task, run: &Run) {
    let graph = task.graph.clone().reversed();
    let plain = task.problem.rule_alone().with_sources(&graph);
    sat::solve_tuned(&graph, &plain, task.settings, &run.relaxed());
}

/// With no time limit and no other engine, a heuristic has to end somewhere.
fn must_end(task: &Task, run: &Run) -> bool {
    task.settings.method != Method::Auto && run.budget().deadline.is_none()
}

pub(super) fn beam(task: &Task, run: &Run) {
    let is_modest =
        |width: usize| width.saturating_mul(task.graph.order().pow(2)) <= MOST_WORK_ALONE;
    let is_wanted = |&width: &usize| {
        !must_end(task, run) || width == 1 || width < WIDEST_BEAM && is_modest(width)
    };
    wavefront::beam(task.graph, task.problem, wavefront::beam_widths().take_while(is_wanted), run);
}

pub(super) fn anneal(task: &Task, run: &Run) {
    let has_help = task.settings.method == Method::Auto
        && sat::neighbourhood_search::COVERS.covers(task.problem)
        && !task.is_small()
        && task.is_tree_like();
    let cycles = if has_help {
        CYCLES_TO_START
    } else if must_end(task, run) {
        CYCLES_ALONE
    } else {
        u32::MAX
    };
    anneal::anneal(task.graph, task.problem, cycles, run);
}
