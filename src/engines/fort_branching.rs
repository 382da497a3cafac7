//! Branching on forts, for small graphs with scenarios, whose forts are many and short.
//!
//! Every solution meets the rows in the pool. A node has chosen vertices, open ones and a number still
//! to choose. It takes the row with the fewest open vertices to spare, and decides one of them, in and
//! then out. A choice that meets all the rows is a solution, or else gives the pool one more.

use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;

use super::common::deepening::{Finding, Walk, deepen};
use crate::config::depth_first::{NODES_PER_POLL, ROWS_TO_CHOOSE_BY};
use crate::engines::common::cover::Constraint;
use crate::engines::common::separator::Separator;
use crate::engines::common::vector::Isa;
use crate::engines::descriptor::{Engine, Prover, Role, only_if};
use crate::engines::task::Task;
use crate::evidence::lines::{self, Evidence, LEAST_LISTED};
use crate::evidence::{Proof, Tree};
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::bits::{Bits, MOST_VERTICES, deeper, with_words};
use crate::graph::{Graph, Vertex};
use crate::run::{Pacer, Run};

pub(super) const ENGINE: Engine = Engine {
    summary: "For leaks and lost members where the value is small: branch on the shortest fort that is missed.",
    covers: &[Features::FINISHING.and(&[Include, Exclude])],
    fits: ("up to 4,096 vertices", |graph, _| graph.order() <= MOST_VERTICES),
    weight: |task| {
        let is_wanted =
            task.has_leaks_or_losses() && !task.has_local_forts() && task.is_in_reach(128);
        only_if(is_wanted, if task.is_tree_like() { 2.0 } else { 16.0 })
    },
    counters: &["states", "lazy_constraints"],
    evidence: Some(Prover::BY_DEFINITION),
    ..Engine::new("fort-branching", Role::Exact, search)
};

/// The evidence is the constraints and the tree of the last size that failed.
fn search(&Task { graph, problem, is_logged, .. }: &Task, run: &Run) -> Option<Proof> {
    with_words!(graph.order(), WORDS in 1..=64 => Brancher::<WORDS>::search(graph, problem, is_logged, run))
}

fn proof_of<const WORDS: usize>(lower: usize, pool: Vec<Covering<WORDS>>, tree: Tree) -> Proof {
    Proof::listed(lower, Evidence::Branching, move |spool| {
        let line =
            |Covering { among, times }| lines::Covering { among: among.iter().collect(), times };
        spool.list(pool.into_iter().map(line));
        spool.append(tree.into_list());
    })
}

/// So many more of these vertices must be chosen.
#[derive(Clone, Copy)]
struct Covering<const WORDS: usize> {
    among: Bits<WORDS>,
    times: usize,
}

impl<const WORDS: usize> Covering<WORDS> {
    fn of(Constraint { columns, times }: Constraint) -> Self {
        Self { among: columns.into_iter().collect(), times }
    }
}

/// What a node's choice lacks of the first `seen` rows of the pool.
#[derive(Clone, Default)]
struct Lacking<const WORDS: usize> {
    constraints: Vec<Covering<WORDS>>,
    seen: usize,
}

