//! The bounds and the best set that the engines of one solve share.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::level::Level;
use super::memos::Memos;
use crate::graph::Vertex;

/// How much work a solve took, summed over its engines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Variables of the SAT or MIP models.
    pub variables: usize,
    /// Clauses or rows that the models started with.
    pub constraints: usize,
    /// Clauses or rows that were added on demand.
    pub lazy_constraints: usize,
    /// Calls to a SAT, LP or MIP solver.
    pub solver_calls: usize,
    /// Closed sets, or nodes, that a combinatorial search visited.
    pub states: usize,
}

impl Statistics {
    pub(crate) fn add(&mut self, other: Self) {
        self.variables += other.variables;
        self.constraints += other.constraints;
        self.lazy_constraints += other.lazy_constraints;
        self.solver_calls += other.solver_calls;
        self.states += other.states;
    }
}

/// What the engines have to say besides their bounds.
#[derive(Clone, Default)]
pub(crate) struct Remarks {
    pub notes: Vec<String>,
    /// The engines that panicked, each with its message.
    pub bugs: Vec<String>,
    pub statistics: Statistics,
}

impl Remarks {
    /// Adds what is new in `other`.
    pub(crate) fn add(&mut self, other: Self) {
        for (own, lines) in [(&mut self.notes, other.notes), (&mut self.bugs, other.bugs)] {
            for line in lines {
                if !own.contains(&line) {
                    own.push(line);
                }
            }
        }
        self.statistics.add(other.statistics);
    }
}

/// A handle to shared bounds. The lower one only rises, and the upper one only falls.
#[derive(Clone)]
pub(crate) struct Bounds(Arc<Shared>);

struct Shared {
    lower: AtomicUsize,
    upper: AtomicUsize,
    /// The best lower bound of the engines that leave no evidence, while a certificate is written.
    uncertified: AtomicUsize,
    /// A lower bound that ends the search, even below the upper one.
    enough: AtomicUsize,
    /// With these, the bounds are on a set's cost, and not on its size.
    costs: Option<Arc<[usize]>>,
    record: Mutex<Record>,
    memos: OnceLock<Memos>,
}

#[derive(Default)]
struct Record {
    best: Vec<Vertex>,
    /// The engines that last moved each bound.
    lower_by: Option<&'static str>,
    upper_by: Option<&'static str>,
    /// The best lower bound that rests on no floating-point solver.
    exact_lower: usize,
    remarks: Remarks,
    level: Option<Level>,
}

/// What an earlier run has noted of its bounds.
pub(crate) struct Kept {
    pub best: Option<Vec<Vertex>>,
    /// With its exact part, and the engine that proved it.
    pub lower: Option<(usize, usize, String)>,
}

impl Kept {
    pub(crate) fn recall(memos: &Memos) -> Self {
        Self { best: memos.recall("best"), lower: memos.recall("lower") }
    }
}

impl Bounds {
    /// Bounds that start from 0 and a known solution, which must be in increasing order.
    pub(crate) fn new(best: Vec<Vertex>) -> Self {
        Self::priced(None, best)
    }

    /// As [`Self::new`], with a cost for each vertex.
    pub(crate) fn priced(costs: Option<Arc<[usize]>>, best: Vec<Vertex>) -> Self {
        Self(Arc::new(Shared {
            lower: AtomicUsize::new(0),
            upper: AtomicUsize::new(value(costs.as_deref(), &best)),
            uncertified: AtomicUsize::new(0),
            enough: AtomicUsize::new(usize::MAX),
            costs,
            record: Mutex::new(Record { best, ..Record::default() }),
            memos: OnceLock::new(),
        }))
    }

    pub(crate) fn lower(&self) -> usize {
        self.0.lower.load(Relaxed)
    }

    /// The best lower bound, with or without evidence.
    pub(crate) fn known(&self) -> usize {
        self.lower().max(self.0.uncertified.load(Relaxed))
    }

