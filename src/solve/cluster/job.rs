//! What a worker is asked, and what it answers. A job holds all that it needs but its input shards.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::engines::search::stint::Stint;
use crate::engines::search::wavefront::shards::{self, Outcome, Span, Step};
use crate::engines::search::wavefront::{Recipe, Stop};
use crate::engines::{ENGINES, Role, Settings, Spread, Task};
use crate::error::Error;
use crate::forcing::Problem;
use crate::graph::{Costs, Graph, Vertex};
use crate::run::{Bounds, Budget, Memo, Memos, Run};
use crate::solve::race::race;
use crate::solve::{Options, plan, solve_within};

/// Jobs are no stored format, so both ends must be one build.
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The graph and the problem, which every job of a solve has.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Statement {
    order: usize,
    /// With the loops.
    arcs: Vec<(Vertex, Vertex)>,
    problem: Problem,
    /// Its costs go apart, so that the bounds count the same units at both ends.
    units: Option<Vec<usize>>,
    /// The names of the method, the back end, the strategy, the fort finder and the facet check.
    settings: [String; 5],
    is_bare: bool,
}

impl Statement {
    pub(super) fn of(Task { graph, problem, settings, .. }: Task) -> Self {
        let arcs =
            graph.arcs_or_edges(problem.directed).chain(graph.loops().map(|v| (v, v))).collect();
        let units = problem.prices().map(|units| units.to_vec());
        let Settings { method, backend, strategy, forts, facets, is_bare, avoids_lemmas: _ } =
            settings;
        let settings =
            [method.name(), backend.name(), strategy.name(), forts.name(), facets.name()]
                .map(String::from);
        Self {
            order: graph.order(),
            arcs,
            problem: problem.clone().costs(None),
            units,
            settings,
            is_bare,
        }
    }

