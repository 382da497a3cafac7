//! The engines, and the one table that lists them.

pub(crate) mod cover;
mod engine;
pub(crate) mod hitting;
mod method;
pub(crate) mod mip;
pub(crate) mod sat;
mod schedules;
pub(crate) mod search;
mod separator;
mod settings;
mod table;
mod task;
#[cfg(test)]
mod tests;
mod weights;

pub(crate) use engine::{Engine, Memory, Role, Spread};
pub use method::Method;
pub(crate) use settings::Settings;
pub use settings::{Backend, Facets, Strategy};
pub(crate) use table::ENGINES;
pub(crate) use task::Task;
