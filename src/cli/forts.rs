//! `zf forts`: the fort number, the fractional value and the minimal forts.

use std::io::{self, Write};
use std::time::Duration;

use super::args::{LimitArgs, ProblemArgs, StreamArgs};
use super::exit::{Exit, Failure};
use super::input::Input;
use super::listing;
use super::style::Style;
use super::text;
use crate::forcing::Problem;
use crate::graph::Graph;
use crate::parameters::{FortNumbers, fort_numbers, minimal_forts};

/// List the minimal forts, with the fort number and the fractional zero forcing number
///
/// Forts depend on --rule, --k and --rounds. The other conditions are about a set, and are refused.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zf forts data/ieee14.edg
  zf forts data/ieee118.edg --no-list
  nauty-geng -c 6 | zf forts - --rule skew --json")]
pub struct Args {
    #[command(flatten)]
    stream: StreamArgs,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limits: LimitArgs,
    /// Print one JSON object for each graph
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Give the two numbers only: a large graph has too many minimal forts to list
    #[arg(long, help_heading = "Output")]
    no_list: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let options = args.limits.options();
    // With no vertices this only checks the arguments, so that a stream fails once and early.
    fort_numbers(
        &Graph::from_edges(0, [])?,
        &args.problem.outline(args.stream.graphs.is_directed())?,
        &options,
    )?;
    let jobs = args.stream.jobs_for(&args.problem);
    let style = Style::json_if(args.json);
    listing::run(jobs, &options, args.limits.threads(), None, &[], |input, options, page| {
        let (graph, problem) = (&input.graph, args.problem.on(input)?);
        let within = |part: &dyn Fn(Duration) -> Duration| match args.limits.time_limit {
            Some(limit) => options.clone().time_limit(part(limit)),
            None => options.clone(),
        };
        // The numbers leave the list at least a quarter of the time.
        let first_part = within(&|limit| if args.no_list { limit } else { limit / 4 * 3 });
        let numbers = fort_numbers(graph, &problem, &first_part)?;
        page.notes.extend(numbers.notes.iter().cloned());
        let exit = Exit::of(numbers.status);

        let report =
            input.report().fort_numbers(&numbers).with_some("graph6", input.text.as_deref());
        let mut bytes = Vec::new();
        match (args.json, args.no_list) {
            (true, true) => report.write_json(&mut bytes),
            (true, false) => page.open_json(&report, "forts")?,
            (false, _) => write_text(&mut bytes, input, &problem, &numbers)?,
        }
        page.out.write_all(&bytes)?;
        if args.no_list {
            return Ok(exit);
        } else if !args.json {
            writeln!(page.out, "  minimal forts:")?;
        }
        let options = within(&|limit| limit.saturating_sub(numbers.elapsed));
        let listed = page.list(style, ["minimal fort", "minimal forts"], |entries| {
            minimal_forts(graph, &problem, &options, |fort| entries.set(graph, fort))
        })?;
        Ok(exit.max(listed))
    })
}

fn write_text(
    out: &mut Vec<u8>,
    input: &Input,
    problem: &Problem,
    numbers: &FortNumbers,
) -> io::Result<()> {
    fn value<T: PartialEq + std::fmt::Display>(lower: T, upper: T) -> String {
        if lower == upper {
            lower.to_string()
        } else {
            format!("from {lower} to {upper} (bounded, not proved)")
        }
    }
    text::heading(out, input)?;
    let fractional = value(numbers.fractional_lower, numbers.fractional_upper);
    writeln!(out, "  fractional {}: {fractional}", problem.number_name())?;
    writeln!(out, "  fort number: {}", value(numbers.packing.len(), numbers.fort_number_upper))?;
    if !numbers.packing.is_empty() {
        writeln!(out, "  disjoint forts:")?;
    }
    numbers
        .packing
        .iter()
        .try_for_each(|fort| writeln!(out, "    {}", text::set(&input.graph, fort)))
}
