//! Whether a problem has any solution, decided without search.
//!
//! The rules are monotone, so if a set finishes then so does every superset. It is enough to try
//! the maximal sets of the right shape: all that is not excluded; for a total set, less the
//! vertices that are isolated there; for a connected set, one component of that.

use super::checker::check;
use super::closure::Closure;
use super::darkness::Darkness;
use super::features::{Feature::*, Features};
use super::problem::Problem;
use crate::graph::{Graph, Vertex};

/// Where the set of all vertices of a connected graph is a solution.
const ALL_WILL_DO: Features = Features::RULES.and(&[Connected, Include, Rounds]);

/// A solution that no vertex can be added to, or the reason why there is no solution.
pub(crate) fn largest_set(graph: &Graph, problem: &Problem) -> Result<Vec<Vertex>, String> {
    if problem.connected && !graph.is_connected() {
        return Err("the graph is not connected, so it has no connected forcing set".into());
    }
    if ALL_WILL_DO.covers(problem) {
        return Ok(graph.vertices().collect());
    }
    let excluded = graph.membership(&problem.exclude);
    let is_lonely = |v: Vertex| problem.total && graph.neighbours(v).iter().all(|&w| excluded[w]);
    for &v in &problem.include {
        let label = graph.label(v);
        if excluded[v] {
            return Err(format!("{label} is both included and excluded"));
        } else if is_lonely(v) {
            return Err(format!(
                "{label} is included, but no neighbour of it can be in a total set"
            ));
        }
    }
    let allowed: Vec<Vertex> =
        graph.vertices().filter(|&v| !excluded[v] && !is_lonely(v)).collect();
    let mut closure = Closure::new(graph, problem);
    closure.extend(allowed.iter().copied());
    let fault = || {
        let unshaped = Problem { connected: false, ..problem.clone() };
        check(graph, &unshaped, &allowed).ok().and_then(|verdict| verdict.fault)
    };
    let finishes = closure.finishes();
    if let Some(fault) = (!finishes && problem.is_placement()).then(fault).flatten()
        && let Some(darkness) = Darkness::of(graph, problem, &allowed, &fault)
    {
        return Err(darkness.excuse(graph, problem));
    } else if !closure.is_full() {
        return Err(format!(
            "no vertex that the set may use reaches the fort {}",
            abridged(graph, closure.white())
        ));
    } else if !finishes {
        let why = fault().map(|fault| fault.describe(graph)).unwrap_or_default();
        return Err(format!("even the set of all the vertices that it may use fails: {why}"));
    } else if !problem.connected || allowed.is_empty() {
        return Ok(allowed);
    }
    let is_allowed = graph.membership(&allowed);
    for mut component in graph.components(|v| is_allowed[v]) {
        component.sort_unstable();
        if problem.include.iter().all(|v| component.binary_search(v).is_ok()) {
            closure.truncate(0);
            closure.extend(component.iter().copied());
            if closure.finishes() {
                return Ok(component);
            }
        }
    }
    Err("the excluded vertices cut the graph into parts, and no single part has a solution".into())
}

fn abridged(graph: &Graph, mut vertices: impl Iterator<Item = Vertex>) -> String {
    const SHOWN: usize = 12;
    let labels: Vec<_> = vertices.by_ref().take(SHOWN).map(|v| graph.label(v)).collect();
    match vertices.count() {
        0 => format!("{{{}}}", labels.join(", ")),
        more => format!("{{{}, and {more} more}}", labels.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oracle;

    #[test]
    fn a_set_is_found_exactly_when_one_exists() {
        for (graph, problem, _) in oracle::all_cases(3, 5000, 8) {
            match largest_set(&graph, &problem) {
                Ok(set) => assert!(oracle::solves(&graph, &problem, &set), "{graph:?} {problem:?}"),
                Err(_) => {
                    assert_eq!(oracle::minimum(&graph, &problem), None, "{graph:?} {problem:?}")
                }
            }
        }
    }
}
