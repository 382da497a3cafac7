//! Dynamic programming on a graph of small treewidth: [bucket elimination](crate::reduce::parts) of every vertex.
//! The time is linear in the order, and grows steeply with the width.

use super::descriptor::{Engine, Prover, Role, only_if};
use super::task::Task;
use crate::config::plan::QUICK_JOIN;
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Feature::*, Features};
use crate::graph::Vertex;
use crate::reduce::parts::{self, Elimination};
use crate::run::{Run, Tunable};

const WIDTH: Tunable = Tunable::new(
    "elimination.width",
    3.0,
    [0.0, 7.0],
    "the most neighbours that a vertex may have when it is eliminated",
);
const WORK: Tunable =
    Tunable::new("elimination.work", 1e9, [1.0, 1e15], "the most steps for joining two tables");

pub(super) const ENGINE: Engine = Engine {
    summary: "Dynamic programming on a tree, or on another graph of small treewidth, in linear time.",
    covers: &[parts::COVERS],
    presolves: |task| task.graph.size() < task.graph.order() && whole_order(task, 1).is_some(),
    weight: |task| only_if(whole_order(task, 3).is_some(), 4.0),
    options: &[WIDTH, WORK],
    evidence: Some(Prover {
        covers: Features::ROWS.union(Features::CONDITIONS).union(Features::PRICES).and(&[
            Domination,
            ZeroInjection,
            LineOutage,
            Control,
        ]),
        ..Prover::BY_LEMMA
    }),
    ..Engine::new("elimination", Role::Bound, search)
};

fn whole_order(&Task { graph, problem, .. }: &Task, width: usize) -> Option<Vec<Vertex>> {
    let order =
        (graph.size() <= width * graph.order()).then(|| parts::order(graph, problem, width));
    order.filter(|order| order.len() == graph.order())
}

fn search(task: &Task, run: &Run) -> Option<Proof> {
    let &Task { graph, problem, .. } = task;
    let most_work = if task.is_presolving { QUICK_JOIN } else { run.tuned_count(&WORK) };
    let order = whole_order(task, run.tuned_count(&WIDTH))?;
    let elimination = Elimination::new(graph, problem, &order, most_work, true, run);
    let [set, _] = (elimination.left == 0).then(|| elimination.decided())?;
    run.offer(&set);
    run.raise(problem.value(&set));
    Some(Proof::witness(problem.value(&set), Evidence::Elimination(order)))
}

#[cfg(test)]
mod tests {
    use crate::testing;

    #[test]
    fn it_agrees_with_sat_on_trees_with_a_few_short_cycles() {
        let solved = std::sync::atomic::AtomicUsize::new(0);
        testing::in_parallel(0..400, |seed| {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (order, chords) = (rng.usize(25..45), rng.usize(..4));
            let (graph, problem, _) = testing::network(&mut rng, order, chords);
            let Some(run) = testing::fresh_run(&graph, &problem) else { return };
            testing::search("elimination", &graph, &problem, &run);
            if run.lower() == run.upper() {
                let judge = testing::fresh_run(&graph, &problem).unwrap();
                testing::search("sat-forts", &graph, &problem, &judge);
                assert_eq!(run.upper(), judge.lower(), "{graph:?} {problem:?}");
                solved.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            }
        });
        assert!(solved.into_inner() > 150);
    }
}