    fn unpacked(self) -> Result<(Graph, Problem, Settings), Error> {
        let graph = Graph::from_arcs(self.order, self.arcs)?.keeping(self.problem.directed, true);
        let [method, backend, strategy, forts, facets] = self.settings;
        let settings = Settings {
            method: method.parse()?,
            backend: backend.parse()?,
            strategy: strategy.parse()?,
            forts: forts.parse()?,
            facets: facets.parse()?,
            is_bare: self.is_bare,
            avoids_lemmas: false,
        };
        Ok((graph, self.problem.costs(self.units.map(Costs::whole)), settings))
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Job<S> {
    pub version: String,
    pub statement: S,
    pub lower: usize,
    pub best: Vec<Vertex>,
    pub seed: u64,
    pub time: Option<Duration>,
    pub work: Work,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Work {
    /// A step of Wavefront, on a span of so many levels. `sources` has the level of each input.
    Shards { recipe: Recipe, levels: usize, span: Span, step: Step, sources: Vec<usize> },
    /// These subtrees of this engine's walk.
    Subtrees(String, Stint),
    /// The solutions that have the first list, and avoid the second.
    Cube(Vec<Vertex>, Vec<Vertex>),
    /// The race of one machine, from these memos.
    Race(Vec<(String, String)>),
    /// The engines that only look for sets.
    Scout,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Reply {
    /// Whether the piece is searched to its end.
    pub is_done: bool,
    pub best: Vec<Vertex>,
    /// The bound for a cube or a race, and as much of it as is exact.
    pub lower: (usize, usize),
    pub path: Option<Vec<Stop>>,
    /// The bytes of its output shards.
    pub bytes: usize,
    /// The subtrees that are left.
    pub rest: Option<Stint>,
    pub memos: Vec<(String, String)>,
    pub bugs: Vec<String>,
}

/// Does a job within the limits of `options`, and returns its reply and its outputs. It has no
/// outputs if it did not finish, and such a missing input leaves it unfinished in turn.
///
/// # Errors
/// If the job is from another version, or a solve fails.
pub fn work(
    job: &[u8],
    inputs: &[Option<&[u8]>],
    options: &Options,
) -> Result<(Vec<u8>, Vec<Vec<u8>>), Error> {
    let job =
        serde_json::from_slice::<Job<Statement>>(job).ok().filter(|job| job.version == VERSION);
    let job = job.ok_or_else(|| {
        Error::Unsupported(format!("a worker has zeroforce {VERSION}, and the client has another"))
    })?;
    let (graph, problem, settings) = &job.statement.unpacked()?;

    let budget = Budget { seed: job.seed, ..options.budget() };
    let budget = &job.time.map_or(budget.clone(), |time| budget.at_most(time));
    let bounds = &Bounds::priced(problem.prices(), job.best);
    let task =
        Task { graph, problem, settings: *settings, lower: job.lower, upper: bounds.upper() };

    let (mut reply, mut outputs) = (Reply::default(), Vec::new());
    match job.work {
        Work::Shards { recipe, levels, span, step, sources } => {
            let shards: Option<Vec<_>> = sources
                .into_iter()
                .zip(inputs)
                .map(|(level, input)| Some((level, (*input)?)))
                .collect();
            let run = Run::new(budget, bounds, "wavefront");
            match shards.map(|own| {
                shards::take_step((graph, problem, &recipe), (levels, span, &step), &own, &run)
            }) {
                Some(Outcome::Done(shards)) => (reply.is_done, outputs) = (true, shards),
                Some(Outcome::Path(path)) => reply.path = Some(path),
                Some(Outcome::Unfinished) | None => {}
            }
        }
        Work::Subtrees(name, stint) => walk(&task, &name, stint, (bounds, budget), &mut reply),
        Work::Cube(include, exclude) => {
            let cube = problem.clone().include(include).exclude(exclude);
            let options = Options { settings: *settings, ..Options::new() }.method(
                Some(settings.method).filter(|method| method.serves(&cube)).unwrap_or_default(),
            );
            let solution = solve_within(graph, &cube, job.lower..task.upper, &options, budget)?;
            reply.lower = solution
                .set
                .as_ref()
                .map_or((usize::MAX, usize::MAX), |_| (solution.lower, solution.exact_lower));
            solution.set.iter().for_each(|set| _ = bounds.offer(set, "cubes"));
            reply.bugs = solution.bugs;
        }
        Work::Race(kept) => race_from(task, kept, (bounds, budget), &mut reply),
        Work::Scout => {
            let mut entrants = plan::entrants(task);
            entrants.retain(|entrant| entrant.engine.role == Role::Heuristic);
            bounds.raise(job.lower, true, "presolve");
            race(entrants, bounds, budget, &mut |_| ());
        }
    }

    reply.bugs.extend(bounds.remarks().bugs);
    (reply.best, reply.bytes) = (bounds.best(), outputs.iter().map(Vec::len).sum());
    Ok((serde_json::to_vec(&reply).expect("it is plain data"), outputs))
}

/// The engine takes the stint for its whole walk, so its bound says only that the stint is empty.
fn walk(
    task: &Task,
    name: &str,
    stint: Stint,
    (bounds, budget): (&Bounds, &Budget),
    reply: &mut Reply,
) {
    let mut engines = ENGINES.iter().filter(|engine| engine.spread == Spread::Subtrees);
    let engine = engines.find(|engine| engine.name() == name).expect("both ends have one table");
    bounds.raise(stint.size, true, engine.name());
    bounds.settle_for(stint.size + 1);
    bounds.keep_in(Memos::default());

    let run = Run::new(budget, bounds, engine.name());
    stint.remember(&run);
    run.guard(|run| (engine.solve)(task, run));
    (reply.is_done, reply.rest) = (bounds.lower() > stint.size, Stint::recall(&run));
}

fn race_from(
    task: Task,
    kept: Vec<(String, String)>,
    (bounds, budget): (&Bounds, &Budget),
    reply: &mut Reply,
) {
    let memos = Memos::default();
    kept.into_iter().for_each(|(key, text)| memos.put(&key, Memo::Json(text.into())));
    bounds.raise(task.lower, true, "presolve");
    bounds.keep_in(memos.clone());

    race(plan::entrants(task), bounds, budget, &mut |_| ());
    // With time to spare, every engine has given up.
    reply.is_done = !budget.is_spent();
    (reply.lower, reply.memos) = ((bounds.lower(), bounds.exact_lower()), texts(&memos));
}

/// The engines' memos that are short enough to travel.
pub(super) fn texts(memos: &Memos) -> Vec<(String, String)> {
    let text = |(key, memo): (String, Memo)| match memo {
        Memo::Json(text) if key.starts_with("engines/") && !key.starts_with("engines/cluster/") => {
            Some((key, text.to_string()))
        }
        _ => None,
    };
    memos.copy().into_iter().filter_map(text).collect()
}
