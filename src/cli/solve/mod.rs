//! `zf solve`: a smallest forcing set for each graph.

mod certificates;
mod filter;
mod resume;
pub(super) mod summary;
pub(super) mod value;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::args::{LimitArgs, ProblemArgs, SolverArgs, StreamArgs, seconds};
use super::exit::{Exit, Failure, interrupt};
use super::files::Files;
use super::input::Input;
use super::messages;
use super::output;
use super::stream::{self, Append, ProgressLine, Results};
use super::style::{Style, StyleArgs};
use super::{placement, text};
use crate::certificate::{self, Certificate};
use crate::checkpoint;
use crate::forcing::{Feature, Problem};
use crate::pmu::{Placement, Preference, place};
use crate::solve::{Options, Solution, solve};
use certificates::Certificates;
use filter::Condition;
use resume::{Scope, Store};
use summary::Summary;
use value::Value;

/// Find a smallest forcing set, and prove that it is one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zf solve data/ieee118.edg
  zf solve data/karate.edg --connected --time-limit 60 --json
  nauty-geng -c 8 | zf solve - --summary
  nauty-geng -c 8 | zf solve - --where 'z>=6' | nauty-countg
  zf solve hard.g6 --checkpoint hard.zfc --time-limit 23h
  zf solve graphs.g6 --shard 3/100 -o part3.jsonl --resume")]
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
    /// List and count every minimum set
    #[arg(long, help_heading = "Output", conflicts_with_all = ["summary", "conditions", "resume", "certificate"])]
    all: bool,
    /// Print only how many graphs had each value
    #[arg(long, help_heading = "Output")]
    summary: bool,
    /// Print the graph6 of the graphs that are proved to match, such as z=3 or 'z>=5,m<20'
    #[arg(long = "where", value_name = "CONDITION", value_delimiter = ',')]
    #[arg(help_heading = "Output")]
    conditions: Vec<Condition>,
    /// Write to FILE; the extensions .json, .jsonl and .csv choose the style
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Keep the results that FILE has, and go on after them
    #[arg(long, requires = "output", help_heading = "Output")]
    resume: bool,
    /// Write a proof of each result to PATH, for zf verify
    #[arg(long, value_name = "PATH", conflicts_with_all = ["shard", "resume"])]
    #[arg(help_heading = "Output")]
    certificate: Option<PathBuf>,
    /// Let the certificate rest on the definition alone, which is often far slower
    #[arg(long, requires = "certificate", help_heading = "Output")]
    no_lemmas: bool,
    /// Save the work on one graph in FILE, and go on from there if it exists
    #[arg(long, value_name = "FILE", help_heading = "Long runs")]
    #[arg(conflicts_with_all = ["all", "certificate", "shard", "resume"])]
    checkpoint: Option<PathBuf>,
    /// Write a line of progress to standard error this often [default with --checkpoint, if that is no terminal: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Long runs")]
    progress: Option<Duration>,
}

/// What some consecutive graphs gave.
#[derive(Default)]
struct Piece {
    /// Rows for the file that can be resumed.
    stored: Vec<u8>,
    shown: Vec<u8>,
    counted: Vec<Value>,
    certificates: Vec<Certificate>,
}

impl Append for Piece {
    fn append(&mut self, later: &mut Self) {
        self.stored.append(&mut later.stored);
        self.shown.append(&mut later.shown);
        self.counted.append(&mut later.counted);
        self.certificates.append(&mut later.certificates);
    }
}

/// What is done with each result.
struct Plan<'a> {
    args: &'a Args,
    scope: Scope,
    columns: Vec<&'static str>,
    stored_columns: Vec<&'static str>,
    /// The style of the file that can be resumed, which gets every result.
    stored: Option<Style>,
    /// The style of the summary, or of the reports on the graphs that match.
    shown: Style,
    /// The checkpoint, if it is left to say what becomes of the directions.
    checkpoint: Option<&'a Path>,
}

