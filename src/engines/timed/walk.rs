//! The depth-first walk over the rounds, and over the forcers of each.

use std::hash::BuildHasher;
use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxBuildHasher;

use super::counts::Counts;
use crate::config::depth_first::{MOST_REMEMBERED, NODES_PER_POLL, TIMED_SPLIT};
use crate::engines::common::deepening::{Share, Walk};
use crate::engines::common::vector::Isa;
use crate::graph::Vertex;
use crate::graph::bits::{Bits, deeper};

/// The problem as bit masks.
pub(super) struct Board<const WORDS: usize> {
    pub isa: Isa,
    pub neighbours: Vec<Bits<WORDS>>,
    pub closed: Vec<Bits<WORDS>>,
    pub orbits: Vec<Bits<WORDS>>,
    pub included: Bits<WORDS>,
    pub excluded: Bits<WORDS>,
}

/// What is white, and for each vertex how many of its neighbours are.
#[derive(Clone, Copy)]
struct Colouring<const WORDS: usize, const DIGITS: usize> {
    white: Bits<WORDS>,
    counts: Counts<WORDS, DIGITS>,
}

impl<const WORDS: usize, const DIGITS: usize> Colouring<WORDS, DIGITS> {
    #[inline(always)]
    fn colour(&mut self, vertices: Bits<WORDS>, board: &Board<WORDS>) {
        (vertices & self.white).for_each(|v| self.counts.decrement(board.neighbours[v]));
        self.white = self.white - vertices;
    }

    /// The vertices that can force for nothing.
    #[inline(always)]
    fn free_forcers(&self) -> Bits<WORDS> {
        self.counts.exactly_one() - self.white
    }

    /// The vertices that can force once at most `budget` are bought.
    #[inline(always)]
    fn affordable(&self, budget: usize) -> Bits<WORDS> {
        let cheap = self.counts.at_most(budget) | (self.counts.at_most(budget + 1) - self.white);
        cheap & self.counts.positive()
    }
}

struct Round<const WORDS: usize> {
    number: usize,
    /// What is white at its start.
    white: Bits<WORDS>,
    /// What is forced in it for nothing, whatever the other forcers are.
    gifts: Bits<WORDS>,
}

/// The forcers of a round so far, apart from those that make its gifts.
#[derive(Clone, Copy)]
struct Choice<const WORDS: usize, const DIGITS: usize> {
    /// With their closed neighbourhoods blue.
    colouring: Colouring<WORDS, DIGITS>,
    forcers: Bits<WORDS>,
    private: Bits<WORDS>,
    /// The vertices that could be one more forcer, and those of them that this branch may take.
    possible: Bits<WORDS>,
    allowed: Bits<WORDS>,
    cost: usize,
    /// The forcers that were chosen, in this round and those before.
    depth: usize,
}

#[derive(Clone, Copy, Default)]
struct Visit<const WORDS: usize> {
    white: Bits<WORDS>,
    round: u16,
    cost: u16,
}

pub(super) struct Walker<'a, 'b, const WORDS: usize, const DIGITS: usize> {
    board: &'a Board<WORDS>,
    size: usize,
    due: &'a [usize],
    share: &'a mut Share<'b>,
    /// The latest visit to each slot. It grows with the walk.
    visits: Vec<Visit<WORDS>>,
    visit_count: usize,
}

impl<'a, 'b, const WORDS: usize, const DIGITS: usize> Walker<'a, 'b, WORDS, DIGITS> {
    pub(super) fn new(
        board: &'a Board<WORDS>,
        size: usize,
        due: &'a [usize],
        share: &'a mut Share<'b>,
    ) -> Self {
        let visits = vec![Visit::default(); NODES_PER_POLL];
        Self { board, size, due, share, visits, visit_count: 0 }
    }

    pub(super) fn start(&mut self) -> Walk {
        let (board, all) = (self.board, Bits::below(self.board.closed.len()));
        let mut colouring = Colouring { white: all, counts: Counts::of(&board.neighbours) };
        colouring.colour(board.included, board);

        let walk = self.begin_round(1, colouring, all, board.included.len(), 0);
        with_members(walk, || board.included)
    }

    fn forces_made(&self, white: Bits<WORDS>, cost: usize) -> usize {
        self.board.closed.len() - white.len() - cost
    }

    /// A solution that it finds has what is bought from this round on.
    #[inline(always)]
    fn begin_round(
        &mut self,
        mut number: usize,
        mut colouring: Colouring<WORDS, DIGITS>,
        fresh: Bits<WORDS>,
        cost: usize,
        depth: usize,
    ) -> Walk {
        let board = self.board;
        let gifts = loop {
            let white = colouring.white;
            if cost + white.len() <= self.size && !white.meets(board.excluded) {
                return Break(Some(white.iter().collect()));
            }
            let Some(&due) = self.due.get(number) else { return Continue(()) };
            let gifts = colouring.free_forcers().around(&board.neighbours) & white;
            if cost < self.size {
                break gifts;
            }

            // With nothing more to buy, the rounds run by themselves.
            if gifts.is_empty() || self.forces_made(white - gifts, cost) < due {
                return Continue(());
            }
            colouring.colour(gifts, board);
            number += 1;
        };

        // Above the subtrees, every worker must see the same tree.
        if depth >= TIMED_SPLIT && self.is_repeat(colouring.white, number, cost) {
            return Continue(());
        }

        // An excluded vertex cannot be bought, so it must be the one that is forced.
        let (barred, mut once) = (colouring.white & board.excluded, Bits::EMPTY);
        let mut possible = fresh.around(&board.closed) - colouring.free_forcers() - barred;
        barred.for_each(|v| {
            possible = possible - (once & board.neighbours[v]);
            once = once | board.neighbours[v];
        });

        let (forcers, private) = (Bits::EMPTY, Bits::EMPTY);
        let choice =
            Choice { colouring, forcers, private, possible, allowed: possible, cost, depth };
        self.choose(&Round { number, white: colouring.white, gifts }, &choice)
    }

