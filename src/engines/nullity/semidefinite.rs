//! The nullity of a real positive semidefinite matrix, which bounds the PSD number (Barioli et al. 2010).
//!
//! Let a vector in the kernel be zero on the blue vertices. Its part x in one white component has xᵀMx = 0, so x is in the
//! kernel too. A forcer's row then shows that x is zero on what it forces.
//!
//! The matrix is a signing of the graph, less its least eigenvalue. A bipartite graph also gets a diagonal of 1 on one side
//! and its degree on the other, which does the same where that eigenvalue is a square root. The eigenvalues must be a few whole
//! numbers. They are found modulo a prime, and then proved: if M·∏(M − μ) = 0, then M has no others, and the trace of
//! ∏(1 − M/μ) is its nullity.

use super::field::Field;
use super::matrix::{Matrix, signings};
use super::product::LARGE_PRIME;
use crate::config::bounds::{MOST_EIGENVALUES, MOST_NULLITY_WORK};
use crate::engines::descriptor::{Engine, Prover, Role, only_if};
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Feature::Psd, Features};
use crate::graph::Graph;
use crate::run::Run;

pub(in crate::engines) const ENGINE: Engine = Engine {
    summary: "A lower bound for symmetric graphs under the PSD rule: the multiplicity of the least eigenvalue, with or without signs.",
    covers: &[Features::CONDITIONS.and(&[Psd])],
    // It gives up at once on most graphs. Under the standard rule, `nullity` finds as much.
    weight: |task| only_if(task.problem.has(Psd), 4.0),
    evidence: Some(Prover::BY_LEMMA),
    ..Engine::new("eigenvalue", Role::Bound, |task, run| prove(task.graph, run))
};

fn prove(graph: &Graph, run: &Run) -> Option<Proof> {
    (graph.size() > 0 && graph.order().saturating_mul(graph.size()) <= MOST_NULLITY_WORK)
        .then_some(())?;
    let (field, degree, mut best) = (Field { prime: LARGE_PRIME }, graph.max_degree() as u32, None);
    let by_side = graph
        .distances(&[0])
        .into_iter()
        .map(|distance| [1, degree][distance as usize % 2])
        .collect();
    for (signs, diagonal) in signings(graph, false, run)
        .iter()
        .flat_map(|signs| [(signs, vec![0; graph.order()]), (signs, Vec::clone(&by_side))])
    {
        let polynomial = Matrix::signed(field, diagonal.clone(), signs).opposite_spectrum(
            graph,
            MOST_EIGENVALUES,
            &mut run.rng(),
            run,
        );
        let Some(polynomial) = polynomial else { continue };
        let is_root = |&value: &i64| {
            field.value(&polynomial, (-value).rem_euclid(LARGE_PRIME.into()) as u32) == 0
        };
        let roots = Vec::from_iter((-i64::from(degree)..=2 * i64::from(degree)).filter(is_root));
        let Some((&least, others)) =
            roots.split_first().filter(|_| roots.len() + 1 == polynomial.len())
        else {
            continue;
        };

        let diagonal = Vec::from_iter(diagonal.into_iter().map(|entry| i64::from(entry) - least));
        let entries = Vec::from_iter(signs.iter().map(|&sign| i64::from(sign)));
        let eigenvalues = Vec::from_iter(others.iter().map(|value| (value - least) as u32));
        if let Some(lower) = nullity(graph, &diagonal, &entries, &eigenvalues, run)
            .filter(|&lower| lower > run.lower())
        {
            best = Some(Proof::witness(
                lower,
                Evidence::Semidefinite { diagonal, entries, eigenvalues },
            ));
            run.raise(lower);
        }
    }
    best
}

/// `None` if the matrix has other eigenvalues than 0 and these, a number overflows, or the run ends.
fn nullity(
    graph: &Graph,
    diagonal: &[i64],
    entries: &[i64],
    eigenvalues: &[u32],
    run: &Run,
) -> Option<usize> {
    // The product of μ − M and a vector.
    let times = |vector: Vec<i64>, &eigenvalue: &u32| {
        let row = |u: usize| {
            let mut terms =
                graph.neighbours(u).iter().zip(&entries[graph.adjacency().arcs_from(u)]);
            let own = (i64::from(eigenvalue) - diagonal[u]).checked_mul(vector[u])?;
            terms.try_fold(own, |sum, (&v, entry)| sum.checked_sub(entry.checked_mul(vector[v])?))
        };
        graph.vertices().map(row).collect::<Option<Vec<_>>>()
    };
    let mut trace = 0_i128;
    for v in graph.vertices() {
        let column = eigenvalues
            .iter()
            .try_fold(graph.vertices().map(|u| i64::from(u == v)).collect(), times)?;
        trace += i128::from(column[v]);
        (times(column, &0)?.iter().all(|&entry| entry == 0) && !run.stopped()).then_some(())?;
    }
    usize::try_from(
        eigenvalues.iter().fold(trace, |trace, &eigenvalue| trace / i128::from(eigenvalue)),
    )
    .ok()
}

#[cfg(test)]
mod tests {
    use crate::forcing::{Problem, Rule};
    use crate::graph::families::Family;
    use crate::testing;

    #[test]
    fn it_finds_the_multiplicity_of_the_least_eigenvalue() {
        let problem = Problem::new().rule(Rule::Psd);
        for (family, sizes, multiplicity) in [
            (Family::Petersen, &[5.0, 2.0][..], 4),
            (Family::Kneser, &[7.0, 3.0], 6),
            (Family::Complete, &[9.0], 8),
            (Family::Cycle, &[4.0], 2),
        ] {
            let graph = family.generate(sizes, 0).unwrap();
            let run = testing::fresh_run(&graph, &problem).unwrap();
            super::prove(&graph, &run);
            assert_eq!(run.lower(), multiplicity, "{family:?}");
        }
    }
}
