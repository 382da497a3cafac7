//! `zf table`: several parameters of each graph, and the graphs for which a condition holds.

use std::collections::BTreeMap;
use std::io::Write;

use super::args::{LimitArgs, StreamArgs};
use super::exit::{Exit, Failure, interrupt, report_bugs};
use super::input::Input;
use super::stream::{self, Append, Results};
use super::style::{Style, StyleArgs};
use super::{messages, output};
use crate::report::{Report, Value, csv_row};
use crate::table::{Cell, Column, Condition, Query, Row};
use crate::text::printable;

/// The least width of a column of text.
const NARROWEST: usize = 4;

/// Tabulate several parameters of each graph, or keep the graphs for which a condition holds
#[derive(clap::Args)]
#[command(after_help = "Names:
  z, psd, skew, power, connected, total, grundy, failed, upper, enhanced, throttling, propagation,
  fort_number, polynomial; and with any number, leaky1, tolerant1 and z1

Conditions:
  Those names, n, m, min_degree and max_degree; + - * / // % ^; floor, ceil, abs, min and max;
  = != < <= > >=; and, or, not

Examples:
  zf table data/karate.edg data/ieee30.edg --of z,psd,leaky1
  nauty-geng -c 8 | zf table - --of z,psd,skew --summary
  nauty-geng -c 8 | zf table - --where 'connected > z + 2' | nauty-countg
  nauty-geng -c 7 | zf table - --of z,z1 --where 'z1 < z and min_degree >= 3' --csv")]
pub struct Args {
    /// The parameters to show
    #[arg(long, value_name = "NAME,NAME,...", required_unless_present = "condition", value_parser = Column::list)]
    of: Vec<Columns>,
    /// Keep the graphs for which this holds; without --json, --csv or --summary, print their graph6
    #[arg(long = "where", value_name = "CONDITION", allow_hyphen_values = true)]
    condition: Option<Condition>,
    #[command(flatten)]
    stream: StreamArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    style: StyleArgs,
    /// Print only how many graphs had each combination of values
    #[arg(long, help_heading = "Output")]
    summary: bool,
}

/// Under another name, so that clap takes it for one value.
type Columns = Vec<Column>;

/// What some consecutive graphs gave.
#[derive(Default)]
struct Piece {
    shown: Vec<u8>,
    /// The cells of each row, and whether its condition is undecided.
    counted: Vec<(bool, Vec<Cell>)>,
}

impl Append for Piece {
    fn append(&mut self, later: &mut Self) {
        self.shown.append(&mut later.shown);
        self.counted.append(&mut later.counted);
    }
}

struct Table {
    query: Query,
    style: Style,
    names: Vec<String>,
    is_summary: bool,
    shows_graph6: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let table = Table::new(args)?;
    if !table.is_summary && !table.shows_graph6 {
        output::print(&table.header())?;
    }

    let mut counts = BTreeMap::new();
    let exit = stream::run(
        args.stream.jobs(),
        &args.limits.options(),
        args.limits.threads(),
        |input, options, results| {
            let row = table.query.row(&input.graph, input.directed, options)?;
            row.map_or(Ok(Exit::Proved), |row| table.deliver(input, &row, results))
        },
        |piece: Piece| {
            piece.counted.into_iter().for_each(|cells| *counts.entry(cells).or_default() += 1);
            output::print(&piece.shown)
        },
    )?;
    if table.is_summary {
        output::print(&table.summary(&counts)?)?;
    }
    Ok(exit)
}

impl Table {
    fn new(args: &Args) -> Result<Self, Failure> {
        let (columns, condition) = (args.of.concat(), args.condition.clone());
        let style = args.style.style();
        let shows_graph6 = condition.is_some() && style == Style::Text && !args.summary;
        let directed = args.stream.graphs.is_directed();
        Query::new(&columns, None, directed)?;
        let query = Query::new(if shows_graph6 { &[] } else { &columns }, condition, directed)?;
        let names = query.shown().iter().map(Column::to_string).collect();
        Ok(Self { query, style, names, is_summary: args.summary, shows_graph6 })
    }

