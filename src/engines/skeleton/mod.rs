//! Connected sets in a graph whose degrees are at most 3, by their skeletons.
//!
//! Take a spanning tree of a connected set S of three or more vertices. Its *skeleton* I is what is
//! left without its leaves. Each vertex of I has two neighbours in S, so it forces any third at
//! once, and S has the closure of N[I]. Each end of I has a leaf of its own, so S is no smaller
//! than the skeleton's *price*: its vertices and its ends, where a lone vertex is two ends.
//! Conversely, I and a further neighbour of each end are a connected set with that closure.
//!
//! So the search lists the subtrees of each price, and never asks which leaf an end takes. Their
//! number grows by 3.13 with each unit of price, where that of connected sets grows by 4. It needs
//! no closure until a tree is whole, and then runs 512 at once.
//!
//! A smallest set has no leaf to spare, unless that is included. So each end has two neighbours
//! that no other vertex of I is next to: with fewer, it would force without its leaf.

mod sieve;

use std::ops::ControlFlow::{Break, Continue};

use super::common::deepening::{Share, Walk, deepen_walks};
use super::common::orbits::orbits;
use super::common::vector::Isa;
use crate::config::depth_first::SKELETON_SPLIT;
use crate::engines::common::subtrees;
use crate::engines::descriptor::{Engine, Prover, Role, only_if};
use crate::engines::task::Task;
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Closure, Feature::*, Features, Problem};
use crate::graph::bits::{Bits, MOST_VERTICES, deeper, ones, with_words};
use crate::graph::{Graph, Vertex};
use crate::run::Run;
use sieve::Sieve;

/// The price of a skeleton of one vertex.
const LEAST_PRICE: usize = 3;

pub(super) const ENGINE: Engine = Engine {
    summary: "For connected sets: a search over their spanning trees without the leaves, 512 at a time.",
    covers: &[Features::SHAPES],
    requires: Features::of(&[Connected]),
    fits: ("up to 4,096 vertices, with no degree above 3", |graph, _| {
        graph.order() <= MOST_VERTICES && graph.max_degree() <= 3
    }),
    weight: |task| only_if(task.is_in_reach(256), if task.is_tree_like() { 4.0 } else { 100.0 }),
    counters: &["states"],
    evidence: Some(Prover { covers: Features::of(&[Connected, Total]), ..Prover::BY_LEMMA }),
    is_parallel: true,
    spread: Some(subtrees::SPREAD),
    ..Engine::new("skeleton", Role::Exact, search)
};

/// The evidence is the bound alone, since a verifier lists the skeletons itself.
fn search(&Task { graph, problem, .. }: &Task, run: &Run) -> Option<Proof> {
    with_words!(graph.order(), WORDS in 1..=64 => Board::<WORDS>::new(graph, problem, run).search(run));
    run.has_claim().then(|| Proof::witness(run.own_lower(), Evidence::Skeletons))
}

/// The problem as bit masks.
struct Board<'a, const WORDS: usize> {
    isa: Isa,
    graph: &'a Graph,
    problem: &'a Problem,
    neighbours: Vec<Bits<WORDS>>,
    orbits: Vec<Bits<WORDS>>,
    included: Bits<WORDS>,
    excluded: Bits<WORDS>,
}

impl<'a, const WORDS: usize> Board<'a, WORDS> {
    fn new(graph: &'a Graph, problem: &'a Problem, run: &Run) -> Self {
        Self {
            isa: Isa::widest(),
            graph,
            problem,
            neighbours: Bits::neighbourhoods(graph),
            orbits: orbits(graph, problem, run),
            included: problem.include.iter().copied().collect(),
            excluded: problem.exclude.iter().copied().collect(),
        }
    }

    fn search(&self, run: &Run) {
        let is_recorded = run.all_records().is_some();
        deepen_walks(run, |size, share| match size {
            ..LEAST_PRICE => self.tiny_solution(size).map_or(Continue(()), |set| Break(Some(set))),
            _ => Grower { is_recorded, ..Grower::new(self, size, share) }.grow_all(),
        });
    }

    /// A solution that is too small to have a skeleton.
    fn tiny_solution(&self, size: usize) -> Option<Vec<Vertex>> {
        let (graph, mut closure) = (self.graph, Closure::new(self.graph, self.problem));
        let sets: Vec<Vec<Vertex>> = match size {
            1 if !self.problem.total => graph.vertices().map(|v| vec![v]).collect(),
            2 => graph.edges().map(|(u, v)| vec![u, v]).collect(),
            _ => Vec::new(),
        };
        sets.into_iter().find(|set| {
            let members: Bits<WORDS> = set.iter().copied().collect();
            closure.truncate(0);
            closure.extend(set.iter().copied());
            closure.is_full()
                && !members.meets(self.excluded)
                && (self.included - members).is_empty()
        })
    }

    /// The skeleton, the included vertices, and a neighbour for each vertex that still lacks two.
    /// If the skeleton is that of a solution, so is this, and it is no larger.
    fn fleshed_out(&self, skeleton: Bits<WORDS>) -> Option<Bits<WORDS>> {
        let mut set = skeleton | self.included;
        for v in skeleton.iter() {
            while (self.neighbours[v] & set).len() < 2 {
                set = set.with((self.neighbours[v] - set - self.excluded).first()?);
            }
        }
        (self.included - skeleton.around(&self.neighbours) - skeleton).is_empty().then_some(set)
    }
}

