//! `zf convert`: graphs from one format to another.

use std::io::Write;
use std::path::PathBuf;

use super::args::{GraphArgs, output_format, writable_format};
use super::exit::{Exit, Failure};
use super::input::Source;
use super::messages;
use super::output;
use super::stream::Jobs;
use crate::formats::Format;

/// Write graphs in another format
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zf convert data/karate.edg --to graph6
  zf convert case118.m -o grid.graphml")]
pub struct Args {
    /// The format [default: FILE's]
    #[arg(long, value_name = "FORMAT", value_parser = writable_format())]
    #[arg(required_unless_present = "output")]
    to: Option<Format>,
    /// Write to FILE
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    graphs: GraphArgs,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let path = args.output.as_deref();
    let format = output_format(args.to, path)
        .ok_or_else(|| Failure::new("the output's name does not say its format: use --to"))?;
    let mut jobs =
        Jobs::new(args.graphs.sources().into_iter().map(Source::keeping_loops).collect());
    // Made at the first graph, so that a bad input does not cost the file's old content.
    let mut out = None;
    let (mut exit, mut notes, mut bytes) = (Exit::Proved, Vec::new(), Vec::new());
    while let Some(input) = jobs.next_input(&mut notes) {
        notes.drain(..).for_each(messages::note);
        let input = match input {
            Ok(input) => input,
            Err(failure) => {
                exit = failure.report();
                continue;
            }
        };
        if !format.holds_many() && jobs.next_input(&mut notes).transpose()?.is_some() {
            let cause = "holds one graph, and there are several: use graph6, sparse6, gml or json";
            return Err(Failure::new(format!("{format} {cause}")));
        }
        bytes.clear();
        let losses = format.write_as(&input.graph, input.directed, &mut bytes);
        input
            .about(&losses.map_err(|e| Failure::new(e).about(&input.name))?)
            .for_each(messages::note);
        let out = match &mut out {
            Some(out) => out,
            None => out.insert(output::create(path)?),
        };
        out.write_all(&bytes)?;
        if !jobs.is_ready() {
            out.flush()?;
        }
    }
    out.map(|mut out| out.flush()).transpose()?;
    Ok(exit)
}
