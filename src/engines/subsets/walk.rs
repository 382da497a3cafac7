//! The depth-first walk over the subsets of one size. It decides the vertices from the last down,
//! and leaves the first few to the kernel.

use std::sync::LazyLock;

use super::Subsets;
use super::tails::{Tails, first_lanes};
use crate::engines::common::kernel::Kernel;
use crate::engines::common::vector::{LANES, Lanes};
use crate::graph::bits::{Bits, ones};

pub(super) struct SubsetWalk<'a, const WORDS: usize> {
    pub subsets: &'a Subsets<'a, WORDS>,
    pub kernel: Kernel<'a>,
    pub size: usize,
    pub rounds: Option<usize>,
    pub stopped: &'a dyn Fn() -> bool,
    /// Takes a solution, and says whether to go on.
    pub visit: &'a mut dyn FnMut(Bits<WORDS>) -> bool,
}

impl<const WORDS: usize> SubsetWalk<'_, WORDS> {
    /// Visits the solutions that add some of `0..open` to `chosen`. Says whether it saw them all.
    pub(super) fn descend(&mut self, chosen: Bits<WORDS>, open: usize) -> bool {
        let Some(missing) = self.size.checked_sub(chosen.len()) else {
            return true;
        };
        if missing > open || !self.is_hopeful(chosen, open, missing) {
            return true;
        }
        let tails = Tails::of_size(missing, WORDS > 2);
        if open <= tails.width() {
            return self.try_tails(chosen, open, tails);
        } else if (self.stopped)() {
            return false;
        }
        let fewest = self.fewest_open(chosen, open);
        let width = tails.width();
        (fewest > width
            || !self.is_hopeful(chosen, width, missing)
            || self.try_tails(chosen, width, tails))
            && (width.max(fewest.saturating_sub(1))..open).all(|v| self.descend(chosen.with(v), v))
    }

    /// How many of the first vertices `chosen` needs if it may have them all. The rules are
    /// monotone, so no subset of fewer finishes.
    fn fewest_open(&mut self, chosen: Bits<WORDS>, open: usize) -> usize {
        static PREFIXES: LazyLock<[Lanes; LANES]> =
            LazyLock::new(|| std::array::from_fn(|v| !first_lanes(v + 1)));
        if open >= LANES {
            return 0;
        }
        self.kernel.load(&PREFIXES[..open], chosen);
        open + 1 - self.kernel.finishing(first_lanes(open + 1), self.rounds).count()
    }

    /// False if `missing` of the open vertices cannot meet every known fort, give each isolated
    /// vertex a neighbour and join the set up. Disjoint constraints take a vertex each.
    fn is_hopeful(&self, chosen: Bits<WORDS>, open: usize, missing: usize) -> bool {
        let Subsets { forts, neighbours, problem, .. } = self.subsets;
        let paired = if self.subsets.forbids_isolated(self.size) { chosen } else { Bits::EMPTY };
        let constraints = forts.iter().copied().chain(paired.iter().map(|v| neighbours[v]));
        let (mut claimed, mut claims) = (Bits::EMPTY, 0);
        for helpers in constraints
            .filter(|&among| (among & chosen).is_empty())
            .map(|among| among & Bits::below(open))
        {
            if (helpers & claimed).is_empty() {
                claimed = claimed | helpers;
                claims += 1;
            }
            if helpers.is_empty() || claims > missing {
                return false;
            }
        }
        !problem.connected || self.can_join(chosen, open, missing)
    }

    /// Whether each chosen vertex can be reached from the first through `missing` open ones.
    fn can_join(&self, chosen: Bits<WORDS>, open: usize, missing: usize) -> bool {
        let (mut reached, mut fresh) =
            (Bits::EMPTY, chosen.first().map_or(Bits::EMPTY, Bits::only));
        for _ in 0..=missing {
            let mut border = Bits::EMPTY;
            while !fresh.is_empty() {
                (reached, border) =
                    (reached | fresh, border | fresh.around(&self.subsets.neighbours));
                fresh = (border & chosen) - reached;
            }
            fresh = (border & Bits::below(open)) - reached;
        }
        (chosen - reached).is_empty()
    }

    fn try_tails(&mut self, chosen: Bits<WORDS>, open: usize, tails: &Tails) -> bool {
        for (block, live) in tails.within(open) {
            self.kernel.load(block, chosen);
            let live = self.kernel.well_shaped(live, self.subsets.forbids_isolated(self.size));
            if !live.any() {
                continue;
            }
            for (word, bits) in self.kernel.finishing(live, self.rounds).0.into_iter().enumerate() {
                for bit in ones(bits) {
                    let holds = |&v: &usize| block[v].0[word] >> bit & 1 == 1;
                    if !(self.visit)((0..open).filter(holds).fold(chosen, Bits::with)) {
                        return false;
                    }
                }
            }
        }
        true
    }
}
