//! What an engine is handed: limits, a stop flag, shared bounds, and its turn on the threads.
//!
//! An engine is a function of a graph, a feasible problem and a [`Run`]. It reports better bounds
//! as it finds them, polls [`Run::stopped`] many times a second, and returns when that is true or
//! when it has nothing left to try.

mod bounds;
mod budget;
mod grant;
mod level;
mod memory;
mod memos;
mod parallel;
mod watch;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use crate::graph::Vertex;
pub use bounds::Statistics;
pub(crate) use bounds::{Bounds, Kept, Remarks};
pub use budget::Interrupt;
pub(crate) use budget::{Budget, guard, usable_threads};
use grant::ThreadGrant;
pub(crate) use level::Level;
pub(crate) use memory::{can_map, most_threads};
pub(crate) use memos::{Memo, Memos, Pacer};
pub(crate) use parallel::Jobs;
pub(crate) use watch::Watch;

/// One engine's view of one solve. Clones share everything.
#[derive(Clone)]
pub(crate) struct Run {
    budget: Budget,
    bounds: Bounds,
    /// When this run solves a relaxation, the bounds of the real problem.
    real: Option<Bounds>,
    /// Whether its lower bounds count.
    proves: bool,
    grant: Arc<ThreadGrant>,
    engine: &'static str,
}

impl Run {
    /// A run that may use all of the budget's threads until [`Self::grant`] says otherwise.
    pub(crate) fn new(budget: &Budget, bounds: &Bounds, engine: &'static str) -> Self {
        Self {
            budget: budget.clone(),
            bounds: bounds.clone(),
            real: None,
            proves: true,
            grant: Arc::new(ThreadGrant::new(budget.threads())),
            engine,
        }
    }

    /// A run whose bounds never meet, for work that is not a minimisation.
    pub(crate) fn open(budget: &Budget, engine: &'static str) -> Self {
        Self::new(budget, &Bounds::new(vec![0]), engine)
    }

    /// A run whose sets count, and whose lower bounds do not, since they would have no evidence.
    pub(crate) fn for_sets_only(&self) -> Self {
        Self { proves: false, ..self.clone() }
    }

    /// A run for a problem with fewer conditions. Its lower bounds count here, and its sets do not.
    pub(crate) fn relaxed(&self) -> Self {
        Self { bounds: Bounds::new(self.best()), real: Some(self.bounds.clone()), ..self.clone() }
    }

    /// Whether the engine must return. In a race this is also where it waits for its turn.
    pub(crate) fn stopped(&self) -> bool {
        self.grant.wait_for_thread(0, || self.is_over());
        self.is_over()
    }

    /// As [`Self::stopped`], but never waits.
    pub(crate) fn is_over(&self) -> bool {
        self.grant.is_dismissed()
            || self.bounds.is_closed()
            || !self.proves && self.lower() >= self.upper()
            || self.real.as_ref().is_some_and(Bounds::is_closed)
            || self.budget.is_spent()
            || self
                .grant
                .reserve()
                .is_some_and(|time| self.budget.remaining().is_some_and(|left| left < time))
    }

    /// Ends the run this long before the deadline, for work that must follow it.
    pub(crate) fn reserve(&self, time: Duration) {
        self.grant.set_reserve(time);
    }

