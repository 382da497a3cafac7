//! Time for memory: when a level has no room, the search goes on depth-first from those it has.
//!
//! Every path that is left goes through a stored state. So the stored levels are cut into shares,
//! and each share has a next level of its own, which is cut again in turn. A state that two shares
//! reach is searched twice. The last levels hold few states or none, so shares cost them little. A
//! search that keeps memos takes those in shares too, since it can then note how far it has come.

use std::ops::ControlFlow::{Break, Continue};

use serde::{Deserialize, Serialize};

use super::level::Stop;
use super::sweep::{Halt, Sweep};
use super::trace;
use crate::config::wavefront::{BYTES_PER_SHARED_WORD, NOTED_SHARES, SMALLEST_NOTED_SHARE};

/// The first `done` of `count` shares of so many levels lead to no goal within `cost`.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Stand {
    levels: usize,
    cost: usize,
    done: usize,
    count: usize,
}

impl Sweep<'_> {
    fn stand(&self) -> Option<Stand> {
        self.memos
            .as_ref()?
            .recall("dive")
            .filter(|stand: &Stand| stand.levels == self.levels.len())
    }

    /// Whether a search that keeps memos stores no more levels.
    pub(super) fn is_noting_shares(&self) -> bool {
        let is_near = self.next_cost() + self.space.unstored_levels() >= self.run.upper();
        self.memos.is_some() && (is_near || self.stand().is_some())
    }

    /// Tries one cost after another, from that of the next level, in shares of at most
    /// `largest_share` states.
    pub(super) fn dive(&self, largest_share: usize) {
        let (run, mut lower) = (self.run, self.next_cost().max(self.run.lower()));
        if self.stand().is_some() {
            run.raise(lower);
        }
        while lower < run.upper() && !run.stopped() {
            let cost = self.space.cost_to_try(lower, run.upper());
            let share = self.fitting_share(cost, largest_share);

            if let Some(path) = self.search_shares(cost, share) {
                self.offer(path);
            } else if !run.is_over() {
                // A better set that came meanwhile has narrowed the search.
                lower = run.upper().min(cost + 1);
                run.raise(lower);
            }
        }
    }

    /// The most states of a share that memory allows on the way down to `cost`.
    pub(super) fn fitting_share(&self, cost: usize, largest: usize) -> usize {
        let bytes = (cost + 1 - self.next_cost()) * self.space.stride() * BYTES_PER_SHARED_WORD;
        let fits = |states: &usize| self.run.budget().memory.fits(states * bytes);
        (0..=largest.ilog2()).rev().map(|bits| 1 << bits).find(fits).unwrap_or(0)
    }

    /// As [`Self::descend`], with each share reported and noted when it is done.
    fn search_shares(&self, cost: usize, share: usize) -> Option<Vec<Stop>> {
        let (run, live, is_last) = (self.run, self.live_states(), self.next_cost() == cost);
        let noted = (live / NOTED_SHARES).max(SMALLEST_NOTED_SHARE);
        let size = match cost + 1 - self.next_cost() {
            _ if is_last => noted,
            depth if depth <= self.space.unstored_levels() => noted.min(share),
            _ => share,
        };
        if size == 0 {
            return self.descend(cost, 0);
        }

        let fresh = Stand { levels: self.levels.len(), cost, done: 0, count: live.div_ceil(size) };
        let mut stand = self.stand().filter(|stand| stand.cost >= cost).unwrap_or(fresh);
        while stand.done < stand.count && !run.stopped() {
            run.advance(stand.done as f64 / stand.count as f64);
            let path = self.search_share(cost, share, stand.done, stand.count);
            if path.is_some() || run.is_over() {
                return path;
            }
            stand = Stand { cost, done: stand.done + 1, ..stand };
            self.memos.iter().for_each(|memos| memos.remember("dive", &stand));
        }
        None
    }

    /// A path from the goal back to a state in one of the levels, if the goal has at most this
    /// cost. `None` also if the run ends.
    pub(super) fn descend(&self, cost: usize, share: usize) -> Option<Vec<Stop>> {
        if self.next_cost() > cost {
            return None;
        } else if self.next_cost() == cost {
            return match self.next_level(cost) {
                Break(Halt::Goal(path)) => Some(path),
                _ => None,
            };
        } else if share == 0 {
            self.run.retire_for_memory();
            return None;
        }

        let count = self.live_states().div_ceil(share);
        (0..count)
            .take_while(|_| !self.run.stopped())
            .find_map(|index| self.search_share(cost, share, index, count))
    }

    fn search_share(
        &self,
        cost: usize,
        share: usize,
        index: usize,
        count: usize,
    ) -> Option<Vec<Stop>> {
        let mut part = self.share(index, count);
        match part.next_level(cost) {
            Continue(level) => part.levels.push(level),
            Break(Halt::Goal(path)) => return Some(path),
            Break(Halt::Full) => return part.descend(cost, part.live_states() / 2),
            Break(Halt::Over) => return None,
        }
        let path = part.descend(cost, share)?;
        trace::back_to(self.levels.len() - 1, self.space, &part.levels, path, self.run)
    }
}
