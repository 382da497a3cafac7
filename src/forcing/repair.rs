//! From a set that finishes to a solution: give it the right shape, then drop what it can spare.

use std::collections::VecDeque;

use fastrand::Rng;

use super::closure::Closure;
use super::problem::Problem;
use crate::graph::{Graph, Vertex};

pub(crate) struct Repair<'a> {
    graph: &'a Graph,
    problem: &'a Problem,
    closure: Closure<'a>,
    excluded: Vec<bool>,
    member: Vec<bool>,
}

impl<'a> Repair<'a> {
    pub(crate) fn new(graph: &'a Graph, problem: &'a Problem) -> Self {
        let (closure, excluded) =
            (Closure::new(graph, problem), graph.membership(&problem.exclude));
        Self { graph, problem, closure, excluded, member: Vec::new() }
    }

    /// A solution made from `set`, which must obey the restraints. `None` if it does not finish,
    /// or the excluded vertices are in the way. `stopped` is asked about once for each member.
    pub(crate) fn solution_near(
        &mut self,
        mut set: Vec<Vertex>,
        rng: &mut Rng,
        stopped: &dyn Fn() -> bool,
    ) -> Option<Vec<Vertex>> {
        self.member = self.graph.membership(&set);
        debug_assert_eq!(self.member.iter().filter(|&&is_in| is_in).count(), set.len());
        if self.problem.connected {
            self.connect(&mut set)?;
        }
        if self.problem.total {
            self.pair_up(&mut set)?;
        }
        self.closure.truncate(0);
        self.closure.extend(self.problem.include.iter().copied());
        set.retain(|v| !self.problem.is_included(*v));
        self.closure.extend(set.iter().copied());
        if !self.closure.finishes() {
            return None;
        }
        self.closure.truncate(self.problem.include.len());
        rng.shuffle(&mut set);
        self.prune(&set, stopped);
        Some(self.graph.vertices().filter(|&v| self.member[v]).collect())
    }

    fn join(&mut self, v: Vertex, set: &mut Vec<Vertex>) {
        if !std::mem::replace(&mut self.member[v], true) {
            set.push(v);
        }
    }

    /// Grows a tree from one member, and joins each other member by the path that found it.
    fn connect(&mut self, set: &mut Vec<Vertex>) -> Option<()> {
        let Some(&root) = set.first() else { return Some(()) };
        let mut parent = vec![root; self.graph.order()];
        let mut distance = vec![usize::MAX; self.graph.order()];
        distance[root] = 0;
        let mut queue = VecDeque::from([root]);
        while let Some(u) = queue.pop_front() {
            for &v in self.graph.neighbours(u) {
                if self.excluded[v] || distance[v] <= distance[u] + 1 {
                    continue;
                }
                (parent[v], distance[v]) = (u, distance[u] + 1);
                if !self.member[v] {
                    queue.push_back(v);
                    continue;
                }
                let mut on_path = v;
                while distance[on_path] > 0 {
                    distance[on_path] = 0;
                    self.join(on_path, set);
                    queue.push_front(on_path);
                    on_path = parent[on_path];
                }
            }
        }
        set.iter().all(|&v| distance[v] == 0).then_some(())
    }

    fn pair_up(&mut self, set: &mut Vec<Vertex>) -> Option<()> {
        for v in set.clone() {
            if self.is_isolated(v) {
                self.join(*self.graph.neighbours(v).iter().find(|&&w| !self.excluded[w])?, set);
            }
        }
        Some(())
    }

    fn is_isolated(&self, v: Vertex) -> bool {
        self.member[v] && !self.graph.neighbours(v).iter().any(|&w| self.member[w])
    }

    /// Drops each candidate that the members can spare. The closure holds the other members, and
    /// halving lets all the tries share most of its work.
    fn prune(&mut self, candidates: &[Vertex], stopped: &dyn Fn() -> bool) {
        if let &[v] = candidates {
            self.member[v] = false;
            self.member[v] = !self.still_solves_without(v);
        } else if !candidates.is_empty() && !stopped() {
            let before = self.closure.chosen().len();
            let (left, right) = candidates.split_at(candidates.len() / 2);
            for (tried, held) in [(left, right), (right, left)] {
                self.closure.extend(held.iter().copied().filter(|&v| self.member[v]));
                self.prune(tried, stopped);
                self.closure.truncate(before);
            }
        }
    }

    fn still_solves_without(&mut self, v: Vertex) -> bool {
        let around = self.graph.neighbours(v);
        let is_leaf = around.iter().filter(|&&w| self.member[w]).count() <= 1;
        !(self.problem.total && around.iter().any(|&w| self.is_isolated(w)))
            && self.closure.finishes()
            && (!self.problem.connected
                || is_leaf
                || self.graph.components(|w| self.member[w]).len() <= 1)
    }
}
