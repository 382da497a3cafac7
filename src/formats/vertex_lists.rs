//! Files that go with a graph: a list of its vertices, and a table of their costs.

use std::fs::File;
use std::path::Path;

use super::error::{ReadError, Result, quoted, refuse};
use super::table::{Row, Table};
use super::{amounts, bytes, lines};
use crate::graph::{Cost, Costs, Graph, Vertex};

fn read_text(path: &Path) -> Result<String> {
    let input = bytes::unwrap(Box::new(File::open(path).map_err(bytes::unreadable)?))?;
    Ok(bytes::read_text(Vec::new(), input)?.0)
}

fn unknown(graph: &Graph, label: &str) -> ReadError {
    ReadError::new(graph.lacks(label))
}

/// A file with one label on each line.
pub(crate) struct VertexList {
    name: String,
    text: String,
}

impl VertexList {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        Ok(Self { text: read_text(path).map_err(|error| error.in_file(&name))?, name })
    }

    /// The vertices, as they come. A line that is no label may be blank, or a comment.
    pub(crate) fn on(&self, graph: &Graph) -> Result<Vec<Vertex>> {
        let vertex = |(number, line): (usize, &str)| {
            let label = line.trim();
            let unquoted =
                || Some(label.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""));
            let found =
                graph.find(line).or_else(|| graph.find(label)).or_else(|| graph.find(&unquoted()?));
            let is_skipped = found.is_none() && (label.is_empty() || lines::is_comment(label));
            (!is_skipped)
                .then(|| found.ok_or_else(|| unknown(graph, label).at(number).in_file(&self.name)))
        };
        lines::numbered(&self.text).filter_map(vertex).collect()
    }
}

/// A file whose rows hold a label and a cost, perhaps under a header.
#[derive(Clone, Debug)]
pub struct CostTable {
    name: String,
    /// The line and the cells of a first row that has no cost.
    header: Option<(usize, String, String)>,
    /// Each line with its label and its cost.
    rows: Vec<(usize, String, Cost)>,
}

impl CostTable {
    /// Reads the file, as a spreadsheet or a script would save it.
    ///
    /// # Errors
    /// If it is unreadable, or a cost is missing, negative, no number, or can be read in two ways.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let table = read_text(path.as_ref()).and_then(|text| Self::parse(&text));
        Ok(Self { name: name.clone(), ..table.map_err(|error| error.in_file(&name))? })
    }

    fn parse(text: &str) -> Result<Self> {
        let mut table = Table::new(text, None)?;
        // In `7 1,5` the comma is a decimal mark.
        let starts_with_two_numbers = |row: Row| {
            row.cell(0).split_whitespace().map(lines::whole).filter(Option::is_some).count() == 2
        };
        if table.delimiter() == Some(',')
            && !table.is_told
            && table.rows().flatten().any(starts_with_two_numbers)
        {
            table = Table::new(text, Some(' '))?;
        }
        let mut rows = table.rows().collect::<Result<Vec<Row>>>()?;
        let Some(first) = rows.first() else { refuse!("there are no costs") };

        let is_header = first.width() > 1
            && (first.cell(0).is_empty() || !amounts::is_like(first.cell(first.width() - 1)));
        let (label, cost) = if is_header { columns(first)? } else { (0, 1) };
        let width = if is_header { first.width() } else { 2 };
        let header = is_header
            .then(|| rows.remove(0))
            .map(|row| (row.line, row.cell(label).into(), row.cell(cost).into()));

        for row in &rows {
            if row.cell(cost).is_empty() {
                let cause =
                    format!("expected a label and a cost, but found {}", quoted(&row.text()));
                return Err(ReadError::new(cause).at(row.line));
            } else if row.width() > width {
                let hint =
                    "with a decimal comma, quote the cost or separate the cells by semicolons";
                return Err(ReadError::new(format!(
                    "expected {width} cells, but found {}",
                    row.width()
                ))
                .hint(hint)
                .at(row.line));
            }
        }

        let cells: Vec<_> = rows.iter().map(|row| (row.line, row.cell(cost))).collect();
        let costs = amounts::read(&cells, table.delimiter() == Some(';'))?;
        let rows =
            rows.iter().zip(costs).map(|(row, cost)| (row.line, row.cell(label).into(), cost));
        Ok(Self { name: String::new(), header, rows: rows.collect() })
    }

    /// The cost of each vertex of `graph`. Those that the table leaves out cost 1.
    ///
    /// # Errors
    /// If a label is unknown or repeated, and as [`Costs::new`].
    pub fn on(&self, graph: &Graph) -> Result<Costs> {
        self.costs(graph).map_err(|error| error.in_file(&self.name))
    }

    fn costs(&self, graph: &Graph) -> Result<Costs> {
        if let Some((line, label, cost)) = &self.header
            && (graph.find(label).is_some() || lines::whole(label).is_some())
        {
            return Err(
                ReadError::new(format!("the cost {} is not a number", quoted(cost))).at(*line)
            );
        }

        let mut given = vec![None; graph.order()];
        for (line, label, cost) in &self.rows {
            let v = graph.find(label).ok_or_else(|| unknown(graph, label).at(*line))?;
            if let Some((first, _)) = given[v].replace((line, *cost)) {
                let cause = format!("{} has a cost on line {first} already", quoted(label));
                return Err(ReadError::new(cause).at(*line));
            }
        }
        let costs = given.into_iter().map(|given| given.map_or(Cost::ONE, |(_, cost)| cost));
        Costs::new(costs).map_err(ReadError::new)
    }
}

