//! The states of Wavefront's levels that lead to the goal cheaply enough.
//!
//! They are found backwards, one sum of cost and distance at a time. A state of cost k − d is d
//! from the goal if a move of some price p leads to one that is d − p from it. The sum of that one
//! is less than k, or it is k with a smaller distance, so it is known by then.

use std::ops::ControlFlow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::super::children::Origin;
use super::super::space::Space;
use super::super::sweep::Sweep;
use super::super::{frontier, knots};
use super::children::children;
use super::reorder::{self, Reorderer};
use super::{Diagram, Place, States};
use crate::config::wavefront::CHUNKS_PER_BATCH;
use crate::forcing::Problem;
use crate::graph::Graph;
use crate::graph::bits::SmallSet;
use crate::run::{Memo, Memos, Pacer, Run};

/// Which states a survey sees.
#[derive(Clone, Copy)]
pub(in crate::engines::search) enum Reach {
    /// Enough for every solution to have its path.
    Whole,
    /// As `Whole`, with no knots, and with every level stored.
    Stored,
    /// So many of each level, with `salt` to break the ties.
    Beam { width: usize, salt: u64 },
    /// As `Whole`, with knots on any graph, and as if the last level never had room.
    #[cfg(test)]
    Cramped,
}

/// Hands `visit` each size in turn, with the diagram of the solutions up to that size, until it
/// breaks or the run ends. A diagram with no solution is empty. The problem's shape is ignored.
pub(in crate::engines::search) fn survey(
    graph: &Graph,
    problem: &Problem,
    reach: Reach,
    run: &Run,
    mut visit: impl FnMut(usize, &Diagram) -> ControlFlow<()>,
) {
    debug_assert!(graph.order() <= SmallSet::CAPACITY);
    let problem = &problem.clone().connected(false).total(false);
    let Some(plain) = Space::new(graph, problem, run) else { return };
    let detours = &Space { keeps_detours: true, ..plain.clone() };

    // Leaves make many cheap knots, which take longer to untie than they save.
    let wants_knots = match reach {
        Reach::Whole => graph.vertices().all(|v| graph.degree(v) > 1),
        Reach::Stored | Reach::Beam { .. } => false,
        #[cfg(test)]
        Reach::Cramped => true,
    };

    // No solution buys fewer than `least` vertices.
    let memos = run.memos("diagram").filter(|_| matches!(reach, Reach::Whole));
    let (mut budget, mut least) =
        memos.as_ref().and_then(|memos| memos.recall("sizes")).unwrap_or((0, 0));
    loop {
        // Two more vertices allow costlier knots, and the levels must then be built again.
        let knots =
            wants_knots.then(|| knots::up_to(budget / 2, graph, problem, run, |_| ())).flatten();
        let last = if knots.is_some() { budget | 1 } else { usize::MAX };
        let mut space = plain.clone();
        knots.into_iter().for_each(|(knots, _)| space.restrict_to(knots));

        if run.stopped() {
            return;
        }
        let mut survey = Survey::new(&space, reach, least, run);
        survey.resume(memos.as_ref().map(|memos| memos.within("survey").about(&last)));
        while budget <= last {
            let Some(diagram) = survey.diagram(detours, budget) else { return };
            if visit(problem.include.len() + budget, &diagram).is_break() || run.stopped() {
                return;
            }
            budget += 1;
            least = if diagram.states.is_empty() { budget } else { least };
            memos.iter().for_each(|memos| memos.remember("sizes", &(budget, least)));
        }
    }
}

pub(super) struct Survey<'a> {
    space: &'a Space<'a>,
    reach: Reach,
    run: &'a Run,
    pub sweep: Sweep<'a>,
    useful: IndexMap<SmallSet, Place, FxBuildHasher>,
    /// The sums below this are done, and so many distances of this one.
    sums: usize,
    distances: usize,
    memos: Option<Memos>,
    pacer: Pacer,
}

impl Drop for Survey<'_> {
    /// Unless the run has just come to its limit, the memory is needed for something else.
    fn drop(&mut self) {
        match &self.memos {
            Some(_) if self.run.budget().is_spent() => self.remember(true),
            Some(memos) => memos.clear(),
            None => {}
        }
    }
}

impl<'a> Survey<'a> {
    pub(super) fn new(space: &'a Space<'a>, reach: Reach, least: usize, run: &'a Run) -> Self {
        let useful = IndexMap::from_iter([(SmallSet::EMPTY, Place { cost: 0, distance: 0 })]);
        Self {
            space,
            reach,
            run,
            sweep: Sweep::new(space, run),
            useful,
            sums: least,
            distances: 0,
            memos: None,
            pacer: Pacer::default(),
        }
    }

    /// Goes on from what `memos` have, and notes each step there.
    fn resume(&mut self, memos: Option<Memos>) {
        let later = memos.as_ref().and_then(|memos| frontier::recall(memos, self.run));
        self.sweep = Sweep::new(self.space, self.run).kept_in(None, later.unwrap_or_default());

        if let Some(kept) = memos.as_ref().and_then(|memos| memos.words("useful"))
            && let [done, useful] = &kept[..]
        {
            (self.sums, self.distances) = (done[0] as usize, done[1] as usize);
            let entry = |record: &[u64]| {
                let place = Place { cost: record[0] as usize, distance: record[1] as usize };
                (SmallSet::from_words(record.len() - 2, |word| record[2 + word]), place)
            };
            self.useful = useful.chunks_exact(2 + SmallSet::CAPACITY / 64).map(entry).collect();
        }
        self.memos = memos;
    }

