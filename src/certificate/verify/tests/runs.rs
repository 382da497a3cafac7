//! The verifier's own rules and scenarios.

use super::super::rounds::{Runner, Scenario};
use super::super::solutions::read_constraints;
use super::*;
use crate::evidence::lines::Covering;
use crate::forcing::{Rule, check};

#[test]
fn solutions_and_forts_agree_with_the_definition() {
    for (graph, problem, mut rng) in cases(60, 6000, 8) {
        let (stated, meter) = (Stated::new(&graph, &problem), Meter::default());
        let mut runner = Runner::new(stated.task(), &meter);
        let (given, met) = (some(&graph, 8, &mut rng), some(&graph, 3, &mut rng));
        let narrowed = problem.clone().include(given.clone()).exclude(met.clone());
        let is_met = oracle::minimum(&graph, &narrowed).is_none();
        assert_eq!(runner.is_met(&given, &met).unwrap(), is_met, "{graph:?} {narrowed:?}");

        let set = some(&graph, 2, &mut rng);
        let forces = check(&graph, &problem, &set).unwrap().forces;
        let forces: Vec<_> = forces.iter().map(|f| (f.from, f.to, f.round)).collect();
        let solves = oracle::solves(&graph, &problem, &set);
        assert_eq!(runner.check_solution(&set, &forces).is_ok(), solves, "{graph:?} {problem:?}");
    }
}

