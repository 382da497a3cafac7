//! The search for a scenario in which a set fails.

use std::ops::ControlFlow::{Break, Continue};

use super::features::Feature;
use super::losses;
use super::problem::Problem;
use super::propagation::Propagation;
use super::scenario::Scenario;
use super::zones::Zones;
use crate::graph::Vertex;

/// A scenario in which `set` fails, if there is one. As it stands, the set must finish in time.
pub(super) fn first_failure(propagation: &mut Propagation, set: &[Vertex]) -> Option<Scenario> {
    let (graph, problem) = (propagation.graph, propagation.problem);
    let Problem {
        rule: _,
        k: _,
        connected: _,
        total: _,
        rounds,
        include: _,
        exclude: _,
        tolerate,
        zero_injection: _,
        equations: _,
        line_outage: _,
        costs: _,
    } = *problem;
    if !problem.has_scenarios() {
        return None;
    }

    // With no round to spare all is in the set, which a lost line then cannot harm.
    if problem.has(Feature::Domination) && rounds != Some(0) {
        let end = Zones::new(graph, problem).each_mishap(set, |scenario, zone| {
            let finishes = Propagation::new(&zone.graph, &zone.problem).run(&[zone.hub()], rounds);
            if finishes { Continue(()) } else { Break(scenario) }
        });
        return end.break_value();
    }

    let mut set = set.to_vec();
    set.sort_unstable();
    set.dedup();
    let lost = losses::fatal_loss(graph, problem, &set)
        .unwrap_or_else(|| fatal_loss(propagation, &set, tolerate.min(set.len())))?;
    Some(Scenario::Lost(lost))
}

/// `count` members that `set` cannot do without, by group testing. A *case* takes so many members
/// from each of some ranges. The rules are monotone, so if the set can lose those ranges whole, it
/// survives the case. If not, the case is split at the middle of a range.
fn fatal_loss(propagation: &mut Propagation, set: &[Vertex], count: usize) -> Option<Vec<Vertex>> {
    let mut cases = vec![vec![(0..set.len(), count)]];
    while let Some(mut case) = cases.pop() {
        case.retain(|&(_, taken)| taken > 0);
        let is_lost = |place: &usize| case.iter().any(|(range, _)| range.contains(place));
        let kept: Vec<_> =
            (0..set.len()).filter(|place| !is_lost(place)).map(|place| set[place]).collect();
        if propagation.run(&kept, propagation.problem.rounds) {
            continue;
        }

        let slack = |&index: &usize| case[index].0.len() - case[index].1;
        let Some(widest) = (0..case.len()).filter(|index| slack(index) > 0).max_by_key(slack)
        else {
            return Some((0..set.len()).filter(is_lost).map(|place| set[place]).collect());
        };
        let (range, taken) = case.swap_remove(widest);
        let middle = range.start + range.len() / 2;
        let (left, right) = (range.start..middle, middle..range.end);
        for from_left in taken.saturating_sub(right.len())..=taken.min(left.len()) {
            let halves = [(left.clone(), from_left), (right.clone(), taken - from_left)];
            cases.push([&case[..], &halves].concat());
        }
    }
    None
}
