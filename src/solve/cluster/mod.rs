//! One graph on many machines.
//!
//! The search is cut into jobs, which are bytes. Whoever implements [`Cluster`] schedules them, moves
//! their data and repeats those that are lost. A lower bound rises only when every job below it has
//! come back. The table of engines says how each search is cut.

mod cubes;
mod desk;
mod job;
mod levels;
mod pieces;
#[cfg(test)]
mod tests;

use std::time::Duration;

use super::plan;
use super::race::race;
use crate::config::cluster::WARM_UP;
use crate::engines::{Role, Spread, Task};
use crate::run::{Bounds, Budget, Memos, Run};
use desk::Desk;
pub use job::work;

/// The number of a job.
pub type Ticket = usize;

/// Somewhere to run jobs. Each error is a message for the user.
pub trait Cluster: Send + Sync {
    /// How many jobs can run at once, and the bytes of memory that they have in all.
    fn capacity(&self) -> Result<(usize, u64), String>;

    /// Has [`work`] called on `job`, with these outputs of other jobs. It has so many of its own.
    fn submit(
        &self,
        ticket: Ticket,
        job: &[u8],
        inputs: &[(Ticket, usize)],
        outputs: usize,
    ) -> Result<(), String>;

    /// Makes `outputs` those of a job that gives no reply.
    fn store(&self, ticket: Ticket, outputs: Vec<Vec<u8>>) -> Result<(), String>;

    /// The replies that have come since the last call. It waits so long for the first.
    fn replies(&self, patience: Duration) -> Result<Vec<(Ticket, Vec<u8>)>, String>;

    /// Forgets these jobs and their outputs, and stops those that are running.
    fn release(&self, tickets: &[Ticket]) -> Result<(), String>;
}

/// As a race, on a cluster. A short one runs here first, which settles what is easy.
pub(super) fn race_on(
    cluster: &dyn Cluster,
    task: Task,
    bounds: &Bounds,
    budget: &Budget,
    observe: &mut dyn FnMut(Vec<&'static str>),
) {
    if plan::weighed(&task).all(|(engine, _)| engine.role != Role::Exact) {
        return race(plan::entrants(task), bounds, budget, observe);
    }
    bounds.keep_in(Memos::default());
    race(plan::entrants(task), bounds, &budget.at_most(WARM_UP), observe);
    spread(
        cluster,
        Task { lower: bounds.lower(), upper: bounds.upper(), ..task },
        bounds,
        budget,
        observe,
    );
}

fn spread(
    cluster: &dyn Cluster,
    task: Task,
    bounds: &Bounds,
    budget: &Budget,
    observe: &mut dyn FnMut(Vec<&'static str>),
) {
    let is_prover = |role, spread| role == Role::Exact || spread != Spread::Cubes;
    let provers = plan::weighed(&task).filter(|(engine, _)| is_prover(engine.role, engine.spread));
    let leader = provers.reduce(|best, next| if next.1 > best.1 { next } else { best });
    let (name, spread) = match leader {
        Some((engine, _)) if engine.spread != Spread::Cubes => (engine.name(), engine.spread),
        _ => ("cubes", Spread::Cubes),
    };

    let run = &Run::new(budget, bounds, name);
    let mut desk = Desk::new(cluster, task, run, observe);
    match spread {
        _ if run.is_over() => None,
        Spread::Shards => levels::climb(&mut desk),
        Spread::Subtrees => pieces::deepen(&mut desk),
        Spread::Cubes => cubes::conquer(&mut desk),
    };
}
