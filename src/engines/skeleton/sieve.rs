//! Which of many blue sets force a graph whose degrees are at most 3.
//!
//! A block of 512 closures takes as many passes as its slowest. Most stall at once, so a block gets
//! a few passes, and only the sets that were still growing go on to a block of their own.

use crate::config::depth_first::FIRST_PASSES;
use crate::engines::common::sliced::Block;
use crate::engines::common::vector::{Isa, LANES, Lanes};
use crate::graph::Graph;
use crate::graph::bits::Bits;

/// A blue set, and the caller's name for it.
type Entry<const WORDS: usize> = (Bits<WORDS>, Bits<WORDS>);

pub(super) struct Sieve<'a, const WORDS: usize> {
    isa: Isa,
    graph: &'a Graph,
    /// Each vertex's neighbours. It stands in for those that it lacks, since it is blue when it
    /// forces.
    neighbours: Vec<[u16; 3]>,
    fresh: Vec<Entry<WORDS>>,
    growing: Vec<Entry<WORDS>>,
    block: Block,
}

impl<'a, const WORDS: usize> Sieve<'a, WORDS> {
    pub(super) fn new(graph: &'a Graph, isa: Isa) -> Self {
        let padded =
            |v| std::array::from_fn(|index| *graph.neighbours(v).get(index).unwrap_or(&v) as u16);
        let neighbours = graph.vertices().map(padded).collect();
        Self {
            isa,
            graph,
            neighbours,
            fresh: Vec::new(),
            growing: Vec::new(),
            block: Block::new(WORDS.next_power_of_two()),
        }
    }

    /// Says whether it is time to ask for the [`Self::finishers`].
    #[inline(always)]
    pub(super) fn push(&mut self, blue: Bits<WORDS>, name: Bits<WORDS>) -> bool {
        self.fresh.push((blue, name));
        self.fresh.len() == LANES
    }

    /// The names of some sets that force. With `is_last`, of all those that are still here.
    pub(super) fn finishers(&mut self, is_last: bool) -> Vec<Bits<WORDS>> {
        let (mut fresh, mut growing) =
            (std::mem::take(&mut self.fresh), std::mem::take(&mut self.growing));
        let (finished, changed) = self.run(&fresh, FIRST_PASSES);
        growing.extend(Block::lanes(finished | changed).filter_map(|lane| fresh.get(lane)));
        fresh.clear();

        let mut names = Vec::new();
        while growing.len() >= if is_last { 1 } else { LANES } {
            let batch = growing.split_off(growing.len().saturating_sub(LANES));
            let (finished, _) = self.run(&batch, usize::MAX);
            names.extend(Block::lanes(finished).filter_map(|lane| Some(batch.get(lane)?.1)));
        }
        (self.fresh, self.growing) = (fresh, growing);
        names
    }

    /// The lanes that at most `passes` finish, and those that changed in the last one.
    fn run(&mut self, entries: &[Entry<WORDS>], passes: usize) -> (Lanes, Lanes) {
        let Self { isa, graph, neighbours, block, .. } = self;
        isa.run(
            #[inline(always)]
            || {
                for lane in 0..LANES {
                    let blue = entries.get(lane).map_or(Bits::EMPTY, |entry| entry.0);
                    (0..WORDS).for_each(|word| block.set_word(lane, word, !blue.words()[word]));
                }
                block.transpose_words(WORDS);

                // With so many planes, a mask takes the place of each check of an index.
                let planes = 64 * WORDS.next_power_of_two();
                let (white, mut changed) = (&mut block.planes[..planes], Lanes::NONE);
                for _ in 0..passes {
                    changed = Lanes::NONE;
                    for (u, around) in (0..planes).zip(neighbours.iter()) {
                        let [a, b, c] = around.map(|v| usize::from(v) % planes);
                        let (x, y, z) = (white[a], white[b], white[c]);
                        let fires = (x ^ y ^ z) & !(x & y | white[u]);
                        (white[a], white[b], white[c]) = (x & !fires, y & !fires, z & !fires);
                        changed |= fires;
                    }
                    if !changed.any() {
                        break;
                    }
                }
                (
                    !white[..graph.order()].iter().fold(Lanes::NONE, |any, &plane| any | plane),
                    changed,
                )
            },
        )
    }
}
