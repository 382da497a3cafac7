//! The states and moves of one problem, and the sliced kernels on them.
//!
//! A state is the white set that a closure leaves. The move at `v` pays for the fewest vertices
//! that let its row force: what the row needs, and all but k of the white ones that it watches. Under
//! a dominating rule the move chooses `v`, and costs 1.
//!
//! **No solution is missed.** Take a solution S, and any state. In S's own order of forces, take
//! the first whose target is white in the state. Whatever else that forcer needs blue, and is
//! white in the state, was not forced earlier, so it lies in S. That move thus pays for members of
//! S alone, each at most once. When no such force is left, all that is white lies in S.

use std::ops::Range;

use super::ears::{self, Ears};
use super::knots::{self, Knot};
use super::sleep::Sleep;
use super::symmetry::Symmetry;
use crate::config::wavefront::{RECENT, RECENT_WITH_SLEEP};
use crate::engines::common::sliced::{Block, Counter};
use crate::engines::common::vector::{Isa, Lanes};
use crate::forcing::{Closure, Feature, Problem, Rows};
use crate::graph::bits::{members, pack};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

/// How the search avoids making the same moves in many orders.
#[derive(Clone)]
pub(super) enum Pruning {
    None,
    Sleep(Sleep),
    Ears(Ears),
}

#[derive(Clone)]
pub(super) struct Space<'a> {
    pub graph: &'a Graph,
    pub problem: &'a Problem,
    /// The words in a state.
    pub words: usize,
    /// For each move, the set that it turns blue before the closure. The moves are numbered by
    /// their vertices, and then come the knots and the ears.
    pub coloured: Vec<u64>,
    pub symmetry: Option<Symmetry>,
    /// If present, these are the only way to start blue in a second place.
    pub knots: Option<Vec<Knot>>,
    /// See [`knots::allowances`]. It is empty unless every knot is exact.
    pub allowances: Vec<Vec<(Vertex, isize)>>,
    pub pruning: Pruning,
    /// Whether a move is made even where two others reach the same state for no more.
    pub keeps_detours: bool,
    pub isa: Isa,
    pub rows: Rows<'a>,
    pub dominates: bool,
    pub excluded: Vec<bool>,
}

impl<'a> Space<'a> {
    /// `None` if the moves alone would pass the memory limit.
    pub(super) fn new(graph: &'a Graph, problem: &'a Problem, run: &Run) -> Option<Self> {
        let words = graph.order().div_ceil(64).max(1);
        // The table of moves, and the blocks and queues of each thread.
        let bytes = 8 * words * (graph.order() + 8192 * run.budget().threads());
        if words > 4 && !run.has_room(bytes) {
            return None;
        }
        let rows = Rows::new(graph, problem);
        let mut space = Self {
            graph,
            problem,
            words,
            coloured: Vec::with_capacity(words * graph.order()),
            symmetry: None,
            knots: None,
            allowances: Vec::new(),
            pruning: Pruning::None,
            keeps_detours: false,
            isa: Isa::widest(),
            rows,
            dominates: problem.has(Feature::Domination),
            excluded: graph.membership(&problem.exclude),
        };
        for v in graph.vertices() {
            if v % 256 == 255 && run.stopped() {
                return None;
            }
            let own = rows.move_buys_owner(v).then_some(v);
            space.coloured.extend(pack(words, rows.watched.of(v).iter().copied().chain(own)));
        }
        Some(space)
    }

    pub(super) fn restrict_to(&mut self, knots: Vec<Knot>) {
        debug_assert_eq!(self.coloured.len(), self.words * self.graph.order(), "knots come first");
        for knot in &knots {
            self.coloured.extend(pack(self.words, knot.covered.iter().copied()));
        }
        if knots.iter().all(|knot| !knot.hosts.is_empty()) {
            self.allowances = knots::allowances(self.graph, &knots);
        }
        self.knots = Some(knots);
    }

    pub(super) fn knots(&self) -> &[Knot] {
        self.knots.as_deref().unwrap_or_default()
    }

    /// The words in a state's record: its white set, and then any moves that are asleep.
    pub(super) fn stride(&self) -> usize {
        self.words << usize::from(matches!(self.pruning, Pruning::Sleep(_)))
    }

    /// How many of the latest levels are taken out of a new one.
    pub(super) fn recent_levels(&self) -> usize {
        if self.stride() > self.words { RECENT_WITH_SLEEP } else { RECENT }
    }

