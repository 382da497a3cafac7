//! `zf verify`: what a certificate proves, if it is right.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use super::args::{GraphArgs, LimitArgs, ProblemArgs};
use super::exit::{Exit, Failure, interrupt};
use super::input::Input;
use super::messages;
use super::output;
use super::stream::Jobs;
use super::text;
use crate::certificate::{Reader, Verified, VerifyError};
use crate::forcing::Problem;
use crate::formats::read_graph;
use crate::graph::Graph;
use crate::solve::Status;

/// Check a certificate from `zf solve --certificate`, and say what it proves
#[derive(clap::Args)]
#[command(allow_missing_positional = true)]
#[command(
    after_help = "The certificate states its own problem. With any of the Problem flags it must be \
exactly that one, so --rule standard alone asks for plain zero forcing. Give --directed, --reverse and \
--loops as they were given to the solve, since they are part of the graph.

Examples:
  zf solve data/ieee300.edg --certificate ieee300.cert
  zf verify data/ieee300.edg ieee300.cert"
)]
pub struct Args {
    #[command(flatten)]
    graphs: GraphArgs,
    /// The file, with one certificate for each graph in the same order
    #[arg(help_heading = None::<&str>)]
    certificate: PathBuf,
    #[command(flatten)]
    problem: Option<ProblemArgs>,
    #[command(flatten)]
    limits: LimitArgs,
    /// Reject a certificate that rests on more than the definition
    #[arg(long, help_heading = None::<&str>)]
    no_lemmas: bool,
    /// Print one JSON object for each graph
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Leave each formula and its VeriPB proof in FOLDER, for another checker
    #[arg(long, value_name = "FOLDER", help_heading = "Output")]
    export: Option<PathBuf>,
}

/// What was proved, or why the certificate is rejected.
type Verdict = Result<Verified, String>;

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let directed = args.graphs.is_directed();
    args.problem.as_ref().map(|problem| problem.outline(directed)).transpose()?;
    let about_file =
        |error: &dyn std::fmt::Display| Failure::new(error).about(args.certificate.display());
    let mut reader = Reader::new(File::open(&args.certificate).map_err(|e| about_file(&e))?);
    if let Some(folder) = &args.export {
        std::fs::create_dir_all(folder).map_err(|e| Failure::new(e).about(folder.display()))?;
        reader = reader.export(folder);
    }
    let sources = args.problem.as_ref().map(|problem| args.graphs.sources_for(problem));
    let (mut jobs, mut notes) =
        (Jobs::new(sources.unwrap_or_else(|| args.graphs.sources())), Vec::new());
    let is_swapped = || args.certificate.is_file() && read_graph(&args.certificate).is_ok();
    let mut next = match jobs.next_input(&mut notes).transpose() {
        Err(Failure::Message(cause)) if is_swapped() => {
            return Err(Failure::new(format!(
                "{cause}; give the graph first, and the certificate last"
            )));
        }
        next => next?,
    };
    if next.is_none() {
        return Err(Failure::new("there is no graph"));
    }
    let mut exit = Exit::Proved;
    while let Some(input) = next {
        next = jobs.next_input(&mut notes).transpose()?;
        notes.drain(..).for_each(messages::note);
        let expected = args.problem.as_ref().map(|problem| problem.on(&input)).transpose()?;
        let verdict = match verify(&mut reader, &input, expected, next.is_none(), args) {
            Ok(verified) => Ok(verified),
            Err(VerifyError::Rejected(reason)) => Err(reason),
            Err(_) if interrupt().is_triggered() => return Ok(Exit::Interrupted),
            Err(error) => return Err(about_file(&error)),
        };
        let report = input.report().verification(&verdict);
        output::verdict(args.json, &report, |out| describe(out, &input, &verdict))?;
        match verdict {
            Ok(Verified { status: Status::Bounded, .. }) => exit = Exit::Bounded,
            Ok(_) => {}
            Err(_) => return Ok(Exit::Rejected),
        }
    }
    Ok(exit)
}

fn verify(
    reader: &mut Reader,
    input: &Input,
    expected: Option<Problem>,
    is_last: bool,
    args: &Args,
) -> Result<Verified, VerifyError> {
    let graph = &input.graph;
    let verified = reader.verify(graph, &args.limits.options().lemmas(!args.no_lemmas))?;
    let is_other = expected.is_some_and(|problem| problem != verified.problem);
    let reason = if is_other || input.directed != verified.problem.directed {
        format!("the certificate is for another problem: the {}", name(graph, &verified.problem))
    } else if is_last && !reader.is_finished()? {
        "the file goes on after the certificate of the last graph".into()
    } else {
        return Ok(verified);
    };
    Err(VerifyError::Rejected(reason))
}

/// The number that the problem asks for, with its restraints.
fn name(graph: &Graph, problem: &Problem) -> String {
    let mut name = problem.number_name();
    for (word, list) in [("including", &problem.include), ("excluding", &problem.exclude)] {
        if !list.is_empty() {
            name += &format!(", {word} {}", text::set(graph, list));
        }
    }
    name
}

fn describe(out: &mut Vec<u8>, input: &Input, verdict: &Verdict) -> std::io::Result<()> {
    text::heading(out, input)?;
    let Verified { problem, lower, set, evidence, lemmas, .. } = match verdict {
        Ok(verified) => verified,
        Err(reason) => return writeln!(out, "  rejected: {}", messages::printable(reason)),
    };
    let name = name(&input.graph, problem);
    let Some(set) = set else { return writeln!(out, "  verified: {name}: infeasible") };
    let lower = problem.amount(*lower);
    match problem.amount(problem.value(set)) {
        upper if upper == lower => writeln!(out, "  verified: {name}: {lower} (optimal)")?,
        upper => writeln!(out, "  verified: {name}: from {lower} to {upper} (bounded)")?,
    }
    writeln!(out, "  set: {}", text::set(&input.graph, set))?;
    if !evidence.is_empty() {
        writeln!(out, "  lower bound by: {}", evidence.join(", "))?;
        writeln!(
            out,
            "  lemmas: {}",
            if lemmas.is_empty() { "none".into() } else { lemmas.join(", ") }
        )?;
    }
    Ok(())
}
