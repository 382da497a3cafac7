//! `zf encode`: a model as a file for another solver.

use std::path::PathBuf;

use super::args::{GraphArg, LimitArgs, ProblemArgs, one_of};
use super::exit::{Exit, Failure, interrupt};
use super::messages;
use super::output;
use crate::engines::Facets;
use crate::export::{Model, Request, Target, encode};
use crate::forcing::FortFinder;
use crate::graph::Cost;

/// Write a model for a SAT, MaxSAT, pseudo-Boolean or MIP solver
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zf encode data/ieee14.edg --model order --to cnf --bound 4 -o ieee14.cnf
  zf encode data/ieee30.edg --connected --model separators --to lp -o ieee30.lp

Models:
  timestep, order and forts go to cnf, wcnf and opb
  infection, forts, extended, mtz and separators go to lp and mps")]
pub struct Args {
    /// The formulation
    #[arg(long, value_parser = one_of(Model::ALL, Model::name))]
    model: Model,
    /// The file format
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Target::ALL, Target::name))]
    to: Target,
    /// Allow only sets of at most K vertices, or with --costs, of cost at most K; cnf needs this
    #[arg(long, value_name = "K", required_if_eq("to", "cnf"))]
    bound: Option<Cost>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How the solve of a lazy integer program finds forts
    #[arg(long, default_value_t, value_parser = one_of(FortFinder::ALL, FortFinder::name))]
    forts: FortFinder,
    /// The facet check in that solve
    #[arg(long, default_value_t, value_parser = one_of(Facets::ALL, Facets::name))]
    facets: Facets,
    #[command(flatten)]
    graph: GraphArg,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let input = args.graph.read_for(&args.problem)?;
    let path = args.output.as_deref();
    let problem = args.problem.on(&input)?;
    if problem.costs.is_none() && args.bound.is_some_and(|bound| bound.as_whole().is_none()) {
        return Err(Failure::new("without --costs, --bound must be a whole number"));
    }
    let bound = args.bound.map(|bound| bound.in_units(problem.amount(1)));
    let request = Request::new(args.model, args.to).bound(bound);
    let options = args.limits.options().forts(args.forts).facets(args.facets);
    let encoding = match encode(&input.graph, &problem, &request, &options) {
        Err(_) if interrupt().is_triggered() => return Ok(Exit::Interrupted),
        encoding => encoding?,
    };
    encoding.write(output::create(path)?).map_err(|error| match path {
        Some(path) => Failure::from(error).about(path.display()),
        None => error.into(),
    })?;
    encoding.notes().iter().for_each(messages::note);
    Ok(match (encoding.is_complete(), interrupt().is_triggered()) {
        (true, _) => Exit::Proved,
        (false, false) => Exit::Bounded,
        (false, true) => Exit::Interrupted,
    })
}
