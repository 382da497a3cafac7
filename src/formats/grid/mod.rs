//! Power grids. In every format the vertices are the buses under their own numbers, and the edges
//! are the AC branches in service.

pub(super) mod cdf;
pub(super) mod matpower;
pub(super) mod pandapower;
pub(super) mod positions;
pub(super) mod psse;

use std::collections::HashMap;

use indexmap::IndexMap;
use positions::Position;

use super::builder::Builder;
use super::error::{Result, refuse};
use super::{Decoded, limits};
use crate::graph::Vertex;

/// What is connected at a bus of a power grid. Only equipment in service counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bus {
    /// Whether a load draws real or reactive power here. A shunt is no load.
    pub has_load: bool,
    /// Whether there is a generator, whatever its output.
    pub has_generator: bool,
    /// Whether there is a terminal of a DC line, or another controlled converter.
    pub has_converter: bool,
}

impl Bus {
    /// Whether no unknown current enters or leaves the grid here.
    pub fn is_zero_injection(&self) -> bool {
        !(self.has_load || self.has_generator || self.has_converter)
    }
}

/// A grid while it is read.
#[derive(Default)]
struct Grid {
    builder: Builder,
    /// By number, in the order of the vertices.
    buses: IndexMap<usize, Bus>,
    /// Whether each bus is of type 4, which marks it as disconnected.
    is_isolated: Vec<bool>,
    /// By number, for the buses that have one.
    positions: HashMap<usize, Position>,
    /// Why the loads and generators are not known, if they are not.
    doubt: Option<String>,
    out_of_service: usize,
    at_isolated: usize,
    three_winding: usize,
    dc_lines: usize,
}

impl Grid {
    fn declare(&mut self, number: usize, is_isolated: bool) -> Result<Vertex> {
        limits::order(self.buses.len() + 1)?;
        self.is_isolated.push(is_isolated);
        match self.buses.insert_full(number, Bus::default()) {
            (vertex, None) => Ok(vertex),
            _ => refuse!("bus {number} is declared twice"),
        }
    }

    fn find(&self, number: usize) -> Result<Vertex> {
        match self.buses.get_index_of(&number) {
            Some(vertex) => Ok(vertex),
            None => refuse!("bus {number} is not among the buses"),
        }
    }

    fn bus(&mut self, number: usize) -> Result<&mut Bus> {
        let vertex = self.find(number)?;
        Ok(&mut self.buses[vertex])
    }

    fn branch(&mut self, ends: [usize; 2], in_service: bool) -> Result<()> {
        self.join(&ends.map(|number| (number, in_service)))
    }

    /// Joins every two of the ends that are in service. Three windings thus make a triangle: their
    /// star point is no bus, and cannot take a PMU.
    fn join(&mut self, ends: &[(usize, bool)]) -> Result<()> {
        let mut live = Vec::new();
        for &(number, in_service) in ends {
            let vertex = self.find(number)?;
            live.extend(in_service.then_some(vertex));
        }

        if live.len() < 2 {
            self.out_of_service += 1;
            return Ok(());
        }
        self.three_winding += usize::from(ends.len() == 3);
        self.at_isolated += usize::from(live.iter().any(|&v| self.is_isolated[v]));

        for (index, &u) in live.iter().enumerate() {
            live[..index].iter().try_for_each(|&v| self.builder.edge(v, u))?;
        }
        Ok(())
    }

    fn note(&mut self, what: &str, count: usize) {
        self.builder.notes.extend((count > 0).then(|| format!("{what}, {count} in all")));
    }

    fn finish(mut self) -> Result<Decoded> {
        debug_assert_eq!(self.buses.len(), self.is_isolated.len());
        self.note("left out the DC lines", self.dc_lines);
        self.note("left out the branches out of service", self.out_of_service);
        self.note("kept the branches at buses of type 4", self.at_isolated);
        self.note("joined the buses of three-winding transformers in pairs", self.three_winding);
        if let Some(doubt) = &self.doubt {
            self.builder.notes.push(format!("the loads and generators are not known: {doubt}"));
        }

        self.builder.make_mutual();
        let decoded = self.builder.labelled(self.buses.keys().map(usize::to_string).collect())?;
        let known = self.buses.keys().map(|number| self.positions.get(number).copied()).collect();
        let positions = positions::complete(&decoded.graph, known);
        let buses = self.doubt.is_none().then(|| self.buses.into_values().collect());
        Ok(Decoded { buses, positions, ..decoded })
    }
}