#[test]
fn every_solution_meets_every_accepted_need() {
    let mut accepted = [0; 2];
    for (graph, problem, mut rng) in cases(65, 1500, 7) {
        let stated = Stated::new(&graph, &problem);
        let solutions: Vec<_> =
            oracle::subsets(&graph).filter(|set| oracle::solves(&graph, &problem, set)).collect();
        for _ in 0..if solutions.is_empty() { 0 } else { 6 } {
            let among = Vec::from_iter(graph.vertices().filter(|_| rng.u8(..3) > 0));
            let need = Covering { among, times: rng.usize(..4).max(1) };
            if read_constraints(stated.task(), &mut stated.source(|spool| spool.list([&need])))
                .is_ok()
            {
                let meets = |set: &Vec<Vertex>| {
                    need.among.iter().filter(|v| set.contains(v)).count() >= need.times
                };
                assert!(solutions.iter().all(meets), "{graph:?} {problem:?} {:?}", need.among);
                accepted[usize::from(need.times > 1)] += 1;
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 20), "{accepted:?}");
}

/// The rounds that the PSD rule takes from `set`, unless it stalls.
fn psd_rounds(graph: &Graph, set: &[Vertex], meter: &Meter) -> Option<usize> {
    let (stated, mut last) = (Stated::new(graph, &Problem::new().rule(Rule::Psd)), 0);
    let absent = Vec::from_iter(graph.vertices().filter(|v| !set.contains(v)));
    let mut runner = Runner::new(stated.task(), meter);
    runner
        .finishes(&absent, Scenario::default(), &mut |_, _, round| last = round)
        .unwrap()
        .then_some(last)
}

#[test]
fn white_components_stay_right_as_they_split() {
    let (mut rng, mut finished) = (Rng::with_seed(63), 0);
    for _ in 0..1500 {
        // A tree with some chords falls into pieces of every size.
        let order = rng.usize(2..60);
        let mut edges: Vec<_> = (1..order).map(|v| (v - 1 - rng.usize(..v.min(4)), v)).collect();
        edges.extend((0..rng.usize(..9)).map(|_| (rng.usize(..order), rng.usize(..order))));
        let graph = Graph::from_edges(order, edges).unwrap();

        let set = some(&graph, 7, &mut rng);
        let expected = oracle::rounds(&graph, &Problem::new().rule(Rule::Psd), &set);
        assert_eq!(psd_rounds(&graph, &set, &Meter::default()), expected, "{graph:?} {set:?}");
        finished += usize::from(expected.is_some());
    }
    assert!((300..1200).contains(&finished), "{finished}");
}

#[test]
fn the_psd_rule_takes_little_work_on_long_trees() {
    const ORDER: usize = 40_000;
    let path: fn(Vertex) -> Vertex = |v| v - 1;
    for parent in [path, |v| (v - 1) / 2 * 2, |v| (v - 1) / 2, |_| 0] {
        let graph = Graph::from_edges(ORDER, (1..ORDER).map(|v| (parent(v), v))).unwrap();
        let meter = Meter::default();
        assert!(psd_rounds(&graph, &[ORDER / 2], &meter).is_some());
        assert!(meter.work() < 300 * ORDER as u64, "{}", meter.work());
    }
}

/// Dense sets on sparse graphs, so that many finish and only a contingency decides.
#[test]
fn local_scenarios_agree_with_the_definition() {
    let mut seen = [[0; 2]; 3];
    for (graph, problem, mut rng) in cases(68, 12_000, 11) {
        let (kind, count) = (rng.usize(..3), 1 + usize::from(rng.u8(..5) == 0));
        let problem = match kind {
            0 => oracle::random_placement(&mut rng, &graph).tolerate(0).line_outage(true),
            1 => problem.tolerate(0).leaks(count),
            _ => problem.leaks(0).tolerate(count),
        };
        if problem.validate(&graph).is_err() {
            continue;
        }
        let (stated, meter) = (Stated::new(&graph, &problem), Meter::default());
        let mut runner = Runner::new(stated.task(), &meter);
        for one_in in [2, 2, 3, 4] {
            let absent = some(&graph, one_in, &mut rng);
            let set = Vec::from_iter(graph.vertices().filter(|v| !absent.contains(v)));
            let finishes = oracle::finishes(&graph, &problem, &set);
            assert_eq!(
                runner.survives(&absent).unwrap(),
                finishes,
                "{graph:?} {problem:?} {set:?}"
            );
            seen[kind][usize::from(finishes)] +=
                usize::from(oracle::runs(&graph, &problem, &set, false, &[]));

            // A constraint is also accepted whenever the rest of the graph fails.
            let allowed = |set: Vec<Vertex>| {
                Vec::from_iter(set.into_iter().filter(|v| !problem.exclude.contains(v)))
            };
            if !absent.is_empty()
                && oracle::finishes(&graph, &problem, &allowed(graph.vertices().collect()))
            {
                let holds = runner.check_constraint(&Covering { among: absent, times: 1 }).is_ok();
                assert_ne!(
                    holds,
                    oracle::finishes(&graph, &problem, &allowed(set)),
                    "{graph:?} {problem:?}"
                );
            }
        }
    }
    assert!(seen.as_flattened().iter().all(|&count| count > 500), "{seen:?}");
}

/// The limit is about what the plain run takes, so that a small delay decides.
#[test]
fn faults_within_a_limit_on_rounds_agree_with_the_definition() {
    let mut seen = [0; 2];
    for (graph, problem, mut rng) in oracle::networks(84, 12_000, 16) {
        let (absent, problem) = (some(&graph, 3, &mut rng), problem.rounds(None));
        let set = Vec::from_iter(graph.vertices().filter(|v| !absent.contains(v)));
        let Some(rounds) = oracle::rounds(&graph, &problem, &set) else { continue };
        let lost = usize::from(problem.leaks == 0);
        let problem = problem.tolerate(lost).rounds(Some(rounds + rng.usize(..3)));
        if problem.leaks < 3 && problem.validate(&graph).is_ok() {
            let (stated, meter) = (Stated::new(&graph, &problem), Meter::default());
            let survives = Runner::new(stated.task(), &meter).survives(&absent).unwrap();
            assert_eq!(survives, oracle::finishes(&graph, &problem, &set), "{graph:?} {problem:?}");
            seen[usize::from(survives)] += usize::from(rounds > 1);
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn what_a_shape_implies_agrees_with_the_definition() {
    for (graph, problem, _) in cases(69, 1500, 8).filter(|case| case.0.is_connected()) {
        let problem = problem.connected(true);
        let (stated, meter) = (Stated::new(&graph, &problem), Meter::default());
        let mut runner = Runner::new(stated.task(), &meter);
        let solutions = Vec::from_iter(
            oracle::subsets(&graph).filter(|set| oracle::solves(&graph, &problem, set)),
        );
        for v in graph.vertices() {
            let is_needed = solutions.iter().all(|set| set.contains(&v));
            assert_eq!(runner.is_met(&[], &[v]).unwrap(), is_needed, "{graph:?} {problem:?} {v}");
            let has_company = !solutions.contains(&vec![v]);
            assert_eq!(
                runner.is_met(&[v], graph.neighbours(v)).unwrap(),
                has_company,
                "{graph:?} {problem:?} {v}"
            );
        }
    }
}

#[test]
fn contingencies_and_shapes_take_little_work_on_large_trees() {
    const ORDER: usize = 40_000;
    let path: fn(Vertex) -> Vertex = |v| v - 1;
    for parent in [path, |v| (v - 1) / 2 * 2, |v| Rng::with_seed(v as u64).usize(..v), |_| 0] {
        let graph = Graph::from_edges(ORDER, (1..ORDER).map(|v| (parent(v), v))).unwrap();
        let inner = Vec::from_iter(graph.vertices().filter(|&v| graph.degree(v) > 1));
        let meter = Meter::default();
        for problem in [Problem::new().leaks(1), Problem::new().tolerate(1)] {
            let stated = Stated::new(&graph, &problem);
            assert!(Runner::new(stated.task(), &meter).survives(&inner).unwrap());
        }
        let stated = Stated::new(&graph, &Problem::new().connected(true).total(true));
        let mut runner = Runner::new(stated.task(), &meter);
        for v in graph.vertices() {
            assert!(runner.is_met(&[v], graph.neighbours(v)).unwrap());
            assert!(graph.degree(v) < 3 || runner.is_met(&[], &[v]).unwrap());
        }
        assert!(meter.work() < 300 * ORDER as u64, "{}", meter.work());
    }
}

#[test]
fn two_leaks_and_a_limit_on_rounds_take_little_work_on_a_large_tree() {
    const ORDER: usize = 20_000;
    let graph = crate::graph::families::Family::Tree.generate(&[ORDER as f64], 1).unwrap();
    let forks = Vec::from_iter(graph.vertices().filter(|&v| graph.degree(v) > 2));
    for problem in [Problem::new().leaks(2), Problem::new().tolerate(1).rounds(Some(30))] {
        let (stated, meter) = (Stated::new(&graph, &problem), Meter::default());
        assert!(Runner::new(stated.task(), &meter).survives(&forks).unwrap());
        assert!(meter.work() < 300 * ORDER as u64, "{}", meter.work());
    }
}
