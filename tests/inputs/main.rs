//! Plain text as people and programs save it: each file gives its graph or is refused, and text
//! that is no graph is never read as one.

mod cases;
mod command;
mod no_graph;
#[path = "../common/programs.rs"]
mod programs;
mod spellings;
mod stated;
mod support;
mod vertex_tables;
mod written_by_r;
