//! Which format an input is in. `--format` comes first, then a signature in the content, then the
//! file's extension, and last the shape of the lines.
//!
//! Each reader of plain text has a grammar, and takes a file only if it accounts for every line.
//! Those whose grammar the file can bear out, by its counts or its symmetry, are asked first.

mod foreign;
mod signature;

use super::bytes;
use super::graphs::{
    adjacency_list, collection, colon_lists, graph6, graph6_table, invariants, metis,
};
use super::pasted::{self, printout};
use super::tables::text::{self, Table};
use super::tables::{edges, matrix};
use crate::formats::prelude::*;

type Graphs = Result<Vec<Found>>;

/// Whether the whole lines of `head` are graph6 or sparse6. A vote lets the first line be bad.
pub fn is_stream(head: &[u8], is_all: bool) -> bool {
    let end = if is_all { head.len() } else { memchr::memrchr2(b'\n', b'\r', head).unwrap_or(0) };
    if end == 0 && head.len() >= bytes::CHUNK {
        return graph6::trim(head).iter().skip(1).all(|byte| (63..=126).contains(byte));
    }
    let (mut graphs, mut others, mut words) = (0, 0, 0);
    let lines = || head[..end].split(|byte| b"\n\r".contains(byte));
    for line in lines().map(graph6::trim) {
        if graph6::is_plausible(line) {
            graphs += 1;
        } else if line.iter().any(|&byte| byte.is_ascii_digit() || b" \t,;".contains(&byte)) {
            others += 1;
        } else if !line.is_empty() && line.iter().all(u8::is_ascii_alphabetic) {
            words += 1;
        }
    }
    // Names alone on their lines may be valid graph6, but then they open the lines of their edges.
    let is_named = |line: &[u8]| {
        let end = line.iter().position(|byte| b" \t,;".contains(byte)).filter(|&end| end > 0);
        end.is_some_and(|end| lines().any(|name| name == &line[..end]))
    };
    graphs >= words.max(1) && (others == 0 || graphs > others && !lines().take(999).any(is_named))
}

/// The graphs of a whole file, of which there is at least one.
pub fn read(text: &str, named: Option<Format>, options: &ReadOptions) -> Result<Vec<Found>> {
    let format = match options.format {
        Some(format) => Some(format),
        None => signature::identify(text, named, options)?,
    };
    let is_table = matches!(format, Some(Format::EdgeList | Format::Csv | Format::AdjacencyList));
    if text.trim().is_empty() || (!is_table && lines::content(text).next().is_none()) {
        refuse!("there is no graph");
    }

    let is_open = options.format.is_none();
    let mut graphs = match format {
        Some(Format::Metis) if is_open => alone(read_dot_graph(text, options)?),
        Some(Format::Metis) => alone(metis::read(text)?),
        Some(Format::Pasted) => pasted::read(text, format)?,
        Some(Format::Gml) if is_open && text.trim_start().starts_with("Graph[{") => {
            pasted::read(text, None)?
        }
        Some(Format::Json) if pasted::is_nested_lists(text) => pasted::read(text, format)?,
        _ => match format.and_then(|format| signature::read(text, format)) {
            Some(Ok(graphs)) => graphs.into_iter().map(|decoded| (None, decoded)).collect(),
            Some(Err(error)) if is_open && signature::may_be_pasted(text, format) => {
                pasted::read(text, None).map_err(|_| error)?
            }
            Some(Err(error)) => return Err(error),
            None => read_plain(text, format, options)?,
        },
    };

    match &mut graphs[..] {
        [] => refuse!("there is no graph"),
        [(line, _)] => *line = None,
        _ => {}
    }
    Ok(graphs)
}

fn alone(decoded: Decoded) -> Vec<Found> {
    vec![(None, decoded)]
}

