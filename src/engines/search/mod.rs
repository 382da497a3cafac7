//! The combinatorial engines.

pub(crate) mod anneal;
pub(crate) mod branch_and_bound;
pub(crate) mod brute_force;
pub(crate) mod deepening;
pub(crate) mod fort_branching;
pub(crate) mod greedy;
pub(crate) mod masks;
mod orbits;
pub(crate) mod psd;
pub(crate) mod shaped;
pub(crate) mod skeleton;
mod sliced;
pub(crate) mod stint;
pub(crate) mod subsets;
pub(crate) mod timed;
mod vector;
pub(crate) mod wavefront;
