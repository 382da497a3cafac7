//! Sets of vertices as bits: [`Bits`] in a fixed number of words, and functions on any words.

use std::ops::{BitAnd, BitOr, BitXor, Not, Sub};

use super::{Graph, Vertex};

/// The places of the set bits of one word.
#[inline(always)]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        bit
    })
}

#[inline(always)]
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = Vertex> + '_ {
    set.iter().enumerate().flat_map(|(word, &bits)| ones(bits).map(move |bit| 64 * word + bit))
}

/// The set with these members, as `words` words.
pub(crate) fn pack(words: usize, members: impl IntoIterator<Item = Vertex>) -> Vec<u64> {
    let mut set = vec![0; words];
    members.into_iter().for_each(|v| set[v / 64] |= 1 << (v % 64));
    set
}

/// The most vertices for the searches that are compiled for each width up to 64 words.
pub(crate) const MOST_VERTICES: usize = Bits::<64>::CAPACITY;

/// Evaluates `$body` with the constant `$words`: the least width from `$least` to `$most` that has room for `$order`
/// vertices. No width is three times the last, so one more vertex cannot cost that much more.
macro_rules! with_words {
    ($order:expr, $words:ident in $least:literal..=$most:literal => $body:expr) => {
        with_words!($order, $words, $least, $most, $body, 1 2 3 4 8 22 64 128 256)
    };
    ($order:expr, $words:ident, $least:literal, $most:literal, $body:expr, $($width:literal)*) => {
        match $order.div_ceil(64) {
            $(needed if needed <= $width && $width <= $most => {
                const $words: usize = $crate::graph::bits::clamped($width, $least, $most);
                $body
            })*
            _ => unreachable!("the graph was seen to fit"),
        }
    };
}
pub(crate) use with_words;

/// Each width takes time to compile, so 3 is used only where it is the least.
pub(crate) const fn clamped(width: usize, least: usize, most: usize) -> usize {
    match width {
        _ if width <= least => least,
        _ if width >= most => most,
        3 => 4,
        _ => width,
    }
}

/// Runs one level of a recursion whose frames hold sets. Wide ones would soon fill a thread's stack.
#[inline(always)]
pub(crate) fn deeper<const WORDS: usize, T>(level: impl FnOnce() -> T) -> T {
    if WORDS <= 4 { level() } else { stacker::maybe_grow(1 << 20, 8 << 20, level) }
}

/// A set of a fixed width. A narrow one stays in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);
    pub(crate) const CAPACITY: usize = 64 * WORDS;

    pub(crate) fn only(v: Vertex) -> Self {
        debug_assert!(v < Self::CAPACITY);
        Self(std::array::from_fn(|word| u64::from(word == v / 64) << (v % 64)))
    }

    /// The vertices `0..count`.
    pub(crate) fn below(count: usize) -> Self {
        let word = |word: usize| !u64::MAX.unbounded_shl(count.saturating_sub(64 * word) as u32);
        Self(std::array::from_fn(word))
    }

    pub(crate) fn closed_neighbourhoods(graph: &Graph) -> Vec<Self> {
        graph.vertices().map(|v| graph.closed_neighbours(v).collect()).collect()
    }

    pub(crate) fn neighbourhoods(graph: &Graph) -> Vec<Self> {
        graph.vertices().map(|v| graph.neighbours(v).iter().copied().collect()).collect()
    }

    /// The set whose first words are these.
    pub(crate) fn from_words(count: usize, word: impl Fn(usize) -> u64) -> Self {
        Self(std::array::from_fn(|index| if index < count { word(index) } else { 0 }))
    }

    pub(crate) fn words(&self) -> &[u64; WORDS] {
        &self.0
    }

    /// The union of the members' `neighbourhoods`.
    #[inline(always)]
    pub(crate) fn around(self, neighbourhoods: &[Self]) -> Self {
        let mut all = Self::EMPTY;
        self.for_each(|v| all = all | neighbourhoods[v]);
        all
    }

    /// As a loop over [`Self::iter`], but quicker, since it takes one word at a time.
    #[inline(always)]
    pub(crate) fn for_each(self, mut visit: impl FnMut(Vertex)) {
        for word in 0..WORDS {
            for bit in ones(self.0[word]) {
                visit(64 * word + bit);
            }
        }
    }

    /// The members that a path within the set joins to those among `start`.
    pub(crate) fn reached_from(self, start: Self, neighbourhoods: &[Self]) -> Self {
        let (mut reached, mut fresh) = (Self::EMPTY, start & self);
        while !fresh.is_empty() {
            reached = reached | fresh;
            fresh = (fresh.around(neighbourhoods) & self) - reached;
        }
        reached
    }

    /// The components of the subgraph that the set induces.
    pub(crate) fn components(mut self, neighbourhoods: &[Self]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let component = self.reached_from(Self::only(self.first()?), neighbourhoods);
            self = self - component;
            Some(component)
        })
    }

    pub(crate) fn contains(self, v: Vertex) -> bool {
        if WORDS <= 4 { self.meets(Self::only(v)) } else { self.0[v / 64] >> (v % 64) & 1 == 1 }
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub(crate) fn without(self, v: Vertex) -> Self {
        self - Self::only(v)
    }

    pub(crate) fn with(self, v: Vertex) -> Self {
        self | Self::only(v)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    pub(crate) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn is_single(self) -> bool {
        let mut rest = self;
        rest.pop().is_some() && rest.is_empty()
    }

    pub(crate) fn first(mut self) -> Option<Vertex> {
        self.pop()
    }

    /// Removes the least vertex.
    pub(crate) fn pop(&mut self) -> Option<Vertex> {
        let (index, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(64 * index + bit)
    }

    /// As [`Self::pop`] with no branch, and the capacity if the set is empty.
    #[inline(always)]
    pub(crate) fn pop_or_capacity(&mut self) -> Vertex {
        let (mut v, mut is_sought) = (0, 1);
        for word in &mut self.0 {
            v += word.trailing_zeros() as usize * is_sought as usize;
            (*word, is_sought) =
                (*word & word.wrapping_sub(is_sought), is_sought & u64::from(*word == 0));
        }
        v
    }

    /// The members, from the greatest.
    #[inline(always)]
    pub(crate) fn descending(mut self) -> impl Iterator<Item = Vertex> {
        let mut word = WORDS - 1;
        std::iter::from_fn(move || {
            while self.0[word] == 0 {
                word = word.checked_sub(1)?;
            }
            let bit = self.0[word].ilog2();
            self.0[word] ^= 1 << bit;
            Some(64 * word + bit as usize)
        })
    }

    pub(crate) fn iter(mut self) -> impl Iterator<Item = Vertex> {
        std::iter::from_fn(move || self.pop())
    }
}

impl<const WORDS: usize> Default for Bits<WORDS> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const WORDS: usize> FromIterator<Vertex> for Bits<WORDS> {
    fn from_iter<I: IntoIterator<Item = Vertex>>(vertices: I) -> Self {
        vertices.into_iter().fold(Self::EMPTY, |set, v| set.with(v))
    }
}

impl<const WORDS: usize> Not for Bits<WORDS> {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

macro_rules! wordwise {
    ($trait:ident $method:ident, $operation:expr) => {
        impl<const WORDS: usize> $trait for Bits<WORDS> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| $operation(self.0[word], other.0[word])))
            }
        }
    };
}

wordwise!(BitAnd bitand, u64::bitand);
wordwise!(BitOr bitor, u64::bitor);
wordwise!(BitXor bitxor, u64::bitxor);
wordwise!(Sub sub, |left: u64, right: u64| left & !right);
