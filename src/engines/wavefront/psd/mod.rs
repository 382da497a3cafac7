//! Wavefront for a rule that works in each white component on its own, as the PSD rule does.
//!
//! What happens in one white component never matters to another, so the cost of a colouring is the
//! sum over its components, and a state is a single one. The search goes depth first under a
//! rising budget, and remembers a bound for each state. `moves` has the argument for its moves.
//!
//! Every thread runs the whole search, each with the moves in another order, and they share what
//! they remember.

mod edge_cuts;
mod memory;
mod moves;

use std::ops::ControlFlow::{Break, Continue};

use crate::engines::common::deepening::{Finding, Share, deepen, share_walk};
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::graph::bits::{Bits, MOST_VERTICES, deeper, with_words};
use crate::run::Run;
use edge_cuts::{EdgeCuts, LEAST_REGION};
use memory::Memory;
use moves::Board;

pub(super) const COVERS: Features = Features::of(&[Psd, Include]);

/// The evidence is the bounds that it remembers.
pub(super) fn search(
    graph: &Graph,
    problem: &Problem,
    is_logged: bool,
    run: &Run,
) -> Option<Proof> {
    debug_assert!(graph.order() <= MOST_VERTICES && COVERS.covers(problem));
    with_words!(graph.order(), WORDS in 1..=64 => minimise::<WORDS>(graph, problem, is_logged, run))
}

fn minimise<const WORDS: usize>(
    graph: &Graph,
    problem: &Problem,
    is_logged: bool,
    run: &Run,
) -> Option<Proof> {
    let (board, memory) = (&Board::<WORDS>::new(graph), &Memory::default());
    let (included, mut regions) = (problem.include.iter().copied().collect(), Vec::new());
    board.settle(graph.vertices().collect(), included, &mut regions);

    let mut proof = None;
    deepen(run, |size| {
        let Some(budget) = size.checked_sub(included.len()) else { return Finding::Nothing };
        let finding = share_walk(run, |share| {
            let edge_cuts = (graph.max_degree() <= 3).then(EdgeCuts::default);
            let rng = fastrand::Rng::with_seed(share.worker() as u64);
            let mut search =
                RegionSearch { board, memory, edge_cuts, run, share, rng, is_cut_short: false };
            match search.finish_all(&mut regions.clone(), budget) {
                Some(set) => Break(Some((set | included).iter().collect())),
                None if search.is_cut_short => Break(None),
                None => Continue(()),
            }
        });

        if is_logged && matches!(finding, Finding::Nothing) {
            let list = memory.write(graph.order(), run);
            if run.is_over() {
                return Finding::Unknown;
            }
            proof = Some(Proof::spooled(size + 1, Evidence::Regions, list));
        }
        finding
    });
    proof
}

struct RegionSearch<'a, 'b, const WORDS: usize> {
    board: &'a Board<WORDS>,
    memory: &'a Memory<WORDS>,
    /// Present if no degree is above 3.
    edge_cuts: Option<EdgeCuts<WORDS>>,
    run: &'a Run,
    share: &'a mut Share<'b>,
    rng: fastrand::Rng,
    /// Once this is set, failures prove nothing.
    is_cut_short: bool,
}

impl<const WORDS: usize> RegionSearch<'_, '_, WORDS> {
    /// A set of at most `budget` vertices that finishes all the regions.
    fn finish_all(&mut self, regions: &mut [Bits<WORDS>], budget: usize) -> Option<Bits<WORDS>> {
        let mut spare = budget.checked_sub(regions.len())?;
        regions.sort_unstable_by_key(|region| region.len());
        let Some((&largest, others)) = regions.split_last() else { return Some(Bits::EMPTY) };
        // The small regions are solved exactly, which leaves the most for the largest.
        let mut set = Bits::EMPTY;
        for &region in others {
            let most = (spare + 2).checked_sub(self.memory.lower(largest))?;
            let part = self.smallest(region, most)?;
            spare -= part.len() - 1;
            set = set | part;
        }
        Some(set | self.finish(largest, spare + 1)?)
    }