    fn csv_columns(&self) -> Vec<&str> {
        let (names, last) = (
            self.names.iter().map(String::as_str),
            self.query.has_condition().then_some("undecided"),
        );
        ["graph", "vertices", "edges"]
            .into_iter()
            .chain(names)
            .chain(["bounds"])
            .chain(last)
            .collect()
    }

    fn header(&self) -> Vec<u8> {
        if self.style != Style::Text {
            return self.style.header(&self.csv_columns());
        }
        let names: String = self.names.iter().map(|name| format!("  {name:>NARROWEST$}")).collect();
        format!("vertices  edges{names}  graph\n").into_bytes()
    }

    fn deliver(
        &self,
        input: &Input,
        row: &Row,
        results: &mut Results<Piece>,
    ) -> Result<Exit, Failure> {
        results.notes.extend(input.about(&row.remarks.notes));
        report_bugs(input.about(&row.remarks.bugs));
        if row.is_undecided {
            results.notes.push(format!(
                "{}: undecided, since the bounds do not settle --where: {}",
                input.name,
                row.open_bounds()
            ));
        }

        let out = &mut results.value.shown;
        if self.is_summary {
            let cells = row.cells().map(|(_, cell)| cell.clone()).collect();
            results.value.counted.push((row.is_undecided, cells));
        } else if self.shows_graph6 {
            if !row.is_undecided {
                input.write_graph6(out, false)?;
            }
        } else if self.style == Style::Text {
            write!(out, "{:8}  {:5}", input.graph.order(), input.size())?;
            self.write_cells(out, row.cells().map(|(_, cell)| cell))?;
            writeln!(out, "  {}", printable(&input.name))?;
        } else {
            let columns = if self.style == Style::Csv { self.csv_columns() } else { Vec::new() };
            self.style.write(out, &input.report().row(row), &columns, |_| Ok(()))?;
        }
        Ok(if row.is_proved() { Exit::Proved } else { Exit::Bounded })
    }

    fn write_cells<'a>(
        &self,
        out: &mut Vec<u8>,
        cells: impl Iterator<Item = &'a Cell>,
    ) -> std::io::Result<()> {
        self.names
            .iter()
            .zip(cells)
            .try_for_each(|(name, cell)| write!(out, "  {cell:>0$}", name.len().max(NARROWEST)))
    }

    fn summary(&self, counts: &BTreeMap<(bool, Vec<Cell>), u64>) -> Result<Vec<u8>, Failure> {
        if interrupt().is_triggered() {
            messages::note("interrupted, so these counts are for a part of the input");
        }
        let combinations = counts.iter().map(|((is_undecided, cells), &count)| {
            let report = Report::default().with("graphs", count);
            report.cells(self.query.shown().iter().copied().zip(cells), *is_undecided)
        });

        let mut out = Vec::new();
        match self.style {
            Style::Json => {
                let report = Report::default().with("graphs", counts.values().sum::<u64>());
                report
                    .with("counts", Value::List(combinations.map(Into::into).collect()))
                    .write_json(&mut out);
            }
            Style::Csv => {
                let columns = [&["graphs"], &self.csv_columns()[3..]].concat();
                csv_row(&mut out, &columns);
                combinations.for_each(|report| report.write_csv(&mut out, &columns));
            }
            Style::Text => {
                let names: String =
                    self.names.iter().map(|name| format!("  {name:>NARROWEST$}")).collect();
                writeln!(out, "{names}  {:>10}", "graphs")?;
                for ((is_undecided, cells), count) in counts {
                    self.write_cells(&mut out, cells.iter())?;
                    let is_open = !cells.iter().all(Cell::is_settled);
                    let remark = if *is_undecided {
                        "  undecided"
                    } else if is_open {
                        "  not proved"
                    } else {
                        ""
                    };
                    writeln!(out, "  {count:10}{remark}")?;
                }
            }
        }
        Ok(out)
    }
}
