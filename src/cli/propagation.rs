//! `zf propagation`: the least and the most rounds over the minimum sets.

use std::io::{self, Write};

use super::args::{LimitArgs, ProblemArgs, SolverArgs, StreamArgs};
use super::exit::{Exit, Failure};
use super::input::Input;
use super::output;
use super::stream;
use super::style::Style;
use super::text;
use crate::forcing::Problem;
use crate::parameters::{Extreme, PropagationTime, propagation_time};
use crate::solve::Status;

/// Find the least and the most rounds that a minimum forcing set needs
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zf propagation data/ieee30.edg
  nauty-geng -c 6 | zf propagation - --rule psd --json")]
pub struct Args {
    #[command(flatten)]
    stream: StreamArgs,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    limits: LimitArgs,
    /// Print one JSON object for each graph
    #[arg(long, help_heading = "Output")]
    json: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    args.solver.method.require(&args.problem.outline(args.stream.graphs.is_directed())?)?;
    stream::run(
        args.stream.jobs_for(&args.problem),
        &args.solver.options(&args.limits),
        args.limits.threads(),
        |input, options, results| {
            let problem = args.problem.on(input)?;
            let time = propagation_time(&input.graph, &problem, options)?;
            results.remark(input, &time.solution);
            results.notes.extend(input.about(&time.listing.notes));

            let report = input.solved(&time.solution).propagation(&time);
            let text = |out: &mut _| write_text(out, input, &problem, &time);
            Style::json_if(args.json).write(&mut results.value, &report, &[], text)?;
            Ok(Exit::of(time.status))
        },
        |bytes: Vec<u8>| output::print(&bytes),
    )
}

fn write_text(
    out: &mut Vec<u8>,
    input: &Input,
    problem: &Problem,
    time: &PropagationTime,
) -> io::Result<()> {
    let PropagationTime { solution, listing, .. } = time;
    let Some((least, most)) = time.least.as_ref().zip(time.most.as_ref()) else {
        text::solution(out, input, problem, solution)?;
        if solution.status == Status::Bounded {
            writeln!(out, "  propagation time: unknown, since no set is proved to be minimum")?;
        }
        return Ok(());
    };
    text::value(out, input, &problem.number_name(), (solution.lower, solution.upper()), solution)?;
    let hedge = if listing.complete { "" } else { "at least " };
    writeln!(out, "  minimum sets: {hedge}{}", listing.count)?;
    for (word, hedge, end) in [("least", "at most", least), ("most", "at least", most)] {
        let Extreme { rounds, set, .. } = end;
        let value =
            if end.proved { rounds.to_string() } else { format!("{hedge} {rounds} (not proved)") };
        writeln!(out, "  {word} propagation time: {value}, by {}", text::set(&input.graph, set))?;
    }
    Ok(())
}
