//! A list of lists, which is edges, a matrix, or the neighbours of each vertex in turn.

use super::Context;
use super::edges::Edges;
use super::syntax::Value;
use super::values::{is_data, word};
use crate::formats::graphs::adjacency_list::Lists;
use crate::formats::prelude::*;
use crate::formats::tables::square::{self, Reading, Square};

/// `are_tuples` says that the rows are in round brackets, as the edges of Python and Sage are.
pub(super) fn read(rows: &[&[Value]], are_tuples: bool, context: Context) -> Result<Decoded> {
    let entry = |u: usize, v: usize| word(&rows[u][v]).and_then(square::value);
    let is_full =
        |u: usize| rows[u].len() == rows.len() && (0..rows.len()).all(|v| entry(u, v).is_some());
    let (is_square, square) =
        (!rows.is_empty() && (0..rows.len()).all(is_full), Square { order: rows.len(), entry });
    let numbers = Vec::from_iter(rows.iter().map(|row| row.iter().map(number).collect()));
    let mut readings = (0..2).filter_map(|first| Lists::by_position(&numbers, first));

    match (context.wanted, is_square.then(|| square.reading())) {
        (Some(Format::Matrix), Some(_)) => return square.decode(context.first),
        (Some(Format::Matrix), _) => refuse!("the matrix is not square, or an entry is no number"),
        (Some(Format::AdjacencyList), _) => match readings.next() {
            Some(lists) => return lists.decode(true),
            None => refuse!("a neighbour is not the number of a list"),
        },
        (Some(Format::EdgeList), _) => return read_edges(rows, context),
        _ if context.vertices.is_some() => return read_edges(rows, context),
        (_, Some(Reading::Matrix)) => return square.decode(context.first),
        (_, Some(Reading::Either)) if !are_tuples => {
            return Err(square::unclear("--format edgelist"));
        }
        _ => {}
    }

    let are_pairs = rows.iter().all(|row| row.len() == 2);
    let is_even = are_tuples && rows.iter().all(|row| row.len() == rows[0].len());
    match readings.find(|lists| lists.is_symmetric() && !lists.arcs.is_empty() && !is_even) {
        // The only such lists of up to three pairs are a triangle, which reads the same as edges.
        Some(_) if are_pairs && rows.len() > 3 => refuse!(
            "these pairs may be edges, or the two neighbours of each vertex in turn (for edges, use \
             --format edgelist; for neighbours, use --format adjlist)"
        ),
        Some(lists) if !are_pairs => lists.decode(true),
        _ => refuse_other_arrays(rows, are_tuples).and_then(|()| read_edges(rows, context)),
    }
}

fn number(value: &Value) -> Option<usize> {
    word(value).and_then(whole)
}

/// Refuses rows of numbers that are more likely to be something else than edges with data.
fn refuse_other_arrays(rows: &[&[Value]], are_tuples: bool) -> Result<()> {
    let (cells, height) = (|| rows.iter().flat_map(|row| *row), rows.len());
    let width = rows.first().map_or(2, |row| row.len());
    let counts_from = |first| rows.iter().zip(first..).all(|(row, n)| number(&row[0]) == Some(n));
    let is_path = || rows.windows(2).all(|pair| number(&pair[0][1]) == number(&pair[1][0]));
    if height == 1 && width > 2 && !are_tuples && cells().all(|cell| word(cell).is_some()) {
        refuse!("this is one list of names (write each edge as a pair)")
    } else if rows.iter().all(|row| row.len() == 2) || cells().any(|cell| number(cell).is_none()) {
        Ok(())
    } else if rows.iter().any(|row| row.len() != width) {
        refuse!("the lists differ in length (if each holds neighbours, use --format adjlist)")
    } else if width != 3 || !are_tuples && (height <= 2 || cells().all(|v| number(v) <= Some(1))) {
        refuse!("the {height} lists of {width} are not square (for edges, use --format edgelist)")
    } else if height > 2 && (0..2).any(counts_from) && !is_path() {
        refuse!("the first numbers may only count the lists (if not, use --format edgelist)")
    } else {
        Ok(())
    }
}

fn read_edges(rows: &[&[Value]], context: Context) -> Result<Decoded> {
    let mut edges = Edges::new(context)?;
    for row in rows {
        let [u, v, data @ ..] = row else { refuse!("a list lacks the two ends of an edge") };
        let third = data.first().and_then(word).filter(|v| !context.is_graph && !is_number(v));
        let mut ends = rows.iter().take(100).flat_map(|row| row.iter().take(2)).filter_map(word);
        if let Some(third) = third.filter(|&third| ends.any(|end| end == third)) {
            refuse!("{} is a vertex, and comes after the two ends of an edge", quoted(third));
        }
        edges.builder.weighted |= data.iter().any(is_data);
        edges.add(u, v, None)?;
    }
    edges.decode()
}
