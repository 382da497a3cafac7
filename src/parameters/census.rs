//! What takes a look at every subset: how many force, and the largest that has none to spare.
//!
//! A set forces exactly when what it leaves white holds no fort. The table has a bit for each white set.

use crate::forcing::Problem;
use crate::forcing::truth_table::{HOLDS, OF_SIZE, PAGE_WORDS, forts_on_page, mark_supersets};
use crate::graph::Graph;
use crate::graph::bits::ones;
use crate::run::Run;

/// The table takes 2^(n − 3) bytes.
const MOST_VERTICES: usize = 38;
/// The vertices that vary within a word, and within a block that stays in the cache.
const WORD_VERTICES: usize = 6;
const BLOCK_VERTICES: usize = 21;

pub(crate) struct Census {
    /// The number of forcing sets of each size, from 0 to n.
    pub polynomial: Vec<u64>,
    /// The size of the largest forcing set with no smaller one inside it.
    pub largest_minimal: usize,
}

/// Of `problem`, only the directions count. `None` if the run stops, or the graph is too large.
pub(crate) fn census(graph: &Graph, problem: &Problem, run: &Run) -> Option<Census> {
    let order = graph.order();
    let stalls = stalling_sets(graph, problem, run)?;
    let exists = if order < WORD_VERTICES { (1 << (1 << order)) - 1 } else { !0 };

    let mut census = Census { polynomial: vec![0; order + 1], largest_minimal: 0 };
    for (high, word) in stalls.iter().enumerate() {
        if high % (1 << 16) == 1 << 15 && run.stopped() {
            return None;
        }
        let forcing = !word & exists;
        if forcing == 0 {
            continue;
        }

        // A set is minimal if it stalls with any one more vertex white.
        let most = order - high.count_ones() as usize;
        let mut minimal = if most > census.largest_minimal { forcing } else { 0 };
        for (v, holds) in HOLDS[..order.min(WORD_VERTICES)].iter().enumerate() {
            minimal &= word >> (1 << v) | holds[0];
        }
        for bit in ones(!high as u64 & (stalls.len() as u64 - 1)) {
            if minimal == 0 {
                break;
            }
            minimal &= stalls[high | 1 << bit];
        }

        for (size, of_size) in (0..=most).rev().zip(OF_SIZE) {
            census.polynomial[size] += u64::from((forcing & of_size).count_ones());
            if minimal & of_size != 0 {
                census.largest_minimal = census.largest_minimal.max(size);
            }
        }
    }
    Some(census)
}

/// Marks the white sets that hold a fort.
fn stalling_sets(graph: &Graph, problem: &Problem, run: &Run) -> Option<Vec<u64>> {
    if graph.order() > MOST_VERTICES {
        run.note(format!("all subsets are counted on at most {MOST_VERTICES} vertices"));
        return None;
    }
    let words = 1_usize << graph.order().saturating_sub(WORD_VERTICES);
    if words > 1 << 16 && !run.has_room(8 * words) {
        return None;
    }

    let (mut stalls, out) = (vec![0; words], problem.lists(graph).out);
    let inner = graph.order().min(BLOCK_VERTICES);
    let block_words = words.min(1 << (BLOCK_VERTICES - WORD_VERTICES));
    for (number, block) in stalls.chunks_mut(block_words).enumerate() {
        for (page, part) in (number * block_words / PAGE_WORDS..).zip(block.chunks_mut(PAGE_WORDS))
        {
            part.copy_from_slice(&forts_on_page(out, page)[..part.len()]);
        }
        block[0] &= !u64::from(number == 0);
        mark_supersets(block, 0..inner);
        if number > 0 && run.stopped() {
            return None;
        }
    }
    for v in inner..graph.order() {
        mark_supersets(&mut stalls, v..v + 1);
        if run.stopped() {
            return None;
        }
    }
    Some(stalls)
}
