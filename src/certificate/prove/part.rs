//! Which engines of the table work on a component: the quick ones, and then a race.

use parking_lot::Mutex;

use crate::bounds::certified_counting;
use crate::config::certificate::{INLINE_ORDER, INLINE_SIZE, LONGEST_INLINE, SHARE_FOR_SETS};
use crate::engines::{ENGINES, Engine, Memory, Method, Role, Task};
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::run::{Bounds, Budget, Run};
use crate::solve::{Entrant, plan, race};

/// The best proof that the budgets allow, and who wrote it. `quick` is for the witnesses.
pub(super) fn prove(
    task: Task,
    bounds: &Bounds,
    quick: &Budget,
    budget: &Budget,
    observe: &mut dyn FnMut(Vec<&'static str>),
) -> (&'static str, Proof) {
    let Task { graph, problem, settings, .. } = task;
    if !settings.is_bare && !budget.is_spent() {
        let unlogged = Bounds::priced(problem.prices(), bounds.best());
        plan::presolve(&task, &unlogged, budget);
        bounds.offer(&unlogged.best(), "presolve");
        bounds.raise_uncertified(unlogged.lower());
        bounds.remark(|remarks| remarks.add(unlogged.remarks()));
    }

    let (count, task) =
        (certified_counting(graph, problem), Task { upper: bounds.upper(), ..task });
    Run::new(budget, bounds, "presolve").raise(count);
    let best = Mutex::new(("presolve", Proof::witness(count, Evidence::Count)));
    let attempt = |engine: &Engine, run: &Run| {
        let prover = engine.prover(&task).filter(|_| !run.is_over());
        let proof = prover.and_then(|prover| (prover.prove)(&task, run));
        let mut best = best.lock();
        if let Some(proof) = proof.filter(|proof| proof.lower > best.1.lower) {
            run.raise(proof.lower);
            *best = (engine.name(), proof);
        }
    };

    let mut provers = provers(&task);
    let is_light = graph.order() + graph.size() <= INLINE_SIZE;
    for (engine, _) in
        provers.extract_if(.., |(engine, _)| is_light && engine.role == Role::Presolve)
    {
        Run::new(&quick.at_most(LONGEST_INLINE), bounds, engine.name())
            .guard(|run| attempt(engine, run));
    }
    if graph.order() <= INLINE_ORDER && settings.method == Method::Auto {
        for engine in Method::Wavefront.engines().filter(|engine| engine.serves(problem)) {
            Run::new(budget, bounds, engine.name()).guard(|run| attempt(engine, run));
        }
    }

    if !bounds.is_closed() {
        let (attempt, task) = (&attempt, &Task { lower: bounds.known(), ..task });
        let proving = provers.into_iter().map(|(engine, weight)| Entrant {
            // A prover that made room for another would lose its levels for nothing.
            is_chosen: true,
            ..Entrant::new(engine, weight, move |run| attempt(engine, run))
        });
        let seeking = seekers(task).filter(|_| bounds.known() < bounds.upper());
        race(seeking.chain(proving).collect(), bounds, budget, observe);
    }
    best.into_inner()
}

/// The engine of the user's method, if its evidence can reach the value.
fn chosen(task: &Task) -> Option<&'static Engine> {
    let is_complete = |engine: &&Engine| engine.prover(task).is_some_and(|own| own.is_complete);
    task.settings.method.engines().find(is_complete)
}

/// The engines whose evidence covers the task, with their weights.
fn provers(task: &Task) -> Vec<(&'static Engine, f64)> {
    let weighed = ENGINES.iter().filter_map(|engine| {
        let own = engine.prover(task)?.weight.unwrap_or(engine.weight);
        Some(match chosen(task) {
            _ if engine.role == Role::Presolve && task.settings.is_bare => (engine, 0.0),
            Some(chosen) if engine.role != Role::Presolve => {
                (engine, f64::from(std::ptr::eq(engine, chosen)))
            }
            _ => (engine, own(task)),
        })
    });
    weighed.filter(|&(_, weight)| weight > 0.0).collect()
}

/// The engines that look for a better set. A SAT or MIP solver would only repeat a prover's work.
fn seekers<'a>(task: &'a Task) -> impl Iterator<Item = Entrant<'a>> {
    let still_presolves = !task.settings.is_bare && !plan::is_inline(task.graph);
    plan::weighed(task).filter_map(move |(engine, weight)| {
        let weight = match engine.role {
            _ if engine.method == Some(task.settings.method) => {
                chosen(task).is_none().then_some(weight)?
            }
            _ if engine.prover(task).is_some() => None?,
            Role::Presolve => still_presolves.then_some(weight)?,
            Role::Heuristic => weight,
            Role::Exact if engine.memory != Memory::Unmetered => weight * SHARE_FOR_SETS,
            Role::Exact | Role::Relaxation | Role::Bound => None?,
        };
        Some(Entrant::new(engine, weight, move |run| (engine.solve)(task, &run.for_sets_only())))
    })
}
