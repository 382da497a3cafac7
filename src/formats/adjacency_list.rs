//! One vertex a line, followed by its neighbours, as NetworkX writes it.

use std::collections::HashSet;
use std::io::{self, Write};

use super::builder::{Builder, Names};
use super::error::{ReadError, Result, quoted, refuse};
use super::frame::OPENING;
use super::table::{Quotes, Row, Table};
use super::{Decoded, columns, evidence, labels, limits, lines, words};
use crate::graph::{Graph, Vertex};

const MARK: &str = "# adjacency list";

/// Vertices with their neighbours, in whichever syntax they came.
#[derive(Default)]
pub(super) struct Lists {
    pub names: Names,
    pub arcs: Vec<(Vertex, Vertex)>,
    /// The vertices that have a list.
    pub heads: HashSet<Vertex>,
    pub weighted: bool,
}

impl Lists {
    pub fn head(&mut self, label: &str) -> Result<Vertex> {
        let head = self.names.vertex(label)?;
        self.heads.insert(head);
        Ok(head)
    }

    pub fn neighbour(&mut self, head: Vertex, label: &str) -> Result<()> {
        limits::size(self.arcs.len() / 2)?;
        limits::push(&mut self.arcs, (head, self.names.vertex(label)?))?;
        Ok(())
    }

    /// Whether every neighbour has a list of its own.
    pub fn is_closed(&self) -> bool {
        self.heads.len() == self.names.len()
    }

    /// Whether each edge is listed once at each of its ends.
    pub fn is_symmetric(&self) -> bool {
        let arcs: HashSet<_> = self.arcs.iter().copied().collect();
        arcs.len() == self.arcs.len() && arcs.iter().all(|&(u, v)| u != v && arcs.contains(&(v, u)))
    }

    /// Whether each list ends in a 0 or a -1 that has no list, as some programs close theirs.
    pub fn are_terminated(&self) -> bool {
        let lists = || self.arcs.chunk_by(|first, second| first.0 == second.0);
        let closes_all = |mark: Vertex| {
            !self.heads.contains(&mark) && lists().all(|list| list[list.len() - 1].1 == mark)
        };
        let is_long = lists().count() == self.heads.len() && self.arcs.len() > self.heads.len() + 1;
        is_long
            && self.heads.len() > 1
            && ["0", "-1"].iter().filter_map(|mark| self.names.get(mark)).any(closes_all)
    }

    /// Whether each list is a pair of its own, and some head is in its own list or in none.
    fn may_be_numbered_edges(&self) -> bool {
        let mut lists = self.arcs.chunk_by(|first, second| first.0 == second.0);
        let mut edges = HashSet::new();
        let entries = || HashSet::from_iter(self.arcs.iter().map(|arc| arc.1));
        self.heads.len() > 2
            && self.arcs.len() == 2 * self.heads.len()
            && lists.all(|list| list.len() == 2 && edges.insert((list[0].1, list[1].1)))
            && (!self.heads.is_subset(&entries()) || self.arcs.iter().any(|(u, v)| u == v))
    }

    pub fn decode(self) -> Result<Decoded> {
        decode(self.names.into_labels(), self.arcs, self.weighted)
    }

    /// As [`Self::decode`], for lists that nothing but their look declares to be a graph.
    pub fn decode_if_likely(self) -> Result<Decoded> {
        let (is_closed, are_edges) = (self.is_closed(), self.may_be_numbered_edges());
        let labels = self.names.into_labels();
        if open_with_degrees(&labels, &self.arcs) {
            refuse!("each list may open with its length (leave that out)");
        }
        let doubt = evidence::of_lists(&labels, &self.arcs, is_closed)
            .or(are_edges.then_some("edges with their names or numbers"))
            .or(are_columns(&labels, &self.arcs).then_some("the columns of a table"));
        if let Some(doubt) = doubt {
            return Err(ReadError::new(format_args!("this looks like {doubt}, not a graph"))
                .hint("if it does list vertices with their neighbours, use --format adjlist"));
        }
        decode(labels, self.arcs, self.weighted)
    }
}

