//! One edge a row, as two labels and then any data. A row with one label is a vertex.
//!
//! The rows must be of one shape, and the labels must be names or whole numbers. What the user
//! declares with `--format edgelist` or `--ends` is spared the tests that only weigh appearances.

use std::io::{self, Write};

use super::builder::{Builder, Names};
use super::columns;
use super::error::{ReadError, Result, quoted, refuse};
use super::evidence::{Claim, Pairs};
use super::labels::{self, Kind};
use super::layout::{self, Layout};
use super::lines::{self, whole};
use super::shape::Shape;
use super::status::Status;
use super::table::{PLAIN_MARK, Quotes, Row, Table};
use super::{Decoded, Format, ReadOptions, counts, limits, words};
use crate::graph::{Graph, Vertex};

/// `named` is the format that `--format` or the file's name gives.
pub(super) fn read(table: &Table, options: &ReadOptions, named: Option<Format>) -> Result<Decoded> {
    let is_list = matches!(named, Some(Format::EdgeList | Format::Csv));
    let mut layout = layout::find(table, options, is_list)?;
    if named == Some(Format::EdgeList) || table.has_edge_marks() {
        layout.claim = Claim::Edges;
    }
    let is_declared = options.format == Some(Format::EdgeList) || table.is_plain();
    let mut list = List::new(table, &layout, is_declared);

    let mut rows = table.rows();
    let titles: Vec<_> = rows.by_ref().take(layout.skipped).collect::<Result<_>>()?;
    let header = titles.last().filter(|row| whole(row.cell(layout.columns.0)).is_none());
    let header =
        header.or(titles.last().filter(|_| !layout.names.is_empty() && layout.columns.0 > 0));
    let mut repeat = None;
    for row in rows {
        let row = row?;
        if header.is_some_and(|header| header.cells == row.cells) {
            repeat = Some(row);
        } else {
            list.add(&row).map_err(|error| error.at(row.line))?;
        }
    }
    if let Some(row) = repeat {
        list.add_repeated_header(&row).map_err(|error| error.at(row.line))?;
    }

    // `--format csv` with a header that names the ends leaves nothing to weigh.
    let is_csv = options.format == Some(Format::Csv) && layout.claim == Claim::Edges;
    let decoded = list.finish(options.ends.is_some() || is_csv)?;
    let order = decoded.graph.order();
    let stated = titles.iter().find_map(|row| Some((row.line, counts::stated_order(row)?)));
    if let Some((line, stated)) = stated.filter(|&(_, stated)| stated != order && !is_declared) {
        let cause = format!("this speaks of {stated} vertices, but the rows have {order}");
        let hint = "give each isolated vertex a row, or open with a line `n m`";
        return Err(ReadError::new(cause).hint(hint).at(line));
    }
    Ok(decoded)
}

struct List<'a> {
    table: &'a Table<'a>,
    layout: &'a Layout,
    is_declared: bool,
    names: Names,
    edges: Vec<(Vertex, Vertex)>,
    builder: Builder,
    shape: Shape,
    statuses: Vec<Status>,
    /// The rows that are out of service, as pairs, and the name of a column that says so.
    idle: Vec<(Vertex, Vertex)>,
    idle_by: String,
    /// The first status that is neither in nor out.
    odd_status: Option<ReadError>,
    /// Whether `NA` and the like stand for a missing end, and are not names.
    has_gaps: bool,
}

