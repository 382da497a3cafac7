//! Published values, and graphs that are large but easy.

use zeroforce::families::Family;
use zeroforce::formats::{ReadOptions, Reader};
use zeroforce::{Graph, Method, Options, Problem};

use crate::{family, value};

fn data(name: &str) -> Graph {
    let path = format!("{}/data/{name}.edg", env!("CARGO_MANIFEST_DIR"));
    Reader::open(path, &ReadOptions::new())
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .decode()
        .unwrap()
        .graph
}

/// varisat's own cores are too small here, which once raised the bound past the value.
#[test]
fn varisats_cores_are_completed() {
    let edges = [
        (0, 2),
        (0, 5),
        (0, 8),
        (1, 3),
        (1, 8),
        (1, 9),
        (2, 4),
        (3, 9),
        (4, 5),
        (4, 8),
        (5, 6),
        (5, 7),
        (6, 7),
        (6, 9),
    ];
    let costs = [829, 412, 237, 481, 218, 696, 34, 133, 59, 267].map(zeroforce::Cost::from);
    let problem = Problem::new()
        .rule(zeroforce::Rule::Psd)
        .include([5, 8])
        .exclude([1, 2, 7])
        .costs(zeroforce::Costs::new(costs).ok());
    let options = Options::new()
        .method(Method::SatForts)
        .backend(zeroforce::Backend::Varisat)
        .forts(zeroforce::FortFinder::Complement);
    assert_eq!(value(&Graph::from_edges(10, edges).unwrap(), &problem, &options), 1007);
}

#[test]
fn families_have_their_published_values() {
    let cases: [(_, &[f64], _); 14] = [
        (Family::Hypercube, &[8.0], 128),
        (Family::Grid, &[7.0, 9.0], 7),
        (Family::Torus, &[12.0, 12.0], 24),
        (Family::CompleteBipartite, &[20.0, 30.0], 48),
        (Family::Complete, &[70.0], 69),
        (Family::Star, &[100.0], 99),
        (Family::Cycle, &[5000.0], 2),
        (Family::Petersen, &[20.0, 2.0], 6),
        (Family::Petersen, &[12.0, 3.0], 7),
        (Family::Petersen, &[13.0, 3.0], 8),
        (Family::Petersen, &[28.0, 6.0], 14),
        (Family::Petersen, &[29.0, 6.0], 12),
        (Family::Paley, &[61.0], 51),
        (Family::HoffmanSingleton, &[], 29),
    ];
    for (name, arguments, expected) in cases {
        assert_eq!(
            value(&family(name, arguments, 0), &Problem::new(), &Options::new()),
            expected,
            "{name} {arguments:?}"
        );
    }
}

#[test]
fn real_graphs_have_their_known_values() {
    let (plain, connected, within) = (Problem::new(), Problem::new().connected(true), |rounds| {
        Problem::new().rounds(Some(rounds))
    });
    for (name, problem, expected) in [
        ("karate", &plain, 13),
        ("karate", &connected, 14),
        ("karate", &within(2), 21),
        ("lesmis", &plain, 40),
        ("ieee57", &plain, 9),
        ("ieee57", &connected, 11),
        ("ieee118", &plain, 26),
        ("ieee118", &within(2), 53),
        ("ieee300", &plain, 75),
    ] {
        for threads in [1, 2] {
            assert_eq!(
                value(&data(name), problem, &Options::new().threads(threads)),
                expected,
                "{name} {problem:?}"
            );
        }
    }
}

#[test]
fn wavefront_and_sat_agree_on_order_40() {
    for seed in 0..3 {
        let graph = family(Family::WattsStrogatz, &[40.0, 4.0, 0.2], seed);
        let by = |method| value(&graph, &Problem::new(), &Options::new().method(method));
        assert_eq!(by(Method::Wavefront), by(Method::SatOrder));
    }
}

#[test]
fn a_large_forest_is_proved_by_reductions_alone() {
    // A caterpillar with two legs on each joint needs one path through each.
    let joints = 50_000;
    let edges = (0..joints).flat_map(|v| [(v, v.max(1) - 1), (v, joints + v), (v, 2 * joints + v)]);
    let graph = Graph::from_edges(3 * joints + 10, edges).unwrap();
    assert_eq!(value(&graph, &Problem::new(), &Options::new()), joints + 10);
}
