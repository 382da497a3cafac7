//! A cluster that Python drives, and the work that its workers do.

use std::time::Duration;

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use zeroforce::cluster::{self, Ticket};

use crate::arguments;
use crate::errors::exception;
use crate::waiting::Interrupt;

/// An object with the methods of [`cluster::Cluster`].
pub struct Cluster(pub Py<PyAny>);

impl Cluster {
    fn call<T>(&self, method: &str, arguments: impl for<'py> PyCallArgs<'py>) -> Result<T, String>
    where
        T: for<'py> FromPyObjectOwned<'py>,
    {
        let call = |py: Python| {
            self.0.bind(py).call_method1(method, arguments)?.extract::<T>().map_err(Into::into)
        };
        Python::attach(|py| call(py).map_err(|error: PyErr| error.to_string()))
    }

    fn tell(&self, method: &str, arguments: impl for<'py> PyCallArgs<'py>) -> Result<(), String> {
        self.call::<Py<PyAny>>(method, arguments).map(drop)
    }
}

impl cluster::Cluster for Cluster {
    fn capacity(&self) -> Result<(usize, u64), String> {
        self.call("capacity", ())
    }

    fn submit(
        &self,
        ticket: Ticket,
        job: &[u8],
        inputs: &[(Ticket, usize)],
        outputs: usize,
    ) -> Result<(), String> {
        self.tell("submit", (ticket, job.to_vec(), inputs.to_vec(), outputs))
    }

    fn store(&self, ticket: Ticket, outputs: Vec<Vec<u8>>) -> Result<(), String> {
        self.tell("store", (ticket, outputs))
    }

    fn replies(&self, patience: Duration) -> Result<Vec<(Ticket, Vec<u8>)>, String> {
        self.call("replies", (patience.as_secs_f64(),))
    }

    fn release(&self, tickets: &[Ticket]) -> Result<(), String> {
        self.tell("release", (tickets.to_vec(),))
    }
}

/// A job's reply and outputs.
#[pyfunction]
pub fn work(
    job: &[u8],
    inputs: Vec<Option<Bound<PyBytes>>>,
    options: &Bound<PyDict>,
    interrupt: &Interrupt,
) -> PyResult<(Vec<u8>, Vec<Vec<u8>>)> {
    let (py, options) = (options.py(), arguments::options(options)?.interrupt(interrupt.0.clone()));
    let inputs: Vec<_> =
        inputs.iter().map(|input| input.as_ref().map(|own| own.as_bytes())).collect();
    py.detach(|| cluster::work(job, &inputs, &options)).map_err(exception)
}
