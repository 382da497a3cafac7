//! A matrix for a Cartesian product: the Kronecker sum of one for each factor.
//!
//! Paths, cycles and complete graphs have nilpotent matrices, with few Jordan blocks or short ones.
//! For two factors, blocks of sizes a and b add min(a, b) to the nullity, which closes grids,
//! cylinders, tori and rook's graphs. For more, a small prime can add more: (x + y)^q = x^q + y^q
//! where q is a power of it. One other factor keeps its adjacency matrix, and the longest path or
//! cycle takes the opposite eigenvalues.

use fastrand::Rng;

use super::chains::Chains;
use super::field::{Field, monomial};
use super::matrix::Matrix;
use super::{PRIMES, closures, jacobi};
use crate::config::bounds::{LONGEST_FACTOR, MOST_PRODUCT_WORK, SPECTRUM_TRIES};
use crate::engines::descriptor::{Engine, Prover, Role};
use crate::evidence::Proof;
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::{Factor, Graph, Vertex};
use crate::run::Run;

/// It is 3 modulo 4, so square roots are easy.
pub(super) const LARGE_PRIME: u32 = (1 << 31) - 1;
const BYTES_PER_EDGE: usize = 100;

pub(in crate::engines) const ENGINE: Engine = Engine {
    summary: "A lower bound for grids, tori and other Cartesian products: the nullity, modulo a prime, of a matrix that is built from the factors. It is not the maximum nullity over the reals.",
    caveat: super::ENGINE.caveat,
    covers: &[Features::CONDITIONS.and(&[Skew, Loops, Control])],
    // It gives up at once on most graphs.
    weight: |task| if task.is_small() { 1.0 } else { 100.0 },
    evidence: Some(Prover::BY_LEMMA),
    ..Engine::new("product-nullity", Role::Bound, |task, run| prove(task.graph, task.problem, run))
};

fn prove(graph: &Graph, problem: &Problem, run: &Run) -> Option<Proof> {
    if graph.size() > 1 << 14 && !run.has_room(graph.size() * BYTES_PER_EDGE) {
        return None;
    }
    let mut factors = graph.factors(&|| run.stopped())?;
    factors.sort_by_key(|factor| std::cmp::Reverse(room(&factor.graph)));
    if factors[0].graph.order() > LONGEST_FACTOR {
        return None;
    }

    // Under a rule that reads loops, the diagonal must be 0 nowhere or everywhere, in one of the closures.
    let (closures, is_hollow) = (
        closures(problem),
        problem.has(Skew)
            && !problem.has(Control)
            && !(problem.has(Loops) && graph.loops().next().is_some()),
    );
    let (mut rng, mut work, mut best) = (run.rng(), 0_usize, None);
    let small = PRIMES.into_iter().filter(|_| factors.len() > 2);
    for prime in [LARGE_PRIME].into_iter().chain(small) {
        let chains = Chains::fewest(graph, &closures[0], run);
        work = work.saturating_add(chains.work());
        if work > MOST_PRODUCT_WORK || run.stopped() {
            break;
        }

        let matrix = kronecker_sum(graph, &factors, Field { prime }, is_hollow, &mut rng, run);
        let Some(matrix) = matrix.filter(|matrix| chains.suit(matrix)) else { continue };
        if let Some(nullity) = chains.nullity(&matrix, run).filter(|&own| own > run.lower()) {
            best = Some(chains.witness(nullity, matrix));
            run.raise(nullity);
        }
    }
    best
}

/// How many eigenvalues a path or a cycle can be given. It is 0 for other graphs.
fn room(factor: &Graph) -> usize {
    match (factor.max_degree() <= 2, factor.size() < factor.order()) {
        (true, true) => factor.order(),
        (true, false) => factor.order() / 2,
        (false, _) => 0,
    }
}

fn is_complete(factor: &Graph) -> bool {
    2 * factor.size() == factor.order() * (factor.order() - 1)
}

