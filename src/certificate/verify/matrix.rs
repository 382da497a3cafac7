//! The lemma `nullity`: Z is at least the nullity of any matrix whose off-diagonal non-zeros are the
//! arcs, and whose diagonal suits the rule. It is worked out along the forces of a set.
//!
//! Any values on that set extend, by the rows of its forcers, to one vector. That is in the kernel
//! if the other rows hold too. So the nullity of those few conditions is the matrix's.

use parking_lot::Mutex;

use super::claim::{Problem, Rule};
use super::meter::Meter;
use super::rounds::{Runner, Scenario};
use super::task::Task;
use super::{Checked, is_increasing, rejected, require, threads};
use crate::graph::{Graph, Vertex};

const COLUMNS_PER_JOB: usize = 32;

pub(super) struct Matrix {
    pub prime: u32,
    pub diagonal: Vec<u32>,
    /// By the number of each arc.
    pub entries: Vec<u32>,
}

impl Matrix {
    pub(super) fn adjacency(graph: &Graph, prime: u8, diagonal: &[u8]) -> Self {
        let diagonal = diagonal.iter().map(|&entry| entry.into()).collect();
        Self { prime: prime.into(), diagonal, entries: vec![1; graph.size_with(true)] }
    }

    /// `set` must force the graph.
    pub(super) fn nullity(&self, task: Task, set: &[Vertex], meter: &Meter) -> Checked<usize> {
        let (graph, prime) = (task.graph, self.prime);
        require!(task.forces_singly(), "a matrix is no evidence under this rule");
        let is_prime = prime >= 2 && (2..=prime.isqrt()).all(|d| !prime.is_multiple_of(d));
        require!(is_prime, "{prime} is not a prime");
        let fits = self.diagonal.len() == graph.order()
            && self.entries.len() == graph.size_with(true)
            && self.diagonal.iter().all(|&entry| entry < prime)
            && self.entries.iter().all(|entry| (1..prime).contains(entry));
        require!(fits, "the matrix does not fit the graph");

        let forces = self.forces_of(task, set, meter)?;
        let is_forcer = graph.membership(&Vec::from_iter(forces.iter().map(|force| force.0)));
        let ends: Vec<_> = graph.vertices().filter(|&v| !is_forcer[v]).collect();
        let factor = |&(u, v): &(Vertex, Vertex)| {
            let arc = || self.entries[graph.lists(true).out.arc_number(u, v)];
            self.minus_inverse(if u == v { self.diagonal[u] } else { arc() })
        };
        let factors: Vec<_> = forces.iter().map(factor).collect();

        meter.reserve(set.len(), set.len().saturating_mul(size_of::<u32>()))?;
        let columns = Mutex::new(Vec::new());
        threads::share(meter, set.len() / COLUMNS_PER_JOB, |jobs, meter| {
            for unknowns in jobs.ranges(set.len(), COLUMNS_PER_JOB) {
                meter.reserve(graph.order(), COLUMNS_PER_JOB * size_of::<u32>())?;
                let mut values = vec![[0; COLUMNS_PER_JOB]; graph.order()];
                set[unknowns.clone()].iter().enumerate().for_each(|(i, &v)| values[v][i] = 1);

                for (&(u, v), &factor) in forces.iter().zip(&factors) {
                    values[v] = self.row_times(graph, u, factor, &values, meter)?;
                }
                let sums = ends.iter().map(|&u| self.row_times(graph, u, 1, &values, meter));
                let sums = sums.collect::<Checked<Vec<_>>>()?;
                let column = |i: usize| Vec::from_iter(sums.iter().map(|sum| sum[i]));
                columns.lock().extend((0..unknowns.len()).map(column));
            }
            Ok(())
        })?;
        self.dependent(columns.into_inner(), meter)
    }