    #[inline(always)]
    fn is_repeat(&mut self, white: Bits<WORDS>, round: usize, cost: usize) -> bool {
        self.visit_count += 1;
        if self.visit_count > self.visits.len() && self.visits.len() < MOST_REMEMBERED {
            self.visits.extend_from_within(..);
        }

        let slot = FxBuildHasher.hash_one(white) as usize & (self.visits.len() - 1);
        let (last, visit) =
            (self.visits[slot], Visit { white, round: round as u16, cost: cost as u16 });
        let is_repeat = last.white == white && last.round <= visit.round && last.cost <= visit.cost;
        if !is_repeat {
            self.visits[slot] = visit;
        }
        is_repeat
    }

    fn choose(&mut self, round: &Round<WORDS>, choice: &Choice<WORDS, DIGITS>) -> Walk {
        deeper::<WORDS, _>(|| {
            self.board.isa.run(
                #[inline(always)]
                || self.end_or_extend(round, choice),
            )
        })
    }

    #[inline(always)]
    fn end_or_extend(&mut self, round: &Round<WORDS>, choice: &Choice<WORDS, DIGITS>) -> Walk {
        self.share.count_node()?;
        let (board, Choice { colouring, cost, depth, .. }) = (self.board, *choice);
        let (white, budget) = (colouring.white - round.gifts, self.size - cost);
        let possible = choice.possible & colouring.affordable(budget);
        let free = possible & colouring.free_forcers();
        let missing = self.due[round.number].saturating_sub(self.forces_made(white, cost));

        if missing == 0 && free.is_empty() && white != round.white {
            let mut after = colouring;
            after.colour(round.gifts, board);
            let walk = self.begin_round(round.number + 1, after, round.white - white, cost, depth);
            with_members(walk, || self.bought(round, choice))?;
        }

        let mut allowed = choice.allowed & possible;
        while self.may_make(missing, choice, allowed) {
            let blue = allowed - colouring.white;
            let first = if allowed.meets(free) {
                allowed & free
            } else if blue.is_empty() {
                allowed
            } else {
                blue
            };
            let Some(forcer) = first.first() else { break };

            if depth + 1 != TIMED_SPLIT || self.share.takes_subtree()? {
                self.choose(round, &self.add(forcer, &Choice { possible, allowed, ..*choice }))?;
            }
            let is_first_force = depth == 0 && round.number == 1;
            allowed =
                allowed - if is_first_force { board.orbits[forcer] } else { Bits::only(forcer) };
        }
        Continue(())
    }

    /// Whether `missing` more forcers may be among `allowed`. Each white one has to be bought, and
    /// each forcer so far keeps a private neighbour, which cannot force in this round.
    #[inline(always)]
    fn may_make(
        &self,
        missing: usize,
        choice: &Choice<WORDS, DIGITS>,
        allowed: Bits<WORDS>,
    ) -> bool {
        let (white, neighbours) = (choice.colouring.white, &self.board.neighbours);
        let most = (allowed - white).len() + (allowed & white).len().min(self.size - choice.cost);
        if most < missing || missing == 0 {
            return missing == 0;
        }

        let mut kept = 0;
        let elsewhere = choice.private - allowed;
        choice.forcers.for_each(|u| kept += usize::from(!neighbours[u].meets(elsewhere)));
        most >= missing + kept
    }

    #[inline(always)]
    fn add(&self, forcer: Vertex, choice: &Choice<WORDS, DIGITS>) -> Choice<WORDS, DIGITS> {
        let (board, mut next) = (self.board, *choice);
        let (covered, lost) =
            (board.closed[forcer] & choice.colouring.white, board.closed[forcer] & choice.private);
        let targets = if covered.meets(board.excluded) {
            covered & board.excluded
        } else {
            covered.without(forcer)
        };
        next.colouring.colour(covered, board);
        next.forcers = choice.forcers.with(forcer);
        next.private = (choice.private - lost) | targets;
        next.cost += covered.len() - 1;
        next.depth += 1;

        // No later forcer may cover all the private neighbours of one so far.
        (lost.around(&board.neighbours) & choice.forcers).with(forcer).for_each(|u| {
            let mut rivals = !Bits::EMPTY;
            (board.neighbours[u] & next.private).for_each(|v| rivals = rivals & board.closed[v]);
            next.possible = next.possible - rivals;
        });
        next
    }

    fn bought(&self, round: &Round<WORDS>, choice: &Choice<WORDS, DIGITS>) -> Bits<WORDS> {
        let target = |u: Vertex| (self.board.neighbours[u] & choice.private).first();
        round.white - choice.colouring.white - choice.forcers.iter().filter_map(target).collect()
    }
}

/// Adds `members` to the solution, if the walk found one.
#[inline(always)]
fn with_members<const WORDS: usize>(mut walk: Walk, members: impl FnOnce() -> Bits<WORDS>) -> Walk {
    if let Break(Some(set)) = &mut walk {
        set.extend(members().iter());
    }
    walk
}
