//! Every solution up to a size, as the paths of a small graph of states and moves.
//!
//! By the argument in `space`, a solution of size k has a path from the start to the goal whose
//! moves pay for its own members alone. Each state on it has a cost, and a distance from the goal,
//! that add up to at most k. Such states are few. `survey` finds them among Wavefront's levels, and
//! `reorder` brings back those that knots skip. Symmetry is not used.

mod children;
mod evidence;
mod reorder;
mod survey;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::children::Origin;
use super::space::Space;
use crate::graph::bits::Bits;
use crate::run::Run;
use children::children;
pub(in crate::engines) use evidence::prove;
pub(in crate::engines) use survey::{Reach, survey};

/// White sets.
type States<const WORDS: usize> = IndexSet<Bits<WORDS>, FxBuildHasher>;

/// The start is the first state, and the goal the last. Moves are in the order of their parents,
/// and each leads to a later state.
#[derive(Default)]
pub(in crate::engines) struct Diagram<const WORDS: usize> {
    pub states: Vec<Bits<WORDS>>,
    pub moves: Vec<Move>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::engines) struct Move {
    pub parent: u32,
    pub child: u32,
    /// The vertex whose row forces.
    pub owner: u16,
    pub price: u16,
}

/// The price of the way to a state, and of the way on from it.
#[derive(Clone, Copy)]
struct Place {
    cost: usize,
    distance: usize,
}

impl<const WORDS: usize> Diagram<WORDS> {
    /// All the moves of `space` among `states`, which it sorts. `None` if the run ends first.
    fn among(space: &Space, states: &mut States<WORDS>, run: &Run) -> Option<Self> {
        debug_assert!(space.keeps_detours && space.knots.is_none());
        states.sort_by_cached_key(|state| !state.len());
        let parents = space.packed(states.iter().filter(|state| !state.is_empty()));

        let mut moves = Vec::new();
        for price in 1..=space.highest_price() {
            let keep = |Origin { parent, step }, child| {
                let child = states.get_index_of(&child)? as u32;
                Some(Move { parent: parent as u32, child, owner: step as u16, price: price as u16 })
            };
            moves.extend(children(space, &space.chunks(&parents), price, false, run, keep)?);
        }
        moves.sort_unstable();
        Some(Self { states: states.iter().copied().collect(), moves })
    }

    /// Keeps the moves that lie on a path within `budget`, and gives the place of each state.
    fn trim(&mut self, budget: usize) -> Vec<Place> {
        let mut places = vec![Place { cost: budget + 1, distance: budget + 1 }; self.states.len()];
        (places[0].cost, places[self.states.len() - 1].distance) = (0, 0);
        let ends =
            |step: &Move| (step.parent as usize, usize::from(step.price), step.child as usize);

        for (parent, price, child) in self.moves.iter().map(ends) {
            places[child].cost = places[child].cost.min(places[parent].cost + price);
        }
        for (parent, price, child) in self.moves.iter().rev().map(ends) {
            places[parent].distance = places[parent].distance.min(price + places[child].distance);
        }
        self.moves.retain(|step| {
            let (parent, price, child) = ends(step);
            places[parent].cost + price + places[child].distance <= budget
        });
        places
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::ops::ControlFlow::{Break, Continue};

    use fastrand::Rng;

    use super::super::levels::Beam;
    use super::super::tests::chorded_cycle;
    use super::*;
    use crate::forcing::Problem;
    use crate::graph::Graph;
    use crate::oracle;
    use crate::testing::{lumpy, open_run};

    /// The moves of the first three diagrams that have any, with their sizes.
    fn first_moves(graph: &Graph, reach: Reach) -> BTreeSet<(usize, Bits<3>, u16)> {
        let (mut moves, mut count) = (BTreeSet::new(), 0);
        survey(graph, &Problem::new(), reach, &open_run(), |size, diagram| {
            moves.extend(
                diagram
                    .moves
                    .iter()
                    .map(|step| (size, diagram.states[step.parent as usize], step.owner)),
            );
            count += usize::from(!diagram.states.is_empty());
            if count < 3 { Continue(()) } else { Break(()) }
        });
        moves
    }

    /// Three chains of triangles hang from a hub. A best solution starts at the far end of two,
    /// with two paid moves each, so it needs a state inside a knot.
    fn bouquet() -> Graph {
        let chain = [(1, 2), (1, 3), (2, 3), (3, 4), (3, 5), (4, 5), (4, 6), (5, 6)];
        let copy = |shift: usize| {
            chain.map(|(u, v)| (u + shift, v + shift)).into_iter().chain([(0, 6 + shift)])
        };
        Graph::from_edges(19, [0, 6, 12].into_iter().flat_map(copy)).unwrap()
    }

    /// A beam that is never cut has no knots and needs no swaps.
    #[test]
    fn knots_and_swaps_give_every_move() {
        let mut rng = Rng::with_seed(17);
        for case in 0..1200 {
            let order = rng.usize(3..if case % 20 < 3 { 28 } else { 17 });
            let graph = match case % 4 {
                0 if case == 0 => bouquet(),
                0 => oracle::random_graph(&mut rng, order.min(14)),
                1 => chorded_cycle(&mut rng, order, order / 2),
                _ => lumpy(&mut rng, order),
            };
            let expected = first_moves(&graph, Reach::Beam(Beam { width: usize::MAX, salt: 0 }));
            for reach in [Reach::Whole, Reach::Cramped] {
                assert!(first_moves(&graph, reach) == expected, "{graph:?}");
            }
        }
    }
}
