//! Ears: where no degree is above 3, most states hold a move that could have waited.
//!
//! This holds for plain Z on a connected graph. In a state, a blue vertex with a white neighbour
//! has exactly two. To *split* it is to make its move, for a price of 1. A move at a white vertex
//! beside a blue one does no more than one or two splits for the same price. So by `knots`, a first
//! move and a *plan* of splits and knots reach the goal. More blue never makes a step of a plan
//! dearer, so the steps can be taken in any order in which each finds its vertex blue.
//!
//! A split is an *event* if it is made at a vertex of a triangle, or if it turns blue a vertex that
//! has another blue neighbour, has degree below 3, or triggers a knot. Only an event frees a force.
//! An *ear* is a run of splits, each at a vertex that the last turned blue, up to its first event.
//!
//! **Ears and knots are enough.** If a best plan does not open with a knot, take its splits up to
//! the first event. They form a forest, and the event needs one branch of it, or two whose ends are
//! joined by an edge. One branch can go first. For two, walk out along one, over that edge and back
//! along the other: the last two splits are then free, which pays for the ends of the edge, and all
//! that the branches covered is blue. Either way, some best plan opens with an ear.
//!
//! **One direction.** Take the shortest such ear. If it runs from one blue vertex to another, the
//! walk back covers as much, so it is an ear too. We keep the one from the smaller vertex.
//!
//! **The first ear** is taken as short as any first move allows. Splits with no event form a tree,
//! and a first move at any of them covers the same for the same price. So after a first move that
//! is no event, the ear runs between two of its neighbours: any other would have a shorter form.

use std::any::Any;
use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use super::MOST_PRUNED;
use super::knots::Knot;
use super::symmetry::Symmetry;
use crate::evidence::lines::Events;
use crate::forcing::{Closure, Features, Problem};
use crate::graph::bits::{Bits, deeper, with_words};
use crate::graph::{Graph, Vertex};

const COVERS: Features = Features::PLAIN;

/// An ear's number holds its first vertex, one bit for each turn, and a 1 above them.
const ROOT_BITS: u32 = MOST_PRUNED.ilog2();
pub(super) const LONGEST: usize = (usize::BITS - ROOT_BITS) as usize - 2;

/// Whether the argument holds here, and the graph is small enough.
pub(super) fn fit(graph: &Graph, problem: &Problem) -> bool {
    COVERS.covers(problem)
        && graph.max_degree() == 3
        && graph.order() <= MOST_PRUNED
        && graph.is_connected()
}

#[derive(Clone)]
pub(super) struct Ears {
    /// A [`Grower`] of the graph's width.
    grower: Arc<dyn Any + Send + Sync>,
    pub events: Events,
    /// Whether enough splits are no events for ears to save much.
    pub pay_off: bool,
}

pub(super) struct Grower<const WORDS: usize> {
    neighbours: Vec<Bits<WORDS>>,
    /// It is an event to turn one of these blue...
    landmarks: Bits<WORDS>,
    /// ...or to split one of these.
    corners: Bits<WORDS>,
}

/// What a walk knows of the white vertices.
#[derive(Clone, Copy)]
struct Ground<const WORDS: usize> {
    white: Bits<WORDS>,
    /// It is an event to turn one of these blue.
    stops: Bits<WORDS>,
    /// The stops at which an ear is kept.
    ends: Bits<WORDS>,
}

impl Ears {
    /// With `squares`, a split on a cycle of four is an event too. More events do no harm.
    pub(super) fn new(
        graph: &Graph,
        knots: &[Knot],
        symmetry: Option<&Symmetry>,
        squares: bool,
    ) -> Self {
        let is_corner = |&v: &Vertex| {
            let (around, is_other) = (graph.neighbours(v), |&&w: &&Vertex| squares && w != v);
            let pairs = around.iter().flat_map(|&a| around.iter().map(move |&b| (a, b)));
            let shares =
                |a, b| graph.neighbours(a).iter().filter(is_other).any(|&w| graph.has_edge(w, b));
            pairs.filter(|(a, b)| a < b).any(|(a, b)| graph.has_edge(a, b) || shares(a, b))
        };
        let corners = Vec::from_iter(graph.vertices().filter(is_corner));

        // The first move stands for its orbit, so the events must look the same from each.
        let mut is_landmark = Vec::from_iter(graph.vertices().map(|v| graph.degree(v) < 3));
        let mut waiting = Vec::from_iter(knots.iter().flat_map(|knot| &knot.triggers).copied());
        while let Some(v) = waiting.pop() {
            if !std::mem::replace(&mut is_landmark[v], true) {
                waiting.extend(symmetry.into_iter().flat_map(|group| group.images(v)));
            }
        }
        let landmarks = Vec::from_iter(graph.vertices().filter(|&v| is_landmark[v]));
        let events = landmarks.len() + corners.iter().filter(|&&v| !is_landmark[v]).count();
        let grower: Arc<dyn Any + Send + Sync> = with_words!(graph.order(), WORDS in 4..=256 => {
            let [landmarks, corners] = [&landmarks, &corners].map(|set| set.iter().copied().collect());
            Arc::new(Grower::<WORDS> { neighbours: Bits::neighbourhoods(graph), landmarks, corners })
        });
        Self { grower, events: Events { landmarks, squares }, pay_off: 2 * events <= graph.order() }
    }

