//! The Large Graph Layout format, as igraph writes it: a line `# vertex`, and then a line for each
//! of its neighbours, perhaps with a weight.

use std::collections::HashSet;

use super::builder::{Builder, Names};
use super::error::{ReadError, Result};
use super::format::Fit;
use super::{Decoded, lines};

enum Row<'a> {
    Vertex(&'a str),
    Neighbour { name: &'a str, has_weight: bool },
}

fn rows(text: &str) -> impl Iterator<Item = (usize, Option<Row<'_>>)> {
    lines::numbered(text).filter(|(_, line)| !line.trim().is_empty()).map(|(number, line)| {
        let line = line.trim_start();
        let mut words = line.strip_prefix('#').unwrap_or(line).split_whitespace();
        let row = match (line.starts_with('#'), [words.next(), words.next(), words.next()]) {
            (true, [Some(name), None, _]) => Some(Row::Vertex(name)),
            (false, [Some(name), weight, None])
                if weight.is_none_or(|w| lines::real(w).is_some()) =>
            {
                Some(Row::Neighbour { name, has_weight: weight.is_some() })
            }
            _ => None,
        };
        (number, row)
    })
}

/// To an edge list the vertices are comments, and a neighbour with its weight is an edge.
pub(super) fn fit(text: &str) -> Fit {
    if !text.trim_start().starts_with('#') || text.matches('#').nth(1).is_none() {
        return Fit::No;
    }

    let (mut vertices, mut neighbours, mut is_weighted) = (HashSet::new(), HashSet::new(), false);
    let mut is_interleaved = false;
    for (_, row) in rows(text) {
        match row {
            Some(Row::Vertex(name)) => {
                vertices.insert(name);
                is_interleaved |= !neighbours.is_empty();
            }
            Some(Row::Neighbour { name, has_weight }) if !name.contains(lines::is_separator) => {
                neighbours.insert(name);
                is_weighted |= has_weight;
            }
            _ => return Fit::No,
        }
    }

    let is_numbered = || vertices.iter().all(|name| lines::whole(name).is_some());
    match (vertices.is_disjoint(&neighbours) && !is_numbered(), is_weighted) {
        _ if !is_interleaved => Fit::No,
        (true, _) => Fit::No,
        (false, true) => Fit::Maybe,
        (false, false) => Fit::Yes,
    }
}

pub(super) fn read(text: &str) -> Result<Decoded> {
    let (mut builder, mut names) = (Builder::default(), Names::default());
    let mut vertex = None;
    for (number, row) in rows(text) {
        match (row, vertex) {
            (Some(Row::Vertex(name)), _) => vertex = Some(names.vertex(name)?),
            (Some(Row::Neighbour { name, has_weight }), Some(u)) => {
                builder.weighted |= has_weight;
                builder.edge(u, names.vertex(name)?)?;
            }
            _ => {
                let cause = "expected `# vertex`, or below it a neighbour with perhaps a weight";
                return Err(ReadError::new(cause).at(number));
            }
        }
    }
    builder.make_mutual();
    builder.labelled(names.into_labels())
}
