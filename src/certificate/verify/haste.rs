//! The lemma `haste`. A *schedule* lists the forcers of each round. Their closed neighbourhoods are
//! *covered*, and each forcer has a *target*: a neighbour that no other forcer of its round or of
//! an earlier one covers. Each forces one of its targets, and all other vertices are members. So a
//! solution below the bound is a schedule with enough forcers.
//!
//! If there is one, there is a *hasty* one: it makes the forces that are due by the end of each
//! round, and of those that do, it has the most by the last round, then by the one before, and so
//! on. That depends on the forcers alone, so it is hasty whichever of their targets they force.

use super::meter::Meter;
use super::sets::{Set, Table, deeper, with_words};
use super::task::Task;
use super::threads::{self, Jobs};
use super::{Checked, rejected, require};
use crate::graph::Vertex;

/// The threads share the search below the schedules of so many forces.
const SPLIT_FORCES: usize = 3;
const VERTICES_PER_THREAD: usize = 4;

/// Checks that no set of fewer than `lower` vertices forces the graph within the rounds.
pub(super) fn check(task: Task, lower: usize, meter: &Meter) -> Checked {
    let order = task.graph.order();
    let rounds = task.problem.rounds.filter(|_| task.is_standard());
    let rounds = rounds.ok_or_else(|| rejected("haste is no evidence for this problem"))?;
    require!(lower <= order, "the bound is above the order");
    if lower == 0 || rounds == 0 {
        // No set is smaller than 0, and with no round the only solution is every vertex.
        return Ok(());
    }

    // A set that forces the graph does so within `order` rounds.
    let (size, rounds) = (lower - 1, rounds.min(order));
    let due = &forces_due(order - size, size, rounds);
    with_words!(order, WORDS in [1, 2, 4, 16, 64] => Walk::<WORDS>::start(task, size, due, meter))
}

/// The forces that are due by the end of each round, from round 0. All are due by the last, and by
/// reversal half of them by the middle one. No round makes more than `size`, one for each chain.
fn forces_due(forces: usize, size: usize, rounds: usize) -> Vec<usize> {
    let to_reach =
        |goal: usize, by: usize, round| goal.saturating_sub(size * by.saturating_sub(round));
    let due = |round| {
        to_reach(forces, rounds, round).max(to_reach(forces.div_ceil(2), rounds.div_ceil(2), round))
    };
    (0..=rounds).map(due).collect()
}

/// A schedule whose last round may take more forcers.
#[derive(Clone, Copy)]
struct Schedule<const WORDS: usize> {
    round: usize,
    /// The number of forces in all its rounds.
    forces: usize,
    covered: Set<WORDS>,
    /// The forcers of the last round, and their targets.
    forcers: Set<WORDS>,
    targets: Set<WORDS>,
    /// The vertices whose closed neighbourhood holds every target of one of these forcers. They
    /// wait for its force, so they cannot join the round. Any other vertex need not wait: each
    /// forcer has a target to force that is not in its closed neighbourhood.
    waiting: Set<WORDS>,
}

impl<const WORDS: usize> Schedule<WORDS> {
    fn opening(round: usize, forces: usize, covered: Set<WORDS>) -> Self {
        let none = Set::EMPTY;
        Self { round, forces, covered, forcers: none, targets: none, waiting: none }
    }
}

struct Walk<'a, const WORDS: usize> {
    neighbours: &'a Table<WORDS>,
    closed: &'a Table<WORDS>,
    all: Set<WORDS>,
    /// The largest size that is to be ruled out.
    size: usize,
    due: &'a [usize],
    jobs: Jobs<'a>,
    meter: &'a Meter,
}

impl<const WORDS: usize> Walk<'_, WORDS> {
    fn start(task: Task, size: usize, due: &[usize], meter: &Meter) -> Checked {
        let [neighbours, closed] = &Table::<WORDS>::neighbourhoods(task.graph);
        let all = Set::of(task.graph.vertices());
        threads::share(meter, closed.len() / VERTICES_PER_THREAD, |jobs, meter| {
            let mut walk = Walk { neighbours, closed, all, size, due, jobs, meter };
            walk.refute(Schedule::opening(1, 0, Set::EMPTY), all)
        })
    }

    /// Checks that no hasty schedule goes on from this one, with only `open` vertices joining its
    /// last round.
    fn refute(&mut self, schedule: Schedule<WORDS>, open: Set<WORDS>) -> Checked {
        let Schedule { round, forces, covered, waiting, .. } = schedule;
        require!(forces + self.size < self.closed.len(), "a set below the bound forces the graph");
        self.meter.spend(WORDS * (1 + open.len()))?;

        // What is covered and not forced is bought for good, since later targets lie outside it.
        // A new forcer needs a target, and buys the rest of what it is the first to cover. If that
        // is too much now, it is after other forcers too: the order within a round changes nothing.
        let spare = self.size - (covered.len() - forces);
        let may_join = |&u: &Vertex| {
            !covered.holds(self.neighbours[u]) && (self.closed[u] - covered).len() <= spare + 1
        };
        let mut open = Set::of((open - waiting).iter().filter(may_join));

        loop {
            // The round must make what is due. A forcer that is not covered yet was not forced in
            // an earlier round, so it is one of the members that there are to spare.
            let ready = open & covered;
            if forces + open.len().min(ready.len() + spare) < self.due[round] {
                return Ok(());
            }
            // Any order would do. This one brings that bound down soonest.
            let Some(u) = ready.iter().next().or_else(|| open.iter().next()) else { break };
            open = open - Set::only(u);
            if forces + 1 != SPLIT_FORCES || self.jobs.takes_subtree() {
                deeper::<WORDS>(self.meter, || self.refute(self.with_forcer(schedule, u), open))?;
            }
        }

        // The round ends. Only those that wait for it force in the next: any other could move into
        // this one, which would gain a force, and the later rounds would end with as many.
        if round + 1 < self.due.len() && !waiting.is_empty() && !self.omits_free_force(schedule) {
            let next = Schedule::opening(round + 1, forces, covered);
            deeper::<WORDS>(self.meter, || self.refute(next, waiting))?;
        }
        Ok(())
    }

    /// Adds `u` to the last round. It takes away the targets that it covers.
    fn with_forcer(&self, before: Schedule<WORDS>, u: Vertex) -> Schedule<WORDS> {
        let Schedule { round, forces, covered, forcers, targets, mut waiting } = before;
        debug_assert!(!waiting.contains(u) && covered.holds(forcers | targets));
        let changed = (targets & self.closed[u]).around(self.neighbours) & forcers | Set::only(u);
        let targets = (targets - self.closed[u]) | (self.neighbours[u] - covered);
        for forcer in changed.iter() {
            let own = targets & self.neighbours[forcer];
            debug_assert!(!own.is_empty(), "each forcer keeps a target");
            waiting = waiting | own.iter().fold(self.all, |common, v| common & self.closed[v]);
        }
        let (covered, forcers) = (covered | self.closed[u], forcers | Set::only(u));
        Schedule { round, forces: forces + 1, covered, forcers, targets, waiting }
    }

    /// Whether a vertex could join the last round and buy nothing. No hasty schedule has one: that
    /// round would gain a force, and the later ones would lose at most the force of its target.
    fn omits_free_force(&self, Schedule { covered, waiting, .. }: Schedule<WORDS>) -> bool {
        (covered - waiting).iter().any(|u| (self.neighbours[u] - covered).len() == 1)
    }
}
