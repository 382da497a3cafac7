//! Branching on forts, for small graphs with scenarios, whose forts are many and short.
//!
//! Every solution meets the rows in the pool. A node has chosen vertices, open ones and a number still
//! to choose. It takes the row with the fewest open vertices to spare, and decides one of them, in and
//! then out. A choice that meets all the rows is a solution, or else gives the pool one more.

use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;

use super::deepening::{Finding, Walk, deepen};
use crate::config::depth_first::{NODES_PER_POLL, ROWS_TO_CHOOSE_BY};
use crate::engines::cover::Row;
use crate::engines::search::vector::Isa;
use crate::engines::separator::Separator;
use crate::evidence::lines::{self, Evidence, LEAST_LISTED};
use crate::evidence::{Proof, Tree};
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::bits::Bits;
use crate::graph::{Graph, Vertex};
use crate::run::{Pacer, Run};

pub(crate) const COVERS: Features = Features::FINISHING.and(&[Include, Exclude]);
pub(crate) const MOST_VERTICES: usize = Bits::<2>::CAPACITY;

/// The exact search. It does nothing on a graph that is too large.
pub(crate) fn search(graph: &Graph, problem: &Problem, run: &Run) {
    dispatch(graph, problem, false, run);
}

/// As [`search`], with the rows and the tree of the last size that failed.
pub(crate) fn prove(graph: &Graph, problem: &Problem, run: &Run) -> Option<Proof> {
    dispatch(graph, problem, true, run)
}

fn dispatch(graph: &Graph, problem: &Problem, is_logged: bool, run: &Run) -> Option<Proof> {
    match graph.order() {
        ..=64 => Brancher::<1>::search(graph, problem, is_logged, run),
        65..=MOST_VERTICES => Brancher::<2>::search(graph, problem, is_logged, run),
        _ => None,
    }
}

fn proof_of<const WORDS: usize>(lower: usize, pool: Vec<Need<WORDS>>, tree: Tree) -> Proof {
    Proof::listed(lower, Evidence::Branching, move |spool| {
        let line = |Need { among, times }| lines::Need { among: among.iter().collect(), times };
        spool.list(pool.into_iter().map(line));
        spool.append(tree.into_list());
    })
}

/// So many more of these vertices must be chosen.
#[derive(Clone, Copy)]
struct Need<const WORDS: usize> {
    among: Bits<WORDS>,
    times: usize,
}

impl<const WORDS: usize> Need<WORDS> {
    fn of(Row { columns, times }: Row) -> Self {
        Self { among: columns.into_iter().collect(), times }
    }
}

/// What a node's choice lacks of the first `seen` rows of the pool.
#[derive(Clone, Default)]
struct Lacking<const WORDS: usize> {
    needs: Vec<Need<WORDS>>,
    seen: usize,
}

struct Brancher<'a, const WORDS: usize> {
    problem: &'a Problem,
    run: &'a Run,
    isa: Isa,
    separator: Separator<'a>,
    rng: Rng,
    pool: Vec<Need<WORDS>>,
    /// One for each number still to choose.
    lacking: Vec<Lacking<WORDS>>,
    nodes: usize,
    tree: Option<Tree>,
    pacer: Pacer,
}

impl<'a, const WORDS: usize> Brancher<'a, WORDS> {
    fn search(
        graph: &'a Graph,
        problem: &'a Problem,
        is_logged: bool,
        run: &'a Run,
    ) -> Option<Proof> {
        let kept: Option<Vec<Row>> = run.memos("branching").and_then(|memos| memos.recall("rows"));
        let mut brancher = Self {
            problem,
            run,
            isa: Isa::widest(),
            separator: Separator::new(graph, problem),
            rng: run.rng(),
            pool: kept.unwrap_or_default().into_iter().map(Need::of).collect(),
            lacking: Vec::new(),
            nodes: 0,
            tree: None,
            pacer: Pacer::default(),
        };
        let [included, excluded] =
            [&problem.include, &problem.exclude].map(|set| Bits::from_iter(set.iter().copied()));

        let mut proof = None;
        deepen(run, |size| {
            let Some(left) = size.checked_sub(included.len()) else { return Finding::Nothing };
            brancher.pool.sort_by_key(|need| need.among.len().saturating_sub(need.times));
            brancher.lacking = vec![Lacking::default(); left + 1];
            brancher.tree = is_logged.then(Tree::new);

            match brancher.branch(included, Bits::below(graph.order()) - included - excluded, left)
            {
                Continue(()) => {
                    proof = brancher
                        .tree
                        .take()
                        .map(|tree| proof_of(size + 1, brancher.pool.clone(), tree));
                    Finding::Nothing
                }
                Break(found) => found.map_or(Finding::Unknown, Finding::Set),
            }
        });
        brancher.remember(true);
        run.record(|statistics| statistics.states += brancher.nodes);
        run.record(|statistics| statistics.lazy_constraints += brancher.pool.len());
        proof
    }

