//! What becomes of an input's directions, and the note on what was dropped.

use super::Decoded;
use super::error::{Result, refuse};
use crate::graph::Vertex;
use crate::text::counted;

/// What an input says of its directions.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Stated {
    /// It says so, or it is a symmetric matrix.
    #[default]
    Undirected,
    Directed,
    /// A plain list, whose pairs may be edges or arcs.
    Pairs,
    /// A matrix that is not symmetric, whose arcs may run either way.
    Matrix,
}

/// What the user says of them. Of two, the later one holds.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Directions {
    #[default]
    Stated,
    /// A stored file will say, so the graph keeps its arcs as they are listed.
    Open,
    Dropped,
    Kept,
    Reversed,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wanted {
    pub directions: Directions,
    /// Whether the loops will be used, and so need no note.
    pub loops: bool,
    /// Whether the graph is the pattern of a system, which must say where its arcs run, and whether
    /// it must also say what its diagonal is.
    pub is_system: bool,
    pub needs_diagonal: bool,
}

/// The edges as the input lists them, until it is known whether their directions are wanted.
#[derive(Clone, Debug)]
pub(super) struct Listing {
    /// With the way back of each edge that has no direction. It is `None` if none has one.
    pub arcs: Option<Vec<(Vertex, Vertex)>>,
    /// How many listed edges repeat another, without and with their directions.
    pub repeats: [usize; 2],
    pub has_data: bool,
}

impl Decoded {
    /// Takes in what the text around a list or a matrix says of it.
    pub(super) fn declared(mut self, directed: Option<bool>) -> Self {
        self.stated = match (directed, self.stated) {
            (Some(true), _) => Stated::Directed,
            (Some(false), Stated::Pairs) => {
                self.listing.iter_mut().for_each(|listing| listing.arcs = None);
                Stated::Undirected
            }
            (_, stated) => stated,
        };
        self
    }

    /// The graph with its directions, as they are wanted.
    pub(super) fn with(mut self, wanted: Wanted) -> Result<Self> {
        let Wanted { directions, loops, is_system, needs_diagonal } = wanted;
        let is_asked = directions >= Directions::Kept;
        self.directed = match (directions, self.stated) {
            (Directions::Stated, Stated::Matrix) => refuse!(
                "the matrix is not symmetric (if entry (i, j) is an arc from i to j, use \
                 --directed; if it is from j to i, as in a system matrix, use --reverse; for \
                 edges, use --undirected)"
            ),
            (Directions::Stated, Stated::Pairs) if is_system => refuse!(
                "under the control rule the pairs may be arcs or edges (if the first of a pair drives \
                 the second, use --directed; if the second drives the first, use --reverse; for \
                 edges, use --undirected)"
            ),
            (Directions::Stated | Directions::Open, stated) => stated == Stated::Directed,
            _ => is_asked,
        };
        if needs_diagonal && !self.states_loops && directions != Directions::Open {
            refuse!(
                "the graph has no loops, so it does not say which states drive themselves (for a \
                 Laplacian or an unknown diagonal, use --loops all; for a zero diagonal, use --loops \
                 none; to take each graph as it is, use --loops input)"
            );
        }
        let Some(listing) = self.listing.take() else { return Ok(self) };

        // A stream must not say this for each of its graphs.
        if is_asked && listing.arcs.is_none() && self.graph.size() > 0 && self.text.is_none() {
            let note = "the input says that its edges have no direction, so each counts both ways";
            self.notes.push(note.into());
        }
        let repeats = listing.repeats[usize::from(self.directed)];
        if let Some(arcs) = listing.arcs.filter(|_| self.directed || directions == Directions::Open)
        {
            let graph = self.graph.directed_by(&arcs);
            self.graph = if directions == Directions::Reversed { graph.reversed() } else { graph };
        }

        let loops = if loops { 0 } else { self.graph.loops().count() };
        let dropped = [
            (loops > 0).then(|| counted(loops, "loop", "loops")),
            (repeats > 0).then(|| counted(repeats, "parallel edge", "parallel edges")),
            listing.has_data.then(|| "the weights or other edge data".into()),
        ];
        let dropped = Vec::from_iter(dropped.into_iter().flatten()).join(", ");
        let unless = if loops > 0 { "; the rules loop and control read the loops" } else { "" };
        self.notes.extend((!dropped.is_empty()).then(|| format!("dropped {dropped}{unless}")));
        Ok(self)
    }
}
