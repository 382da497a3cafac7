//! The hash set that gathers one level, shared by the threads.
//!
//! It is split into shards, each behind its own lock. A thread queues states for each shard, and
//! then handles a whole queue at once, fetching slots ahead so that the cache misses overlap.

use parking_lot::Mutex;

use crate::config::wavefront::{FETCH_AHEAD, QUEUE};
use crate::engines::search::sliced::with_width;
use crate::engines::search::vector::{prefetch, zeroed_table};
use crate::run::Run;

/// No child is all white, and the goal is never kept, so these two fills can mark slots.
const EMPTY: u64 = 0;
const REMOVED: u64 = !0;

#[inline(always)]
pub(super) fn hash(state: impl IntoIterator<Item = u64>) -> u64 {
    state.into_iter().fold(0x243f_6a88_85a3_08d3, |hash, word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    })
}

#[inline(always)]
fn is_filled_with(slot: &[u64], fill: u64) -> bool {
    slot.iter().fold(0, |difference, word| difference | word ^ fill) == 0
}

#[derive(Default)]
struct Shard {
    slots: Vec<u64>,
    len: usize,
}

impl Shard {
    /// Calls `visit` with each state and its slot: the one that holds it, or else an empty one.
    #[inline(always)]
    fn probe(&mut self, words: usize, states: &[u64], mut visit: impl FnMut(&[u64], &mut [u64])) {
        let capacity = self.slots.len() / words;
        let home = |state: &[u64]| {
            ((u128::from(hash(state.iter().copied())) * capacity as u128) >> 64) as usize * words
        };
        let mut homes = [0; QUEUE];
        for states in states.chunks(QUEUE * words) {
            let count = states.len() / words;
            homes
                .iter_mut()
                .zip(states.chunks_exact(words))
                .for_each(|(slot, state)| *slot = home(state));
            homes[..count.min(FETCH_AHEAD)].iter().for_each(|&ahead| prefetch(&self.slots[ahead]));
            for (index, state) in states.chunks_exact(words).enumerate() {
                prefetch(&self.slots[homes[(index + FETCH_AHEAD).min(count - 1)]]);
                let mut at = homes[index];
                loop {
                    let slot = &mut self.slots[at..][..words];
                    let differs = (0..words)
                        .fold(0, |difference, word| difference | slot[word] ^ state[word]);
                    if (differs == 0) | is_filled_with(slot, EMPTY) {
                        visit(state, slot);
                        break;
                    }
                    at = if at + words == self.slots.len() { 0 } else { at + words };
                }
            }
        }
    }

    #[inline(always)]
    fn insert(&mut self, words: usize, states: &[u64]) {
        let mut added = 0;
        self.probe(
            words,
            states,
            #[inline(always)]
            |state, slot| {
                added += usize::from(is_filled_with(slot, EMPTY));
                slot.copy_from_slice(state);
            },
        );
        self.len += added;
    }

    #[inline(always)]
    fn remove(&mut self, words: usize, states: &[u64]) {
        self.probe(
            words,
            states,
            #[inline(always)]
            |_, slot| {
                if !is_filled_with(slot, EMPTY) {
                    slot.fill(REMOVED);
                }
            },
        );
    }

    /// The states, packed together in the table's own memory.
    #[inline(always)]
    fn take(&mut self, words: usize) -> Vec<u64> {
        let mut slots = std::mem::take(self).slots;
        let mut kept = 0;
        for at in (0..slots.len()).step_by(words) {
            let slot = &slots[at..][..words];
            let is_state = !(is_filled_with(slot, EMPTY) | is_filled_with(slot, REMOVED));
            (0..words).for_each(|word| slots[kept + word] = slots[at + word]);
            kept += words * usize::from(is_state);
        }
        slots.truncate(kept);
        slots.shrink_to_fit();
        slots
    }
}

