//! A problem on a graph, and the rows of its rule. Under the control rule, they are those of one
//! closure.

use super::claim::{Problem, Rule};
use super::{Checked, require};
use crate::evidence::lines::{Equations, Further};
use crate::graph::{Graph, Vertex};

/// The graph has no direction or loop that the problem does not read.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub graph: &'a Graph,
    pub problem: &'a Problem,
}

impl<'a> Task<'a> {
    pub(super) fn check_vertices(self, vertices: &[Vertex]) -> Checked {
        require!(vertices.iter().all(|&v| v < self.graph.order()), "a vertex is not in the graph");
        Ok(())
    }

    pub(super) fn is_standard(self) -> bool {
        self.problem.rule == Rule::Standard && self.problem.k == 1 && !self.graph.is_directed()
    }

    /// Whether every solution is one under the PSD rule.
    pub(super) fn is_standard_or_psd(self) -> bool {
        self.is_standard() || self.problem.rule == Rule::Psd
    }

    /// Whether the problem is this rule with no condition.
    pub(super) fn is_plain(self, rule: Rule) -> bool {
        let (problem, further) = (self.problem, &self.problem.further);
        (problem.rule == rule && problem.k == 1)
            && !(problem.connected || problem.total || problem.rounds.is_some())
            && (problem.include.is_empty() && problem.exclude.is_empty())
            && (further.tolerate == 0 && further.leaks == 0 && further.costs.is_none())
    }

    pub(super) fn is_excluded(self, v: Vertex) -> bool {
        self.problem.exclude.binary_search(&v).is_ok()
    }

    /// Whether a vertex must be blue to force.
    pub(super) fn needs_blue(self) -> bool {
        match self.problem.rule {
            Rule::Standard | Rule::Psd | Rule::Power => true,
            Rule::Skew | Rule::Loop | Rule::Control => false,
        }
    }

    /// Whether the row of `u` needs `u`. To be barred from forcing itself comes to the same.
    #[inline(always)]
    pub(super) fn needs_itself(self, u: Vertex) -> bool {
        self.needs_blue() || self.problem.is_second_closure && self.graph.has_loop(u)
    }

    #[inline(always)]
    pub(super) fn watches_itself(self, u: Vertex) -> bool {
        self.graph.has_loop(u) != self.problem.is_second_closure
    }

    /// Whether the move at `v` pays for `v`. Nothing else can reach a vertex that no row watches.
    pub(super) fn move_buys(self, v: Vertex) -> bool {
        self.needs_itself(v) || self.is_unwatched(v)
    }

    /// Whether a row forces one vertex, once all else that it involves is blue.
    pub(super) fn forces_singly(self) -> bool {
        self.problem.k == 1 && !matches!(self.problem.rule, Rule::Psd | Rule::Power)
    }

    /// Whether equations give more than the rows do.
    pub(super) fn infers(self) -> bool {
        self.problem.further.equations != Equations::Observed
    }

    pub(super) fn propagates(self, u: Vertex) -> bool {
        self.problem.further.zero_injection.iter().all(|buses| buses.binary_search(&u).is_ok())
    }

    pub(super) fn has_star_points(self) -> bool {
        !self.problem.further.star_points.is_empty()
    }

    pub(super) fn must_turn_blue(self, v: Vertex) -> bool {
        self.problem.further.star_points.binary_search(&v).is_err()
    }

    /// The other ends of the arcs out of `u`.
    #[inline(always)]
    pub(super) fn heads(self, u: Vertex) -> &'a [Vertex] {
        self.graph.lists(true).out.of(u)
    }

    /// The other ends of the arcs into `v`.
    pub(super) fn tails(self, v: Vertex) -> &'a [Vertex] {
        self.graph.lists(true).into.of(v)
    }

    pub(super) fn watched(self, u: Vertex) -> impl Iterator<Item = Vertex> {
        self.heads(u).iter().copied().chain(self.watches_itself(u).then_some(u))
    }

    fn is_unwatched(self, v: Vertex) -> bool {
        self.tails(v).is_empty() && !self.watches_itself(v)
    }

    /// Whether the row of `u` needs or watches `w`.
    pub(super) fn involves(self, u: Vertex, w: Vertex) -> bool {
        self.graph.has_arc(u, w) || u == w && (self.needs_itself(u) || self.watches_itself(u))
    }

    pub(super) fn cost(self, v: Vertex) -> usize {
        self.problem.further.costs.as_ref().map_or(1, |costs| costs.units()[v])
    }

    /// The set must have no repeat.
    pub(super) fn value(self, set: &[Vertex]) -> usize {
        set.iter().map(|&v| self.cost(v)).sum()
    }

    /// The graph and the problem on a component, whose vertices must be sorted. Under directions,
    /// each vertex that no row of some closure watches is included, as it is in every solution.
    pub(super) fn on(self, component: &[Vertex]) -> (Graph, Problem) {
        let Problem { rule, include, exclude, further, .. } = self.problem;
        let such = |holds: &dyn Fn(Vertex) -> bool| {
            Vec::from_iter((0..component.len()).filter(|&v| holds(component[v])))
        };
        let within = |list: &Vec<Vertex>| such(&|v| list.binary_search(&v).is_ok());
        let is_source = |v| {
            self.must_turn_blue(v)
                && (self.is_unwatched(v) || *rule == Rule::Control && self.tails(v).is_empty())
        };
        let is_included = |v| include.binary_search(&v).is_ok() || further.directed && is_source(v);
        let place = |v| component.binary_search(&v).ok();
        let parallel = further.parallel.iter().filter_map(|&(u, v)| place(u).zip(place(v)));

        let problem = Problem {
            include: such(&is_included),
            exclude: within(exclude),
            further: Further {
                loops: within(&further.loops),
                zero_injection: further.zero_injection.as_ref().map(within),
                costs: further.costs.as_ref().map(|costs| costs.of(component)),
                star_points: within(&further.star_points),
                parallel: parallel.collect(),
                ..*further
            },
            ..*self.problem
        };
        (self.graph.induced(component), problem)
    }
}
