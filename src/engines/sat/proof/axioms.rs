//! Which axiom a clause of a model is, by what its variables mean.

use crate::evidence::formula::Variable::{self, Before, Blue, Force};
use crate::evidence::lines::Axiom;
use crate::graph::Graph;

/// The axiom that says: if all the `premises` hold, one of the `conclusions` does. It is `None` for
/// what holds only inside a window, such as that a vertex on its rim is forced from within.
pub(super) fn recognise(
    graph: &Graph,
    last_round: usize,
    premises: &[Variable],
    conclusions: &[Variable],
) -> Option<Axiom> {
    let members = |variables: &[Variable]| -> Option<Vec<_>> {
        variables
            .iter()
            .map(|&variable| if let Blue(v, 0) = variable { Some(v) } else { None })
            .collect()
    };
    let watchers = |v| graph.lists(true).into.of(v).len() + usize::from(graph.has_loop(v));
    Some(match (premises, conclusions) {
        ([], &[Force(..), .., Blue(v, 0)]) if conclusions.len() > watchers(v) => Axiom::Forced(v),
        (&[Force(u, v), Blue(_, 0)], []) => Axiom::Unchosen(u, v),
        (&[Force(u, v), Force(x, y)], []) => Axiom::Conflict(vec![(u, v), (x, y)]),
        (&[Force(u, v)], &[Before(w, _)]) => Axiom::Waits(u, v, w),
        (&[Before(u, v), Before(_, w)], _) => Axiom::Chain(u, v, w),
        (&[Before(u, v), Blue(_, round)], _) => Axiom::Earlier(u, v, round),
        (&[Blue(v, round)], [Blue(_, 1..)]) => Axiom::Stays(v, round),
        ([], &[Blue(v, round @ 1..)]) if round == last_round => Axiom::Done(v, round),
        _ => Axiom::Meets(members(premises)?, members(conclusions)?),
    })
}
