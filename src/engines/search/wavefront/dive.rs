//! Time for memory: when a level has no room, the search goes on depth-first from those it has.
//!
//! Every path that is left goes through a stored state. So the stored levels are cut into shares,
//! and each share has a next level of its own, which is cut again in turn. A state that two shares
//! reach is searched twice.

use std::ops::ControlFlow::{Break, Continue};

use super::level::Stop;
use super::sweep::{Halt, Sweep};
use super::trace;
use crate::config::wavefront::BYTES_PER_SHARED_WORD;

impl Sweep<'_> {
    /// Tries one cost after another, from that of the next level, in shares of at most
    /// `largest_share` states.
    pub(super) fn dive(&self, largest_share: usize) {
        let run = self.run;
        for cost in (self.next_cost()..).take_while(|&cost| cost < run.upper() && !run.stopped()) {
            let depth = cost - self.next_cost() + 1;
            let fits = |states: &usize| {
                run.budget()
                    .memory
                    .fits(states * depth * self.space.stride() * BYTES_PER_SHARED_WORD)
            };
            let share = (0..=largest_share.ilog2()).rev().map(|bits| 1 << bits).find(fits);

            if let Some(path) = self.descend(cost, share.unwrap_or(0)) {
                return self.offer(path);
            } else if !run.is_over() {
                run.raise(cost + 1);
            }
        }
    }

    /// A path from the goal back to a state in one of the levels, if the goal has at most this
    /// cost. `None` also if the run ends.
    fn descend(&self, cost: usize, share: usize) -> Option<Vec<Stop>> {
        if self.next_cost() == cost {
            return match self.next_level(cost) {
                Break(Halt::Goal(path)) => Some(path),
                _ => None,
            };
        } else if share == 0 {
            self.run.retire_for_memory();
            return None;
        }

        let count = self.live_states().div_ceil(share);
        (0..count).take_while(|_| !self.run.stopped()).find_map(|index| {
            let mut part = self.share(index, count);
            match part.next_level(cost) {
                Continue(level) => part.levels.push(level),
                Break(Halt::Goal(path)) => return Some(path),
                Break(Halt::Full) => return part.descend(cost, part.live_states() / 2),
                Break(Halt::Over) => return None,
            }
            let path = part.descend(cost, share)?;
            trace::back_to(self.levels.len() - 1, self.space, &part.levels, path, self.run)
        })
    }
}
