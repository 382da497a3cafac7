//! Greedy sweeps of a graph, for first sets and for an order with a narrow front.
//!
//! No local search can turn a long front, so several are tried. Each follows breadth-first layers: from a
//! far vertex, from the last of those layers, or from a side between two corners.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::rim::Rim;
use crate::config::plan::{FEWEST_LAYERS, FRONT_STARTS};
use crate::forcing::{Closure, Problem, Propagation, Rows};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

/// The run of a front.
pub(crate) struct Sweep {
    /// The vertices by their rounds. A member comes just before its first neighbour that is forced.
    pub order: Vec<Vertex>,
    /// The front, and the vertices that never force.
    pub first: Vec<Vertex>,
    pub last: Vec<Vertex>,
}

impl Sweep {
    /// The smallest front under a rule with rows, and of those the quickest. `visit` sees each that is the best so far.
    /// `None` if the graph has few layers.
    pub(crate) fn narrowest(
        graph: &Graph,
        rule: &Problem,
        visit: &mut dyn FnMut(&[Vertex]),
        run: &Run,
    ) -> Option<Self> {
        let (allowed, mut rng, mut best) = (vec![true; graph.order()], run.rng(), None);
        let (mut propagation, mut least) = (Propagation::new(graph, rule), (usize::MAX, 0));
        let mut advance = |layers: &[u32]| {
            let mut closure = Closure::new(graph, rule);
            make_cheapest_moves(
                graph,
                Rows::new(graph, rule),
                &allowed,
                Some(layers),
                &mut closure,
                run,
            );
            let set = closure.chosen();
            if closure.is_full() && set.len() <= least.0 && propagation.run(set, None) {
                let rank = (set.len(), propagation.forces().last().map_or(0, |force| force.round));
                if rank < least {
                    visit(set);
                    (least, best) = (rank, Some(set.to_vec()));
                }
            }
        };
        for _ in (0..FRONT_STARTS).take_while(|_| graph.size() > 0 && !run.stopped()) {
            let layers = &graph.distances(&[graph.farthest(&[rng.usize(graph.vertices())])]);
            let depth = layers
                .iter()
                .copied()
                .max()
                .filter(|depth| (FEWEST_LAYERS..u32::MAX).contains(depth))?;
            advance(layers);
            advance(
                &graph.distances(&Vec::from_iter(graph.vertices().filter(|&v| layers[v] == depth))),
            );
        }
        let rim = Rim::new(graph, &mut rng, run)?;
        let pairs = rim.corners.iter().flat_map(|&a| rim.corners.iter().map(move |&b| [a, b]));
        for ends in pairs.filter(|[a, b]| a != b).take_while(|_| !run.stopped()) {
            // The side itself is swept from its first end.
            let side = rim.side(ends, run);
            let mut ranks = Vec::from_iter(
                graph.distances(&side).into_iter().map(|distance| distance + side.len() as u32),
            );
            side.iter().zip(0..).for_each(|(&v, place)| ranks[v] = place);
            advance(&ranks);
        }

        let first = best.filter(|_| !run.stopped())?;
        let (mut rounds, mut is_last) = (vec![0; graph.order()], vec![true; graph.order()]);
        propagation.run(&first, None);
        propagation
            .forces()
            .iter()
            .for_each(|force| (rounds[force.to], is_last[force.from]) = (2 * force.round, false));
        let forced =
            |v: Vertex| graph.neighbours(v).iter().map(|&w| rounds[w]).filter(|&round| round > 0);
        let mut order = Vec::from_iter(graph.vertices());
        order.sort_by_cached_key(|&v| {
            if rounds[v] > 0 { rounds[v] } else { forced(v).min().map_or(0, |round| round - 1) }
        });
        Some(Self { order, first, last: graph.vertices().filter(|&v| is_last[v]).collect() })
    }
}

/// Wavefront's moves, taking the cheapest each time and the oldest among equals. With `ranks`, it starts
/// at the least rank, and takes the least among equals.
pub(crate) fn make_cheapest_moves(
    graph: &Graph,
    rows: Rows,
    allowed: &[bool],
    ranks: Option<&[u32]>,
    closure: &mut Closure,
    run: &Run,
) {
    let pays_itself = |closure: &Closure, v| !closure.is_blue(v) && rows.move_buys_owner(v);
    let price = |closure: &Closure, v| {
        closure.white_watched(v).saturating_sub(rows.most) + usize::from(pays_itself(closure, v))
    };
    let entry = |closure: &Closure, age, v: Vertex| {
        Reverse((price(closure, v), ranks.map_or(age, |ranks| ranks[v] as usize), v))
    };
    let mut queue: BinaryHeap<_> =
        graph.vertices().map(|v| entry(closure, usize::MAX, v)).collect();
    let start = ranks.and_then(|ranks| graph.vertices().min_by_key(|&v| ranks[v]));
    let mut start = start.map(|v| entry(closure, 0, v));
    while let Some(Reverse((queued_price, _, v))) = start.take().or_else(|| queue.pop()) {
        if queued_price == 0 || queued_price != price(closure, v) {
            continue;
        }
        let mut paid: Vec<Vertex> =
            rows.watched.of(v).iter().copied().filter(|&w| !closure.is_blue(w)).collect();
        paid.sort_by_key(|&w| !allowed[w]);
        paid.truncate(paid.len().saturating_sub(rows.most));
        paid.extend(pays_itself(closure, v).then_some(v));
        if paid.iter().any(|&w| !allowed[w]) {
            continue;
        }
        let before = closure.blue().len();
        for w in paid {
            if !closure.is_blue(w) {
                closure.push(w);
            }
        }
        let touched = closure.blue()[before..].iter().flat_map(|&w| rows.involving(w));
        queue.extend(touched.map(|u| entry(closure, before, u)).filter(|entry| entry.0.0 > 0));
        if closure.is_full() || run.stopped() {
            break;
        }
    }
}
