//! The first guesses of which engines will lead, from which the table's weights are made.

use super::method::Method;
use super::search::{shaped, timed, wavefront};
use super::task::Task;
use super::{hitting, sat};
use crate::config::plan::FEW_ROUNDS;
use crate::forcing::Feature::{Domination, Rounds, ZeroInjection};

pub(super) fn only_if(is_worth_trying: bool, weight: f64) -> f64 {
    if is_worth_trying { weight } else { 0.0 }
}

pub(super) fn favours_wavefront(task: &Task) -> bool {
    task.is_in_wavefronts_reach() && wavefront::COVERS.covers(task.problem) && !task.is_tree_like()
}

/// A shape costs most where the degrees are low or uneven, and the diagram then grows large.
pub(super) fn diagram_weight(task: &Task) -> f64 {
    match has_diagram(task) {
        false => 0.0,
        true if task.is_tree_like() => 0.5,
        true if task.has_even_degrees() => 8.0,
        true => 2.0,
    }
}

pub(super) fn has_diagram(task: &Task) -> bool {
    shaped::COVERS.covers(task.problem) && shaped::fits(task.graph, task.problem)
}

/// Whether the searches that are made for a limit on rounds are likely to lead.
pub(super) fn has_clock(task: &Task) -> bool {
    task.problem.has(Rounds)
        && timed::COVERS.covers(task.problem)
        && task.is_small()
        && !task.is_tree_like()
}

pub(super) fn has_few_rounds(task: &Task) -> bool {
    task.problem.rounds.is_some_and(|rounds| rounds <= FEW_ROUNDS)
}

pub(super) fn has_mishaps(task: &Task) -> bool {
    task.problem.tolerate > 0 || task.problem.leaks > 0
}

/// Domination and mishaps make forts short.
pub(super) fn hitting_weight(task: &Task) -> f64 {
    if task.problem.has(Domination)
        || has_mishaps(task) && (task.is_tree_like() || !task.is_small())
    {
        8.0
    } else {
        only_if(task.problem.has_scenarios(), 1.0)
    }
}

/// Whether the forts are small and local, so that the hitting set engine needs no help. They are
/// not where every vertex propagates, unless the graph is like a power grid.
pub(super) fn has_local_forts(task: &Task) -> bool {
    hitting::Prover::Cores.covers().covers(task.problem)
        && task.problem.has(Domination)
        && (task.problem.has(ZeroInjection) || task.is_tree_like() && !task.is_small())
}

pub(super) fn levels_weight(task: &Task) -> f64 {
    let unfavoured = if wavefront::COVERS.covers(task.problem) { 1.0 } else { 0.5 };
    only_if(task.is_in_wavefronts_reach(), if favours_wavefront(task) { 4.0 } else { unfavoured })
}

/// Disjoint forts take long to find on a large graph, or under scenarios, and seldom settle either.
pub(super) fn forts_weight(task: &Task) -> f64 {
    only_if(task.is_small() && !task.problem.has_scenarios(), 16.0)
}

pub(super) fn packing_weight(task: &Task) -> f64 {
    match task.settings.method {
        Method::MipPacking => 100.0,
        _ => only_if(!task.is_small() && task.graph.size() <= 3 * task.graph.order(), 0.25),
    }
}

pub(super) fn proof_weight(task: &Task, model: sat::Model) -> f64 {
    let is_suited = sat::Model::suited_to_proof(task.graph, task.problem) == model;
    let is_needed = !has_local_forts(task) || task.settings.avoids_lemmas;
    only_if(is_suited && is_needed, if favours_wavefront(task) { 1.0 } else { 4.0 })
}