    /// A smallest set that finishes `region`, if it has at most `most` vertices.
    fn smallest(&mut self, region: Bits<WORDS>, most: usize) -> Option<Bits<WORDS>> {
        (self.memory.lower(region)..=most).find_map(|budget| self.finish(region, budget))
    }

    /// A set of at most `budget` vertices that finishes `region`.
    fn finish(&mut self, region: Bits<WORDS>, budget: usize) -> Option<Bits<WORDS>> {
        let (lower, smallest) = self.memory.recall(region);
        if lower > budget || self.is_cut_short {
            return None;
        } else if smallest.is_some() {
            return smallest;
        }

        let found = deeper::<WORDS, _>(|| {
            self.try_moves(region, self.board.forces(region, budget), budget).or_else(|| {
                let cuts = match &mut self.edge_cuts {
                    _ if self.is_cut_short => Vec::new(),
                    Some(cuts) if region.len() >= LEAST_REGION => {
                        cuts.find(&self.board.neighbours, region, budget, self.run)
                    }
                    _ => self.board.cuts(region, budget, self.run),
                };
                self.try_moves(region, cuts, budget)
            })
        });

        self.is_cut_short |= self.share.count_slow_node().is_break();
        match found {
            Some(set) if set.len() == lower => self.memory.solve(region, set, self.run),
            None if !self.is_cut_short => self.memory.raise(region, budget + 1, self.run),
            _ => {}
        }
        found
    }

