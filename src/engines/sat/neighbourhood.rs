//! The solutions that differ from a given one only inside a ball, as a small formula.
//!
//! Outside the ball, each vertex keeps its place in the set, or its force. The forces into the ball
//! see no further than two edges, so the formula covers the ball and that rim. All that it knows of
//! the rest is when each vertex of the rim turns blue: its round, or what it waits for.

use rustc_hash::FxHashMap;
use zeroforce_encodings::{self as encodings, Lit, Sink, Variables};

use super::model::{Model, conditions, rows};
use super::solver::Solver;
use super::window::Window;
use crate::forcing::{Force, Problem, Rows};
use crate::graph::{Graph, Vertex};
use crate::run::{Run, Watch};

pub(super) struct Neighbourhood<'a> {
    graph: &'a Graph,
    problem: &'a Problem,
    member: Vec<bool>,
    pub free: Vec<bool>,
    pub window: Window,
}

impl<'a> Neighbourhood<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        problem: &'a Problem,
        set: &[Vertex],
        ball: &[Vertex],
    ) -> Self {
        let widen = |vertices: &[Vertex]| {
            let mut wider: Vec<_> =
                vertices.iter().flat_map(|&v| graph.closed_neighbours(v)).collect();
            wider.sort_unstable();
            wider.dedup();
            wider
        };
        let window = Window::new(graph, widen(&widen(ball)));
        Self { graph, problem, member: graph.membership(set), free: graph.membership(ball), window }
    }

    /// `forces` are those of the set, in order of round.
    pub(super) fn encode(&self, forces: &[Force], solver: &mut Solver) -> Option<Variables> {
        let mut local = conditions(&self.problem.rule_alone().rounds(self.problem.rounds));
        for (index, &v) in self.window.vertices.iter().enumerate() {
            if (self.member[v] && !self.free[v]) || self.problem.is_included(v) {
                local.include.push(index);
            } else if self.problem.is_excluded(v) {
                local.exclude.push(index);
            }
        }
        self.keep_outer_forces(forces, &mut local, solver.run)?;
        let variables = Model::compact(self.problem).write(
            &rows(&self.window.graph, self.problem),
            &local,
            solver,
        )?;
        if self.problem.total {
            self.keep_total(variables.set(), solver);
        }
        if self.problem.connected {
            self.keep_connected(variables.set(), solver)?;
        }
        Some(variables)
    }

    /// `None` if the run stops.
    fn keep_outer_forces(
        &self,
        forces: &[Force],
        local: &mut encodings::Problem,
        run: &Run,
    ) -> Option<()> {
        let mut round = vec![0; self.graph.order()];
        forces.iter().for_each(|force| round[force.to] = force.round);
        // For vertices beyond the window: the nearest vertices of the window that they wait for.
        let mut awaited: FxHashMap<Vertex, Vec<Vertex>> = FxHashMap::default();
        let rows = Rows::new(self.graph, self.problem);
        let mut watch = Watch::new(run);
        for (index, force) in forces.iter().filter(|force| !self.free[force.to]).enumerate() {
            if index % 256 == 255 && watch.must_stop() {
                return None;
            }
            let needs = rows.involved(force.from);
            let mut sources = Vec::new();
            for w in needs.filter(|&w| round[w] < force.round && (self.free[w] || round[w] > 0)) {
                match self.window.local(w) {
                    Some(w) => sources.push(w),
                    None => sources.extend(awaited.get(&w).into_iter().flatten()),
                }
            }
            sources.sort_unstable();
            sources.dedup();
            if let Some(v) = self.window.local(force.to) {
                local.external.push((v, force.round));
                local.before.extend(sources.into_iter().map(|w| (w, v)));
            } else if self.problem.rounds.is_none() && !sources.is_empty() {
                awaited.insert(force.to, sources);
            }
        }
        Some(())
    }

    fn keep_total(&self, set: &[Lit], solver: &mut Solver) {
        for (index, &v) in self.window.vertices.iter().enumerate() {
            if self.graph.closed_neighbours(v).any(|w| self.free[w]) {
                let around = self.window.graph.neighbours(index).iter().map(|&w| set[w]);
                solver.add(&around.chain([!set[index]]).collect::<Vec<_>>());
            }
        }
    }

    /// Shrinks each connected part of the set outside the ball to one vertex, and connects those.
    fn keep_connected(&self, set: &[Lit], solver: &mut Solver) -> Option<()> {
        let parts = self.graph.components(|v| self.member[v] && !self.free[v]);
        let mut node = vec![None; self.graph.order()];
        for (index, part) in parts.iter().enumerate() {
            part.iter().for_each(|&v| node[v] = Some(index));
        }
        let ball: Vec<_> =
            self.window.vertices.iter().zip(set).filter(|x| self.free[*x.0]).collect();
        for (index, &(&v, _)) in ball.iter().enumerate() {
            node[v] = Some(parts.len() + index);
        }
        let edges = self
            .window
            .graph
            .edges()
            .map(|(u, v)| (self.window.vertices[u], self.window.vertices[v]));
        let edges: Vec<_> = edges.filter_map(|(u, v)| node[u].zip(node[v])).collect();
        let quotient = Graph::build(parts.len() + ball.len(), &edges);
        let shape = Problem::new().connected(true).include(0..parts.len());
        let copies = Model::Forts.write(&rows(&quotient, &shape), &conditions(&shape), solver)?;
        for (&copy, &(_, &member)) in copies.set()[parts.len()..].iter().zip(&ball) {
            solver.add(&[!copy, member]);
            solver.add(&[copy, !member]);
        }
        Some(())
    }

    /// The whole set, given the members in the window.
    pub(super) fn merged(&self, inside: &[Vertex]) -> Vec<Vertex> {
        let mut set: Vec<_> =
            self.graph.vertices().filter(|&v| self.member[v] && !self.free[v]).collect();
        set.extend(inside.iter().map(|&v| self.window.vertices[v]).filter(|&v| self.free[v]));
        set
    }
}
