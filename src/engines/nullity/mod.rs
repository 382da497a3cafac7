//! Nullity over prime fields. The bound is from the paper that defined Z (AIM 2008).
//!
//! Take any matrix whose off-diagonal non-zeros are exactly the arcs, and a vector in its kernel
//! that is zero on the blue vertices. A forcer's row then has one unknown, so the vector is zero
//! on what it forces. Hence only the zero vector vanishes on a forcing set, and Z is at least the
//! nullity. Where a row does not need its owner, the diagonal must be non-zero exactly if it watches that.
//!
//! A − λI is often tight on symmetric graphs, with or without signs, and `product` has matrices for lattices.
//! The PSD rule needs real matrices, which are in `semidefinite`.

mod chains;
mod field;
mod jacobi;
mod matrix;
pub(crate) mod product;
pub(crate) mod semidefinite;

use crate::config::bounds::MOST_NULLITY_WORK;
use crate::engines::descriptor::{Engine, Prover, Role};
use crate::evidence::Proof;
use crate::forcing::{Feature::*, Features, Problem, Rows};
use crate::graph::Graph;
use crate::run::Run;
use chains::Chains;
use field::Field;
use matrix::{Matrix, signings};

const PRIMES: [u32; 11] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31];

pub(super) const COVERS: Features = Features::CONDITIONS.and(&[Skew, Loops, Directed, Control]);

pub(super) const ENGINE: Engine = Engine {
    summary: "A lower bound for symmetric graphs: the nullity of A + cI modulo small primes, with or without signs. It is not the maximum nullity over the reals.",
    caveat: Some("the lower bound is a nullity modulo a prime, and not the real maximum nullity"),
    covers: &[COVERS],
    weight: |task| if task.graph.is_regular() { 2.0 } else { 0.2 },
    counters: &["matrices"],
    evidence: Some(Prover::BY_LEMMA),
    ..Engine::new("nullity", Role::Bound, |task, run| prove(task.graph, task.problem, run))
};

/// The runs of the problem's rule, with no condition.
fn closures(problem: &Problem) -> Vec<Problem> {
    let rule = Problem::new().rule(problem.rule).directed(problem.directed);
    rule.second_closure().into_iter().chain([rule.one_run()]).collect()
}

/// Tries each signing over each field, with each constant on the diagonal where the rule allows one.
fn prove(graph: &Graph, problem: &Problem, run: &Run) -> Option<Proof> {
    let (closures, signings) = (closures(problem), signings(graph, problem.directed, run));
    let mut chains = Vec::from_iter(closures.iter().map(|rule| Chains::fewest(graph, rule, run)));
    let matrices = PRIMES.into_iter().flat_map(|prime| (0..prime).map(move |entry| (prime, entry)));
    let (mut best, mut work) = (None, 0_usize);
    for ((prime, entry), signs) in
        matrices.flat_map(|own| signings.iter().map(move |signs| (own, signs)))
    {
        for (rule, chains) in closures.iter().zip(&mut chains) {
            if run.upper() < chains.count() {
                *chains = Chains::fewest(graph, rule, run);
            }
            let rows = Rows::new(graph, rule);
            let diagonal = Vec::from_iter(
                graph.vertices().map(|v| if rows.involves(v, v) { entry } else { 0 }),
            );
            let is_repeat =
                entry > 0 && !diagonal.contains(&entry) || prime == 2 && signs.contains(&-1);
            let matrix = Matrix::signed(Field { prime }, diagonal, signs);
            if is_repeat || !chains.suit(&matrix) {
                continue;
            }
            work = work.saturating_add(chains.work());
            let is_affordable = work <= MOST_NULLITY_WORK && !run.stopped();
            let Some(lower) = is_affordable.then(|| chains.nullity(&matrix, run)).flatten() else {
                return best;
            };
            run.count("matrices", 1);
            if lower > run.lower() {
                best = Some(chains.witness(lower, matrix));
                run.raise(lower);
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forcing::Rule;
    use crate::graph::families::Family;
    use crate::testing::{self, fresh_run};

    #[test]
    fn it_is_tight_on_hypercubes() {
        let mut rng = fastrand::Rng::with_seed(88);
        for (dimension, rule) in
            (2..=7).flat_map(|own| [(own, Rule::Standard), (own, Rule::Skew), (own, Rule::Psd)])
        {
            let graph = testing::shuffled(
                &Family::Hypercube.generate(&[dimension.into()], 0).unwrap(),
                &mut rng,
            );
            let problem = Problem::new().rule(rule);
            let run = fresh_run(&graph, &problem).unwrap();
            testing::search(
                if rule == Rule::Psd { "eigenvalue" } else { "nullity" },
                &graph,
                &problem,
                &run,
            );
            assert_eq!(run.lower(), 1 << (dimension - 1), "{rule:?}");
        }
    }
}
