//! Growing the blue set from one place: most of Wavefront's states are scattered, and need not be.
//!
//! This holds for plain Z on a connected graph. A *Z-sequence* (Brešar et al. 2017) lists forcers so that each has a
//! neighbour that no earlier closed neighbourhood covers. It costs what it covers less its length,
//! a cost that never falls as it grows, and Z is the least cost of covering everything. A vertex is
//! *private* if one forcer alone covers it, as a neighbour. A sequence C is a *knot* at m if m
//! covers all of C's private vertices, and has a neighbour that C leaves uncovered.
//!
//! After the first move, two kinds are enough: a forcer whose closed neighbourhood meets what is
//! blue, and a whole knot at such a vertex that costs no more than what is blue did, and so at most
//! Z/2. Knots are few in most graphs.
//!
//! **Why.** Call a sequence *joined* if its closed neighbourhoods overlap into one piece. By
//! induction on length, a joined sequence can be put in an order of those moves, and so can one to
//! which no forcer can be added. Take the costliest, then longest, start K that can. Let m be the
//! first later forcer that meets what K covers, and P the forcers between them. If there is none,
//! let m be a blue vertex with a white neighbour, and P all the rest. A forcer of P with a private
//! vertex that m does not cover can move to just after m, so move such forcers while there are any.
//! If P empties, m extends K, or could be added. Otherwise each joined piece C of the rest is a
//! knot at m, and is disjoint from K. If C costs no more than K, it extends K. If it costs more, it
//! is a costlier start.
//!
//! **The host.** Those pieces and m's move cover all of N[m], and are paid for from what is left.
//! So a knot is needed only while its host m has few white neighbours.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{MOST_PRUNED, MOST_SEQUENCES};
use crate::config::wavefront::FIRST_PAUSE;
use crate::forcing::{Features, Problem};
use crate::graph::bits::{Bits, with_words};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

const COVERS: Features = Features::PLAIN;

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(super) struct Knot {
    pub price: usize,
    pub covered: Vec<Vertex>,
    /// As many vertices as the price, which force all that is covered.
    pub seeds: Vec<Vertex>,
    /// The knot is needed only where one of these is blue.
    pub triggers: Vec<Vertex>,
    /// The vertices at which it is a knot, or none if it only stands in for knots.
    pub hosts: Vec<Vertex>,
    /// The core that it stands in for, if it does.
    pub core: Vec<Vertex>,
}

/// For each price, the hosts of its knots. Each has the most by which the white vertices of its
/// closed neighbourhood can pass the cost of covering them, by way of such a knot.
pub(super) fn allowances(graph: &Graph, knots: &[Knot]) -> Vec<Vec<(Vertex, isize)>> {
    let mut allowances = vec![Vec::new(); knots.last().map_or(0, |knot| knot.price + 1)];
    for m in graph.vertices().filter(|_| !knots.is_empty()) {
        // Disjoint knots share no vertex, so they gain no more than each vertex does at its best.
        let (mut gains, mut shares) = (BTreeMap::new(), BTreeMap::<Vertex, f64>::new());
        for knot in knots.iter().filter(|knot| knot.hosts.contains(&m)) {
            let near = knot.covered.iter().filter(|&&v| v == m || graph.has_edge(v, m));
            let count = near.clone().count();
            let gain = count as isize - knot.price as isize;
            gains.entry(knot.price).and_modify(|most| *most = gain.max(*most)).or_insert(gain);
            for &v in near {
                let share = shares.entry(v).or_default();
                *share = share.max(gain as f64 / count as f64);
            }
        }

        let of_others = (shares.values().sum::<f64>() + 1e-6) as isize;
        gains
            .into_iter()
            .for_each(|(price, gain)| allowances[price].push((m, 1 + gain + of_others)));
    }
    allowances
}

#[derive(Clone, Copy, Default)]
struct Sequence<const WORDS: usize> {
    forcers: Bits<WORDS>,
    covered: Bits<WORDS>,
    private: Bits<WORDS>,
    /// One neighbour that each forcer forces.
    forced: Bits<WORDS>,
}

