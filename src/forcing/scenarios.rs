//! Scenarios: the mishaps in each of which the same set must finish too.

use super::losses;
use super::problem::Problem;
use super::propagation::Propagation;
use crate::graph::{Graph, Vertex};

/// A mishap that a solution must survive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scenario {
    /// These members of the set are lost.
    Lost(Vec<Vertex>),
}

impl Scenario {
    /// The scenario in words, with the graph's labels.
    pub fn describe(&self, graph: &Graph) -> String {
        let Self::Lost(lost) = self;
        let labels: Vec<_> = lost.iter().map(|&v| graph.label(v)).collect();
        format!("without {}", labels.join(" and "))
    }
}

/// A scenario in which `set` fails, if there is one. The last run of `propagation` is then that
/// scenario's, with no limit on rounds.
pub(super) fn first_failure(propagation: &mut Propagation, set: &[Vertex]) -> Option<Scenario> {
    let Problem {
        rule: _,
        k: _,
        connected: _,
        total: _,
        rounds: _,
        include: _,
        exclude: _,
        tolerate,
    } = *propagation.problem;
    if tolerate == 0 {
        return None;
    }

    let mut set = set.to_vec();
    set.sort_unstable();
    set.dedup();
    let lost = losses::fatal_loss(propagation.graph, propagation.problem, &set)
        .unwrap_or_else(|| fatal_loss(propagation, &set, tolerate.min(set.len())))?;
    set.retain(|v| !lost.contains(v));
    propagation.run(&set, None);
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
