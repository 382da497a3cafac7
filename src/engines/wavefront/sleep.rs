//! Sleep sets (Godefroid): most pairs of moves can be made in either order, and one is enough.
//!
//! This holds for plain Z. Rank moves by price, and then by vertex. Let the move m of price p take
//! P to S. The move x is *asleep* in S if P has it too and ranks it above m, if N[x] leaves out two
//! of the vertices that m covers, and if it misses all that the closure adds to them.
//!
//! **No state is lost.** Among the cheapest ways into a state T, take one whose last move x, from
//! S, has the least rank. Were x asleep, make it before m. Then m still has a vertex to force, so
//! the two cost no more than before, and they reach T. But x now pays for at least what m did, so m
//! pays for at most what x did, and has a lower rank than x had. A detour in `space` also ends with
//! a cheaper move, so x is not dropped as one. By induction S is in its level, and then so is T.
//!
//! Any cheapest way into S will do, so S sleeps through the moves of all of them.

use crate::engines::common::sliced::Block;
use crate::engines::common::vector::Lanes;
use crate::forcing::{Features, Problem};
use crate::graph::bits::Bits;
use crate::graph::{Graph, Vertex};

const COVERS: Features = Features::PLAIN;

/// The tables serve graphs up to this width, and a wider one needs none.
type SmallSet = Bits<3>;

#[derive(Clone)]
pub(super) struct Sleep {
    /// For each vertex, those that are neither it nor beside it. The entries past the order are
    /// empty.
    apart: Box<[SmallSet; 256]>,
    /// For each vertex, the greater ones.
    above: Box<[SmallSet; 256]>,
}

impl Sleep {
    /// `None` if the argument does not hold here.
    pub(super) fn new(graph: &Graph, problem: &Problem) -> Option<Self> {
        if !COVERS.covers(problem) {
            return None;
        }
        let is_narrow = graph.order() <= SmallSet::CAPACITY;
        let closed = if is_narrow { SmallSet::closed_neighbourhoods(graph) } else { Vec::new() };
        Some(Self {
            apart: Box::new(std::array::from_fn(|v| {
                closed.get(v).map_or(SmallSet::EMPTY, |&near| !near)
            })),
            above: Box::new(std::array::from_fn(|v| !SmallSet::below(v + 1))),
        })
    }

    /// What is asleep after the move at `m`, which covers `fresh`, before the closure. The moves
    /// `equal` had its price, and the moves `dearer` a higher one.
    #[inline(always)]
    pub(super) fn after_move<const WORDS: usize>(
        &self,
        (m, price): (Vertex, usize),
        mut fresh: Bits<WORDS>,
        equal: Bits<WORDS>,
        dearer: Bits<WORDS>,
    ) -> Bits<WORDS> {
        let row = |table: &[SmallSet; 256], v: Vertex| {
            Bits::from_words(WORDS, |word| table[v % 256].words()[word])
        };
        let (mut misses_one, mut misses_two) = (Bits::EMPTY, Bits::EMPTY);
        // The same count for each move of a price is one that the processor can predict.
        for _ in 0..price + 1 {
            let apart = row(&self.apart, fresh.pop_or_capacity());
            misses_two = misses_two | (misses_one & apart);
            misses_one = misses_one | apart;
        }
        (dearer | (equal & row(&self.above, m))) & misses_two
    }
}

/// Wakes the moves that meet what a closure has forced. `forced` is sliced, and `asleep` is not.
#[inline(always)]
pub(super) fn wake(graph: &Graph, forced: &[Lanes], asleep: &mut Block, scratch: &mut Block) {
    for v in graph.vertices() {
        let mut is_woken = forced[v];
        for &w in graph.neighbours(v) {
            is_woken |= forced[w];
        }
        scratch.planes[v] = is_woken;
    }
    scratch.transpose();
    asleep.planes.iter_mut().zip(&scratch.planes).for_each(|(asleep, &woken)| *asleep &= !woken);
}