#[derive(Clone, Copy)]
struct Tree<const WORDS: usize> {
    /// Its vertices, and those that it may not have.
    taken: Bits<WORDS>,
    /// What its vertices are next to.
    covered: Bits<WORDS>,
    /// Its vertices, and what two of them are next to.
    shared: Bits<WORDS>,
    /// The neighbours that its finished ends must keep to themselves.
    reserved: Bits<WORDS>,
    /// The ends that may still grow.
    buds: Bits<WORDS>,
    /// The size, less its price.
    budget: usize,
    /// How often it has grown.
    depth: usize,
}

struct Grower<'a, 'b, const WORDS: usize> {
    board: &'a Board<'a, WORDS>,
    size: usize,
    share: &'a mut Share<'b>,
    /// The excluded vertices, and the roots whose trees have all been tried.
    banned: Bits<WORDS>,
    sieve: Sieve<'a, WORDS>,
    /// Whether each subtree must be finished before the next, with no tree left in the sieve.
    is_recorded: bool,
}

impl<'a, 'b, const WORDS: usize> Grower<'a, 'b, WORDS> {
    fn new(board: &'a Board<'a, WORDS>, size: usize, share: &'a mut Share<'b>) -> Self {
        Self {
            board,
            size,
            share,
            banned: board.excluded,
            sieve: Sieve::new(board.graph, board.isa),
            is_recorded: false,
        }
    }

    fn grow_all(&mut self) -> Walk {
        for root in self.board.graph.vertices() {
            if !self.banned.contains(root) {
                self.grow_from(root)?;
                self.banned = self.banned | self.board.orbits[root];
            }
        }
        self.try_finishers(true)
    }

    fn grow_from(&mut self, root: Vertex) -> Walk {
        let (neighbours, budget) = (self.board.neighbours[root], self.size - LEAST_PRICE);
        let (taken, covered, shared) =
            (self.banned.with(root), neighbours.with(root), Bits::only(root));
        let lone = Tree {
            taken,
            covered,
            shared,
            reserved: Bits::EMPTY,
            buds: Bits::EMPTY,
            budget,
            depth: 0,
        };

        let children: Vec<Vertex> = (neighbours - taken).iter().collect();
        for choice in 0..1_u64 << children.len() {
            // The root's first two children each take the place of an end.
            let count = choice.count_ones() as usize;
            let Some(budget) = budget.checked_sub(count + count.saturating_sub(2)) else {
                continue;
            };
            let mut tree = ones(choice)
                .fold(Tree { budget, ..lone }, |tree, index| self.with(tree, children[index]));
            if count != 1 || self.finish_end(&mut tree, root) {
                self.grow(tree)?;
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn with(&self, tree: Tree<WORDS>, child: Vertex) -> Tree<WORDS> {
        let (only, around) = (Bits::only(child), self.board.neighbours[child]);
        Tree {
            taken: tree.taken | only,
            covered: tree.covered | around,
            shared: tree.shared | only | tree.covered & around,
            buds: tree.buds | only,
            ..tree
        }
    }

    /// Lets `end` grow no more, and says whether a smallest set can have it so.
    #[inline(always)]
    fn finish_end(&self, tree: &mut Tree<WORDS>, end: Vertex) -> bool {
        if !self.board.included.is_empty() {
            return true;
        }
        let own = self.board.neighbours[end] - tree.shared;
        tree.reserved = tree.reserved | own;
        own.len() == 2
    }

    fn grow(&mut self, mut tree: Tree<WORDS>) -> Walk {
        tree.depth += 1;
        let is_subtree = tree.depth == SKELETON_SPLIT;
        if tree.shared.meets(tree.reserved) || is_subtree && !self.share.takes_subtree()? {
            return Continue(());
        }
        deeper::<WORDS, _>(|| {
            self.board.isa.run(
                #[inline(always)]
                || self.grow_buds(tree),
            )
        })?;
        if is_subtree && self.is_recorded { self.try_finishers(true) } else { Continue(()) }
    }

    /// Each bud in turn gets one child, or two, or stays an end.
    #[inline(always)]
    fn grow_buds(&mut self, mut tree: Tree<WORDS>) -> Walk {
        // A cheaper tree would give a smaller solution, unless included vertices add to it.
        if tree.budget == 0 || !self.board.included.is_empty() {
            self.submit(tree)?;
        }

        while tree.budget > 0
            && let Some(bud) = tree.buds.pop()
        {
            let mut children = self.board.neighbours[bud] - tree.taken;
            while let Some(child) = children.pop() {
                let longer = Tree { budget: tree.budget - 1, ..self.with(tree, child) };
                if longer.budget == 0 {
                    self.submit(longer)?
                } else {
                    self.grow(longer)?
                }

                if let Some((sibling, budget)) = children.first().zip(longer.budget.checked_sub(2))
                {
                    self.grow(Tree { budget, ..self.with(longer, sibling) })?;
                }
            }
            if !self.finish_end(&mut tree, bud) {
                break;
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn submit(&mut self, mut tree: Tree<WORDS>) -> Walk {
        self.share.count_node()?;
        let mut is_needed = !tree.shared.meets(tree.reserved);
        tree.buds.for_each(|bud| is_needed &= self.finish_end(&mut tree, bud));

        match is_needed && self.sieve.push(tree.covered, tree.taken - self.banned) {
            true => self.try_finishers(false),
            false => Continue(()),
        }
    }

    #[inline(never)]
    fn try_finishers(&mut self, is_last: bool) -> Walk {
        let sets = self
            .sieve
            .finishers(is_last)
            .into_iter()
            .filter_map(|skeleton| self.board.fleshed_out(skeleton));
        match sets.min_by_key(|set| set.len()).filter(|set| set.len() <= self.size) {
            Some(set) => Break(Some(set.iter().collect())),
            None => Continue(()),
        }
    }
}
