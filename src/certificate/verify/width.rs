//! The lemma `width`: Z is at least the pathwidth of any minor.
//!
//! A state is what some vertices *cover* with their closed neighbourhoods. Its *border* is the
//! covered vertices that have a neighbour outside it. If the states that are listed hold every step
//! that keeps the border below the bound, and none covers all, the pathwidth is no smaller.

use super::sets::{Set, Table};
use super::source::Source;
use super::states::{Listed, lack};
use super::task::Task;
use super::{Checked, direct, lanes, require, threads};
use crate::graph::Vertex;

const STATES_PER_JOB: usize = 256;
/// A minor has at most 256 vertices.
type Small = Set<4>;

pub(super) fn check(
    task: Task,
    branches: &[Vec<Vertex>],
    lower: usize,
    source: &mut Source,
) -> Checked {
    require!(task.is_standard(), "width is no evidence under this rule");
    let minor = direct::contracted(task, branches, &source.meter)?;
    require!((1..=256).contains(&minor.order()), "the minor is empty, or too large");

    let listed = Listed::read(minor.order(), 1, source)?;
    require!(listed.level_of(&Small::EMPTY.0).is_some(), "the width lacks its first state");
    let [_, closed] = Table::neighbourhoods(&minor);

    threads::each(&source.meter, listed.len(), STATES_PER_JOB, |place, meter| {
        meter.spend(closed.len().pow(2))?;
        let covered = Small::of_words(listed.state(place));
        lanes::vectorised(
            #[inline(always)]
            || check_steps(covered, &closed, lower, &listed),
        )
    })
}

#[inline(always)]
fn check_steps(covered: Small, closed: &[Small], lower: usize, listed: &Listed) -> Checked {
    let open: Vec<Small> = closed.iter().copied().filter(|&own| !covered.holds(own)).collect();
    require!(!open.is_empty(), "the minor has an order whose width is below the bound");

    let inner = closed.len() - open.len();
    for &own in open.iter().filter(|&&own| (covered | own).len() - inner <= lower) {
        // A vertex that covers at most one more does not widen the border.
        let (mut before, mut child) = (covered, covered | own);
        while std::mem::replace(&mut before, child) != child {
            for &free in &open {
                child = if (free - child).len() <= 1 { child | free } else { child };
            }
        }
        listed.place_of(&child.0).ok_or_else(|| lack(0, &child.0))?;
    }
    Ok(())
}
