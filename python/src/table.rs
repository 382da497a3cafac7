//! Several parameters of each graph.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use zeroforce::table::{Column, Query};

use crate::arguments;
use crate::errors::exception;
use crate::graph::Graph;
use crate::reply::Reply;
use crate::waiting::{Interrupt, Waited};

/// The query in `options`: the names under `of`, and perhaps a condition under `where`.
fn query(options: &Bound<PyDict>) -> PyResult<Query> {
    let names = arguments::item::<String>(options, "of")?;
    let columns = names.map(|names| Column::list(&names)).transpose().map_err(exception)?;
    let condition = arguments::item::<String>(options, "where")?;
    let condition = condition.map(|text| text.parse()).transpose().map_err(exception)?;
    Query::new(&columns.unwrap_or_default(), condition, false).map_err(exception)
}

/// The row of each graph in turn, on this thread, up to the first error. A graph that is proved not to
/// meet the condition has none.
#[pyfunction]
pub fn table_batch(
    jobs: Vec<(Bound<Graph>, Bound<PyDict>)>,
    options: &Bound<PyDict>,
    interrupt: &Interrupt,
) -> Waited<Vec<Option<Reply>>> {
    let (py, query) = (options.py(), query(options)?);
    let options = arguments::options(options)?.interrupt(interrupt.0.clone());
    let jobs = arguments::jobs(&jobs)?;

    let mut rows = Vec::with_capacity(jobs.len());
    let outcome = py.detach(|| {
        for (graph, problem) in jobs.iter().take_while(|_| !interrupt.0.is_triggered()) {
            let row = query.row(&graph.0, problem.directed, &options)?;
            rows.push(row.map(|row| Reply::new(|report| report.row(&row).row_remarks(&row))));
        }
        Ok(())
    });
    Ok((rows, outcome.err().map(|error| exception(error).into_value(py))))
}
