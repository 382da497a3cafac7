//! Dominance, for any rule with no limit on rounds and no condition on the set's shape.
//!
//! Suppose that the included vertices and an open vertex w already turn blue all that choosing v
//! would, and that w costs no more. Then a solution with v stays one with w in its place, so v can be excluded. A vertex w
//! that is itself excluded later hands on its part, since dominance is transitive. For power
//! domination this settles leaves, chains of degree 2 and the tips of triangles.

use super::{Role, having};
use crate::forcing::{Closure, Equations, Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::run::Run;

pub(super) const COVERS: Features =
    Features::GRID_RULES.union(Features::PRICES).and(&[Include, Exclude]);

pub(super) fn exclude(graph: &Graph, problem: &Problem, roles: &mut [Role], run: &Run) {
    // A matching looks far, and gives at least what groups do.
    let local = problem.clone().equations(problem.equations.min(Equations::Groups));
    let mut closure = Closure::new(graph, &local);
    closure.extend(having(roles, Role::Included));
    let mut open = having(roles, Role::Open);
    open.iter().filter(|&&v| !closure.would_add(v)).for_each(|&v| roles[v] = Role::Excluded);
    // Large neighbourhoods first: they dominate most, and what they exclude needs no closure.
    open.sort_by_key(|&v| std::cmp::Reverse(graph.degree(v)));
    let settled = closure.blue().len();
    for w in open {
        if run.stopped() {
            return;
        } else if roles[w] != Role::Open {
            continue;
        }
        closure.push(w);
        for v in closure.blue()[settled..].iter().flat_map(|&u| graph.closed_neighbours(u)) {
            let is_rival = v != w && roles[v] == Role::Open && problem.cost(w) <= problem.cost(v);
            if is_rival && !closure.would_add(v) {
                roles[v] = Role::Excluded;
            }
        }
        closure.pop();
    }
}
