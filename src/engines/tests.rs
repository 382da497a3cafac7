//! One suite for every engine of the table, on every feature that it claims, with no referee.

use std::ops::RangeInclusive;
use std::process::Command;
use std::sync::mpsc::channel;
use std::time::Duration;

use fastrand::Rng;

use super::search::{greedy, skeleton, subsets};
use super::*;
use crate::forcing::{Features, FortFinder, Problem, Rule, check, largest_set};
use crate::formats::Reader;
use crate::graph::Graph;
use crate::graph::families::Family;
use crate::run::{Bounds, Budget, Run};
use crate::{oracle, testing};

fn task<'a>(
    graph: &'a Graph,
    problem: &'a Problem,
    settings: Settings,
    bounds: &Bounds,
) -> Task<'a> {
    Task { graph, problem, settings, lower: bounds.lower(), upper: bounds.upper(), winner: None }
}

fn hold_to_brute_force(index: usize, engine: &Engine) {
    let is_slow = engine.name().starts_with("mip") || engine.role == Role::Heuristic;
    let (count, most_vertices) = if is_slow { (250, 8) } else { (1500, 10) };
    let cases = oracle::cases(100 + index as u64, usize::MAX, most_vertices);
    let mut untried: Vec<_> = engine.covers.names().collect();

    for (graph, problem, mut rng) in cases.filter(|case| engine.serves(&case.1)).take(count) {
        let settings = Settings {
            method: engine.method.unwrap_or_default(),
            backend: *rng.choice(Backend::ALL).unwrap(),
            strategy: *rng.choice(Strategy::ALL).unwrap(),
            forts: *rng.choice(FortFinder::ALL).unwrap(),
            facets: *rng.choice(Facets::ALL).unwrap(),
            is_bare: rng.bool(),
        };
        let is_closed = testing::assert_sound(&graph, &problem, |run| {
            if !settings.is_bare {
                greedy::search(&graph, &problem, run);
                run.raise(crate::bounds::counting(&graph, &problem));
            }
            let bounds = Bounds::new(run.best());
            bounds.raise(run.lower(), true, "test");
            let time = (engine.role == Role::Heuristic).then_some(Duration::from_millis(2));
            let own = Run::new(&Budget::new(time, None, Some(1)), &bounds, engine.name());
            (engine.solve)(&task(&graph, &problem, settings, &bounds), &own);

            assert_eq!(own.notes(), [""; 0], "{graph:?} {problem:?}");
            run.offer(&bounds.best());
            run.raise(bounds.lower());
        });
        assert!(
            is_closed || engine.role != Role::Exact,
            "{}: {graph:?} {problem:?}",
            engine.name()
        );
        untried.retain(|&name| problem.features().names().all(|has| has != name));
    }
    assert_eq!(untried, [""; 0], "the oracle's cases lack what {} claims", engine.name());
}

fn usable() -> impl Iterator<Item = (usize, &'static Engine)> {
    ENGINES.iter().enumerate().filter(|(_, engine)| (engine.obstacle)().is_none())
}

#[test]
fn every_engine_agrees_with_brute_force_on_what_it_covers() {
    std::thread::scope(|scope| {
        for (index, engine) in usable() {
            let thread = std::thread::Builder::new().name(format!("{index} {}", engine.name()));
            thread.spawn_scoped(scope, move || hold_to_brute_force(index, engine)).unwrap();
        }
    });
}

/// The engines for shapes and rounds, each with a problem of its kind.
fn specialists(rng: &mut Rng) -> [(&'static Engine, Problem); 5] {
    let engine = |name| ENGINES.iter().find(|engine| engine.name() == name).unwrap();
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
    (engine.solve)(&task(graph, problem, Settings::default(), &Bounds::new(run.best())), &run);
    let case = || format!("{}: {graph:?} {problem:?}", engine.name());
    assert!(check(graph, problem, &run.best()).unwrap().is_valid(), "{}", case());
    assert_eq!(run.lower(), run.upper(), "{}", case());
    run.lower()
}

#[test]
fn the_specialists_agree_with_brute_force_on_every_connected_graph_of_order_8() {
    let listed =
        Command::new("nauty-geng").args(["-cq", "8"]).output().expect("nauty is installed").stdout;
    let (mut rng, mut count) = (Rng::with_seed(98), 0);
    for entry in Reader::new(std::io::Cursor::new(listed), "geng.g6", &Default::default()).unwrap()
    {
        let graph = entry.unwrap().decode().unwrap().graph;
        for (engine, problem) in specialists(&mut rng) {
            let minimum = oracle::minimum(&graph, &problem);
            assert_eq!(
                subsets::table::smallest_set(&graph, &problem).map(|set| set.len()),
                minimum
            );
            if engine.name() != "skeleton" || skeleton::fits(&graph) {
                assert_eq!(
                    Some(proved(engine, &graph, &problem, 1)),
                    minimum,
                    "{graph:?} {problem:?}"
                );
            }
        }
        count += 1;
    }
    assert_eq!(count, 11_117);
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
            if engine.name() == "skeleton" && !skeleton::fits(&graph) {
                continue;
            }
            if known.as_ref().is_none_or(|(solved, _)| *solved != problem) {
                sat::solve_tuned(&graph, &problem, Settings::default(), &run);
                known = Some((problem.clone(), run.lower()));
            }

            let value = proved(engine, &graph, &problem, rng.usize(1..4));
            assert_eq!(known, Some((problem, value)), "{}: {graph:?}", engine.name());
            compared[index] += 1;
        }
    }
    assert!(compared.iter().all(|&compared| 3 * compared > count), "{compared:?}");
}

