//! `.edg`: a line `n m`, and then one edge a line, counted from 0.

use std::io::{self, Write};

use super::builder::Builder;
use super::error::{ReadError, Result};
use super::lines::{self, count, fields, vertex, whole};
use super::{Decoded, limits};
use crate::graph::Graph;

pub(super) fn read(text: &str) -> Result<Decoded> {
    let mut builder = Builder::default();
    let mut rows = lines::content(text).peekable();
    let is_words = |line: &str| fields(line).take(2).all(|field| whole(field).is_none());
    let mut skip_words = |rows: &mut std::iter::Peekable<_>| {
        if let Some((number, _)) = rows.next_if(|&(_, line)| is_words(line)) {
            builder.notes.push(format!("skipped line {number} as a title or header"));
        }
    };
    skip_words(&mut rows);
    let (header_line, header) = rows.next().ok_or_else(|| ReadError::new("there is no graph"))?;
    skip_words(&mut rows);
    let (order, size) = read_header(header).map_err(|error| error.at(header_line))?;
    let mut listed = 0;
    for (number, line) in rows {
        listed += 1;
        read_edge(line, order, &mut builder).map_err(|error| error.at(number))?;
    }
    if listed != size {
        let cause = format!("the header says {size} edges, but {listed} follow");
        return Err(ReadError::new(cause)
            .at(header_line)
            .hint("with no header, use --format edgelist"));
    }
    builder.numbered(order, 0)
}

fn read_header(line: &str) -> Result<(usize, usize)> {
    let mut fields = fields(line);
    let order = count(fields.next(), "the number of vertices")
        .map_err(|error| error.hint("with no header, use --format edgelist"))?;
    let order = limits::order(order)?;
    Ok((order, limits::size(count(fields.next(), "the number of edges")?)?))
}

fn read_edge(line: &str, order: usize, builder: &mut Builder) -> Result<()> {
    let mut fields = fields(line);
    let (u, v) = (vertex(fields.next(), order, 0)?, vertex(fields.next(), order, 0)?);
    builder.weighted |= fields.next().is_some();
    builder.edge(u, v)
}

pub(super) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{} {}", graph.order(), graph.size())?;
    graph.edges().try_for_each(|(u, v)| writeln!(out, "{u} {v}"))
}
