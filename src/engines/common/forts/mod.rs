//! Exact searches for forts: all the minimal ones, and a smallest one.

mod enumerator;
pub(crate) mod frontier;
mod members;
mod smallest;

pub(crate) use enumerator::{Caps, End, FortEnumerator};
pub(crate) use smallest::smallest_fort;
