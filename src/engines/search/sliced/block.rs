//! 512 vertex sets, stored either set by set or vertex by vertex ("bit-sliced").
//!
//! Sliced, one vector operation asks the same question of 512 sets, with no branch on any of them.

use crate::engines::search::vector::{LANES, Lanes};
use crate::graph::bits::ones;

/// Calls `body` with `words` as a constant for the usual widths, so that its loops unroll.
#[inline(always)]
pub(in crate::engines::search) fn with_width<T>(words: usize, body: impl FnOnce(usize) -> T) -> T {
    match words {
        1 => body(1),
        2 => body(2),
        3 => body(3),
        _ => body(words),
    }
}

pub(in crate::engines::search) struct Block {
    /// When sliced, `planes[v]` says which sets hold `v`.
    pub planes: Vec<Lanes>,
}

impl Block {
    pub(in crate::engines::search) fn new(words: usize) -> Self {
        Self { planes: vec![Lanes::NONE; 64 * words] }
    }

    /// A word of the set in `lane`, when the block is not sliced.
    #[inline(always)]
    pub(in crate::engines::search) fn word(&self, lane: usize, word: usize) -> u64 {
        self.planes[64 * word + lane / 8].0[lane % 8]
    }

    #[inline(always)]
    pub(in crate::engines::search) fn set_word(&mut self, lane: usize, word: usize, bits: u64) {
        self.planes[64 * word + lane / 8].0[lane % 8] = bits;
    }

    /// Fills the block with `sets`, and pads it with copies of the last one.
    #[inline(always)]
    pub(in crate::engines::search) fn load(&mut self, words: usize, sets: &[u64]) {
        for (lane, set) in sets.chunks_exact(words).enumerate() {
            set.iter().enumerate().for_each(|(word, &bits)| self.set_word(lane, word, bits));
        }
        self.pad(words, sets.len() / words);
    }

    /// Copies the last of `used` sets into the other lanes, where it changes no answer.
    #[inline(always)]
    pub(in crate::engines::search) fn pad(&mut self, words: usize, used: usize) {
        for word in 0..words {
            let bits = self.word(used - 1, word);
            (used..LANES).for_each(|lane| self.set_word(lane, word, bits));
        }
    }

    /// The sets that own these bits of a plane.
    pub(in crate::engines::search) fn lanes(plane: Lanes) -> impl Iterator<Item = usize> {
        (0..8).flat_map(move |column| ones(plane.0[column]).map(move |bit| 8 * bit + column))
    }

    /// Turns sets into slices, or back: a 64 by 64 transpose in each of the eight columns.
    #[inline(always)]
    pub(in crate::engines::search) fn transpose(&mut self) {
        self.transpose_words(self.planes.len() / 64);
    }

    /// As [`Self::transpose`], for the first `words` of each set.
    #[inline(always)]
    pub(in crate::engines::search) fn transpose_words(&mut self, words: usize) {
        for square in self.planes[..64 * words].as_chunks_mut::<64>().0 {
            // Three steps at a time keep eight rows in registers.
            for first in 0..8 {
                three_steps::<8>(
                    square,
                    first,
                    [0x0000_0000_ffff_ffff, 0x0000_ffff_0000_ffff, 0x00ff_00ff_00ff_00ff],
                );
            }
            for first in 0..8 {
                three_steps::<1>(
                    square,
                    8 * first,
                    [0x0f0f_0f0f_0f0f_0f0f, 0x3333_3333_3333_3333, 0x5555_5555_5555_5555],
                );
            }
        }
    }
}

#[inline(always)]
fn three_steps<const STRIDE: usize>(square: &mut [Lanes; 64], first: usize, masks: [u64; 3]) {
    #[inline(always)]
    fn swap(low: &mut Lanes, high: &mut Lanes, shift: usize, mask: u64) {
        let difference = (low.map(|word| word >> shift) ^ *high) & Lanes([mask; 8]);
        *high ^= difference;
        *low ^= difference.map(|word| word << shift);
    }
    let row = |index: usize| first + STRIDE * index;
    let mut rows = [Lanes::NONE; 8];
    for (index, copy) in rows.iter_mut().enumerate() {
        *copy = square[row(index)];
    }
    let [a, b, c, d, e, f, g, h] = &mut rows;
    swap(a, e, 4 * STRIDE, masks[0]);
    swap(b, f, 4 * STRIDE, masks[0]);
    swap(c, g, 4 * STRIDE, masks[0]);
    swap(d, h, 4 * STRIDE, masks[0]);
    swap(a, c, 2 * STRIDE, masks[1]);
    swap(b, d, 2 * STRIDE, masks[1]);
    swap(e, g, 2 * STRIDE, masks[1]);
    swap(f, h, 2 * STRIDE, masks[1]);
    swap(a, b, STRIDE, masks[2]);
    swap(c, d, STRIDE, masks[2]);
    swap(e, f, STRIDE, masks[2]);
    swap(g, h, STRIDE, masks[2]);
    for (index, copy) in rows.iter().enumerate() {
        square[row(index)] = *copy;
    }
}