#[test]
fn the_specialists_agree_with_sat() {
    hold_to_sat(97, 300, 14..=22);
}

#[test]
#[ignore = "takes minutes: `make test-long` runs it"]
fn the_specialists_agree_with_sat_at_length() {
    std::thread::scope(|scope| {
        scope.spawn(|| hold_to_sat(96, 3000, 16..=24));
        hold_to_sat(95, 150, 25..=40);
    });
}

/// A ladder's values are small and known, at any order.
#[test]
fn the_specialists_use_every_word() {
    let mut rng = Rng::with_seed(94);
    for order in [66, 100, 130, 190, 250] {
        let mut names: Vec<_> = (0..order).collect();
        rng.shuffle(&mut names);
        let rungs = (0..order / 2).map(|v| (v, v + order / 2));
        let rails = (1..order).filter(|&v| v != order / 2).map(|v| (v - 1, v));
        let ladder =
            Graph::from_edges(order, rungs.chain(rails).map(|(u, v)| (names[u], names[v])))
                .unwrap();

        for (engine, problem) in specialists(&mut rng) {
            if engine.name() == "timed" {
                // Two chains need a round for each further rung, and a lone third member saves
                // none.
                let within =
                    |rounds| proved(engine, &ladder, &problem.clone().rounds(Some(rounds)), 2);
                assert_eq!([within(order / 2 - 1), within(order / 2 - 2)], [2, 4]);
            } else if problem.rounds.is_none() && (engine.name() == "skeleton" || order <= 192) {
                assert_eq!(proved(engine, &ladder, &problem, 2), 2);
            }
        }
    }
}

#[test]
fn every_method_has_an_engine_and_every_problem_an_exact_one() {
    assert!(Method::ALL[1..].iter().all(|method| method.engines().next().is_some()));
    for (graph, problem, _) in oracle::cases(99, 2000, 6) {
        assert!(Features::MONOTONE.covers(&problem));
        let task = task(&graph, &problem, Settings::default(), &Bounds::new(vec![0]));
        let is_entered = |engine: &Engine| engine.serves(&problem) && (engine.weight)(&task) > 0.0;
        assert!(ENGINES.iter().any(|engine| engine.role == Role::Exact && is_entered(engine)));
        assert!(
            Method::ALL.iter().all(|method| method
                .engines()
                .filter(|e| e.serves(&problem))
                .count()
                <= 1)
        );
    }
}

/// None of these could be finished in the time that the test waits, except by a quick bound.
fn hopeless_graphs() -> Vec<Graph> {
    let slow_symmetry = include_bytes!("../../tests/faults/slow-symmetry.s6");
    let mut reader =
        Reader::new(&slow_symmetry[..], "slow-symmetry.s6", &Default::default()).unwrap();
    let families =
        [(Family::Gnp, &[120.0, 0.3][..]), (Family::Cubic, &[3000.0]), (Family::Cubic, &[190.0])];
    let generated = families.map(|(family, numbers)| family.generate(numbers, 1).unwrap());
    [reader.next().unwrap().unwrap().decode().unwrap().graph].into_iter().chain(generated).collect()
}

#[test]
fn every_engine_and_prover_returns_once_its_run_is_over() {
    const PATIENCE: Duration = Duration::from_secs(60);
    let problems = [
        Problem::new(),
        Problem::new().rule(Rule::Psd),
        Problem::new().connected(true).rounds(Some(4)),
        Problem::new().connected(true),
        Problem::new().rounds(Some(4)),
    ];

    for (graph, problem) in hopeless_graphs()
        .iter()
        .flat_map(|graph| problems.iter().map(move |problem| (graph, problem)))
    {
        let Ok(set) = largest_set(graph, problem) else { continue };
        for ((_, engine), certifies) in
            usable().flat_map(|engine| [(engine, false), (engine, true)])
        {
            let prover = engine.evidence.as_ref().filter(|prover| prover.covers.covers(problem));
            if if certifies { prover.is_none() } else { !engine.serves(problem) } {
                continue;
            }

            let (graph, own, bounds, (returned, hears)) =
                (graph.clone(), problem.clone(), Bounds::new(set.clone()), channel());
            std::thread::spawn(move || {
                let run = Run::new(
                    &Budget::unlimited().at_most(Duration::from_millis(60)),
                    &bounds,
                    engine.name(),
                );
                let task = task(&graph, &own, Settings::default(), &bounds);

                match prover.filter(|_| certifies) {
                    Some(prover) => drop((prover.prove)(&task, &run)),
                    None => (engine.solve)(&task, &run),
                }
                returned.send(()).ok();
            });
            assert_eq!(hears.recv_timeout(PATIENCE), Ok(()), "{} on {problem:?}", engine.name());
        }
    }
}
