//! A solve that leaves evidence.
//!
//! First an ordinary solve looks for a set, by any means, since a set is its own evidence. Then
//! provers race for the lower bound on each component of the unreduced graph. They are exact, so
//! the first solve need not finish: what it leaves open, they close.

mod part;
#[cfg(test)]
mod tests;

use std::time::Instant;

use super::writer::Certificate;
use crate::config::certificate::{GRACE, LONGEST_START};
use crate::engines::{Method, Task};
use crate::error::Error;
use crate::evidence::Spool;
use crate::evidence::lines::{self, Claim, Header};
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::run::Budget;
use crate::solve::{Options, Piece, Reporter, Solution, Status, Tally};

/// What a claim can state, and the verifier knows.
pub(super) const COVERS: Features =
    Features::SHAPES.and(&[WhiteForcers, Batches, Domination, WhiteComponents, Rounds]);

/// As [`crate::solve`], with a certificate of exactly the bounds that it returns.
///
/// The limits cover the writing too. Reductions and symmetry only help to find the set, so under a
/// limit the lower bound can be weaker than a plain solve's, and then a note says so.
///
/// # Errors
/// As [`crate::solve`], and [`Error::Unsupported`] for a problem that no certificate can state.
/// A failure to spool the evidence shows in [`super::Writer::add`].
pub fn solve(
    graph: &Graph,
    problem: &Problem,
    options: &Options,
) -> Result<(Solution, Certificate), Error> {
    if let Some(feature) = COVERS.first_uncovered(problem) {
        return Err(Error::Unsupported(format!(
            "a certificate cannot state a problem with `{feature}`"
        )));
    }

    let (start, budget, problem) = (Instant::now(), options.budget(), problem.normalised());
    let first = crate::solve::solve(graph, &problem, &first_options(options))?;
    let mut parts = Spool::new();
    let mut solution = match first.status {
        Status::Infeasible => first,
        _ => prove(graph, &problem, first, options, &budget, start, &mut parts)?,
    };
    let certificate = assemble(graph, problem, &solution, parts);
    solution.elapsed = start.elapsed();
    Ok((solution, certificate))
}

fn assemble(graph: &Graph, problem: Problem, solution: &Solution, parts: Spool) -> Certificate {
    let mut spool = Spool::new();
    spool.line(&Header { format: lines::NAME.into(), version: lines::VERSION });
    spool.line(&claim(graph, problem, solution));
    spool.append(parts);
    spool.end_list();
    Certificate(spool)
}

/// The provers are slower than the engines, so they get most of the time.
fn first_options(options: &Options) -> Options {
    let share = options.time_limit.map(|limit| limit / 3);
    let longest = (options.settings.method == Method::Auto).then_some(LONGEST_START);
    Options { time_limit: share.into_iter().chain(longest).min(), ..options.clone() }
}

fn prove(
    graph: &Graph,
    problem: &Problem,
    first: Solution,
    options: &Options,
    budget: &Budget,
    start: Instant,
    spool: &mut Spool,
) -> Result<Solution, Error> {
    let member = graph.membership(first.set.as_deref().unwrap_or_default());
    let winner = (first.status == Status::Optimal).then_some(first.method);
    let (mut tally, mut reporter) =
        (Tally::default(), Reporter::new(options, problem.amount(1), start));
    tally.remarks = first.remarks();
    let (mut waiting_upper, mut last_chance) = (first.upper().unwrap_or(0), None);

    let pieces = Piece::components(graph, problem, &member);
    for (waiting, piece) in (1..=pieces.len()).rev().zip(pieces) {
        waiting_upper -= piece.bounds.upper();
        let grace = || Budget { deadline: None, interrupt: None, ..budget.clone() }.at_most(GRACE);
        let quick = if budget.is_spent() { last_chance.get_or_insert_with(grace) } else { budget };
        let observe = &mut |engines| {
            let (lower, upper) = tally.bounds_with(std::slice::from_ref(&piece));
            reporter.report(engines, || (lower, upper + waiting_upper));
        };

        let task = Task { winner, ..piece.task(options) };
        let (engine, proof) =
            part::prove(task, &piece.bounds, quick, &budget.shared_among(waiting), observe);
        spool.line(&lines::Part {
            root: piece.vertices[0],
            lower: proof.lower,
            evidence: proof.evidence,
        });
        (proof.lists)(spool);
        tally.add_proved(&piece, proof.lower, Some(engine));
    }

    let mut solution = tally.into_solution(graph, problem, first.method, |set| set)?;
    if first.lower > solution.lower {
        let (known, lower) = (first.lower, solution.lower);
        solution
            .notes
            .push(format!("the lower bound {known} is known, but only {lower} is certified"));
    }
    Ok(solution)
}

fn claim(graph: &Graph, problem: Problem, solution: &Solution) -> Claim {
    debug_assert!(COVERS.covers(&problem));
    let Problem { rule, k, connected, total, rounds, include, exclude, .. } = problem;
    Claim {
        graph: lines::digest(graph),
        labels: graph.vertices().map(|v| graph.label(v).into_owned()).collect(),
        rule: rule.name().into(),
        k,
        connected,
        total,
        rounds,
        include,
        exclude,
        lower: solution.lower,
        set: solution.set.clone(),
        forces: solution.forces.iter().map(|force| (force.from, force.to, force.round)).collect(),
    }
}