/// A `.graph` file is METIS, or else edges under their counts.
fn read_dot_graph(text: &str, options: &ReadOptions) -> Result<Decoded> {
    let is_pairs =
        lines::content(text).all(|(_, line)| (2..4).contains(&lines::fields(line).count()));
    let counted = || {
        let table = Table::new(text, options.separator).ok().filter(|_| is_pairs)?;
        edges::is_counted(&table, options).then(|| edges::read(&table, options, None).ok())?
    };
    match metis::read(text) {
        Ok(decoded) if metis::lists_itself(text) => Ok(counted().unwrap_or(decoded)),
        Err(error) if is_pairs => {
            counted().ok_or_else(|| error.hint("if every line is an edge, use --format edgelist"))
        }
        outcome => outcome,
    }
}

/// `format` is that of a plain file, if its name or `--format` gives one.
fn read_plain(text: &str, format: Option<Format>, options: &ReadOptions) -> Result<Vec<Found>> {
    let is_table = options.ends.is_some() || text::mark(text).is_some();
    let is_signed = adjacency_list::is_signature(text);
    let is_open = !is_table && !is_signed && options.separator.is_none();
    if is_open && let Some(graphs) = read_marked(text, format, options) {
        return graphs;
    }
    match format.or(is_signed.then_some(Format::AdjacencyList)).filter(|_| !is_table) {
        Some(Format::AdjacencyList) => adjacency_list::read(text, options.separator),
        Some(Format::Matrix) => matrix::read(&Table::new(text, options.separator)?),
        _ => read_table(text, format, options),
    }
    .map(alone)
}

/// The graphs of a text that has marks which no table has: headings, colons, brackets or arrows.
fn read_marked(text: &str, format: Option<Format>, options: &ReadOptions) -> Option<Graphs> {
    let is_open = options.format.is_none();
    if let Some((bare, claims)) = invariants::split(text) {
        let graphs = graph6_table::read_lines(&bare);
        let graphs = graphs.unwrap_or_else(|| read_plain(&bare, format, options));
        return Some(graphs.and_then(|graphs| invariants::check(graphs, &claims)));
    }

    let may_be = |wanted: Format| is_open || format == Some(wanted);
    let is_list = format == Some(Format::AdjacencyList);
    None.or_else(|| may_be(Format::Matrix).then(|| collection::read_matrices(text))?)
        .or_else(|| is_open.then(|| collection::read_edges(text))?)
        .or_else(|| printout::read(text, options.format).map(|decoded| decoded.map(alone)))
        .or_else(|| pasted::read_if_likely(text, format, options.format))
        .or_else(|| may_be(Format::AdjacencyList).then(|| colon_lists::read(text, is_list))?)
}

fn read_table(text: &str, format: Option<Format>, options: &ReadOptions) -> Result<Decoded> {
    let is_open = options.format.is_none() && options.header.is_none() && options.ends.is_none();
    let is_nameless = is_open && format.is_none();
    if is_nameless && let Some(mut decoded) = metis::read_if_it_fits(text) {
        decoded.notes.push("read as METIS; for counts and then edges, use --header yes".into());
        return Ok(decoded);
    }

    let table = Table::new(text, options.separator)?;
    if format != Some(Format::EdgeList) && options.ends.is_none() && table.mark.is_none() {
        let readers = [adjacency_list::read_if_symmetric, adjacency_list::read_by_position];
        if is_open && let Some(decoded) = readers.iter().find_map(|read| read(&table)) {
            return Ok(decoded);
        } else if let Some(decoded) = matrix::read_if_it_fits(&table) {
            return decoded;
        } else if table.rows().flatten().all(|row| row.width() < 2) {
            // One word a line is likely to be damaged graph6.
            let (number, line) = lines::content(text).next().unwrap_or((1, ""));
            let fault = graph6::read(graph6::trim(line.as_bytes())).err();
            let fault = fault.map(|fault| format!("; as graph6, {fault}")).unwrap_or_default();
            refuse!(at number, "no line has the two ends of an edge{fault} (if some other \
                character is between the ends, give it with --separator)");
        } else if is_nameless {
            collection::refuse_joined_lists(text)?;
        }
    }
    let decoded = edges::read(&table, options, format)?;
    if options.format.is_none() && decoded.graph.order() == 0 && table.mark.is_none() {
        refuse!("there is no graph");
    }
    Ok(decoded)
}
