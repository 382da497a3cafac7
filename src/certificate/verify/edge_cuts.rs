//! The lemma `edge-cuts`, for regions in which no degree is above 3: a cut is one end of each edge
//! that leaves a side of the region, and no two of those edges meet.
//!
//! Some edges are those that leave a side exactly when they cross each cycle of a basis an even
//! number of times. They are picked in order, so the next cannot come after a cycle that is odd.

use std::collections::VecDeque;

use super::Checked;
use super::meter::Meter;
use super::sets::{Set, Table, deeper};
use crate::graph::Vertex;

/// The argument needs a region of this many vertices.
pub(super) const LEAST_REGION: usize = 7;

/// Some edges: their ends, and the cycles and the paths to the root that they cross an odd number
/// of times.
#[derive(Clone, Copy)]
struct Edges<const WORDS: usize> {
    ends: Set<WORDS>,
    cycles: Set<WORDS>,
    side: Set<WORDS>,
}

impl<const WORDS: usize> Edges<WORDS> {
    const NONE: Self = Self { ends: Set::EMPTY, cycles: Set::EMPTY, side: Set::EMPTY };
}

pub(super) struct EdgeCuts<'a, const WORDS: usize> {
    neighbours: &'a Table<WORDS>,
    region: Set<WORDS>,
    edges: Vec<Edges<WORDS>>,
    /// For each cycle, a place in `edges` that all its own come before.
    cycle_ends: Vec<usize>,
    meter: &'a Meter,
}

impl<'a, const WORDS: usize> EdgeCuts<'a, WORDS> {
    /// `region` must be connected.
    pub(super) fn new(
        neighbours: &'a Table<WORDS>,
        region: Set<WORDS>,
        meter: &'a Meter,
    ) -> Checked<Self> {
        meter.reserve(region.len(), 3 * size_of::<Edges<WORDS>>())?;
        let (mut edges, mut cycle_ends) = (Vec::new(), Vec::new());
        // For each vertex, the places of the edges on its way to the root.
        let mut paths = vec![Vec::new(); neighbours.len()];
        let (mut queue, mut done) = (VecDeque::from_iter(region.iter().take(1)), Set::EMPTY);

        while let Some(u) = queue.pop_front() {
            if done.contains(u) {
                continue;
            }
            for (index, v) in (neighbours[u] & done).iter().enumerate() {
                let mut around: Vec<usize> = [&paths[v][..], &[edges.len()]].concat();
                meter.spend(around.len())?;
                meter.reserve(around.len(), size_of::<usize>())?;
                edges.push(Edges { ends: Set::of([u, v]), ..Edges::NONE });
                if index == 0 {
                    for &place in &around {
                        edges[place].side.insert(u);
                    }
                    paths[u] = around;
                } else {
                    let cycle = cycle_ends.len();
                    around.extend(&paths[u]);
                    for &place in &around {
                        edges[place].cycles.0[cycle / 64] ^= 1 << (cycle % 64);
                    }
                    cycle_ends.push(edges.len());
                }
            }

            // A vertex that closes a cycle goes at once.
            for v in (neighbours[u] & region).iter().filter(|&v| !done.contains(v)) {
                if neighbours[v].meets(done) { queue.push_front(v) } else { queue.push_back(v) }
            }
            done = done | Set::only(u);
        }

        // The end of an edge that is bought has two more neighbours.
        let has_three = |v: Vertex| (neighbours[v] & region).len() == 3;
        let is_kept = |edge: &Edges<WORDS>| edge.ends.iter().any(has_three);
        let kept = Vec::from_iter((0..edges.len()).filter(|&place| is_kept(&edges[place])));
        for end in &mut cycle_ends {
            *end = kept.partition_point(|place| place < end);
        }
        edges.retain(is_kept);
        Ok(Self { neighbours, region, edges, cycle_ends, meter })
    }

    /// Visits each cut of at most `most` vertices.
    pub(super) fn each(
        &self,
        most: usize,
        visit: &mut impl FnMut(Set<WORDS>) -> Checked,
    ) -> Checked {
        self.extend(Edges::NONE, 0, most, visit)
    }

    fn extend(
        &self,
        start: Edges<WORDS>,
        first: usize,
        most: usize,
        visit: &mut impl FnMut(Set<WORDS>) -> Checked,
    ) -> Checked {
        let Some(spare) = most.checked_sub(1) else { return Ok(()) };
        let end = start.cycles.iter().next().map_or(self.edges.len(), |odd| self.cycle_ends[odd]);
        self.meter.spend(WORDS * (1 + end.saturating_sub(first)))?;

        for (place, edge) in self.edges[..end].iter().enumerate().skip(first) {
            let cycles = start.cycles ^ edge.cycles;
            if (spare > 0 || cycles.is_empty()) && !edge.ends.meets(start.ends) {
                let more =
                    Edges { ends: start.ends | edge.ends, cycles, side: start.side ^ edge.side };
                let sides = [more.side, self.region - more.side];
                for side in sides.into_iter().filter(|_| cycles.is_empty()) {
                    let (cut, part) = (side & more.ends, side - more.ends);
                    if part.len() <= (self.region - side).len() + 3 * spare
                        && cut.iter().all(|x| (self.neighbours[x] & part).len() == 2)
                        && part.part_of(part, self.neighbours) == part
                    {
                        visit(cut)?;
                    }
                }
                deeper::<WORDS>(self.meter, || self.extend(more, place + 1, spare, visit))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{oracle, testing};

    #[test]
    fn the_cuts_are_those_of_the_definition() {
        let (mut rng, mut count, meter) = (fastrand::Rng::with_seed(73), 0, Meter::default());
        for order in (0..800).map(|case| 8 + case % 6) {
            let graph = testing::subcubic(&mut rng, order);
            let [neighbours, _] = &Table::<1>::neighbourhoods(&graph);
            let white = Set::of(graph.vertices().filter(|_| rng.u8(..8) > 0));
            let (region, most) = (white.part_of(white, neighbours), rng.usize(1..5));

            let mut expected = BTreeSet::new();
            for side in oracle::subsets(&graph).map(Set::of).filter(|&side| region.holds(side)) {
                let rest = region - side;
                let (cut, part) = (side & rest.around(neighbours), side - rest.around(neighbours));
                let is_cut = (1..=most).contains(&cut.len())
                    && (cut.around(neighbours) & rest).len() == cut.len()
                    && cut.iter().all(|x| (neighbours[x] & part).len() == 2)
                    && part.part_of(part, neighbours) == part
                    && part.len() <= rest.len() + 3 * (most - cut.len());
                expected.extend(is_cut.then_some(cut.0));
            }

            let mut found = BTreeSet::new();
            EdgeCuts::new(neighbours, region, &meter)
                .unwrap()
                .each(most, &mut |cut| Ok(_ = found.insert(cut.0)))
                .unwrap();
            assert_eq!(found, expected, "{graph:?} {:?}", region.0);
            count += found.len();
        }
        assert!(count > 500, "{count}");
    }
}
