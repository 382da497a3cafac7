//! From a problem to its optimum: what is reduced, what is counted, and by which strategy.

use std::time::Duration;

use super::keeper::Keeper;
use super::lazy::LazyModel;
use super::local_cores::LocalCores;
use super::model::Model;
use super::proof::SharedLog;
use super::reformulation::Reformulation;
use super::solver::Context;
use super::{core_guided, linear, packing};
use crate::config::sat::FIRST_WINDOW;
use crate::config::sat::{DENSE_TRIAL, TRIAL_ROWS};
use crate::engines::settings::{Settings, Strategy};
use crate::evidence::{Proof, Spool};
use crate::forcing::Problem;
use crate::graph::Graph;
use crate::reduce::{Keep, decide};
use crate::run::Run;

/// Solves with one model, which must cover the problem.
pub(crate) fn solve(graph: &Graph, problem: &Problem, model: Model, settings: Settings, run: &Run) {
    optimise(graph, problem, model, &Context::new(settings, run));
}

/// The strongest exact engine: reductions, and then the model that suits the problem.
pub(crate) fn solve_tuned(graph: &Graph, problem: &Problem, settings: Settings, run: &Run) {
    let reduced = decide(graph, problem, Keep::OneSmallest, run);
    optimise(graph, &reduced, Model::suited_to(graph, problem), &Context::new(settings, run));
}

/// The fort model, for as many rows as [`trial_rows`] allows.
pub(crate) fn try_forts(graph: &Graph, problem: &Problem, settings: Settings, run: &Run) {
    let (reduced, context) =
        (decide(graph, problem, Keep::OneSmallest, run), Context::new(settings, run));
    if let Some(mut trial) = LazyModel::new(graph, &reduced, Model::Forts, &context) {
        trial.most_rows = trial_rows(graph, problem).unwrap_or(0);
        trial.minimise_members();
    }
}

/// How many rows the fort model may try beside a model with forces. Those have many orders to
/// refute on a small dense graph, and wherever force packing does not apply.
pub(crate) fn trial_rows(graph: &Graph, problem: &Problem) -> Option<usize> {
    if Model::suited_to(graph, problem) == Model::Forts {
        None
    } else if graph.order() <= DENSE_TRIAL.1 && graph.size() >= 2 * graph.order() {
        Some(DENSE_TRIAL.0)
    } else {
        (!packing::COVERS.covers(problem)).then_some(TRIAL_ROWS)
    }
}

/// As [`solve`] on a connected graph, with a proof of the lower bound. A model whose clauses are no
/// axioms gives way to forts.
pub(crate) fn prove(graph: &Graph, problem: &Problem, model: Model, run: &Run) -> Option<Proof> {
    let model = model.or_forts_for_proof(problem);
    let log = Some(SharedLog::new(graph, problem));
    let context = Context { log, ..Context::new(Settings::default(), run) };
    optimise(graph, &decide(graph, problem, Keep::All, run), model, &context);

    let mut proof = context.log?.conclude()?;
    run.reserve(Duration::ZERO);
    if !run.is_over() && proof.lower >= run.lower() {
        // The search ended early to have the time for this.
        let mut written = Spool::new();
        (proof.lists)(&mut written);
        proof.lists = Box::new(move |spool| spool.append(written));
    }
    Some(proof)
}

fn optimise(graph: &Graph, problem: &Problem, model: Model, context: &Context) {
    // The linear search counts with a totalizer, which knows no weights.
    let strategy = if problem.costs.is_some() { Strategy::Core } else { context.settings.strategy };
    let run = context.run;
    if run.stopped() || !model.fits(graph, problem, run) {
        return;
    }

    let mut keeper = Keeper::new(problem, model, run);
    let helpful =
        || (model != Model::Forts).then(|| packing::helpful(graph, problem, run)).flatten();
    let groups = keeper.as_ref().and_then(Keeper::groups).unwrap_or_else(helpful);
    if run.stopped() {
        return;
    }
    keeper.iter().for_each(|keeper| keeper.settle_on(&groups));

    let offset = groups.as_ref().map_or(0, |groups| graph.order() as isize - groups.len() as isize);
    let mut reformulation = match (keeper.as_ref().and_then(Keeper::reformulation), &groups) {
        (Some(kept), _) => kept,
        (None, Some(groups)) => Reformulation::new(offset, groups.len()),
        (None, None) => Reformulation::weighted(graph.vertices().map(|v| problem.cost(v))),
    };
    if let (Some(groups), Some(log)) = (&groups, &context.log) {
        log.count_groups(groups);
    }
    run.raise(reformulation.lower());
    let is_swept = keeper.as_ref().is_some_and(|keeper| keeper.is_swept);
    if let (Some(groups), Strategy::Core, false) = (&groups, strategy, is_swept) {
        let keep = &mut |cores: &_| keeper.iter_mut().for_each(|keeper| keeper.keep(cores, false));
        LocalCores { graph, problem, groups, context }.collect(
            &mut reformulation,
            FIRST_WINDOW,
            keep,
        );
        if let Some(keeper) = &mut keeper {
            keeper.is_swept = !run.is_over();
            keeper.keep(&reformulation, true);
        }
    }

    let Some(mut lazy) = LazyModel::new(graph, problem, model, context) else { return };
    lazy.resume(keeper);
    // Small forts are short clauses that the other models would have to learn.
    lazy.separate(&problem.include);
    let softs = match &groups {
        Some(groups) => groups
            .iter()
            .map(|group| packing::has_force(group, &lazy.variables, &mut lazy.solver))
            .collect(),
        None => lazy.stay_out(),
    };
    match strategy {
        Strategy::Core => core_guided::minimise(&mut lazy, &mut reformulation, &softs),
        Strategy::Linear => linear::minimise(&mut lazy, offset, &softs),
    }
    lazy.keeper.iter_mut().for_each(|keeper| keeper.keep(&reformulation, true));
}
