//! The levels of closed sets, built in order of cost.
//!
//! Level c is pulled from the cheaper levels, by the moves whose price makes up the difference. So
//! no state is stored before its cost is known, and the last level is tested but never stored.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

use super::children::{Children, Origin};
use super::expand::{Aim, Expander, Purse};
use super::forecast::Forecast;
use super::journal::Journal;
use super::level::{Level, Stop};
use super::passes::{self, Pass};
use super::space::{Pruning, Space};
use super::table::{Change, Queues, Table};
use super::{frontier, trace};
use crate::config::wavefront::{FEWEST_FOR_PASSES, LARGEST_SHARE};
use crate::engines::search::vector::LANES;
use crate::graph::bits::Bits;
use crate::run::{Memos, Run};

/// Why there is no next level.
pub(super) enum Halt {
    /// The goal is in it. This is a path from there back to a stored state.
    Goal(Vec<Stop>),
    /// It has no room.
    Full,
    /// The run ended first.
    Over,
}

pub(super) struct Sweep<'a> {
    pub space: &'a Space<'a>,
    pub run: &'a Run,
    /// The cost of `levels[i]` is i, plus the vertices that must be included.
    pub levels: Vec<Level>,
    /// The size of each level before a beam cut it.
    sizes: Vec<usize>,
    most_states: usize,
    /// Whether the goal is passed over, so that every level is built whole.
    is_endless: bool,
    /// It is given each level before the bound that rests on it is raised.
    journal: Option<&'a Journal>,
    /// Where the levels are noted for a later run.
    pub memos: Option<Memos>,
    /// Whether it tells the run how much of each level is done.
    reports: bool,
    forecast: Forecast,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(space: &'a Space<'a>, run: &'a Run) -> Self {
        let first = Level::new(vec![space.record_of(&space.state_of(&space.start()))]);
        Self::of_levels(space, vec![first], run)
    }

    pub(super) fn of_levels(space: &'a Space<'a>, levels: Vec<Level>, run: &'a Run) -> Self {
        Self {
            space,
            run,
            sizes: levels.iter().map(|level| level.len(space.stride())).collect(),
            levels,
            most_states: usize::MAX,
            is_endless: false,
            journal: None,
            memos: None,
            reports: false,
            forecast: Forecast::default(),
        }
    }

    /// Goes on after these `later` levels, and notes each new one in `memos`.
    pub(super) fn kept_in(mut self, memos: Option<Memos>, later: Vec<Level>) -> Self {
        later.into_iter().for_each(|level| self.push(level, usize::MAX, 0));
        Self { memos, ..self }
    }

    /// With a journal, every move leads to a state in the level of its cost or a lower one, except
    /// that the level just below the upper bound is not stored.
    pub(super) fn logged_in(self, journal: Option<&'a Journal>) -> Self {
        journal.iter().for_each(|journal| journal.open_stage(self.space));
        Self { journal, ..self }
    }

    /// The search ends at the first level with more states than this.
    pub(super) fn giving_up_at(self, most_states: usize) -> Self {
        Self { most_states, ..self }
    }

    /// Searches for a set that beats the best one, keeping `width` states of each level. Until a
    /// level is cut, each level that ends without a solution raises the lower bound.
    pub(super) fn search(mut self, width: usize, salt: u64) {
        self.reports = width == usize::MAX;
        match self.climb(usize::MAX, width, salt) {
            Break(Halt::Full) if width == usize::MAX && self.journal.is_none() => {
                self.forget_passes();
                self.dive(LARGEST_SHARE)
            }
            end => drop(self.settle(end)),
        }
    }

    /// As [`Self::search`] with no beam, until the level of this cost is stored. `None` if it ends
    /// before that.
    pub(super) fn search_up_to(&mut self, cost: usize) -> Option<()> {
        let end = self.climb(cost, usize::MAX, 0);
        self.settle(end)
    }

    /// Adds the best `width` states of the next level, whatever the bounds are and whether or not
    /// the goal is among them. `None` if the run ends first.
    pub(super) fn extend(&mut self, width: usize, salt: u64) -> Option<()> {
        self.is_endless = true;
        let end = self.next_level(usize::MAX).map_continue(|level| self.push(level, width, salt));
        self.settle(end)
    }

    fn climb(&mut self, most_cost: usize, width: usize, salt: u64) -> ControlFlow<Halt> {
        let (run, start) = (self.run, self.space.start());
        run.raise(start.chosen().len());
        if start.is_full() {
            run.offer(start.chosen());
            return Break(Halt::Over);
        }
        self.log(&self.levels[0]);

        loop {
            let cost = self.next_cost();
            if self.sizes.iter().all(|&size| size <= width) {
                run.raise(cost);
            }
            if cost >= run.upper() || run.stopped() || self.sizes.last() > Some(&self.most_states) {
                return Break(Halt::Over);
            } else if cost > most_cost {
                return Continue(());
            } else if self.is_noting_shares() {
                return Break(Halt::Full);
            }

            let level = self.next_level(usize::MAX)?;
            self.log(&level);
            if self.sizes.iter().all(|&size| size <= width) {
                run.raise(cost + 1);
            }
            self.push(level, width, salt);
            self.memos.iter().for_each(|memos| frontier::remember(&self.levels, memos, run));
            self.forget_passes();
        }
    }

    /// Drops the notes on a level that is now stored, or given up.
    fn forget_passes(&self) {
        self.memos.iter().for_each(|memos| passes::memos(memos).clear());
    }

    fn log(&self, level: &Level) {
        self.journal.iter().for_each(|journal| journal.add_level(self.space, level, self.run));
    }

    fn settle(&self, end: ControlFlow<Halt>) -> Option<()> {
        match end {
            Continue(()) => return Some(()),
            Break(Halt::Goal(path)) => self.offer(path),
            Break(Halt::Full) => self.run.retire_for_memory(),
            Break(Halt::Over) => {}
        }
        None
    }

    pub(super) fn offer(&self, path: Vec<Stop>) {
        if let Some(set) = trace::solution(self.space, &self.levels, path, self.run) {
            self.run.offer(&set);
        }
    }

    pub(super) fn next_cost(&self) -> usize {
        self.space.problem.include.len() + self.levels.len()
    }

    /// The next level. It is tested and left empty if it has the cost `last`, or if nothing in it
    /// can lead on to a better set.
    pub(super) fn next_level(&self, last: usize) -> ControlFlow<Halt, Level> {
        self.build(last, &self.levels[1..])
    }

    /// The next level, with any states that the recent ones have too.
    pub(super) fn children(&self) -> ControlFlow<Halt, Level> {
        self.build(usize::MAX, &[])
    }

    /// The last level without its repeats, or the states of the recent ones. `None` if it has no room.
    pub(super) fn merged(&self) -> Option<Level> {
        let (last, earlier) = self.levels[1..].split_last()?;
        let table = Table::new(self.space, last.len(self.space.stride()) * 3 / 4, self.run);
        self.fill(&table, last);
        self.change(&table, Change::Remove, earlier.iter().rev().take(self.space.recent_levels()));
        (!table.is_full()).then(|| Level::new(table.into_parts()))
    }

    fn build(&self, last: usize, earlier: &[Level]) -> ControlFlow<Halt, Level> {
        let (run, cost) = (self.run, self.next_cost());
        // The upper bound never rises again.
        let is_last = || cost == last || !self.is_endless && cost + 1 >= run.upper();
        let sifts = self.is_sifting(last);
        let table = Table::new(self.space, self.expected_size() / if sifts { 4 } else { 1 }, run);
        let gather = |pass| self.gather(&table, &is_last, sifts, pass);
        let parent = match &self.memos {
            Some(memos) if !is_last() && self.live_states() >= FEWEST_FOR_PASSES => {
                let memos = passes::memos(memos).within(&self.levels.len().to_string());
                passes::gather(&table, &memos, |level| self.fill(&table, level), gather, run)
            }
            _ => gather(Pass::WHOLE),
        };
        if let Some(parent) = parent {
            let goal = Stop { level: self.levels.len(), state: vec![0; self.space.words] };
            return Break(Halt::Goal(vec![goal, parent]));
        } else if table.is_full() {
            return Break(Halt::Full);
        } else if !is_last() && !sifts {
            self.change(
                &table,
                Change::Remove,
                earlier.iter().rev().take(self.space.recent_levels()),
            );
        }

        let level = Level::new(table.into_parts());
        run.record(|statistics| statistics.states += level.len(self.space.stride()));
        // An engine that was stopped has not seen the whole level.
        if run.is_over() { Break(Halt::Over) } else { Continue(level) }
    }

    /// Whether the next level needs only the states that one more vertex may finish.
    fn is_sifting(&self, last: usize) -> bool {
        let last = last.min(self.run.upper().saturating_sub(1));
        matches!(self.space.pruning, Pruning::Sleep(_))
            && !self.is_endless
            && self.journal.is_none()
            && self.next_cost() + 1 >= last
    }

    fn push(&mut self, level: Level, width: usize, salt: u64) {
        let size = level.len(self.space.stride());
        self.levels.push(if size > width {
            level.best(self.space.words, width, salt)
        } else {
            level
        });
        self.sizes.push(size);
    }

    /// The levels from which a move can reach the next, each with that move's price.
    fn sources(&self) -> impl Iterator<Item = (&Level, usize)> {
        self.levels.iter().rev().zip(1..=self.space.highest_price())
    }

    pub(super) fn live_states(&self) -> usize {
        self.sources().map(|(level, _)| level.len(self.space.stride())).sum()
    }

    /// A sweep with one of `count` shares of the states that still have moves to make.
    pub(super) fn share(&self, index: usize, count: usize) -> Self {
        let stride = self.space.stride();
        let mut levels: Vec<_> =
            self.sources().map(|(level, _)| level.share(stride, index, count)).collect();
        levels.resize_with(self.levels.len(), Level::default);
        levels.reverse();
        Self::of_levels(self.space, levels, self.run)
    }

    /// Whether the next level is likely to fit in memory.
    pub(super) fn has_room_to_extend(&self) -> bool {
        let bytes = 3 * 8 * self.space.stride() * self.expected_size();
        bytes < 1 << 20 || self.run.budget().memory.fits(bytes)
    }

    fn expected_size(&self) -> usize {
        match self.sizes[..] {
            [.., before, last] => (last * last / before.max(1)).clamp(last, 4 * last),
            _ => 1,
        }
    }

    /// Puts the children that have the next cost into `table`, or returns a parent of the goal.
    fn gather(
        &self,
        table: &Table,
        is_last: &(dyn Fn() -> bool + Sync),
        sifts: bool,
        pass: Pass,
    ) -> Option<Stop> {
        let (space, run, words, stride) =
            (self.space, self.run, self.space.words, self.space.stride());
        let mut chunks: Vec<_> = self
            .sources()
            .flat_map(|(level, price)| level.chunks(stride).map(move |chunk| (price, chunk)))
            .skip(pass.index)
            .step_by(pass.count)
            .collect();
        // A long ear takes the longest to find, so it must not be left to the end.
        chunks.reverse();
        // A thread is worth starting for several full chunks.
        let batch = if self.levels.last().is_some_and(|level| level.len(stride) < 4 * LANES)
            && chunks.len() < 32
        {
            32
        } else {
            1
        };
        let shares = (self.reports && batch == 1)
            .then(|| self.forecast.start(&Vec::from_iter(chunks.iter().map(|chunk| chunk.0))));
        let finishers = run.parallel(chunks.len().div_ceil(batch), |mut jobs| {
            let (mut expander, mut queues) =
                (Expander::new(space), Queues::new(table, Change::Insert));
            let turn = jobs.clone();
            let mut sink = |children: &Children| -> ControlFlow<Option<Origin>> {
                if !self.is_endless
                    && let Some(origin) = children.finisher(words)
                {
                    return Break(Some(origin));
                }
                if !is_last() {
                    queues.extend(children.promising(), |words, lane, word| {
                        children.word(words, lane, word)
                    });
                }
                if table.is_full() {
                    turn.cancel();
                }
                if turn.stopped() || table.is_full() { Break(None) } else { Continue(()) }
            };
            let mut indices =
                jobs.by_ref().flat_map(|job| job * batch..chunks.len().min((job + 1) * batch));
            let flow = indices.try_for_each(|index| {
                let (price, chunk) = chunks[index];
                let start = shares.as_ref().map(|shares| {
                    run.advance((pass.index as f64 + shares[index]) / pass.count as f64);
                    Instant::now()
                });
                let spent = self.next_cost() - price;
                let purse = Purse { spent, left: run.upper().saturating_sub(spent + 1) };
                let aim = Aim {
                    finishers_only: is_last(),
                    sifts: sifts && !is_last(),
                    purse: Some(purse).filter(|_| !self.is_endless),
                };
                let flow = expander.expand((index * LANES, chunk), price, aim, &mut sink);
                start.inspect(|start| self.forecast.record(price, start.elapsed()));
                flow
            });
            let finisher = if flow.is_break() { flow } else { expander.flush(&mut sink) }
                .break_value()
                .flatten();
            finisher.inspect(|_| jobs.cancel())
        });
        let Origin { parent, .. } = finishers.into_iter().flatten().next()?;
        let (price, chunk) = chunks[parent / LANES];
        Some(Stop {
            level: self.levels.len() - price,
            state: chunk[parent % LANES * stride..][..words].to_vec(),
        })
    }

    /// Puts the states of `level`, which may come from another table, into an empty one.
    fn fill(&self, table: &Table, level: &Level) {
        table.salt(level.len(self.space.stride()));
        self.change(table, Change::Insert, std::iter::once(level));
    }

    fn change<'b>(&self, table: &Table, change: Change, levels: impl Iterator<Item = &'b Level>) {
        const CHUNKS_PER_JOB: usize = 16;
        let stride = self.space.stride();
        let chunks: Vec<_> = levels.flat_map(|level| level.chunks(stride)).collect();
        self.run.parallel(chunks.len().div_ceil(CHUNKS_PER_JOB), |jobs| {
            let mut queues = Queues::new(table, change);
            for chunk in
                jobs.flat_map(|job| chunks.iter().skip(job * CHUNKS_PER_JOB).take(CHUNKS_PER_JOB))
            {
                queues.extend(Bits::below(chunk.len() / stride), |_, index, word| {
                    chunk[index * stride + word]
                });
            }
        });
    }
}
