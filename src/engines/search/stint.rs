//! Which subtrees of a walk are still to be searched.

use std::collections::BTreeSet;

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::run::{Memos, Run};

/// The subtrees `first`, `first + step` and so on, of the walk for the solutions of one size.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Stint {
    pub size: usize,
    pub first: usize,
    pub step: usize,
    /// How many subtrees the size before had, or 0.
    pub expected: usize,
}

impl Stint {
    fn memos(run: &Run) -> Option<Memos> {
        run.memos(run.engine())
    }

    pub(crate) fn recall(run: &Run) -> Option<Self> {
        Self::memos(run)?.recall("stint")
    }

    /// Has the run's engine take these subtrees for the whole of its size's walk.
    pub(crate) fn remember(&self, run: &Run) {
        Self::memos(run).iter().for_each(|memos| memos.remember("stint", self));
    }
}

/// Hands out the subtrees of a stint, and notes what is left of it.
pub(super) struct Dealer<'a> {
    stint: Stint,
    /// The next subtree, and those that are under way.
    state: Mutex<(usize, BTreeSet<usize>)>,
    run: &'a Run,
}

impl<'a> Dealer<'a> {
    pub(super) fn new(stint: Stint, run: &'a Run) -> Self {
        Self { stint, state: Mutex::new((stint.first, BTreeSet::new())), run }
    }

    pub(super) fn draw(&self) -> usize {
        let (next, open) = &mut *self.state.lock();
        open.insert(*next);
        std::mem::replace(next, *next + self.stint.step)
    }

    /// Learns that a subtree has no solution.
    pub(super) fn finish(&self, subtree: usize) {
        let (next, open) = &mut *self.state.lock();
        open.remove(&subtree);
        let left = Stint { first: *open.first().unwrap_or(next), ..self.stint };
        left.remember(self.run);
        if left.first < left.expected {
            self.run.advance(left.first as f64 / left.expected as f64);
        }
    }
}
