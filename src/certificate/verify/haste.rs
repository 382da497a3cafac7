//! The lemma `haste`, for the standard rule within a limit on rounds.
//!
//! A member is bought in the round in which a force first needs it. Some smallest solution keeps
//! a *pace*, and makes no force later than it could. Every such list of rounds below the bound is
//! run, so the certificate has nothing to list. The restraints play no part.

use super::meter::Meter;
use super::sets::Set;
use super::task::Task;
use super::threads::{self, Jobs};
use super::{Checked, lanes, rejected, require};
use crate::graph::Vertex;

/// The threads share the lists that have so many forcers besides the free ones.
const SPLIT_DEPTH: usize = 2;
const VERTICES_PER_THREAD: usize = 10;

pub(super) fn check(task: Task, lower: usize, meter: &Meter) -> Checked {
    let order = task.graph.order();
    let rounds = task.problem.rounds.filter(|_| task.is_standard());
    let rounds =
        rounds.ok_or_else(|| rejected("haste is no evidence for this problem"))?.min(order);
    require!(order <= Set::<4>::CAPACITY, "the graph is too large for haste");
    let Some(size) = lower.checked_sub(1) else { return Ok(()) };

    // A round has at most `size` forces, and half of them all come in the first half of the rounds.
    let forces = order.saturating_sub(size);
    let towards =
        |goal: usize, by: usize, round| goal.saturating_sub(by.saturating_sub(round) * size);
    let due =
        |t| towards(forces, rounds, t).max(towards(forces.div_ceil(2), rounds.div_ceil(2), t));
    let due = &Vec::from_iter((0..=rounds).map(due));

    threads::share(meter, order / VERTICES_PER_THREAD, |jobs, meter| match order {
        ..=64 => Clock::<1>::start(task, size, due, jobs, meter),
        65..=128 => Clock::<2>::start(task, size, due, jobs, meter),
        _ => Clock::<4>::start(task, size, due, jobs, meter),
    })
}

/// A round, with some of its forcers.
#[derive(Clone, Copy)]
struct Round<const WORDS: usize> {
    number: usize,
    /// What is white at its start, and what of that a blue vertex forces for nothing.
    at_start: Set<WORDS>,
    gifts: Set<WORDS>,
    /// What the closed neighbourhoods of the other forcers leave white.
    white: Set<WORDS>,
    forcers: Set<WORDS>,
    /// What they may be forcing: each has at least one of these to itself.
    private: Set<WORDS>,
    /// The vertices that could be one more forcer, and those of them that may still be taken.
    possible: Set<WORDS>,
    allowed: Set<WORDS>,
    /// What was bought, and how many forcers were taken, in this round and those before.
    cost: usize,
    depth: usize,
}

struct Clock<'a, const WORDS: usize> {
    open: Vec<Set<WORDS>>,
    closed: Vec<Set<WORDS>>,
    size: usize,
    /// The forces that are due by the end of each round from 0 on.
    due: &'a [usize],
    jobs: Jobs<'a>,
    meter: &'a Meter,
}

impl<'a, const WORDS: usize> Clock<'a, WORDS> {
    fn start(
        task: Task,
        size: usize,
        due: &'a [usize],
        jobs: Jobs<'a>,
        meter: &'a Meter,
    ) -> Checked {
        let ([open, closed], all) =
            (Set::neighbourhoods(task.graph), Set::of(task.graph.vertices()));
        Self { open, closed, size, due, jobs, meter }.begin(1, all, all, 0, 0)
    }

    /// `fresh` has turned blue in the round before.
    #[inline(always)]
    fn begin(
        &mut self,
        number: usize,
        white: Set<WORDS>,
        fresh: Set<WORDS>,
        cost: usize,
        depth: usize,
    ) -> Checked {
        require!(cost + white.len() > self.size, "a set below the bound finishes in time");
        if number == self.due.len() {
            return Ok(());
        }

        let (mut possible, mut gifts) = (fresh.around(&self.closed), Set::EMPTY);
        for u in (possible - white).iter() {
            let targets = self.open[u] & white;
            if targets.len() == 1 {
                (possible, gifts) = (possible - Set::only(u), gifts | targets);
            }
        }
        let (forcers, private, at_start, allowed) = (Set::EMPTY, Set::EMPTY, white, possible);
        self.go_on(Round {
            number,
            at_start,
            gifts,
            white,
            forcers,
            private,
            possible,
            allowed,
            cost,
            depth,
        })
    }

    fn go_on(&mut self, round: Round<WORDS>) -> Checked {
        lanes::vectorised(
            #[inline(always)]
            || self.end_or_extend(round),
        )
    }

    #[inline(always)]
    fn end_or_extend(&mut self, mut round: Round<WORDS>) -> Checked {
        let Round { number, at_start, gifts, white, cost, depth, .. } = round;
        self.meter.spend(1 + round.possible.len())?;

        let (mut possible, mut free) = (Set::EMPTY, Set::EMPTY);
        for u in round.possible.iter() {
            let covered = (self.closed[u] & white).len();
            let is_possible = self.open[u].meets(white) & (cost + covered <= self.size + 1);
            possible = possible | Set::only_if(u, is_possible);
            free = free | Set::only_if(u, is_possible & (covered == 1));
        }
        (round.possible, round.allowed) = (possible, round.allowed & possible);

        let left = white - gifts;
        let missing = self.due[number].saturating_sub(self.open.len() - left.len() - cost);
        if missing == 0 && free.is_empty() && left != at_start {
            self.begin(number + 1, left, at_start - left, cost, depth)?;
        }

        while self.may_make(missing, &round) {
            let choices = [round.allowed & free, round.allowed - white, round.allowed];
            let Some(forcer) = choices.into_iter().find_map(|mut own| own.pop()) else { break };
            round.allowed = round.allowed - Set::only(forcer);
            if depth + 1 != SPLIT_DEPTH || self.jobs.takes_subtree() {
                self.go_on(self.with(round, forcer))?;
            }
        }
        Ok(())
    }

    /// Whether `missing` more forcers may be allowed. Each white one has to be bought, and each
    /// forcer so far keeps a private vertex, which cannot force in this round.
    #[inline(always)]
    fn may_make(&self, missing: usize, round: &Round<WORDS>) -> bool {
        let Round { white, forcers, private, allowed, cost, .. } = *round;
        let most = (allowed - white).len() + (allowed & white).len().min(self.size - cost);
        let kept = || forcers.iter().filter(|&u| allowed.holds(self.open[u] & private)).count();
        missing == 0 || most >= missing && most >= missing + kept()
    }

    #[inline(always)]
    fn with(&self, mut round: Round<WORDS>, forcer: Vertex) -> Round<WORDS> {
        let (closed, only) = (self.closed[forcer], Set::only(forcer));
        let (covered, lost) = (closed & round.white, closed & round.private);
        round.white = round.white - covered;
        round.private = (round.private - lost) | (covered - only);
        (round.cost, round.depth) = (round.cost + covered.len() - 1, round.depth + 1);

        // No later forcer may cover all the private vertices of one so far.
        for u in (lost.around(&self.open) & round.forcers | only).iter() {
            let own = (self.open[u] & round.private).iter();
            round.possible =
                round.possible - own.fold(round.possible, |all, v| all & self.closed[v]);
        }
        round.forcers = round.forcers | only;
        round
    }
}
