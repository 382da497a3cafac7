//! Under a checkpoint, a large level is gathered in passes, so that a kill loses only one of them.
//!
//! Each pass takes its own chunks of the stored levels, which a checkpoint gives back in the same order.
//! The states so far are noted after it, and hold for any upper bound that is no higher.

use std::sync::Arc;

use super::level::{Level, Stop};
use super::sweep::Sweep;
use super::table::Table;
use crate::config::wavefront::{FEWEST_FOR_PASSES, PASSES};
use crate::run::{Memo, Memos};

/// Of each `count` chunks, the one with this index.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(super) struct Pass {
    pub index: usize,
    pub count: usize,
}

impl Pass {
    pub(super) const WHOLE: Self = Self { index: 0, count: 1 };
}

impl Sweep<'_> {
    /// Fills `table` by `gather`, which gives a parent of the goal if it meets one.
    pub(super) fn in_passes(
        &self,
        table: &Table,
        gather: impl Fn(Pass) -> Option<Stop>,
    ) -> Option<Stop> {
        let memos = self.memos.as_ref().filter(|_| self.live_states() >= FEWEST_FOR_PASSES);
        let Some(memos) = memos.map(|memos| all(memos).within(&self.levels.len().to_string()))
        else {
            return gather(Pass::WHOLE);
        };

        let (run, mut pass) = (self.run, Pass { index: 0, count: PASSES });
        let next = memos.recall::<(Pass, usize)>("next").filter(|&(_, upper)| run.upper() <= upper);
        if let Some(((next, _), states)) = next.zip(memos.words("states")) {
            self.fill(table, &Level(states));
            pass = next;
        } else {
            memos.clear();
        }

        loop {
            let parent = gather(pass);
            pass.index += 1;
            if parent.is_some() || pass.index >= pass.count || table.is_full() || run.is_over() {
                return parent;
            } else if let Some(states) = table.copy() {
                memos.put("states", Memo::Words(Arc::new(states)));
                memos.remember("next", &(pass, run.upper()));
            }
        }
    }

    /// Drops the notes on a level that is now stored, or given up.
    pub(super) fn forget_passes(&self) {
        self.memos.iter().for_each(|memos| all(memos).clear());
    }
}

fn all(memos: &Memos) -> Memos {
    memos.within("passes")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::super::frontier;
    use super::super::space::Space;
    use super::*;
    use crate::forcing::Problem;
    use crate::graph::families::Family;
    use crate::run::{Bounds, Budget, Interrupt, Run};

    /// A value would survive the loss of most states, so the levels themselves are compared.
    #[test]
    fn a_level_that_is_resumed_between_passes_has_every_state() {
        let (mut rng, problem, mut resumptions) = (fastrand::Rng::with_seed(87), Problem::new(), 0);
        for seed in 0..20 {
            let graph = Family::Cubic.generate(&[60.0], seed).unwrap();
            let levels = |memos: Option<&Memos>, interrupt| {
                let budget = Budget { interrupt, ..Budget::unlimited() };
                let run = Run::new(&budget, &Bounds::new(graph.vertices().collect()), "test");
                let space = Space::new(&graph, &problem, &run)?;
                let later = memos.and_then(|memos| frontier::recall(memos, &run));
                let mut sweep =
                    Sweep::new(&space, &run).kept_in(memos.cloned(), later.unwrap_or_default());

                sweep.search_up_to(6)?;
                let states =
                    |level: &Level| BTreeSet::from_iter(level.records(1).map(|own| own[0]));
                Some(Vec::from_iter(sweep.levels.iter().map(states)))
            };

            let (memos, mut polls) = (Memos::default(), 2);
            let resumed = loop {
                polls += rng.isize(1..4);
                match levels(Some(&memos), Some(Interrupt::after(polls))) {
                    Some(levels) => break levels,
                    None => resumptions += usize::from(!all(&memos).copy().is_empty()),
                }
            };
            assert_eq!(Some(resumed), levels(None, None));
        }
        assert!(resumptions > 20, "{resumptions}");
    }
}
