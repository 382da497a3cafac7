//! Every problem gets a certificate of its true value, and a limit leaves one of the bounds.

use std::collections::BTreeSet;
use std::time::Duration;

use zeroforce::certificate::{Reader, VerifyError};
use zeroforce::families::Family;
use zeroforce::{Graph, Interrupt, Method, Options, Problem, Rule, Status};

use super::{certified, certify, oracle, read_graph, verify};

#[test]
fn certified_values_agree_with_brute_force() {
    let mut kinds = BTreeSet::new();
    let methods = [Method::Auto, Method::Wavefront, Method::SatForts, Method::HittingSet];
    for (seed, method) in (70..).zip(methods) {
        for (graph, problem, mut rng) in oracle::all_cases(seed, 500, 10) {
            if method.require(&problem).is_ok() {
                let lemmas = rng.u8(..4) > 0;
                let options = Options::new().threads(1).method(method).lemmas(lemmas);
                let verified =
                    certified(&graph, &problem, &options.presolve(method == Method::Auto));
                let value = verified.set.is_some().then_some(verified.lower);
                assert_eq!(value, oracle::minimum(&graph, &problem), "{graph:?} {problem:?}");
                assert_ne!(verified.status, Status::Bounded, "{graph:?} {problem:?}");
                assert!(lemmas || verified.lemmas.is_empty(), "{graph:?} {problem:?}");
                kinds.extend(verified.evidence);
            }
        }
    }
    let common = ["count", "cover", "groups", "minor", "levels", "proof", "reductions"];
    assert!(common.iter().all(|kind| kinds.contains(kind)), "{kinds:?}");
}

#[test]
fn what_makes_a_solve_fast_is_in_its_certificate() {
    let generated = |family: Family, sizes: &[f64]| family.generate(sizes, 1).unwrap();
    for (graph, problem, lemma) in [
        (generated(Family::Tree, &[5000.0]), Problem::new(), "sides"),
        (generated(Family::Cubic, &[70.0]), Problem::new(), "ears"),
        (generated(Family::Kneser, &[8.0, 3.0]), Problem::new(), "symmetry"),
        (generated(Family::Grid, &[30.0, 41.0]), Problem::new(), "nullity"),
        (generated(Family::Cubic, &[40.0]), Problem::new().rule(Rule::Psd), "regions"),
        (read_graph("data/large/case1354pegase.edg"), Problem::new().rule(Rule::Power), "kernel"),
    ] {
        let verified = certified(&graph, &problem, &Options::new());
        assert!(
            verified.status == Status::Optimal && verified.lemmas.contains(&lemma),
            "{lemma}: {:?}",
            verified.lemmas
        );
    }
}

#[test]
fn real_graphs_have_their_known_values() {
    let plain = Problem::new;
    for (name, problem, value) in [
        ("ieee14", plain(), 4),
        ("ieee24", plain(), 6),
        ("ieee30", plain(), 7),
        ("ieee39", plain(), 7),
        ("ieee57", plain(), 9),
        ("rts96", plain(), 15),
        ("ieee118", plain(), 26),
        ("ieee300", plain(), 75),
        ("karate", plain(), 13),
        ("lesmis", plain(), 40),
        ("large/case1354pegase", plain(), 447),
        ("ieee39", plain().connected(true), 15),
        ("karate", plain().rounds(Some(2)), 21),
        ("ieee118", plain().rule(Rule::Power), 8),
    ] {
        let verified =
            certified(&read_graph(&format!("data/{name}.edg")), &problem, &Options::new());
        assert_eq!((verified.status, verified.lower), (Status::Optimal, value), "{name}");
    }
}

#[test]
fn cores_from_windows_make_one_proof() {
    let graph = read_graph("data/large/case1354pegase.edg");
    let verified = certified(&graph, &Problem::new(), &Options::new().method(Method::SatOrder));
    assert_eq!((verified.lower, verified.evidence), (447, vec!["proof", "reductions"]));
}