    pub(crate) fn raise_uncertified(&self, lower: usize) {
        self.0.uncertified.fetch_max(lower, Relaxed);
    }

    pub(crate) fn upper(&self) -> usize {
        self.0.upper.load(Relaxed)
    }

    /// Whether there is nothing left to prove.
    pub(crate) fn is_closed(&self) -> bool {
        self.lower() >= self.upper().min(self.0.enough.load(Relaxed))
    }

    /// Says that a lower bound of `enough` leaves nothing to prove.
    pub(crate) fn settle_for(&self, enough: usize) {
        self.0.enough.fetch_min(enough, Relaxed);
    }

    pub(crate) fn best(&self) -> Vec<Vertex> {
        self.0.record.lock().best.clone()
    }

    pub(crate) fn offer(&self, set: &[Vertex], engine: &'static str) -> bool {
        let value = value(self.0.costs.as_deref(), set);
        let mut record = self.0.record.lock();
        let better = value < self.upper();
        if better {
            record.best = set.to_vec();
            record.best.sort_unstable();
            record.upper_by = Some(engine);
            // An engine's memo may rest on the new bound, so this one must come first.
            self.memos().into_iter().for_each(|memos| memos.remember("best", &record.best));
            self.0.upper.store(value, Relaxed);
        }
        better
    }

    pub(crate) fn exact_lower(&self) -> usize {
        self.0.record.lock().exact_lower
    }

    pub(crate) fn raise(&self, lower: usize, is_exact: bool, engine: &'static str) {
        let mut record = self.0.record.lock();
        let before = (self.lower(), record.exact_lower);
        if is_exact {
            record.exact_lower = record.exact_lower.max(lower);
        }
        if self.0.lower.fetch_max(lower, Relaxed) < lower {
            record.lower_by = Some(engine);
        }
        if before != (self.lower(), record.exact_lower) {
            self.remember_lower(&record);
        }
    }

    fn remember_lower(&self, record: &Record) {
        let kept = (self.lower(), record.exact_lower, record.lower_by.unwrap_or_default());
        self.memos().into_iter().for_each(|memos| memos.remember("lower", &kept));
    }

    /// Notes the bounds in `memos` from now on, and lets the engines note their work there. Only
    /// the first call counts.
    pub(crate) fn keep_in(&self, memos: Memos) {
        let record = self.0.record.lock();
        self.0.memos.get_or_init(|| memos).remember("best", &record.best);
        self.remember_lower(&record);
    }

    pub(crate) fn memos(&self) -> Option<&Memos> {
        self.0.memos.get()
    }

    /// Drops the engines' memos if the bounds have met.
    pub(crate) fn tidy(&self) {
        self.memos()
            .filter(|_| self.lower() >= self.upper())
            .into_iter()
            .for_each(|memos| memos.within("engines").clear());
    }

    pub(super) fn advance(&self, engine: &'static str, lower: usize, share: f64) {
        if lower == self.lower() {
            let level = &mut self.0.record.lock().level;
            *level = Some(Level::after(*level, engine, lower, share.clamp(0.0, 1.0)));
        }
    }

    pub(crate) fn level(&self) -> Option<Level> {
        self.0.record.lock().level.filter(|level| level.lower == self.lower())
    }

    /// The engine that proved the lower bound, or else the one that found the set.
    pub(crate) fn credit(&self) -> Option<&'static str> {
        let record = self.0.record.lock();
        record.lower_by.or(record.upper_by)
    }

    pub(crate) fn remark(&self, update: impl FnOnce(&mut Remarks)) {
        update(&mut self.0.record.lock().remarks);
    }

    pub(crate) fn remarks(&self) -> Remarks {
        self.0.record.lock().remarks.clone()
    }
}

fn value(costs: Option<&[usize]>, set: &[Vertex]) -> usize {
    costs.map_or(set.len(), |costs| set.iter().map(|&v| costs[v]).sum())
}
