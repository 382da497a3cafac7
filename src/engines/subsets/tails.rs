//! The subsets of each size, stored vertex by vertex, 512 to a block.
//!
//! They are in colexicographic order, so those of the first few vertices come first, and one table
//! serves every graph.

use std::sync::OnceLock;

use super::MOST_MEMBERS;
use crate::engines::common::vector::{LANES, Lanes};
use crate::graph::bits::MOST_VERTICES;

/// The most subsets in a table. It keeps the tables in the cache.
const MOST_SUBSETS: f64 = 4096.0;

pub(super) fn binomial(from: usize, size: usize) -> f64 {
    let Some(left) = from.checked_sub(size) else { return 0.0 };
    (0..size.min(left)).fold(1.0, |ways, taken| ways * (from - taken) as f64 / (taken + 1) as f64)
}

/// The lanes below `count`.
pub(super) fn first_lanes(count: usize) -> Lanes {
    Lanes(std::array::from_fn(|word| match count.saturating_sub(64 * word) {
        bits @ ..64 => (1 << bits) - 1,
        _ => !0,
    }))
}

pub(super) struct Tails {
    /// For each number of vertices that the table covers, how many subsets they have.
    counts: Vec<usize>,
    blocks: Vec<Vec<Lanes>>,
}

impl Tails {
    /// The table for one member is as wide as the graph, so small graphs have a set of their own.
    pub(super) fn of_size(size: usize, is_wide: bool) -> &'static Self {
        static TABLES: [[OnceLock<Tails>; 2]; MOST_MEMBERS + 1] =
            [const { [OnceLock::new(), OnceLock::new()] }; _];
        let most = if is_wide { MOST_VERTICES } else { MOST_MEMBERS };
        TABLES[size][usize::from(is_wide)].get_or_init(|| Self::new(size, most))
    }

    fn new(size: usize, most: usize) -> Self {
        let counts = (0..=most).map(|from| binomial(from, size));
        let counts: Vec<_> =
            counts.take_while(|&n| n <= MOST_SUBSETS).map(|n| n as usize).collect();
        let width = counts.len() - 1;
        let mut blocks = vec![vec![Lanes::NONE; width]; counts[width].div_ceil(LANES)];
        let mut subset: Vec<usize> = (0..size).collect();
        for index in 0..counts[width] {
            for &v in &subset {
                blocks[index / LANES][v].0[index % LANES / 64] |= 1 << (index % 64);
            }
            // The first member that has room moves up, and those below it start again.
            for place in 0..size {
                if subset.get(place + 1) != Some(&(subset[place] + 1)) {
                    subset[place] += 1;
                    break;
                }
                subset[place] = place;
            }
        }
        Self { counts, blocks }
    }

    /// The most vertices that the table covers.
    pub(super) fn width(&self) -> usize {
        self.counts.len() - 1
    }

    /// The subsets of `0..from`: in each block, who holds each vertex, and the lanes in use.
    pub(super) fn within(&self, from: usize) -> impl Iterator<Item = (&[Lanes], Lanes)> {
        let count = self.counts[from];
        let starts = (0..count).step_by(LANES);
        self.blocks
            .iter()
            .zip(starts)
            .map(move |(block, start)| (&block[..from], first_lanes(count - start)))
    }
}
