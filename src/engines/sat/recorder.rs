//! The cores and the lazy rows of a search, as records. They name no literal, so a new solver can
//! take them.

use super::model::Model;
use super::packing::Group;
use super::reformulation::Reformulation;
use crate::forcing::Problem;
use crate::graph::Vertex;
use crate::run::{Pacer, Records, Run};

/// If all of the first list are in the set, then one of the second is.
pub(super) type LazyClause = (Vec<Vertex>, Vec<Vertex>);

pub(super) struct Recorder {
    records: Records,
    pacer: Pacer,
    pub rows: Vec<LazyClause>,
    /// Whether the windows have given all their cores.
    pub has_local_cores: bool,
}

impl Recorder {
    fn records(model: Model, run: &Run) -> Option<Records> {
        run.records(&format!("sat-{model:?}").to_lowercase())
    }

    /// The problem, with the vertices that were decided, on which an earlier search found its cores. Another
    /// release may decide others, and the cores hold only for these.
    pub(super) fn earlier_problem(model: Model, run: &Run) -> Option<Problem> {
        let records = Self::records(model, run)?;
        records.recall::<Reformulation>("cores").and(records.subject())
    }

    /// `None` if the run keeps no records. Those of a problem with other vertices decided are dropped.
    pub(super) fn new(problem: &Problem, model: Model, run: &Run) -> Option<Self> {
        let records = Self::records(model, run)?.about(problem);
        let (rows, has_local_cores) =
            (records.recall("rows").unwrap_or_default(), records.recall("swept") == Some(true));
        Some(Self { records, pacer: Pacer::default(), rows, has_local_cores })
    }

    /// What the cores count, if that is settled.
    pub(super) fn groups(&self) -> Option<Option<Vec<Group>>> {
        self.records.recall("groups")
    }

    pub(super) fn settle_on(&self, groups: &Option<Vec<Group>>) {
        self.records.remember("groups", groups);
    }

    pub(super) fn reformulation(&self) -> Option<Reformulation> {
        self.records.recall("cores")
    }

    /// Records the state of the search, unless it has just done so and is not at its end.
    pub(super) fn keep(&mut self, reformulation: &Reformulation, is_last: bool) {
        self.pacer.when_due(is_last, || {
            self.records.remember("cores", reformulation);
            self.records.remember("rows", &self.rows);
            self.records.remember("swept", &self.has_local_cores);
        });
    }
}
