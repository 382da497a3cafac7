//! The ways to start on a region: a white component in which nothing can be forced.
//!
//! Some smallest set X that finishes the region W contains one of these moves:
//!
//! - a *force*: all of N[u] in W but one neighbour of u, which u then forces;
//! - a *cut*: the border in W of a connected part C, where C is no larger than the rest, each
//!   border vertex has two neighbours in C, and a blue vertex has exactly one.
//!
//! Take the X whose components of W − X, from the largest down, have the greatest sizes. Suppose
//! that it contains no force. Then W − X is not connected; let C be its smallest component. If
//! some x in X had just one neighbour w in C, it would have a neighbour in another component, or X
//! would contain a force. Exchanging x for w gives a solution, since w forces x straight back, and
//! joins x to a component that is no smaller than C, against the choice of X. So the border of C
//! is a cut, and the first force into C comes from a vertex that was blue already.
//!
//! The exchange needs w to be allowed in the set, so this fails when vertices are excluded.

use crate::engines::common::masks::spread;
use crate::graph::Graph;
use crate::graph::bits::{Bits, deeper};
use crate::run::Run;

/// The graph as bit masks.
pub(super) struct Board<const WORDS: usize> {
    pub neighbours: Vec<Bits<WORDS>>,
}

impl<const WORDS: usize> Board<WORDS> {
    pub(super) fn new(graph: &Graph) -> Self {
        Self { neighbours: Bits::neighbourhoods(graph) }
    }

    fn around(&self, set: Bits<WORDS>) -> Bits<WORDS> {
        set.around(&self.neighbours)
    }

    /// Turns `bought` blue in `white`, forces all that follows, and appends the regions that stay.
    pub(super) fn settle(
        &self,
        white: Bits<WORDS>,
        bought: Bits<WORDS>,
        regions: &mut Vec<Bits<WORDS>>,
    ) {
        let mut white = spread(&self.neighbours, white - bought, bought | self.around(bought));
        while let Some(root) = white.first() {
            let (mut part, mut once, mut twice) = (Bits::EMPTY, Bits::<WORDS>::EMPTY, Bits::EMPTY);
            let mut fresh = Bits::<WORDS>::only(root);
            while !fresh.is_empty() {
                for v in fresh.iter() {
                    twice = twice | once & self.neighbours[v];
                    once = once | self.neighbours[v];
                }
                part = part | fresh;
                fresh = (once & white) - part;
            }
            white = white - part;
            let forcers = once - twice - part;
            if forcers.is_empty() {
                regions.push(part);
            } else {
                white = white | spread(&self.neighbours, part, forcers);
            }
        }
    }

    /// The forces that buy at most `most` vertices. A region of one vertex has to buy it.
    pub(super) fn forces(&self, region: Bits<WORDS>, most: usize) -> Vec<Bits<WORDS>> {
        if region.is_single() {
            return vec![region];
        }
        let force = |u: usize| {
            let mut targets: Bits<WORDS> = self.neighbours[u] & region;
            targets.pop();
            targets | Bits::only(u) & region
        };
        self.around(region).iter().map(force).filter(|bought| bought.len() <= most).collect()
    }

    /// The cuts that buy at most `most` vertices. Some may be missing if the run is over.
    pub(super) fn cuts(&self, region: Bits<WORDS>, most: usize, run: &Run) -> Vec<Bits<WORDS>> {
        let mut search = Cuts { board: self, region, most, run, steps: 0, found: Vec::new() };
        for u in (self.around(region) - region).iter() {
            let targets = self.neighbours[u] & region;
            for w in targets.iter() {
                let part = Bits::only(w);
                search.grow(part, self.neighbours[w] & region, Bits::EMPTY, targets - part);
            }
        }
        search.found.sort_unstable_by_key(|&cut| (cut.len(), cut));
        search.found.dedup();
        search.found
    }
}

struct Cuts<'a, const WORDS: usize> {
    board: &'a Board<WORDS>,
    region: Bits<WORDS>,
    most: usize,
    run: &'a Run,
    steps: u32,
    found: Vec<Bits<WORDS>>,
}

impl<const WORDS: usize> Cuts<'_, WORDS> {
    const STEPS_PER_POLL: u32 = 1 << 14;

    /// Puts each `open` neighbour of `part` into it or into `cut`. The `rivals`, which are the
    /// first forcer's other white neighbours, stay out of the part. Says whether to go on.
    fn grow(
        &mut self,
        part: Bits<WORDS>,
        open: Bits<WORDS>,
        cut: Bits<WORDS>,
        rivals: Bits<WORDS>,
    ) -> bool {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(Self::STEPS_PER_POLL) && self.run.stopped() {
            return false;
        }
        let (cut, mut open) = (cut | open & rivals, open - rivals);
        let Some(spare) = self.most.checked_sub(cut.len()) else { return true };
        // An open vertex counts once if it joins the cut, and twice if it joins the part.
        let least = 2 * (part.len() + open.len()) + cut.len() - spare.min(open.len());
        let possible = if open.is_empty() { part } else { self.region - cut - rivals };
        let is_held = |x: usize| (self.board.neighbours[x] & possible).len() >= 2;
        // With every rival bought, the cut contains a force.
        if least > self.region.len() || (rivals - cut).is_empty() || !cut.iter().all(is_held) {
            return true;
        }
        let Some(v) = open.pop() else {
            self.found.push(cut);
            return true;
        };
        let reached = (self.board.neighbours[v] & self.region) - part - cut;
        deeper::<WORDS, _>(|| {
            (spare == 0 || self.grow(part, open, cut | Bits::only(v), rivals))
                && self.grow(part | Bits::only(v), open | reached, cut, rivals)
        })
    }
}
