//! One incremental solver that holds a model, and the lazy rows that complete it.

use fastrand::Rng;
use zeroforce_encodings::{Lit, Sink, Variables};

use super::core_guided::{Relaxation, minimise};
use super::keeper::Keeper;
use super::minimum_fort::{self, MinimumForts};
use super::model::Model;
use super::reformulation::Reformulation;
use super::solver::{Context, Solver};
use crate::engines::cover::Row;
use crate::engines::separator::Separator;
use crate::forcing::separators::Separators;
use crate::forcing::{FortFinder, Forts, Problem, Repair};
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
    /// A core-guided search gives up once it has added more lazy rows than this.
    pub most_rows: usize,
    pub keeper: Option<Keeper>,
    finder: FortFinder,
    forts: Forts<'a>,
    separator: Option<Separator<'a>>,
    minimum_forts: Option<MinimumForts<'a>>,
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
        let minimum_forts = match settings.forts {
            FortFinder::Minimum if minimum_fort::COVERS.covers(problem) => {
                Some(MinimumForts::new(graph, problem, *settings, run)?)
            }
            _ => None,
        };
        Some(Self {
            graph,
            problem,
            run,
            solver,
            variables,
            rows: None,
            most_rows: usize::MAX,
            keeper: None,
            finder: settings.forts,
            forts: Forts::new(graph, problem),
            separator: (problem.has_scenarios() && settings.forts == FortFinder::Minimal)
                .then(|| Separator::new(graph, problem)),
            minimum_forts,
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

    /// Adds the rows that `keeper` has, and gives it the later ones.
    pub(super) fn resume(&mut self, keeper: Option<Keeper>) {
        keeper
            .iter()
            .flat_map(|keeper| &keeper.rows)
            .for_each(|(given, needed)| self.add_row(given, needed));
        self.keeper = keeper;
    }

    /// Adds the row "if all of `given` are in the set, then one of `needed` is".
    fn add_row(&mut self, given: &[Vertex], needed: &[Vertex]) {
        let set = self.variables.set();
        let row: Vec<Lit> =
            given.iter().map(|&v| !set[v]).chain(needed.iter().map(|&v| set[v])).collect();
        self.solver.add(&row);
        self.solver.statistics.lazy_constraints += 1;
        self.keeper.iter_mut().for_each(|keeper| keeper.rows.push((given.into(), needed.into())));
        if let Some(rows) = &mut self.rows {
            rows.push(row);
        }
    }

    /// Some forts that `set` misses, or none if it finishes.
    fn missed_forts(&mut self, set: &[Vertex]) -> Vec<Vec<Vertex>> {
        if let Some(separator) = &mut self.separator {
            // A fort that must be met several times is met outside the few members that it has.
            let (rows, member) = (
                separator.broken_rows(set, &mut self.rng, &|| self.run.stopped()),
                self.graph.membership(set),
            );
            let outside = |row: Row| row.columns.into_iter().filter(|&v| !member[v]).collect();
            if !self.run.stopped() {
                return rows.into_iter().map(outside).collect();
            }
        }
        let Some(complement) = self.forts.complement(set) else { return Vec::new() };
        if self.finder == FortFinder::Complement {
            return vec![complement];
        }
        // A set that is merely slow misses no fort that the minimum model knows.
        match self.minimum_forts.as_mut().and_then(|forts| forts.missed_by(set)) {
            Some(fort) => vec![fort],
            None => self.forts.disjoint(set, &mut self.rng, &|| self.run.stopped()),
        }
    }

    /// Adds the forts that `set` misses, then a vertex of each to `set`, and so on until it
    /// finishes. Says whether it did so from the start.
    fn hit_forts(&mut self, set: &mut Vec<Vertex>) -> bool {
        let size = set.len();
        loop {
            let forts = self.missed_forts(set);
            if forts.is_empty() {
                return set.len() == size;
            }
            let before = set.len();
            for mut fort in forts {
                self.add_row(&[], &fort);
                fort.retain(|&v| !self.problem.is_excluded(v));
                // The forts of different scenarios may overlap.
                if self.separator.is_none() || !set[before..].iter().any(|v| fort.contains(v)) {
                    let Some(v) = self.rng.choice(fort) else { return false };
                    set.push(v);
                }
            }
            if self.run.stopped() {
                return false;
            }
        }
    }

    /// Adds rows that rule out `set`, unless it is a solution. Returns whether it is one, and a
    /// superset that meets the new forts.
    pub(super) fn separate(&mut self, set: &[Vertex]) -> (bool, Vec<Vertex>) {
        let cuts =
            self.separators.as_mut().map(|cuts| cuts.violated_by(set, &|| self.run.stopped()));
        let mut grown = set.to_vec();
        let finishes = self.hit_forts(&mut grown);
        let cuts = cuts.unwrap_or_default();
        cuts.iter().for_each(|cut| self.add_row(&cut.ends, &cut.separator));
        (finishes && cuts.is_empty(), grown)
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
        self.keeper.iter_mut().for_each(|keeper| keeper.keep(reformulation, false));
    }

    fn raise(&mut self, lower: usize) -> bool {
        self.run.raise(lower);
        lower < self.run.upper() && self.solver.statistics.lazy_constraints <= self.most_rows
    }
}