fn kronecker_sum(
    graph: &Graph,
    factors: &[Factor],
    field: Field,
    is_hollow: bool,
    rng: &mut Rng,
    run: &Run,
) -> Option<Matrix> {
    let mut others =
        factors.iter().filter(|factor| room(&factor.graph) == 0 && !is_complete(&factor.graph));
    let first_root = match (others.next(), others.next()) {
        (None, _) => monomial(1),
        (Some(other), None) => Matrix::adjacency(&other.graph, field).opposite_spectrum(
            &other.graph,
            room(&factors[0].graph),
            rng,
            run,
        )?,
        _ => return None,
    };

    let mut parts = Vec::new();
    for (index, Factor { graph: factor, .. }) in factors.iter().enumerate() {
        parts.push(match room(factor) {
            _ if is_hollow => hollow(factor, field, factors, rng, run)?,
            0 if is_complete(factor) => rank_one(factor, field),
            0 => Matrix::adjacency(factor, field),
            _ if index == 0 => with_roots(factor, field, &first_root, rng, run)?,
            _ => with_roots(factor, field, &monomial(1), rng, run)?,
        });
    }

    if run.stopped() {
        return None;
    }
    let pairs = || factors.iter().zip(&parts);
    let diagonal = |v: Vertex| {
        pairs().fold(0, |sum, (factor, part)| field.add(sum, part.diagonal[factor.places[v]]))
    };
    let entry = |(u, v): (Vertex, Vertex)| {
        let (Factor { graph, places }, part) =
            pairs().find(|(factor, _)| factor.places[u] != factor.places[v])?;
        Some(part.entries[graph.adjacency().arc_number(places[u], places[v])])
    };
    let entries = graph.adjacency().arcs().map(entry).collect::<Option<_>>()?;
    Some(Matrix { field, diagonal: graph.vertices().map(diagonal).collect(), entries })
}

/// For a complete graph, equal rows that add up to 0 if the field allows.
fn rank_one(factor: &Graph, field: Field) -> Matrix {
    let mut row = vec![1; factor.order()];
    let rest = (factor.order() as u32 - 1) % field.prime;
    if rest != 0 {
        row[0] = field.negated(rest);
    } else if field.prime > 2 {
        (row[0], row[1]) = (field.negated(1), 2);
    }
    Matrix {
        field,
        entries: factor.adjacency().arcs().map(|(_, v)| row[v]).collect(),
        diagonal: row,
    }
}

/// For a path or a cycle, a matrix that has the roots of `polynomial` as often as they fit.
fn with_roots(
    factor: &Graph,
    field: Field,
    polynomial: &[u32],
    rng: &mut Rng,
    run: &Run,
) -> Option<Matrix> {
    let times = room(factor) / (polynomial.len() - 1);
    let wanted = (0..times).fold(vec![1], |power, _| field.product(polynomial, &power));
    let (order, is_path) = (factor.order(), factor.size() < factor.order());
    let build = if is_path { jacobi::path } else { jacobi::cycle };
    // Over a large field, a try all but never fails.
    let tries = if field.prime == LARGE_PRIME { 3 } else { SPECTRUM_TRIES / order };
    let rows = (0..tries)
        .take_while(|_| !run.stopped())
        .find_map(|_| build(field, order, &wanted, rng, run))?;

    along(factor, field, rows)
}

/// A matrix with a zero diagonal, whose spectrum is therefore symmetric if the factor is a path. That of an odd one can be 0,
/// and the others take 1 and −1.
fn hollow(
    factor: &Graph,
    field: Field,
    all: &[Factor],
    rng: &mut Rng,
    run: &Run,
) -> Option<Matrix> {
    let order = factor.order();
    if room(factor) != order {
        return Some(Matrix::adjacency(factor, field));
    }
    let square = u32::from(all.iter().any(|other| other.graph.order() % 2 == 0));
    let times = |product: Vec<u32>, root| field.product(&[field.negated(root), 0, 1], &product);
    let last = (0..order / 2).map(|_| square).fold(monomial(order % 2), times);
    let before =
        (0..(order - 1) / 2).map(|_| rng.u32(..field.prime)).fold(monomial((order - 1) % 2), times);
    along(factor, field, jacobi::euclid(field, last, before, run)?)
}

