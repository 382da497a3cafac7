//! The diagram of each size as evidence: its useful states, and the levels that they lie in.
//!
//! There are no knots here, since a verifier knows nothing of the swaps that untie them.

use std::collections::BTreeMap;

use super::super::space::Space;
use super::Diagram;
use super::survey::{Reach, Survey};
use crate::evidence::lines::Evidence;
use crate::evidence::{Proof, Spool, write_level};
use crate::forcing::Problem;
use crate::graph::Graph;
use crate::graph::bits::Bits;
use crate::run::Run;

/// Hands `refute` each size in turn with its diagram, for as long as it gives a tree that shows
/// that no solution is there. The problem's shape is ignored.
pub(in crate::engines) fn prove<const WORDS: usize>(
    graph: &Graph,
    problem: &Problem,
    run: &Run,
    mut refute: impl FnMut(usize, &Diagram<WORDS>) -> Option<Spool>,
) -> Option<Proof> {
    let problem = &problem.clone().connected(false).total(false);
    let space = &Space::new(graph, problem, run).filter(|space| !space.start().is_full())?;
    let detours = &Space { keeps_detours: true, ..space.clone() };
    let mut survey = Survey::new(space, Reach::Stored, 0, run);

    let (mut levels, mut best) = (Vec::new(), None);
    for (budget, size) in (problem.include.len()..).enumerate() {
        let Some(diagram) = survey.diagram(detours, budget).filter(|_| !run.stopped()) else {
            break;
        };
        if size >= run.lower() {
            let Some(tree) = refute(size, &diagram) else { break };
            for index in levels.len()..budget.max(1) {
                let states = (&survey.levels.stored[index].0[..], space.words);
                levels.push(write_level(index, states, graph.order(), run));
            }
            let useful = useful_states(diagram, budget, graph.order(), run);
            if run.is_over() {
                break;
            }
            best = Some((size + 1, levels.len(), useful, tree));
        }
        run.raise(size + 1);
    }

    let (lower, count, useful, tree) = best?;
    Some(Proof::listed(lower, Evidence::Diagram, move |spool| {
        spool.append(useful);
        levels.into_iter().take(count).for_each(|level| spool.append(level));
        spool.end_list();
        spool.append(tree);
    }))
}

/// The states by their distances from the goal.
fn useful_states<const WORDS: usize>(
    mut diagram: Diagram<WORDS>,
    budget: usize,
    order: usize,
    run: &Run,
) -> Spool {
    if diagram.states.is_empty() {
        diagram.states.push(Bits::<WORDS>::EMPTY);
    }
    let mut levels = BTreeMap::<usize, Vec<u64>>::new();
    for (place, state) in diagram.trim(budget).into_iter().zip(diagram.states) {
        levels.entry(place.distance).or_default().extend(state.words());
    }

    let mut spool = Spool::new();
    for (distance, states) in levels.into_iter().filter(|&(distance, _)| distance <= budget) {
        spool.append(write_level(distance, (&[states], WORDS), order, run));
    }
    spool.end_list();
    spool
}
