//! The axioms of a proof, drawn at random.

use super::super::axioms;
use super::super::rounds::Runner;
use super::*;
use crate::evidence::formula::{Variable, Variables};
use crate::evidence::lines::Axiom;
use crate::forcing::check;

fn random_axiom(graph: &Graph, rng: &mut Rng) -> Axiom {
    let [u, v, w, x, t] = [(); 5].map(|()| rng.usize(..=graph.order()));
    match rng.u8(..9) {
        0 => Axiom::Meets(some(graph, 5, rng), some(graph, 3, rng)),
        1 => Axiom::Forced(v),
        2 => Axiom::Unchosen(u, v),
        3 => Axiom::Conflict(vec![(u, v), (w, x)]),
        4 => Axiom::Waits(u, v, w),
        5 => Axiom::Chain(u, v, w),
        6 => Axiom::Stays(v, t),
        7 => Axiom::Earlier(u, v, t),
        _ => Axiom::Done(v, t),
    }
}

/// The numbers of the variables that are true in the run of `set`.
fn true_in_run(
    graph: &Graph,
    problem: &Problem,
    set: &[Vertex],
    names: &mut Variables,
) -> Vec<i32> {
    let (mut round, mut variables) = (vec![0; graph.order()], Vec::new());
    for force in check(graph, problem, set).unwrap().forces {
        round[force.to] = force.round;
        variables.push(Variable::Force(force.from, force.to));
    }
    for v in graph.vertices() {
        variables.extend((round[v]..graph.order() + 2).map(|t| Variable::Blue(v, t)));
        let later = graph.vertices().filter(|&w| round[v] < round[w]);
        variables.extend(later.map(|w| Variable::Before(v, w)));
    }
    variables.into_iter().map(|variable| names.of(variable)).collect()
}

#[test]
fn every_accepted_axiom_holds_in_the_run_of_every_solution() {
    let mut refused = 0;
    for (graph, problem, mut rng) in cases(62, 1500, 6) {
        let (stated, meter) = (Stated::new(&graph, &problem), Meter::default());
        let (mut runner, mut names) = (Runner::new(stated.task(), &meter), Variables::new(&graph));
        let mut constraints = Vec::new();
        for axiom in (0..200).map(|_| random_axiom(&graph, &mut rng)) {
            match axioms::check(&mut runner, &axiom) {
                Ok(()) => constraints.push((names.constraint(&stated.graph, &axiom), axiom)),
                Err(_) => refused += 1,
            }
        }
        for set in oracle::subsets(&graph).filter(|set| oracle::solves(&graph, &problem, set)) {
            let truths = true_in_run(&graph, &problem, &set, &mut names);
            for ((literals, least), axiom) in &constraints {
                let held = literals.iter().filter(|l| truths.contains(&l.abs()) == (**l > 0));
                let axiom = || serde_json::to_string(axiom);
                assert!(held.count() >= *least, "{graph:?} {problem:?} {set:?} {:?}", axiom());
            }
        }
    }
    assert!((30_000..270_000).contains(&refused), "{refused}");
}
