//! A batch of children, which are closed together.

use std::ops::ControlFlow::{self, Continue};

use super::sieve::Sieve;
use super::sleep;
use super::space::Space;
use crate::config::wavefront::MOST_OPEN;
use crate::engines::common::sliced::{Block, Counter, close, close_most, with_width};
use crate::engines::common::vector::{LANES, Lanes};
use crate::graph::bits::Bits;

/// Where a child came from.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    /// The caller's number for the parent.
    pub parent: usize,
    /// The number of the move.
    pub step: usize,
}

/// It sees each child once, closed.
pub(super) type Sink<'a, T> = &'a mut dyn FnMut(&Children) -> ControlFlow<T>;

/// Up to 512 children, stored set by set.
pub(super) struct Children<'a> {
    space: &'a Space<'a>,
    pub white: Block,
    pub asleep: Block,
    /// Whether anything in `asleep` may be stored.
    pub needs_waking: bool,
    /// Whether the sink may want more than the goal.
    pub is_stored: bool,
    /// Whether to look one move ahead.
    pub sifts: bool,
    sieve: Sieve,
    /// The lanes that the sieve has kept.
    promising: Bits<8>,
    origins: Vec<Origin>,
    scratch: [Block; 2],
    counter: Counter,
}

impl<'a> Children<'a> {
    pub(super) fn new(space: &'a Space<'a>) -> Self {
        let sleep_words = space.stride() - space.words;
        Self {
            space,
            white: Block::new(space.words),
            asleep: Block::new(sleep_words),
            needs_waking: false,
            is_stored: true,
            sifts: false,
            sieve: Sieve::new(),
            promising: Bits::EMPTY,
            origins: Vec::with_capacity(LANES),
            scratch: [Block::new(space.words), Block::new(sleep_words)],
            counter: Counter::new(),
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.origins.len()
    }

    /// A word of a child's record.
    #[inline(always)]
    pub(super) fn word(&self, words: usize, lane: usize, word: usize) -> u64 {
        match word.checked_sub(words) {
            None => self.white.word(lane, word),
            Some(word) => self.asleep.word(lane, word),
        }
    }

    pub(super) fn iter<const WORDS: usize>(
        &self,
        words: usize,
    ) -> impl Iterator<Item = (Origin, Bits<WORDS>)> {
        self.origins
            .iter()
            .enumerate()
            .map(move |(lane, &origin)| (origin, self.white.set(words, lane)))
    }

    pub(super) fn promising(&self) -> Bits<8> {
        self.promising
    }

    /// The origin of a child that has no white vertex.
    pub(super) fn finisher(&self, words: usize) -> Option<Origin> {
        with_width(
            words,
            #[inline(always)]
            |words| self.find(words, |_| 0),
        )
    }

    #[inline(always)]
    pub(super) fn find(&self, words: usize, wanted: impl Fn(usize) -> u64) -> Option<Origin> {
        let differs = |lane| {
            (0..words).fold(0, |bits, word| bits | self.white.word(lane, word) ^ wanted(word))
        };
        (0..self.len()).find(|&lane| differs(lane) == 0).map(|lane| self.origins[lane])
    }

    /// Counts the children that have been written to the next lanes.
    #[inline(always)]
    pub(super) fn extend<T>(
        &mut self,
        origins: impl IntoIterator<Item = Origin>,
        sink: Sink<T>,
    ) -> ControlFlow<T> {
        self.origins.extend(origins);
        if self.len() == LANES { self.flush(MOST_OPEN, sink) } else { Continue(()) }
    }

    /// Hands `sink` the children, but for at most `most_open` that are not yet closed.
    #[inline(never)]
    pub(super) fn flush<T>(&mut self, most_open: usize, sink: Sink<T>) -> ControlFlow<T> {
        if self.origins.is_empty() {
            return Continue(());
        }
        let (open, kept) = self.close(most_open);
        self.promising = kept.map_or(!Bits::EMPTY, |kept| Block::lanes(kept & !open).collect());

        // Those that are open go to the back while the sink looks, and then to the front.
        let mut closed = self.len();
        for lane in Block::lanes(open).collect::<Bits<8>>().descending() {
            closed -= 1;
            self.swap(lane, closed);
            self.origins.swap(lane, closed);
            if kept.is_some() && self.promising.contains(closed) {
                self.promising = self.promising.with(lane);
            }
        }
        self.promising = self.promising & Bits::below(closed);
        let waiting = self.origins.split_off(closed);
        let flow = sink(self);

        self.origins.clear();
        if flow.is_continue() {
            (0..waiting.len()).for_each(|lane| self.swap(lane, closed + lane));
            self.origins.extend(waiting);
        }
        flow
    }

    /// Closes all but at most `most_open` of the children. Gives the others, and what the sieve keeps.
    fn close(&mut self, most_open: usize) -> (Lanes, Option<Lanes>) {
        let Self {
            space,
            white,
            asleep,
            scratch: [before, scratch],
            counter,
            sieve,
            sifts,
            is_stored,
            ..
        } = self;
        let (needs_waking, count) = (self.needs_waking, self.origins.len());
        debug_assert!(most_open == 0 || count == LANES);
        space.isa.run(
            #[inline(always)]
            || {
                white.pad(space.words, count);
                white.transpose();
                if needs_waking {
                    before.planes.copy_from_slice(&white.planes);
                }

                let mut open = Lanes::NONE;
                if most_open == 0 || space.symmetry.is_some() {
                    close(space.rows, &mut white.planes, counter);
                } else {
                    open = close_most(space.rows, &mut white.planes, most_open, counter);
                }

                if needs_waking {
                    before.planes.iter_mut().zip(&white.planes).for_each(|(was, &is)| *was ^= is);
                    sleep::wake(space.graph, &before.planes, asleep, scratch);
                }
                let kept = if *sifts {
                    Some(sieve.sift(space, &white.planes, &mut before.planes, counter))
                } else {
                    None
                };
                match &space.symmetry {
                    Some(symmetry) if *is_stored => symmetry.represent(white, count, before),
                    _ => white.transpose(),
                }
                (open, kept)
            },
        )
    }

    #[inline(always)]
    fn swap(&mut self, lane: usize, other: usize) {
        self.white.swap(self.space.words, lane, other);
        if self.needs_waking {
            self.asleep.swap(self.space.words, lane, other);
        }
    }
}
