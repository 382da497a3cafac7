//! The matrices of a graph.

use super::field::{Field, Polynomial, monomial};
use crate::config::bounds::MOST_SIGNED_DEGREE;
use crate::graph::{Adjacency, Graph, Vertex};
use crate::run::Run;

/// A matrix whose off-diagonal non-zeros are exactly some arcs. It need not be symmetric.
pub(super) struct Matrix {
    pub field: Field,
    pub diagonal: Vec<u32>,
    /// By the number of each arc.
    pub entries: Vec<u32>,
}

impl Matrix {
    pub(super) fn adjacency(graph: &Graph, field: Field) -> Self {
        Self { field, diagonal: vec![0; graph.order()], entries: vec![1; 2 * graph.size()] }
    }

    pub(super) fn signed(field: Field, diagonal: Vec<u32>, signs: &[i8]) -> Self {
        let entries =
            signs.iter().map(|&sign| if sign < 0 { field.negated(1) } else { 1 }).collect();
        Self { field, diagonal, entries }
    }

    /// The row of `u`, as columns and entries.
    pub(super) fn row<'a>(
        &'a self,
        arcs: &'a Adjacency,
        u: Vertex,
    ) -> impl Iterator<Item = (Vertex, u32)> + 'a {
        let entries = self.entries[arcs.arcs_from(u)].iter().copied();
        arcs.of(u).iter().copied().zip(entries).chain([(u, self.diagonal[u])])
    }

    /// The least polynomial of minus the matrix on a random vector, if its degree is at most `most`.
    pub(super) fn opposite_spectrum(
        &self,
        graph: &Graph,
        most: usize,
        rng: &mut fastrand::Rng,
        run: &Run,
    ) -> Option<Polynomial> {
        let (field, order, most) = (self.field, graph.order(), most.min(graph.order()));
        let mut vector: Vec<u32> = graph.vertices().map(|_| rng.u32(1..field.prime)).collect();
        // Each row is a vector, and then the polynomial that gives it. Its first non-zero is −1.
        let mut rows: Vec<(usize, Vec<u32>)> = Vec::new();
        for degree in (0..=most).take_while(|_| !run.stopped()) {
            let mut row = [vector.clone(), monomial(degree)].concat();
            for (pivot, earlier) in &rows {
                let factor = row[*pivot];
                field.add_multiple(&mut row, factor, earlier);
            }
            let Some(pivot) = row[..order].iter().position(|&entry| entry != 0) else {
                return Some(row.split_off(order));
            };
            rows.push((pivot, field.scaled(&row, field.divide(field.negated(1), row[pivot]))));

            let image = |v| {
                self.row(graph.adjacency(), v).fold(0, |sum, (w, entry)| {
                    field.subtract(sum, field.multiply(entry, vector[w]))
                })
            };
            vector = graph.vertices().map(image).collect();
        }
        None
    }
}

/// A sign for each arc: first all 1, and then perhaps a signing that makes the cycles of four negative as they come.
/// Their paths of two then cancel in the square of the matrix. On a hypercube all do, so that it has just two eigenvalues.
pub(super) fn signings(graph: &Graph, is_directed: bool, run: &Run) -> Vec<Vec<i8>> {
    let (arcs, plain) = (graph.adjacency(), vec![1; graph.lists(is_directed).out.arc_count()]);
    if is_directed || graph.max_degree() > MOST_SIGNED_DEGREE {
        return vec![plain];
    }
    let (mut signs, mut is_placed) = (vec![0; plain.len()], vec![false; graph.order()]);
    for v in graph.components(|_| true).concat() {
        if v % 1024 == 0 && run.stopped() {
            return vec![plain];
        }
        for &w in graph.neighbours(v).iter().filter(|&&w| is_placed[w]) {
            let sign = |a, b| signs[arcs.arc_number(a, b)];
            let paths = graph
                .neighbours(v)
                .iter()
                .flat_map(|&u| graph.neighbours(u).iter().map(move |&x| (u, x)));
            let mut products = paths
                .filter(|&(_, x)| graph.has_edge(x, w))
                .map(|(u, x)| sign(v, u) * sign(u, x) * sign(x, w));
            let own: i8 = products.find(|&product| product != 0).map_or(1, |product| -product);
            [(v, w), (w, v)].into_iter().for_each(|(a, b)| signs[arcs.arc_number(a, b)] = own);
        }
        is_placed[v] = true;
    }
    let has_signs = signs.contains(&-1);
    [plain].into_iter().chain(has_signs.then_some(signs)).collect()
}
