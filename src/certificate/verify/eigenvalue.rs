//! The lemma `eigenvalue`: Z₊ is at least the nullity of any positive semidefinite matrix M whose
//! off-diagonal non-zeros are the edges.
//!
//! Let P be the product of μ − M over some positive numbers μ. If M is symmetric and MP = 0, it has no
//! eigenvalue but those and 0. Then P is the product of the μ on the kernel, and 0 on its complement.

use parking_lot::Mutex;

use super::meter::Meter;
use super::task::Task;
use super::{Checked, rejected, require, threads};

const COLUMNS_PER_JOB: usize = 32;

pub(super) fn nullity(
    task: Task,
    diagonal: &[i64],
    entries: &[i64],
    eigenvalues: &[u32],
    meter: &Meter,
) -> Checked<usize> {
    require!(task.is_standard_or_psd(), "eigenvalues are no evidence under this rule");
    let (order, arcs) = (task.graph.order(), task.graph.adjacency());
    let fits = diagonal.len() == order && entries.len() == arcs.arc_count();
    require!(fits && !entries.contains(&0), "the matrix does not fit the graph");
    let mirrored = arcs.arcs().map(|(u, v)| &entries[arcs.arc_number(v, u)]);
    require!(mirrored.eq(entries), "the matrix is not symmetric");
    require!(!eigenvalues.contains(&0), "a listed eigenvalue is not positive");

    let overflow = || rejected("the matrix's numbers are too large");
    let scale = eigenvalues.iter().try_fold(1_i128, |all, &own| all.checked_mul(own.into()));
    let scale = scale.ok_or_else(overflow)?;
    // (μ − M) times a column. A row of M serves as its column, so that zeros cost nothing.
    let times = |eigenvalue: u32, column: &[i128]| {
        let mut product = vec![0_i128; order];
        for (u, &value) in column.iter().enumerate().filter(|own| *own.1 != 0) {
            let own = (u, i128::from(diagonal[u]) - i128::from(eigenvalue));
            let row = entries[arcs.arcs_from(u)].iter().map(|&entry| i128::from(entry));
            for (v, entry) in arcs.of(u).iter().copied().zip(row).chain([own]) {
                product[v] = product[v].checked_sub(entry.checked_mul(value)?)?;
            }
        }
        Some(product)
    };

    let trace = Mutex::new(Some(0_i128));
    threads::each(meter, order, COLUMNS_PER_JOB, |v, meter| {
        let step = |column: Vec<i128>, &eigenvalue: &u32| {
            meter.spend(order + entries.len())?;
            meter.reserve(order, size_of::<i128>())?;
            times(eigenvalue, &column).ok_or_else(overflow)
        };
        let unit = Vec::from_iter((0..order).map(|u| i128::from(u == v)));
        let column = eigenvalues.iter().try_fold(unit, step)?;
        let own = column[v];
        let vanishes = step(column, &0)?.iter().all(|&value| value == 0);
        require!(vanishes, "the matrix has an eigenvalue that is not listed");

        let mut trace = trace.lock();
        *trace = trace.and_then(|sum| sum.checked_add(own));
        Ok(())
    })?;
    Ok((trace.into_inner().ok_or_else(overflow)? / scale) as usize)
}
