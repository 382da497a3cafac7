//! What becomes of an input's directions, and the note on what was dropped.

use super::Decoded;
use crate::graph::Vertex;
use crate::text::counted;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Directions {
    #[default]
    Dropped,
    Kept,
    Reversed,
}

/// What an input has that a simple graph lacks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dropped {
    pub loops: usize,
    pub repeats: usize,
    pub directions: bool,
    pub data: bool,
}

impl Dropped {
    pub(super) fn note(self) -> Option<String> {
        let listed = |parts: &[Option<String>], between| {
            Vec::from_iter(parts.iter().flatten().map(String::as_str)).join(between)
        };
        let what = [
            (self.loops > 0).then(|| counted(self.loops, "loop", "loops")),
            (self.repeats > 0).then(|| counted(self.repeats, "parallel edge", "parallel edges")),
            self.directions.then(|| "the directions".into()),
            self.data.then(|| "the weights or other edge data".into()),
        ];
        let unless = [
            (self.loops > 0)
                .then(|| "; under --rule loop or control, the loops still count".into()),
            self.directions.then(|| "; --directed keeps the directions".into()),
        ];
        what.iter()
            .any(Option::is_some)
            .then(|| format!("dropped {}{}", listed(&what, ", "), listed(&unless, "")))
    }
}

/// The edges as the input lists them, until it is known whether their directions are wanted.
#[derive(Clone, Debug)]
pub(super) struct Listing {
    pub arcs: Vec<(Vertex, Vertex)>,
    /// The way back of each edge that has no direction, or `None` if none has one.
    pub back: Option<Vec<(Vertex, Vertex)>>,
    /// How many edges the input has, with their repeats.
    pub listed: usize,
    pub dropped: Dropped,
}

impl Decoded {
    /// The graph with its directions, as they are wanted.
    pub(super) fn with(mut self, directions: Directions) -> Self {
        let Some(listing) = self.listing.take().filter(|_| directions != Directions::Dropped)
        else {
            return self;
        };
        let Listing { mut arcs, back, listed, dropped } = *listing;
        let Some(back) = back else {
            // A stream must not say this for each of its graphs.
            let is_news = listed > 0 && self.text.is_none();
            self.notes.extend(is_news.then(|| {
                "the input says that its edges have no direction, so each counts both ways".into()
            }));
            return self;
        };

        arcs.extend(&back);
        let graph = self.graph.directed_by(&arcs);
        let repeats = listed + back.len() - graph.size_with(true);
        self.notes.retain(|note| Some(note) != dropped.note().as_ref());
        self.notes.extend(Dropped { repeats, directions: false, ..dropped }.note());
        Self {
            graph: if directions == Directions::Reversed { graph.reversed() } else { graph },
            ..self
        }
    }
}
