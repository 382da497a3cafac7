//! From a problem to a checked solution: reductions, the choice of engines, and the final check.

pub mod cluster;
mod kept;
mod options;
mod pieces;
pub(crate) mod plan;
mod race;
mod solution;
mod tally;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::time::Instant;

use crate::engines::Method;
use crate::error::Error;
use crate::forcing::{Problem, largest_set};
use crate::graph::Graph;
use crate::reduce::shrink;
use crate::run::Budget;
pub(crate) use options::Reporter;
pub use options::{Options, Progress};
pub(crate) use pieces::Piece;
pub(crate) use race::{Entrant, race};
pub use solution::{Solution, Status};
pub(crate) use tally::Tally;

/// Finds a smallest set that solves `problem` on `graph`, or the best bounds within the limits.
///
/// # Errors
/// As [`Problem::validate`] and [`Method::require`], and [`Error::Checkpoint`].
pub fn solve(graph: &Graph, problem: &Problem, options: &Options) -> Result<Solution, Error> {
    let start = Instant::now();
    problem.validate(graph)?;
    options.settings.method.require(problem)?;
    let (mut solution, note) = options.keeping(graph, problem, |options| {
        let full = || {
            solve_within(graph, &problem.normalised(), 0..usize::MAX, options, &options.budget())
        };
        tabulated(graph, problem, options).unwrap_or_else(full)
    })?;
    solution.notes.extend(note);
    Ok(Solution { elapsed: start.elapsed(), ..solution })
}

/// A census cannot afford the budget, the reductions and the pieces that lead to the same table.
fn tabulated(
    graph: &Graph,
    problem: &Problem,
    options: &Options,
) -> Option<Result<Solution, Error>> {
    let set = plan::tabulated(graph, problem, options.settings)?;
    let size = set.len();
    Some(Solution::checked(graph, problem, set, size, Method::BruteForce.name()))
}

/// As [`solve_within`], but as quick as [`solve`] on a tiny graph.
pub(crate) fn solve_from(
    graph: &Graph,
    problem: &Problem,
    sizes: Range<usize>,
    options: &Options,
    budget: &Budget,
) -> Result<Solution, Error> {
    tabulated(graph, problem, options)
        .unwrap_or_else(|| solve_within(graph, problem, sizes, options, budget))
}

/// As [`solve`], for a valid and normalised problem, on a budget that may already be running. No
/// solution may be smaller than `sizes`. It stops once none can be among them.
pub(crate) fn solve_within(
    graph: &Graph,
    problem: &Problem,
    sizes: Range<usize>,
    options: &Options,
    budget: &Budget,
) -> Result<Solution, Error> {
    let solution = solve_pieces(graph, problem, sizes, options, budget)?;
    match &options.checkpoint {
        Some(checkpoint) => kept::best_of_all_runs(graph, problem, solution, &checkpoint.memos),
        None => Ok(solution),
    }
}

fn solve_pieces(
    graph: &Graph,
    problem: &Problem,
    sizes: Range<usize>,
    options: &Options,
    budget: &Budget,
) -> Result<Solution, Error> {
    let reporter = Reporter::new(options, problem.amount(1), Instant::now());
    let first = match largest_set(graph, problem) {
        Ok(set) => graph.membership(&set),
        Err(reason) => return Ok(Solution::infeasible(reason)),
    };
    let mut tally = Tally::default();
    if options.settings.is_bare {
        let whole = Piece::new(graph, problem, graph.vertices().collect(), &first);
        whole.resume(options)?;
        race_pieces(vec![whole], &mut tally, sizes.end, options, budget, reporter);
        return tally.into_solution(graph, problem, options.settings.method.name(), |set| set);
    }
    let simple = &problem.simplified(graph);
    let (reduced, steps) = shrink(graph, simple, budget);
    // A graph shrinks only where all its vertices are a solution.
    let first = if steps.is_empty() { first } else { vec![true; reduced.order()] };
    tally.add_saved(steps.saved());
    let mut open = Vec::new();
    for piece in Piece::components(&reduced, simple, &first) {
        if piece.graph.order() == graph.order() && steps.is_empty() {
            piece.bounds.raise(sizes.start, true, "presolve");
        }
        piece.bounds.settle_for(sizes.end);
        if !budget.is_spent() {
            plan::presolve(&piece.task(options), &piece.bounds, budget);
        }
        if !piece.bounds.is_closed() {
            piece.resume(options)?;
        }
        if piece.bounds.is_closed() || budget.is_spent() {
            tally.add(&piece)
        } else {
            open.push(piece)
        }
    }
    drop(reduced);
    race_pieces(open, &mut tally, sizes.end, options, budget, reporter);
    tally.into_solution(graph, problem, "presolve", |set| steps.lift(set))
}

/// Races on each piece in turn. Under a time limit each gets an equal share of what is left, and
/// those that used all of theirs try again with what the others did not need. All stop once
/// their lower bounds add up to `enough`.
fn race_pieces(
    pieces: Vec<Piece>,
    tally: &mut Tally,
    enough: usize,
    options: &Options,
    budget: &Budget,
    mut reporter: Reporter,
) {
    let mut waiting: Vec<&Piece> = pieces.iter().collect();
    let mut lower = tally.bounds_with(&pieces).0;
    while !waiting.is_empty() && !budget.is_spent() {
        let mut unfinished = Vec::new();
        for (index, piece) in waiting.iter().enumerate().take_while(|_| !budget.is_spent()) {
            let others = lower - piece.bounds.lower();
            piece.bounds.settle_for(enough.saturating_sub(others));

            let share = budget.shared_among(waiting.len() - index);
            let (task, bounds) = (piece.task(options), &piece.bounds);
            let observe = &mut |engines| {
                reporter.report(engines, bounds.level(), || tally.bounds_with(&pieces))
            };
            match &options.cluster {
                Some(cluster) => cluster::race_on(&**cluster, task, bounds, &share, observe),
                None => race(plan::entrants(task), bounds, &share, observe),
            }
            bounds.tidy();
            lower = others + piece.bounds.lower();
            if !piece.bounds.is_closed() && share.is_spent() {
                unfinished.push(*piece);
            }
        }
        waiting = unfinished;
    }
    pieces.iter().for_each(|piece| tally.add(piece));
}
