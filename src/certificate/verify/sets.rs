//! Sets of the vertices of a graph, in a fixed number of words.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, Deref, Sub};

use super::Checked;
use super::meter::Meter;
use crate::graph::{Graph, Vertex};

/// A set of so many words can stay in registers. In a wider one, it pays to touch few of them.
const NARROW: usize = 5;
/// The stack that one level of a recursion may need, and what is added when less is left.
const STACK_BYTES: (usize, usize) = (512 << 10, 4 << 20);

/// Evaluates `$check` with the constant `$words`: the first of the widths that has room for `$order`.
macro_rules! with_words {
    ($order:expr, $words:ident in [$($width:literal),*] => $check:expr) => {
        match $order {
            $(order if order <= 64 * $width => {
                const $words: usize = $width;
                $check
            })*
            _ => Err($crate::certificate::verify::rejected("the graph is too large for its evidence")),
        }
    };
}
pub(super) use with_words;

/// Runs one level of a recursion whose frames hold sets. Wide ones would overflow a thread's stack.
#[inline(always)]
pub(super) fn deeper<const WORDS: usize>(
    meter: &Meter,
    level: impl FnOnce() -> Checked,
) -> Checked {
    if WORDS <= NARROW || stacker::remaining_stack() > Some(STACK_BYTES.0) {
        return level();
    }
    meter.reserve(1, STACK_BYTES.1)?;
    stacker::grow(STACK_BYTES.1, level)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Set<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Set<WORDS> {
    pub(super) const EMPTY: Self = Self([0; WORDS]);

    #[inline(always)]
    pub(super) fn of_words(words: &[u64]) -> Self {
        Self(from_fn(|w| words.get(w).copied().unwrap_or(0)))
    }

    #[inline(always)]
    pub(super) fn only(v: Vertex) -> Self {
        Self(from_fn(|w| u64::from(WORDS == 1 || w == v / 64) << (v % 64)))
    }

    pub(super) fn of(vertices: impl IntoIterator<Item = Vertex>) -> Self {
        let mut set = Self::EMPTY;
        vertices.into_iter().for_each(|v| set.insert(v));
        set
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, v: Vertex) {
        if WORDS <= NARROW {
            *self = *self | Self::only(v)
        } else {
            self.0[v / 64] |= 1 << (v % 64)
        }
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub(super) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline(always)]
    pub(super) fn holds(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    #[inline(always)]
    pub(super) fn contains(self, v: Vertex) -> bool {
        self.0[v / 64] >> (v % 64) & 1 == 1
    }

    /// Takes out the least vertex.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Vertex> {
        let w = self.0.iter().position(|&word| word != 0)?;
        let v = 64 * w + self.0[w].trailing_zeros() as usize;
        *self = *self - Self::only(v);
        Some(v)
    }

    #[inline(always)]
    pub(super) fn iter(mut self) -> impl Iterator<Item = Vertex> {
        let mut w = 0;
        std::iter::from_fn(move || {
            if WORDS <= NARROW {
                return self.pop();
            }
            w += self.0[w..].iter().position(|&word| word != 0)?;
            let bit = self.0[w].trailing_zeros() as usize;
            self.0[w] ^= 1 << bit;
            Some(64 * w + bit)
        })
    }

    /// What at least one of its vertices has in `table`.
    #[inline(always)]
    pub(super) fn around(self, table: &Table<WORDS>) -> Self {
        if WORDS > NARROW {
            return self.once_and_twice(table).0;
        }
        let sets = &table.sets[..];
        self.iter().fold(Self::EMPTY, |all, v| all | sets[v])
    }

    /// Its component that has the least of `seeds`.
    #[inline(always)]
    pub(super) fn part_of(self, seeds: Self, neighbours: &Table<WORDS>) -> Self {
        let (mut part, mut fresh) = (Self::EMPTY, Self::of(seeds.iter().take(1)));
        if WORDS > NARROW {
            // A long part has too many layers to spend a whole set on each.
            let (mut rest, mut waiting) = (self - fresh, Vec::from_iter(fresh.iter()));
            while let Some(v) = waiting.pop() {
                for &(w, word) in &neighbours.words[v] {
                    waiting.extend(Set([word & rest.0[w]]).iter().map(|bit| 64 * w + bit));
                    rest.0[w] &= !word;
                }
            }
            return (self | fresh) - rest;
        }
        while !fresh.is_empty() {
            part = part | fresh;
            fresh = (fresh.around(neighbours) & self) - part;
        }
        part
    }

    /// What at least one has there, and what at least two have.
    #[inline(always)]
    pub(super) fn once_and_twice(self, table: &Table<WORDS>) -> (Self, Self) {
        let (mut once, mut twice) = (Self::EMPTY, Self::EMPTY);
        for v in self.iter() {
            if WORDS <= NARROW {
                (once, twice) = (once | table[v], twice | once & table[v]);
                continue;
            }
            for &(w, word) in &table.words[v] {
                twice.0[w] |= once.0[w] & word;
                once.0[w] |= word;
            }
        }
        (once, twice)
    }
}

/// A set for each vertex.
pub(super) struct Table<const WORDS: usize> {
    sets: Vec<Set<WORDS>>,
    /// If they are wide, each one's words that are not 0, with their places.
    words: Vec<Vec<(usize, u64)>>,
}

impl<const WORDS: usize> Table<WORDS> {
    pub(super) fn new(sets: Vec<Set<WORDS>>) -> Self {
        let used = |set: &Set<WORDS>| (0..).zip(set.0).filter(|own| own.1 != 0).collect();
        Self { words: sets.iter().filter(|_| WORDS > NARROW).map(used).collect(), sets }
    }

    /// Each vertex's neighbours, and the same with the vertex.
    pub(super) fn neighbourhoods(graph: &Graph) -> [Self; 2] {
        [1, 0].map(|skipped| {
            let set = |v| Set::of(graph.closed_neighbours(v).skip(skipped));
            Self::new(graph.vertices().map(set).collect())
        })
    }
}

impl<const WORDS: usize> Deref for Table<WORDS> {
    type Target = [Set<WORDS>];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.sets
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $on_words:expr) => {
        impl<const WORDS: usize> $name for Set<WORDS> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|w| $on_words(self.0[w], other.0[w])))
            }
        }
    };
}
operator!(BitAnd, bitand, u64::bitand);
operator!(BitOr, bitor, u64::bitor);
operator!(BitXor, bitxor, u64::bitxor);
operator!(Sub, sub, |own: u64, other: u64| own & !other);
