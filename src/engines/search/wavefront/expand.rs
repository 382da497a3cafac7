//! From states to their children: price the moves, make them, and close the results.

use std::ops::{ControlFlow, Range};

use super::space::Space;
use crate::engines::search::sliced::{Block, Counter, close, with_width};
use crate::engines::search::vector::{LANES, Lanes};
use crate::graph::bits::ones;

/// Where a child came from.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    /// The caller's number for the parent.
    pub parent: usize,
    /// The number of the move.
    pub step: usize,
}

/// Up to 512 closed children, stored set by set.
pub(super) struct Children {
    pub block: Block,
    pub origins: Vec<Origin>,
}

impl Children {
    /// The origin of a child that has no white vertex.
    pub(super) fn finisher(&self, words: usize) -> Option<Origin> {
        self.find(words, |_| 0)
    }

    #[inline(always)]
    pub(super) fn find(&self, words: usize, wanted: impl Fn(usize) -> u64) -> Option<Origin> {
        let is_wanted =
            |&lane: &usize| (0..words).all(|word| self.block.word(lane, word) == wanted(word));
        (0..self.origins.len()).find(is_wanted).map(|lane| self.origins[lane])
    }
}

/// One thread's working memory.
pub(super) struct Expander<'a> {
    space: &'a Space<'a>,
    parents: Block,
    moves: Block,
    scratch: Block,
    counter: Counter,
    children: Children,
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
            scratch: block(),
            counter: Counter::new(),
            children: Children { block: block(), origins: Vec::with_capacity(LANES) },
            groups: vec![[4, 2]; space.highest_price() + 1],
        }
    }

    /// Makes every move of this price from up to 512 `parents`, numbered from `first`. With
    /// `finishers_only`, children that are not all blue may be left out. Children reach `sink` in
    /// full batches, so some wait for the next call or for [`Self::flush`].
    pub(super) fn expand<T>(
        &mut self,
        (first, parents): (usize, &[u64]),
        price: usize,
        finishers_only: bool,
        sink: &mut dyn FnMut(&Children) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let space = self.space;
        space.isa.run(
            #[inline(always)]
            || {
                with_width(
                    space.words,
                    #[inline(always)]
                    |words| self.parents.load(words, parents),
                );
                self.parents.transpose();
                for range in space.moves(price) {
                    let white = &self.parents.planes;
                    if range.start == 0 {
                        space.price(
                            price,
                            white,
                            &mut self.moves,
                            &mut self.scratch,
                            &mut self.counter,
                        );
                    } else {
                        space.trigger(range.clone(), white, &mut self.moves);
                    }
                    if finishers_only && parents.len() >= 64 * space.words {
                        self.drop_hopeless(price, range.clone());
                    }
                    self.moves.transpose();
                    with_width(
                        space.words,
                        #[inline(always)]
                        |words| self.make_moves(words, (first, parents), range.start, sink),
                    )?;
                }
                ControlFlow::Continue(())
            },
        )
    }

    #[inline(always)]
    fn make_moves<T>(
        &mut self,
        words: usize,
        (first, parents): (usize, &[u64]),
        first_move: usize,
        sink: &mut dyn FnMut(&Children) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let coloured = self.space.coloured.as_slice();
        for (index, parent) in parents.chunks_exact(words).enumerate() {
            for move_word in 0..words {
                for bit in ones(self.moves.word(index, move_word)) {
                    let step = first_move + 64 * move_word + bit;
                    let (lane, coloured) =
                        (self.children.origins.len(), &coloured[step * words..][..words]);
                    for word in 0..words {
                        self.children.block.set_word(lane, word, parent[word] & !coloured[word]);
                    }
                    self.children.origins.push(Origin { parent: first + index, step });
                    if lane + 1 == LANES {
                        self.flush(sink)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Closes the waiting children, and hands them to `sink`.
    #[inline(never)]
    pub(super) fn flush<T>(
        &mut self,
        sink: &mut dyn FnMut(&Children) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let (space, Children { block, origins }) = (self.space, &mut self.children);
        if origins.is_empty() {
            return ControlFlow::Continue(());
        }
        space.isa.run(
            #[inline(always)]
            || {
                block.pad(space.words, origins.len());
                block.transpose();
                close(space.rows, &mut block.planes, &mut self.counter);
                if let Some(symmetry) = &space.symmetry {
                    symmetry.canonicalise(&mut block.planes, &mut self.scratch.planes);
                }
                block.transpose();
            },
        );
        let flow = sink(&self.children);
        self.children.origins.clear();
        flow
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
