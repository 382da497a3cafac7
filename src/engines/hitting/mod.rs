//! A problem as an implicit hitting set, after Bläsius and Göttlicher (2023) on power domination.
//!
//! Every solution meets the rows that are found, so a lower bound for them is one for the problem.
//! Each round reduces the rows, splits them into independent parts, chooses cheaply in each, and adds
//! the rows that the choice breaks. Proofs are dear, so they wait for a choice that breaks none.

mod ledger;
mod pool;
#[cfg(test)]
mod tests;
mod windows;
mod zones;

use fastrand::Rng;

use super::cover::Row;
use super::separator::Separator;
use crate::evidence::Proof;
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::{Graph, Vertex};
use crate::reduce::{Keep, decide};
use crate::run::Run;
use ledger::Ledger;
use pool::Pool;
pub(crate) use pool::Prover;

impl Prover {
    pub(crate) const fn covers(self) -> Features {
        let coarse = Features::FINISHING.and(&[Include, Exclude, Costs]);
        match self {
            Self::Cores => coarse.and(&[FineCosts]),
            Self::Highs => coarse,
        }
    }
}

/// With `reduces`, vertices are decided first.
pub(crate) fn solve(graph: &Graph, problem: &Problem, prover: Prover, reduces: bool, run: &Run) {
    let keep = if reduces { Keep::OneSmallest } else { Keep::All };
    let problem = &decide(graph, problem, keep, run);
    let mut pool = Pool::new(graph, problem, prover, run);
    if !run.stopped() {
        pool.resume(problem);
        search(graph, problem, &mut pool, run);
        pool.remember(true);
    }
}

/// As [`solve`] with nothing decided, and with the rows, their kernel and its parts as evidence.
pub(crate) fn prove(graph: &Graph, problem: &Problem, prover: Prover, run: &Run) -> Option<Proof> {
    let mut pool = Pool::new(graph, problem, prover, run);
    pool.ledger = Some(Ledger::default());
    search(graph, problem, &mut pool, run);
    pool.ledger.map(Ledger::into_proof)
}

/// The rows that a solve needs, which have the problem's optimum if the run ends closed. They leave
/// out the restrained vertices, and are the same every time.
pub(crate) fn needed_rows(graph: &Graph, problem: &Problem, run: &Run) -> Vec<Row> {
    let mut pool = Pool::new(graph, problem, Prover::Cores, run);
    search(graph, problem, &mut pool, run);
    pool.into_rows()
}

fn search(graph: &Graph, problem: &Problem, pool: &mut Pool, run: &Run) {
    if problem.rounds == Some(0) {
        // With no round, each vertex that must be blue is in the set.
        let included = graph.membership(&problem.include);
        let set =
            Vec::from_iter(graph.vertices().filter(|&v| included[v] || !problem.is_star_point(v)));
        set.iter().for_each(|&v| pool.add(Row { columns: vec![v], times: 1 }));
        run.offer(&set);
        return pool.solve(None);
    }

    let mut rng = run.rng();
    let (mut effort, mut earlier) = (1, Vec::new());
    for round in 0_usize.. {
        let Some(is_solution) = grow(graph, problem, pool, &mut rng, run) else { break };

        // Where the choice has just changed it will change again, so those places get more rows.
        if !is_solution && round >= 2 {
            let kept: Vec<_> = graph.vertices().filter(|&v| pool.chosen[v] && earlier[v]).collect();
            let rows = broken_rows(graph, problem, &kept, &mut rng, run);
            rows.into_iter().flatten().for_each(|row| pool.add(row));
        }
        earlier.clone_from(&pool.chosen);

        if is_solution {
            pool.solve(Some(effort));
            effort += u32::from(!pool.is_solved());
        } else {
            // A limit may come first, so the lower bound is kept up now and then.
            pool.solve((round >= 4 && round.is_power_of_two()).then_some(0));
        }
    }
}

/// Rows that every solution meets, of which `set` breaks some. There are none if it is a solution.
/// `None` if the run stops.
fn broken_rows(
    graph: &Graph,
    problem: &Problem,
    set: &[Vertex],
    rng: &mut Rng,
    run: &Run,
) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    if problem.has_zones() {
        rows = zones::broken_rows(graph, problem, set, rng, run);
    }
    if rows.is_empty() && (!problem.has_zones() || problem.leaks > 0) {
        rows = Separator::new(graph, problem).broken_rows(set, rng, &|| run.stopped());
    }
    (!run.stopped()).then_some(rows)
}

fn members(chosen: &[bool]) -> Vec<usize> {
    (0..chosen.len()).filter(|&v| chosen[v]).collect()
}

/// Adds the rows that the pool's choice breaks, then vertices that meet them, and so on until that is
/// a solution, which is offered. Says whether it was one from the start, unless the run stops.
fn grow(
    graph: &Graph,
    problem: &Problem,
    pool: &mut Pool,
    rng: &mut Rng,
    run: &Run,
) -> Option<bool> {
    let mut chosen = pool.chosen.clone();
    loop {
        let set = members(&chosen);
        let rows = broken_rows(graph, problem, &set, rng, run)?;
        if rows.is_empty() {
            run.offer(&set);
            return Some(chosen == pool.chosen).filter(|_| !run.stopped());
        }
        for row in rows {
            while row.lack(&chosen) > 0 {
                chosen[row.columns[rng.usize(..row.columns.len())]] = true;
            }
            pool.add(row);
        }
    }
}
