//! The lemma `skeletons`, for connected sets where no degree is above 3.
//!
//! A smallest one of three or more vertices has a spanning tree, whose *skeleton* is what is left
//! without its leaves. The set has the closure of the skeleton's closed neighbourhood, and is no
//! smaller than its *price*: its vertices and its ends. Each end has two neighbours to itself. Every
//! such tree below the bound is run, so the certificate has nothing to list.

use super::lanes::{self, Batch, LANES};
use super::meter::Meter;
use super::sets::Set;
use super::task::Task;
use super::threads::{self, Jobs};
use super::{Checked, require};
use crate::graph::Vertex;

/// The price of a skeleton of one vertex, which is two ends.
const LEAST_PRICE: usize = 3;
/// The threads share the trees that have grown so often.
const SPLIT_DEPTH: usize = 4;
const PRICE_PER_THREAD: usize = 2;

pub(super) fn check(task: Task, lower: usize, meter: &Meter) -> Checked {
    let graph = task.graph;
    let applies = task.is_standard() && task.problem.connected && graph.max_degree() <= 3;
    require!(applies, "skeletons are no evidence for this problem and graph");
    require!(graph.order() <= Set::<4>::CAPACITY, "the graph is too large for skeletons");

    threads::share(meter, lower.saturating_sub(6) / PRICE_PER_THREAD, |jobs, meter| {
        match graph.order() {
            ..=128 => Grower::<2>::new(task, jobs, meter).check(lower),
            _ => Grower::<4>::new(task, jobs, meter).check(lower),
        }
    })
}

#[derive(Clone, Copy)]
struct Tree<const WORDS: usize> {
    /// Its vertices, and those that it may not have.
    taken: Set<WORDS>,
    covered: Set<WORDS>,
    /// Its vertices, and what two of them are next to.
    shared: Set<WORDS>,
    /// The neighbours that its finished ends must keep to themselves.
    reserved: Set<WORDS>,
    /// The ends that may still grow.
    buds: Set<WORDS>,
    /// By how much its price may still rise.
    budget: usize,
}

struct Grower<'a, const WORDS: usize> {
    task: Task<'a>,
    neighbours: Vec<Set<WORDS>>,
    all: Set<WORDS>,
    batch: Batch<'a>,
    jobs: Jobs<'a>,
    meter: &'a Meter,
}

impl<'a, const WORDS: usize> Grower<'a, WORDS> {
    fn new(task: Task<'a>, jobs: Jobs<'a>, meter: &'a Meter) -> Self {
        let ([neighbours, _], all) =
            (Set::neighbourhoods(task.graph), Set::of(task.graph.vertices()));
        Self { task, neighbours, all, batch: Batch::new(task), jobs, meter }
    }

    fn check(mut self, lower: usize) -> Checked {
        let Task { graph, problem } = self.task;
        let singles = graph.vertices().filter(|_| lower > 1 && !problem.total).map(|v| (v, v));
        for (u, v) in singles.chain(graph.edges().filter(|_| lower > 2)) {
            self.try_set(Set::of([u, v]))?;
        }

        if let Some(budget) = lower.checked_sub(1 + LEAST_PRICE) {
            graph.vertices().try_for_each(|root| self.grow_from(root, budget))?;
        }
        self.flush()
    }

    /// Tries the trees whose least vertex is `root`.
    fn grow_from(&mut self, root: Vertex, budget: usize) -> Checked {
        let (taken, shared, none) = (Set::of(0..=root), Set::only(root), Set::EMPTY);
        let covered = self.neighbours[root] | shared;
        let children: Vec<Vertex> = (self.neighbours[root] - taken).iter().collect();

        for choice in 0..1_usize << children.len() {
            // The root's first two children each take the place of an end.
            let count = choice.count_ones() as usize;
            let Some(budget) = budget.checked_sub(count + count.saturating_sub(2)) else {
                continue;
            };
            let lone = Tree { taken, covered, shared, reserved: none, buds: none, budget };
            let chosen = (0..children.len()).filter(|index| choice >> index & 1 == 1);
            let mut tree = chosen.fold(lone, |tree, index| self.with(tree, children[index], 0));
            if count != 1 || self.finish_end(&mut tree, root) {
                self.grow(tree, 0)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn with(&self, tree: Tree<WORDS>, child: Vertex, price: usize) -> Tree<WORDS> {
        let (only, around) = (Set::only(child), self.neighbours[child]);
        Tree {
            taken: tree.taken | only,
            covered: tree.covered | around,
            shared: tree.shared | only | tree.covered & around,
            reserved: tree.reserved,
            buds: tree.buds | only,
            budget: tree.budget - price,
        }
    }

    /// Lets `end` grow no more, and says whether it has two neighbours to itself.
    #[inline(always)]
    fn finish_end(&self, tree: &mut Tree<WORDS>, end: Vertex) -> bool {
        let own = self.neighbours[end] - tree.shared;
        tree.reserved = tree.reserved | own;
        own.len() == 2
    }

    /// Each bud in turn gets one child, or two, or stays an end.
    fn grow(&mut self, mut tree: Tree<WORDS>, depth: usize) -> Checked {
        if tree.shared.meets(tree.reserved) || depth == SPLIT_DEPTH && !self.jobs.takes_subtree() {
            return Ok(());
        }
        self.meter.spend(1)?;

        while let Some(bud) = tree.buds.pop() {
            let mut children = self.neighbours[bud] - tree.taken;
            while let Some(child) = children.pop().filter(|_| tree.budget > 0) {
                let longer = self.with(tree, child, 1);
                self.grow(longer, depth + 1)?;
                if let Some(sibling) = { children }.pop().filter(|_| longer.budget >= 2) {
                    self.grow(self.with(longer, sibling, 2), depth + 1)?;
                }
            }
            if !self.finish_end(&mut tree, bud) {
                return Ok(());
            }
        }
        self.try_set(tree.covered)
    }

    #[inline(always)]
    fn try_set(&mut self, blue: Set<WORDS>) -> Checked {
        let white = self.all - blue;
        self.batch.offer(self.neighbours.len().div_ceil(64), |w| white.0[w], 0, true);
        if self.batch.len == LANES { self.flush() } else { Ok(()) }
    }

    #[inline(never)]
    fn flush(&mut self) -> Checked {
        let all_stall = lanes::vectorised(
            #[inline(always)]
            || self.batch.close(self.meter),
        )?;
        require!(all_stall, "a connected set below the bound forces the graph");
        self.batch.len = 0;
        Ok(())
    }
}
