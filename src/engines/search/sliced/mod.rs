//! 512 sets of vertices at once, with one plane of bits for each vertex.

mod block;
mod counter;

use super::vector::Lanes;
use crate::forcing::Rows;
pub(super) use block::{Block, with_width};
pub(super) use counter::Counter;

/// Closes 512 sliced white sets.
#[inline(always)]
pub(super) fn close(rows: Rows, white: &mut [Lanes], counter: &mut Counter) {
    let blue_only = if rows.needs_owner { Lanes::ALL } else { Lanes::NONE };
    // The sweep goes round and round, and ends after a whole turn without a force.
    let order = rows.watched.order();
    let (mut u, mut quiet) = (0, 0);
    while quiet < order {
        let watched = rows.watched.of(u);
        let (mut some, mut too_many) = (Lanes::NONE, white[u] & blue_only);
        if rows.most == 1 {
            for &w in watched {
                too_many |= some & white[w];
                some |= white[w];
            }
        } else {
            counter.count(watched.iter().map(|&w| white[w]));
            some = !counter.equals(0);
            too_many |= !counter.at_most(rows.most);
        }
        let fires = some & !too_many;
        quiet += 1;
        if fires.any() {
            watched.iter().for_each(|&w| white[w] &= !fires);
            quiet = 0;
        }
        u = if u + 1 == order { 0 } else { u + 1 };
    }
}
