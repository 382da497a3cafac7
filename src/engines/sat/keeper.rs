//! The cores and the lazy rows of a search, as memos. They name no literal, so a new solver can
//! take them.

use super::model::Model;
use super::packing::Group;
use super::reformulation::Reformulation;
use crate::forcing::Problem;
use crate::graph::Vertex;
use crate::run::{Memos, Pacer, Run};

/// If all of the first list are in the set, then one of the second is.
pub(super) type LazyRow = (Vec<Vertex>, Vec<Vertex>);

pub(super) struct Keeper {
    memos: Memos,
    pacer: Pacer,
    pub rows: Vec<LazyRow>,
    /// Whether the windows have given all their cores.
    pub is_swept: bool,
}

impl Keeper {
    /// `None` if the run keeps no memos. Those of a problem with other vertices decided are dropped.
    pub(super) fn new(problem: &Problem, model: Model, run: &Run) -> Option<Self> {
        let memos = run.memos(&format!("sat-{model:?}").to_lowercase())?.about(problem);
        let (rows, is_swept) =
            (memos.recall("rows").unwrap_or_default(), memos.recall("swept") == Some(true));
        Some(Self { memos, pacer: Pacer::default(), rows, is_swept })
    }

    /// What the cores count, if that is settled.
    pub(super) fn groups(&self) -> Option<Option<Vec<Group>>> {
        self.memos.recall("groups")
    }

    pub(super) fn settle_on(&self, groups: &Option<Vec<Group>>) {
        self.memos.remember("groups", groups);
    }

    pub(super) fn reformulation(&self) -> Option<Reformulation> {
        self.memos.recall("cores")
    }

    /// Notes the state of the search, unless it has just done so and is not at its end.
    pub(super) fn keep(&mut self, reformulation: &Reformulation, is_last: bool) {
        self.pacer.when_due(is_last, || {
            self.memos.remember("cores", reformulation);
            self.memos.remember("rows", &self.rows);
            self.memos.remember("swept", &self.is_swept);
        });
    }
}
