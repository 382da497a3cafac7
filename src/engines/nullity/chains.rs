//! The nullity of a graph's matrix, along the chains of a forcing set.
//!
//! A vector in the kernel is fixed by its values on the set, since each forcer's row gives the value
//! at what it forces. The rows of the vertices that never force are as many as the set has members,
//! and they are all the conditions that are left. So that small system has the same nullity.

use super::field::Field;
use super::matrix::Matrix;
use crate::config::bounds::COLUMNS_PER_PASS;
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Closure, Problem, Propagation, Rows};
use crate::graph::{Adjacency, Graph, Vertex};
use crate::run::{Run, Watch};

pub(super) struct Chains<'a> {
    graph: &'a Graph,
    rows: Rows<'a>,
    arcs: &'a Adjacency,
    set: Vec<Vertex>,
    forces: Vec<(Vertex, Vertex)>,
    ends: Vec<Vertex>,
}

impl<'a> Chains<'a> {
    /// The chains of the run's best set, or of a front while no engine has found a better one.
    pub(super) fn fewest(graph: &'a Graph, rule: &Problem, run: &Run) -> Self {
        Self::new(graph, rule, std::cmp::min_by_key(run.best(), front(graph, rule), Vec::len))
    }

    /// `set` must force the graph under `rule`.
    fn new(graph: &'a Graph, rule: &Problem, set: Vec<Vertex>) -> Self {
        let (mut propagation, rows, arcs) =
            (Propagation::new(graph, rule), Rows::new(graph, rule), rule.lists(graph).out);
        assert!(propagation.run(&set, None));

        let forces: Vec<_> =
            propagation.forces().iter().map(|force| (force.from, force.to)).collect();
        let is_forcer = graph.membership(&forces.iter().map(|force| force.0).collect::<Vec<_>>());
        Self {
            graph,
            rows,
            arcs,
            set,
            forces,
            ends: graph.vertices().filter(|&v| !is_forcer[v]).collect(),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.set.len()
    }

    /// Whether the rule allows the diagonal of `matrix`.
    pub(super) fn suit(&self, matrix: &Matrix) -> bool {
        let is_allowed =
            |v| self.rows.needs_owner(v) || self.rows.involves(v, v) == (matrix.diagonal[v] != 0);
        self.graph.vertices().all(is_allowed)
    }

    /// The proof that `matrix` has this nullity.
    pub(super) fn witness(&self, nullity: usize, matrix: Matrix) -> Proof {
        let (Matrix { field: Field { prime }, diagonal, entries }, mut set) =
            (matrix, self.set.clone());
        set.sort_unstable();
        Proof::witness(nullity, Evidence::Matrix { prime, diagonal, entries, set })
    }

    /// About how many products one nullity takes.
    pub(super) fn work(&self) -> usize {
        let (count, entries) = (self.set.len(), self.graph.order() + 2 * self.graph.size());
        count.saturating_mul(entries + count.saturating_mul(count) / 3).max(1)
    }

    /// `None` if the run ends first.
    pub(super) fn nullity(&self, matrix: &Matrix, run: &Run) -> Option<usize> {
        assert!(
            self.suit(matrix)
                && matrix.entries.iter().all(|&entry| (1..matrix.field.prime).contains(&entry))
        );
        let (graph, field, count) = (self.graph, matrix.field, self.set.len());
        let bytes = 4 * (count * count + graph.order() * count.min(COLUMNS_PER_PASS));
        if bytes > 1 << 20 && !run.has_room(bytes) {
            return None;
        }

        let (mut system, mut watch) = (vec![Vec::with_capacity(count); count], Watch::new(run));
        for unknowns in self.set.chunks(COLUMNS_PER_PASS) {
            let width = unknowns.len();
            let mut values = vec![0; graph.order() * width];
            unknowns.iter().enumerate().for_each(|(column, &v)| values[v * width + column] = 1);
            // A vertex that is not yet forced has the value 0, and adds nothing.
            let sum = |u: Vertex, factor: u32, values: &[u32]| {
                let mut sum = [0; COLUMNS_PER_PASS];
                for (w, entry) in matrix.row(self.arcs, u) {
                    field.add_multiple(
                        &mut sum,
                        field.multiply(factor, entry),
                        &values[w * width..][..width],
                    );
                }
                sum
            };

            for &(u, v) in &self.forces {
                let entry = if u == v {
                    matrix.diagonal[v]
                } else {
                    matrix.entries[self.arcs.arc_number(u, v)]
                };
                let inverse = if entry == 1 || entry == field.prime - 1 {
                    entry
                } else {
                    field.divide(1, entry)
                };
                let value = sum(u, field.negated(inverse), &values);
                values[v * width..][..width].copy_from_slice(&value[..width]);
                if watch.must_stop() {
                    return None;
                }
            }
            for (row, &u) in system.iter_mut().zip(&self.ends) {
                row.extend(&sum(u, 1, &values)[..width]);
            }
        }
        nullity_of_square(field, system, run)
    }
}

/// A forcing set in linear time: each vertex has its turn to force in the order of turning blue.
fn front(graph: &Graph, rule: &Problem) -> Vec<Vertex> {
    let (mut closure, mut starts, mut next) = (Closure::new(graph, rule), graph.vertices(), 0);
    while !closure.is_full() {
        let turn = closure.blue().get(next).map(|&u| rule.lists(graph).out.of(u));
        match turn.map(|around| around.iter().find(|&&v| !closure.is_blue(v))) {
            Some(Some(&v)) => closure.push(v),
            Some(None) => next += 1,
            None => closure.extend(starts.find(|&v| !closure.is_blue(v))),
        }
    }
    closure.chosen().to_vec()
}

fn nullity_of_square(field: Field, mut rows: Vec<Vec<u32>>, run: &Run) -> Option<usize> {
    for column in 0..rows.len() {
        if column % 4 == 3 && run.stopped() {
            return None;
        }
        let Some(index) = rows.iter().position(|row| row[column] != 0) else { continue };
        let pivot = rows.swap_remove(index);
        let scale = field.negated(field.divide(1, pivot[column]));
        for row in rows.iter_mut().filter(|row| row[column] != 0) {
            let factor = field.multiply(row[column], scale);
            field.add_multiple(&mut row[column..], factor, &pivot[column..]);
        }
    }
    Some(rows.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{covered_cases, open_run};

    #[test]
    fn any_forcing_set_gives_the_nullity_of_the_whole_matrix() {
        for (graph, problem, mut rng) in covered_cases(super::super::COVERS, 90, 3000, 12) {
            let (field, rule) =
                (Field { prime: [2, 3, 5][rng.usize(..3)] }, &super::super::closures(&problem)[0]);
            let (own, arcs) = (Rows::new(&graph, rule), rule.lists(&graph).out);
            let range = |v| {
                u32::from(own.involves(v, v) && !own.needs_owner(v))..if own.involves(v, v) {
                    field.prime
                } else {
                    1
                }
            };
            let diagonal = graph.vertices().map(|v| rng.u32(range(v))).collect();
            let matrix = Matrix {
                field,
                diagonal,
                entries: arcs.arcs().map(|_| rng.u32(1..field.prime)).collect(),
            };
            let mut rows = vec![vec![0; graph.order()]; graph.order()];
            for u in graph.vertices() {
                matrix.row(arcs, u).for_each(|(v, entry)| rows[u][v] = entry);
            }

            let mut set = Vec::new();
            while !Propagation::new(&graph, rule).run(&set, None) {
                set.extend(rng.choice(graph.vertices()).filter(|v| !set.contains(v)));
            }
            let run = open_run();
            assert_eq!(
                Chains::new(&graph, rule, set).nullity(&matrix, &run),
                nullity_of_square(field, rows, &run)
            );
        }
    }
}
