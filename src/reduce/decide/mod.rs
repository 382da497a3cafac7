//! Deciding vertices before the search. Each reduction adds to the problem's conditions, and keeps
//! at least one smallest solution. So its bounds and its solutions hold for the original.
//!
//! Dominance and necessity follow the reductions for power domination of Bläsius and Göttlicher
//! (2023). They need nothing but a monotone closure, so here they serve every rule.

mod cut_vertices;
mod dominance;
mod necessity;

use super::parts::{self, Elimination};
use crate::config::bounds::{MOST_PART_WORK, PART_WIDTH, PART_WORK_PER_VERTEX};
use crate::forcing::{Features, Problem};
use crate::graph::Graph;
use crate::run::Run;

/// A vertex's part in the set.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Included,
    Excluded,
    Open,
}

/// Which solutions must survive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    OneSmallest,
    /// The same, and then the [tables of small parts](parts) decide more. That only adds to what is decided, so
    /// engines that use either may share their forts. Plain Z has reductions of its own for those parts.
    OneOfEachTable,
    /// What is decided then holds for every solution, so a certificate may take it as an axiom.
    All,
}

/// Necessity and cut vertices need nothing more.
const COVERS: Features = Features::PRICED;

/// `problem`, which must have a solution, with more vertices included and excluded.
pub(crate) fn decide(graph: &Graph, problem: &Problem, keep: Keep, run: &Run) -> Problem {
    if !COVERS.covers(problem) {
        return problem.clone();
    }

    let mut roles = roles_in(graph, problem);
    if problem.connected {
        cut_vertices::include(graph, problem, &mut roles, run);
    }
    necessity::include_behind_leaks(graph, problem, &mut roles);
    // Necessity finds little until dominance has excluded something.
    while keep != Keep::All && dominance::COVERS.covers(problem) && !run.stopped() {
        let before = roles.clone();
        dominance::exclude(graph, problem, &mut roles, run);
        necessity::include(graph, problem, &mut roles, run);
        if roles == before {
            break;
        }
    }

    let with = |role| having(&roles, role);
    let mut reduced = problem.clone().include(with(Role::Included)).exclude(with(Role::Excluded));
    if keep == Keep::OneOfEachTable && problem.features() != Features::PLAIN {
        // On a small graph, large tables would take longer than the search.
        let most_work = (PART_WORK_PER_VERTEX * graph.order()).min(MOST_PART_WORK);
        let order = parts::order(graph, &reduced, PART_WIDTH);
        if !order.is_empty() {
            let [included, excluded] =
                Elimination::new(graph, &reduced, &order, most_work, false, run).decided();
            reduced = reduced.include(included).exclude(excluded);
        }
    }
    // A connected set of two or more has no isolated vertex, and saying so takes short clauses.
    let fewest = reduced.include.len().max(if problem.costs.is_none() { run.lower() } else { 0 });
    let total = problem.total || (problem.connected && fewest >= 2);
    reduced.total(total)
}

fn roles_in(graph: &Graph, problem: &Problem) -> Vec<Role> {
    let mut roles = vec![Role::Open; graph.order()];
    problem.include.iter().for_each(|&v| roles[v] = Role::Included);
    problem.exclude.iter().for_each(|&v| roles[v] = Role::Excluded);
    roles
}

fn having(roles: &[Role], role: Role) -> Vec<usize> {
    (0..roles.len()).filter(|&v| roles[v] == role).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oracle;
    use crate::testing::open_run;

    #[test]
    fn each_reduction_alone_keeps_the_minimum_of_a_placement() {
        let (run, mut decided) = (open_run(), [0; 2]);
        for (graph, problem, _) in oracle::placements(31, 4000, 9) {
            let Some(minimum) = oracle::minimum(&graph, &problem) else { continue };
            for (index, reduce) in [necessity::include, dominance::exclude].into_iter().enumerate()
            {
                let mut roles = roles_in(&graph, &problem);
                if index == 0 || dominance::COVERS.covers(&problem) {
                    reduce(&graph, &problem, &mut roles, &run);
                }
                let with = |role| having(&roles, role);
                let reduced =
                    problem.clone().include(with(Role::Included)).exclude(with(Role::Excluded));
                assert_eq!(
                    oracle::minimum(&graph, &reduced),
                    Some(minimum),
                    "{graph:?} {problem:?}"
                );
                decided[index] += usize::from(reduced != problem);
            }
        }
        assert!(decided.iter().all(|&count| count > 300), "{decided:?}");
    }

    #[test]
    fn reductions_keep_the_minimum() {
        let (run, mut decided) = (open_run(), [0; 3]);
        for (graph, problem, _) in oracle::all_cases(30, 4000, 9) {
            let Some(minimum) = oracle::minimum(&graph, &problem) else { continue };
            let implied = decide(&graph, &problem, Keep::All, &run);
            let survives = |set: Vec<_>| {
                oracle::solves(&graph, &problem, &set) == oracle::solves(&graph, &implied, &set)
            };
            assert!(
                implied == problem || oracle::subsets(&graph).all(survives),
                "{graph:?} {problem:?}"
            );
            let reduced = decide(&graph, &problem, Keep::OneOfEachTable, &run);
            assert_eq!(oracle::minimum(&graph, &reduced), Some(minimum), "{graph:?} {problem:?}");
            decided[usize::from(problem.connected)] +=
                reduced.include.len() - problem.include.len();
            decided[2] += reduced.exclude.len() - problem.exclude.len();
        }
        assert!(decided.iter().all(|&count| count > 100), "{decided:?}");
    }
}