/// Every knot that a set below the run's upper bound may need, by increasing price, and the forcers
/// of the sequences that were tried, as words. `None` if the argument does not hold here, or there are too many
/// of those. While their number grows, `pause` is told it now and then.
pub(super) fn find(
    graph: &Graph,
    problem: &Problem,
    run: &Run,
    pause: impl Fn(usize),
) -> Option<(Vec<Knot>, Vec<u64>)> {
    up_to(run.upper().saturating_sub(1) / 2, graph, problem, run, pause)
}

/// As [`find`], for the knots that cost at most `most_cost`.
pub(super) fn up_to(
    most_cost: usize,
    graph: &Graph,
    problem: &Problem,
    run: &Run,
    pause: impl Fn(usize),
) -> Option<(Vec<Knot>, Vec<u64>)> {
    if !COVERS.covers(problem)
        || !(2..=MOST_PRUNED).contains(&graph.order())
        || !graph.is_connected()
    {
        return None;
    }
    with_words!(graph.order(), WORDS in 3..=256 => among_sequences::<WORDS>(most_cost, graph, run, &pause))
}

fn among_sequences<const WORDS: usize>(
    most_cost: usize,
    graph: &Graph,
    run: &Run,
    pause: &dyn Fn(usize),
) -> Option<(Vec<Knot>, Vec<u64>)> {
    let least_price = graph.vertices().map(|v| graph.degree(v)).min()?;
    let closed = Bits::<WORDS>::closed_neighbourhoods(graph);
    let open = Bits::<WORDS>::neighbourhoods(graph);
    // For each price and covered set, the seeds and the hosts.
    let mut knots = BTreeMap::<(usize, Bits<WORDS>), (Bits<WORDS>, Bits<WORDS>)>::new();
    let (mut seen, mut stack) = (FxHashSet::default(), vec![Sequence::default()]);
    let (mut next_pause, most_sequences) = (FIRST_PAUSE, run.tuned_count(&MOST_SEQUENCES));
    while let Some(Sequence { forcers, covered, private, forced }) = stack.pop() {
        if seen.len() >= next_pause {
            pause(next_pause);
            next_pause *= 4;
        }
        // Wide sets take as much memory in fewer sequences.
        if seen.len() * WORDS.div_ceil(8) > most_sequences || stack.len() % 64 == 0 && run.stopped()
        {
            return None;
        }
        let length = forcers.len();
        let near_private = private.iter().take(1).flat_map(|v| graph.closed_neighbours(v));
        for m in near_private
            .filter(|&m| (private - closed[m]).is_empty() && !(open[m] - covered).is_empty())
        {
            if !is_joined(forcers, &closed) {
                break;
            }
            let (_, hosts) = knots
                .entry((covered.len() - length, covered))
                .or_insert((covered - forced, Bits::<WORDS>::EMPTY));
            *hosts = hosts.with(m);
        }
        let room = most_cost + length + 1;
        let near = if covered.len() + least_price < room {
            Bits::below(graph.order())
        } else {
            covered.around(&closed)
        };
        for v in near.iter().filter(|&v| (covered | closed[v]).len() <= room) {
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
    let list = |set: Bits<WORDS>| set.iter().collect();
    let knot = |((price, covered), (seeds, hosts)): (_, (_, Bits<WORDS>))| Knot {
        price,
        covered: list(covered),
        seeds: list(seeds),
        triggers: list(hosts.around(&closed) - covered),
        hosts: list(hosts),
        core: Vec::new(),
    };
    let sequences = seen
        .iter()
        .chain([&Bits::EMPTY])
        .flat_map(|forcers: &Bits<WORDS>| &forcers.words()[..graph.order().div_ceil(64)]);
    Some((knots.into_iter().map(knot).collect(), sequences.copied().collect()))
}

fn is_joined<const WORDS: usize>(forcers: Bits<WORDS>, closed: &[Bits<WORDS>]) -> bool {
    let mut joined: Bits<WORDS> = forcers.iter().take(1).collect();
    loop {
        let wider = joined.around(closed).around(closed) & forcers;
        if std::mem::replace(&mut joined, wider) == wider {
            return joined == forcers;
        }
    }
}