/// With a `preference`, it is `zf pmu`.
pub fn run(
    args: &Args,
    preference: Option<Preference>,
    files: &mut Files,
) -> Result<Exit, Failure> {
    args.solver.method.require(&args.problem.outline(args.stream.graphs.is_directed())?)?;
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    if args.resume && path.is_none() {
        return Err(Failure::new("--resume needs a file, and not standard output"));
    }
    let mut certificates = Certificates::create(args.certificate.as_deref())?;
    let plan = Plan::new(args, Scope { shard: args.stream.shard(), preference }, path);
    let mut jobs = args.stream.jobs_for(&args.problem);
    if plan.checkpoint.is_some() {
        jobs = jobs.for_stored();
    }
    if args.all {
        let (options, threads) = (args.solver.options(&args.limits), args.limits.threads());
        let style = plan.stored.unwrap_or(plan.shown);
        return super::all::run(jobs, &args.problem, &options, threads, style, path);
    }
    let mut options = args.solver.options(&args.limits).lemmas(!args.no_lemmas);
    if let Some(path) = &args.checkpoint {
        if path.as_os_str() == "-" {
            return Err(Failure::new("--checkpoint needs a file, and not standard output"));
        } else if jobs.has_several() {
            return Err(Failure::new(
                "--checkpoint takes one graph; for many, use -o with --resume",
            ));
        }
        options = options.checkpoint(path);
    }
    let mut store = path
        .zip(plan.stored)
        .map(|(p, style)| Store::open(p, style, args.resume, files))
        .transpose()?;
    let mut file = path.filter(|_| store.is_none()).map(|p| output::create(Some(p))).transpose()?;
    let mut show = |bytes: &[u8]| match &mut file {
        Some(file) => Ok(file.write_all(bytes).and_then(|()| file.flush())?),
        None => output::print(bytes),
    };
    if plan.shows_reports() {
        show(&plan.shown.header(&plan.columns))?;
    }

    let mut summary = Summary::default();
    let mut exit = Exit::Proved;
    if let Some(store) = &mut store {
        exit = store.replay(&mut jobs, &args.problem, plan.scope, |input, problem, value| {
            let mut results = Results::default();
            plan.select(input, problem, value, &mut results)?;
            results.notes.iter().for_each(messages::note);
            summary.add(&results.value.counted);
            show(&results.value.shown)
        })?;
    }
    let streamed = stream::run_showing(
        ProgressLine::logging(args.progress, args.checkpoint.is_some()),
        jobs,
        &options,
        args.limits.threads(),
        |input, options, results| plan.solve(input, options, results),
        |piece: Piece| {
            store.as_mut().map(|store| store.append(&piece.stored)).transpose()?;
            summary.add(&piece.counted);
            // A result is shown even if its certificate cannot be written, and the other way round.
            let shown = show(&piece.shown);
            certificates.add(piece.certificates).and(shown)
        },
    );
    let streamed = certificates.finish().and(streamed)?;
    if args.summary {
        show(&summary.render(plan.shown)?)?;
    }
    Ok(exit.max(streamed))
}

impl<'a> Plan<'a> {
    fn new(args: &'a Args, scope: Scope, path: Option<&Path>) -> Self {
        let asked = args.style.style();
        let for_file =
            if asked == Style::Text { path.map_or(asked, Style::of_file) } else { asked };
        let is_every_result = !args.summary && args.conditions.is_empty();
        let (stored, shown) = match for_file {
            Style::Text if args.resume => (Some(Style::Json), asked),
            _ if args.resume => (Some(for_file), asked),
            Style::Json | Style::Csv if path.is_some() && is_every_result => {
                (Some(for_file), asked)
            }
            _ => (None, for_file),
        };
        Self {
            args,
            scope,
            columns: scope.columns(),
            stored_columns: scope.stored_columns(),
            stored,
            shown,
            checkpoint: args.checkpoint.as_deref().filter(|path| {
                args.stream.graphs.read.directed().is_none()
                    && checkpoint::stored_identity(path).is_some()
            }),
        }
    }

