//! The SAT engines.
//!
//! A `LazyModel` is one incremental solver that holds a model, and adds the rows that the model
//! leaves out when an assignment breaks them. A strategy drives it to the optimum. It counts the
//! size of a set in violated *soft* constraints: that a vertex stays out, or, with [`packing`], that a
//! group of arcs has a force. The same search writes a [`proof`] when it is given a log.

mod backend;
mod core_guided;
pub(crate) mod cover;
mod enumerate;
mod export;
pub(crate) mod idle;
mod keeper;
mod lazy;
mod linear;
mod local_cores;
mod minimum_fort;
mod model;
mod neighbourhood;
pub(crate) mod neighbourhood_search;
mod optimise;
mod packing;
mod proof;
mod reformulation;
mod solver;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use enumerate::enumerate;
pub(crate) use export::{Encoded, formula};
pub(crate) use model::Model;
pub(crate) use optimise::{prove, solve, solve_tuned, trial_rows, try_forts};
