//! Where the buses are, when a case says so of only some.

use std::collections::VecDeque;

use crate::graph::Graph;

pub type Position = (f64, f64);

/// A position for each bus, if the case has them for most, and not all in one place. One that lacks
/// it goes amid its neighbours, or else to the corner.
pub fn complete(graph: &Graph, mut known: Vec<Option<(f64, f64)>>) -> Option<Vec<(f64, f64)>> {
    known.iter_mut().for_each(|own| _ = own.take_if(|(x, y)| !x.is_finite() || !y.is_finite()));
    let given = || known.iter().flatten().copied();
    let corner = given().reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))?;
    if 2 * given().count() < graph.order() || given().all(|position| position == corner) {
        return None;
    }

    let mut placed: VecDeque<_> = graph.vertices().filter(|&v| known[v].is_some()).collect();
    while let Some(u) = placed.pop_front() {
        for &v in graph.neighbours(u) {
            if known[v].is_none() {
                let around: Vec<_> = graph.neighbours(v).iter().filter_map(|&w| known[w]).collect();
                let mean = |of: fn(&Position) -> f64| {
                    around.iter().map(|at| of(at) / around.len() as f64).sum()
                };
                known[v] = Some((mean(|at| at.0), mean(|at| at.1)));
                placed.push_back(v);
            }
        }
    }
    Some(known.into_iter().map(|position| position.unwrap_or(corner)).collect())
}
