//! Wavefront's kernels, on states that are sets of a fixed width.

use std::ops::ControlFlow::{Break, Continue};

use super::super::children::{Children, Origin};
use super::super::expand::{ChildFilter, Expander};
use super::super::space::Space;
use crate::engines::common::vector::LANES;
use crate::graph::bits::Bits;
use crate::run::Run;

impl Space<'_> {
    pub(super) fn packed<'s, const WORDS: usize>(
        &self,
        states: impl Iterator<Item = &'s Bits<WORDS>>,
    ) -> Vec<u64> {
        states.flat_map(|state| &state.words()[..self.words]).copied().collect()
    }

    pub(super) fn chunks<'s>(&self, packed: &'s [u64]) -> Vec<&'s [u64]> {
        packed.chunks(LANES * self.words).collect()
    }

    /// The state that [`children`] gives this number.
    pub(super) fn parent<const WORDS: usize>(
        &self,
        chunks: &[&[u64]],
        number: usize,
    ) -> Bits<WORDS> {
        let words = &chunks[number / LANES][number % LANES * self.words..];
        Bits::<WORDS>::from_words(self.words, |word| words[word])
    }
}

/// What `keep` makes of the children that the moves of this price give, or `None` if the run ends.
/// With `finishers_only`, it may not see those that are not the goal.
pub(super) fn children<const WORDS: usize, T: Send>(
    space: &Space,
    chunks: &[&[u64]],
    price: usize,
    finishers_only: bool,
    run: &Run,
    keep: impl Fn(Origin, Bits<WORDS>) -> Option<T> + Sync,
) -> Option<Vec<T>> {
    let parts = run.parallel(chunks.len(), |mut jobs| {
        let (mut expander, mut kept, turn) = (Expander::new(space), Vec::new(), jobs.clone());
        let mut sink = |children: &Children| {
            let is_full = kept.len() + LANES > kept.capacity().max(1 << 16);
            if turn.stopped() || is_full && !run.has_room(4 * size_of_val(&kept[..])) {
                return Break(());
            }

            kept.extend(
                children.iter(space.words).filter_map(|(origin, child)| keep(origin, child)),
            );
            Continue(())
        };

        let expand = |index| {
            expander.expand(
                (index * LANES, chunks[index]),
                price,
                ChildFilter { finishers_only, ..ChildFilter::default() },
                &mut sink,
            )
        };
        if jobs.try_for_each(expand).is_continue() {
            let _ = expander.flush(&mut sink);
        }
        kept
    });
    (!run.is_over()).then(|| parts.into_iter().flatten().collect())
}
