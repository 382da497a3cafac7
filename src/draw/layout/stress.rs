//! Layouts whose distances are close to the graph's.
//!
//! Stress is the sum over pairs of `(drawn - d)² / d²`, where `d` counts edges. It is minimised one
//! pair at a time with a shrinking step (Zheng, Pawar and Goodman, "Graph drawing by stochastic
//! gradient descent"). In a large graph the pairs are the near ones and those with a pivot, which
//! stands for the vertices around it.

use fastrand::Rng;

use super::super::geometry::Point;
use super::symmetry::Symmetry;
use crate::graph::{Graph, Vertex};

const MOST_VERTICES_FOR_ALL_PAIRS: usize = 1000;
/// Pairs with a pivot, over all pivots.
const PIVOT_PAIRS: usize = 1_500_000;
const MOST_PIVOTS: usize = 200;
const EPOCHS: u8 = 40;
const LAST_STEP: f64 = 0.02;

struct Pair {
    ends: [u32; 2],
    distance: f32,
    /// How strongly each end is moved.
    weights: [f32; 2],
}

impl Pair {
    fn new(u: Vertex, v: Vertex, distance: u32, counts: [usize; 2]) -> Self {
        let distance = distance as f32;
        let weights = counts.map(|count| count as f32 / (distance * distance));
        Self { ends: [u as u32, v as u32], distance, weights }
    }
}

/// The stress of a connected graph.
pub(super) struct Stress {
    order: usize,
    pairs: Vec<Pair>,
}

impl Stress {
    pub fn new(graph: &Graph, rng: &mut Rng) -> Self {
        let mut pairs = Vec::new();
        if graph.order() <= MOST_VERTICES_FOR_ALL_PAIRS {
            for u in graph.vertices() {
                let row = graph.distances(&[u]);
                pairs.extend((0..u).map(|v| Pair::new(u, v, row[v], [1, 1])));
            }
        } else {
            add_near_pairs(graph, &mut pairs, rng);
            add_pivot_pairs(graph, &mut pairs, rng);
        }
        Self { order: graph.order(), pairs }
    }

    /// A layout from a random start, in which an edge is about 1 long.
    pub fn minimise(
        &mut self,
        symmetry: &Symmetry,
        rng: &mut Rng,
        is_late: &dyn Fn() -> bool,
    ) -> Vec<Point> {
        let mut points: Vec<_> =
            (0..self.order).map(|_| Point::new(rng.f64() - 0.5, rng.f64() - 0.5)).collect();
        let longest = self.pairs.iter().map(|pair| pair.distance).fold(1.0, f32::max);
        let mut step = f64::from(longest).powi(2);
        let decay = (LAST_STEP / step).powf(1.0 / f64::from(EPOCHS - 1));
        for _ in (0..EPOCHS).take_while(|_| !is_late()) {
            rng.shuffle(&mut self.pairs);
            for pair in &self.pairs {
                let [u, v] = pair.ends.map(|end| end as Vertex);
                let offset = points[u] - points[v];
                let length = offset.length().max(1e-9);
                let half_error = offset * ((length - f64::from(pair.distance)) / (2.0 * length));
                let [first, second] = pair.weights.map(|w| (f64::from(w) * step).min(1.0));
                points[u] += half_error * -first;
                points[v] += half_error * second;
            }
            symmetry.impose(&mut points);
            step *= decay;
        }
        points
    }
}

/// The edges, and a few pairs of neighbours of each vertex, which fan its leaves out.
fn add_near_pairs(graph: &Graph, pairs: &mut Vec<Pair>, rng: &mut Rng) {
    const PARTNERS: usize = 4;
    pairs.extend(graph.edges().map(|(u, v)| Pair::new(u, v, 1, [1, 1])));
    for middle in graph.vertices() {
        let mut around = graph.neighbours(middle).to_vec();
        rng.shuffle(&mut around);
        for (index, &u) in around.iter().enumerate() {
            let partners = around[index + 1..].iter().take(PARTNERS);
            let apart = partners.filter(|&&v| !graph.has_edge(u, v));
            pairs.extend(apart.map(|&v| Pair::new(u, v, 2, [1, 1])));
        }
    }
}

/// The sparse model of Ortmann, Klimenta and Brandes.
fn add_pivot_pairs(graph: &Graph, pairs: &mut Vec<Pair>, rng: &mut Rng) {
    let mut rows = Vec::new();
    // For each vertex, the distance to its nearest pivot, and that pivot.
    let mut nearest = vec![(u32::MAX, 0); graph.order()];
    let mut pivot = rng.usize(graph.vertices());
    for _ in 0..(PIVOT_PAIRS / graph.order()).min(MOST_PIVOTS) {
        let row = graph.distances(&[pivot]);
        graph.vertices().for_each(|v| nearest[v] = nearest[v].min((row[v], pivot)));
        rows.push((pivot, row));
        // Far from the other pivots, but not always on the fringe.
        let sample = (0..8).map(|_| rng.usize(graph.vertices()));
        pivot = sample.max_by_key(|&v| nearest[v].0).unwrap_or(pivot);
    }
    for (pivot, row) in rows {
        let mut region: Vec<_> = nearest.iter().filter(|n| n.1 == pivot).map(|n| n.0).collect();
        region.sort_unstable();
        for v in graph.vertices().filter(|&v| row[v] > 1) {
            let stands_for = region.partition_point(|&depth| 2 * depth <= row[v]);
            pairs.push(Pair::new(v, pivot, row[v], [stands_for, 0]));
        }
    }
}
