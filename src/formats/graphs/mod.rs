//! The formats that are made for graphs, one to a file.

pub mod adjacency_list;
pub mod collection;
pub mod colon_lists;
pub mod dimacs;
pub mod dot;
pub mod edg;
pub mod gexf;
pub mod gml;
pub mod graph6;
pub mod graph6_table;
pub mod graphml;
pub mod invariants;
pub mod json;
pub mod konect;
pub mod lgl;
pub mod matrix_market;
pub mod metis;
mod network;
pub mod octave;
pub mod pajek;
pub mod sif;
mod six_bits;
pub mod sparse6;
pub mod tgf;
pub mod xml;