/// Whether two lists are named as the ends of edges are. In a network of flows, `sink` is in a list.
fn are_columns(labels: &[String], arcs: &[(Vertex, Vertex)]) -> bool {
    let heads = arcs.chunk_by(|first, second| first.0 == second.0).map(|list| list[0].0);
    let unlisted = heads.take(OPENING).filter(|&head| arcs.iter().all(|arc| arc.1 != head));
    columns::name_ends(&Vec::from_iter(unlisted.map(|head| labels[head].clone())))
}

/// Whether the first entry of each list counts the others, and these list each edge at both ends.
fn open_with_degrees(labels: &[String], arcs: &[(Vertex, Vertex)]) -> bool {
    let lists = || arcs.chunk_by(|first, second| first.0 == second.0);
    lists().all(|list| lines::whole(&labels[list[0].1]) == Some(list.len() - 1)) && {
        let others: HashSet<_> = lists().flat_map(|list| &list[1..]).collect();
        others.len() > 2 && others.iter().all(|&&(u, v)| others.contains(&(v, u)))
    }
}

fn decode(labels: Vec<String>, mut arcs: Vec<(Vertex, Vertex)>, weighted: bool) -> Result<Decoded> {
    arcs.sort_unstable();
    arcs.dedup();

    let mut builder = Builder::default();
    (builder.weighted, builder.either_end) = (weighted, true);
    labels::by_value(labels, &arcs, builder)
}

/// Whether the text opens as NetworkX's or our own files do.
pub(super) fn is_signature(text: &str) -> bool {
    text.trim_start().starts_with(MARK)
        || text.trim_start().lines().nth(1).is_some_and(|line| line.starts_with("# GMT "))
}

pub(super) fn read(text: &str, separator: Option<char>) -> Result<Decoded> {
    let is_ours = text.trim_start().starts_with(MARK);
    let table = Table::new(text, separator.or(is_ours.then_some(' ')))?;
    let has_data = |row: Row| row.width() > 1 && row.cell(1).starts_with('{');
    let is_multiline = !is_ours
        && (lines::content(text).take(100).any(|(_, line)| line.trim_end().ends_with("{}"))
            || table.rows().flatten().take(100).any(has_data));
    if is_multiline {
        return read_multiline(&table);
    }

    // The programs that sign their files write any label as it is.
    let is_signed = is_signature(text);
    let is_stray = |label: &str| !is_signed && labels::is_stray(label, table.is_delimited());
    let mut lists = Lists::default();
    for row in table.rows() {
        let row = row?;
        add_row(&mut lists, &row, &is_stray).map_err(|error| error.at(row.line))?;
    }
    lists.decode()
}

fn add_row(lists: &mut Lists, row: &Row, is_stray: &dyn Fn(&str) -> bool) -> Result<()> {
    let mut head = None;
    let mut add = |label: &str| {
        if row.quotes == Quotes::None && is_stray(label) {
            refuse!("{} is no vertex (if it is, put it in double quotes)", quoted(label));
        }
        match head {
            Some(head) => lists.neighbour(head, label),
            None => lists.head(label).map(|vertex| head = Some(vertex)),
        }
    };

    for cell in (0..row.width()).map(|column| row.cell(column)) {
        let is_bare = row.quotes == Quotes::None;
        let cell = if is_bare { cell.trim_end_matches([':', ',', ';']) } else { cell };
        if is_bare && lines::fields(cell).all(|field| lines::whole(field).is_some()) {
            lines::fields(cell).try_for_each(&mut add)?;
        } else if !cell.is_empty() {
            add(cell)?;
        }
    }
    Ok(())
}

