//! Each engine that keeps records is stopped at random polls, and goes on from them.

use fastrand::Rng;

use crate::engines::{Engine, Settings, Task};
use crate::forcing::{Problem, check};
use crate::graph::Graph;
use crate::graph::families::Family;
use crate::run::{Budget, Interrupt, Records, Run};
use crate::{oracle, testing};

/// The value that the engine comes to in the end, and how often it had records to go on from.
fn resumed(engine: &Engine, graph: &Graph, problem: &Problem, rng: &mut Rng) -> (usize, usize) {
    let (records, mut polls, mut resumptions) = (Records::default(), 2, 0);
    loop {
        let bounds = testing::recalled_bounds(graph, problem, &records);
        resumptions += usize::from(!records.within("engines").copy().is_empty());

        let interrupt = Interrupt::after(rng.isize(polls / 2..=polls));
        let budget = Budget {
            interrupt: Some(interrupt.clone()),
            seed: rng.u64(..),
            ..Budget::new(None, None, Some(rng.usize(1..3)))
        };
        let task = Task::new(graph, problem, Settings::default(), &bounds);
        (engine.search)(&task, &Run::new(&budget, &bounds, engine.name));

        assert!(bounds.lower() <= bounds.upper(), "{}: {graph:?} {problem:?}", engine.name);
        if bounds.is_closed() {
            assert!(check(graph, problem, &bounds.best()).unwrap().is_valid());
            return (bounds.upper(), resumptions);
        }
        assert!(interrupt.is_triggered(), "{} gave up: {graph:?} {problem:?}", engine.name);
        polls += 1 + polls / 4;
    }
}

#[test]
fn stopping_anywhere_keeps_the_value_of_brute_force() {
    let names = [
        "wavefront",
        "diagram",
        "timed",
        "fort-branching",
        "hitting-set",
        "mip-hitting-set",
        "sat",
        "sat-order",
        "sat-timestep",
    ];
    for engine in
        names.map(testing::engine).into_iter().filter(|engine| (engine.obstacle)().is_none())
    {
        let cases = testing::covered_cases(engine.covers[0], 90, usize::MAX, 11)
            .filter(|case| engine.serves(&case.1));
        let mut resumptions = 0;
        for (graph, problem, mut rng) in cases.take(120) {
            let Some(minimum) = oracle::minimum(&graph, &problem) else { continue };
            let (value, count) = resumed(engine, &graph, &problem.normalised(), &mut rng);
            assert_eq!(value, minimum, "{}: {graph:?} {problem:?}", engine.name);
            resumptions += count;
        }
        assert!(resumptions > 20, "{}: {resumptions}", engine.name);
    }
}

/// Knots, ears, symmetry and subtrees start only on larger graphs.
#[test]
fn stopping_anywhere_keeps_the_value_of_a_whole_search() {
    let mut rng = Rng::with_seed(91);
    for case in 0..48 {
        let graph = match case % 4 {
            0 => Family::Cubic.generate(&[2.0 * rng.usize(12..22) as f64], case).unwrap(),
            1 => testing::lumpy(&mut rng, 20),
            2 => Family::WattsStrogatz.generate(&[22.0, 6.0, 0.3], case).unwrap(),
            _ => Family::Petersen.generate(&[rng.usize(9..16) as f64, 4.0], 0).unwrap(),
        };
        let (plain, connected) = (Problem::new(), Problem::new().connected(true));
        for (name, problem) in [
            ("wavefront", &plain),
            ("diagram", &connected),
            ("skeleton", &connected),
            ("timed", &plain.clone().rounds(Some(3))),
        ] {
            let engine = testing::engine(name);
            if graph.is_connected() && engine.takes(&graph, problem) {
                let run = testing::fresh_run(&graph, problem).unwrap();
                testing::search(name, &graph, problem, &run);
                assert_eq!(
                    resumed(engine, &graph, problem, &mut rng).0,
                    run.lower(),
                    "{name}: {graph:?}"
                );
            }
        }
    }
}

#[test]
fn sat_keeps_the_cores_that_were_found_with_other_vertices_decided() {
    let (graph, problem) = (Family::Tree.generate(&[60.0], 3).unwrap(), Problem::new().total(true));
    let records = Records::default();
    let [first, second] = ["sat-order", "sat"].map(|name| {
        let bounds = crate::run::Bounds::new(graph.vertices().collect());
        bounds.keep_in(records.clone());
        testing::search(name, &graph, &problem, &Run::new(&Budget::unlimited(), &bounds, name));
        assert!(bounds.is_closed());
        (bounds.upper(), records.within("engines").within("sat-order").subject::<Problem>())
    });
    assert_eq!((&first, first.1.as_ref()), (&second, Some(&problem)));
}
