//! Reductions: work that makes a problem easier, and keeps its value.

mod decide;
pub(crate) mod parts;
mod shrink;

pub(crate) use decide::{Keep, decide};
pub(crate) use shrink::shrink;
