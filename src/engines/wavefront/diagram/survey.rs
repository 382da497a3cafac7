//! The states of Wavefront's levels that lead to the goal cheaply enough.
//!
//! They are found backwards, one sum of cost and distance at a time. A state of cost k − d is d
//! from the goal if a move of some price p leads to one that is d − p from it. The sum of that one
//! is less than k, or it is k with a smaller distance, so it is known by then.

use std::ops::ControlFlow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::super::children::Origin;
use super::super::levels::Beam;
use super::super::levels::Levels;
use super::super::space::Space;
use super::super::{frontier, knots};
use super::children::children;
use super::reorder::{self, Reorderer};
use super::{Diagram, Place, States};
use crate::config::wavefront::CHUNKS_PER_BATCH;
use crate::forcing::Problem;
use crate::graph::Graph;
use crate::graph::bits::Bits;
use crate::run::{Pacer, Record, Records, Run};

/// Which states a survey sees.
#[derive(Clone, Copy)]
pub(in crate::engines) enum Reach {
    /// Enough for every solution to have its path.
    Whole,
    /// As `Whole`, with no knots, and with every level stored.
    Stored,
    /// The best of each level.
    Beam(Beam),
    /// As `Whole`, with knots on any graph, and as if the last level never had room.
    #[cfg(test)]
    Cramped,
}

/// Hands `visit` each size in turn, with the diagram of the solutions up to that size, until it
/// breaks or the run ends. A diagram with no solution is empty. The problem's shape is ignored.
pub(in crate::engines) fn survey<const WORDS: usize>(
    graph: &Graph,
    problem: &Problem,
    reach: Reach,
    run: &Run,
    mut visit: impl FnMut(usize, &Diagram<WORDS>) -> ControlFlow<()>,
) {
    debug_assert!(graph.order() <= Bits::<WORDS>::CAPACITY);
    let problem = &problem.clone().connected(false).total(false);
    let Some(plain) = Space::new(graph, problem, run) else { return };
    let detours = &Space { keeps_detours: true, ..plain.clone() };

    // Leaves make many cheap knots, which take longer to untie than they save.
    let wants_knots = match reach {
        Reach::Whole => graph.vertices().all(|v| graph.degree(v) > 1),
        Reach::Stored | Reach::Beam(_) => false,
        #[cfg(test)]
        Reach::Cramped => true,
    };

    // No solution buys fewer than `least` vertices.
    let records = run.records("diagram").filter(|_| matches!(reach, Reach::Whole));
    let (mut budget, mut least) =
        records.as_ref().and_then(|records| records.recall("sizes")).unwrap_or((0, 0));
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
        survey.resume(records.as_ref().map(|records| records.within("survey").about(&last)));
        while budget <= last {
            let Some(diagram) = survey.diagram(detours, budget) else { return };
            if visit(problem.include.len() + budget, &diagram).is_break() || run.stopped() {
                return;
            }
            budget += 1;
            least = if diagram.states.is_empty() { budget } else { least };
            records.iter().for_each(|records| records.remember("sizes", &(budget, least)));
        }
    }
}

pub(super) struct Survey<'a, const WORDS: usize> {
    space: &'a Space<'a>,
    reach: Reach,
    run: &'a Run,
    pub levels: Levels<'a>,
    useful: IndexMap<Bits<WORDS>, Place, FxBuildHasher>,
    /// The sums below this are done, and so many distances of this one.
    sums: usize,
    distances: usize,
    records: Option<Records>,
    pacer: Pacer,
}

impl<const WORDS: usize> Drop for Survey<'_, WORDS> {
    /// Unless the run has just come to its limit, the memory is needed for something else.
    fn drop(&mut self) {
        match &self.records {
            Some(_) if self.run.budget().is_spent() => self.remember(true),
            Some(records) => records.clear(),
            None => {}
        }
    }
}

impl<'a, const WORDS: usize> Survey<'a, WORDS> {
    pub(super) fn new(space: &'a Space<'a>, reach: Reach, least: usize, run: &'a Run) -> Self {
        let useful = IndexMap::from_iter([(Bits::<WORDS>::EMPTY, Place { cost: 0, distance: 0 })]);
        Self {
            space,
            reach,
            run,
            levels: Levels::new(space, Vec::new(), run),
            useful,
            sums: least,
            distances: 0,
            records: None,
            pacer: Pacer::default(),
        }
    }

