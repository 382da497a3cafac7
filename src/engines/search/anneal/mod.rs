//! Simulated annealing, for upper bounds. It runs in cycles, each twice as long as the last.

mod cooling;
mod forces;
mod rounds;
mod schedule;
mod sets;
mod sweeps;

use crate::forcing::{Features, Problem};
use crate::graph::Graph;
use crate::run::Run;

pub(crate) const COVERS: Features = Features::ONE_RUN;

/// Anneals for this many cycles, or until the run ends.
pub(crate) fn anneal(graph: &Graph, problem: &Problem, cycles: u32, run: &Run) {
    if sweeps::COVERS.covers(problem) {
        sweeps::search(graph, problem, run);
    }
    if graph.size() == 0 {
        super::greedy::search(graph, problem, run);
    } else if forces::COVERS.covers(problem) && rounds::fits(graph, problem) {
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
