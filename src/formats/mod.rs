//! Bytes to graphs and back, with one file for each format.
//!
//! A [`Reader`] unpacks and decodes its input, detects the format, and yields a [`Record`] for
//! each graph. Decoding a record is a separate step, so that it can run on another thread.
//!
//! ```
//! use zeroforce::formats::{ReadOptions, Reader};
//!
//! let mut reader = Reader::new(&b"ann,bob\nbob,cy\n"[..], "friends.csv", &ReadOptions::new())?;
//! let graph = reader.next().unwrap()?.decode()?.graph;
//! assert_eq!((graph.order(), graph.label(2).as_ref()), (3, "cy"));
//! # Ok::<(), zeroforce::formats::ReadError>(())
//! ```

mod adjacency_list;
mod amounts;
mod builder;
mod bytes;
mod collection;
mod colon_lists;
mod columns;
mod counts;
mod detect;
mod dimacs;
mod directions;
mod dot;
mod edg;
mod edge_list;
mod error;
mod evidence;
mod foreign;
mod format;
mod frame;
mod gexf;
mod gml;
pub(crate) mod graph6;
mod graph6_table;
mod graphml;
mod grid;
mod header;
mod invariants;
mod json;
mod json_value;
mod konect;
mod labels;
mod layout;
mod lgl;
pub(crate) mod limits;
mod lines;
mod marks;
mod matrix;
mod matrix_market;
mod metis;
mod network;
mod octave;
mod pajek;
mod pasted;
mod printout;
mod reader;
mod shape;
mod sif;
mod signature;
mod six_bits;
pub(crate) mod sparse6;
mod square;
mod status;
mod survey;
mod table;
mod tgf;
mod vertex_lists;
mod whole;
mod words;
mod writers;
mod xml;

use crate::graph::Graph;
pub use error::ReadError;
pub use format::Format;
pub use grid::Bus;
pub use grid::positions::complete as complete_positions;
pub use reader::{ReadOptions, Reader, Record};
pub use vertex_lists::CostTable;
pub(crate) use vertex_lists::VertexList;
pub use whole::read_graph;

/// A graph, with the line that it starts on if that tells it from the others in its file.
type Found = (Option<usize>, Decoded);

/// A graph as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The graph, with the input's labels.
    pub graph: Graph,
    /// What was dropped to make the graph simple, and how an ambiguous input was read.
    pub notes: Vec<String>,
    /// The line of graph6 or sparse6, for a graph that came from one.
    pub text: Option<String>,
    /// What is connected at each vertex, for a power grid whose file says so.
    pub buses: Option<Vec<Bus>>,
    /// Each vertex's (x, y), with y upwards, for a power grid whose file has coordinates.
    pub positions: Option<Vec<(f64, f64)>>,
    listing: Option<Box<directions::Listing>>,
}

impl Decoded {
    fn of(graph: Graph) -> Self {
        Self { graph, notes: Vec::new(), text: None, buses: None, positions: None, listing: None }
    }
}
