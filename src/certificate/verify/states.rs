//! The sets that a certificate lists level by level, and a hash table of them.

use std::hash::{BuildHasher, RandomState};

use super::meter::Meter;
use super::source::Source;
use super::{Checked, VerifyError, rejected, require};
use crate::evidence::lines::States;

/// A place must fit in the table's entries.
const MOST_STATES: usize = 1 << 30;
const EMPTY: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Listed {
    pub words: usize,
    /// The states, level by level, and the place at which each level ends.
    pub states: Vec<u64>,
    pub ends: Vec<usize>,
    /// Places of states, with linear probing. An empty slot is beyond the end of every level.
    pub table: Vec<u32>,
    /// It is random, so that a certificate cannot choose states that collide.
    salt: u64,
}

impl Listed {
    /// Reads `levels` levels of sets of `order` vertices. Neither number is 0.
    pub(super) fn read(order: usize, levels: usize, source: &mut Source) -> Checked<Self> {
        let (bytes, words) = (order.div_ceil(8), order.div_ceil(64));
        let (mut states, mut ends, mut latest) = (Vec::new(), vec![0; levels], 0);

        while let Some(States { level, count }) = source.line()? {
            require!((latest..levels).contains(&level), "a level is out of place");
            require!(count <= MOST_STATES - states.len() / words, "there are too many states");

            let mut state = vec![0_u8; 8 * words];
            for _ in 0..count {
                source.meter.spend(words)?;
                source.meter.reserve(words, size_of::<u64>())?;
                let mut shared = [0];
                source.fill(&mut shared)?;
                require!(usize::from(shared[0]) < bytes, "a state is damaged");
                source.fill(&mut state[shared[0].into()..bytes])?;

                let beyond = u16::from(state[bytes - 1]) >> ((order - 1) % 8 + 1);
                require!(beyond == 0, "a state has a vertex that is not in the graph");
                states.extend(state.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)));
            }
            latest = level;
            ends[level..].fill(states.len() / words);
        }

        let salt = RandomState::new().hash_one(());
        Self { words, states, ends, table: Vec::new(), salt }.indexed(&source.meter)
    }

    pub(super) fn len(&self) -> usize {
        self.states.len() / self.words
    }

    #[inline(always)]
    pub(super) fn state(&self, place: usize) -> &[u64] {
        &self.states[place * self.words..][..self.words]
    }

    #[inline(always)]
    pub(super) fn level(&self, place: usize) -> usize {
        self.ends.partition_point(|&end| end <= place)
    }

    /// The first place of the state with these words. Any further words are ignored.
    #[inline(always)]
    pub(super) fn place_of(&self, state: &[u64]) -> Option<usize> {
        let slot = self.first_slot(state[..self.words].iter().copied());
        let place = self.table[self.probe(self.words, slot, |w| state[w])];
        (place != EMPTY).then_some(place as usize)
    }

    #[inline(always)]
    pub(super) fn level_of(&self, state: &[u64]) -> Option<usize> {
        self.place_of(state).map(|place| self.level(place))
    }

    /// Makes the table anew. A state that is listed twice keeps its first place.
    pub(super) fn indexed(mut self, meter: &Meter) -> Checked<Self> {
        let slots = (2 * self.len()).next_power_of_two();
        meter.reserve(slots, size_of::<u32>())?;
        self.table = vec![EMPTY; slots];

        for (place, state) in (0..).zip(self.states.chunks_exact(self.words)) {
            meter.spend(self.words)?;
            let slot = self.probe(self.words, self.first_slot(state.iter().copied()), |w| state[w]);
            self.table[slot] = self.table[slot].min(place);
        }
        Ok(self)
    }

    #[inline(always)]
    pub(super) fn first_slot(&self, state: impl Iterator<Item = u64>) -> usize {
        let mix = |hash: u64, word| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            (product >> 64) as u64 ^ product as u64
        };
        mix(state.fold(self.salt, mix), 0) as usize & (self.table.len() - 1)
    }

    /// The first slot from `slot` on that is empty or holds the state with these words.
    #[inline(always)]
    pub(super) fn probe(
        &self,
        words: usize,
        mut slot: usize,
        word: impl Fn(usize) -> u64,
    ) -> usize {
        let holds =
            |place: u32| (0..words).all(|w| self.states[place as usize * words + w] == word(w));
        while self.table[slot] != EMPTY && !holds(self.table[slot]) {
            slot = (slot + 1) & (self.table.len() - 1);
        }
        slot
    }
}

/// The rejection of a list whose `level` should have this state.
#[cold]
pub(super) fn lack(level: usize, state: &[u64]) -> VerifyError {
    let members = (0..64 * state.len()).filter(|v| state[v / 64] >> (v % 64) & 1 == 1);
    rejected(format!("level {level} lacks a state: {:?}", Vec::from_iter(members)))
}
