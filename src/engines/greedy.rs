//! A first good set for any problem, in close to linear time: make the cheapest move until all is
//! blue, mend the other conditions, and drop what is not needed.

use std::cell::Cell;
use std::cmp::Reverse;

use crate::config::plan::{FEWEST_PRUNING_TRIES, MOST_PRUNING_WORK};
use crate::config::race::FIRST_IN_LINE;
use crate::engines::common::sweep::make_cheapest_moves;
use crate::engines::descriptor::{Engine, Role, only_if};
use crate::forcing::{Closure, Feature, Features, Problem, Propagation, Repair, Rows};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

/// Repairing keeps only a set that finishes.
pub(super) const COVERS: Features = Features::PRICED;

pub(super) const ENGINE: Engine = Engine {
    summary: "A first set: the cheapest move until all is blue, less the members that are not needed.",
    covers: &[COVERS],
    presolves: |task| task.is_light() && !task.has_local_forts(),
    weight: |task| only_if(!task.has_local_forts(), FIRST_IN_LINE),
    ..Engine::new("greedy", Role::Presolve, |task, run| {
        search(task.graph, task.problem, run);
        None
    })
};

pub(crate) fn search(graph: &Graph, problem: &Problem, run: &Run) {
    let allowed = graph.membership(&run.best());
    let mut closure = Closure::new(graph, problem);
    closure.extend(problem.include.iter().copied());
    if problem.has(Feature::Domination) {
        take_busiest(graph, &allowed, &mut closure, run);
    } else {
        make_cheapest_moves(graph, Rows::new(graph, problem), &allowed, None, &mut closure, run);
    }
    let mut set = closure.chosen().to_vec();
    if let Some(second) = &problem.second_closure() {
        let mut closure = Closure::new(graph, second);
        closure.extend(set);
        make_cheapest_moves(graph, Rows::new(graph, second), &allowed, None, &mut closure, run);
        set = closure.chosen().to_vec();
    }
    if run.stopped() {
        return;
    }

    let mut propagation = Propagation::new(graph, problem);
    propagation.run(&set, problem.rounds);
    set.extend(propagation.white().filter(|&v| allowed[v]));

    let tries = Cell::new(MOST_PRUNING_WORK / (graph.order() + graph.size()).max(1));
    if tries.get() < FEWEST_PRUNING_TRIES {
        tries.set(0);
    }
    let stopped = || tries.replace(tries.get().saturating_sub(1)) == 0 || run.stopped();
    let (mut repair, mut rng) = (Repair::new(graph, problem), run.rng());
    let mut repaired = |set| repair.solution_near(set, &mut rng, &stopped);
    if let Some(set) = repaired(set).or_else(|| repaired(run.best())) {
        run.offer(&set);
    }
}

fn take_busiest(graph: &Graph, allowed: &[bool], closure: &mut Closure, run: &Run) {
    let mut candidates: Vec<Vertex> = graph.vertices().filter(|&v| allowed[v]).collect();
    candidates.sort_by_key(|&v| Reverse(graph.degree(v)));
    for v in candidates.into_iter().take_while(|_| !run.stopped()) {
        if closure.would_add(v) {
            closure.push(v);
        }
    }
}