    /// Goes on from what `records` have, and notes each step there.
    fn resume(&mut self, records: Option<Records>) {
        let later = records.as_ref().and_then(|records| frontier::recall(records, self.run));
        self.levels = Levels::new(self.space, later.unwrap_or_default(), self.run);

        if let Some(kept) = records.as_ref().and_then(|records| records.words("useful"))
            && let [done, useful] = &kept[..]
        {
            (self.sums, self.distances) = (done[0] as usize, done[1] as usize);
            let entry = |record: &[u64]| {
                let place = Place { cost: record[0] as usize, distance: record[1] as usize };
                (Bits::<WORDS>::from_words(record.len() - 2, |word| record[2 + word]), place)
            };
            self.useful = useful.chunks_exact(2 + WORDS).map(entry).collect();
        }
        self.records = records;
    }

    fn remember(&mut self, is_last: bool) {
        let Some(records) = &self.records else { return };
        self.pacer.when_due(is_last, || {
            let record = |(state, place): (&Bits<WORDS>, &Place)| {
                [place.cost as u64, place.distance as u64].into_iter().chain(*state.words())
            };
            let lists = vec![
                vec![self.sums as u64, self.distances as u64],
                self.useful.iter().flat_map(record).collect(),
            ];
            records.put("useful", Record::Words(lists.into()));
        });
    }

    /// The diagram of the solutions that buy at most `budget` vertices. `None` if the run ends
    /// first.
    pub(super) fn diagram(&mut self, detours: &Space, budget: usize) -> Option<Diagram<WORDS>> {
        let beam = if let Reach::Beam(beam) = self.reach { Some(beam) } else { None };
        let reach = self.reach;
        let has_room = |levels: &Levels| match reach {
            Reach::Whole => levels.has_room_to_extend(),
            Reach::Stored | Reach::Beam(_) => true,
            #[cfg(test)]
            Reach::Cramped => false,
        };
        while self.sums <= budget {
            // The last level may go without a table, until a larger sum needs it.
            let stored = |levels: &Levels| self.sums.saturating_sub(usize::from(!has_room(levels)));
            while self.levels.stored.len() < stored(&self.levels) {
                self.levels.extend(beam)?;
                self.records
                    .iter()
                    .for_each(|records| frontier::remember(&self.levels.stored, records, self.run));
            }
            for distance in self.distances + 1..=self.sums {
                self.mark(Place { cost: self.sums - distance, distance })?;
                self.distances = distance;
                self.remember(false);
            }
            (self.sums, self.distances) = (self.sums + 1, 0);
        }
        if !self.useful.contains_key(&self.space.start().white().collect::<Bits<WORDS>>()) {
            return Some(Diagram::default());
        }

        let mut states: States<WORDS> = self.useful.keys().copied().collect();
        let has_every_order = beam.is_none() && self.space.knots.is_none();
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
        reorderer.complete(states, beam.map_or(usize::MAX, |beam| beam.width))
    }

    /// Enters the states that have this place.
    fn mark(&mut self, place: Place) -> Option<()> {
        let found = match self.levels.stored.get(place.cost) {
            Some(level) => self
                .at_distance(&level.chunks(self.space.words).collect::<Vec<_>>(), place.distance)?,
            None => self.next_level_at_distance(place.distance)?,
        };

        let entries = self.useful.len() + found.len();
        if entries > self.useful.capacity().max(1 << 12)
            && !self.run.has_room((64 + 24 * WORDS) * entries)
        {
            return None;
        }
        for state in found {
            self.useful.entry(state).or_insert(place);
        }
        Some(())
    }

    /// Those of these states from which a move leads to a useful one, so that they are at
    /// `distance`.
    fn at_distance(&self, chunks: &[&[u64]], distance: usize) -> Option<Vec<Bits<WORDS>>> {
        let (space, mut found) = (self.space, Vec::new());
        for price in 1..=space.highest_price().min(distance) {
            let nearer = self.useful.iter().filter(|(_, at)| at.distance + price == distance);
            let nearer: FxHashSet<Bits<WORDS>> = nearer.map(|(&state, _)| state).collect();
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
    fn next_level_at_distance(&self, distance: usize) -> Option<Vec<Bits<WORDS>>> {
        let (space, mut found) = (self.space, Vec::new());
        for (level, price) in self.levels.stored.iter().rev().zip(1..=space.highest_price()) {
            for batch in level.chunks(space.words).collect::<Vec<_>>().chunks(CHUNKS_PER_BATCH) {
                let keep = |_, child: Bits<WORDS>| Some(child).filter(|child| !child.is_empty());
                let states =
                    space.packed(children(space, batch, price, false, self.run, keep)?.iter());
                found.extend(self.at_distance(&space.chunks(&states), distance)?);
            }
        }
        Some(found)
    }

    /// The knots that lie on a path within `budget`, each with the state from which it is made.
    fn useful_knots(&self, budget: usize) -> Option<Vec<(Bits<WORDS>, usize)>> {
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
