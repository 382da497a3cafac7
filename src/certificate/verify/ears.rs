//! The lemma `ears`, for plain Z where no degree is above 3.
//!
//! To *split* a blue vertex is to turn its two white neighbours blue, for 1. An *ear* is a run of
//! splits, each at a vertex that the last turned blue, up to the first *event*. After the first move,
//! ears and knots are enough.

use super::knots::Knot;
use super::meter::Meter;
use super::sets::{Set, Table, deeper};
use super::symmetry::Group;
use super::task::Task;
use super::{Checked, require};
use crate::evidence::lines::Events;
use crate::graph::Vertex;

pub(super) struct Ears<const WORDS: usize> {
    neighbours: Table<WORDS>,
    all: Set<WORDS>,
    /// It is an event to turn one of these blue...
    landmarks: Set<WORDS>,
    /// ...or to split one of these.
    corners: Set<WORDS>,
}

#[derive(Clone, Copy)]
struct Walk<const WORDS: usize> {
    white: Set<WORDS>,
    /// It is an event to turn one of these blue.
    stops: Set<WORDS>,
    /// The stops at which an ear is needed.
    ends: Set<WORDS>,
    price: usize,
    most_price: usize,
    is_first: bool,
}

impl<const WORDS: usize> Ears<WORDS> {
    pub(super) fn checked(
        task: Task,
        events: &Events,
        knots: &[Knot<WORDS>],
        group: &Group,
    ) -> Checked<Self> {
        let graph = task.graph;
        require!(graph.max_degree() <= 3, "ears are no evidence where a degree is above 3");
        task.check_vertices(&events.landmarks)?;
        let landmarks = Set::of(events.landmarks.iter().copied());

        let low = Set::of(graph.vertices().filter(|&v| graph.degree(v) < 3));
        let mut maps = group.chain.iter().flat_map(|step| &step.1);
        let is_complete = landmarks.holds(low)
            && knots.iter().all(|knot| landmarks.holds(knot.triggers))
            && maps.all(|map| landmarks.iter().all(|v| landmarks.contains(map[v])));
        require!(is_complete, "the ears lack a landmark");

        let [neighbours, _] = Table::<WORDS>::neighbourhoods(graph);
        let is_corner = |&v: &Vertex| {
            let (once, twice) = neighbours[v].once_and_twice(&neighbours);
            once.meets(neighbours[v]) || events.squares && !(twice - Set::only(v)).is_empty()
        };
        let corners = Set::of(graph.vertices().filter(is_corner));
        Ok(Self { neighbours, all: Set::of(graph.vertices()), landmarks, corners })
    }

    /// Hands `emit` what each ear up to `most_price` leaves white before the closure, and its price.
    pub(super) fn each(
        &self,
        white: Set<WORDS>,
        most_price: usize,
        emit: &mut impl FnMut(Set<WORDS>, usize) -> Checked,
        meter: &Meter,
    ) -> Checked {
        let (neighbours, blue) = (&self.neighbours, self.all - white);
        let roots = Set::of(blue.iter().filter(|&v| neighbours[v].meets(white)));
        let has_two = |v: Vertex| (neighbours[v] & white).len() == 2;
        require!(roots.iter().all(has_two), "a state is not closed, or has a lone blue vertex");

        // After a first move that is no event, only the ears between two of its roots are needed.
        let is_first =
            blue.len() == 4 && !blue.meets(self.landmarks) && !(blue - roots).meets(self.corners);
        let (near, twice) = roots.once_and_twice(neighbours);
        // Of an ear between two roots, the one from the smaller is enough.
        let mut ends = if is_first { Set::EMPTY } else { self.landmarks };
        for root in Vec::from_iter(roots.iter()).into_iter().rev() {
            let stops = self.landmarks | twice | (near - neighbours[root]);
            let walk = Walk { white, stops, ends, price: 1, most_price, is_first };
            self.split(root, walk, emit, meter)?;
            ends = ends | neighbours[root];
        }
        Ok(())
    }

    fn split(
        &self,
        v: Vertex,
        walk: Walk<WORDS>,
        emit: &mut impl FnMut(Set<WORDS>, usize) -> Checked,
        meter: &Meter,
    ) -> Checked {
        meter.spend(WORDS)?;
        let (fresh, is_corner) = (self.neighbours[v] & walk.white, self.corners.contains(v));
        let white = walk.white - fresh;
        if fresh.meets(walk.ends) || is_corner && !walk.is_first {
            return emit(white, walk.price);
        } else if fresh.meets(walk.stops) || is_corner || walk.price >= walk.most_price {
            return Ok(());
        }

        for next in fresh.iter() {
            let beside = (fresh - Set::only(next)).around(&self.neighbours);
            let ends = if walk.is_first { walk.ends } else { walk.ends | beside };
            let further =
                Walk { white, stops: walk.stops | beside, ends, price: walk.price + 1, ..walk };
            deeper::<WORDS>(meter, || self.split(next, further, emit, meter))?;
        }
        Ok(())
    }
}
