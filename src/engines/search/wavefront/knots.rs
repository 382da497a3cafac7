//! Growing the blue set from one place: most of Wavefront's states are scattered, and need not be.
//!
//! This holds for plain Z on a connected graph. A *sequence* lists forcers so that each has a
//! neighbour that no earlier closed neighbourhood covers. It costs what it covers less its length,
//! a cost that never falls as it grows, and Z is the least cost of covering everything. A vertex is
//! *private* if one forcer alone covers it, as a neighbour. A sequence C is a *knot* at m if m
//! covers all of C's private vertices, and has a neighbour that C leaves uncovered.
//!
//! After the first move, two kinds are enough: a forcer whose closed neighbourhood meets what is
//! blue, and a whole knot of cost at most Z/2 at such a vertex. Knots are few in most graphs.
//!
//! **Why.** Call a sequence *joined* if its closed neighbourhoods overlap into one piece. By
//! induction on length, a joined sequence can be put in an order of those moves. Take the costliest,
//! then longest, start K that can. Let m be the first later forcer that meets what K covers, and P
//! the forcers between them. A forcer of P with a private vertex that m does not cover can move to
//! just after m, so move such forcers while there are any. If P empties, m extends K. Otherwise any
//! joined piece C of the rest is a knot at m, and is disjoint from K, so their costs add up to at
//! most Z. If C costs no more than K, it extends K. If it costs more, it is a costlier start.
//!
//! A best sequence may have several joined pieces. Start with the costliest, so that each other
//! costs at most Z/2. Some blue m has a neighbour in another piece. Moving forcers as before cannot
//! empty that piece, or m would be one more force. So a knot at m opens it, and it goes on as above.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::config::wavefront::{FIRST_PAUSE, MOST_SEQUENCES};
use crate::forcing::{Features, Problem};
use crate::graph::bits::SmallSet;
use crate::graph::{Graph, Vertex};
use crate::run::Run;

const COVERS: Features = Features::PLAIN;

#[derive(Clone)]
pub(super) struct Knot {
    pub price: usize,
    pub covered: Vec<Vertex>,
    /// As many vertices as the price, which force all that is covered.
    pub seeds: Vec<Vertex>,
    /// The knot is needed only where one of these is blue.
    pub triggers: Vec<Vertex>,
}

#[derive(Clone, Copy, Default)]
struct Sequence {
    forcers: SmallSet,
    covered: SmallSet,
    private: SmallSet,
    /// One neighbour that each forcer forces.
    forced: SmallSet,
}

/// Every knot that a set below the run's upper bound may need, by increasing price. `None` if the
/// argument does not hold here, or there are too many sequences to try. While their number grows,
/// `pause` is told it now and then.
pub(super) fn find(
    graph: &Graph,
    problem: &Problem,
    run: &Run,
    pause: impl Fn(usize),
) -> Option<Vec<Knot>> {
    up_to(run.upper().saturating_sub(1) / 2, graph, problem, run, pause)
}

/// As [`find`], for the knots that cost at most `most_cost`.
pub(super) fn up_to(
    most_cost: usize,
    graph: &Graph,
    problem: &Problem,
    run: &Run,
    pause: impl Fn(usize),
) -> Option<Vec<Knot>> {
    if !COVERS.covers(problem)
        || !(2..=SmallSet::CAPACITY).contains(&graph.order())
        || !graph.is_connected()
    {
        return None;
    }
    let closed = SmallSet::closed_neighbourhoods(graph);
    let open = SmallSet::neighbourhoods(graph);
    // For each price and covered set, the seeds and the triggers.
    let mut knots = BTreeMap::<(usize, SmallSet), (SmallSet, SmallSet)>::new();
    let (mut seen, mut stack) = (FxHashSet::default(), vec![Sequence::default()]);
    let mut next_pause = FIRST_PAUSE;
    while let Some(Sequence { forcers, covered, private, forced }) = stack.pop() {
        if seen.len() >= next_pause {
            pause(next_pause);
            next_pause *= 4;
        }
        if seen.len() > MOST_SEQUENCES || stack.len() % 64 == 0 && run.stopped() {
            return None;
        }
        let length = forcers.len();
        let near_private = private.iter().take(1).flat_map(|v| graph.closed_neighbours(v));
        for m in near_private
            .filter(|&m| (private - closed[m]).is_empty() && !(open[m] - covered).is_empty())
        {
            let (_, triggers) = knots
                .entry((covered.len() - length, covered))
                .or_insert((covered - forced, SmallSet::EMPTY));
            *triggers = *triggers | (closed[m] - covered);
        }
        for v in graph.vertices().filter(|&v| (covered | closed[v]).len() <= most_cost + length + 1)
        {
            let fresh = open[v] - covered;
            if let Some(target) = fresh.first()
                && seen.insert(forcers.with(v))
            {
                stack.push(Sequence {
                    forcers: forcers.with(v),
                    covered: covered | closed[v],
                    private: (private - closed[v]) | fresh,
                    forced: forced.with(target),
                });
            }
        }
    }
    let list = |set: SmallSet| set.iter().collect();
    let knot = |((price, covered), (seeds, triggers))| Knot {
        price,
        covered: list(covered),
        seeds: list(seeds),
        triggers: list(triggers),
    };
    Some(knots.into_iter().map(knot).collect())
}
