//! First sets for lattices and long graphs, which are best forced by one front that lies across the narrow way.
//!
//! Under a limit on rounds, the sweep of the best front is cut at even distances. The vertices on both sides of a
//! cut force forwards and, by reversal, backwards too.

use super::common::sweep::Sweep;
use super::descriptor::{Engine, Role, only_if};
use super::task::Task;
use crate::config::plan::{FEWEST_LAYERS, MOST_SPREADING_WORK};
use crate::config::race::FIRST_IN_LINE;
use crate::forcing::{Feature::*, Features, Problem, Propagation, Repair};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

pub(super) const ENGINE: Engine = Engine {
    summary: "First sets for lattices and long graphs: a front across the narrow way, or several at even distances under a limit on rounds.",
    covers: &[Features::ROWS.and(&[Domination, Psd, Connected, Total, Rounds])],
    presolves: |task| task.problem.has(Rounds) && task.is_light() && is_wanted(task),
    weight: |task| {
        only_if(is_wanted(task), if task.is_large() { FIRST_IN_LINE / 10.0 } else { 1.0 })
    },
    ..Engine::new("fronts", Role::Presolve, |task, run| {
        search(task.graph, task.problem, run);
        None
    })
};

fn is_wanted(task: &Task) -> bool {
    task.graph.order() > 2 * FEWEST_LAYERS as usize && (!task.is_nearly_a_tree() || task.is_thin())
}

fn search(graph: &Graph, problem: &Problem, run: &Run) {
    let (mut repair, mut rng) = (Repair::new(graph, problem), run.rng());
    // Only a problem that is more than its rows needs the slower way.
    let (rows, is_bare) = (rows_of(problem), Features::ROWS.and(&[Psd]).covers(problem));
    let mut offer = |set: &[Vertex]| match is_bare {
        true => _ = run.offer(set),
        false => repair
            .solution_near(set.to_vec(), &mut rng, &|| run.stopped())
            .iter()
            .for_each(|set| _ = run.offer(set)),
    };
    let Some(sweep) = Sweep::narrowest(graph, &rows, &mut offer, run) else { return };
    for (is_two_sided, has_start) in [(true, true), (true, false), (false, true), (false, false)] {
        let spread = problem
            .rounds
            .and_then(|_| spread(graph, &sweep, problem, is_two_sided, has_start, run));
        spread.iter().for_each(|set| offer(set));
    }
}

/// A rule with rows whose sets finish under that of `problem`.
fn rows_of(problem: &Problem) -> Problem {
    let rule = problem.rule_alone();
    if Features::ROWS.covers(&rule) {
        rule
    } else {
        Problem::new().k(problem.k).directed(problem.directed)
    }
}

/// A set that finishes within the rounds of `problem`. Each cut is as late as it can be, and has the vertices just
/// before it, or those on both sides.
fn spread(
    graph: &Graph,
    sweep: &Sweep,
    problem: &Problem,
    is_two_sided: bool,
    has_start: bool,
    run: &Run,
) -> Option<Vec<Vertex>> {
    let (order, mut places) = (&sweep.order, vec![0; sweep.order.len()]);
    order.iter().enumerate().for_each(|(place, &v)| places[v] = place);
    let (mut propagation, mut work) = (Propagation::new(graph, problem), 0);
    // The set with some more vertices, and how many of the first it turns blue.
    let mut with = |set: &[Vertex], more: &mut dyn Iterator<Item = Vertex>| {
        let set =
            Vec::from_iter(indexmap::IndexSet::<_>::from_iter(set.iter().copied().chain(more)));
        propagation.run(&set, problem.rounds);
        work += graph.order() + graph.size();
        let reach = propagation.white().map(|v| places[v]).min().unwrap_or(order.len());
        (work <= MOST_SPREADING_WORK && !run.stopped()).then_some((set, reach))
    };
    let places = &places;
    let cut = |at: usize| {
        let crossing =
            graph.edges().map(|(u, v)| if places[u] < places[v] { [u, v] } else { [v, u] });
        let crossing = crossing.filter(move |&[u, v]| places[u] < at && at <= places[v]);
        crossing.flat_map(move |ends| ends.into_iter().take(1 + usize::from(is_two_sided)))
    };

    let (mut set, mut reach) = with(&[], &mut sweep.first.iter().copied().filter(|_| has_start))?;
    // The last gap is the best guess for the next.
    let mut gap = 1;
    while reach < order.len() {
        let ended = with(&set, &mut sweep.last.iter().copied())?;
        let (mut best, mut range) =
            (with(&set, &mut [order[reach]].into_iter())?, reach + 1..order.len());
        let mut guesses = [reach + gap, reach + gap + 1].into_iter();
        while !range.is_empty() {
            let at =
                guesses.find(|at| range.contains(at)).unwrap_or(range.start.midpoint(range.end));
            let tried = with(&set, &mut cut(at))?;
            if tried.1 >= at { (best, range.start) = (tried, at + 1) } else { range.end = at }
        }
        gap = range.start - 1 - reach;
        let is_better =
            ended.1 == order.len() && (best.1 < order.len() || ended.0.len() < best.0.len());
        (set, reach) = if is_better { ended } else { best };
    }
    Some(set)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forcing::check;
    use crate::graph::families::Family;
    use crate::testing::{fresh_run, hexagonal, shuffled, triangular};

    fn size(graph: &Graph, problem: &Problem, rng: &mut fastrand::Rng) -> usize {
        let graph = &shuffled(graph, rng);
        let Some(run) = fresh_run(graph, problem) else { return 0 };
        search(graph, problem, &run);
        assert!(check(graph, problem, &run.best()).unwrap().is_valid(), "{problem:?}");
        run.upper()
    }

    #[test]
    fn a_shuffled_lattice_is_swept_from_its_short_side() {
        let mut rng = fastrand::Rng::with_seed(25);
        for (rows, columns) in [(12, 70), (15, 61), (20, 90)] {
            for lattice in [triangular(rows, columns), hexagonal(rows, columns)] {
                assert!(size(&lattice, &Problem::new(), &mut rng) <= rows, "{rows} by {columns}");
            }
        }
    }

    /// The chains are as long as the rounds allow. On a cycle they start in pairs.
    #[test]
    fn paths_and_cycles_get_their_smallest_sets_within_any_rounds() {
        let mut rng = fastrand::Rng::with_seed(26);
        for (order, rounds) in
            (30..130).step_by(7).flat_map(|order| (1..16).map(move |rounds| (order, rounds)))
        {
            let problem = &Problem::new().rounds(Some(rounds));
            let [path, cycle] =
                [Family::Path, Family::Cycle].map(|own| own.generate(&[order as f64], 0).unwrap());
            assert_eq!(
                size(&path, problem, &mut rng),
                usize::div_ceil(order, rounds + 1),
                "{order} {rounds}"
            );
            assert!(
                size(&cycle, problem, &mut rng) <= 2 * order.div_ceil(2 * rounds + 2),
                "{order} {rounds}"
            );
        }
    }

    #[test]
    fn its_sets_are_solutions_under_every_rule() {
        let mut rng = fastrand::Rng::with_seed(27);
        for _ in 0..1500 {
            let (graph, problem, _) = crate::testing::network(&mut rng, 60, 20);
            if ENGINE.takes(&graph, &problem) {
                size(&graph, &problem, &mut rng);
            }
        }
    }
}
