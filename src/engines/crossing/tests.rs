use super::*;
use crate::forcing::{Problem, Rule};
use crate::graph::families::Family;
use crate::testing::{self, fresh_run, hexagonal, shuffled, triangular};

/// The bound of each of a few sides, whose sets must cross.
fn checked_bound(graph: &Graph, seeks_rings: bool, rng: &mut Rng) -> usize {
    let run = testing::open_run();
    let layers = Layers::peel(
        graph,
        graph.ball(rng.usize(graph.vertices()), rng.usize(1..6)),
        seeks_rings,
        &run,
    );
    let start = rng.usize(..layers.sets.len());
    let window = start..rng.usize(start..layers.sets.len()) + 1;
    let families = [
        paths::across(graph, &layers, window.clone(), usize::MAX, &run),
        layers.sets[window.clone()].to_vec(),
    ];
    for sets in &families {
        let mut all = sets.concat();
        all.sort_unstable();
        assert!(all.is_sorted_by(|a, b| a < b), "{graph:?} {families:?}");
        assert!(
            sets.iter().all(|set| graph.components(|v| set.contains(&v)).len() == 1),
            "{graph:?} {families:?}"
        );
    }
    let meets_all =
        |path: &Vec<Vertex>| families[1].iter().all(|set| set.iter().any(|v| path.contains(v)));
    assert!(families[0].iter().all(meets_all), "{graph:?} {families:?}");
    for (set, _) in
        families[1].iter().zip(&layers.weights[window.clone()]).filter(|own| *own.1 == 2)
    {
        assert!(
            set.len() > 2
                && set
                    .iter()
                    .all(|cut| graph.components(|v| v != *cut && set.contains(&v)).len() == 1)
        );
    }
    bound(&families[0], &layers.weights[window])
}

#[test]
fn the_sets_cross_and_the_bound_holds_on_damaged_lattices() {
    let (mut rng, mut tight) = (Rng::with_seed(94), 0);
    for case in 0..1500 {
        let (rows, columns) = (rng.usize(2..5), rng.usize(3..6));
        let lattice = [triangular, hexagonal][usize::from(case % 4 == 0)](rows, columns);
        let chord = (rng.usize(lattice.vertices()), rng.usize(lattice.vertices()));
        let edges =
            lattice.edges().filter(|_| rng.u8(..8) > 0).chain((case % 3 == 0).then_some(chord));
        let graph = Graph::from_edges(lattice.order(), edges).unwrap();
        let problem = Problem::new().rule(if case % 2 == 0 { Rule::Psd } else { Rule::Standard });
        let lower = (0..30).map(|_| checked_bound(&graph, case % 2 == 1, &mut rng)).max().unwrap();
        let run = fresh_run(&graph, &problem).unwrap();
        testing::search("subsets", &graph, &problem, &run);
        assert!(lower <= run.upper(), "{graph:?}");
        tight += usize::from(lower == run.upper() && lower > 2);
    }
    assert!(tight > 30, "{tight}");
}

#[test]
fn it_is_tight_on_shuffled_lattices() {
    let mut rng = Rng::with_seed(95);
    for (lattice, value) in [
        (triangular(20, 20), 20),
        (triangular(15, 40), 15),
        (hexagonal(14, 30), 14),
        (hexagonal(12, 80), 12),
    ] {
        let graph = shuffled(&lattice, &mut rng);
        let run = fresh_run(&graph, &Problem::new()).unwrap();
        prove(&graph, true, &run);
        assert_eq!(run.lower(), value);
    }
}

#[test]
fn rings_count_twice_on_a_short_tube() {
    let mut rng = Rng::with_seed(96);
    for (rings, length) in [(3, 7), (4, 12), (6, 10), (8, 40)] {
        let factors = [(Family::Path, rings), (Family::Cycle, length)]
            .map(|(own, order)| own.generate(&[order as f64], 0).unwrap());
        let graph = testing::shuffled_product(&factors, &mut rng);
        let run = fresh_run(&graph, &Problem::new()).unwrap();
        prove(&graph, true, &run);
        assert_eq!(run.lower(), (2 * rings).min(length - 1));
    }
}
