//! The size of a smallest fort. All else is then a largest set that fails.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::check_fort;
use super::minimal::{Caps, End, FortEnumerator};
use crate::config::parameters::ROUNDINGS;
use crate::error::Error;
use crate::forcing::{Forts, Problem};
use crate::graph::{Graph, Vertex};
use crate::parameters::Between;
use crate::run::Run;

/// Narrows `known`, until the run stops. There must be a fort.
pub(crate) fn smallest_fort(
    graph: &Graph,
    problem: &Problem,
    mut known: Between,
    run: &Run,
) -> Result<Between, Error> {
    let (mut forts, mut rng) = (Forts::new(graph, problem), run.rng());
    let tries = (0..ROUNDINGS.min(graph.order().div_ceil(4))).take_while(|_| !run.stopped());
    let found = tries.flat_map(|_| forts.disjoint(&[], &mut rng, &|| run.stopped()));
    let mut best = found.min_by_key(Vec::len);

    loop {
        if let Some(fort) = best.take() {
            check_fort(graph, problem, &fort)?;
            known.upper = known.upper.min(fort.len());
        }
        if known.is_exact() {
            return Ok(known);
        }
        best = fort_within(graph, problem, known.lower, run);
        if best.is_none() && run.is_over() {
            return Ok(known);
        }
        known.lower += usize::from(best.is_none());
    }
}

/// A fort of at most `size`. Each job looks for those with one least vertex.
fn fort_within(graph: &Graph, problem: &Problem, size: usize, run: &Run) -> Option<Vec<Vertex>> {
    let (caps, is_found) = (Caps { size, ..Caps::NONE }, AtomicBool::new(false));
    let found = run.parallel(graph.order(), |jobs| {
        let (mut enumerator, mut found) = (FortEnumerator::new(graph, problem, run), None);
        for root in jobs.take_while(|_| !is_found.load(Relaxed)) {
            (enumerator.ruled_out().len()..root).for_each(|v| enumerator.rule_out(v));
            let keep = &mut |fort: &[Vertex]| found.replace(fort.to_vec()).is_some();
            if enumerator.search(vec![root], caps, keep) == End::Stopped {
                is_found.store(true, Relaxed);
            }
        }
        found
    });
    found.into_iter().flatten().next()
}
