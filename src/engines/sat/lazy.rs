//! One incremental solver that holds a model, and the lazy rows that complete it.

use fastrand::Rng;
use zeroforce_encodings::{Lit, Sink, Variables};

use super::core_guided::{Relaxation, minimise};
use super::model::Model;
use super::recorder::Recorder;
use super::reformulation::Reformulation;
use super::solver::{Context, Solver};
use crate::engines::common::cover::Constraint;
use crate::engines::common::forts::smallest_fort;
use crate::engines::common::separator::Separator;
use crate::engines::common::separator::complete;
use crate::forcing::separators::Separators;
use crate::forcing::{Features, FortFinder, Forts, Problem, Repair};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

pub(super) struct LazyModel<'a> {
    pub graph: &'a Graph,
    pub problem: &'a Problem,
    pub run: &'a Run,
    pub solver: Solver<'a>,
    pub variables: Variables,
    /// The lazy rows, if the caller wants them kept.
    pub rows: Option<Vec<Vec<Lit>>>,
    pub recorder: Option<Recorder>,
    finder: FortFinder,
    forts: Forts<'a>,
    separator: Option<Separator<'a>>,
    separators: Option<Separators<'a>>,
    repair: Repair<'a>,
    rng: Rng,
}

impl<'a> LazyModel<'a> {
    /// `None` if the run stops, or lacks the memory.
    pub(super) fn new(
        graph: &'a Graph,
        problem: &'a Problem,
        model: Model,
        context: &Context<'a>,
    ) -> Option<Self> {
        let (Context { settings, run, .. }, mut solver) = (context, context.solver(None));
        let variables = model.encode(graph, &problem.clone().connected(false), &mut solver, run)?;
        Some(Self {
            graph,
            problem,
            run,
            solver,
            variables,
            rows: None,
            recorder: None,
            finder: settings.forts,
            forts: Forts::new(graph, problem),
            separator: (settings.forts == FortFinder::Minimal)
                .then(|| Separator::new(graph, problem)),
            separators: problem.connected.then(|| Separators::new(graph, problem)),
            repair: Repair::new(graph, problem),
            rng: run.rng(),
        })
    }

    /// The plain soft constraints: each vertex stays out of the set.
    pub(super) fn stay_out(&self) -> Vec<Lit> {
        self.variables.set().iter().map(|&member| !member).collect()
    }

    /// Runs a core-guided search that counts the members, or their costs.
    pub(super) fn minimise_members(&mut self) {
        let (softs, costs) = (self.stay_out(), self.graph.vertices().map(|v| self.problem.cost(v)));
        let mut reformulation = Reformulation::weighted(costs);
        minimise(self, &mut reformulation, &softs);
    }

    /// Adds the rows that `recorder` has, and gives it the later ones.
    pub(super) fn resume(&mut self, recorder: Option<Recorder>) {
        recorder
            .iter()
            .flat_map(|recorder| &recorder.rows)
            .for_each(|(given, needed)| self.add_row(given, needed));
        self.recorder = recorder;
    }

    /// Adds the row "if all of `given` are in the set, then one of `needed` is".
    pub(super) fn add_row(&mut self, given: &[Vertex], needed: &[Vertex]) {
        let set = self.variables.set();
        let row: Vec<Lit> =
            given.iter().map(|&v| !set[v]).chain(needed.iter().map(|&v| set[v])).collect();
        self.solver.add(&row);
        self.solver.lazy_clauses += 1;
        self.recorder
            .iter_mut()
            .for_each(|recorder| recorder.rows.push((given.into(), needed.into())));
        if let Some(rows) = &mut self.rows {
            rows.push(row);
        }
    }

    /// Some forts that `set` misses, or none if it finishes.
    fn missed_forts(&mut self, set: &[Vertex], rng: &mut Rng) -> Vec<Vec<Vertex>> {
        let Self { graph, problem, run, .. } = *self;
        if let Some(separator) = &mut self.separator {
            // A fort that must be met several times is met outside the few members that it has.
            let (broken, member) =
                (separator.broken_rows(set, rng, &|| run.stopped()), graph.membership(set));
            let outside =
                |own: Constraint| own.columns.into_iter().filter(|&v| !member[v]).collect();
            return broken.into_iter().map(outside).collect();
        }
        let Some(complement) = self.forts.complement(set) else { return Vec::new() };
        let fort = match self.finder {
            FortFinder::Complement => Some(complement),
            // A fort of the rule is one under any condition. A set that is only too slow misses none.
            FortFinder::Minimum if Features::RULES.union(Features::CONDITIONS).covers(problem) => {
                smallest_fort(graph, &problem.rule_alone(), set, 1..graph.order() + 1, run).1
            }
            FortFinder::Minimum | FortFinder::Minimal => None,
        };
        fort.map_or_else(|| self.forts.disjoint(set, rng, &|| run.stopped()), |fort| vec![fort])
    }

    /// Adds rows that rule out `set`, unless it is a solution. Returns whether it is seen to be one, and a
    /// superset that meets the new forts.
    pub(super) fn separate(&mut self, set: &[Vertex]) -> (bool, Vec<Vertex>) {
        let cuts =
            self.separators.as_mut().map(|cuts| cuts.violated_by(set, &|| self.run.stopped()));
        let mut grown = set.to_vec();
        let (graph, problem, run, mut rng) = (self.graph, self.problem, self.run, self.rng.fork());
        let missed = |set: &[Vertex], rng: &mut Rng| {
            self.missed_forts(set, rng).into_iter().map(Constraint::once).collect()
        };
        let forts = complete(graph, problem, &mut grown, &mut rng, missed, run);
        forts.iter().for_each(|fort| self.add_row(&[], &fort.columns));
        let cuts = cuts.unwrap_or_default();
        cuts.iter().for_each(|cut| self.add_row(&cut.ends, &cut.separator));
        (forts.is_empty() && cuts.is_empty() && !run.stopped(), grown)
    }
}

impl<'a> Relaxation<'a> for LazyModel<'a> {
    fn solver(&mut self) -> &mut Solver<'a> {
        &mut self.solver
    }

    fn accept(&mut self) -> bool {
        let set = self.solver.chosen(self.variables.set());
        let (solves, grown) = self.separate(&set);
        if solves {
            self.run.offer(&set);
        }
        if let Some(repaired) =
            self.repair.solution_near(grown, &mut self.rng, &|| self.run.stopped())
        {
            self.run.offer(&repaired);
        }
        solves
    }

    fn keep(&mut self, reformulation: &Reformulation) {
        self.recorder.iter_mut().for_each(|recorder| recorder.keep(reformulation, false));
    }

    fn raise(&mut self, lower: usize) -> bool {
        self.run.raise(lower);
        lower < self.run.upper()
    }
}