    pub(super) fn grower<const WORDS: usize>(&self) -> &Grower<WORDS> {
        self.grower.downcast_ref().expect("the width is the graph's")
    }
}

impl<const WORDS: usize> Grower<WORDS> {
    /// Hands `emit` each ear of this length: its number, and what is white before the closure.
    /// `roots` are the blue vertices that have a white neighbour.
    #[inline(always)]
    pub(super) fn grow<T>(
        &self,
        white: Bits<WORDS>,
        roots: Bits<WORDS>,
        length: usize,
        emit: &mut impl FnMut(usize, Bits<WORDS>) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let blue = Bits::below(self.neighbours.len()) - white;
        let is_first =
            blue.len() == 4 && !blue.meets(self.landmarks) && !(blue - roots).meets(self.corners);

        let (mut near, mut twice) = (Bits::EMPTY, Bits::EMPTY);
        if length > 1 {
            roots.for_each(|root| {
                twice = twice | (near & self.neighbours[root]);
                near = near | self.neighbours[root];
            });
        }

        let mut ends = if is_first { Bits::EMPTY } else { self.landmarks };
        for root in roots.descending() {
            let stops = self.landmarks | twice | (near - self.neighbours[root]);
            let ground = Ground { white, stops, ends };
            self.walk(root, ground, length, root + (1 << ROOT_BITS), is_first, emit)?;
            ends = ends | self.neighbours[root];
        }
        Continue(())
    }

    /// Splits `v`, and goes on until `left` splits are made.
    #[inline(always)]
    fn walk<T>(
        &self,
        v: Vertex,
        ground: Ground<WORDS>,
        left: usize,
        number: usize,
        is_first: bool,
        emit: &mut impl FnMut(usize, Bits<WORDS>) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let (fresh, is_corner) = (self.neighbours[v] & ground.white, self.corners.contains(v));
        let white = ground.white - fresh;
        if left == 1 {
            let is_kept = fresh.meets(ground.ends) | (is_corner & !is_first);
            if is_kept { emit(number, white) } else { Continue(()) }
        } else if fresh.meets(ground.stops) | is_corner {
            Continue(())
        } else {
            deeper::<WORDS, _>(|| {
                self.turn(fresh, Ground { white, ..ground }, left - 1, number, is_first, emit)
            })
        }
    }

    /// Walks on from each of the two `fresh` vertices, while the other waits.
    fn turn<T>(
        &self,
        mut fresh: Bits<WORDS>,
        Ground { white, stops, ends }: Ground<WORDS>,
        left: usize,
        number: usize,
        is_first: bool,
        emit: &mut impl FnMut(usize, Bits<WORDS>) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let (Some(first), Some(second)) = (fresh.pop(), fresh.pop()) else { return Continue(()) };
        for (turn, next, other) in [(0, first, second), (1, second, first)] {
            let beside = self.neighbours[other];
            let ends = if is_first { ends } else { ends | beside };
            let (turns, root) = (number / MOST_PRUNED, number % MOST_PRUNED);
            let number = (2 * turns + turn) * MOST_PRUNED + root;
            let ground = Ground { white, stops: stops | beside, ends };
            self.walk(next, ground, left, number, is_first, emit)?;
        }
        Continue(())
    }
}

/// Makes the ear with this number, by choosing one vertex for each split.
pub(super) fn pay(graph: &Graph, closure: &mut Closure, number: usize) {
    let (mut v, turns) = (number % MOST_PRUNED, number >> ROOT_BITS << 1);
    for place in (0..turns.ilog2()).rev() {
        let fresh = graph.neighbours(v).iter().filter(|&&w| !closure.is_blue(w));
        v = *fresh.collect::<Vec<_>>()[turns >> place & 1];
        closure.push(v);
    }
}