struct Brancher<'a, const WORDS: usize> {
    problem: &'a Problem,
    run: &'a Run,
    isa: Isa,
    separator: Separator<'a>,
    rng: Rng,
    pool: Vec<Covering<WORDS>>,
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
        let kept: Option<Vec<Constraint>> =
            run.records("branching").and_then(|records| records.recall("rows"));
        let mut brancher = Self {
            problem,
            run,
            isa: Isa::widest(),
            separator: Separator::new(graph, problem),
            rng: run.rng(),
            pool: kept.unwrap_or_default().into_iter().map(Covering::of).collect(),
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
            brancher
                .pool
                .sort_by_key(|constraint| constraint.among.len().saturating_sub(constraint.times));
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
        run.count("states", brancher.nodes);
        run.count("lazy_constraints", brancher.pool.len());
        proof
    }

    fn remember(&mut self, is_last: bool) {
        let Some(records) = self.run.records("branching") else { return };
        let row = |constraint: &Covering<WORDS>| Constraint {
            columns: constraint.among.iter().collect(),
            times: constraint.times,
        };
        self.pacer.when_due(is_last, || {
            records.remember("rows", &Vec::from_iter(self.pool.iter().map(row)))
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

            let (later, [own, ..]) = self.lacking.split_at_mut(left) else { unreachable!() };
            let pool = &self.pool;
            let step = self.isa.run(
                #[inline(always)]
                || {
                    own.catch_up(pool, chosen);
                    let v = own.next_vertex(&mut open, left)?;
                    open = open.without(v);
                    Some((v, own.pass_down(v, open, left - 1, later.last_mut()?)))
                },
            );
            match step {
                Some((v, is_hopeful)) => {
                    self.log(left, Some(v));
                    if is_hopeful {
                        deeper::<WORDS, _>(|| self.branch(chosen.with(v), open, left - 1))?
                    } else {
                        self.log(left - 1, None)
                    }
                }
                None if own.constraints.is_empty() => self.separate(chosen)?,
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
        let (exclude, stopped) = (&self.problem.exclude, || self.run.stopped());
        let Some(row) = self.separator.short_row(&set, exclude, &mut self.rng, &stopped) else {
            return Break(Some(set).filter(|_| !stopped()));
        };
        self.pool.push(Covering::of(row));
        self.remember(false);

        let copies = size_of_val(&self.pool[..]) * self.lacking.len();
        let is_full = self.pool.len() > 1 << 16 && self.pool.len().is_power_of_two();
        if is_full && !self.run.has_room(copies) { Break(None) } else { Continue(()) }
    }
}

impl<const WORDS: usize> Lacking<WORDS> {
    #[inline(always)]
    fn catch_up(&mut self, pool: &[Covering<WORDS>], chosen: Bits<WORDS>) {
        for &Covering { among, times } in &pool[std::mem::replace(&mut self.seen, pool.len())..] {
            let times = times.saturating_sub((among & chosen).len());
            self.constraints.extend((times > 0).then_some(Covering { among, times }));
        }
    }

    /// The vertex to decide, or `None` if nothing is lacking or too much is. A row that needs all
    /// that is `left` closes every vertex outside it.
    #[inline(always)]
    fn next_vertex(&self, open: &mut Bits<WORDS>, left: usize) -> Option<Vertex> {
        let (mut tightest, mut least_spare) = (Bits::EMPTY, usize::MAX);
        for &Covering { among, times } in &self.constraints {
            let spare = (among & *open).len().checked_sub(times).filter(|_| times <= left)?;
            if times == left {
                *open = *open & among;
            }
            if spare < least_spare {
                (tightest, least_spare) = (among, spare);
            }
        }

        let (candidates, first) =
            (tightest & *open, &self.constraints[..self.constraints.len().min(ROWS_TO_CHOOSE_BY)]);
        if left <= 2 {
            return candidates.first();
        }
        candidates
            .iter()
            .max_by_key(|&v| first.iter().filter(|constraint| constraint.among.contains(v)).count())
    }

    /// Gives `child` what is lacking once `v` is chosen. False if what is `left` then is too little.
    #[inline(always)]
    fn pass_down(&self, v: Vertex, mut open: Bits<WORDS>, left: usize, child: &mut Self) -> bool {
        child.seen = self.seen;
        child.constraints.clear();
        for &Covering { among, times } in &self.constraints {
            let times = times - usize::from(among.contains(v));
            if times == 0 {
                continue;
            } else if times >= left {
                open = open & among;
                if times > left || open.is_empty() {
                    return false;
                }
            }
            child.constraints.push(Covering { among, times });
        }
        true
    }
}