#[test]
fn levels_of_every_width_verify() {
    for (order, chords) in [(64, 32), (65, 14), (128, 8), (129, 7), (200, 5)] {
        let mut ends: Vec<_> = (0..order).collect();
        fastrand::Rng::with_seed(order as u64).shuffle(&mut ends);
        let chords = ends.chunks_exact(2).take(chords).map(|pair| (pair[0], pair[1]));
        let cycle = (0..order).map(|v| (v, (v + 1) % order));
        let graph = Graph::from_edges(order, cycle.chain(chords)).unwrap();
        let options = Options::new().method(Method::Wavefront).presolve(false).threads(2);
        let verified = certified(&graph, &Problem::new(), &options);
        assert_eq!((verified.status, verified.evidence), (Status::Optimal, vec!["levels"]));
    }
}

#[test]
fn the_searches_verify_on_long_graphs() {
    let plain = Problem::new;
    for order in [300.0, 1040.0] {
        let petersen = |step| Family::Petersen.generate(&[order / 2.0, step], 0).unwrap();
        let circulant = Family::Circulant.generate(&[order, 1.0, 3.0], 0).unwrap();
        let cycle = Family::Cycle.generate(&[order], 0).unwrap();
        // Three chains could cover the cycle in time, but its chains start in pairs.
        let brisk = plain().rounds(Some(order as usize / 3));
        for (graph, problem, method, name) in [
            (petersen(2.0), plain(), "wavefront", "ears"),
            (circulant, plain(), "wavefront", "knots"),
            (petersen(2.0), plain().connected(true), "skeleton", "skeletons"),
            (petersen(1.0), plain().total(true), "diagram", "diagram"),
            (cycle, brisk, "timed", "haste"),
            (petersen(1.0), plain().leaks(1), "fort-branching", "branching"),
            (petersen(1.0), plain().rule(Rule::Psd), "wavefront", "regions"),
        ] {
            // These two take seconds on the longer graphs.
            if order > 300.0 && ["branching", "haste"].contains(&name) {
                continue;
            }
            let options = Options::new().method(method.parse().unwrap()).threads(1);
            let verified = certified(&graph, &problem, &options);
            let names = [verified.evidence, verified.lemmas].concat();
            assert!(
                verified.status == Status::Optimal && names.contains(&name),
                "{name} {names:?}"
            );
        }
    }
}

#[test]
fn a_limit_leaves_a_certificate_of_the_bounds() {
    let graph = Family::Cubic.generate(&[200.0], 1).unwrap();
    let interrupt = Interrupt::new();
    interrupt.trigger();
    let brief = || Options::new().time_limit(Duration::from_millis(150));
    for options in [
        brief(),
        brief().method(Method::Wavefront),
        brief().method(Method::SatOrder),
        brief().memory_limit(1 << 20),
        Options::new().time_limit(Duration::ZERO),
        Options::new().interrupt(interrupt),
    ] {
        let verified = certified(&graph, &Problem::new(), &options);
        assert!(verified.status == Status::Bounded && verified.lower >= 3);
    }
}

#[test]
fn an_interrupted_check_gives_no_verdict() {
    let graph = read_graph("data/ieee14.edg");
    let (_, file) = certify(&graph, &Problem::new(), &Options::new());
    let interrupt = Interrupt::new();
    interrupt.trigger();
    let verdict = Reader::new(&file[..]).verify(&graph, &Options::new().interrupt(interrupt));
    assert!(matches!(verdict, Err(VerifyError::Undecided(_))));
}

#[test]
fn vertices_are_matched_by_label_in_any_order() {
    let spider = |labels: [&str; 5], edges: [(usize, usize); 4]| {
        Graph::from_edges(5, edges).unwrap().with_labels(labels.map(String::from)).unwrap()
    };
    let written = spider(["hub", "a", "b", "c", "d"], [(0, 1), (0, 2), (0, 3), (3, 4)]);
    let shuffled = spider(["d", "c", "hub", "b", "a"], [(2, 4), (2, 3), (2, 1), (1, 0)]);
    let (_, file) = certify(&written, &Problem::new().include([0]), &Options::new());
    let verified = verify(&shuffled, &file).unwrap();
    assert_eq!(verified.problem.include, [2]);
    assert!(oracle::solves(&shuffled, &verified.problem, &verified.set.unwrap()));
}
