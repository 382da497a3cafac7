//! What the engines' unit tests share.

use std::process::Command;

use crate::forcing::{Features, Problem, largest_set};
use crate::formats::Reader;
use crate::graph::Graph;
use crate::oracle;
use crate::run::{Bounds, Budget, Run};

/// A run with no limits that starts from the largest solution, or `None` if there is no solution.
pub(crate) fn fresh_run(graph: &Graph, problem: &Problem) -> Option<Run> {
    let set = largest_set(graph, problem).ok()?;
    Some(Run::new(&Budget::unlimited(), &Bounds::priced(problem.prices(), set), "test"))
}

/// As [`fresh_run`] for a feasible problem, on this many threads.
pub(crate) fn threaded_run(graph: &Graph, problem: &Problem, threads: usize) -> Run {
    let bounds = Bounds::priced(problem.prices(), largest_set(graph, problem).unwrap());
    Run::new(&Budget::new(None, None, Some(threads)), &bounds, "test")
}

/// Asserts that `engine` leaves a valid set and bounds that hold, and says whether they meet.
pub(crate) fn assert_sound(graph: &Graph, problem: &Problem, engine: impl FnOnce(&Run)) -> bool {
    let Some(run) = fresh_run(graph, problem) else { return true };
    engine(&run);
    let best = run.best();
    assert!(oracle::solves(graph, problem, &best), "{best:?} fails {problem:?} on {graph:?}");
    let minimum = oracle::minimum(graph, problem).unwrap();
    assert!(run.lower() <= minimum, "{} > {minimum} for {problem:?} on {graph:?}", run.lower());
    run.lower() == run.upper()
}

/// Asserts that `engine` proves the value that brute force finds.
pub(crate) fn assert_exact(graph: &Graph, problem: &Problem, engine: impl FnOnce(&Run)) {
    assert!(assert_sound(graph, problem, engine), "no proof for {problem:?} on {graph:?}");
}

/// A run that never ends by itself.
pub(crate) fn open_run() -> Run {
    Run::open(&Budget::unlimited(), "test")
}

/// `count` of the oracle's cases that have no feature but `features`.
pub(crate) fn covered_cases(
    features: Features,
    seed: u64,
    count: usize,
    most_vertices: usize,
) -> impl Iterator<Item = (Graph, Problem, fastrand::Rng)> {
    oracle::all_cases(seed, usize::MAX, most_vertices)
        .filter(move |case| features.covers(&case.1))
        .take(count)
}

/// The graphs of a text in graph6.
pub(crate) fn graph6(text: impl Into<Vec<u8>>) -> impl Iterator<Item = Graph> {
    let reader = Reader::new(std::io::Cursor::new(text.into()), "test.g6", &Default::default());
    reader.unwrap().map(|entry| entry.unwrap().decode().unwrap().graph)
}

/// What `nauty-geng` lists with these arguments, which must be `count` graphs.
pub(crate) fn geng(arguments: &str, count: usize) -> impl Iterator<Item = Graph> {
    let output = Command::new("nauty-geng").args(arguments.split(' ')).output();
    let listed = output.expect("nauty is installed").stdout;
    assert_eq!(listed.iter().filter(|&&byte| byte == b'\n').count(), count, "{arguments}");
    graph6(listed)
}

/// The Cartesian product, with its vertices in a random order.
pub(crate) fn shuffled_product(factors: &[Graph], rng: &mut fastrand::Rng) -> Graph {
    let order = factors.iter().map(Graph::order).product();
    let (mut edges, mut step) = (Vec::new(), 1);
    for factor in factors {
        for v in 0..order {
            let own = v / step % factor.order();
            edges.extend(
                factor.neighbours(own).iter().map(|other| (v, v - own * step + other * step)),
            );
        }
        step *= factor.order();
    }

    let mut places: Vec<_> = (0..order).collect();
    rng.shuffle(&mut places);
    Graph::build(order, &edges).renumbered(&places)
}