    fn try_moves(
        &mut self,
        region: Bits<WORDS>,
        mut moves: Vec<Bits<WORDS>>,
        budget: usize,
    ) -> Option<Bits<WORDS>> {
        // A state that a cheap move reaches first is not searched again with more to spend.
        self.rng.shuffle(&mut moves);
        moves.sort_by_key(|bought| bought.len());

        let mut rest = Vec::new();
        moves.into_iter().find_map(|bought| {
            // On a long graph, even the moves that are ruled out at once take time.
            self.is_cut_short |= WORDS > 4 && self.run.stopped();
            (!self.is_cut_short).then_some(())?;
            rest.clear();
            self.board.settle(region, bought, &mut rest);
            Some(bought | self.finish_all(&mut rest, budget - bought.len())?)
        })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::engines::subsets;
    use crate::forcing::{Rule, check};
    use crate::graph::Vertex;
    use crate::oracle;
    use crate::testing::{assert_exact, fresh_run, threaded_run};

    #[test]
    fn agrees_with_the_oracle() {
        for (graph, problem, _) in oracle::cases(70, 1500, 10) {
            let problem = Problem::new().rule(Rule::Psd).include(problem.include);
            assert_exact(&graph, &problem, |run| drop(search(&graph, &problem, false, run)));
        }
    }

    #[test]
    fn a_cut_can_be_cheaper_than_any_force() {
        // Two triangles share vertex 0, and each blue vertex has a neighbour in both.
        let triangles = [(0, 1), (0, 2), (1, 2), (0, 3), (0, 4), (3, 4)];
        let edges = triangles.into_iter().chain([(5, 1), (5, 3), (6, 2), (6, 4)]);
        let board = Board::<1>::new(&Graph::from_edges(7, edges).unwrap());
        let run = fresh_run(&Graph::from_edges(1, []).unwrap(), &Problem::new()).unwrap();
        assert_eq!(board.cuts((0..5).collect(), 1, &run), [Bits::only(0)]);
    }

    /// Dense parts that meet in a few vertices, with blue vertices across them, make cuts matter.
    fn glued(rng: &mut Rng) -> (Graph, Problem) {
        let (order, joints, blue) = (rng.usize(12..22), rng.usize(1..4), rng.usize(..6));
        let (sides, density) = (rng.usize(2..4), 0.3 + 0.6 * rng.f64());
        let pairs = (0..order).flat_map(|v| (0..v).map(move |u| (u, v)));
        let may_join = |&(u, v): &(Vertex, Vertex)| u < joints || u % sides == v % sides;
        let mut edges: Vec<_> = pairs.filter(may_join).filter(|_| rng.f64() < density).collect();
        for (u, side) in (order..order + blue).flat_map(|u| (0..sides).map(move |side| (u, side))) {
            edges.push((u, rng.usize(1..order / sides) * sides + side));
        }
        let included = (order..order + blue).take(if rng.bool() { blue } else { 0 });
        let problem = Problem::new().rule(Rule::Psd).include(included);
        (Graph::from_edges(order + blue, edges).unwrap(), problem)
    }

    #[test]
    fn agrees_with_all_subsets_on_glued_graphs() {
        let mut rng = Rng::with_seed(71);
        for _ in 0..150 {
            let (graph, problem) = glued(&mut rng);
            let [run, other] = [(); 2].map(|()| fresh_run(&graph, &problem).unwrap());
            search(&graph, &problem, false, &run);
            subsets::search(&graph, &problem, &other);
            assert!(check(&graph, &problem, &run.best()).unwrap().is_valid());
            assert_eq!([run.lower(), run.upper()], [other.lower(); 2], "{graph:?} {problem:?}");
        }
    }

    /// Nearly cubic blocks that meet in a few edges, with blue vertices across them.
    fn glued_subcubic(rng: &mut Rng) -> (Graph, Problem) {
        let (order, blue, sides) = (rng.usize(8..24), rng.usize(..5), rng.usize(2..4));
        let (mut degrees, mut edges) = (vec![0; order + blue], Vec::new());
        let across = (order..order + blue).flat_map(|u| [(u, 0), (u, 1)]);
        let mut pairs: Vec<_> =
            across.map(|(u, side)| (u, rng.usize(..order / sides) * sides + side)).collect();
        pairs.extend((0..rng.usize(1..6)).map(|_| (rng.usize(..order), rng.usize(..order))));
        let within = (0..20 * order).map(|_| (rng.usize(..order), rng.usize(..order)));
        pairs.extend(within.filter(|(u, v)| u % sides == v % sides));

        for (u, v) in pairs {
            if u != v && degrees[u].max(degrees[v]) < 3 && !edges.contains(&(u.min(v), u.max(v))) {
                edges.push((u.min(v), u.max(v)));
                [u, v].into_iter().for_each(|end| degrees[end] += 1);
            }
        }
        let included = (order..order + blue).take(if rng.u8(..4) > 0 { blue } else { 0 });
        (
            Graph::from_edges(order + blue, edges).unwrap(),
            Problem::new().rule(Rule::Psd).include(included),
        )
    }

    #[test]
    fn edge_cuts_agree_with_all_subsets() {
        let mut rng = Rng::with_seed(72);
        for case in 0..4000 {
            let (graph, problem) = glued_subcubic(&mut rng);
            let (run, other) = (
                threaded_run(&graph, &problem, 1 + case % 3),
                fresh_run(&graph, &problem).unwrap(),
            );
            search(&graph, &problem, false, &run);
            subsets::search(&graph, &problem, &other);
            assert!(check(&graph, &problem, &run.best()).unwrap().is_valid());
            assert_eq!([run.lower(), run.upper()], [other.lower(); 2], "{graph:?} {problem:?}");
        }
    }

    #[test]
    fn wide_graphs_use_every_word() {
        for order in [70, 200, 400] {
            let cycle = Graph::from_edges(order, (0..order).map(|v| (v, (v + 1) % order))).unwrap();
            let problem = Problem::new().rule(Rule::Psd);
            let run = fresh_run(&cycle, &problem).unwrap();
            search(&cycle, &problem, false, &run);
            assert_eq!((run.lower(), run.upper()), (2, 2));
        }
    }
}
