//! Edges, dictionaries of neighbours and matrices as programs print them, or as people type them.
//!
//! The text is parsed whole by one syntax, and only then given a meaning, so nothing in it is
//! passed over. It is never run.

mod calls;
mod edges;
mod lists;
mod look;
use crate::formats::prelude::*;

pub(super) mod printout;
mod rows;
mod statements;
mod syntax;
mod values;

pub(super) use look::is_nested_lists;

/// What is known about a value before it is looked at.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    /// The reading that the user, or a call such as `AdjacencyGraph`, asks for.
    wanted: Option<Format>,
    /// Whether the value is known to be a graph.
    is_graph: bool,
    /// The vertices, if they are given apart from the edges.
    vertices: Option<&'a [String]>,
    /// The number of a matrix's first row.
    first: usize,
}

impl Context<'_> {
    fn new(wanted: Option<Format>) -> Self {
        let is_graph = wanted.is_some_and(|format| format != Format::Json);
        Self { wanted, is_graph, ..Self::default() }
    }
}

/// `wanted` is the format that the user gives.
pub(super) fn read(text: &str, wanted: Option<Format>) -> Result<Vec<Found>> {
    let respelt = look::respelt(text);
    let text = look::without_prompts(respelt.as_deref().unwrap_or(text));
    let line = super::lines::content(&text).next().map_or(1, |(number, _)| number);
    statements::read(syntax::parse(&text)?, Context::new(wanted)).map_err(|error| error.at(line))
}

/// The graphs, if the text looks pasted. `named` is the format that its name or the user gives.
pub(super) fn read_if_likely(
    text: &str,
    named: Option<Format>,
    wanted: Option<Format>,
) -> Option<Result<Vec<Found>>> {
    if !look::is_likely(text, named) {
        return None;
    }

    let graphs = read(text, wanted);
    let is_tuples = text.trim_start().starts_with('(');
    if graphs.is_ok() && is_tuples && look::is_two_a_line(text) {
        let error = ReadError::new("each line may be two edges, or one between two tuples");
        let hint = "for two, use --format pasted; for one, use --format edgelist";
        return Some(Err(error.hint(hint).at(1)));
    }
    Some(graphs)
}
