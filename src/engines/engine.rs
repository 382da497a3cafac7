//! What the table says of each engine.

use super::method::Method;
use super::task::Task;
use crate::evidence::Proof;
use crate::forcing::{Features, Problem};
use crate::run::Run;

/// What an engine is for, which decides when it runs and how a race treats it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Quick work that goes before any method, and needs no thread unless the graph is large.
    Presolve,
    /// Given time and memory, it closes the bounds.
    Exact,
    /// Its lower bound climbs step by step, but may end short of the value.
    Relaxation,
    /// It tries for a lower bound, whose size says nothing of how it is doing.
    Bound,
    /// It finds sets for as long as it is let, so nobody waits for it.
    Heuristic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    /// It asks before it allocates much.
    Metered,
    /// It asks too, but each step of its lower bound takes several times the memory of the last.
    Exponential,
    /// A SAT or MIP solver allocates for it.
    Unmetered,
}

/// How a cluster cuts the search, where this engine leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spread {
    /// Into problems with some vertices decided, each of which has a race of its own.
    Cubes,
    /// Wavefront's levels, by the hashes of their states.
    Shards,
    /// Into stints of its walk.
    Subtrees,
}

/// A share of the threads, relative to the others in the race. With 0, the engine stays out.
pub(super) type Weight = fn(&Task) -> f64;

pub(crate) struct Engine {
    /// Its name, unless it has its method's.
    pub(super) own_name: &'static str,
    /// The method that asks for this engine, if one does.
    pub method: Option<Method>,
    /// The features that its argument covers. It is handed no problem with any other.
    pub covers: Features,
    /// The features that it makes no sense without.
    pub requires: Features,
    pub role: Role,
    pub is_parallel: bool,
    pub memory: Memory,
    /// Why it cannot run in this build or on this machine.
    pub obstacle: fn() -> Option<&'static str>,
    /// Under `auto`.
    pub weight: Weight,
    pub solve: fn(&Task, &Run),
    pub evidence: Option<Prover>,
    pub spread: Spread,
}

/// How an engine runs when its lower bound must be certified.
pub(crate) struct Prover {
    /// In place of the engine's own: evidence may need more, or hold for a relaxation.
    pub covers: Features,
    /// Whether it reaches the value of every problem that the engine itself serves.
    pub is_complete: bool,
    /// Whether its evidence always needs a lemma.
    pub has_lemma: bool,
    /// In place of the engine's own.
    pub weight: Option<Weight>,
    /// It gets a connected graph, and raises no bound that its proof lacks.
    pub prove: fn(&Task, &Run) -> Option<Proof>,
}

impl Prover {
    /// One whose bound may fall short of the value, and rests on the definition.
    pub(super) const fn new(covers: Features, prove: fn(&Task, &Run) -> Option<Proof>) -> Self {
        Self { covers, is_complete: false, has_lemma: false, weight: None, prove }
    }

    pub(super) const fn complete(self) -> Self {
        Self { is_complete: true, ..self }
    }

    pub(super) const fn by_lemma(self) -> Self {
        Self { has_lemma: true, ..self }
    }

    pub(super) const fn weighing(self, weight: Weight) -> Self {
        Self { weight: Some(weight), ..self }
    }
}

impl Engine {
    /// An engine that no method asks for, and that `auto` leaves out.
    pub(super) const fn new(
        name: &'static str,
        role: Role,
        covers: Features,
        solve: fn(&Task, &Run),
    ) -> Self {
        Self {
            own_name: name,
            method: None,
            covers,
            requires: Features::PLAIN,
            role,
            is_parallel: false,
            memory: Memory::Metered,
            obstacle: || None,
            weight: |_| 0.0,
            solve,
            evidence: None,
            spread: Spread::Cubes,
        }
    }

    pub(super) const fn of(
        method: Method,
        role: Role,
        covers: Features,
        solve: fn(&Task, &Run),
    ) -> Self {
        Self { method: Some(method), ..Self::new("", role, covers, solve) }
    }

    /// What a result credits.
    pub(crate) fn name(&self) -> &'static str {
        self.method.map_or(self.own_name, Method::name)
    }

    /// Its prover, if that can take the task.
    pub(crate) fn prover(&self, Task { problem, settings, .. }: &Task) -> Option<&Prover> {
        let can_run = self.requires.are_in(problem) && (self.obstacle)().is_none();
        let is_allowed = |prover: &&Prover| !(prover.has_lemma && settings.avoids_lemmas);
        self.evidence
            .as_ref()
            .filter(|prover| can_run && prover.covers.covers(problem))
            .filter(is_allowed)
    }

    pub(crate) fn serves(&self, problem: &Problem) -> bool {
        self.covers.covers(problem) && self.requires.are_in(problem) && (self.obstacle)().is_none()
    }
}
