//! From one order of each solution's forces to all of them. This holds for plain Z.
//!
//! Take sequences as in `knots`, so that a solution of size k is a sequence of n − k forcers. Call
//! a sequence *known* if the closure of each of its starts is a state, at no more than that start's
//! cost, and no farther from the goal than the rest of k. The argument for knots only reorders a
//! sequence, and holds for any to which no forcer can be added. So each of those has an order that
//! is known, once the states inside the knots are there.
//!
//! **Swaps.** Any forcer with a private vertex can be put last, so the orders of a sequence are
//! joined by swaps of two neighbours. A swap changes one start, and its closure is one move from
//! the state before and one from the state after. It is enough, then, to try each two moves of the
//! diagram the other way round, where the second may be one that the first made for nothing. The
//! same swaps carry a forcer past the end, at a price of 1 in all, so the sequences that could be
//! longer become known too.

use rustc_hash::FxHashMap;

use super::super::space::Space;
use super::{Diagram, States};
use crate::engines::common::masks::spread;
use crate::forcing::Features;
use crate::graph::Vertex;
use crate::graph::bits::Bits;
use crate::run::Run;

pub(super) const COVERS: Features = Features::PLAIN;

pub(super) struct Reorderer<'a, const WORDS: usize> {
    space: &'a Space<'a>,
    neighbours: Vec<Bits<WORDS>>,
    budget: usize,
    run: &'a Run,
}

impl<'a, const WORDS: usize> Reorderer<'a, WORDS> {
    pub(super) fn new(space: &'a Space<'a>, budget: usize, run: &'a Run) -> Self {
        Self { space, neighbours: Bits::<WORDS>::neighbourhoods(space.graph), budget, run }
    }

    fn price(&self, v: Vertex, white: Bits<WORDS>) -> usize {
        usize::from(white.contains(v)) + (self.neighbours[v] & white).len().saturating_sub(1)
    }

    fn child(&self, v: Vertex, white: Bits<WORDS>) -> Bits<WORDS> {
        let fresh = self.neighbours[v].with(v) & white;
        spread(&self.neighbours, white - fresh, fresh | fresh.around(&self.neighbours))
    }

    /// The vertices whose moves would turn something blue.
    fn movers(&self, white: Bits<WORDS>) -> Bits<WORDS> {
        white | white.around(&self.neighbours)
    }

    /// Adds the states inside a knot: all that moves within `covered` reach from `white`, for its
    /// `price`.
    pub(super) fn untie(
        &self,
        white: Bits<WORDS>,
        covered: Bits<WORDS>,
        price: usize,
        states: &mut States<WORDS>,
    ) -> Option<()> {
        let forcers = covered
            - (Bits::<WORDS>::below(self.neighbours.len()) - covered).around(&self.neighbours);
        let (mut most_left, mut stack) = (FxHashMap::default(), vec![(white, price)]);
        while let Some((white, left)) = stack.pop() {
            states.insert(white);
            for v in (forcers & self.movers(white)).iter() {
                let Some(left) = left.checked_sub(self.price(v, white)) else { continue };
                let child = self.child(v, white);
                if most_left.get(&child) < Some(&left) {
                    most_left.insert(child, left);
                    stack.push((child, left));
                }
            }
            self.may_go_on(states)?;
        }
        Some(())
    }

    fn may_go_on(&self, states: &States<WORDS>) -> Option<()> {
        let is_full = states.len() == states.capacity().max(1 << 12);
        (!self.run.stopped() && (!is_full || self.run.has_room((64 + 24 * WORDS) * states.len())))
            .then_some(())
    }

    /// The diagram of `states` and of all that swaps add, or of `enough` states.
    pub(super) fn complete(
        &self,
        mut states: States<WORDS>,
        enough: usize,
    ) -> Option<Diagram<WORDS>> {
        loop {
            let mut diagram = Diagram::among(self.space, &mut states, self.run)?;
            if states.len() >= enough {
                diagram.trim(self.budget);
                return Some(diagram);
            }

            self.add_swaps(&mut diagram, &mut states)?;
            if states.len() == diagram.states.len() {
                return Some(diagram);
            }
        }
    }

    /// Trims the diagram, and adds the states that one swap gives.
    fn add_swaps(&self, diagram: &mut Diagram<WORDS>, states: &mut States<WORDS>) -> Option<()> {
        let movers: Vec<_> = diagram.states.iter().map(|&white| self.movers(white)).collect();
        let mut untried = movers.clone();
        for step in &diagram.moves {
            untried[step.parent as usize] =
                untried[step.parent as usize].without(step.owner.into());
        }

        let (places, Diagram { states: whites, moves }) = (diagram.trim(self.budget), &*diagram);
        let starts: Vec<_> = (0..=whites.len())
            .map(|at| moves.partition_point(|step| (step.parent as usize) < at))
            .collect();
        for (index, first) in moves.iter().enumerate() {
            if index % 256 == 255 {
                self.may_go_on(states)?;
            }
            let (parent, middle) = (first.parent as usize, first.child as usize);
            let paid = moves[starts[middle]..starts[middle + 1]]
                .iter()
                .map(|step| (step.owner.into(), step.child as usize));
            let free = (untried[parent] - movers[middle]).iter().map(|v| (v, middle));

            for (second, end) in paid.chain(free) {
                let white = whites[parent];
                let between = white - self.neighbours[second].with(second);
                let both = || self.price(second, white) + self.price(first.owner.into(), between);
                if untried[parent].contains(second)
                    && places[parent].cost + both() + places[end].distance <= self.budget
                {
                    untried[parent] = untried[parent].without(second);
                    states.insert(self.child(second, white));
                    self.may_go_on(states)?;
                }
            }
        }
        Some(())
    }
}
