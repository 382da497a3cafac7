//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), for upper bounds.
//! It runs in cycles, each twice as long as the last.

mod cooling;
mod forces;
mod rounds;
mod schedule;
mod sets;

use super::descriptor::{Engine, Role, only_if};
use super::skeleton;
use super::task::Task;
use crate::forcing::{Features, Problem};
use crate::graph::Graph;
use crate::run::{Run, Tunable};

const COVERS: Features = Features::ONE_RUN;

const CYCLES_ALONE: Tunable = Tunable::new(
    "anneal.cycles",
    8.0,
    [1.0, 1e6],
    "the cycles when it runs alone with no time limit",
);
/// Measured on large grids: 5 to 8 do about as well.
const HOT: Tunable = Tunable::new(
    "anneal.hot",
    0.18,
    [0.01, 10.0],
    "the temperature at which a cycle on forces starts",
);
const COLD: Tunable =
    Tunable::new("anneal.cold", 0.07, [0.01, 10.0], "the temperature at which it ends");

pub(super) const ENGINE: Engine = Engine {
    summary: "Finds sets by simulated annealing, on the order of the forces where it can.",
    covers: &[COVERS],
    weight,
    options: &[CYCLES_ALONE, HOT, COLD],
    ..Engine::new("anneal", Role::Heuristic, |task, run| {
        anneal(task.graph, task.problem, cycles(task, run), run);
        None
    })
};

fn weight(task: &Task) -> f64 {
    if task.favours_wavefront() && (task.is_small() || task.has_similar_degrees()) {
        0.3
    } else if task.favours_timed_search() {
        if task.has_similar_degrees() && task.has_few_rounds() { 60.0 } else { 4.0 }
    } else if task.is_large() {
        // Elsewhere `swaps` finds better sets.
        let orders_forces = forces::COVERS.covers(task.problem) && task.problem.rounds.is_none();
        only_if(orders_forces && !task.is_nearly_a_tree(), 1.5)
    } else if task.problem.connected && !task.is_small() && !task.is_tree_like() {
        if skeleton::ENGINE.takes(task.graph, task.problem) { 300.0 } else { 24.0 }
    } else {
        only_if(task.is_small() || !task.is_tree_like(), 1.5)
    }
}

fn cycles(task: &Task, run: &Run) -> u32 {
    if task.must_end(run) { run.tuned(&CYCLES_ALONE) as u32 } else { u32::MAX }
}

/// Anneals for this many cycles, or until the run ends.
fn anneal(graph: &Graph, problem: &Problem, cycles: u32, run: &Run) {
    // In a race there may be no set yet, and a cycle that starts from all the vertices is far slower.
    if graph.size() == 0 || run.best().len() == graph.order() {
        super::greedy::search(graph, problem, run);
    }
    if graph.size() == 0 {
        return;
    }
    if forces::COVERS.covers(problem) && rounds::fits(graph, problem) {
        rounds::anneal(graph, problem, cycles, run);
    } else if forces::COVERS.covers(problem) {
        forces::anneal(graph, problem, cycles, run);
    } else {
        sets::anneal(graph, problem, cycles, run);
    }
}

#[cfg(test)]
mod tests {
    use crate::{oracle, testing};

    #[test]
    fn sets_are_valid_and_nearly_always_smallest() {
        let mut misses = 0;
        for (graph, problem, _) in testing::covered_cases(super::COVERS, 24, 1000, 9) {
            testing::assert_sound(&graph, &problem, |run| {
                super::anneal(&graph, &problem, 3, run);
                misses += usize::from(Some(run.upper()) != oracle::minimum(&graph, &problem));
            });
        }
        assert!(misses <= 30, "{misses} misses");
    }
}