    fn remember(&mut self, is_last: bool) {
        let Some(memos) = &self.memos else { return };
        self.pacer.when_due(is_last, || {
            let record = |(state, place): (&SmallSet, &Place)| {
                [place.cost as u64, place.distance as u64].into_iter().chain(*state.words())
            };
            let lists = vec![
                vec![self.sums as u64, self.distances as u64],
                self.useful.iter().flat_map(record).collect(),
            ];
            memos.put("useful", Memo::Words(lists.into()));
        });
    }

    /// The diagram of the solutions that buy at most `budget` vertices. `None` if the run ends
    /// first.
    pub(super) fn diagram(&mut self, detours: &Space, budget: usize) -> Option<Diagram> {
        let (width, salt) = match self.reach {
            Reach::Beam { width, salt } => (width, salt),
            _ => (usize::MAX, 0),
        };
        let reach = self.reach;
        let has_room = |sweep: &Sweep| match reach {
            Reach::Whole => sweep.has_room_to_extend(),
            Reach::Stored | Reach::Beam { .. } => true,
            #[cfg(test)]
            Reach::Cramped => false,
        };
        while self.sums <= budget {
            // The last level may go without a table, until a larger sum needs it.
            let stored = |sweep: &Sweep| self.sums.saturating_sub(usize::from(!has_room(sweep)));
            while self.sweep.levels.len() < stored(&self.sweep) {
                self.sweep.extend(width, salt)?;
                self.memos
                    .iter()
                    .for_each(|memos| frontier::remember(&self.sweep.levels, memos, self.run));
            }
            for distance in self.distances + 1..=self.sums {
                self.mark(Place { cost: self.sums - distance, distance })?;
                self.distances = distance;
                self.remember(false);
            }
            (self.sums, self.distances) = (self.sums + 1, 0);
        }
        if !self.useful.contains_key(&self.space.start().white().collect::<SmallSet>()) {
            return Some(Diagram::default());
        }

        let mut states: States = self.useful.keys().copied().collect();
        let has_every_order = width == usize::MAX && self.space.knots.is_none();
        if has_every_order || !reorder::COVERS.covers(self.space.problem) {
            let mut diagram = Diagram::among(detours, &mut states, self.run)?;
            diagram.trim(budget);
            return Some(diagram);
        }

        let reorderer = Reorderer::new(detours, budget, self.run);
        for (parent, knot) in self.useful_knots(budget)? {
            let knot = &self.space.knots()[knot];
            reorderer.untie(
                parent,
                knot.covered.iter().copied().collect(),
                knot.price,
                &mut states,
            )?;
        }
        reorderer.complete(states, width)
    }

    /// Enters the states that have this place.
    fn mark(&mut self, place: Place) -> Option<()> {
        let found = match self.sweep.levels.get(place.cost) {
            Some(level) => self
                .at_distance(&level.chunks(self.space.words).collect::<Vec<_>>(), place.distance)?,
            None => self.next_level_at_distance(place.distance)?,
        };

        let entries = self.useful.len() + found.len();
        if entries > self.useful.capacity().max(1 << 12) && !self.run.has_room(128 * entries) {
            return None;
        }
        for state in found {
            self.useful.entry(state).or_insert(place);
        }
        Some(())
    }

    /// Those of these states from which a move leads to a useful one, so that they are at
    /// `distance`.
    fn at_distance(&self, chunks: &[&[u64]], distance: usize) -> Option<Vec<SmallSet>> {
        let (space, mut found) = (self.space, Vec::new());
        for price in 1..=space.highest_price().min(distance) {
            let nearer = self.useful.iter().filter(|(_, at)| at.distance + price == distance);
            let nearer: FxHashSet<SmallSet> = nearer.map(|(&state, _)| state).collect();
            let keep = |origin: Origin, child| {
                nearer.contains(&child).then(|| space.parent(chunks, origin.parent))
            };
            if !nearer.is_empty() {
                found.extend(children(space, chunks, price, price == distance, self.run, keep)?);
            }
        }
        Some(found)
    }

    /// As [`Self::at_distance`], for the first level that is not stored. Its states are made a
    /// batch at a time, with their repeats.
    fn next_level_at_distance(&self, distance: usize) -> Option<Vec<SmallSet>> {
        let (space, mut found) = (self.space, Vec::new());
        for (level, price) in self.sweep.levels.iter().rev().zip(1..=space.highest_price()) {
            for batch in level.chunks(space.words).collect::<Vec<_>>().chunks(CHUNKS_PER_BATCH) {
                let keep = |_, child: SmallSet| Some(child).filter(|child| !child.is_empty());
                let states =
                    space.packed(children(space, batch, price, false, self.run, keep)?.iter());
                found.extend(self.at_distance(&space.chunks(&states), distance)?);
            }
        }
        Some(found)
    }

    /// The knots that lie on a path within `budget`, each with the state from which it is made.
    fn useful_knots(&self, budget: usize) -> Option<Vec<(SmallSet, usize)>> {
        let (space, mut knots) = (self.space, Vec::new());
        let parents = space.packed(self.useful.keys());
        for price in (1..=space.highest_price()).filter(|_| !space.knots().is_empty()) {
            let keep = |Origin { parent, step }, child| {
                let (knot, (&state, place)) =
                    (step.checked_sub(space.graph.order())?, self.useful.get_index(parent)?);
                (place.cost + price + self.useful.get(&child)?.distance <= budget)
                    .then_some((state, knot))
            };
            knots.extend(children(space, &space.chunks(&parents), price, false, self.run, keep)?);
        }
        Some(knots)
    }
}