/// The matrix that has these `rows` along a path or a cycle.
fn along(factor: &Graph, field: Field, rows: jacobi::Tridiagonal) -> Option<Matrix> {
    let (mut matrix, is_path) = (Matrix::adjacency(factor, field), factor.size() < factor.order());
    let start = factor.vertices().min_by_key(|&v| factor.degree(v))?;
    let (mut before, mut v) = (if is_path { start } else { factor.neighbours(start)[0] }, start);
    for (d, w) in rows {
        matrix.diagonal[v] = d;
        if before != v {
            matrix.entries[factor.adjacency().arc_number(v, before)] = w;
        }
        (before, v) = (v, factor.neighbours(v).iter().copied().find(|&u| u != before).unwrap_or(v));
    }
    Some(matrix)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forcing::Rule;
    use crate::graph::families::Family::{self, Complete, Cycle, Path, Petersen};
    use crate::oracle;
    use crate::testing::{assert_sound, fresh_run, shuffled_product};

    fn bound(parts: &[(Family, &[usize])]) -> usize {
        let generate = |(family, sizes): &(Family, &[usize])| {
            family.generate(&sizes.iter().map(|&size| size as f64).collect::<Vec<_>>(), 0).unwrap()
        };
        let parts: Vec<_> = parts.iter().map(generate).collect();
        let graph = shuffled_product(&parts, &mut Rng::with_seed(91));
        let run = fresh_run(&graph, &Problem::new()).unwrap();
        prove(&graph, &Problem::new(), &run);
        run.lower()
    }

    #[test]
    fn it_is_tight_on_grids_cylinders_tori_and_rooks_graphs() {
        for (s, t) in (2..12).flat_map(|s| (2..12).map(move |t| (s, t))) {
            let of = |first, second| bound(&[(first, &[s]), (second, &[t])]);
            assert_eq!(of(Path, Path), s.min(t), "{s} {t}");
            assert_eq!(of(Complete, Complete), s * t + 2 - s - t, "{s} {t}");
            assert!(s < 3 || of(Cycle, Path) == s.min(2 * t), "{s} {t}");
            let torus = 2 * s.min(t) - usize::from(s == t && s % 2 == 1);
            // A cycle of four is a product itself, and loses 1 against a short odd one.
            let loss = usize::from([(3, 4), (4, 5)].contains(&(s.min(t), s.max(t))));
            assert!(s.min(t) < 3 || of(Cycle, Cycle) == torus - loss, "{s} {t}");
        }
    }

    #[test]
    fn small_primes_close_cubes_and_a_long_factor_matches_any_other() {
        for side in [2, 3, 4, 5, 7] {
            assert_eq!(bound(&[(Path, &[side][..]); 3]), side * side);
        }
        assert_eq!(bound(&[(Path, &[3]), (Path, &[6]), (Path, &[8])]), 18);
        assert_eq!(bound(&[(Petersen, &[5, 2]), (Path, &[3])]), 10);
        assert_eq!(bound(&[(Petersen, &[5, 2]), (Cycle, &[7])]), 20);
    }

    #[test]
    fn it_never_passes_brute_force_on_products() {
        let mut rng = Rng::with_seed(92);
        for orders in
            [&[2, 2, 2][..], &[2, 4], &[2, 5], &[2, 6], &[3, 3], &[3, 4], &[2, 2, 3]].repeat(40)
        {
            let parts: Vec<_> =
                orders.iter().map(|&order| oracle::random_graph(&mut rng, order)).collect();
            let graph = shuffled_product(&parts, &mut rng);
            for (rule, loops) in [
                (Rule::Standard, 0),
                (Rule::Skew, 0),
                (Rule::Loop, graph.order()),
                (Rule::Control, rng.usize(..3)),
            ] {
                let (graph, problem) =
                    (graph.clone().with_loops(0..loops).unwrap(), Problem::new().rule(rule));
                assert_sound(&graph, &problem, |run| drop(prove(&graph, &problem, run)));
            }
        }
    }
}
