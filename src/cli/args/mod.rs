//! The groups of arguments that several subcommands share.

mod graphs;
mod problem;
mod solver;
mod stream;
mod vertices;

use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::formats::Format;
pub use graphs::{GraphArg, GraphArgs, ReadArgs};
pub use problem::ProblemArgs;
pub use solver::{Allowance, LimitArgs, SolverArgs};
pub use stream::StreamArgs;
pub use vertices::{Vertices, find_vertices};

/// Parses a format that can be written, by its name or by an extension of its files.
pub fn writable_format() -> impl TypedValueParser<Value = Format> {
    format_among(Format::is_writable)
}

fn format_among(accepts: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| {
        let aliases = ["g6", "s6", "col", "graph", "edges", "m"].into_iter();
        PossibleValue::new(format.name()).aliases(aliases.filter(|a| by_alias(a) == Some(*format)))
    };
    PossibleValuesParser::new(Format::ALL.iter().filter(|&&format| accepts(format)).map(value))
        .try_map(|text| by_alias(&text).map_or_else(|| text.parse(), Ok))
}

fn by_alias(extension: &str) -> Option<Format> {
    Format::from_name(&format!(".{extension}"))
}

/// The format that `--to` names, or else the output's extension.
pub fn output_format(to: Option<Format>, path: Option<&Path>) -> Option<Format> {
    to.or_else(|| Format::from_name(&path?.to_string_lossy()))
}

/// Parses one of the library's named values, and lists them in the help.
pub fn one_of<T>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + FromStr<Err: Display> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().map(|&value| name(value)))
        .try_map(|text| text.to_lowercase().parse::<T>().map_err(|error| error.to_string()))
}
