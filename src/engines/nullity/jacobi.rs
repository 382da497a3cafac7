//! Matrices on paths and cycles with a given spectrum.
//!
//! Constraint i says x·v(i) = v(i+1) + d(i)·v(i) + w(i)·v(i−1). The characteristic polynomials of the
//! first i rows then have p(i) = (x − d(i))·p(i−1) − w(i)·p(i−2), so Euclid's algorithm on the last
//! two gives the rows back. No bound rests on this, since each nullity is computed.

use fastrand::Rng;

use super::field::{Field, Polynomial, monomial};
use crate::run::Run;

/// d and w, for each vertex in turn.
pub(super) type Tridiagonal = Vec<(u32, u32)>;

/// A path of this order whose characteristic polynomial is `wanted` times a power of x. A try can
/// fail.
pub(super) fn path(
    field: Field,
    order: usize,
    wanted: &[u32],
    rng: &mut Rng,
    run: &Run,
) -> Option<Tridiagonal> {
    let last = field.product(&monomial(order + 1 - wanted.len()), wanted);
    let before = (1..order).map(|_| rng.u32(..field.prime)).chain([1]).collect();
    euclid(field, last, before, run)
}

/// A cycle of this order whose characteristic polynomial is the square of f = `wanted`, times a
/// power e of x, and that has two blocks for each root of f. A try can fail.
///
/// One turn round the cycle is a matrix (a b; c d) of polynomials with determinant 1, and it must be
/// the identity modulo f. Take d = 1 + f·g, a = 1 + f·(f·e − g) and c = f·h. Then b is a multiple of
/// f if g² − f·e·g − e is 0 at the roots of h, which are ours to choose.
pub(super) fn cycle(
    field: Field,
    order: usize,
    wanted: &[u32],
    rng: &mut Rng,
    run: &Run,
) -> Option<Tridiagonal> {
    let degree = wanted.len() - 1;
    let (spare, count) = (order - 2 * degree, order - 1 - degree);
    let (mut g, mut h) = (vec![0; count], vec![1]);
    for _ in 0..8 * count + 64 {
        if h.len() > count || run.stopped() {
            break;
        }
        let root = rng.u32(1..field.prime);
        let (e, at_h) = (field.power(root, spare), field.value(&h, root));
        let half =
            field.multiply(field.multiply(field.value(wanted, root), e), field.prime.div_ceil(2));
        let gap = field.square_root(field.add(field.multiply(half, half), e));

        // Newton's interpolation, whose basis is h so far.
        if let Some(gap) = gap.filter(|_| at_h != 0) {
            let error = field.subtract(field.add(half, gap), field.value(&g[..h.len()], root));
            field.add_multiple(&mut g, field.divide(error, at_h), &h);
            h = field.product(&[field.negated(root), 1], &h);
        }
    }
    if h.len() <= count {
        return None;
    }

    let mut rest = field.product(&monomial(spare), wanted);
    field.add_multiple(&mut rest, field.negated(1), &g);
    let mut a = field.product(wanted, &rest);
    a[0] = field.add(a[0], 1);

    let mut rows = euclid(field, a, field.product(wanted, &h), run)?;
    rows[0].1 = field.divide(1, rows[1..].iter().fold(1, |all, row| field.multiply(all, row.1)));
    Some(rows)
}

/// The rows with these last two polynomials, which are monic. `None` if some w would be 0.
pub(super) fn euclid(
    field: Field,
    mut last: Polynomial,
    mut before: Polynomial,
    run: &Run,
) -> Option<Tridiagonal> {
    let mut rows = Vec::new();
    while last.len() > 2 {
        field.add_multiple(&mut last[1..], field.negated(1), &before);
        last.pop();
        let d = field.negated(*last.last()?);
        field.add_multiple(&mut last, d, &before);
        last.pop();

        let leading = last.last().copied().filter(|&leading| leading != 0 && !run.stopped())?;
        rows.push((d, field.negated(leading)));
        (last, before) = (before, field.scaled(&last, field.divide(1, leading)));
    }
    rows.push((field.negated(last[0]), 1));
    rows.reverse();
    Some(rows)
}
