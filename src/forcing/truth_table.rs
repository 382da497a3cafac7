//! Brute force on a tiny graph, for all subsets at once: one bit for each.
//!
//! A set forces exactly when what lies outside it contains no fort. One pass marks the forts, and
//! another marks their supersets. This is what a census of millions of graphs runs on.

use super::features::Features;
use crate::graph::{Adjacency, Graph, Vertex};

pub(crate) const COVERS: Features = Features::PLAIN;
pub(crate) const MOST_VERTICES: usize = 15;

/// The vertices that vary within a [`Page`].
const PAGE_VERTICES: usize = 10;
pub(crate) const PAGE_WORDS: usize = 1 << (PAGE_VERTICES - 6);
type Page = [u64; PAGE_WORDS];

/// For each vertex, the subsets on a page that hold it. The last two entries are for a vertex that
/// is in none of them, and in all.
pub(crate) const HOLDS: [Page; PAGE_VERTICES + 2] = {
    let mut holds = [[0; PAGE_WORDS]; PAGE_VERTICES + 2];
    let mut entry = 0;
    while entry < PAGE_VERTICES << PAGE_VERTICES {
        let (v, subset) = (entry >> PAGE_VERTICES, entry % (1 << PAGE_VERTICES));
        holds[v][subset / 64] |= (subset as u64 >> v & 1) << (subset % 64);
        entry += 1;
    }
    holds[PAGE_VERTICES + 1] = [!0; PAGE_WORDS];
    holds
};

/// For each size, the subsets within one word that have it.
pub(crate) const OF_SIZE: [u64; 7] = {
    let mut of_size = [0; 7];
    let mut subset = 0_u64;
    while subset < 64 {
        of_size[subset.count_ones() as usize] |= 1 << subset;
        subset += 1;
    }
    of_size
};

/// A smallest forcing set under the standard rule that holds `included`, if that is given.
pub(crate) fn smallest_set(graph: &Graph, included: Option<Vertex>) -> Vec<Vertex> {
    let pages = 1 << graph.order().saturating_sub(PAGE_VERTICES);
    let (mut one_page, mut many_pages) = ([[0; PAGE_WORDS]], Vec::new());
    let table: &mut [Page] = if pages == 1 {
        &mut one_page
    } else {
        many_pages.resize(pages, [0; PAGE_WORDS]);
        &mut many_pages
    };
    for (index, page) in table.iter_mut().enumerate() {
        *page = forts_on_page(graph.adjacency(), index);
    }
    let stalls = &mut table.as_flattened_mut()[..1 << graph.order().saturating_sub(6)];
    stalls[0] &= !1;
    if let Some(v) = included {
        stalls[(1 << v) / 64] |= 1 << ((1 << v) % 64);
    }
    mark_supersets(stalls, graph.vertices());
    let white = largest_unmarked(stalls, graph.order());
    graph.vertices().filter(|v| white >> v & 1 == 0).collect()
}

/// The subsets on a page that are forts or empty, where each vertex watches its list in `out`.
pub(crate) fn forts_on_page(out: &Adjacency, page: usize) -> Page {
    let holds = |v: Vertex| {
        &HOLDS
            [if v < PAGE_VERTICES { v } else { PAGE_VERTICES + (page >> (v - PAGE_VERTICES) & 1) }]
    };
    let mut forts = [!0; PAGE_WORDS];
    for u in 0..out.order() {
        let (mut some, mut blocked) = ([0; PAGE_WORDS], *holds(u));
        for &w in out.of(u) {
            for (word, inside) in holds(w).iter().enumerate() {
                blocked[word] |= some[word] & inside;
                some[word] |= inside;
            }
        }
        (0..PAGE_WORDS).for_each(|word| forts[word] &= blocked[word] | !some[word]);
    }
    forts
}

/// Marks each subset that adds some of these `vertices` to a marked one.
#[inline]
pub(crate) fn mark_supersets(marked: &mut [u64], vertices: std::ops::Range<Vertex>) {
    for (v, holds) in HOLDS[..6].iter().enumerate().skip(vertices.start) {
        marked.iter_mut().for_each(|word| *word |= *word << (1 << v) & holds[0]);
    }
    for half in (vertices.start.max(6)..vertices.end).map(|v| 1 << (v - 6)) {
        for pair in marked.chunks_exact_mut(2 * half) {
            let (without, with) = pair.split_at_mut(half);
            with.iter_mut().zip(without).for_each(|(with, without)| *with |= *without);
        }
    }
}

fn largest_unmarked(marked: &[u64], order: usize) -> usize {
    let exists = if order < 6 { (1 << (1 << order)) - 1 } else { !0 };
    let (mut best, mut best_size) = (0, 0);
    for (high, word) in marked.iter().enumerate().rev() {
        let high_size = high.count_ones() as usize;
        let first_better = (best_size + 1_usize).saturating_sub(high_size);
        for (low_size, of_size) in OF_SIZE.iter().enumerate().skip(first_better) {
            let found = !word & exists & of_size;
            if found == 0 {
                // The unmarked sets are closed under subsets, so no larger one is in this word.
                break;
            }
            (best, best_size) = (64 * high + found.ilog2() as usize, high_size + low_size);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use crate::forcing::Problem;
    use crate::oracle;

    #[test]
    fn agrees_with_the_oracle() {
        for (graph, _, mut rng) in
            oracle::cases(20, 2000, 9).chain(oracle::cases(21, 200, super::MOST_VERTICES))
        {
            let included = rng.choice(graph.vertices()).filter(|_| rng.bool());
            let (set, problem) =
                (super::smallest_set(&graph, included), Problem::new().include(included));
            assert!(oracle::solves(&graph, &problem, &set), "{graph:?}");
            assert_eq!(Some(set.len()), oracle::minimum(&graph, &problem), "{graph:?}");
        }
    }
}
