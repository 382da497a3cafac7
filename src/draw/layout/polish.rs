//! Annealing on what stress does not see: crossings, crowded vertices, and edges that graze a
//! vertex and so seem to end there.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::super::geometry::{Point, Shape, segments_cross};
use super::super::style::RADIUS;
use super::symmetry::Symmetry;
use crate::graph::{Graph, Vertex};

const CROSSING: f64 = 0.25;
/// The space that two vertices want between them, which holds an arrow or a badge.
const VERTEX_ROOM: f64 = 32.0;
const CROWDING: f64 = 8.0;
/// The space that a vertex wants between itself and another's edge.
const EDGE_ROOM: f64 = 12.0;
const GRAZING: f64 = 2.0;
/// The first and the last temperature, and likewise the longest move, in edge lengths.
const HEAT: [f64; 2] = [0.25, 0.0005];
const STRIDE: [f64; 2] = [1.5, 0.03];

/// The geometric tests in one try at moving each vertex.
pub(super) fn sweep_cost(graph: &Graph) -> usize {
    2 * (graph.order() + 2 * graph.size()) * (graph.order() + graph.size())
}

/// The cost of layouts of one connected graph.
pub(super) struct Judge<'a> {
    graph: &'a Graph,
    edges: Vec<(Vertex, Vertex)>,
    /// For each pair, one over the distance that it should have.
    closeness: Vec<Vec<f64>>,
    /// The ideal length of an edge.
    unit: f64,
    /// A vertex of a large graph is in more pairs, and each must count for less.
    stress_weight: f64,
}

impl<'a> Judge<'a> {
    pub fn new(graph: &'a Graph, unit: f64) -> Self {
        let row =
            |v| graph.distances(&[v]).into_iter().map(|d| 1.0 / (f64::from(d) * unit)).collect();
        Self {
            graph,
            edges: graph.edges().collect(),
            closeness: graph.vertices().map(row).collect(),
            unit,
            stress_weight: (20.0 / graph.order() as f64).min(1.0),
        }
    }

    pub fn cost(&self, shapes: &[Shape]) -> f64 {
        // Each term is shared among the two, three or four vertices that it involves.
        let share =
            |[pairs, grazes, crossings]: [f64; 3]| pairs / 2.0 + grazes / 3.0 + crossings / 4.0;
        self.graph.vertices().map(|v| share(self.terms(shapes, v))).sum()
    }

    /// The costs that involve `v`: of pairs, of grazes and of crossings.
    fn terms(&self, shapes: &[Shape], v: Vertex) -> [f64; 3] {
        let own = shapes[v];
        let (mut pairs, mut grazes, mut crossings) = (0.0, 0.0, 0_u32);
        for (w, other) in shapes.iter().enumerate().filter(|&(w, _)| w != v) {
            let length = (own.centre - other.centre).length();
            pairs += self.stress_weight * (length * self.closeness[v][w] - 1.0).powi(2);
            if length < own.reach + other.reach + 2.0 * RADIUS + VERTEX_ROOM {
                pairs += CROWDING * shortfall(own.gap(*other), VERTEX_ROOM);
            }
        }
        let neighbours = self.graph.neighbours(v);
        for &(a, b) in self.edges.iter().filter(|&&(a, b)| a != v && b != v) {
            let (from, to) = (shapes[a].centre, shapes[b].centre);
            grazes += graze(own, from, to);
            for &w in neighbours {
                // Edges with a common end give a product of exactly 0, which is no crossing.
                crossings += u32::from(segments_cross(own.centre, shapes[w].centre, from, to));
            }
        }
        for &w in neighbours {
            let others = shapes.iter().enumerate().filter(|&(u, _)| u != v && u != w);
            grazes += others.map(|(_, &u)| graze(u, own.centre, shapes[w].centre)).sum::<f64>();
        }
        [pairs, grazes, CROSSING * f64::from(crossings)]
    }

    /// A layout that costs no more, and keeps the symmetry.
    pub fn polish(
        &self,
        start: Vec<Shape>,
        symmetry: &Symmetry,
        sweeps: usize,
        rng: &mut Rng,
        is_late: &dyn Fn() -> bool,
    ) -> Vec<Shape> {
        let mut shapes = start.clone();
        let mut before = Vec::new();
        for sweep in (0..sweeps).take_while(|_| !is_late()) {
            let progress = (sweep + 1) as f64 / sweeps as f64;
            let [heat, stride] = [HEAT, STRIDE].map(|[a, b]| a * (b / a).powf(progress));
            for orbit in &symmetry.orbits {
                let step = Point::polar(stride * self.unit * rng.f64(), TAU * rng.f64());
                let places = symmetry.places(orbit, shapes[orbit[0]].centre + step);
                let mut rise = 0.0;
                before.clear();
                for (&v, place) in orbit.iter().zip(places) {
                    rise -= self.terms(&shapes, v).iter().sum::<f64>();
                    before.push(std::mem::replace(&mut shapes[v].centre, place));
                    rise += self.terms(&shapes, v).iter().sum::<f64>();
                }
                if rise > -heat * rng.f64().ln() {
                    orbit.iter().zip(&before).for_each(|(&v, &place)| shapes[v].centre = place);
                }
            }
        }
        if self.cost(&shapes) < self.cost(&start) { shapes } else { start }
    }
}

#[inline]
fn graze(shape: Shape, from: Point, to: Point) -> f64 {
    // Most vertices are far from the edge's whole line, which is quicker to test.
    let along = to - from;
    let far = shape.reach + RADIUS + EDGE_ROOM;
    if along.cross(shape.centre - from).powi(2) > far * far * along.dot(along) {
        return 0.0;
    }
    GRAZING * shortfall(shape.gap_to_segment(from, to), EDGE_ROOM)
}

fn shortfall(gap: f64, room: f64) -> f64 {
    (1.0 - gap / room).max(0.0).powi(2)
}
