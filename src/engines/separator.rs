//! The rows that a set breaks, found scenario by scenario.
//!
//! A fort of one scenario's run is met by every solution. One that holds with no leak and no line lost
//! must be met once more for each member that may be lost.

use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;

use super::cover::Row;
use crate::config::cover::FORT_TRIES;
use crate::forcing::{Forts, Problem, Propagation, Scenario, Struck, each_failure};
use crate::graph::{Graph, Vertex};

pub(super) struct Separator<'a> {
    graph: &'a Graph,
    problem: &'a Problem,
    propagation: Propagation<'a>,
}

impl<'a> Separator<'a> {
    pub(super) fn new(graph: &'a Graph, problem: &'a Problem) -> Self {
        Self { graph, problem, propagation: Propagation::new(graph, problem) }
    }

    /// Disjoint forts of each scenario that is found to stop `set`, without the excluded vertices.
    /// There are none if it finishes in all, and perhaps if it is `stopped`.
    pub(super) fn broken_rows(
        &mut self,
        set: &[Vertex],
        rng: &mut Rng,
        stopped: &dyn Fn() -> bool,
    ) -> Vec<Row> {
        let mut rows = Vec::new();
        let _ = self.each_struck(set, stopped, |Struck { graph, problem, set }, times| {
            let forts = Forts::of_allowed(&graph, &problem).disjoint(&set, rng, stopped);
            rows.extend(forts.into_iter().map(|columns| Row { columns, times }));
            Continue::<()>(())
        });
        rows
    }

    /// A short row that `set` breaks, and that each solution without the sorted vertices `left_out`
    /// meets. `None` if `set` finishes in every scenario.
    pub(super) fn short_row(
        &mut self,
        set: &[Vertex],
        left_out: &[Vertex],
        rng: &mut Rng,
    ) -> Option<Row> {
        self.each_struck(set, &|| false, |Struck { graph, mut problem, set }, times| {
            problem.exclude = left_out.to_vec();
            let mut forts = Forts::of_allowed(&graph, &problem);
            let tries = (0..FORT_TRIES).filter_map(|_| forts.minimal(&set, rng, &|| false));
            Break(Row { columns: tries.min_by_key(Vec::len).expect("the set fails here"), times })
        })
        .break_value()
        .flatten()
    }

    /// Visits runs that fail, each with how often its forts must be met.
    fn each_struck<T>(
        &mut self,
        set: &[Vertex],
        stopped: &dyn Fn() -> bool,
        mut visit: impl FnMut(Struck, usize) -> ControlFlow<T>,
    ) -> ControlFlow<Option<T>> {
        let (graph, problem) = (self.graph, self.problem);
        let mut strike = |scenarios: &[Scenario]| {
            let comes_alone = matches!(scenarios, [.., Scenario::Leaks(_) | Scenario::LineOut(..)]);
            let times = if comes_alone { 1 } else { problem.tolerate.saturating_add(1) };
            visit(Struck::by(scenarios, graph, problem, set), times).map_break(Some)
        };
        if !self.propagation.run(set, problem.rounds) {
            return strike(&[]);
        }
        each_failure(&mut self.propagation, set, &mut |end| match end {
            _ if stopped() => Break(None),
            Some(scenarios) => strike(&scenarios),
            None => Continue(()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oracle;

    #[test]
    fn a_failing_set_breaks_rows_that_every_solution_meets() {
        for (graph, problem, mut rng) in oracle::all_cases(17, 5000, 7) {
            let is_allowed = |set: &Vec<Vertex>| set.iter().all(|v| !problem.exclude.contains(v));
            let finishes = |set: &Vec<Vertex>| oracle::finishes(&graph, &problem, set);
            let solutions: Vec<_> =
                oracle::subsets(&graph).filter(is_allowed).filter(finishes).collect();
            let Some(mut set) = rng.choice(&solutions).cloned() else { continue };
            set.retain(|_| rng.u8(..4) > 0);

            let mut separator = Separator::new(&graph, &problem);
            let mut rows = separator.broken_rows(&set, &mut rng, &|| false);
            assert_eq!(rows.is_empty(), finishes(&set), "{graph:?} {problem:?} {set:?}");
            let short = separator.short_row(&set, &problem.exclude, &mut rng);
            assert_eq!(short.is_none(), rows.is_empty());

            rows.extend(short);
            for row in rows {
                let lack = |set: &Vec<Vertex>| row.lack(&graph.membership(set));
                assert!(
                    lack(&set) > 0 && solutions.iter().all(|set| lack(set) == 0),
                    "{graph:?} {problem:?}"
                );
            }
        }
    }
}
