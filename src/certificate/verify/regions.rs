//! The lemma `regions`, for the PSD rule. A *region* is a white component in which nothing can be
//! forced. Some smallest set that finishes it holds a *force* or a *cut*.
//!
//! Each region that is listed costs at least its level, and any other at least 1. That is checked
//! for every such move: its price and the regions that it leaves must add up to as much.

use super::claim::Rule;
use super::edge_cuts::{EdgeCuts, LEAST_REGION};
use super::meter::Meter;
use super::sets::{Set, Table, deeper, with_words};
use super::source::Source;
use super::states::Listed;
use super::task::Task;
use super::{Checked, require, threads};

const REGIONS_PER_JOB: usize = 8;

pub(super) fn bound(task: Task, source: &mut Source) -> Checked<usize> {
    require!(task.problem.rule == Rule::Psd, "regions are no evidence under this rule");
    with_words!(task.graph.order(), WORDS in [1, 2, 5, 16, 64] => check_all::<WORDS>(task, source))
}

pub(super) fn has_edge_cuts(task: Task) -> bool {
    task.graph.max_degree() <= 3 && task.graph.order() >= LEAST_REGION
}

fn check_all<const WORDS: usize>(task: Task, source: &mut Source) -> Checked<usize> {
    let (order, has_edge_cuts) = (task.graph.order(), has_edge_cuts(task));
    let (listed, meter) = (&Listed::read(order, order + 1, source)?, &source.meter);
    let [neighbours, _] = &Table::<WORDS>::neighbourhoods(task.graph);
    threads::each(meter, listed.len(), REGIONS_PER_JOB, |place, meter| {
        let (white, lower) = (Set::of_words(listed.state(place)), listed.level(place));
        Region { neighbours, listed, meter, white, lower }.check(has_edge_cuts)
    })?;

    let white = Set::of(task.graph.vertices());
    let whole = Region { neighbours, listed, meter, white, lower: 0 };
    whole.cost_with(Set::of(task.problem.include.iter().copied()))
}

struct Region<'a, const WORDS: usize> {
    neighbours: &'a Table<WORDS>,
    listed: &'a Listed,
    meter: &'a Meter,
    white: Set<WORDS>,
    lower: usize,
}

impl<const WORDS: usize> Region<'_, WORDS> {
    fn check(&self, has_edge_cuts: bool) -> Checked {
        let Self { neighbours, white, .. } = *self;
        self.meter.spend(WORDS * neighbours.len())?;
        require!(white.len() >= self.lower, "a region has fewer vertices than its bound");
        require!(white.part_of(white, neighbours) == white, "a region is not connected");

        let has_edge_cuts = has_edge_cuts && white.len() >= LEAST_REGION;
        // The first force into a part comes from a vertex that was blue already.
        if has_edge_cuts && white.around(neighbours) != white {
            let cuts = EdgeCuts::new(neighbours, white, self.meter)?;
            cuts.each(self.lower.saturating_sub(1), &mut |cut| self.check_move(cut))?;
        }

        for u in white.around(neighbours).iter() {
            let targets = neighbours[u] & white;
            let mut bought = targets;
            bought.pop();
            self.check_move(bought | Set::only(u) & white)?;

            for w in targets.iter().filter(|_| !white.contains(u) && !has_edge_cuts) {
                let part = Set::only(w);
                self.check_cuts(part, neighbours[w] & white, Set::EMPTY, targets - part)?;
            }
        }
        Ok(())
    }

    fn check_move(&self, bought: Set<WORDS>) -> Checked {
        let is_dear = bought.len() >= self.lower || self.cost_with(bought)? >= self.lower;
        require!(is_dear && !bought.is_empty(), "a move may finish a region below its bound");
        Ok(())
    }

    /// Puts each `open` neighbour of `part` into it or into `cut`. The `rivals`, which are the first
    /// forcer's other white neighbours, stay out of the part.
    fn check_cuts(
        &self,
        part: Set<WORDS>,
        open: Set<WORDS>,
        cut: Set<WORDS>,
        rivals: Set<WORDS>,
    ) -> Checked {
        self.meter.spend(WORDS * self.lower)?;
        let (cut, mut open) = (cut | open & rivals, open - rivals);
        let Some(spare) = self.lower.checked_sub(1 + cut.len()) else { return Ok(()) };

        // The part is no larger than the rest: an open vertex counts twice there, and once in the cut.
        let least = 2 * (part.len() + open.len()) + cut.len() - spare.min(open.len());
        let possible = if open.is_empty() { part } else { self.white - cut - rivals };
        let is_held = |x: usize| (self.neighbours[x] & possible).len() >= 2;
        // With every rival bought, the cut holds a force.
        if least > self.white.len() || cut.holds(rivals) || !cut.iter().all(is_held) {
            return Ok(());
        }

        let Some(v) = open.pop() else { return self.check_move(cut) };
        deeper::<WORDS>(self.meter, || {
            self.check_cuts(part, open, cut | Set::only(v), rivals)?;
            let reached = (self.neighbours[v] & self.white) - part - cut;
            self.check_cuts(part | Set::only(v), open | reached, cut, rivals)
        })
    }

    /// A bound on the sets that hold `bought`: its size, and the bounds of the regions that stay.
    fn cost_with(&self, bought: Set<WORDS>) -> Checked<usize> {
        let (mut white, mut cost) = (self.white - bought, bought.len());
        while !white.is_empty() {
            let part = white.part_of(white, self.neighbours);
            self.meter.spend(WORDS * part.len())?;

            let (once, twice) = part.once_and_twice(self.neighbours);
            let forcers = once - twice - part;
            if forcers.is_empty() {
                cost += self.listed.level_of(&part.0).unwrap_or(1);
                white = white - part;
            } else {
                white = (white - part) | self.left_by(forcers, part);
            }
        }
        Ok(cost)
    }

    /// What stays white of `part` after these forcers, and after those that then have one neighbour in
    /// it. To find the components again after each round would be quadratic on a long graph.
    fn left_by(&self, mut forcers: Set<WORDS>, mut part: Set<WORDS>) -> Set<WORDS> {
        while !forcers.is_empty() {
            let forced = forcers.around(self.neighbours) & part;
            part = part - forced;
            let near = (forced | forced.around(self.neighbours)) - part;
            forcers = Set::of(near.iter().filter(|&u| (self.neighbours[u] & part).len() == 1));
        }
        part
    }
}