/// NetworkX's other form: a vertex and its degree, and then a line for each neighbour.
fn read_multiline(table: &Table) -> Result<Decoded> {
    let (mut lists, mut rows) = (Lists::default(), table.rows());
    while let Some(row) = rows.next().transpose()? {
        let degree = lines::count(Some(row.cell(1)), "a degree").map_err(|e| e.at(row.line))?;
        let head = lists.head(row.cell(0))?;
        for _ in 0..degree {
            let Some(neighbour) = rows.next().transpose()? else {
                let cause = format!("the file ends before all {degree} neighbours");
                return Err(ReadError::new(cause).at(row.line));
            };
            lists.weighted |= neighbour.cell(1).len() > "{}".len();
            lists.neighbour(head, neighbour.cell(0))?;
        }
    }
    lists.decode()
}

/// The graph, if each vertex has one row and each edge is in the rows of both its ends. Edges with
/// data are never so. A header may come first, if it has no number and names no vertex.
pub(super) fn read_if_symmetric(table: &Table) -> Option<Decoded> {
    symmetric_lists(table, 0).and_then(|lists| lists.decode().ok()).or_else(|| {
        let header = table.rows().next()?.ok()?;
        let names = columns::names(&header);
        let is_header = names.len() > 1 && !names.iter().any(|name| labels::is_number(name));
        let lists = is_header.then(|| symmetric_lists(table, 1))??;
        let is_apart = names.iter().all(|name| lists.names.get(name).is_none());

        let mut decoded = is_apart.then(|| lists.decode().ok())??;
        decoded.notes.push(format!("skipped line {}, above the lists of neighbours", header.line));
        Some(decoded)
    })
}

fn symmetric_lists(table: &Table, skipped: usize) -> Option<Lists> {
    let (mut lists, mut width) = (Lists::default(), 0);
    for (index, row) in table.rows().skip(skipped).enumerate() {
        let row = row.ok()?;
        add_row(&mut lists, &row, &|label| labels::is_stray(label, table.is_delimited())).ok()?;
        width = width.max(row.width());
        if lists.heads.len() <= index || (index == 100 && width <= 2) {
            return None;
        }
    }
    (width > 2 && lists.is_symmetric()).then_some(lists)
}

/// The graph, if line `v` has just the neighbours of `v`, perhaps after their number, and each edge
/// is on the lines of both its ends. A line with the order may come first.
pub(super) fn read_by_position(text: &str) -> Option<Decoded> {
    let rows = text.trim().lines().filter(|line| !lines::is_comment(line));
    let numbers = |line| lines::fields(line).map(lines::whole);
    let order = lines::whole(rows.clone().next()?.trim());
    let is_counted = order.is_some_and(|order| rows.clone().count() - 1 == order);

    let read = |&(skipped, first, degrees): &(usize, usize, usize)| {
        let rows = rows.clone().skip(skipped);
        let neighbours = |line| numbers(line).skip(degrees);
        // Nearly every other text fails at its first edge.
        let other = neighbours(rows.clone().next()?).next()??.checked_sub(first)?;
        rows.clone().take(1000).find(|line| numbers(line).count() > 2)?;
        neighbours(rows.clone().nth(other)?).find(|&v| v == Some(first))?;

        let mut lists = Lists::default();
        for (line, u) in rows.zip(first..) {
            let head = lists.head(&u.to_string()).ok()?;
            let is_miscounted =
                degrees == 1 && numbers(line).next()? != Some(neighbours(line).count());
            if is_miscounted || neighbours(line).any(|v| v.is_none_or(|v| v == u)) {
                return None;
            }
            neighbours(line).try_for_each(|v| lists.neighbour(head, &v?.to_string()).ok())?;
        }
        lists.is_symmetric().then(|| lists.decode().ok())?
    };
    let forms = [(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 1), (0, 0, 0), (0, 1, 0)];
    forms.iter().filter(|form| is_counted || form.0 == 0).find_map(read)
}

pub(super) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{MARK}")?;
    let cells = words::cells(graph, words::cell)?;
    for u in graph.vertices() {
        write!(out, "{}", cells[u])?;
        for &v in graph.neighbours(u).iter().filter(|&&v| v > u) {
            write!(out, " {}", cells[v])?;
        }
        writeln!(out)?;
    }
    Ok(())
}
