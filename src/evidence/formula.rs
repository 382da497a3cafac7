//! What the variables of a proof mean, and the constraint that each axiom stands for.

use rustc_hash::FxHashMap;

use super::lines::{Axiom, Literal};
use crate::graph::{Graph, Vertex};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    /// The vertex is blue after this round. After round 0, it is in the set.
    Blue(Vertex, usize),
    /// The first vertex is the chosen forcer of the second.
    Force(Vertex, Vertex),
    /// The first vertex turns blue in an earlier round than the second.
    Before(Vertex, Vertex),
}
use Variable::{Before, Blue, Force};

/// Variable v + 1 puts v in the set. The others are numbered as they first appear.
pub(crate) struct Variables {
    pub numbers: FxHashMap<Variable, Literal>,
    pub count: Literal,
}

impl Variables {
    pub(crate) fn new(graph: &Graph) -> Self {
        let mut variables = Self { numbers: FxHashMap::default(), count: 0 };
        graph.vertices().for_each(|v| _ = variables.of(Blue(v, 0)));
        variables
    }

    pub(crate) fn fresh(&mut self) -> Literal {
        self.count = self.count.checked_add(1).expect("memory ends before the numbers do");
        self.count
    }

    pub(crate) fn of(&mut self, variable: Variable) -> Literal {
        self.numbers.get(&variable).copied().unwrap_or_else(|| {
            let number = self.fresh();
            self.numbers.insert(variable, number);
            number
        })
    }

    /// The axiom's literals, and how many of them are true at least. The graph must have no
    /// direction or loop that the problem does not read.
    pub(crate) fn constraint(&mut self, graph: &Graph, axiom: &Axiom) -> (Vec<Literal>, usize) {
        let members = |list: &[Vertex]| list.iter().map(|&v| Blue(v, 0)).collect();
        let (premises, conclusions): (Vec<_>, Vec<_>) = match *axiom {
            Axiom::Meets(ref given, ref met) => (members(given), members(met)),
            Axiom::Forced(v) => {
                let tails = graph.lists(true).into.of(v).iter().copied();
                let forces = tails.chain(graph.has_loop(v).then_some(v)).map(|u| Force(u, v));
                (vec![], forces.chain([Blue(v, 0)]).collect())
            }
            Axiom::Unchosen(u, v) => (vec![Force(u, v), Blue(v, 0)], vec![]),
            Axiom::Conflict(ref arcs) => (arcs.iter().map(|&(u, v)| Force(u, v)).collect(), vec![]),
            Axiom::Waits(u, v, w) => (vec![Force(u, v)], vec![Before(w, v)]),
            Axiom::Chain(u, v, w) if u == w => (vec![Before(u, v), Before(v, w)], vec![]),
            Axiom::Chain(u, v, w) => (vec![Before(u, v), Before(v, w)], vec![Before(u, w)]),
            Axiom::Stays(v, t) => (vec![Blue(v, t)], vec![Blue(v, t + 1)]),
            Axiom::Earlier(u, v, 0) => (vec![Before(u, v), Blue(v, 0)], vec![]),
            Axiom::Earlier(u, v, t) => (vec![Before(u, v), Blue(v, t)], vec![Blue(u, t - 1)]),
            Axiom::Done(v, t) => (vec![], vec![Blue(v, t)]),
        };
        let mut literals: Vec<Literal> = premises.into_iter().map(|p| -self.of(p)).collect();
        literals.extend(conclusions.into_iter().map(|conclusion| self.of(conclusion)));
        let least =
            if let Axiom::Conflict(arcs) = axiom { arcs.len().saturating_sub(1) } else { 1 };
        (literals, least)
    }
}