/// The columns of the label and the cost. Among more than two, the cost is found by its name, and
/// a first column with no name only numbers the rows.
fn columns(header: &Row) -> Result<(usize, usize)> {
    let label = usize::from(header.width() > 2 && header.cell(0).is_empty());
    let others: Vec<usize> = (label + 1..header.width()).collect();
    let is_cost = |column: &&usize| {
        others.len() == 1 || header.cell(**column).to_lowercase().contains("cost")
    };
    match others.iter().filter(is_cost).collect::<Vec<_>>()[..] {
        [&cost] => Ok((label, cost)),
        _ => Err(ReadError::new("there are several columns, so exactly one must be named `cost`")
            .at(header.line)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn costs(text: &str) -> Result<String> {
        let graph = Graph::build(3, &[]).numbered_from(1);
        let costs = CostTable::parse(text)?.costs(&graph)?;
        Ok(costs.iter().map(|cost| cost.to_string()).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn costs_are_read_as_spreadsheets_and_scripts_save_them() {
        for text in [
            "1,2.5\n3,1200\n",
            "bus,cost\n1,2.5\n3,1.2E+03\n,\n",
            "Bus;Kosten\n1;2,5\n3;1200\n",
            "1;2,50 €\n3;1.200,00 €\n",
            "1;2,500\n3;1200\n",
            "1,\"2,5\"\n3,1200\n",
            "1,$2.50\n3,\"$1,200.00\"\n",
            "1,2.5\n3,\"1,200\"\n",
            "1\t2,5\n3\t1\u{a0}200\n",
            "1 2,5\n3 1200\n",
            "bus cost\n1 2,5\n3 1200,0\n",
            "# prices\n1   2.5\n\n3 1200",
            "sep=;\n1;2.5\n3;1200\n",
            ",0\n1,2.5\n3,1200.0\n",
            ",bus,cost\n0,1,2.5\n1,3,1200\n",
            "\"\",\"bus\",\"price\"\n\"1\",1,2.5\n\"2\",3,1200\n",
            "bus,name,Cost (k$),kV\n1,North,2.5,110\n3,South,1200,20\n",
        ] {
            assert_eq!(costs(text).as_deref(), Ok("2.5 1 1200"), "{text}");
        }
    }

    #[test]
    fn a_bad_table_is_refused_with_its_line() {
        for (text, message) in [
            ("", "there are no costs"),
            ("1,2\n2,-1\n", "line 2: the cost `-1` is negative"),
            ("1,-1\n", "line 1: the cost `-1` is negative"),
            ("1,cheap\n2,1\n", "line 1: the cost `cheap` is not a number"),
            ("9,cheap\n2,1\n", "line 1: the cost `cheap` is not a number"),
            ("x,NaN\n2,1\n", "line 1: the cost `NaN` is not a number"),
            ("1,2\n2,inf\n", "line 2: the cost `inf` is not a number"),
            ("1,2\n2,\n", "line 2: expected a label and a cost"),
            ("1\n2\n", "line 1: expected a label and a cost"),
            ("bus,cost\n1,2\n4,2\n", "line 3: there is no vertex `4`"),
            ("1,2\n2,2\n1,2\n", "line 3: `1` has a cost on line 1 already"),
            ("1,2,5\n", "line 1: expected 2 cells, but found 3"),
            ("1,\"1,200\"\n", "line 1: the cost `1,200` can be read in two ways"),
            ("1;1.200\n", "line 1: the cost `1.200` can be read in two ways"),
            ("1;1.5\n2;1,5\n", "line 2: the cost `1,5` has another decimal mark"),
            ("1;1,5\n2;1.20.0,5\n", "line 2: the cost `1.20.0,5` is not a number"),
            ("1,$1\n2,€1\n", "line 2: the cost `€1` is in another currency"),
            ("bus,a,b\n1,2,3\n", "line 1: there are several columns"),
        ] {
            let error = costs(text).unwrap_err().to_string();
            assert!(error.starts_with(message), "{text}: {error}");
        }
    }
}
