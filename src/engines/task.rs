//! What an engine is asked, and the first guesses about it from which the weights are made.

use super::settings::Settings;
use crate::config::plan::{
    FEW_CONNECTED_SETS, SMALL_ORDER, WAVEFRONT_ORDER, WAVEFRONT_ORDER_AND_VALUE,
};
use crate::forcing::Problem;
use crate::graph::Graph;

/// A feasible, normalised problem on a graph.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub graph: &'a Graph,
    pub problem: &'a Problem,
    pub settings: Settings,
    /// The bounds when the engines were chosen.
    pub lower: usize,
    pub upper: usize,
}

impl Task<'_> {
    pub(super) fn is_small(&self) -> bool {
        self.graph.order() <= SMALL_ORDER
    }

    /// Vertices of low degree make small forts, which suit SAT, and cheap moves, which swamp Wavefront.
    pub(super) fn is_tree_like(&self) -> bool {
        4 * self.graph.vertices().filter(|&v| self.graph.degree(v) <= 2).count()
            > self.graph.order()
    }

    /// Whether no degree is above twice the mean. Hubs make many cheap moves and idle chains.
    pub(super) fn has_even_degrees(&self) -> bool {
        self.graph.max_degree() * self.graph.order() <= 4 * self.graph.size()
    }

    /// Whether low degrees keep the connected sets below the best one within a search's reach. Their
    /// number grows by about e(d - 3/2) with each vertex.
    pub(super) fn has_few_connected_sets(&self) -> bool {
        let degree = 2.0 * self.graph.size() as f64 / self.graph.order() as f64;
        let growth = std::f64::consts::E * (degree - 1.5);
        !self.is_tree_like() && growth.powf(self.upper as f64) <= FEW_CONNECTED_SETS
    }

    pub(super) fn is_in_wavefronts_reach(&self) -> bool {
        let (order, (most_order, most_value)) = (self.graph.order(), WAVEFRONT_ORDER_AND_VALUE);
        order <= WAVEFRONT_ORDER || order <= most_order && self.upper <= most_value
    }
}