impl<'a> List<'a> {
    fn new(table: &'a Table, layout: &'a Layout, is_declared: bool) -> Self {
        let (left, right) = layout.columns;
        let mut statuses = Status::among(&layout.names);
        statuses.retain(|status| ![left, right].contains(&status.column));

        // R quotes every name, and leaves `NA` bare.
        let sample: Vec<_> = table.rows().flatten().skip(layout.skipped).take(100).collect();
        let mut ends = sample.iter().flat_map(|row| [row.cell(left), row.cell(right)]);
        let has_gaps = ends
            .all(|end| end.is_empty() || labels::is_missing(end) || whole(end).is_some())
            || sample.iter().all(|row| row.quotes != Quotes::None);
        let is_name = |gap: &&str| table.contains(&format!("\"{gap}\""));
        let has_gaps = has_gaps && !(table.contains("\"") && labels::MISSING.iter().any(is_name));

        let mut builder = Builder::default();
        builder.notes = [&table.notes[..], &layout.notes].concat();
        Self {
            table,
            layout,
            is_declared,
            names: Names::default(),
            edges: Vec::new(),
            builder,
            shape: Shape::default(),
            statuses,
            idle: Vec::new(),
            idle_by: String::new(),
            odd_status: None,
            has_gaps: has_gaps && !table.is_plain(),
        }
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        let (first, second) = self.layout.columns;
        let end = |column: usize| {
            Some(row.cell(column))
                .filter(|end| !(end.is_empty() || self.has_gaps && labels::is_missing(end)))
        };
        let has_data = row.width() > first.max(second) + 1;
        let is_named = !self.layout.names.is_empty();

        if is_named && first.min(second) > 0 && columns::is_total(row.cell(0)) {
            refuse!("{} looks like totals, and not an edge (delete the row)", quoted(&row.text()));
        }

        let (left, right) = match (end(first), end(second)) {
            (Some(left), Some(right)) => (left, right),
            (Some(lone), None) if is_named || !has_data => return self.add_lone(lone, row),
            (None, Some(lone)) if is_named => return self.add_lone(lone, row),
            _ => refuse!("an end of the edge is missing in {}", quoted(&row.text())),
        };
        let edge = (self.vertex(left, row)?, self.vertex(right, row)?);
        self.shape.add_edge(row, self.layout.columns);
        self.builder.weighted |= row.width() > first.max(second) + 1 + self.statuses.len();

        limits::size(self.edges.len() + self.idle.len() + 1)?;
        let list = if self.is_in_service(row) { &mut self.edges } else { &mut self.idle };
        limits::push(list, edge)
    }

    fn add_lone(&mut self, label: &str, row: &Row) -> Result<()> {
        self.shape.add_lone(label, row);
        self.vertex(label, row).map(drop)
    }

    fn vertex(&mut self, label: &str, row: &Row) -> Result<Vertex> {
        if let Some(vertex) = self.names.get(label) {
            return Ok(vertex);
        }

        if label.contains('\n') {
            refuse!("a label runs over the end of its line: check the quotes");
        }
        let is_delimited = self.table.is_delimited();
        let is_trusted = self.is_declared
            || row.quotes != Quotes::None
            || (is_delimited && !self.layout.names.is_empty());
        if !is_trusted && labels::is_stray(label, is_delimited) {
            refuse!(
                "{} is no edge, and looks like code or markup (if {} is the name of a vertex, \
                     put it in double quotes)",
                quoted(&row.text()),
                quoted(label)
            );
        }
        self.shape.add_label(label, row);
        self.names.declare(label)
    }

    fn is_in_service(&mut self, row: &Row) -> bool {
        let mut is_in = true;
        for status in &self.statuses {
            match status.of(row.cell(status.column)) {
                Some(true) => {}
                Some(false) => (is_in, self.idle_by) = (false, status.name.clone()),
                None if self.odd_status.is_some() => {}
                None => {
                    let (name, cell) = (quoted(&status.name), quoted(row.cell(status.column)));
                    let cause = format!("{name} is {cell}, which is neither in service nor out");
                    let hint = "write 1 or 0, or rename the column to keep every row";
                    self.odd_status = Some(ReadError::new(cause).hint(hint).at(row.line));
                }
            }
        }
        is_in
    }