    /// One force into each vertex outside `set`, in order, in a closure that the diagonal suits.
    fn forces_of(
        &self,
        task: Task,
        set: &[Vertex],
        meter: &Meter,
    ) -> Checked<Vec<(Vertex, Vertex)>> {
        task.check_vertices(set)?;
        require!(is_increasing(set), "the matrix's set is not in increasing order");
        let mut fault = "the matrix's diagonal does not suit the rule";
        for closure in 0..=usize::from(task.problem.rule == Rule::Control) {
            let is_second_closure = closure == 1;
            let problem = &Problem { rounds: None, is_second_closure, ..task.problem.clone() };
            let task = Task { problem, ..task };
            let suits =
                |u| task.needs_itself(u) || task.watches_itself(u) == (self.diagonal[u] != 0);
            if !task.graph.vertices().all(suits) {
                continue;
            }

            let (mut is_blue, mut forces) = (task.graph.membership(set), Vec::new());
            let absent: Vec<_> = task.graph.vertices().filter(|&v| !is_blue[v]).collect();
            let keep = &mut |u, v: Vertex, _| {
                forces.extend((!std::mem::replace(&mut is_blue[v], true)).then_some((u, v)));
            };
            let scenario = Scenario { is_all_looped: is_second_closure, ..Scenario::default() };
            if Runner::new(task, meter).finishes(&absent, scenario, keep)? {
                return Ok(forces);
            }
            fault = "the matrix's set does not force the graph";
        }
        Err(rejected(fault))
    }

    /// `factor` times the row of `u`, times `values`. What is not yet forced has the value 0.
    fn row_times(
        &self,
        graph: &Graph,
        u: Vertex,
        factor: u32,
        values: &[[u32; COLUMNS_PER_JOB]],
        meter: &Meter,
    ) -> Checked<[u32; COLUMNS_PER_JOB]> {
        meter.spend(COLUMNS_PER_JOB * (1 + graph.degree(u)))?;
        let arcs = graph.lists(true).out;
        let entries = arcs.of(u).iter().zip(&self.entries[arcs.arcs_from(u)]);
        let mut sum = [0; COLUMNS_PER_JOB];
        for (&w, &entry) in entries.chain([(&u, &self.diagonal[u])]) {
            self.add_multiple(&mut sum, self.times(factor, entry), &values[w]);
        }
        Ok(sum)
    }

    /// How many of the vectors Gaussian elimination leaves over.
    fn dependent(&self, mut vectors: Vec<Vec<u32>>, meter: &Meter) -> Checked<usize> {
        for place in 0..vectors.first().map_or(0, Vec::len) {
            meter.spend(vectors.len())?;
            let Some(index) = vectors.iter().position(|own| own[place] != 0) else { continue };
            let pivot = vectors.swap_remove(index);
            let scale = self.minus_inverse(pivot[place]);

            for own in vectors.iter_mut().filter(|own| own[place] != 0) {
                meter.spend(own.len())?;
                let factor = self.times(own[place], scale);
                self.add_multiple(&mut own[place..], factor, &pivot[place..]);
            }
        }
        Ok(vectors.len())
    }

    fn times(&self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.prime)) as u32
    }

    /// By Fermat's little theorem.
    fn minus_inverse(&self, a: u32) -> u32 {
        let step = |power: u32, bit: u32| {
            let factor = if (self.prime - 2) >> bit & 1 == 1 { a } else { 1 };
            self.times(self.times(power, power), factor)
        };
        self.prime - if a == 1 { 1 } else { (0..u32::BITS).rev().fold(1, step) }
    }

    /// By Shoup's method: `scaled` gives each quotient, or 1 less, with no division.
    fn add_multiple(&self, sum: &mut [u32], factor: u32, other: &[u32]) {
        let (prime, factor) = (u64::from(self.prime), u64::from(factor));
        let scaled = (factor << 32) / prime;
        let reduced = |number: u64| number.min(number.wrapping_sub(prime));
        for (entry, &term) in sum.iter_mut().zip(other) {
            let product = factor * u64::from(term) - ((scaled * u64::from(term)) >> 32) * prime;
            *entry = reduced(u64::from(*entry) + reduced(product)) as u32;
        }
    }
}
