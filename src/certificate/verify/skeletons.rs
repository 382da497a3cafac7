//! The lemma `skeletons`. With no degree above 3, a smallest connected solution of three or more
//! vertices has the closure of N[I], where the *skeleton* I is the internal vertices of a spanning
//! tree. It has at least as many vertices as I and the ends of I together, and each end has two
//! *private* neighbours, which lie outside the other closed neighbourhoods of I. Otherwise the
//! solution would not need that end's leaf: the rest of I turns its closed neighbourhoods blue, and
//! the end forces what is left of its own.
//!
//! Every subtree can be built from its ends, in increasing order: the least, and then for each of
//! the others the *leg*, or path, that joins it to what is there.

use super::lanes::{self, Batch, LANES};
use super::meter::Meter;
use super::sets::{Set, Table, deeper, with_words};
use super::task::Task;
use super::threads::{self, Jobs};
use super::{Checked, require};
use crate::graph::Vertex;

/// The threads share the search below the subtrees of so many vertices.
const SPLIT_SIZE: usize = 4;
const VERTICES_PER_THREAD: usize = 8;

/// Checks that no connected set of fewer than `lower` vertices forces the graph.
pub(super) fn check(task: Task, lower: usize, meter: &Meter) -> Checked {
    let Task { graph, problem } = task;
    require!(task.is_standard() && problem.connected, "skeletons are no evidence for this problem");
    require!(graph.max_degree() <= 3, "skeletons are no evidence with a degree above 3");
    require!(lower <= graph.order(), "the bound is above the order");

    with_words!(graph.order(), WORDS in [2, 4, 16, 64] => Walk::<WORDS>::start(task, lower, meter))
}

/// A subtree whose legs are complete, but for the one that is being walked.
#[derive(Clone, Copy)]
struct Subtree<const WORDS: usize> {
    vertices: Set<WORDS>,
    /// Their closed neighbourhoods.
    covered: Set<WORDS>,
    /// What cannot be added: its vertices, and all that would cover an end's private neighbour.
    barred: Set<WORDS>,
    /// The greatest end so far.
    last_end: Vertex,
    /// The number of vertices and ends, with the end that the open leg will have.
    size: usize,
}

struct Walk<'a, const WORDS: usize> {
    neighbours: &'a Table<WORDS>,
    closed: &'a Table<WORDS>,
    all: Set<WORDS>,
    lower: usize,
    /// The white vertices of the sets that have yet to be run.
    batch: Batch<'a>,
    jobs: Jobs<'a>,
    meter: &'a Meter,
}

impl<const WORDS: usize> Walk<'_, WORDS> {
    fn start(task: Task, lower: usize, meter: &Meter) -> Checked {
        let [neighbours, closed] = &Table::<WORDS>::neighbourhoods(task.graph);
        let all = Set::of(task.graph.vertices());
        threads::share(meter, closed.len() / VERTICES_PER_THREAD, |jobs, meter| {
            let batch = Batch::new(task);
            Walk { neighbours, closed, all, lower, batch, jobs, meter }.try_all(task)
        })
    }

    /// Runs every connected set of one or two vertices, and every skeleton, below the bound.
    fn try_all(mut self, Task { graph, problem }: Task) -> Checked {
        for v in graph.vertices() {
            let (vertices, covered) = (Set::only(v), self.closed[v]);
            if !problem.total {
                self.try_set(vertices, 1)?;
            }
            // A lone vertex is two ends.
            self.try_set(covered, 3)?;

            for w in self.neighbours[v].iter() {
                self.try_set(vertices | Set::only(w), 2)?;

                // With v as the least end and w next to it, the other neighbours are private.
                let private = self.neighbours[v] - Set::only(w);
                let barred = private.around(self.closed);
                if private.len() == 2 && !barred.contains(w) {
                    self.step(Subtree { vertices, covered, barred, last_end: v, size: 3 }, w)?;
                }
            }
        }
        self.run_batch()
    }

    /// Takes the open leg on to `tip`, and tries every skeleton that goes on from there.
    fn step(&mut self, before: Subtree<WORDS>, tip: Vertex) -> Checked {
        debug_assert!(before.covered.contains(tip) && !before.barred.contains(tip));
        debug_assert!(before.barred.holds(before.vertices));
        let tree = Subtree {
            vertices: before.vertices | Set::only(tip),
            covered: before.covered | self.closed[tip],
            barred: before.barred | Set::only(tip),
            size: before.size + 1,
            ..before
        };
        if tree.vertices.len() == SPLIT_SIZE && !self.jobs.takes_subtree() {
            return Ok(());
        }
        self.meter.spend(WORDS)?;

        // The leg may end here. Later vertices only cover more, so they make no neighbour private.
        let private = self.neighbours[tip] - before.covered;
        if tip > tree.last_end && private.len() == 2 {
            self.try_set(tree.covered, tree.size)?;

            // Another leg adds an end, and at least one vertex.
            if tree.size + 2 < self.lower {
                let barred = tree.barred | private.around(self.closed);
                let branched = Subtree { barred, last_end: tip, size: tree.size + 1, ..tree };
                self.step_to_each(branched, tree.covered - barred)?;
            }
        }

        // Or it goes on.
        if tree.size + 1 < self.lower {
            self.step_to_each(tree, self.neighbours[tip] - tree.barred)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn step_to_each(&mut self, tree: Subtree<WORDS>, tips: Set<WORDS>) -> Checked {
        deeper::<WORDS>(self.meter, || tips.iter().try_for_each(|tip| self.step(tree, tip)))
    }

    /// Sees to it that `blue` is run, if the set that it stands for has a `size` below the bound.
    fn try_set(&mut self, blue: Set<WORDS>, size: usize) -> Checked {
        let white = self.all - blue;
        self.batch.offer(self.closed.len().div_ceil(64), |w| white.0[w], 0, size < self.lower);
        if self.batch.len == LANES { self.run_batch() } else { Ok(()) }
    }

    fn run_batch(&mut self) -> Checked {
        let all_fail = lanes::vectorised(
            #[inline(always)]
            || self.batch.close(self.meter),
        )?;
        require!(all_fail, "a connected set below the bound may force the graph");
        self.batch.len = 0;
        Ok(())
    }
}
