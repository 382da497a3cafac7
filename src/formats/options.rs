//! What to assume about an input.

use super::Format;
use super::directions::{Directions, Wanted};

/// What to assume about an input. By default everything is detected.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) header: Option<bool>,
    pub(super) separator: Option<char>,
    pub(super) ends: Option<[String; 2]>,
    pub(crate) wanted: Wanted,
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the format.
    #[must_use]
    pub fn format(self, format: Option<Format>) -> Self {
        Self { format, ..self }
    }

    /// Says whether the first row of an edge list is a header.
    #[must_use]
    pub fn header(self, header: Option<bool>) -> Self {
        Self { header, ..self }
    }

    /// Fixes the ASCII character between the cells of an edge list or a matrix. A space stands
    /// for any run of blanks.
    #[must_use]
    pub fn separator(self, separator: Option<char>) -> Self {
        Self { separator, ..self }
    }

    /// Fixes the two columns of a table that hold an edge's ends, each by its name in the header
    /// or by its number from 1. Formats that have no columns ignore it.
    #[must_use]
    pub fn ends(self, ends: Option<(&str, &str)>) -> Self {
        Self { ends: ends.map(|(from, to)| [from.into(), to.into()]), ..self }
    }

    /// Reads a listed pair as an arc from the first to the second, and entry (i, j) of a matrix as one
    /// from i to j. An edge that the input calls undirected is two arcs.
    #[must_use]
    pub fn directed(self, directed: bool) -> Self {
        self.asking(Directions::Kept, directed)
    }

    /// As [`Self::directed`], with every arc turned round.
    #[must_use]
    pub fn reverse(self, reverse: bool) -> Self {
        self.asking(Directions::Reversed, reverse)
    }

    /// Drops the directions that the input declares. The other two take precedence.
    #[must_use]
    pub fn undirected(self, undirected: bool) -> Self {
        self.asking(Directions::Dropped, undirected)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn asking(mut self, directions: Directions, is_asked: bool) -> Self {
        let own = &mut self.wanted.directions;
        let unasked = if *own == directions { Directions::Stated } else { *own };
        *own = if is_asked { directions.max(*own) } else { unasked };
        self
    }
}