    /// Runs an engine. If it panics, that is recorded as a bug, and the bounds so far stand.
    pub(crate) fn guard(&self, engine: impl FnOnce(&Self)) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| engine(self))) {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let bug =
                format!("a bug stopped {}, please report it with the graph: {text}", self.engine);
            self.bounds.remark(|remarks| remarks.bugs.push(bug));
        }
    }

    /// The best lower bound of any engine.
    pub(crate) fn lower(&self) -> usize {
        if self.proves { self.bounds.lower() } else { self.bounds.known() }
    }

    /// As much of it as rests on no floating-point solver.
    pub(crate) fn exact_lower(&self) -> usize {
        self.bounds.exact_lower()
    }

    /// The size of [`Self::best`], or its cost in units.
    pub(crate) fn upper(&self) -> usize {
        self.bounds.upper()
    }

    /// The smallest solution of any engine, in increasing order. There always is one.
    pub(crate) fn best(&self) -> Vec<Vertex> {
        self.bounds.best()
    }

    /// Reports a solution, without repeats, and says whether it is the best so far.
    pub(crate) fn offer(&self, set: &[Vertex]) -> bool {
        let better = self.bounds.offer(set, self.engine);
        if better && self.real.is_none() {
            self.grant.count_improvement();
        }
        better
    }

    /// Reports a proof that no solution is smaller than `lower`.
    pub(crate) fn raise(&self, lower: usize) {
        self.claim(lower, true);
    }

    /// As [`Self::raise`], on the word of a solver that works in floating point.
    #[cfg(feature = "mip")]
    pub(crate) fn raise_inexactly(&self, lower: usize) {
        self.claim(lower, false);
    }

    /// Reports a bound of which only `exact_lower` rests on no such solver.
    pub(crate) fn raise_partly(&self, lower: usize, exact_lower: usize) {
        self.claim(exact_lower, true);
        self.claim(lower, false);
    }

    fn claim(&self, lower: usize, is_exact: bool) {
        self.grant.note_claim(lower);
        for bounds in std::iter::once(&self.bounds).chain(&self.real) {
            if self.proves {
                bounds.raise(lower, is_exact, self.engine)
            } else {
                bounds.raise_uncertified(lower)
            }
        }
    }

    /// Says what share is done of the search that will raise this engine's bound.
    pub(crate) fn advance(&self, share: f64) {
        self.real.as_ref().unwrap_or(&self.bounds).advance(self.engine, self.grant.claim(), share);
    }

    /// Where to note the work on this very problem, if a later run may go on with it.
    pub(crate) fn memos(&self, name: &str) -> Option<Memos> {
        Some(self.all_memos()?.within("engines").within(name))
    }

    pub(crate) fn all_memos(&self) -> Option<Memos> {
        self.bounds.memos().cloned()
    }

    pub(crate) fn report_bugs(&self, bugs: &[String]) {
        self.bounds
            .remark(|remarks| remarks.add(Remarks { bugs: bugs.to_vec(), ..Remarks::default() }));
    }

    /// What a result credits.
    pub(crate) fn engine(&self) -> &'static str {
        self.engine
    }

    /// Adds to the statistics.
    pub(crate) fn record(&self, update: impl FnOnce(&mut Statistics)) {
        self.bounds.remark(|remarks| update(&mut remarks.statistics));
    }

    /// Whether `bytes` more fit in the memory limit. If not, the engine is retired.
    pub(crate) fn has_room(&self, bytes: usize) -> bool {
        let fits = self.budget.memory.fits(bytes);
        if !fits {
            self.retire_for_memory();
        }
        fits
    }

    pub(crate) fn retire_for_memory(&self) {
        self.retire("reached the memory limit");
    }

    /// Stops this engine alone, and tells the user why: "`engine` `reason`".
    pub(crate) fn retire(&self, reason: &str) {
        if self.grant.dismiss() {
            self.note(format!("{} {reason}", self.engine));
        }
    }

    pub(crate) fn note(&self, note: String) {
        self.real.as_ref().unwrap_or(&self.bounds).remark(|remarks| remarks.notes.push(note));
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        self.bounds.remarks().notes
    }

    /// Stops this engine alone.
    pub(crate) fn dismiss(&self) {
        self.grant.dismiss();
    }

    /// Sets how many threads the engine may keep busy. With none, it pauses at its next poll.
    pub(crate) fn grant(&self, threads: usize) {
        self.grant.set_threads(threads);
    }

    /// How far this engine's own lower bound is behind the best one.
    pub(crate) fn lag(&self) -> usize {
        self.lower().saturating_sub(self.grant.claim())
    }

    /// The best lower bound that this engine has reported.
    pub(crate) fn own_lower(&self) -> usize {
        self.grant.claim()
    }

    /// Whether this engine has proved any bound of its own.
    pub(crate) fn has_claim(&self) -> bool {
        self.grant.claim() > 0
    }

    /// How often this engine has found a better set.
    pub(crate) fn improvements(&self) -> usize {
        self.grant.improvements()
    }

    /// A generator that depends on the user's seed alone.
    pub(crate) fn rng(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.budget.seed)
    }

    pub(crate) fn budget(&self) -> &Budget {
        &self.budget
    }
}