    /// How many of the levels just below the upper bound hold few states or none.
    pub(super) fn unstored_levels(&self) -> usize {
        1 + usize::from(matches!(self.pruning, Pruning::Sleep(_)))
    }

    /// The cost within which a dive looks next. It takes those last levels in one pass.
    pub(super) fn cost_to_try(&self, lower: usize, upper: usize) -> usize {
        if lower + self.unstored_levels() >= upper {
            lower.max(upper.saturating_sub(1))
        } else {
            lower
        }
    }

    /// The record of a state with every move awake.
    pub(super) fn record_of(&self, state: &[u64]) -> Vec<u64> {
        debug_assert_eq!(state.len(), self.words);
        [state, &vec![0; self.stride() - self.words]].concat()
    }

    pub(super) fn first_ear(&self) -> usize {
        self.graph.order() + self.knots().len()
    }

    pub(super) fn highest_price(&self) -> usize {
        if self.dominates {
            return 1;
        } else if let Pruning::Ears(_) = self.pruning {
            return ears::LONGEST;
        }
        let of_a_knot = self.knots().last().map_or(0, |knot| knot.price);
        of_a_knot.max(self.rows.most_watched().saturating_sub(self.rows.most) + 1)
    }

    /// The moves that may have this price, in ranges that each fit in a block.
    pub(super) fn moves(&self, price: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let (order, width) = (self.graph.order(), 64 * self.words);
        let [first, end] = [price, price + 1]
            .map(|price| order + self.knots().partition_point(|knot| knot.price < price));
        std::iter::once(0..order)
            .chain((first..end).step_by(width).map(move |start| start..end.min(start + width)))
    }

