//! A smallest fort of a narrow graph, by dynamic programming along an order of its vertices.
//!
//! A set is a fort if no row has from 1 to k of it among what it watches, unless the row needs one of it. After the
//! first few vertices are decided, all that matters is the count of each row that is still *open*, since it also involves a
//! later vertex. So the work is linear in the order, and exponential only in the open rows.

use rustc_hash::FxHashMap;

use crate::forcing::{Features, Problem, Rows};
use crate::graph::{Graph, Vertex};
use crate::run::{Run, Watch};

const COVERS: Features = Features::ROWS;

/// A vertex of a fort, and the place of the one before it.
type Link = (u32, u32);

/// A smallest fort if there is one of fewer than `fewest` vertices, and otherwise an empty list. `None` if the
/// open rows do not fit in a word, or the run ends.
pub(crate) fn along(
    graph: &Graph,
    problem: &Problem,
    order: &[Vertex],
    mut fewest: usize,
    run: &Run,
) -> Option<Vec<Vertex>> {
    let rows = COVERS.covers(problem).then(|| Rows::new(graph, problem))?;
    let (enough, mut watch) = (rows.most as u64 + 1, Watch::new(run));
    let bits = enough.ilog2() + 1;
    let (mut free, mut shifts) =
        (Vec::from_iter((0..u64::BITS / bits).map(|slot| slot * bits)), vec![None; graph.order()]);
    let mut undecided = Vec::from_iter(graph.vertices().map(|u| rows.involved(u).count()));
    // For each vertex, the rows that it counts for, by how much, and whether it is their last.
    let mut steps = Vec::new();
    for &v in order {
        let mut step = Vec::new();
        for (index, u) in rows.involving(v).enumerate() {
            shifts[u] = shifts[u].or_else(|| free.pop());
            undecided[u] -= 1;
            let is_needed = index == 0 && rows.needs_owner(v);
            step.push((shifts[u]?, if is_needed { enough } else { 1 }, undecided[u] == 0));
        }
        free.extend(step.iter().filter(|own| own.2).map(|own| own.0));
        steps.push(step);
    }

    // For each choice of counts, the size of a smallest start of a fort, and its last link. The empty start has no count.
    let (mut states, mut next) = (FxHashMap::<u64, (usize, u32)>::default(), FxHashMap::default());
    let (mut links, mut best, mask) = (Vec::<Link>::from([(0, 0)]), 0, (1 << bits) - 1);
    for (&v, step) in order.iter().zip(&steps) {
        let is_roomy =
            states.len() < 1 << 12 || run.has_room(100 * states.len() + size_of_val(&links[..]));
        (is_roomy && links.len() + states.len() < u32::MAX as usize).then_some(())?;
        for (counts, (size, link)) in states.drain().chain([(0, (0, 0))]) {
            (!watch.must_stop()).then_some(())?;
            for taken in (0..2).filter(move |&taken| (1..fewest).contains(&(size + taken))) {
                let after = step.iter().try_fold(counts, |counts, &(shift, weight, closes)| {
                    let count = ((counts >> shift & mask) + weight * taken as u64).min(enough);
                    let others = counts & !(mask << shift);
                    if closes {
                        (count % enough == 0).then_some(others)
                    } else {
                        Some(others | count << shift)
                    }
                });
                let Some(after) = after
                    .filter(|after| next.get(after).is_none_or(|&(old, _)| size + taken < old))
                else {
                    continue;
                };
                links.extend((taken == 1).then_some((v as u32, link)));
                let link = if taken == 1 { links.len() as u32 - 1 } else { link };
                if after > 0 {
                    next.insert(after, (size + taken, link));
                } else if size + taken < fewest {
                    (fewest, best) = (size + taken, link);
                }
            }
        }
        std::mem::swap(&mut states, &mut next);
    }
    let chain = std::iter::successors(Some(best), |&link| Some(links[link as usize].1));
    Some(chain.take_while(|&link| link > 0).map(|link| links[link as usize].0 as Vertex).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{oracle, testing};

    #[test]
    fn it_is_as_small_as_brute_force_finds_in_any_order() {
        let run = testing::open_run();
        for (graph, problem, mut rng) in testing::covered_cases(COVERS, 28, 1500, 9) {
            let mut order = Vec::from_iter(graph.vertices());
            rng.shuffle(&mut order);
            let stalls = |held: &Vec<Vertex>| oracle::rounds(&graph, &problem, held).is_none();
            let smallest =
                oracle::subsets(&graph).filter(stalls).map(|held| graph.order() - held.len()).min();
            let fort = along(&graph, &problem, &order, usize::MAX, &run).unwrap();
            assert_eq!(fort.len(), smallest.unwrap_or(0), "{graph:?} {problem:?}");
            assert!(
                fort.is_empty()
                    || stalls(&graph.vertices().filter(|v| !fort.contains(v)).collect())
            );
        }
    }
}
