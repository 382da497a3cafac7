//! Which engines of the table run on a piece: first those that need no thread, and then a race.

use super::race::Entrant;
use crate::bounds::counting;
use crate::config::plan::{BRUTE_FORCE_ORDER, BRUTE_FORCE_SECONDS, INLINE_SIZE};
use crate::engines::search::{subsets, wavefront};
use crate::engines::{ENGINES, Engine, Method, Role, Settings, Task};
use crate::forcing::{Problem, truth_table};
use crate::graph::{Graph, Vertex};
use crate::run::{Bounds, Budget, Run};

/// The quick work on the calling thread. It settles most easy graphs.
pub(crate) fn presolve(task: &Task, bounds: &Bounds, budget: &Budget) {
    let Task { graph, problem, settings, .. } = *task;
    let inline = |name, work: &dyn Fn(&Run)| Run::new(budget, bounds, name).guard(work);
    inline("presolve", &|run| run.raise(counting(graph, problem)));

    if let Some(set) = tabulated(graph, problem, settings) {
        inline(Method::BruteForce.name(), &|run| {
            run.offer(&set);
            run.raise(run.upper());
        });
    } else if settings.method == Method::Auto
        && graph.order() <= BRUTE_FORCE_ORDER
        && subsets::COVERS.covers(problem)
    {
        inline(Method::BruteForce.name(), &|run| subsets::search(graph, problem, run));
    } else if is_inline(graph) {
        for (engine, _) in weighed(task).filter(|(engine, _)| engine.role == Role::Presolve) {
            inline(engine.name(), &|run| (engine.solve)(task, run));
        }
        if wavefront::COVERS.covers(problem) {
            let widest = wavefront::affordable_width(graph, bounds.upper());
            let widths = || [widest / 16, widest].into_iter().filter(|&width| width > 0);
            inline(Method::Beam.name(), &|run| wavefront::beam(graph, problem, widths(), run));
        }

        let seconds = subsets::seconds_between(graph, problem, bounds.lower()..bounds.upper());
        if settings.method == Method::Auto && !bounds.is_closed() && seconds <= BRUTE_FORCE_SECONDS
        {
            inline(Method::BruteForce.name(), &|run| subsets::search(graph, problem, run));
        }
    }
}

/// A smallest solution, if the graph is small enough for a table of all its subsets, and has one.
pub(super) fn tabulated(
    graph: &Graph,
    problem: &Problem,
    settings: Settings,
) -> Option<Vec<Vertex>> {
    if settings.method != Method::Auto || settings.is_bare {
        None
    } else if graph.order() <= truth_table::MOST_VERTICES && truth_table::COVERS.covers(problem) {
        Some(truth_table::smallest_set(graph, None))
    } else if subsets::table::fits(graph, problem) {
        subsets::table::smallest_set(graph, problem)
    } else {
        None
    }
}

pub(crate) fn is_inline(graph: &Graph) -> bool {
    graph.order() + graph.size() <= INLINE_SIZE
}

/// The engines that serve the task and are worth trying, with their weights.
pub(crate) fn weighed<'a>(task: &'a Task) -> impl Iterator<Item = (&'static Engine, f64)> + 'a {
    let weight = |engine: &Engine| match task.settings.method {
        _ if engine.role == Role::Presolve => (engine.weight)(task),
        Method::Auto => (engine.weight)(task),
        method => f64::from(engine.method == Some(method)),
    };
    let able = ENGINES.iter().filter(|engine| engine.serves(task.problem));
    able.map(move |engine| (engine, weight(engine))).filter(|&(_, weight)| weight > 0.0)
}

/// The entrants for a piece that presolving has left open.
pub(super) fn entrants(task: Task<'_>) -> Vec<Entrant<'_>> {
    let still_presolves = !task.settings.is_bare && !is_inline(task.graph);
    let wanted =
        weighed(&task).filter(|(engine, _)| engine.role != Role::Presolve || still_presolves);
    let entrant = |(engine, weight): (&'static Engine, f64)| Entrant {
        is_chosen: engine.method == Some(task.settings.method),
        ..Entrant::new(engine, weight, move |run| (engine.solve)(&task, run))
    };
    wanted.map(entrant).collect()
}