    #[inline(always)]
    pub(super) fn coloured_by(&self, number: usize) -> impl Iterator<Item = Vertex> + '_ {
        members(&self.coloured[number * self.words..][..self.words])
    }

    /// The closure of what must be included, from which every search starts.
    pub(super) fn start(&self) -> Closure<'a> {
        let mut closure = Closure::new(self.graph, self.problem);
        closure.extend(self.problem.include.iter().copied());
        closure
    }

    pub(super) fn state_of(&self, closure: &Closure) -> Vec<u64> {
        pack(self.words, closure.white())
    }

    /// Makes move `v` by choosing the vertices that it pays for.
    pub(super) fn pay(&self, closure: &mut Closure, v: Vertex) {
        if self.dominates {
            return closure.push(v);
        }
        if let (Pruning::Ears(_), Some(number)) = (&self.pruning, v.checked_sub(self.first_ear())) {
            return ears::pay(self.graph, closure, number);
        }
        if let Some(index) = v.checked_sub(self.graph.order()) {
            let paid: Vec<Vertex> = self.knots()[index]
                .seeds
                .iter()
                .copied()
                .filter(|&w| !closure.is_blue(w))
                .collect();
            return closure.extend(paid);
        }
        let mut paid: Vec<Vertex> = self.coloured_by(v).filter(|&w| !closure.is_blue(w)).collect();
        // What comes last is forced, and need not be paid for.
        let watched = self.rows.watched.of(v);
        paid.sort_by_key(|w| (watched.binary_search(w).is_ok(), self.excluded[*w]));
        paid.truncate(paid.len() - closure.white_watched(v).min(self.rows.most));
        closure.extend(paid);
    }

    /// Sets `moves[i]` to the states that need knot number `range.start + i`. A knot is charged in
    /// full even where part of it is blue, which can only overstate what a state cost.
    #[inline(always)]
    pub(super) fn trigger(
        &self,
        range: Range<usize>,
        white: &[Lanes],
        fit: Option<&Block>,
        moves: &mut Block,
    ) {
        moves.planes.fill(Lanes::NONE);
        for (plane, number) in moves.planes.iter_mut().zip(range) {
            let knot = &self.knots()[number - self.graph.order()];
            let (mut adds, mut is_near, mut has_host) = (Lanes::NONE, Lanes::NONE, Lanes::ALL);
            if let Some(fit) = fit {
                has_host = Lanes::NONE;
                knot.hosts.iter().for_each(|&m| has_host |= fit.planes[m]);
            }
            if !has_host.any() {
                continue;
            }
            for &v in &knot.covered {
                adds |= white[v];
            }
            for &v in &knot.triggers {
                is_near |= !white[v];
            }
            *plane = adds & is_near & has_host;
        }
    }

    /// Sets `fit[m]` to the states in which m can host a knot of this price, with so much `left`.
    #[inline(always)]
    pub(super) fn hosts(
        &self,
        price: usize,
        left: usize,
        white: &[Lanes],
        fit: &mut Block,
        counter: &mut Counter,
    ) {
        for &(m, allowance) in &self.allowances[price] {
            counter.count(self.graph.closed_neighbours(m).map(|v| white[v]));
            let most = left.checked_add_signed(allowance);
            fit.planes[m] =
                most.map_or(Lanes::NONE, |most| counter.at_most(most.min(self.graph.degree(m))));
        }
    }

    /// Sets `moves[v]` to the states in which the move at `v` has this price, and is needed. With
    /// sleep sets, `dearer[v]` is set to those in which it has a higher one.
    #[inline(always)]
    pub(super) fn price(
        &self,
        price: usize,
        white: &[Lanes],
        [moves, dearer, scratch]: [&mut Block; 3],
        counter: &mut Counter,
    ) {
        let (graph, Rows { watched, most, .. }) = (self.graph, self.rows);
        moves.planes.fill(Lanes::NONE);
        if self.dominates {
            for v in graph.vertices().filter(|&v| !self.excluded[v]) {
                moves.planes[v] = self.rows.involved(v).fold(Lanes::NONE, |any, w| any | white[w]);
            }
            return;
        }
        let cheap = &mut scratch.planes;
        cheap.fill(Lanes::NONE);
        for v in graph.vertices() {
            counter.count(watched.of(v).iter().map(|&w| white[w]));
            let pays_itself = if self.rows.move_buys_owner(v) { white[v] } else { Lanes::NONE };
            let with_itself =
                if price == 1 { counter.at_most(most) } else { counter.equals(most + price - 1) };
            moves.planes[v] = pays_itself.select(with_itself, counter.equals(most + price));
            if let Pruning::Sleep(_) = self.pruning {
                dearer.planes[v] =
                    !pays_itself.select(counter.at_most(price), counter.at_most(price + 1));
            }
            if price > 1 {
                let costs_one = !pays_itself & counter.equals(most + 1);
                watched.of(v).iter().for_each(|&w| cheap[w] |= costs_one & white[w]);
            }
        }
        if self.knots.is_some() {
            self.drop_scattered(white, moves, dearer);
        }
        if !self.problem.exclude.is_empty() {
            self.drop_forbidden(white, moves, counter);
        } else if price > 1 && !self.keeps_detours {
            // Say a move of price 1 colours w, and the dearer move at v pays for w. Made first,
            // the cheap move lowers v's price by at least 1, and it comes free with v's move
            // anyway. So the two moves reach the same state for no more, and v's is not needed.
            for v in graph.vertices() {
                let own = if self.rows.move_buys_owner(v) { cheap[v] } else { Lanes::NONE };
                moves.planes[v] &= !watched.of(v).iter().fold(own, |any, &w| any | cheap[w]);
            }
        }
    }

    /// Sets `roots[v]` to the states in which `v` is blue and has a white neighbour.
    #[inline(always)]
    pub(super) fn roots(&self, white: &[Lanes], roots: &mut Block) {
        roots.planes.fill(Lanes::NONE);
        for v in self.graph.vertices() {
            for &w in self.graph.neighbours(v) {
                roots.planes[v] |= white[w] & !white[v];
            }
        }
    }

    /// Drops the moves that meet nothing blue, in every state but the first.
    #[inline(always)]
    fn drop_scattered(&self, white: &[Lanes], moves: &mut Block, dearer: &mut Block) {
        let mut is_first = Lanes::ALL;
        for v in self.graph.vertices() {
            is_first &= white[v];
        }
        for v in self.graph.vertices() {
            let mut is_apart = white[v];
            for &w in self.graph.neighbours(v) {
                is_apart &= white[w];
            }
            moves.planes[v] &= is_first | !is_apart;
            dearer.planes[v] &= is_first | !is_apart;
        }
    }

    /// Drops the moves that would have to pay for an excluded vertex.
    #[inline(always)]
    fn drop_forbidden(&self, white: &[Lanes], moves: &mut Block, counter: &mut Counter) {
        for v in self.graph.vertices() {
            counter.count(
                self.rows.watched.of(v).iter().filter(|&&w| self.excluded[w]).map(|&w| white[w]),
            );
            moves.planes[v] &= counter.at_most(self.rows.most);
            if self.excluded[v] && self.rows.move_buys_owner(v) {
                moves.planes[v] &= !white[v];
            }
        }
    }
}