    /// Files that were joined repeat their header. It is an edge only if other rows use its names.
    fn add_repeated_header(&mut self, row: &Row) -> Result<()> {
        let (left, right) = self.layout.columns;
        let is_used = |end: usize| self.names.get(row.cell(end)).is_some();
        if whole(row.cell(left)).is_none() && (is_used(left) || is_used(right)) {
            return self.add(row);
        }
        self.builder.notes.push(format!("skipped line {}, which repeats the header", row.line));
        Ok(())
    }

    /// `is_chosen` says that the user chose the columns.
    fn finish(mut self, is_chosen: bool) -> Result<Decoded> {
        if !self.idle.is_empty() {
            self.odd_status.take().map_or(Ok(()), Err)?;
            let (count, name) = (self.idle.len(), quoted(&self.idle_by));
            let rows = if count == 1 { "row that is" } else { "rows that are" };
            self.builder.notes.push(format!("dropped {count} {rows} out of service, by {name}"));
        }

        let is_judged = !self.is_declared && !is_chosen;
        if is_judged {
            let notes = self.shape.check(self.table, self.layout, &self.names, &self.edges)?;
            self.builder.notes.extend(notes);
        }
        let labels = std::mem::take(&mut self.names).into_labels();
        if is_judged {
            self.refuse_other_tables(&labels)?;
        }

        let Some(counts) = &self.layout.counts else {
            return labels::by_value(labels, &self.edges, self.builder);
        };
        let number = |label: &String| lines::vertex(Some(label), counts.order, counts.first);
        limits::order(counts.order)?;
        let numbers: Vec<_> = labels.iter().map(number).collect::<Result<_>>()?;
        self.edges.iter().try_for_each(|&(u, v)| self.builder.edge(numbers[u], numbers[v]))?;
        self.builder.numbered(counts.order, counts.first)
    }

    fn refuse_other_tables(&self, labels: &[String]) -> Result<()> {
        let (claim, (left, right)) = (self.layout.claim, self.layout.columns);
        let pairs = Pairs::new(labels, &self.edges);
        let names =
            [left, right].map(|column| self.layout.names.get(column).map_or("", |name| name));
        let has_quantity = names.into_iter().any(columns::is_quantity) || names == ["x", "y"];
        let is_mixed = self.edges.first().is_some_and(|&(u, v)| {
            (labels::kind(&labels[u]) == Kind::Word) != (labels::kind(&labels[v]) == Kind::Word)
        });
        let has_odd_data = self.shape.has_words() || (is_mixed && self.builder.weighted);

        let doubt = match claim {
            Claim::Foreign | Claim::Silent if has_quantity => Some("a table of values"),
            _ if claim < Claim::Edges && has_odd_data && !pairs.overlap() && !pairs.are_alike() => {
                Some("text, or a table of something else")
            }
            _ if self.edges.len() == 1 && self.table.is_told => None,
            _ => pairs.doubt(claim),
        };
        let Some(doubt) = doubt else { return Ok(()) };
        let (line, text) = self.shape.first_row();
        Err(ReadError::new(format_args!(
            "rows such as {} look like {doubt}, not edges",
            quoted(text)
        ))
        .hint("if two columns do hold the ends of edges, name or number them with --ends")
        .at(line))
    }
}

pub(super) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PLAIN_MARK}")?;
    write_rows(graph, out, " ", "", words::cell)
}

pub(super) fn write_csv(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "source,target")?;
    write_rows(graph, out, ",", ",", words::guarded_cell)
}

/// The edges, and then each isolated vertex followed by `lone_ending`.
fn write_rows(
    graph: &Graph,
    out: &mut dyn Write,
    separator: &str,
    lone_ending: &str,
    cell: fn(&str) -> io::Result<String>,
) -> io::Result<()> {
    let cells = words::cells(graph, cell)?;
    graph
        .arcs_or_edges(graph.is_directed())
        .try_for_each(|(u, v)| writeln!(out, "{}{separator}{}", cells[u], cells[v]))?;
    let mut isolated = graph.vertices().filter(|&v| graph.degree(v) == 0);
    isolated.try_for_each(|v| writeln!(out, "{}{lone_ending}", cells[v]))
}
