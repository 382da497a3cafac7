//! From states to their children: price the moves, and make them.

use std::ops::ControlFlow::{self, Continue};
use std::ops::Range;

use super::children::{Children, Origin, Sink};
use super::ears::Grower;
use super::sleep::Sleep;
use super::space::{Pruning, Space};
use crate::engines::common::sliced::{Block, Counter, close, with_width};
use crate::engines::common::vector::{LANES, Lanes};
use crate::graph::bits::{Bits, members, with_words};

/// Which children may be left out.
#[derive(Clone, Copy, Default)]
pub(super) struct ChildFilter {
    /// Those that are not all blue.
    pub finishers_only: bool,
    /// Those that no move of price 1 finishes. They are only left out of [`Children::promising`].
    pub sifts: bool,
    /// Those of the knots that no best solution needs.
    pub budget: Option<CostBudget>,
}

/// What the parents cost, and the most that a solution may add.
#[derive(Clone, Copy)]
pub(super) struct CostBudget {
    pub spent: usize,
    pub left: usize,
}

/// One thread's working memory.
pub(super) struct Expander<'a> {
    space: &'a Space<'a>,
    parents: Block,
    moves: Block,
    /// The dearer moves, and then the hosts that are fit.
    extra: Block,
    scratch: Block,
    counter: Counter,
    /// Words of `moves` that are not yet empty, each with its parent and its first move.
    words: Vec<(u64, u32, u32)>,
    /// The parents and moves that have been taken from them.
    listed: Vec<(u32, u32)>,
    children: Children<'a>,
    /// For each price, how many groups [`Self::drop_hopeless`] splits the vertices and the knots into.
    groups: Vec<[usize; 2]>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(space: &'a Space<'a>) -> Self {
        let block = || Block::new(space.words);
        Self {
            space,
            parents: block(),
            moves: block(),
            extra: block(),
            scratch: block(),
            counter: Counter::new(),
            words: Vec::new(),
            listed: Vec::new(),
            children: Children::new(space),
            groups: vec![[4, 2]; space.highest_price() + 1],
        }
    }

    /// Makes every move of this price from up to 512 `parents`, numbered from `first`. Children
    /// reach `sink` in batches, so some wait for the next call or for [`Self::flush`].
    pub(super) fn expand<T>(
        &mut self,
        (first, parents): (usize, &[u64]),
        price: usize,
        filter: ChildFilter,
        sink: Sink<T>,
    ) -> ControlFlow<T> {
        let space = self.space;
        let is_start = members(&parents[..space.words]).count() == space.graph.order();
        (self.children.is_stored, self.children.sifts) = (!filter.finishers_only, filter.sifts);
        let budget = filter.budget.filter(|_| !space.allowances.is_empty());
        let has_knots = budget.is_none_or(|budget| price <= budget.spent);

        space.isa.run(
            #[inline(always)]
            || {
                with_width(
                    space.words,
                    #[inline(always)]
                    |words| self.parents.load(words, space.stride(), parents),
                );
                self.parents.transpose();

                for (index, range) in space.moves(price).enumerate() {
                    let white = &self.parents.planes;
                    if index > 0 && !has_knots {
                        break;
                    } else if index > 0 {
                        if let (1, Some(CostBudget { left, .. })) = (index, budget) {
                            space.hosts(price, left, white, &mut self.extra, &mut self.counter);
                        }
                        space.trigger(
                            range.clone(),
                            white,
                            budget.map(|_| &self.extra),
                            &mut self.moves,
                        );
                    } else if let (Pruning::Ears(ears), false) = (&space.pruning, is_start) {
                        with_words!(space.graph.order(), WORDS in 4..=256 => {
                            self.grow_ears::<WORDS, T>(ears.grower(), (first, parents), price, sink)?
                        });
                        continue;
                    } else {
                        let blocks = [&mut self.moves, &mut self.extra, &mut self.scratch];
                        space.price(price, white, blocks, &mut self.counter);
                    }
                    self.make_moves((first, parents), price, range, filter, sink)?;
                }
                Continue(())
            },
        )
    }

    /// Closes the waiting children, and hands them to `sink`.
    pub(super) fn flush<T>(&mut self, sink: Sink<T>) -> ControlFlow<T> {
        self.children.flush(0, sink)
    }

    /// Makes the moves in `range` that `moves` marks.
    #[inline(always)]
    fn make_moves<T>(
        &mut self,
        (first, parents): (usize, &[u64]),
        price: usize,
        range: Range<usize>,
        filter: ChildFilter,
        sink: Sink<T>,
    ) -> ControlFlow<T> {
        let space = self.space;
        let sleep = match &space.pruning {
            Pruning::Sleep(sleep) if range.start == 0 => Some(sleep),
            _ => None,
        };
        // So few moves are awake that it does not pay to test them in groups.
        if filter.finishers_only && sleep.is_none() && parents.len() >= 64 * space.stride() {
            self.drop_hopeless(price, range.clone());
        }
        self.moves.transpose();
        let mut live = self.list_words(parents, sleep.is_some());

        let sleep = sleep.filter(|_| !filter.finishers_only);
        if sleep.is_some() {
            self.extra.transpose();
        }
        while live > 0 {
            let count = std::mem::replace(&mut live, 0);
            for index in 0..count {
                let (bits, parent, base) = self.words[index];
                self.listed[index] = (parent, range.start as u32 + base + bits.trailing_zeros());
                self.words[live] = (bits & (bits - 1), parent, base);
                live += usize::from(bits & (bits - 1) != 0);
            }

            let mut done = 0;
            while done < count {
                let batch = done..count.min(done + LANES - self.children.len());
                done = batch.end;
                match (sleep, space.words) {
                    (Some(sleep), 1) => {
                        self.add_sleepers::<1>(sleep, price, parents, batch.clone())
                    }
                    (Some(sleep), 2) => {
                        self.add_sleepers::<2>(sleep, price, parents, batch.clone())
                    }
                    (Some(sleep), 3) => {
                        self.add_sleepers::<3>(sleep, price, parents, batch.clone())
                    }
                    (Some(_), _) => self.add_wide_sleepers(parents, batch.clone()),
                    (None, _) => with_width(
                        space.words,
                        #[inline(always)]
                        |words| self.add_plain(words, parents, batch.clone(), filter),
                    ),
                }
                let origin = |&(parent, step): &(u32, u32)| Origin {
                    parent: first + parent as usize,
                    step: step as usize,
                };
                self.children.extend(self.listed[batch].iter().map(origin), sink)?;
            }
        }
        Continue(())
    }

    /// Lists the words of `moves` that hold a move, and counts them. Neither this nor taking the
    /// moves from them has a branch to mispredict.
    #[inline(always)]
    fn list_words(&mut self, parents: &[u64], may_sleep: bool) -> usize {
        let (stride, mut live) = (self.space.stride(), 0);
        let room = self.words.len().max(parents.len() / stride * self.space.words);
        self.words.resize(room, (0, 0, 0));
        self.listed.resize(room, (0, 0));

        let (moves, list) = (&self.moves, &mut self.words[..]);
        with_width(
            self.space.words,
            #[inline(always)]
            |words| {
                for (index, parent) in parents.chunks_exact(stride).enumerate() {
                    for word in 0..words {
                        let asleep = if may_sleep { parent[words + word] } else { 0 };
                        let bits = moves.word(index, word) & !asleep;
                        list[live] = (bits, index as u32, 64 * word as u32);
                        live += usize::from(bits != 0);
                    }
                }
            },
        );
        live
    }

    /// Writes the children of the listed moves in `batch` to the next lanes, with nothing asleep.
    #[inline(always)]
    fn add_plain(
        &mut self,
        words: usize,
        parents: &[u64],
        batch: Range<usize>,
        filter: ChildFilter,
    ) {
        let (stride, coloured) = (self.space.stride(), self.space.coloured.as_slice());
        for (lane, &(parent, step)) in (self.children.len()..).zip(&self.listed[batch]) {
            let parent = &parents[parent as usize * stride..][..words];
            let coloured = &coloured[step as usize * words..][..words];
            for word in 0..words {
                self.children.white.set_word(lane, word, parent[word] & !coloured[word]);
                if stride > words && !filter.finishers_only {
                    self.children.asleep.set_word(lane, word, 0);
                }
            }
        }
    }

    /// As [`Self::add_plain`], with their sleep sets.
    #[inline(always)]
    fn add_sleepers<const WORDS: usize>(
        &mut self,
        sleep: &Sleep,
        price: usize,
        parents: &[u64],
        batch: Range<usize>,
    ) {
        let (records, coloured) =
            (parents.as_chunks::<WORDS>().0, self.space.coloured.as_chunks::<WORDS>().0);
        for (lane, &(parent, step)) in (self.children.len()..).zip(&self.listed[batch]) {
            let (parent, step) = (parent as usize, step as usize);
            let white = Bits::<WORDS>::from_words(WORDS, |word| records[2 * parent][word]);
            let fresh = white & Bits::from_words(WORDS, |word| coloured[step][word]);
            let (equal, dearer) = (self.moves.set(WORDS, parent), self.extra.set(WORDS, parent));
            self.children.white.put(WORDS, lane, white - fresh);
            self.children.asleep.put(
                WORDS,
                lane,
                sleep.after_move((step, price), fresh, equal, dearer),
            );
        }
        self.children.needs_waking = true;
    }

    /// The same for sets that do not fit in registers. It follows [`Sleep::after_move`] word by word.
    fn add_wide_sleepers(&mut self, parents: &[u64], batch: Range<usize>) {
        let (space, words, mut fresh) = (self.space, self.space.words, Vec::new());
        for (lane, &(parent, step)) in (self.children.len()..).zip(&self.listed[batch]) {
            let (parent, step) = (parent as usize, step as usize);
            let white = &parents[2 * parent * words..][..words];
            fresh.clear();
            fresh.extend(
                space.graph.closed_neighbours(step).filter(|v| white[v / 64] >> (v % 64) & 1 == 1),
            );
            for (word, bits) in white.iter().enumerate() {
                let apart = |v: usize| !space.coloured[v * words + word];
                let (_, misses_two) = fresh
                    .iter()
                    .fold((0, 0), |(one, two), &v| (one | apart(v), two | one & apart(v)));
                let above = u64::MAX.unbounded_shl((step + 1).saturating_sub(64 * word) as u32);
                let later = self.extra.word(parent, word) | self.moves.word(parent, word) & above;
                self.children.white.set_word(lane, word, bits & apart(step));
                self.children.asleep.set_word(lane, word, later & misses_two);
            }
        }
        self.children.needs_waking = true;
    }

    #[inline(never)]
    fn grow_ears<const WORDS: usize, T>(
        &mut self,
        ears: &Grower<WORDS>,
        (first, parents): (usize, &[u64]),
        length: usize,
        sink: Sink<T>,
    ) -> ControlFlow<T> {
        let (words, first_ear) = (self.space.words, self.space.first_ear());
        self.space.isa.run(
            #[inline(always)]
            || {
                self.space.roots(&self.parents.planes, &mut self.moves);
                self.moves.transpose();

                for (index, parent) in parents.chunks_exact(words).enumerate() {
                    let white = Bits::from_words(words, |word| parent[word]);
                    let mut emit = |number: usize, child: Bits<WORDS>| {
                        self.children.white.put(words, self.children.len(), child);
                        self.children.extend(
                            [Origin { parent: first + index, step: first_ear + number }],
                            sink,
                        )
                    };
                    ears.grow(white, self.moves.set(words, index), length, &mut emit)?;
                }
                Continue(())
            },
        )
    }

    /// Drops moves that cannot finish, by group testing. Closure is monotone: if making a whole
    /// group of moves at once leaves something white, then so does each of them.
    #[inline(always)]
    fn drop_hopeless(&mut self, price: usize, range: Range<usize>) {
        /// A group test costs about as much as trying this many moves one by one.
        const TEST_COST: usize = LANES;
        let (space, kind) = (self.space, usize::from(range.start > 0));
        let groups = self.groups[price][kind];
        let (graph, moves) = (space.graph, &mut self.moves.planes);
        let mut kept = 0;
        for group in 0..groups {
            let members = (group..range.len()).step_by(groups);
            let white = &mut self.scratch.planes;
            white.copy_from_slice(&self.parents.planes);
            for v in members.clone() {
                for w in space.coloured_by(range.start + v) {
                    white[w] &= !moves[v];
                }
            }
            close(space.rows, white, &mut self.counter);
            let unfinished = white.iter().fold(Lanes::NONE, |any, &plane| any | plane);
            for v in members {
                moves[v] &= !unfinished;
                kept += moves[v].count();
            }
        }
        // The total is least about where the survivors cost half as much as the tests.
        self.groups[price][kind] =
            if 2 * kept > groups * TEST_COST { groups + 1 } else { groups - 1 }
                .clamp(1, graph.order());
    }
}
