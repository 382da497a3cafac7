//! From a problem to its optimum: what is reduced, what is counted, and by which strategy.

use std::time::Duration;

use super::lazy::LazyModel;
use super::local_cores::LocalCores;
use super::model::Model;
use super::proof::SharedLog;
use super::recorder::Recorder;
use super::reformulation::Reformulation;
use super::solver::Context;
use super::{core_guided, linear, packing};
use crate::engines::lp;
use crate::engines::settings::{Settings, Strategy};
use crate::engines::task::Task;
use crate::evidence::{Proof, Spool};
use crate::forcing::Problem;
use crate::graph::Graph;
use crate::reduce::{Keep, decide};
use crate::run::Run;

/// Solves with one model, which must cover the problem. A logged task has the fort model in place of
/// one whose clauses are no axioms.
pub(super) fn solve(task: &Task, model: Model, run: &Run) -> Option<Proof> {
    let &Task { graph, problem, settings, .. } = task;
    if !task.is_logged {
        optimise(graph, problem, model, &Context::new(settings, run));
        return None;
    }

    let log = Some(SharedLog::new(graph, problem));
    let context = Context { log, ..Context::new(Settings::default(), run) };
    let decided = decide(graph, problem, Keep::All, run);
    optimise(graph, &decided, model.or_forts_for_proof(problem), &context);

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

/// Decides what vertices it can, and solves with the model that suits the problem.
pub(super) fn solve_suited(task: &Task, run: &Run) -> Option<Proof> {
    let model = Model::suited_to(task.graph, task.problem);
    let decided = (!task.is_logged).then(|| {
        Recorder::earlier_problem(model, run)
            .unwrap_or_else(|| decide(task.graph, task.problem, Keep::OneOfEachTable, run))
    });
    solve(&Task { problem: decided.as_ref().unwrap_or(task.problem), ..*task }, model, run)
}

fn optimise(graph: &Graph, problem: &Problem, model: Model, context: &Context) {
    // The linear search counts with a totalizer, which knows no weights.
    let strategy = if problem.costs.is_some() { Strategy::Core } else { context.settings.strategy };
    let run = context.run;
    if run.stopped() || !model.fits(graph, problem, run) {
        return;
    }

    let mut recorder = Recorder::new(problem, model, run);
    let helpful =
        || (model != Model::Forts).then(|| packing::helpful(graph, problem, run)).flatten();
    let groups = recorder.as_ref().and_then(Recorder::groups).unwrap_or_else(helpful);
    if run.stopped() {
        return;
    }
    recorder.iter().for_each(|recorder| recorder.settle_on(&groups));

    let offset = groups.as_ref().map_or(0, |groups| graph.order() as isize - groups.len() as isize);
    let mut forts = Vec::new();
    let mut reformulation = match (recorder.as_ref().and_then(Recorder::reformulation), &groups) {
        (Some(kept), _) => kept,
        (None, Some(groups)) => Reformulation::new(offset, groups.len()),
        (None, None) => {
            // Under costs, cores that are found one by one split the weights into crumbs, and the duals do not.
            if model == Model::Forts && problem.costs.is_some() && context.log.is_none() {
                forts = lp::fort_packing(graph, problem, run);
            }
            Reformulation::packed(graph.vertices().map(|v| problem.cost(v)).collect(), &forts)
        }
    };
    if let (Some(groups), Some(log)) = (&groups, &context.log) {
        log.count_groups(groups);
    }
    run.raise(reformulation.lower());
    let has_local_cores = recorder.as_ref().is_some_and(|recorder| recorder.has_local_cores);
    if model != Model::Forts && strategy == Strategy::Core && !has_local_cores {
        let keep =
            &mut |cores: &_| recorder.iter_mut().for_each(|recorder| recorder.keep(cores, false));
        LocalCores { graph, problem, groups: groups.as_deref() }.collect(
            &mut reformulation,
            run.tuned_count(&super::FIRST_WINDOW),
            context,
            keep,
        );
        if let Some(recorder) = &mut recorder {
            recorder.has_local_cores = !run.is_over();
            recorder.keep(&reformulation, true);
        }
    }

    let Some(mut lazy) = LazyModel::new(graph, problem, model, context) else { return };
    lazy.resume(recorder);
    forts.iter().for_each(|(fort, _)| lazy.add_row(&[], fort));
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
    lazy.recorder.iter_mut().for_each(|recorder| recorder.keep(&reformulation, true));
}
