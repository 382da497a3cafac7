//! `zf throttle`: the least sum of a set's size and its rounds.

use std::io;

use super::args::{LimitArgs, ProblemArgs, SolverArgs, StreamArgs};
use super::exit::{Exit, Failure};
use super::input::Input;
use super::output;
use super::solve::summary::Summary;
use super::solve::value::Value;
use super::stream::{self, Results};
use super::style::StyleArgs;
use super::text;
use crate::forcing::Problem;
use crate::graph::Cost;
use crate::parameters::{Throttling, throttle};
use crate::report::SOLUTION_COLUMNS;

/// Find the throttling number: the least size plus rounds of a forcing set
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zf throttle data/ieee30.edg
  zf throttle data/ieee57.edg --rule power --json
  nauty-geng -c 8 | zf throttle - --summary")]
pub struct Args {
    #[command(flatten)]
    stream: StreamArgs,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    style: StyleArgs,
    /// Print only how many graphs had each value
    #[arg(long, help_heading = "Output")]
    summary: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let options = args.solver.options(&args.limits);
    // With no vertices this only checks the arguments, so that a stream fails once and early.
    throttle(
        &crate::graph::Graph::from_edges(0, [])?,
        &args.problem.outline(args.stream.graphs.is_directed())?,
        &options,
    )?;
    let style = args.style.style();
    if !args.summary {
        output::print(&style.header(SOLUTION_COLUMNS))?;
    }

    let mut summary = Summary::default();
    let exit = stream::run(
        args.stream.jobs_for(&args.problem),
        &options,
        args.limits.threads(),
        |input, options, results: &mut Results<Vec<(Value, Vec<u8>)>>| {
            let problem = args.problem.on(input)?;
            let throttling = throttle(&input.graph, &problem, options)?;
            results.remark(input, &throttling.solution);

            let mut out = Vec::new();
            if !args.summary {
                let report = input
                    .report()
                    .throttling(&throttling)
                    .with_some("graph6", input.text.as_deref());
                let text = |out: &mut _| write_text(out, input, &problem, &throttling);
                style.write(&mut out, &report, SOLUTION_COLUMNS, text)?;
            }
            let whole = |number: usize| Cost::from(number as u64);
            results.value.push((
                Value::from_bounds(whole(throttling.lower), throttling.upper.map(whole)),
                out,
            ));
            Ok(Exit::of(throttling.status))
        },
        |results: Vec<(Value, Vec<u8>)>| {
            let (values, reports): (Vec<_>, Vec<_>) = results.into_iter().unzip();
            summary.add(&values);
            output::print(&reports.concat())
        },
    )?;
    if args.summary {
        output::print(&summary.render(style)?)?;
    }
    Ok(exit)
}

fn write_text(
    out: &mut Vec<u8>,
    input: &Input,
    problem: &Problem,
    throttling: &Throttling,
) -> io::Result<()> {
    let Throttling { lower, upper, solution, .. } = throttling;
    let name = problem.number_name().replacen(" number", " throttling number", 1);
    let name = name.strip_prefix("zero forcing ").unwrap_or(&name);
    text::value(out, input, name, (*lower, *upper), solution)?;
    text::best_set(out, &input.graph, solution)
}
