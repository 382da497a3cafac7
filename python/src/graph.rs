//! Graphs, and the readers of graph6 and of files.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Mutex;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use zeroforce::Vertex;
use zeroforce::formats::{self, Format, ReadError, ReadOptions};

use crate::errors::{exception, named};

#[pyclass(frozen, module = "zeroforce._native")]
pub struct Graph(pub zeroforce::Graph);

type Parts = (usize, Vec<(Vertex, Vertex)>, Option<Vec<String>>, bool);

/// A graph, its line, its graph6 or sparse6, the notes on how it was read, and its bus data.
type Read = (Graph, Option<usize>, Option<String>, Vec<String>, Buses);

/// The zero-injection buses and the coordinates, where a grid's file has them.
type Buses = (Option<Vec<Vertex>>, Option<Vec<(f64, f64)>>);

#[pymethods]
impl Graph {
    #[new]
    #[pyo3(signature = (order, edges, labels, directed = false))]
    fn new(
        order: usize,
        edges: Vec<(Vertex, Vertex)>,
        labels: Option<Vec<String>>,
        directed: bool,
    ) -> PyResult<Self> {
        let build =
            if directed { zeroforce::Graph::from_arcs } else { zeroforce::Graph::from_edges };
        let graph = build(order, edges).map_err(exception)?;
        Ok(Self(match labels {
            Some(labels) => graph.with_labels(labels).map_err(exception)?,
            None => graph,
        }))
    }

    /// The graph of one line of graph6, sparse6 or digraph6.
    #[staticmethod]
    #[pyo3(signature = (line, directed = false))]
    fn from_line(line: String, directed: bool) -> PyResult<Read> {
        from_text(
            line,
            "graph6",
            &ReadOptions::new().format(Some(Format::Graph6)).directed(directed),
        )
    }

    /// The grid in the JSON of a pandapower network.
    #[staticmethod]
    fn from_pandapower(py: Python, json: String) -> PyResult<Read> {
        py.detach(|| from_text(json, "pandapower", &ReadOptions::new()))
    }

    #[getter]
    fn order(&self) -> usize {
        self.0.order()
    }

    #[getter]
    fn size(&self) -> usize {
        self.0.size()
    }

    fn edges(&self) -> Vec<(Vertex, Vertex)> {
        self.0.edges().collect()
    }

    #[getter]
    fn arc_count(&self) -> usize {
        self.0.arcs().count()
    }

    fn arcs(&self) -> Vec<(Vertex, Vertex)> {
        self.0.arcs().collect()
    }

    fn loops(&self) -> Vec<Vertex> {
        self.0.loops().collect()
    }

    fn reversed(&self) -> Self {
        Self(self.0.clone().reversed())
    }

    fn with_loops(&self, looped: Vec<Vertex>) -> PyResult<Self> {
        self.0.clone().with_loops(looped).map(Self).map_err(exception)
    }

    fn labels(&self) -> Vec<String> {
        self.0.vertices().map(|v| self.0.label(v).into_owned()).collect()
    }

    fn __getnewargs__(&self) -> Parts {
        let is_numbered = self.0.vertices().all(|v| self.0.label(v) == v.to_string());
        let directed = self.0.is_directed();
        let mut edges = if directed { self.arcs() } else { self.edges() };
        edges.extend(self.0.loops().map(|v| (v, v)));
        (self.order(), edges, (!is_numbered).then(|| self.labels()), directed)
    }
}

/// The graphs of a file.
#[pyclass(frozen, module = "zeroforce._native")]
pub struct Reader {
    name: String,
    reader: Mutex<formats::Reader>,
}

#[pymethods]
impl Reader {
    #[new]
    fn new(
        py: Python,
        path: PathBuf,
        format: Option<&str>,
        header: Option<bool>,
        separator: Option<char>,
        ends: Option<(String, String)>,
        directed: bool,
    ) -> PyResult<Self> {
        let ends = ends.as_ref().map(|(from, to)| (from.as_str(), to.as_str()));
        let options = ReadOptions::new().format(format.map(named).transpose()?);
        let options = options.header(header).separator(separator).ends(ends).directed(directed);
        let reader = py.detach(|| formats::Reader::open(&path, &options)).map_err(bad)?;
        Ok(Self { name: path.display().to_string(), reader: Mutex::new(reader) })
    }

    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Read>> {
        // To let go of the GIL for each short line would cost more than to read it.
        let ready =
            self.reader.try_lock().ok().filter(|reader| reader.is_ready()).map(|mut r| r.next());
        let record = ready
            .unwrap_or_else(|| py.detach(|| self.reader.lock().expect("no reader panics").next()));
        let read = record.map(|record| record.and_then(decode)).transpose();
        read.map_err(|error| bad(error.in_file(&self.name)))
    }
}

fn from_text(text: String, name: &str, options: &ReadOptions) -> PyResult<Read> {
    let mut reader = formats::Reader::new(Cursor::new(text), name, options).map_err(bad)?;
    let record = reader.next().ok_or_else(|| PyValueError::new_err("there is no graph"))?;
    record.and_then(decode).map_err(bad)
}

fn decode(record: formats::Record) -> Result<Read, ReadError> {
    let line = record.line();
    let decoded = record.decode()?;
    let zero = decoded
        .buses
        .map(|buses| (0..buses.len()).filter(|&v| buses[v].is_zero_injection()).collect());
    Ok((Graph(decoded.graph), line, decoded.text, decoded.notes, (zero, decoded.positions)))
}

pub fn bad(error: ReadError) -> PyErr {
    PyValueError::new_err(error.to_string())
}
