//! The formats of power grids. Each fills a [`Grid`].

pub mod cdf;
pub mod matpower;
pub mod pandapower;
pub mod psse;

use super::prelude::*;
use crate::graph::grid::{Grid, Nodes};

impl Decoded {
    #[doc(hidden)]
    pub fn of_grid(grid: Grid) -> Result<Self> {
        let Nodes { graph, buses, positions, notes } = grid.finish()?;
        Ok(Self { buses, positions, notes, ..Self::of(graph) })
    }
}