    /// Whether a graph that matches is shown as a report, and not as graph6 or in a count.
    fn shows_reports(&self) -> bool {
        let shows_graph6 = !self.args.conditions.is_empty() && self.shown == Style::Text;
        self.stored.is_none() && !self.args.summary && !shows_graph6
    }

    /// The input with the directions that the checkpoint has.
    fn as_checkpointed(&self, input: &Input, path: &Path) -> Option<Input> {
        let (kept, reversed) = (&input.graph, &input.graph.clone().reversed());
        let ways = [(kept, input.directed), (kept, !input.directed), (reversed, true)].into_iter();
        ways.map(|(graph, directed)| Input { graph: graph.clone(), directed, ..input.clone() })
            .find(|input| {
                let problem = self.args.problem.on(input).ok();
                problem.and_then(|problem| checkpoint::is_for(path, &input.graph, &problem))
                    == Some(true)
            })
    }

    fn solve(
        &self,
        input: &Input,
        options: &Options,
        results: &mut Results<Piece>,
    ) -> Result<Exit, Failure> {
        let stored = self.checkpoint.and_then(|path| self.as_checkpointed(input, path));
        if let Some(stored) = stored.as_ref().filter(|stored| stored.directed != input.directed) {
            let verb = if stored.directed { "keeps" } else { "drops" };
            results.notes.extend(input.about(&[format!("the checkpoint {verb} the directions")]));
        }
        let input = stored.as_ref().unwrap_or(input);
        let (graph, problem) = (&input.graph, self.args.problem.on(input)?);
        let solution = if self.args.certificate.is_some() {
            let (solution, proof) = certificate::solve(graph, &problem, options)?;
            results.value.certificates.push(proof);
            solution
        } else if let Some(preference) = self.scope.preference {
            let placement = place(graph, &problem, preference, options)?;
            return self.deliver(input, &problem, &placement.solution, Some(&placement), results);
        } else {
            solve(graph, &problem, options)?
        };
        let placement =
            self.scope.preference.map(|_| Placement::of(graph, &problem, solution.clone(), None));
        self.deliver(input, &problem, &solution, placement.as_ref(), results)
    }

    fn deliver(
        &self,
        input: &Input,
        problem: &Problem,
        solution: &Solution,
        placement: Option<&Placement>,
        results: &mut Results<Piece>,
    ) -> Result<Exit, Failure> {
        results.remark(input, solution);
        let exit = Exit::of(placement.map_or(solution.status, |placement| placement.status));
        let report = || match placement {
            Some(placement) => input.solved(solution).placement(&input.graph, problem, placement),
            None => input.solved(solution),
        };
        let text = |out: &mut _| match placement {
            Some(found) => placement::report(out, input, problem, found),
            None => text::solution(out, input, problem, solution),
        };

        if let Some(style) = self.stored {
            let is_cut = exit == Exit::Bounded && interrupt().is_triggered();
            let report = report().with("resume", resume::mark(input, problem, self.scope, is_cut));
            style.write(&mut results.value.stored, &report, &self.stored_columns, text)?;
        }
        if self.select(input, problem, Value::of(solution), results)? && self.shows_reports() {
            self.shown.write(&mut results.value.shown, &report(), &self.columns, text)?;
        }
        Ok(exit)
    }

    /// Applies `--where` and `--summary`, and says whether the graph is proved to match.
    fn select(
        &self,
        input: &Input,
        problem: &Problem,
        value: Value,
        results: &mut Results<Piece>,
    ) -> Result<bool, Failure> {
        let conditions = &self.args.conditions;
        let matches = filter::decide(conditions, input, value, problem.amount(1));
        if matches.is_none() {
            let name = &input.name;
            results.notes.push(format!("{name}: left out, since {value} does not settle --where"));
        } else if matches == Some(true) && self.args.summary {
            results.value.counted.push(value);
        } else if matches == Some(true) && !conditions.is_empty() && !self.shows_reports() {
            input.write_graph6(&mut results.value.shown, problem.has(Feature::Loops))?;
        }
        Ok(matches == Some(true))
    }
}
