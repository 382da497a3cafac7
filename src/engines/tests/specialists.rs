//! The engines for shapes and for rounds, on larger graphs than the common suite has.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::engines::{Engine, truth_table};
use crate::forcing::{Problem, Rule, check};
use crate::graph::Graph;
use crate::graph::families::Family;
use crate::testing::engine;
use crate::{oracle, testing};

/// Each of them, with a problem of its kind.
fn specialists(rng: &mut Rng) -> [(&'static Engine, Problem); 5] {
    let (timed, connected) =
        (Problem::new().rounds(Some(rng.usize(1..6))), Problem::new().connected(true));
    [
        (engine("timed"), timed.clone()),
        // With many rounds, most turns are idle, and each is a core.
        (engine("sat-idle"), timed.clone().rounds(timed.rounds.min(Some(2)))),
        (engine("skeleton"), connected.clone()),
        (engine("diagram"), connected),
        (engine("diagram"), Problem::new().total(true)),
    ]
}

/// The value that `engine` proves from the largest solution, with a set that is checked.
fn proved(engine: &Engine, graph: &Graph, problem: &Problem, threads: usize) -> usize {
    let run = testing::threaded_run(graph, problem, threads);
    testing::search(engine.name, graph, problem, &run);
    let case = || format!("{}: {graph:?} {problem:?}", engine.name);
    assert!(check(graph, problem, &run.best()).unwrap().is_valid(), "{}", case());
    assert_eq!(run.lower(), run.upper(), "{}", case());
    run.lower()
}

#[test]
fn they_agree_with_brute_force_on_every_connected_graph_of_order_8() {
    let mut rng = Rng::with_seed(98);
    for graph in testing::geng("-c 8", 11_117) {
        for (engine, problem) in specialists(&mut rng) {
            let minimum = oracle::minimum(&graph, &problem);
            assert_eq!(truth_table::smallest_set(&graph, &problem).map(|set| set.len()), minimum);
            if engine.takes(&graph, &problem) {
                assert_eq!(
                    Some(proved(engine, &graph, &problem, 1)),
                    minimum,
                    "{graph:?} {problem:?}"
                );
            }
        }
    }
}

/// A cubic graph less a few edges, a small world, a sparse graph or a symmetric one.
fn sparse_graph(rng: &mut Rng, order: usize) -> Graph {
    let (half, seed) = ((order / 2) as f64, rng.u64(..));
    let graph = match rng.u8(..8) {
        ..4 => Family::Cubic.generate(&[2.0 * half], seed),
        4 => Family::Petersen.generate(&[half, rng.usize(1..4) as f64], seed),
        5 => Family::WattsStrogatz.generate(&[order as f64, 4.0, 0.2], seed),
        _ => Family::Gnp.generate(&[order as f64, 3.0 / order as f64], seed),
    };
    let (graph, loss) = (graph.unwrap(), [0.0, 0.08][rng.usize(..2)]);
    let mut edges: Vec<_> = graph.edges().filter(|_| rng.f64() >= loss).collect();
    let parts = Graph::from_edges(graph.order(), edges.clone()).unwrap().components(|_| true);
    edges.extend(parts.windows(2).map(|pair| (pair[0][0], pair[1][0])));
    Graph::from_edges(graph.order(), edges).unwrap()
}

/// Holds the specialists to the SAT models on `count` graphs of these orders, half with restraints.
fn hold_to_sat(seed: u64, count: usize, orders: RangeInclusive<usize>) {
    let (mut rng, mut compared) = (Rng::with_seed(seed), [0; 5]);
    for _ in 0..count {
        let order = rng.usize(orders.clone());
        let (graph, mut known) = (sparse_graph(&mut rng, order), None);
        let [include, exclude] = [3, 5].map(|most| rng.choose_multiple(graph.vertices(), most));
        let [included, excluded] =
            if rng.bool() { [0, 0] } else { [rng.usize(..=3), rng.usize(..=5)] };

        for (index, (engine, problem)) in specialists(&mut rng).into_iter().enumerate() {
            let problem = problem
                .include(include[..included].to_vec())
                .exclude(exclude[..excluded].to_vec())
                .normalised();
            let Some(run) = testing::fresh_run(&graph, &problem) else { continue };
            if !engine.takes(&graph, &problem) {
                continue;
            }
            if known.as_ref().is_none_or(|(solved, _)| *solved != problem) {
                testing::search("sat", &graph, &problem, &run);
                known = Some((problem.clone(), run.lower()));
            }

            let value = proved(engine, &graph, &problem, rng.usize(1..4));
            assert_eq!(known, Some((problem, value)), "{}: {graph:?}", engine.name);
            compared[index] += 1;
        }
    }
    assert!(compared.iter().all(|&compared| 3 * compared > count), "{compared:?}");
}

#[test]
fn they_agree_with_sat() {
    hold_to_sat(97, 300, 14..=22);
}

#[test]
#[ignore = "takes minutes: `make test-long` runs it"]
fn they_agree_with_sat_at_length() {
    std::thread::scope(|scope| {
        scope.spawn(|| hold_to_sat(96, 3000, 16..=24));
        hold_to_sat(95, 150, 25..=40);
    });
}

/// A ladder's values are small and known, at any order.
#[test]
fn they_use_every_word() {
    let mut rng = Rng::with_seed(94);
    for order in [66, 130, 250, 260, 520, 1410] {
        let mut names: Vec<_> = (0..order).collect();
        rng.shuffle(&mut names);
        let rungs = (0..order / 2).map(|v| (v, v + order / 2));
        let rails = (1..order).filter(|&v| v != order / 2).map(|v| (v - 1, v));
        let ladder =
            Graph::from_edges(order, rungs.chain(rails).map(|(u, v)| (names[u], names[v])))
                .unwrap();

        for (engine, problem) in specialists(&mut rng) {
            if engine.name == "timed" {
                // Two chains need a round for each further rung, and a lone third member saves
                // none.
                let within =
                    |rounds| proved(engine, &ladder, &problem.clone().rounds(Some(rounds)), 2);
                assert_eq!(within(order / 2 - 1), 2);
                assert!(order > 260 || within(order / 2 - 2) == 4);
            } else if problem.rounds.is_none() {
                assert_eq!(proved(engine, &ladder, &problem, 2), 2);
            }
        }
        let others = [
            ("subsets", Problem::new().rule(Rule::Power), 1),
            ("subsets", Problem::new().total(true), 2),
            ("fort-branching", Problem::new().tolerate(1), 4),
            ("wavefront", Problem::new().rule(Rule::Psd), 2),
        ];
        for (name, problem, value) in
            others.into_iter().filter(|own| order < 300 || own.0 != "fort-branching")
        {
            assert_eq!(proved(engine(name), &ladder, &problem, 2), value, "{name} {order}");
        }
    }
}
