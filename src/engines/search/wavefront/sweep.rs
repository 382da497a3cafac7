//! The levels of closed sets, built in order of cost.
//!
//! Level c is pulled from the cheaper levels, by the moves whose price makes up the difference. So
//! no state is stored before its cost is known, and the last level is tested but never stored.

use std::ops::ControlFlow::{self, Break, Continue};

use super::expand::{Children, Expander, Origin};
use super::level::{Level, Stop};
use super::space::Space;
use super::table::{Change, Queues, Table};
use super::trace;
use crate::config::wavefront::RECENT;
use crate::engines::search::vector::LANES;
use crate::run::Run;

pub(super) struct Sweep<'a> {
    space: &'a Space<'a>,
    run: &'a Run,
    /// The cost of `levels[i]` is i, plus the vertices that must be included.
    pub levels: Vec<Level>,
    /// The size of each level before a beam cut it.
    sizes: Vec<usize>,
    most_states: usize,
    /// Whether the goal is passed over, so that every level is built whole.
    is_endless: bool,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(space: &'a Space<'a>, run: &'a Run) -> Self {
        Self {
            space,
            run,
            levels: vec![Level(vec![space.state_of(&space.start())])],
            sizes: vec![1],
            most_states: usize::MAX,
            is_endless: false,
        }
    }

    /// The search ends at the first level with more states than this.
    pub(super) fn giving_up_at(self, most_states: usize) -> Self {
        Self { most_states, ..self }
    }

    /// Searches for a set that beats the best one, keeping `width` states of each level. Until a
    /// level is cut, each level that ends without a solution raises the lower bound.
    pub(super) fn search(self, width: usize, salt: u64) {
        self.search_keeping(width, salt, &mut |_| ());
    }

    /// As [`Self::search`]. `keep` sees each level before the bound that rests on it is raised. Every
    /// move leads to a state in the level of its cost or a lower one, except that the level just below
    /// the upper bound is not stored.
    pub(super) fn search_keeping(
        mut self,
        width: usize,
        salt: u64,
        keep: &mut dyn FnMut(&[Vec<u64>]),
    ) {
        let (run, words, start) = (self.run, self.space.words, self.space.start());
        run.raise(start.chosen().len());
        if start.is_full() {
            run.offer(start.chosen());
            return;
        }
        keep(&self.levels[0].0);
        let mut is_whole = true;
        loop {
            let cost = start.chosen().len() + self.levels.len();
            if is_whole {
                run.raise(cost);
            }
            if cost >= run.upper() || run.stopped() {
                return;
            }
            let table = Table::new(words, self.expected_size(), run);
            if let Some(last) = self.gather(cost, &table) {
                if let Some(set) = trace::solution(self.space, &self.levels, last, run) {
                    run.offer(&set);
                }
                return;
            }
            if cost + 1 < run.upper() {
                self.remove_recent(&table);
            }
            let mut level = Level(table.into_parts());
            // An engine that was stopped, or ran out of memory, has not seen the whole level.
            if run.is_over() {
                return;
            }
            let size = level.len(words);
            run.record(|statistics| statistics.states += size);
            keep(&level.0);
            if is_whole {
                run.raise(cost + 1);
            }
            if size > self.most_states {
                return;
            } else if size > width {
                level = level.best(words, width, salt);
                is_whole = false;
            }
            self.levels.push(level);
            self.sizes.push(size);
        }
    }

    /// Adds the best `width` states of the next level, whatever the bounds are and whether or not
    /// the goal is among them. `None` if the run ends first.
    pub(super) fn extend(&mut self, width: usize, salt: u64) -> Option<()> {
        let (run, words) = (self.run, self.space.words);
        self.is_endless = true;
        let table = Table::new(words, self.expected_size(), run);
        self.gather(self.levels.len(), &table);
        self.remove_recent(&table);

        let level = Level(table.into_parts());
        let size = level.len(words);
        run.record(|statistics| statistics.states += size);
        self.levels.push(if size > width { level.best(words, width, salt) } else { level });
        self.sizes.push(size);
        (!run.is_over()).then_some(())
    }

    /// Whether the next level is likely to fit in memory.
    pub(super) fn has_room_to_extend(&self) -> bool {
        let bytes = 3 * 8 * self.space.words * self.expected_size();
        bytes < 1 << 20 || self.run.budget().memory.fits(bytes)
    }

    fn expected_size(&self) -> usize {
        match self.sizes[..] {
            [.., before, last] => (last * last / before.max(1)).clamp(last, 4 * last),
            _ => 1,
        }
    }

    /// Puts the children that have this cost into `table`, or returns a parent of the goal.
    fn gather(&self, cost: usize, table: &Table) -> Option<Stop> {
        let (space, run, words) = (self.space, self.run, self.space.words);
        let sources = self.levels.iter().rev().zip(1..=space.highest_price());
        let chunks: Vec<_> = sources
            .flat_map(|(level, price)| level.chunks(words).map(move |chunk| (price, chunk)))
            .collect();
        // Nothing of this cost can lead on to a better set. The upper bound never rises again.
        let is_last = || !self.is_endless && cost + 1 >= run.upper();
        // A thread is worth starting for several full chunks.
        let batch = if self.levels.last().is_some_and(|level| level.len(words) < 4 * LANES)
            && chunks.len() < 32
        {
            32
        } else {
            1
        };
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
                    queues.extend(children.origins.len(), |lane, word| {
                        children.block.word(lane, word)
                    });
                }
                if turn.stopped() { Break(None) } else { Continue(()) }
            };
            let mut indices =
                jobs.by_ref().flat_map(|job| job * batch..chunks.len().min((job + 1) * batch));
            let flow = indices.try_for_each(|index| {
                let (price, chunk) = chunks[index];
                expander.expand((index * LANES, chunk), price, is_last(), &mut sink)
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
            state: chunk[parent % LANES * words..][..words].to_vec(),
        })
    }

    fn remove_recent(&self, table: &Table) {
        const CHUNKS_PER_JOB: usize = 16;
        let words = self.space.words;
        let chunks: Vec<_> = self.levels[1..]
            .iter()
            .rev()
            .take(RECENT)
            .flat_map(|level| level.chunks(words))
            .collect();
        self.run.parallel(chunks.len().div_ceil(CHUNKS_PER_JOB), |jobs| {
            let mut queues = Queues::new(table, Change::Remove);
            for chunk in
                jobs.flat_map(|job| chunks.iter().skip(job * CHUNKS_PER_JOB).take(CHUNKS_PER_JOB))
            {
                queues.extend(chunk.len() / words, |index, word| chunk[index * words + word]);
            }
        });
    }
}
