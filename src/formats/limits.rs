//! The sizes past which an input is refused. They are checked before memory is set aside.

use super::error::{Result, refuse};
use crate::graph::limits::{BYTES_PER_EDGE, BYTES_PER_VERTEX};
pub(super) use crate::graph::limits::{ORDER, SIZE, poll};

/// The bytes in a line of graph6 or sparse6.
pub(super) const LINE: usize = 256 << 20;
/// The unpacked bytes of a file that is read whole. A stream has no such limit.
pub(super) const FILE: usize = 1 << 30;
pub(super) const NESTING: usize = 100;

pub(super) fn order(order: usize) -> Result<usize> {
    if order > ORDER {
        refuse!("{order} vertices are past the limit of {ORDER}");
    }
    Ok(poll(order * BYTES_PER_VERTEX).map(|()| order)?)
}

pub(super) fn size(size: usize) -> Result<usize> {
    if size > SIZE {
        refuse!("{size} edges are past the limit of {SIZE}");
    }
    Ok(poll(size * BYTES_PER_EDGE).map(|()| size)?)
}

pub(super) fn nesting(depth: usize) -> Result<()> {
    if depth > NESTING {
        refuse!("the nesting is past the limit of {NESTING} levels");
    }
    Ok(())
}

/// Adds to a list of edges.
pub(super) fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    poll(2 * size_of_val(&list[..]))?;
    list.push(item);
    Ok(())
}