pub(super) struct Table<'a> {
    words: usize,
    shards: Vec<Mutex<Shard>>,
    /// The states that each shard expects.
    expected: usize,
    run: &'a Run,
}

impl<'a> Table<'a> {
    pub(super) fn new(words: usize, expected: usize, run: &'a Run) -> Self {
        let shards = (expected >> 11).clamp(1, 8 * run.budget().threads).next_power_of_two();
        Self {
            words,
            shards: (0..shards).map(|_| Mutex::default()).collect(),
            expected: expected / shards,
            run,
        }
    }

    /// Says whether `more` states fit, after growing the shard if the memory limit allows.
    #[inline(always)]
    fn make_room(&self, words: usize, shard: &mut Shard, more: usize) -> bool {
        if 4 * (shard.len + more) <= 3 * shard.slots.len() / words {
            return true;
        }
        let needed = words * (shard.len + more);
        let roomy = (words * self.expected * 2).max(needed * 9 / 4);
        // Every thread may be growing a shard at this moment.
        let demand = |size: usize| 8 * size * self.run.budget().threads;
        let is_small = demand(roomy) * self.shards.len() < 1 << 20;
        let size = if is_small || self.run.budget().memory.fits(demand(roomy) * 2) {
            roomy
        } else {
            needed * 3 / 2 + words
        };
        if !is_small && !self.run.has_room(demand(size)) {
            return false;
        }
        let states = shard.take(words);
        shard.slots = zeroed_table(size / words * words);
        // Touching the pages now lets the next look at the memory see them.
        shard.slots.iter_mut().step_by(512).for_each(|word| *word = std::hint::black_box(EMPTY));
        shard.insert(words, &states);
        true
    }

    /// The states that are left, in parts.
    pub(super) fn into_parts(self) -> Vec<Vec<u64>> {
        let take = |index: usize| {
            with_width(
                self.words,
                #[inline(always)]
                |words| self.shards[index].lock().take(words),
            )
        };
        self.run
            .parallel(self.shards.len(), |jobs| jobs.map(take).collect::<Vec<_>>())
            .into_iter()
            .flatten()
            .collect()
    }
}

/// What a [`Queues`] does with its states. All insertions must come before any removal.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Insert,
    Remove,
}

/// One thread's way into a table. States wait here until their queue fills, or this is dropped.
pub(super) struct Queues<'a> {
    table: &'a Table<'a>,
    change: Change,
    queues: Vec<Vec<u64>>,
}

impl<'a> Queues<'a> {
    pub(super) fn new(table: &'a Table<'a>, change: Change) -> Self {
        Self { table, change, queues: vec![Vec::new(); table.shards.len()] }
    }

    /// Queues `count` states. `read` gives a word of a state.
    #[inline(always)]
    pub(super) fn extend(&mut self, count: usize, read: impl Fn(usize, usize) -> u64) {
        with_width(
            self.table.words,
            #[inline(always)]
            |words| {
                for index in 0..count {
                    let state = (0..words).map(|word| read(index, word));
                    let shard = hash(state.clone()) as usize & (self.queues.len() - 1);
                    self.queues[shard].extend(state);
                    if self.queues[shard].len() == QUEUE * words {
                        self.flush(shard);
                    }
                }
            },
        );
    }

    #[inline(never)]
    fn flush(&mut self, index: usize) {
        let (queue, mut shard) = (&mut self.queues[index], self.table.shards[index].lock());
        with_width(
            self.table.words,
            #[inline(always)]
            |words| match self.change {
                Change::Insert if self.table.make_room(words, &mut shard, queue.len() / words) => {
                    shard.insert(words, queue)
                }
                Change::Remove if shard.len > 0 => shard.remove(words, queue),
                // Nothing to remove from, or the run has retired for lack of memory.
                _ => {}
            },
        );
        queue.clear();
    }
}

impl Drop for Queues<'_> {
    fn drop(&mut self) {
        (0..self.queues.len()).for_each(|shard| self.flush(shard));
    }
}
