//! Every subset of a tiny graph at once, with one bit for each. A census under any rule or
//! condition runs on this.

use super::super::vector::{Isa, LANES, Lanes};
use super::kernel::Kernel;
use crate::forcing::truth_table::{self, OF_SIZE, mark_supersets};
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::{Graph, Vertex};

pub(crate) const COVERS: Features = Features::ONE_RUN.and(&[Tolerate]);
pub(crate) const MOST_VERTICES: usize = 12;

/// The vertices that vary within a page of 512 subsets, and within a word.
const PAGE_VERTICES: usize = LANES.ilog2() as usize;
const WORD_VERTICES: usize = u64::BITS.ilog2() as usize;
const MOST_PAGES: usize = 1 << (MOST_VERTICES - PAGE_VERTICES);

/// For each vertex, the subsets on a page that hold it.
static HOLDS: [Lanes; PAGE_VERTICES] = {
    let (mut holds, mut v) = ([Lanes::NONE; PAGE_VERTICES], 0);
    while v < PAGE_VERTICES {
        holds[v] = Lanes(*truth_table::HOLDS[v].first_chunk().unwrap());
        v += 1;
    }
    holds
};

/// A smallest solution, if there is any.
pub(crate) fn smallest_set(graph: &Graph, problem: &Problem) -> Option<Vec<Vertex>> {
    let (order, varied) = (graph.order(), graph.order().min(PAGE_VERTICES));
    if problem.connected && !graph.is_connected() {
        return None;
    }
    let mut kernel = Kernel::new(graph, problem, Isa::widest());
    let later =
        |page: usize| (PAGE_VERTICES..order).filter(move |v| page << PAGE_VERTICES >> v & 1 == 1);

    let exists = HOLDS[varied..].iter().fold(Lanes::ALL, |exists, &holds| exists & !holds);
    let (mut finishing, mut shaped) = ([Lanes::NONE; MOST_PAGES], [Lanes::NONE; MOST_PAGES]);
    // A round of the PSD rule is slow. With no limit, a set finishes if it meets every connected
    // fort.
    let has_forts = problem.has(WhiteComponents) && problem.rounds.is_none();
    let pages = 1 << (order - varied);
    for page in 0..pages {
        let holds = |v: Vertex| match HOLDS.get(v) {
            Some(&holds) => holds,
            None if page << PAGE_VERTICES >> v & 1 == 1 => Lanes::ALL,
            None => Lanes::NONE,
        };
        let restrained = problem
            .include
            .iter()
            .map(|&v| holds(v))
            .chain(problem.exclude.iter().map(|&v| !holds(v)));

        kernel.load(&HOLDS[..varied], later(page).collect());
        shaped[page] =
            kernel.well_shaped(restrained.fold(exists, |all, lanes| all & lanes), problem.total);
        let asked = if problem.tolerate > 0 { exists } else { shaped[page] };
        finishing[page] = if has_forts {
            !kernel.connected_forts(exists)
        } else {
            kernel.finishing(asked, problem.rounds)
        };
    }
    if has_forts {
        finishing = meeting_every_fort(finishing, order);
    }
    for _ in 0..problem.tolerate.min(order) {
        finishing = surviving_a_loss(&finishing, order);
    }

    let smallest_in = |index: usize| {
        let solutions = finishing[index / 8].0[index % 8] & shaped[index / 8].0[index % 8];
        let smallest = OF_SIZE.iter().map(|of_size| of_size & solutions).find(|&bits| bits != 0)?;
        Some(64 * index + smallest.trailing_zeros() as usize)
    };
    let set = (0..8 * pages).filter_map(smallest_in).min_by_key(|set| set.count_ones())?;
    Some(graph.vertices().filter(|v| set >> v & 1 == 1).collect())
}

/// The subsets whose complements hold no fort, given those that are no forts.
fn meeting_every_fort(mut clear: [Lanes; MOST_PAGES], order: usize) -> [Lanes; MOST_PAGES] {
    let (mut forts, words) = ([0; 8 * MOST_PAGES], 1 << order.saturating_sub(WORD_VERTICES));
    (0..words).for_each(|index| forts[index] = !clear[index / 8].0[index % 8]);
    forts[0] &= !1;
    mark_supersets(&mut forts[..words], order);

    let unused = 64_usize.saturating_sub(1 << order);
    (0..words).for_each(|index| {
        clear[index / 8].0[index % 8] = (!forts[words - 1 - index]).reverse_bits() >> unused
    });
    clear
}

/// The marked subsets that stay marked whichever member is lost.
fn surviving_a_loss(marked: &[Lanes; MOST_PAGES], order: usize) -> [Lanes; MOST_PAGES] {
    let (mut surviving, word) = (*marked, |index: usize| marked[index / 8].0[index % 8]);
    for index in 0..1 << order.saturating_sub(WORD_VERTICES) {
        let within = (0..WORD_VERTICES).map(|v| word(index) << (1 << v) | !HOLDS[v].0[0]);
        let across = (0..order.saturating_sub(WORD_VERTICES)).map(|bit| word(index & !(1 << bit)));
        surviving[index / 8].0[index % 8] &= within.chain(across).fold(!0, |all, bits| all & bits);
    }
    surviving
}

#[cfg(test)]
mod tests {
    use crate::{oracle, testing};

    #[test]
    fn agrees_with_the_oracle() {
        let cases = |seed, count, order| testing::covered_cases(super::COVERS, seed, count, order);
        for (graph, problem, _) in cases(74, 4000, 9).chain(cases(75, 600, super::MOST_VERTICES)) {
            let set = super::smallest_set(&graph, &problem);
            assert_eq!(
                set.as_ref().map(Vec::len),
                oracle::minimum(&graph, &problem),
                "{graph:?} {problem:?}"
            );
            assert!(
                set.is_none_or(|set| oracle::solves(&graph, &problem, &set)),
                "{graph:?} {problem:?}"
            );
        }
    }
}
