//! A solve that leaves evidence.
//!
//! It reduces and splits the graph as any solve does. On each component the engines that have a
//! prover log as they race, and the others only look for sets, since a set is its own evidence.

pub(super) mod claim;
mod part;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::time::Instant;

use super::writer::Certificate;
use crate::config::certificate::GRACE;
use crate::error::Error;
use crate::evidence::Spool;
use crate::evidence::lines::{self, Header};
use crate::forcing::{Problem, largest_set};
use crate::graph::{Graph, Vertex};
use crate::reduce::shrink;
use crate::run::Budget;
use crate::solve::{Options, Piece, Reporter, Solution, Tally};

/// As [`crate::solve`], with a certificate of exactly the bounds that it returns.
///
/// The limits cover the writing too. Some engines leave no evidence, so under a limit the lower
/// bound can be weaker than a plain solve's. A note says if a better one was found.
///
/// # Errors
/// As [`crate::solve`]. A failure to spool the evidence shows in [`super::Writer::add`].
pub fn solve(
    graph: &Graph,
    problem: &Problem,
    options: &Options,
) -> Result<(Solution, Certificate), Error> {
    let start = Instant::now();
    problem.validate(graph)?;
    options.settings.method.require(problem)?;
    if options.checkpoint_path.is_some() || options.cluster.is_some() {
        return Err(Error::Unsupported("a certificate needs one run on one machine".into()));
    }

    let (problem, mut body) = (&problem.normalised(), Spool::new());
    let (mut solution, reductions) = match largest_set(graph, problem) {
        Ok(first) => prove(graph, problem, &first, options, &mut body)?,
        Err(reason) => (Solution::infeasible(reason), 0),
    };
    let certificate = assemble(graph, problem, &solution, reductions, body);
    solution.elapsed = start.elapsed();
    Ok((solution, certificate))
}

/// `body` has so many reductions, and then the parts.
fn assemble(
    graph: &Graph,
    problem: &Problem,
    solution: &Solution,
    reductions: usize,
    body: Spool,
) -> Certificate {
    let (mut spool, claim) = (Spool::new(), claim::of(graph, problem, solution, reductions));
    spool.line(&Header { format: lines::NAME.into(), version: claim.version() });
    spool.line(&claim);
    spool.append(body);
    spool.end_list();
    Certificate(spool)
}

/// Writes the reductions, which it counts, and the parts.
fn prove(
    graph: &Graph,
    problem: &Problem,
    first: &[Vertex],
    options: &Options,
    spool: &mut Spool,
) -> Result<(Solution, usize), Error> {
    let (budget, simple) = (&options.budget(), &problem.simplified(graph));
    let mut reporter = Reporter::new(options, problem.amount(1), Instant::now());
    let reduces = !options.settings.is_bare && options.allows_lemmas();
    let (reduced, mut steps) = if reduces {
        shrink(graph, simple, budget)
    } else {
        (Cow::Borrowed(graph), Default::default())
    };
    let reductions = steps.take_lines().iter().map(|line| spool.line(line)).count();

    // A graph shrinks only where all its vertices are a solution.
    let first =
        if steps.is_empty() { graph.membership(first) } else { vec![true; reduced.order()] };
    let mut waiting_upper: usize =
        reduced.vertices().filter(|&v| first[v]).map(|v| simple.cost(v)).sum();
    let (mut tally, mut known, mut last_chance) = (Tally::default(), steps.saved(), None);
    tally.add_saved(steps.saved());

    let pieces = Piece::components(&reduced, simple, &first);
    for (waiting, piece) in (1..=pieces.len()).rev().zip(pieces) {
        waiting_upper -= piece.bounds.upper();
        let grace = || Budget { deadline: None, interrupt: None, ..budget.clone() }.at_most(GRACE);
        let quick = if budget.is_spent() { last_chance.get_or_insert_with(grace) } else { budget };
        let observe = &mut |engines| {
            let (lower, upper) = tally.bounds_with(std::slice::from_ref(&piece));
            reporter.report(engines, piece.bounds.level(), || (lower, upper + waiting_upper));
        };

        let (task, share) = (piece.task(options), &budget.shared_among(waiting));
        let (engine, proof) = part::prove(task, &piece.bounds, quick, share, observe);
        let (root, lower, evidence) = (piece.vertices[0], proof.lower, proof.evidence);
        spool.line(&lines::Part { root, lower, evidence });
        (proof.lists)(spool);
        tally.add_proved(&piece, lower, Some(engine));
        known += piece.bounds.known();
    }

    let mut solution = tally.into_solution(graph, problem, "presolve", |set| steps.lift(set))?;
    if known > solution.lower {
        let [known, lower] = [known, solution.lower].map(|units| problem.amount(units));
        let note = format!("the lower bound {known} is known, but only {lower} is certified");
        solution.notes.push(note);
    }
    Ok((solution, reductions))
}