    fn remember(&mut self, is_last: bool) {
        let Some(memos) = self.run.memos("branching") else { return };
        let row =
            |need: &Need<WORDS>| Row { columns: need.among.iter().collect(), times: need.times };
        self.pacer.when_due(is_last, || {
            memos.remember("rows", &Vec::from_iter(self.pool.iter().map(row)))
        });
    }

    /// Enters a node that has so many vertices `left` to choose.
    fn log(&mut self, left: usize, decided: Option<Vertex>) {
        self.tree.iter_mut().filter(|_| left >= LEAST_LISTED).for_each(|tree| tree.push(decided));
    }

    fn branch(&mut self, chosen: Bits<WORDS>, mut open: Bits<WORDS>, left: usize) -> Walk {
        loop {
            self.nodes += 1;
            if self.nodes.is_multiple_of(NODES_PER_POLL / 16) && self.run.stopped() {
                return Break(None);
            }

            let (deeper, [own, ..]) = self.lacking.split_at_mut(left) else { unreachable!() };
            let pool = &self.pool;
            let step = self.isa.run(
                #[inline(always)]
                || {
                    own.catch_up(pool, chosen);
                    let v = own.next_vertex(&mut open, left)?;
                    open = open.without(v);
                    Some((v, own.pass_down(v, open, left - 1, deeper.last_mut()?)))
                },
            );
            match step {
                Some((v, is_hopeful)) => {
                    self.log(left, Some(v));
                    if is_hopeful {
                        self.branch(chosen.with(v), open, left - 1)?
                    } else {
                        self.log(left - 1, None)
                    }
                }
                None if own.needs.is_empty() => self.separate(chosen)?,
                None => {
                    self.log(left, None);
                    return Continue(());
                }
            }
        }
    }

    /// Adds a row that `chosen` breaks, unless it is a solution.
    fn separate(&mut self, chosen: Bits<WORDS>) -> Walk {
        let set: Vec<_> = chosen.iter().collect();
        let Some(row) = self.separator.short_row(&set, &self.problem.exclude, &mut self.rng) else {
            return Break(Some(set));
        };
        self.pool.push(Need::of(row));
        self.remember(false);

        let copies = size_of_val(&self.pool[..]) * self.lacking.len();
        let is_full = self.pool.len() > 1 << 16 && self.pool.len().is_power_of_two();
        if is_full && !self.run.has_room(copies) { Break(None) } else { Continue(()) }
    }
}

impl<const WORDS: usize> Lacking<WORDS> {
    #[inline(always)]
    fn catch_up(&mut self, pool: &[Need<WORDS>], chosen: Bits<WORDS>) {
        for &Need { among, times } in &pool[std::mem::replace(&mut self.seen, pool.len())..] {
            let times = times.saturating_sub((among & chosen).len());
            self.needs.extend((times > 0).then_some(Need { among, times }));
        }
    }

    /// The vertex to decide, or `None` if nothing is lacking or too much is. A row that needs all
    /// that is `left` closes every vertex outside it.
    #[inline(always)]
    fn next_vertex(&self, open: &mut Bits<WORDS>, left: usize) -> Option<Vertex> {
        let (mut tightest, mut least_spare) = (Bits::EMPTY, usize::MAX);
        for &Need { among, times } in &self.needs {
            let spare = (among & *open).len().checked_sub(times).filter(|_| times <= left)?;
            if times == left {
                *open = *open & among;
            }
            if spare < least_spare {
                (tightest, least_spare) = (among, spare);
            }
        }

        let (candidates, first) =
            (tightest & *open, &self.needs[..self.needs.len().min(ROWS_TO_CHOOSE_BY)]);
        if left <= 2 {
            return candidates.first();
        }
        candidates
            .iter()
            .max_by_key(|&v| first.iter().filter(|need| need.among.contains(v)).count())
    }

    /// Gives `child` what is lacking once `v` is chosen. False if what is `left` then is too little.
    #[inline(always)]
    fn pass_down(&self, v: Vertex, mut open: Bits<WORDS>, left: usize, child: &mut Self) -> bool {
        child.seen = self.seen;
        child.needs.clear();
        for &Need { among, times } in &self.needs {
            let times = times - usize::from(among.contains(v));
            if times == 0 {
                continue;
            } else if times >= left {
                open = open & among;
                if times > left || open.is_empty() {
                    return false;
                }
            }
            child.needs.push(Need { among, times });
        }
        true
    }
}
